"""A checked study."""

import hashlib
import json
from collections import Counter
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import FrozenInstanceError, replace
from functools import cached_property
from itertools import compress, groupby
from typing import Any

from damage.site import Site
from forestall.base.cells import CellError, to_stored, typed_marks
from forestall.base.columns import Row, Table, Tables, index_of, name_of
from forestall.base.i18n import _
from forestall.base.parsing import Marks
from forestall.base.problems import Doubt, Problem, StudyError
from forestall.base.read_only import ReadOnlyDict, ReadOnlyList, lock_arrays, read_only
from forestall.base.vocabulary import fold
from forestall.study.build.arrays import components_of
from forestall.study.build.assembly import assemble
from forestall.study.build.site import build_site
from forestall.study.checks.consistency import check_consistency
from forestall.study.checks.findings import Cell, Findings
from forestall.study.checks.hazards import check_site
from forestall.study.checks.implied import imply_figures
from forestall.study.checks.incomplete import in_no_set
from forestall.study.checks.plausibility import check_plausibility
from forestall.study.checks.protection import check_protection
from forestall.study.checks.reading import read_tables
from forestall.study.checks.references import Names, assign_ids, resolve_references
from forestall.study.checks.timing import check_timing
from forestall.study.checks.traps import check_traps
from forestall.study.draft import SETTINGS_NOTES, Draft, Sheet, draft_of
from forestall.study.memory import Carried, doubts_in, following_renamings
from forestall.study.migration import migrated, undeclared_format
from forestall.study.schema.contents import Contents, contents_of
from forestall.study.schema.source import MEMORY
from forestall.study.schema.tables import FORMAT, KEPT_ASIDE, TABLES, column_in
from forestall.study.selection import Selection, Start, Starts, years_asked
from measures.model import Model
from measures.plan import Bought, Plan
from measures.whatif.sampling import Shape

_HASHED_FORMAT = 2
"""What a fingerprint takes the format for, so that a new format changes no study's."""


