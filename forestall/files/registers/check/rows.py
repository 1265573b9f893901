"""Rows that would be one risk or one point, but for a column that tells them apart.

They are never added up unasked. Another id, site or asset is another risk. Experts are pooled, and
low, base and high are a range. For any other such column, the user says which rows count.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace

from forestall.base.formats import listed
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.files.layout.answers import AnswerOption, Question
from forestall.files.layout.words import cell_says, same_name, wording
from forestall.files.registers.check.curves import curve_or_accidents, gather_curves
from forestall.files.registers.check.estimates import level_of, pooled, trends, with_range
from forestall.files.registers.rows.entry import RowEntry, State
from forestall.files.registers.rows.groups import Group
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import HOW_OFTEN, NAMES, M
from forestall.files.registers.table.table import RegisterTable

_MOST_CHOICES = 12
Clash = list[RowEntry]
"""Rows with figures for the same risk, or the same point of a curve."""


def check_rows(table: RegisterTable, groups: list[Group]) -> tuple[list[Group], list[Question]]:
    """The groups as they are to be built, unless there are questions."""
    groups = gather_curves(table, groups)
    are_curves = any(group.curve for group in groups)
    if question := _names_that_are_cases(table, groups) or curve_or_accidents(table, groups):
        return groups, [question]
    clashes = _clashes(groups)
    labels = [c for c in table.having(None, M.OWN, M.ID, M.NOTE) if _differs(table, c, clashes)]
    cases = [column for column in labels if _is_case(column, are_curves=are_curves)]
    is_crossed = 2 * sum(map(len, clashes)) >= sum(len(group.rows) for group in groups)
    # Where every risk comes once for each case, ids that only number the rows tell nothing.
    places = [
        column
        for column in labels
        if column not in cases
        and _names_another(column)
        and not (is_crossed and cases and _is_unique(table, column, clashes))
    ]
    clashes = _split(clashes, _texts_of(table, places))
    _mark_apart(table, groups, [c for c in places if c.meaning is not M.ID or are_curves])
    asked = []
    for column in sorted(labels, key=lambda column: column not in cases):
        if column in places or not _differs(table, column, clashes):
            continue
        if not (column in cases or _is_unexplained(table, column, clashes, are_curves=are_curves)):
            continue
        if column.values.are_dates and not is_crossed:
            continue
        if not _merge(table, column, clashes, groups):
            asked.append(_which_rows(table, column, groups))
        clashes = _split(clashes, _texts_of(table, [column]))
    return _curves_by_place(groups), asked


def _clashes(groups: Sequence[Group]) -> list[Clash]:
    same: dict[object, Clash] = defaultdict(list)
    for index, group in enumerate(groups):
        for row in (row for row in group.rows if row.today):
            point = row.today.value(M.FREQUENCY) if group.curve else None
            texts = (same_name(row.text(meaning)) for meaning in (M.CONTROL, M.COMPONENT))
            is_unnamed_curve = row.today.points and not row.table.having(*NAMES)
            same[None if is_unnamed_curve else index, point, *texts].append(row)
    return [rows for rows in same.values() if len(rows) > 1]


def _split(clashes: Iterable[Clash], key: Callable[[RowEntry], Hashable]) -> list[Clash]:
    parts: dict[object, Clash] = defaultdict(list)
    for index, clash in enumerate(clashes):
        for row in clash:
            parts[index, key(row)].append(row)
    return [rows for rows in parts.values() if len(rows) > 1]


def _texts_of(
    table: RegisterTable, columns: Sequence[RegisterColumn]
) -> Callable[[RowEntry], tuple[str, ...]]:
    """A row's texts in these columns. A blank goes on from the row above."""
    filled: dict[int, tuple[str, ...]] = {}
    above = ("",) * len(columns)
    for number in table.rows if columns else ():
        own = (table.text(number, column) for column in columns)
        above = filled[number] = tuple(text or last for text, last in zip(own, above, strict=True))
    return lambda row: filled.get(row.number, ())


def _differs(table: RegisterTable, column: RegisterColumn, clashes: Iterable[Clash]) -> bool:
    return any(len({table.text(row.number, column) for row in clash}) > 1 for clash in clashes)


def _is_unique(table: RegisterTable, column: RegisterColumn, clashes: Iterable[Clash]) -> bool:
    texts = [table.text(row.number, column) for clash in clashes for row in clash]
    return len(set(texts)) == len(texts)


def _is_case(column: RegisterColumn, *, are_curves: bool) -> bool:
    """Whether it names a basis, a year, a case or an expert."""
    has, values = column.words.has, column.values
    if column.chosen or column.accounted_for or column.is_money or not values.texts:
        return False
    is_named_so = has("variant", "expert") or (are_curves and has("scenario"))
    if values.are_figures:
        is_rate = has("loss", "cost", "frequency", "probability", "risk") and not has("id")
        return values.are_years or (is_named_so and not is_rate and values.are_whole)
    are_cases = all(level_of(text) is not None or _is_variant(text) for text in set(values.texts))
    return is_named_so or (are_cases and not has("score", "probability", "loss", "risk"))


def _is_variant(text: str) -> bool:
    return len(text) < 40 and wording(text, "cells").has("variant")


def _names_another(column: RegisterColumn) -> bool:
    is_label = column.values.are_words or column.values.are_whole
    names = column.words.has("id", "place", "asset", "risk", "name", "project", "description")
    is_rating = column.words.has("score", "value", "aside", "probability", "loss", "cost")
    is_named = is_label and names and (column.words.has("id") or not is_rating)
    return is_named or bool(column.chosen) or column.selects


