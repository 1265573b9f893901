"""A choice among plans as the variables of an integer program, and the figures that they give."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from damage.arrays import NONE, Flags, Floats, Ints
from measures.facility import Facility
from measures.formulation.choice import Choice
from measures.formulation.overlap import expected_total
from measures.formulation.program import Expression, Program
from measures.ledger import Ledger
from measures.losses import Losses
from measures.plan import Plan


@dataclass(frozen=True, eq=False)
class Stage:
    """A run of years in which the same variables say what is in service."""

    first: int
    until: int
    surely: Flags
    column: Ints
    """The variable w of each measure that may or may not be in service; otherwise NONE."""

    def serving(self, factors: Floats) -> Expression:
        """The sum of factor[m] w[m], for `factors` as (measures,)."""
        used = (self.column != NONE) & (factors != 0)
        return Expression.of(self.column[used], factors[used], float(factors @ self.surely))


class Variables:
    """z[k, m] is 1 if measure m has started by year k. All else is written in these.

    A measure starts in year k if z[k] - z[k - 1] is 1, and works in year y if z[y - build] is.
    """

    def __init__(self, model: Facility, choice: Choice) -> None:
        self.model, self.choice, self.program = model, choice, Program()
        last = np.where(choice.possible, choice.last, 0)
        self.years = np.arange(last.max(initial=1) + 1)[:, None]
        """From 0, in which nothing has started."""
        self.started = choice.needed & (self.years >= last)
        """As (years, measures): where z is surely 1."""
        self.is_variable = (self.years >= choice.first) & (self.years <= last) & ~self.started
        self.column = np.full(self.started.shape, NONE)
        self.column[self.is_variable] = self.program.variables(
            int(self.is_variable.sum()), integer=True
        )
        # After its last start, a measure's z stays what it was.
        self.column = np.take_along_axis(self.column, np.minimum(self.years, last), axis=0)
        rises = self.is_variable[:-1] & self.is_variable[1:]
        pairs = np.column_stack([self.column[:-1][rises], self.column[1:][rises]])
        self.program.rows(pairs, [1.0, -1.0], 0)
        self.shared: dict[Hashable, Any] = {}
        """Parts of the program that several rules build on."""

    def _sum(self, factors: Floats) -> Expression:
        """The sum of factor[k, m] z[k, m]."""
        used = (self.column != NONE) & (factors != 0)
        return Expression.of(self.column[used], factors[used], factors[self.started].sum())

    def bought(self, factors: Floats | Flags) -> Expression:
        """The sum of factor[m] x[m], for `factors` as (measures,); x[m] is 1 if m ever starts."""
        return self._sum(np.where(self.years == self.years.max(), factors, 0.0))

    def started_by(self, measure: int, year: int) -> Expression:
        """z[year, measure]. A year after the last start stands for the last."""
        at = int(np.clip(year, 0, self.years.max())), measure
        if self.column[at] == NONE:
            return Expression(float(self.started[at]))
        return Expression.of(np.array(self.column[at]), 1.0)

    def by_start(self, figure: Callable[[Plan], Floats | Flags]) -> Expression:
        """The sum of f[k, m] (z[k, m] - z[k - 1, m]), where f depends on the year k of the start.

        `figure` gives f as (measures,) for the starts of one plan. No measure's figure may depend
        on another's start.
        """
        table = np.zeros((len(self.years) + 1, self.model.count))
        for plan in self.choice.each_start():
            table[plan, np.arange(len(plan))] = figure(plan) * (plan > 0)
        table[0] = 0
        return self._sum(table[:-1] - table[1:])

    @cached_property
    def stages(self) -> list[Stage]:
        """The period, split at each year in which a measure may begin to work."""
        calendar, end = self.model.calendar, self.model.finance.years + 1
        year, measure = np.nonzero(np.diff(self.column, axis=0) | np.diff(self.started, axis=0))
        changes = year + 1 + calendar.build_years[measure]
        firsts = sorted({1, *changes[changes < end].tolist()})
        return [self._stage(*run) for run in zip(firsts, [*firsts[1:], end], strict=True)]

    def _stage(self, first: int, until: int) -> Stage:
        calendar = self.model.calendar
        started_in_time = (
            np.clip(first - calendar.build_years, 0, self.years.max()),
            np.arange(self.model.count),
        )
        surely, column = (
            calendar.in_service(self.started[started_in_time]),
            self.column[started_in_time],
        )
        for old in np.unique(calendar.replaces[:, 1]):
            new = column[calendar.replaces[calendar.replaces[:, 1] == old, 0]]
            if surely[old] and len(new := new[new != NONE]):
                # It stays in service exactly until one of its replacements works.
                surely[old], column[old] = False, self.program.variables(1, integer=True)[0]
                self.program.rows(np.column_stack([new, np.full(len(new), column[old])]), 1.0, 1)
                self.program.rows(np.append(new, column[old])[None], -1.0, -1)
        return Stage(first, until, surely, column)

    @property
    def finished(self) -> Stage:
        """The last stage, in which all that is bought works."""
        return self.stages[-1]

    def stage_in(self, year: int) -> Stage:
        """The stage that holds this year, from 1. After the period it is the last."""
        return next(stage for stage in reversed(self.stages) if stage.first <= year)

    def expected(self, losses: Losses, stakes: Floats, stage: Stage) -> Expression:
        """What the measures in service in a stage leave of yearly `stakes`, as (lines,)."""
        return expected_total(self.program, losses, stakes, stage.surely, stage.column)

    def negative_net_value(self, ledger: Ledger) -> Expression:
        """Minus the ledger's net value, in today's money: the objective to minimise.

        It is the dated flows by start, plus for each stage annuity x (residual losses + yearly
        flows - today's of both).
        """
        losses, installed = ledger.losses, ledger.calendar.installed
        terms = [self.by_start(ledger.pv_dated)]
        for stage in self.stages:
            for stakes, annuity in ledger.discounted_benefits:
                today = float((stakes * losses.residual_fraction_today).sum())
                change = self.expected(losses, stakes, stage) + Expression(-today)
                terms.append(change * float(annuity.between(stage.first, stage.until)))
            for amounts, annuity in ledger.discounted_yearly_flows:
                change = stage.serving(amounts) + Expression(-float(amounts @ installed))
                terms.append(change * float(annuity.between(stage.first, stage.until)))
        return Expression.total(terms)

    def score(self) -> Expression:
        """The protection score from 0 to 1: today's, plus the sum of weight x rise over leaves.

        Each rise is a variable, at most 1 - level and at most the sum of progress[m] w[m]. So the
        expression is never above the true score, and can equal it.
        """
        protection, stage = self.model.protection, self.finished
        category = np.where(stage.column != NONE, protection.category, NONE)
        leaves = np.unique(category[category != NONE])
        room = 1 - protection.leaf_levels(stage.surely)[leaves]
        rises = self.program.variables(len(leaves), upper=room)
        for rise, leaf, most in zip(rises, leaves, room, strict=True):
            raising = category == leaf
            steps = np.minimum(protection.progress[raising], most)
            self.program.rows(np.append(rise, stage.column[raising])[None], np.append(1, -steps), 0)
        return Expression.of(rises, protection.overall[leaves], protection.score(stage.surely))

    def plan(self, values: Floats, threshold: float = 0.5) -> Plan:
        """The plan of a solution as (variables,): each starts once its z is above `threshold`."""
        started = self.started | ((self.column != NONE) & (values[self.column] > threshold))
        return started.argmax(axis=0)

    def forbid(self, plan: Plan) -> None:
        """Add a no-good cut: at least one z must differ from this plan's."""
        ones = ((plan > 0) & (self.years >= plan))[self.is_variable]
        signs = Expression.of(self.column[self.is_variable], np.where(ones, 1.0, -1.0))
        self.program.at_most(signs, ones.sum() - 1)

    def fixed_by_reduced_cost(self, reduced_costs: Floats, gap: float) -> Choice:
        """The choice without the starts that cannot beat the incumbent: reduced-cost fixing.

        `reduced_costs` is (variables,), from a relaxation whose bound is `gap` from the incumbent.
        """
        cost = np.where(self.is_variable, reduced_costs[self.column], 0.0)
        must_be_zero, must_be_one = cost > gap, cost < -gap
        first = (self.years * must_be_zero).max(axis=0) + 1
        last = np.where(must_be_one.any(axis=0), must_be_one.argmax(axis=0), self.choice.last)
        # If the two cross, nothing here beats the best plan so far, and any narrowing is sound.
        choice = self.choice.within((first <= last) | ~self.choice.needed, first, last)
        return choice.needing(must_be_one.sum(axis=0) > 0)
