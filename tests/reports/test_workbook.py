"""The exported formulas, recomputed by another spreadsheet engine."""

import random
import re
import zipfile

import openpyxl
import pytest

from forestall import Study, evaluate, example, export, load
from forestall.files.opening import EXAMPLES
from tests import oracle, plan_oracle
from tests.reports.drift_studies import PLAN
from tests.reports.spreadsheet import assert_stored_values_are_recomputed, exported
from tests.studies import deadly_study, random_study, small, with_rules


def working_formulas(path):
    """The addresses in every formula but the alarm's own."""
    sheets = [sheet for sheet in openpyxl.load_workbook(path) if "checks" not in sheet.title]
    text = " ".join(str(cell) for sheet in sheets for row in sheet.values for cell in row)
    return set(re.findall(r"\w+!\$\w+\$\d+", text))


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_recomputes_to_its_stored_values_and_reopens_as_itself(name, tmp_path):
    assert_stored_values_are_recomputed(exported(example(name), tmp_path))
    reopened = load(tmp_path / "out.xlsx")
    assert (reopened.fingerprint, reopened.notices) == (example(name).fingerprint, ())


@pytest.mark.parametrize("seed", range(10))
def test_changed_inputs_give_the_npu_of_the_changed_study(seed, tmp_path):
    document, chosen = with_rules(random_study(seed), seed), ["m0", "m2", "m3"]
    book = exported(Study.from_dict(document), tmp_path, chosen)
    assert_stored_values_are_recomputed(book)
    changes = {"timing": "middle", "damage_growth": 0.04, "cost_growth": 0.01}
    changes |= {} if "discount" in document else {"discount_rate": 0.11}
    for key, value in changes.items():
        book.set(key, value)
    document["settings"] |= changes
    formulas = working_formulas(tmp_path / "out.xlsx")
    factors = {
        "discount": {"rate": 1.5},
        "scenarios": {"frequency": 2, "return_period": 3, "probability": 0.5, "injured": 2},
        "damage": {"amount": 1.7, "unit_cost": 0.6, "quantity": 2},
        "measures": {"capital_cost": 1.3, "annual_cost": 2, "lifetime": 2},
        "effects": {"reduction": 0.8, "after": 0.5},
    }
    for table, columns in factors.items():
        for index, row in enumerate(document.get(table, ())):
            for column in columns.keys() & row.keys():
                # An input may reach no money, lie past the period, or be set aside by the basis.
                may_be_idle = (
                    table in ("effects", "discount") or document["settings"]["basis"] == "period"
                )
                if may_be_idle and book.address(table, index, column) not in formulas:
                    continue
                row[column] *= columns[column]
                book.type(table, index, column, row[column])
    assert book.npu == pytest.approx(oracle.npu(document, chosen), rel=1e-9)
    for row, measure in enumerate(evaluate(Study.from_dict(document)).measures, 4):
        assert book.value("Measures compared", row, 2) == pytest.approx(measure.npu, rel=1e-9)


def test_another_set_can_be_tried_in_the_workbook(tmp_path):
    document = random_study(1)
    book = exported(Study.from_dict(document), tmp_path, ["m0"])
    book.engine.set_user_input(book.stored.sheetnames.index("Portfolio"), 5, 2, "1")
    assert book.npu == pytest.approx(oracle.npu(document, ["m0", "m1"]), rel=1e-9)


@pytest.mark.parametrize(
    "change",
    [
        ("settings", 0, "value", 20),
        ("effects", 0, "target", "frequency"),
        ("damage", 1, "scenario", "fire"),
        ("measures", 0, "annual_cost", "about 1200"),
        ("measures", 0, "lifetime", 2.5),
        ("effects", 0, "reduction", 90),
        ("settings", 1, "value", ""),
    ],
)
def test_a_change_that_the_formulas_cannot_follow_gives_an_alarm_and_no_figure(change, tmp_path):
    book = exported(Study.from_dict(small()), tmp_path)
    book.type(*change)
    assert book.npu == book.value("Measures compared", 4, 2) == "#N/A"
    assert "export it again" in book.value("Summary", 5, 1)


def test_any_input_that_no_formula_follows_gives_the_alarm_but_labels_do_not(tmp_path):
    long = "x" * 300
    measure = {"id": "m", "name": "Wall", "capital_cost": 100, "status": "required", "owner": long}
    document = small(measures=[measure], settings={"budget": 500})
    document["alternatives"] = [{"id": "a", "measures": "m"}]
    book = exported(Study.from_dict(document), tmp_path)
    npu = book.npu
    book.type("measures", 0, "name", "Firewall")
    book.type("measures", 0, "note", "From a quote")
    assert book.npu == npu == pytest.approx(oracle.npu(document, ["m"]))
    for *cell, value, exported_value in [
        ("measures", 0, "owner", long + "y", long),
        ("measures", 0, "status", "rejected", "required"),
        ("measures", -1, "lifetime", "annual_cost_low", "lifetime"),
        ("alternatives", 0, "id", "b", "a"),
    ]:
        book.type(*cell, value)
        assert book.npu == "#N/A", cell
        book.type(*cell, exported_value)
        assert book.npu == npu, cell
    new_column = (
        book.stored.sheetnames.index("scenarios"),
        1,
        book.stored["scenarios"].max_column + 1,
    )
    book.engine.set_user_input(*new_column, "parent")
    assert book.npu == "#N/A"


def test_a_study_without_measures_or_damage_exports(tmp_path):
    study = Study.from_dict(small(damage=[], measures=[], effects=[]))
    assert_stored_values_are_recomputed(exported(study, tmp_path))


