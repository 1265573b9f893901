"""Text that reading tidies in other people's files comes back from a saved study as it was."""

import random

import openpyxl
import pytest

from forestall import Study, export, load, save
from forestall.base import i18n
from tests.studies import small

PIECES = [
    *("Tank¹", "700¹", "10²", "m²", "xᵃ", "Пожар¹⁾", "a̶b̶", "6̶5̶0̶ 700", "→", "```", "a\n```\nb"),
    *("▸", "sep=;", '="x"', "'", '"', ";", ",", "|", "$M", "%", "1,234", "2024-01-02", "#REF!"),
    *("Total", "Итого", "Note:", "Budget", "Format", "<r>x</r>", "_x0041", "_", "😀", "a\tb"),
]
CONTAINERS = ["study.json", "study.xlsx", "study.zip", "folder"]


def named_awkwardly(seed):
    draw = random.Random(seed)

    def text():
        return draw.choice(["", " "]).join(draw.choices(PIECES, k=draw.randint(1, 3)))

    def noted(**cells):
        return cells | {"note": text(), "note¹": text(), "Supplier²⁾": text(), "Unit": text()}

    ids = [f"{text()} {number}{draw.choice(PIECES[:8])}" for number in range(12)]
    return small(
        settings={"name": text()},
        settings_notes={"name": noted(), "years": noted()},
        scenarios=[noted(id=key, name=text(), frequency=0.1) for key in ids],
        damage=[noted(scenario=key, component="Fuel¹", item=text(), amount=9) for key in ids],
        measures=[noted(id=key, name=text(), capital_cost=1) for key in ids],
        effects=[noted(measure=key, scenario=key, target="Fuel¹", reduction=0.5) for key in ids],
    )


def comes_back(document, path, language="en", write=save):
    study = Study.from_dict(document)
    with i18n.using(language):
        write(study, path)
    again = load(path)
    assert again.to_dict() == study.to_dict()
    assert not [notice for notice in again.notices if "left out" in notice.cause]


@pytest.mark.parametrize("language", i18n.LANGUAGES)
@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize("seed", range(3))
def test_awkward_text_comes_back_from_every_column(seed, container, language, tmp_path):
    comes_back(named_awkwardly(seed), tmp_path / container, language)


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_awkward_text_comes_back_from_the_exported_workbook(language, tmp_path):
    comes_back(named_awkwardly(3), tmp_path / "out.xlsx", language, export)


@pytest.mark.parametrize("container", ["study.xlsx", "study.zip"])
@pytest.mark.parametrize(
    "tables",
    [
        {"settings": {"name": "700¹", "currency": "Budget"}},
        {"settings": {"name": "Format"}, "settings_notes": {"name": {"note": "2024 plan"}}},
        {"measures": [{"id": key} for key in ("m", "```", "none", "a̶b̶", "_x005F_x0041_")]},
        {"measures": [{"id": "m", "capital_cost": 5, "Unit": "$M", "'Units": "kg"}]},
    ],
)
def test_text_that_looks_like_layout_comes_back(tables, container, tmp_path):
    comes_back(small(**tables), tmp_path / container)


def test_a_figure_typed_into_a_saved_study_still_loses_its_footnote_mark(tmp_path):
    save(Study.from_dict(small()), tmp_path)
    (tmp_path / "measures.csv").write_text("id,name,Capex¹,Unit\nm,Tank¹,700¹,$k", "utf-8")
    (tmp_path / "settings.csv").write_text("key,value\nyears,5¹\nrate,5%\nformat,3", "utf-8")
    study = load(tmp_path)
    assert (study.measures[0].name, study.measures[0].capital_cost) == ("Tank¹", 700_000)
    assert study.settings.years == 5
    assert any("footnote mark was left out of cell C1, C2." in str(n) for n in study.notices)


def test_a_name_loses_its_mark_in_a_file_that_names_no_format(tmp_path):
    save(Study.from_dict(small(measures=[{"id": "m", "name": "Tank¹"}])), tmp_path)
    (tmp_path / "settings.csv").write_text("key,value\nyears,5\ndiscount_rate,5%")
    assert load(tmp_path).measures[0].name == "Tank"


def test_a_row_struck_out_by_its_font_in_a_saved_workbook_is_still_left_out(tmp_path):
    path = tmp_path / "study.xlsx"
    save(Study.from_dict(small(measures=[{"id": "m", "name": "Tank¹"}, {"id": "Wall¹"}])), path)
    book = openpyxl.load_workbook(path)
    book["measures"]["A3"].font = openpyxl.styles.Font(strike=True)
    book.save(path)
    assert [measure.name for measure in load(path).measures] == ["Tank¹"]
