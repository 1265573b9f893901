"""The arguments that commands share. Imported once the language is known."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from forestall.base.i18n import _
from forestall.base.problems import StudyError, quoted
from forestall.files.layout.answers import Answers, answers_of
from forestall.files.opening import open_study
from forestall.study.study import Study

StudyPath = Annotated[
    Path, typer.Argument(metavar="STUDY", help=_("A register or a study: a file, or a folder."))
]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help=_("Override a setting."))
]
Meanings = Annotated[
    list[str] | None,
    typer.Option("--map", metavar="HEADER=MEANING", help=_("Say what a register's column is.")),
]
Classes = Annotated[
    list[str] | None,
    typer.Option("--scale", metavar="SCALE:CLASS=FIGURE", help=_("Give a class its figure.")),
]
Where = Annotated[
    list[str] | None,
    typer.Option("--where", metavar="HEADER=VALUE", help=_("Keep only these rows of a register.")),
]
With = Annotated[
    str | None,
    typer.Option(
        "--with", metavar="A,B@3", help=_("Measures by id or name; B@3 starts B in year 3.")
    ),
]
Json = Annotated[bool, typer.Option("--json", help=_("Print one JSON object and nothing else."))]


def pairs(words: Iterable[str] | None) -> dict[str, str]:
    found = {}
    for word in words or ():
        key, sign, value = word.partition("=")
        if not sign:
            raise StudyError(_("{text} is not of the form name=value.", text=quoted(word)))
        if key in found:
            raise StudyError(_("{name} is given twice.", name=quoted(key)))
        found[key] = value
    return found


def overrides(settings: list[str] | None, **flags: str | None) -> dict[str, str | None]:
    """The --set values, and the flags that stand for settings. A blank clears its setting."""
    given = {key: value for key, value in flags.items() if value is not None}
    return {key: value or None for key, value in (pairs(settings) | given).items()}


@dataclass(frozen=True)
class Source:
    """The arguments with which any command opens a study."""

    path: StudyPath
    settings: Settings = None
    meanings: Meanings = None
    classes: Classes = None
    where: Where = None

    def answers(self, **flags: str | None) -> Answers:
        settings = overrides(self.settings, **flags)
        return answers_of(self.meanings or (), self.classes or (), settings, self.where or ())

    def open(self, **flags: str | None) -> Study:
        return open_study(self.path, self.answers(**flags))


def with_source(command: Callable[..., None]) -> Callable[..., None]:
    """If a command's first argument is a Source, show typer that Source's fields in its place."""
    first, *own = inspect.signature(command).parameters.values()
    if first.annotation is not Source:
        return command
    shared = inspect.signature(Source).parameters

    def run(**given: Any) -> None:
        command(Source(**{name: given.pop(name) for name in shared}), **given)

    path, *options = shared.values()
    run.__signature__ = inspect.Signature([path, *own, *options])  # type: ignore[attr-defined]
    return run
