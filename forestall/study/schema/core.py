"""The four tables of an appraisal: scenarios, damage, measures and effects."""

from dataclasses import dataclass

from forestall.base.columns import Column, Kind
from forestall.base.i18n import N_
from forestall.study.schema.records import Named, Record, column, like

CORE = ("settings", "scenarios", "damage", "measures", "effects")
COMPONENTS = {
    "life": N_("Life"),
    "labour": N_("Labour"),
    "medical": N_("Medical"),
    "assets": N_("Assets"),
    "rescue": N_("Rescue"),
    "compensation": N_("Compensation"),
    "environment": N_("Environment"),
    "evacuation": N_("Evacuation"),
    "downtime": N_("Downtime"),
    "other": N_("Other"),
}
PEOPLE = {"fatalities": N_("Fatalities"), "injured": N_("Injured"), "affected": N_("Affected")}
TARGETS = {
    "frequency": N_("Frequency"),
    "damage": N_("Damage"),
    "money": N_("Money only"),
    **PEOPLE,
}
STATUSES = {
    "candidate": N_("Candidate"),
    "required": N_("Required"),
    "rejected": N_("Rejected"),
    "installed": N_("Installed"),
}
DISTRIBUTIONS = {
    "pert": N_("PERT"),
    "triangular": N_("Triangular"),
    "uniform": N_("Uniform"),
    "lognormal": N_("Lognormal"),
}
NOT_KNOWN = "TBD"
"""In place of a cost or a reduction that is not known."""
YEARLY = "yearly"
"""In place of the frequency of a scenario of which only the yearly loss is known."""
COSTS = ("capital_cost", "annual_cost")
_NO_PRICE = {NOT_KNOWN: N_("Not priced")}

ID = Column("id", Kind.LABEL, N_("Id"), N_("A short key for references. Blank: the name."))
NAME = Column("name", Kind.TEXT, N_("Name"), N_("What people call it."))
NOTE = Column("note", Kind.TEXT, N_("Note"), N_("Where the figure came from."))
DISTRIBUTION = Column(
    "distribution",
    Kind.KEYWORD,
    N_("Distribution"),
    N_("How values spread over the range. A lognormal takes its ends as 5th and 95th percentiles."),
    default="pert",
    choices=DISTRIBUTIONS,
)
MOVES_WITH = Column(
    "moves_with",
    Kind.LABEL,
    N_("Moves with"),
    N_("Rows with the same label err together: they take the same percentile in each draw."),
    since=2,
)
_LOW, _HIGH = N_("The low end of the figure's range."), N_("The high end of the figure's range.")
LOW = Column("low", Kind.VARIES, N_("Low"), _LOW)
HIGH = Column("high", Kind.VARIES, N_("High"), _HIGH)
SCENARIO_OR_EVERY = Column(
    "scenario",
    Kind.REFERENCE,
    N_("Scenario"),
    N_("A scenario, or * for every scenario."),
    needed=True,
    refers="scenarios",
    every=True,
)
MEASURE = Column(
    "measure",
    Kind.REFERENCE,
    N_("Measure"),
    N_("The measure that has this effect."),
    needed=True,
    refers="measures",
)


