"""How each headline figure is reached, with the study's own numbers in the formula."""

from math import isclose

from forestall.analysis.evaluation import Baseline
from forestall.analysis.portfolio import Appraisal, Portfolio
from forestall.analysis.result import assumptions_of
from forestall.base import formats
from forestall.base.i18n import _
from forestall.study.study import Study
from forestall.views.appraisal import rate_phrase
from forestall.views.terms import IRR_REASONS, rate_text
from measures.finance import TIMING_LEAD, Finance

Steps = list[tuple[str, str]]
"""What each step finds, and its sum."""

_MOST_TERMS = 12


def _n(value: float | None) -> str:
    text = formats.number(value, 7)
    return f"({text})" if text.startswith("-") else text


def _equals(left: str, value: float | None) -> str:
    return f"{left} = {formats.number(value, 7)}"


def _added(terms: list[str]) -> str:
    shown = [*terms[:_MOST_TERMS], "…"] if len(terms) > _MOST_TERMS else terms
    return " + ".join(shown) or "0"


def _annuity(study: Study, growth: float, value: float) -> str:
    assumed, lead = assumptions_of(study), TIMING_LEAD[study.settings.timing]
    grown = f"(1 + {formats.percent(growth, 6)})^(n − 1)" if growth else "1"
    time = f"(n − {formats.number(lead)})" if lead else "n"
    if len(assumed.discount) == 1:
        discounted = f"/ (1 + {rate_phrase(assumed)})^{time}"
    else:
        discounted = "× " + _(
            "factor at time {time} ({rates})", time=time, rates=rate_phrase(assumed)
        )
    return _equals(f"Σ[n = 1…{assumed.years}] {grown} {discounted}", value)


def baseline_steps(baseline: Baseline) -> Steps:
    scenarios = baseline.ranked
    terms = [f"{_n(s.frequency)} × {_n(s.damage)}" for s in scenarios]
    title = _("Expected annual damage: each scenario's events a year × its damage")
    return [(title, _equals(_added(terms), baseline.expected_annual_damage))]


def prevented_steps(portfolio: Portfolio) -> Steps:
    difference = f"{_n(portfolio.damage_before)} − {_n(portfolio.damage_after)}"
    title = _("Prevented a year: expected annual damage before − after")
    return [(title, _equals(difference, portfolio.prevented_per_year))]


def capital_steps(study: Study, portfolio: Portfolio) -> Steps:
    costs = study.model.costs.capital[study.choose(portfolio.starts) > 0]
    total = _equals(_added([_n(cost) for cost in costs]), portfolio.capital_cost)
    return [(_("Capital cost: the sum over the measures"), total)]


def npu_steps(study: Study, portfolio: Portfolio) -> Steps:
    finance, p = study.model.finance, portfolio
    if study.is_plan or any(start.year > 1 for start in p.starts) or not _is_level(p, finance):
        return _plan_steps(p, finance.flow_factors.tolist())
    steps = [
        *prevented_steps(p),
        (
            _("Today's worth of one unit of damage a year"),
            _annuity(study, finance.damage_growth, finance.damage_annuity),
        ),
        (
            _("Prevented, present value"),
            _equals(f"{_n(p.prevented_per_year)} × {_n(finance.damage_annuity)}", p.pv_prevented),
        ),
    ]
    if finance.cost_growth != finance.damage_growth:
        annuity = _annuity(study, finance.cost_growth, finance.cost_annuity)
        steps.append((_("Today's worth of one unit of cost a year"), annuity))
    running = f"{_n(p.annual_cost)} × {_n(finance.cost_annuity)}"
    costs = f"{_n(p.capital_cost)} + {running} + {_n(p.pv_renewals)} − {_n(p.pv_residual)}"
    return [
        *steps,
        (
            _("Costs, present value: capital + running costs + renewals − residual value"),
            _equals(costs, p.pv_cost),
        ),
        (_("NPU"), _equals(f"{_n(p.pv_prevented)} − {_n(p.pv_cost)}", p.npu)),
    ]


def _is_level(p: Portfolio, finance: Finance) -> bool:
    """Whether the stated price and yearly figures, with the annuities, give the present values."""
    return (
        isclose(p.pv_prevented, p.prevented_per_year * finance.damage_annuity)
        and isclose(p.pv_running, p.annual_cost * finance.cost_annuity)
        and isclose(p.pv_capital, p.capital_cost)
    )


def _plan_steps(p: Portfolio, factors: list[float]) -> Steps:
    """What is prevented differs from year to year, so no one factor serves."""
    years = zip(p.cash_flow[1:], factors, strict=True)
    terms = [f"{_n(year.prevented)} × {_n(factor)}" for year, factor in years]
    costs = f"{_n(p.pv_capital)} + {_n(p.pv_running)} + {_n(p.pv_renewals)} − {_n(p.pv_residual)}"
    return [
        (
            _("Prevented, present value: each year's × its discount factor"),
            _equals(_added(terms), p.pv_prevented),
        ),
        (
            _("Costs, present value: capital + running costs + renewals − residual value"),
            _equals(costs, p.pv_cost),
        ),
        (_("NPU"), _equals(f"{_n(p.pv_prevented)} − {_n(p.pv_cost)}", p.npu)),
    ]


def payback_steps(portfolio: Portfolio) -> Steps:
    year = portfolio.payback_year
    shown = portfolio.cash_flow[-1:] if year is None else portfolio.cash_flow[: year + 1][-2:]
    steps = []
    for flow in shown:
        earlier = portfolio.cash_flow[flow.year - 1].cumulative if flow.year else 0
        title = _("Discounted running total after year {year}", year=flow.year)
        steps.append((title, _equals(f"{_n(earlier)} + {_n(flow.discounted)}", flow.cumulative)))
    return steps + ratio_steps(portfolio)


def all_steps(study: Study, portfolio: Portfolio) -> Steps:
    steps = capital_steps(study, portfolio) + prevented_steps(portfolio)
    return list(dict.fromkeys(steps + npu_steps(study, portfolio) + payback_steps(portfolio)))


def ratio_steps(appraisal: Appraisal[float]) -> Steps:
    prevented, cost = _n(appraisal.pv_prevented), _n(appraisal.pv_cost)
    irr = _("NPU = 0 at a rate of {rate}", rate=rate_text(appraisal.irr, 4))
    return [
        (_("Benefit-cost ratio"), _equals(f"{prevented} / {cost}", appraisal.bcr)),
        (_("Break-even factor"), _equals(f"{cost} / {prevented}", appraisal.break_even_factor)),
        (_("IRR"), _(IRR_REASONS[appraisal.irr_reason]) if appraisal.irr_reason else irr),
    ]
