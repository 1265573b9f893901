"""Update a study from a changed file, and say what that does to the recommendation."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from forestall.analysis.evaluation import baseline_of
from forestall.analysis.optimum import SIDE_LIMIT, optimize
from forestall.analysis.result import Result
from forestall.analysis.updating.wording import Wording, figure_column
from forestall.base.cells import as_text
from forestall.base.columns import Row, name_of
from forestall.base.i18n import _
from forestall.base.problems import Problem, StudyError, no_such, quoted
from forestall.base.vocabulary import fold
from forestall.files.layout.answers import Answers
from forestall.files.opening import answers_in, contents_at
from forestall.files.remembering import read_again
from forestall.study.draft import Draft, Sheet
from forestall.study.merging.matching import Matched
from forestall.study.merging.merge import Conflict, Merge, Side, merge
from forestall.study.schema.tables import NAMED, TABLES, identifying_columns
from forestall.study.study import Study, as_stored


@dataclass(frozen=True)
class Changed:
    """One changed cell. A row that comes or goes has no column, and its value is the whole row."""

    table: str
    row: str
    """Its id; or for a line, the cells that say which it is."""
    column: str | None
    old: Any
    new: Any


@dataclass(frozen=True)
class Disputed(Changed):
    """A conflict: both the study and its source changed this, in different ways.

    `old` and `new` are the source's values then and now, and `mine` is the study's.
    """

    mine: Any
    question: str
    kept: str | None
    """The side that was kept, "mine" or "file". None while the conflict is open."""


@dataclass(frozen=True)
class Advice:
    """What is recommended. If nothing can be, `problem` says why."""

    expected_annual_damage: float | None
    measures: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    """Each with its year, if years matter."""
    capital_cost: float | None = None
    npu: float | None = None
    optimal: bool | None = None
    is_safe: bool | None = None
    safety: str | None = None
    """The verdict, in words."""
    problem: str | None = None


@dataclass(frozen=True)
class Update(Result):
    """What `update` gives: the changes, the settled conflicts, and the advice on each version."""

    changes: tuple[Changed, ...]
    conflicts: tuple[Disputed, ...]
    before: Advice
    after: Advice
    study: Study = field(repr=False)
    """The updated one. It is not part of the JSON."""

    def to_dict(self) -> dict[str, Any]:
        """The result as the command line gives it with --json, without the study."""
        document = Result.to_dict(replace(self, study=None))  # type: ignore[arg-type]
        return {key: value for key, value in document.items() if key != "study"}


class UnsettledError(StudyError):
    """An update has conflicts, and no side to keep was given."""

    def __init__(self, merged: Merge) -> None:
        self.changes, self.conflicts = tuple(_changed_cells(merged)), _disputed_cells(merged)
        super().__init__(
            *(
                Problem(f"{quoted(one.row)}. {one.question}", one.table, None, one.column)
                for one in self.conflicts
            ),
            _("Nothing was written. Add {mine} or {file}.", mine="--keep mine", file="--keep file"),
        )


def update(
    study: Study,
    path: str | os.PathLike[str],
    *,
    keep: str | None = None,
    rename: Mapping[str, str] | None = None,
    **settings: Any,
) -> Update:
    """Read the study's source again from `path`, and merge its changes with the study's own.

    The updated study is the result's `study`. Conflicts are refused, with a StudyError that has
    `changes` and `conflicts`, unless `keep` is "mine" or "file". `rename` gives the file's new
    name for each old one. Other keyword arguments are those of `load`.
    """
    answers = answers_in(settings)
    study = study.with_settings(**answers.settings) if answers.settings else study
    return update_of(study, *merged_with(study, Path(path), answers, keep, rename or {}))


def merged_with(
    study: Study, path: Path, answers: Answers, keep: str | None, rename: Mapping[str, str]
) -> tuple[Merge, tuple[Problem, ...]]:
    """The three-way merge of a study with a file, and what reading the file skipped or assumed.

    `keep` and `rename` are as in `update`. Without `keep`, conflicts stay open. Raises StudyError
    if `keep` names no side, or a renaming matches no row.
    """
    sides = [side.value for side in Side]
    if keep not in (None, *sides):
        raise StudyError(Problem(no_such(str(keep), sides), "--keep"))
    reading, opened = read_again(study, contents_at(path), answers)
    merged = merge(study.tables, reading, lambda _key: Side(keep) if keep else None, rename)
    if unused := list(_unused_renamings(merged.matched, rename)):
        raise StudyError(*unused)
    return merged, opened.notices


def _unused_renamings(matched: Matched, rename: Mapping[str, str]) -> Iterator[Problem]:
    renamed = {
        (fold(name_of(known)), fold(name_of(row.theirs)))
        for table in NAMED
        for row in matched.rows[table]
        for known in (row.base, row.mine)
        if rename and row.base and row.theirs and known
    }
    for old, new in rename.items():
        if (fold(old), fold(new)) not in renamed:
            cause = _(
                "{old} must be a row that the file no longer has, and {new} a new one of its kind.",
                old=quoted(old),
                new=quoted(new),
            )
            yield Problem(cause, "--rename")


def update_of(study: Study, merged: Merge, notices: tuple[Problem, ...]) -> Update:
    """The result of a merge, with the best set before and after it. `notices` become warnings.

    Raises UnsettledError while a conflict is open.
    """
    if any(conflict.kept is None for conflict in merged.conflicts):
        raise UnsettledError(merged)
    updated, before = updated_study(study, merged), advice_of(study)
    return Update(
        warnings=tuple(map(str, (*notices, *updated.cautions))),
        changes=tuple(_changed_cells(merged)),
        conflicts=_disputed_cells(merged),
        before=before,
        after=before if updated.model_key == study.model_key else advice_of(updated),
        study=updated,
    )


def updated_study(study: Study, merged: Merge) -> Study:
    """The checked study that the merged tables make.

    Raises StudyError if the two sides' changes, each of them sound, are faulty together.
    """
    tables = as_stored(merged.tables)
    try:
        return Study(Draft({n: Sheet(rows) for n, rows in tables.items()}), study.file_name)
    except StudyError as error:
        cause = _("The file's changes do not fit with yours. Together they have these faults:")
        raise StudyError(cause, *(_located_by_name(p, merged) for p in error.problems)) from None


def _located_by_name(problem: Problem, merged: Merge) -> Problem:
    """The problem with its row's name in place of its number, which is in no file to look up."""
    rows = merged.tables.get(problem.table or "", [])
    if not (problem.table and problem.row and problem.row <= len(rows)):
        return problem
    row = rows[problem.row - 1]
    name = name_of(row) if "id" in row else Wording(merged.matched).row(problem.table, row)
    return replace(problem, row=None, cause=f"{quoted(name)}: {problem.cause}")


