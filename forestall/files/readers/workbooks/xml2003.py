"""Read a workbook in the XML of Excel 2003."""

import io
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from forestall.files.readers import grid as grids
from forestall.files.readers.grid import Cells, Grid, MergedCells, Tally
from forestall.files.readers.typography import PLAIN, Font, Run, in_font, styled
from forestall.files.readers.workbooks.package import CellStyle

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_NAMED_FORMATS = {
    **dict.fromkeys(["General Number", "Fixed", "Standard", "Scientific", "Currency"], ""),
    **dict.fromkeys(["Yes/No", "True/False", "On/Off"], ""),
    "Euro Currency": "[$€]0",
    "Percent": "0%",
}


def read_xml2003(text: str, tally: Tally) -> list[Grid]:
    styles: dict[str, CellStyle] = {}
    columns: dict[int, str] = {}
    found, grid, number, column = [], Grid(""), 0, 0
    for _event, element in iterparse(io.StringIO(text.lstrip())):
        tag = element.tag.removeprefix(_SS)
        if tag == "Style":
            parent = styles.get(_get(element, "Parent", "Default"), CellStyle())
            styles[_get(element, "ID")] = _style(element, parent)
        elif tag == "Column":
            first = int(_get(element, "Index") or column + 1)
            column = min(first + int(_get(element, "Span", "0")), grids.WIDEST)
            columns |= dict.fromkeys(range(max(first - 1, 0), column), _get(element, "StyleID"))
        elif tag == "Row":
            number = int(_get(element, "Index") or number + 1)
            if not grid.is_result:
                tally.add(grid, number, _cells(element, number, grid, styles, columns))
            if _get(element, "Hidden") == "1":
                grid.hidden_rows.add(number)
            number += int(_get(element, "Span", "0"))
            element.clear()
        elif tag == "Worksheet":
            grid.name = _get(element, "Name")
            grid.hidden = "Hidden" in element.findtext("{*}WorksheetOptions/{*}Visible", "")
            found.append(grid)
            grid, number, column, columns = Grid(""), 0, 0, {}
            element.clear()
    return found


def _get(element: Element, name: str, default: str = "") -> str:
    return element.get(_SS + name) or element.get(name) or default


def _style(element: Element, parent: CellStyle) -> CellStyle:
    number_format, font = parent
    for part in element.iterfind("{*}NumberFormat"):
        number_format = _NAMED_FORMATS.get(code := _get(part, "Format"), code)
    for part in element.iterfind("{*}Font"):
        font = Font(_get(part, "StrikeThrough") == "1")
    return CellStyle(number_format, font)


def _cells(
    row: Element, number: int, grid: Grid, styles: dict[str, CellStyle], columns: dict[int, str]
) -> Cells:
    cells, place = {}, 0
    for cell in row.iterfind(f"{_SS}Cell"):
        place = int(_get(cell, "Index") or place + 1) - 1
        down, across = int(_get(cell, "MergeDown", "0")), int(_get(cell, "MergeAcross", "0"))
        key = _get(cell, "StyleID") or _get(row, "StyleID") or columns.get(place) or "Default"
        cells[place] = _value(
            cell, styles.get(key, CellStyle()), grids.address(number, place), grid
        )
        if down or across:
            grid.merges.append(MergedCells(number, place, number + down, place + across))
        place += across + 1
    return cells


def _value(cell: Element, style: CellStyle, at: str, grid: Grid) -> Any:
    data = cell.find(f"{_SS}Data")
    if data is None:
        return grids.uncomputed_cell(at) if _get(cell, "Formula") else None
    kind, text = _get(data, "Type"), "".join(data.itertext())
    value: Any = text
    if kind == "Error":
        value = grids.error_cell(at, text or "#")
    elif kind == "DateTime":
        value = grids.date_cell(at, text.removesuffix(".000").removesuffix("T00:00:00"))
    elif kind == "Boolean":
        value = text.strip() == "1"
    elif kind == "Number" and re.fullmatch(grids.STORED_NUMBER, text.strip()):
        value = grid.number(float(text), style.number_format, at)
    elif kind == "Number" and not text.strip() and _get(cell, "Formula"):
        value = grids.uncomputed_cell(at)
    elif len(data):
        # Where the text marks its own strokes, the cell's font is only that of its first letter.
        own = data.find(".//{*}S") is not None
        return styled(list(_runs(data, PLAIN if own else style.font)))
    return in_font(value, style.font)


def _runs(element: Element, font: Font) -> Iterator[Run]:
    tag = element.tag.rpartition("}")[2]
    font = Font(font.struck or tag == "S", font.raised or tag == "Sup")
    yield element.text or "", font
    for part in element:
        yield from _runs(part, font)
        yield part.tail or "", font
