import copy
import operator

import pytest

from forestall import Study

DOCUMENT = {
    "settings": {"years": 10, "discount_rate": 0.05},
    "scenarios": [{"id": "fire", "name": "Tank fire", "return_period": 50}],
    "damage": [{"scenario": "fire", "component": "assets", "amount": 1000}],
    "measures": [
        {"id": "pump", "capital_cost": "TBD", "Supplier": "Acme"},
        {"id": "foam", "capital_cost": 10, "requires": ["pump"]},
    ],
    "effects": [{"measure": "foam", "scenario": "fire", "target": "damage", "reduction": 0.5}],
}
CHANGES = {
    "a table of records": lambda s: setattr(s, "measures", ()),
    "the model": lambda s: setattr(s, "model", None),
    "a new attribute": lambda s: setattr(s, "colour", "red"),
    "a deleted attribute": lambda s: delattr(s, "tables"),
    "a record": lambda s: setattr(s.measures[0], "capital_cost", 1),
    "an own column": lambda s: operator.setitem(s.measures[0].own, "Supplier", ""),
    "the tables": lambda s: s.tables.pop("damage"),
    "a table": lambda s: s.tables["damage"].append({}),
    "a row": lambda s: s.tables["damage"][0].update(amount=1),
    "a list in a cell": lambda s: s.tables["measures"][1]["requires"].clear(),
    "the names": lambda s: s.names("measures").reverse(),
    "the amounts": lambda s: s.model.losses.lines.amount.fill(0),
    "the event tree": lambda s: s.model.losses.scenarios.tree.parent.fill(0),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_checked_study_refuses_a_change_to(change):
    with pytest.raises((AttributeError, TypeError, ValueError), match=r"cannot|read-only"):
        CHANGES[change](Study.from_dict(DOCUMENT))


def test_a_stored_copy_can_be_changed_without_changing_the_study():
    study = Study.from_dict(DOCUMENT)
    tables = study.stored()
    tables["measures"][1]["requires"].clear()
    tables["damage"][0]["amount"] = 1
    assert study.tables["measures"][1]["requires"] == ["pump"]
    assert study.tables["damage"][0]["amount"] == 1000


def test_a_study_can_be_copied():
    study = Study.from_dict(DOCUMENT)
    assert copy.deepcopy(study).to_dict() == study.to_dict()


def test_records_give_their_name_frequency_and_whether_they_are_priced():
    study = Study.from_dict(DOCUMENT)
    assert (study.scenarios[0].shown_name, study.measures[0].shown_name) == ("Tank fire", "pump")
    assert study.scenarios[0].stated_frequency == 0.02
    assert [measure.is_priced for measure in study.measures] == [False, True]
