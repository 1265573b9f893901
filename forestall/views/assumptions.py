"""A study's settings and the sources of its figures, as tables for a reader."""

from collections.abc import Mapping
from typing import NamedTuple

from forestall.base.cells import to_typed
from forestall.base.columns import EVERY, Kind, Table
from forestall.base.formats import listed, percent
from forestall.base.i18n import _, ngettext
from forestall.study.edits.typed_tables import labels_of, typed_rows
from forestall.study.schema.settings import SETTINGS
from forestall.study.schema.tables import TABLES, column_in
from forestall.study.study import Study
from forestall.views.table import (
    ResultTable,
    text_column,
)

_MOST_EFFECTS = 8


class _Setting(NamedTuple):
    label: str
    value: str
    note: str


class _Note(NamedTuple):
    table: str
    row: str
    note: str


def settings_table(study: Study) -> ResultTable:
    notes = {row["key"]: row.get("note", "") for row in study.tables["settings"]}
    settings = []
    for key, column in SETTINGS.items():
        value, note = to_typed(getattr(study.settings, key), column), notes.get(key, "")
        replaced = key == "discount_rate" and study.discount
        is_plain = getattr(study.settings, key) == column.default and column.since > 1
        if (value or note) and not replaced and not (is_plain and not study.budgets):
            settings.append(_Setting(_(column.label), value, note))
    for band in study.discount:
        label = _("Rate from year {year}", year=band.from_year)
        rate = to_typed(band.rate, TABLES["discount"].columns["rate"])
        settings.append(_Setting(label, rate, band.note or ""))
    columns = [
        text_column("name", _("Setting"), lambda setting: setting.label),
        text_column("value", _("Value"), lambda setting: setting.value),
        text_column("note", _("Note"), lambda setting: setting.note),
    ]
    return ResultTable("settings-used", _("Settings in force"), settings, columns)


def notes_table(study: Study) -> ResultTable:
    """Every row that carries a note, with the figures that the note is about."""
    notes = [
        _Note(_(table.label), _described(table, row), row["note"])
        for name, table in TABLES.items()
        if name not in ("settings", "discount")
        for row in typed_rows(study, name, [row for row in study.tables[name] if "note" in row])
    ]
    columns = [
        text_column("table", _("Table"), lambda noted: noted.table),
        text_column("row", _("Row"), lambda noted: noted.row),
        text_column("note", _("Note"), lambda noted: noted.note),
    ]
    return ResultTable("notes", _("Where the figures came from"), notes, columns)


def sources_table(study: Study) -> ResultTable:
    """Each distinct note once, with the names of the rows that carry it."""
    noted: dict[str, dict[str, None]] = {}
    for name in (name for name in TABLES if name not in ("settings", "discount")):
        for row in typed_rows(study, name, [row for row in study.tables[name] if "note" in row]):
            about = ": ".join(filter(None, map(row.get, ("name", "measure", "scenario", "item"))))
            noted.setdefault(row["note"], {})[about or _(TABLES[name].label)] = None
    columns = [
        text_column("about", _("Figure"), lambda note: listed(list(noted[note]), 4)),
        text_column("note", _("Note"), str),
    ]
    return ResultTable("sources", _("Sources and assumptions"), list(noted), columns)


def effects_table(study: Study) -> ResultTable:
    """What each measure is taken to do, in one row."""
    names = labels_of(study, "measures")
    scenarios = labels_of(study, "scenarios") | {EVERY: _("Every scenario")}
    said: dict[str, list[str]] = {key: [] for key in names}
    for row in study.effects:
        after = column_in(TABLES["effects"], "after", vars(row))
        target = to_typed(row.target, TABLES["effects"].columns["target"]).lower()
        change = f"→ {to_typed(row.after, after)}"
        if isinstance(row.reduction, str):
            change = _("(effect not known)")
        elif row.reduction is not None:
            change = "+−"[row.reduction >= 0] + percent(abs(row.reduction))
        said[row.measure].append(f"{scenarios[row.scenario]}: {target} {change}")
    for moved, cells in zip(study.changes, typed_rows(study, "changes"), strict=True):
        said[moved.measure].append(
            _described(TABLES["changes"], {k: v for k, v in cells.items() if k != "measure"})
        )
    for measure in (measure for measure in study.measures if measure.reliability < 1):
        said[measure.id].insert(
            0, _("works {share} of the time", share=percent(measure.reliability))
        )

    def effects(key: str) -> str:
        first, more = said[key][:_MOST_EFFECTS], len(said[key]) - _MOST_EFFECTS
        return "; ".join(first + [ngettext("{count} more", "{count} more", more)] * (more > 0))

    columns = [
        text_column("name", _("Measure"), names.__getitem__),
        text_column("effects", _("Effects"), effects),
    ]
    return ResultTable(
        "effects-assumed", _("What each measure is taken to do"), list(names), columns
    )


def _described(table: Table, row: Mapping[str, str]) -> str:
    cells = []
    for column in table.declared:
        if column.name in row and column.name not in ("id", "note", "picked"):
            speaks_for_itself = column.name == "name" or column.kind is Kind.WORD
            label = "" if speaks_for_itself else f"{_(column.label)}: "
            cells.append(label + row[column.name])
    return "; ".join(cells)
