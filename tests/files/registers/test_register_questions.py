"""What a file does not decide is asked, with the flag that answers it."""

import re

import pytest

import forestall
from forestall import StudyError
from tests.files.registers.writing import read, said, workbook, yearly_loss

ASKED = {
    "two pairs and no prices": (
        "Risk,Gross chance,Gross loss,Net chance,Net loss\nFire,0.2,900,0.1,500",
        {"Gross chance=frequency": 180, "Net chance=frequency": 50},
    ),
    "an unknown word for the loss": ("Risk,Frequency,Schaden\nFire,0.1,900", {"Schaden=loss": 90}),
    "an unknown word for how often": ("Risk,Rate,Loss\nFire,0.1,900", {"Rate=frequency": 90}),
    "two losses": (
        "Risk,Frequency,Loss A,Loss B\nFire,0.1,900,300",
        {"Loss B=loss": 120, "Loss B=own": 90},
    ),
    "an unknown part": (
        "Risk,Frequency,Property,Downtime,Goodwill\nFire,0.1,900,300,100",
        {"Goodwill=loss": 130, "Goodwill=own": 120},
    ),
    "two frequencies": (
        "Risk,Frequency,Probability,Loss\nFire,0.5,0.1,900",
        {"Frequency=frequency": 450, "Probability=frequency": 90},
    ),
    "bare percentages": ("Risk,Probability,Loss\nFire,20,900", {"Probability=frequency%": 180}),
    "a yearly loss or not": (
        "Risk,Frequency,Expected loss\nFire,0.1,900",
        {"Expected loss=loss": 90, "Expected loss=yearly_loss": 900},
    ),
    "a loss for each record": (
        "Risk,Frequency,Records,Loss per record\nBreach,0.1,50,900",
        {"Loss per record=loss": 90},
    ),
    "a loss for each day": ("Risk,Frequency,Daily loss\nFire,0.1,900", {"Daily loss=loss": 90}),
    "a rate for each kilometre": (
        "Asset,Failure rate per km,Loss\nMain,0.1,900",
        {"Failure rate per km=frequency": 90},
    ),
    "a price for each unit": (
        "Risk,Frequency,Loss,Control,Unit cost,Quantity,Reduction\nFire,0.1,900,Wall,20,3,50%",
        {"Unit cost=cost": 90},
    ),
    "a chance far above one": ("Risk,Chance,Loss\nFire,200,900", {"Chance=return_period": 4.5}),
    "an unknown share of a value": (
        "Risk,Frequency,Asset cost,Anteil\nFire,0.1,900,50%",
        {"Anteil=share": 45, "Anteil=own": 90},
    ),
    "a reduction that is no share": (
        "Risk,Frequency,Loss,Control,Cost,Reduction\nFire,0.1,900,Wall,20,High",
        {"Reduction=own": 90},
    ),
    "a mark": (
        'Risk,Chance,Loss\nFire,10%,"9,000"',
        {"decimal_mark=comma": 0.9, "decimal_mark=dot": 900},
    ),
    "dollars in thousands among decimal commas": (
        "Risk;Frequency;Loss\nFire;0,1;$9,000",
        {"decimal_mark=comma": 0.9, "decimal_mark=dot": 900},
    ),
    "two registers": (
        workbook(
            **{
                name: [["Risk", "Frequency", "Loss"], ["Fire", 0.5, len(name) * 100]]
                for name in ("East", "North")
            }
        ),
        {"East=register": 200, "North=register": 250},
    ),
}


@pytest.mark.parametrize("case", ASKED)
def test_the_question_gives_each_flag_and_each_flag_answers_it(case):
    text, outcomes = ASKED[case]
    with pytest.raises(StudyError) as refusal:
        read(text)
    offered = re.findall(r'--map (?:"([^"]+)"|(\S+))', str(refusal.value))
    assert set(outcomes) <= {"".join(flag) for flag in offered}
    assert {flag: yearly_loss(read(text, [flag])) for flag in outcomes} == pytest.approx(outcomes)


