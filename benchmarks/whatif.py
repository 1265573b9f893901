"""The simulation and the rate sweep."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.appraisal import appraise_afresh
from benchmarks.measuring import Measurement, peak_megabytes, ratio, seconds
from benchmarks.studies import synthetic
from forestall import Study, save
from forestall.analysis.whatif.simulation import uncertainty
from measures.appraisal import appraise_each
from measures.whatif.rates import npu_at


def _draw(study: Study, draws: int) -> None:
    """One value from the default distribution, PERT, for each figure that has a range."""
    ranges = sum(map(len, (study.scenarios, study.damage, study.measures, study.effects)))
    np.random.default_rng(1).beta(2.5, 3.5, (draws, ranges))


def measure(folder: Path) -> Iterator[Measurement]:
    for wide in (50, 3):
        study = Study.from_dict(synthetic(200, 50, wide=wide))
        took = seconds(partial(uncertainty, study, study.ids("measures")[:10], 10_000, 1), 3)
        drawing = seconds(partial(_draw, study, 10_000), 3)
        what = f"10,000 draws, 200 × 50, {wide} wide / drawing their random numbers"
        yield Measurement(what, ratio(took, drawing), "at most 2" if wide == 50 else "about 1 s")
    save(study, folder / "study.json")
    for draws in (10_000, 300_000):
        peak = peak_megabytes("simulate", folder / "study.json", "--draws", str(draws), "--json")
        yield Measurement(
            f"`simulate`, {draws:,} draws: peak memory", f"{peak:.0f} MB", "under 500 MB"
        )
    one = seconds(lambda: appraise_afresh(study), 31)
    sweep = seconds(
        lambda: npu_at(appraise_each(study.model.with_losses()), np.linspace(0, 0.5, 200)), 31
    )
    measured = f"{sweep * 1000:.2f} ms / {one * 1000:.2f} ms = {sweep / one:.2f}"
    yield Measurement("NPU of all measures at 200 rates / one appraisal", measured, "at most 10")
