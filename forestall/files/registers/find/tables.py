"""Which of a file's tables is the register."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from forestall.base.cells import as_text
from forestall.base.i18n import _
from forestall.base.problems import Problem, StudyError
from forestall.files.layout.answers import REGISTER, ROWS, AnswerOption, Answers, Question
from forestall.files.layout.blocks import Block, Head, is_number
from forestall.files.readers.grid import Cells, Grid
from forestall.files.registers.find.legends import is_legend
from forestall.files.registers.propose import proposed
from forestall.files.registers.table.meanings import HOW_OFTEN, NAMES, PRICES, STATES, M
from forestall.files.registers.table.table import RegisterTable


@dataclass
class Found:
    own: list[RegisterTable] = field(default_factory=list)
    """The tables that hold the risks. Empty while there is a question."""
    others: list[RegisterTable] = field(default_factory=list)
    candidates: list[str] = field(default_factory=list)
    """The names of the tables that could each be the register, if there are several."""
    question: Question | None = None


def has_risks(table: RegisterTable) -> bool:
    """Whether it gives both frequencies and losses, for something that is not a class."""
    losses = table.having(M.LOSS, M.IMPACT, M.TOTAL, M.FATALITIES)
    gives = table.having(M.POINT, M.YEARLY_LOSS) or (table.having(*HOW_OFTEN) and losses)
    is_priced_option = table.having(M.CONTROL) and all(
        column.words.has("residual", "target") for column in table.having(*STATES)
    )
    return bool(gives) and not is_legend(table) and not is_priced_option


def is_project_list(table: RegisterTable) -> bool:
    """Whether it has prices and yearly benefits, and no risks."""
    return bool(table.having(M.BENEFIT) and table.having(*PRICES)) and not has_risks(table)


def find_register(grids: Sequence[Grid], blocks: Sequence[Block], answers: Answers) -> Found:
    """The tables that the user named; else the only one with risks; failing that, the likeliest."""
    named = [grid for grid in grids if _is_named(grid.title, answers)]
    bare = named if blocks else named or grids
    blocks = [*blocks, *(_headless(g) for g in bare if all(b.grid is not g for b in blocks))]
    tables = [proposed(block, answers) for block in blocks]
    candidates = _candidates(tables)
    names = {table: _name_among(table, candidates) for table in tables}
    found = Found(candidates=[names[table] for table in candidates] if len(candidates) > 1 else [])
    found.own = [table for table in candidates if _is_named(names[table], answers)]
    for grid in (grid for grid in named if all(t.block.grid is not grid for t in found.own)):
        on_sheet = [table for table in tables if table.block.grid is grid]
        found.own += _candidates(on_sheet) or [max(on_sheet, key=_likeness)]
    if not found.own and found.candidates and not _is_one_sheet_with_rows(candidates, answers):
        text = _("Several tables have both frequencies and losses. Which is the register?")
        choices = (AnswerOption(name, {name: REGISTER}) for name in found.candidates)
        found.question = Question(text, None, tuple(choices))
        return found
    found.own = found.own or candidates or [max(tables, key=_likeness)]
    found.others = [table for table in tables if table not in found.own]
    keys = {answers.key_for(name) for t in found.own for name in (names[t], t.title)}
    if answers.rows:
        found.own = [proposed(_pointed_at(found.own[0].block.grid, blocks, answers), answers)]
        first, grid = next(iter(found.own[0].rows)), found.own[0].block.grid
        found.others = [t for t in found.others if t.block.grid is not grid or first not in t.rows]
    found.own[0].answered |= {key for key in keys if key}
    return found


def _is_named(name: str, answers: Answers) -> bool:
    key = answers.key_for(name)
    return key is not None and answers.meanings[key] == REGISTER


def _is_one_sheet_with_rows(tables: Sequence[RegisterTable], answers: Answers) -> bool:
    return bool(answers.rows) and len({table.title for table in tables}) == 1


def _candidates(tables: Sequence[RegisterTable]) -> list[RegisterTable]:
    """Those that give figures for single events come before any that only sums them up."""
    risky = [table for table in tables if has_risks(table)]
    full = [
        table
        for table in risky
        if table.having(*HOW_OFTEN, M.POINT) and table.having(M.LOSS, M.IMPACT, M.POINT)
    ]
    projects = [table for table in tables if is_project_list(table)]
    # Projects that name no risk are no list of measures for another table's risks.
    apart = [t for t in projects if not any(c.words.has("risk") for c in t.having(M.RISK, M.ID))]
    return [*(full or risky), *apart] if risky else projects


def _likeness(table: RegisterTable) -> tuple[bool, int, int]:
    meanings = {column.meaning for column in table.having(*STATES, *NAMES)}
    return not is_legend(table), len(meanings), len(table.rows)


def _name_among(table: RegisterTable, others: Sequence[RegisterTable]) -> str:
    if sum(other.title == table.title for other in others) < 2:
        return table.title
    return f"{table.title}:{table.block.header_row}"


def _headless(grid: Grid) -> Block:
    """A whole sheet as one table, whose columns have only their letters."""
    return Block(grid, 0, {}, [], dict(grid.rows))


def _pointed_at(grid: Grid, blocks: Sequence[Block], answers: Answers) -> Block:
    """The rows that the user gave, under the header of their table or else the row above them."""
    rows = {n: cells for n, cells in grid.rows.items() if any(n in run for run in answers.rows)}
    known = [block for block in blocks if block.grid is grid and block.heads]
    for block in known:
        if rows.keys() & block.rows.keys():
            places = {place for cells in block.rows.values() for place in cells} | {*block.heads}
            headers = {other.header_row for other in known}
            below = (
                n for n in rows if n in block.rows or (n > block.header_row and n not in headers)
            )
            rows = {n: {p: cell for p, cell in rows[n].items() if p in places} for n in below}
            rows = {number: cells for number, cells in rows.items() if cells}
            return Block(grid, block.header_row, block.heads, block.titles, rows)
    if not rows:
        raise StudyError(Problem(_("there is nothing in these rows."), grid.title, None, ROWS))
    first = min(rows)
    above = max((number for number in grid.rows if number < first), default=0)
    if len(rows) > 1 and not any(map(is_number, rows[first].values())):
        above = first
        del rows[first]
    header = grid.rows.get(above, {})
    if len(header) < 2 or _figures_at(header) == _figures_at(rows[min(rows)]):
        above, header = 0, {}
    return Block(grid, above, {p: Head(as_text(cell)) for p, cell in header.items()}, [], rows)


def _figures_at(cells: Cells) -> set[int]:
    return {place for place, cell in cells.items() if is_number(cell)}
