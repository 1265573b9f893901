"""Figures entered on a page are read as its language writes them, or asked about."""

import pytest

import forestall
from forestall.base import i18n
from forestall.base.cells import CellError, read_cell
from forestall.base.columns import Column, Kind
from forestall.base.entered import TwoWaysError, Written, context_of, entered, to_field, unambiguous
from forestall.base.problems import StudyError

MONEY, NUMBER, WHOLE, YEARS, FREQUENCY, SHARE = (
    Column("", Kind[name], "", "")
    for name in ("MONEY", "NUMBER", "WHOLE", "YEARS", "FREQUENCY", "SHARE")
)


def read(text, column, around=(), currency=""):
    return read_cell(entered(text, column, context_of(currency, around)), column)


@pytest.mark.parametrize(
    ("language", "text", "column", "value"),
    [
        ("en", "150,000", MONEY, 150_000),
        ("en", "£1,500 k", MONEY, 1_500_000),
        ("en", "(1,500)", MONEY, -1500),
        ("en", "1,234.567", MONEY, 1234.567),
        ("en", "1 234,567", MONEY, 1234.567),
        ("en", "4.000.000", MONEY, 4_000_000),
        ("en", "1.250 M", MONEY, 1_250_000),
        ("en", "0,125", MONEY, 0.125),
        ("en", "99,95", MONEY, 99.95),
        ("en", "5,000", WHOLE, 5000),
        ("en", "1.013", NUMBER, 1.013),
        ("en", "1,500e-3", NUMBER, 0.0015),
        ("en", "1 in 1,000", FREQUENCY, 0.001),
        ("en", "1.500", FREQUENCY, 1.5),
        ("en", "7.125%", SHARE, 0.07125),
        ("ru", "150 000", MONEY, 150_000),
        ("ru", "1,250 млн", MONEY, 1_250_000),
        ("ru", "1,013", NUMBER, 1.013),
        ("ru", "7,125%", SHARE, 0.07125),
    ],
)
def test_a_figure_is_read_as_the_language_writes_it(language, text, column, value):
    with i18n.using(language):
        assert read(text, column) == value


@pytest.mark.parametrize(
    ("language", "text", "column", "around", "meanings"),
    [
        ("en", "140.000", MONEY, (), [140_000, 140]),
        ("en", "€12.345", MONEY, (), [12_345, 12.345]),
        ("en", "2.500", NUMBER, (), [2500, 2.5]),
        ("en", "1.000", YEARS, (), [1000, 1]),
        ("en", "5.125", NUMBER, ["4.000.000"], [5125, 5.125]),
        ("en", "1,234", MONEY, ["99,95"], [1234, 1.234]),
        ("en", "1 in 1.000", FREQUENCY, (), [0.001, 1]),
        ("en", "7,125%", SHARE, (), [71.25, 0.07125]),
        ("ru", "150,000", MONEY, (), [150_000, 150]),
        ("ru", "140.000", MONEY, (), [140_000, 140]),
        ("ru", "1/1,000", FREQUENCY, (), [0.001, 1]),
    ],
)
def test_a_doubtful_figure_is_asked_about_and_either_answer_settles_it(
    language, text, column, around, meanings
):
    with i18n.using(language):
        with pytest.raises(TwoWaysError) as asked:
            unambiguous(text, column, context_of("", around))
        assert [read(answer, column, around) for answer in asked.value.answers] == meanings


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("value", [1.859, -12.345, 1234.567, 140.0, 0.125, 150_000.0])
def test_what_a_field_shows_is_read_back_without_a_question(language, value):
    with i18n.using(language):
        assert [read(to_field(value, c), c) for c in (MONEY, NUMBER)] == [value, value]


@pytest.mark.parametrize(
    ("text", "currency"),
    [("£50", "GBP"), ("50 gbp", "£"), ("$50", "CAD"), ("50 руб.", "тыс. руб."), ("€50", "")],
)
def test_the_sign_of_the_studys_own_currency_is_taken(text, currency):
    assert read(text, MONEY, currency=currency) == 50


@pytest.mark.parametrize("text", ["$50", "50 EUR", "50руб", "€1 to €5"])
def test_the_sign_of_another_currency_is_queried(text):
    with pytest.raises(CellError, match="the study is in GBP"):
        read(text, MONEY, currency="GBP")


def test_a_field_keeps_its_meaning_when_the_language_changes():
    with i18n.using("ru"):
        russian = to_field(1.013, NUMBER)
    english = Written("150,000")
    assert read(russian, NUMBER) == 1.013
    with i18n.using("ru"):
        assert read(english, MONEY) == 150_000


def test_a_program_still_gets_the_rules_of_a_command():
    study = forestall.example("minimal")
    assert study.with_settings(budget="140.000").settings.budget == 140
    with pytest.raises(StudyError, match="two ways"):
        study.with_settings(budget="150,000")
