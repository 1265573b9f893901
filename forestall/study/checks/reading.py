"""Read every cell of a draft by the schema."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from forestall.base import limits
from forestall.base.cells import CellError, InUnit, as_text, bare, read_cell
from forestall.base.columns import Kind, Row, Table
from forestall.base.i18n import _
from forestall.base.parsing import Marks, NumberError, currency_named, is_blank, parse_number
from forestall.base.problems import Problem, as_headed, nearest, quoted
from forestall.base.vocabulary import fold
from forestall.study.checks.findings import Findings
from forestall.study.draft import Sheet
from forestall.study.schema.headings import HeadingFit, heading_of
from forestall.study.schema.tables import TABLES, column_in

Currencies = dict[str, tuple[str, int, str]]
"""Where each currency is first named: the table, the row's position and the column."""
_WANTED = {"settings": ("key", "value"), "scenarios": ("name", "frequency")}
"""The tables that every study has, with the columns that they cannot do without."""


def read_tables(found: Findings) -> None:
    sheets = found.draft.sheets
    sizes = {name: len(sheet.rows) for name, sheet in sheets.items()}
    limits.SCENARIOS.enforce(sizes.get("scenarios", 0))
    limits.MEASURES.enforce(sizes.get("measures", 0))
    limits.ROWS.enforce(sum(sizes.values()))
    currencies: Currencies = {}
    for name, table in TABLES.items():
        if name in sheets:
            for column in sheets[name].lacking:
                found.fault(name, None, column, _("this column is needed, and was not found."))
            own = _own_columns(found, table, sheets[name].rows)
            found.tables[name] = [
                _read_row(found, table, index, sheets[name], currencies)
                | {str(k).strip(): t for k in cells if k in own and (t := _own_text(cells[k]))}
                for index, cells in enumerate(sheets[name].rows)
            ]
        elif name in _WANTED:
            found.fault(name, None, None, _not_found(table, found.draft.seen))
    _check_currencies(found, currencies)
    _drop_points(found)
    _unify_words(found, ("damage", "component"), ("places", "component"), ("effects", "target"))
    _unify_words(found, ("scenarios", "curve"))
    _unify_words(found, ("judgments", "expert"))
    _unify_words(found, ("weight_sets", "set"))
    _unify_words(found, ("cases", "case"))


def _not_found(table: Table, seen: Sequence[str]) -> str:
    if not seen:
        return _("this table is needed, and was not found.")
    return _(
        "this table is needed, and was not found. Seen: {seen}. Wanted: a sheet or file named "
        "{name} with the columns {columns}; or a register, with a risk, how often it happens and "
        "its loss on each row.",
        seen="; ".join(seen),
        name=quoted(as_headed(table.name, None)[0]),
        columns=", ".join(str(as_headed(table.name, c)[1]) for c in _WANTED[table.name]),
    )


def _own_columns(found: Findings, table: Table, rows: list[Row]) -> set[str]:
    """The user's own columns. One that looks like a slip is refused: its figures would be lost."""
    own = dict.fromkeys(key for row in rows for key in row if key not in table.columns)
    limits.COLUMNS.enforce(len(own))
    for key in own:
        if cause := mistaken_for(str(key), table, [row for row in rows if key in row]):
            found.fault(table.name, None, str(key), cause)
        elif not found.draft.sheets[table.name].origins:
            cause = _("kept as a column of your own, and not used.")
            found.draft.notices.append(Problem(cause, table.name, None, str(key)))
    return set(own)


