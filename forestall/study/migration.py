"""Bring a draft of an earlier format up to the latest, so that it keeps its meaning.

What a later format has made a word of the schema was the user's own word before. It gets a name
that no format will take.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import chain, count
from typing import NamedTuple

from forestall.base.cells import as_text, bare
from forestall.base.columns import Row, Table, Tables
from forestall.base.formats import listed
from forestall.base.i18n import _
from forestall.base.parsing import is_blank
from forestall.base.problems import Problem, nearest, quoted
from forestall.base.vocabulary import recognise
from forestall.study.draft import Draft
from forestall.study.schema.core import COMPONENTS, COSTS, NOT_KNOWN, TARGETS
from forestall.study.schema.headings import heading_of
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.tables import FORMAT, TABLES


class _Keyword(NamedTuple):
    table: str
    column: str
    word: str
    since: int


_KEYWORDS = (
    _Keyword("effects", "target", "money", since=2),
    _Keyword("measures", "status", "installed", since=2),
    _Keyword("settings", "value", "safety", since=2),
    _Keyword("effects", "reduction", NOT_KNOWN, since=3),
)
"""Those that format 1 lacked. A new target takes a word that could name a user's own component."""
_COMPONENT_WORDS = TARGETS | COMPONENTS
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
    """The draft in the latest format. One that names no format is taken to be in it already."""
    version = draft.format
    if version is None or version == FORMAT:
        return draft
    sheets = {
        name: replace(sheet, rows=_migrated_rows(TABLES[name], sheet.rows, version))
        for name, sheet in draft.sheets.items()
    }
    return replace(draft, sheets=sheets, format=FORMAT)


def _migrated_rows(table: Table, old: list[Row], version: int) -> list[Row]:
    names = _own_names(table, dict.fromkeys(key for row in old for key in row), version)
    rows = [{names.get(key, key): cell for key, cell in row.items()} for row in old]
    later = {word.word for word in _KEYWORDS if word.column == "target" and word.since > version}
    column = _NAMING_COMPONENTS.get(table.name, "")
    for row in rows:
        # With the standard components among the choices, an English study needs no catalogue.
        if later and column in row and recognise(as_text(row[column]), _COMPONENT_WORDS) in later:
            row[column] = _("{name} (own component)", name=as_text(row[column]))
        if table.name == "effects" and is_blank(as_text(bare(row.get("reduction")))):
            row.pop("reduction", None)  # `n/a` was a blank, and now says that it is not known.
        for cost in COSTS if table.name == "measures" and version == 1 else ():
            # A blank cost with a range was nothing, and is now the range's mean.
            if not as_text(row.get(cost)) and not is_blank(as_text(row.get(f"{cost}_low"))):
                row[cost] = 0
    return rows


def _own_names(table: Table, headers: Collection[str], version: int) -> dict[str, str]:
    """New names for the user's columns that a later format would take for its own."""
    names = {}
    for header in (header for header in headers if came_later(str(header), table, version)):
        name = own_name(str(header), table)
        options = chain([name], (f"{name} ({number})" for number in count(2)))
        names[header] = next(option for option in options if option not in headers)
    return names


def _dated_words(tables: Tables) -> Iterator[tuple[int, str]]:
    """The words of the schema that came after format 1 and are in use, each with its format."""
    for name, rows in tables.items():
        table = TABLES[name]
        yield from [(table.since, name)] if rows and table.since > 1 else ()
        for column in (column for column in table.declared if column.since > table.since):
            if any(column.name in row for row in rows):
                yield column.since, column.name
    keys = (row.get("key") for row in tables["settings"] if "value" in row)
    yield from ((SETTINGS[k].since, k) for k in keys if k in SETTINGS and SETTINGS[k].since > 1)
    for keyword in _KEYWORDS:
        if any(row.get(keyword.column) == keyword.word for row in tables[keyword.table]):
            yield keyword.since, keyword.word


def undeclared_format(draft: Draft, tables: Tables) -> list[Problem]:
    """Notices, if a file that names no format might have meant some words as its own."""
    words: dict[int, list[str]] = {}
    for since, word in dict.fromkeys(_dated_words(tables)) if draft.format is None else ():
        words.setdefault(since, []).append(quoted(word))
    causes = (
        _(
            "the file names no format, so it was read as format {number}, in which these words "
            "have a meaning: {words}. If they are your own, set format to {earlier} in the "
            "settings.",
            number=FORMAT,
            words=listed(words[since], len(words[since])),
            earlier=since - 1,
        )
        for since in sorted(words, reverse=True)
    )
    return [Problem(cause, "settings") for cause in causes]
