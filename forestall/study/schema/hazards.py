"""The optional tables that join a scenario to the physics of its accident."""

from dataclasses import dataclass, replace
from typing import Any

from forestall.base.columns import NUMERIC, Column, Kind
from forestall.base.i18n import N_
from forestall.calculators import calculators
from forestall.study.schema.core import COMPONENTS, ID, MEASURE, NAME, NOTE
from forestall.study.schema.records import Named, Record, column, like

HAZARD_MODELS = {name: one for name, one in calculators().items() if one.field}
WORD_INPUTS = {
    one.name
    for model in HAZARD_MODELS.values()
    for one in model.inputs
    if one.series or one.kind not in NUMERIC
}
NAMED_LAWS = {
    "no_harm": N_("No harm"),
    "flame_heat": N_("Flame and heat (Purple Book)"),
    "flame_blast": N_("Flame and blast in the open (Purple Book)"),
    "flame_blast_indoors": N_("Flame and blast indoors (Purple Book)"),
    "lung": N_("Lung injury in the open (Eisenberg)"),
    "eardrum": N_("Eardrum rupture"),
    "heat": N_("Heat probit of the method"),
    "buildings": N_("Building damage by overpressure"),
    "heavy_damage": N_("Heavy damage probit"),
    "collapse": N_("Collapse probit"),
}
FORMS = {
    "curve": N_("Curve"),
    "threshold": N_("Threshold"),
    "lognormal": N_("Lognormal"),
    "weibull": N_("Weibull"),
}

_HAZARD = Column(
    "hazard",
    Kind.REFERENCE,
    N_("Hazard"),
    N_("A row of the hazards table."),
    needed=True,
    refers="hazards",
)
_PLACE = Column(
    "place",
    Kind.REFERENCE,
    N_("Place"),
    N_("A row of the places table."),
    needed=True,
    refers="places",
)
_INPUT = Column(
    "input", Kind.WORD, N_("Input"), N_("The name of one of the calculator's inputs."), needed=True
)
_LAW_HELP = N_(
    "A named law, one of your own, a threshold of the load such as 7, or a share such as 30%. "
    "Blank: the default, where there is one."
)


@dataclass(frozen=True, kw_only=True)
class Hazard(Record, Named):
    id: str = like(ID)
    name: str | None = like(NAME)
    scenario: str = column(
        Kind.REFERENCE,
        N_("Scenario"),
        N_("The scenario that carries it."),
        needed=True,
        refers="scenarios",
    )
    calculator: str = column(
        Kind.KEYWORD,
        N_("Calculator"),
        N_("The method that gives its load at each distance."),
        needed=True,
        choices={name: model.title for name, model in HAZARD_MODELS.items()},
    )
    note: str | None = like(NOTE)


HAZARDS = Hazard.table(
    "hazards",
    N_("Hazards"),
    N_("The physics of a scenario. Its modelled casualties and losses come on top of stated ones."),
)


@dataclass(frozen=True, kw_only=True)
class HazardInput(Record):
    hazard: str = like(_HAZARD)
    input: str = like(_INPUT)
    value: Any = column(Kind.VARIES, N_("Value"), N_("In the input's own unit."), needed=True)
    note: str | None = like(NOTE)


HAZARD_INPUTS = HazardInput.table(
    "hazard_inputs",
    N_("Hazard inputs"),
    N_("The inputs of each hazard's calculator. Distances are in the exposure table."),
)


@dataclass(frozen=True, kw_only=True)
class Place(Record, Named):
    id: str = like(ID)
    name: str | None = like(NAME)
    people: float | None = column(Kind.NUMBER, N_("People"), N_("How many use the place."), least=0)
    density: float | None = column(
        Kind.NUMBER,
        N_("Density"),
        N_("Instead of a count: people per km² around the hazard."),
        least=0,
    )
    presence: float = column(
        Kind.SHARE,
        N_("Presence"),
        N_("The share of the time that each person is there. Blank: 100%."),
        default=1.0,
        least=0,
        most=1,
    )
    indoors: bool = column(
        Kind.FLAG, N_("Indoors"), N_("Indoors, overpressure needs a law of your own for injuries.")
    )
    asset_value: float | None = column(
        Kind.MONEY, N_("Value of assets"), N_("What a total loss would cost."), least=0
    )
    component: str = column(
        Kind.WORD,
        N_("Component"),
        N_("The kind of damage that the loss counts as."),
        default="assets",
        choices=COMPONENTS,
    )
    risk_limit: float = column(
        Kind.FREQUENCY,
        N_("Risk limit"),
        N_(
            "The tolerable yearly chance of death. UK: 0.001 for workers; 0.0001, the "
            "default, for the public."
        ),
        default=1e-4,
        above=0,
    )
    correlation: float = column(
        Kind.NUMBER,
        N_("Correlation"),
        N_("Of two factors here: below 0 they reinforce each other, and above 0 they weaken."),
        default=0.0,
        least=-1,
        most=1,
    )
    note: str | None = like(NOTE)


