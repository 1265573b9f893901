"""The search at its edges: short of time, interrupted, failing, or with next to nothing to gain."""

import json
import signal
import threading
import time
from dataclasses import dataclass
from itertools import combinations

import highspy
import numpy as np
import pytest

from benchmarks.studies import synthetic
from forestall import InfeasibleError, Study, StudyError, optimize
from forestall.analysis.result import Result
from forestall.cli.terminal import print_json
from forestall.views.portfolio import proof_sentence, recommendation
from measures.formulation import program
from measures.formulation.highs import Run, Status
from measures.formulation.program import Expression, Program
from measures.safety.limits import SocietalLimit

PRICES = [50, 30, 20, 45]


def study_of(measures, effects, *, fatalities=0, **tables):
    return Study.from_dict(
        {
            "settings": {"years": 10, "discount_rate": 0} | tables.pop("settings", {}),
            "scenarios": [{"id": "fire", "frequency": 0.1, "fatalities": fatalities}],
            "damage": [{"scenario": "fire", "component": "assets", "amount": 1000}],
            "measures": measures,
            "effects": [
                {"measure": measure, "scenario": "fire", "target": "frequency", "reduction": share}
                for measure, share in effects.items()
            ],
            **tables,
        }
    )


def two_halvings_needed(budget, limits=1):
    """Each measure halves a deadly fire, and the strictest limit allows 0.3 of it."""
    return study_of(
        [{"id": f"m{n}", "capital_cost": price} for n, price in enumerate(PRICES)],
        {f"m{n}": 0.5 for n in range(len(PRICES))},
        fatalities=1,
        settings={"budget": budget, "objective": "safety", "value_of_life": 1},
        criteria=[
            {"name": f"c{n}", "constant": 0.03 + n / 1000, "slope": 1}
            for n in reversed(range(limits))
        ],
    )


def slow_solver(monkeypatch, quick_runs):
    """On a fake clock, each run after the first few uses all its time and finds nothing."""
    now, runs, run_highs = [0.0], [], program.run_highs

    def run(form, options):
        runs.append(form)
        if len(runs) <= quick_runs:
            return run_highs(form, options)
        now[0] += options["time_limit"]
        return Run(Status.OUT_OF_TIME)

    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    monkeypatch.setattr(program, "run_highs", run)


def test_it_is_proven_that_a_replacement_which_brings_damage_back_does_not_pay():
    measures = [{"id": "old", "status": "installed"}, {"id": "new", "excludes": "old"}]
    measures[1]["capital_cost"] = 5
    study = study_of(measures, {"old": 0.99, "new": 0.6})
    best = optimize(study)
    assert (best.portfolio.measures, best.optimal, best.gap) == ((), True, 0)


def test_a_score_that_no_open_measure_can_raise_is_proven():
    study = study_of(
        [{"id": "m", "capital_cost": 5}],
        {"m": 0.5},
        settings={"objective": "score"},
        hierarchy=[{"id": "x", "weight": 1, "level": 0.3}],
    )
    best = optimize(study)
    assert (best.portfolio.measures, best.optimal, best.gap) == (("m",), True, 0)


def test_a_large_plan_cut_short_gives_json_and_blames_the_time(monkeypatch):
    study = Study.from_dict(synthetic(40, 40, plan_years=5))
    slow_solver(monkeypatch, quick_runs=1)
    best = optimize(study, time_limit=5)
    found = json.loads(json.dumps(best.to_dict(), allow_nan=False))
    assert (found["optimal"], found["timed_out"], found["gap"] > 0) == (False, True, True)
    assert "in the time allowed" in proof_sentence(study, best)
    assert time.monotonic() <= 1.5 * 5


def test_no_numpy_scalar_breaks_json(capsys):
    @dataclass(frozen=True)
    class Figures(Result):
        nested: dict

    nested = {"a": [np.True_, (np.int64(2), np.float32(0.5))], "b": np.arange(2)}
    print_json(nested)
    expected = '{"a": [true, [2, 0.5]], "b": [0, 1]}'
    assert capsys.readouterr().out.strip() == expected
    assert json.dumps(Figures((), nested).to_dict()["nested"]) == expected