@pytest.mark.parametrize("header", ["Likelihood", "Frequency", "Annual probability", "Частота"])
def test_a_four_is_never_taken_for_four_events_a_year(header):
    text = f"Risk,{header},Loss\nFire,4,900\nLeak,2,100"
    with pytest.raises(StudyError, match='--scale "likelihood:2=…" --scale "likelihood:4=…"'):
        read(text)
    assert yearly_loss(read(text, [], ["likelihood:4=0.1", "likelihood:2=1 in 100"])) == 91
    assert yearly_loss(read(text, [f"{header}=frequency"])) == 3800


def test_a_legend_with_an_open_end_asks_for_that_class_alone():
    data = workbook(
        Risks=[["Risk", "Frequency", "Impact"], ["Fire", 0.1, "High"], ["Leak", 0.5, "Low"]],
        Key=[["Impact", "Loss"], ["Low", "10 - 1000"], ["High", "> 1000"]],
    )
    with pytest.raises(StudyError, match=r'mean: "High" \(> 1000\)\?'):
        read(data)
    assert yearly_loss(read(data, [], {"impact:high": 5000})) == pytest.approx(550)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Fire,0.1,lots of 5", r'row 3, Loss \[C3\]: "lots of 5" is not a number'),
        ('Fire,0.1,"100\n200"', "cell C3 holds figures on several lines"),
        ("Fire,0.1,#REF!", "cell C3 holds the error"),
        ("Fire,0.1,", r"Loss \[C3\]: the row says how often, and gives no loss"),
        ("Fire,,900", r"Frequency \[B3\]: the row gives a loss, and not how often"),
        ("Fire,0.1,>900", "open end"),
        ("Fire,-0.1,900", r"register.csv, row 3, Frequency \[B3\]: -0.1 is too low"),
        ("Fire,0.1,€900", "some amounts are in EUR, and others in USD"),
    ],
)
def test_a_fault_names_the_users_own_sheet_and_cell(row, message):
    with pytest.raises(StudyError, match=message):
        read(f"Risk,Frequency,Loss\nLeak,0.5,$20\n{row}")


def test_a_frequency_after_needs_one_for_today():
    with pytest.raises(StudyError, match=r"row 3.* not how often"):
        read("Risk,ARO,SLE,ALE,Capex,ARO after\nLeak,0.5,200,100,5,0.1\nFire,,900,90,5,0.01")


def test_a_loss_merged_over_two_risks_is_refused():
    rows = [["Risk", "Frequency", "Loss"], ["Fire", 0.1, 900], ["Leak", 0.5]]
    with pytest.raises(StudyError, match="C2 is merged"):
        read(workbook(["C2:C3"], Risks=rows))


def test_later_warnings_point_to_the_users_cells_too():
    study = read("Risk,Events a year,Loss\nFire,50,900").with_settings(years=3)
    assert "register.csv, row 2, Events a year [B2]: this means 50 events a year" in said(study)


def test_a_flag_for_a_column_or_meaning_that_is_not_there_is_refused():
    text = "Risk,Frequency,Loss\nFire,0.1,900"
    for flag, message in (("Los=loss", 'Did you mean "Loss"'), ("Loss=los", 'Did you mean "loss"')):
        with pytest.raises(StudyError, match=message):
            read(text, [flag])


def test_commands_and_load_take_the_same_answers(run, answer, tmp_path):
    path = tmp_path / "scores.csv"
    path.write_text("Risk,Likelihood,Schaden\nFire,4,900")
    flags = ["--map", "Schaden=loss", "--scale", "likelihood:4=0.1"]
    status, _output, errors = run("evaluate", path, *flags)
    assert (status, "--set years=10 --set discount_rate=5%" in errors) == (2, True)
    result = answer("evaluate", path, *flags, "--set", "years=3", "--set", "discount_rate=0")
    given = {"map": {"Schaden": "loss"}, "scale": {"likelihood:4": 0.1}}
    study = forestall.load(path, years=3, discount_rate=0, **given)
    assert result["baseline"]["expected_annual_damage"] == yearly_loss(study) == 90


def test_a_table_that_is_not_found_says_what_was_seen_and_what_was_wanted():
    with pytest.raises(
        StudyError, match=r'Seen: "measures.csv" \(name, capex\). Wanted: .* name, freq'
    ):
        read("name,capex\nWall,5", name="measures.csv")
