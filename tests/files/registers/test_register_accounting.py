"""A reading accounts for the whole table. The figures are invented, and worked by hand."""

import math
import re

import pytest

import forestall
from forestall import StudyError
from tests.files.registers.writing import npus, read, said, workbook, yearly_loss

READ = {
    "layers in place multiply": (
        "Event,Initiating frequency,Alarm PFD,Valve PFD,Ignition probability,Loss\n"
        "Overfill,0.2,0.1,0.01,0.5,4000000",
        400,
    ),
    "a mitigated frequency restates its layers": (
        "Event,Initiating frequency,Trip PFD,Mitigated frequency,Loss\n"
        "Overfill,0.2,0.1,0.02,5000\nLeak,0.5,0.01,0.005,2000",
        110,
    ),
    "a second loss has its own chance": (
        "Risk,LEF,Primary loss,Secondary LEF,Secondary loss\nLeak,0.5,1000,0.25,8000",
        1500,
    ),
    "a chance in several years": (
        "Risk,Probability in 10 years,Loss\nQuake,30%,1000",
        -100 * math.log(0.7),
    ),
    "a certainty in several years": ("Risk,Chance over 5 years,Loss\nLeak,100%,1000", 200),
    "experts fill blanks": (
        "Risk,Expert,Frequency,Loss\nFire,One,0.2,\nFire,Two,,3000",
        600,
    ),
    "experts keep their mean expected loss": (
        "Risk,Expert,Frequency,Loss\nFire,One,0.1,1000\nFire,Two,0.3,5000",
        (100 + 1500) / 2,
    ),
    "low, base and high are a range": (
        "Risk,Case,Frequency,Loss\nFire,High,0.4,9000\nFire,Low,0.1,1000\nFire,Base,0.2,3000",
        600,
    ),
    "sizes that grow rarer are separate": (
        "Risk,Size,Frequency,Loss\nFire,Low,0.5,1000\nFire,High,0.01,90000",
        1400,
    ),
    "another id is another risk": (
        "ID,Risk,Year raised,Chance,Loss\nA,Fire,2021,0.1,1000\nB,Fire,2022,0.2,1000\n"
        "C,Leak,2022,0.5,200\nD,Theft,2023,0.5,200\nE,Hail,2023,0.5,200",
        600,
    ),
    "another cause is another risk": (
        "Risk,Cause,Chance,Loss\nFire,Welding,0.1,1000\nFire,Arson,0.2,2000",
        500,
    ),
    "a closed risk": ("Risk,Status,Chance,Loss\nFire,Open,0.1,1000\nLeak,Retired,0.5,400", 100),
    "a status that may be the control's": (
        "Risk,Chance,Loss,Action,Status\nFire,0.1,1000,Wall,Closed",
        100,
    ),
    "a row again": ("Risk,Chance,Loss\nFire,0.1,1000\nFire,0.1,1000", 100),
    "the same row under another heading": (
        "Risk,Chance,Loss\nNorth\nFire,0.1,1000\nSouth\nFire,0.1,1000",
        200,
    ),
    "a closing stop": ("Risk,Chance,Loss,Action\nFire,0.1,1000,Wall\nfire.,0.1,1000,Alarm", 100),
    "units in a column": (
        "Risk,Frequency,Unit,Loss,Currency\nJam,2,per month,100,EUR\nFire,0.1,per year,5,k EUR",
        2900,
    ),
    "a share that restates the loss": (
        "Return period,Loss,Loss as % of value\n10,100,1%\n50,500,5%\n100,900,9%",
        40,
    ),
    "a curve of bare chances across": ("Unit,0.1,0.02,0.01\nHall,100,500,900", 40),
    "other figures by return period": (
        "Asset,Loss RP10,Loss RP50,Loss RP100,People RP10,People RP50,People RP100\n"
        "Hall,100,500,900,300,700,2000",
        40,
    ),
    "a peril with exceedance frequencies": (
        "Peril,Exceedance frequency,Loss\nWind,0.1,100\nWind,0.02,500\nWind,0.01,900",
        40,
    ),
    "sites with different points": (
        "Site,Return period,Loss\nA,10,100\nA,50,500\nA,100,900\nB,10,200\nB,20,400",
        40 + 0.05 * 300 + 0.05 * 400,
    ),
    "the file's arithmetic names an unknown column": (
        "Risk,Rate,Loss,Annual loss\nFire,0.1,3000,300\nLeak,0.5,800,400",
        700,
    ),
    "the file's arithmetic shows per cent": (
        "Risk,Probability,Impact,EMV\nFire,10,3000,300\nLeak,5,800,40",
        340,
    ),
    "the file's arithmetic counts units": (
        "Risk,Frequency,Records,Loss per record,ALE\nLeak,0.1,500,20,1000\nLoss,0.5,30,40,600",
        1600,
    ),
    "distributions by name": (
        "Risk,Frequency model,Param 1,Severity model,Param 1,Param 2\n"
        "Fire,Poisson,2,Lognormal,7,0.5\nLeak,Poisson,0.5,Uniform,100,300",
        2 * math.exp(7.125) + 100,
    ),
    "a logarithm's mean and deviation": ("Risk,Lambda,Mu,Sigma\nFire,0.5,8,1", 0.5 * math.exp(8.5)),
    "a uniform range": ("Risk,Chance,Loss min,Loss max,Distribution\nFire,0.1,100,900,Uniform", 50),
    "a legend from and to": (
        workbook(
            Risks=[["Risk", "Frequency", "Impact"], ["Fire", 0.1, "Major"]],
            Key=[["Impact", "Loss from", "Loss to"], ["Minor", 10, 1000], ["Major", 1000, 100_000]],
        ),
        1000,
    ),
    "options by id": (
        "Unit ID,Option ID,Cost,Probability,Consequence\n"
        "P1,Defer,0,0.3,1000\nP1,Reline,50,0.1,1000\n"
        "P2,Defer,0,0.2,500\nP2,Reline,50,0.1,500",
        400,
    ),
    "a loss from something": ("Risk,Chance,Loss from fire\nFire,0.1,1000", 100),
    "return periods in labels": (
        "Metric,Loss\nPML 1 in 10,100\nPML 1 in 50,500\nPML 1 in 100,900",
        40,
    ),
    "steps between a curve's points": (
        "RP,Freq,Step,Loss,Annual loss\n"
        "10,0.1,0.08,100,8\n50,0.02,0.01,500,5\n100,0.01,0.01,2700,27",
        67,
    ),
    "a legend of chances in several years": (
        "Risk,Likelihood,Loss\nFire,Rare,1000\n\n"
        "Likelihood,Chance in 5 years\nRare,10%\nLikely,80%",
        -200 * math.log(0.9),
    ),
    "bands with a figure in a legend": (
        workbook(
            Risks=[["Risk", "Probability", "Loss"], ["Fire", "50% to 75%", 1000]],
            Key=[["Band", "Probability used"], ["25% to 50%", "40%"], ["50% to 75%", "70%"]],
        ),
        700,
    ),
    "multiples that only registers use": ("Risk,Chance,Loss (INR crore)\nFire,0.1,2", 2e6),
}


