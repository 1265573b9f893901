"""The appraisal of a measure alone and of a set of measures together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import isfinite
from typing import Any, Generic

import numpy as np

from damage.arrays import Floats
from forestall.analysis.cautions import cautions_on
from forestall.analysis.result import Priced_co
from forestall.analysis.schedule import PlanYear, plan_years
from forestall.base.i18n import _
from forestall.study.schema.core import NOT_KNOWN, Measure
from forestall.study.selection import Starts
from forestall.study.study import Study
from measures.appraisal import Appraisals, appraise_each, appraise_plans
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.changes import Changes
from measures.portfolio.goals import NetValue
from measures.portfolio.search import NoPortfolioError, UndecidedError, best_plan
from measures.roots import IrrStatus
from measures.rules import Deadline, NotBefore, Requires, YearlyBudget
from measures.unknown_effects import share_to_pay


@dataclass(frozen=True)
class Appraisal(Generic[Priced_co]):
    """The cost-benefit figures of a measure or a set, in the study's currency.

    Each `pv_` field is a present value over the study's period.
    """

    capital_cost: Priced_co
    annual_cost: Priced_co
    prevented_per_year: Priced_co
    """Expected damage prevented in a year once everything works, at the prices of year 1."""
    pv_prevented: Priced_co
    pv_capital: Priced_co
    """Less than the capital cost where payments come later."""
    pv_running: Priced_co
    pv_renewals: Priced_co
    pv_residual: Priced_co
    pv_cost: Priced_co
    """pv_capital + pv_running + pv_renewals - pv_residual."""
    npu: Priced_co
    """Net prevented damage: pv_prevented - pv_cost."""
    bcr: float | None
    """The benefit-cost ratio, pv_prevented / pv_cost. None unless the cost is above zero."""
    irr: float | None
    """The internal rate of return, as a fraction a year."""
    irr_reason: str | None
    """Why there is no IRR: never_pays, always_pays, rises_with_rate, several, not_priced,
    effect_not_known or installed."""
    payback_year: int | None
    """The first year from which the discounted running total stays at or above zero."""
    break_even_factor: float | None
    """What all frequencies must be multiplied by for NPU to be zero: pv_cost / pv_prevented."""


@dataclass(frozen=True)
class MeasureAppraisal(Appraisal[float | None]):
    """One measure alone. A figure is None if it needs a price or an effect that is not known."""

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
    """One year of a set's cash flow, from year 0. Money is undiscounted unless noted."""

    year: int
    prevented: float
    cost: float
    """purchases + running."""
    discounted: float
    """The present value of prevented - cost."""
    cumulative: float
    """The running total of `discounted`, which ends at NPU."""
    purchases: float
    """Capital and renewals, less any residual value in the last year."""
    running: float
    spend: float
    """What the budget must cover: the cost without the credit for residual value."""

    @property
    def bought(self) -> float:
        """`purchases`, without the credit for residual value."""
        return self.spend - self.running


@dataclass(frozen=True)
class Portfolio(Appraisal[float]):
    """A set of measures appraised together, so that no damage is prevented twice."""

    measures: tuple[str, ...]
    protection_score: float
    damage_before: float
    """Expected annual damage today."""
    damage_after: float
    """The same once every measure of the set works."""
    npu_by_frequency: float | None
    """On the period basis, the NPU that the stated frequencies would give. Otherwise None."""
    cash_flow: tuple[Year, ...]
    warnings: tuple[str, ...]
    starts: Starts
    years: tuple[PlanYear, ...]

    @property
    def running_total(self) -> list[float]:
        """Cumulative NPU in years 0 to N."""
        return [year.cumulative for year in self.cash_flow]


_SCHEDULING_SECONDS = 2.0
# Names of fields. The first group is copied from `Appraisals` as it is. Each of the others turns to
# None when a measure lacks what the group needs.
_COPIED_FIGURES = (
    "capital_cost",
    "annual_cost",
    "prevented_per_year",
    "pv_prevented",
    "pv_cost",
    "npu",
    "pv_capital",
    "pv_renewals",
    "pv_residual",
    "pv_running",
)
_IRR_REASONS = {int(status): status.name.lower() for status in IrrStatus if status}
_NET_FIGURES = ("npu", "bcr", "irr", "payback_year", "break_even_factor")
_NEEDING_EFFECT = ("prevented_per_year", "pv_prevented", "worth_paying", *_NET_FIGURES)
_NEEDING_EVERY_COST = ("pv_cost", *_NET_FIGURES)
_NEEDING_COST = {
    "capital_cost": (
        "capital_cost",
        "pv_capital",
        "pv_renewals",
        "pv_residual",
        *_NEEDING_EVERY_COST,
    ),
    "annual_cost": ("annual_cost", "pv_running", *_NEEDING_EVERY_COST),
}


def _missing_figures(measure: Measure, *, effect_unknown: bool) -> dict[str, Any]:
    """The fields to overwrite for a measure that is installed, or lacks a price or an effect."""
    if measure.is_installed:
        return {"payback_year": None, "irr_reason": "installed"}
    lacking = [
        name
        for cost, names in _NEEDING_COST.items()
        if getattr(measure, cost) == NOT_KNOWN
        for name in names
    ]
    if effect_unknown:
        return dict.fromkeys([*lacking, *_NEEDING_EFFECT]) | {"irr_reason": "effect_not_known"}
    return dict.fromkeys(lacking) | {"irr_reason": "not_priced"} if lacking else {}


