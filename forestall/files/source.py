"""Decide whether files hold a study's tables or a register, and read them as that."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date

from forestall.base.cells import CellError, as_text, read_cell
from forestall.base.columns import Tables
from forestall.base.formats import listed
from forestall.base.i18n import _
from forestall.base.problems import Problem, StudyError, no_such, quoted
from forestall.base.vocabulary import recognise
from forestall.files.conventions import table_named
from forestall.files.layout.answers import REGISTER, SKIP_ROWS, Answers, Question
from forestall.files.layout.blocks import Block, SheetContents, contents_of
from forestall.files.layout.labelled import Labelled
from forestall.files.layout.marks import marks_of, settle_marks
from forestall.files.layout.tables import StudyTables, locate_tables, read_tables
from forestall.files.readers.grid import Grid
from forestall.files.registers.find.tables import has_risks, is_project_list
from forestall.files.registers.propose import proposed
from forestall.files.registers.reading import Register, read_register
from forestall.files.registers.table.meanings import HOW_MUCH, M
from forestall.study.draft import SETTING_LABELS, Draft, Sheet
from forestall.study.schema.core import CORE
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.timing import CALENDAR_FROM
from forestall.study.study import Study

_STAND_INS = {"years": "10", "discount_rate": "5%"}
"""Shown as examples, and used to find a file's other faults while these are still to be given."""


@dataclass
class Layout:
    draft: Draft
    """With the user's settings in place."""
    tables: StudyTables | None = None
    register: Register | None = None
    two_way: str = ""
    """A number that can be read two ways, where nothing in the files decides."""
    lacking: list[str] = field(default_factory=list)
    """The needed settings that the files do not give."""
    questions: list[Question] = field(default_factory=list)
    """Those about the tables. Until they are answered, the draft is not whole."""

    def unanswered(self) -> list[str]:
        return [key for key in self.lacking if key not in _given(self.draft)]

    def preview(self, name: str) -> Study:
        """The study, whatever its period and rate prove to be. Raises StudyError."""
        if self.questions or (self.register and self.draft.problems):
            raise StudyError(*(q.problem for q in self.questions), *self.draft.problems)
        stand_ins = {key: _STAND_INS[key] for key in self.unanswered()}
        return Study(self.draft.overridden(stand_ins), name)

    def study(self, name: str) -> Study:
        """Raises StudyError with every fault, and with the flags that answer each question."""
        asked = [question.problem for question in self._flags_to_add()]
        try:
            study = self.preview(name)
        except StudyError as error:
            raise StudyError(*error.problems, *asked) from None
        if asked:
            raise StudyError(*asked)
        return study

    def _flags_to_add(self) -> Iterator[Question]:
        """What the app has fields for."""
        own = self.register.tables[0] if self.register and self.register.tables else None
        if own and (rows := sorted({at.row for at in own.faults if at.row in own.rows})):
            flag = f"--map {SKIP_ROWS}={','.join(map(str, rows))}"
            if len(rows) < len(own.rows):
                yield Question(_("Mend those cells, or leave their rows out."), flags=(flag,))
        if keys := self.unanswered():
            names = listed([_(SETTINGS[key].label).lower() for key in keys])
            flag = " ".join(f"--set {key}={_STAND_INS[key]}" for key in keys)
            yield Question(_("The file does not give: {names}.", names=names), flags=(flag,))


