"""Carry a calculator's inputs into a study."""

from collections.abc import Mapping

from forestall.base.cells import as_text
from forestall.base.columns import Row, Tables, name_of
from forestall.base.i18n import _
from forestall.base.problems import Problem, StudyError, quoted
from forestall.base.vocabulary import fold
from forestall.calculators.declaration import Calculator, Values
from forestall.study.edits.rows import free_id


def _named(tables: Tables, table: str, name: str) -> Row | None:
    return next((row for row in tables[table] if fold(name_of(row)) == fold(name)), None)


def _refusal(table: str, cause: str) -> StudyError:
    return StudyError(Problem(cause, table, None, "name"))


def _with_row(tables: Tables, table: str, row: Row) -> tuple[Tables, str]:
    """Add a scenario or a place, unless the study has this very one. Returns its id too."""
    if "id" in row:
        return tables, row["id"]
    if not row["name"]:
        raise _refusal(table, _("this is needed."))
    if (same := _named(tables, table, row["name"])) is None:
        new = {"id": free_id(row["name"], tables[table]), **row}
        return tables | {table: [*tables[table], new]}, new["id"]
    given = {column: value for column, value in row.items() if column != "name"}
    if any(value is not None and same.get(column) != value for column, value in given.items()):
        cause = _(
            "The study already has {name}, with other figures. Choose it from the list, or give "
            "another name.",
            name=quoted(row["name"]),
        )
        raise _refusal(table, cause)
    return tables, same["id"]


def _with_hazard_row(tables: Tables, hazard: Row) -> tuple[Tables, str]:
    """Add a hazard, or find the one of its name, whose inputs are to be replaced."""
    if (same := _named(tables, "hazards", hazard["name"])) is None:
        return _with_row(tables, "hazards", hazard)
    if any(same[column] != hazard[column] for column in ("scenario", "calculator")):
        cause = _(
            "{name} belongs to another scenario or calculator. Give another name.",
            name=quoted(hazard["name"]),
        )
        raise _refusal("hazards", cause)
    return tables, same["id"]


def _refuse_twin(tables: Tables, hazard: Row, inputs: Row, exposure: Row) -> None:
    """The same accident at the same place again, as from a second click, would count twice."""
    for old in tables["hazards"]:
        stated = {
            r["input"]: r["value"] for r in tables["hazard_inputs"] if r["hazard"] == old["id"]
        }
        reach = (old["id"], exposure["place"], exposure.get("distance_m"))
        if (
            (old["scenario"], old["calculator"]) == (hazard["scenario"], hazard["calculator"])
            and fold(name_of(old)) != fold(hazard["name"])
            and stated == inputs
            and reach
            in [(r["hazard"], r["place"], r.get("distance_m")) for r in tables["exposure"]]
        ):
            cause = _(
                "{name} is already this accident at this place, so it would count twice.",
                name=quoted(name_of(old)),
            )
            raise _refusal("hazards", cause)


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "; ".join(map(as_text, value)) if isinstance(value, list) else value


def with_hazard(
    tables: Tables, calculator: Calculator, inputs: Values, rows: Mapping[str, Row]
) -> Tables:
    """Give a scenario a hazard, and expose a place to it.

    `rows` has one row each for scenarios, hazards, places and exposure. A scenario or a place that
    is already in the study is given by its id alone, and is never changed. A hazard of the same
    name gets these inputs in place of its own, so ask the user first.
    """
    tables, scenario = _with_row(tables, "scenarios", rows["scenarios"])
    tables, place = _with_row(tables, "places", rows["places"])
    hazard = rows["hazards"] | {"scenario": scenario, "calculator": calculator.name}
    stated = {
        name: _cell(value)
        for name, value in inputs.items()
        if name != calculator.distance and value != calculator.by_name[name].default
    }
    _refuse_twin(tables, hazard, stated, rows["exposure"] | {"place": place})
    tables, own = _with_hazard_row(tables, hazard)
    pair = {"hazard": own, "place": place}
    return tables | {
        "hazard_inputs": [row for row in tables["hazard_inputs"] if row["hazard"] != own]
        + [{"hazard": own, "input": name, "value": value} for name, value in stated.items()],
        "exposure": [row for row in tables["exposure"] if not pair.items() <= row.items()]
        + [pair | rows["exposure"]],
    }
