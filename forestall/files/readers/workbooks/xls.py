"""Read an .xls workbook, from Excel 2 on."""

import io
from typing import Any

import xlrd

from forestall.files.readers import grid as grids
from forestall.files.readers.decoding import code_page, guess_notices
from forestall.files.readers.grid import Grid, MergedCells, Tally
from forestall.files.readers.typography import PLAIN, Font, cut_into_runs, in_font
from forestall.files.readers.workbooks.old_xls import mended
from forestall.files.readers.workbooks.package import FORMATS

_UNICODE_VERSION = 80


def read_xls(data: bytes, tally: Tally) -> list[Grid]:
    data = mended(data)
    book, guess = _opened(data), ""
    if book.biff_version < _UNICODE_VERSION and book.codepage is None:
        cells = (cell for sheet in book.sheets() for row in sheet.get_rows() for cell in row)
        texts = [*book.sheet_names(), *(c.value for c in cells if c.ctype == xlrd.XL_CELL_TEXT)]
        if not (text := " ".join(texts)).isascii():
            guess = code_page(text.encode("latin-1"))
            book = _opened(data, guess)
    fonts = {
        index: Font(bool(font.struck_out), font.escapement == 1)
        for index, font in enumerate(book.font_list)
    }
    found = [_grid(sheet, fonts, tally) for sheet in book.sheets()]
    for grid in found:
        grid.notices += guess_notices(guess)
    return found


def _opened(data: bytes, encoding: str | None = None) -> Any:
    return xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        logfile=io.StringIO(),
        encoding_override=encoding,
        # Some exporters give the workbook's sectors to a second stream too, which Excel allows.
        ignore_workbook_corruption=True,
    )


def _grid(sheet: Any, fonts: dict[int, Font], tally: Tally) -> Grid:
    book, grid = sheet.book, Grid(sheet.name, hidden=bool(sheet.visibility))
    grid.merges = [
        MergedCells(top + 1, left, end, right - 1) for top, end, left, right in sheet.merged_cells
    ]
    grid.hidden_rows = {index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden}
    styles = {
        index: (_number_format(style.format_key, book), fonts.get(style.font_index, PLAIN))
        for index, style in enumerate(book.xf_list)
    }
    for index in range(sheet.nrows):
        cells = {}
        for place, cell in enumerate(sheet.row(index)):
            number_format, font = styles.get(cell.xf_index, ("", PLAIN))
            if runs := sheet.rich_text_runlist_map.get((index, place)):
                changes = [(start, fonts.get(key, PLAIN)) for start, key in runs]
                cells[place] = cut_into_runs(cell.value, font, changes)
            else:
                at = grids.address(index + 1, place)
                cells[place] = in_font(_value(cell, number_format, at, book, grid), font)
        tally.add(grid, index + 1, cells)
        if grid.is_result:
            break
    return grid


def _number_format(key: int, book: Any) -> str:
    known = book.format_map.get(key)
    code = (known and known.format_str) or ""
    # xlrd writes a dollar into the formats that take the computer's own currency.
    return FORMATS.get(key, code) if code == xlrd.formatting.std_format_strings.get(key) else code


def _value(cell: Any, number_format: str, at: str, book: Any, grid: Grid) -> Any:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return grids.error_cell(at, xlrd.error_text_from_code.get(cell.value, "#"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return cell.value
    number_format = "yyyy" if cell.ctype == xlrd.XL_CELL_DATE else number_format
    return grid.number(cell.value, number_format, at, from_1904=bool(book.datemode))