def _figures(values: Floats) -> list[float | None]:
    """Plain floats, with None in place of NaN or an infinity."""
    return [value if isfinite(value) else None for value in values.tolist()]


def _appraisal_fields(appraisals: Appraisals) -> list[dict[str, Any]]:
    """The fields of an `Appraisal`, by name, for each row of `appraisals`."""
    irr, status = appraisals.irr
    columns = {name: getattr(appraisals, name).tolist() for name in _COPIED_FIGURES} | {
        "bcr": _figures(appraisals.bcr),
        "irr": _figures(irr),
        "irr_reason": [_IRR_REASONS.get(code) for code in status.tolist()],
        "payback_year": [None if y is None else int(y) for y in _figures(appraisals.payback_year)],
        "break_even_factor": _figures(appraisals.break_even_factor),
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def appraise_measures(study: Study) -> tuple[MeasureAppraisal, ...]:
    """Every measure alone, as a change to today, in the study's order."""
    model, names = study.model, study.names("measures")
    today, effect_unknown = model.calendar.empty_plan(), model.effect_unknown.tolist()
    figures = _appraisal_fields(appraise_each(model))
    worth_paying = _figures(model.ledger.break_even_price(today))
    shares_to_pay = _figures(share_to_pay(Changes.alone(model)))
    npu_with_required = _figures(Changes.to(model, today).net_value())

    def appraised(m: int, row: Measure) -> MeasureAppraisal:
        computed: dict[str, Any] = figures[m] | {"worth_paying": worth_paying[m]}
        if row.is_installed or effect_unknown[m] or not row.is_priced:
            computed |= _missing_figures(row, effect_unknown=effect_unknown[m])
        return MeasureAppraisal(
            **computed,
            id=row.id,
            name=names[m],
            requires=row.requires,
            share_to_pay=shares_to_pay[m],
            npu_with_required=npu_with_required[m],
            installed=row.is_installed,
        )

    return tuple(appraised(m, row) for m, row in enumerate(study.measures))


def appraise_portfolio(study: Study, plan: Plan, model: Model | None = None) -> Portfolio:
    """The figures, cash flow and cautions of a plan's measures together.

    `plan` is (measures,): each one's first year, or 0 if it is not bought. `model` is the study's,
    unless a what-if variant is given.
    """
    model = model or study.model
    appraisal = appraise_plans(model, [plan])
    # Each is (1, N + 1), and they stand in the order of the fields of `Year`.
    flows = (appraisal.prevented, appraisal.cost, appraisal.discounted, appraisal.cumulative)
    payments = (appraisal.dated, appraisal.running, appraisal.spend)
    by_year = np.vstack([*flows, *payments]).T.tolist()
    npu_by_frequency = None
    if model.losses.period is not None and model.losses.scenarios.has_frequencies:
        npu_by_frequency = float(model.at_stated_frequencies.npu(plan))
    return Portfolio(
        **_appraisal_fields(appraisal)[0],
        measures=study.ids_of(plan),
        protection_score=model.score(plan),
        damage_before=float(model.losses.annual_damage(model.calendar.empty_plan())),
        damage_after=float(model.losses.annual_damage(plan)),
        npu_by_frequency=npu_by_frequency,
        cash_flow=tuple(Year(year, *values) for year, values in enumerate(by_year)),
        warnings=tuple(cautions_on(study, model, plan, appraisal)),
        starts=study.starts_of(plan),
        years=tuple(plan_years(study, model, plan)),
    )


def scheduled(study: Study, plan: Plan) -> Plan:
    """The same measures, started in the years that give the highest NPU.

    Only the rules on timing count: yearly budgets, earliest years, deadlines and prerequisites. The
    plan comes back unchanged if the study has no yearly budgets, or no schedule is found.
    """
    if not study.budgets:
        return plan
    timing_rule = YearlyBudget | NotBefore | Deadline | Requires
    timing_rules = tuple(rule for rule in study.model.rules if isinstance(rule, timing_rule))
    model = study.model.with_only(timing_rules)
    choice = model.open_choice().without(plan == 0).needing(plan > 0)
    if (choice.needed != (plan > 0)).any():
        return plan
    try:
        return best_plan(model, [NetValue(model.ledger)], _SCHEDULING_SECONDS, choice).plan
    except (NoPortfolioError, UndecidedError):
        return plan


def scheduled_picks(study: Study) -> Plan:
    """The measures that the user ticked, in their best years."""
    return scheduled(study, study.picks)


def user_sets(study: Study) -> dict[str, tuple[str, Starts]]:
    """The sets that the user put together, each as its name and its `scheduled` starts.

    The ticked measures come first, under the key "", and then each saved alternative under its id.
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


def beside_user_sets(study: Study, first: Mapping[str, Portfolio]) -> dict[str, Portfolio]:
    """The portfolios in `first`, then the appraisal of each of the user's sets, all by name.

    A name that is already taken gets a trailing space, so that it replaces nothing.
    """
    sets = dict(first)
    for name, measures in user_sets(study).values():
        distinct_name = f"{name} " if name in sets else name
        sets[distinct_name] = appraise_portfolio(study, study.choose(measures))
    return sets


def running_totals(study: Study, measures: Sequence[str]) -> dict[str, list[float]]:
    """Cumulative NPU in years 0 to N for each measure alone. It takes ids and gives names."""
    cumulative = appraise_each(study.model).cumulative
    names = study.names("measures")
    return {names[i]: cumulative[i].tolist() for i in map(study.ids("measures").index, measures)}