@pytest.mark.parametrize("case", READ)
def test_what_the_table_settles_is_read_without_a_question(case):
    text, loss = READ[case]
    study = read(text)
    assert yearly_loss(study) == pytest.approx(loss)
    has_more = case in ("other figures by return period", "steps between a curve's points")
    assert bool(study.doubts) is has_more


STACKED = "Basis,Return period,Loss\nOEP,10,100\nOEP,100,400\nAEP,10,200\nAEP,100,600"
ASKED = {
    "curves on two bases": (STACKED, {'--where "Basis=OEP"': 26.5, '--map "Basis=own"': 68.5}),
    "years": (
        "ID,Risk,Year,Chance,Loss\n1,Fire,2024,0.1,1000\n2,Fire,2025,0.2,1000",
        {'--where "Year=2025"': 200},
    ),
    "stages down the rows": (
        "Risk,Type,Chance,Loss\nFire,Inherent,0.3,1000\nFire,Residual,0.1,1000",
        {'--where "Type=Residual"': 100},
    ),
    "curves named for climates": (
        "Scenario,RP10,RP100\nBaseline,100,400\nRCP8.5,200,600",
        {'--where "Scenario=Baseline"': 26.5},
    ),
    "cases of a yearly loss": (
        "Scenario,Annual loss\nLow,1000\nBase,2000\nHigh,7000",
        {'--where "Scenario=Base"': 2000},
    ),
    "three models": (
        "Return period,Loss model A,Loss model B,Loss model C\n10,100,200,350\n100,400,600,950",
        {'--map "Loss model B=loss"': 42},
    ),
    "a score beside sums": ("Threat,Risk,LEF,PL\nTheft,0.8,0.5,6000", {'--map "PL=loss"': 3000}),
    "losses written as negative": (
        "Risk,Chance,Impact\nFire,0.1,-9000\nLeak,0.5,-400\nGrant,0.5,3000",
        {'--map "Impact=loss*-1"': 1100},
    ),
    "unheaded return periods": (
        "Jahre,Loss\n10,100\n50,500\n100,900",
        {'--map "Jahre=return_period"': 40},
    ),
    "a cost for each hour": (
        "Failure,Failures per year,Downtime (h),Downtime cost per hour,Repair cost\n"
        "Snap,2,6,300,400",
        {'--map "Downtime cost per hour=loss*Downtime (h)"': 4400},
    ),
    "a rate for each unit": (
        "Asset,Number of units,Failure rate per unit,Loss\nPumps,12,0.2,500",
        {'--map "Failure rate per unit=frequency*Number of units"': 1200},
    ),
    "small sums": ("Risk,Chance,Loss\nFire,0.1,2.5", {'--map "Loss=loss*1000000"': 250_000}),
    "fractions under per cent": (
        "Risk,Chance (%),Loss\nFire,0.3,1000",
        {'--map "Chance (%)=frequency*100"': 300, '--map "Chance (%)=frequency%"': 3},
    ),
    "a PFD beside a price": (
        "Risk,Frequency,Loss,Safeguard,Cost,PFD\nOverfill,0.1,8000,Trip,100,0.01",
        {'--map "PFD=remaining"': 800, '--map "PFD=chance"': 8},
    ),
    "a loss or a price": (
        "Risk,Chance,Impact,Action,Cost exposure\nDelay,0.5,High,Survey,4000",
        {'--map "Cost exposure=loss"': 2000},
    ),
    "a curve or not": (
        "Chance,Loss\n0.2,100\n0.1,300\n0.02,500\n0.01,900",
        {'--map "Chance=curve"': 68, '--map "Chance=frequency"': 69},
    ),
    "no header": (
        "R1,Jam,0.5,8000\nR2,Flood,0.1,9000",
        {'--map "C=frequency" --map "D=loss"': 4900},
    ),
}


