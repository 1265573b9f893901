"""The workbook is a second implementation of NPU. These tests keep it from leaving the engine.

They take every numeric column and setting from the schema, so a new one is tried as well.
"""

from contextlib import suppress
from copy import deepcopy
from typing import NamedTuple

import pytest

from forestall import Study, StudyError
from forestall.base.columns import NUMERIC, Kind
from forestall.reports import contents
from forestall.reports.workbook import addresses
from forestall.study.checks.implied import bounded
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.tables import TABLES, column_in
from measures.costs import FlowKind
from tests.reports.drift_studies import STUDIES
from tests.reports.spreadsheet import assert_stored_values_are_recomputed, exported

FIGURES = [f"settings.{key}" for key, column in SETTINGS.items() if column.kind in NUMERIC] + [
    f"{table.name}.{column.name}"
    for table in TABLES.values()
    for column in table.declared
    if column.kind in {*NUMERIC, Kind.VARIES} and table.name != "settings"
]
NO_BEARING = {
    "settings": "budget annual_budget min_score cost_ceiling value_of_life disproportion",
    "measures": "latest_year progress",
    "budgets": "year budget",
    "hierarchy": "weight level",
    "judgments": "value",
    "weight_sets": "weight",
    "cases": "value",
    "criteria": "constant slope",
    "places": "risk_limit",
}
"""The figures that cannot move the NPU of a given set. They are tried like the others."""
FOLLOWED = {
    "settings": "discount_rate damage_growth cost_growth",
    "scenarios": "frequency probability",
    "damage": "amount unit_cost share",
    "measures": "capital_cost annual_cost lifetime reliability",
    "effects": "reduction after",
}
"""What the manual says is recomputed."""
SAMPLES = {Kind.SHARE: [0.37], Kind.FREQUENCY: [0.03], Kind.WHOLE: [2, 2030]}
"""Values for a blank cell, by its kind; any other takes OTHER_SAMPLES."""
OTHER_SAMPLES = [7.0, 0.6]
EDGES = [None, 0, -0.9, 5]
RESTATE = "Restate it in forestall/reports/workbook/; its __init__.py says where."


class Cell(NamedTuple):
    table: str
    index: int
    name: str

    def row(self, document):
        return (
            document[self.table] if self.table == "settings" else document[self.table][self.index]
        )

    def holding(self, value, document):
        """A copy of the document with this value in the cell. None is a blank."""
        changed = deepcopy(document)
        self.row(changed).pop(self.name, None)
        self.row(changed).update({} if value is None else {self.name: value})
        return changed

    def other_values(self, document):
        """Plausible values that the cell does not hold."""
        row, is_setting = self.row(document), self.table == "settings"
        column = (
            SETTINGS[self.name] if is_setting else column_in(TABLES[self.table], self.name, row)
        )
        if column.kind not in NUMERIC:
            return []
        if value := row.get(self.name):
            return [value + 1, value - 1] if column.kind is Kind.WHOLE else [value * 1.07]
        return SAMPLES.get(column.kind, OTHER_SAMPLES)


def cells_of(figure, document):
    table, name = figure.split(".")
    count = 1 if table == "settings" else len(document.get(table, ()))
    return [Cell(table, index, name) for index in range(count)]


def named(figures):
    return {f"{table}.{name}" for table, names in figures.items() for name in names.split()}


def candidates(document):
    return [row["id"] for row in document["measures"] if row.get("status") != "installed"]


def engine_npu(document):
    """That of all the measures together; None if the engine refuses the study."""
    with suppress(StudyError):
        study = Study.from_dict(document)
        return float(study.model.npu(study.choose(candidates(document))))


def without_range(cell, document):
    """A figure may leave its range in the workbook, where the range then plays no part."""
    for name, *ends in bounded(TABLES[cell.table], cell.row(document)):
        if name == cell.name and name in cell.row(document):
            for end in ends:
                document = cell._replace(name=end).holding(None, document)
    return document


def with_blanks_filled(document):
    """Each step fills one more of the figures that the document leaves out, where it may."""
    for figure in FIGURES:
        cells = cells_of(figure, document)
        if any(cell.name in cell.row(document) for cell in cells):
            continue
        tried = (c.holding(value, document) for c in cells for value in c.other_values(document))
        if filled := next((one for one in tried if engine_npu(one) is not None), None):
            document = filled
            yield figure, document


def last_of(label, fillings):
    return [STUDIES[label], *fillings[label].values()][-1]


class Trial(NamedTuple):
    """One value typed into a workbook, and what came of it."""

    study: str
    figure: str
    row: int
    value: float | None
    is_edge: bool
    moves: bool
    """Whether the cell held a figure, and the engine's NPU changes with it."""
    engine: float | None
    """The NPU of the changed study. None if it is refused."""
    found: float | str
    alarm: str
    headline: str


