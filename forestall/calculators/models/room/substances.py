"""The substances: those of the table, and the user's own."""

from forestall.base.i18n import N_
from forestall.calculators.models.lookup import row_named

SUBSTANCES = {
    "hydrogen": N_("Hydrogen"),
    "methane": N_("Methane"),
    "propane": N_("Propane"),
    "n-butane": N_("n-Butane"),
    "ethylene": N_("Ethylene"),
    "acetylene": N_("Acetylene"),
    "ammonia": N_("Ammonia"),
    "carbon monoxide": N_("Carbon monoxide"),
    "acetone": N_("Acetone"),
    "benzene": N_("Benzene"),
    "toluene": N_("Toluene"),
    "xylene (mixed)": N_("Xylene"),
    "methanol": N_("Methanol"),
    "ethanol": N_("Ethanol"),
    "isopropanol": N_("Isopropanol"),
    "n-butanol": N_("n-Butanol"),
    "n-hexane": N_("n-Hexane"),
    "n-heptane": N_("n-Heptane"),
    "ethyl acetate": N_("Ethyl acetate"),
    "n-butyl acetate": N_("n-Butyl acetate"),
    "diethyl ether": N_("Diethyl ether"),
    "petrol AI-93 summer": N_("Petrol AI-93, summer"),
    "petrol AI-93 winter": N_("Petrol AI-93, winter"),
    "diesel summer": N_("Diesel, summer"),
    "diesel winter": N_("Diesel, winter"),
    "kerosene KO-20": N_("Kerosene KO-20"),
    "sugar dust": N_("Sugar dust"),
    "gas": N_("Another gas"),
    "liquid": N_("Another liquid"),
    "dust": N_("Another dust"),
    "water-reactive": N_("A water-reactive substance"),
}
_USER_DEFINED = ("gas", "liquid", "dust", "water-reactive")
_COLUMNS = {
    "molar_mass": "molar_mass_kg_kmol",
    "flash_point_c": "flash_point_C",
    "heat_of_combustion_kj_kg": "heat_of_combustion_kJ_kg",
}


def tabled(substance: str) -> dict[str, object]:
    """Its state, and the properties that are known, named like the inputs that can replace them."""
    if substance in _USER_DEFINED:
        return {"state": substance}
    row = row_named("substances", substance)
    known: dict[str, object] = {"state": row["state"], "formula": row["formula"]}
    known |= {name: float(row[column]) for name, column in _COLUMNS.items() if row[column]}
    if row["antoine_A"]:
        known["antoine"] = [float(row[f"antoine_{letter}"]) for letter in "ABC"]
        known["antoine_range"] = float(row["antoine_from_C"]), float(row["antoine_to_C"])
    return known
