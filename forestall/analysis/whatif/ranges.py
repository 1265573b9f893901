"""From the tables' figures and ranges to the vector that what-ifs vary, and back to their names."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from damage.arrays import NONE
from forestall.base.cells import to_typed
from forestall.base.columns import EVERY, Column
from forestall.base.i18n import _
from forestall.base.vocabulary import fold
from forestall.study.edits.typed_tables import labels_of
from forestall.study.schema.core import COSTS, YEARLY, DamageLine, Effect, Measure, Scenario
from forestall.study.schema.tables import TABLES, column_in
from forestall.study.study import Study
from measures.effects import values_before
from measures.whatif.sampling import Shape, UncertainInputs

_Ranged = Scenario | DamageLine | Effect | Measure


@dataclass(frozen=True)
class Entry:
    """Where one entry of the vector stands in the study, and what people call it."""

    table: str
    index: int
    """The row's position in its table, from 0."""
    column: Column
    name: str
    moves_with: str | None
    """The label of the entries that take the same percentile in a draw."""


def _entry_cells(study: Study) -> Iterator[tuple[str, int, _Ranged, str]]:
    """Each entry's table, position, record and column, in the order of the vector's blocks."""
    for table in ("scenarios", "damage", "effects"):
        main = TABLES[table].main
        for index, row in enumerate(getattr(study, table)):
            stated = (name for name in main if getattr(row, name) is not None)
            yield table, index, row, next(stated, main[0])
    for cost in COSTS:
        for index, row in enumerate(study.measures):
            yield "measures", index, row, cost


def _range_of(row: _Ranged, column: str) -> tuple[float | None, float | None]:
    if isinstance(row, Measure):
        return getattr(row, f"{column}_low"), getattr(row, f"{column}_high")
    return row.low, row.high


def has_ranges(study: Study) -> bool:
    """Whether any scenario, line of damage, effect or cost is given with a range."""
    rows: tuple[Scenario | DamageLine | Effect, ...] = (
        *study.scenarios,
        *study.damage,
        *study.effects,
    )
    return any(row.low is not None for row in rows) or any(
        _range_of(measure, cost)[0] is not None for measure in study.measures for cost in COSTS
    )


def inputs_of(study: Study) -> UncertainInputs:
    """The study's figures as one vector, with each entry's range, distribution and label.

    Its blocks are the scenarios, the lines of damage, the effects, the capital costs and the
    running costs. Each has one entry for a row, in the unit in which that was stated.
    """
    model, cells = study.model, []
    label_numbers: dict[str, int] = {}
    for table, index, row, column in _entry_cells(study):
        stated, (low, high) = getattr(row, column), _range_of(row, column)
        if isinstance(stated, str):
            # A word is no estimate, so no what-if moves it.
            stated = low = high = 1.0 if stated == YEARLY else 0.0
        elif stated is None and isinstance(row, Measure):
            stated = 0.0
        label = (
            label_numbers.setdefault(fold(row.moves_with), len(label_numbers))
            if row.moves_with
            else NONE
        )
        shape = study.implied.get((table, index, column), Shape[row.distribution.upper()])
        cells.append((stated, low, high, shape, label))
    # As (entries, 5), even with no entries. An end that is None becomes NaN.
    by_entry = np.array(cells, dtype=float).reshape(-1, 5)
    values, lows, highs, shapes, labels = by_entry.T
    return UncertainInputs(
        sizes=(
            len(study.scenarios),
            len(study.damage),
            len(study.effects),
            model.count,
            model.count,
        ),
        stated=values,
        low=lows,
        high=highs,
        shape=shapes.astype(np.intp),
        label=labels.astype(np.intp),
        is_period=np.array([row.return_period is not None for row in study.scenarios], bool),
        before=values_before(
            model.losses.effects,
            model.losses.scenarios,
            model.losses.lines,
            model.losses.stated_amounts,
        ),
    )


def entries_of(study: Study) -> list[Entry]:
    """The place and the name of each entry of `inputs_of`, in the same order.

    A name that is already taken is followed by its row's number.
    """
    scenarios = labels_of(study, "scenarios") | {EVERY: _("Every scenario")}
    measures = labels_of(study, "measures")

    def name(row: _Ranged, column: Column) -> str:
        if isinstance(row, DamageLine):
            kind = to_typed(row.component, TABLES["damage"].columns["component"])
            return f"{scenarios[row.scenario]}: {row.item or kind}"
        if isinstance(row, Effect):
            target = to_typed(row.target, TABLES["effects"].columns["target"]).lower()
            return f"{measures[row.measure]} → {scenarios[row.scenario]}: {target}"
        owner = (scenarios if isinstance(row, Scenario) else measures)[row.id]
        return f"{owner}: {_(column.label).lower()}"

    entries, seen = [], set()
    for table, index, row, main in _entry_cells(study):
        column = column_in(TABLES[table], main, vars(row))
        label = name(row, column)
        shown = f"{label} ({index + 1})" if label in seen else label
        entries.append(Entry(table, index, column, shown, row.moves_with))
        seen.add(label)
    return entries


def driver_names(study: Study, inputs: UncertainInputs) -> list[str]:
    """A name for each of `inputs.drivers`: the group's label, or else its one entry's name."""
    entries = entries_of(study)
    return [entries[first].moves_with or entries[first].name for first, *_rest in inputs.drivers]
