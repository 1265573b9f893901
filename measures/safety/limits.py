"""Limits on risk to life, as rules of a portfolio. No sum of money justifies breaking one."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from damage.arrays import NONE, Flags, Floats, Ints
from damage.lines import People
from damage.outcomes import exceedance
from measures.consequences import subsets
from measures.facility import Facility
from measures.formulation.overlap import subset_factors, subset_variables
from measures.formulation.program import Expression
from measures.formulation.variables import Stage, Variables
from measures.plan import NEVER, Plan
from measures.rules import Rule
from measures.safety.alarp import potential_loss_of_life
from measures.safety.outcomes import (
    MOST_ENUMERATED,
    acting_measures,
    outcomes,
    outcomes_when,
    tree_of_scenario,
)
from measures.tolerances import ROUNDING, SLACK

BREACH = 1 + SLACK
"""A ratio to a limit above this is a breach."""
_MOST_IN_A_TABLE = 8
"""The open measures whose subsets one `_TreeTable` lists."""
_LEVELS_PER_CUT = 6
"""The numbers of deaths at which one plan's breach of an F/N criterion adds a row."""
_RATIO_CAP = 2.0
"""Twice the limit rules a subset out as well as a million times would, and scales better."""


@dataclass(frozen=True)
class NoMoreDeaths(Rule):
    """PLL under the finished plan <= PLL today, where PLL is the expected deaths a year"""

    def holds(self, model: Facility, plan: Plan) -> bool:
        pll_today = potential_loss_of_life(model, model.calendar.empty_plan())
        return potential_loss_of_life(model, plan) <= pll_today * BREACH

    def constrain(self, x: Variables) -> None:
        losses = x.model.losses.at_stated_frequencies
        deaths = losses.stakes * losses.lines.counts(People.FATALITIES)
        pll_today = potential_loss_of_life(x.model, x.model.calendar.empty_plan())
        x.program.at_most(x.expected(losses, deaths, x.finished), pll_today * BREACH)


@dataclass(frozen=True, kw_only=True)
class RiskLimit(Rule):
    """A tolerability criterion: residual risk / tolerable risk <= 1"""

    year: int = NEVER - 1
    """The year in which it must hold; by default, once the plan is finished."""

    @abstractmethod
    def ratio(self, model: Facility, working: Flags) -> float:
        """The residual risk as a multiple of the limit, when these purchases, (measures,), work."""

    def working(self, model: Facility, plan: Plan) -> Flags:
        """As (measures,): the plan's purchases that work in the limit's `year`."""
        return model.calendar.works_from(plan) <= self.year

    def holds(self, model: Facility, plan: Plan) -> bool:
        return self.ratio(model, self.working(model, plan)) <= BREACH


@dataclass(frozen=True)
class IndividualLimit(RiskLimit):
    """sum over scenarios of frequency x presence x chance of death at the place <= limit

    That is the individual risk per annum (IRPA): one person's chance of death in a year.
    """

    place: int
    limit: float

    def ratio(self, model: Facility, working: Flags) -> float:
        residual_fraction = model.losses.for_individuals.residual_fraction(working)
        return float(self._stakes(model) @ residual_fraction) / self.limit

    def constrain(self, x: Variables) -> None:
        stakes = self._stakes(x.model) / self.limit
        x.program.at_most(
            x.expected(x.model.losses.for_individuals, stakes, x.stage_in(self.year)), BREACH
        )

    def _stakes(self, model: Facility) -> Floats:
        """As (individuals' lines,): the yearly risk with no measure, and zero at other places."""
        assert model.losses.individuals is not None
        return model.losses.for_individuals.stakes * (model.losses.individuals.place == self.place)


@dataclass(frozen=True)
class SocietalLimit(RiskLimit):
    """F(n or more deaths) <= constant / n^slope, for every n from 1

    This is a criterion line on the F/N curve. `constant` is the tolerable yearly frequency of one
    or more deaths, and a `slope` above 1 is risk aversion. There is no end of n, so the rows are
    lazy constraints: `cut_off` adds them for those n at which a plan is seen to fail.
    """

    criterion: int
    constant: float
    slope: float

    def _ratios(self, model: Facility, working: Flags) -> tuple[Floats, Floats]:
        """Each number of deaths on the F/N curve, and the curve over the criterion line there."""
        deaths, frequency = exceedance(*outcomes(model.losses, working).fn_pairs)
        return deaths, frequency * deaths**self.slope / self.constant

    def ratio(self, model: Facility, working: Flags) -> float:
        return float(self._ratios(model, working)[1].max(initial=0))

    def constrain(self, x: Variables) -> None:
        """No row is known beforehand."""

    def cut_off(self, x: Variables, plan: Plan) -> None:
        """Forbid the plan, and add the inequality at a spread of the n at which it fails."""
        x.forbid(plan)
        working, stage = self.working(x.model, plan), x.stage_in(self.year)
        deaths, ratios = self._ratios(x.model, working)
        breached_levels = deaths[ratios > BREACH]
        spread = np.linspace(0, 1, _LEVELS_PER_CUT)
        levels = np.unique(np.quantile(breached_levels, spread, method="nearest"))
        tables = _fatal_tree_tables(x, stage, x.model.calendar.in_service(working))
        for level in levels.tolist():
            scale = level**self.slope / self.constant
            terms = (table.exceedance(x, level, scale) for table in tables)
            x.program.at_most(Expression.total(terms), BREACH)