def answered(text, flags):
    given = {name: re.findall(rf'--{name} "([^"]+)"', flags) for name in ("map", "scale", "where")}
    return read(text, given["map"], given["scale"], where=given["where"])


@pytest.mark.parametrize("case", ASKED)
def test_what_could_change_the_total_is_asked_and_the_offered_flag_settles_it(case):
    text, outcomes = ASKED[case]
    with pytest.raises(StudyError) as refusal:
        read(text)
    for flags, loss in outcomes.items():
        assert all(flag in str(refusal.value) for flag in re.findall(r'--\w+ "[^"]+"', flags))
        assert yearly_loss(answered(text, flags)) == pytest.approx(loss)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Date,Cause,Loss\n2021-03-04,Leak,1200\n2022-05-06,Jam,400", "log of past losses"),
        ("Year,Annual loss\n2021,1200\n2022,400\n2023,900", "log of past losses"),
        ("Trial,Annual loss\n1,1200\n2,400\n3,900\n4,700", "simulated years"),
        ("Failure,S,O,D,RPN\nJam,5,3,2,30\nLeak,8,2,2,32", "table of scores"),
        ("Risk,Chance,Loss,Currency\nFire,0.1,900,GBP\nLeak,0.1,900,KES", "GBP, and others in KES"),
        ("Risk,Chance,Loss\nFire,0.1,#REF!\nLeak,0.2,#REF!", 'C2 holds the error "#REF!"'),
    ],
)
def test_a_table_of_another_kind_is_named_and_no_flag_against_its_values_is_offered(text, message):
    with pytest.raises(StudyError, match=message) as refusal:
        read(text)
    assert "=frequency" not in str(refusal.value)


