"""Registers that say when a measure comes. All figures are invented."""

import pytest

from forestall import optimize, risk
from tests.files.registers.writing import PLAIN, npus, read, said, workbook, yearly_loss

HEAD = "Risk,Events a year,Loss per event,Measure,Reduction"


@pytest.mark.parametrize(
    ("header", "cell", "column", "value"),
    [
        ("Start year", "2", "earliest_year", 2),
        ("Earliest start", "2028", "earliest_year", 2028),
        ("Год начала", "2028", "earliest_year", 2028),
        ("Deadline", "31.12.2029", "latest_year", 2029),
        ("Required by", "Q3 2029", "latest_year", 2029),
        ("Reliability %", "90", "reliability", 0.9),
        ("Already in place?", "yes", "status", "installed"),
        ("Status", "Already in place", "status", "installed"),
        ("Уже установлено", "да", "status", "installed"),
        ("Already in place", "no", "status", None),
        ("Due date", "31.12.2020", "latest_year", None),
    ],
)
def test_a_column_about_time_is_read(header, cell, column, value):
    text = f"{HEAD},Capital cost,{header}\nFire,0.1,1000,Wall,50%,100,{cell}\n"
    study = read(text, settings=PLAIN | {"first_year": 2027})
    assert study.to_dict()["measures"][0].get(column) == value


def test_what_is_in_place_is_part_of_today_and_is_not_bought():
    study = read(
        f"{HEAD},Cost\nFire,0.1,1000,Alarm,20%,already in place\nFire,0.1,1000,Wall,50%,100\n"
    )
    assert (yearly_loss(study), npus(study)["Wall"]) == (pytest.approx(80), 300)
    assert optimize(study).portfolio.measures == ("Wall",) and "those without it" in said(study)


@pytest.mark.parametrize(
    "years", ["2027,2028,2029", "Cost 2027,Cost 2028,Cost 2029", "Year 1,Year 2,Year 3"]
)
def test_costs_across_years_are_payments(years):
    study = read(f"{HEAD},{years}\nFire,0.1,1000,Wall,50%,,60,40\nFlood,0.1,500,Dam,50%,30,,\n")
    assert npus(study) == {"Wall": 8 * 50 - 100, "Dam": 10 * 25 - 30}
    assert [year.spent for year in optimize(study).portfolio.years] == [30, 60, 40]
    assert ("so 2027 is taken" in said(study)) is ("2027" in years)


def test_a_sheet_of_measures_may_hold_the_years():
    risks = [["Risk", "Events a year", "Loss per event"], ["Fire", 0.1, 1000]]
    measures = [["Measure", "Risk", "Reduction", 2027, 2028], ["Wall", "Fire", "50%", 60, 40]]
    study = read(workbook(Risks=risks, Actions=measures), name="register.xlsx")
    assert npus(study) == {"Wall": 9 * 50 - 100}


def test_insurance_in_a_register_saves_nobody():
    head = "Risk,Events a year,Loss per event,Fatalities,Measure,Reduction,Annual cost"
    found = risk(read(f"{head}\nFire,0.1,1000,2,Property insurance,90%,50\n"), "Property insurance")
    assert found.after.expected_fatalities == found.before.expected_fatalities


@pytest.mark.parametrize(
    "labels",
    [
        ("Budget 2027", "Budget 2028"),
        ("Budget for year 1", "Budget for year 2"),
        ("Бюджет на 2027 год", "Бюджет на 2028 год"),
    ],
)
def test_labelled_budgets_by_year_are_read_and_other_figures_are_named(labels):
    above = f"{labels[0]},20\n{labels[1]},150,agreed\nContingency,30\n\n"
    study = read(f"{above}{HEAD},Cost\nFire,0.1,1000,Wall,50%,100\n")
    assert [(one.budget, one.spent) for one in optimize(study).portfolio.years] == [
        (20, 0),
        (150, 100),
    ]
    assert 'outside the table: "Contingency"' in said(study)