def typed_into(book, label, document, figures):
    """Try each row's cell. The edges come too, if it is followed or has yet to move NPU."""
    before = pytest.approx(engine_npu(document), rel=1e-9)
    for figure in figures:
        for cell in cells_of(figure, document):
            held, usual = cell.row(document).get(cell.name), cell.other_values(document)[:1]
            for value in [*usual, *(edge for edge in EDGES if edge != held)]:
                with book.trying(*cell, value):
                    found, alarm, headline = book.npu, book.alarm, book.headline
                engine = engine_npu(without_range(cell, cell.holding(value, document)))
                moves = held is not None and engine is not None and engine != before
                typed = label, figure, cell.index, value, value not in usual
                yield Trial(*typed, moves, engine, found, alarm, headline)
                is_explained = moves or held is None or figure in named(NO_BEARING)
                if alarm and value in usual and is_explained:
                    break
            if cell.table != "settings" and cell.name not in book.headers(cell.table):
                break


@pytest.fixture(scope="module", autouse=True)
def quick_workbooks():
    """The what-ifs are plain values, and the watch on far rows is most of a recalculation."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(contents, "tables", lambda _results: [])
        patch.setattr(addresses, "_WATCHED_ROWS", 2)
        patch.setattr(addresses, "_WATCHED_COLUMNS", 2)
        yield


@pytest.fixture(scope="module")
def open_book(tmp_path_factory):
    def opened(document):
        folder = tmp_path_factory.mktemp("book")
        return exported(Study.from_dict(document), folder, candidates(document))

    return opened


@pytest.fixture(scope="module")
def fillings():
    return {label: dict(with_blanks_filled(document)) for label, document in STUDIES.items()}


@pytest.fixture(scope="module")
def trials(fillings, open_book):
    """Each study has all its cells tried, and its filled twin those that are new."""
    found = []
    for label, document in STUDIES.items():
        found += typed_into(open_book(document), label, document, FIGURES)
        filled = last_of(label, fillings)
        found += typed_into(open_book(filled), f"{label}, filled", filled, fillings[label])
    return found


@pytest.mark.parametrize("label", STUDIES)
def test_a_study_with_every_figure_filled_recomputes_to_the_engines_npu(label, fillings, open_book):
    def agrees(document):
        return open_book(document).npu == pytest.approx(engine_npu(document), rel=1e-9)

    steps = {f"the study {label}": STUDIES[label], **fillings[label]}
    filled = last_of(label, fillings)
    if not (agrees(STUDIES[label]) and agrees(filled)):
        cause, document = next(step for step in steps.items() if not agrees(step[1]))
        pytest.fail(
            f"With {cause}, the engine's NPU is {engine_npu(document)}, but the workbook "
            f"recomputes to {open_book(document).npu}. {RESTATE}"
        )
    assert_stored_values_are_recomputed(open_book(filled))


def test_a_typed_figure_is_followed_or_trips_the_alarm(trials):
    def is_sound(trial):
        if trial.alarm:
            return trial.found == "#N/A"
        return trial.engine is not None and trial.found == pytest.approx(trial.engine, rel=1e-9)

    wrong = [
        f"{t.study}: {t.value} in {t.figure}, row {t.row}, gives {t.found}; engine: {t.engine}"
        for t in trials
        if not is_sound(t)
    ]
    assert not wrong, "\n".join(["Follow these, or add a condition in conditions.py:", *wrong[:20]])


def test_no_typed_figure_leaves_the_safety_verdict_standing(trials):
    assert not [trial for trial in trials if "no longer hold" not in trial.headline]


def test_what_the_manual_promises_is_followed_in_blank_cells_and_filled_ones(trials):
    promised = [
        trial
        for trial in trials
        if trial.study == "everyday" and trial.figure in named(FOLLOWED)
        if trial.engine is not None and not trial.is_edge
    ]
    assert {trial.figure for trial in promised} == named(FOLLOWED)
    assert not [trial for trial in promised if trial.alarm]


def test_every_figure_was_tried_where_it_moves_npu(trials):
    """Otherwise the tests above would pass without having seen it at work."""
    moving = {trial.figure for trial in trials if trial.moves}
    idle = named(NO_BEARING)
    assert not moving & idle, f"These do move NPU; take them out of NO_BEARING: {moving & idle}"
    unseen = set(FIGURES) - moving - (idle & {t.figure for t in trials if t.engine is not None})
    assert not unseen, (
        f"No study shows what {sorted(unseen)} does. Add a row that uses it to a study in "
        "tests/reports/drift_studies.py. If it cannot move NPU, also name it in NO_BEARING."
    )


def test_every_kind_of_cash_flow_is_in_a_study_that_is_recomputed(fillings):
    documents = [last_of(label, fillings) for label in STUDIES]
    flows = (Study.from_dict(document).model.ledger.flows for document in documents)
    seen = {flow.kind for own in flows for flow in (*own.dated, *own.yearly) if flow.amount.any()}
    assert seen == set(FlowKind), "Give a study in tests/reports/drift_studies.py the new flow."
