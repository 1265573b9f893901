"""Our cells beside those that XlsxWriter itself writes, as another library reads them."""

import io
import zipfile

import numpy as np
import openpyxl
import xlsxwriter

from forestall import example, export
from forestall.files.writers.xlsx import book_in

TEXTS = ["=1+1", " lead ", "a < b & c > d", "_x0041_", "two\nlines", "Пожар 🔥", "🔥" * 20_000]
NUMBERS = [0, -3, 1.5, 1e-7, 2.5e22, np.int64(7), np.float64(0.25), True]
FORMULAS = [('IF(A1<>"",1&2,3)', "a<b & c"), ("SUM(B1:B3)", -1.5), ("B1>0", " ")]


def cells(target, *, data_only):
    sheet = openpyxl.load_workbook(target, data_only=data_only).active
    return sheet.dimensions, [
        (cell.coordinate, cell.value, cell.data_type, cell.font.b) for row in sheet for cell in row
    ]


def test_cells_read_as_the_librarys_own_do():
    ours, theirs = io.BytesIO(), io.BytesIO()
    with book_in(ours) as book:
        sheet, style = book.sheet("s"), book.style(bold=True)
        sheet.put_formulas(27, [(n, *cell) for n, cell in enumerate(FORMULAS)], style)
        sheet.put_values(1, reversed(list(enumerate(NUMBERS))), style)
        sheet.put_values(0, enumerate(TEXTS, 2), style)
    with xlsxwriter.Workbook(theirs) as plain:
        sheet, style = plain.add_worksheet("s"), plain.add_format({"bold": True})
        for row, text in enumerate(TEXTS, 2):
            sheet.write_string(row, 0, text, style)
        for row, number in enumerate(NUMBERS):
            sheet.write_number(row, 1, float(number), style)
        for row, (formula, value) in enumerate(FORMULAS):
            sheet.write_formula(row, 27, formula, style, value)
    for data_only in (False, True):
        assert cells(ours, data_only=data_only) == cells(theirs, data_only=data_only)


def test_no_digit_is_lost_and_infinity_is_an_error():
    target = io.BytesIO()
    with book_in(target) as book:
        book.sheet("s").put_values(0, enumerate([0.1 + 0.2, np.inf]), book.style())
    assert list(openpyxl.load_workbook(target).active.values) == [(0.1 + 0.2,), ("#NUM!",)]


def test_a_chart_carries_a_copy_of_its_figures(tmp_path):
    study = example("site")
    export(study, tmp_path / "out.xlsx")
    with zipfile.ZipFile(tmp_path / "out.xlsx") as archive:
        by_year, by_measure = (archive.read(f"xl/charts/chart{n}.xml").decode() for n in (1, 2))
    assert by_year.count("<c:pt ") == 2 * (study.settings.years + 1)
    assert all(f"<c:v>{name}</c:v>" in by_measure for name in study.names("measures"))
