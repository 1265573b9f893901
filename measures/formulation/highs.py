"""One run of the HiGHS solver: it can be interrupted, and it says why it stopped."""

import threading
from collections.abc import Mapping
from concurrent.futures import Future, wait
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import numpy as np

from damage.arrays import Flags, Floats

_BRIEF_NONZEROS = 50_000
"""A relaxation up to this size ends too soon to be worth a call to Python at each pivot."""
_POLL_SECONDS = 0.1
"""Windows delivers Ctrl+C only between waits."""
_CANCEL_SECONDS = 0.4
"""How long a cancelled solver is waited for. Some of its steps never look for a cancellation."""


class Status(Enum):
    """Why the solver stopped."""

    OPTIMAL = auto()
    INFEASIBLE = auto()
    """It proved that there is no solution, or none below the cutoff."""
    OUT_OF_TIME = auto()
    FAILED = auto()
    """It reported an error, or anything else from which nothing follows."""


_STATUSES = {
    "kOptimal": Status.OPTIMAL,
    "kInfeasible": Status.INFEASIBLE,
    "kUnboundedOrInfeasible": Status.INFEASIBLE,  # Every variable has two bounds.
    "kObjectiveBound": Status.INFEASIBLE,
    "kTimeLimit": Status.OUT_OF_TIME,
}


@dataclass(frozen=True, eq=False)
class StandardForm:
    """Minimise cost @ x, subject to matrix @ x <= limits and 0 <= x <= upper.

    `matrix` is a scipy `csc_array` of (rows, variables), `limits` is (rows,), and the rest are
    (variables,).
    """

    cost: Floats
    matrix: Any
    limits: Floats
    upper: Floats
    is_integer: Flags


@dataclass(frozen=True, eq=False)
class Run:
    """What the solver held when it stopped, in the units of the `StandardForm`."""

    status: Status
    values: Floats | None = None
    """As (variables,): its best solution, if it has one."""
    row_duals: Floats | None = None
    """As (rows,): the shadow prices, if the program has no integers."""
    dual_bound: float = -np.inf
    """If the program has integers: no solution costs less."""


def run_highs(form: StandardForm, options: Mapping[str, Any]) -> Run:
    """Solve under these HiGHS options. Ctrl+C cancels the solver and raises KeyboardInterrupt."""
    import highspy

    solver, matrix, error = highspy.Highs(), form.matrix, highspy.HighsStatus.kError
    (height, width), by_column, minimise, offset = matrix.shape, 1, 1, 0.0
    replies = [solver.setOptionValue(name, value) for name, value in options.items()]
    replies.append(
        solver.passModel(
            *(width, height, matrix.nnz, by_column, minimise, offset, form.cost),
            *(np.zeros(width), form.upper),
            *(np.full(height, -np.inf), form.limits),
            *(matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data),
            form.is_integer.astype(np.int32),
        )
    )
    may_be_long = bool(form.is_integer.any()) or matrix.nnz > _BRIEF_NONZEROS
    if error in replies or _run_in_own_thread(solver, cancellable=may_be_long) == error:
        return Run(Status.FAILED)
    status = _STATUSES.get(solver.getModelStatus().name, Status.FAILED)
    if status is Status.INFEASIBLE:
        return Run(status)
    solution = solver.getSolution()
    return Run(
        status,
        values=np.array(solution.col_value) if solution.value_valid else None,
        row_duals=np.array(solution.row_dual) if solution.dual_valid else None,
        dual_bound=-np.inf if status is Status.FAILED else solver.getInfo().mip_dual_bound,
    )


def _run_in_own_thread(solver: Any, *, cancellable: bool) -> Any:
    """The solver's reply to `run`.

    Python sees Ctrl+C only outside C++. And HiGHS keeps a scheduler for each calling thread, which
    refuses a run with another thread count than its first: a new thread has none yet.
    """
    reply = Future[Any]()

    def run() -> None:
        try:
            returned = solver.run()
            solver.resetGlobalScheduler(False)  # Windows can deadlock if the thread's end does it.
            reply.set_result(returned)
        except Exception as error:
            reply.set_exception(error)

    # Looking for a cancellation takes Python's lock, and only the main thread ever gets Ctrl+C.
    solver.HandleUserInterrupt = (
        cancellable and threading.current_thread() is threading.main_thread()
    )
    try:
        threading.Thread(target=run, name="HiGHS", daemon=True).start()
        while not reply.done():
            wait([reply], _POLL_SECONDS)
    except BaseException:
        solver.cancelSolve()
        wait([reply], _CANCEL_SECONDS)
        raise
    solver.HandleUserInterrupt = False  # The callbacks would keep the solver's memory alive.
    return reply.result()