PLACES = Place.table("places", N_("Places"), N_("Where the people and assets are."))


@dataclass(frozen=True, kw_only=True)
class Exposure(Record):
    hazard: str = like(_HAZARD)
    place: str = like(_PLACE)
    distance_m: float | None = column(
        Kind.NUMBER,
        N_("Distance, m"),
        N_("From the hazard. For a density, where it begins."),
        least=0,
    )
    outer_m: float | None = column(
        Kind.NUMBER, N_("Outer distance, m"), N_("Where a density ends."), above=0
    )
    protection_factor: float = column(
        Kind.NUMBER,
        N_("Protection factor"),
        N_("A wall or shelter divides the load by this; in a zone, the share harmed."),
        default=1.0,
        least=1,
    )
    death_law: str | None = column(Kind.WORD, N_("Law for deaths"), _LAW_HELP, choices=NAMED_LAWS)
    injury_law: str | None = column(
        Kind.WORD, N_("Law for injuries"), _LAW_HELP, choices=NAMED_LAWS
    )
    loss_law: str | None = column(Kind.WORD, N_("Law for losses"), _LAW_HELP, choices=NAMED_LAWS)
    limit: float | None = column(
        Kind.NUMBER,
        N_("Limit"),
        N_("The tolerable load, in kPa or kW/m². For fragments it is 1."),
        least=0,
    )
    branch: str | None = column(
        Kind.REFERENCE,
        N_("Branch"),
        N_("A branch of the hazard's scenario that happens only if a limit on it is crossed."),
        refers="scenarios",
    )
    note: str | None = like(NOTE)

    @property
    def laws(self) -> tuple[str | None, ...]:
        """As stated for deaths, injuries and losses."""
        return self.death_law, self.injury_law, self.loss_law


EXPOSURE = Exposure.table(
    "exposure",
    N_("Exposure"),
    N_("Which hazard reaches which place, and by which laws it does harm there."),
)


@dataclass(frozen=True, kw_only=True)
class LawPoint(Record):
    law: str = column(Kind.LABEL, N_("Law"), N_("What people call it."), needed=True)
    form: str = column(
        Kind.KEYWORD,
        N_("Form"),
        N_("A curve gives no harm below its first point."),
        default="curve",
        choices=FORMS,
    )
    load: float = column(
        Kind.NUMBER,
        N_("Load"),
        N_("Of the point, the threshold or the median."),
        needed=True,
        least=0,
    )
    share: float = column(
        Kind.SHARE,
        N_("Share"),
        N_("Harmed at the point, or at most. Blank: 100%."),
        default=1.0,
        least=0,
        most=1,
    )
    spread: float | None = column(
        Kind.NUMBER, N_("Spread"), N_("A lognormal's sigma, or a Weibull's shape."), above=0
    )
    note: str | None = like(NOTE)


LAWS = LawPoint.table(
    "laws",
    N_("Harm laws"),
    N_("Laws of your own. A curve has a row for each point, and any other form one row."),
)


@dataclass(frozen=True, kw_only=True)
class HazardChange(Record):
    measure: str = like(MEASURE)
    hazard: str = like(_HAZARD)
    input: str = like(
        replace(
            _INPUT, help=N_("One of the calculator's inputs, or distance_m or protection_factor.")
        )
    )
    place: str | None = like(
        replace(
            _PLACE,
            needed=False,
            help=N_("For a distance or a protection factor. Blank: every place."),
        )
    )
    value: Any = column(Kind.VARIES, N_("New value"), N_("In the input's own unit."))
    factor: float | None = column(
        Kind.NUMBER, N_("Multiply by"), N_("Instead of a new value."), least=0
    )
    add: float | None = column(
        Kind.NUMBER, N_("Add"), N_("Instead of a new value. It may be negative.")
    )
    note: str | None = like(NOTE)


CHANGES = HazardChange.table(
    "changes",
    N_("Physical changes"),
    N_(
        "What a measure changes in a hazard. Across measures, new values come first, then "
        "factors, then additions."
    ),
)

HAZARD_TABLES = (HAZARDS, HAZARD_INPUTS, PLACES, EXPOSURE, LAWS, CHANGES)
OF_A_PLACE = {name: EXPOSURE.columns[name] for name in ("distance_m", "protection_factor")}