@pytest.mark.parametrize("seed", range(12))
def test_a_plan_follows_its_start_years_and_prices(seed, tmp_path):
    document, rng = plan_oracle.random_plan_study(seed), random.Random(seed)
    document["settings"]["years"] += 2
    book = exported(Study.from_dict(document), tmp_path, "m0@2,m2@1,m3@3")
    assert_stored_values_are_recomputed(book)
    plan = {f"m{n}": rng.randint(1, 3) for n in rng.sample(range(5), 3)}
    sheet = book.stored.sheetnames.index("Portfolio")
    for row, measure in enumerate(f"m{n}" for n in range(5)):
        book.engine.set_user_input(sheet, row + 4, 2, str(int(measure in plan)))
        book.engine.set_user_input(sheet, row + 4, 3, str(plan.get(measure, 1)))
    for index, payment in enumerate(document["payments"]):
        payment["amount"] *= 2
        book.type("payments", index, "amount", payment["amount"])
    assert book.npu == pytest.approx(plan_oracle.npu(document, plan), rel=1e-9)
    assert book.value("Portfolio", 1, 3) == book.npu
    book.engine.set_user_input(sheet, 4, 3, "9")
    assert book.npu == "#N/A"


def test_reliability_a_design_level_and_a_bare_range_are_followed(tmp_path):
    document = small(
        settings={"discount_rate": 0},
        scenarios=[{"id": f"T{n}", "return_period": n, "curve": "c"} for n in (10, 100, 1000)],
        damage=[
            {"scenario": "T100", "component": "assets", "low": 0, "high": 2000},
            {"scenario": "T1000", "component": "assets", "amount": 9000},
        ],
        measures=[{"id": "m", "capital_cost": 9, "reliability": 0.9, "design_return_period": 100}],
        effects=[{"measure": "m", "scenario": "*", "target": "money", "reduction": 1}],
    )
    book = exported(Study.from_dict(document), tmp_path, "m")
    assert_stored_values_are_recomputed(book)
    book.type("measures", 0, "reliability", 0.5)
    book.type("scenarios", 0, "return_period", 20)
    book.type("damage", 0, "high", 4000)
    assert book.npu == pytest.approx(10 * 0.5 * (1 / 20 - 1 / 100) / 2 * 2000 - 9)


@pytest.mark.parametrize("seed", range(3))
def test_measures_that_may_fail_and_change_physics_recompute(seed, tmp_path):
    book = exported(Study.from_dict(deadly_study(seed)), tmp_path, "m0,m2,m3,m4")
    assert_stored_values_are_recomputed(book)


def test_no_formula_is_longer_than_excel_allows(tmp_path):
    effect = {"measure": "m", "scenario": "fire", "target": "damage", "reduction": 0.001}
    items = [{"id": f"top{n}"} for n in range(260)]
    items += [{"id": f"item{n}", "parent": "top0"} for n in range(1600)]
    document = small(effects=[effect] * 450, hierarchy=items, settings={"currency": "a!B2"})
    book = exported(Study.from_dict(document), tmp_path, "m")
    cells = (c for s in openpyxl.load_workbook(tmp_path / "out.xlsx") for r in s.values for c in r)
    assert max(len(str(cell)) for cell in cells) <= 8192
    assert book.npu == pytest.approx(oracle.npu(document, ["m"]))
    with zipfile.ZipFile(tmp_path / "out.xlsx") as archive:
        assert not re.search("<c:f>[^<]*B2", archive.read("xl/charts/chart1.xml").decode())


def test_few_sheets_are_in_view_unless_all_are_asked_for(tmp_path):
    def sheets(**full):
        export(example("plant"), tmp_path / "out.xlsx", **full)
        return {s.title: s.sheet_state for s in openpyxl.load_workbook(tmp_path / "out.xlsx")}

    usual, full = sheets(), sheets(full=True)
    assert list(usual.values()).count("visible") <= 14
    assert usual.keys() == full.keys() and set(full.values()) == {"visible"}


def test_a_blank_reliability_and_an_effect_on_deaths_are_followed_but_end_the_verdict(tmp_path):
    document = small(settings={"discount_rate": 0, "value_of_life": 1})
    document["scenarios"][0] |= {"frequency": 0.001, "fatalities": 1}
    document["effects"].append(document["effects"][0] | {"target": "fatalities", "reduction": 0.9})
    book = exported(Study.from_dict(document), tmp_path, "m")
    verdict = book.headline
    assert "The life test calls for no other measure" in verdict
    for *change, npu in [
        ("measures", 0, "reliability", 0.6, 10 * 0.6 * 0.5 - 100),
        ("effects", 1, "reduction", -1, 10 * 0.5 - 100),
    ]:
        with book.trying(*change):
            assert book.npu == pytest.approx(npu)
            assert "no longer hold" in book.headline and not book.alarm
    book.type("measures", 0, "note", "From a quote")
    assert (book.npu, book.headline) == (pytest.approx(-95), verdict)
    book.engine.set_user_input(book.sheets.index("Portfolio"), 4, 2, "0")
    assert book.npu == 0 and "no longer hold" in book.headline


def test_a_design_level_cannot_slip_to_another_point_of_its_curve(tmp_path):
    book = exported(Study.from_dict(PLAN), tmp_path, "dike")
    book.type("scenarios", 1, "return_period", 20)
    book.type("scenarios", 2, "return_period", 50)
    assert book.npu == "#N/A" and book.alarm
