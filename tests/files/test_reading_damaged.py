"""Whatever a file holds, reading ends in a study or in our own error."""

import io
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forestall import Study, StudyError, example
from forestall.base.cells import InUnit, Unreadable
from forestall.files.readers.containers import unpack
from forestall.files.readers.grid import Grid, MergedCells
from forestall.files.source import lay_out
from forestall.files.writers.saving import study_bytes, zipped
from forestall.study.schema.tables import TABLES
from tests.files.test_reading import SAMPLES, files
from tests.studies import read_draft

WORDS = [
    *{name: None for table in TABLES.values() for name in table.columns},
    *("years", "format", "Rate, %", "Amount ($M)", "Unit", "тыс. руб.", "%", "Total", "Итого"),
    *("Fire", "Wall", "assets", "*", "-", "1,234", "1.234", "0,5", "#N/A", "1.2.2027", "$5", "(x)"),
]
CELLS = (
    st.sampled_from([*WORDS, True, InUnit(5.0, percent=True), Unreadable("no")])
    | st.floats()
    | st.text(min_size=1, max_size=4)
)
ROWS = st.lists(st.dictionaries(st.integers(0, 5), CELLS, min_size=1, max_size=5), max_size=5)
MERGES = st.lists(st.builds(MergedCells, *[st.integers(0, 5)] * 4), max_size=2)
WHOLE = [study_bytes(example("minimal"), suffix) for suffix in (".xlsx", ".zip", ".json")]
WHOLE += [path.read_bytes() for path in sorted(SAMPLES.glob("minimal.*"))]


@settings(max_examples=300)
@given(st.sampled_from([*TABLES, "Sheet1"]), ROWS, MERGES, st.booleans())
def test_any_sheet_ends_in_a_study_or_our_own_error(name, rows, merges, headed):
    header = [dict(enumerate(TABLES[name].columns))] if headed and name in TABLES else []
    grid = Grid(name, dict(enumerate(header + rows, 1)), merges=merges)
    with suppress(StudyError):
        Study(lay_out([*unpack(files(**{name: ""})), grid]).draft)


@settings(max_examples=200)
@given(st.lists(st.sampled_from([*WORDS, *',,,;;\t\n\n\r"', "sep="]), max_size=30).map("".join))
def test_any_text_ends_in_a_study_or_our_own_error(text):
    with suppress(StudyError):
        Study(lay_out(unpack(files(measures=text, settings=text))).draft)


@settings(max_examples=150)
@given(st.sampled_from(WHOLE), st.floats(0, 1), st.binary(max_size=6), st.booleans())
def test_a_damaged_file_ends_in_a_study_or_our_own_error(data, where, noise, cut):
    at = int(where * len(data))
    with suppress(StudyError):
        Study(read_draft("study", data[:at] + noise + (b"" if cut else data[at + len(noise) :])))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "nothing"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b'{"settings": {"years": 1, "years": 2}}', '"years" is given twice'),
        (b'{"settings": {"years": NaN}}', '"NaN" is not a number'),
        (b'{"a": ' + b"[" * 100_000, "levels of depth"),
        (b'{"a": }', "line 1, column 7"),
    ],
    ids=range(7),
)
def test_an_unreadable_file_says_why(data, words):
    with pytest.raises(StudyError, match=words):
        Study(read_draft("study.xlsx", data))


def test_a_row_repeated_beyond_the_limit_is_refused_before_it_is_expanded():
    archive = zipfile.ZipFile(io.BytesIO((SAMPLES / "minimal.ods").read_bytes()))
    row = b"<table:table-row "
    content = archive.read("content.xml").replace(
        row, row + b'table:number-rows-repeated="9999999999" ', 1
    )
    with pytest.raises(StudyError, match="500,000 rows"):
        read_draft("study.ods", zipped({"content.xml": content}))
