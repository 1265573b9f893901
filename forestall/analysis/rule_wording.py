"""What each rule of a portfolio is called."""

import math
import time
from collections.abc import Sequence

from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.study import Study
from measures import rules
from measures.model import Model
from measures.objective import rules_in_proof
from measures.portfolio.conflict import RuleConflict, minimal_conflict
from measures.portfolio.search import NoPortfolioError, UndecidedError
from measures.portfolio.shortfall import Shortfall, funded_in_year_one, least_shortfall
from measures.safety.limits import IndividualLimit, NoMoreDeaths, RiskLimit, SocietalLimit
from measures.tolerances import ROUNDING

_CONFLICT_SHARE = 0.4
"""Of the time for explaining a conflict. The rest is for the money that would mend it."""


def describe_rule(study: Study, rule: rules.Rule) -> str:
    """The rule as a clause without a full stop, such as "the budget is 100,000"."""

    def name(measure: int) -> str:
        return quoted(study.names("measures")[measure])

    def money(amount: float) -> str:
        return formats.money(amount, study.currency)

    match rule:
        case rules.Budget(limit):
            return _("the budget is {amount}", amount=money(limit))
        case rules.RunningCostCap(limit):
            return _("running costs may rise by {amount} a year at most", amount=money(limit))
        case rules.YearlyBudget(since, year, limit):
            when = study.year_span(range(since, year + 1))
            return _("the budget for {years} is {amount}", years=when, amount=money(limit))
        case rules.NotBefore(measure, year):
            return _(
                "{name} cannot start before {year}", name=name(measure), year=study.year_name(year)
            )
        case rules.Deadline(measure, year):
            return _("{name} must work by {year}", name=name(measure), year=study.year_name(year))
        case rules.WithinPlan():
            return _(
                "a measure must be paid for within the plan's years, and work within the period"
            )
        case rules.MinScore(limit):
            return _("the least score is {score}", score=formats.percent(limit))
        case rules.Requires(measure, other):
            return _("{name} requires {other}", name=name(measure), other=name(other))
        case rules.Excludes(measure, other):
            return _("{name} excludes {other}", name=name(measure), other=name(other))
        case rules.Required(measure):
            return _("{name} is required", name=name(measure))
        case rules.Unpriced(measure):
            return _("{name} is not priced", name=name(measure))
        case rules.EffectUnknown(measure):
            return _("the effect of {name} is not known", name=name(measure))
        case rules.Rejected(measure):
            return _("{name} is rejected", name=name(measure))
        case IndividualLimit(place):
            return _("the risk limit at {name}", name=quoted(study.places[place].shown_name))
        case SocietalLimit(criterion):
            return _("the F/N limit {name}", name=quoted(study.criteria[criterion].name))
        case NoMoreDeaths():
            return _("expected deaths may not rise")
    raise ValueError(rule)


def describe_conflict(study: Study, error: NoPortfolioError, deadline: float) -> str:
    """Sentences that say which rules cannot hold together, and what sum would mend that.

    What is not proven by `deadline`, a reading of `time.monotonic`, is said to be so.
    """
    now, model = time.monotonic(), error.model
    conflict = minimal_conflict(
        model, rules_in_proof(error), now + _CONFLICT_SHARE * (deadline - now)
    )
    limits = [describe_rule(study, rule) for rule in conflict.rules if isinstance(rule, RiskLimit)]
    if limits and len(limits) == len(conflict.rules):
        listed = formats.listed(limits)
        sentences = [_("No choice of the measures on offer meets {limits}.", limits=listed)]
    else:
        listed = "; ".join(describe_rule(study, rule) for rule in _to_name(model, conflict.rules))
        sentences = [
            _("No set of measures meets these rules: {rules}.", rules=listed),
            _remedy(study, model, conflict, deadline),
        ]
    if not conflict.is_minimal:
        sentences.append(_("Fewer of these rules may be enough to clash."))
    if limits and study.model.effect_unknown.any():
        sentences.append(_("Measures whose effect is not known were not considered."))
    return " ".join(filter(None, sentences))


def _to_name(model: Model, conflict: rules.Rules) -> rules.Rules:
    """The rule `WithinPlan` acts by leaving starts out, so no search finds it in a conflict."""
    demands = rules.Required | rules.NotBefore | rules.Requires
    is_too_late = model.last_starts < model.calendar.stated_start
    if any(is_too_late[rule.measure] for rule in conflict if isinstance(rule, demands)):
        return (*conflict, rules.WithinPlan())
    return conflict


def _remedy(study: Study, model: Model, conflict: RuleConflict, deadline: float) -> str:
    """The money that would mend the conflict, or else the advice to relax a rule, or nothing."""
    relax = _("Relax one of them.") if conflict.is_minimal else ""
    has_limits = any(isinstance(rule, RiskLimit) for rule in conflict.rules)
    binding = [rule for rule in conflict.rules if isinstance(rule, rules.PurchaseCap)]
    if not binding:
        return "" if has_limits else relax
    at_start = funded_in_year_one(model)
    tries_start = at_start and (has_limits or set(binding) <= set(at_start))
    try:
        for caps in [at_start, binding] if tries_start else [binding]:
            if (shortfall := least_shortfall(model, caps, deadline)) and shortfall.amount:
                return money_needed(study, caps, shortfall)
        shortfall = least_shortfall(model.with_only(conflict.rules), binding, deadline)
    except UndecidedError:
        return _("The search stopped before it found a budget that is enough.")
    if shortfall and shortfall.amount:
        return f"{money_needed(study, binding, shortfall)} {_('Other rules clash as well.')}"
    return relax


def money_needed(study: Study, caps: Sequence[rules.PurchaseCap], shortfall: Shortfall) -> str:
    """Says how much must be added to each of these caps, and whether less might do."""
    sentence = _amount_needed(study, caps, shortfall.amount)
    if shortfall.is_least:
        return sentence
    return f"{sentence} {_('That is the best figure found, and is not proven: less may do.')}"


def _amount_needed(study: Study, caps: Sequence[rules.PurchaseCap], amount: float) -> str:
    more = formats.money(round_up(amount), study.currency)
    years = sorted({cap.since for cap in caps if isinstance(cap, rules.YearlyBudget)})
    if len(years) > 1:
        return _(
            "It takes {more} more in each of: {years}.", more=more, years=study.year_span(years)
        )
    if years:
        return _("It takes {more} more in {year}.", more=more, year=study.year_name(years[0]))
    least = formats.money(round_up(caps[0].limit + amount), study.currency)
    return _("It takes a budget of {least}, which is {more} more.", least=least, more=more)


def round_up(amount: float) -> float:
    """Money from 1,000 up is shown to the unit, and a sum that is needed must not fall short."""
    return math.ceil(amount * (1 - ROUNDING)) if amount >= 1000 else amount
