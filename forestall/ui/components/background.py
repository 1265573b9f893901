"""Long calculations that run in a thread, so that the page stays usable."""

import threading
from collections.abc import Callable, Hashable
from concurrent.futures import CancelledError, Future, wait
from contextvars import copy_context
from typing import Any, Generic, TypeVar

import streamlit as st

from forestall.analysis.optimum import Progress
from forestall.ui.components.widgets import plain
from forestall.ui.launch import JOB_THREAD
from forestall.ui.session.workspace import Workspace

T = TypeVar("T")
_GRACE, _POLL = 0.6, 0.25
"""Seconds: a quick job is waited for, and a slow one is looked at this often."""


class Job(Generic[T]):
    """Starts at once, in the caller's language. Once abandoned, it stops at its next report."""

    def __init__(self, key: Hashable, compute: Callable[[Progress], T]) -> None:
        self.key, self.share, self.abandoned = key, 0.0, False
        self.outcome: Future[T] = Future()
        self.ahead: Future[Any] | None = None
        """A later job, for which this one pauses at its next report while it is out of view."""
        run = copy_context().run
        threading.Thread(target=run, name=JOB_THREAD, args=(self._run, compute)).start()

    def _run(self, compute: Callable[[Progress], T]) -> None:
        try:
            self.outcome.set_result(compute(self._report))
        except Exception as error:
            self.outcome.set_exception(error)

    def _report(self, share: float) -> None:
        self.share = share
        while not self.abandoned and threading.main_thread().is_alive():
            if (ahead := self.ahead) is None or wait([ahead], _POLL).done:
                return
        raise CancelledError


def result(
    workspace: Workspace, name: str, key: Hashable, label: str, compute: Callable[[Progress], T]
) -> T | None:
    """`compute(progress)`, run once for `key`. Until it ends: None, and a progress bar here.

    The page is then redrawn, and gets the result or the exception. A new key abandons the last job
    of this `name`. `compute` must touch neither Streamlit nor the workspace.
    """
    slot, key = f"job {name}", (key, workspace.language)
    job: Job[T] | None = workspace.scratch.get(slot)
    if job is None or job.key != key:
        if job is not None:
            job.abandoned = True
        earlier = [one for one in workspace.scratch.values() if isinstance(one, Job)]
        job = workspace.scratch[slot] = Job(key, compute)
        for one in earlier:
            one.ahead = job.outcome
        wait([job.outcome], _GRACE)
    if job.outcome.done():
        return job.outcome.result()
    st.fragment(_watch, run_every=_POLL)(job, plain(label))
    return None


def _watch(job: Job[T], label: str) -> None:
    job.ahead = None
    if job.outcome.done():
        st.rerun()
    st.progress(job.share, label)
