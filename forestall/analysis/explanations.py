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
from measures.objective import Cheapest
from measures.plan import Plan
from measures.portfolio import reasons
from measures.portfolio.changes import Changes
from measures.portfolio.reasons import Reason
from measures.rules import Excludes, Required, Requires
from measures.unknown_effects import share_to_pay

_NEGLIGIBLE_OVERLAP = 1e-9
"""An overlap up to this share of the members' NPUs is rounding, and is given as zero."""


@dataclass(frozen=True)
class Member:
    """One measure of a set, with its NPU alone and beside the other members."""

    id: str
    name: str
    capital_cost: float
    npu_alone: float
    npu_added: float
    """Its marginal NPU: what the set would lose without it."""
    remark: str
    """The rules that keep it in the set."""


@dataclass(frozen=True)
class Overlap:
    """How far the sum of the members' NPUs is from the NPU of the set."""

    members: tuple[Member, ...]
    simple_sum: float
    """The members' `npu_alone` added up, as a spreadsheet would."""
    overlap: float
    """What that sum counts more than once: simple_sum - the set's NPU."""


@dataclass(frozen=True)
class LeftOut:
    """A measure on offer that the best set does not hold, and why."""

    id: str
    name: str
    reason: str
    """rule, not_priced, effect_not_known, does_not_pay, covered, over_budget, would_add or
    not_needed."""
    explanation: str
    npu_alone: float | None
    npu_added: float | None
    """Both are None if it, or a measure that it requires, lacks a price or a known effect."""
    worth_paying: float | None
    """The capital cost at which its NPU alone is zero."""
    worth_adding: float | None
    """The capital cost at which it would add nothing to this set."""
    share_to_add: float | None
    """Its `share_to_pay` as a change to this set."""


def overlap_of(study: Study, plan: Plan) -> Overlap:
    """The plan's members, from the highest marginal NPU down, and what they share."""
    model, ids, names = study.model, study.ids("measures"), study.names("measures")
    # As (measures,): each one's NPU on today, and beside the plan's other members.
    npu_alone = model.ledger.marginal_net_value(model.calendar.empty_plan(), plan)
    marginal_npu = model.ledger.marginal_net_value(plan)
    rules_keeping: dict[int, list[str]] = {}
    for rule in model.rules:
        if isinstance(rule, Required | Requires) and plan[rule.measure]:
            kept = rule.prerequisite if isinstance(rule, Requires) else rule.measure
            rules_keeping.setdefault(kept, []).append(describe_rule(study, rule))
    figures = np.column_stack([model.costs.capital, npu_alone, marginal_npu]).tolist()
    members = (
        Member(ids[m], names[m], capital, alone, marginal, "; ".join(rules_keeping.get(m, ())))
        for m, (capital, alone, marginal) in enumerate(figures)
        if plan[m]
    )
    is_member = plan > 0
    simple_sum = float(npu_alone @ is_member)
    overlap = simple_sum - float(model.npu(plan))
    noise = (_NEGLIGIBLE_OVERLAP * np.abs(npu_alone)) @ is_member
    ranked = tuple(sorted(members, key=lambda member: -member.npu_added))
    return Overlap(ranked, simple_sum, overlap if abs(overlap) > noise else 0.0)


