"""Spreads, sensitivity and the consistency of judgments, against closed forms."""

from itertools import combinations

import pytest

from forestall import Study, simulate, weights
from tests.studies import small

UNDISCOUNTED = {"discount_rate": 0}


def test_a_measure_that_gains_nothing_never_beats_doing_nothing():
    study = Study.from_dict(small(measures=[{"id": "m", "capital_cost": 900}, {"id": "idle"}]))
    assert [one.chance_best for one in simulate(study, "m", draws=2).measures] == [0, 0]


def test_the_histogram_leaves_out_no_more_than_a_thousandth_at_each_end():
    document = small(settings=UNDISCOUNTED)
    document["damage"][0] |= {"low": 100, "high": 10_000, "distribution": "lognormal"}
    bins = simulate(Study.from_dict(document), "m", draws=5000).histogram
    assert 0.998 - 1e-9 <= sum(one.share for one in bins) <= 1


def test_the_tornado_moves_a_frequency_and_leaves_other_measures_out():
    document = small(settings=UNDISCOUNTED)
    document["measures"].append({"id": "other", "capital_cost": 70})
    bars = simulate(Study.from_dict(document), "m", draws=2, swing=0.2).tornado.bars
    [frequency] = (bar for bar in bars if bar.table == "scenarios")
    assert (frequency.npu_low, frequency.npu_high) == pytest.approx((400 - 100, 600 - 100))
    assert [bar.stated for bar in bars if bar.table == "measures"] == [100]


@pytest.mark.parametrize(
    ("size", "random_index"),
    [(3, 0.58), (4, 0.90), (5, 1.12), (6, 1.24), (7, 1.32), (8, 1.41), (9, 1.45), (10, 1.49)],
)
def test_a_ring_of_preferences_is_measured_against_saatys_random_index(size, random_index):
    """Each item is twice as important as the next in a ring, and equal to all others.

    Every row then adds up to the principal eigenvalue, which is size - 2 + 2 + 1/2.
    """
    judgments = [
        {"a": f"i{a}", "b": f"i{b}", "value": {1: 2, size - 1: 0.5}.get(b - a, 1)}
        for a, b in combinations(range(size), 2)
    ]
    document = small(hierarchy=[{"id": f"i{n}"} for n in range(size)], judgments=judgments)
    [family] = weights(Study.from_dict(document)).consistency
    assert family.ratio == pytest.approx(0.5 / (size - 1) / random_index)
