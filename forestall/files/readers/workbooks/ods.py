"""Read an .ods workbook."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from forestall.base.cells import InUnit
from forestall.files.readers import grid as grids
from forestall.files.readers.grid import Cells, Grid, MergedCells, Tally
from forestall.files.readers.typography import PLAIN, Font, Run, in_font, styled

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


@dataclass
class _Styles:
    hidden: set[str] = field(default_factory=set)
    scaled: set[str] = field(default_factory=set)
    """Styles that show a full amount in thousands or millions."""
    currencies: dict[str, frozenset[str]] = field(default_factory=dict)
    struck: dict[str, bool] = field(default_factory=dict)
    raised: dict[str, bool] = field(default_factory=dict)
    of_columns: list[str] = field(default_factory=list)

    def learn(self, styles: Element) -> None:
        for style in styles:
            if any(part.get(f"{_TABLE}display") == "false" for part in style):
                self.hidden.add(style.get(f"{_STYLE}name", ""))
            if any(part.get(f"{_NUMBER}display-factor") for part in style):
                self.scaled.add(style.get(f"{_STYLE}name", ""))
            self._learn_text(style)
        for style in styles:
            name, data = style.get(f"{_STYLE}name", ""), style.get(f"{_STYLE}data-style-name", "")
            if data in self.scaled:
                self.scaled.add(name)
            if data in self.currencies:
                self.currencies[name] = self.currencies[data]

    def _learn_text(self, style: Element) -> None:
        name, parent = style.get(f"{_STYLE}name", ""), style.get(f"{_STYLE}parent-style-name")
        if parent in self.struck:
            self.struck[name] = self.struck[parent]
        if style.tag.startswith(_NUMBER):
            self.currencies[name] = grids.currencies_in(" ".join(style.itertext()))
        elif parent in self.currencies:
            self.currencies[name] = self.currencies[parent]
        for text in style.iterfind(f"{_STYLE}text-properties"):
            # LibreOffice gives part of a cell a type of line, and no style.
            line = {text.get(f"{_STYLE}text-line-through-{part}") for part in ("style", "type")}
            if any(line):
                self.struck[name] = "none" not in line
            if position := text.get(f"{_STYLE}text-position"):
                self.raised[name] = bool(re.match("super|[1-9]", position))

    def of_cell(self, cell: Element, place: int) -> str:
        inherited = self.of_columns[place] if place < len(self.of_columns) else ""
        return cell.get(f"{_TABLE}style-name", inherited)

    def font(self, name: str, outer: Font = PLAIN) -> Font:
        return Font(self.struck.get(name, outer.struck), self.raised.get(name, outer.raised))


def read_ods(archive: ZipFile, tally: Tally) -> list[Grid]:
    found = []
    grid = Grid("")
    number = 1
    styles = _Styles()
    if "styles.xml" in archive.namelist():
        for common in fromstring(archive.read("styles.xml")).iter(f"{_OFFICE}styles"):
            styles.learn(common)
    with archive.open("content.xml") as source:
        for _event, element in iterparse(source):
            if element.tag == f"{_OFFICE}automatic-styles":
                styles.learn(element)
            elif element.tag == f"{_TABLE}table-column":
                room = min(
                    _count(element, "columns-repeated"), grids.WIDEST - len(styles.of_columns)
                )
                styles.of_columns += [element.get(f"{_TABLE}default-cell-style-name", "")] * room
            elif element.tag == f"{_TABLE}table-row":
                repeats = _count(element, "rows-repeated")
                if not grid.is_result:
                    tally.add(grid, number, _cells(element, number, grid, styles), repeats)
                if (
                    number in grid.rows
                    and element.get(f"{_TABLE}visibility", "visible") != "visible"
                ):
                    grid.hidden_rows.update(range(number, number + repeats))
                number += repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                grid.name = element.get(f"{_TABLE}name", "")
                grid.hidden = element.get(f"{_TABLE}style-name") in styles.hidden
                found.append(grid)
                grid = Grid("")
                number, styles.of_columns = 1, []
                element.clear()
    return found


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _cells(row: Element, number: int, grid: Grid, styles: _Styles) -> Cells:
    cells, start = {}, 0
    for cell in row:
        repeats = _count(cell, "columns-repeated")
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if cell.tag == f"{_TABLE}table-cell" and (len(cell) or _value(cell, "", "") != ""):
            for place in range(start, min(start + repeats, grids.WIDEST)):
                cells[place] = _cell(cell, number, place, grid, styles)
                if down > 1 or across > 1:
                    grid.merges.append(
                        MergedCells(number, place, number + down - 1, place + across - 1)
                    )
        start += repeats
    return cells


def _cell(cell: Element, number: int, place: int, grid: Grid, styles: _Styles) -> Any:
    style = styles.of_cell(cell, place)
    font, runs = styles.font(style), list[Run]()
    for line in cell.iterfind(f"{_TEXT}p"):
        runs += [("\n", PLAIN), *_runs(line, font, styles)]
    text = "".join(piece for piece, _font in runs[1:])
    value = _value(cell, text, grids.address(number, place))
    if isinstance(value, str) and value == text:
        return styled(runs[1:])
    if isinstance(value, float):
        grid.currencies.update(styles.currencies.get(style, ()))
        shown = re.fullmatch(r"(1 ?\D+(?=\d)|\D*?)-?\d(?:[\d\s.,]*\d)?(\D*)", text)
        if style in styles.scaled:
            value = InUnit(value)
        elif shown and not re.fullmatch(r"1[\s.,]*", shown[1]):
            value = grids.with_shown_unit(value, shown[1], shown[2])
    return in_font(value, font)


def _value(cell: Element, text: str, at: str) -> Any:
    kind = cell.get(f"{_OFFICE}value-type")
    if cell.get(f"{_CALC}value-type") == "error" or (
        cell.get(f"{_TABLE}formula") and text.startswith(("#", "Err:")) and text.strip("#")
    ):
        return grids.error_cell(at, text)
    if kind in ("float", "currency", "percentage"):
        value = float(cell.attrib[f"{_OFFICE}value"])
        if kind == "percentage":
            return grids.in_percent(value)
        return InUnit(value, percent=True) if text.endswith("%") else value
    if kind in ("date", "time"):
        return grids.date_cell(at, cell.get(f"{_OFFICE}date-value", text))
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if kind is None and cell.find(f"{_TEXT}p") is None and cell.get(f"{_TABLE}formula"):
        return grids.uncomputed_cell(at)
    return cell.get(f"{_OFFICE}string-value") or text


def _runs(element: Element, font: Font, styles: _Styles) -> Iterator[Run]:
    if name := element.get(f"{_TEXT}style-name"):
        font = styles.font(name, font)
    yield element.text or "", font
    for part in element:
        if part.tag == f"{_TEXT}s":
            yield " " * min(int(part.get(f"{_TEXT}c", 1)), 100), font
        yield {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(part.tag, ""), font
        yield from _runs(part, font, styles)
        yield part.tail or "", font