def _is_unexplained(
    table: RegisterTable, column: RegisterColumn, clashes: Sequence[Clash], *, are_curves: bool
) -> bool:
    """A short label that comes again and again, under a header that does not say what it is."""
    texts = [table.text(row.number, column) for clash in clashes for row in clash]
    values, kinds = column.values, len(set(texts))
    recurs = 2 * kinds <= len(texts)
    if column.accounted_for or table.having(M.POINT):
        return False  # Where the points run across, each row is an asset unless it is a case.
    if not all(texts) or max(map(len, texts)) > 40:
        return False
    if values.are_dates:
        return recurs
    if are_curves:
        return (values.are_words or values.are_whole) and recurs
    is_label = values.are_words or (values.are_scores() and recurs)
    is_id = len(set(values.texts)) == len(values.texts) > len(texts)
    return is_label and not (column.words.concepts or is_id) and kinds <= _MOST_CHOICES


def _merge(
    table: RegisterTable, column: RegisterColumn, clashes: Sequence[Clash], groups: list[Group]
) -> bool:
    """Settle the clashes without a question, if the column is of experts or of levels."""
    clashes = [clash for clash in clashes if _differs(table, column, [clash])]
    if column.words.has("expert"):
        merged = [(clash, pooled(clash)) for clash in clashes]
        cause = _(
            "the estimates under {name} were pooled for each risk.", name=quoted(column.header)
        )
    else:
        ranked = [{level_of(table.text(r.number, column)): r for r in clash} for clash in clashes]
        if any(None in r or len(r) < len(c) for r, c in zip(ranked, clashes, strict=True)):
            return False
        ordered = [[rows[rank] for rank in range(3) if rank in rows] for rows in ranked]
        slopes = [trends(rows) for rows in ordered]
        if all(often == {False} and much == {True} for often, much in slopes):
            for row in (row for rows in ordered for row in rows):
                row.apart = table.text(row.number, column)
            return True
        if any(False in often | much for often, much in slopes):
            return False
        merged = [
            (rows, with_range(rows, r.get(1))) for rows, r in zip(ordered, ranked, strict=True)
        ]
        cause = _(
            "the rows under {name} are read as a figure and its range.", name=quoted(column.header)
        )
    # The other rows stay, without figures, for any control that they name.
    new = {row: replace(row, today=State()) for rows, _one in merged for row in rows}
    new |= {min(rows, key=lambda row: row.number): one for rows, one in merged}
    for group in groups:
        group.rows = [new.get(row, row) for row in group.rows]
    column.accounted_for = True
    table.notice(cause)
    return True


def _values_in(table: RegisterTable, column: RegisterColumn, groups: Sequence[Group]) -> list[str]:
    numbers = sorted(row.number for group in groups for row in group.rows)
    return [text for text in dict.fromkeys(table.text(n, column) for n in numbers) if text]


def _which_rows(table: RegisterTable, column: RegisterColumn, groups: Sequence[Group]) -> Question:
    name = table.name_of(column)
    values = _values_in(table, column, groups)
    text = _(
        "{name} tells apart rows that give the same risk again: {values}. Which rows count?",
        name=quoted(column.header),
        values=listed([quoted(value) for value in values], _MOST_CHOICES),
    )
    choices = [AnswerOption(value, where={name: value}) for value in values[:_MOST_CHOICES]]
    meaning = "risk" if column.meaning in NAMES else "own"
    added = table.choice(_("All: they are different risks, and add up"), (column, meaning))
    return Question(text, table.title, (*choices, added))


def _names_that_are_cases(table: RegisterTable, groups: Sequence[Group]) -> Question | None:
    """Curves named "Baseline" and "2050", or rows named "Before" and "After", are one risk."""
    worded = [column for column in table.having(M.OWN) if column.values.are_words]
    names = table.having(*NAMES) or [c for c in worded if c.words.has("scenario", "variant")]
    curves = {group.curve for group in groups if group.curve}
    if table.having(M.CONTROL) or len(groups) < 2:
        return None
    for column in (column for column in names if not (column.chosen or column.selects)):
        texts = _values_in(table, column, groups)
        if len(curves) > 1:
            are_cases = _is_case(column, are_curves=not column.words.has("asset"))
            are_cases = are_cases and not all(wording(t, "perils").concepts for t in texts)
        else:
            variants = [cell_says(text, "variant", "nothing") for text in texts]
            are_levels = all(level_of(text) is not None for text in texts)
            is_named_so = column.words.has("scenario", "variant")
            are_cases = not curves and (
                all(variants)
                or (is_named_so and any(variants))
                or (are_levels and not table.having(*HOW_OFTEN))
            )
        if are_cases and len(texts) > 1:
            return _which_rows(table, column, groups)
    return None


def _mark_apart(
    table: RegisterTable, groups: Sequence[Group], places: Sequence[RegisterColumn]
) -> None:
    rows = [row for group in groups for row in group.rows]
    lasting = [column for column in places if not _is_unique(table, column, [rows])]
    texts = _texts_of(table, lasting)
    for row in rows if lasting else ():
        row.apart = ", ".join(filter(None, texts(row)))[:80]


def _curves_by_place(groups: Sequence[Group]) -> list[Group]:
    """Places whose curves have the same points share one. Otherwise each has its own."""
    found = []
    for group in groups:
        parts: dict[str, list[RowEntry]] = defaultdict(list)
        for row in group.rows:
            parts[row.apart if group.curve else ""].append(row)
        points = {frozenset(r.today.value(M.FREQUENCY) for r in rows) for rows in parts.values()}
        if len(points) == 1:
            found.append(group)
        else:
            labels = {apart: f"{group.curve} ({apart})" for apart in parts}
            found += [Group(labels[apart], rows, labels[apart]) for apart, rows in parts.items()]
    return found
