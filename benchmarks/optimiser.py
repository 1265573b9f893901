"""The optimiser, beside the textbook model on the same solver."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Measurement, peak_megabytes, ratio, seconds, timed
from benchmarks.plain import plain_npu
from benchmarks.studies import synthetic
from forestall import Study, example, optimize, save
from forestall.analysis.optimum import budget_frontier

_PLAIN_LIMIT = 60


def beside_plain(study: Study) -> tuple[float, str]:
    """The best NPU, and the two times to prove it."""
    best, ours = timed(partial(optimize, study))
    (npu, is_proven), plain = timed(partial(plain_npu, study, _PLAIN_LIMIT))
    ahead = best.portfolio.npu / npu - 1
    if not best.optimal or ahead < -2e-6 or (is_proven and ahead > 2e-6):
        raise RuntimeError(f"The optima differ: {best.portfolio.npu} and {npu}")
    return best.portfolio.npu, ratio(plain, ours) + ("" if is_proven else " or more")


def measure(folder: Path) -> Iterator[Measurement]:
    for name in ("site", "plant"):
        took = seconds(partial(optimize, example(name)))
        yield Measurement(f"Best set, `{name}`", f"{took:.2f} s", "under 1 s")
    for name in ("site", "plant", "fuel-depot"):
        took = seconds(partial(optimize, example(name).with_settings(objective="safety")))
        yield Measurement(f"Safety objective, `{name}`", f"{took:.2f} s", "about 1 s")
    took = seconds(partial(budget_frontier, example("site")))
    yield Measurement("Budget frontier, `site`", f"{took:.2f} s", "about 1 s")
    for scenarios, measures, target in ((200, 100, "at least 1"), (2000, 500, "at least 5")):
        study = Study.from_dict(synthetic(scenarios, measures))
        what = f"Best set, {scenarios:,} × {measures}: plain model / ours"
        yield Measurement(what, beside_plain(study)[1], target)
    save(study, folder / "large.json")
    peak = peak_megabytes("optimize", folder / "large.json", "--json")
    yield Measurement("`optimize`, 2,000 × 500: peak memory", f"{peak:.0f} MB", "under 1 GB")
    for kind, years in (("set", 0), ("plan", 5)):
        largest = Study.from_dict(synthetic(20_000, 5_000, plan_years=years))
        best, took = timed(partial(optimize, largest, time_limit=5))
        what = f"`--time-limit 5`, {kind}, 20,000 × 5,000: time taken / limit; gap"
        yield Measurement(what, f"{ratio(took, 5)}; {best.gap:.2%}", "at most 1.5; under 1%")
