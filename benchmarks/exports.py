"""The workbook and the report, beside the command that only finds the best set."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Measurement, command, ratio, seconds
from benchmarks.studies import synthetic
from forestall import Study, example, save


def measure(folder: Path) -> Iterator[Measurement]:
    large, path = Study.from_dict(synthetic(2000, 500)), folder / "study.json"
    studies = {
        "`plant`": example("plant"),
        "2,000 × 500": large,
        "2,000 × 500, 200 years": large.with_settings(years=200),
    }
    for name, study in studies.items():
        save(study, path)
        solving = seconds(partial(command, "optimize", path), 3)
        target = "at most 4" if study.model.count > 100 else "none"
        for suffix in (".xlsx", ".pdf"):
            took = seconds(partial(command, "export", path, folder / f"out{suffix}"), 3)
            yield Measurement(
                f"`export` {suffix} / `optimize`, {name}", ratio(took, solving), target
            )
