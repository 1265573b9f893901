"""Reading and checking a study, from each kind of file."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Measurement, seconds, timed
from benchmarks.studies import synthetic
from forestall import Study, load, save


def measure(folder: Path) -> Iterator[Measurement]:
    studies = [Study.from_dict(synthetic(*size)) for size in ((200, 50), (2000, 500))]
    for suffix in (".json", ".zip", ".xlsx"):
        paths = [folder / f"{size}{suffix}" for size in ("small", "large")]
        for study, path in zip(studies, paths, strict=True):
            save(study, path)
        # The sizes take turns and each keeps its best time, so other load falls on both alike.
        runs = [[timed(partial(load, path))[1] for path in paths] for _ in range(7)]
        small, large = map(min, zip(*runs, strict=True))
        measured = f"{large:.2f} s / {small:.3f} s = {large / small:.1f}"
        yield Measurement(
            f"Read and check {suffix}, 2,000 × 500 / 200 × 50", measured, "at most 12"
        )
    yield from _registers(folder)


def write_register(path: Path, rows: int) -> None:
    """A CSV register of invented risks, which share 500 controls."""
    lines = (
        f"Risk {n};{1 + n % 9}%;{1000 + n};Control {n % 500};{n % 500 + 1}00;{10 + n % 80}%"
        for n in range(rows)
    )
    path.write_text("\n".join(["Risk;Probability;Impact;Control;Cost;Reduction", *lines]))


def _registers(folder: Path) -> Iterator[Measurement]:
    times = []
    for rows in (1_000, 10_000):
        path = folder / f"register-{rows}.csv"
        write_register(path, rows)
        times.append(seconds(partial(load, path, years=10, discount_rate=0.05), repeats=3))
    measured = f"{times[1]:.2f} s / {times[0]:.3f} s = {times[1] / times[0]:.1f}"
    yield Measurement("Read and check a register, 10,000 / 1,000 rows", measured, "at most 12")
