"""The keys of the settings table."""

from dataclasses import dataclass

from forestall.base.columns import Column, Kind
from forestall.base.i18n import N_
from forestall.study.schema.records import Record, column

LONGEST_PERIOD = 200
BASES = {"frequency": N_("By yearly frequency"), "period": N_("Once in the period")}
TIMINGS = {"end": N_("End of year"), "middle": N_("Middle of year"), "start": N_("Start of year")}


@dataclass(frozen=True, kw_only=True)
class Settings(Record):
    name: str | None = column(Kind.TEXT, N_("Study name"), N_("A label only."))
    currency: str = column(
        Kind.LABEL, N_("Currency"), N_("A label only; nothing is converted."), default=""
    )
    years: int = column(
        Kind.WHOLE,
        N_("Period, years"),
        N_("The years of operation over which costs and benefits count."),
        needed=True,
        least=1,
        most=LONGEST_PERIOD,
    )
    discount_rate: float | None = column(
        Kind.SHARE,
        N_("Discount rate"),
        N_("How much less a sum is worth for coming a year later."),
        above=-1,
    )
    basis: str = column(
        Kind.KEYWORD,
        N_("Basis"),
        N_("Whether a scenario counts by its yearly frequency, or as certain once in the period."),
        default="frequency",
        choices=BASES,
    )
    timing: str = column(
        Kind.KEYWORD,
        N_("Timing"),
        N_("The moment in each year at which its flows are discounted."),
        default="end",
        choices=TIMINGS,
    )
    damage_growth: float = column(
        Kind.SHARE,
        N_("Damage growth"),
        N_("The yearly growth of damage, from the second year on."),
        default=0.0,
        above=-1,
    )
    cost_growth: float = column(
        Kind.SHARE,
        N_("Cost growth"),
        N_("The yearly growth of running costs and of renewal prices."),
        default=0.0,
        above=-1,
    )
    residual_value: bool = column(
        Kind.FLAG,
        N_("Residual value"),
        N_("Credit the unused life of equipment at the end of the period."),
        default=False,
    )
    budget: float | None = column(
        Kind.MONEY,
        N_("Budget"),
        N_("The most that the prices of all the measures bought may come to. Blank: no cap."),
        least=0,
    )
    annual_budget: float | None = column(
        Kind.MONEY,
        N_("Cap on running costs"),
        N_("The most that running costs may rise by in any year, at stated prices. Blank: no cap."),
    )
    carry_over: bool = column(
        Kind.FLAG,
        N_("Carry over"),
        N_("Whether a year's unspent budget adds to later years, without interest."),
        default=False,
        since=2,
    )
    first_year: int | None = column(
        Kind.WHOLE,
        N_("First year"),
        N_("The calendar year in which the plan begins."),
        least=1000,
        most=9999,
        since=2,
    )
    objective: str = column(
        Kind.KEYWORD,
        N_("Objective"),
        N_("What the best set is best at. Between equal scores or prices, NPU decides."),
        default="npu",
        choices={
            "npu": N_("NPU"),
            "score": N_("Protection score"),
            "safety": N_("Safety"),
            "cheapest": N_("Cheapest that meets the limits"),
        },
    )
    min_score: float | None = column(
        Kind.SHARE,
        N_("Least score"),
        N_("The protection score that a portfolio must reach. Blank: none."),
        least=0,
        most=1,
    )
    cost_ceiling: float | None = column(
        Kind.SHARE,
        N_("Cost ceiling"),
        N_("Flag a portfolio whose capital is above this share of all the damage it prevents."),
        least=0,
    )
    value_of_life: float | None = column(
        Kind.MONEY,
        N_("Value of life"),
        N_("What it is worth spending to prevent one death. It is never added to NPU."),
        least=0,
    )
    disproportion: float = column(
        Kind.NUMBER,
        N_("Disproportion factor"),
        N_("How many times the value of life a measure may cost and still be called for."),
        default=1.0,
        above=0,
    )


SETTINGS = {one.name: one for one in Settings.columns()}

KEY = Column(
    "key",
    Kind.KEYWORD,
    N_("Setting"),
    N_("Which setting the row gives."),
    needed=True,
    choices={name: one.label for name, one in SETTINGS.items()},
)
VALUE = Column("value", Kind.VARIES, N_("Value"), N_("The setting's value."))
