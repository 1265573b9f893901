"""What a portfolio must respect. Each rule checks a plan, and constrains the integer program.

In the inequalities, x[m] is 1 if measure m is bought, x[m, k] if it starts in year k, and
w[m, y] if it is in service in year y.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from decimal import Decimal, localcontext

import numpy as np

from damage.arrays import NONE, Floats
from measures.facility import Facility
from measures.formulation.choice import Choice
from measures.formulation.program import Expression
from measures.formulation.variables import Variables
from measures.plan import NEVER, Plan
from measures.tolerances import LAST_DIGITS, ROUNDING, SCREENING_MARGIN, SLACK


class Rule(ABC):
    """One constraint on plans. A subclass's docstring gives its inequality."""

    @abstractmethod
    def holds(self, model: Facility, plan: Plan) -> bool:
        """Whether the plan meets the rule. This is the final word, whatever the solver accepts."""

    @abstractmethod
    def constrain(self, x: Variables) -> None:
        """Add the rule's rows to `x.program`. They must admit every plan for which it holds."""

    def narrow(self, model: Facility, choice: Choice) -> Choice:
        """Presolve: drop the starts that plainly break it. This only makes the program smaller."""
        return choice

    def may_need(self, model: Facility) -> list[int]:
        """The measures whose removal from a plan could break it."""
        return list(range(model.count))

    def cut_off(self, x: Variables, plan: Plan) -> None:
        """Add a cut against a plan that breaks the rule although the program let it through.

        By default it is a no-good cut, which excludes that plan alone.
        """
        x.forbid(plan)


Rules = tuple[Rule, ...]


class Restriction(Rule):
    """A rule that buying less never breaks."""

    def may_need(self, model: Facility) -> list[int]:
        return []


class Cap(Rule):
    """A limit on money."""


class PurchaseCap(Cap, Restriction):
    """A limit on what is paid for measures, which more money would lift."""

    limit: float

    @abstractmethod
    def spent(self, model: Facility, plan: Plan) -> Floats:
        """As (measures,): the money that each counts against `limit` under the plan."""

    def spending(self, x: Variables) -> Expression:
        """The total of `spent`, as a linear expression in the program's variables."""
        return x.by_start(lambda plan: self.spent(x.model, plan))

    def constrain(self, x: Variables) -> None:
        x.program.at_most(self.spending(x), self.limit)


@dataclass(frozen=True)
class Budget(PurchaseCap):
    """sum of capital[m] x[m] <= limit"""

    limit: float

    def holds(self, model: Facility, plan: Plan) -> bool:
        return _fits(model.ledger.counted_price[plan > 0], self.limit)

    def spent(self, model: Facility, plan: Plan) -> Floats:
        return model.ledger.counted_price * (plan > 0)

    def narrow(self, model: Facility, choice: Choice) -> Choice:
        capital = model.ledger.counted_price
        rounding = ROUNDING * (capital.sum() + self.limit)
        return choice.without(capital @ choice.needed + capital > self.limit + rounding)

    def cut_off(self, x: Variables, plan: Plan) -> None:
        """Add a cover inequality: no plan may hold all of a minimal over-budget part of this."""
        cover = plan.copy()
        for measure in (m for m in np.argsort(x.model.ledger.counted_price) if plan[m]):
            cover[measure] = 0
            # It goes back in if the rest would fit without it.
            cover[measure] = self.holds(x.model, cover)
        x.program.at_most(x.bought(cover > 0), int(np.count_nonzero(cover)) - 1)


@dataclass(frozen=True)
class YearlyBudget(PurchaseCap):
    """sum of (what m pays from year `since` to `year` if it starts in k) x[m, k] <= limit

    Where unspent money carries over, each year's rule counts from year 1.
    """

    since: int
    year: int
    limit: float

    def spent(self, model: Facility, plan: Plan) -> Floats:
        return model.ledger.budget_draw(plan)[:, self.since - 1 : self.year].sum(axis=1)

    def holds(self, model: Facility, plan: Plan) -> bool:
        # Grown prices are no typed decimals, so rounding is allowed for.
        return float(self.spent(model, plan).sum()) <= self.limit * (1 + LAST_DIGITS)

    def narrow(self, model: Facility, choice: Choice) -> Choice:
        """Put off each measure's first start until it would fit this budget alone."""
        ceiling = self.limit * (1 + SCREENING_MARGIN)
        while (too_dear := self.spent(model, choice.first * choice.possible) > ceiling).any():
            choice = choice.within(too_dear, choice.first + 1, NEVER)
        return choice


@dataclass(frozen=True)
class RunningCostCap(Cap):
    """sum of annual[m] (w[m, y] - installed[m]) <= limit, in every year y"""

    limit: float

    def holds(self, model: Facility, plan: Plan) -> bool:
        calendar, annual = model.calendar, model.ledger.counted_running_cost
        changes = (
            annual * (calendar.in_service(working).astype(float) - calendar.installed)
            for _first, _until, working in model.stages(plan)
        )
        return all(_fits(change[change != 0], self.limit) for change in changes)

    def constrain(self, x: Variables) -> None:
        annual = x.model.ledger.counted_running_cost
        today = float(annual @ x.model.calendar.installed)
        for stage in x.stages:
            x.program.at_most(stage.serving(annual), self.limit + today)

    def may_need(self, model: Facility) -> list[int]:
        return [
            *np.flatnonzero(model.ledger.counted_running_cost < 0).tolist(),
            *model.calendar.replacing,
        ]


