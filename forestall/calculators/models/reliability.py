"""How reliable a structure should be."""

from forestall.base.columns import Kind
from forestall.base.formats import Style
from forestall.base.i18n import N_, _
from forestall.calculators.declaration import (
    Calculator,
    InputError,
    Output,
    Values,
    Warn,
    needed,
    number,
    share,
)
from measures.safety import reliability

_OBSOLESCENCE = share("obsolescence", N_("Obsolescence rate"), N_("The share replaced each year."))
_SWTP = N_("Societal willingness to pay (SWTP)")
_K1 = Output("k1", N_("Marginal safety cost K1"))


def _k1(given: Values, cost: str, deaths: str) -> float:
    rates = given["discount_rate"] + given["obsolescence"]
    if not rates:
        raise InputError("obsolescence", _("this and the discount rate cannot both be zero."))
    return reliability.marginal_safety_cost(given[cost], rates, given["swtp"], given[deaths])


def _target(given: Values, warn: Warn) -> Values:
    k1 = _k1(given, "safety_cost_per_m2", "deaths_per_m2")
    failure = reliability.acceptable_failure(k1)
    if failure >= 1:
        warn(_("Safety costs so much beside the lives at stake that the method sets no target."))
        return {"k1": k1}
    outputs: Values = {
        "k1": k1,
        "failure_probability": failure,
        "beta": reliability.reliability_index(failure),
    }
    if given["years"]:
        outputs["period_failure_probability"] = period_failure = reliability.failure_over_years(
            failure, given["years"]
        )
        outputs["period_beta"] = (
            reliability.reliability_index(period_failure) if period_failure < 1 else None
        )
    if given["event_frequency"] and given["event_frequency"] <= failure:
        warn(_("The event is rarer than the target, so even certain failure in it would meet it."))
    elif given["event_frequency"]:
        outputs["conditional_failure_probability"] = chance = failure / given["event_frequency"]
        outputs["conditional_beta"] = reliability.reliability_index(chance)
    return outputs


def _safety_factor(given: Values, warn: Warn) -> Values:
    names = ("base_cost", "safety_cost", "failure_loss", "discount_rate", "obsolescence")
    design = reliability.Design(*(given[name] for name in (*names, "resistance_cov", "load_cov")))
    factor = design.cheapest_factor()
    outputs = {"economic_factor": factor}
    if given["swtp"] or given["deaths"]:
        needed(given, "swtp", "deaths")
        outputs["k1"] = _k1(given, "safety_cost", "deaths")
        outputs["acceptable_factor"] = design.acceptable_factor(outputs["k1"])
        if factor < outputs["acceptable_factor"]:
            factor = design.cheapest_factor(outputs["acceptable_factor"])
    if design.failure(factor) > 0.5:
        warn(_("At these costs, letting the structure fail is cheapest. Check the inputs."))
    return outputs | {
        "factor": factor,
        "failure_probability": design.failure(factor),
        "total_cost": design.total_cost(factor),
    }


CALCULATORS = (
    Calculator(
        "target-reliability",
        N_("Target reliability"),
        N_("The yearly chance of failure that life safety allows a structure."),
        N_(
            "After ISO 2394: K1 = C1 (discount + obsolescence) / (SWTP n); Pf = K1 / 5; β = "
            "−Φ⁻¹(Pf). Over T years, 1 − (1 − Pf)^T. Given an event, Pf / its frequency."
        ),
        (
            number("safety_cost_per_m2", N_("Safety cost per m²"), kind=Kind.MONEY),
            share("discount_rate", N_("Discount rate")),
            _OBSOLESCENCE,
            number("swtp", _SWTP, kind=Kind.MONEY),
            number("deaths_per_m2", N_("Deaths per m² in a failure")),
            number("years", N_("Reference period"), N_("years"), needed=False),
            number("event_frequency", N_("Frequency of the event"), N_("per year"), needed=False),
        ),
        (
            Output("failure_probability", N_("Yearly chance of failure"), main=True),
            Output("beta", N_("Reliability index β"), main=True),
            _K1,
            Output("period_failure_probability", N_("Chance of failure in the period")),
            Output("period_beta", N_("β for the period")),
            Output("conditional_failure_probability", N_("Chance of failure, given the event")),
            Output("conditional_beta", N_("β, given the event")),
        ),
        _target,
        {
            "safety_cost_per_m2": 10,
            "discount_rate": 0.03,
            "obsolescence": 0.02,
            "swtp": 1141000,
            "deaths_per_m2": 0.03,
        },
    ),
    Calculator(
        "safety-factor",
        N_("Safety factor"),
        N_("The cheapest central safety factor, and the least that life safety allows."),
        N_(
            "Resistance and load are lognormal. With C = C0 + C1 p, the factor p minimises C + C "
            "obsolescence / discount + (C + H) Pf / discount. Life safety allows the p beyond "
            "which −dPf/dp ≤ K1."
        ),
        (
            number("base_cost", N_("Base cost C0"), kind=Kind.MONEY, least=0),
            number("safety_cost", N_("Cost C1 of one unit of the factor"), kind=Kind.MONEY),
            number("failure_loss", N_("Loss H in a failure"), kind=Kind.MONEY, least=0),
            share("discount_rate", N_("Discount rate"), above=0),
            _OBSOLESCENCE,
            number("resistance_cov", N_("Resistance: coefficient of variation")),
            number("load_cov", N_("Load: coefficient of variation")),
            number("swtp", _SWTP, kind=Kind.MONEY, needed=False),
            number("deaths", N_("Deaths in a failure"), needed=False),
        ),
        (
            Output("factor", N_("Safety factor to use"), main=True),
            Output("failure_probability", N_("Yearly chance of failure"), main=True),
            Output("economic_factor", N_("Cheapest factor")),
            Output("acceptable_factor", N_("Least factor for life safety")),
            _K1,
            Output("total_cost", N_("Total expected cost"), style=Style.MONEY),
        ),
        _safety_factor,
        {
            "base_cost": 1000,
            "safety_cost": 10,
            "failure_loss": 3000,
            "discount_rate": 0.08,
            "obsolescence": 0.02,
            "resistance_cov": 0.2,
            "load_cov": 0.3,
        },
    ),
)
