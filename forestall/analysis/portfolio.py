"""The appraisal of a measure alone and of a set of measures together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic

import numpy as np

from forestall.analysis.cautions import cautions_on
from forestall.analysis.result import Priced_co, figure
from forestall.analysis.schedule import PlanYear, plan_years
from forestall.base.i18n import _
from forestall.study.schema.core import NOT_KNOWN, Measure
from forestall.study.selection import Starts
from forestall.study.study import Study
from measures.appraisal import Appraisals, appraise_each, appraise_plans
from measures.costs import FlowKind
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.changes import Changes
from measures.portfolio.goals import NetValue
from measures.portfolio.search import NoPortfolioError, best_plan
from measures.roots import IrrStatus
from measures.rules import Deadline, NotBefore, Requires, YearlyBudget
from measures.unknown_effects import share_to_pay


@dataclass(frozen=True)
class Appraisal(Generic[Priced_co]):
    capital_cost: Priced_co
    annual_cost: Priced_co
    prevented_per_year: Priced_co
    pv_prevented: Priced_co
    pv_capital: Priced_co
    """Less than the capital cost where payments come later."""
    pv_running: Priced_co
    pv_renewals: Priced_co
    pv_residual: Priced_co
    pv_cost: Priced_co
    npu: Priced_co
    bcr: float | None
    irr: float | None
    irr_reason: str | None
    """Why there is no IRR: never_pays, always_pays, rises_with_rate, several, not_priced,
    effect_not_known or installed."""
    payback_year: int | None
    break_even_factor: float | None


@dataclass(frozen=True)
class MeasureAppraisal(Appraisal[float | None]):
    id: str
    name: str
    requires: tuple[str, ...]
    worth_paying: float | None
    """The capital cost at which its NPU is zero. An unknown running cost counts as none."""
    share_to_pay: float | None
    """If it has a price and an effect that is not known: the least share that it must prevent of
    the loss which that effect reaches. Above 1, or None, if not even all of it would do."""
    npu_with_required: float | None
    """Together with the measures that it requires. None if any of them has no NPU."""
    installed: bool
    """If so, it is part of today, and all its figures are zero."""


@dataclass(frozen=True)
class Year:
    year: int
    prevented: float
    cost: float
    discounted: float
    cumulative: float
    purchases: float
    running: float
    spend: float
    """What the budget must cover: the cost without the credit for residual value."""

    @property
    def bought(self) -> float:
        """Purchases without the credit for residual value."""
        return max(self.purchases, 0.0)


@dataclass(frozen=True)
class Portfolio(Appraisal[float]):
    measures: tuple[str, ...]
    protection_score: float
    damage_before: float
    damage_after: float
    npu_by_frequency: float | None
    """On the period basis, what the stated frequencies would say."""
    cash_flow: tuple[Year, ...]
    warnings: tuple[str, ...]
    starts: Starts
    years: tuple[PlanYear, ...]

    @property
    def running_total(self) -> list[float]:
        return [year.cumulative for year in self.cash_flow]


_SCHEDULING_SECONDS = 2.0
_ALWAYS = ("capital_cost", "annual_cost", "prevented_per_year", "pv_prevented", "pv_cost", "npu")
_NEEDING_ALL = ("npu", "bcr", "irr", "payback_year", "break_even_factor")
_NEEDING_EFFECTS = ("prevented_per_year", "pv_prevented", "worth_paying", *_NEEDING_ALL)
_NEEDING_BOTH = ("pv_cost", *_NEEDING_ALL)
_NEEDING = {
    "capital_cost": ("capital_cost", "pv_capital", "pv_renewals", "pv_residual", *_NEEDING_BOTH),
    "annual_cost": ("annual_cost", "pv_running", *_NEEDING_BOTH),
}


def _unknown(measure: Measure, *, effect_unknown: bool) -> dict[str, Any]:
    """The figures that a measure lacks for want of a price or an effect, or as it is installed."""
    if measure.is_installed:
        return {"payback_year": None, "irr_reason": "installed"}
    lacking = [
        n for cost, names in _NEEDING.items() if getattr(measure, cost) == NOT_KNOWN for n in names
    ]
    if effect_unknown:
        return dict.fromkeys([*lacking, *_NEEDING_EFFECTS]) | {"irr_reason": "effect_not_known"}
    return dict.fromkeys(lacking) | {"irr_reason": "not_priced"} if lacking else {}


def _figures(appraisals: Appraisals) -> list[dict[str, Any]]:
    irr, status = appraisals.irr
    columns = {name: getattr(appraisals, name).tolist() for name in _ALWAYS} | {
        "pv_capital": appraisals.pv_of(FlowKind.PURCHASE).tolist(),
        "pv_renewals": appraisals.pv_of(FlowKind.RENEWAL).tolist(),
        "pv_residual": np.abs(appraisals.pv_of(FlowKind.RESIDUAL_VALUE)).tolist(),
        "pv_running": appraisals.pv_of(FlowKind.RUNNING_COST).tolist(),
        "bcr": map(figure, appraisals.bcr),
        "irr": map(figure, irr),
        "irr_reason": (IrrStatus(code).name.lower() if code else None for code in status),
        "payback_year": (None if np.isnan(y) else int(y) for y in appraisals.payback_year),
        "break_even_factor": map(figure, appraisals.break_even_factor),
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def appraise_measures(study: Study) -> tuple[MeasureAppraisal, ...]:
    model, names = study.model, study.names("measures")
    figures, shares = _figures(appraise_each(model)), share_to_pay(Changes.alone(model))
    worth_paying = model.ledger.break_even_price(model.calendar.empty_plan())
    with_required = Changes.to(model, model.calendar.empty_plan()).net_value()

    def appraised(m: int, row: Measure) -> MeasureAppraisal:
        own: dict[str, Any] = figures[m] | {"worth_paying": figure(worth_paying[m])}
        return MeasureAppraisal(
            **own | _unknown(row, effect_unknown=model.effect_unknown[m]),
            id=row.id,
            name=names[m],
            requires=row.requires,
            share_to_pay=figure(shares[m]),
            npu_with_required=figure(with_required[m]),
            installed=row.is_installed,
        )

    return tuple(appraised(m, row) for m, row in enumerate(study.measures))


def appraise_portfolio(study: Study, plan: Plan, model: Model | None = None) -> Portfolio:
    """`model` may be a what-if variant of the study's."""
    model = model or study.model
    together = appraise_plans(model, [plan])
    flows = (together.prevented, together.cost, together.discounted, together.cumulative)
    years = np.vstack([*flows, together.purchases, together.running, together.spend]).T.tolist()
    by_frequency = None
    if model.losses.period is not None and model.losses.scenarios.has_frequencies:
        by_frequency = float(model.at_stated_frequencies.npu(plan))
    return Portfolio(
        **_figures(together)[0],
        measures=study.ids_of(plan),
        protection_score=model.score(plan),
        damage_before=float(model.losses.annual_damage(model.calendar.empty_plan())),
        damage_after=float(model.losses.annual_damage(plan)),
        npu_by_frequency=by_frequency,
        cash_flow=tuple(Year(year, *values) for year, values in enumerate(years)),
        warnings=tuple(cautions_on(study, model, plan, together)),
        starts=study.starts_of(plan),
        years=tuple(plan_years(study, model, plan)),
    )


