"""Why a measure is not in a plan."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any

import numpy as np

from damage.arrays import NONE, Flags
from measures.ledger import Ledger
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.changes import Changes
from measures.rules import Cap, EffectUnknown, Excludes, Incomplete, Rejected, Rule
from measures.tolerances import ROUNDING


class Reason(Enum):
    """Why a measure is out. Its name in lower case is the `reason` in the JSON."""

    RULE = auto()
    """It is rejected or excluded, or would break another rule that is not about money."""
    NOT_PRICED = auto()
    """It has no price, or needs a measure that has none."""
    EFFECT_NOT_KNOWN = auto()
    """An effect of it, or of a measure that it needs, is not known."""
    DOES_NOT_PAY = auto()
    COVERED = auto()
    """It pays alone, but members of the set already prevent much of the same damage."""
    OVER_BUDGET = auto()
    """It would add to this set, or the best set would hold it if there were no budget."""
    WOULD_ADD = auto()
    """It would add NPU and break no rule: only a search cut short leaves such a measure out."""
    NOT_NEEDED = auto()
    """The cheapest plan meets the rules without it, whether or not it pays."""


@dataclass(frozen=True)
class Exclusion:
    """A measure by its position, with the rule or the member that keeps it out, if one does."""

    measure: int
    reason: Reason
    rule: Rule | None = None
    covered_by: int = NONE


def left_out(model: Model, ledger: Ledger, plan: Plan, unbudgeted: Plan) -> list[Exclusion]:
    """The reason for each measure that is not in the plan, which is the best by this ledger.

    `unbudgeted` is the best plan if no cap on money applied.
    """
    explainer = _Explainer(model, ledger, plan, unbudgeted)
    absent = np.flatnonzero((plan == 0) & ~model.calendar.installed)
    return [explainer.explained(measure) for measure in absent.tolist()]


def when_price_decides(exclusion: Exclusion, unbudgeted: Plan) -> Exclusion:
    """The reason beside the cheapest plan, for which paying is no reason to be in or out."""
    is_barred = exclusion.reason in (Reason.RULE, Reason.NOT_PRICED, Reason.EFFECT_NOT_KNOWN)
    is_capped = exclusion.reason is Reason.OVER_BUDGET and unbudgeted[exclusion.measure]
    return exclusion if is_barred or is_capped else Exclusion(exclusion.measure, Reason.NOT_NEEDED)


class _Explainer:
    def __init__(self, model: Model, ledger: Ledger, plan: Plan, unbudgeted: Plan) -> None:
        self.losses = ledger.losses
        self.stakes = sum((benefit.stakes for benefit in ledger.benefits), np.zeros(1))
        self.model, self.plan, self.unbudgeted = model, plan, unbudgeted
        self.changes, self.alone = (
            Changes.to(model, one).valued_by(ledger) for one in (plan, model.calendar.empty_plan())
        )
        self.adds_value = self.changes.net_value() > ROUNDING * np.abs(self.changes.pv_cost())
        self.pays_alone = self.alone.net_value() > 0
        self.caps = [rule for rule in model.rules if isinstance(rule, Cap)]
        self.bars = [rule for rule in model.rules if isinstance(rule, Rejected | Excludes)]
        self.binding = next((cap for cap in self.caps if not cap.holds(model, unbudgeted)), None)

    def explained(self, measure: int) -> Exclusion:
        """The first reason that applies, from a missing figure down to not paying."""
        model, changed = self.model, self.changes.plan_with(measure)
        brought = (changed > 0) & (self.plan == 0)
        barring = [rule for rule in self.bars if _bars(rule, brought, self.plan > 0)]
        if missing := [rule for rule in barring if isinstance(rule, Incomplete)]:
            first = next((rule for rule in missing if rule.measure == measure), missing[0])
            lacks_effect = isinstance(first, EffectUnknown)
            reason = Reason.EFFECT_NOT_KNOWN if lacks_effect else Reason.NOT_PRICED
            return Exclusion(measure, reason, first)
        if rejected := [rule for rule in barring if isinstance(rule, Rejected)]:
            return Exclusion(measure, Reason.RULE, rejected[0])
        if self.adds_value[measure] or self.unbudgeted[measure]:
            cap = next((cap for cap in self.caps if not cap.holds(model, changed)), None)
            if self.unbudgeted[measure] and (cap or self.binding):
                return Exclusion(measure, Reason.OVER_BUDGET, cap or self.binding)
        if self.adds_value[measure]:
            others = (rule for rule in model.rules if not isinstance(rule, Cap))
            if broken := next((rule for rule in others if not rule.holds(model, changed)), None):
                return Exclusion(measure, Reason.RULE, barring[0] if barring else broken)
            return Exclusion(measure, Reason.OVER_BUDGET if cap else Reason.WOULD_ADD, cap)
        if barring:
            return Exclusion(measure, Reason.RULE, barring[0])
        if self.pays_alone[measure] and (cover := self._covering(measure)) != NONE:
            return Exclusion(measure, Reason.COVERED, covered_by=cover)
        return Exclusion(measure, Reason.DOES_NOT_PAY)

    @cached_property
    def _overlap_matrix(self) -> Any:
        """As a sparse (measures, measures): what both one and a member would prevent alone."""
        from scipy.sparse import csr_array

        model, reach = self.model, self.model.losses.reach
        reductions = csr_array(
            (1 - model.losses.shares, (reach.measure, reach.line)),
            (model.count, len(model.losses.lines)),
        )
        stakes = self.stakes * self.losses.residual_fraction_today
        return csr_array((reductions * stakes) @ (reductions.T * (self.plan > 0)))

    def _covering(self, measure: int) -> int:
        """The member of the plan that it overlaps most with."""
        model, bundle = self.model, self.alone.plan_with(measure)
        if np.count_nonzero(bundle) > 1 or model.losses.consequences or model.calendar.replacing:
            overlap = self.losses.marginal_prevented(model.calendar.empty_plan(), self.stakes)
            overlap = overlap - self.losses.marginal_prevented(bundle, self.stakes)
        else:
            overlap = self._overlap_matrix[[measure]].toarray()[0]
        overlap *= (self.plan > 0) & (bundle == 0)
        return int(overlap.argmax()) if overlap.max() > 0 else NONE


def _bars(rule: Rejected | Excludes, brought: Flags, present: Flags) -> bool:
    """Whether the rule forbids bringing these measures in beside those that are present."""
    if isinstance(rule, Rejected):
        return bool(brought[rule.measure])
    pair = [rule.measure, rule.other]
    return bool(brought[pair].any() and (brought[pair] | present[pair]).all())
