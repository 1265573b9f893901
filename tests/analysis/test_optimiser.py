"""The optimiser against brute force, and against the traps of its solver."""

import os
import random

import numpy as np
import pytest

from benchmarks.studies import synthetic
from forestall import InfeasibleError, Study, example, optimize
from forestall.analysis.optimum import budget_frontier, forcing, score_frontier
from forestall.views.portfolio import left_out_table, recommendation
from measures.formulation import overlap
from measures.portfolio import search
from tests import oracle
from tests.studies import random_study, small, with_rules

SEEDS = range(int(os.environ.get("FORESTALL_SEEDS", "90")))


def assert_best_by_brute_force(document, npu):
    sets = oracle.subsets([row["id"] for row in document["measures"]])
    sets = [chosen for chosen in sets if oracle.allowed(document, chosen)]
    if not sets:
        with pytest.raises(InfeasibleError):
            optimize(Study.from_dict(document))
        return
    if document["settings"].get("objective") == "score":
        top = max(oracle.score(document, chosen) for chosen in sets)
        sets = [chosen for chosen in sets if oracle.score(document, chosen) >= top - 1e-12]
    best = optimize(Study.from_dict(document))
    assert list(best.portfolio.measures) in sets
    assert best.portfolio.npu == pytest.approx(max(map(npu, sets)), rel=1e-9)
    assert best.optimal


@pytest.mark.parametrize("seed", SEEDS)
def test_the_best_set_is_the_one_that_brute_force_finds(seed, monkeypatch):
    monkeypatch.setattr(search, "_LARGE", (0, 800)[seed % 2])
    monkeypatch.setattr(overlap, "_MOST_IN_A_TABLE", (5, 5, 1)[seed % 3])
    count, unit = random.Random(seed).randint(1, 12), 10.0 ** (seed % 17 - 6)
    document = with_rules(random_study(seed, count, unit), seed)
    study = Study.from_dict(document)

    def npu(chosen):
        # The plain loops are too slow for thousands of sets; they check the model elsewhere.
        return oracle.npu(document, chosen) if count < 7 else study.model.npu(study.choose(chosen))

    assert_best_by_brute_force(document, npu)


def test_branching_on_wide_measures_finds_what_one_whole_solve_finds(monkeypatch):
    study = Study.from_dict(synthetic(120, 40))
    monkeypatch.setattr(search, "_LARGE", 0)
    in_parts = optimize(study).portfolio.npu
    monkeypatch.setattr(search, "_LARGE", np.inf)
    assert in_parts == pytest.approx(optimize(study).portfolio.npu, rel=1e-9)


def separate(costs, gains, **settings):
    """One year without discounting, and measures that each remove their own scenario."""
    names = [f"m{number}" for number in range(len(costs))]
    return {
        "settings": {"years": 1, "discount_rate": 0, **settings},
        "scenarios": [{"id": name, "frequency": 1} for name in names],
        "damage": [
            {"scenario": n, "component": "assets", "amount": g}
            for n, g in zip(names, gains, strict=True)
        ],
        "measures": [{"id": n, "capital_cost": c} for n, c in zip(names, costs, strict=True)],
        "effects": [
            {"measure": n, "scenario": n, "target": "damage", "reduction": 1} for n in names
        ],
    }


@pytest.mark.parametrize(
    ("costs", "gains", "budget", "expected"),
    [
        ([5e8, 5e8 + 1], [9e8, 8e8], 1e9, ["m0"]),
        ([5e13, 5e13 + 1, 1], [9e13, 8e13, 3], 1e14, ["m0", "m2"]),
        ([0.1, 0.2], [1, 1], 0.3, ["m0", "m1"]),
        ([3e-7, 2e-7, 2e-7], [7e-7, 5e-7, 5e-7], 4e-7, ["m1", "m2"]),
        ([3e16, 2e16, 2e16], [7e16, 5e16, 5e16], 4e16, ["m1", "m2"]),
        ([1e12, 0.001, 0.002], [2e12, 0.003, 0.001], 2e12, ["m0", "m1"]),
    ],
)
def test_the_budget_holds_to_the_last_unit_at_any_scale(costs, gains, budget, expected):
    best = optimize(Study.from_dict(separate(costs, gains, budget=budget)))
    assert list(best.portfolio.measures) == expected


def test_a_search_cut_short_is_not_called_optimal_and_its_gap_holds():
    study = Study.from_dict(synthetic(200, 100))
    hurried, best = optimize(study, time_limit=1e-6), optimize(study)
    assert not hurried.optimal
    assert "not proven" in hurried.warnings[-1]
    assert hurried.portfolio.capital_cost <= study.settings.budget
    assert best.portfolio.npu * (1 - hurried.gap) <= hurried.portfolio.npu <= best.portfolio.npu


def test_only_the_rules_that_clash_are_named(run):
    document = separate([6, 6, 1, 1], [9] * 4, budget=10, annual_budget=5)
    document["measures"][0] |= {"status": "required", "requires": "m1"}
    document["measures"][2] |= {"excludes": "m3"}
    status, _, errors = run("optimize", document)
    assert status == 3
    assert 'the budget is 10; "m0" is required; "m0" requires "m1".' in errors


