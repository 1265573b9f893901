"""Updating the open study, when the file in the import dialog looks like its source."""

from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st

from forestall.analysis.updating.update import advice_of, updated_study
from forestall.analysis.updating.wording import Wording
from forestall.base.columns import name_of
from forestall.base.i18n import _, ngettext
from forestall.base.problems import StudyError, quoted
from forestall.files.remembering import looks_like_source, read_again
from forestall.study.memory import Reading, reading_in
from forestall.study.merging.matching import Matched
from forestall.study.merging.merge import Merge, Side, merge
from forestall.study.schema.source import MEMORY
from forestall.study.study import Study
from forestall.ui.components import widgets
from forestall.ui.components.tables import result_table
from forestall.ui.components.widgets import plain
from forestall.ui.importing.upload import MOST_FIELDS, Upload
from forestall.ui.session.workspace import Workspace
from forestall.views import updating as views

_RENAMED_TABLES = ("scenarios", "measures")


@dataclass
class _Offer:
    """What the user has said about updating from one upload."""

    upload_key: str
    is_possible: bool = False
    problem: str = ""
    """Why the study's memory cannot be used."""
    kept: dict[str, Side] = field(default_factory=dict)
    """By the conflict's key."""
    renamed: dict[str, str] = field(default_factory=dict)
    """The file's new name for a row that it no longer has."""
    readings: dict[str, Reading] = field(default_factory=dict)
    """The latest alone, under the answers that gave it."""


def is_chosen(workspace: Workspace, upload: Upload) -> bool:
    """Offer the update if the upload is fit for one, and say whether the user wants it.

    The first time, this fills in the answers that the study remembers.
    """
    offer = workspace.scratch.get("update")
    if offer is None or offer.upload_key != upload.key:
        offer = workspace.scratch["update"] = _offer_for(workspace.study, upload)
    widgets.caption(offer.problem)
    if not offer.is_possible:
        return False
    label = _(
        "This looks like the file that {name} was made from.", name=quoted(workspace.study.name)
    )
    options = {True: _("Update the study, and keep my edits"), False: _("Open as a new study")}
    key = f"{upload.key}-update"
    return st.radio(plain(label), list(options), 0, options.__getitem__, key=key, horizontal=True)


def _offer_for(study: Study, upload: Upload) -> _Offer:
    if not study.tables[MEMORY]:
        return _Offer(upload.key)
    try:
        earlier = reading_in(study.tables[MEMORY])
    except StudyError as error:
        return _Offer(upload.key, problem=str(error))
    if not looks_like_source(earlier, upload.source):
        return _Offer(upload.key)
    # The study's own answers come before those for the last file with these headers.
    upload.answers = replace(upload.answers, meanings={}, scales={}, where={}).after(
        earlier.answers
    )
    upload.recalled = bool(upload.answers.lasting())
    return _Offer(upload.key, is_possible=True)


def show_update(workspace: Workspace, upload: Upload) -> None:
    """The questions, the changes and their effect, and the button that makes them."""
    study, offer = workspace.study, workspace.scratch["update"]
    try:
        reading = _reading(study, upload, offer)
    except StudyError as error:
        widgets.errors(error.problems)
        return
    merged = merge(study.tables, reading, offer.kept.get, offer.renamed)
    st.markdown(f"**{plain(views.changes_sentence(merged))}**")
    result_table(views.changes_table(merged), titled=False, bare=True)
    _renamings(upload, offer, merged.matched)
    _conflicts(upload, offer, merged)
    updated = None
    if unsettled := sum(conflict.kept is None for conflict in merged.conflicts):
        waiting = ngettext(
            "Answer {count} question to see what the update does to the recommendation.",
            "Answer {count} questions to see what the update does to the recommendation.",
            unsettled,
        )
        widgets.caption(waiting)
    else:
        updated = _show_advice(workspace, merged)
    if st.button(_("Update"), type="primary", disabled=updated is None) and updated:
        _make(workspace, updated, is_changed=bool(merged.changes))


