"""Each rule of the three-way merge, and each way in which rows are matched."""

import pytest

from forestall import StudyError
from forestall.base import i18n
from forestall.study.edits.rows import with_setting
from forestall.study.study import study_of
from tests.study.merging.versions import (
    FIRE,
    FLOOD,
    HEADER,
    THEFT,
    added,
    deleted,
    disputes,
    edited,
    figures,
    opened,
    renamed,
    updated,
)

OFTENER = FIRE.replace("0.01", "0.02")
SMALLER = FIRE.replace("3000000", "600000")
each_side = pytest.mark.parametrize("keep", ["mine", "file"])


@pytest.fixture(scope="module")
def study():
    return opened(FIRE, FLOOD, THEFT)


def test_the_same_change_on_both_sides_is_no_conflict(study):
    mine = deleted(edited(study, "scenarios", "Fire", frequency=0.02), "scenarios", "Theft")
    mine = added(mine, "scenarios", name="Storm", frequency=0.1)
    new, merged = updated(mine, OFTENER, FLOOD, "Storm,0.1,500,,,")
    assert not merged.conflicts
    assert figures(new) == {"Fire": (0.02, 3e6), "Flood": (0.04, 250_000), "Storm": (0.1, 500)}


@pytest.mark.parametrize(("keep", "frequency"), [("mine", 0.05), ("file", 0.02)])
def test_a_cell_changed_two_ways_is_asked_once(study, keep, frequency):
    mine = edited(study, "scenarios", "Fire", frequency=0.05)
    new, merged = updated(mine, OFTENER, FLOOD, THEFT, keep=keep)
    assert (disputes(merged), figures(new)["Fire"][0]) == ([("scenarios", "frequency")], frequency)
    assert not updated(new, OFTENER, FLOOD, THEFT)[1].conflicts


def test_a_figure_and_its_range_are_one_cell(study):
    mine = edited(study, "scenarios", "Fire", low=0.005, high=0.015)
    new, merged = updated(mine, OFTENER, FLOOD, THEFT, keep="file")
    assert disputes(merged) == [("scenarios", "frequency")]
    assert (new.scenarios[0].frequency, new.scenarios[0].high) == (0.02, None)


def test_a_figure_that_was_stated_another_way_is_replaced_whole(study):
    mine = edited(study, "damage", "Fire", amount=None, quantity=10, unit_cost=5)
    line = updated(mine, SMALLER, FLOOD, THEFT, keep="file")[0].damage[0]
    assert (line.amount, line.quantity, line.unit_cost) == (600_000, None, None)


@each_side
def test_a_dropped_risk_that_the_user_built_on_is_one_conflict(study, keep):
    mine = added(study, "effects", measure="Barrier", scenario="Theft", target="damage", after=1)
    mine = added(mine, "scenarios", name="Arson", parent="Theft", probability=0.1)
    new, merged = updated(mine, FIRE, FLOOD, keep=keep)
    assert disputes(merged) == [("scenarios",)]
    assert new.fingerprint == (mine if keep == "mine" else opened(FIRE, FLOOD)).fingerprint


@each_side
def test_a_deleted_risk_that_the_file_changed_is_one_conflict(study, keep):
    mine = deleted(study, "scenarios", "Fire")
    new, merged = updated(mine, SMALLER, FLOOD, THEFT, keep=keep)
    assert disputes(merged) == [("scenarios",)]
    whole = opened(SMALLER, FLOOD, THEFT)
    assert new.fingerprint == (mine if keep == "mine" else whole).fingerprint


def test_a_measure_that_others_require_is_built_on(study):
    mine = edited(study, "measures", "Sprinklers", requires=["Barrier"])
    new, merged = updated(mine, FIRE, "Flood,0.04,250000,,,", THEFT, keep="file")
    assert (disputes(merged), new.measures[0].requires) == ([("measures",)], ())


@pytest.mark.parametrize(("keep", "loss"), [("mine", 3e6), ("file", 6e5)])
def test_a_figure_lowered_under_an_installed_measure_is_asked(study, keep, loss):
    mine = edited(study, "measures", "Sprinklers", status="installed")
    new, merged = updated(mine, SMALLER, FLOOD, THEFT, keep=keep)
    assert [conflict.installed for conflict in merged.conflicts] == [("Sprinklers",)]
    assert figures(new)["Fire"][1] == loss


def test_other_changes_beside_an_installed_measure_are_taken(study):
    mine = edited(study, "measures", "Sprinklers", status="installed")
    rows = FIRE.replace("3000000", "4000000"), FLOOD.replace("250000", "1000"), THEFT
    assert not updated(mine, *rows)[1].conflicts


def test_an_installed_measure_on_every_frequency_is_asked_about(study):
    mine = added(study, "measures", name="Guard", status="installed")
    mine = added(mine, "effects", measure="Guard", scenario="*", target="frequency", reduction=0.5)
    _new, merged = updated(mine, FIRE, FLOOD, THEFT.replace("0.2", "0.1"))
    assert disputes(merged) == [("scenarios", "frequency")]


def test_settings_and_tables_that_the_file_lacks_are_kept(study):
    mine = study_of(with_setting(study.stored(), "budget", 5000)).with_settings(years=3)
    mine = added(mine, "alternatives", name="Wet", measures=["Sprinklers"])
    new, _merged = updated(mine, OFTENER, FLOOD, THEFT)
    assert (new.settings, new.alternatives) == (mine.settings, mine.alternatives)


