"""The gas or vapour in a room's air, from the user's inputs."""

from damage.hazards import room
from damage.hazards import room_release as release
from damage.hazards.room_release import Antoine, Release
from forestall.base import formats
from forestall.base.i18n import _
from forestall.calculators.declaration import InputError, Values
from forestall.calculators.models.lookup import grid, warn_of_edge
from forestall.calculators.models.room.given import DECLARED, Given

_PIPES = ("pipe_diameters_mm", "pipe_lengths_m")
_SPILL = ("spill_litres", "flow_m3_s", *_PIPES)
_SURFACES = (("open_area_m2", "open_kg"), ("painted_area_m2", "paint_kg"))


def _pipes_m3(given: Given) -> float:
    if not given.has(*_PIPES):
        return 0.0
    diameters, lengths = map(given.needed, _PIPES)
    if len(diameters) != len(lengths):
        raise InputError("pipe_lengths_m", _("give one length for each diameter."))
    return release.pipe_volume(diameters, lengths)


def _inflow(given: Given) -> tuple[float, float]:
    """The cubic metres that flow in before the shut-off, and the seconds that this takes."""
    flow = given["flow_m3_s"]
    return (flow * given["shutoff_s"], given["shutoff_s"]) if flow else (0.0, 0.0)


def _ventilated(given: Given, releases: list[Release]) -> Values:
    air_changes = given["air_changes_per_hour"]
    if air_changes and any(one.kg and not one.seconds for one in releases):
        given.warn(
            _("Ventilation does not lessen a sudden release or the vapour of a heated spill.")
        )
    released_kg = sum(one.kg for one in releases)
    residual_kg = sum(one.ventilated(air_changes) for one in releases)
    return {
        "released_kg": released_kg,
        "release_s": max(one.seconds for one in releases) or None,
        "ventilation_factor": released_kg / residual_kg if air_changes and residual_kg else None,
        "mass_kg": residual_kg,
    }


def gas(given: Given) -> Values:
    """The outputs for a gas: the m3 released, and its kg before and after ventilation.

    m = rho (0.01 P V + q T): what the vessel and the pipes hold, and the flow q until the shut-off
    at T.
    """
    if not given.has("vessel_volume_m3", "flow_m3_s", *_PIPES):
        raise InputError("vessel_volume_m3", _("give a vessel, pipes or a flow for the gas."))
    stored_m3 = 0.0
    if given.has("vessel_volume_m3"):
        stored_m3 += release.expanded(
            given["vessel_volume_m3"], given.needed("vessel_pressure_kpa")
        )
    if given.has(*_PIPES):
        stored_m3 += release.expanded(_pipes_m3(given), given.needed("pipe_pressure_kpa"))
    inflow_m3, seconds = _inflow(given)
    if stored_m3 * given["air_changes_per_hour"] / 3600 * seconds > inflow_m3:
        given.warn(
            _(
                "The method ventilates the stored gas for the whole shut-off time, so here a "
                "slower shut-off looks safer. It is not: check the result without ventilation."
            )
        )
    density = room.gas_density(given.needed("molar_mass"), given["temperature_c"])
    outputs = _ventilated(given, [Release(density * (stored_m3 + inflow_m3), seconds)])
    return outputs | {"gas_volume_m3": stored_m3 + inflow_m3}


def _antoine(given: Given, temperature: float) -> Antoine:
    constants = given.needed("antoine")
    if len(constants) != 3 or constants[1] <= 0 or constants[2] + temperature <= 0:
        raise InputError("antoine", _("give A, B and C, with B and C + t above zero."))
    if not given.has("antoine"):
        low, high = given.table["antoine_range"]
        if not low <= temperature <= high:
            given.warn(
                _(
                    "The vapour pressure at {value} °C is extrapolated: its constants hold from "
                    "{low} to {high} °C.",
                    value=formats.typed(temperature),
                    low=formats.typed(low),
                    high=formats.typed(high),
                )
            )
    return Antoine(*constants)


