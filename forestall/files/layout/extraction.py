"""Take one table's rows out of its grid: under the schema's names, and in their units."""

import re
from collections.abc import Mapping
from typing import Any

from forestall.base import formats, limits
from forestall.base.cells import InUnit, Unreadable, as_text, bare
from forestall.base.columns import Kind, Row
from forestall.base.i18n import _
from forestall.base.parsing import has_two_lines
from forestall.base.problems import Problem, quoted
from forestall.files.conventions import OWN_MARK, is_unit_header, scaling_unit
from forestall.files.layout.headers import setting_of
from forestall.files.layout.mapping import MONEY, Located, name_columns
from forestall.files.layout.totals import is_column_numbers
from forestall.files.readers import grid as grids
from forestall.files.readers.grid import Cells
from forestall.study.draft import Draft, Sheet
from forestall.study.schema.headings import FIGURES, Unit, heading_of, unit_mentioned

_SUMMED = (*MONEY, Kind.NUMBER, Kind.FREQUENCY)
_ALL_NUMBERS = ("judgments", "discount", "hierarchy", "weight_sets")
"""Tables in which a row of small whole numbers is data."""
_WORDS = (Kind.TEXT, Kind.WORD, Kind.KEYWORD)
_ERROR = re.compile(r"#[^\W\d_][\w/]*[!?]?|#{3,}|Err:\d+")
_MONTH = (
    r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
    r"|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек)\w*"
)
_DATE = re.compile(
    r"(?:\d\d?[./-]\d\d?[./-](?:\d\d){1,2}|\d{4}[./-]\d\d?[./-]\d\d?)(?:[ T]\d\d?:[\d:]+)?"
    rf"|\d\d?[-. ]{_MONTH}\.?(?:[-. ]\d+)?|{_MONTH}[-. ]+\d+",
    re.IGNORECASE,
)


def extract(found: Located, mapping: Mapping[int, str], draft: Draft) -> Sheet:
    grid, table, header = found.grid, found.table, found.header
    rows = {number: cells for number, cells in grid.rows.items() if number > header.number}
    first = min(rows, default=0)
    if table.name not in _ALL_NUMBERS and _only_numbers_columns(found, rows.get(first, {})):
        del rows[first]
        draft.notices.append(Problem(_("skipped: it numbers the columns."), table.name, first))
    places = sorted({*header.texts, *(place for cells in rows.values() for place in cells)})
    limits.COLUMNS.enforce(len(places))
    name_columns(found, places, mapping, draft)
    for place, name in found.names.items():
        if is_unit_header(name) and name[1:] not in found.names.values():
            found.names[place] = name.removeprefix(OWN_MARK)
    _check_widths(found, rows, draft)
    rows = _unmerged(found, rows)
    common = _title_unit(found, draft)
    sheet = Sheet([_row(found, n, cells, common, draft) for n, cells in rows.items()], list(rows))
    needed = (column.name for column in table.declared if column.needed and rows)
    sheet.lacking = tuple(name for name in needed if name not in found.names.values())
    _doubt_percent(found, sheet, draft)
    return sheet


def _only_numbers_columns(found: Located, cells: Cells) -> bool:
    """With no name among them, `1, 2` could be an id and a figure."""
    texts = found.header.texts
    named = any(
        heading.column.kind in _WORDS
        for t in texts.values()
        if (heading := heading_of(t, found.table))
    )
    return is_column_numbers(cells, texts.keys(), least=2 if named else 3) and (
        named or "id" not in found.header.known
    )


def _check_widths(found: Located, rows: dict[int, Cells], draft: Draft) -> None:
    """A comma in an unquoted number or name shifts every cell after it."""
    widths = found.grid.widths
    width = widths.get(found.header.number) or min((widths[n] for n in rows if widths), default=0)
    uneven = any(widths.get(number) == width for number in rows)
    for number, cells in rows.items():
        shifted = found.grid.delimiter == "," and widths[number] > width > 1
        if shifted and (max(cells) >= width or uneven):
            cause = _(
                "the row has more cells than the header. Put quotation marks around a number or "
                "a name that holds a comma."
            )
            draft.problems.append(Problem(cause, found.table.name, number))


def _unmerged(found: Located, rows: dict[int, Cells]) -> dict[int, Cells]:
    """A merged name or share holds for each of its rows. A merged amount could be meant once."""
    if not found.grid.merges:
        return rows
    rows = {number: dict(cells) for number, cells in rows.items()}
    fills, work = [], 0
    last = max(rows, default=0)
    for merge in (merge for merge in found.grid.merges if merge.top in rows):
        value = rows[merge.top].get(merge.left)
        places = [place for place in found.names if merge.left <= place <= merge.right]
        numbers = range(merge.top, min(merge.bottom, last) + 1)
        work += len(numbers) * max(len(places), 1)
        limits.CELLS.enforce(work)
        for number, place in ((n, p) for n in numbers if n in rows for p in places):
            if (number, place) != (merge.top, merge.left):
                rows[number].pop(place, None)
                fills.append((number, place, _merged(found, merge, place, value)))
    rows = {number: cells for number, cells in rows.items() if cells}
    for number, place, value in fills:
        if number in rows and value is not None:
            rows[number][place] = value
    return rows