def test_each_measure_left_out_has_its_reason_and_its_price():
    cuts = {"best": 0.9, "twin": 0.8, "rival": 0.5, "dud": 0.01}
    document = small(
        settings={"discount_rate": 0, "budget": 250},
        measures=[{"id": m, "capital_cost": 100} for m in cuts]
        + [{"id": "big", "capital_cost": 200}],
        effects=[
            {"measure": m, "scenario": "fire", "target": "damage", "reduction": r}
            for m, r in cuts.items()
        ],
    )
    document["measures"][2]["excludes"] = "best"
    document["scenarios"].append({"id": "leak", "frequency": 1})
    document["damage"].append({"scenario": "leak", "component": "assets", "amount": 50})
    document["effects"].append(
        {"measure": "big", "scenario": "leak", "target": "damage", "reduction": 1}
    )
    study = Study.from_dict(document)
    assert {entry.id: entry.explanation for entry in optimize(study).left_out} == {
        "twin": 'Pays alone, but not on top of "best".',
        "rival": 'It cannot be combined with "best", which the best set holds.',
        "dud": "Does not pay.",
        "big": "Over budget: the budget is 250.",
    }
    forced = forcing(study, optimize(study).portfolio.starts, ("big",))["big"]
    assert (forced.npu_lost, forced.displaces) == (pytest.approx(800 - 300), ("best",))


def test_the_frontier_rises_to_the_best_set_without_a_budget():
    points = budget_frontier(example())
    assert np.all(np.diff([point.npu for point in points]) > 0)
    assert points[-1].measures == optimize(example().with_settings(budget=None)).portfolio.measures
    for point in points[::5]:
        best = optimize(example().with_settings(budget=point.capital_cost))
        assert point.npu == pytest.approx(best.portfolio.npu)


def test_the_frontier_of_a_plan_is_solved_at_the_sum_of_its_budgets():
    plant = example("plant")
    affordable = [p for p in score_frontier(plant) if p.capital_cost <= 190_000 + 190_000 + 120_000]
    recommended = optimize(plant).portfolio
    assert affordable[-1].protection_score >= recommended.protection_score - 1e-12


def test_overlap_is_what_the_simple_sum_counts_twice(answer):
    effects = [
        {"measure": m, "scenario": "fire", "target": "damage", "reduction": 0.6} for m in "ab"
    ]
    measures = [{"id": m, "capital_cost": 100} for m in "ab"]
    found = answer(
        "optimize", small(measures=measures, effects=effects), "--set", "discount_rate=0"
    )
    assert found["portfolio"]["npu"] == pytest.approx(840 - 200)
    assert found["overlap"]["overlap"] == pytest.approx(360)
    assert found["overlap"]["members"][0]["npu_added"] == pytest.approx(240 - 100)


@pytest.mark.parametrize("seed", range(20))
def test_one_useless_measure_of_enormous_cost_does_not_blind_the_search(seed):
    document = with_rules(random_study(seed, 6, 1e-5), seed)
    document["settings"].pop("budget", None)
    document["measures"][0] |= {"capital_cost": 1e13, "status": "candidate", "progress": 0}
    for row in document["measures"]:
        row.pop("requires", None)
    assert_best_by_brute_force(document, lambda chosen: oracle.npu(document, chosen))


def sprinklers_on_a_pump(**pump):
    return Study.from_dict(
        small(
            measures=[
                {"id": "sprinklers", "capital_cost": 100, "requires": "pump"},
                {"id": "pump", "capital_cost": 100, **pump},
            ],
            effects=[
                {"measure": "sprinklers", "scenario": "fire", "target": "damage", "reduction": 0.5}
            ],
        )
    )


def test_buying_nothing_is_blamed_on_the_rules_when_they_bar_a_measure_that_pays():
    study = sprinklers_on_a_pump(status="rejected")
    assert (
        recommendation(study, optimize(study))
        == "Buy nothing: the measures that pay are ruled out."
    )


def test_a_search_cut_short_does_not_claim_that_nothing_pays():
    study = sprinklers_on_a_pump()
    assert optimize(study).portfolio.npu > 0
    hurried = optimize(study, time_limit=1e-9)
    assert recommendation(study, hurried) == "No set that pays was found in the time allowed."


def test_under_the_score_objective_forcing_a_measure_in_costs_score():
    document = separate([10, 10], [11, 90], budget=10, objective="score")
    document["hierarchy"] = [{"id": "x", "weight": 3}, {"id": "y", "weight": 1}]
    document["measures"][0]["category"], document["measures"][1]["category"] = "x", "y"
    study = Study.from_dict(document)
    table = left_out_table(
        study, optimize(study).left_out, forcing(study, optimize(study).portfolio.starts, ("m1",))
    )
    assert table.column("forcing").field.label == "Score lost by forcing it in"
    assert table.values("forcing") == [pytest.approx(0.75 - 0.25)]
