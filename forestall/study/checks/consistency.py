"""Checks between cells, rows and tables."""

from collections import defaultdict

from forestall.base import formats, limits
from forestall.base.cells import as_text, bare
from forestall.base.columns import EVERY, Row, name_of
from forestall.base.i18n import _
from forestall.base.parsing import is_blank
from forestall.base.problems import no_such, quoted
from forestall.study.checks.findings import Findings
from forestall.study.checks.implied import bounded
from forestall.study.schema.core import COMPONENTS, COSTS, NOT_KNOWN, TARGETS, YEARLY, Scenario
from forestall.study.schema.standard import hierarchy_rows
from forestall.study.schema.tables import TABLES

ROUNDING = 1e-9


def check_consistency(found: Findings) -> None:
    _settings(found)
    _cases(found)
    for table in ("scenarios", "hierarchy"):
        _tree(found, table)
    for index, row in found.sound("scenarios"):
        _scenario(found, index, row)
    _branch_sums(found)
    _curves(found)
    _damage(found)
    _measures(found)
    _effects(found)
    _ranges(found)


def is_unpriced(measure: Row) -> bool:
    return any(measure.get(cost) == NOT_KNOWN for cost in COSTS)


def stated_frequency(row: Row) -> float | None:
    return Scenario.of(row).stated_frequency


def repeats(found: Findings, table: str, *columns: str) -> None:
    """Refuse rows that say again what an earlier row says about the same thing."""
    first: dict[tuple[object, ...], int] = {}
    for index, row in found.sound(table):
        earlier = first.setdefault(tuple(row.get(column) for column in columns), index)
        if earlier != index:
            cause = _(
                "{name} is already given in row {row}.",
                name=quoted(row[columns[-1]]),
                row=found.number(table, earlier),
            )
            found.fault(table, index, columns[-1], cause)


def _settings(found: Findings) -> None:
    if "settings" not in found.draft.sheets:
        return
    repeats(found, "settings", "key")
    given = {
        row.get("key")
        for index, row in enumerate(found.tables["settings"])
        if "value" in row or ("settings", index) in found.faulty
    }
    if "years" not in given:
        found.fault("settings", None, "years", _("this is needed."))
    if "discount_rate" not in given and not found.tables["discount"]:
        found.fault("settings", None, "discount_rate", _("this is needed."))


def _cases(found: Findings) -> None:
    repeats(found, "cases", "case", "key")
    for index, row in found.sound("cases"):
        if "value" not in row and row["key"] in ("years", "discount_rate"):
            found.fault("cases", index, "value", _("this is needed."))


def _tree(found: Findings, table: str) -> None:
    parents = {row["id"]: row.get("parent") for row in found.tables[table] if "id" in row}
    for index, row in found.sound(table):
        path = [row["id"]]
        while (above := parents.get(path[-1])) is not None and above not in path:
            path.append(above)
            limits.DEPTH.enforce(len(path))
        if above == row["id"]:
            circle = " → ".join([*path, above])
            found.fault(
                table, index, "parent", _("the parents form a circle: {path}.", path=circle)
            )


def _scenario(found: Findings, index: int, row: Row) -> None:
    ways: list[str] = [name for name in ("frequency", "return_period", "parent") if name in row]
    if len(ways) > 1:
        column, cause = ways[1], _("give only one of a frequency, a return period and a parent.")
    elif ("parent" in row) != ("probability" in row):
        column, cause = "probability", _("a branch needs both a parent and a probability.")
    elif "curve" in row and (not stated_frequency(row) or row.get("frequency") == YEARLY):
        column, cause = "curve", _("a point on a curve needs its own frequency or return period.")
    elif not ways and found.settings.get("basis") != "period":
        column, cause = "frequency", _("give a frequency, a return period or a parent.")
    else:
        return
    found.fault("scenarios", index, column, cause)


def _branch_sums(found: Findings) -> None:
    totals: dict[str, float] = defaultdict(float)
    last = {}
    for index, row in found.sound("scenarios"):
        if "parent" in row:
            totals[row["parent"]] += row["probability"]
            last[row["parent"]] = index
    for parent, total in totals.items():
        if total > 1 + ROUNDING:
            cause = _(
                "the branches of {name} sum to {total}. They exclude each other, so the most is "
                "100%.",
                name=quoted(parent),
                total=formats.percent(total, 9),
            )
            found.fault("scenarios", last[parent], "probability", cause)


def _curves(found: Findings) -> None:
    first: dict[tuple[str, float | None], int] = {}
    for index, row in found.sound("scenarios"):
        if "curve" in row:
            earlier = first.setdefault((row["curve"], stated_frequency(row)), index)
            if earlier != index:
                cause = _(
                    "row {row} is a point on this curve with the same frequency.",
                    row=found.number("scenarios", earlier),
                )
                found.fault("scenarios", index, "curve", cause)


