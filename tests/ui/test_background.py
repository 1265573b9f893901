"""Calculations in a thread."""

import threading
from concurrent.futures import CancelledError, Future, wait

from forestall.base import i18n
from forestall.ui.components.background import Job


def test_a_job_runs_in_the_language_of_its_reader():
    with i18n.using("ru"):
        job = Job("key", lambda _progress: i18n.language())
    assert job.outcome.result(10) == "ru"


def test_an_abandoned_job_stops_at_its_next_report():
    go_on = threading.Event()
    job = Job("key", lambda progress: go_on.wait(10) and progress(0.5))
    job.abandoned = True
    go_on.set()
    assert isinstance(job.outcome.exception(10), CancelledError)


def test_a_job_pauses_for_the_one_ahead_of_it_and_then_goes_on():
    reporting, order, ahead = threading.Event(), [], Future()

    def compute(progress):
        reporting.wait(10)
        progress(0.5)
        order.append("resumed")

    job = Job("key", compute)
    job.ahead = ahead
    reporting.set()
    assert not wait([job.outcome], 0.3).done
    order.append("ahead")
    ahead.set_result(None)
    job.outcome.result(10)
    assert order == ["ahead", "resumed"]
