"""What one search makes highest: as a figure for a plan, and as the program's objective."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from measures.formulation.choice import Choice
from measures.formulation.program import Expression
from measures.formulation.variables import Variables
from measures.ledger import Ledger
from measures.model import Model
from measures.plan import Plan
from measures.rules import Budget, MinScore, Rule
from measures.tolerances import ROUNDING


class Goal(ABC):
    """A figure to maximise. Both of its forms must agree on every plan."""

    ceiling = 1.0
    """No plan's value is higher. A `NetValue` has a bound of its own, from its ledger."""

    @abstractmethod
    def of(self, model: Model, plan: Plan) -> float:
        """The plan's value, by the ordinary evaluation."""

    @abstractmethod
    def negated(self, x: Variables) -> Expression:
        """Minus that value in the program's variables, since the solver minimises."""

    def floor(self, value: float) -> tuple[Rule, ...]:
        """The rules that keep this value, while a later goal settles the ties."""
        raise TypeError(f"no goal can follow {self}")

    def formulated(self, model: Model, choice: Choice) -> Variables:
        """The program for this goal over a choice of plans, under the model's rules."""
        x = Variables(model, choice)
        x.program.objective = self.negated(x)
        for rule in model.rules:
            rule.constrain(x)
        return x


@dataclass(frozen=True, eq=False)
class NetValue(Goal):
    """A ledger's present benefits less its present costs."""

    ledger: Ledger

    def of(self, model: Model, plan: Plan) -> float:
        return float(self.ledger.net_value(plan))

    def negated(self, x: Variables) -> Expression:
        return x.negative_net_value(self.ledger)


class Score(Goal):
    """The protection score of the finished plan."""

    def of(self, model: Model, plan: Plan) -> float:
        return model.score(plan)

    def negated(self, x: Variables) -> Expression:
        return x.score() * -1

    def floor(self, value: float) -> tuple[Rule, ...]:
        return (MinScore(value),)


class LeastPrice(Goal):
    """Minus the sum of the prices, as they count against a budget."""

    ceiling = 0.0

    def of(self, model: Model, plan: Plan) -> float:
        return -float(model.ledger.counted_price @ (plan > 0))

    def negated(self, x: Variables) -> Expression:
        return x.by_start(lambda _plan: x.model.ledger.counted_price)

    def floor(self, value: float) -> tuple[Rule, ...]:
        # A budget is judged in exact decimals, whose sum may lie just above that of the floats.
        return (Budget(-value * (1 + ROUNDING)),)


class Feasibility(Goal):
    """Any plan that meets the rules will do."""

    def of(self, model: Model, plan: Plan) -> float:
        return 0.0

    def negated(self, x: Variables) -> Expression:
        return Expression()
