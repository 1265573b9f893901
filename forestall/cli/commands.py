"""The list of commands, and those that open, check and write studies."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated

import typer

import forestall
from forestall.base.formats import listed
from forestall.base.i18n import _
from forestall.base.problems import StudyError, as_headed, no_such
from forestall.cli import analyses, updating, whatif
from forestall.cli.options import (
    Classes,
    Json,
    Meanings,
    Settings,
    Source,
    Where,
    With,
    overrides,
    with_source,
)
from forestall.cli.terminal import print_json, print_parts, reading_first, say, warn
from forestall.files.opening import EXAMPLES
from forestall.files.writers.saving import write_file
from forestall.library.figures import Figure, figures
from forestall.library.sites.questions import SITES
from forestall.library.sites.study import sample_site
from forestall.study.schema.source import MEMORY
from forestall.ui.launch import launch
from forestall.views.library import described


def app(
    study: Annotated[Path | None, typer.Argument(help=_("A study to open."))] = None,
    port: Annotated[int | None, typer.Option(min=1, max=65535, help=_("The port."))] = None,
    address: Annotated[str, typer.Option(help=_("The address to listen on."))] = "127.0.0.1",
    no_browser: Annotated[bool, typer.Option("--no-browser", help=_("Only serve."))] = False,
    settings: Settings = None,
    meanings: Meanings = None,
    classes: Classes = None,
    where: Where = None,
) -> None:
    opened = None
    if study is not None:
        if not study.exists() and not study.suffix:
            raise StudyError(no_such(str(study), _commands()))
        opened = Source(study, settings, meanings, classes, where).open()
        first = reading_first(opened)
        warn(text for text in map(str, opened.notices) if text not in first)
    launch(opened, port, address, open_browser=not no_browser)


def check(source: Source, as_json: Json = False) -> None:
    study = source.open()
    warnings = [str(warning) for warning in study.warnings]
    sizes = {name: len(rows) for name, rows in study.tables.items() if rows and name != MEMORY}
    if as_json:
        print_json({"ok": True, "problems": [], "warnings": warnings, "rows": sizes})
        return
    counted = ", ".join(f"{as_headed(name, None)[0]} {size}" for name, size in sizes.items())
    first = reading_first(study)
    say(_("No faults found. Rows: {counts}.", counts=counted))
    warn(warning for warning in warnings if warning not in first)


def new(
    path: Annotated[Path, typer.Argument(help=_("An .xlsx, .json or .zip file, or a folder."))],
    example: Annotated[str, typer.Option(help=listed(list(EXAMPLES)))] = "minimal",
    site: Annotated[
        str | None,
        typer.Option(metavar="|".join(SITES), help=_("A site from published figures instead.")),
    ] = None,
    register: Annotated[
        bool, typer.Option("--register", help=_("A one-sheet register, as .xlsx or .csv."))
    ] = False,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    if path.exists() and (path.is_file() or any(path.iterdir())):
        raise StudyError(_("{path} exists already. Choose another name.", path=path))
    study = forestall.example(example) if site is None else sample_site(site)
    study = study.with_settings(**overrides(settings))
    if register:
        from forestall.reports.register_template import register_template

        write_file(path, register_template(path.suffix.lower(), overrides(settings)))
    elif path.suffix.lower() == ".xlsx":
        from forestall.reports.template import template

        write_file(path, template(study))
    else:
        forestall.save(study, path)
    _wrote(path, (), as_json=as_json)


def library(
    words: Annotated[list[str] | None, typer.Argument(help=_("Words to look for."))] = None,
    as_json: Json = False,
) -> None:
    found = figures(" ".join(words or ()))
    if as_json:
        names = [column.name for column in Figure.columns()]
        print_json({"figures": [{name: getattr(one, name) for name in names} for one in found]})
    else:
        print_parts([f"[{one.id}] {described(one)}" for one in found] or [_("Nothing matches.")])


def export(
    source: Source,
    out: Annotated[
        Path, typer.Argument(help=_("An .xlsx, .pdf, .json or .zip file, or a folder."))
    ],
    with_: With = None,
    full: Annotated[
        bool, typer.Option("--full", help=_("Print every section, and hide no sheet."))
    ] = False,
    as_json: Json = False,
) -> None:
    study = source.open()
    if out.is_file() and out.samefile(source.path):
        raise StudyError(_("{path} is the study itself. Choose another name.", path=out))
    first = [] if as_json else reading_first(study)
    warnings = forestall.export(study, out, with_, full=full)
    _wrote(out, [warning for warning in warnings if warning not in first], as_json=as_json)


def _wrote(path: Path, warnings: Sequence[str], *, as_json: bool) -> None:
    if as_json:
        print_json({"ok": True, "path": str(path), "warnings": list(warnings)})
    else:
        print(_("Wrote {path}.", path=path))
        warn(warnings)


def _commands() -> dict[str, tuple[Callable[..., None], str]]:
    summaries: dict[Callable[..., None], str] = {
        app: _("Open the app. This is what `forestall` alone does."),
        analyses.evaluate: _("Appraise every measure, and a set of them."),
        analyses.optimize: _("Find the best set of measures."),
        analyses.weights: _("Show the protection score and its weights."),
        whatif.sweep: _("Vary the discount rate, and compare named cases."),
        whatif.simulate: _("Simulate NPU over the ranges, with the tornado and luck."),
        whatif.risk: _("Show risk curves and the cost per life saved."),
        whatif.calc: _("Run a calculator."),
        library: _("List published frequencies, effects and limits."),
        check: _("List a study's faults and warnings."),
        new: _("Write a study to start from."),
        updating.update: _("Bring the changes in a study's spreadsheet into the study."),
        export: _("Write a workbook, a report or tables."),
    }
    return {command.__name__: (command, summary) for command, summary in summaries.items()}


def _version(wanted: bool) -> None:
    if wanted:
        print(forestall.__version__)
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, help=_("Show the version."))
    ] = False,
    lang: Annotated[str, typer.Option(help=_("The language; it may follow any command."))] = "en",
) -> None:
    """Declared for the help. `main` has read --lang already."""


def build_app() -> typer.Typer:
    built = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    built.callback(help=_("Which protective measures are worth their cost?"))(_options)
    for name, (command, summary) in _commands().items():
        built.command(name, help=summary)(with_source(command))
    return built