def test_unread_figures_are_named_first_and_those_that_restate_others_are_not():
    study = read(
        "Risk,Chance,Loss,Days shut,Once in,Share of all\n"
        "Fire,0.1,3000,40,10,0.6\nLeak,0.5,500,3,2,0.1\nHail,0.25,1500,9,4,0.3"
    )
    assert [str(doubt) for doubt in study.doubts] == [str(study.warnings[0])]
    assert 'under "Days shut" were not used' in said(study)


@pytest.mark.parametrize(("own", "is_doubt"), [(41, False), (60, True)])
def test_the_files_own_total_is_a_doubt_only_beyond_five_per_cent(own, is_doubt):
    study = read(f"AEP,Damage\n0.1,100\n0.02,500\n0.01,900\nEAD,{own}")
    assert f"own expected loss is {own} a year, and ours is 40" in said(study)
    assert bool(study.doubts) is is_doubt


def test_a_doubt_is_saved_with_the_study_and_opens_every_result(run, tmp_path):
    (tmp_path / "risks.csv").write_text(
        "Risk,Chance,Loss,Excess,Control,Cost,Reduction\nStore fire,1%,3000000,900,Wall,5000,80%"
    )
    flags = ["--set", "years=10", "--set", "discount_rate=0"]
    output = run("optimize", tmp_path / "risks.csv", *flags)[1]
    lines = [line.strip() for line in " ".join(output.split("\n", 1)).splitlines()]
    assert lines[0].startswith('Check the reading: risks.csv: the figures under "Excess"')
    assert lines[1:4] == [
        "The expected loss in the file is 30,000 a year.",
        "Store fire: 1% a year (B2) × 3,000,000 (C2) = 30,000",
        'Wall costs 5,000 (F2), and removes 80% (G2) of the loss from "Store fire"',
    ]
    run("export", tmp_path / "risks.csv", tmp_path / "study.json", *flags)
    assert '"Excess"' in forestall.evaluate(forestall.load(tmp_path / "study.json")).warnings[0]


def test_a_reduction_of_the_loss_reaches_the_second_loss_too():
    head = "Risk,LEF,Primary loss,Secondary LEF,Secondary loss,Control,Cost,Reduction"
    assert npus(read(f"{head}\nLeak,0.5,1000,0.25,8000,Vault,500,40%")) == {"Vault": 5500}


def test_each_project_prevents_a_yearly_loss_of_its_own():
    study = read("Project,Site,Capex,Annual saving\nPump,North,500,80\nPump,South,900,70")
    assert npus(study) == {"Pump (North)": 300, "Pump (South)": -200}


def test_a_share_that_remains_and_a_price_for_each_month():
    head = "Risk,Chance,Loss,Action,Cost,Share remaining (%)"
    assert npus(read(f"{head}\nTheft,0.5,1000,Guard,£10\u00a0per month,20")) == {"Guard": 2800}


