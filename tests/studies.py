"""Studies for tests, in their JSON form."""

import random
from decimal import Decimal

from forestall.files.readers.containers import unpack
from forestall.files.source import lay_out
from tests.oracle import PEOPLE

COMPONENTS = ("assets", "downtime", "environment", "goodwill")


def small(**tables):
    """One fire costing 1,000 once in ten years, and a measure that halves it for 100."""
    settings = {"years": 10, "discount_rate": 0.05} | tables.pop("settings", {})
    return {
        "settings": settings,
        "scenarios": [{"id": "fire", "frequency": 0.1}],
        "damage": [{"scenario": "fire", "component": "assets", "amount": 1000}],
        "measures": [{"id": "m", "capital_cost": 100}],
        "effects": [{"measure": "m", "scenario": "fire", "target": "damage", "reduction": 0.5}],
    } | tables


def partly_known():
    """With a yearly loss, a measure that has no price, and one that needs it."""
    study = small(settings={"value_of_life": 1000}, alternatives=[{"id": "a", "measures": "quote"}])
    study["scenarios"][0] |= {"fatalities": 1, "low": 0.05, "high": 0.2}
    study["scenarios"].append({"id": "theft", "frequency": "yearly"})
    study["damage"].append({"scenario": "theft", "component": "assets", "amount": 30})
    study["measures"] += [
        {"id": "quote", "capital_cost": "TBD", "annual_cost": 2, "picked": True},
        {"id": "needs", "capital_cost": 1, "requires": "quote"},
    ]
    study["effects"] += [study["effects"][0] | {"measure": key} for key in ("quote", "needs")]
    return study


def random_study(seed, measures=5, unit=1.0):
    """A sound study with every kind of scenario, line and effect. `unit` scales its money."""
    rng = random.Random(seed)
    scenarios = _scenarios(rng)
    ids = [row["id"] for row in scenarios]
    damage = [{"scenario": "*", "component": "medical", "unit_cost": 90 * unit, "per": "injured"}]
    damage += [{"scenario": "*", "component": "life", "unit_cost": 700 * unit, "per": "fatalities"}]
    for scenario in ids:
        damage.append(
            {"scenario": scenario, "component": "assets", "amount": rng.uniform(1, 9e3) * unit}
        )
        line = {"quantity": rng.randint(1, 30), "unit_cost": 70 * unit, "share": rng.random()}
        damage.append({"scenario": scenario, "component": rng.choice(COMPONENTS), **line})
    damage.append({"scenario": ids[0], "component": "goodwill", "amount": 10 * unit})
    rows = [_measure(rng, f"m{number}", unit) for number in range(measures)]
    study = {
        "settings": {
            "years": rng.randint(1, 30),
            "discount_rate": rng.choice([0, -0.01, 0.05, 0.2]),
            "basis": rng.choice(["frequency", "frequency", "period"]),
            "timing": rng.choice(["end", "middle", "start"]),
            "damage_growth": rng.choice([0, 0.03]),
            "cost_growth": rng.choice([0, 0.02]),
            "residual_value": rng.random() < 0.5,
        },
        "scenarios": scenarios,
        "damage": damage,
        "measures": rows,
        "effects": [effect for row in rows for effect in _effects(rng, row["id"], ids, unit)],
    }
    if rng.random() < 0.3:
        del study["settings"]["discount_rate"]
        study["discount"] = [{"from_year": 1, "rate": 0.06}, {"from_year": 4, "rate": 0.02}]
    return study


def _scenarios(rng):
    rows = [
        {"id": "a", "frequency": rng.uniform(0.01, 0.2)},
        {"id": "a1", "parent": "a", "probability": rng.uniform(0.01, 0.4)},
        {"id": "a2", "parent": "a", "probability": rng.uniform(0.01, 0.4)},
        {"id": "a11", "parent": "a1", "probability": rng.uniform(0.1, 1)},
        {"id": "b", "return_period": rng.randint(5, 80)},
        *({"id": f"c{years}", "return_period": years, "curve": "c"} for years in (10, 50, 200)),
    ]
    return [row | {count: rng.randint(1, 6) for count in PEOPLE} for row in rows]


def _measure(rng, name, unit):
    row = {"id": name, "capital_cost": float(f"{rng.uniform(0, 1500) * unit:.4g}")}
    row |= {"annual_cost": rng.randint(-10, 40) * unit} if rng.random() < 0.6 else {}
    return row | ({"lifetime": rng.randint(2, 40)} if rng.random() < 0.5 else {})


def _effects(rng, measure, ids, unit):
    for scenario in rng.sample([*ids, "*"], rng.randint(1, 4)):
        fixed = False
        for target in rng.sample(["frequency", "damage", *PEOPLE, *COMPONENTS], rng.randint(1, 3)):
            effect = {"measure": measure, "scenario": scenario, "target": target}
            if (
                scenario != "*"
                and target in ("assets", "damage")
                and not fixed
                and rng.random() < 0.4
            ):
                fixed = True
                yield effect | {"after": rng.uniform(0, 900) * unit}
            elif scenario != "*" and target in PEOPLE and rng.random() < 0.4:
                yield effect | {"after": rng.randint(0, 1)}
            else:
                on_branch = target == "frequency" and scenario[1:] and scenario[0] == "a"
                worse = [] if on_branch else [-rng.random()]
                yield effect | {"reduction": rng.choice([1, rng.random(), rng.random(), *worse])}


