"""Every page, section and export copes with studies that are empty, awkward or large."""

import json

import openpyxl
import pytest
from pypdf import PdfReader
from streamlit.testing.v1 import AppTest

import forestall
from benchmarks.studies import synthetic
from forestall.base.resources import ROOT
from forestall.charts.risk_curves import risk_curves
from forestall.ui import main
from forestall.ui.components.navigation import PAGES
from forestall.ui.launch import STUDY_VARIABLE
from tests import oracle
from tests.studies import partly_known, small

LONG = "Replacement of the ageing deluge system along the northern boundary, " * 4
MARKUP = "<b>$a$</b> *b* `c` :red[d] #e() =f"


def named(text):
    study = forestall.example("fuel-depot").to_dict()
    study["settings"]["name"] = text
    for table in ("scenarios", "measures", "hazards", "places"):
        for number, row in enumerate(study[table]):
            row["name"] = f"{text}{number}"
    return study


STATES = {
    "empty": lambda: small(scenarios=[], damage=[], measures=[], effects=[]),
    "no measures": lambda: small(measures=[], effects=[]),
    "no damage": lambda: small(damage=[]),
    "nothing pays": lambda: small(measures=[{"id": "m", "capital_cost": 9000}]),
    "partly known": partly_known,
    "no prices": lambda: small(measures=[{"id": "m", "capital_cost": "TBD"}]),
    "no known effect": lambda: small(effects=[small()["effects"][0] | {"reduction": "TBD"}]),
    "no feasible set": lambda: small(
        settings={"budget": 10}, measures=[{"id": "m", "capital_cost": 100, "status": "required"}]
    ),
    "long names": lambda: named(LONG),
    "markup": lambda: named(MARKUP),
    "large": lambda: synthetic(2000, 500),
}
# On the large study each of these goes on solving or drawing in the background.
SLOW = {"Other budgets and limits", "Rates", "Periods and schedules", "Simulation"}


@pytest.fixture
def visit(tmp_path, monkeypatch):
    """Open a study, and return a function that shows one of its pages."""
    show_page = main._show

    def opening(study):
        (tmp_path / "study.json").write_text(json.dumps(study), encoding="utf-8")
        monkeypatch.setenv("FORESTALL_HOME", str(tmp_path))
        monkeypatch.setenv(STUDY_VARIABLE, str(tmp_path / "study.json"))
        app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)

        def show(page):
            # AppTest cannot switch to a page that is a function.
            monkeypatch.setattr(main, "_show", lambda _name, workspace: show_page(page, workspace))
            return app.run()

        return show

    return opening


def tabs_of(app):
    return [group for group in app.main.get("button_group") if group.label == "Section"]


def sections_of(app, skipped, depth=0):
    """Open each section in turn, and those within it, and yield its label."""
    if len(tabs_of(app)) <= depth:
        yield ""
        return
    for label in (label for label in tabs_of(app)[depth].options if label not in skipped):
        if tabs_of(app)[depth].formatted_values != [label]:
            tabs_of(app)[depth].set_value(label).run()
        yield from (f"{label} {inner}".strip() for inner in sections_of(app, skipped, depth + 1))


def errors_of(app):
    """A breach of a limit on risk to life is shown in red, and is no fault."""
    every = [one.value for one in (*app.exception, *app.error)]
    return [text for text in every if not text.startswith("**Not safe")]


@pytest.mark.parametrize("state", STATES)
def test_no_page_or_section_shows_a_fault(state, visit, monkeypatch):
    show, faults = visit(STATES[state]()), {}
    skipped = SLOW if state == "large" else set()
    for page in PAGES:
        app = show(page)
        # The sidebar is the same on every page, and a third of each run: once is enough.
        monkeypatch.setattr(main, "sidebar", lambda _workspace: None)
        for section in sections_of(app, skipped):
            texts = [one.value for one in (*app.markdown, *app.caption, *app.warning)]
            assert texts or app.info or app.error, (page, section)
            assert not [text for text in texts if "<b>" in text or "$a$" in text], (page, section)
            foreseen = "No set of measures meets" if state == "no feasible set" else None
            if found := [e for e in errors_of(app) if not (foreseen and foreseen in e)]:
                faults[page, section] = found
    assert not faults


@pytest.mark.parametrize("state", [state for state in STATES if state != "large"])
def test_each_study_exports_a_workbook_and_a_report(state, tmp_path):
    study = forestall.Study.from_dict(STATES[state]())
    measures = [] if state == "no feasible set" else None
    for name in ("out.xlsx", "out.pdf"):
        forestall.export(study, tmp_path / name, measures)
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True).worksheets[0]
    report = " ".join(PdfReader(tmp_path / "out.pdf").pages[0].extract_text().split())
    assert sheet["A2"].value == study.name
    assert study.name[:40] in report


def test_a_large_study_exports_the_npu_of_the_set_that_was_asked_for(tmp_path):
    given, chosen = synthetic(400, 100), ["m0", "m7", "m99"]
    for name in ("out.xlsx", "out.pdf"):
        forestall.export(forestall.Study.from_dict(given), tmp_path / name, chosen)
    book = openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True, read_only=True)
    figures = {row[0]: row[1] for row in book.worksheets[0].iter_rows(values_only=True)}
    book.close()
    effects = [effect for effect in given["effects"] if effect["measure"] in chosen]
    npu = oracle.npu(given | {"effects": effects}, chosen)
    assert figures["NPU"] == pytest.approx(npu)
    assert f"{npu / 1e6:.3g} M" in PdfReader(tmp_path / "out.pdf").pages[0].extract_text()


def test_a_long_table_can_be_searched_for_what_the_chart_leaves_out(visit):
    given = synthetic(60, 50)
    app = visit(given)("measures")
    next(box for box in app.text_input if box.label == "Search").set_value("M49").run()
    ((name, npu, *_),) = app.dataframe[0].value.to_numpy()
    assert (name, npu) == ("m49", pytest.approx(oracle.npu(given, ["m49"])))


def test_no_set_is_called_recommended_when_none_meets_the_rules(visit):
    app = visit(STATES["no feasible set"]())("safety")
    assert app.main.selectbox[0].options == ["No measures"]


def test_a_risk_curve_of_many_points_keeps_every_step_of_its_rare_tail():
    given = synthetic(2000, 3)
    chart = risk_curves(forestall.risk(forestall.Study.from_dict(given), []), "fg", "")
    drawn = chart.data[chart.data["series"] == "Before"]["size"]
    for amount in sorted(row["amount"] for row in given["damage"])[-3:]:
        assert (abs(drawn * 1e6 - amount) < 0.5).any()


@pytest.mark.parametrize("page", ["decision", "risks"])
def test_one_click_makes_a_curve_of_floods_that_were_added_up(page, visit):
    given = small(scenarios=[{"id": "fire", "name": "Flood 10-year", "return_period": 10}])
    given["scenarios"].append({"id": "Flood 100-year", "return_period": 100})
    given["damage"].append({"scenario": "Flood 100-year", "component": "assets", "amount": 9000})
    app = visit(given)(page)
    assert app.warning
    next(button for button in app.button if "one curve" in button.label).click().run()
    assert not [*app.warning, *errors_of(app)]