def scheduled(study: Study, plan: Plan) -> Plan:
    """The same measures in the best years that the rules allow; if none do, as they are."""
    if not study.budgets:
        return plan
    timing = YearlyBudget | NotBefore | Deadline | Requires
    model = study.model.with_only(tuple(r for r in study.model.rules if isinstance(r, timing)))
    choice = model.open_choice().without(plan == 0).needing(plan > 0)
    if (choice.needed != (plan > 0)).any():
        return plan
    try:
        return best_plan(model, [NetValue(model.ledger)], _SCHEDULING_SECONDS, choice).plan
    except NoPortfolioError:
        return plan


def scheduled_picks(study: Study) -> Plan:
    return scheduled(study, study.picks)


def own_sets(study: Study) -> dict[str, tuple[str, Starts]]:
    """The name and starts of each saved alternative by its id, after those of the picks.

    An alternative that holds a measure with no NPU is left out.
    """
    incomplete = set(study.ids_of(study.model.incomplete))
    saved = zip(study.alternatives, study.names("alternatives"), strict=True)
    plans = {"": (_("Your picks"), study.picks)} if study.picks.any() else {}
    plans |= {
        row.id: (name, study.choose(row.measures))
        for row, name in saved
        if incomplete.isdisjoint(row.measures)
    }
    return {
        key: (name, study.starts_of(scheduled(study, plan))) for key, (name, plan) in plans.items()
    }


def beside_own_sets(study: Study, first: Mapping[str, Portfolio]) -> dict[str, Portfolio]:
    sets = dict(first)
    for name, measures in own_sets(study).values():
        sets[f"{name} " if name in sets else name] = appraise_portfolio(
            study, study.choose(measures)
        )
    return sets


def running_totals(study: Study, measures: Sequence[str]) -> dict[str, list[float]]:
    """Cumulative NPU by year for each of these measures alone, by name."""
    cumulative = appraise_each(study.model).cumulative
    names = study.names("measures")
    return {names[i]: cumulative[i].tolist() for i in map(study.ids("measures").index, measures)}
