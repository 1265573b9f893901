"""The cheapest set that meets the targets and limits, against brute force."""

import random

import pytest

from forestall import InfeasibleError, Study, optimize
from forestall.analysis.optimum import budget_frontier, score_frontier
from forestall.analysis.targets import way_to_score
from forestall.analysis.whatif.means import advice_at_means
from forestall.views.portfolio import proof_sentence, recommendation
from forestall.views.targets import way_to_score_sentence
from measures.safety.alarp import potential_loss_of_life
from tests import oracle, safety_oracle
from tests.analysis.test_safety import deadly
from tests.studies import deadly_study, random_study, small, with_rules

LINE = [{"name": "Tolerable", "constant": 0.02, "slope": 1}]


def assert_cheapest(document, is_allowed):
    """Gives the cheapest allowed sets and the result, or None if no set is allowed."""
    prices = {row["id"]: row.get("capital_cost", 0) for row in document["measures"]}
    sets = list(filter(is_allowed, oracle.subsets(list(prices))))
    study = Study.from_dict(document).with_settings(objective="cheapest")
    if not sets:
        with pytest.raises(InfeasibleError):
            optimize(study)
        return None
    least = min(sum(map(prices.get, chosen)) for chosen in sets)
    cheapest = [one for one in sets if sum(map(prices.get, one)) <= least * (1 + 1e-12)]
    best = optimize(study)
    assert list(best.portfolio.measures) in cheapest
    assert best.optimal
    return cheapest, best


@pytest.mark.parametrize("seed", range(40))
def test_it_is_the_cheapest_way_to_a_score_with_ties_going_to_npu(seed):
    document, rng = with_rules(random_study(seed, measures=6), seed), random.Random(seed)
    for row in document["measures"]:
        row["capital_cost"] = rng.choice([0, 100.1, 100.1, 200.7, 300.8])
    ids = [row["id"] for row in document["measures"]]
    document["settings"]["min_score"] = oracle.score(document, rng.sample(ids, 3)) * 0.999
    model = Study.from_dict(document).model.at_stated_frequencies

    def deaths(chosen):
        plan = model.calendar.plan_of(model.calendar.flags_for(*map(ids.index, chosen)))
        return potential_loss_of_life(model, plan)

    def is_allowed(chosen):
        return oracle.allowed(document, chosen) and deaths(chosen) <= deaths([]) * (1 + 1e-9)

    if found := assert_cheapest(document, is_allowed):
        cheapest, best = found
        assert best.portfolio.npu == pytest.approx(max(oracle.npu(document, s) for s in cheapest))


@pytest.mark.parametrize("seed", range(20))
def test_it_is_the_cheapest_way_under_the_limits_and_adds_no_deaths(seed):
    document = deadly_study(seed)
    today = safety_oracle.deaths(document, [])

    def is_allowed(chosen):
        return (
            oracle.allowed(document, chosen)
            and safety_oracle.deaths(document, chosen) <= today * (1 + 1e-9)
            and safety_oracle.worst_ratio(document, chosen) <= 1 + 1e-9
        )

    if found := assert_cheapest(document, is_allowed):
        assert found[1].safety.breaches == ()


def walls(**settings):
    """One death in ten years, against a limit of one in fifty. Each life is worth 2,000."""
    measures = [{"id": "low", "capital_cost": 100}, {"id": "high", "capital_cost": 110}]
    effects = [("low", "frequency", 0.8), ("high", "frequency", 1)]
    return deadly(measures, effects, criteria=LINE, settings={"objective": "cheapest", **settings})


def test_it_is_not_called_safe_if_the_life_test_calls_for_more():
    study = walls()
    best = optimize(study)
    assert (best.portfolio.measures, best.safety.called_for) == (("low",), ("high",))
    assert "not safe enough" in recommendation(study, best)
    assert "lower capital cost" in proof_sentence(study, best)
    assert [(one.id, one.reason) for one in best.left_out] == [("high", "not_needed")]


def test_it_needs_no_value_of_life_and_then_gives_no_all_clear():
    best = optimize(walls().with_settings(value_of_life=None))
    assert (best.portfolio.measures, best.safety.ok) == (("low",), None)


def test_a_budget_that_is_too_small_is_told_what_it_takes():
    with pytest.raises(InfeasibleError, match="budget of 100, which is 40 more"):
        optimize(walls(budget=60))


def test_the_budget_frontier_shows_what_more_money_buys():
    assert [point.measures for point in budget_frontier(walls())] == [("low",), ("high",)]


def test_with_no_target_it_buys_nothing_and_does_not_say_that_nothing_pays():
    study = Study.from_dict(small(settings={"objective": "cheapest"}))
    best = optimize(study)
    assert recommendation(study, best) == "Buy nothing: no target or limit calls for a measure."
    assert best.left_out[0].explanation.endswith("though it would add NPU.")
    assert best.optimal


def checklist(prices, **settings):
    """Each measure completes one of four equal items."""
    items = [{"id": f"item{n}"} for n in range(4)]
    measures = [
        {"id": f"m{n}", "name": f"M{n}", "category": f"item{n}", "progress": 1} | price
        for n, price in enumerate(prices)
    ]
    return Study.from_dict(small(hierarchy=items, measures=measures, effects=[], settings=settings))


PRICES = [{"capital_cost": price} for price in (1, 2, 9000)]


@pytest.mark.parametrize(
    ("target", "budget", "sentence"),
    [
        (0.3, None, 'The cheapest way to 30% is to buy "M0"'),
        (0.0, None, "The score is 0% already"),
        (0.9, None, "reaches 90%. The highest score on offer is 75%"),
        (0.6, 100, "reaches 60%. The highest score on offer is 50%"),
        (0.6, 0, "raises the score above 0%"),
    ],
)
def test_a_target_is_answered_by_name_or_with_the_highest_score(target, budget, sentence):
    study = checklist(PRICES, budget=budget)
    assert sentence in way_to_score_sentence(study, way_to_score(study, target))


def test_the_score_frontier_misses_no_step_however_small():
    assert [point.capital_cost for point in score_frontier(checklist(PRICES))] == [0, 1, 3, 9003]


def test_a_set_that_is_cheaper_at_the_means_is_pointed_out():
    """The PERT mean of the first price is (9 + 4 x 10 + 50) / 6 = 16.5, against the other's 12."""
    ranged = {"capital_cost": 10, "capital_cost_low": 9, "capital_cost_high": 50}
    study = checklist([ranged, {"capital_cost": 12}], objective="cheapest", min_score=0.25)
    plan = study.choose(optimize(study).portfolio.starts)
    assert 'buy "M1" in place of "M0"' in advice_at_means(study, plan)
