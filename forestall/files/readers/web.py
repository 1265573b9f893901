"""Read the tables of a web page, alone or packed as MHTML."""

import email
import html
import re
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from html.parser import HTMLParser
from typing import Any, NamedTuple

from forestall.base import limits
from forestall.base.parsing import Marks, NumberError, parse_number
from forestall.files.readers import grid as grids
from forestall.files.readers.decoding import decoded, guess_notices, refuse_strays
from forestall.files.readers.grid import Cells, Grid, MergedCells, Tally
from forestall.files.readers.typography import PLAIN, Font, Run, styled

_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6", "caption"}
_BLOCKS = {"p", "div", "li", "br", "hr", "pre", *_HEADINGS}
_VOID = {"br", "hr", "img", "meta", "link", "col", "input", "wbr", "base", "frame", "area"}
_UNSEEN = {"script", "style", "title", "xml", "template", "comment", "noframes"}
_DEEPEST = 200
_SHEET_NAME = re.compile(r'<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource HRef="([^"]*)"')


class _Open(NamedTuple):
    tag: str
    font: Font = PLAIN
    unseen: bool = False


@dataclass
class _Table:
    grid: Grid
    depth: int
    """How many elements are open, with the table itself."""
    number: int = 0
    place: int = 0
    in_row: bool = False
    cells: Cells = field(default_factory=dict)
    cell: dict[str, str] | None = None
    """The attributes of the cell that is open."""
    covered: dict[int, int] = field(default_factory=dict)
    """For each column, the last row that a cell from above reaches."""


def read_mhtml(name: str, data: bytes, tally: Tally) -> list[Grid]:
    found, names = [], dict[str, str]()
    for part in email.message_from_bytes(data.lstrip(b"\xef\xbb\xbf \r\n")).walk():
        body = part.get_payload(decode=True)
        if isinstance(body, bytes) and part.get_content_type() in ("text/html", "text/css"):
            found.append((part, *decoded(body, part.get_content_charset(""))))
    css = "".join(text for part, text, _guess in found if part.get_content_subtype() == "css")
    tables = []
    for part, text, guess in found:
        file = part.get("Content-Location", "").rpartition("/")[2]
        names |= {at.rpartition("/")[2]: sheet for sheet, at in _SHEET_NAME.findall(text)}
        if part.get_content_subtype() == "html" and not (names and file == "tabstrip.htm"):
            refuse_strays(name, text)
            for grid in read_html(html.unescape(names.get(file, name)), text, tally, css):
                grid.notices += guess_notices(guess)
                tables.append(grid)
    return tables


def read_html(name: str, text: str, tally: Tally, css: str = "") -> list[Grid]:
    page = _Page(tally)
    page.learn(css)
    page.feed(text)
    page.close()
    found = [grid for grid in page.grids if grid.rows]
    for count, grid in enumerate(found, 1):
        title = re.sub(r"^(?:Sheet|Лист) \d+: ", "", grid.name)
        grid.name = (title or f"{name} ({count})") if len(found) > 1 else name
    return found


