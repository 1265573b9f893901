"""The best set of measures, the reasons for it, and the best sets for other budgets."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from damage.arrays import net
from forestall.analysis.explanations import LeftOut, Overlap, left_out_of, overlap_of
from forestall.analysis.objective import objective_of
from forestall.analysis.portfolio import Portfolio, appraise_portfolio
from forestall.analysis.result import StudyResult, assumptions_of, warnings_of
from forestall.analysis.rule_wording import describe_conflict, money_needed
from forestall.analysis.safety.lives import LifeSaver, life_savers
from forestall.analysis.safety.verdict import Safety, safety_of
from forestall.analysis.schedule import Scheduled, schedule_of
from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.problems import InfeasibleError, StudyError, quoted
from forestall.study.selection import Selection, Start, Starts
from forestall.study.study import Study
from measures.model import Model
from measures.objective import HighestScore, Objective
from measures.portfolio import frontier
from measures.portfolio.search import Best, NoPortfolioError, UndecidedError
from measures.portfolio.shortfall import Shortfall, funded_in_year_one, overrun
from measures.portfolio.year_by_year import year_by_year
from measures.rules import Cap, Deadline, NotBefore, Rejected, Required

TIME_LIMIT = 60.0
SIDE_LIMIT = 10.0
"""Seconds for a solve that answers a side question."""
FEW = 25
"""Up to this many measures, solving again for each of them is quick."""
_OVERTIME = 1.2
"""As a multiple of the time limit: when all solves end, those behind the reasons included."""
_LEAST_PATIENCE = 3.0
"""Seconds for learning whether any set meets the rules, however short the limit."""

Progress = Callable[[float], object]


def each_of_many(study: Study) -> float:
    """Seconds for each of the solves behind a frontier, bands of rates, or draws."""
    return SIDE_LIMIT if study.model.count <= FEW else 1.0


def unobserved(_share: float) -> None:
    """Stands in for a progress bar."""


@dataclass(frozen=True)
class Optimum(StudyResult):
    """The best set that was found, how far it is proven, and the reasons for it."""

    objective: str
    portfolio: Portfolio
    optimal: bool
    gap: float
    timed_out: bool
    """Whether the time limit is why it is not optimal."""
    overlap: Overlap
    left_out: tuple[LeftOut, ...]
    life_safety: tuple[LifeSaver, ...]
    """The life test on each measure that is left out."""
    safety: Safety
    schedule: tuple[Scheduled, ...]
    gain_over_year_by_year: float | None
    """The NPU gained over buying the best set for each year in turn, where that was worked out."""


@dataclass(frozen=True)
class Point:
    """The best set for some budget, or under some further rule."""

    measures: tuple[str, ...]
    capital_cost: float
    npu: float
    protection_score: float
    optimal: bool
    starts: Starts


@dataclass(frozen=True)
class Forced:
    """What making a measure required would cost. None if no set could then meet the rules."""

    npu_lost: float | None
    displaces: tuple[str, ...] = ()
    optimal: bool = True
    score_lost: float | None = None
    """Under the score objective this is the cost, and NPU may well rise."""


@dataclass(frozen=True)
class Move:
    """What starting one measure in another year would do."""

    alone: Portfolio
    """With all the others left as they are."""
    replanned: Point | None
    """The best plan that starts it then. None if no such plan meets the rules."""


class SearchTimeoutError(StudyError):
    """The time ran out before it was known whether any set meets the rules."""


@contextmanager
def _explaining_errors(study: Study, deadline: float | None = None) -> Iterator[None]:
    """Turn the search's errors into sentences. A conflict is looked into until `deadline`."""
    try:
        yield
    except NoPortfolioError as error:
        deadline = time.monotonic() + SIDE_LIMIT if deadline is None else deadline
        raise InfeasibleError(describe_conflict(study, error, deadline)) from None
    except UndecidedError as error:
        unknown = _("It is not known whether any set meets the rules.")
        if error.timed_out:
            advice = _("The time ran out first: allow more time.")
            raise SearchTimeoutError(f"{unknown} {advice}") from None
        raise StudyError(f"{unknown} {_solver_failure()}") from None


def _solver_failure() -> str:
    return _("The solver stopped with an error.")