def lay_out(
    source: Sequence[Grid] | Draft, answers: Answers | None = None, beside: Tables | None = None
) -> Layout:
    """`beside` holds the open study's tables, if the files bring a table to join it."""
    answers = answers or Answers()
    if isinstance(source, Draft):
        draft = source.corrected({})
        two_way = settle_marks(draft, draft.sheets, answers.decimal_mark)
        _check_answers(answers, set(), [])
        return Layout(draft.overridden(answers.settings), two_way=two_way)
    whole = locate_tables(source, answers)
    if beside is not None or (whole.is_study and whole.has_plain_settings):
        return _finished(_as_study(whole, answers, beside), answers)
    grids = [grid for grid in source if grid.rows and not grid.is_result]
    sheets = [contents_of(grid) for grid in grids]
    blocks = [block for sheet in sheets for block in sheet.blocks]
    parts = locate_tables([block.as_grid() for block in blocks], Answers(answers.meanings))
    if whole.is_study or parts.is_study:
        layout = _as_study((whole if whole.is_study else parts).without("settings"), answers)
    elif not answers.tables and _is_register(grids, blocks, whole, answers):
        layout = _as_register(grids, blocks, sheets, answers)
    else:
        return _finished(_as_study(whole, answers), answers)
    labelled = [setting for sheet in sheets for setting in sheet.settings]
    _add_settings(layout.draft, [setting for setting in labelled if setting.year is None])
    _add_budgets(layout.draft, [setting for setting in labelled if setting.year is not None])
    if register := layout.register:
        strays = [quoted(label) for sheet in sheets for label in sheet.strays]
        if strays and all(table.block.header_row for table in register.tables):
            cause = _("skipped these figures outside the table: {names}.", names=listed(strays))
            layout.draft.notices.append(Problem(cause, "settings"))
        named = {"name": register.name, "currency": register.currency}
        given = _given(layout.draft)
        layout.draft = layout.draft.overridden(
            {k: v for k, v in named.items() if v and k not in given}
        )
        if "first_year" not in {*given, *answers.settings}:
            _assume_first_year(layout)
    return _finished(layout, answers)


def _assume_first_year(layout: Layout) -> None:
    """Calendar years need one to count from: the first start, or else this year."""
    sheets = layout.draft.sheets
    rows = sheets.get("measures", Sheet([])).rows
    starts, ends = (
        [year for row in rows if isinstance(year := row.get(name), int) and year >= CALENDAR_FROM]
        for name in ("earliest_year", "latest_year")
    )
    if (starts or ends) and "budgets" not in sheets:
        year = min([*(starts or [date.today().year]), *ends])
        layout.draft = layout.draft.overridden({"first_year": year})
        cause = _("the file does not say when the plan begins, so {year} is taken.", year=year)
        layout.draft.notices.append(Problem(cause, "settings", None, "first_year"))


def _is_register(
    grids: Sequence[Grid], blocks: Sequence[Block], whole: StudyTables, answers: Answers
) -> bool:
    """What has both frequencies and losses is one. So is a table that only a question can place."""
    found = {located.table.name for located in whole.located.values()}
    if answers.rows or REGISTER in answers.meanings.values():
        return bool(grids)
    if not found:
        return any(len(cells) > 1 for grid in grids for cells in grid.rows.values())
    tables = [proposed(block, answers) for block in blocks]
    risky = [table for table in tables if has_risks(table) or is_project_list(table)]
    if whole.has_plain_settings and whole.named("scenarios"):
        # A study of harm to people alone needs no damage table.
        risky = [table for table in risky if table.having(*HOW_MUCH)]
    if risky or (any(table_named(grid.name) for grid in grids) and found != {"scenarios"}):
        return bool(risky)
    columns = [column for table in tables for column in table.columns]
    is_dated = any(column.values.are_dates or column.values.are_years for column in columns)
    is_log = is_dated and any(table.having(M.LOSS, M.YEARLY_LOSS) for table in tables)
    in_doubt = any(column.meaning is None and column.values.are_figures for column in columns)
    return is_log or (len(found) == 1 and in_doubt)


def _as_study(found: StudyTables, answers: Answers, beside: Tables | None = None) -> Layout:
    draft, two_way = read_tables(found, answers, beside)
    headers = [text for located in found.located.values() for text in located.header.texts.values()]
    _check_answers(answers, found.answered, headers)
    return Layout(draft, found, two_way=two_way)


