"""Let a study remember the file that it was made from, and read that file's next version."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from forestall.base import formats, i18n
from forestall.base.cells import as_text, to_stored
from forestall.base.columns import Row, name_of
from forestall.base.i18n import _
from forestall.base.problems import StudyError
from forestall.base.vocabulary import fold, recognise
from forestall.files.layout.answers import Answers
from forestall.files.readers.grid import Grid
from forestall.files.source import lay_out
from forestall.study.draft import SETTING_LABELS, Draft, Place, Sheet
from forestall.study.memory import Reading, memory_of, reading_in
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.source import MEMORY
from forestall.study.schema.tables import NAMED
from forestall.study.study import Study

Source = Sequence[Grid] | Draft
_SHARED_NAMES = 1 / 3
"""A file looks like a study's source if this share of the names is in both."""
_TWO_WAY = re.compile(r"(?<![\d.,])([1-9]\d{0,2}),(\d{3})(?![\d.,])")


def remembering(study: Study, answers: Answers) -> Study:
    """A study that was just read with these answers, with the memory of that.

    One that was saved with a memory keeps it.
    """
    if study.tables[MEMORY]:
        return study
    return study.with_memory(memory_of(_reading_of(study, answers), {}))


def _reading_of(study: Study, answers: Answers) -> Reading:
    """The settings that the user gave are not the file's, so they are left out."""
    places = study.places_in_file
    given = {recognise(key, SETTING_LABELS) for key in answers.settings}
    tables = {name: study.tables[name] for name in places if name != MEMORY}
    tables["settings"] = [row for row in study.tables["settings"] if row["key"] not in given]
    # A chance over the whole period is divided by the years, so they are one of the answers.
    period = {"years": study.settings.years} if "years" in given else {}
    named = [name for name in NAMED if name in places]
    return Reading(
        tables,
        _in_any_language(answers).lasting() | period,
        i18n.language(),
        {name: _file_ids(tables[name], places[name]) for name in named},
        {name: _stems(tables[name], places[name]) for name in named},
        [str(doubt) for doubt in study.doubts],
    )


def _in_any_language(answers: Answers) -> Answers:
    """The answers with each class's figure as text that no language reads in another way."""
    plain = r"\1.\g<2>0" if formats.decimal_mark() == "," else r"\1\2"
    scales = {key: _TWO_WAY.sub(plain, as_text(value)) for key, value in answers.scales.items()}
    return replace(answers, scales=scales)


def _file_ids(rows: Sequence[Row], place: Sheet) -> dict[str, str]:
    if place.origins is None:
        return {row["id"]: row["id"] for row in rows if row["id"] != name_of(row)}
    pairs = zip(rows, place.origins, strict=True)
    return {row["id"]: origin.file_id for row, origin in pairs if origin.file_id}


def _stems(rows: Sequence[Row], place: Sheet) -> dict[str, str]:
    """What is left of the names to which reading added a position, so as to tell them apart.

    They are `Fire (row 7)`, `Sheet1, row 7` for a row with no name, and `Fire (2)` beside `Fire`.
    """
    if not (place.origins and place.numbers):
        return {}
    stems, names, wording = {}, {name_of(row) for row in rows}, _("row {number}")
    for row, number in zip(rows, place.numbers, strict=True):
        name, position = name_of(row), wording.format(number=number)
        stem = name.replace(f" ({position})", "")
        stem = re.sub(rf".*, {re.escape(position)}\b", "", stem) if position in stem else stem
        if stem.endswith(")") and (first := re.sub(r" \(\d+\)$", "", stem)) in names:
            stem = first
        if stem != name:
            stems[row["id"]] = stem
    return stems


def read_again(
    study: Study, source: Source, answers: Answers, corrections: Mapping[Place, str] | None = None
) -> tuple[Reading, Study]:
    """What the study's source gives now, and the study that it would open as.

    The remembered answers hold wherever `answers` say nothing. Raises StudyError.
    """
    earlier = reading_in(study.tables[MEMORY])
    period = {"years": earlier.answers["years"]} if "years" in earlier.answers else {}
    answers = replace(answers.after(earlier.answers), settings=period | answers.settings)
    if earlier.language == i18n.language():
        return _read(study, source, answers, corrections or {})
    # Faults and notices are for the reader, but the names that reading makes up must stay.
    _reading, opened = _read(study, source, answers, corrections or {})
    settings = {key: _as_read(opened, key) for key in answers.settings}
    answers = replace(_in_any_language(answers), settings=settings)
    with i18n.using(earlier.language):
        reading, _opened = _read(study, source, answers, corrections or {})
    return reading, opened


def _as_read(study: Study, word: str) -> object:
    """A setting's value in a form that means the same in any language."""
    key = recognise(word, SETTING_LABELS) or word
    stated = {row["key"]: row.get("value") for row in study.tables["settings"]}
    return to_stored(stated.get(key), SETTINGS[key])


def _read(
    study: Study, source: Source, answers: Answers, corrections: Mapping[Place, str]
) -> tuple[Reading, Study]:
    layout = lay_out(source, answers)
    if MEMORY in layout.draft.sheets:
        raise StudyError(_("This file is a saved study. Give the file that it was made from."))
    # Where the file gives no period or rate the study keeps its own, and any will do for reading.
    lacking = {"years": study.settings.years, "discount_rate": 0}
    stand_ins = {key: lacking[key] for key in layout.unanswered()}
    draft = layout.draft.corrected(corrections).overridden(stand_ins)
    opened = replace(layout, draft=draft).study("")
    return _reading_of(opened, replace(answers, settings=stand_ins | answers.settings)), opened


def looks_like_source(earlier: Reading, source: Source) -> bool:
    """Whether files seem to be another version of what was read, even if they have faults."""
    stems = earlier.stems.get("scenarios", {})
    known = {_bare(stems.get(row["id"], name_of(row))) for row in earlier.tables["scenarios"]}
    names: set[str] = set()
    with suppress(StudyError), i18n.using(earlier.language):
        layout = lay_out(source, Answers().after(earlier.answers))
        sheets = layout.draft.sheets
        if MEMORY in sheets or not (layout.register or len(sheets) > 1):
            return False
        rows = sheets.get("scenarios", Sheet([])).rows
        names = {_bare(as_text(row.get("name") or row.get("id"))) for row in rows}
    if names:
        return len(known & names) >= _SHARED_NAMES * max(min(len(known), len(names)), 1)
    grids = [] if isinstance(source, Draft) else source
    cells = (cell for grid in grids for cells in grid.rows.values() for cell in cells.values())
    texts = {_bare(cell) for cell in cells if isinstance(cell, str)}
    return len(known & texts) >= _SHARED_NAMES * max(len(known), 1)


def _bare(name: str) -> str:
    """A name without what reading may have added: a remark in brackets, or its row."""
    return fold(re.sub(r" \([^()]*\)$|^.*, \w+ \d+$", "", name))