def left_out_of(
    study: Study,
    searched_model: Model,
    plan: Plan,
    unbudgeted_plan: Plan,
    called_for: Container[str],
) -> tuple[LeftOut, ...]:
    """Each measure on offer that is not in the best `plan`, from the highest marginal NPU down.

    `searched_model` is the model in which that plan is the best, with any rules of the objective.
    `unbudgeted_plan` is the best with no cap on money, and `called_for` holds the ids of the
    measures that the life test calls for. A measure without an NPU comes last.
    """
    model, ids, names = study.model, study.ids("measures"), study.names("measures")
    changes = Changes.to(model, plan)
    # Each pair is (measures,): the figure on today, and the same as a change to the plan.
    npu_alone = Changes.to(model, model.calendar.empty_plan()).net_value()
    marginal_npu = changes.net_value()
    worth_paying, worth_adding = (
        np.where(model.effect_unknown, np.nan, prices)
        for prices in map(model.ledger.break_even_price, (model.calendar.empty_plan(), plan))
    )
    share_alone, share_to_add = share_to_pay(Changes.alone(model)), share_to_pay(changes)
    prospect_of = prospects(study, model)
    objective = objective_of(study)
    exclusions = reasons.left_out(searched_model, objective.ledger(model), plan, unbudgeted_plan)
    if isinstance(objective, Cheapest):
        exclusions = [reasons.when_price_decides(one, unbudgeted_plan) for one in exclusions]
    entries = []
    for exclusion in exclusions:
        if (measure := exclusion.measure) in prospect_of:
            explanation = f"{what_is_missing(study, model, measure)} {prospect_of[measure]}".strip()
        else:
            explanation = _explanation(study, plan, exclusion, adds_npu=marginal_npu[measure] > 0)
        # A figure beside the set is worth a sentence only if it is over 1% worse than alone.
        if measure in prospect_of and worth_adding[measure] < 0.99 * worth_paying[measure]:
            amount = short_money(max(worth_adding[measure], 0), study.currency)
            explanation += " " + _("On top of this set, up to {amount}.", amount=amount)
        if share_alone[measure] < 1 and share_to_add[measure] > 1.01 * share_alone[measure]:
            explanation += " " + _share_to_add_sentence(share_to_add[measure])
        if ids[measure] in called_for:
            explanation += " " + _("But it is called for to protect people.")
        entries.append(
            LeftOut(
                id=ids[measure],
                name=names[measure],
                reason=exclusion.reason.name.lower(),
                explanation=explanation,
                npu_alone=figure(npu_alone[measure]),
                npu_added=figure(marginal_npu[measure]),
                worth_paying=figure(worth_paying[measure]),
                worth_adding=figure(worth_adding[measure]),
                share_to_add=figure(share_to_add[measure]),
            )
        )
    return tuple(sorted(entries, key=lambda e: np.inf if e.npu_added is None else -e.npu_added))


def _share_to_add_sentence(share: float) -> str:
    if share >= 1:
        return _("As a change to this set, even 100% would not cover its cost.")
    return _("As a change to this set, it must prevent over {share}.", share=percent(share))


def _excluded_rival(exclusion: reasons.Exclusion) -> int | None:
    """The other measure's position, if the rule is that this one and another exclude each other."""
    rule = exclusion.rule
    if not isinstance(rule, Excludes):
        return None
    return {rule.measure: rule.other, rule.other: rule.measure}.get(exclusion.measure)


def _explanation(study: Study, plan: Plan, exclusion: reasons.Exclusion, *, adds_npu: bool) -> str:
    """The reason for an exclusion as a sentence. `adds_npu` is true if it would pay in money."""
    rule = describe_rule(study, exclusion.rule) if exclusion.rule else ""
    rival = _excluded_rival(exclusion)
    match exclusion.reason:
        case Reason.RULE if rival is not None and plan[rival]:
            other = quoted(study.names("measures")[rival])
            return _("It cannot be combined with {name}, which the best set holds.", name=other)
        case Reason.RULE | Reason.NOT_PRICED | Reason.EFFECT_NOT_KNOWN:
            return _("Ruled out: {rule}.", rule=rule)
        case Reason.COVERED:
            other = quoted(study.names("measures")[exclusion.covered_by])
            return _("Pays alone, but not on top of {name}.", name=other)
        case Reason.OVER_BUDGET if adds_npu:
            return _("Over budget: {rule}.", rule=rule)
        case Reason.OVER_BUDGET:
            return _("Over budget: {rule}. With more money the best set would hold it.", rule=rule)
        case Reason.NOT_NEEDED if adds_npu:
            return _("Not needed to meet the targets and limits, though it would add NPU.")
        case Reason.NOT_NEEDED:
            return _("Not needed to meet the targets and limits.")
        case Reason.WOULD_ADD:
            return _("It would add NPU; the search stopped before reaching it.")
    if objective_of(study).counts_harm and adds_npu:
        return _("Pays in money, but would leave people worse off by more.")
    if objective_of(study).counts_harm:
        return _("Does not pay, even with the harm to people counted.")
    return _("Does not pay.")
