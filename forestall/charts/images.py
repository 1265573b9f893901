"""Charts as files."""

import json
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.charts import Chart

_RENDERER = Path(__file__).with_name("renderer.py")
_LONGEST_WAIT = 120
"""In seconds. Streamlit gives a download up after 180."""
_ON_PAPER = {
    "view": {"stroke": None},
    "axis": {"gridColor": "#E6E6E6", "titleFontWeight": "normal"},
    "title": {"fontSize": 12},
}
_SENTENCE_PAGE = b"#set page(width: 160mm, height: auto, margin: 10mm)\n#sys.inputs.sentence"


def as_png(chart: Chart) -> bytes:
    """If the chart cannot be drawn, the picture says so: a download has no other way to."""
    (image,) = _rendered([_specification(chart)], ".png")
    if image:
        return image
    import typst

    inputs = {"sentence": not_drawn(chart)}
    page = typst.compile(_SENTENCE_PAGE, format="png", sys_inputs=inputs)
    assert isinstance(page, bytes)
    return page


def as_pdfs(charts: Sequence[Chart]) -> list[bytes | None]:
    """A PDF of each chart, or None where it cannot be drawn."""
    specifications = [_specification(chart) for chart in charts]
    for specification in specifications:
        # Lower than on a screen, where its height is not that of its rows.
        if specification["height"] in (280, 300):
            specification["height"] = 170
    return _rendered(specifications, ".pdf") if charts else []


def not_drawn(chart: Chart) -> str:
    """What to say in a chart's place."""
    return (
        _("The chart {title} is left out.", title=quoted(chart.title.text)) + " " + why_not_drawn()
    )


def why_not_drawn() -> str:
    return _(
        "The program that draws charts failed on this computer, perhaps because of a limit on "
        "memory. No figure is affected."
    )


def _specification(chart: Chart) -> dict[str, Any]:
    specification: dict[str, Any] = chart.to_dict() | {"width": 640}
    specification["config"] |= _ON_PAPER
    return specification


def _rendered(specifications: Sequence[dict[str, Any]], suffix: str) -> list[bytes | None]:
    """One process draws them all, since it is slow to start. Whatever it finished is kept."""
    with TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number:04}.json") for number in range(len(specifications))]
        for path, specification in zip(paths, specifications, strict=True):
            path.write_text(json.dumps(specification), encoding="utf-8")
        with suppress(OSError, subprocess.TimeoutExpired):
            subprocess.run(
                [sys.executable, "-P", _RENDERER, suffix],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_LONGEST_WAIT,
            )
        images = (path.with_suffix(suffix) for path in paths)
        return [image.read_bytes() if image.exists() else None for image in images]
