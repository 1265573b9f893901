"""The `forestall` command."""

import atexit
import gc
import io
import os
import sys
from contextlib import suppress

import typer

from forestall.base import i18n
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.cli.terminal import refuse

_OBJECTS_PER_SWEEP = 100_000


def main(arguments: list[str] | None = None) -> None:
    words = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        # Windows writes a pipe in a code page that lacks most letters. A terminal knows its own.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    if arguments is None and "--json" in words:
        _reserve_standard_output()
    if arguments is None:
        # Rows and cells live until the command ends, so sweeping them often, or last, is no use.
        gc.set_threshold(_OBJECTS_PER_SWEEP)
        atexit.register(gc.freeze)
    language, words = _take_language(words)
    with i18n.using(language):
        # The help is translated as the commands are imported.
        from forestall.cli.commands import build_app

        app = build_app()
        known = [command.name for command in app.registered_commands]
        if not words or words[0] not in (*known, "--help", "--version"):
            words = ["app", *words]
        try:
            app(words, prog_name="forestall")
        except StudyError as error:
            refuse(error, as_json="--json" in words)
        except SystemExit as ending:
            if ending.code == StudyError.exit_status and "--json" in words:
                refuse(StudyError(_("The call is faulty; standard error says why.")), as_json=True)
            raise


def _reserve_standard_output() -> None:
    """The solver's C++ can print, which would break the JSON. Its lines go to standard error."""
    with suppress(OSError, ValueError):
        sys.stdout = os.fdopen(os.dup(sys.stdout.fileno()), "w", encoding="utf-8")
        os.dup2(2, 1)


def _take_language(words: list[str]) -> tuple[str, list[str]]:
    """Read --lang before anything else, since the help is translated too."""
    words = [p for w in words for p in (w.split("=", 1) if w.startswith("--lang=") else [w])]
    language = os.environ.get("FORESTALL_LANG", "en")
    if "--lang" in words:
        at = words.index("--lang")
        language = "".join(words[at + 1 : at + 2])
        words = words[:at] + words[at + 2 :]
    if language not in i18n.LANGUAGES:
        typer.echo(_("The language is one of: {all}.", all=", ".join(i18n.LANGUAGES)), err=True)
        raise SystemExit(2)
    return language, words
