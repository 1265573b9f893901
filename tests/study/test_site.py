import pytest

from damage.exposure import NO_HARM, Law, LawForm
from damage.field import Factor, HazardField
from damage.site import Flaw, InputChange, Pairing, PairingError, Site, SiteHazard, SitePlace


def site_with(laws):
    """A made-up fire of 100 / distance kW/m2, 10 m from 8 people there 25% of the time."""

    def method(changed):
        return HazardField(Factor.HEAT, lambda metres: changed.get("power", 100) / metres), ()

    changes = InputChange("less", "power", factor=0.5), InputChange("move", "distance_m", add=10)
    return Site(
        {"fire": None},
        {"pool": SiteHazard("fire", {"power": 100}, method, changes)},
        {"yard": SitePlace(people=8, presence=0.25)},
        (Pairing("pool", "yard", distance=10, laws=laws),),
    )


@pytest.mark.parametrize(
    ("chosen", "dead"), [((), 8), (("less",), 4), (("move",), 4), (("less", "move"), 2)]
)
def test_a_full_place_loses_its_people_in_proportion_to_the_load(chosen, dead):
    site = site_with((Law(LawForm.CURVE, points=((0, 0), (10, 1))), NO_HARM, None))
    assert site.consequences_when_full("fire", "yard", chosen) == pytest.approx([dead, 0, 0, 0])
    assert site.consequences("fire", "yard", chosen) == pytest.approx([dead / 4, 0, 0, 0])


def test_people_with_no_law_are_never_taken_as_unharmed():
    with pytest.raises(PairingError) as raised:
        site_with((None, None, None)).consequences_when_full("fire", "yard", ())
    assert raised.value.flaw is Flaw.NO_LAW
