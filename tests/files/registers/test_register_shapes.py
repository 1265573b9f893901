"""Each shape of register gives the figures worked out beside it."""

import math

import pytest

import forestall
from forestall import StudyError
from forestall.base import i18n
from forestall.reports.register_template import register_template
from tests.files.registers.writing import laid_out, npus, read, said, workbook, yearly_loss

HEAD = "Risk,Frequency,Loss,Control,Cost,Reduction\n"


def test_a_control_on_several_rows_is_paid_once_if_its_costs_agree_or_one_row_gives_them():
    for second in ("500", ""):
        study = read(f"{HEAD}Fire,0.1,1000,Wall,500,50%\nBlast,0.1,3000,wall,{second},50%")
        assert npus(study) == {"Wall": 1500}
        assert "paid once" in said(study)


def test_a_control_with_different_costs_is_a_measure_on_each_row():
    study = read(f"{HEAD}Fire,0.1,1000,Wall,100,50%\nBlast,0.1,3000,Wall,700,50%")
    assert npus(study) == {"Wall (Fire)": 400, "Wall (Blast)": 800}
    assert "each row is a measure" in said(study)


@pytest.mark.parametrize(
    "again", [("Fire", 0.1, 1000), (None,) * 3, ("Fire", None, None), "merged"]
)
def test_a_risk_on_several_rows_is_one_scenario(again):
    merges = ["A2:A3", "B2:B3", "C2:C3"] if again == "merged" else []
    rows = [HEAD.split(","), ["Fire", 0.1, 1000, "Wall", 100, 0.5]]
    rows.append([*((None,) * 3 if merges else again), "Alarm", 50, 0.2])
    study = read(workbook(merges, Risks=rows))
    assert (yearly_loss(study), npus(study)) == (100, {"Wall": 400, "Alarm": 150})


def test_a_control_with_no_name_is_named_after_its_risk():
    study = read("Risk,Chance,Loss,Cost of action,Net loss\nFire,10%,1000,200,400\nLeak,10%,50,,50")
    assert npus(study) == {"Measure against Fire": 400}


def test_options_exclude_each_other_and_replace_todays_running_cost():
    study = read("""
        Asset,Option,Capex,Opex,Failure rate,Consequence
        Pump,Repair,300,20,0.1,1000
        Pump,Defer,0,30,0.2,1000
        Pump,Replace,900,0,0.05,1000
        Fan,Defer,0,0,0.5,100
        Fan,Replace,100,0,0.1,100
    """)
    assert npus(study) == {"Pump: Repair": 800, "Pump: Replace": 900, "Fan: Replace": 300}
    assert forestall.optimize(study).portfolio.npu == pytest.approx(1200)


def test_a_product_keeps_its_parts():
    study = read("Asset,Threat,Asset value,EF,ARO\nHall,Fire,1000,60%,0.1\n,Flood,1000,20%,0.5")
    lines = [(row["scenario"], row["amount"], row["share"]) for row in study.to_dict()["damage"]]
    assert lines == [("Hall: Fire", 1000, 0.6), ("Hall: Flood", 1000, 0.2)]


def test_a_yearly_loss_alone_gives_no_risk_curve():
    study = read("Risk,ALE\nTheft,4000\nSpoilage,1000")
    assert yearly_loss(study) == 5000
    assert forestall.risk(study).to_dict()["before"]["fg"] is None


def test_low_and_high_alone_are_a_lognormal_interval_at_its_mean():
    sigma = math.log(100) / (2 * 1.644854)
    for text in (
        "Risk,Chance,Loss min,Loss max\nFire,0.1,1000,100000",
        "Risk,Chance,Loss\nFire,0.1,1-100k",
    ):
        assert yearly_loss(read(text)) == pytest.approx(1000 * math.exp(sigma**2 / 2), rel=1e-5)


def test_a_total_is_checked_and_not_added():
    study = read("Risk,Frequency,Property,Clean-up,Total\nFire,0.1,600,400,1000\nLeak,1.5,10,10,90")
    assert yearly_loss(study) == 130
    assert "row 3: its total is 90, but its parts come to 20" in said(study)
    assert [row["component"] for row in study.to_dict()["damage"][:2]] == ["assets", "environment"]


