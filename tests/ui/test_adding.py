"""Adding a hazard or moving a measure changes nothing else that the study says."""

import pytest

from forestall import Study, StudyError
from forestall.calculators import calculate
from forestall.study.edits.budgets import fixed_start, with_fixed_start, with_free_start
from forestall.study.edits.hazards import with_hazard
from forestall.study.schema.hazards import HAZARD_MODELS
from forestall.study.selection import Start
from forestall.study.study import study_of
from tests.studies import small


@pytest.mark.parametrize("calculator", HAZARD_MODELS)
def test_a_second_click_or_other_figures_under_a_taken_name_are_refused(calculator):
    model = HAZARD_MODELS[calculator]
    inputs = calculate(calculator, **model.example).inputs
    rows = {
        "scenarios": {"name": "Blast", "frequency": 0.01},
        "hazards": {"name": "First"},
        "places": {"name": "Yard", "people": 2, "presence": 0.5},
        "exposure": {"distance_m": 50, "death_law": "5%", "injury_law": "5%"},
    }
    study = study_of(with_hazard(Study.from_dict(small()).stored(), model, inputs, rows))
    for table, change in {
        "hazards": {"name": "Second"},
        "scenarios": {"frequency": 0.5},
        "places": {"people": 9},
    }.items():
        with pytest.raises(StudyError) as refusal:
            with_hazard(study.stored(), model, inputs, rows | {table: rows[table] | change})
        assert [problem.table for problem in refusal.value.problems] == [table]


@pytest.mark.parametrize("first_year", [None, 2030])
def test_a_kept_year_is_told_from_limits_that_leave_a_choice(first_year):
    measure = {"id": "m", "capital_cost": 1, "build_years": 1, "status": "required"}
    study = Study.from_dict(
        small(
            settings={"years": 10, "first_year": first_year},
            budgets=[{"year": year, "budget": 9} for year in (1, 2, 3)],
            measures=[measure | {"earliest_year": 2, "latest_year": 4}],
        )
    )
    kept = study_of(with_fixed_start(study, Start("m", 3)))
    freed = study_of(with_free_start(kept, "m"))
    assert [fixed_start(one, "m") for one in (study, kept, freed)] == [None, 3, None]
