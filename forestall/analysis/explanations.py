"""What each member adds to a set, and why each of the others is out."""

from collections.abc import Container
from dataclasses import dataclass

import numpy as np

from forestall.analysis.objective import objective_of
from forestall.analysis.result import figure
from forestall.analysis.rule_wording import describe_rule
from forestall.base.formats import percent, short_money
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.checks.incomplete import prospects, what_is_missing
from forestall.study.study import Study
from measures.model import Model
from measures.plan import Plan
from measures.portfolio import reasons
from measures.portfolio.changes import Changes
from measures.portfolio.reasons import Reason
from measures.rules import Excludes, Required, Requires
from measures.unknown_effects import share_to_pay


@dataclass(frozen=True)
class Member:
    id: str
    name: str
    capital_cost: float
    npu_alone: float
    npu_added: float
    """What the set would lose without it."""
    remark: str
    """The rules that keep it in the set."""


@dataclass(frozen=True)
class Overlap:
    members: tuple[Member, ...]
    simple_sum: float
    """The members' own NPUs added up, as a spreadsheet would."""
    overlap: float
    """What that sum counts more than once."""


@dataclass(frozen=True)
class LeftOut:
    id: str
    name: str
    reason: str
    """rule, not_priced, effect_not_known, does_not_pay, covered, over_budget or would_add."""
    explanation: str
    npu_alone: float | None
    npu_added: float | None
    """Both are None if it, or a measure that it requires, lacks a price or a known effect."""
    worth_paying: float | None
    worth_adding: float | None
    """The capital cost at which it would add nothing to this set."""
    share_to_add: float | None
    """Its `share_to_pay` as a change to this set."""


def overlap_of(study: Study, plan: Plan) -> Overlap:
    model, ids, names = study.model, study.ids("measures"), study.names("measures")
    alone, added = (
        model.ledger.marginal_net_value(model.calendar.empty_plan(), plan),
        model.ledger.marginal_net_value(plan),
    )
    keeping: dict[int, list[str]] = {}
    for rule in model.rules:
        if isinstance(rule, Required | Requires) and plan[rule.measure]:
            kept = rule.prerequisite if isinstance(rule, Requires) else rule.measure
            keeping.setdefault(kept, []).append(describe_rule(study, rule))
    figures = np.column_stack([model.costs.capital, alone, added]).tolist()
    members = (
        Member(ids[m], names[m], capital, own, adds, "; ".join(keeping.get(m, ())))
        for m, (capital, own, adds) in enumerate(figures)
        if plan[m]
    )
    total, npu = float(alone @ (plan > 0)), float(model.npu(plan))
    overlap = total - npu if abs(total - npu) > 1e-9 * np.abs(alone) @ (plan > 0) else 0.0
    return Overlap(tuple(sorted(members, key=lambda m: -m.npu_added)), total, overlap)


def left_out_of(
    study: Study, searched: Model, plan: Plan, unbudgeted: Plan, called_for: Container[str]
) -> tuple[LeftOut, ...]:
    """From the most NPU added down. `searched` is the model in which the plan is the best."""
    model, ids, names = study.model, study.ids("measures"), study.names("measures")
    changes = Changes.to(model, plan)
    alone, added = Changes.to(model, model.calendar.empty_plan()).net_value(), changes.net_value()
    worth, beside = (
        np.where(model.effect_unknown, np.nan, prices)
        for prices in map(model.ledger.break_even_price, (model.calendar.empty_plan(), plan))
    )
    share, share_beside = share_to_pay(Changes.alone(model)), share_to_pay(changes)
    entries, incomplete = [], prospects(study, model)
    for entry in reasons.left_out(searched, objective_of(study).ledger(model), plan, unbudgeted):
        if (measure := entry.measure) in incomplete:
            explanation = f"{what_is_missing(study, model, measure)} {incomplete[measure]}".strip()
        else:
            explanation = _explanation(study, plan, entry, adds=added[measure] > 0)
        if measure in incomplete and beside[measure] < 0.99 * worth[measure]:
            amount = short_money(max(beside[measure], 0), study.currency)
            explanation += " " + _("On top of this set, up to {amount}.", amount=amount)
        if share[measure] < 1 and share_beside[measure] > 1.01 * share[measure]:
            explanation += " " + _share_as_a_change(share_beside[measure])
        if ids[measure] in called_for:
            explanation += " " + _("But it is called for to protect people.")
        entries.append(
            LeftOut(
                id=ids[measure],
                name=names[measure],
                reason=entry.reason.name.lower(),
                explanation=explanation,
                npu_alone=figure(alone[measure]),
                npu_added=figure(added[measure]),
                worth_paying=figure(worth[measure]),
                worth_adding=figure(beside[measure]),
                share_to_add=figure(share_beside[measure]),
            )
        )
    return tuple(sorted(entries, key=lambda e: np.inf if e.npu_added is None else -e.npu_added))


def _share_as_a_change(share: float) -> str:
    if share >= 1:
        return _("As a change to this set, even 100% would not cover its cost.")
    return _("As a change to this set, it must prevent over {share}.", share=percent(share))


def _explanation(study: Study, plan: Plan, entry: reasons.Exclusion, *, adds: bool) -> str:
    rule = describe_rule(study, entry.rule) if entry.rule else ""
    pair = (entry.rule.measure, entry.rule.other) if isinstance(entry.rule, Excludes) else ()
    match entry.reason:
        case Reason.RULE if entry.measure in pair and plan[sum(pair) - entry.measure]:
            other = quoted(study.names("measures")[sum(pair) - entry.measure])
            return _("It cannot be combined with {name}, which the best set holds.", name=other)
        case Reason.RULE | Reason.NOT_PRICED | Reason.EFFECT_NOT_KNOWN:
            return _("Ruled out: {rule}.", rule=rule)
        case Reason.COVERED:
            other = quoted(study.names("measures")[entry.covered_by])
            return _("Pays alone, but not on top of {name}.", name=other)
        case Reason.OVER_BUDGET if adds:
            return _("Over budget: {rule}.", rule=rule)
        case Reason.OVER_BUDGET:
            return _("Over budget: {rule}. With more money the best set would hold it.", rule=rule)
        case Reason.WOULD_ADD:
            return _("It would add NPU; the search stopped before reaching it.")
    if objective_of(study).counts_harm and adds:
        return _("Pays in money, but would leave people worse off by more.")
    if objective_of(study).counts_harm:
        return _("Does not pay, even with the harm to people counted.")
    return _("Does not pay.")