def test_components_down_the_rows_are_lines_of_one_scenario():
    study = read(
        "Risk,Frequency,Loss type,Loss\nFire,0.1,Stock,600\nFire,0.1,Downtime,400\n,,Fines,50"
    )
    assert (study.names("scenarios"), yearly_loss(study)) == (["Fire"], 105)


CURVES = {
    "down": "Return period,Damage\n10,100\n50,500\n100,900",
    "exceedance": "AEP,Loss\n10%,100\n2%,500\n1%,900",
    "labelled": "Return period;Loss\n10-year;100\n1 in 50;500\n100 years;900",
    "across": "Building,RP10,RP50,RP100\nHall,40,200,400\nShed,60,300,500\nTotal,100,500,900",
    "percent": "Asset,10%,2%,1%\nHall,40,200,400\nShed,60,300,500",
    "grouped": "Building,Return period (years),,\n,10,50,100\nHall,40,200,400\nShed,60,300,500",
    "titled": "Damage by return period\nBuilding,10,50,100\nHall,40,200,400\nShed,60,300,500",
    "long": "Building,Return period,Damage\nHall,10,100\nHall,50,500\nHall,100,900",
    "russian": "Объект;1 раз в 10 лет;1 раз в 50 лет;1 раз в 100 лет\nЦех;100;500;900",
}


@pytest.mark.parametrize("shape", CURVES)
def test_return_periods_are_one_curve(shape):
    # The trapezium rule: 0.04 x 100 + 0.045 x 500 + 0.015 x 900.
    assert yearly_loss(read(CURVES[shape])) == pytest.approx(40)


def test_named_return_periods_are_added_with_a_warning_until_they_are_called_a_curve():
    text = "Scenario,Return period,Damage\nFlood,10,100\nFlood,50,500\nFlood,100,900"
    assert (yearly_loss(read(text)), "curve" in said(read(text))) == (29, True)
    assert yearly_loss(read(text, ["Return period=curve"])) == pytest.approx(40)


def test_options_down_and_return_periods_across():
    study = read("Option,Cost,1 in 10,1 in 50,1 in 100\nDo nothing,,100,500,900\nWall,15,0,0,900")
    assert npus(study) == {"Wall": 10 * (4 + 22.5) - 15}


RISKS = [
    ["ID", "Risk", "Frequency", "Loss"],
    ["R1", "Fire", 0.1, 1000],
    ["R2", "Power loss", 0.5, 200],
]
BESIDE = {
    "matrix": [["Measure", "Cost", "Fire", "Power loss"], ["Wall", 100, 0.5, 0.2]],
    "matrix by id": [["Name", "Cost", "R1, %", "R2, %"], ["Wall", 100, 50, 20]],
    "list": [
        ["Control", "Applies to", "Cost", "Reduction"],
        ["Wall", "R1", 100, 0.5],
        ["Wall", "R2", None, 0.2],
    ],
    "two lists": [
        *(["Measure ID", "Measure", "Cost"], ["M1", "Wall", 100], []),
        *(["Measure ID", "Risk ID", "Loss after"], ["M1", "R1", 500], ["M1", "R2", 160]),
    ],
}


@pytest.mark.parametrize("place", ["own sheet", "below", "right"])
@pytest.mark.parametrize("shape", BESIDE)
def test_measures_beside_the_register_are_found(shape, place):
    other = BESIDE[shape]
    sheets = {
        "own sheet": {"Risks": RISKS, "Actions": other},
        "below": {"All": [*RISKS, [], *other]},
        "right": {"All": [*RISKS, *([None] * 5 + row for row in other)]},
    }[place]
    assert npus(read(workbook(**sheets))) == {"Wall": 600}


def test_a_misspelt_risk_in_a_matrix_is_refused():
    matrix = [["Measure", "Cost", "Fire", "Powr loss"], ["Wall", 100, 0.5, 0.2]]
    with pytest.raises(StudyError, match='Did you mean "Power loss"'):
        read(workbook(Risks=RISKS, Actions=matrix))