def _damage(found: Findings) -> None:
    for index, row in found.sound("damage"):
        if "amount" in row and ("quantity" in row or "unit_cost" in row):
            cause = _("give an amount, or a quantity and a unit cost, but not both.")
            found.fault("damage", index, "amount", cause)
        elif "amount" not in row and "unit_cost" not in row:
            column = "unit_cost" if "quantity" in row else "amount"
            found.fault(
                "damage", index, column, _("give an amount, or a quantity and a unit cost.")
            )
        elif "unit_cost" in row and "quantity" not in row and "per" not in row:
            cause = _("a unit cost needs a quantity, or the people that it is paid for.")
            found.fault("damage", index, "quantity", cause)


def _measures(found: Findings) -> None:
    groups = {row.get("parent") for row in hierarchy_rows(found.tables["hierarchy"])}
    unknown = {r.get("measure") for r in found.tables["effects"] if r.get("reduction") == NOT_KNOWN}
    for index, row in found.sound("measures"):
        if "capital_cost" in row and row.get("annual_cost") == NOT_KNOWN:
            # Beside a price, `n/a` says that there is no running cost.
            typed = found.draft.sheets["measures"].rows[index]["annual_cost"]
            if is_blank(as_text(bare(typed))):
                del row["annual_cost"]
        if is_unpriced(row) and row.get("status") == "required":
            cause = _("{name} is not priced, so it cannot be required.", name=quoted(name_of(row)))
            found.fault("measures", index, "status", cause)
        if row["id"] in unknown and row.get("status") == "required":
            cause = _(
                "the effect of {name} is not known, so it cannot be required. Give its reduction, "
                "or 0 to count none.",
                name=quoted(name_of(row)),
            )
            found.fault("measures", index, "status", cause)
        if row["id"] in row.get("excludes", ()):
            found.fault("measures", index, "excludes", _("a measure cannot exclude itself."))
        if "category" in row and row["category"] in groups:
            cause = _("{name} is a group. Choose one of its items.", name=quoted(row["category"]))
            found.fault("measures", index, "category", cause)


def _effects(found: Findings) -> None:
    own = (
        row["component"]
        for t in ("damage", "places")
        for row in found.tables[t]
        if "component" in row
    )
    targets = dict.fromkeys([*TARGETS, *COMPONENTS, *own])
    yearly = {row.get("id") for row in found.tables["scenarios"] if row.get("frequency") == YEARLY}
    for index, row in found.sound("effects"):
        if row["target"] not in targets:
            found.fault("effects", index, "target", no_such(row["target"], targets))
        elif ("reduction" in row) == ("after" in row):
            cause = _("give either a reduction or the value after.")
            found.fault("effects", index, "reduction", cause)
        elif "after" in row and row["scenario"] == EVERY:
            cause = _("a value after cannot apply to every scenario (*). Give a reduction.")
            found.fault("effects", index, "after", cause)
        elif "after" in row and row["target"] == "frequency" and row["scenario"] in yearly:
            cause = _("the scenario has only a yearly loss, and no frequency. Give a reduction.")
            found.fault("effects", index, "after", cause)


def _ranges(found: Findings) -> None:
    totals: dict[object, float] = defaultdict(float)
    for payment in found.tables["payments"]:
        totals[payment.get("measure")] += payment.get("amount", 0.0)
    for table in TABLES.values():
        for index, row in found.sound(table.name):
            for column, *ends in bounded(table, row):
                stated = row.get(column, totals.get(row.get("id"), 0.0))
                if fault := _range(row, stated, ends, (table.name, index, column) in found.implied):
                    found.fault(table.name, index, *fault)


def _range(
    row: Row, stated: float | str, ends: list[str], is_implied: bool
) -> tuple[str, str] | None:
    """The column at fault, and why."""
    low, high = map(row.get, ends)
    if low is None and high is None:
        return None
    if low is None or high is None:
        return ends[low is not None], _("a range needs both of its ends.")
    if isinstance(stated, str):
        return ends[0], _("there is no figure for this range to bound.")
    if is_implied and low > high:
        return ends[0], _("the low end is above the high one.")
    if not is_implied and not low <= stated <= high:
        cause = _(
            "the range from {low} to {high} must hold the stated {value}.",
            low=formats.typed(low),
            high=formats.typed(high),
            value=formats.typed(stated),
        )
        return ends[stated >= low], cause
    if row.get("distribution") == "lognormal" and low <= 0:
        return ends[0], _("a lognormal range must lie above zero.")
    return None
