"""A chart as a file."""

from typing import Any

import vl_convert

from forestall.charts import Chart

_ON_PAPER = {
    "view": {"stroke": None},
    "axis": {"gridColor": "#E6E6E6", "titleFontWeight": "normal"},
    "title": {"fontSize": 12},
}


def _specification(chart: Chart) -> dict[str, Any]:
    specification: dict[str, Any] = chart.to_dict() | {"width": 640}
    specification["config"] |= _ON_PAPER
    return specification


def as_png(chart: Chart) -> bytes:
    return vl_convert.vegalite_to_png(_specification(chart), scale=2, allowed_base_urls=[])


def as_pdf(chart: Chart) -> bytes:
    """Lower than on a screen, where its height is not that of its rows."""
    specification = _specification(chart)
    if specification["height"] in (280, 300):
        specification["height"] = 170
    return vl_convert.vegalite_to_pdf(specification, allowed_base_urls=[])