class Study(Contents):
    """A study that has passed every check. It never changes; methods return new ones.

    Public: `from_dict`, `to_dict`, `with_settings`, `name`, `warnings` and `fingerprint`.
    """

    file_name: str
    model: Model
    site: Site | None
    """None without hazards."""
    tables: Tables
    """The rows as they were stated, read-only. `stored` gives a copy to change."""
    implied: Mapping[Cell, Shape]
    """The blanks in `tables` for which the records hold the mean of a range."""
    notices: tuple[Problem, ...]
    cautions: tuple[Problem, ...]
    places_in_file: Mapping[str, Sheet]
    """For each table that was given, where its rows came from. The sheets hold no rows."""
    _names: dict[str, list[str]]

    def __init__(self, draft: Draft, file_name: str = "") -> None:
        draft = migrated(draft)
        found = Findings(draft, problems=list(draft.problems))
        read_tables(found)
        assign_ids(found)
        resolve_references(found)
        imply_figures(found)
        check_consistency(found)
        check_timing(found)
        check_protection(found)
        laws = check_site(found)
        contents = contents_of(found.tables, found.settings)
        site = None if laws is None else build_site(found, contents, laws)
        model = assemble(found, contents, site)
        if model is None or found.problems:
            raise StudyError(*_in_reading_order(found.problems))
        check_plausibility(found, contents, model)
        check_traps(found, contents, model)
        lock_arrays(model)
        for table, index, column in found.implied:
            del found.tables[table][index][column]
        given = draft.sheets.get(MEMORY, Sheet([]))
        found.tables[MEMORY] = following_renamings(given.rows, found.tables)
        places = {n: Sheet([], s.numbers, origins=s.origins) for n, s in draft.sheets.items()}
        vars(self).update(
            vars(contents),
            file_name=file_name,
            model=model,
            site=site,
            tables=read_only(found.tables),
            notices=tuple(dict.fromkeys([*draft.notices, *undeclared_format(draft, found.tables)])),
            implied=ReadOnlyDict(found.implied),
            cautions=_in_reading_order(found.warnings),
            places_in_file=ReadOnlyDict(places),
            _names={},
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"cannot set {name}: a study never changes")

    def __delattr__(self, name: str) -> None:
        raise FrozenInstanceError(f"cannot delete {name}: a study never changes")

    __eq__, __hash__ = object.__eq__, object.__hash__

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> "Study":
        """Check a study in its JSON form. Raises StudyError with every fault."""
        return cls(draft_of(document))

    def to_dict(self) -> dict[str, Any]:
        """The study in its JSON form, as a copy that is yours to change."""
        tables = as_stored(self.tables)
        rows = tables.pop("settings")
        settings = {row["key"]: row.pop("value") for row in rows if "value" in row}
        notes = {row.pop("key"): row for row in rows if len(row) > 1}
        document = {"format": FORMAT, "settings": settings, SETTINGS_NOTES: notes, **tables}
        return {k: v for k, v in document.items() if v or k == "scenarios"}

    def with_settings(self, **settings: Any) -> "Study":
        """The study with other settings, given as numbers or as typed; None clears one.

        A discount rate replaces the discount schedule.
        """
        sheets = {
            name: replace(self.places_in_file.get(name, Sheet([])), rows=rows)
            for name, rows in self.stored().items()
        }
        return Study(Draft(sheets, notices=list(self.notices)).overridden(settings), self.file_name)

    def with_memory(self, memory: list[Row]) -> "Study":
        """The study with another memory of its source. No check or figure depends on that."""
        tables = ReadOnlyDict(self.tables | read_only({MEMORY: memory}))
        twin = object.__new__(Study)
        vars(twin).update(vars(self), tables=tables)
        return twin

    @property
    def name(self) -> str:
        return self.settings.name or self.file_name or _("Untitled study")

    @property
    def warnings(self) -> tuple[Problem, ...]:
        """Doubts about the reading, what it skipped or assumed, and what is probably unmeant."""
        others = (notice for notice in self.notices if not isinstance(notice, Doubt))
        return (*self.doubts, *others, *self.cautions)

    @property
    def doubts(self) -> tuple[Problem, ...]:
        """What reading could not account for, in the file just read or in the study's source."""
        fresh = tuple(notice for notice in self.notices if isinstance(notice, Doubt))
        return fresh or tuple(doubts_in(self.tables[MEMORY]))

    @cached_property
    def fingerprint(self) -> str:
        """A SHA-256 of the inputs, the same in whichever container they were saved."""
        document = self.to_dict() | {"format": _HASHED_FORMAT}
        document.pop(MEMORY, None)
        text = json.dumps(document, sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()

    @cached_property
    def model_key(self) -> str:
        """A fingerprint without the sets that the user keeps aside, which change no best set."""
        tables = {n: rows for n, rows in self.tables.items() if n not in (*KEPT_ASIDE, MEMORY)}
        tables["measures"] = [row | {"picked": None} for row in tables["measures"]]
        return hashlib.sha256(json.dumps(tables, sort_keys=True).encode()).hexdigest()

    def stored(self) -> Tables:
        """A copy of the tables as files hold them."""
        return as_stored(self.tables) | {MEMORY: Carried(self.tables)}

    @property
    def currency(self) -> str:
        return str(self.settings.currency)

    @cached_property
    def components(self) -> list[str]:
        return ReadOnlyList(components_of(self))

    def ids(self, table: str) -> list[str]:
        return [row["id"] for row in self.tables[table]]

    def names(self, table: str) -> list[str]:
        """What each row is shown as: its name, with its id where two rows share a name."""
        if table not in self._names:
            self._names[table] = ReadOnlyList(distinct_names(self.tables[table]))
        return self._names[table]

    def ids_of(self, bought: Bought) -> tuple[str, ...]:
        return tuple(compress(self.ids("measures"), bought))

    def year_name(self, year: int) -> str:
        """A year of the plan, as people see it."""
        if first := self.first_year:
            return str(first + year - 1)
        return _("year {number}", number=year)

    def year_span(self, years: Sequence[int]) -> str:
        """Rising years, with each unbroken run given by its ends."""
        runs = [
            [year for _n, year in run]
            for _gap, run in groupby(enumerate(years), lambda p: p[1] - p[0])
        ]
        ends = (dict.fromkeys(map(self.year_name, (run[0], run[-1]))) for run in runs)
        return ", ".join(" – ".join(pair) for pair in ends)

    @property
    def is_plan(self) -> bool:
        """Whether time matters: otherwise everything is bought and works at once."""
        calendar = self.model.calendar
        waits = calendar.build_years.any() or (calendar.stated_start > 1).any()
        return bool(self.budgets or self.payments or waits)

    def starts_of(self, plan: Plan) -> Starts:
        pairs = zip(self.ids("measures"), plan.tolist(), strict=True)
        return tuple(Start(key, year) for key, year in pairs if year)

    def described(self, starts: Starts) -> list[str]:
        """These measures' names, each with its year if years matter."""
        names = self.names_of([start.id for start in starts])
        if not self.is_plan and all(start.year == 1 for start in starts):
            return names
        by_year = sorted(zip(starts, names, strict=True), key=lambda pair: pair[0].year)
        return [f"{name} ({self.year_name(start.year)})" for start, name in by_year]

    def in_service(self, plan: Plan) -> tuple[str, ...]:
        """The ids of the measures in place once the plan is finished, installed ones included."""
        return self.ids_of(self.model.calendar.in_service(plan))

    def names_of(self, ids: Sequence[str]) -> list[str]:
        """The names of these measures."""
        names = self.names("measures")
        return [names[self._measure_index[measure]] for measure in ids]

    @cached_property
    def _measure_index(self) -> Mapping[str, int]:
        return index_of(self.tables["measures"])

    @cached_property
    def _measure_names(self) -> Names:
        return Names(self.tables["measures"])

    @property
    def picks(self) -> Plan:
        """The measures that the user ticked."""
        ticked = (index for index, measure in enumerate(self.measures) if measure.picked)
        return self.model.calendar.plan_of(
            self.model.calendar.flags_for(*ticked) & ~self.model.incomplete
        )

    def choose(self, measures: Selection) -> Plan:
        """The plan that starts these measures. Installed ones are there in any case."""
        # A copy, since it counts the slips that it has made suggestions for.
        names, model = copy(self._measure_names), self.model
        try:
            asked = years_asked(measures, names, self.first_year, self.settings.years)
        except CellError as error:
            raise StudyError(Problem(str(error), "measures")) from None
        index, plan = self._measure_index, model.calendar.empty_plan()
        for key, year in asked.items():
            plan[index[key]] = year or model.calendar.stated_start[index[key]]
        for measure in compress(range(model.count), (plan > 0) & model.incomplete):
            cause = in_no_set(model, measure, self.names("measures")[measure])
            raise StudyError(Problem(cause, "measures"))
        return plan * ~model.calendar.installed


def study_of(tables: Tables, marks: Marks | None = None) -> Study:
    marks = marks or typed_marks()
    return Study(Draft({name: Sheet(rows, marks=marks) for name, rows in tables.items()}))


def distinct_names(rows: Sequence[Row]) -> list[str]:
    names = [name_of(row) for row in rows]
    uses = Counter(map(fold, names))
    return [
        name if uses[fold(name)] == 1 else f"{name} ({row['id']})"
        for name, row in zip(names, rows, strict=True)
    ]


def as_stored(tables: Tables) -> Tables:
    """A copy of checked tables, as files hold them."""
    return {name: [_stored_row(TABLES[name], row) for row in rows] for name, rows in tables.items()}


def _stored_row(table: Table, row: Row) -> Row:
    ordered = {name: row[name] for name in table.columns if name in row}
    return {
        name: to_stored(value, column_in(table, name, row)) if name in table.columns else value
        for name, value in (ordered | row).items()
    }


def _in_reading_order(problems: list[Problem]) -> tuple[Problem, ...]:
    order = {name: place for place, name in enumerate(TABLES)}
    return tuple(sorted(problems, key=lambda p: (order.get(p.table or "", -1), p.row or 0)))
