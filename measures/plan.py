"""A portfolio as a plan: when each measure starts, when it works, and what it replaces."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from damage.arrays import Flags, Floats, Ints

Plan = Ints
"""The year in which each measure starts, or 0 if it is not bought."""
Bought = Plan | Flags
"""Measures in place, whenever they came. Of a plan, this is the finished plan."""

NEVER = 10**6
"""A year beyond any period."""


@dataclass(frozen=True, eq=False)
class Calendar:
    """When measures start and work. Arrays are (measures,), and years count from 1."""

    build_years: Ints
    """The whole years from each measure's start until it works."""
    stated_start: Plan
    """The year in which each measure starts, unless a plan says otherwise."""
    installed: Flags
    """The measures that are in service today. All others are candidates."""
    replaces: Ints = field(default_factory=lambda: np.zeros((0, 2), np.intp))
    """As (pairs, 2): a candidate, and an installed measure that stops when that one works."""
    budget_years: int = 0
    """The years among which a plan may choose. With none, each has its stated start."""

    @cached_property
    def replacing(self) -> list[int]:
        """The positions of the candidates that replace an installed measure."""
        return np.unique(self.replaces[:, 0]).tolist()

    @property
    def count(self) -> int:
        """The number of measures."""
        return len(self.installed)

    def flags_for(self, *measures: int) -> Flags:
        """As (measures,): true for these, by their positions."""
        flags = np.zeros(self.count, dtype=bool)
        flags[list(measures)] = True
        return flags

    def empty_plan(self) -> Plan:
        """The plan that buys nothing, and so leaves things as they are today."""
        return np.zeros(self.count, dtype=np.intp)

    def all_candidates_plan(self) -> Plan:
        """The plan that buys every measure that is not installed, at its stated start."""
        return self.stated_start * ~self.installed

    def plan_of(self, chosen: Flags) -> Plan:
        """The plan that buys the `chosen` measures at their stated starts, unless installed."""
        return self.stated_start * (chosen & ~self.installed)

    def works_from(self, plan: Plan) -> Ints:
        """As (measures,): the first year in which each purchase works; NEVER if not bought."""
        return np.where(plan > 0, plan + self.build_years, NEVER)

    def stops_in(self, plan: Plan) -> Ints:
        """As (measures,): the first year in which a replacement for each works, or NEVER."""
        stops = np.full(len(plan), NEVER)
        replacement, replaced = self.replaces.T
        np.minimum.at(stops, replaced, self.works_from(plan)[replacement])
        return stops

    def in_service(self, bought: Bought) -> Flags:
        """As (measures,): these measures, and the installed ones that none of them replaces."""
        serving = (bought > 0) | self.installed
        replacement, replaced = self.replaces.T
        serving[replaced[serving[replacement]]] = False
        return serving

    def change(self, amounts: Floats, bought: Bought) -> Floats:
        """The sum of `amounts`, as (measures,), over what is then in service, less today's sum."""
        return np.asarray(amounts @ (self.in_service(bought) * 1.0 - self.installed))

    def marginal_change(self, amounts: Floats, bought: Bought) -> Floats:
        """As (measures,): each one's amount, less those of what it alone would replace."""
        marginal = amounts * ~self.installed
        for measure in self.replacing:
            itself = self.flags_for(measure)
            with_it, without = (bought > 0) | itself, (bought > 0) & ~itself
            marginal[..., measure] = self.change(amounts, with_it) - self.change(amounts, without)
        return marginal

    def stages(self, plan: Plan, years: int) -> list[tuple[int, int, Flags]]:
        """The runs of years in which the same purchases work.

        Each is its first year, the year after its last, and the flags of those purchases.

        >>> calendar = Calendar(np.array([1, 0]), np.ones(2, int), np.zeros(2, bool))
        >>> found = calendar.stages(np.array([2, 0]), 10)
        >>> [(first, until, working.tolist()) for first, until, working in found]
        [(1, 3, [False, False]), (3, 11, [True, False])]
        """
        works_from = self.works_from(plan)
        first_years = sorted({1, *works_from[works_from <= years].tolist()})
        runs = zip(first_years, [*first_years[1:], years + 1], strict=True)
        return [(first, until, works_from <= first) for first, until in runs]
