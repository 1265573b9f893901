"""No all-clear, and no advice, may rest on a limit on risk to life that is not met."""

import pytest

from forestall import Study, optimize, risk, simulate
from forestall.analysis.whatif.means import advice_at_means
from forestall.analysis.whatif.rates import rate_bands
from tests.analysis.test_safety import LIVES, deadly
from tests.studies import small

LINE = [{"name": "Tolerable", "plot": "fn", "constant": 0.01, "slope": 1}]
WALL = [("wall", "frequency", 0.99)]


@pytest.mark.parametrize("build_years", [9, 10, 12])
def test_a_measure_that_works_too_late_gives_no_all_clear(build_years):
    wall = {"id": "wall", "capital_cost": 1, "build_years": build_years}
    safety = risk(deadly([wall], WALL, criteria=LINE), ["wall"]).safety
    assert safety.ok is False
    assert safety.years_in_breach == tuple(range(1, min(build_years, 10) + 1))
    assert any("year" in finding for finding in safety.findings)


def at_means(study):
    return advice_at_means(study, study.choose(optimize(study).portfolio.starts))


@pytest.mark.parametrize("others", [0, 30])
def test_a_dearer_mean_price_never_advises_dropping_what_keeps_the_limit(others):
    wall = {"id": "wall", "capital_cost": 5000, "capital_cost_low": 4000, "capital_cost_high": 9000}
    measures = [wall, *({"id": f"x{n}", "capital_cost": 1000} for n in range(others))]
    effects = WALL + [(f"x{n}", "money", 0.01) for n in range(others)]
    study = deadly(measures, effects, criteria=LINE, settings={"objective": "safety"})
    assert at_means(study) == ""


def near_the_limit(frequency, low, high):
    fire = {"id": "fire", "frequency": frequency, "low": low, "high": high, "fatalities": 1}
    return Study.from_dict(
        small(
            settings=LIVES | {"objective": "safety"},
            scenarios=[fire],
            measures=[{"id": "m", "capital_cost": 5000}],
            effects=[
                {"measure": "m", "scenario": "fire", "target": "frequency", "reduction": 0.99}
            ],
            criteria=LINE,
        )
    )


def test_a_limit_that_is_broken_only_at_the_means_is_pointed_out():
    """The PERT mean is (0.008 + 4 x 0.009 + 0.05) / 6 = 0.0157, and the limit is 0.01."""
    assert "but not at their ranges' means" in at_means(near_the_limit(0.009, 0.008, 0.05))


def test_information_is_not_valued_by_plans_that_break_the_limit_today():
    """Doing nothing is best in the low draws, but only the measure may be adopted as stated."""
    found = simulate(near_the_limit(0.012, 0.001, 0.02), draws=200, solves=10)
    assert found.value_of_information == pytest.approx(0, abs=1e-6)


def test_the_bands_of_rates_count_lives_under_the_safety_objective():
    """The saver is worth 200 a year in lives, and the earner 90 in money. Only one fits."""
    measures = [{"id": "saver", "capital_cost": 500}, {"id": "earner", "capital_cost": 100}]
    effects = [("saver", "fatalities", 1), ("earner", "money", 0.9)]
    study = deadly(measures, effects, settings={"objective": "safety", "budget": 500})
    first, second = rate_bands(study, 0, 0.5)
    assert (first.measures, second.measures) == (("saver",), ("earner",))
    annuity = (1 - (1 + first.high) ** -10) / first.high
    assert 200 * annuity - 500 == pytest.approx(90 * annuity - 100)
