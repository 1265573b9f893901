"""In a study that names its format, as every saved one does, text means just what it says.

Elsewhere `Tank¹` is a name with a footnote mark. Here it is a name, while `700¹` in a column of
figures is still 700.
"""

from dataclasses import replace

from forestall.base.cells import as_text
from forestall.base.columns import Column, Kind, Row
from forestall.files.layout.headers import setting_of
from forestall.files.layout.mapping import Located
from forestall.files.readers.grid import Cells
from forestall.study.schema.headings import FIGURES, heading_of
from forestall.study.schema.tables import column_in

_NOT_TEXT = FIGURES | {Kind.KEYWORD, Kind.FLAG}


def with_text_as_typed(found: Located) -> Located:
    """The table with the raised and struck characters of its names, notes and own columns back."""
    grid, header = found.grid, found.header
    # A grid with no file is a part of a sheet, whose unedited rows reach beyond it.
    if not grid.unedited or not grid.file:
        return found
    typed_header = next((row for rows, row in grid.unedited.items() if header.number in rows), {})
    columns = _schema_columns(found, typed_header)

    def is_text(number: int, place: int) -> bool:
        if number <= header.number or place not in columns:
            return number >= header.number and place not in columns
        column = columns[place]
        if column.kind is Kind.VARIES:
            column = column_in(found.table, column.name, _row(found, columns, number))
        return column.kind not in _NOT_TEXT

    own_headers = {
        place: as_text(cell)
        for place, cell in typed_header.items()
        if isinstance(cell, str) and place not in columns
    }
    header = replace(header, texts=header.texts | own_headers)
    return Located(grid.keeping_text(is_text), found.table, header)


def _schema_columns(found: Located, typed_header: Cells) -> dict[int, Column]:
    """The schema's columns by their places. `note¹` beside `note` is a column of the user's own."""
    texts = found.header.texts
    marked = {place for place in texts if typed_header.get(place, texts[place]) != texts[place]}
    columns: dict[int, Column] = {}
    for place in sorted(texts, key=lambda place: place in marked):
        heading = heading_of(texts[place], found.table)
        if heading and heading.fit and heading.column not in columns.values():
            columns[place] = heading.column
    return columns


def _row(found: Located, columns: dict[int, Column], number: int) -> Row:
    """Enough of a row to tell what kind its value is of."""
    cells = found.grid.rows.get(number, {})
    row = {column.name: as_text(cells.get(place)) for place, column in columns.items()}
    setting = setting_of(row["key"]) if "key" in row else None
    return row | {"key": setting.column.name} if setting else row
