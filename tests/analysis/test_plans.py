"""Plans over years, against brute force, closed forms and laws."""

import os
import random
from functools import cache

import numpy as np
import pytest

from benchmarks.studies import synthetic
from forestall import InfeasibleError, Study, StudyError, evaluate, optimize
from forestall.analysis.optimum import moving
from forestall.study.edits.budgets import with_fixed_start, with_year_budget
from forestall.study.selection import Start
from forestall.study.study import study_of
from measures.formulation import overlap
from measures.portfolio import search
from tests import oracle, plan_oracle, safety_oracle
from tests.plan_oracle import random_plan_study
from tests.studies import deadly_study, random_study, small

SEEDS = range(int(os.environ.get("FORESTALL_SEEDS", "30")))


def starts_of(portfolio):
    return {start.id: start.year for start in portfolio.starts}


def best_npu(document):
    try:
        return optimize(Study.from_dict(document)).portfolio.npu
    except InfeasibleError:
        return -float("inf")


@pytest.mark.parametrize("seed", SEEDS)
def test_the_best_plan_is_the_one_that_brute_force_finds(seed):
    document = random_plan_study(seed)
    study, expected = Study.from_dict(document), plan_oracle.best_npu(document)
    if expected is None:
        with pytest.raises(InfeasibleError):
            optimize(study)
        return
    best = optimize(study)
    assert (plan_oracle.allowed(document, starts_of(best.portfolio)), best.optimal) == (True, True)
    assert best.portfolio.npu == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_plan_made_by_hand_has_the_figures_and_the_warnings_of_its_definition(seed):
    document, rng = random_plan_study(seed), random.Random(seed)
    document["settings"]["years"] += 2
    plan = {f"m{n}": rng.randint(1, 3) for n in rng.sample(range(5), rng.randint(1, 3))}
    words = ",".join(f"{measure}@{year}" for measure, year in plan.items())
    found = evaluate(Study.from_dict(document), words).portfolio
    assert found.npu == pytest.approx(plan_oracle.npu(document, plan), abs=1e-6)
    assert found.cash_flow[-1].cumulative == pytest.approx(found.npu, abs=1e-6)
    assert (found.warnings == ()) == plan_oracle.allowed(document, plan)
    for year in found.years:
        damage = oracle.annual_damage(document, plan_oracle.working(document, plan, year.year))
        grown = damage * (1 + document["settings"]["damage_growth"]) ** (year.year - 1)
        spent = plan_oracle.spent(document, plan, year.year)
        assert (year.spent, year.expected_damage) == pytest.approx((spent, grown))


@pytest.mark.parametrize("seed", range(100, 115))
def test_carry_over_never_lowers_npu(seed):
    document = random_plan_study(seed, measures=7)
    lost, kept = (
        best_npu(document | {"settings": document["settings"] | {"carry_over": carries}})
        for carries in (False, True)
    )
    assert kept >= lost - 1e-6


@pytest.mark.parametrize("seed", range(15))
def test_one_budget_year_gives_the_answer_of_a_plain_budget(seed):
    document = random_study(seed, measures=7)
    plain = document | {"settings": document["settings"] | {"budget": 2000}}
    planned = document | {"budgets": [{"year": 1, "budget": 2000}]}
    assert best_npu(planned) == pytest.approx(best_npu(plain))


