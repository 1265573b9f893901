"""What a file leaves open, and what the user says about it."""

import re
from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from forestall.base.cells import as_text
from forestall.base.i18n import _
from forestall.base.problems import Problem, StudyError, no_such, quoted
from forestall.base.vocabulary import fold

SCALES = ("likelihood", "impact")
REGISTER = "register"
"""The meaning that picks one of several sheets."""
DECIMAL_MARK = "decimal_mark"
ROWS, SKIP_ROWS = "rows", "skip_rows"
_LAST_ROW = 10**7
_MARKS = {"comma": ",", "dot": "."}
_LASTING = ("meanings", "scales", "where", DECIMAL_MARK)

Pairs = Mapping[str, Any] | Iterable[str]
"""Values by name, or texts of the form name=value."""


class CellAt(NamedTuple):
    sheet: str
    row: int
    place: int


@dataclass
class Answers:
    meanings: dict[str, str] = field(default_factory=dict)
    """By a column's header, its letter, both (`Chance [G]`), or a sheet's name."""
    scales: dict[str, Any] = field(default_factory=dict)
    """The figure for a class, by its scale and its name: `likelihood:4`."""
    where: dict[str, list[str]] = field(default_factory=dict)
    """By a column's header, the values of the rows that count."""
    settings: dict[str, Any] = field(default_factory=dict)
    decimal_mark: str = ""
    rows: list[range] = field(default_factory=list)
    """The register's rows, if the user pointed at them."""
    skip_rows: list[range] = field(default_factory=list)
    """Those of the register's rows that the user left out."""
    cells: dict[CellAt, str] = field(default_factory=dict)
    """A register's cells, typed anew."""
    tables: dict[int, str] = field(default_factory=dict)
    """The table of a study that each grid is, by the grid's position."""
    columns: dict[tuple[int, str, int], str] = field(default_factory=dict)
    """By the grid, the table that it is read as, and the column's position."""

    strict: bool = False
    """Whether an answer about a column that is not there is a fault."""
    recalled: frozenset[str] = frozenset()
    """The keys of the answers that were given for an earlier file, and so are never a fault."""

    def lasting(self) -> dict[str, Any]:
        """As JSON, the answers that still hold when the file's rows change or move."""
        said = {name: getattr(self, name) for name in _LASTING}
        return deepcopy({name: value for name, value in said.items() if value})

    def after(self, earlier: Mapping[str, Any]) -> "Answers":
        """These answers, with those that `lasting` gave before wherever they say nothing."""
        kept = {
            name: earlier.get(name, {}) | getattr(self, name)
            for name in _LASTING
            if name != DECIMAL_MARK
        }
        mark = self.decimal_mark or earlier.get(DECIMAL_MARK, "")
        recalled = set(earlier.get("meanings", {})) | set(earlier.get("where", {}))
        recalled -= {*self.meanings, *self.where}
        return replace(self, **kept, decimal_mark=mark, recalled=self.recalled | recalled)

    def key_for(self, *names: str) -> str | None:
        """The key of `meanings` that gives the first of these names, however it is typed."""
        keys = {fold(key): key for key in self.meanings}
        return next((keys[fold(name)] for name in names if fold(name) in keys), None)


@dataclass(frozen=True)
class AnswerOption:
    """One answer to a question, with the entries that it adds to the `Answers`."""

    label: str
    meanings: Mapping[str, str] = field(default_factory=dict)
    where: Mapping[str, str] = field(default_factory=dict)

    @property
    def flags(self) -> str:
        given = {"map": self.meanings, "where": self.where}
        return " ".join(f'--{flag} "{k}={v}"' for flag in given for k, v in given[flag].items())

    def give(self, answers: Answers) -> None:
        answers.meanings |= self.meanings
        answers.where |= {header: [value] for header, value in self.where.items()}