SCORED = [
    ["Risk", "Likelihood", "Severity", "Action", "Cost", "Residual likelihood"],
    ["Fire", 2, "Major", "Wall", 100, 1],
    ["Leak", 3, "Minor"],
]
LEGENDS = {
    "combined": [
        ["Score", "Likelihood", "Frequency", "Impact", "Loss"],
        [1, "Rare", "1 in 1000", "Minor", "$100"],
        [2, "Unlikely", "once in 100 years", "Moderate", "$1k"],
        [3, "Possible", "10%", "Major", "$10k"],
    ],
    "ranges": [
        *(["Likelihood scale"], ["Level", "Probability"], [1, "0.01% - 1%"], [2, "0.1-10%"]),
        *([3, "1 in 1 to 1 in 100"], [], ["Severity", "Cost"], ["Minor", "$10 to $1,000"]),
        ["Major", "1-100k"],
    ],
    "ends": [
        ["Likelihood", "Return period", None, "Severity", "Loss from", "Loss max"],
        [1, 1000, None, "Minor", 10, 1000],
        [2, 100, None, "Major", 1000, 100_000],
        [3, 10],
    ],
    "across": [
        *(["Likelihood", "Rare", "Unlikely", "Possible"], ["Score", 1, 2, 3]),
        *(["Events a year", 0.001, 0.01, 0.1], [], ["Severity", "Loss"]),
        *(["Minor", 100], ["Major", 10_000]),
    ],
}


@pytest.mark.parametrize("below", [False, True])
@pytest.mark.parametrize("legend", LEGENDS)
def test_classes_take_their_figures_from_a_legend(legend, below):
    sheets = (
        {"Risks": [*SCORED, [], *LEGENDS[legend]]}
        if below
        else {"Risks": SCORED, "Key": LEGENDS[legend]}
    )
    study = read(workbook(**sheets))
    assert (yearly_loss(study), npus(study)) == (pytest.approx(110), {"Wall": 800})


def test_a_class_given_as_a_range_keeps_it():
    fire = read(workbook(Risks=SCORED, Key=LEGENDS["ranges"])).to_dict()["scenarios"][0]
    assert (fire["low"], fire["frequency"], fire["high"]) == pytest.approx((0.001, 0.01, 0.1))


@pytest.mark.parametrize(
    "above",
    [
        "Years,Discount rate\n12,4%\n\n",
        "Analysis period:,12 years\nDiscount rate:,0.04\n",
        "North site\nHorizon: 12; Discount rate: 4%\n",
        'Key,Value\nyears,12\n"Discount rate, %",4\n\n',
    ],
)
def test_settings_are_found_above_or_below_the_table(above):
    table = "Risk,Frequency,Loss\nBudget,0.1,1000\n"
    for text in (above + table, f"{table}\n{above}"):
        study = read(text, settings={})
        assert (study.settings.years, study.settings.discount_rate) == (12, 0.04)
        assert (yearly_loss(study), study.settings.budget) == (100, None)


def test_a_study_with_its_tables_on_one_sheet_is_a_study():
    study = read(
        """
        Scenarios
        Name,Frequency,Loss
        Fire,0.1,5

        Damage
        Scenario,Component,Amount
        Fire,assets,1000

        Discount
        From year,Rate
        1,3%
    """,
        settings={"years": 5},
    )
    assert (yearly_loss(study), study.to_dict()["scenarios"][0]["Loss"]) == (100, "5")
    assert study.to_dict()["discount"] == [{"from_year": 1, "rate": 0.03}]


def test_what_is_not_a_risk_is_skipped_and_said():
    study = read("""
        Plant risks
        No.,Risk,Probability,Impact (€),Owner
        1,2,3,4,5
        Operations
        1,Total loss of roof,1%,"800,000",Site
        2,Grant,50%,-4000,Finance
        3,Not assessed yet,,,Site

        No.,Risk,Probability,Impact (€),Owner
        4,Leak,10%,"2,000",Site
        5,,0,0,
        ,Total,,"798,000",

        Reviewed on 3 May 2026 by the site's committee for safety
    """)
    assert (yearly_loss(study), study.name, study.currency) == (8200, "Plant risks", "EUR")
    for words in ("Grant", "Not assessed yet", "as a total", "period_chance", '"Owner"'):
        assert words in said(study)


