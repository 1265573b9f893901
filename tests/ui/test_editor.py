"""Whatever is typed or pasted over a table, a row's figures and effects stay its own."""

from itertools import permutations

import pytest

import forestall
from forestall.base import i18n
from forestall.study.edits.typed_tables import typed_rows
from forestall.study.schema.tables import TABLES
from forestall.ui.components.entry.editor import take_edits
from forestall.ui.components.entry.grid import EditorState
from forestall.ui.components.messages import located
from forestall.ui.session import store
from forestall.ui.session.workspace import Workspace

STUDY = {
    "settings": {"years": 10, "discount_rate": 0, "currency": "GBP"},
    "scenarios": [{"id": name, "frequency": 0.1} for name in ("Fire", "Theft", "Flood")],
    "damage": [{"scenario": "Fire", "component": "assets", "amount": 1.234, "id": "D1"}],
    "measures": [
        {"id": "m1", "name": "Sprinklers", "capital_cost": 300, "annual_cost": 3, "owner": "Ann"},
        {"id": "m2", "name": "CCTV", "capital_cost": 200},
        {"id": "Wall", "capital_cost": 100, "annual_cost": 1, "requires": ["m2"]},
    ],
    "effects": [
        {"measure": measure, "scenario": scenario, "target": "frequency", "reduction": 0.5}
        for measure, scenario in (("m1", "Fire"), ("m2", "Theft"), ("Wall", "Flood"))
    ],
}
OWN = {"Sprinklers": (300, 3, ["Fire"]), "CCTV": (200, 0, ["Theft"]), "Wall": (100, 1, ["Flood"])}


class Editor:
    """Reports edits as Streamlit's editor does."""

    def __init__(self, workspace, table):
        self.workspace, self.table, self.grid = workspace, table, None

    def _send(self, change):
        tab = self.workspace
        rows = tab.drafts.get(self.table) or typed_rows(tab.study, self.table)
        if not self.grid or self.grid.showing != rows:
            self.grid = EditorState(self.table, rows, rows)
            self.state = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
        change(self.state, len(self.grid.frozen))
        take_edits(tab, self.grid, self.state)

    def paste(self, top, rows, columns=("name", "capital_cost")):
        def change(state, frozen):
            for line, cells in enumerate(rows, top):
                if line >= frozen + len(state["added_rows"]):
                    state["added_rows"].append({})
                if line < frozen:
                    row = state["edited_rows"].setdefault(line, {})
                else:
                    row = state["added_rows"][line - frozen]
                row.update(zip(columns, cells, strict=False))

        self._send(change)

    def delete(self, line):
        self._send(lambda state, _frozen: state["deleted_rows"].append(line))

    @property
    def faults(self):
        problems = self.workspace.draft_problems.get(self.table, ())
        return [located(problem, self.workspace.drafts) for problem in problems]

    @property
    def measures(self):
        assert not self.faults
        study = self.workspace.study
        return {
            name: (
                one.capital_cost,
                one.annual_cost or 0,
                [effect.scenario for effect in study.effects if effect.measure == one.id],
            )
            for name, one in zip(study.names("measures"), study.measures, strict=True)
        }


@pytest.fixture
def tab(tmp_path, monkeypatch):
    monkeypatch.setenv("FORESTALL_HOME", str(tmp_path))
    return Workspace(store.new_id(), "en", forestall.Study.from_dict(STUDY))


@pytest.fixture
def editor(tab):
    return Editor(tab, "measures")


@pytest.mark.parametrize("order", list(permutations(OWN)))
@pytest.mark.parametrize("width", [1, 2])
def test_the_same_rows_in_any_order_are_the_same_measures(editor, tab, order, width):
    editor.paste(0, [(name, str(OWN[name][0]))[:width] for name in order])
    assert tab.study.names("measures") == list(order)
    assert {r["id"]: r for r in tab.study.to_dict()["measures"]} == {
        row["id"]: row for row in STUDY["measures"]
    }
    assert editor.measures == OWN


def test_a_new_price_in_a_sorted_paste_goes_to_its_measure(editor):
    editor.paste(0, [("CCTV", "300"), ("Sprinklers", "250")])
    assert editor.measures == OWN | {"CCTV": (300, 0, ["Theft"]), "Sprinklers": (250, 3, ["Fire"])}


