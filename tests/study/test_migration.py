"""What a later format made its own words was the user's own before, and stays so."""

from unittest.mock import patch

import pytest

from forestall import Study, evaluate, load, save
from forestall.base.columns import Column, Kind, Table
from forestall.study.draft import Draft, Sheet
from forestall.study.migration import migrated
from forestall.study.schema.tables import TABLES
from tests.studies import small

PLAIN_NPU = evaluate(Study.from_dict(small())).measures[0].npu


def npu(study):
    return evaluate(study).measures[0].npu


@pytest.mark.parametrize("suffix", [".json", ".xlsx", ".zip"])
@pytest.mark.parametrize("column", ["reliability", "build_years", "Earliest year", "reliabilty"])
def test_an_own_column_stays_the_users_own_through_saving(column, suffix, tmp_path):
    document = small(format=1, measures=[{"id": "m", "capital_cost": 100, column: "7 of 9"}])
    save(Study.from_dict(document), tmp_path / f"study{suffix}")
    reopened = load(tmp_path / f"study{suffix}")
    assert reopened.to_dict()["format"] == 3
    assert reopened.to_dict()["measures"][0][f"Own column: {column}"] == "7 of 9"
    assert npu(reopened) == PLAIN_NPU


@pytest.mark.parametrize(
    ("declared", "expected"), [("format,1\n", 400), ("", 100), ("format,2\n", 100)]
)
def test_the_format_of_csv_files_decides_what_their_headers_mean(declared, expected, tmp_path):
    files = {
        "settings": f"key,value\nyears,10\ndiscount_rate,0\n{declared}",
        "scenarios": "id,frequency\nfire,0.1\n",
        "damage": "scenario,component,amount\nfire,assets,1000\n",
        "measures": "id,capital_cost,Reliability %\nm,100,40\n",
        "effects": "measure,scenario,target,reduction\nm,fire,damage,0.5\n",
        "budgets": "year,budget\n1,500\n",
    }
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text)
    study = load(tmp_path)
    assert (npu(study), bool(study.budgets)) == (pytest.approx(expected), expected == 100)
    told = " ".join(map(str, study.warnings))
    assert ('"reliability" and "budgets"' in told and "format to 1" in told) is (not declared)


def test_an_own_component_called_money_is_not_the_new_target():
    document = small(format=1, settings={"discount_rate": 0})
    document["damage"].append({"scenario": "fire", "component": "Money", "amount": 400})
    document["effects"][0]["target"] = "money"
    study = Study.from_dict(document)
    assert npu(study) == npu(Study.from_dict(study.to_dict())) == pytest.approx(400 * 0.5 - 100)


def test_a_blank_cost_with_a_range_was_nothing_and_is_now_its_mean():
    measures = [{"id": "m", "capital_cost_low": 0, "capital_cost_high": 300}]
    old, new = (Study.from_dict(small(format=n, measures=measures)) for n in (1, 2))
    assert [evaluate(study).measures[0].capital_cost for study in (old, new)] == [0, 150]


@pytest.mark.parametrize("version", [1, 2])
def test_a_table_of_format_3_is_no_part_of_an_earlier_study(version):
    study = Study.from_dict(small(format=version, source_memory=[{"packed": "mine"}]))
    assert "source_memory" not in study.to_dict()
    assert "only a study of format 3" in str(study.notices[0])


@pytest.mark.parametrize("version", [1, 2])
def test_any_column_that_format_3_adds_stays_the_users_own(version):
    table = Table("scenarios", "", "", (Column("site", Kind.TEXT, "Site", "", since=3),))
    with patch.dict(TABLES, scenarios=table):
        rows = [{"site": "North", "Own column: site": "Old"}]
        draft = migrated(Draft({"scenarios": Sheet(rows)}, format=version))
    assert draft.sheets["scenarios"].rows == [
        {"Own column: site (2)": "North", "Own column: site": "Old"}
    ]


def test_a_file_with_no_format_is_told_which_format_keeps_each_word_its_own():
    document = small(source_memory=[{"packed": "a"}], budgets=[{"year": 1, "budget": 5}])
    latest, earlier = (notice.cause for notice in Study.from_dict(document).notices)
    assert '"source_memory". If they are your own, set format to 2' in latest
    assert '"budgets". If they are your own, set format to 1' in earlier