def _fatal_tree_tables(x: Variables, stage: Stage, serving: Flags) -> list["_TreeTable"]:
    """A table for each event tree that counts deaths, around the measures that are `serving`."""
    model, tree_of = x.model, tree_of_scenario(x.model.losses)
    is_death = model.losses.lines.counts(People.FATALITIES)
    measures_by_tree = acting_measures(model.losses, is_death)
    tables = []
    for tree in np.unique(tree_of[model.losses.lines.scenario[is_death]]).tolist():
        measures = np.array(sorted(measures_by_tree.get(tree, ())), np.intp)
        is_open = stage.column[measures] != NONE
        # A table that holds every open measure serves for all plans.
        is_local = _overflows_table(model, stage, measures, is_open)
        key = (_TreeTable, stage.first, tree, serving[measures].tobytes() if is_local else b"")
        if key not in x.shared:
            x.shared[key] = _TreeTable(x, stage, np.flatnonzero(tree_of == tree), measures, serving)
        tables.append(x.shared[key])
    return tables


def _overflows_table(model: Facility, stage: Stage, measures: Ints, is_open: Flags) -> bool:
    """Whether more of a tree's `measures` are open than one table can list."""
    may_fail = stage.surely[measures] & (model.losses.reliability[measures] < 1)
    return bool(is_open.sum() > min(_MOST_IN_A_TABLE, MOST_ENUMERATED - may_fail.sum()))


class _TreeTable:
    """One tree's fatal outcomes for every subset of a few of its open measures, the members.

    A measure is open if the program has yet to choose it. Open measures beyond the members are
    fixed as they are in one plan, and the table claims nothing once one of them changes. It
    therefore never overstates a frequency, and its rows cut off no plan that meets the limit.
    """

    def __init__(
        self, x: Variables, stage: Stage, nodes: Ints, measures: Ints, serving: Flags
    ) -> None:
        model = x.model
        open_measures = measures[stage.column[measures] != NONE]
        unreliable = measures[serving[measures] & (model.losses.reliability[measures] < 1)]
        # Those that the plan lacks come first, since adding one is what could mend it.
        members = open_measures[np.argsort(serving[open_measures], kind="stable")][
            :_MOST_IN_A_TABLE
        ]
        while len(members) and len(np.union1d(members, unreliable)) > MOST_ENUMERATED:
            members = members[:-1]
        other_unreliable = np.setdiff1d(unreliable, members)
        # Past what can be enumerated, the tree counts for nothing here, which is still sound.
        self.is_known = len(members) + len(other_unreliable) <= MOST_ENUMERATED
        if not self.is_known:
            return
        self.member_count, varied = len(members), np.append(members, other_unreliable)
        self.reliability = model.losses.reliability[varied]
        works = np.tile(serving, (2 ** len(varied), 1))
        works[:, varied] = subsets(len(varied))
        self.frequency, self.deaths = outcomes_when(model.losses, nodes, works).fn_pairs
        self.variables = subset_variables(x.program, stage.column[members][None])
        is_fixed = model.calendar.flags_for(*np.setdiff1d(open_measures, members).tolist())
        fixed_in_service = Expression(float((is_fixed & serving).sum()))
        self.distance = stage.serving(np.where(serving, -1.0, 1.0) * is_fixed) + fixed_in_service
        """The Hamming distance from the plan: how many of the fixed measures differ."""

    def exceedance(self, x: Variables, level: float, scale: float) -> Expression:
        """A lower bound on `scale` x the tree's yearly frequency of `level` or more deaths.

        It is exact, up to `_RATIO_CAP`, while the fixed measures stay as they are.
        """
        if not self.is_known:
            return Expression()
        reaches_level = self.deaths >= level * (1 - ROUNDING)
        ratios = scale * (self.frequency * reaches_level).sum(axis=1)
        for bit, reliability in enumerate(self.reliability):
            # Where a measure is in place, it works only that share of the time.
            without, with_it = np.moveaxis(ratios.reshape(-1, 2, 2**bit), 1, 0)
            with_it[:] = reliability * with_it + (1 - reliability) * without
        # The last rows are those in which all the other unreliable measures are in place.
        ratios = np.minimum(ratios[-(2**self.member_count) :], _RATIO_CAP)
        factors = subset_factors(ratios[None], self.member_count)
        exact = Expression.of(self.variables, factors, ratios[0])
        if not len(self.distance.columns) or not ratios.any():
            return exact
        # Big M: bound >= exact - cap x distance, which lapses as soon as a fixed measure changes.
        bound = Expression.of(x.program.variables(1), _RATIO_CAP)
        x.program.at_most(exact + self.distance * -_RATIO_CAP + bound * -1.0, 0)
        return bound


def years_in_breach(model: Facility, plan: Plan, limits: Sequence[RiskLimit]) -> list[int]:
    """The years, counted from 1, in which the plan's residual risk is above any of the limits."""
    return [
        year
        for first, until, working in model.stages(plan)
        if any(limit.ratio(model, working) > BREACH for limit in limits)
        for year in range(first, until)
    ]
