"""Take a file's tables through the steps, as far as the user's answers allow."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from forestall.base.i18n import _
from forestall.base.problems import Problem
from forestall.files.conventions import table_named
from forestall.files.layout.answers import Answers, CellAt, Question, mark_question
from forestall.files.layout.blocks import Block
from forestall.files.layout.marks import doubting_dollars, marks_of
from forestall.files.readers.grid import Grid
from forestall.files.registers import explain
from forestall.files.registers.ask.controls import doubts_about_controls, rates_for_a_unit
from forestall.files.registers.ask.losses import doubts_about_risks
from forestall.files.registers.ask.missing import what_is_missing
from forestall.files.registers.build.controls import Control, RiskIndex, controls_of
from forestall.files.registers.build.risks import RegisterRisk, risks_of
from forestall.files.registers.build.sheets import sheets_of
from forestall.files.registers.check.columns import check_measures, check_register
from forestall.files.registers.check.currency import currency_of
from forestall.files.registers.check.rows import check_rows
from forestall.files.registers.find.legends import Class, Scales
from forestall.files.registers.find.measures import as_measure_list
from forestall.files.registers.find.rows import select_rows
from forestall.files.registers.find.tables import find_register
from forestall.files.registers.rows.groups import groups_of
from forestall.files.registers.rows.reader import RowReader
from forestall.files.registers.table.meanings import CLASSES
from forestall.files.registers.table.table import RegisterTable
from forestall.study.draft import Draft


@dataclass
class Register:
    """What reading has come to. Its draft is whole once there is no question and no fault."""

    draft: Draft = field(default_factory=Draft)
    tables: list[RegisterTable] = field(default_factory=list)
    """Those that were read, the register's own first."""
    questions: list[Question] = field(default_factory=list)
    candidates: list[str] = field(default_factory=list)
    """The sheets that could each be the register, if there are several."""
    classes: list[Class] = field(default_factory=list)
    two_way: str = ""
    """A number that can be read two ways, where nothing in the file decides."""
    faults: dict[CellAt, Problem] = field(default_factory=dict)
    own_yearly_loss: float | None = None
    """The expected loss that the file works out itself."""
    currency: str = ""
    name: str = ""


def read_register(
    grids: Sequence[Grid], blocks: Sequence[Block], answers: Answers, years: int
) -> Register:
    """`blocks` are the tables found in `grids`; `years` is the study's period.

    Raises StudyError for an answer that names nothing in the file.
    """
    found = find_register(grids, blocks, answers)
    register = Register(tables=list(found.own), candidates=found.candidates)
    if found.question:
        register.questions.append(found.question)
        return register
    for table in found.own:
        select_rows(table, answers)
        register.questions += _questions_about(table)
        _settle_marks(table, answers, register)
    scales, others = Scales(answers), found.others
    if any(table.having(*CLASSES) for table in found.own):
        others = [table for table in others if not scales.learn(table)]
    for table in found.own:
        scales.learn_bands(table, others)
    others = [table for table in others if table not in scales.legends]
    if register.questions:
        return register

    risks: list[RegisterRisk] = []
    for table in found.own:
        entries = RowReader(table, scales, years, is_register=True).entries()
        groups, questions = check_rows(table, groups_of(table, list(entries)))
        register.questions += questions
        risks += [] if questions else risks_of(groups)
    index = RiskIndex(risks)
    lists = [] if register.questions else _measure_lists(others, index, answers, register)
    if register.questions:
        return register

    rows = (RowReader(table, scales, years, is_register=False).entries() for table in lists)
    controls = controls_of(index, (entry for entries in rows for entry in entries))
    register.questions += scales.questions()
    register.classes = scales.classes()
    register.draft.sheets = sheets_of(risks, controls)
    _conclude(register, scales, risks, controls)
    return register


def _questions_about(table: RegisterTable) -> list[Question]:
    """What is missing comes alone, since its answer may well settle the rest."""
    undecided = check_register(table)
    if missing := what_is_missing(table):
        return missing
    if rates := list(rates_for_a_unit(table)):
        return rates
    return undecided or [*doubts_about_risks(table), *doubts_about_controls(table)]


def _settle_marks(table: RegisterTable, answers: Answers, register: Register) -> None:
    cells, answer = list(table.figure_cells()), answers.decimal_mark
    settled = doubting_dollars(
        marks_of(cells, dotted=table.is_dotted, answer=answer), cells, answer
    )
    table.marks, register.two_way = settled.marks, register.two_way or settled.two_way
    table.notices += [Problem(cause, table.title) for cause in settled.notices]
    if settled.two_way and not answers.decimal_mark:
        register.questions.append(mark_question(settled.two_way))


def _measure_lists(
    others: Sequence[RegisterTable], index: RiskIndex, answers: Answers, register: Register
) -> list[RegisterTable]:
    """The tables of measures and effects, read again now that the risks have names."""
    lists, names = [], [risk.name for risk in index.risks]
    for other in others:
        table = as_measure_list(other, answers, names, lambda text: bool(index.named(text)))
        if table is None:
            cause = _(
                "skipped the table in row {row}: it is not part of the register.",
                row=other.block.header_row,
            )
            register.draft.notices.append(Problem(cause, other.title))
            continue
        register.questions += check_measures(table) or [
            *rates_for_a_unit(table),
            *doubts_about_controls(table),
        ]
        _settle_marks(table, answers, register)
        lists.append(table)
    register.tables += lists
    return lists


def _conclude(
    register: Register, scales: Scales, risks: Sequence[RegisterRisk], controls: Sequence[Control]
) -> None:
    """Gather the faults, and say what was understood, with any doubts first."""
    draft, tables, first = register.draft, register.tables, register.tables[0]
    for table in tables:
        register.faults |= table.faults
    draft.problems += sorted(register.faults.values(), key=lambda problem: problem.row or 0)
    if not risks and not draft.problems:
        draft.problems.append(Problem(_("no row gives both a frequency and a loss."), first.title))
    register.currency = currency_of(tables, scales, draft.problems)
    title = first.block.titles[0] if first.block.titles else ""
    register.name = title if len(title) <= 80 and not table_named(title) else ""

    terms, said = explain.terms_of(risks), list[Problem]()
    if totals := explain.own_yearly_loss(tables, terms):
        register.own_yearly_loss = totals[0]
        said += explain.disagreement(first, terms, *totals)
    said += [doubt for table in tables for doubt in explain.unread(table)]
    if not (register.questions or draft.problems):
        said += explain.working(terms, controls, register.currency)
    said += explain.understood(tables, len(risks), len(controls))
    others = [notice for table in (*scales.legends, *tables) for notice in table.notices]
    draft.notices = [*said, *draft.notices, *others]