def solve(study: Study, seconds: float, model: Model | None = None) -> Best:
    """The best set for the study, or for a variant of its model.

    It searches for `seconds`, or for as long as it takes to find a set that meets the rules.
    Raises InfeasibleError if none does.
    """
    objective = objective_of(study)
    with _explaining_errors(study):
        return objective.best_plan(objective.constrained(model or study.model), seconds)


@dataclass(frozen=True)
class _SideSolver:
    """Solves the variants behind the reasons, each for `seconds`, and all by one deadline."""

    objective: Objective
    seconds: float
    deadline: float

    @property
    def seconds_left(self) -> float:
        return min(self.seconds, self.deadline - time.monotonic())

    def best(self, model: Model) -> Best | None:
        """None if no plan that meets the variant's rules is found."""
        try:
            constrained = self.objective.constrained(model, self.deadline)
            return self.objective.best_plan(constrained, self.seconds_left, self.deadline)
        except (NoPortfolioError, UndecidedError):
            return None


def _unbudgeted(study: Study, best: Best, side: _SideSolver) -> Best:
    """The best plan if no cap on money applied; failing that, the one within the caps."""
    model = study.model
    rules = tuple(rule for rule in model.rules if not isinstance(rule, Cap))
    if len(rules) == len(model.rules):
        return best
    return side.best(model.with_only(rules)) or best


def gap_caution(gap: float) -> str:
    """The warning for a set that is not proven, given its gap as a share from 0."""
    return _(
        "This is the best set found, but it is not proven to be the best. The proven gap is {gap}.",
        gap=formats.percent(gap),
    )


def optimize(study: Study, *, time_limit: float = TIME_LIMIT) -> Optimum:
    """The best set under the study's objective, budgets and rules.

    It searches for `time_limit` seconds, and the solves behind the reasons take up to a fifth more.
    Raises InfeasibleError, which names the rules that clash, if no set meets them, and StudyError
    if that is still not known by then.
    """
    if not time_limit > 0:
        raise StudyError(_("The time limit must be above zero."))
    started, objective = time.monotonic(), objective_of(study)
    deadline = started + max(_OVERTIME * time_limit, _LEAST_PATIENCE)
    with _explaining_errors(study, deadline):
        searched = objective.constrained(study.model, deadline)
        best = objective.best_plan(searched, started + time_limit - time.monotonic(), deadline)
    # Each solve behind the reasons gets as long as the search took, within a sixth of the limit.
    seconds = min(max(time.monotonic() - started, 1.0), time_limit / 6)
    side = _SideSolver(objective, seconds, deadline)
    unbudgeted = _unbudgeted(study, best, side)
    portfolio, savers = appraise_portfolio(study, best.plan), life_savers(study, best.plan)
    safety = safety_of(study, best.plan, savers)
    if safety.ok is False and objective.counts_harm:
        ways = _missing_money(study, unbudgeted), _lives_first(study, safety.called_for, side)
        safety = replace(safety, findings=(*safety.findings, *filter(None, ways)))
    return Optimum(
        warnings=warnings_of(
            study,
            *portfolio.warnings,
            *safety.findings,
            _solver_failure() if best.solver_failed else "",
            "" if best.optimal else gap_caution(best.gap),
        ),
        assumptions=assumptions_of(study),
        objective=study.settings.objective,
        portfolio=portfolio,
        optimal=best.optimal,
        gap=best.gap,
        timed_out=best.timed_out,
        overlap=overlap_of(study, best.plan),
        left_out=left_out_of(study, searched, best.plan, unbudgeted.plan, safety.called_for),
        life_safety=savers,
        safety=safety,
        schedule=schedule_of(study, best.plan),
        gain_over_year_by_year=_planning_gain(study, portfolio.npu, side.seconds_left),
    )


def _planning_gain(study: Study, npu: float, seconds: float) -> float | None:
    if not study.budgets or objective_of(study) != Objective():
        return None
    plan = year_by_year(study.model, seconds)
    return None if plan is None else max(float(net(np.array(npu), study.model.npu(plan))), 0.0)


def _missing_money(study: Study, unbudgeted: Best) -> str:
    caps = funded_in_year_one(study.model)
    if not (missing := overrun(study.model, unbudgeted.plan, caps)):
        return ""
    cause = _("The budget cannot buy the best set that holds all that safety calls for.")
    return f"{cause} {money_needed(study, caps, Shortfall(missing, unbudgeted.optimal))}"


