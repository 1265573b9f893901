"""A measure that is left out, as the change that it would make to a plan."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from damage.arrays import Flags, Floats, net
from measures.ledger import Ledger
from measures.model import Model
from measures.plan import Plan
from measures.rules import Excludes, Incomplete, Requires


@dataclass(frozen=True, eq=False)
class Changes:
    """Each figure is (measures,): what that measure's change adds to the plan's figure."""

    model: Model
    ledger: Ledger
    """The one that the figures come from: the model's own, unless `valued_by` gives another."""
    plan: Plan
    changed_plans: dict[int, Plan]
    """The changed plan, for each measure that does not just join the others."""

    @classmethod
    def alone(cls, model: Model) -> "Changes":
        """Each measure on today, with only its own costs and effects."""
        return cls(model, model.ledger, model.calendar.empty_plan(), {})

    @classmethod
    def to(cls, model: Model, plan: Plan) -> "Changes":
        """A measure comes in with its prerequisites, and whatever they exclude goes out."""
        pairs = [(r.measure, r.other) for r in model.rules if isinstance(r, Excludes)]
        exclusions = np.array(pairs + [pair[::-1] for pair in pairs], np.intp).reshape(-1, 2)
        requirements = [rule for rule in model.rules if isinstance(rule, Requires)]
        tied = {rule.measure for rule in requirements} | set(
            exclusions[plan[exclusions[:, 1]] > 0, 0].tolist()
        )
        left_out = (m for m in sorted(tied) if not plan[m] and not model.calendar.installed[m])
        return cls(
            model,
            model.ledger,
            plan,
            {m: _changed(model, plan, m, exclusions, requirements) for m in left_out},
        )

    def plan_with(self, measure: int) -> Plan:
        """The plan once the change for the measure at this position is made."""
        if measure in self.changed_plans:
            return self.changed_plans[measure]
        return self.plan + self.model.calendar.plan_of(self.model.calendar.flags_for(measure))

    def having_rule(self, kind: type[Incomplete]) -> Flags:
        """Whether each measure, or one that comes in with it, has a rule of this kind."""
        has_rule = self.model.having_rule(kind)
        is_affected = has_rule.copy()
        for measure, plan in self.changed_plans.items():
            is_affected[measure] = has_rule[plan > 0].any()
        return is_affected

    def valued_by(self, ledger: Ledger) -> "Changes":
        """The same changes, with their figures from another ledger."""
        return replace(self, ledger=ledger)

    def prevented(self, stakes: Floats) -> Floats:
        """What each change prevents of `stakes`, as (lines,), in a year once everything works."""
        losses = self.ledger.losses
        marginal = losses.marginal_prevented(self.plan, stakes)
        return self._with_changed_plans(marginal, lambda plan: losses.prevented(plan, stakes))

    def pv_prevented(self) -> Floats:
        """The present benefit of each change, in today's money."""
        return self._with_changed_plans(
            self.ledger.marginal_values(self.plan)[0], self.ledger.pv_prevented
        )

    def pv_cost(self) -> Floats:
        """The present cost of each change, in today's money."""
        return self._with_changed_plans(
            self.ledger.marginal_values(self.plan)[1], self.ledger.pv_cost
        )

    def net_value(self) -> Floats:
        """Present benefit less present cost; NaN without a price or a known effect."""
        ledger, (prevented, cost) = self.ledger, self.ledger.marginal_values(self.plan)
        gain = net(
            self._with_changed_plans(prevented, ledger.pv_prevented),
            self._with_changed_plans(cost, ledger.pv_cost),
        )
        return np.where(self.having_rule(Incomplete), np.nan, gain)

    def _with_changed_plans(self, marginal: Floats, figure: Callable[[Plan], Floats]) -> Floats:
        """The marginal figures, with figure(changed plan) - figure(plan) where there is one."""
        before = figure(self.plan) if self.changed_plans else np.zeros(())
        for measure, plan in self.changed_plans.items():
            marginal[measure] = net(figure(plan), before)
        return marginal


def _changed(
    model: Model, plan: Plan, measure: int, exclusions: Plan, requirements: list[Requires]
) -> Plan:
    """The plan with the measure and its prerequisites in, each no sooner than it can work."""
    calendar = model.calendar
    bundle = model.with_prerequisites(model.calendar.flags_for(measure))
    brought = bundle & (plan == 0)
    changed = plan + calendar.plan_of(brought)
    dropped = model.calendar.flags_for(*exclusions[brought[exclusions[:, 0]], 1].tolist()) & ~bundle
    while dropped.any():
        changed[dropped] = 0
        # What requires a measure that goes out cannot stay.
        dropped = model.calendar.flags_for(
            *(r.measure for r in requirements if dropped[r.prerequisite])
        ) & (changed > 0)
    to_wait_for = [r for r in requirements if brought[r.measure] and changed[r.prerequisite]]
    for _ in range(int(brought.sum())):
        for rule in to_wait_for:
            in_time = (
                calendar.works_from(changed)[rule.prerequisite] - calendar.build_years[rule.measure]
            )
            changed[rule.measure] = max(changed[rule.measure], in_time)
    return changed