class _Page(HTMLParser):
    """Text between tables becomes rows above the next one, since a title may give the unit."""

    def __init__(self, tally: Tally) -> None:
        super().__init__()
        self.tally = tally
        self.grids: list[Grid] = []
        self.tables: list[_Table] = []
        self.open = [_Open("")]
        self.rules: dict[str, str] = {}
        self.runs: list[Run] = []
        self.lines: list[Any] = []
        self.heading = ""

    def learn(self, css: str) -> None:
        for rule in re.sub(r"<!--|-->|/\*[^*]*\*/", "", css).split("}"):
            selectors, _brace, body = rule.rpartition("{")
            if re.search("text-decoration|vertical-align|display", body, re.IGNORECASE):
                for selector in selectors.split(","):
                    if named := re.search(r"\.([\w-]+)(?: +t[dh])?$", selector.strip()):
                        self.rules[named[1]] = body

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        classes = (self.rules.get(name, "") for name in given.get("class", "").split())
        css = "".join(";".join([*classes, given.get("style", "")]).lower().split())
        hidden = "display:none" in css or "hidden" in given
        if tag == "table":
            self._start_table(hidden=hidden)
        elif self.tables and tag == "tr":
            self._start_row(self.tables[-1], hidden=hidden)
        elif self.tables and tag in ("td", "th"):
            self._start_cell(self.tables[-1], given)
        elif tag in _BLOCKS:
            self._break()
        if tag not in _VOID and (len(self.open) < _DEEPEST or tag == "table"):
            self.open.append(self._opened(tag, css, hidden=hidden))

    def _opened(self, tag: str, css: str, *, hidden: bool) -> _Open:
        outer = self.open[-1]
        in_grid = tag in ("table", "tbody", "tr", "td", "th")
        struck = outer.font.struck or tag in ("s", "strike", "del") or "line-through" in css
        raised = outer.font.raised or tag == "sup" or "vertical-align:super" in css
        unseen = outer.unseen or tag in _UNSEEN or (hidden and tag == "span")
        return _Open(tag, Font(struck, raised and not in_grid), unseen)

    def handle_endtag(self, tag: str) -> None:
        table = self.tables[-1] if self.tables else None
        if table and tag == "table":
            self._end_table()
        elif table and tag in ("tr", "thead", "tbody"):
            self._end_row(table)
        elif table and tag in ("td", "th"):
            self._end_cell(table)
        if tag in _HEADINGS:
            self.heading = " ".join("".join(text for text, _font in self.runs).split())
        if tag in _BLOCKS:
            self._break()
        for depth in range(len(self.open) - 1, table.depth - 1 if table else 0, -1):
            if self.open[depth].tag == tag:
                del self.open[depth:]
                break

    def handle_data(self, data: str) -> None:
        inner = self.open[-1]
        if inner.tag == "style":
            self.learn(data)
        elif not inner.unseen:
            self.runs.append((re.sub(r"[ \t\r\n]+", " ", data), inner.font))

    def close(self) -> None:
        super().close()
        while self.tables:
            self._end_table()
        self._break()
        if self.grids:
            last = self.grids[-1]
            self._put_lines(_Table(last, 0, max(last.rows, default=0) + 1))

    def _taken(self) -> Any:
        value, self.runs = styled(self.runs), []
        if isinstance(value, str):
            return "\n".join(filter(None, (line.strip() for line in value.split("\n"))))
        return value

    def _break(self) -> None:
        if self.tables and self.tables[-1].cell is not None:
            self.runs.append(("\n", PLAIN))
        elif line := self._taken():
            self.lines.append(line)

    def _put_lines(self, table: _Table) -> None:
        for line in self.lines:
            table.number += 1
            self.tally.add(table.grid, table.number, {0: line})
        self.lines = []

    def _start_table(self, *, hidden: bool) -> None:
        limits.DEPTH.enforce(len(self.tables))
        if line := self._taken():
            self.lines += line.split("\n") if isinstance(line, str) else [line]
        self.tables.append(_Table(Grid("", hidden=hidden), len(self.open) + 1))
        self.grids.append(self.tables[-1].grid)

    def _end_table(self) -> None:
        self._end_row(self.tables[-1])
        del self.open[self.tables.pop().depth - 1 :]

    def _start_row(self, table: _Table, *, hidden: bool = False) -> None:
        self._end_row(table)
        if not table.number:
            self._break()
            table.grid.name, self.heading = self.heading, ""
            self._put_lines(table)
        table.number, table.place, table.in_row = table.number + 1, 0, True
        if hidden:
            table.grid.hidden_rows.add(table.number)

    def _end_row(self, table: _Table) -> None:
        self._end_cell(table)
        self._close(table, "tr")
        self.tally.add(table.grid, table.number, table.cells)
        table.cells, table.in_row = {}, False

    def _close(self, table: _Table, *tags: str) -> None:
        """End tags are optional in a table, and what a cell leaves open ends with it."""
        depths = (d for d in range(table.depth, len(self.open)) if self.open[d].tag in tags)
        del self.open[next(depths, len(self.open)) :]

    def _start_cell(self, table: _Table, given: dict[str, str]) -> None:
        self._end_cell(table)
        if not table.in_row:
            self._start_row(table)
        while table.covered.get(table.place, 0) >= table.number:
            table.place += 1
        table.cell, self.runs = given, []

    def _end_cell(self, table: _Table) -> None:
        if table.cell is None:
            return
        number, place = table.number, table.place
        down, across = _span(table.cell, "rowspan", 65_534), _span(table.cell, "colspan", 1000)
        stored = table.cell.get("x:num") or table.cell.get("sdval", "")
        table.cells[place] = value = _value(shown := self._taken(), stored)
        if isinstance(value, float):
            table.grid.currencies.update(grids.currencies_in(shown))
        if down > 1 or across > 1:
            table.grid.merges.append(
                MergedCells(number, place, number + down - 1, place + across - 1)
            )
        if down > 1:
            reach = range(place, min(place + across, grids.WIDEST))
            table.covered |= dict.fromkeys(reach, number + down - 1)
        table.place, table.cell = place + across, None
        self._close(table, "td", "th")


def _span(given: dict[str, str], name: str, most: int) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", given.get(name, ""))
    return min(max(int(digits[1]), 1), most) if digits else 1


def _value(shown: Any, stored: str) -> Any:
    """A spreadsheet's export keeps the exact figure, which counts if the text is it, rounded."""
    if not isinstance(shown, str) or not re.fullmatch(grids.STORED_NUMBER, stored):
        return shown
    for marks in (Marks(False, True), Marks(True, False)):
        with suppress(NumberError):
            number = parse_number(shown, marks)
            step = Decimal(1).scaleb(int(number.value.as_tuple().exponent))
            if abs(number.value - Decimal(stored)) <= step / 2 and not number.scaled:
                return grids.in_percent(float(stored)) if number.percent else float(stored)
    return shown
