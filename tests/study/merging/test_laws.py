"""What holds for any register, any change to it, and any edits."""

import random

import pytest

from tests.study.merging.versions import added, deleted, edited, figures, opened, renamed, updated

each_seed = pytest.mark.parametrize("seed", range(15))


def risk(rng, name):
    """A measure's price goes by its name, so that it is one measure on however many rows."""
    control = rng.choice([None, 1, 2, 3])
    offer = [f"Guard {control}", control * 500, f"{rng.randint(1, 9)}0%"] if control else [""] * 3
    return [name, rng.randint(1, 999) / 10_000, rng.randint(1, 999) * 100, *offer]


def register(rng):
    return [risk(rng, f"Risk {letter}") for letter in "ABCDEFGH"]


def changed(rng, rows):
    """Some rows dropped, some given other figures, and some new ones in between."""
    rows = [risk(rng, row[0]) if rng.random() < 0.4 else row for row in rows if rng.random() < 0.8]
    for letter in "XY":
        rows.insert(rng.randint(0, len(rows)), risk(rng, f"Risk {letter}"))
    return rows


def lines(rows):
    return [",".join(map(str, row)) for row in rows]


def worked_on(rng, study):
    one, two, three, four = rng.sample(study.ids("scenarios"), 4)
    study = edited(study, "scenarios", one, frequency=0.777)
    study = edited(renamed(study, "scenarios", two, "Mine"), "damage", "Mine", amount=7)
    study = deleted(study, "scenarios", three)
    study = added(study, "measures", name="Own", capital_cost=1)
    return added(study, "effects", measure="Own", scenario=four, target="damage", reduction=0.1)


def unordered(study):
    tables = {name: rows for name, rows in study.tables.items() if name != "source_memory"}
    return {
        name: sorted(repr(sorted(row.items())) for row in rows) for name, rows in tables.items()
    }


@each_seed
def test_an_unchanged_file_changes_nothing_in_whatever_order(seed):
    rng = random.Random(seed)
    rows = register(rng)
    mine = worked_on(rng, opened(*lines([*rows, *(twins := [risk(rng, "Twin") for _ in "ab"])])))
    for order in ([*rows, *twins], [*twins[::-1], *rng.sample(rows, len(rows))]):
        new, merged = updated(mine, *lines(order))
        assert (merged.changes, merged.conflicts, new.fingerprint) == ((), (), mine.fingerprint)


@each_seed
def test_updating_an_unedited_study_is_opening_the_new_file(seed):
    rng = random.Random(seed)
    old = register(rng)
    new = lines(changed(rng, old))
    study, merged = updated(opened(*lines(old)), *new)
    assert not merged.conflicts
    assert unordered(study) == unordered(opened(*new))
    assert study.tables["source_memory"] == opened(*new).tables["source_memory"]


@each_seed
@pytest.mark.parametrize("keep", ["mine", "file"])
def test_the_order_of_rows_does_not_matter_and_a_second_update_does_nothing(seed, keep):
    rng = random.Random(seed)
    old = register(rng)
    mine, new = worked_on(rng, opened(*lines(old))), lines(changed(rng, old))
    one, other = (updated(mine, *rows, keep=keep)[0] for rows in (new, rng.sample(new, len(new))))
    assert unordered(one) == unordered(other)
    again = updated(one, *new)[1]
    assert (again.changes, again.conflicts) == ((), ())


@each_seed
def test_edits_to_other_cells_survive(seed):
    rng = random.Random(seed)
    rows = register(rng)
    study, expected = opened(*lines(rows)), {}
    for row in rows:
        name, frequency, loss = row[0], rng.randint(1, 99) / 1000, rng.randint(1, 99)
        if rng.random() < 0.5:
            study, row[2] = edited(study, "scenarios", name, frequency=frequency), loss
        else:
            study, row[1] = edited(study, "damage", name, amount=loss), frequency
        if rng.random() < 0.3:
            study = renamed(study, "scenarios", name, name := f"My {name}")
        expected[name] = (frequency, loss)
    new, merged = updated(study, *lines(rng.sample(rows, len(rows))))
    assert (merged.conflicts, figures(new)) == ((), expected)
