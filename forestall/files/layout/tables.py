"""Find a study's tables in grids of cells."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, pairwise
from pathlib import PurePosixPath

from forestall.base import limits
from forestall.base.cells import as_text, bare
from forestall.base.columns import Tables
from forestall.base.formats import shortened
from forestall.base.i18n import N_, _
from forestall.base.parsing import is_blank
from forestall.base.problems import Problem, nearest, quoted
from forestall.base.vocabulary import fold, recognise
from forestall.files.conventions import known_columns, table_named
from forestall.files.layout.answers import Answers
from forestall.files.layout.extraction import extract
from forestall.files.layout.headers import find_header, table_headed
from forestall.files.layout.labelled import settings_in
from forestall.files.layout.mapping import OWN, Located, ask_about_costs
from forestall.files.layout.marks import settle_marks
from forestall.files.layout.totals import drop_asides, names_in_use
from forestall.files.layout.verbatim import with_text_as_typed
from forestall.files.readers.grid import Grid
from forestall.study.draft import Draft, Sheet, format_of, skipped, tables_of
from forestall.study.migration import came_later
from forestall.study.schema.source import MEMORY
from forestall.study.schema.tables import TABLES

SKIP = ""
_MOST_ROWS = {"scenarios": limits.SCENARIOS, "measures": limits.MEASURES}


@dataclass
class StudyTables:
    """Where a study's tables lie among some grids, each of which is known by its position."""

    grids: Sequence[Grid]
    taken_for: dict[int, str] = field(default_factory=dict)
    """For each grid with any content, the table that it holds, or SKIP."""
    located: dict[int, Located] = field(default_factory=dict)
    said: Draft = field(default_factory=Draft)
    """The problems and notices of finding them."""
    answered: set[str] = field(default_factory=set)
    """The keys of `Answers.meanings` that name one of their columns."""

    def named(self, table: str) -> Located | None:
        return next((found for found in self.located.values() if found.table.name == table), None)

    @property
    def is_study(self) -> bool:
        """Whether the losses are in a table of their own, and so not in a register."""
        damage = self.named("damage")
        has_damage = damage and "scenario" in damage.header.known
        return bool(self.named("scenarios") and (has_damage or self.named("hazards")))

    @property
    def has_plain_settings(self) -> bool:
        """Whether the settings are a table, with a key on each row."""
        found = self.named("settings")
        if found is None:
            return False
        rows = found.grid.rows
        headed = known_columns(rows.get(found.header.number, {}).values(), found.table)
        # Under such a header, `name | Budget` is a study's name and not two labels.
        if self.said.format and headed >= {"key", "value"}:
            return True
        return not any(s.across for n in islice(rows, 5) for s in settings_in(rows, n))

    def without(self, table: str) -> "StudyTables":
        kept = {index: found for index, found in self.located.items() if found.table.name != table}
        return replace(self, located=kept)

    def described(self) -> Iterator[str]:
        """Each grid with the first cells of its widest row near the top."""
        for grid in (self.grids[index] for index in islice(self.taken_for, 6)):
            header = max(islice(grid.rows.values(), 10), key=len)
            cells = ", ".join(shortened(as_text(c), 24) for c in islice(header.values(), 8))
            yield f"{quoted(grid.title)} ({cells})"


def locate_tables(grids: Sequence[Grid], answers: Answers) -> StudyTables:
    tables = StudyTables(grids)
    draft, candidates = tables.said, dict[int, Located]()
    draft.format = _declared_format(grids)
    known = tables_of(draft.format)
    for index, grid in enumerate(grids):
        if not grid.rows and table_named(grid.name):
            draft.notices.append(Problem(_("skipped: it is empty."), grid.title))
        if grid.is_result or not grid.rows:
            continue
        name = answers.tables[index] if index in answers.tables else _table_in(grid, grids)
        tables.taken_for[index] = name if name in known else SKIP
        if name and name not in known:
            draft.notices.append(skipped(grid.title, name))
        elif name:
            found = Located(grid, TABLES[name], find_header(grid, TABLES[name]))
            candidates[index] = found if draft.format is None else with_text_as_typed(found)
        else:
            _skip(grid, draft, chosen=index in answers.tables)
    first: dict[str, Located] = {}
    for index, found in sorted(candidates.items(), key=lambda pair: not pair[1].header.known):
        name, earlier = found.table.name, first.setdefault(found.table.name, found)
        if earlier is found:
            tables.located[index] = found
        elif found.header.known or index in answers.tables:
            cause = _(
                "both {one} and {other} hold this table. Join them, or remove one.",
                one=quoted(earlier.grid.title),
                other=quoted(found.grid.title),
            )
            draft.problems.append(Problem(cause, name))
        else:
            tables.taken_for[index] = SKIP
            _skip(found.grid, draft, chosen=True)
    return tables


