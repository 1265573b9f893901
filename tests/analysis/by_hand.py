"""Invented studies that are small enough to work out by hand."""

from forestall import Study

LIVES = {"years": 10, "discount_rate": 0, "value_of_life": 1000, "disproportion": 2}


def fire(measures, effects, settings=None, /, **tables):
    """One death in ten years. An effect is (measure, target, reduction)."""
    return Study.from_dict(
        {
            "settings": LIVES | (settings or {}),
            "scenarios": [{"id": "fire", "frequency": 0.1, "fatalities": 1}],
            "measures": measures,
            "effects": [
                {"measure": measure, "scenario": "fire", "target": target, "reduction": reduction}
                for measure, target, reduction in effects
            ],
        }
        | tables
    )


def lines(*rows):
    return [{"scenario": "fire"} | row for row in rows]


def budgets(*amounts):
    return [{"year": year, "budget": amount} for year, amount in enumerate(amounts, 1)]


def criterion(constant, slope=1, name="Ours"):
    return {"name": name, "constant": constant, "slope": slope}


def starts(best):
    return {entry.id: entry.start for entry in best.schedule}


def blast(**place):
    """Tables for a fireball that kills everyone in the yard, unless "move" takes them away."""
    laws = {"death_law": "7", "injury_law": "no_harm", "loss_law": "no_harm"}
    return {
        "scenarios": [{"id": "fire", "frequency": 0.1}],
        "hazards": [{"id": "h", "scenario": "fire", "calculator": "fireball"}],
        "hazard_inputs": [{"hazard": "h", "input": "mass_kg", "value": 30_000}],
        "places": [{"id": "yard", "people": 1} | place],
        "exposure": [{"hazard": "h", "place": "yard", "distance_m": 50} | laws],
        "changes": [{"measure": "move", "hazard": "h", "input": "distance_m", "value": 5000}],
    }
