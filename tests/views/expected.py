"""What belongs under each header of each table, read from the results by name."""

from forestall import Study, evaluate, optimize, risk, simulate, sweep, weights
from forestall.analysis.evaluation import change_by_scenario
from forestall.analysis.hazards import tolls
from forestall.analysis.optimum import budget_frontier
from forestall.analysis.whatif import rates
from forestall.analysis.whatif.cases import compare_cases, compare_schedules
from tests.study.test_hazard_link import yard


def varied_study():
    """It fills every table, and no two columns of a table are alike. The figures are invented."""
    study = yard(
        hierarchy=[
            {"id": "site"},
            *({"id": key, "parent": "site", "level": n / 7} for n, key in enumerate("xyz", 1)),
            {"id": "staff", "level": 0.6},
        ],
        judgments=[
            {"expert": expert, "a": a, "b": b, "value": value}
            for expert, values in (("Ann", (2, 5, 3)), ("Bo", (0.5, 3, 4)))
            for (a, b), value in zip(("xy", "xz", "yz"), values, strict=True)
        ],
        criteria=[{"name": "Line", "constant": 0.01, "slope": 1}],
        cases=[{"case": "Short", "key": "years", "value": 1}],
        alternatives=[{"id": "Other", "measures": "gold"}],
    )
    study["settings"] |= {"years": 6, "discount_rate": 0.05, "value_of_life": 900}
    study["scenarios"] += [
        {"id": "flood", "frequency": 0.07, "low": 0.01, "high": 0.3, "fatalities": 2},
        {"id": "slide", "parent": "flood", "probability": 0.3, "note": "Invented"},
        {"id": "leak", "frequency": 0.1, "fatalities": 1},
    ]
    study["damage"] += [
        {"scenario": "flood", "component": "assets", "amount": 7000, "low": 3000, "high": 9000},
        {"scenario": "slide", "component": "downtime", "amount": 4100},
    ]
    study["places"][0] |= {"asset_value": 5300, "risk_limit": 1e-12}
    study["exposure"][0] |= {"limit": 14, "loss_law": "buildings"}
    study["measures"] += [
        {"id": "dam", "capital_cost": 1130, "annual_cost": 17, "category": "x", "progress": 0.3},
        {"id": "pump", "capital_cost": 210, "annual_cost": 43, "lifetime": 4},
        {"id": "gold", "capital_cost": 9100, "annual_cost": 5},
        {"id": "seal", "capital_cost": 463},  # It pays only at a slightly lower rate.
    ]
    study["effects"] = [
        {"measure": measure, "scenario": "flood", "target": "frequency", "reduction": reduction}
        for measure, reduction in (("dam", 0.7), ("pump", 0.31), ("gold", 0.9))
    ]
    study["effects"].append(
        {"measure": "seal", "scenario": "leak", "target": "frequency", "reduction": 0.9}
    )
    return Study.from_dict(study)


def under(items, headers):
    """{header: cells}, where a header is given the path of an attribute, or a function."""

    def cell(item, source):
        if callable(source):
            return source(item)
        for name in source.split("."):
            item = getattr(item, name)
        return item

    return {header: [cell(item, source) for item in items] for header, source in headers.items()}


APPRAISAL = {
    "NPU": "npu",
    "Capital cost": "capital_cost",
    "Annual cost": "annual_cost",
    "Prevented a year": "prevented_per_year",
    "Prevented, present value": "pv_prevented",
    "Costs, present value": "pv_cost",
    "Benefit-cost ratio": "bcr",
    "IRR": "irr",
    "Payback year": "payback_year",
    "Break-even factor": "break_even_factor",
}
SPREAD = {
    "Alternative": "name",
    "Mean": "mean",
    "Chance that it pays": "chance_positive",
    "Chance of being best": "chance_best",
    "5th percentile": "p05",
    "Median": "p50",
    "95th percentile": "p95",
    "Point estimate": "point",
    "Sampling error": "standard_error",
}
LIVES = {
    "Measure": "name",
    "Lives saved a year": "lives_saved_per_year",
    "Cost per life": "cost_per_life",
    "Net cost per life": "net_cost_per_life",
    "Costs, present value": "pv_cost",
    "Net cost": "net_cost",
    "Justified spend": "justified_spend",
}
CASES = {"Case": "name", "NPU of this set": "set_npu", "NPU of the best set": "best.npu"}
BEFORE_AFTER = {"Before": "before", "After": "after"}


