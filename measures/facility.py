"""What any plan would do to a facility, whether or not the rules allow it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from damage.arrays import Flags, Floats, Ints
from measures.costs import Costs, cash_flows
from measures.finance import Finance
from measures.hierarchy import Protection
from measures.ledger import Benefit, Ledger
from measures.losses import Losses
from measures.plan import Bought, Calendar, Plan


@dataclass(frozen=True, eq=False)
class Facility:
    """A what-if, or a batch of draws, is the same facility with some of its parts replaced."""

    losses: Losses
    costs: Costs
    finance: Finance
    protection: Protection

    @property
    def calendar(self) -> Calendar:
        """When measures work, and which are installed."""
        return self.losses.calendar

    @property
    def count(self) -> int:
        """The number of measures."""
        return self.calendar.count

    @cached_property
    def ledger(self) -> Ledger:
        """The money of the method: prevented damage against the measures' costs."""
        damage = Benefit(self.losses.money_stakes, self.finance.damage_profile)
        flows = cash_flows(self.costs, self.finance, self.calendar)
        return Ledger(self.losses, self.finance, (damage,), flows)

    def npu(self, plan: Plan) -> Floats:
        """The plan's net prevented damage, in today's money."""
        return self.ledger.net_value(plan)

    def score(self, bought: Bought) -> float:
        """The protection score, from 0 to 1, with these measures in place."""
        return self.protection.score(self.calendar.in_service(bought))

    def stages(self, plan: Plan) -> list[tuple[int, int, Flags]]:
        """The plan's `Calendar.stages` within the period."""
        return self.calendar.stages(plan, self.finance.years)

    @cached_property
    def last_starts(self) -> Ints:
        """As (measures,): the last start that keeps all payments, and a year's work, in time."""
        calendar, years = self.calendar, self.finance.years
        paid_in_time = min(calendar.budget_years or years, years) + 1 - self.costs.paying_years
        return np.minimum(paid_in_time, years - calendar.build_years) * ~calendar.installed
