"""A faulty study is refused with table, row, column and cause; a doubtful one is warned of."""

import pytest

from forestall import Study, StudyError, example
from forestall.files.opening import EXAMPLES
from forestall.library import presets
from forestall.study.edits import rows as edits
from forestall.study.study import study_of
from tests.studies import small

FIRE = {"id": "fire", "frequency": 0.1}
EFFECT = {"measure": "m", "scenario": "fire", "target": "damage"}
LINE = {"scenario": "fire", "component": "assets"}


def problems(document):
    with pytest.raises(StudyError) as refusal:
        Study.from_dict(document)
    return [str(problem) for problem in refusal.value.problems]


def branch(name, probability, parent="fire"):
    return {"id": name, "parent": parent, "probability": probability}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"settings": {"years": 0}}, "settings, years: 0 is too low"),
        ({"settings": {"discount_rate": 7}}, "Type 7% or 0.07"),
        ({"settings": {"budjet": 7}}, 'Did you mean "budget"'),
        ({"format": 4}, "newer"),
        ({"discount": [{"from_year": 2, "rate": 0.1}]}, "start at year 1"),
        ({"scenarios": [FIRE, {"id": "FIRE ", "frequency": 1}]}, "row 2, id"),
        ({"scenarios": [FIRE | {"return_period": 5}]}, "only one of"),
        ({"scenarios": [{"id": "fire"}]}, "row 1, frequency"),
        ({"scenarios": [FIRE, branch("a", 0.7), branch("b", 0.4)]}, "sum to 110%"),
        ({"scenarios": [FIRE, branch("a", 1, "b"), branch("b", 1, "a")]}, "circle"),
        ({"scenarios": [FIRE | {"low": 0.2, "high": 0.3}]}, "must hold the stated"),
        ({"damage": [LINE | {"amount": 1, "unit_cost": 2}]}, "not both"),
        ({"damage": [LINE | {"unit_cost": 2}]}, "needs a quantity"),
        ({"measures": [{"id": "m", "capital_cots": 5}]}, 'Did you mean "capital_cost"'),
        ({"measures": [{"id": "m", "category": "I"}]}, "is a group"),
        ({"effects": [EFFECT | {"scenario": "fier", "reduction": 1}]}, 'Did you mean "fire"'),
        ({"effects": [EFFECT | {"scenario": "*", "after": 1}]}, "every scenario"),
        ({"effects": [EFFECT | {"target": "injured", "after": 1}]}, "nothing of this kind"),
        ({"effects": [EFFECT | {"after": 1}, EFFECT | {"target": "assets", "after": 1}]}, "final"),
        (
            {
                "scenarios": [FIRE, branch("a", 0.7)],
                "effects": [EFFECT | {"scenario": "a", "target": "frequency", "reduction": -0.5}],
            },
            "above 1",
        ),
    ],
)
def test_a_fault_is_named(tables, words):
    assert words in " ".join(problems(small(**tables)))


def test_all_problems_come_at_once():
    study = small(
        scenarios=[{"id": "fire", "frequency": -1}],
        measures=[{"id": "m", "capital_cost": "12,5 млн?"}],
        effects=[EFFECT | {"reduction": 90}],
    )
    assert [problem.split(":")[0] for problem in problems(study)] == [
        "scenarios, row 1, frequency",
        "measures, row 1, capital_cost",
        "effects, row 1, reduction",
    ]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"effects": []}, "has no effect"),
        ({"damage": []}, "has no damage"),
        ({"damage": [LINE | {"component": "asets", "amount": 1}]}, "Did you mean"),
        (
            {
                "scenarios": [FIRE, branch("a", 0.5)],
                "damage": [LINE | {"scenario": "*", "amount": 1}],
            },
            "charged again",
        ),
    ],
)
def test_what_is_probably_unmeant_is_warned_of(tables, words):
    assert words in " ".join(map(str, Study.from_dict(small(**tables)).warnings))


def test_a_study_over_a_limit_is_refused_by_the_limit():
    assert "5,000 measures" in problems(small(measures=[{}] * 5001))[0]
    chain = [branch(f"s{n + 1}", 1, f"s{n}" if n else "fire") for n in range(60)]
    assert "50 levels" in problems(small(scenarios=[FIRE, *chain]))[0]


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_raise_no_warning(name):
    assert example(name).warnings == ()


def test_deleting_a_scenario_takes_its_branches_lines_and_effects():
    study = study_of(edits.without(example().stored(), "scenarios", {"fire"}))
    named = {row["scenario"] for table in ("damage", "effects") for row in study.tables[table]}
    assert not {"fire", "spread"} & (named | set(study.ids("scenarios")))


def test_a_tariff_applied_twice_counts_once_and_names_its_source():
    study = Study.from_dict(small(scenarios=[FIRE | {"fatalities": 2}]))
    for _ in range(2):
        study = study_of(presets.with_tariff(study, presets.presets("tariffs")[0]))
    assert study.model.losses.annual_damage(study.model.calendar.empty_plan()) == pytest.approx(
        0.1 * 2_001_000
    )
    assert study.tables["damage"][-1]["note"].endswith("2019")


def test_a_tariff_in_another_currency_is_refused():
    with pytest.raises(StudyError, match="RUB"):
        presets.with_tariff(example(), presets.presets("tariffs")[0])


def test_the_green_book_preset_chains_its_bands():
    study = Study.from_dict(small(settings={"years": 50}))
    study = study_of(presets.with_rates(study, presets.presets("rates")[1]))
    assert study.model.finance.flow_factors[-1] == pytest.approx(1.035**-30 * 1.03**-20)


def test_a_frequency_that_looks_like_a_return_period_draws_a_warning():
    study = Study.from_dict(small(scenarios=[{"id": "fire", "frequency": 50}]))
    assert "type 1/50" in str(study.warnings[0])