def test_a_projects_chance_is_spread_over_the_period():
    assert yearly_loss(
        read("Risk,Chance,Cost\nDelay,40%,1000", ["Chance=period_chance"])
    ) == pytest.approx(40)


def test_the_files_own_expected_loss_is_compared():
    text = "Risk,Frequency,Loss,Expected loss\nFire,0.1,1000,100\nLeak,0.5,20,{}"
    assert "own expected loss" not in said(read(text.format(10)))
    assert 'is 150 a year, and ours is 110. They differ for "Leak"' in said(read(text.format(50)))
    assert laid_out(text.format(50)).register.own_yearly_loss == 150


@pytest.mark.parametrize("price", ["", "TBD", "n/a", "?"])
def test_a_control_with_no_price_is_never_free(price):
    study = read(f"{HEAD}Fire,0.1,1000,Wall,{price},50%\nLeak,0.5,100,Tray,20,50%")
    assert npus(study) == {"Wall": None, "Tray": 230}


def test_a_smaller_loss_does_not_save_people():
    study = read(
        "Risk,Frequency,Loss,Fatalities,Control,Cost,Residual loss\nFire,0.1,1000,2,Wall,100,400"
    )
    assert npus(study) == {"Wall": 500}
    assert forestall.risk(study).measures[0].lives_saved_per_year == 0


@pytest.mark.parametrize("language", i18n.LANGUAGES)
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_template_opens_as_it_stands_and_is_saved_whole(language, suffix, tmp_path):
    with i18n.using(language):
        study = read(register_template(suffix, {"budget": "1 M"}), settings={}, name="a" + suffix)
    assert yearly_loss(study) == 30_000 + 10_000 + 10_000 + 6_000 + 3_000
    assert (len(npus(study)), study.settings.budget, study.cautions) == (3, 1e6, ())
    forestall.save(study, tmp_path / "study.xlsx")
    assert forestall.load(tmp_path / "study.xlsx").to_dict() == study.to_dict()


def test_the_same_risk_at_two_sites_counts_twice():
    row = "Fire,0.1,1000,Wall,100,50%"
    study = read(f"Site,{HEAD}North,{row}\nSouth,{row}\n,,,,Alarm,50,20%")
    assert study.names("scenarios") == ["Fire (North)", "Fire (South)"]
    assert npus(study) == {"Wall": 900, "Alarm": 150}


def test_a_row_marked_as_an_opportunity_is_left_out():
    study = read("Risk,Type,Chance,Impact\nFire,Threat,10%,1000\nEarly,Opportunity,50%,2000")
    assert yearly_loss(study) == 100
    assert '"Early" was left out' in said(study)


def test_a_monthly_loss_counts_twelve_times():
    assert yearly_loss(read("Risk,Loss per month\nTheft,100")) == 1200


def test_a_list_of_measures_keeps_its_rules():
    study = read("""
        Name,Frequency,Damage
        Fire,0.1,1000

        Name,Cost,Lifetime,Requires,Excludes,Status
        Wall,100,5,,Door,Required
        Pump,100,,Wall,,Under review
        Door,100,,,,rejected

        Measure,Scenario,Target,Reduction
        Wall,Fire,frequency,50%
    """)
    tables = study.to_dict()
    wall, pump, door = tables["measures"]
    assert (wall["lifetime"], wall["excludes"], pump["requires"]) == (5, ["Door"], ["Wall"])
    assert (wall["status"], door["status"]) == ("required", "rejected")
    assert tables["effects"][0]["target"] == "frequency"
    assert 'the status "Under review" is not used' in said(study)


def test_a_study_of_harm_to_people_is_no_register_though_it_has_no_damage_table():
    data = workbook(
        settings=[["key", "value"], ["years", 10], ["discount_rate", 0]],
        scenarios=[["id", "name", "frequency", "fatalities"], ["f", "Fire", 0.01, 2]],
    )
    assert laid_out(data).register is None
    assert read(data).ids("scenarios") == ["f"]