def shuffled(study, seed):
    rng = random.Random(seed)
    return {
        name: rng.sample(rows, len(rows)) if isinstance(rows, list) else rows
        for name, rows in study.items()
    }


def with_rules(study, seed):
    """The study with every kind of rule, a hierarchy and an objective, at random."""
    rng, rows = random.Random(seed), study["measures"]
    study["hierarchy"] = [
        {"id": item, "weight": rng.randint(1, 4), "level": rng.choice([0, 0.25, 0.9])}
        for item in "wxyz"
    ]
    for row in rows:
        others = [other["id"] for other in rows if other is not row]
        for rule in ("requires", "excludes"):
            row |= {rule: [rng.choice(others)]} if others and rng.random() < 0.15 else {}
        row["status"] = rng.choice(["required", "rejected", *["candidate"] * 14])
        row |= {"category": rng.choice("wxyz"), "progress": rng.choice([0, 0.2, 0.5, 1])}
    some = rng.sample(rows, len(rows) // 2)
    limits = {
        "budget": float(sum(Decimal(str(row["capital_cost"])) for row in some)),
        "annual_budget": float(sum(Decimal(str(row.get("annual_cost", 0))) for row in some)),
        "min_score": rng.uniform(0.2, 0.8),
        "objective": "score",
    }
    odds = {"budget": 0.8, "annual_budget": 0.3, "min_score": 0.3, "objective": 0.3}
    study["settings"] |= {key: value for key, value in limits.items() if rng.random() < odds[key]}
    return study


def read_draft(name, data):
    """As an upload is read."""
    return lay_out(unpack([(name, data)])).draft


def deadly_study(seed):
    """Measures that cut frequencies, cut deaths, may fail and move people; and limits on risk."""
    rng = random.Random(seed)
    scenarios = [
        {"id": "a", "frequency": 0.05, "fatalities": rng.choice([0, 0.4, 1]), "injured": 3},
        {"id": "a1", "parent": "a", "probability": 0.2, "fatalities": rng.randint(1, 9)},
        {"id": "b", "frequency": 0.02, "fatalities": rng.randint(0, 4), "injured": 2},
    ]
    ids = [row["id"] for row in scenarios]
    measures = [
        {
            "id": f"m{n}",
            "capital_cost": rng.randint(1, 30) * 100,
            "reliability": rng.choice([1, 1, 0.9, 0.6]),
        }
        for n in range(5)
    ]
    measures[0] |= {"excludes": ["m1"]} if rng.random() < 0.3 else {}
    measures[2] |= {"requires": ["m3"]} if rng.random() < 0.3 else {}
    targets = ("frequency", "frequency", "fatalities", "fatalities", "damage", "money", "injured")
    study = {
        "settings": {"years": 10, "discount_rate": 0, "value_of_life": 1000, "disproportion": 2},
        "scenarios": scenarios,
        "damage": [
            *({"scenario": s, "component": "assets", "amount": rng.randint(1, 5000)} for s in ids),
            {"scenario": "*", "component": "medical", "unit_cost": 300, "per": "injured"},
            {"scenario": "*", "component": "life", "unit_cost": 500, "per": "fatalities"},
        ],
        "measures": measures,
        "effects": [
            {"measure": row["id"], "scenario": scenario, "target": rng.choice(targets)}
            | {"reduction": rng.choice([0.3, 0.5, 0.8, 0.9, -0.3])}
            for row in measures
            for scenario in rng.sample([*ids, "*"], 2)
        ],
    }
    study["settings"] |= {"budget": rng.randint(20, 70) * 100} if rng.random() < 0.6 else {}
    if rng.random() < 0.8:
        study["criteria"] = [
            {"name": "Line", "constant": rng.uniform(0.05, 0.4), "slope": rng.choice([1, 2])}
        ]
    return study | (_fireball(rng) if rng.random() < 0.6 else {})


def _fireball(rng):
    laws = {"death_law": "7", "injury_law": "no_harm", "loss_law": "no_harm"}
    places = [
        {"id": name, "people": rng.randint(1, 4), "presence": rng.choice([0.2, 0.5, 1])}
        | {"risk_limit": rng.choice([0.004, 0.01, 0.1])}
        for name in "pq"
    ]
    move = {"hazard": "h", "input": "distance_m", "value": 2000}
    return {
        "hazards": [{"id": "h", "scenario": rng.choice(["a1", "b"]), "calculator": "fireball"}],
        "hazard_inputs": [{"hazard": "h", "input": "mass_kg", "value": 30_000}],
        "places": places,
        "exposure": [{"hazard": "h", "place": name, "distance_m": 50} | laws for name in "pq"],
        "changes": [move | {"measure": "m4", "place": "p"}, move | {"measure": "m1", "place": "q"}],
    }
