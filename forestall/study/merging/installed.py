"""Figures that a source lowered, perhaps because of a measure that the study counts already."""

from collections import defaultdict

from forestall.base.columns import EVERY, Row, Tables, name_of
from forestall.study.merging.cells import Cell, part_of
from forestall.study.schema.core import PEOPLE, YEARLY

_FACTORS = ("frequency", "probability", "amount", "unit_cost", "quantity", "share", *PEOPLE)


def is_lowered(cell: Cell, before: Row, after: Row) -> bool:
    """Whether a change to one cell of a scenario or a damage line makes the risk smaller."""
    old, new = _size(cell, before), _size(cell, after)
    return old is not None and new is not None and new < old


def _size(cell: Cell, row: Row) -> float | None:
    if cell[0] not in _FACTORS:
        return None
    part = part_of(row, cell)
    if "return_period" in part:
        return 1 / part["return_period"]
    if factors := [part[name] for name in _FACTORS if name in part]:
        return None if YEARLY in factors else factors[0] * (factors[1:] or [1])[0]
    if "low" in part and "high" in part:
        return (part["low"] + part["high"]) / 2
    return 0 if cell[0] in PEOPLE else 1 if cell[0] == "share" else None


class Installed:
    """What the installed measures of some tables act on."""

    def __init__(self, tables: Tables) -> None:
        installed = (row for row in tables["measures"] if row.get("status") == "installed")
        self._names = {row["id"]: name_of(row) for row in installed}
        self._yearly = {row["id"] for row in tables["scenarios"] if row.get("frequency") == YEARLY}
        self._effects: dict[str, list[Row]] = defaultdict(list)
        for effect in tables["effects"]:
            reduction = effect.get("reduction")
            does_no_good = isinstance(reduction, float) and reduction <= 0
            if effect["measure"] in self._names and not does_no_good:
                self._effects[effect["scenario"]].append(effect)

    def acting_on(self, table: str, row: Row, cell: Cell) -> tuple[str, ...]:
        """The names of those that reduce this cell of a scenario or a damage line."""
        scenario = row["id" if table == "scenarios" else "scenario"]
        reaches = {scenario, EVERY} if scenario != EVERY else set(self._effects)
        if table == "damage":
            targets = {"damage", "money", row["component"], row.get("per")}
            # A yearly loss has its frequency within it.
            targets |= {"frequency"} if scenario in self._yearly else set()
        elif cell[0] in PEOPLE:
            targets = {"damage", cell[0]} | ({"frequency"} if scenario in self._yearly else set())
        else:
            targets, reaches = {"frequency"}, {scenario} if "parent" in row else reaches
        effects = (effect for one in reaches for effect in self._effects.get(one, ()))
        names = {self._names[e["measure"]] for e in effects if e["target"] in targets}
        return tuple(sorted(names))