def _as_register(
    grids: Sequence[Grid],
    blocks: Sequence[Block],
    sheets: Sequence[SheetContents],
    answers: Answers,
) -> Layout:
    """Tables that a register has no shape for, such as a discount schedule, are read as usual."""
    usual = [b for b in blocks if table_named(b.as_grid().name) not in (None, *CORE)]
    usual = usual if len(usual) < len(blocks) else []
    stated = [
        setting.value for sheet in sheets for setting in sheet.settings if setting.key == "years"
    ]
    years = 1
    with suppress(CellError):
        years = (
            read_cell(answers.settings.get("years", stated[0] if stated else 1), SETTINGS["years"])
            or 1
        )
    register = read_register(
        grids, [block for block in blocks if block not in usual], answers, years
    )
    others, _two_way = read_tables(
        locate_tables([b.as_grid() for b in usual], Answers()), Answers()
    )
    draft = register.draft
    draft.sheets |= {name: sheet for name, sheet in others.sheets.items() if name not in CORE}
    draft.problems += others.problems
    for grid in {id(table.block.grid): table.block.grid for table in register.tables}.values():
        draft.problems += [replace(problem, table=grid.title) for problem in grid.problems]
        draft.notices += [replace(notice, table=grid.title) for notice in grid.notices]
    if register.tables and not (register.questions and len(blocks) > 1):
        answered = {key for table in register.tables for key in table.answered}
        _check_answers(answers, answered, [c.header for t in register.tables for c in t.columns])
    return Layout(draft, None, register, register.two_way, questions=register.questions)


def _check_answers(answers: Answers, answered: set[str], headers: Sequence[str]) -> None:
    keys = dict.fromkeys(answers.meanings, "--map") | dict.fromkeys(answers.where, "--where")
    unused = [key for key in keys if key not in answered and key not in answers.recalled]
    if answers.strict and unused:
        raise StudyError(*(Problem(no_such(key, headers), keys[key]) for key in unused))


def _add_settings(draft: Draft, settings: Sequence[Labelled]) -> None:
    """A label may come again with the same value. With another, the study's checks refuse it."""
    distinct = {(s.key, as_text(s.value) if s.key != "name" else ""): s for s in reversed(settings)}
    found = list(distinct.values())[::-1]
    rows = [{"key": setting.key, "value": setting.value} for setting in found]
    draft.sheets["settings"] = Sheet(rows, [setting.row for setting in found])
    draft.sheets["settings"].marks = marks_of((s.value for s in found), dotted=True).marks
    if said := [f"{_(SETTINGS[s.key].label).lower()} {quoted(s.value)}" for s in found]:
        draft.notices.append(
            Problem(_("found in the file: {values}.", values=listed(said)), "settings")
        )


def _add_budgets(draft: Draft, budgets: Sequence[Labelled]) -> None:
    if not budgets:
        return
    years = listed([str(one.year) for one in budgets])
    if "budgets" in draft.sheets:
        cause = _("skipped the labelled budgets for {years}: this table holds.", years=years)
    else:
        rows = [{"year": one.year, "budget": one.value} for one in budgets]
        marks = marks_of((one.value for one in budgets), dotted=True).marks
        draft.sheets["budgets"] = Sheet(rows, [one.row for one in budgets], marks)
        cause = _("found in the file: {values}.", values=years)
    draft.notices.append(Problem(cause, "budgets"))


def _given(draft: Draft) -> set[str]:
    rows = draft.sheets["settings"].rows if "settings" in draft.sheets else []
    keys = {
        recognise(as_text(row.get("key")), SETTING_LABELS)
        for row in rows
        if as_text(row.get("value"))
    }
    return set(filter(None, keys)) | (
        {"discount_rate"} if draft.sheets.get("discount", Sheet([])).rows else set()
    )


def _finished(layout: Layout, answers: Answers) -> Layout:
    if layout.register or "scenarios" in layout.draft.sheets:
        layout.lacking = [key for key in _STAND_INS if key not in _given(layout.draft)]
    elif layout.tables:
        layout.draft.seen = list(layout.tables.described())
    layout.draft = layout.draft.overridden(answers.settings)
    return layout