@dataclass(frozen=True, kw_only=True)
class Scenario(Record, Named):
    id: str = like(ID)
    name: str | None = like(NAME)
    frequency: float | str | None = column(
        Kind.FREQUENCY,
        N_("Frequency"),
        N_("Events a year. Type yearly if its damage is the loss of a whole year."),
        least=0,
        choices={YEARLY: N_("Yearly loss")},
    )
    return_period: float | None = column(
        Kind.YEARS, N_("Return period"), N_("Years between events, on average."), above=0
    )
    parent: str | None = column(
        Kind.REFERENCE,
        N_("Parent"),
        N_("The scenario that this one grows from. Its damage comes on top of the parent's."),
        refers="scenarios",
    )
    probability: float | None = column(
        Kind.SHARE,
        N_("Probability"),
        N_("The share of the parent's events in which this branch happens."),
        least=0,
        most=1,
    )
    curve: str | None = column(
        Kind.LABEL,
        N_("Curve"),
        N_("Scenarios with one label are points on one exceedance curve, as floods are."),
    )
    fatalities: float | None = column(
        Kind.NUMBER, N_("Fatalities"), N_("Deaths in one event."), least=0
    )
    injured: float | None = column(
        Kind.NUMBER, N_("Injured"), N_("People hurt in one event."), least=0
    )
    affected: float | None = column(
        Kind.NUMBER, N_("Affected"), N_("People evacuated or displaced."), least=0
    )
    low: float | None = like(LOW)
    high: float | None = like(HIGH)
    distribution: str = like(DISTRIBUTION)
    moves_with: str | None = like(MOVES_WITH)
    note: str | None = like(NOTE)

    @property
    def is_yearly(self) -> bool:
        """Whether only its yearly loss is known."""
        return self.frequency == YEARLY

    @property
    def stated_frequency(self) -> float | None:
        """Events a year, however they were given. None for a branch, or where it is blank."""
        if isinstance(self.frequency, str):
            return 1.0
        return 1 / self.return_period if self.return_period else self.frequency


SCENARIOS = Scenario.table(
    "scenarios",
    N_("Scenarios"),
    N_("The accidents that can happen, and how often."),
    main=("frequency", "return_period", "probability"),
)


@dataclass(frozen=True, kw_only=True)
class DamageLine(Record):
    scenario: str = like(SCENARIO_OR_EVERY)
    component: str = column(
        Kind.WORD,
        N_("Component"),
        N_("The kind of damage: a built-in one, or any word of your own."),
        needed=True,
        choices=COMPONENTS,
    )
    item: str | None = column(Kind.TEXT, N_("Item"), N_("What is lost or paid for."))
    amount: float | None = column(Kind.MONEY, N_("Amount"), N_("Money lost in one event."), least=0)
    quantity: float | None = column(
        Kind.NUMBER, N_("Quantity"), N_("Units lost, such as days."), least=0
    )
    unit_cost: float | None = column(
        Kind.MONEY, N_("Unit cost"), N_("The cost of a unit or a person."), least=0
    )
    share: float | None = column(
        Kind.SHARE, N_("Share"), N_("The part of it that is lost. Blank: all."), least=0
    )
    per: str | None = column(
        Kind.KEYWORD,
        N_("Per person"),
        N_("Multiply the line by this count of the scenario's people."),
        choices=PEOPLE,
    )
    low: float | None = like(LOW)
    high: float | None = like(HIGH)
    distribution: str = like(DISTRIBUTION)
    moves_with: str | None = like(MOVES_WITH)
    note: str | None = like(NOTE)


DAMAGE = DamageLine.table(
    "damage",
    N_("Damage"),
    N_("What one event costs, a line at a time."),
    main=("amount", "unit_cost"),
)