def test_a_new_row_among_the_pasted_inherits_nothing(editor):
    editor.paste(0, [("Alarm", "50"), ("CCTV", "200"), ("Sprinklers", "300"), ("Wall", "100")])
    assert editor.measures == OWN | {"Alarm": (50, 0, [])}


def test_a_shorter_paste_waits_until_the_row_left_over_is_deleted(editor):
    editor.paste(0, [("CCTV", "200"), ("Wall", "100")])
    assert editor.faults == ['Measures, row 2, Name: "Wall" is the name of another row.']
    editor.delete(2)
    assert editor.measures == {name: OWN[name] for name in ("CCTV", "Wall")}


def test_two_names_swapped_by_typing_take_their_rows_along(editor):
    editor.paste(0, [("CCTV",)])
    editor.paste(1, [("Sprinklers",)])
    assert editor.measures == OWN


def test_a_table_that_is_cleared_and_pasted_again_keeps_its_effects(editor):
    columns = ("name", "capital_cost", "annual_cost", "requires", "owner")
    editor.paste(0, [(None,) * 5] * 3, columns)
    assert len(editor.faults) == 3
    editor.paste(0, [("CCTV", "200"), ("Sprinklers", "300", "3"), ("Wall", "100", "1")], columns)
    assert editor.measures == OWN


def test_a_new_name_with_a_new_price_is_asked_about(editor):
    editor.paste(0, [("Fence", "70")])
    assert editor.faults == [
        'Measures, "Fence", Name: is this "Sprinklers" renamed, or a new row in its place?'
    ]


def test_a_row_can_be_renamed_again_and_again_in_one_grid(editor, tab):
    for name in ("Cameras", "Video"):
        editor.paste(1, [(name,)])
    grid = editor.grid
    editor.paste(1, [("Video", "250")])
    assert editor.measures["Video"] == (250, 0, ["Theft"])
    assert tab.study.tables["measures"][2]["requires"] == ["m2"]
    assert editor.grid is grid


def test_a_row_just_added_keeps_its_effect_when_renamed(editor, tab):
    editor.paste(3, [("Pump", "5")])
    effects = Editor(tab, "effects")
    effects.paste(3, [("Pump", "Flood", "Frequency", "10%")], list(TABLES["effects"].columns))
    editor.paste(3, [("Pumps",)])
    assert editor.measures == OWN | {"Pumps": (5, 0, ["Flood"])}


def test_a_deleted_measure_takes_its_effects_and_the_rules_that_name_it(editor, tab):
    editor.delete(1)
    assert editor.measures == {name: OWN[name] for name in ("Sprinklers", "Wall")}
    assert "requires" not in tab.study.tables["measures"][1]
    assert "Measures: 1, Effects: 1" in tab.done


def test_pasted_figures_are_read_as_a_form_reads_them(tab):
    editor = Editor(tab, "damage")
    columns = ("scenario", "component", "amount")
    editor.paste(1, [("Theft", "Assets", "100,000 to 200,000"), ("Flood", "Assets", "$5")], columns)
    (fault,) = editor.faults
    assert fault.startswith('Damage, row 3, Amount: "$5" is in USD')
    editor.paste(2, [("£150,000",)], ["amount"])
    own, ranged, typed = tab.study.tables["damage"]
    assert (own["amount"], typed["amount"]) == (1.234, 150_000)
    assert (ranged["low"], ranged["high"]) == (100_000, 200_000)


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("name", ["plant", "fuel-depot"])
def test_every_table_of_an_example_can_be_pasted_back_upside_down(tab, name, language):
    with i18n.using(language):
        tab.open(forestall.example(name))
        before = tab.study.tables
        for table in (t for t in TABLES if "id" in TABLES[t].columns and before[t]):
            rows = typed_rows(tab.study, table)[::-1]
            columns = [column for column in TABLES[table].columns if column != "id"]
            Editor(tab, table).paste(0, [[row.get(c) for c in columns] for row in rows], columns)
            assert not tab.draft_problems
            assert list(tab.study.tables[table]) == before[table][::-1]


def test_a_table_left_waiting_in_russian_is_not_misread_in_english(tab):
    with i18n.using("ru"):
        Editor(tab, "damage").paste(1, [("Theft", "assets")], ["scenario", "component"])
    first, second = tab.drafts["damage"]
    tab.edit_table("damage", [first, second | {"amount": "5"}])
    (fault,) = Editor(tab, "damage").faults
    assert fault.startswith('Damage, row 1, Amount: "1,234" can be read two ways')
