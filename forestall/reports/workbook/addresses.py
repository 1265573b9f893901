"""Where each input lies in the workbook."""

from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range_abs

from forestall.files.writers.tabular import spelt, stored_tables
from forestall.files.writers.xlsx import Book, write_tables
from forestall.study.schema.core import YEARLY
from forestall.study.schema.settings import SETTINGS
from forestall.study.study import Study
from measures.whatif.sampling import Z95, Shape

_WATCHED_ROWS, _WATCHED_COLUMNS = 1000, 100
MAY_BE_BLANK = (
    *("capital_cost", "annual_cost", "lifetime", "reliability", "share"),
    *("timing", "damage_growth", "cost_growth", "residual_value"),
)
"""Columns and settings whose blank the formulas understand. Each has a cell, even if unused."""


class Inputs:
    def __init__(self, study: Study) -> None:
        self.study = study
        stored = stored_tables(study, offered=MAY_BE_BLANK)
        self.tables = {table.schema.name: table for table in stored}
        self._settings = {row["key"]: n for n, row in enumerate(self.tables["settings"].rows)}
        self._columns = {
            (name, column): f"{quote_sheetname(table.title)}!${xl_col_to_name(place)}$"
            for name, table in self.tables.items()
            for place, column in enumerate(table.headers)
        }

    def write(self, book: Book) -> None:
        write_tables(book, list(self.tables.values()))

    def cell(self, table: str, row: int, column: str) -> str:
        return f"{self._columns[table, column]}{row + 2}"

    def same_shape(self, table: str) -> str:
        """Tests that a table has gained or lost neither a row nor a column."""
        stored = self.tables[table]
        sheet, width, height = quote_sheetname(stored.title), len(stored.headers), len(stored.rows)
        first_column = xl_range_abs(0, 0, height + _WATCHED_ROWS, 0)
        header = xl_range_abs(0, 0, 0, width + _WATCHED_COLUMNS)
        below = xl_range_abs(height + 1, 0, height + _WATCHED_ROWS, width - 1)
        counts = {first_column: height + 1, header: width, below: 0}
        return ",".join(f"COUNTA({sheet}!{cells})={count}" for cells, count in counts.items())

    def setting(self, key: str) -> str:
        return self.cell("settings", self._settings[key], "value")

    def is_set(self, key: str, *keywords: str) -> str:
        """Whether a setting holds one of these keywords; an empty one stands for a blank."""
        tests = (f'{self.setting(key)}="{spelt(word, SETTINGS[key])}"' for word in keywords)
        return f"OR({','.join(tests)})"

    def or_else(self, table: str, row: int, column: str, blank: object) -> str:
        cell = self.cell(table, row, column)
        return f'IF({cell}="",{blank},{cell})'

    def figure(self, table: str, row: int, column: str) -> str:
        """A cell, or the mean of the range that stands in for it."""
        shape = self.study.implied.get((table, row, column))
        if shape is None:
            return self.cell(table, row, column)
        prefix = f"{column}_" if table == "measures" else ""
        low, high = (self.cell(table, row, prefix + end) for end in ("low", "high"))
        if shape is Shape.LOGNORMAL:
            return f"(SQRT({low}*{high})*EXP((LN({high}/{low})/{2 * Z95})^2/2))"
        return f"(({low}+{high})/2)"

    def likelihood(self, scenario: int) -> str:
        """The stated frequency, or a branch's probability; empty if there is none."""
        stated = self.study.scenarios[scenario]
        if stated.frequency == YEARLY:
            return "1"
        if stated.frequency is not None:
            return self.figure("scenarios", scenario, "frequency")
        if stated.return_period is not None:
            return f"(1/{self.cell('scenarios', scenario, 'return_period')})"
        return (
            "" if stated.probability is None else self.figure("scenarios", scenario, "probability")
        )
