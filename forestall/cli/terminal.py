"""Print results for people, or as JSON for programs."""

import json
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any, NoReturn

from forestall.analysis.result import Result, StudyResult
from forestall.analysis.updating.update import UnsettledError
from forestall.base.formats import Style
from forestall.base.i18n import _
from forestall.base.problems import StudyError, Working
from forestall.study.study import Study
from forestall.views.appraisal import assumptions_sentence
from forestall.views.table import ResultTable

Parts = Iterator[ResultTable | str]
_MOST_LINES = 200
_WIDTH = 100


def print_json(document: dict[str, Any]) -> None:
    print(json.dumps(document, allow_nan=False, default=_from_numpy))


def _from_numpy(value: Any) -> Any:
    return value.tolist()


def _width() -> int:
    return min(shutil.get_terminal_size().columns, _WIDTH) if sys.stdout.isatty() else _WIDTH


def _wrapped(text: str) -> str:
    wrapper = textwrap.TextWrapper(_width(), break_on_hyphens=False)
    return "\n".join(map(wrapper.fill, text.split("\n")))


def say(text: str) -> None:
    print(_wrapped(text))


def reading_first(study: Study) -> list[str]:
    """Print any doubt about the reading, and a register's arithmetic; give those lines."""
    doubts = list(map(str, study.doubts))
    working = [str(notice) for notice in study.notices if isinstance(notice, Working)]
    for text in doubts:
        say(_("Check the reading: {text}", text=text))
    if working:
        say("\n  ".join(working))
    if doubts or working:
        print()
    return [*doubts, *working]


def present(
    study: Study, result: Result, parts: Iterable[ResultTable | str], *, as_json: bool
) -> None:
    """`parts` is only read for people, so a generator costs nothing with --json."""
    if as_json:
        print_json(result.to_dict())
        return
    first = reading_first(study)
    if isinstance(result, StudyResult):
        say(f"{result.assumptions.name}\n{assumptions_sentence(result.assumptions)}")
    parts = list(parts)
    print_parts(parts)
    said = {line for part in parts if isinstance(part, str) for line in part.splitlines()}
    warn(warning for warning in result.warnings if warning not in said.union(first))


def print_parts(parts: Iterable[ResultTable | str]) -> None:
    for part in filter(None, parts):
        if isinstance(part, str):
            say(f"\n{part}")
        elif part.rows:
            print()
            print_table(part.filled())


def print_table(table: ResultTable) -> None:
    """A figure is never cut short: columns that do not fit go on in another block below."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    console = Console(highlight=False, width=_width())
    rows = table.shown()
    widths = [
        max(*map(len, field.label.split() or [""]), *(min(len(row[i]), 44) for row in rows))
        for i, field in enumerate(table.fields)
    ]
    blocks = [[0]]
    for index in range(1, len(widths)):
        if sum(widths[i] + 3 for i in [*blocks[-1], index]) > console.width and blocks[-1] != [0]:
            blocks.append([0])
        blocks[-1].append(index)
    say(table.title)
    for block in blocks:
        drawn = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for index in block:
            field = table.fields[index]
            side: Any = "left" if field.style is Style.TEXT else "right"
            drawn.add_column(Text(field.label), justify=side, width=widths[index], overflow="fold")
        for row in rows:
            drawn.add_row(*(Text(row[index]) for index in block))
        console.print(drawn)
    if table.note:
        say(table.note)


def warn(warnings: Iterable[str]) -> None:
    _complain([_wrapped(_("Warning: {text}", text=warning)) for warning in warnings])


def _complain(lines: list[str]) -> None:
    if len(lines) > _MOST_LINES:
        more = _("And {count} more; --json lists them all.", count=len(lines) - _MOST_LINES)
        lines = [*lines[:_MOST_LINES], more]
    for line in lines:
        print(line, file=sys.stderr)


def refuse(error: StudyError, *, as_json: bool) -> NoReturn:
    _complain([str(problem) for problem in error.problems])
    if as_json:
        refusal = {"ok": False, "problems": [asdict(p) for p in error.problems]}
        if isinstance(error, UnsettledError):
            refusal["changes"] = [asdict(change) for change in error.changes]
            refusal["conflicts"] = [asdict(conflict) for conflict in error.conflicts]
        print(json.dumps(refusal, default=_from_numpy))
    raise SystemExit(error.exit_status)
