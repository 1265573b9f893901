"""A kind of cash flow that is added in one place reaches every figure, and the optimiser."""

from dataclasses import replace

import numpy as np
import pytest

from forestall import Study, evaluate, optimize, simulate, sweep
from forestall.views.arithmetic import npu_steps
from measures import costs, facility
from measures.costs import DatedFlow, YearlyFlow
from measures.portfolio import search
from tests.studies import small

ANNUITY = (1 - 1.05**-10) / 0.05
GRANT, CREDIT = np.array([0.0, 100.0, 0.0]), np.array([0.0, 0.0, 30.0])


@pytest.fixture(autouse=True)
def _a_grant_and_a_premium_credit(monkeypatch):
    def cash_flows(stated, finance, calendar):
        flows = costs.cash_flows(stated, finance, calendar)
        grant = DatedFlow("grant", -GRANT, flows.dated[0].schedule, False, in_total_budget=True)
        credit = YearlyFlow("premium", -CREDIT, finance.cost_profile, in_running_budget=False)
        return replace(flows, dated=(*flows.dated, grant), yearly=(*flows.yearly, credit))

    monkeypatch.setattr(facility, "cash_flows", cash_flows)


def study(**tables):
    """`granted` prevents 20 a year and `credited` nothing, so only the new flows make them pay."""
    prices = {"m": 100, "granted": 200, "credited": 200}
    measures = [{"id": key, "capital_cost": price} for key, price in prices.items()]
    document = small(measures=measures, **tables)
    document["scenarios"].append({"id": "flood", "frequency": 0.1})
    document["damage"].append({"scenario": "flood", "component": "assets", "amount": 200})
    document["effects"].append(
        {"measure": "granted", "scenario": "flood", "target": "damage", "reduction": 1}
    )
    return Study.from_dict(document)


ALONE = [50 * ANNUITY - 100, 20 * ANNUITY + 100 - 200, 30 * ANNUITY - 200]
EVERYTHING = ["m", "granted", "credited"]


def test_the_appraisal_and_the_cash_flow_follow():
    found = evaluate(study(), EVERYTHING)
    assert [measure.npu for measure in found.measures] == pytest.approx(ALONE)
    assert found.portfolio.npu == pytest.approx(sum(ALONE))
    assert found.portfolio.cash_flow[-1].cumulative == pytest.approx(sum(ALONE))
    assert found.portfolio.capital_cost == 500
    assert found.measures[1].worth_paying == pytest.approx(20 * ANNUITY + 100)


def test_the_parts_of_the_cost_and_its_printed_arithmetic_add_up():
    found = evaluate(study(), EVERYTHING).portfolio
    assert (found.pv_capital, found.pv_running) == pytest.approx((400, -30 * ANNUITY))
    assert [year.spend for year in found.cash_flow[:2]] == [400, -30]
    printed = next(sum_ for title, sum_ in npu_steps(study(), found) if title.startswith("Costs"))
    assert printed.startswith("400 + ")
    assert "231.65" in printed


def test_the_what_ifs_follow():
    assert simulate(study(), EVERYTHING, draws=100).portfolio.mean == pytest.approx(sum(ALONE))
    assert sweep(study(), [0.0], EVERYTHING).rates[0].set_npu == pytest.approx(
        700 + 100 + 300 - 500
    )


@pytest.mark.parametrize("large", [0, 800])
def test_no_bound_drops_a_measure_that_pays_through_the_new_flows(large, monkeypatch):
    monkeypatch.setattr(search, "_LARGE", large)
    best = optimize(study())
    assert list(best.portfolio.measures) == EVERYTHING
    assert best.optimal


def test_a_budget_counts_what_the_flows_take_from_it():
    """The prices come to 300, of which the grant pays 100."""
    best = optimize(study(settings={"budget": 200}))
    assert list(best.portfolio.measures) == ["m", "granted"]
