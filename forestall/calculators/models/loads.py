"""What the calculators of blast and heat share. It declares no calculator of its own."""

from collections.abc import Mapping

import numpy as np

from damage import harm
from damage.exposure import HarmKind, default_law
from damage.field import HazardField
from forestall.base.formats import Style
from forestall.base.i18n import N_, _
from forestall.calculators.declaration import (
    Input,
    InputError,
    Output,
    Values,
    Warn,
    choice,
    number,
)

CALCULATORS = ()

ADVANCED = N_("Advanced")
HEAT_METHODS = {"gost-98": N_("GOST R 12.3.047-98"), "order-404": N_("Order 404")}
HEAT_PROBIT = choice(
    "heat_probit",
    N_("Heat probit"),
    HEAT_METHODS,
    N_(
        "Pr = C + 2.56 ln(t q^(4/3)), with C = −14.9 (GOST) or −12.8 (order 404). Blank: the "
        "method's own, or else GOST."
    ),
    needed=False,
    group=ADVANCED,
)
EXPOSURE = number("exposure_s", N_("Exposure time"), N_("s"), needed=False)

SAFE_DISTANCE = Output("safe_distance_m", N_("Safe distance"), N_("m"), main=True)
PROTECTION_FACTOR = Output("protection_factor", N_("Required protection factor"))
DEATH = Output(
    "scenario_death_probability", N_("Chance of death in the open"), style=Style.SHARE, main=True
)
DEATH_BY_PROBIT = Output(
    "death_probability", N_("Chance of death by the method's probit alone"), style=Style.SHARE
)
PROBIT_USED = Output("heat_probit", N_("Heat probit"), style=Style.TEXT, choices=HEAT_METHODS)


def distance(help: str, **rest: float) -> Input:
    """Declare the optional input `distance_m`. `help` says where it is measured from."""
    return number("distance_m", N_("Distance"), N_("m"), help, needed=False, **rest)


def warn_unused(given: Values, warn: Warn, *inputs: Input) -> None:
    """Warn of each of these inputs that is not blank, since the result does not use it."""
    for one in inputs:
        if given[one.name] is not None:
            warn(_("{name} is not used with these inputs.", name=_(one.label)))


def safe_distance(field: HazardField, tolerable: float, warn: Warn) -> float | None:
    """The m at which the load falls to `tolerable`, in its own unit; or None, with a warning."""
    distance_m = field.distance_to(tolerable)
    if distance_m is None:
        warn(_("No distance brings the load down to what is tolerable."))
    return distance_m


def load_and_limit(
    field: HazardField, given: Values, warn: Warn, load_output: str, limit_input: str
) -> Values:
    """The outputs that blast and heat share, from a distance, a tolerable load or both.

    The distance gives the load, under the name `load_output`, and the chance of death in the open
    by the default law. The tolerable load, in the input named `limit_input`, gives the safe
    distance. Both together give the protection factor that is required: load / tolerable load.
    """
    distance_m, tolerable = given["distance_m"], given[limit_input]
    outputs = {}
    if distance_m is None and tolerable is None:
        raise InputError("distance_m", _("give a distance, a tolerable load or both."))
    if tolerable is not None:
        outputs["safe_distance_m"] = safe_distance(field, tolerable, warn)
    if distance_m is not None:
        outputs[load_output] = load_at_distance = float(field.load(np.array(distance_m)))
        if law := default_law(field, HarmKind.DEATH, indoors=False):
            outputs[DEATH.name] = float(law.chance(field, np.array(distance_m), 1.0))
        if tolerable is not None:
            outputs["protection_factor"] = load_at_distance / tolerable
    return outputs


def heat_probit(given: Mapping[str, str | None]) -> str:
    """The keyword of the heat probit to use: the user's, or else the method's, or else GOST's."""
    return given["heat_probit"] or given.get("method") or "gost-98"


def heat_constant(given: Values) -> float:
    """The constant C of that probit, in Pr = C + 2.56 ln(t q^(4/3))."""
    return harm.HEAT_PROBITS[heat_probit(given)]
