"""What the best plan is best at. Whatever depends on a study's objective asks this."""

from dataclasses import dataclass

from measures.ledger import Ledger
from measures.model import Model
from measures.plan import Plan
from measures.portfolio.goals import NetValue, Score
from measures.portfolio.search import Best, best_plan
from measures.rules import MinScore
from measures.safety.alarp import LifeValues
from measures.safety.limits import Limit
from measures.safety.safest import with_safety_constraints


@dataclass(frozen=True)
class Objective:
    """The highest NPU. The others differ from it where they say so."""

    counts_harm = False
    """Whether its ledger adds the harm to people to the money."""
    puts_score_first = False
    """Whether its ledger only settles ties of the protection score."""

    def ledger(self, model: Model) -> Ledger:
        """The ledger whose net value it makes highest."""
        return model.ledger

    def constrained(self, model: Model) -> Model:
        """The model with any rules that the objective itself brings."""
        return model

    def best_plan(self, model: Model, seconds: float) -> Best:
        """The best plan of a `constrained` model. Raises NoPortfolioError if no plan is allowed."""
        return best_plan(model, [NetValue(self.ledger(model))], seconds)

    def matching(self, model: Model, plan: Plan) -> Model:
        """The model that allows only plans which its ledger may fairly compare with this one."""
        return model


@dataclass(frozen=True)
class HighestScore(Objective):
    """The highest protection score, with ties going to NPU."""

    puts_score_first = True

    def best_plan(self, model: Model, seconds: float) -> Best:
        return best_plan(model, [Score(), NetValue(model.ledger)], seconds)

    def matching(self, model: Model, plan: Plan) -> Model:
        return model.with_rules(MinScore(model.score(plan)))


@dataclass(frozen=True)
class Safest(Objective):
    """Every limit on risk to life met, and all that is reasonably practicable taken."""

    values: LifeValues
    limits: tuple[Limit, ...]

    counts_harm = True

    def ledger(self, model: Model) -> Ledger:
        return self.values.ledger(model)

    def constrained(self, model: Model) -> Model:
        return with_safety_constraints(model, self.limits)
