"""Two tabs on one study, and the saved studies that a visitor may see."""

import json
from pathlib import Path

import pytest
from streamlit import config

import forestall
from forestall.study.edits.rows import with_cells, with_setting, without
from forestall.ui.session import address, saved, store
from forestall.ui.session.workspace import Workspace
from tests.studies import small
from tests.study.merging import versions

FAULTY = [{"id": "m", "capital_cost": "ask Bob"}]


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("FORESTALL_HOME", str(tmp_path))
    return tmp_path


@pytest.fixture
def listen(monkeypatch):
    """Set the address in Streamlit's configuration. Nothing listens on it."""
    option = config.get_config_options()["server.address"]
    return lambda text: monkeypatch.setattr(option, "_get_val_func", lambda: text)


def tab_on(name):
    study = forestall.Study.from_dict(small(settings={"name": name, "years": 10}))
    tab = Workspace(store.new_id(), "en", study)
    tab.open(study, touched=True)
    return tab


@pytest.fixture
def tabs():
    first = tab_on("Yard")
    second = Workspace(first.visitor, "en", first.study)
    second.resume(first.key)
    return first, second


def names(visitor, kind="studies"):
    return sorted(entry.name for entry in saved.studies(visitor, kind))


def set_cell(tab, column, value):
    assert not tab.commit(with_cells(tab.study.stored(), "measures", column, {"m": value}))


def set_amount(tab, amount):
    tables = tab.study.stored()
    tables["damage"][0]["amount"] = amount
    assert not tab.commit(tables)


def test_changes_to_other_cells_are_combined_and_the_later_wins_the_same_cell(tabs):
    first, second = tabs
    set_cell(first, "capital_cost", 11)
    set_cell(first, "annual_cost", 2)
    set_amount(first, 777)
    set_cell(second, "capital_cost", 33)
    first.follow_other_tabs()
    for tab in tabs:
        (measure,), (line,) = tab.study.measures, tab.study.damage
        assert (measure.capital_cost, measure.annual_cost, line.amount) == (33, 2, 777)
    assert "11 → 33" in " ".join(second.messages)
    assert names(first.visitor) == ["Yard"]
    second.undo()
    assert (second.study.measures[0].capital_cost, second.study.damage[0].amount) == (11, 777)


def test_lines_added_in_both_tabs_are_each_kept_once(tabs):
    for tab, own in zip(tabs, (1, 2), strict=True):
        tables = tab.study.stored()
        line = tables["damage"][0]
        tables["damage"] += [line | {"amount": own}, line | {"amount": 3}]
        assert not tab.commit(tables)
    assert sorted(line.amount for line in tabs[1].study.damage[1:]) == [1, 2, 3]


def test_an_update_from_the_file_and_an_edit_in_another_tab_are_combined(tabs):
    first, second = tabs
    first.open(versions.opened(versions.FIRE))
    second.resume(first.key)
    updated, _merge = versions.updated(first.study, versions.FIRE, versions.FLOOD)
    first.commit(updated.stored())
    second.commit(with_setting(second.study.stored(), "years", 4))
    assert (second.key, second.study.settings.years) == (first.key, 4)
    for table in ("scenarios", "source_memory"):
        assert second.study.tables[table] == updated.tables[table]


def delete_measure(tab):
    assert not tab.commit(without(tab.study.stored(), "measures", {"m"}))


CLASHES = {
    "one line of damage": (lambda tab: set_amount(tab, 1), lambda tab: set_amount(tab, 2)),
    "a deleted row": (delete_measure, lambda tab: set_cell(tab, "capital_cost", 5)),
    "a draft over a change": (
        lambda tab: set_cell(tab, "annual_cost", 5),
        lambda tab: tab.edit_table("measures", FAULTY),
    ),
}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("clash", CLASHES)
def test_changes_that_clash_give_a_copy_with_a_name_of_its_own(tabs, clash, order):
    for tab, change in zip(tabs, CLASHES[clash][::order], strict=True):
        change(tab)
    assert names(tabs[0].visitor) == ["Yard", "Yard (other tab)"]
    for tab in tabs:
        before = tab.version
        assert tab.resume(tab.key)
        assert not tab.version.differs_from(before)


def test_a_draft_outlasts_another_tabs_change_elsewhere_and_a_copy(tabs):
    first, second = tabs
    first.edit_table("measures", FAULTY)
    second.commit(with_setting(second.study.stored(), "years", 4))
    second.save_copy()
    assert (second.drafts, second.study.settings.years) == ({"measures": FAULTY}, 4)


def test_copies_and_studies_of_one_name_can_be_told_apart(tabs):
    for tab in tabs:
        tab.save_copy()
    assert names(tabs[0].visitor) == ["Yard", "Yard (copy)", "Yard (copy) 2"]
    tab_on("Yard")
    assert len(set(tabs[0].others().values())) == 3


@pytest.mark.parametrize(
    ("text", "is_shared"),
    [
        *((text, True) for text in ("127.0.0.1", "127.0.0.2", "::1", "localhost")),
        *((text, False) for text in ("0.0.0.0", "::", "", None, "192.0.2.1", "localhost.example")),
    ],
)
def test_studies_and_answers_are_shared_on_loopback_alone(listen, text, is_shared):
    listen(text)
    assert address.has_one_user() is is_shared
    one, other = tab_on("One").visitor, tab_on("Other").visitor
    store.delete(tab_on("Gone").key)
    store.remember_answers(one, "headers", {"unit": 1000})
    assert names(other) == (["One", "Other"] if is_shared else ["Other"])
    assert names(other, "deleted") == (["Gone"] if is_shared else [])
    assert store.answers_for(one, "headers") == {"unit": 1000}
    assert store.answers_for(other, "headers") == ({"unit": 1000} if is_shared else {})


def test_on_loopback_files_that_no_list_names_are_found(listen, home):
    listen("127.0.0.1")
    edited = forestall.example("minimal").to_dict() | {"measures": [], "effects": []}
    files = {
        "studies": [
            {"study": small(settings={"name": "Old"}) | {"format": 1}},
            {"study": forestall.example("plant").to_dict()},  # It was only looked at.
            {"study": edited},
            "damaged",
        ],
        "answers": [{"headers": {"unit": 1000}}],
    }
    for kind, documents in files.items():
        Path(home, kind).mkdir()
        for document in documents:
            Path(home, kind, f"{store.new_id()}.json").write_text(json.dumps(document))
    assert set(names(store.new_id())) == {"Old", edited["settings"]["name"], "Untitled study"}
    assert store.answers_for(store.new_id(), "headers") == {"unit": 1000}


def test_a_deleted_study_comes_back_whole_until_it_is_deleted_for_good(home):
    tab = tab_on("Secret")
    set_cell(tab, "capital_cost", 11)
    store.delete(tab.key)
    store.restore(tab.key)
    assert tab.resume(tab.key)
    assert (tab.study.measures[0].capital_cost, len(tab.history)) == (11, 1)

    store.delete(tab.key)
    set_cell(tab, "capital_cost", 12)  # A tab that still has it open.
    assert (names(tab.visitor), names(tab.visitor, "deleted")) == (["Secret"], [])

    store.delete(tab.key)
    store.purge(tab.key)
    assert not [path for path in home.rglob("*.json") if b"Secret" in path.read_bytes()]