@dataclass(frozen=True)
class MinScore(Rule):
    """sum of weight[i] min(1, level[i] + progress of the measures on i) >= limit"""

    limit: float

    def holds(self, model: Facility, plan: Plan) -> bool:
        return model.score(plan) >= self.limit - ROUNDING

    def constrain(self, x: Variables) -> None:
        x.program.at_most(x.score() * -1, SLACK - self.limit)

    def cut_off(self, x: Variables, plan: Plan) -> None:
        """One more of the measures that raise the score must be in service."""
        idle = ~x.model.calendar.in_service(plan) & (x.model.protection.category != NONE)
        x.program.at_most(x.finished.serving(-idle.astype(float)), -1)


@dataclass(frozen=True)
class Requires(Rule):
    """w[measure, y] <= w[prerequisite, y], in every year y"""

    measure: int
    prerequisite: int

    def holds(self, model: Facility, plan: Plan) -> bool:
        calendar, measure, prerequisite = model.calendar, self.measure, self.prerequisite
        if calendar.installed[prerequisite]:
            # It fails only if the prerequisite is replaced while the measure is still to serve.
            stops = calendar.stops_in(plan)
            if calendar.installed[measure]:
                needed_until = stops[measure]
            else:
                needed_until = np.inf if plan[measure] else 0
            lasts_the_period = stops[prerequisite] > model.finance.years
            return bool(lasts_the_period or needed_until <= stops[prerequisite])
        if not plan[measure]:
            return True
        last_start = (
            plan[measure] + calendar.build_years[measure] - calendar.build_years[prerequisite]
        )
        return bool(0 < plan[prerequisite] <= last_start)

    def constrain(self, x: Variables) -> None:
        flags_for = x.model.calendar.flags_for
        factors = flags_for(self.measure) * 1.0 - flags_for(self.prerequisite)
        for stage in x.stages:
            x.program.at_most(stage.serving(factors), 0)

    def may_need(self, model: Facility) -> list[int]:
        return [self.prerequisite, *model.calendar.replacing]


@dataclass(frozen=True)
class Excludes(Restriction):
    """x[measure] + x[other] <= 1"""

    measure: int
    other: int

    def holds(self, model: Facility, plan: Plan) -> bool:
        return not (plan[self.measure] and plan[self.other])

    def constrain(self, x: Variables) -> None:
        x.program.at_most(x.bought(x.model.calendar.flags_for(self.measure, self.other)), 1)


@dataclass(frozen=True)
class Required(Rule):
    """x[measure] >= 1"""

    measure: int

    def holds(self, model: Facility, plan: Plan) -> bool:
        return bool(plan[self.measure])

    def constrain(self, x: Variables) -> None:
        x.program.at_most(x.bought(x.model.calendar.flags_for(self.measure)) * -1, -1)

    def may_need(self, model: Facility) -> list[int]:
        return [self.measure]


@dataclass(frozen=True)
class Rejected(Restriction):
    """x[measure] <= 0"""

    measure: int

    def holds(self, model: Facility, plan: Plan) -> bool:
        return not plan[self.measure]

    def constrain(self, x: Variables) -> None:
        x.program.at_most(x.bought(x.model.calendar.flags_for(self.measure)), 0)

    def narrow(self, model: Facility, choice: Choice) -> Choice:
        return choice.without(model.calendar.flags_for(self.measure))


@dataclass(frozen=True)
class Incomplete(Rejected):
    """x[measure] <= 0, since a figure that its NPU needs is not known"""


@dataclass(frozen=True)
class Unpriced(Incomplete):
    """x[measure] <= 0, since its cost is not known"""


@dataclass(frozen=True)
class EffectUnknown(Incomplete):
    """x[measure] <= 0, since one of its effects is not known"""


@dataclass(frozen=True)
class NotBefore(Restriction):
    """x[measure, k] = 0, for every k < year"""

    measure: int
    year: int

    def holds(self, model: Facility, plan: Plan) -> bool:
        return not 0 < plan[self.measure] < self.year

    def constrain(self, x: Variables) -> None:
        x.program.at_most(x.started_by(self.measure, self.year - 1), 0)

    def narrow(self, model: Facility, choice: Choice) -> Choice:
        return choice.within(model.calendar.flags_for(self.measure), self.year, NEVER)


@dataclass(frozen=True)
class Deadline(Restriction):
    """x[measure, k] = 0, for every k with k + build years > year"""

    measure: int
    year: int

    def _last_start(self, model: Facility) -> int:
        return self.year - int(model.calendar.build_years[self.measure])

    def holds(self, model: Facility, plan: Plan) -> bool:
        return bool(plan[self.measure] <= max(self._last_start(model), 0))

    def constrain(self, x: Variables) -> None:
        in_time = x.started_by(self.measure, self._last_start(x.model))
        x.program.at_most(x.started_by(self.measure, NEVER) + in_time * -1, 0)

    def narrow(self, model: Facility, choice: Choice) -> Choice:
        return choice.within(model.calendar.flags_for(self.measure), 1, self._last_start(model))


@dataclass(frozen=True)
class WithinPlan(Restriction):
    """x[m, k] = 0, unless all payments fall in budgeted years and a year of work is left"""

    def holds(self, model: Facility, plan: Plan) -> bool:
        return bool(((plan == 0) | (plan <= model.last_starts)).all())

    def constrain(self, x: Variables) -> None:
        """Such a start has no variable."""


def _fits(amounts: Floats, limit: float) -> bool:
    """Whether sum(amounts) <= limit. A close call is settled in decimals, so 0.1 + 0.2 fits 0.3."""
    margin = limit - float(amounts.sum())
    if abs(margin) > SLACK * (np.abs(amounts).sum() + abs(limit)):
        return margin > 0
    with localcontext(prec=200):
        return sum(map(Decimal, map(repr, amounts.tolist()))) <= Decimal(repr(float(limit)))