def test_a_setting_that_the_file_gives_follows_it():
    old, new = (f"Budget,{amount}\n\n{HEADER}" for amount in (1000, 2000))
    assert updated(opened(FIRE, header=old), FIRE, header=new)[0].settings.budget == 2000


def test_a_chance_over_the_period_is_read_over_the_same_years():
    header = "Risk,Chance over the project,Loss"
    study = opened(
        "Fire,50%,9000", header=header, meanings={"Chance over the project": "period_chance"}
    )
    new, merged = updated(study.with_settings(years=20), "Fire,50%,9000", header=header)
    assert (merged.changes, figures(new)) == ((), {"Fire": (0.05, 9000)})


def test_rows_that_the_user_renamed_and_changed_still_match(study):
    mine = renamed(renamed(study, "scenarios", "Fire", "Blaze"), "scenarios", "Blaze", "Inferno")
    mine = renamed(edited(mine, "damage", "Inferno", amount=7), "measures", "Sprinklers", "Mist")
    mine = added(mine, "scenarios", name="Fire", frequency=0.5)
    for frequency, cost in (("0.02", "99"), ("0.03", "98")):
        row = FIRE.replace("0.01", frequency).replace("120000", cost)
        mine, merged = updated(mine, row, FLOOD, THEFT)
        assert not merged.conflicts
    assert (figures(mine)["Inferno"], figures(mine)["Fire"]) == ((0.03, 7), (0.5, 0))
    assert (mine.measures[0].name, mine.measures[0].capital_cost) == ("Mist", 98)


def test_a_row_added_in_place_of_a_deleted_one_is_another_row(study):
    mine = added(deleted(study, "scenarios", "Theft"), "scenarios", name="Storm", frequency=0.2)
    new, merged = updated(mine, FIRE, FLOOD, THEFT.replace("0.2", "0.9"))
    assert (disputes(merged), figures(new)["Storm"]) == ([("scenarios",)], (0.2, 0))


def test_an_effect_that_the_user_gave_another_target_still_matches(study):
    mine = edited(study, "effects", "Fire", target="frequency")
    new, _merged = updated(mine, FIRE.replace("80%", "50%"), FLOOD, THEFT)
    assert [(e.target, e.reduction) for e in new.effects] == [("frequency", 0.5), ("damage", 0.9)]


def test_a_row_that_the_file_renamed_matches_by_its_id_or_when_marked(study):
    header = f"ID,{HEADER}"
    with_ids = edited(opened(f"R1,{FIRE}", header=header), "damage", "Fire", amount=7)
    blaze = FIRE.replace("Fire", "Blaze")
    assert figures(updated(with_ids, f"R1,{blaze}", header=header)[0]) == {"Blaze": (0.01, 7)}
    mine = edited(study, "damage", "Fire", amount=7)
    assert disputes(updated(mine, blaze, FLOOD, THEFT)[1]) == [("scenarios",)]
    new, merged = updated(mine, blaze, FLOOD, THEFT, rename={"Fire": "Blaze"})
    assert (merged.conflicts, figures(new)["Blaze"], new.scenarios[0].id) == (
        (),
        (0.01, 7),
        "Blaze",
    )


def test_ids_that_only_count_the_rows_match_nothing():
    header = f"ID,{HEADER}"
    mine = edited(opened(f"1,{FIRE}", f"2,{THEFT}", header=header), "damage", "Theft", amount=7)
    new, merged = updated(mine, f"1,{FLOOD}", "2,Storm,0.1,5,,,", f"3,{FIRE}", header=header)
    assert (disputes(merged), figures(new)["Storm"]) == ([("scenarios",)], (0.1, 5))


@pytest.mark.parametrize("name", ["Leak,", ""], ids=["namesakes", "nameless"])
def test_rows_that_were_named_by_position_keep_their_ids_and_edits(name):
    header = "Risk,Frequency,Loss" if name else "Frequency,Loss"
    study = opened(f"{name}0.1,100", f"{name}0.2,200", header=header)
    first, second = study.ids("scenarios")
    mine = edited(study, "damage", first, amount=111)
    rows = f"{name}0.7,700", f"{name}0.2,200", f"{name}0.15,100"
    new, merged = updated(mine, *rows, header=header)
    by_id = dict(zip(new.ids("scenarios"), new.scenarios, strict=True))
    losses = {line.scenario: line.amount for line in new.damage}
    assert not merged.conflicts
    assert [(by_id[key].frequency, losses[key]) for key in (first, second)] == [
        (0.15, 111),
        (0.2, 200),
    ]
    assert len({risk.name for risk in new.scenarios}) == 3


def test_names_that_reading_made_up_outlast_a_change_of_language_or_file_name():
    rows, header = ("10,1000", "100,9000"), "Return period,Loss"
    study = opened(*rows, header=header)
    with i18n.using("ru"):
        new, merged = updated(
            edited(study, "damage", study.scenarios[0].id, amount=5), *rows, header=header
        )
    assert (merged.conflicts, [line.amount for line in new.damage]) == ((), [5, 9000])


def test_changes_that_are_faulty_together_are_refused_by_name():
    header = "Risk,Frequency,Loss,Control,Cost,Residual frequency"
    study = opened("Fire,0.1,100,Wall,5,0.05", header=header)
    mine = edited(study, "measures", "Wall", earliest_year=5)
    with pytest.raises(StudyError, match=r'do not fit(.|\n)*"Wall"'):
        updated(mine, "Fire,0.1,100,Wall,5,0.05,2", header=f"{header},Deadline")