def advice_of(study: Study) -> Advice:
    """The best set and its safety verdict in brief, from a search of up to SIDE_LIMIT seconds."""
    damage = baseline_of(study).expected_annual_damage
    try:
        best = optimize(study, time_limit=SIDE_LIMIT)
    except StudyError as error:
        return Advice(damage, problem=str(error))
    chosen = best.portfolio
    return Advice(
        expected_annual_damage=damage,
        measures=chosen.measures,
        names=tuple(study.described(chosen.starts)),
        capital_cost=chosen.capital_cost,
        npu=chosen.npu,
        optimal=best.optimal,
        is_safe=best.safety.ok,
        safety=best.safety.verdict,
    )


def _identity(table: str, row: Row) -> str:
    """The row's identifying cells as one text."""
    key_columns = identifying_columns(TABLES[table])
    return ", ".join(as_text(row[name]) for name in key_columns if name in row)


def _value(row: Row, column: str | None) -> Any:
    """A cell, or with no column the whole row, as a copy."""
    if column is None:
        return {name: _value(row, name) for name in row} or None
    return list(value) if isinstance(value := row.get(column), list) else value


def _changed_cells(merged: Merge) -> Iterator[Changed]:
    for change in merged.changes:
        row = _identity(change.table, change.before or change.after)
        for column in change.cell or [None]:
            old, new = _value(change.before, column), _value(change.after, column)
            if old != new:
                yield Changed(change.table, row, column, old, new)


def _disputed_cells(merged: Merge) -> tuple[Disputed, ...]:
    wording = Wording(merged.matched)

    def disputed(conflict: Conflict) -> Disputed:
        base, mine, theirs = conflict.versions
        column = figure_column(conflict.cell, theirs) if conflict.cell else None
        return Disputed(
            table=conflict.table,
            row=_identity(conflict.table, mine or theirs),
            column=column,
            old=_value(base, column),
            new=_value(theirs, column),
            mine=_value(mine, column),
            question=wording.question(conflict),
            kept=conflict.kept and conflict.kept.value,
        )

    return tuple(map(disputed, merged.conflicts))
