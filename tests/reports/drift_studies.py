"""Small invented studies that between them use every table and every kind of cash flow.

`test_workbook_drift.py` fills their blank columns by itself. A new table, or a column that works
only beside a keyword or another column, needs a row here.
"""

EVERYDAY = {
    "settings": {"years": 4, "discount_rate": 0.05, "residual_value": True, "value_of_life": 900},
    "scenarios": [
        {"id": "fire", "frequency": 0.1, "low": 0.05, "high": 0.2}
        | {"fatalities": 2, "injured": 3, "affected": 9},
        {"id": "spread", "parent": "fire", "probability": 0.6, "injured": 5},
    ],
    "damage": [
        {"scenario": "fire", "component": "assets", "amount": 9000},
        {"scenario": "spread", "component": "downtime", "quantity": 7, "unit_cost": 400},
        {"scenario": "*", "component": "medical", "unit_cost": 90, "per": "injured"},
    ],
    "measures": [
        {"id": "wall", "capital_cost": 300, "annual_cost": 10, "lifetime": 3},
        {"id": "drill", "capital_cost": 20, "reliability": 0.8},
        {"id": "old", "annual_cost": 5, "status": "installed"},
    ],
    "effects": [
        {"measure": "wall", "scenario": "fire", "target": "assets", "after": 4000},
        {"measure": "wall", "scenario": "spread", "target": "frequency", "reduction": 0.4},
        {"measure": "wall", "scenario": "spread", "target": "injured", "reduction": 0.5},
        {"measure": "drill", "scenario": "fire", "target": "fatalities", "after": 1},
        {"measure": "drill", "scenario": "*", "target": "fatalities", "reduction": 0.3},
        {"measure": "old", "scenario": "fire", "target": "frequency", "reduction": 0.2},
    ],
}

RANGES = {
    "settings": {"years": 2, "discount_rate": 0.1},
    "scenarios": [{"id": "leak", "low": 0.1, "high": 0.4, "fatalities": 1, "affected": 4}],
    "damage": [
        {"scenario": "leak", "component": "assets", "low": 0, "high": 5000},
        {"scenario": "leak", "component": "life", "unit_cost": 800, "per": "fatalities"},
        {"scenario": "leak", "component": "evacuation", "unit_cost": 20, "per": "affected"},
    ],
    "measures": [
        {"id": "bund", "capital_cost": 200, "capital_cost_low": 100, "capital_cost_high": 500}
        | {"annual_cost_low": 4, "annual_cost_high": 9},
        {"id": "valve", "capital_cost_low": 30, "capital_cost_high": 70}
        | {"annual_cost": 3, "annual_cost_low": 1, "annual_cost_high": 8},
    ],
    "effects": [
        {"measure": "bund", "scenario": "leak", "target": "damage", "low": 0.2, "high": 0.7},
        {"measure": "valve", "scenario": "leak", "target": "frequency", "reduction": 0.3},
    ],
}

PLAN = {
    "settings": {"years": 5, "first_year": 2030},
    "discount": [{"from_year": 1, "rate": 0.06}, {"from_year": 2032, "rate": 0.03}],
    "budgets": [{"year": 1, "budget": 900}],
    "scenarios": [{"id": f"T{n}", "return_period": n, "curve": "flood"} for n in (10, 50, 200)],
    "damage": [{"scenario": "*", "component": "assets", "amount": 8000}],
    "measures": [
        {"id": "dike", "design_return_period": 50},
        {"id": "pump", "capital_cost": 60, "build_years": 2, "earliest_year": 2},
    ],
    "payments": [{"measure": "dike", "year": year, "amount": 150 * year} for year in (1, 3)],
    "effects": [
        {"measure": "dike", "scenario": "*", "target": "money", "reduction": 0.9},
        {"measure": "pump", "scenario": "T10", "target": "damage", "reduction": 0.5},
    ],
}

_LAWS = dict.fromkeys(("death_law", "injury_law", "loss_law"), "walls")
HAZARD = {
    "settings": {"years": 2, "discount_rate": 0.05},
    "scenarios": [
        {"id": "blast", "frequency": 0.02},
        {"id": "knock_on", "parent": "blast", "probability": 0.5},
        {"id": "theft", "frequency": 0.5},
    ],
    "damage": [
        {"scenario": "*", "component": "other", "amount": 700},
        {"scenario": "blast", "component": "life", "unit_cost": 800, "per": "fatalities"},
    ],
    "measures": [
        {"id": "move", "capital_cost": 100, "reliability": 0.7, "category": "x"},
        {"id": "shrink", "capital_cost": 50},
    ],
    "effects": [
        {"measure": "move", "scenario": "blast", "target": "money", "reduction": 0.3},
        {"measure": "move", "scenario": "theft", "target": "frequency", "after": 0.2},
        {"measure": "shrink", "scenario": "*", "target": "money", "reduction": 0.1},
    ],
    "hazards": [
        {"id": "tank", "scenario": "blast", "calculator": "fireball"},
        {"id": "drum", "scenario": "blast", "calculator": "fireball"},
    ],
    "hazard_inputs": [
        {"hazard": key, "input": "mass_kg", "value": 30_000} for key in ("tank", "drum")
    ],
    "places": [{"id": "shop", "people": 3, "asset_value": 90_000}, {"id": "town", "density": 50}],
    "exposure": [
        {"hazard": "tank", "place": "shop", "distance_m": 200} | _LAWS,
        {"hazard": "tank", "place": "town", "distance_m": 100, "outer_m": 300} | _LAWS,
        {"hazard": "drum", "place": "shop", "distance_m": 250, "limit": 900, "branch": "knock_on"}
        | _LAWS,
    ],
    "laws": [{"law": "walls", "form": "lognormal", "load": 20, "spread": 0.8}],
    "changes": [
        {"measure": "move", "hazard": "tank", "input": "distance_m", "place": "shop", "add": 50},
        {"measure": "shrink", "hazard": "tank", "input": "mass_kg", "factor": 0.5},
        {"measure": "shrink", "hazard": "tank", "input": "protection_factor", "value": 1.2},
    ],
    "hierarchy": [{"id": "x"}, {"id": "y"}],
    "judgments": [{"a": "x", "b": "y", "value": 3}],
    "weight_sets": [{"set": "s", "node": "x", "weight": 2}],
    "cases": [{"case": "dear", "key": "discount_rate", "value": 0.1}],
    "criteria": [{"name": "Line", "constant": 0.1, "slope": 1}],
}

STUDIES = {"everyday": EVERYDAY, "ranges": RANGES, "plan": PLAN, "hazard": HAZARD}
