"""Read an .xlsx workbook.

The sheets' XML is walked here because openpyxl shows a formula or its value but never both, and
cannot tell the text `_x000D_` from the line break that it stands for.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from forestall.base import limits
from forestall.files.readers import grid as grids
from forestall.files.readers.grid import Grid, MergedCells, Tally
from forestall.files.readers.typography import PLAIN, Font, in_font, styled
from forestall.files.readers.workbooks.package import FORMATS, CellStyle, Package

_TRUE = ("1", "true")
_Text = str | list[tuple[str, Font | None]]
"""Plain, or in runs, of which one with no font takes that of its cell."""


@dataclass(frozen=True)
class _Book:
    strings: list[_Text]
    styles: list[CellStyle]
    from_1904: bool
    uncomputed: bool
    """Written by a program that computes nothing, and stores 0 where it was given no value."""


def read_xlsx(package: Package, tally: Tally) -> list[Grid]:
    archive, path = package.archive, package.workbook
    root = fromstring(archive.read(path))
    strings = package.parts(path, "sharedStrings").values()
    styles = package.parts(path, "styles").values()
    book = _Book(
        [_text(item) for part in strings for item in _elements(archive, part, "si")],
        [style for part in styles for style in _styles(fromstring(archive.read(part)))],
        any(e.get("date1904") in _TRUE for e in root.iterfind("{*}workbookPr")),
        any(e.get("fullCalcOnLoad") in _TRUE for e in root.iterfind("{*}calcPr")),
    )
    sheets = package.parts(path, "worksheet")
    found = []
    for sheet in root.iterfind("{*}sheets/{*}sheet"):
        key = next(value for name, value in sheet.items() if name.endswith("}id"))
        if key in sheets:
            found.append(
                Grid(sheet.attrib["name"], hidden=sheet.get("state", "visible") != "visible")
            )
            _fill(found[-1], archive, sheets[key], book, tally)
    return found


def _elements(archive: ZipFile, path: str, *names: str) -> Iterator[Element]:
    endings = tuple("}" + name for name in names)
    with archive.open(path) as source:
        for _event, element in iterparse(source):
            if element.tag.endswith(endings):
                yield element
                element.clear()


def _styles(styles: Element) -> list[CellStyle]:
    own = styles.iterfind("{*}numFmts/{*}numFmt")
    codes = {**FORMATS, **{int(c.attrib["numFmtId"]): c.get("formatCode", "") for c in own}}
    fonts = dict(enumerate(map(_font, styles.iterfind("{*}fonts/{*}font"))))
    return [
        CellStyle(
            codes.get(int(style.get("numFmtId") or 0), ""),
            fonts.get(int(style.get("fontId") or 0), PLAIN),
        )
        for style in styles.iterfind("{*}cellXfs/{*}xf")
    ]


def _font(font: Element) -> Font:
    return Font(
        any(part.get("val", "1") in _TRUE for part in font.iterfind("{*}strike")),
        any(part.get("val") == "superscript" for part in font.iterfind("{*}vertAlign")),
    )


def _text(item: Element) -> _Text:
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return _unescaped(item[0].text or "")
    return [
        (
            _unescaped(run.findtext("{*}t", "")),
            next(map(_font, run.iterfind("{*}rPr")), None),
        )
        for run in (item, *item.iterfind("{*}r"))
    ]


def _unescaped(text: str) -> str:
    return re.sub("_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text)


def _fill(grid: Grid, archive: ZipFile, path: str, book: _Book, tally: Tally) -> None:
    number = 0
    counted = archive.getinfo(path).file_size < 10 * limits.MEGABYTE
    for element in _elements(archive, path, "row", "mergeCell"):
        if element.tag.endswith("mergeCell"):
            left, top, right, bottom = range_boundaries(element.attrib["ref"])
            grid.merges.append(MergedCells(top, left - 1, bottom, right - 1))
            continue
        number = int(element.get("r") or number + 1)
        place = -1
        cells = {}
        for cell in element:
            place = coordinate_to_tuple(at)[1] - 1 if (at := cell.get("r")) else place + 1
            if len(cell):
                cells[place] = _cell(cell, at or grids.address(number, place), book, grid)
        tally.add(grid, number, cells)
        if element.get("hidden") in _TRUE:
            grid.hidden_rows.add(number)
        if grid.is_result:
            return
        if not counted:
            tally.expect(_filled_rows(archive, path))
            counted = True


def _filled_rows(archive: ZipFile, path: str) -> int:
    """A count that is never too high, in a fraction of the time that parsing takes."""
    with archive.open(path) as source:
        chunks = iter(lambda: source.read(limits.MEGABYTE), b"")
        return sum(len(re.findall(rb"(?:[^>]</v>|</is>)</c></row>", chunk)) for chunk in chunks)


def _cell(cell: Element, at: str, book: _Book, grid: Grid) -> Any:
    index = int(cell.get("s") or 0)
    style = book.styles[index] if index < len(book.styles) else CellStyle()
    value = _value(cell, style.number_format, at, book, grid)
    if isinstance(value, list):
        return styled([(text, font or style.font) for text, font in value])
    return in_font(value, style.font)


def _value(cell: Element, number_format: str, at: str, book: _Book, grid: Grid) -> Any:
    parts = {part.tag.rpartition("}")[2]: part for part in cell}
    kind, text = cell.get("t") or "n", parts["v"].text if "v" in parts else None
    if "is" in parts:
        return _text(parts["is"])
    stored = "v" in parts if kind == "str" else text and not (book.uncomputed and text == "0")
    if "f" in parts and not stored:
        return grids.uncomputed_cell(at)
    if kind == "e":
        return grids.error_cell(at, text or "#")
    if not text:
        return None
    if kind == "n":
        return grid.number(float(text), number_format, at, from_1904=book.from_1904)
    if kind == "d":
        return grids.date_cell(at, text)
    if kind == "s":
        return book.strings[int(text)]
    return text in _TRUE if kind == "b" else _unescaped(text)