def read_tables(
    tables: StudyTables, answers: Answers, beside: Tables | None = None
) -> tuple[Draft, str]:
    """The draft, and a number that can be read two ways if nothing in the files decides."""
    draft = tables.said.corrected({})
    mappings = {index: _mapping(tables, index, answers) for index in tables.located}
    for index, found in tables.located.items():
        if limit := _MOST_ROWS.get(found.table.name):
            # Half of the rows might yet prove to be subtotals.
            limit.enforce(len(found.grid.rows) / 2)
        draft.sheets[found.table.name] = extract(found, mappings[index], draft)
    ours = _take_format(draft)
    dotted = [f.table.name for f in tables.located.values() if f.grid.delimiter == ","]
    two_way = settle_marks(draft, dotted, answers.decimal_mark)
    in_use = names_in_use({n: Sheet(rows) for n, rows in (beside or {}).items()} | draft.sheets)
    for index, found in tables.located.items():
        name = found.table.name
        real = in_use[name] | (_ids_like_blanks(draft.sheets[name]) if ours else set())
        drop_asides(found, draft, real, ours=ours)
        if not ours:
            ask_about_costs(found, mappings[index], draft)
        _report(found, draft)
    return draft, two_way


def _ids_like_blanks(sheet: Sheet) -> set[str]:
    """A saved measure called `none` may have no cost and no effect, and is still no spare row."""
    ids = (as_text(row.get("id")) for row in sheet.rows)
    return {fold(text) for text in ids if is_blank(text) and any(map(str.isalpha, text))}


def _mapping(tables: StudyTables, index: int, answers: Answers) -> dict[int, str]:
    """What the user says that columns are. In a study, a meaning is the name of a column."""
    found = tables.located[index]
    mapping = {
        k[2]: name for k, name in answers.columns.items() if k[:2] == (index, found.table.name)
    }
    for place, header in found.header.texts.items():
        if came_later(header, found.table, tables.said.format):
            mapping[place] = OWN
        if key := answers.key_for(header):
            meaning = answers.meanings[key]
            if meaning in (*found.table.columns, "own"):
                mapping[place] = OWN if meaning == "own" else meaning
                tables.answered.add(key)
    return mapping


def _table_in(grid: Grid, grids: Sequence[Grid]) -> str:
    name = table_named(grid.name)
    if not name and sum(bool(g.rows) and g.file == grid.file for g in grids) == 1:
        name = table_named(PurePosixPath(grid.file).stem)
    if name and len(find_header(grid, TABLES[name]).known) > 1:
        return name
    return table_headed(grid) or name or SKIP


def _skip(grid: Grid, draft: Draft, *, chosen: bool) -> None:
    if not chosen and (meant := nearest(grid.name, tables_of(draft.format), cutoff=0.8)):
        cause = _("this is not a known table. Did you mean {match}?", match=quoted(meant))
        draft.problems.append(Problem(cause, grid.title))
    else:
        draft.notices.append(skipped(grid.title, None))


def _is_format(cell: object) -> bool:
    return bool(recognise(as_text(cell), {"format": N_("Format")}))


def _declared_format(grids: Sequence[Grid]) -> int | None:
    """It decides what headers mean, so it is looked for before they are read."""
    for grid in grids:
        if grid.rows and not grid.is_result and _table_in(grid, grids) == "settings":
            stated = [
                (position, as_text(bare(value)))
                for cells in grid.rows.values()
                for position, (key, value) in enumerate(pairwise(cells.values()))
                if _is_format(key) and re.match(r"\d", as_text(bare(value)))
            ]
            if stated:
                # Further right, the word may be a study's name or a note.
                return format_of(min(stated, key=lambda pair: pair[0])[1])
    return None


def _take_format(draft: Draft) -> bool:
    """Check and remove the row that gives the format. Forestall's own files have one."""
    sheet = draft.sheets.get("settings", Sheet([]))
    for index, row in enumerate(sheet.rows):
        if sheet.numbers and _is_format(row.get("key")):
            draft.format = format_of(as_text(bare(row.get("value"))))
            del sheet.rows[index], sheet.numbers[index]
            return True
    return False


def _report(found: Located, draft: Draft) -> None:
    grid, name = found.grid, found.table.name
    said = []
    draft.problems += [replace(problem, table=name) for problem in grid.problems]
    draft.notices += [replace(notice, table=name) for notice in grid.notices]
    if not any(map(found.column, found.names)):
        known = ", ".join(found.table.columns)
        cause = _("no header row was found. Its columns may be: {all}.", all=known)
        draft.problems.append(Problem(cause, name))
    if name not in (table_named(grid.name), table_named(PurePosixPath(grid.file).stem)):
        said.append(_("read from {name}.", name=quoted(grid.title)))
    if found.header.titles:
        said.append(_("skipped above the header: row {rows}.", rows=_listed(found.header.titles)))
    if grid.hidden and name != MEMORY:
        said.append(_("the sheet is hidden, and was read all the same."))
    if hidden := [n for n in draft.sheets[name].numbers or () if n in grid.hidden_rows]:
        said.append(_("hidden, and read all the same: row {rows}.", rows=_listed(hidden)))
    draft.notices += [Problem(cause, name) for cause in said]


def _listed(numbers: Sequence[int]) -> str:
    return ", ".join(map(str, numbers[:10])) + (", …" if len(numbers) > 10 else "")
