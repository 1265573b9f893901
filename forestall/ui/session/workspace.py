"""One browser tab's open study: its changes, their undoing, and the autosave."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import replace
from datetime import datetime
from typing import Any, TypeVar

from forestall.analysis.comparison import differences
from forestall.base import i18n
from forestall.base.columns import Tables
from forestall.base.formats import listed
from forestall.base.i18n import _
from forestall.base.problems import Problem, StudyError, quoted
from forestall.study.edits.names import free_name
from forestall.study.edits.typed_tables import TypedRow
from forestall.study.schema.tables import TABLES
from forestall.study.study import Study, study_of
from forestall.ui.session import saved, store
from forestall.ui.session.merging import merged
from forestall.ui.session.version import Version, decoded
from forestall.views.whatif.comparison import changes_phrase

T = TypeVar("T")
Problems = tuple[Problem, ...]
_UNDO_STEPS = 30
_KEPT_RESULTS = 60


class Workspace:
    def __init__(self, visitor: str, language: str, study: Study) -> None:
        self.visitor, self.language = visitor, language
        self.messages: list[str] = []
        """Things to tell the user once."""
        self.done = ""
        """A passing confirmation of the last change."""
        self.unsaved = ""
        """Why the autosave is failing, for as long as it is."""
        self.results: OrderedDict[Hashable, Any] = OrderedDict()
        self._begin(store.new_id(), Version(study))

    def _begin(self, key: str, version: Version) -> None:
        self.key, self.touched = key, False
        self.history: list[Version] = []
        self.undone: list[Version] = []
        self.scratch: dict[str, Any] = {}
        """What pages keep between runs: unsent forms, editors and choices."""
        self._on_disk: bytes | None = None
        self._put(version)
        self.renew_widgets()

    def _put(self, version: Version) -> None:
        self.version, self.draft_problems = version.settled()

    @property
    def study(self) -> Study:
        return self.version.study

    @property
    def drafts(self) -> dict[str, list[TypedRow]]:
        """Tables as typed, for as long as `draft_problems` keep them out of the study."""
        return self.version.drafts

    def renew_widgets(self) -> None:
        """Draw every input afresh, since the browser may hold a value that is not in force."""
        self.opening = store.new_id()[:8]
        """Part of every widget's key."""

    def open(self, study: Study, *, touched: bool = False) -> None:
        """Work on another study. The one before stays among the recent ones."""
        unsaved = [self.version] if self.unsaved else []
        if study.file_name and not study.settings.name:
            # Edits and autosaves carry only the tables, so the name has to be in them.
            study = study.with_settings(name=study.name)
        self._begin(store.new_id(), Version(study))
        self.touched, self.history = touched, unsaved
        if unsaved:
            self.messages.append(_("The study before could not be saved. Undo brings it back."))
        self._save()

    def show(self, study: Study) -> None:
        """Put another version of the study in its place, as no change of the user's."""
        self._put(replace(self.version, study=study))
        self._save()

    def resume(self, key: str) -> bool:
        """Reopen an autosave, or if that is damaged the state before its last change."""
        data = store.read(key)
        if data is None:
            return False
        current, previous = decoded(data), decoded(store.read(key, "previous"))
        if current is None:
            self.messages.append(
                _("The autosave was damaged. This is the study before its last change.")
                if previous
                else _("The autosave was damaged and cannot be opened. Other studies are intact.")
            )
            if previous:
                self.open(previous.study, touched=True)
            return previous is not None
        self._begin(key, current)
        self._on_disk = data
        self.history = [previous] if previous else []
        self.touched = bool(previous) or any(
            entry.key == key and entry.touched for entry in store.recent(self.visitor)
        )
        self.remember()
        return True

    def follow_other_tabs(self) -> None:
        """Take in what another tab has saved. Undo can take it back, like any change."""
        if self.unsaved:
            self._save()  # The disk may have room again.
        data = store.read(self.key)
        if self.unsaved or data in (None, self._on_disk):
            return
        if (theirs := decoded(data)) is None:
            self._save_as_copy()
            return
        before, self._on_disk = self.version, data
        self._advance(theirs)
        if self.version.differs_from(before):
            self.renew_widgets()
            self._report_other_tab(before, theirs)

    def _report_other_tab(self, before: Version, theirs: Version) -> None:
        text = _("This study was changed in another tab. {changes}.")
        self.messages.append(text.format(changes=_changes(before, theirs)))

    def commit(self, tables: Tables) -> Problems:
        """Make a change if it passes every check; otherwise change nothing and say why."""
        try:
            study = study_of(tables)
        except StudyError as error:
            return error.problems
        for table in self.drafts:
            if study.tables[table] != self.study.tables[table]:
                cause = _(
                    "First correct or discard the unfinished edit in the {table} table.",
                    table=quoted(_(TABLES[table].label)),
                )
                return (Problem(cause),)
        self._advance(replace(self.version, study=study))
        self._save()
        return ()

    def edit_table(self, table: str, rows: list[TypedRow] | None) -> None:
        """Take a table as typed. It waits as a draft until it passes; None discards the draft."""
        drafts = {name: draft for name, draft in self.drafts.items() if name != table}
        self._advance(Version(self.study, drafts if rows is None else drafts | {table: rows}))
        self._save()

    def _advance(self, version: Version) -> None:
        settled, self.draft_problems = version.settled()
        if settled.differs_from(self.version):
            self.history = [*self.history, self.version][-_UNDO_STEPS:]
            self.version, self.undone, self.touched = settled, [], True

    def undo(self) -> None:
        self._step(self.history, self.undone, _("Undone. {changes}."))

    def redo(self) -> None:
        self._step(self.undone, self.history, _("Redone. {changes}."))

    def _step(self, source: list[Version], target: list[Version], report: str) -> None:
        if source:
            target.append(self.version)
            self._put(source.pop())
            self.done = report.format(changes=_changes(target[-1], self.version))
            self.renew_widgets()
            self._save()

    def save_copy(self) -> None:
        """Go on in a copy, with any typing. The study itself stays among the saved ones."""
        self.touched = True
        self.remember()
        self._go_on_as(_("{name} (copy)", name=self.study.name))
        name = quoted(self.study.name)
        self.done = _("You now work on {name}. The original is under Open.", name=name)

    def _go_on_as(self, name: str) -> None:
        """Save under a new key and a name of its own. Undo would bring back the other's name."""
        study = self.study.with_settings(name=self.free_name(name))
        self._put(replace(self.version, study=study))
        self.key, self._on_disk, self.touched = store.new_id(), None, True
        if not self.unsaved:
            self.history, self.undone = [], []
        self._save()

    def free_name(self, name: str) -> str:
        """The name, with a number if a saved study has it."""
        return free_name(name, (entry.name for entry in saved.studies(self.visitor)))

    def others(self) -> dict[str, str]:
        """What the other saved studies are shown as, by key, the latest first."""
        shown = saved.labels(saved.studies(self.visitor))
        return {key: label for key, label in shown.items() if key != self.key}

    def switch_language(self, language: str) -> None:
        self.language = language
        with i18n.using(language):
            self._put(replace(self.version, study=study_of(self.study.stored())))
            self.remember()

    def _save(self) -> None:
        previous = self.history[-1].record() if self.history else None
        try:
            self._on_disk = store.write(self.key, self.version.record(), previous, self._on_disk)
        except store.ConflictError:
            self._save_merged()
        except StudyError as error:
            self.unsaved = str(error)
        else:
            self.unsaved = ""
            self.remember()

    def _save_merged(self) -> None:
        """Put this tab's change on top of another's, so that Undo takes back this one first."""
        data = store.read(self.key)
        base, theirs = decoded(self._on_disk), decoded(data)
        if not (base and theirs and (both := merged(base, self.version, theirs))):
            self._save_as_copy()
            return
        # An editor holds its whole table, and its next edit would put back the rows from before.
        ours, other = (_changed_tables(base, version) for version in (self.version, theirs))
        if (ours & other) - {"settings"}:
            self.renew_widgets()
        self.history, self.undone = [*self.history, theirs][-_UNDO_STEPS:], []
        self._put(both)
        self._on_disk = data
        self._report_other_tab(base, theirs)
        self.messages.append(
            _("Your change is made on top. {changes}.", changes=_changes(theirs, both))
        )
        self._save()

    def _save_as_copy(self) -> None:
        self._go_on_as(_("{name} (other tab)", name=self.study.name))
        self.messages.append(
            _(
                "The saved study was changed elsewhere, as by another tab, in a way that cannot "
                "be combined with this. This tab now works on {name}; the other is under Open.",
                name=quoted(self.study.name),
            )
        )

    def remember(self) -> None:
        now = datetime.now().astimezone().strftime("%Y-%m-%d %H:%M")
        latest = store.Recent(self.key, self.study.name, now, self.language, self.touched)
        store.remember(self.visitor, latest)

    def result(self, compute: Callable[..., T], *arguments: Hashable) -> T:
        """`compute(study, *arguments)`, kept while the study and language stay the same."""
        key = (self.study.fingerprint, compute, arguments)
        return self.kept(key, lambda: compute(self.study, *arguments))

    def has(self, inputs: Hashable) -> bool:
        return self._key(inputs) in self.results

    def kept(self, inputs: Hashable, compute: Callable[[], T]) -> T:
        """`compute()`, kept under `inputs`."""
        key = self._key(inputs)
        return self.keep(inputs, self.results[key] if key in self.results else compute())

    def keep(self, inputs: Hashable, result: T) -> T:
        key = self._key(inputs)
        self.results[key] = result
        self.results.move_to_end(key)
        while len(self.results) > _KEPT_RESULTS:
            self.results.popitem(last=False)
        return result

    def _key(self, inputs: Hashable) -> Hashable:
        """Results also quote the study's name and warnings, which depend on its file."""
        return inputs, self.language, self.study.name, tuple(map(str, self.study.warnings))


def saved_study(key: str) -> Study:
    if (version := decoded(store.read(key))) is None:
        raise StudyError(_("That study is no longer on this computer."))
    return version.study


def _changed_tables(before: Version, after: Version) -> set[str]:
    old, new = before.study.tables, after.study.tables
    return {name for name in TABLES if old[name] != new[name]}


def _changes(before: Version, after: Version) -> str:
    if found := list(differences(before.study, after.study)):
        return changes_phrase(found)
    typed = [
        quoted(_(TABLES[table].label))
        for table in before.drafts | after.drafts
        if before.drafts.get(table) != after.drafts.get(table)
    ]
    return _("Typing in {tables}", tables=listed(typed)) if typed else _("No figure differs")
