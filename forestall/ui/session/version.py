"""A study at one moment, with the table edits that are waiting to go into it."""

from contextlib import suppress
from dataclasses import dataclass, field

from forestall.base.problems import Problem, StudyError
from forestall.study.edits.typed_tables import TypedRow, with_typed_rows
from forestall.study.schema.tables import TABLES
from forestall.study.study import Study, study_of
from forestall.ui.session import store


@dataclass(frozen=True)
class Version:
    """What Undo steps through, what is autosaved, and what two tabs merge."""

    study: Study
    drafts: dict[str, list[TypedRow]] = field(default_factory=dict)
    """Tables that do not pass the checks yet, as typed."""

    def differs_from(self, other: "Version") -> bool:
        return self.drafts != other.drafts or self.study.tables != other.study.tables

    def settled(self) -> tuple["Version", dict[str, tuple[Problem, ...]]]:
        """The version with every draft that passes taken in, and the faults of the rest."""
        problems = {}
        for table, rows in self.drafts.items():
            try:
                study = study_of(*with_typed_rows(self.study, table, rows))
            except StudyError as error:
                problems[table] = error.problems
            else:
                others = {name: draft for name, draft in self.drafts.items() if name != table}
                return Version(study, others).settled()
        return self, problems

    def record(self) -> store.SavedWork:
        return store.SavedWork(self.study.to_dict(), self.drafts)


def decoded(data: bytes | None) -> Version | None:
    """An autosave's version, or None if it is missing or damaged."""
    with suppress(ValueError):
        record = store.decode(data or b"")
        drafts = {table: rows for table, rows in record.drafts.items() if table in TABLES}
        return Version(Study.from_dict(record.study), drafts)
    return None
