"""What the best plan is best at. Whatever depends on a study's objective asks this."""

from dataclasses import dataclass, replace
from math import inf
from typing import ClassVar

from measures.formulation.variables import Variables
from measures.ledger import Ledger
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.goals import Goal, LeastPrice, NetValue, Score
from measures.portfolio.search import Best, NoPortfolioError, best_plan, feasible
from measures.rules import Rule, Rules
from measures.safety.alarp import LifeValues
from measures.safety.limits import NoMoreDeaths, RiskLimit, SocietalLimit


@dataclass(frozen=True)
class Objective:
    """The highest NPU. The others differ from it where they say so."""

    counts_harm = False
    """Whether its ledger adds the harm to people to the money."""
    first_goal: ClassVar[Goal | None] = None
    """What it puts before its ledger, which then only settles ties."""

    def ledger(self, model: Model) -> Ledger:
        """The ledger whose net value it makes highest."""
        return model.ledger

    def goals(self, model: Model) -> list[Goal]:
        """What it makes highest. Each later goal settles the ties of those before."""
        return [*filter(None, [self.first_goal]), NetValue(self.ledger(model))]

    def constrained(self, model: Model, give_up_at: float = inf) -> Model:
        """The model with any rules that the objective itself brings.

        Raises UndecidedError if they are not known by `give_up_at`, a reading of `time.monotonic`.
        """
        return model

    def best_plan(self, model: Model, seconds: float, give_up_at: float = inf) -> Best:
        """The best plan of a `constrained` model, as `search.best_plan` finds it for the goals."""
        return best_plan(model, self.goals(model), seconds, give_up_at=give_up_at)

    def matching(self, model: Model, plan: Plan) -> Model:
        """The model that allows only plans which its ledger may fairly compare with this one."""
        goal = self.first_goal
        return self.constrained(model).with_rules(*goal.floor(goal.of(model, plan)) if goal else ())

    def for_any_budget(self) -> "Objective":
        """The objective by which a frontier shows what each budget can buy."""
        return self


@dataclass(frozen=True)
class HighestScore(Objective):
    """The highest protection score, with ties going to NPU."""

    first_goal = Score()


@dataclass(frozen=True)
class WithinLimits(Objective):
    """The highest NPU among the finished plans that meet these rules on risk to life."""

    rules: Rules

    def constrained(self, model: Model, give_up_at: float = inf) -> Model:
        return model.with_rules(*self.rules)


@dataclass(frozen=True)
class Cheapest(WithinLimits):
    """The least sum of prices that meets every rule, with ties going to NPU."""

    first_goal = LeastPrice()

    def for_any_budget(self) -> Objective:
        """The cheapest set is the same at every budget, so a frontier shows NPU from there up."""
        return WithinLimits(self.rules)


@dataclass(frozen=True)
class Safest(Objective):
    """Every limit on risk to life met, and all that is reasonably practicable taken."""

    values: LifeValues
    limits: tuple[RiskLimit, ...]

    counts_harm = True

    def ledger(self, model: Model) -> Ledger:
        return self.values.ledger(model)

    def constrained(self, model: Model, give_up_at: float = inf) -> Model:
        """The model with the limits on risk to life as rules, and with no rise in deaths allowed.

        The finished plan must meet the limits. So must each earlier year in which any plan can, the
        later years first.
        """
        constrained = model.with_rules(NoMoreDeaths(), *self.limits)
        earlier = Variables(model, model.open_choice()).stages[:-1] if self.limits else []
        for stage in reversed(earlier):
            sooner = constrained.with_rules(
                *(replace(one, year=stage.first) for one in self.limits)
            )
            if feasible(sooner, give_up_at) is not None:
                constrained = sooner
        return constrained


def rules_in_proof(error: NoPortfolioError) -> Rules:
    """The rules that the proof of infeasibility may rest on. They conflict without the others."""

    def may_bind(rule: Rule) -> bool:
        if isinstance(rule, NoMoreDeaths):
            return not error.model.losses.has_diminishing_returns  # Else nothing raises a loss.
        return not isinstance(rule, SocietalLimit)  # It has no rows until it cuts off a plan.

    return tuple(rule for rule in error.model.rules if rule in error.cut_by or may_bind(rule))