@dataclass(frozen=True, kw_only=True)
class Measure(Record, Named):
    id: str = like(ID)
    name: str | None = like(NAME)
    capital_cost: float | str | None = column(
        Kind.MONEY,
        N_("Capital cost"),
        N_("Paid at the start. Blank: nothing. Type TBD if the price is not known."),
        least=0,
        choices=_NO_PRICE,
    )
    annual_cost: float | str | None = column(
        Kind.MONEY,
        N_("Annual cost"),
        N_("Paid each year. Negative for a saving, such as a lower premium. TBD if not known."),
        choices=_NO_PRICE,
    )
    lifetime: int | None = column(
        Kind.WHOLE,
        N_("Lifetime"),
        N_("Whole years until it is bought again. Blank: it lasts the period."),
        least=1,
        most=10_000,
    )
    reliability: float = column(
        Kind.SHARE,
        N_("Reliability"),
        N_(
            "The share of events in which it works; otherwise it does nothing. Give that of the "
            "whole chain, prerequisites included. Blank: 100%."
        ),
        default=1.0,
        least=0,
        most=1,
        since=2,
    )
    design_return_period: float | None = column(
        Kind.YEARS,
        N_("Design return period"),
        N_("The point of an exceedance curve that it is built for. Its effects end there."),
        above=0,
        since=2,
    )
    requires: tuple[str, ...] = column(
        Kind.REFERENCES,
        N_("Requires"),
        N_("Measures that it cannot do without."),
        refers="measures",
    )
    excludes: tuple[str, ...] = column(
        Kind.REFERENCES,
        N_("Excludes"),
        N_("Measures that it cannot be combined with."),
        refers="measures",
    )
    status: str = column(
        Kind.KEYWORD,
        N_("Status"),
        N_(
            "A required measure is always in the best set, and a rejected one never. An installed "
            "one is there today; state frequencies and amounts as they would be without it."
        ),
        default="candidate",
        choices=STATUSES,
    )
    earliest_year: int | None = column(
        Kind.WHOLE, N_("Earliest year"), N_("It starts no sooner."), least=1, most=9999, since=2
    )
    latest_year: int | None = column(
        Kind.WHOLE,
        N_("Latest year"),
        N_("If it is bought, it works by then. For a required measure this is a deadline."),
        least=1,
        most=9999,
        since=2,
    )
    build_years: int | None = column(
        Kind.WHOLE,
        N_("Years to build"),
        N_("Whole years from its start until it works. Blank: none, or until its last payment."),
        least=0,
        most=200,
        since=2,
    )
    category: str | None = column(
        Kind.REFERENCE,
        N_("Category"),
        N_("The item of the protection hierarchy that it raises."),
        refers="hierarchy",
    )
    progress: float = column(
        Kind.SHARE,
        N_("Progress"),
        N_("How far it raises that item's level. Blank: 100%."),
        default=1.0,
        least=0,
        most=1,
    )
    picked: bool = column(Kind.FLAG, N_("Picked"), N_("Whether it is among your own picks."))
    capital_cost_low: float | None = column(Kind.MONEY, N_("Capital cost, low"), _LOW, least=0)
    capital_cost_high: float | None = column(Kind.MONEY, N_("Capital cost, high"), _HIGH, least=0)
    annual_cost_low: float | None = column(Kind.MONEY, N_("Annual cost, low"), _LOW)
    annual_cost_high: float | None = column(Kind.MONEY, N_("Annual cost, high"), _HIGH)
    distribution: str = like(DISTRIBUTION)
    moves_with: str | None = like(MOVES_WITH)
    note: str | None = like(NOTE)

    @property
    def is_installed(self) -> bool:
        return self.status == "installed"

    @property
    def is_priced(self) -> bool:
        """What is installed needs no price."""
        return self.is_installed or NOT_KNOWN not in (self.capital_cost, self.annual_cost)


MEASURES = Measure.table(
    "measures", N_("Measures"), N_("What could be bought or done, and what it costs.")
)


@dataclass(frozen=True, kw_only=True)
class Effect(Record):
    measure: str = like(MEASURE)
    scenario: str = like(SCENARIO_OR_EVERY)
    target: str = column(
        Kind.WORD,
        N_("Target"),
        N_(
            "What it reduces. Frequency and damage also save people; money, or a single "
            "component, does not."
        ),
        needed=True,
        choices=TARGETS | COMPONENTS,
    )
    reduction: float | str | None = column(
        Kind.SHARE,
        N_("Reduction"),
        N_("The share removed. Negative if the measure makes it worse. TBD if not known."),
        most=1,
        choices={NOT_KNOWN: N_("Not known")},
    )
    after: float | None = column(
        Kind.VARIES,
        N_("After"),
        N_("Instead of a reduction: the new frequency, probability, count or amount."),
        least=0,
    )
    low: float | None = like(LOW)
    high: float | None = like(HIGH)
    distribution: str = like(DISTRIBUTION)
    moves_with: str | None = like(MOVES_WITH)
    note: str | None = like(NOTE)


EFFECTS = Effect.table(
    "effects",
    N_("Effects"),
    N_("What each measure changes. Across measures, the shares that remain multiply."),
    main=("reduction", "after"),
)