def test_an_effect_that_no_row_gives_is_not_known_and_one_of_zero_is():
    head = "Risk,Chance,Loss,Control,Cost,Reduction"
    study = read(f"{head}\nFire,0.1,1000,Wall,200,\nLeak,0.5,400,Tray,30,0%")
    assert npus(study) == {"Wall": None, "Tray": -30}
    assert forestall.evaluate(study).measures[0].share_to_pay == pytest.approx(0.2)


def test_any_sheet_rows_and_columns_can_be_pointed_at():
    data = workbook(
        Risks=[["Risk", "Chance", "Loss"], ["Fire", 0.1, 1000]],
        Notes=[["a", "b", "c"], ["Jam", 2.5, 400], ["Leak", 0.5, 600], ["Hail", 0.1, "9 or so"]],
    )
    pointed = ["Notes=register", "B=frequency", "C=loss"]
    with pytest.raises(StudyError, match="--map skip_rows=4"):
        read(data, pointed)
    assert yearly_loss(read(data, [*pointed, "skip_rows=4"])) == 1300
    assert yearly_loss(read(data, [*pointed, "rows=3"])) == 300


def test_a_faulty_choice_of_rows_is_refused_by_name():
    with pytest.raises(StudyError, match='Did you mean "AEP"'):
        read(STACKED, where=["Basis=AEPP"])
    with pytest.raises(StudyError, match='--where: there is no "Bases"'):
        read(STACKED, where=["Bases=AEP"])
    with pytest.raises(StudyError, match="nothing in these rows"):
        read(STACKED, ["rows=40-50"])


@pytest.mark.parametrize(
    ("chance", "shown", "loss", "number_format", "expected"),
    [
        (50, '"1 in "0', 3, '"£"0.0"m"', 60_000),
        (2, '0" /month"', 3000, '#,##0,"k"', 72_000),
        (0.125, '[<1]0.0%;0" times"', 8000, "#,##0", 1000),
        (1.125, '0.000" per year"', 8000, "#,##0", 9000),
    ],
)
def test_a_unit_in_a_number_format_is_read_as_the_eye_sees_it(
    chance, shown, loss, number_format, expected
):
    rows = [["Risk", "Frequency", "Loss"], ["Fire", chance, loss]]
    data = workbook(formats={"B2": shown, "C2": number_format}, Risks=rows)
    assert yearly_loss(read(data)) == pytest.approx(expected)


@pytest.mark.parametrize("header", ["Option", "Case"])
def test_options_down_the_rows_each_have_a_whole_curve(header):
    curves = {"Do nothing,0": (100, 500, 900), "Wall,15": (0, 0, 900)}
    rows = (
        f"{option},{years},{loss}"
        for option, losses in curves.items()
        for years, loss in zip((10, 50, 100), losses, strict=True)
    )
    study = read("\n".join([f"{header},Capital cost,Return period,Damage", *rows]))
    assert (yearly_loss(study), npus(study)) == (pytest.approx(40), {"Wall": 10 * 26.5 - 15})


def test_a_priced_reduction_factor_divides_the_frequency():
    study = read("Risk,Frequency,Loss,Proposed SIF,Cost,RRF\nOverfill,0.1,1000,Trip,100,10")
    assert (yearly_loss(study), npus(study)) == (100, {"Trip": 800})


def test_what_is_completed_is_not_bought_and_a_ditto_is_the_name_above():
    study = read(
        "Risk,Chance,Loss,Action,Cost,Reduction,Status\nFire,0.1,1000,Wall,10,50%,Open\n"
        "Blast,0.1,1000,ditto,,50%,Open\nLeak,0.5,900,Tray,10,50%,Completed"
    )
    best = forestall.optimize(study).portfolio
    assert (best.measures, best.npu, best.damage_before) == (("Wall",), pytest.approx(990), 650)
