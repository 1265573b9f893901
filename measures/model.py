"""A study as arrays: a facility, and the rules that its plans must respect."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from damage.arrays import Flags
from measures.facility import Facility
from measures.formulation.choice import Choice
from measures.plan import Plan
from measures.rules import Cap, EffectUnknown, Incomplete, Required, Requires, Rule, Rules


@dataclass(frozen=True, eq=False)
class Model(Facility):
    """Its parts do the work: `losses`, `ledger`, `protection` and `rules`."""

    rules: Rules

    def with_losses(self, **changes: Any) -> "Model":
        """The model with some fields of its `losses` replaced."""
        return replace(self, losses=replace(self.losses, **changes))

    @cached_property
    def at_stated_frequencies(self) -> "Model":
        """The model on the frequency basis, on which lives are always judged."""
        losses = self.losses.at_stated_frequencies
        return self if losses is self.losses else replace(self, losses=losses)

    def with_rules(self, *rules: Rule) -> "Model":
        """The model with these rules as well."""
        return self.with_only((*self.rules, *rules))

    def with_only(self, rules: Iterable[Rule]) -> "Model":
        """The model with these rules in place of its own."""
        other = replace(self, rules=tuple(rules))
        vars(other)["ledger"] = self.ledger  # No rule bears on it, so its work is kept.
        return other

    def broken(self, plan: Plan) -> list[Rule]:
        """The rules that the plan does not meet."""
        return [rule for rule in self.rules if not rule.holds(self, plan)]

    def allows(self, plan: Plan) -> bool:
        """Whether the plan meets every rule."""
        return all(rule.holds(self, plan) for rule in self.rules)

    def open_choice(self) -> Choice:
        """The starts that no rule plainly forbids. Without yearly budgets each has only its own."""
        first, last = np.ones(self.count, np.intp), self.last_starts
        if not self.calendar.budget_years:
            first = self.calendar.stated_start
            last = np.minimum(first, last)
        choice = Choice(first, last, self.calendar.flags_for())
        required = (rule.measure for rule in self.rules if isinstance(rule, Required))
        # What must be bought comes first, so that the caps know how much of them is left.
        needed = self.with_prerequisites(self.calendar.flags_for(*required))
        for rule in sorted(self.rules, key=lambda rule: isinstance(rule, Cap)):
            choice = choice.needing(needed) if isinstance(rule, Required) else choice
            choice = rule.narrow(self, choice)
        return choice

    def with_prerequisites(self, chosen: Flags) -> Flags:
        """These measures, and all that would have to be bought for them, directly or not."""
        needs = [(r.measure, r.prerequisite) for r in self.rules if isinstance(r, Requires)]
        closed = np.array(chosen)
        while missing := [
            other for measure, other in needs if closed[measure] and not closed[other]
        ]:
            closed[missing] = True
        return closed & ~self.calendar.installed

    def having_rule(self, kind: type[Incomplete]) -> Flags:
        """The measures that have a rule of this kind."""
        return self.calendar.flags_for(*(r.measure for r in self.rules if isinstance(r, kind)))

    @cached_property
    def incomplete(self) -> Flags:
        """The measures with an unknown cost or effect. It counts as 0, which must not be shown."""
        return self.having_rule(Incomplete)

    @cached_property
    def effect_unknown(self) -> Flags:
        """Those of the `incomplete` measures that lack an effect."""
        return self.having_rule(EffectUnknown)
