"""Limits on risk to life, as rules of a portfolio. No sum of money justifies breaking one."""

from abc import abstractmethod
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
from measures.safety.alarp import expected_deaths
from measures.safety.outcomes import (
    MOST_ENUMERATED,
    acting_on,
    outcomes,
    outcomes_when,
    tree_of_each,
)

BREACH = 1 + 1e-9
"""A ratio to a limit above this is a breach."""
_MOST_IN_A_TABLE = 8
_LEVELS_AT_ONCE = 6


@dataclass(frozen=True)
class NoMoreDeaths(Rule):
    """expected deaths under the finished plan <= expected deaths today"""

    def holds(self, model: Facility, plan: Plan) -> bool:
        return (
            expected_deaths(model, plan)
            <= expected_deaths(model, model.calendar.empty_plan()) * BREACH
        )

    def constrain(self, x: Variables) -> None:
        losses = x.model.losses.at_stated_frequencies
        deaths = losses.stakes * losses.lines.counts(People.FATALITIES)
        today = expected_deaths(x.model, x.model.calendar.empty_plan())
        x.program.at_most(x.expected(losses, deaths, x.finished), today * BREACH)


@dataclass(frozen=True, kw_only=True)
class Limit(Rule):
    year: int = NEVER - 1
    """The year in which it must hold; by default, once the plan is finished."""

    @abstractmethod
    def ratio(self, model: Facility, working: Flags) -> float:
        """The risk as a multiple of the limit."""

    def working(self, model: Facility, plan: Plan) -> Flags:
        return model.calendar.works_from(plan) <= self.year

    def holds(self, model: Facility, plan: Plan) -> bool:
        return self.ratio(model, self.working(model, plan)) <= BREACH


@dataclass(frozen=True)
class IndividualLimit(Limit):
    """sum over scenarios of frequency x presence x chance of death at the place <= limit"""

    place: int
    limit: float

    def ratio(self, model: Facility, working: Flags) -> float:
        return (
            float(self._stakes(model) @ model.losses.for_individuals.residual_fraction(working))
            / self.limit
        )

    def constrain(self, x: Variables) -> None:
        stakes = self._stakes(x.model) / self.limit
        x.program.at_most(
            x.expected(x.model.losses.for_individuals, stakes, x.stage_in(self.year)), BREACH
        )

    def _stakes(self, model: Facility) -> Floats:
        assert model.losses.individuals is not None
        return model.losses.for_individuals.stakes * (model.losses.individuals.place == self.place)


@dataclass(frozen=True)
class SocietalLimit(Limit):
    """F(n or more deaths) <= constant / n^slope, for every n from 1

    There is no end of n, so the program learns the rows for those at which a plan is seen to fail.
    """

    criterion: int
    constant: float
    slope: float

    def _ratios(self, model: Facility, working: Flags) -> tuple[Floats, Floats]:
        deaths, frequency = exceedance(*outcomes(model.losses, working).deadly)
        return deaths, frequency * deaths**self.slope / self.constant

    def ratio(self, model: Facility, working: Flags) -> float:
        return float(self._ratios(model, working)[1].max(initial=0))

    def constrain(self, x: Variables) -> None:
        pass

    def cut_off(self, x: Variables, plan: Plan) -> None:
        x.forbid(plan)
        working, stage = self.working(x.model, plan), x.stage_in(self.year)
        deaths, ratios = self._ratios(x.model, working)
        levels = deaths[ratios > BREACH]
        levels = np.unique(
            np.quantile(levels, np.linspace(0, 1, _LEVELS_AT_ONCE), method="nearest")
        )
        serving = x.model.calendar.in_service(working)
        trees = _deadly_trees(x, stage, serving)
        for level in levels.tolist():
            scale = level**self.slope / self.constant
            terms = (tree.exceeding(x, level, scale) for tree in trees)
            x.program.at_most(Expression.total(terms), BREACH)


def _deadly_trees(x: Variables, stage: Stage, serving: Flags) -> list["_TreeTable"]:
    model, tree = x.model, tree_of_each(x.model.losses)
    is_death = model.losses.lines.counts(People.FATALITIES)
    acting = acting_on(model.losses, is_death)
    tables = []
    for own in np.unique(tree[model.losses.lines.scenario[is_death]]).tolist():
        measures = np.array(sorted(acting.get(own, ())), np.intp)
        is_open = stage.column[measures] != NONE
        # A table that holds every open measure serves for all plans.
        around = serving[measures].tobytes() if _spills(model, stage, measures, is_open) else b""
        key = (_TreeTable, stage.first, own, around)
        if key not in x.shared:
            x.shared[key] = _TreeTable(x, stage, np.flatnonzero(tree == own), measures, serving)
        tables.append(x.shared[key])
    return tables


def _spills(model: Facility, stage: Stage, measures: Ints, is_open: Flags) -> bool:
    may_fail = stage.surely[measures] & (model.losses.reliability[measures] < 1)
    return bool(is_open.sum() > min(_MOST_IN_A_TABLE, MOST_ENUMERATED - may_fail.sum()))


class _TreeTable:
    """One tree's outcomes for every subset of a few of its open measures.

    Any others are held as they are in one plan, and the table claims nothing once they change.
    """

    def __init__(
        self, x: Variables, stage: Stage, nodes: Ints, measures: Ints, serving: Flags
    ) -> None:
        model = x.model
        open_ = measures[stage.column[measures] != NONE]
        unreliable = measures[serving[measures] & (model.losses.reliability[measures] < 1)]
        # Those that the plan lacks come first, since adding one is what could mend it.
        members = open_[np.argsort(serving[open_], kind="stable")][:_MOST_IN_A_TABLE]
        while len(members) and len(np.union1d(members, unreliable)) > MOST_ENUMERATED:
            members = members[:-1]
        failing = np.setdiff1d(unreliable, members)
        # Past what can be enumerated, the tree counts for nothing here, which is still sound.
        self.is_known = len(members) + len(failing) <= MOST_ENUMERATED
        if not self.is_known:
            return
        self.size, varied = len(members), np.append(members, failing)
        self.reliability = model.losses.reliability[varied]
        works = np.tile(serving, (2 ** len(varied), 1))
        works[:, varied] = subsets(len(varied))
        self.frequency, self.deaths = outcomes_when(model.losses, nodes, works).deadly
        self.variables = subset_variables(x.program, stage.column[members][None])
        held = model.calendar.flags_for(*np.setdiff1d(open_, members).tolist())
        self.changes = stage.serving(np.where(serving, -1.0, 1.0) * held) + Expression(
            float((held & serving).sum())
        )
        """How many of the held measures differ."""

    def exceeding(self, x: Variables, level: float, scale: float) -> Expression:
        """`scale` x the frequency of `level` or more deaths, or less."""
        if not self.is_known:
            return Expression()
        table = scale * (self.frequency * (self.deaths >= level * (1 - 1e-12))).sum(axis=1)
        for bit, reliability in enumerate(self.reliability):
            # Where a measure is in place, it works only that share of the time.
            off, on = np.moveaxis(table.reshape(-1, 2, 2**bit), 1, 0)
            on[:] = reliability * on + (1 - reliability) * off
        # Twice the limit rules a subset out as well as a million times would.
        table = np.minimum(table[-(2**self.size) :], 2.0)
        exact = Expression.of(self.variables, subset_factors(table[None], self.size), table[0])
        if not len(self.changes.columns) or not table.any():
            return exact
        claimed = Expression.of(x.program.variables(1), 2.0)
        x.program.at_most(exact + self.changes * -2.0 + claimed * -1.0, 0)
        return claimed
