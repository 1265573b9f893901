"""A tab's study keeps its name, and its results are its own."""

import json

import pytest

import forestall
from forestall.study.edits.rows import with_setting
from forestall.ui import sidebar
from forestall.ui.components import solving
from forestall.ui.components.entry import fields
from forestall.ui.session import store
from forestall.ui.session.workspace import Workspace
from tests.studies import small


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    monkeypatch.setenv("FORESTALL_HOME", str(tmp_path))
    return Workspace(store.new_id(), "en", forestall.example("minimal"))


def loaded(path, document):
    path.write_text(json.dumps(document), encoding="utf-8")
    return forestall.load(path)


@pytest.mark.parametrize(
    "step",
    [
        lambda tab: tab.commit(with_setting(tab.study.stored(), "years", "23")),
        lambda tab: tab.edit_table("measures", [{"id": "m", "capital_cost": "7"}]),
        lambda tab: tab.switch_language("ru"),
        lambda tab: tab.resume(tab.key),
    ],
    ids=["setting", "table", "language", "refresh"],
)
def test_a_name_that_came_from_the_file_is_kept(step, workspace, tmp_path):
    opened = loaded(tmp_path / "north.json", small())
    workspace.open(opened)
    step(workspace)
    assert workspace.study is not opened
    assert workspace.study.name == "north"


@pytest.mark.parametrize(
    "result",
    [solving.best, lambda tab: tab.result(forestall.evaluate)],
    ids=["best set", "any result"],
)
def test_a_result_does_not_carry_the_warnings_of_a_file_with_the_same_figures(
    result, workspace, tmp_path
):
    for stray, other in (("memo", "doodles"), ("doodles", "memo")):
        workspace.open(loaded(tmp_path / "north.json", small() | {stray: [{"a": 1}]}))
        warnings = " ".join(result(workspace).warnings)
        assert stray in warnings
        assert other not in warnings


def test_a_late_input_from_the_study_before_does_not_change_the_next(workspace, monkeypatch):
    callbacks = []
    monkeypatch.setattr(fields, "field", lambda *arguments: callbacks.append(arguments[4]))
    sidebar.setting(workspace, "years")
    (changed,) = callbacks
    changed("23")
    assert workspace.study.settings.years == 23
    workspace.open(forestall.Study.from_dict(small(settings={"years": 4})))
    changed("23")
    assert workspace.study.settings.years == 4
