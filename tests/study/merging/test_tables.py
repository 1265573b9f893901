"""A spreadsheet of a study's own tables is a source too, whichever tables it has."""

from pathlib import Path

import pytest

import forestall
from forestall.analysis.updating.update import update_of
from forestall.files.layout.answers import Answers
from forestall.files.readers.containers import unpack
from forestall.files.remembering import read_again, remembering
from forestall.files.source import lay_out
from forestall.files.writers.saving import csv_files
from forestall.study.merging.merge import Side, merge
from forestall.study.study import Study
from tests.studies import small
from tests.study.merging.versions import added, deleted, disputes, edited

EVERY_TABLE = Path(__file__).parents[2] / "samples" / "format-2" / "study.zip"


def remembered(source):
    return remembering(lay_out(source).study("tables"), Answers())


def as_source(study):
    return unpack(list(csv_files(study.with_memory([])).items()))


def merged_with(mine, theirs, keep):
    reading, _opened = read_again(mine, as_source(theirs), Answers())
    merged = merge(mine.tables, reading, lambda _key: Side(keep), {})
    return update_of(mine, merged, ()).study, merged


def test_changes_in_any_table_are_taken():
    study = remembered(unpack([("study.zip", EVERY_TABLE.read_bytes())]))
    theirs = deleted(deleted(study, "measures", "bund"), "places", "office")
    theirs = theirs.with_settings(years=15, objective="npu")
    new, merged = merged_with(study, theirs, "mine")
    assert (merged.conflicts, new.fingerprint) == ((), theirs.fingerprint)


def test_a_dropped_parent_stays_with_a_branch_whose_damage_was_edited():
    study = added(Study.from_dict(small()), "scenarios", id="big", parent="fire", probability=0.1)
    study = added(study, "damage", scenario="big", component="assets", amount=5)
    study = remembered(as_source(added(study, "scenarios", id="flood", frequency=0.5)))
    mine = edited(study, "damage", "big", amount=6)
    new, merged = merged_with(mine, deleted(study, "scenarios", "fire"), "mine")
    assert (disputes(merged), new.fingerprint) == ([("scenarios",)] * 2, mine.fingerprint)


@pytest.mark.parametrize(("keep", "rates"), [("mine", (0.01,)), ("file", (0.09,))])
def test_a_new_rate_in_the_file_is_set_against_the_users_schedule(keep, rates):
    study = remembered(as_source(Study.from_dict(small())))
    tables = study.to_dict() | {"discount": [{"from_year": 1, "rate": 0.01}]}
    mine = Study.from_dict(tables | {"settings": {"years": 10}})
    new, merged = merged_with(mine, study.with_settings(discount_rate=0.09), keep)
    assert len(merged.conflicts) == 1
    assert tuple(rate for _year, rate in new.model.finance.schedule) == rates


def test_the_workbook_of_results_brings_no_change_to_the_study_that_it_came_from(tmp_path):
    """It lists some settings with blank values, for its formulas to refer to."""
    plain = Study.from_dict(small())
    study = remembered(as_source(plain))
    forestall.export(plain, tmp_path / "results.xlsx")
    assert forestall.update(study, tmp_path / "results.xlsx").changes == ()
