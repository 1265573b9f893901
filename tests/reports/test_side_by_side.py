"""Jobs in threads: their order, their language, their progress and their failures."""

import threading

import pytest

from forestall import StudyError
from forestall.base import i18n
from forestall.reports import side_by_side as module
from forestall.reports.side_by_side import side_by_side


@pytest.fixture(autouse=True)
def _two_processors(monkeypatch):
    monkeypatch.setattr(module, "_processors", lambda: 2)


def test_jobs_run_at_once_in_the_callers_language_and_answer_in_order():
    both, shares = threading.Barrier(2, timeout=30), []

    def job(name):
        def run(_progress):
            if name != "last":
                both.wait()
            return name, i18n.language()

        return run

    with i18n.using("ru"):
        found = side_by_side([job("first"), job("second"), job("last")], shares.append)
    assert found == [("first", "ru"), ("second", "ru"), ("last", "ru")]
    assert (min(shares), max(shares)) == (0, 1)


def test_a_failure_stops_the_other_jobs_and_reaches_the_caller():
    started, before = threading.Event(), threading.active_count()

    def endless(progress):
        started.set()
        while True:
            progress(0.5)

    def failing(_progress):
        started.wait(30)
        raise StudyError("Refused.")

    with pytest.raises(StudyError, match="Refused"):
        side_by_side([endless, failing], lambda _share: None)
    assert threading.active_count() <= before
