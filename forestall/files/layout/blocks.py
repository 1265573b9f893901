"""Find the tables on a sheet: one below another or side by side, under one header row or two."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from typing import Any

from forestall.base import limits
from forestall.base.cells import InUnit, as_text, bare
from forestall.base.parsing import is_blank
from forestall.files.conventions import table_named
from forestall.files.layout.labelled import Labelled, settings_in
from forestall.files.layout.totals import is_column_numbers
from forestall.files.layout.words import ParsedWords, cell_says, frequency_in, wording
from forestall.files.readers.grid import Cells, Grid

STAGES = ("inherent", "current", "residual", "target")
_SUBJECTS = (
    *("risk", "asset", "name", "description", "id", "control", "score", "frequency"),
    *("probability", "return_period", "loss", "cost", "reduction", "value", "share"),
)
"""Concepts of which a header needs no other to make sense."""
_NUMBER = re.compile(r"\W{0,3}\d[\d\W]*(?:[eе]-?\d+)?(?: ?[^\W\d]{1,4}\.?){0,2}")
_ROUND = re.compile(r"0(?:\.0*\d{1,3})?|(?:[1-9]|[127]5|[1-9]0)0*(?:\.0)?")

Rows = Mapping[int, Cells]


@dataclass(frozen=True)
class Head:
    """What stands above a column."""

    text: str
    group: str = ""
    """The text of the header row above, if it reaches this column."""
    surely: bool = True
    """False if the group is only the nearest to the left, and may have ended before."""

    @property
    def shown(self) -> str:
        has_stage = wording(self.group).has(*STAGES)
        applies = self.surely or has_stage or not wording(self.text).has(*_SUBJECTS)
        return " ".join(f"{self.group if applies else ''} {self.text}".split())

    @property
    def wording(self) -> ParsedWords:
        own, group = wording(self.text), wording(self.group)
        if not self.surely and own.has(*_SUBJECTS):
            group = ParsedWords(group.concepts.intersection(STAGES), 0)
        # A group such as "Risk rating" says where its columns belong, and not what each one is.
        return own | ParsedWords(group.concepts - ({"score", "aside"} if self.text else set()), 0)


@dataclass
class Block:
    grid: Grid
    header_row: int
    heads: dict[int, Head]
    titles: list[str]
    """The lines of text above it, from the top down."""
    rows: dict[int, Cells] = field(default_factory=dict)

    @property
    def caption(self) -> str:
        return self.titles[-1] if self.titles else ""

    @property
    def subject(self) -> str:
        return self.titles[0][:80] if self.titles else self.grid.name

    def as_grid(self) -> Grid:
        """The table as if it had a sheet of its own, named by its caption."""
        header = {self.header_row: {place: head.text for place, head in self.heads.items()}}
        name = self.caption if table_named(self.caption) else self.grid.name
        return replace(self.grid, name=name, file="", rows=header | self.rows)


@dataclass
class SheetContents:
    blocks: list[Block] = field(default_factory=list)
    settings: list[Labelled] = field(default_factory=list)
    strays: list[str] = field(default_factory=list)
    """The labels of figures that are neither in a table nor a setting."""


def contents_of(grid: Grid) -> SheetContents:
    used = sorted({place for cells in grid.rows.values() for place in cells})
    limits.COLUMNS.enforce(len(used))
    runs = groupby(enumerate(used), key=lambda pair: pair[1] - pair[0])
    parts: list[tuple[set[int], SheetContents]] = []
    for _offset, run in runs:
        places = {place for _index, place in run}
        found = _stacked(grid, places)
        if parts and not _stands_alone(found, parts[-1][1]):
            places |= parts.pop()[0]
            found = _stacked(grid, places)
        parts.append((places, found))
    return SheetContents(
        [block for _places, part in parts for block in part.blocks],
        [setting for _places, part in parts for setting in part.settings],
        [label for _places, part in parts for label in part.strays],
    )


def _stands_alone(right: SheetContents, left: SheetContents) -> bool:
    """Whether an empty column parts two tables, or only sets off some columns of one."""
    if not (left.blocks or left.settings):
        return False
    if not right.blocks:
        return bool(right.settings)
    block = right.blocks[0]
    beside = next((other for other in left.blocks if other.header_row == block.header_row), None)
    if beside is None or len(right.blocks) > len(left.blocks):
        return True
    place, head = min(block.heads.items())
    first = [as_text(cells.get(place)) for cells in block.rows.values()]
    counts = first in (
        [str(n + 1) for n in range(len(first))],
        [str(len(first) - n) for n in range(len(first))],
    )
    ranks = counts or (len(set(first)) == len(first) and all(cell_says(t, "class") for t in first))
    is_legend = ranks and len(first) > 2 and not head.wording.has(*STAGES)
    names_rows = head.wording.concepts <= {"risk", "name"} and bool(head.wording.concepts)
    # A few rows of totals or notes may stand under one part alone.
    own_rows = len(block.rows.keys() - beside.rows.keys())
    return is_legend or names_rows or own_rows > len(block.rows) // 10


def _stacked(grid: Grid, places: set[int]) -> SheetContents:
    within = ((n, {p: c for p, c in row.items() if p in places}) for n, row in grid.rows.items())
    rows = {number: cells for number, cells in within if cells}
    found, titles, taken = SheetContents(), list[str](), 0
    block: Block | None = None
    for number, cells in rows.items():
        if number <= taken:
            continue
        apart = block is None or len(rows.get(number - 1, ())) < 2 or number - 1 == taken
        first_row = block is not None and not block.rows
        if (apart or first_row) and (settings := _settings(rows, number, block)):
            found.settings += settings
            taken, block = settings[0].row, None
        elif _is_header(rows, number, opening=block is None, apart=apart and not first_row):
            new, taken = _begun(grid, rows, number, block, titles)
            if block is None or new.heads != block.heads:
                found.blocks.append(block := new)
            titles = []
        else:
            titles = [*titles[-9:], as_text(*cells.values())] if len(cells) == 1 else titles
            if block is not None:
                block.rows[number] = cells
                titles = titles if len(cells) == 1 else []
            elif len(cells) > 1 and any(map(is_number, cells.values())):
                found.strays.append(as_text(cells[min(cells)]))
    found.blocks = [block for block in found.blocks if block.rows]
    return found


def _settings(rows: Rows, number: int, block: Block | None) -> list[Labelled]:
    """Under a table, a row such as "Budget | 0.1 | 5000" is one of its risks."""
    found = settings_in(rows, number)
    figures = sum(map(is_number, rows[number].values()))
    if (block and figures > len(found)) or _strength(rows[number]) > max(len(found), 1):
        return []
    return found


def is_number(cell: Any) -> bool:
    value = bare(cell)
    return bool(_NUMBER.fullmatch(value)) if isinstance(value, str) else True


def _strength(cells: Cells, *, exact: bool = False) -> int:
    said = (wording(cell) for cell in cells.values() if isinstance(cell, str) and len(cell) < 120)
    return sum(words.has(*_SUBJECTS) and not (exact and words.unknown) for words in said)


def _is_header(rows: Rows, number: int, *, opening: bool, apart: bool) -> bool:
    cells, above = rows[number], rows.get(number - 1, {})
    if len(cells) < 2:
        return False
    if apart and _are_points(cells, above, rows.get(number + 1, {}), opening=opening):
        return True
    following = next((rows[n] for n in range(number + 1, number + 4) if n in rows), {})
    if figures := sum(map(is_number, cells.values())):
        # Some headers look like figures, as "95% VaR" does; but far fewer than in the row below.
        are_few = opening and sum(map(is_number, following.values())) > max(
            figures + 1, 2 * figures
        )
        if not (apart and _are_years(cells)) and not (are_few and _strength(cells) >= 2):
            return False
    if not apart:
        has_class = any(cell_says(as_text(cell), "class") for cell in cells.values())
        return not has_class and _strength(cells, exact=True) >= max(2, len(cells) / 2)
    over_figures = any(map(is_number, following.values()))
    if opening:
        return _strength(cells) >= 2 or (over_figures and len(cells) >= len(following) - 1)
    if len(above) == 1 and table_named(as_text(*above.values())):
        return True
    first, *others = map(as_text, cells.values())
    classes = sum(cell_says(text, "class") for text in others)
    # A legend may run across, with its classes for a header.
    is_legend = classes == len(others) > 2 and not wording(first).unknown
    return _strength(cells, exact=True) >= (1 if is_legend or (over_figures and not classes) else 2)


def _are_points(cells: Cells, above: Cells, below: Cells, *, opening: bool) -> bool:
    """Whether a row's figures are the return periods or chances that head a curve's columns."""
    figures = [cell for cell in cells.values() if is_number(cell)]
    words = [as_text(cell) for cell in cells.values() if not is_number(cell)]
    if opening and _are_bare_points(cells, below):
        return True
    if len(figures) < 2 or not all(wording(text).concepts or frequency_in(text) for text in words):
        return False
    said = " ".join([*words[:1], *(as_text(cell) for cell in above.values())])
    announced = wording(said).has("return_period", "exceedance")
    points = [frequency_in(as_text(cell)) for cell in figures]
    if announced and all(re.fullmatch(r"[\d.]+", as_text(cell)) for cell in figures):
        points = [float(as_text(cell).rstrip(".") or 0) for cell in figures if _is_plain(cell)]
    steps = {a < b for a, b in pairwise(filter(None, points))}
    return (
        (opening or announced)
        and len(points) == len(figures) == len(set(points) - {None})
        and (len(steps) == 1)
    )


def _are_bare_points(cells: Cells, below: Cells) -> bool:
    """Three or more round chances or return periods, in order, over sums that are far larger."""
    places = [place for place in sorted(cells) if is_number(cells[place])]
    texts = [as_text(cells[place]) for place in places]
    if len(texts) < 3 or not all(_ROUND.fullmatch(text) for text in texts):
        return False
    points = [float(text) for text in texts]
    sums = [as_text(below.get(place)) for place in places]
    largest = max((float(text) for text in sums if re.fullmatch(r"\d+\.?\d*", text)), default=0)
    is_ordered = len({a < b for a, b in pairwise(points)}) == 1 and len(set(points)) == len(points)
    return is_ordered and (max(points) <= 1 or min(points) >= 1) and largest > 5 * max(points)


def _are_years(cells: Cells) -> bool:
    """Whether a row's only figures are calendar years that follow each other."""
    texts = [as_text(cell) for cell in cells.values() if is_number(cell)]
    years = [int(text) for text in texts if re.fullmatch(r"20\d\d", text)]
    return len(years) == len(texts) > 1 and all(b == a + 1 for a, b in pairwise(years))