def expected_tables(study):
    """By each table's key. Every column of figures is here, and the words that tell rows apart."""
    best = optimize(study)
    chosen = best.portfolio.measures
    parts = _appraisal(study, best), _rates(study, chosen), _draws(study, chosen)
    parts += _lives(study, chosen), _score(study, chosen)
    return {key: table for part in parts for key, table in part.items()}


def _appraisal(study, best):
    found, flows = evaluate(study, "gold"), best.portfolio.cash_flow
    scenarios = found.baseline.scenarios
    changes = change_by_scenario(study, study.choose(best.portfolio.measures))
    request = [one.capital_cost for one in best.overlap.members]
    request += [best.portfolio.capital_cost, best.portfolio.annual_cost]
    components = {"Assets": "assets", "Downtime": "downtime", "Life": "life"}
    return {
        "portfolio": under(
            best.overlap.members,
            {
                "Measure": "name",
                "Capital cost": "capital_cost",
                "NPU alone": "npu_alone",
                "NPU added": "npu_added",
            },
        ),
        "left-out": under(
            best.left_out,
            {"Measure": "name", "Why it is out": "explanation", "NPU added": "npu_added"},
        ),
        "budget-by-year": under(
            flows,
            {"Year": "year", "Purchases": "bought", "Running costs": "running", "Total": "spend"},
        ),
        "cash-flow": under(
            flows,
            {
                "Year": "year",
                "Prevented": "prevented",
                "Cost": "cost",
                "Discounted net": "discounted",
                "Cumulative NPU": "cumulative",
            },
        ),
        "before-and-after": under(
            changes, {"Scenario": "name", **BEFORE_AFTER, "Prevented": "prevented"}
        ),
        "measures-compared": under(
            sorted(found.measures, key=lambda measure: -measure.npu),
            {"Measure": "name", **APPRAISAL},
        ),
        "sets-compared": under(
            [best.portfolio, found.portfolio], APPRAISAL | {"Protection score": "protection_score"}
        ),
        "budget-frontier": under(
            budget_frontier(study),
            {"Capital cost": "capital_cost", "NPU": "npu", "Protection score": "protection_score"},
        ),
        "damage-by-component": under(
            found.baseline.ranked,
            {
                "Scenario": "name",
                "Expected annual damage": "expected_annual_damage",
                "Events a year": "frequency",
                "Damage per event": "damage",
            }
            | {
                label: lambda s, key=key: s.components.get(key) for label, key in components.items()
            },
        ),
        "event-tree": {"Probability": [None, None, 0.3, None]}
        | under(
            scenarios,
            {
                "Events a year": "frequency",
                "Own damage": "damage",
                "With its parents": "damage_with_parents",
            },
        ),
        "plan-by-year": {"Year 1": request, "Total": request},
        "settings-used": {},
        "effects-assumed": {},
        "sources": {"Note": ["Invented"]},
        "notes": {"Table": ["Scenarios"], "Note": ["Invented"]},
    }


def _by_rate(tried, rows):
    return {f"{100 * rate:.4g}%": [row[n] for row in rows] for n, rate in enumerate(tried)}


def _rates(study, chosen):
    span = rates.usual_span(study)
    every = rates.beside_each_measure(study, chosen)
    usual = rates.spaced(*span, 11)
    found = rates.npu_curves(study, every, rates.with_study_rate(study, usual))
    grid = rates.rate_by_period(study, chosen, usual)
    return {
        "rate-bands": under(rates.rate_bands(study, *span), {"From": "low", "To": "high"}),
        "cases-compared": under(compare_cases(study, chosen), CASES),
        "schedules": under(compare_schedules(study, chosen), CASES),
        "swaps": under(
            found.swaps,
            {"Rate": "rate", "Better below it": "better_below", "Better above it": "better_above"},
        ),
        "npu-by-rate": under(found.curves, {"Alternative": "name", "IRR": "irr"})
        | _by_rate(found.rates, [curve.npu for curve in found.curves]),
        "rate-by-period": {"Period, years": list(grid.periods)} | _by_rate(grid.rates, grid.npu),
        "best-by-rate": under(
            sweep(study, [0.02, 0.4]).rates,
            {"Rate": "rate", "NPU": "portfolio.npu", "Capital cost": "portfolio.capital_cost"},
        ),
    }