def _warn_of_boiling(given: Given, vapour_kpa: float) -> None:
    if vapour_kpa > room.AMBIENT_KPA:
        given.warn(_("The liquid boils at this temperature, which the method does not cover."))


def _evaporation_rate(given: Given) -> Values:
    temperature, speed, table = given["temperature_c"], given["air_speed_m_s"], grid("room_eta")
    warn_of_edge(DECLARED["temperature_c"], temperature, table.columns, given.warn)
    warn_of_edge(DECLARED["air_speed_m_s"], speed, table.rows, given.warn)
    if given["air_changes_per_hour"] and not speed:
        given.warn(_("Ventilation moves the air, which speeds evaporation. Give the air speed."))
    pressure = given["vapour_pressure_kpa"] or _antoine(given, temperature).pressure_kpa(
        temperature
    )
    _warn_of_boiling(given, pressure)
    eta = table.at(speed, temperature)
    rate = release.evaporation_rate(eta, given.needed("molar_mass"), pressure)
    return {"vapour_pressure_kpa": pressure, "eta": eta, "evaporation_kg_m2_s": rate}


def _heated(given: Given, spill_kg: float, unheated_kg: float) -> tuple[Release, Values]:
    temperature, molar_mass = given["liquid_temperature_c"], given["molar_mass"]
    antoine = _antoine(given, temperature)
    pressure = antoine.pressure_kpa(temperature)
    latent = antoine.latent_heat(temperature, molar_mass)
    _warn_of_boiling(given, pressure)
    capacity = given.needed("heat_capacity_j_kg_k")
    kg = release.heated_vapour(spill_kg, molar_mass, pressure, capacity, latent)
    if kg < unheated_kg:
        given.warn(
            _(
                "The formula for a heated spill gives {heated} kg of vapour, but unheated it "
                "would give {unheated} kg. Check that case too.",
                heated=formats.number(kg),
                unheated=formats.number(unheated_kg),
            )
        )
    return Release(kg, 0.0), {"heated_pressure_kpa": pressure, "latent_heat_j_kg": latent}


def vapour(given: Given) -> Values:
    """The outputs for a liquid: its vapour's kg before and after ventilation, Z, and the steps.

    A spill, open vessels and fresh paint each evaporate by m = W F T, and are added up. A spill
    that is warmer than the air goes by `heated_vapour` instead.
    """
    surfaces = [(given.needed(area), given[kg]) for area, kg in _SURFACES if given.has(area, kg)]
    if not surfaces and not given.has(*_SPILL):
        raise InputError("spill_litres", _("give a spill, open vessels or fresh paint."))
    outputs, liquid_c = _evaporation_rate(given), given["temperature_c"]
    rate = outputs["evaporation_kg_m2_s"]
    releases = [release.evaporation(rate, area, kg) for area, kg in surfaces]
    if given.has(*_SPILL):
        litres = (given["spill_litres"] or 0) + 1000 * (_inflow(given)[0] + _pipes_m3(given))
        kg = litres / 1000 * given.needed("liquid_density_kg_m3") * given["solvent_share"]
        area = release.spill_area(litres, given["solvent_share"], given["floor_area_m2"])
        outputs |= {"spill_kg": kg, "spill_area_m2": area}
        spill = release.evaporation(rate, area, kg)
        if (heated_c := given["liquid_temperature_c"]) is not None and heated_c > liquid_c:
            spill, steps = _heated(given, kg, spill.kg)
            outputs, liquid_c = outputs | steps, heated_c
        elif heated_c is not None and heated_c < liquid_c:
            given.warn(_("A spill that is colder than the air is taken at the air's temperature."))
        releases.append(spill)
    flash_point = given.needed("flash_point_c")
    outputs["z"] = room.vapour_participation(liquid_c, flash_point, aerosol=given["aerosol"])
    if not outputs["z"]:
        given.warn(_("The liquid is below its flash point, so it explodes only as an aerosol."))
    return outputs | _ventilated(given, releases)
