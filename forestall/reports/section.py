"""The pieces that an export is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from forestall.charts import Chart
from forestall.views.table import ResultTable


@dataclass(frozen=True)
class PrintedTable:
    """A table, and the columns and rows of it that the printed report has room for."""

    table: ResultTable
    printed: Sequence[str] | None = ()
    """The columns' names. Empty for all of them; None leaves the table out of the report."""
    rows: int = 31
    brief: bool = False
    """Whether the report has it even when it is not asked for in full."""


@dataclass(frozen=True)
class Section:
    title: str
    texts: Sequence[str]
    charts: Sequence[Callable[[], Chart]] = ()
    parts: Sequence[PrintedTable] = ()
