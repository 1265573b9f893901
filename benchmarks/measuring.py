"""Clocks and scales."""

import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Measurement:
    what: str
    measured: str
    target: str


def timed(work: Callable[[], T]) -> tuple[T, float]:
    started = time.perf_counter()
    return work(), time.perf_counter() - started


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median time of several runs."""
    return median(timed(work)[1] for _ in range(repeats))


def python(*words: str | Path) -> None:
    subprocess.run([sys.executable, *words], stdout=subprocess.DEVNULL, check=True)


def command(*words: str | Path) -> None:
    python("-m", "forestall", *words)


def peak_megabytes(*words: str | Path) -> float:
    """Of a command, on Linux. A child begins at its parent's size, so a small one starts it."""
    script = (
        "import resource as r, subprocess as s, sys;"
        "s.run(sys.argv[1:], stdout=s.DEVNULL, check=True);"
        "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    )
    measured = [sys.executable, "-m", "forestall", *words]
    return int(subprocess.check_output([sys.executable, "-c", script, *measured])) / 1024


def ratio(above: float, below: float) -> str:
    """Of two times in seconds."""
    return f"{above:.3g} s / {below:.3g} s = {above / below:.1f}"