@pytest.mark.parametrize("seed", range(len(SEEDS) // 2))
def test_the_safe_plan_ends_breaches_as_soon_as_brute_force_can(seed):
    document = deadly_study(seed)
    document["settings"] |= {"objective": "safety", "carry_over": bool(seed % 2)}
    document["settings"].pop("budget", None)
    each = round(sum(row["capital_cost"] for row in document["measures"]) * 0.35)
    document["budgets"] = [{"year": year, "budget": each} for year in (1, 2)]
    loss = cache(lambda some: safety_oracle.loss(document, some))
    breaches = cache(lambda some: safety_oracle.worst_ratio(document, some) > 1 + 1e-9)
    deaths = cache(lambda some: safety_oracle.deaths(document, some))

    def merit(plan):
        first_year = tuple(plan_oracle.working(document, plan, 1))
        return -breaches(first_year), plan_oracle.npu(document, plan, loss)

    safe = [
        plan
        for plan in plan_oracle.allowed_plans(document)
        if not breaches(tuple(plan)) and deaths(tuple(plan)) <= deaths(()) * (1 + 1e-9)
    ]
    if not safe:
        assert best_npu(document) == -float("inf")
        return
    found = starts_of(optimize(Study.from_dict(document)).portfolio)
    assert merit(found) == pytest.approx(max(map(merit, safe)))


def warehouse(**settings):
    """A fire costs 100 a year. The alarm halves it, the wall takes 20% and sprinklers 90%."""
    cuts = {"alarm": 0.5, "wall": 0.2, "sprinklers": 0.9}
    return small(
        settings={"discount_rate": 0} | settings,
        budgets=[{"year": 2031, "budget": 60}, {"year": 2032, "budget": 60}],
        measures=[
            {"id": "alarm", "status": "installed", "capital_cost": 500, "annual_cost": 3},
            {"id": "wall", "capital_cost": 50},
            {"id": "sprinklers", "capital_cost": 100},
        ],
        effects=[
            {"measure": key, "scenario": "fire", "target": "damage", "reduction": cut}
            for key, cut in cuts.items()
        ],
    )


def test_a_plan_saves_up_and_counts_only_the_gain_over_today():
    best = optimize(Study.from_dict(warehouse(carry_over=True)))
    assert (starts_of(best.portfolio), best.portfolio.npu) == ({"sprinklers": 2}, 9 * 45 - 100)
    (sprinklers,) = best.schedule
    assert (sprinklers.delay_cost, sprinklers.payments) == (45, (0, 100))
    assert "the budget for 2031 is 60" in sprinklers.why
    assert best.gain_over_year_by_year == pytest.approx(305 - (10 * 10 - 50))


def test_a_start_may_be_a_calendar_year():
    assert evaluate(Study.from_dict(warehouse()), "wall@2032").portfolio.npu == pytest.approx(40)


def test_a_deadline_that_no_budget_meets_names_the_year_the_measure_and_the_shortfall(run):
    document = warehouse(carry_over=True)
    document["measures"][2] |= {"status": "required", "latest_year": 2031}
    status, _output, errors = run("optimize", document)
    assert status == 3
    assert all(word in errors for word in ("2031", "sprinklers", "40"))


@pytest.mark.parametrize(
    ("wall", "payments", "column"),
    [
        ({}, [{"measure": "wall", "year": 1, "amount": 49}], "capital_cost"),
        ({"earliest_year": 2033, "latest_year": 2}, [], "latest_year"),
    ],
)
def test_years_and_payments_that_cannot_be_are_refused_by_row(wall, payments, column):
    document = warehouse() | {"payments": payments}
    document["measures"][1] |= wall
    with pytest.raises(StudyError) as refusal:
        Study.from_dict(document)
    assert [(p.table, p.row, p.column) for p in refusal.value.problems] == [("measures", 2, column)]


def test_a_moved_measure_is_valued_alone_and_with_the_others_planned_around_it():
    document = warehouse()
    document["budgets"] = [{"year": year, "budget": 100} for year in (1, 2)]
    document["measures"][1]["capital_cost"] = 5
    study = Study.from_dict(document)
    move = moving(study, optimize(study).portfolio.starts, Start("sprinklers", 2))
    assert move.alone.npu == pytest.approx(plan_oracle.npu(document, {"sprinklers": 2, "wall": 2}))
    assert starts_of(move.replanned) == {"wall": 1, "sprinklers": 2}
    kept = study_of(with_fixed_start(study, Start("sprinklers", 2)))
    assert optimize(kept).portfolio.starts == move.replanned.starts


def test_a_second_year_turns_the_one_budget_into_a_plan():
    study = study_of(with_year_budget(Study.from_dict(small(settings={"budget": 70})), 2, "30"))
    assert (study.yearly_budgets, study.settings.budget) == ([70, 30], None)
    with pytest.raises(StudyError, match="this year's budget"):
        with_year_budget(Study.from_dict(small()), 2, "30")


@pytest.mark.parametrize(
    ("year", "amount", "budgets"), [(3, 5, [60, 60, 5]), (2, None, [60]), (1, None, [0, 60])]
)
def test_changing_a_budget_keeps_the_calendar(year, amount, budgets):
    study = study_of(with_year_budget(Study.from_dict(warehouse()), year, amount))
    assert (study.yearly_budgets, study.first_year) == (budgets, 2031)


@pytest.mark.parametrize("seed", range(6))
def test_a_plan_solved_in_parts_is_as_good_as_one_solved_whole(seed, monkeypatch):
    study = Study.from_dict(synthetic(14, 9, seed, plan_years=3))
    monkeypatch.setattr(search, "_LARGE", 0)
    in_parts = optimize(study)
    monkeypatch.setattr(search, "_LARGE", 10**9)
    monkeypatch.setattr(search, "never_paying", lambda model, _gains: model.calendar.flags_for())
    monkeypatch.setattr(overlap, "_uniform", lambda *_: np.zeros(0, int))
    assert in_parts.optimal and in_parts.portfolio.npu == pytest.approx(
        optimize(study).portfolio.npu
    )
