"""From what is in a room's air to the overpressure and the category."""

import numpy as np

from damage.field import Factor, HazardField
from damage.hazards import room
from forestall.base.i18n import _
from forestall.calculators.declaration import InputError, Values, Warn
from forestall.calculators.models.room import dust, fluids
from forestall.calculators.models.room.given import Given


def _atoms(given: Given) -> dict[str, float] | None:
    if given["formula"] is None:
        return None
    if (atoms := room.atoms_in(given["formula"])) is None:
        raise InputError("formula", _("type it like C2H5OH, in Latin letters with no brackets."))
    return atoms


def _by_heat(given: Given, burning_kg: float, free_m3: float) -> Values:
    heat = given.needed("heat_of_combustion_kj_kg")
    pressure = room.heat_overpressure(burning_kg, free_m3, heat, given["temperature_c"])
    return {"equation": "heat", "overpressure_kpa": pressure}


def _fluid_overpressure(given: Given, burning_kg: float, free_m3: float) -> Values:
    """By the equation for a pure substance where it applies, or else by the heat of combustion."""
    atoms = _atoms(given)
    oxygen = room.oxygen_demand(atoms) if atoms else None
    # A fuel's fractional formula is the average of a mixture.
    is_pure = atoms and all(count.is_integer() for count in atoms.values())
    if oxygen is None or not (is_pure or given.has("max_pressure_kpa")):
        return _by_heat(given, burning_kg, free_m3)
    if oxygen <= 0:
        raise InputError("formula", _("a substance of this formula takes no oxygen from the air."))
    density = room.gas_density(given["molar_mass"], given["temperature_c"])
    percent = room.stoichiometric_percent(oxygen)
    max_kpa = given["max_pressure_kpa"] or room.USUAL_MAX_PRESSURE_KPA
    return {
        "equation": "pure",
        "density_kg_m3": density,
        "stoichiometric_pct": percent,
        "overpressure_kpa": room.pure_overpressure(burning_kg, free_m3, density, percent, max_kpa),
    }


def _fluid(given: Given, free_m3: float) -> Values:
    if given.table["state"] == "gas":
        outputs = fluids.gas(given) | {"z": room.gas_participation(_atoms(given))}
        volatile = True
    else:
        outputs = fluids.vapour(given)
        volatile = room.is_volatile(given["flash_point_c"])
    outputs |= _fluid_overpressure(given, outputs["mass_kg"] * outputs["z"], free_m3)
    fluid_kpa = outputs["overpressure_kpa"]
    if given.has(*dust.SOURCES):
        outputs |= dust.dust(given, free_m3, given.needed("dust_heat_kj_kg"))
        outputs |= {"gas_overpressure_kpa": fluid_kpa}
        outputs["overpressure_kpa"] += outputs["dust_overpressure_kpa"]
    category = room.category(outputs["overpressure_kpa"], volatile=volatile and fluid_kpa > 0)
    return outputs | {"category": category}


def _dust(given: Given, free_m3: float) -> Values:
    outputs = dust.dust(given, free_m3, given.needed("heat_of_combustion_kj_kg"))
    return {
        "equation": "heat",
        "settled_dust_kg": outputs["settled_dust_kg"],
        "mass_kg": outputs["dust_mass_kg"],
        "z": outputs["dust_z"],
        "overpressure_kpa": outputs["dust_overpressure_kpa"],
        "category": room.category(outputs["dust_overpressure_kpa"], volatile=False),
    }


def _water_reactive(given: Given, free_m3: float) -> Values:
    mass, heat = given["reacting_kg"], given["heat_of_combustion_kj_kg"]
    if mass is None or heat is None:
        given.warn(
            _("Without the mass and the heat of reaction, the overpressure counts as over 5 kPa.")
        )
        return {"mass_kg": mass, "overpressure_kpa": None, "category": "A"}
    outputs = _by_heat(given, mass, free_m3) | {"mass_kg": mass, "z": 1.0}
    return outputs | {"category": room.category(outputs["overpressure_kpa"], volatile=True)}


_BRANCHES = {"gas": _fluid, "liquid": _fluid, "dust": _dust, "water-reactive": _water_reactive}


def compute(values: Values, warn: Warn) -> Values:
    """The outputs of `room-explosion`, by the branch of the method for the substance's state.

    The overpressure is in kPa. It is None for a water-reactive substance whose mass or heat of
    reaction is blank, and the category is then A.
    """
    given = Given(values, warn)
    volume = given["room_volume_m3"]
    free_m3 = given["free_volume_m3"] or room.USUAL_FREE_SHARE * volume
    if free_m3 > volume:
        raise InputError("free_volume_m3", _("this cannot exceed the volume of the room."))
    outputs = _BRANCHES[given.table["state"]](given, free_m3)
    max_kpa = values["max_pressure_kpa"] or room.USUAL_MAX_PRESSURE_KPA
    if (outputs["overpressure_kpa"] or 0) > max_kpa - room.AMBIENT_KPA:
        warn(
            _(
                "This is beyond the maximum explosion pressure: the formula burns more than the "
                "room's air can."
            )
        )
    given.warn_of_unused()
    return outputs | {"free_volume_m3": free_m3}


def field(values: Values, warn: Warn) -> HazardField:
    """The room's overpressure, in kPa, as a field that is the same at every distance."""
    if (pressure := compute(values, warn)["overpressure_kpa"]) is None:
        missing = "reacting_kg" if values["reacting_kg"] is None else "heat_of_combustion_kj_kg"
        raise InputError(missing, _("this is needed."))
    return HazardField(
        Factor.OVERPRESSURE, lambda metres: np.full(np.shape(metres), pressure), in_a_room=True
    )
