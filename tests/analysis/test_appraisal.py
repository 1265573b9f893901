"""NPU and its companions, against published figures, closed forms and the plain oracle."""

import numpy as np
import numpy_financial
import pytest
from pytest import approx

from forestall import Study, evaluate, example
from measures.roots import IrrStatus, internal_rates
from tests import oracle
from tests.studies import random_study, shuffled, small


def appraised(document, measures="m"):
    return evaluate(Study.from_dict(document), measures).portfolio


def test_the_floating_plant_gives_the_damage_in_its_source():
    result = evaluate(example("floating-plant"), "move")
    assert result.baseline.scenarios[0].damage == approx(4_516_536_015.92, abs=0.005)
    assert result.portfolio.damage_after * 12 == approx(146_784_000)
    assert result.portfolio.npu == approx(476_755_723, abs=0.5)


def test_the_floating_plant_loses_money_at_its_stated_frequency():
    portfolio = evaluate(example("floating-plant"), "move").portfolio
    assert portfolio.npu_by_frequency == approx(-289_612_341, abs=0.5)
    assert 12 / portfolio.break_even_factor == approx(31.7, abs=0.05)
    assert "6.65%" in portfolio.warnings[0]


def test_npu_and_irr_of_a_level_flow_match_numpy_financial():
    portfolio, flows = appraised(small()), [-100] + [50] * 10
    assert portfolio.npu == approx(numpy_financial.npv(0.05, flows))
    assert portfolio.irr == approx(numpy_financial.irr(flows))
    assert portfolio.bcr == approx(numpy_financial.pv(0.05, 10, -50) / 100)
    assert portfolio.payback_year == 3


def test_two_measures_that_each_remove_60_per_cent_leave_16():
    effects = [
        {"measure": m, "scenario": "fire", "target": "damage", "reduction": 0.6} for m in "ab"
    ]
    study = small(measures=[{"id": "a"}, {"id": "b"}], effects=effects)
    assert appraised(study, "a,b").damage_after == approx(16)


def test_payback_waits_until_after_a_renewal_that_sets_it_back():
    study = small(
        settings={"discount_rate": 0, "years": 7},
        measures=[{"id": "m", "capital_cost": 140, "lifetime": 4}],
    )
    assert [year.cumulative for year in appraised(study).cash_flow] == approx(
        [-140, -90, -40, 10, -80, -30, 20, 70]
    )
    assert appraised(study).payback_year == 6


def test_figures_that_do_not_exist_are_none():
    free = appraised(small(measures=[{"id": "m", "annual_cost": -1}]))
    assert (free.bcr, free.irr, free.irr_reason) == (None, None, "always_pays")
    useless = appraised(small(effects=[]))
    assert (useless.payback_year, useless.break_even_factor) == (None, None)


@pytest.mark.parametrize(
    ("flows", "rate"),
    [
        ([-50, -100, 600, 300, -100], 1.854),
        ([-1678.87, 771.96, 1814.05, 3520.3, 3552.95, 3584.99, 4789.91, -1], 1.0043),
        ([-100, 50], -0.5),
    ],
)
def test_irr_is_the_root_where_npu_turns_negative(flows, rate):
    found, _ = internal_rates(np.array([flows], float), np.arange(len(flows), dtype=float))
    assert found[0] == approx(rate, abs=5e-4)


def test_there_is_no_irr_when_npu_turns_negative_twice():
    flows = -np.poly([1.1, 1.2, 1.3])
    assert internal_rates(flows[None], np.arange(4.0))[1][0] == IrrStatus.SEVERAL


@pytest.mark.parametrize("seed", range(40))
def test_npu_equals_the_definitions_worked_in_plain_loops(seed):
    document = random_study(seed)
    result = evaluate(Study.from_dict(document), "m0,m2,m3,m4")
    assert result.baseline.expected_annual_damage == approx(oracle.annual_damage(document, []))
    for measure in result.measures:
        assert measure.npu == approx(oracle.npu(document, [measure.id]), rel=1e-9)
    assert result.portfolio.npu == approx(oracle.npu(document, result.portfolio.measures), rel=1e-9)
    assert result.portfolio.cash_flow[-1].cumulative == approx(result.portfolio.npu)


@pytest.mark.parametrize("seed", range(25))
def test_the_order_of_rows_and_measures_never_matters(seed):
    document = random_study(seed)
    first, second = appraised(document, "m0,m1,m3"), appraised(shuffled(document, 1), "m3,m0,m1")
    assert second.npu == approx(first.npu, rel=1e-11)
    assert second.damage_after == approx(first.damage_after, rel=1e-11)


@pytest.mark.parametrize("seed", range(25))
def test_a_portfolio_never_prevents_more_than_the_baseline(seed):
    model = Study.from_dict(random_study(seed)).model
    baseline = model.losses.annual_damage(model.calendar.empty_plan())
    for members in oracle.subsets(range(model.count)):
        assert model.losses.prevented(model.calendar.flags_for(*members)) <= baseline * (1 + 1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_what_a_measure_adds_is_the_difference_that_it_makes(seed):
    document = random_study(seed)
    model, chosen = Study.from_dict(document).model, {"m1", "m2", "m4"}
    wanted = [
        oracle.npu(document, chosen | {m}) - oracle.npu(document, chosen - {m})
        for m in (row["id"] for row in document["measures"])
    ]
    assert model.ledger.marginal_net_value(model.calendar.flags_for(1, 2, 4)) == approx(wanted)


def test_rounding_noise_is_not_shown_as_a_figure(answer):
    measures = [{"id": "m", "capital_cost": 1000, "annual_cost": -1060}]
    found = answer(
        "evaluate", small(settings={"years": 1, "discount_rate": 0.06}, measures=measures)
    )
    assert (found["measures"][0]["pv_cost"], found["measures"][0]["bcr"]) == (0, None)
