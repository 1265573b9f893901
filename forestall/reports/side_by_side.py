"""Work out several things at once. The solver and the draws leave Python's lock to the others."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from contextvars import copy_context
from typing import TypeVar

from forestall.analysis.optimum import Progress

T = TypeVar("T")


def side_by_side(jobs: Sequence[Callable[[Progress], T]], progress: Progress) -> list[T]:
    """The jobs' results in order. Once one fails, the others stop at their next report.

    There are no more threads than processors, since each solve has a time limit. A
    ThreadPoolExecutor would keep the app from stopping until its jobs were done.
    """
    waiting, shares = iter(range(len(jobs))), [0.0] * len(jobs)
    results: dict[int, T] = {}
    failures: list[BaseException] = []

    def run(number: int) -> None:
        def report(share: float) -> None:
            if failures:
                raise CancelledError
            shares[number] = max(shares[number], share)
            progress(sum(shares) / len(jobs))

        report(0.0)
        results[number] = jobs[number](report)
        report(1.0)

    def work() -> None:
        try:
            for number in waiting:
                run(number)
        except BaseException as error:
            failures.append(error)

    spare = min(_processors(), len(jobs)) - 1
    threads = [threading.Thread(target=copy_context().run, args=(work,)) for _ in range(spare)]
    for thread in threads:
        thread.start()
    try:
        work()
        for thread in threads:
            thread.join()
    except KeyboardInterrupt as interruption:
        failures.append(interruption)
    if failures:
        raise failures[0]
    return [results[number] for number in range(len(jobs))]


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
