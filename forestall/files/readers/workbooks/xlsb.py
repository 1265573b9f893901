"""Read an .xlsb workbook, as [MS-XLSB] lays it out.

The records are walked here because the libraries for it do not show fonts.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from struct import pack, unpack, unpack_from
from typing import Any

from xlrd import error_text_from_code

from forestall.files.readers import grid as grids
from forestall.files.readers.grid import Cells, Grid, MergedCells, Tally
from forestall.files.readers.typography import Font, cut_into_runs, in_font
from forestall.files.readers.workbooks.package import FORMATS, CellStyle, Package


class _Record(IntEnum):
    ROW = 0
    PACKED_NUMBER = 2
    ERROR = 3
    BOOLEAN = 4
    NUMBER = 5
    TEXT = 6
    SHARED_TEXT = 7
    STRING = 19
    FONT = 43
    FORMAT = 44
    STYLE = 47
    RICH_TEXT = 62
    PROPERTIES = 153
    SHEET = 156
    MERGE = 176
    CELL_STYLES = 617


_FORMULAS = {8: _Record.TEXT, 9: _Record.NUMBER, 10: _Record.BOOLEAN, 11: _Record.ERROR}
_SHORT = range(12, 19)
"""Records 1 to 7 again, for a cell that follows the one before and so gives no column."""
_STRUCK, _HIDDEN = 0x08, 0x10


@dataclass
class _BinaryBook:
    strings: list[bytes] = field(default_factory=list)
    fonts: list[Font] = field(default_factory=list)
    styles: list[CellStyle] = field(default_factory=list)
    from_1904: bool = False


def read_xlsb(package: Package, tally: Tally) -> list[Grid]:
    path, read, book = package.workbook, package.archive.read, _BinaryBook()
    for part in package.parts(path, "sharedStrings").values():
        book.strings += [body for kind, body in _records(read(part)) if kind == _Record.STRING]
    for part in package.parts(path, "styles").values():
        _learn_styles(read(part), book)
    sheets, found = package.parts(path, "worksheet"), []
    for kind, body in _records(read(path)):
        if kind == _Record.PROPERTIES:
            book.from_1904 = bool(body[0] & 1)
        elif kind == _Record.SHEET:
            key, end = _string(body, 8)
            if key in sheets:
                found.append(Grid(_string(body, end)[0], hidden=bool(body[0])))
                _fill(found[-1], read(sheets[key]), book, tally)
    return found


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _integer(data, at)
        size, at = _integer(data, at)
        if at + size > len(data):
            raise ValueError
        yield kind, data[at : at + size]
        at += size


def _integer(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, whose eighth says that more follow."""
    value = 0
    for index in range(4):
        value |= (data[at + index] & 0x7F) << 7 * index
        if data[at + index] < 0x80:
            return value, at + index + 1
    raise ValueError


def _string(body: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * max(unpack_from("<i", body, at)[0], 0)
    return body[at + 4 : end].decode("utf-16-le", "replace"), end


def _learn_styles(data: bytes, book: _BinaryBook) -> None:
    formats, of_cells = dict(FORMATS), False
    for kind, body in _records(data):
        if kind == _Record.FORMAT:
            formats[unpack_from("<H", body)[0]] = _string(body, 2)[0]
        elif kind == _Record.FONT:
            book.fonts.append(Font(bool(body[2] & _STRUCK), body[6] == 1))
        elif kind == _Record.STYLE and of_cells:
            code, font = unpack_from("<HH", body, 2)
            book.styles.append(CellStyle(formats.get(code, ""), book.fonts[font]))
        of_cells = of_cells or kind == _Record.CELL_STYLES


def _fill(grid: Grid, data: bytes, book: _BinaryBook, tally: Tally) -> None:
    number, place = 0, -1
    cells: Cells = {}
    for kind, body in _records(data):
        if kind == _Record.ROW:
            tally.add(grid, number, cells)
            if grid.is_result:
                return
            number, place, cells = unpack_from("<I", body)[0] + 1, -1, {}
            if body[11] & _HIDDEN:
                grid.hidden_rows.add(number)
        elif kind == _Record.MERGE:
            top, bottom, left, right = unpack_from("<4I", body)
            grid.merges.append(MergedCells(top + 1, left, bottom + 1, right))
        elif kind in _SHORT:
            place += 1
            cells[place] = _cell(kind - 11, body, grids.address(number, place), book, grid)
        elif kind < _SHORT.start or kind == _Record.RICH_TEXT:
            place = unpack_from("<I", body)[0]
            at = grids.address(number, place)
            cells[place] = _cell(_FORMULAS.get(kind, kind), body[4:], at, book, grid)
    tally.add(grid, number, cells)


def _cell(kind: int, body: bytes, at: str, book: _BinaryBook, grid: Grid) -> Any:
    style = book.styles[int.from_bytes(body[:3], "little")] if book.styles else CellStyle()
    stored = body[4:]
    value: Any = None
    match kind:
        case _Record.SHARED_TEXT:
            return _rich(book.strings[unpack_from("<I", stored)[0]], style.font, book)
        case _Record.RICH_TEXT:
            return _rich(stored, style.font, book)
        case _Record.TEXT:
            value = _string(stored, 0)[0]
        case _Record.BOOLEAN:
            value = bool(stored[0])
        case _Record.ERROR:
            value = grids.error_cell(at, error_text_from_code.get(stored[0], "#"))
        case _Record.NUMBER | _Record.PACKED_NUMBER:
            figure = unpack_from("<d", stored)[0] if kind == _Record.NUMBER else _unpacked(stored)
            value = grid.number(figure, style.number_format, at, from_1904=book.from_1904)
    return in_font(value, style.font)


def _unpacked(stored: bytes) -> float:
    """Thirty bits of an integer or of a float, and a flag for hundredths."""
    (bits,) = unpack_from("<i", stored)
    value = float(bits >> 2) if bits & 2 else unpack("<d", pack("<ii", 0, bits & ~3))[0]
    return value / 100 if bits & 1 else value


def _rich(body: bytes, font: Font, book: _BinaryBook) -> Any:
    text, end = _string(body, 1)
    if not body[0] & 1:
        return in_font(text, font)
    count = unpack_from("<I", body, end)[0]
    runs = (unpack_from("<HH", body, end + 4 + 4 * index) for index in range(count))
    return cut_into_runs(text, font, [(start, book.fonts[index]) for start, index in runs])
