"""What all charts share: legends, money axes and the reader's number format."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import pandas as pd

from forestall.base import formats
from forestall.base.i18n import N_, _
from forestall.charts import GREY, SERIES, TOP, Chart
from forestall.views.table import in_currency

_UNITS = ((1e12, N_("trillion")), (1e9, N_("billion")), (1e6, N_("million")), (1e3, N_("thousand")))


@dataclass(frozen=True)
class MoneyUnit:
    size: float
    name: str

    @classmethod
    def of(cls, values: Iterable[float], currency: str) -> "MoneyUnit":
        largest = max(map(abs, values), default=0)
        size, name = next((unit for unit in _UNITS if largest >= 2 * unit[0]), (1.0, ""))
        return cls(size, f"{_(name)} {currency}".strip())

    def title(self, label: str) -> str:
        return in_currency(label, self.name)


def data(rows: Iterable[Mapping[str, Any]]) -> alt.Chart:
    return alt.Chart(pd.DataFrame(list(rows)))


def _shortened_label(most: int) -> str:
    """`formats.shortened` in Vega's language. Labels alone are cut, so that no two rows merge."""
    return f"truncate(datum.label, {most}, 'center', '…')"


def names_axis(order: Sequence[str], room: int = 320) -> alt.Y:
    axis = alt.Axis(
        labelExpr=_shortened_label(room // 6),
        labelLimit=room + 60,
        labelOverlap=False,
        labelFlush=False,
        ticks=False,
        domain=False,
        labelPadding=6,
    )
    return alt.Y("name:N", sort=list(order), title=None, axis=axis)


def colours(labels: Sequence[str], palette: Sequence[str] = SERIES) -> alt.Color:
    shades = [palette[place % len(palette)] for place in range(len(labels))]
    across = max(3, 90 // (6 + max(map(len, labels), default=0)))
    legend = alt.Legend(
        orient="top",
        title=None,
        labelExpr=_shortened_label(48),
        labelLimit=340,
        columns=across,
        symbolOpacity=1,
        offset=4,
        padding=0,
    )
    return alt.Color("series:N", scale=alt.Scale(domain=list(labels), range=shades), legend=legend)


def tip() -> alt.Tooltip:
    """Rows carry their own `tip`, already in the reader's language and number format."""
    return alt.Tooltip("tip:N", title=" ")


def value_labels(bars: Chart) -> Chart:
    """Each row's `label` beside the end of its lying bar, or beside zero if that is negative."""
    ends = bars.transform_calculate(value="max(datum.value, 0)")
    text = ends.mark_text(align="left", dx=4, fontSize=11)
    return text.encode(text="label:N", color=alt.value(GREY))


def with_values(bars: Chart) -> Chart:
    return bars + value_labels(bars)


def zero_line(axis: str = "y") -> Chart:
    return data([{"zero": 0}]).mark_rule(color=GREY).encode(**{axis: "zero:Q"})


def marker(field: str, value: float, label: str, *, top: bool = False) -> Chart:
    """A labelled upright line."""
    base = data([{field: value, "label": label}]).encode(x=f"{field}:Q")
    text = base.mark_text(
        align="left", baseline="bottom", dx=4, dy=-4, y=18 if top else "height", color=GREY
    )
    return base.mark_rule(color=GREY, strokeDash=[4, 3]) + text.encode(text="label:N")


def top_note(total: int, shown: int = TOP) -> str:
    return _("The top {shown} of {total}", shown=shown, total=total) if total > shown else ""


def finish(chart: Chart, title: str, height: int = 280, subtitle: str | list[str] = "") -> Chart:
    digits = {
        "decimal": formats.decimal_mark(),
        "thousands": formats.number(1000)[1],
        "grouping": [3],
        "currency": ["", ""],
    }
    heading = alt.Title(
        title, subtitle=subtitle or alt.Undefined, anchor="start", offset=4, subtitleColor=GREY
    )
    sized = chart.properties(
        title=heading,
        height=height,
        autosize=alt.AutoSizeParams(type="fit-x", contains="padding"),
    )
    return sized.configure(locale={"number": digits}, axisQuantitative={"tickCount": 7})
