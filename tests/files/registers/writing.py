"""Registers written in a line or two of test, and read back. All their figures are invented."""

import io
import textwrap

import xlsxwriter
from xlsxwriter.utility import xl_cell_to_rowcol

import forestall
from forestall.files.layout.answers import answers_of
from forestall.files.readers.containers import unpack
from forestall.files.source import lay_out

PLAIN = {"years": 10, "discount_rate": 0}


def laid_out(text, meanings=(), scales=(), settings=PLAIN, name="register.csv", where=()):
    data = text if isinstance(text, bytes) else textwrap.dedent(text).lstrip("\n").encode()
    return lay_out(unpack([(name, data)]), answers_of(meanings, scales, settings, where))


def read(text, *answers, **more):
    return laid_out(text, *answers, **more).study("register")


def workbook(merges=(), formats=None, **sheets):
    """Sheets as lists of rows. `merges` and `formats` are on the first, by range and by cell."""
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for area in merges if len(book.worksheets()) == 1 else ():
                sheet.merge_range(area, None)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            for at, code in (formats or {}).items() if len(book.worksheets()) == 1 else ():
                number, place = xl_cell_to_rowcol(at)
                sheet.write(at, rows[number][place], book.add_format({"num_format": code}))
    return target.getvalue()


def yearly_loss(study):
    return forestall.evaluate(study).baseline.expected_annual_damage


def npus(study):
    """Over ten years at 0%, each is ten times (prevented less running cost), less capital."""
    measures = forestall.evaluate(study).measures
    return {m.name: None if m.npu is None else round(m.npu, 6) for m in measures}


def said(study):
    return " ".join(map(str, study.warnings))