def _draws(study, chosen):
    found = simulate(study, chosen)

    def scaled(name):
        def value(bar):
            figure = getattr(bar, name)
            return figure and figure * (100 if bar.is_share else 1)

        return value

    return {
        "sensitivity": under(
            found.tornado.bars,
            {
                "Stated": scaled("stated"),
                "Switching value": scaled("switching_value"),
                "NPU at low": "npu_low",
                "NPU at high": "npu_high",
            },
        ),
        "simulated-sets": under([found.portfolio, *found.other_sets], SPREAD),
        "simulated-measures": under(sorted(found.priced, key=lambda one: -one.mean), SPREAD),
        "drivers": under(
            found.drivers,
            {
                "Input": "name",
                "Share of the variance": "share_of_variance",
                "Shift of the mean": "shift_of_mean",
            },
        ),
        "luck": {"State": ["Before", "After"]}
        | under(
            [found.luck.before, found.luck.after],
            {
                "Chance of an accident": "chance_of_accident",
                "Mean": "mean",
                "Median": "p50",
                "95th percentile": "p95",
                "99th percentile": "p99",
            },
        ),
    }


def _lives(study, chosen):
    found, (toll,) = risk(study, chosen), tolls(study, study.choose(chosen))
    before = sorted(found.before.scenarios, key=lambda one: -one.expected_fatalities)
    after = [next(one for one in found.after.scenarios if one.name == b.name) for b in before]
    harms = ("Fatalities", "Injured", "Affected", "Assets lost")

    def savers(every):
        return under(sorted(every, key=lambda saver: saver.cost_per_life), LIVES)

    def curve(before, after, size):
        states = {"State": ["Before"] * len(before) + ["After"] * len(after)}
        return states | under(
            [*before, *after], size | {"Events a year, this or worse": "frequency"}
        )

    return {
        "cost-per-life": savers(found.measures),
        "life-safety-test": savers(found.left_out),
        "individual-risk": under(
            found.places,
            {
                "Place": "name",
                **BEFORE_AFTER,
                "Limit": "limit",
                "Move further by, m": "further_m",
                "Or divide the load by": "protection_needed",
            },
        ),
        "loads": under(
            found.loads,
            {
                "Place": "place",
                "Hazard": "hazard",
                **BEFORE_AFTER,
                "Limit": "limit",
                "Distance needed, m": "distance_needed",
                "Or protection factor": "protection_needed",
            },
        ),
        "laws-in-force": under(found.loads, {"Place": "place", "Hazard": "hazard"}),
        "modelled": {"State": ["Before", "After"]}
        | {
            harm: [round(toll.before[n], 6), round(toll.after[n], 6)]
            for n, harm in enumerate(harms)
        },
        "criteria-met": under(
            found.criteria,
            {
                "Before": lambda line: line.worst_ratio(found.before),
                "After": lambda line: line.worst_ratio(found.after),
            },
        ),
        "deaths-by-scenario": under(
            before, {"Scenario": "name", "Before": "expected_fatalities", "Share before": "share"}
        )
        | under(after, {"After": "expected_fatalities", "Share after": "share"}),
        "fn": curve(found.before.fn, found.after.fn, {"Fatalities": "n"}),
        "fg": curve(found.before.fg, found.after.fg, {"Damage": "damage"}),
    }


def _score(study, chosen):
    found = weights(study, chosen)
    (family,) = (family for family in found.consistency if family.experts)
    return {
        "protection-score": under(
            found.nodes,
            {
                "Local weight": "local",
                "Global weight": "global_",
                "Level today": "level",
                "Level after": "level_after",
                "Weighted gap": "gap",
            },
        ),
        "consistency": {
            "Expert": ["All together", "Ann", "Bo"],
            "Consistency ratio": [round(one.ratio, 4) for one in (family, *family.experts)],
            "Agreement": [round(family.agreement, 4), None, None],
        },
    }
