"""What each rule of a portfolio is called."""

import math
from collections.abc import Sequence

from forestall.base import formats
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.study.study import Study
from measures import rules
from measures.portfolio.search import NoPortfolioError
from measures.portfolio.shortfall import funded_in_year_one, least_shortfall
from measures.safety.limits import IndividualLimit, Limit, NoMoreDeaths, SocietalLimit


def describe_rule(study: Study, rule: rules.Rule) -> str:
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


def describe_clash(study: Study, error: NoPortfolioError) -> str:
    """Which rules cannot hold together, and what sum would mend that."""
    cause = _clash_sentences(study, error)
    if study.model.effect_unknown.any() and any(isinstance(rule, Limit) for rule in error.clash):
        return f"{cause} {_('Measures whose effect is not known were not considered.')}"
    return cause


def _clash_sentences(study: Study, error: NoPortfolioError) -> str:
    clash, model = error.clash, error.model
    limits = [describe_rule(study, rule) for rule in clash if isinstance(rule, Limit)]
    if limits and len(limits) == len(clash):
        return _(
            "No choice of the measures on offer meets {limits}.", limits=formats.listed(limits)
        )
    unable = (r for r in clash if isinstance(r, rules.Required | rules.NotBefore | rules.Requires))
    if any(
        model.last_starts[rule.measure] < model.calendar.own_start[rule.measure] for rule in unable
    ):
        clash += (rules.WithinPlan(),)
    listed = "; ".join(describe_rule(study, rule) for rule in clash)
    cause = _("No set of measures meets these rules: {rules}.", rules=listed)
    clashing = [rule for rule in clash if isinstance(rule, rules.PurchaseCap)]
    if not clashing:
        return cause if limits else f"{cause} {_('Relax one of them.')}"
    at_start = funded_in_year_one(model)
    for caps in [at_start, clashing] if limits or set(clashing) <= set(at_start) else [clashing]:
        if caps and (shortfall := least_shortfall(model, caps)):
            return f"{cause} {money_needed(study, caps, shortfall)}"
    if shortfall := least_shortfall(model.with_only(clash), clashing):
        return (
            f"{cause} {money_needed(study, clashing, shortfall)} {_('Other rules clash as well.')}"
        )
    return f"{cause} {_('Relax one of them.')}"


def money_needed(study: Study, caps: Sequence[rules.PurchaseCap], shortfall: float) -> str:
    more = formats.money(round_up(shortfall), study.currency)
    years = sorted({cap.since for cap in caps if isinstance(cap, rules.YearlyBudget)})
    if len(years) > 1:
        return _(
            "It takes {more} more in each of: {years}.", more=more, years=study.year_span(years)
        )
    if years:
        return _("It takes {more} more in {year}.", more=more, year=study.year_name(years[0]))
    least = formats.money(round_up(caps[0].limit + shortfall), study.currency)
    return _("It takes a budget of {least}, which is {more} more.", least=least, more=more)


def round_up(amount: float) -> float:
    """Shown to the nearest unit, a sum that is needed could fall short."""
    return math.ceil(amount * (1 - 1e-12)) if amount >= 1000 else amount
