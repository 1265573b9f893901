"""Bring a draft of an earlier format up to the latest, so that it keeps its meaning.

What a later format has made a word of the schema was the user's own word before. It gets a name
that no format will take.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from forestall.base.cells import as_text
from forestall.base.columns import Row, Table, Tables
from forestall.base.formats import listed
from forestall.base.i18n import _
from forestall.base.parsing import is_blank
from forestall.base.problems import Problem, nearest, quoted
from forestall.base.vocabulary import recognise
from forestall.study.draft import Draft
from forestall.study.schema.core import COMPONENTS, COSTS, TARGETS
from forestall.study.schema.headings import heading_of
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.tables import FORMAT, TABLES

_KEYWORDS_OF_2 = (
    ("effects", "target", "money"),
    ("measures", "status", "installed"),
    ("settings", "value", "safety"),
)
_NAMING_COMPONENTS = {"damage": "component", "places": "component", "effects": "target"}


@lru_cache(maxsize=1024)
def _resembles(header: str, table: Table) -> str | None:
    heading = heading_of(header, table)
    return heading.column.name if heading else nearest(header, table.columns, cutoff=0.85)


def own_name(header: str, table: Table) -> str:
    """A name that stayed close to the schema's would be taken for it on the next opening."""
    return _("Own column: {name}", name=header) if _resembles(header, table) else header


def came_later(header: str, table: Table, version: int | None) -> bool:
    """Whether the header is like that of a column which this format did not have."""
    if version in (None, FORMAT) or not (name := _resembles(header, table)):
        return False
    return table.columns[name].since > (version or FORMAT)


def migrated(draft: Draft) -> Draft:
    if draft.format != 1:
        return draft
    sheets = {
        name: replace(sheet, rows=[_from_1(TABLES[name], row) for row in sheet.rows])
        for name, sheet in draft.sheets.items()
    }
    return replace(draft, sheets=sheets, format=FORMAT)


def _from_1(table: Table, old: Row) -> Row:
    row = {
        own_name(str(key), table) if came_later(str(key), table, 1) else key: cell
        for key, cell in old.items()
    }
    column = _NAMING_COMPONENTS.get(table.name, "")
    # With the standard components among the choices, an English study needs no catalogue.
    if column in row and recognise(as_text(row[column]), TARGETS | COMPONENTS) == "money":
        row[column] = _("{name} (own component)", name=as_text(row[column]))
    for cost in COSTS if table.name == "measures" else ():
        # A blank cost with a range was nothing, and is now the range's mean.
        if not as_text(row.get(cost)) and not is_blank(as_text(row.get(f"{cost}_low"))):
            row[cost] = 0
    return row


def _later_words(tables: Tables) -> Iterator[str]:
    for name, rows in tables.items():
        table = TABLES[name]
        yield from [name] if rows and table.since > 1 else ()
        later = (column.name for column in table.declared if column.since > 1)
        yield from (column for column in later if any(column in row for row in rows))
    keys = (row.get("key") for row in tables["settings"] if "value" in row)
    yield from (key for key in keys if key in SETTINGS and SETTINGS[key].since > 1)
    for name, column, word in _KEYWORDS_OF_2:
        yield from [word] if any(row.get(column) == word for row in tables[name]) else ()


def undeclared_format(draft: Draft, tables: Tables) -> list[Problem]:
    """A notice, if a file that names no format might have meant some words as its own."""
    if draft.format is not None or not (words := list(dict.fromkeys(_later_words(tables)))):
        return []
    cause = _(
        "the file names no format, so it was read as format {number}, in which these words have "
        "a meaning: {words}. If they are your own, set format to 1 in the settings.",
        number=FORMAT,
        words=listed([quoted(word) for word in words], len(words)),
    )
    return [Problem(cause, "settings")]
