"""The dust in a room's air, from the user's inputs."""

from damage.hazards import room
from damage.hazards import room_release as release
from forestall.base.i18n import _
from forestall.calculators.declaration import InputError, Values
from forestall.calculators.models.room.given import Given

_DEPOSIT = ("deposit_kg_m2_h", "deposit_area_m2")
SOURCES = ("dust_kg", "dust_flow_kg_s", *_DEPOSIT)


def _settled_kg(given: Given) -> float:
    rate, area = map(given.needed, _DEPOSIT)
    hard_share = given["hard_share"]
    return release.settled_dust(
        rate * area * given["combustible_share"] * (1 - given["extracted_share"]),
        hard_share,
        given.needed("general_cleaning_h") if hard_share > 0 else 0.0,
        given.needed("routine_cleaning_h") if hard_share < 1 else 0.0,
        release.CLEANING_EFFICIENCY[given["cleaning"]],
    )


def dust(given: Given, free_m3: float, heat_kj_kg: float) -> Values:
    """The outputs for dust: the kg settled and in the air, Z, and the overpressure in kPa.

    `free_m3` is the room's free volume, and `heat_kj_kg` the dust's heat of combustion. The mass is
    that of `airborne_dust`, held to `dust_limit` if the cloud is described.
    """
    if not given.has(*SOURCES):
        raise InputError("dust_kg", _("give the dust that is thrown out, flows or has settled."))
    settled_kg = _settled_kg(given) if given.has(*_DEPOSIT) else None
    released_kg = given["dust_kg"] or 0.0
    if given["dust_flow_kg_s"]:
        released_kg += given["dust_flow_kg_s"] * given["shutoff_s"]
    airborne_kg = release.airborne_dust(
        settled_kg or 0.0, released_kg, given["particle_size_um"] if released_kg else None
    )
    participation = room.dust_participation(given["fine_share"])
    if given.has("cloud_volume_m3", "dust_stoichiometric_kg_m3"):
        cloud_m3 = given.needed("cloud_volume_m3")
        if cloud_m3 > given["room_volume_m3"]:
            raise InputError("cloud_volume_m3", _("this cannot exceed the volume of the room."))
        airborne_kg = min(
            airborne_kg,
            release.dust_limit(given.needed("dust_stoichiometric_kg_m3"), cloud_m3, participation),
        )
    pressure = room.heat_overpressure(
        airborne_kg * participation, free_m3, heat_kj_kg, given["temperature_c"]
    )
    return {
        "settled_dust_kg": settled_kg,
        "dust_mass_kg": airborne_kg,
        "dust_z": participation,
        "dust_overpressure_kpa": pressure,
    }
