"""Plans over five years, beside the textbook model."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Measurement, peak_megabytes, timed
from benchmarks.optimiser import beside_plain
from benchmarks.studies import synthetic
from forestall import Study, optimize, save

_SIZES = {(20, 15): "ours under 1 s", (50, 40): "at least 5", (200, 100): "at least 5"}


def measure(folder: Path) -> Iterator[Measurement]:
    for size, target in _SIZES.items():
        name, shortfalls = "Plan, {} × {}".format(*size), []
        for seed in (1, 2, 3):
            study = Study.from_dict(synthetic(*size, seed, plan_years=5))
            npu, times = beside_plain(study)
            yield Measurement(f"{name}, seed {seed}: plain model / ours", times, target)
            shortfalls.append(1 - optimize(study, time_limit=2).portfolio.npu / npu)
        what = f"{name}: below the best after 2 s, worst seed"
        yield Measurement(what, f"{max(0, *shortfalls):.2%}", "under 1%")
    study = Study.from_dict(synthetic(2000, 500, plan_years=5))
    best, took = timed(partial(optimize, study, time_limit=10))
    yield Measurement(
        f"Plan, 2,000 × 500: proven gap after {took:.0f} s", f"{best.gap:.3%}", "under 1%"
    )
    save(study, folder / "plan.json")
    peak = peak_megabytes("optimize", folder / "plan.json", "--json")
    yield Measurement(
        "Plan, 2,000 × 500: peak memory at the default limit", f"{peak:.0f} MB", "under 2 GB"
    )
