"""Altair charts of results, shared by the pages and the report.

Altair and pandas take half a second to import, and a workbook draws none of these charts. So
`charts.rates` and its like are imported when they are first used.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from forestall.charts import appraisal, plan, portfolio, rates, risk_curves, uncertainty

__all__ = ["appraisal", "plan", "portfolio", "rates", "risk_curves", "uncertainty"]

Chart = Any
"""Any top-level Altair chart. Altair has no one type for them."""

# Okabe and Ito's colours, which stay apart for colour-blind readers. Blue is always the better
# side or the state after; orange the worse side or the state before.
BLUE, ORANGE, GREY = "#1F7FBF", "#E08A00", "#8C8C8C"
SERIES = (BLUE, ORANGE, "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#8E6BBF", "#B8A800", GREY)
TOP = 15
"""How many items a chart shows. Its table has the rest."""


def __getattr__(name: str) -> ModuleType:
    if name not in __all__:
        raise AttributeError(name)
    return import_module(f"{__name__}.{name}")
