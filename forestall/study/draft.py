"""A study as it was given, before any check."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from forestall.base.cells import InUnit, Typed
from forestall.base.columns import Row
from forestall.base.i18n import _
from forestall.base.parsing import Marks
from forestall.base.problems import Problem, StudyError, nearest, no_such, quoted
from forestall.base.vocabulary import recognise
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.tables import FORMAT, TABLES

SETTINGS_NOTES = "settings_notes"
"""In JSON, where a setting's note and the user's own columns go, since `settings` is plain."""
SETTING_LABELS = TABLES["settings"].columns["key"].choices
TABLE_LABELS = {name: table.label for name, table in TABLES.items()}
Place = tuple[str | None, int | None, str | None]
"""A table, a row and a column, as a Problem gives them."""


@dataclass(frozen=True)
class Origin:
    """Where in a register one row of a table came from."""

    sheet: str
    cells: Mapping[str, str]
    """For the table's columns, the user's own header and cell."""
    file_id: str = ""
    """The id that the register itself gives the risk or the measure, if any."""


@dataclass
class Sheet:
    """One table's cells, under the schema's column names where the headers were recognised."""

    rows: list[Row]
    numbers: list[int] | None = None
    """Each row's number in the file."""
    marks: Marks = field(default_factory=Marks)
    lacking: tuple[str, ...] = ()
    """Needed columns that the file has no header for."""
    origins: list[Origin] | None = None


@dataclass
class Draft:
    sheets: dict[str, Sheet] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    """What reading skipped or assumed."""
    seen: list[str] = field(default_factory=list)
    """The sheets and their headers, for saying what was there if a needed table is not."""
    format: int | None = FORMAT
    """The one that its file declares, if any."""

    def overridden(self, settings: Mapping[str, Any]) -> "Draft":
        """The draft with other settings. A discount rate replaces the discount schedule."""
        if not settings:
            return self
        keys = SETTING_LABELS
        sheets = dict(self.sheets)
        sheet = self.sheets.get("settings", Sheet([]))
        rows = list(sheet.rows)
        for word, value in settings.items():
            if (key := recognise(word, keys)) is None:
                raise StudyError(Problem(no_such(word, keys), "settings"))
            if isinstance(value, str):
                value = Typed(value)
            same = [i for i, row in enumerate(rows) if recognise(str(row.get("key")), keys) == key]
            rows = [row | {"value": value} if i in same else row for i, row in enumerate(rows)]
            rows += [] if same else [{"key": key, "value": value}]
            if key == "discount_rate" and value is not None:
                sheets.pop("discount", None)
        return replace(self, sheets=sheets | {"settings": Sheet(rows, marks=sheet.marks)})

    def cell_at(self, place: Place) -> tuple[int, str] | None:
        """The position of the row, and the column, of the cell that a problem points to."""
        table, number, column = place
        sheet = self.sheets.get(table or "")
        if table is None or sheet is None or column is None:
            return None
        if table == "settings" and column in SETTINGS:
            keys = [recognise(str(row.get("key")), SETTING_LABELS) for row in sheet.rows]
            if number is None:
                return (keys.index(column) if column in keys else len(keys)), "value"
            column = "value"
        numbers = sheet.numbers or range(1, len(sheet.rows) + 1)
        if number is None or number not in numbers or column not in TABLES[table].columns:
            return None
        return numbers.index(number), column

    def corrected(self, corrections: Mapping[Place, str]) -> "Draft":
        """The draft with cells typed anew. Each keeps the unit of its heading."""
        sheets = {name: replace(s, rows=list(s.rows)) for name, s in self.sheets.items()}
        draft = Draft(sheets, list(self.problems), list(self.notices), self.seen, self.format)
        for place, text in corrections.items():
            if (at := draft.cell_at(place)) is None:
                continue
            (index, column), sheet = at, sheets[str(place[0])]
            if index == len(sheet.rows):
                sheet.rows.append({"key": place[2]})
                sheet.numbers = sheet.numbers and [*sheet.numbers, sheet.numbers[-1] + 1]
            old, new = sheet.rows[index].get(column), Typed(text)
            cell = replace(old, value=new) if isinstance(old, InUnit) else new
            sheet.rows[index] = sheet.rows[index] | {column: cell}
        return draft


def format_of(version: object) -> int:
    text = re.sub(r"[.,]0+$", "", str(version).strip())
    if text.isdecimal() and len(text) < 9 and int(text) > FORMAT:
        raise StudyError(
            _(
                "This study is in format {found}, which is newer than this Forestall's format "
                "{known}. Update Forestall to open it.",
                found=text,
                known=FORMAT,
            )
        )
    if text not in map(str, range(1, FORMAT + 1)):
        raise StudyError(_("{text} is not a study format.", text=quoted(version)))
    return int(text)


def tables_of(version: int | None) -> list[str]:
    return [name for name, table in TABLES.items() if table.since <= (version or FORMAT)]


def skipped(title: str, table: str | None) -> Problem:
    """The notice for a sheet that is no table of its study's format."""
    if table in TABLES:
        since = TABLES[table].since
        cause = _("skipped: only a study of format {number} has this table.", number=since)
        return Problem(cause, title)
    return Problem(_("skipped: it is not a table of a study."), title)


def draft_of(document: Any) -> Draft:
    """Take the JSON form of a study apart into sheets."""
    if not isinstance(document, Mapping):
        raise StudyError(_("A study is an object that holds settings and tables."))
    draft = Draft(format=format_of(document["format"]) if "format" in document else None)
    tables = tables_of(draft.format)
    for name, rows in document.items():
        if name in ("format", SETTINGS_NOTES) or rows is None:
            continue
        if name == "settings" and isinstance(rows, Mapping):
            draft.sheets[name] = Sheet(_settings_rows(rows, document.get(SETTINGS_NOTES) or {}))
        elif name not in tables and (
            recognise(str(name), TABLE_LABELS, "tables") in tables
            or nearest(str(name), tables, cutoff=0.75)
        ):
            draft.problems.append(Problem(no_such(str(name), tables), str(name)))
        elif name not in tables:
            draft.notices.append(skipped(str(name), str(name)))
        elif isinstance(rows, list | tuple) and all(isinstance(row, Mapping) for row in rows):
            draft.sheets[name] = Sheet(list(rows))
        else:
            draft.problems.append(Problem(_("a table is a list of rows, each an object."), name))
    return draft


def _settings_rows(values: Mapping[str, Any], notes: Any) -> list[Row]:
    if not isinstance(notes, Mapping) or not all(isinstance(n, Mapping) for n in notes.values()):
        raise StudyError(Problem(_("a table is a list of rows, each an object."), SETTINGS_NOTES))
    return [
        {**notes.get(key, {}), "key": key, "value": values.get(key)} for key in {**values, **notes}
    ]