def mistaken_for(header: str, table: Table, rows: list[Row]) -> str | None:
    """Why a column of the user's own, filled in these rows, could be one of the schema's."""
    heading = heading_of(header, table)
    slip = nearest(header, table.columns, cutoff=0.85)
    if heading and slip and not heading.fit and header.isidentifier():
        heading = None
    meant = heading.column.name if heading else slip
    if meant is None or meant == "note":
        return None
    if any(row.get(meant) is not None for row in rows):
        if heading and heading.fit >= HeadingFit.SYNONYM and heading.column.kind is not Kind.TEXT:
            return _("two columns give {name}. Remove or rename one.", name=quoted(meant))
        return None
    if heading and heading.fit is HeadingFit.DOUBTFUL:
        if not any(re.match(r"\W{0,3}\d", as_text(row.get(header))) for row in rows):
            return None
        return _(
            "this looks like {match}, but the rest of its header is not a known unit. Leave only "
            "the name and a unit such as % or $M, or give a column of your own a distinct name.",
            match=quoted(meant),
        )
    return _(
        "this is not a known column. Did you mean {match}? If it is a column of your own, "
        "give it a more distinct name.",
        match=quoted(meant),
    )


def _own_text(cell: Any) -> str:
    if isinstance(cell, list | dict):
        cell = json.dumps(cell, ensure_ascii=False, default=str)
    return as_text(cell)


def _read_row(
    found: Findings, table: Table, index: int, sheet: Sheet, currencies: Currencies
) -> Row:
    row: Row = {}
    cells = sheet.rows[index]
    if table.name == "effects" and _is_stated_otherwise(cells):
        cells = cells | {"reduction": None}
    for name, declared in table.columns.items():
        value = cells.get(name)
        try:
            if value is not None:
                column = column_in(table, name, row)
                value = read_cell(value, column, sheet.marks)
                if column.kind is Kind.MONEY and value:
                    for code in currencies_of(cells[name]):
                        currencies.setdefault(code, (table.name, index, row.get("key", name)))
        except CellError as error:
            found.fault(table.name, index, row.get("key", name), str(error))
            continue
        if value is not None:
            row[name] = value
        elif name in sheet.lacking:
            found.faulty.add((table.name, index))
        elif declared.needed:
            found.fault(table.name, index, name, _("this is needed."))
    return row


def _is_stated_otherwise(effect: Row) -> bool:
    """Beside a value after or a range, `n/a` for the reduction is a blank, not an unknown."""

    def is_empty(column: str) -> bool:
        return is_blank(as_text(bare(effect.get(column))))

    return is_empty("reduction") and not all(map(is_empty, ("after", "low", "high")))


def currencies_of(cell: Any) -> list[str]:
    codes = [cell.currency] if isinstance(cell, InUnit) else []
    if isinstance(text := bare(cell), str) and text.strip("0123456789., -"):
        with suppress(NumberError):
            codes.append(parse_number(text, Marks(True, True)).currency)
    return [code for code in codes if code]


def _check_currencies(found: Findings, currencies: Currencies) -> None:
    """Nothing is converted, so amounts in two currencies would be added as they stand."""
    stated = currency_named(found.settings.get("currency", ""))
    main = stated if stated in currencies else next(iter(currencies), "")
    for code, (table, index, column) in currencies.items():
        if code != main:
            cause = _(
                "this is in {one}, and other amounts are in {other}. Give all in one currency.",
                one=code,
                other=main,
            )
            found.fault(table, index, column, cause)
        elif stated and code != stated:
            cause = _(
                "amounts are marked {one}, and the study's currency is {other}. Nothing was "
                "converted.",
                one=code,
                other=stated,
            )
            found.draft.notices.append(Problem(cause, table, None, column))


def _drop_points(found: Findings) -> None:
    """Programs that take ids for numbers write the reference 2 as 2.0."""
    for table in TABLES.values():
        for column in (column for column in table.declared if column.kind is Kind.REFERENCE):
            names = {row.get(key) for row in found.tables[column.refers] for key in ("id", "name")}
            for row in found.tables[table.name]:
                if (text := row.get(column.name, "")) not in names and text.endswith("0"):
                    row[column.name] = re.sub(r"^(\d+)[.,]0+$", r"\1", text)


def _unify_words(found: Findings, *places: tuple[str, str]) -> None:
    """Give one spelling to a user's own words that differ only in case or spacing."""
    first: dict[str, str] = {}
    for table, column in places:
        for row in found.tables[table]:
            if column in row:
                row[column] = first.setdefault(fold(row[column]), row[column])