def _reading(study: Study, upload: Upload, offer: _Offer) -> Reading:
    answers = replace(upload.answers, settings={})
    key = repr((answers, upload.corrections))
    if key not in offer.readings:
        offer.readings = {key: read_again(study, upload.source, answers, upload.corrections)[0]}
    return offer.readings[key]


def _renamings(upload: Upload, offer: _Offer, matched: Matched) -> None:
    """A choice for each row that the file has dropped, if it has new rows of that kind."""
    choices: dict[str, list[str]] = {}
    for rows in (matched.rows[table] for table in _RENAMED_TABLES):
        added = [name_of(row.theirs) for row in rows if row.theirs and not (row.base or row.mine)]
        for row in (row for row in rows if row.base and row.mine):
            old = name_of(row.mine)
            if row.theirs and offer.renamed.get(old):
                choices[old] = sorted([name_of(row.theirs), *added])
            elif not row.theirs and added:
                choices[old] = sorted(added)
    for old, place in zip(list(choices)[:MOST_FIELDS], widgets.slots(2), strict=False):
        options = {"": _("No, it is gone")} | {name: name for name in choices[old]}
        new = offer.renamed.get(old, "")
        place.selectbox(
            plain(_("Has the file renamed {name}?", name=quoted(old))),
            list(options),
            list(options).index(new) if new in options else 0,
            options.__getitem__,
            **upload.keeping(offer.renamed, old, "renamed", *choices[old][:MOST_FIELDS]),
        )


def _conflicts(upload: Upload, offer: _Offer, merged: Merge) -> None:
    wording, keys = Wording(merged.matched), [conflict.key for conflict in merged.conflicts]

    def keep_all(side: Side) -> None:
        offer.kept |= dict.fromkeys(keys, side)
        upload.refills += 1

    shown = merged.conflicts
    if len(shown) > MOST_FIELDS:
        # Those that are answered make room for the rest.
        shown = tuple(sorted(shown, key=lambda conflict: conflict.kept is not None))[:MOST_FIELDS]
    for conflict in shown:
        options = wording.options(conflict)
        st.radio(
            f"**{plain(wording.place(conflict))}.** {plain(wording.question(conflict))}",
            list(options),
            list(options).index(conflict.kept) if conflict.kept else None,
            {side: plain(text) for side, text in options.items()}.__getitem__,
            horizontal=True,
            **upload.keeping(offer.kept, conflict.key, "conflict", upload.refills),
        )
    if len(keys) > 1:
        with st.container(horizontal=True):
            st.button(_("Keep mine in all"), on_click=keep_all, args=(Side.MINE,))
            st.button(_("Take the file's in all"), on_click=keep_all, args=(Side.FILE,))


def _show_advice(workspace: Workspace, merged: Merge) -> Study | None:
    """The updated study, unless it has faults."""
    study = workspace.study
    try:
        updated = updated_study(study, merged)
    except StudyError as error:
        widgets.errors(error.problems)
        return None
    if merged.changes:
        with st.spinner(_("Finding the best set"), show_time=True):
            before, after = (
                workspace.kept((one.model_key, advice_of), partial(advice_of, one))
                for one in (study, updated)
            )
        st.markdown(f"**{plain(views.advice_sentence(before, after))}**")
        table = views.advice_table(before, after, (study.currency, updated.currency))
        result_table(table, titled=False, bare=True)
        known = {caution.cause for caution in study.cautions}
        widgets.warnings([caution for caution in updated.cautions if caution.cause not in known])
    return updated


def _make(workspace: Workspace, updated: Study, *, is_changed: bool) -> None:
    if problems := workspace.commit(updated.stored()):
        widgets.errors(problems)
        return
    workspace.done = _("Updated from the file. Undo takes it all back.") if is_changed else ""
    st.session_state["arriving"] = True
    st.rerun()
