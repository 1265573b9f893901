"""The chance of harm under one load, or under two."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from statistics import NormalDist
from typing import Any

from damage import harm
from forestall.base.formats import Style
from forestall.base.i18n import N_, _
from forestall.calculators.declaration import (
    Calculator,
    InputError,
    Output,
    Values,
    Warn,
    choice,
    needed,
    number,
    share,
)
from forestall.calculators.models import loads

_LAWS: dict[str, tuple[str, Callable[..., Any], tuple[str, ...]]] = {
    "lognormal": (N_("Lognormal"), harm.lognormal, ("median", "sigma")),
    "weibull": (N_("Weibull"), harm.weibull, ("median", "shape")),
    "deterministic": (N_("Deterministic"), harm.threshold, ("limit",)),
    "curve": (N_("Own curve"), harm.along_curve, ("curve_doses", "curve_shares")),
    "heat": (N_("Death by heat"), harm.heat_death, ("exposure_s",)),
    "eisenberg": (N_("Death by blast (Eisenberg)"), harm.lung_death, ()),
    "eardrum": (N_("Eardrum rupture"), harm.eardrum_rupture, ()),
    "heavy-damage": (N_("Heavy building damage"), harm.heavy_damage, ("impulse_pa_s",)),
    "collapse": (N_("Building collapse"), harm.collapse, ("impulse_pa_s",)),
    "building-loss": (
        N_("Share of a building's value lost"),
        lambda dose: harm.along_curve(dose, harm.BUILDING_LOSS),
        (),
    ),
}
"""Each law's label, its function, and the inputs that it needs after the dose."""
_MEDIAN_HELP = N_("The load that harms half of those exposed.")
_SIGMA_HELP = N_("The standard deviation of the logarithm of the load that harms.")
_OTHER_LAWS: Values = {"needed": False, "group": N_("Other laws")}
_PARAMETERS = (
    number("median", N_("Median load"), help=_MEDIAN_HELP, needed=False),
    number("sigma", N_("Spread σ"), help=_SIGMA_HELP, needed=False),
    number("shape", N_("Weibull shape"), **_OTHER_LAWS),
    number("limit", N_("Limit"), **_OTHER_LAWS),
    number("curve_doses", N_("Loads on the curve"), least=0, series=True, **_OTHER_LAWS),
    share("curve_shares", N_("Shares on the curve"), series=True, **_OTHER_LAWS),
    number("impulse_pa_s", N_("Impulse"), N_("Pa·s"), **_OTHER_LAWS),
    replace(loads.EXPOSURE, **_OTHER_LAWS),
    replace(loads.HEAT_PROBIT, **_OTHER_LAWS),
)


def _curve(given: Values, warn: Warn) -> tuple[tuple[float, float], ...]:
    dose, doses, shares = given["dose"], given["curve_doses"], given["curve_shares"]
    if len(doses) < 2 or any(low >= high for low, high in pairwise(doses)):
        raise InputError("curve_doses", _("give two or more loads, each above the last."))
    if len(shares) != len(doses) or shares != sorted(shares):
        raise InputError("curve_shares", _("give a share for each load, none below the last."))
    if dose < doses[0] and shares[0] > 0:
        warn(_("The load is below the curve's first point, so no harm is counted."))
    if dose > doses[-1] and shares[-1] < 1:
        warn(_("The load is beyond the curve's last point, so its last share is used."))
    return tuple(zip(doses, shares, strict=True))


def _harm(given: Values, warn: Warn) -> Values:
    law, dose = given["law"], given["dose"]
    outputs = {}
    _label, function, names = _LAWS[law]
    needed(given, *names)
    arguments = [_curve(given, warn)] if law == "curve" else [given[name] for name in names]
    if law == "heat":
        names = (*names, "heat_probit")
        arguments.append(loads.heat_constant(given))
        outputs = {"heat_probit": loads.heat_probit(given)}
    loads.warn_unused(given, warn, *(one for one in _PARAMETERS if one.name not in names))
    chance = float(function(dose, *arguments))
    # Nearer to certainty than this, the chance has too few digits left to give its probit.
    invertible = law not in ("curve", "building-loss") and 0 < chance < 1 - 1e-12
    return outputs | {
        "probability": chance,
        "probit": 5 + NormalDist().inv_cdf(chance) if invertible else None,
        "protection_factor": dose / given["limit"] if law == "deterministic" else None,
    }


