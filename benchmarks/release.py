"""This checkout against another, such as the last release: `python -m benchmarks.release FOLDER`.

Each runs in a process of its own, through the public functions. They take turns, so that other
load falls on both alike. Further arguments keep only the cases whose names hold one of them.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from benchmarks.reading import write_register
from benchmarks.studies import synthetic

_WORKER = """
import json, sys, time
from forestall import *
for line in sys.stdin:
    folder, setup, work = json.loads(line)
    study = eval(setup)
    started = time.perf_counter()
    eval(work)
    print(time.perf_counter() - started, flush=True)
"""
_STUDIES = {
    "small": (200, 50, 0),
    "medium": (200, 100, 0),
    "large": (2000, 500, 0),
    "plan": (50, 40, 5),
}
_SMALL, _MEDIUM, _LARGE, _PLAN = (f"load(folder + '/{name}.json')" for name in _STUDIES)
_SAFETY = "example('fuel-depot').with_settings(objective='safety')"
_REGISTER = "load(folder + '/register.csv', years=10, discount_rate=0.05)"
_CASES = {  # What is made afresh before the clock starts, what is timed, and how often.
    "`evaluate`, 200 × 50": (_SMALL, "evaluate(study)", 21),
    "`evaluate`, 2,000 × 500": (_LARGE, "evaluate(study)", 7),
    "`sweep`, 200 × 50": (_SMALL, "sweep(study, measures=study.ids('measures')[:10])", 11),
    "`simulate`, 200 × 50": (_SMALL, "simulate(study, study.ids('measures')[:10])", 5),
    "`optimize`, `site`": ("example('site')", "optimize(study)", 81),
    "`optimize` for safety, `fuel-depot`": (_SAFETY, "optimize(study)", 41),
    "`optimize`, 200 × 100": (_MEDIUM, "optimize(study)", 21),
    "`optimize`, 2,000 × 500": (_LARGE, "optimize(study)", 9),
    "`optimize`, a plan of 50 × 40": (_PLAN, "optimize(study)", 11),
    "`export` .xlsx, `plant`": ("example('plant')", "export(study, folder + '/out.xlsx')", 7),
    "`export` .pdf, `plant`": ("example('plant')", "export(study, folder + '/out.pdf')", 3),
    "`load` .json, 2,000 × 500": ("None", _LARGE, 7),
    "`load` a register, 1,000 rows": ("None", _REGISTER, 7),
}


@contextmanager
def _worker(checkout: Path) -> Iterator[subprocess.Popen[str]]:
    words, pipe = [sys.executable, "-c", _WORKER], subprocess.PIPE
    with subprocess.Popen(words, cwd=checkout, stdin=pipe, stdout=pipe, text=True) as process:
        yield process


def _seconds(worker: subprocess.Popen[str], *request: str) -> float:
    assert worker.stdin
    assert worker.stdout
    print(json.dumps(request), file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def compare(other: Path, wanted: list[str], folder: Path) -> None:
    """Print the median times as a Markdown table. The first run, which imports, is left out."""
    for name, (scenarios, measures, years) in _STUDIES.items():
        document = synthetic(scenarios, measures, seed=2, plan_years=years)
        (folder / f"{name}.json").write_text(json.dumps(document))
    write_register(folder / "register.csv", 1000)
    print("| Case | This checkout / the other |\n|---|---|")
    with _worker(Path(__file__).parents[1]) as ours, _worker(other) as theirs:
        for what, (setup, work, repeats) in _CASES.items():
            if wanted and not any(word in what for word in wanted):
                continue
            times: dict[subprocess.Popen[str], list[float]] = {ours: [], theirs: []}
            for run in range(repeats + 1):
                for worker in (ours, theirs) if run % 2 else (theirs, ours):
                    times[worker].append(_seconds(worker, str(folder), setup, work))
            now, before = median(times[ours][1:]), median(times[theirs][1:])
            print(f"| {what} | {now:.3g} s / {before:.3g} s = {now / before:.2f} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        compare(Path(sys.argv[1]), sys.argv[2:], Path(scratch))
