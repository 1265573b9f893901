"""The command that updates a study from its source."""

from pathlib import Path
from typing import Annotated

import typer

from forestall.analysis.updating.update import merged_with, update_of
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.cli.options import Classes, Json, Meanings, Settings, Source, Where, pairs
from forestall.cli.terminal import print_json, print_parts, say, warn
from forestall.files.writers.saving import save
from forestall.views import updating as views


def update(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help=_("The study. It is only read."))],
    file: Annotated[Path, typer.Argument(metavar="FILE", help=_("Its source, as it is now."))],
    out: Annotated[
        Path, typer.Option(metavar="NEW", help=_("An .xlsx, .json or .zip file, or a folder."))
    ],
    keep: Annotated[
        str | None, typer.Option(metavar="mine|file", help=_("The side that wins a conflict."))
    ] = None,
    rename: Annotated[
        list[str] | None,
        typer.Option(metavar="OLD=NEW", help=_("Say that the file has renamed a row.")),
    ] = None,
    settings: Settings = None,
    meanings: Meanings = None,
    classes: Classes = None,
    where: Where = None,
    as_json: Json = False,
) -> None:
    _refuse_to_overwrite(out, study, file)
    old = Source(study, settings).open()
    answers = Source(file, settings, meanings, classes, where).answers()
    merged, notices = merged_with(old, file, answers, keep, pairs(rename))
    if not as_json:
        say(f"{old.name}\n{views.changes_sentence(merged)}")
        print_parts([views.changes_table(merged), *views.settled_sentences(merged)])
    result = update_of(old, merged, notices)
    save(result.study, out)
    if as_json:
        print_json({"ok": True, "path": str(out), **result.to_dict()})
        return
    advice, currencies = (result.before, result.after), (old.currency, result.study.currency)
    wrote = _("Wrote {path}.", path=out)
    print_parts([views.advice_table(*advice, currencies), views.advice_sentence(*advice), wrote])
    warn(result.warnings)


def _refuse_to_overwrite(out: Path, *read: Path) -> None:
    """A file written into a folder of tables could change what that folder reads as."""
    target = out.resolve()
    for path in (path for path in read if path.exists()):
        holds_it = path.resolve().parent == target and path.suffix.lower() == ".csv"
        is_same = out.exists() and out.samefile(path)
        if is_same or holds_it or (out.suffix and target.parent == path.resolve()):
            cause = _(
                "Writing {out} would change {path}, which is being read. Choose another name.",
                out=out,
                path=path,
            )
            raise StudyError(cause)
