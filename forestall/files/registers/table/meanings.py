"""What a register's column can mean."""

from enum import Enum, IntEnum

from forestall.base.columns import Kind
from forestall.base.i18n import N_


class Meaning(Enum):
    RISK = N_("Risk")
    ASSET = N_("Asset")
    ID = N_("Id")
    NOTE = N_("Note")
    RISK_STATUS = N_("Whether the risk is open")
    UNIT = N_("Unit of the row's figures")
    DISTRIBUTION = N_("Distribution")
    PARAMETER = N_("Part of another column's figure")
    FREQUENCY = N_("Events a year")
    RETURN_PERIOD = N_("Years between events")
    PERIOD_CHANCE = N_("Chance over the whole period")
    CHANCE = N_("Share of events that do harm")
    LIKELIHOOD = N_("Likelihood class")
    LOSS = N_("Loss in one event")
    SHARE = N_("Share of the value lost")
    IMPACT = N_("Impact class")
    TOTAL = N_("Total loss, as a check")
    YEARLY_LOSS = N_("Expected loss a year")
    POINT = N_("Loss at this return period")
    EXTRA_LOSS = N_("Second loss, with its own chance")
    EXTRA_CHANCE = N_("Share of events with the second loss")
    COMPONENT = N_("Kind of loss")
    FATALITIES = N_("Fatalities")
    INJURED = N_("Injured")
    CONTROL = N_("Measure")
    COST = N_("Capital cost")
    ANNUAL_COST = N_("Annual cost")
    LIFETIME = N_("Lifetime")
    RELIABILITY = N_("Reliability")
    PAYMENT = N_("Paid in this year")
    START_YEAR = N_("Earliest year")
    DEADLINE = N_("Latest year")
    IN_PLACE = N_("Already in place")
    STATUS = N_("Status")
    REQUIRES = N_("Requires")
    EXCLUDES = N_("Excludes")
    REDUCTION = N_("Reduction of the loss")
    FREQUENCY_REDUCTION = N_("Reduction of the frequency")
    REMAINING = N_("Share that remains after the measure")
    BENEFIT = N_("Loss prevented a year")
    TARGET = N_("What is reduced")
    MATRIX = N_("Reduction of this risk")
    OWN = N_("My own column")

    __hash__ = object.__hash__  # Enum's own is written in Python, and slows a long register.

    @property
    def key(self) -> str:
        return self.name.lower()


class ControlState(IntEnum):
    """Which state of a risk a column describes, from no controls at all to the target."""

    INHERENT = 0
    PLAIN = 1
    """The header names no stage."""
    CURRENT = 2
    RESIDUAL = 3
    TARGET = 4


M = Meaning
FREQUENCIES = (M.FREQUENCY, M.RETURN_PERIOD, M.PERIOD_CHANCE)
HOW_OFTEN = (*FREQUENCIES, M.LIKELIHOOD, M.CHANCE)
HOW_MUCH = (M.LOSS, M.IMPACT, M.SHARE, M.TOTAL, M.POINT, M.YEARLY_LOSS)
PEOPLE = (M.FATALITIES, M.INJURED)
EXTRAS = (M.EXTRA_LOSS, M.EXTRA_CHANCE)
STATES = (*HOW_OFTEN, *HOW_MUCH, *PEOPLE, *EXTRAS)
"""The meanings that a register may give both for today and for after its controls."""
CLASSES = (M.LIKELIHOOD, M.IMPACT)
NAMES = (M.RISK, M.ASSET)
PRICES = (M.COST, M.ANNUAL_COST)
EFFECTS = (M.REDUCTION, M.FREQUENCY_REDUCTION, M.REMAINING, M.BENEFIT, M.MATRIX)
_SHARES = (M.PERIOD_CHANCE, M.CHANCE, M.EXTRA_CHANCE, M.SHARE, M.RELIABILITY, *EFFECTS)
_AMOUNTS = (M.LOSS, M.IMPACT, M.TOTAL, M.POINT, M.YEARLY_LOSS, M.EXTRA_LOSS, M.BENEFIT)
KINDS = {
    **dict.fromkeys((M.FREQUENCY, M.LIKELIHOOD), Kind.FREQUENCY),
    M.RETURN_PERIOD: Kind.YEARS,
    M.LIFETIME: Kind.WHOLE,
    **dict.fromkeys(_SHARES, Kind.SHARE),
    **dict.fromkeys((*_AMOUNTS, *PRICES, M.PAYMENT), Kind.MONEY),
    **dict.fromkeys(PEOPLE, Kind.NUMBER),
}
"""The meanings that are figures."""
TIMED = (M.FREQUENCY, M.RETURN_PERIOD, M.LIFETIME, M.ANNUAL_COST, M.YEARLY_LOSS, M.BENEFIT)
"""Those whose header may give another unit of time than the year."""

_PLAIN = (
    *(M.RISK, M.FREQUENCY, M.RETURN_PERIOD, M.PERIOD_CHANCE, M.CHANCE, M.LIKELIHOOD, M.LOSS),
    *(M.SHARE, M.IMPACT, M.YEARLY_LOSS, *EXTRAS, *PEOPLE, M.CONTROL, *PRICES, M.LIFETIME),
    *(M.REDUCTION, M.FREQUENCY_REDUCTION, M.REMAINING, M.BENEFIT, M.RELIABILITY, M.START_YEAR),
    *(M.DEADLINE, M.IN_PLACE),
)
CHOOSABLE = {meaning.key: meaning.value for meaning in _PLAIN} | {
    "curve": N_("Points of one exceedance curve"),
    "loss_low": N_("Loss, low end"),
    "loss_high": N_("Loss, high end"),
    "frequency_after": N_("Frequency or likelihood after the measure"),
    "loss_after": N_("Loss or impact after the measure"),
    "yearly_loss_after": N_("Expected loss a year after the measure"),
    "own": M.OWN.value,
}
"""The meanings that a user may give a column, with their labels. They are a promise."""