@dataclass(frozen=True)
class Question:
    """Something that only the user can decide."""

    text: str
    sheet: str | None = None
    choices: tuple[AnswerOption, ...] = ()
    flags: tuple[str, ...] = ()
    """The ways to answer it on the command line, where the choices are not all of them."""

    def with_choice(self, choice: AnswerOption) -> "Question":
        return replace(self, choices=(*self.choices, choice))

    @property
    def problem(self) -> Problem:
        ways = [*(choice.flags for choice in self.choices), *self.flags]
        how = _("Add {flags}", flags=_(" or ").join(ways)) if ways else ""
        return Problem(f"{self.text} {how}".strip(), self.sheet)


def mark_question(digits: str) -> Question:
    text = _("Is the mark in {text} a decimal one?", text=quoted(digits))
    return Question(text, flags=tuple(f"--map {DECIMAL_MARK}={name}" for name in _MARKS))


def row_numbers(text: str) -> list[range]:
    """Rows as people list them. Raises StudyError.

    >>> row_numbers("4-20, 23"), row_numbers("7-")[0].start
    ([range(4, 21), range(23, 24)], 7)
    """
    runs = []
    for part in filter(None, re.split(r"[,; ]+", re.sub(r" ?(?:[-–:]|\.\.) ?", "-", text))):
        run = re.fullmatch(r"(\d{1,7})(-(\d{1,7})?)?", part)
        first = int(run[1]) if run else 0
        last = int(run[3] or _LAST_ROW) if run and run[2] else first
        if not 0 < first <= last:
            cause = _("{text} is not a list of rows. Type it like 4-20, 23.", text=quoted(text))
            raise StudyError(cause)
        runs.append(range(first, last + 1))
    return runs


def answers_of(
    meanings: Pairs, scales: Pairs, settings: Mapping[str, Any], where: Pairs = ()
) -> Answers:
    """Answers as a command or a program gives them."""
    answers = Answers(_by_name(meanings), _by_name(scales), _kept_rows(where), dict(settings))
    answers.strict = True
    if (mark := answers.meanings.pop(DECIMAL_MARK, None)) is not None:
        if mark not in _MARKS:
            raise StudyError(Problem(no_such(mark, _MARKS), DECIMAL_MARK))
        answers.decimal_mark = _MARKS[mark]
    for key in (ROWS, SKIP_ROWS):
        # A column may be headed so too, and is then given a meaning, which is a word.
        if as_text(answers.meanings.get(key))[:1].isdigit():
            setattr(answers, key, row_numbers(as_text(answers.meanings.pop(key))))
    for key in answers.scales:
        scale, _colon, name = key.partition(":")
        if fold(scale) not in SCALES or not name.strip():
            cause = _(
                "{text} names no class. Write it like {likelihood} or {impact}.",
                text=quoted(key),
                likelihood="likelihood:4=0.1",
                impact="impact:3=50000",
            )
            raise StudyError(cause)
    return answers


def _kept_rows(where: Pairs) -> dict[str, list[str]]:
    """A header may come several times, or with a list of values."""
    if isinstance(where, Mapping):
        lists = {k: v if isinstance(v, list | tuple | set) else [v] for k, v in where.items()}
        return {str(header): list(map(as_text, values)) for header, values in lists.items()}
    kept: dict[str, list[str]] = {}
    for text in [where] if isinstance(where, str) else where:
        [(header, value)] = _by_name(text).items()
        kept.setdefault(header, []).append(value)
    return kept


def _by_name(pairs: Pairs) -> dict[str, Any]:
    if isinstance(pairs, Mapping):
        return {str(name): value for name, value in pairs.items()}
    found = {}
    for text in [pairs] if isinstance(pairs, str) else pairs:
        name, sign, value = text.rpartition("=")
        if not sign:
            raise StudyError(_("{text} is not of the form name=value.", text=quoted(text)))
        if name.strip() in found:
            raise StudyError(_("{name} is given twice.", name=quoted(name)))
        found[name.strip()] = value.strip()
    return found
