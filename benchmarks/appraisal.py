"""Appraisal, and the start-up of the command."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Measurement, command, peak_megabytes, python, seconds
from benchmarks.studies import synthetic
from forestall import Study, save, weights
from forestall.analysis.portfolio import appraise_measures
from forestall.files.opening import EXAMPLES


def appraise_afresh(study: Study) -> None:
    """Without what an earlier run has cached on the model."""
    object.__setattr__(study, "model", study.model.with_losses())
    appraise_measures(study)


def _siblings(count: int) -> Measurement:
    """Each is judged against the next, so all the other pairs must be filled in."""
    document = {
        "settings": {"years": 10, "discount_rate": 0},
        "scenarios": [],
        "hierarchy": [{"id": f"n{n}"} for n in range(count)],
        "judgments": [
            {"a": f"n{n}", "b": f"n{n + 1}", "value": (2, 0.5)[n % 2]} for n in range(count - 1)
        ],
    }
    took = seconds(lambda: weights(Study.from_dict(document)), 3)
    return Measurement(f"Check and weigh {count:,} siblings", f"{took:.2f} s", "about 1 s")


def measure(folder: Path) -> Iterator[Measurement]:
    for wide in (3, 50):
        study = Study.from_dict(synthetic(200, 50, wide=wide))
        took = seconds(partial(appraise_afresh, study), 31)
        what = f"Appraise all measures, 200 × 50, {wide} wide"
        yield Measurement(what, f"{took * 1000:.1f} ms", "2 ms")
    yield _siblings(2000)
    save(Study.from_dict(synthetic(2000, 500)), folder / "large.json")
    peak = peak_megabytes("evaluate", folder / "large.json", "--json")
    yield Measurement("`evaluate`, 2,000 × 500: peak memory", f"{peak:.0f} MB", "under 500 MB")
    ours = seconds(lambda: command("evaluate", EXAMPLES["site"]))
    pandas = seconds(lambda: python("-c", "import pandas"))
    measured = f"{ours:.2f} s / {pandas:.2f} s = {ours / pandas:.2f}"
    yield Measurement("`evaluate` on `site` / `import pandas`", measured, "at most 2")