def _lives_first(study: Study, called_for: tuple[str, ...], side: _SideSolver) -> str:
    """The objective adds money to lives, so a set that is worth less may still be the safer."""
    insisting = study.model.with_rules(
        *(Required(study.ids("measures").index(m)) for m in called_for)
    )
    best = side.best(insisting) if called_for else None
    if best is None or safety_of(study, best.plan, life_savers(study, best.plan)).ok is False:
        return ""
    return _(
        "With {names} made required, a set that is worth less fits the budget, and leaves out "
        "no priced measure that is called for.",
        names=formats.listed([quoted(name) for name in study.names_of(called_for)]),
    )


def safest(study: Study, *, time_limit: float = TIME_LIMIT) -> Optimum:
    """The best set under the safety objective, whatever the study's own is."""
    return optimize(study.with_settings(objective="safety"), time_limit=time_limit)


def set_in_question(study: Study, measures: Selection | None) -> tuple[Starts, tuple[str, ...]]:
    """The named measures, or else the best set, and the cautions that go with them."""
    if measures is not None:
        portfolio = appraise_portfolio(study, study.choose(measures))
        return portfolio.starts, portfolio.warnings
    try:
        best = optimize(study)
    except InfeasibleError as error:
        return (), (str(error),)
    general = set(warnings_of(study))
    return best.portfolio.starts, tuple(text for text in best.warnings if text not in general)


def point_of(study: Study, best: Best, model: Model | None = None) -> Point:
    """The headline figures of a plan, in the study or in this variant of its model."""
    model, plan = model or study.model, best.plan
    capital, npu = float(model.costs.capital @ (plan > 0)), float(model.npu(plan))
    return Point(
        study.ids_of(plan), capital, npu, model.score(plan), best.optimal, study.starts_of(plan)
    )


def budget_frontier(
    study: Study, progress: Progress = unobserved, *, coarse: bool = False
) -> tuple[Point, ...]:
    """From the cheapest set up. Beyond the last one's cost, more money adds nothing."""
    objective, is_small = objective_of(study).for_any_budget(), study.model.count <= FEW
    fine_steps = inf if isinstance(objective, HighestScore) else 40  # Every step of a score shows.
    steps = 4 if coarse else fine_steps if is_small else 12

    def best(model: Model) -> Best:
        return objective.best_plan(objective.constrained(model), each_of_many(study))

    with _explaining_errors(study):
        found = frontier.frontier(study.model, best, steps, study.total_budget, progress)
    return tuple(point_of(study, best) for best in found)


def score_frontier(study: Study, progress: Progress = unobserved) -> tuple[Point, ...]:
    """The highest protection score that each budget can buy."""
    return budget_frontier(study.with_settings(objective="score"), progress)


def forcing(
    study: Study, best: Starts, measures: tuple[str, ...], progress: Progress = unobserved
) -> dict[str, Forced]:
    """Solve again with each of these measures required, and compare with the best set."""
    model = study.model
    found = {}
    npu, score = float(model.npu(study.choose(best))), model.score(study.choose(best))
    for done, measure in enumerate(measures):
        progress(done / len(measures))
        index = study.ids("measures").index(measure)
        rules = tuple(rule for rule in model.rules if rule != Rejected(index))
        try:
            insisting = model.with_only((*rules, Required(index)))
            point = point_of(study, solve(study, SIDE_LIMIT, insisting))
        except InfeasibleError:
            found[measure] = Forced(None)
        else:
            by_score = isinstance(objective_of(study), HighestScore)
            score_lost = score - point.protection_score if by_score else None
            gone = tuple(member.id for member in best if member.id not in point.measures)
            found[measure] = Forced(npu - point.npu, gone, point.optimal, score_lost)
    return found


def moving(study: Study, starts: Starts, moved: Start) -> Move:
    """Give one member of the plan `starts` the year in `moved`; then plan the rest afresh."""
    model, index = study.model, study.ids("measures").index(moved.id)
    plan = study.choose([moved if start.id == moved.id else start for start in starts])
    ready = moved.year + int(model.calendar.build_years[index])
    held = model.with_rules(Required(index), NotBefore(index, moved.year), Deadline(index, ready))
    try:
        replanned = point_of(study, solve(study, SIDE_LIMIT, held))
    except InfeasibleError:
        replanned = None
    return Move(appraise_portfolio(study, plan), replanned)