def _merged(found: Located, merge: grids.MergedCells, place: int, value: Any) -> Any:
    column, first = found.column(place), found.column(merge.left)
    is_figure = first and first.kind in FIGURES and re.search(r"\d", as_text(value))
    if not (column and column.kind in _SUMMED and is_figure):
        return value if place == merge.left else None
    cause = _(
        "the figure in {cell} is merged over several cells, and could count once or in each. "
        "Give each cell its own figure, or a dash.",
        cell=grids.address(merge.top, merge.left),
    )
    return Unreadable(cause, as_text(value))


def _title_unit(found: Located, draft: Draft) -> Unit | None:
    """A multiple of money that a title, or the sheet's name, sets for the whole table."""
    above = [cells for number, cells in found.grid.rows.items() if number in found.header.titles]
    texts = [found.grid.name, *(as_text(cell) for cells in above for cell in cells.values())]
    units = {unit.power: (unit, text) for text in texts if (unit := unit_mentioned(text))}
    columns = (found.column(p) for p in found.names if p not in found.units)
    if not units or not any(column and column.kind in MONEY for column in columns):
        return None
    if len(units) > 1:
        cause = _("the titles name several units. Put each column's unit in its header.")
        draft.problems.append(Problem(cause, found.table.name))
    unit, text = next(iter(units.values()))
    cause = _(
        "amounts with no unit of their own were multiplied by {factor}, as {title} says.",
        factor=formats.number(10**unit.power),
        title=quoted(text),
    )
    draft.notices.append(Problem(cause, found.table.name))
    return unit


def _row(found: Located, number: int, cells: Cells, common: Unit | None, draft: Draft) -> Row:
    row = {found.names[place]: cell for place, cell in cells.items()}
    key = setting_of(row.get("key")) if found.table.name == "settings" else None
    if key and key.fit:
        row["key"] = key.column.name
    own = (key.unit if key else None) or _row_unit(found, number, cells, row, draft)
    for place, name in found.names.items():
        if (column := found.table.columns.get(name)) and column.kind in FIGURES:
            cell = as_figure(row.get(name), number, place)
            kind = key.column.kind if key and key.unit else column.kind
            unit = found.units.get(place)
            if kind in MONEY or key:
                unit = (own or unit or common) if key or not unit else unit
            if unit and not isinstance(cell, InUnit):
                money = kind in MONEY and unit.power >= 0 and not unit.percent
                cell = InUnit(cell, unit.power, unit.percent, money, unit.currency)
            if cell is not None:
                row[name] = cell
    return row


def as_figure(cell: Any, number: int, place: int) -> Any:
    """A cell where a figure belongs. Text that could be misread as one is refused by address."""
    if not isinstance(cell, str):
        return cell
    if _DATE.fullmatch(cell):
        return grids.date_cell(grids.address(number, place), cell)
    if _ERROR.fullmatch(cell):
        return grids.error_cell(grids.address(number, place), cell, is_text=True)
    if has_two_lines(cell):
        cause = _(
            "cell {cell} holds figures on several lines, {text}. Keep one, or give each a row.",
            cell=grids.address(number, place),
            text=quoted(" / ".join(cell.splitlines())),
        )
        return Unreadable(cause, cell, is_text=True)
    return cell


def _row_unit(found: Located, number: int, cells: Cells, row: Row, draft: Draft) -> Unit | None:
    """A unit in a cell of its own. It leaves the row, or a saved study would be scaled twice."""
    is_settings = found.table.name == "settings"
    for place in cells.keys() & found.unsure.keys():
        text, header = cells[place], found.header.texts.get(place, "unit")
        if found.column(place) or header.startswith(OWN_MARK) or not is_unit_header(header):
            continue
        unit = scaling_unit(text)
        if unit and (unit.currency or is_settings):
            del row[found.names[place]]
            cause = _("its figures were read in the unit {unit}.", unit=quoted(text))
            draft.notices.append(Problem(cause, found.table.name, number))
            return unit
    return None


def _doubt_percent(found: Located, sheet: Sheet, draft: Draft) -> None:
    """Fractions under a header that says % are legal, and a hundred times too small if unmeant."""
    for name in (name for name in found.names.values() if name in found.table.columns):
        cells = [row.get(name) for row in sheet.rows]
        typed = [c.value for c in cells if isinstance(c, InUnit) and c.percent]
        texts = [as_text(value) for value in typed if isinstance(bare(value), str | float)]
        small = [text for text in texts if re.fullmatch(r"-?0[.,]\d+", text)]
        if small and all(text in ("0", "1") for text in set(texts) - set(small)):
            cause = _("{text} was read as {text}%, since its heading says %.", text=small[0])
            draft.notices.append(Problem(cause, found.table.name, None, name))
