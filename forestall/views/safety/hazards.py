"""Tables for hazards, places and individual risk."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from damage.field import Factor
from forestall.analysis.hazards import Load, Toll
from forestall.analysis.reach import LOAD_LABELS, Reach
from forestall.analysis.safety.individual import PlaceRisk
from forestall.base.i18n import _
from forestall.study.checks.laws import LAW_COLUMNS, law_label
from forestall.study.schema.core import PEOPLE
from forestall.study.schema.hazards import EXPOSURE
from forestall.views.table import (
    ResultColumn,
    ResultTable,
    money_column,
    number_column,
    text_column,
)


def loads_table(loads: Sequence[Load]) -> ResultTable:
    return ResultTable(
        "loads",
        _("Loads at each place"),
        loads,
        [
            text_column("place", _("Place"), lambda load: load.place),
            text_column("hazard", _("Hazard"), lambda load: load.hazard),
            text_column(
                "load", _("Load"), lambda load: _(LOAD_LABELS[Factor[load.factor.upper()]])
            ),
            number_column("before", _("Before"), lambda load: load.before),
            number_column("after", _("After"), lambda load: load.after),
            number_column("limit", _("Limit"), lambda load: load.limit),
            number_column("distance", _("Distance needed, m"), lambda load: load.distance_needed),
            number_column(
                "protection", _("Or protection factor"), lambda load: load.protection_needed
            ),
        ],
        _("Screening estimates. A place within a zone's depth is taken to lie downwind."),
    )


def _law_column(name: str) -> ResultColumn:
    label = _(EXPOSURE.columns[name].label)
    return text_column(name, label, lambda load: law_label(load.laws[LAW_COLUMNS.index(name)]))


def laws_table(loads: Sequence[Load]) -> ResultTable:
    return ResultTable(
        "laws-in-force",
        _("Harm laws in force"),
        [load for load in loads if any(load.laws)],
        [
            text_column("place", _("Place"), lambda load: load.place),
            text_column("hazard", _("Hazard"), lambda load: load.hazard),
            *map(_law_column, LAW_COLUMNS),
        ],
        _("Defaults included. Give another law in the exposure table to replace one."),
    )


class _State(NamedTuple):
    toll: Toll
    label: str
    harm: dict[str, float]


def _harm(name: str) -> Callable[[_State], float]:
    return lambda state: round(state.harm[name], 6)


def tolls_table(tolls: Sequence[Toll], currency: str) -> ResultTable:
    states = [
        _State(toll, label, dict(zip((*PEOPLE, "loss"), figures, strict=True)))
        for toll in tolls
        if any(toll.before) or any(toll.after)
        for label, figures in ((_("Before"), toll.before), (_("After"), toll.after))
    ]
    return ResultTable(
        "modelled",
        _("Modelled harm in one event"),
        states,
        [
            text_column("place", _("Place"), lambda state: state.toll.place),
            text_column("scenario", _("Scenario"), lambda state: state.toll.scenario),
            text_column("state", _("State"), lambda state: state.label),
            *(number_column(name, _(label), _harm(name)) for name, label in PEOPLE.items()),
            money_column("loss", _("Assets lost"), currency, _harm("loss")),
        ],
        _("From the physics alone. The effects of ordinary measures apply on top."),
    )


def _verdict(place: PlaceRisk) -> str:
    if place.is_above_limit:
        return _("Above the limit")
    if place.law_in_doubt:
        return _("No all-clear: the law may count too few")
    return _("Broadly acceptable") if place.is_broadly_acceptable else _("Within the limit")


def individual_table(places: Sequence[PlaceRisk]) -> ResultTable:
    return ResultTable(
        "individual-risk",
        _("Individual risk"),
        places,
        [
            text_column("name", _("Place"), lambda place: place.name),
            number_column("before", _("Before"), lambda place: place.before),
            number_column("after", _("After"), lambda place: place.after),
            number_column("limit", _("Limit"), lambda place: place.limit),
            text_column("test", _("Test"), _verdict),
            text_column("laws", _("Law for deaths"), lambda place: "; ".join(place.laws)),
            number_column(
                "further",
                _("Move further by, m"),
                lambda place: place.further_m if place.is_above_limit else None,
                _("From every hazard, to meet the limit."),
            ),
            number_column(
                "protection",
                _("Or divide the load by"),
                lambda place: place.protection_needed if place.is_above_limit else None,
                _("A protection factor on top of any now."),
            ),
        ],
        _(
            "One person's yearly chance of death from the modelled hazards. One in a million is "
            "broadly acceptable."
        ),
    )


def zones_table(reach: Reach) -> ResultTable:
    columns = [
        text_column("name", _("Zone"), lambda zone: zone.name),
        number_column("load", reach.label, lambda zone: zone.load or None),
        number_column("distance", _("Distance, m"), lambda zone: zone.radius_m),
    ]
    return ResultTable("zones", _("Damage zones"), reach.zones, columns)