def _combined(given: Values, _warn: Warn) -> Values:
    outputs: Values = {}
    for factor in "ab":
        dose, median, sigma = (given[f"{name}_{factor}"] for name in ("dose", "median", "sigma"))
        outputs[f"deviate_{factor}"] = math.log(dose / median) / sigma if dose else None
        outputs[f"probability_{factor}"] = float(harm.lognormal(dose, median, sigma))
    chances = outputs["probability_a"], outputs["probability_b"]
    return outputs | {
        "probability": harm.either(*chances, given["correlation"]),
        "independent_probability": harm.either(*chances, 0),
    }


_PROBABILITY = Output("probability", N_("Chance of harm"), style=Style.SHARE, main=True)

CALCULATORS = (
    Calculator(
        "harm",
        N_("Harm under a load"),
        N_("The chance of harm, or the share lost, under a load."),
        N_(
            "Lognormal: P = Φ(ln(D / D50) / σ). Weibull: P = 1 − exp(−ln 2 (D / D50)^shape). "
            "Deterministic: harm if D exceeds the limit. A curve joins its points by straight "
            "lines. Probits give P = Φ(Pr − 5), with ΔP in Pa: heat, C + 2.56 ln(t q^(4/3)); "
            "Eisenberg, −77.1 + 6.91 ln ΔP; eardrums, −15.6 + 1.93 ln ΔP; heavy damage, "
            "5 − 0.26 ln((17500 / ΔP)^8.4 + (290 / i)^9.3); collapse, 5 − 0.22 ln((40000 / "
            "ΔP)^7.4 + (460 / i)^11.3). A building's loss is this program's own curve: none at "
            "3 kPa, 12.5% at 12, 35% at 28, 60% at 53 and all at 100."
        ),
        (
            choice(
                "law",
                N_("Harm law"),
                {law: row[0] for law, row in _LAWS.items()},
                default="lognormal",
            ),
            number(
                "dose",
                N_("Load"),
                help=N_("In kPa for a law of blast, kW/m² for heat, or else in your law's unit."),
                least=0,
            ),
            *_PARAMETERS,
        ),
        (_PROBABILITY, Output("probit", N_("Probit")), loads.PROBIT_USED, loads.PROTECTION_FACTOR),
        _harm,
        {"dose": 60, "median": 50, "sigma": 0.25},
    ),
    Calculator(
        "combined-harm",
        N_("Harm from two factors"),
        N_("The chance of harm when two loads act on one target."),
        N_(
            "After Tumanov's dissertation: each factor has a lognormal law, with u and v equal "
            "to ln(D / D50) / σ. Then P = 1 − Φ₂(−u, −v; r), where Φ₂ is the bivariate normal "
            "distribution, for r from −1 to 1."
        ),
        (
            number("dose_a", N_("Load A"), least=0),
            number("median_a", N_("Median load A"), help=_MEDIAN_HELP),
            number("sigma_a", N_("Spread σ of A"), help=_SIGMA_HELP),
            number("dose_b", N_("Load B"), least=0),
            number("median_b", N_("Median load B"), help=_MEDIAN_HELP),
            number("sigma_b", N_("Spread σ of B"), help=_SIGMA_HELP),
            number(
                "correlation",
                N_("Correlation"),
                help=N_(
                    "Below 0 the factors reinforce each other; above 0 they weaken each other."
                ),
                least=-1,
                most=1,
                default=0.0,
            ),
        ),
        (
            _PROBABILITY,
            Output("probability_a", N_("From A alone"), style=Style.SHARE),
            Output("probability_b", N_("From B alone"), style=Style.SHARE),
            Output("independent_probability", N_("If independent"), style=Style.SHARE),
            Output("deviate_a", N_("Deviate u")),
            Output("deviate_b", N_("Deviate v")),
        ),
        _combined,
        {
            "dose_a": 45,
            "median_a": 50,
            "sigma_a": 0.25,
            "dose_b": 6,
            "median_b": 8,
            "sigma_b": 0.4,
            "correlation": -0.5,
        },
    ),
)