def test_of_many_limits_only_the_strictest_is_written_out_and_named(monkeypatch):
    written, cut_off = set(), SocietalLimit.cut_off
    monkeypatch.setattr(
        SocietalLimit, "cut_off", lambda *given: written.add(given[0].constant) or cut_off(*given)
    )
    with pytest.raises(InfeasibleError) as error:
        optimize(two_halvings_needed(budget=40, limits=12))
    assert written == {0.03}
    assert str(error.value) == (
        'No set of measures meets these rules: the budget is 40; the F/N limit "c0". '
        "It takes a budget of 50, which is 10 more."
    )


def test_wherever_the_time_runs_out_the_limit_holds_and_no_more_is_claimed():
    study, said = two_halvings_needed(budget=40), []
    for quick_runs in range(8):
        slow_solver(patch := pytest.MonkeyPatch(), quick_runs)
        try:
            with pytest.raises(StudyError) as error:
                optimize(study, time_limit=5)
            assert time.monotonic() <= 1.5 * 5
        finally:
            patch.undo()
        said.append(str(error.value))
        assert isinstance(error.value, InfeasibleError) != ("It is not known" in said[-1])
    assert "The time ran out first" in said[0]
    enough = [f"a budget of {a + b}," for a, b in combinations(PRICES, 2)]
    unproven = [text for text in said if "is not proven: less may do" in text]
    assert unproven and all(any(amount in text for amount in enough) for text in unproven)
    assert said[-1].endswith("It takes a budget of 50, which is 10 more.")


def test_an_earlier_use_of_the_solver_with_other_threads_does_no_harm():
    other = highspy.Highs()
    other.silent()
    other.setOptionValue("threads", 2)
    other.minimize(other.addIntegral(0, 1))
    try:
        best = optimize(two_halvings_needed(budget=50))
    finally:
        other.resetGlobalScheduler(True)
    assert (best.portfolio.measures, best.optimal) == (("m1", "m2"), True)


@pytest.mark.parametrize(
    ("method", "reply"),
    [
        ("setOptionValue", highspy.HighsStatus.kError),
        ("passModel", highspy.HighsStatus.kError),
        ("run", highspy.HighsStatus.kError),
        ("getModelStatus", highspy.HighsModelStatus.kSolveError),
    ],
)
def test_a_failure_of_the_solver_is_blamed_on_neither_the_rules_nor_the_time(
    method, reply, monkeypatch
):
    monkeypatch.setattr(highspy.Highs, method, lambda *_given: reply)
    with pytest.raises(StudyError, match="solver stopped with an error") as error:
        optimize(two_halvings_needed(budget=50))
    assert not isinstance(error.value, InfeasibleError)
    study = study_of([{"id": "m", "capital_cost": 5}], {"m": 0.5})
    best = optimize(study)
    assert (best.portfolio.measures, best.optimal, best.timed_out) == (("m",), False, False)
    assert "The solver stopped with an error." in best.warnings
    assert "time" not in recommendation(study, best) + proof_sentence(study, best)


def test_ctrl_c_cancels_the_solver(monkeypatch):
    """A market split problem, which would take the solver hours."""
    weights, hard = np.random.default_rng(0).integers(100, size=(6, 50)), Program()
    chosen = hard.variables(50, integer=True)
    for sign in (1, -1):
        hard.rows(np.tile(chosen, (6, 1)), sign * weights, sign * (weights.sum(axis=1) // 2))
    hard.objective = Expression.of(chosen, 1.0)
    statuses, has_stopped, run = [], threading.Event(), highspy.Highs.run

    def interrupted_run(solver):
        signal.raise_signal(signal.SIGINT)
        reply = run(solver)
        statuses.append(solver.getModelStatus().name)
        has_stopped.set()
        return reply

    monkeypatch.setattr(highspy.Highs, "run", interrupted_run)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            hard.solve(time.monotonic() + 60)
    finally:
        signal.signal(signal.SIGINT, before)
    has_stopped.wait()
    assert statuses == ["kInterrupt"]