def _is_plain(cell: Any) -> bool:
    return not isinstance(cell, InUnit) and as_text(cell).count(".") < 2


def _begun(
    grid: Grid, rows: Rows, number: int, before: Block | None, titles: list[str]
) -> tuple[Block, int]:
    """The table whose header is in this row, and the number of the header's last row."""
    upper: Cells = {}
    above, first = rows.get(number - 1, {}), min(rows[number])
    if _continues(rows, number):
        upper, number = rows[number], number + 1
    elif above and not any(map(is_number, above.values())):
        alone = len(above) == 1 and first in above
        if not alone and (before is None or len(rows.get(number - 2, ())) < 2):
            upper, titles = above, titles[: -1 if len(above) == 1 else None]
    if before is not None:
        for earlier in [n for n in before.rows if n >= number - 3][::-1]:
            if before.rows[earlier] is not upper and len(before.rows[earlier]) > 1:
                break
            if before.rows[earlier] is upper or earlier == number - 1:
                del before.rows[earlier]
    block = Block(grid, number, dict(_heads(grid, number, upper, rows[number])), titles)
    numbered = is_column_numbers(rows.get(number + 1, {}), block.heads.keys(), least=3)
    return block, number + numbered


def _continues(rows: Rows, number: int) -> bool:
    """Whether the next row is a lower level of this header, or gives its units."""
    cells, below = rows[number], rows.get(number + 1, {})
    unnamed = bool(below) and is_blank(as_text(below.get(min(cells))))
    if unnamed and _are_points(below, cells, {}, opening=True):
        return True
    if not below or any(is_number(c) and not _is_unit(c) for c in below.values()):
        return False
    if unnamed:
        return sum(wording(as_text(cell)).unknown > 0 for cell in below.values()) <= len(below) / 2
    return len(below) > len(cells) and _strength(below) >= max(2, len(below) / 2)


def _is_unit(cell: Any) -> bool:
    return isinstance(cell, str) and bool(re.fullmatch(r"\W*(?:1 ?/ ?\D+|000s?\W*)", cell))


def _heads(grid: Grid, number: int, upper: Cells, lower: Cells) -> Iterator[tuple[int, Head]]:
    merges = [merge for merge in grid.merges if merge.top == number - 1]
    ends = {merge.left: merge.right for merge in merges}
    for place in sorted({*upper, *lower}):
        text = "" if is_blank(as_text(lower.get(place))) else as_text(lower[place])
        start = max((p for p in upper if p <= place), default=None)
        if start is None or (merges and ends.get(start, start) < place):
            yield place, Head(text)
        elif not text:
            yield place, Head(as_text(upper.get(place)))
        else:
            yield place, Head(text, as_text(upper[start]), bool(merges) or start == place)
