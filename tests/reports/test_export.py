"""The report, the CSV tables and the template."""

import csv

import openpyxl
import pytest
from pypdf import PdfReader

from forestall import Study, example, export, load
from tests.studies import small

NAMES = ["=SUM(1,2)", "#emph[x]", "<b>$a$</b>", "Пожар в цехе", "@risk _x0041_"]


def awkward():
    return Study.from_dict(
        small(
            settings={"name": NAMES[1], "currency": "=$A$1"},
            scenarios=[
                {"id": "fire", "name": NAMES[2], "frequency": 0.1, "note": "= *From* the log"}
            ],
            measures=[{"name": name, "capital_cost": 1} for name in NAMES],
            effects=[
                {"measure": name, "scenario": "fire", "target": "damage", "reduction": cut}
                for name, cut in zip(NAMES, [0.5, 0.5, 0.5, 0.5, "-150%"], strict=True)
            ],
        )
    )


def text_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.mark.parametrize("name", ["out.xlsx", "out.zip", "out.json", "out"])
def test_an_export_reopens_as_the_same_study_whatever_its_names(name, tmp_path):
    export(awkward(), tmp_path / name)
    reopened = load(tmp_path / name)
    assert (reopened.to_dict(), reopened.notices) == (awkward().to_dict(), ())


def test_no_name_becomes_a_formula(tmp_path):
    export(awkward(), tmp_path / "out.xlsx")
    cells = [
        c for s in openpyxl.load_workbook(tmp_path / "out.xlsx") for r in s.iter_rows() for c in r
    ]
    assert {cell.data_type for cell in cells if cell.value == NAMES[0]} == {"s"}
    export(awkward(), tmp_path / "out")
    with (tmp_path / "out/results/portfolio.csv").open(encoding="utf-8-sig") as file:
        assert "'=SUM(1,2)" in [row[0] for row in csv.reader(file)]


def test_the_report_shows_names_and_notes_as_typed(tmp_path):
    export(awkward(), tmp_path / "out.pdf")
    text = " ".join(text_of(tmp_path / "out.pdf"))
    assert [name for name in [*NAMES, "= *From* the log"] if name not in text] == []


def test_the_report_leads_with_the_recommendation_and_carries_the_fingerprint(tmp_path):
    study = example("floating-plant")
    export(study, tmp_path / "out.pdf")
    first = text_of(tmp_path / "out.pdf")[0]
    assert first.index("Buy ") < first.index("476.8 M RUB") < first.index("What it rests on")
    assert "At the stated frequencies, NPU would be -289.6 M RUB" in first
    assert study.fingerprint in first


def test_the_template_has_drop_downs_and_help_and_opens_as_a_study(run, tmp_path):
    assert run("new", tmp_path / "new.xlsx")[0] == 0
    rules = openpyxl.load_workbook(tmp_path / "new.xlsx")["effects"].data_validations.dataValidation
    assert any("frequency,damage" in (rule.formula1 or "") for rule in rules)
    assert any("The share removed" in (rule.prompt or "") for rule in rules)
    assert load(tmp_path / "new.xlsx").fingerprint == example("minimal").fingerprint


def test_an_export_never_replaces_the_study_that_it_came_from(run, tmp_path):
    run("new", tmp_path / "mine.xlsx")
    status, _, errors = run("export", tmp_path / "mine.xlsx", tmp_path / "mine.xlsx")
    assert (status, "is the study itself" in errors) == (2, True)


def test_many_measures_keep_every_sheet_and_a_finer_frontier_is_there_in_full(tmp_path):
    # Each measure costs 1 and removes a loss of its own, so a budget of n buys n of them.
    ids = [f"n{n}" for n in range(240)]
    document = {
        "settings": {"years": 1, "discount_rate": 0},
        "scenarios": [{"id": n, "frequency": 1} for n in ids],
        "damage": [
            {"scenario": n, "component": "assets", "amount": loss} for loss, n in enumerate(ids, 2)
        ],
        "measures": [{"id": n, "capital_cost": 1} for n in ids],
        "effects": [{"measure": n, "scenario": n, "target": "damage", "reduction": 1} for n in ids],
    }
    sheets = []
    for full, step in ((False, 60), (True, 20)):
        export(Study.from_dict(document), tmp_path / "out.xlsx", full=full)
        book = openpyxl.load_workbook(tmp_path / "out.xlsx", read_only=True)
        rows = book["The best set for each budget"].iter_rows(
            min_row=4, max_col=2, values_only=True
        )
        assert list(rows) == [(n, sum(range(241 - n, 241))) for n in range(0, 241, step)]
        sheets.append(book.sheetnames)
        book.close()
    assert sheets[0] == sheets[1]
