"""What is wrong with an input, and where."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches

from forestall.base.formats import shortened
from forestall.base.i18n import _, language

_LABELS: dict[str, tuple[str, Mapping[str, str]]] = {}


def declare_labels(table: str, label: str, columns: Mapping[str, str]) -> None:
    """Say what a table and its columns are called, so that problems can name them."""
    _LABELS[table] = label, columns


def as_headed(table: str | None, column: str | None) -> tuple[str | None, str | None]:
    """A table and a column as files head them: by name in English, and otherwise by label."""
    if language() == "en" or table not in _LABELS:
        return table, column
    label, columns = _LABELS[table]
    return _(label), _(columns[column]) if column and column in columns else column


@dataclass(frozen=True)
class Problem:
    """A fault or a warning. `row` is the row of the file, or the position in a JSON list."""

    cause: str
    table: str | None = None
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        row = None if self.row is None else _("row {number}", number=self.row)
        table, column = as_headed(self.table, self.column)
        place = ", ".join(part for part in (table, row, column) if part)
        return f"{place}: {self.cause}" if place else self.cause


class Doubt(Problem):
    """A notice that the file may have been misread. It comes first in every result."""


class Working(Problem):
    """A line of the arithmetic by which a register gives its loss. It comes before any advice."""


class StudyError(ValueError):
    """A study or a call is faulty. `problems` holds every fault found."""

    exit_status = 2

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(p if isinstance(p, Problem) else Problem(p) for p in problems)
        super().__init__("\n".join(map(str, self.problems)))


class InfeasibleError(StudyError):
    """No set of measures meets the study's rules."""

    exit_status = 3


def quoted(value: object) -> str:
    return _('"{text}"', text=shortened(str(value), 80))


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_key = {name.casefold(): name for name in known}
    matches = get_close_matches(word[:80].casefold(), by_key, n=1, cutoff=cutoff)
    return by_key[matches[0]] if matches else None


def no_such(word: str, known: Iterable[str]) -> str:
    """Say that a name is unknown, with the nearest known one or, if they are few, all of them."""
    names = list(known)
    if match := nearest(word, names):
        return _(
            "there is no {name}. Did you mean {match}?", name=quoted(word), match=quoted(match)
        )
    if 0 < len(names) <= 24:
        return _("there is no {name}. Use one of: {all}.", name=quoted(word), all=", ".join(names))
    return _("there is no {name}.", name=quoted(word))
