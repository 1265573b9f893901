"""The tables that what-if studies and risk curves keep."""

from dataclasses import dataclass
from typing import Any

from forestall.base.columns import Kind
from forestall.base.i18n import N_
from forestall.study.schema.core import ID, NAME, NOTE
from forestall.study.schema.records import Named, Record, column, like
from forestall.study.schema.settings import KEY, VALUE

PLOTS = {"fn": N_("F/N: deaths"), "fg": N_("F/G: damage")}


@dataclass(frozen=True, kw_only=True)
class CaseSetting(Record):
    case: str = column(Kind.LABEL, N_("Case"), N_("The case's name."), needed=True)
    key: str = like(KEY)
    value: Any = like(VALUE)
    note: str | None = like(NOTE)


CASES = CaseSetting.table(
    "cases",
    N_("Cases"),
    N_("Named cases, such as base and cautious. Each row overrides one setting in one case."),
)


@dataclass(frozen=True, kw_only=True)
class RiskCriterion(Record):
    name: str = column(Kind.TEXT, N_("Name"), N_("What people call it."), needed=True)
    constant: float = column(
        Kind.FREQUENCY, N_("Constant"), N_("C: the limit at N = 1."), needed=True, above=0
    )
    slope: float = column(
        Kind.NUMBER, N_("Slope"), N_("a: how fast the limit falls."), needed=True, least=0, most=5
    )
    plot: str = column(
        Kind.KEYWORD, N_("Plot"), N_("The curve that it limits."), default="fn", choices=PLOTS
    )
    note: str | None = like(NOTE)


CRITERIA = RiskCriterion.table(
    "criteria",
    N_("Criterion lines"),
    N_("Limits F = C / N^a on the risk curves. Without any, the Dutch line 0.001 / N^2 is shown."),
)


@dataclass(frozen=True, kw_only=True)
class Alternative(Record, Named):
    id: str = like(ID)
    name: str | None = like(NAME)
    measures: tuple[str, ...] = column(
        Kind.REFERENCES, N_("Measures"), N_("Its measures."), refers="measures"
    )
    note: str | None = like(NOTE)


ALTERNATIVES = Alternative.table(
    "alternatives",
    N_("Alternatives"),
    N_("Named sets of measures, to compare with the recommended one."),
)
