"""Every figure of a simulation follows the plan's start years, build years and replacements."""

import math

import pytest

from forestall import Study, example, simulate


def late_wall():
    """A wall takes 2 years to build. It leaves 0.2 of the floods, and ends a bank that left 0.5."""
    flood = {"scenario": "flood", "target": "frequency"}
    return Study.from_dict(
        {
            "settings": {"years": 10, "discount_rate": 0},
            "scenarios": [{"id": "flood", "frequency": 0.4}],
            "damage": [
                {"scenario": "flood", "component": "assets", "amount": 1000}
                | {"low": 500, "high": 1500}
            ],
            "measures": [
                {"id": "bank", "status": "installed"},
                {"id": "wall", "capital_cost": 100, "build_years": 2, "excludes": "bank"},
            ],
            "effects": [
                flood | {"measure": "bank", "reduction": 0.5},
                flood | {"measure": "wall", "reduction": 0.8},
            ],
        }
    )


def test_sprinklers_bought_in_the_last_year_protect_only_that_year():
    luck = simulate(example("minimal"), "sprinklers@10", draws=2).luck
    assert luck.after.mean == pytest.approx(9 * 40_000 + 16_000)


@pytest.mark.parametrize(("start", "working_years"), [(1, 8), (5, 4), (7, 2)])
def test_luck_and_npu_count_only_the_years_in_which_a_measure_works(start, working_years):
    found = simulate(late_wall(), f"wall@{start}", draws=2000)
    floods = 0.2 * (10 - working_years) + 0.08 * working_years
    after = found.luck.after
    assert (found.luck.before.mean, after.mean) == pytest.approx((2000, 1000 * floods))
    assert after.chance_of_accident == pytest.approx(1 - math.exp(-floods))
    assert after.curve[0].chance == pytest.approx(1 - math.exp(-floods), abs=0.015)

    def npu(amount, years=working_years):
        return 0.12 * amount * max(years, 0) - 100

    assert (found.portfolio.point, found.tornado.npu) == pytest.approx((npu(1000),) * 2)
    assert found.portfolio.mean == pytest.approx(npu(1000), abs=4 * found.portfolio.standard_error)
    assert found.measures[1].point == pytest.approx(npu(1000, years=8))
    ends = {bar.column: (bar.npu_low, bar.npu_high) for bar in found.tornado.bars}
    assert ends["amount"] == pytest.approx((npu(500), npu(1500)))
    assert ends["years"] == pytest.approx([npu(1000, working_years + more) for more in (-2, 2)])
