"""An exported workbook, open in another spreadsheet engine."""

from contextlib import contextmanager
from functools import cached_property
from itertools import count, takewhile

import ironcalc
import openpyxl
import pytest

from forestall import export


class Recomputed:
    def __init__(self, path):
        self.path = path
        self.engine = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        self.engine.evaluate()
        self.sheets = [sheet["name"] for sheet in self.engine.get_worksheets_properties()]

    @cached_property
    def stored(self):
        return openpyxl.load_workbook(self.path, data_only=True)

    def value(self, sheet, row, column):
        return self.engine.get_cell_value(self.sheets.index(sheet), row, column)

    def headers(self, sheet):
        return list(takewhile(bool, (self.value(sheet, 1, column) for column in count(1))))

    def keys(self):
        return list(takewhile(bool, (self.value("settings", row, 1) for row in count(2))))

    def type(self, sheet, index, header, value):
        column = [cell.value for cell in self.stored[sheet][1]].index(header) + 1
        self.engine.set_user_input(self.sheets.index(sheet), index + 2, column, str(value))

    def address(self, sheet, index, header):
        letter = next(cell.column_letter for cell in self.stored[sheet][1] if cell.value == header)
        return f"{sheet}!${letter}${index + 2}"

    def set(self, key, value):
        self.type("settings", self.keys().index(key), "value", value)

    @contextmanager
    def trying(self, table, index, name, value):
        """Type a figure or a blank, then undo it. A missing column or setting is added."""
        names = self.keys() if table == "settings" else self.headers(table)
        place = [*names, name].index(name)
        if table == "settings":
            cells = {(place + 2, 1): name, (place + 2, 2): value}
        else:
            cells = {(1, place + 1): name, (index + 2, place + 1): value}
        before = {cell: self.value(table, *cell) for cell in cells}
        self._put(table, cells)
        yield
        self._put(table, before)

    def _put(self, sheet, cells):
        for cell, value in cells.items():
            if value is None or value == "":
                self.engine.clear_cell_contents(self.sheets.index(sheet), *cell)
            elif isinstance(value, str):
                self.engine.update_cell_with_text(self.sheets.index(sheet), *cell, value)
            else:
                self.engine.update_cell_with_number(self.sheets.index(sheet), *cell, value)

    @property
    def npu(self):
        self.engine.evaluate()
        return self.value("Summary", 7, 2)

    @property
    def headline(self):
        """As last recomputed, like `alarm`."""
        return self.value("Summary", 3, 1)

    @property
    def alarm(self):
        return self.value("Summary", 5, 1).strip()


def exported(study, folder, measures=None):
    export(study, folder / "out.xlsx", measures)
    return Recomputed(folder / "out.xlsx")


def assert_stored_values_are_recomputed(book):
    for sheet in book.stored:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            found = book.value(sheet.title, cell.row, cell.column)
            if isinstance(cell.value, int | float):
                assert found == pytest.approx(cell.value, rel=1e-9, abs=1e-7), (
                    sheet.title,
                    cell.coordinate,
                )
            elif cell.value:
                assert found.strip() == cell.value.strip(), (sheet.title, cell.coordinate)
