"""From a register's risks and controls to the ordinary tables of a study."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from forestall.base import formats
from forestall.base.cells import InUnit
from forestall.base.columns import EVERY, Row
from forestall.base.i18n import _
from forestall.base.problems import quoted
from forestall.base.vocabulary import fold, recognise
from forestall.files.layout.figures import CellFigure
from forestall.files.layout.words import cell_says, component_in
from forestall.files.registers.build.controls import Control, ControlEffect
from forestall.files.registers.build.risks import Event, Loss, RegisterRisk, point_name
from forestall.files.registers.propose.timing import says_installed, says_yes, year_in
from forestall.files.registers.rows.entry import RowEntry
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import PEOPLE, PRICES, M
from forestall.study.draft import Origin, Sheet
from forestall.study.migration import own_name
from forestall.study.schema.core import COMPONENTS, NOT_KNOWN, STATUSES, YEARLY
from forestall.study.schema.tables import TABLES

_COSTS = {M.COST: "capital_cost", M.ANNUAL_COST: "annual_cost"}
_INSURANCE = re.compile(r"\binsur|страхов", re.IGNORECASE)
_YEARS = {M.START_YEAR: "earliest_year", M.DEADLINE: "latest_year"}


def sheets_of(risks: Sequence[RegisterRisk], controls: Sequence[Control]) -> dict[str, Sheet]:
    builder = _Builder()
    # Assets share one curve, unless a measure must tell them apart.
    shared = not controls and all(r.entry.today.points and not r.entry.text(M.RISK) for r in risks)
    for risk in risks:
        curve = risk.entry.table.block.subject if shared else risk.curve
        for event in risk.events:
            builder.add_event(risk, event, curve)
    for control in controls:
        control.name = builder.free_name("measures", control.name)
    needed = {
        fold(name.strip()) for c in controls for name in re.split("[,;]", c.entry.text(M.REQUIRES))
    }
    for control in controls:
        is_needed = not needed.isdisjoint(
            {fold(control.name), fold(control.entry.text(M.ID))} - {""}
        )
        builder.add_control(control, is_needed=is_needed)
    return builder.sheets


class _Builder:
    def __init__(self) -> None:
        names = ("scenarios", "damage", "measures", "effects", "payments")
        self.sheets = {name: Sheet([], [], origins=[]) for name in names}
        self._taken: set[tuple[str, str]] = set()
        self._points: dict[tuple[str, float], str] = {}
        self._has_people: set[str] = set()

    def free_name(self, table: str, name: str) -> str:
        free, number = name, 1
        while (table, fold(free)) in self._taken:
            free = f"{name} ({(number := number + 1)})"
        self._taken.add((table, fold(free)))
        return free

    def _add(
        self,
        table: str,
        row: Row,
        entry: RowEntry,
        columns: Mapping[str, RegisterColumn],
        *,
        has_id: bool = True,
    ) -> None:
        sheet = self.sheets[table]
        assert sheet.numbers is not None and sheet.origins is not None
        sheet.rows.append({name: value for name, value in row.items() if value not in (None, "")})
        sheet.numbers.append(entry.number)
        places = {name: entry.table.place_of(entry.number, c) for name, c in columns.items()}
        has_id = has_id and table == ("scenarios" if entry.today else "measures")
        sheet.origins.append(Origin(entry.table.title, places, entry.text(M.ID) if has_id else ""))

    def add_event(self, risk: RegisterRisk, event: Event, curve: str) -> None:
        point = (curve, event.frequency.value) if curve and event.frequency else None
        if point in self._points and point:
            event.scenario = self._points[point]
        else:
            is_named = not point or (risk.name != risk.curve and not risk.entry.today.points)
            name = risk.name if is_named or not point else point_name(*point)
            event.scenario = self.free_name("scenarios", name)
            self._points |= {point: event.scenario} if point else {}
            self._add_scenario(risk, event, curve)
        self._add_damage(event)
        if (branch := event.branch) and branch.frequency:
            name = _("{name}: second loss", name=event.scenario)
            branch.scenario = self.free_name("scenarios", name)
            row = {"name": branch.scenario, "parent": event.scenario}
            column = risk.entry.today.figures[M.EXTRA_CHANCE][0]
            row |= _ranged("probability", branch.frequency)
            self._add("scenarios", row, risk.entry, {"probability": column}, has_id=False)
            self._add_damage(branch)

    def _add_damage(self, event: Event) -> None:
        for loss in event.losses:
            row = {"scenario": event.scenario, "component": _component(loss), "item": loss.item}
            row |= _ranged("amount", loss.amount) | {"share": _share(loss.share)}
            column = next(c for c in loss.entry.table.columns if c.place == loss.place)
            self._add("damage", row, loss.entry, dict.fromkeys(("amount", "low", "high"), column))

    def _add_scenario(self, risk: RegisterRisk, event: Event, curve: str) -> None:
        entry, figures = risk.entry, risk.entry.today.figures
        row: Row = {"name": event.scenario, "curve": curve, "note": entry.text(M.NOTE)}
        row |= _ranged("frequency", event.frequency) if event.frequency else {"frequency": YEARLY}
        columns = {people.key: figures[people][0] for people in PEOPLE if people in figures}
        row |= {people.key: entry.today.value(people) for people in PEOPLE}
        if any(row[people.key] for people in PEOPLE):
            self._has_people.add(event.scenario)
        if M.FREQUENCY in figures:
            columns |= dict.fromkeys(("frequency", "low", "high"), figures[M.FREQUENCY][0])
        if entry.today.chances and M.FREQUENCY in figures:
            parts = (figures[M.FREQUENCY], *entry.today.chances)
            product = " × ".join(f"{c.header} {formats.number(f.value)}" for c, f in parts)
            row["note"] = f"{product}. {row['note']}".strip()
        self._add("scenarios", row | _own(risk.rows, "scenarios"), entry, columns)

    def add_control(self, control: Control, *, is_needed: bool) -> None:
        """`is_needed` says that another requires it, and so it need have no effect of its own."""
        entry = control.entry
        row: Row = {"name": control.name, "note": "" if entry.today else entry.text(M.NOTE)}
        columns = {}
        for meaning, (column, figure) in control.prices.items():
            name = _COSTS.get(meaning, meaning.key)
            row |= _ranged(name, figure, f"{name}_") if meaning in PRICES else {name: figure.value}
            columns[name] = column
        if not control.is_priced:
            row = {name: value for name, value in row.items() if not name.startswith("capital_")}
            row["capital_cost"] = NOT_KNOWN
        row["status"] = _status(entry)
        row |= self._add_years(control)
        row["requires"] = entry.text(M.REQUIRES)
        row["excludes"] = [other.name for other in control.alternatives] or entry.text(M.EXCLUDES)
        self._add("measures", row | _own(control.rows, "measures"), entry, columns)
        if control.states_its_effect:
            self._add_effects(control)
        elif not is_needed and row["status"] not in ("required", "installed", "rejected"):
            self._add_unknown_effects(control)

    def _add_effects(self, control: Control) -> None:
        for effect in control.effects:
            row = self._effect_row(effect, insures=bool(_INSURANCE.search(control.name)))
            # A share of the whole loss is one of the second loss too.
            is_of_all = effect.reduction and effect.target == "damage"
            for event in filter(None, (effect.event, effect.event.branch if is_of_all else None)):
                where = {"measure": control.name, "scenario": event.scenario}
                columns = dict.fromkeys(("reduction", "after", "target"), effect.column)
                self._add("effects", row | where, effect.entry, columns)

    def _add_unknown_effects(self, control: Control) -> None:
        events = [
            e for risk in control.risks for own in risk.events for e in (own, own.branch) if e
        ]
        target = "money" if _INSURANCE.search(control.name) else "damage"
        for scenario in dict.fromkeys(event.scenario for event in events) or [EVERY]:
            row = {"measure": control.name, "scenario": scenario, "target": target}
            self._add("effects", row | {"reduction": NOT_KNOWN}, control.entry, {})

    def _add_years(self, control: Control) -> Row:
        """Its payments, and the cells that say when it may start and must work."""
        entry, years = control.entry, Row()
        if paid := entry.payments:
            years["earliest_year"] = first = paid[0][0].year
            for column, figure in paid if len(paid) > 1 else ():
                row = {"measure": control.name, "year": column.year - first + 1}
                self._add("payments", row | {"amount": figure.value}, entry, {"amount": column})
        for meaning, name in _YEARS.items():
            if text := entry.text(meaning):
                years[name] = year_in(text) or text
        return years

    def _effect_row(self, effect: ControlEffect, *, insures: bool) -> Row:
        target = effect.target
        # Neither a smaller loss nor insurance says that people are saved, as `damage` would.
        if target == "money" or (target == "damage" and insures):
            target = "money" if effect.event.scenario in self._has_people else "damage"
        if not effect.reduction:
            return {"target": target, "after": effect.after}
        shares = _ranged("reduction", effect.reduction)
        shares |= {k: _share(shares[k]) for k in ("reduction", "low", "high") if k in shares}
        return {"target": target} | shares


def _status(entry: RowEntry) -> str | None:
    text = entry.text(M.STATUS)
    if says_yes(entry.text(M.IN_PLACE)) or says_installed(text):
        entry.notice(
            _(
                "read as installed. The risk's figures are taken to be those without it; if they "
                "already allow for it, delete it from the study."
            )
        )
        return "installed"
    if cell_says(text, "completed"):
        cause = _(
            "the status is {text}, so the measure is not on offer. The risk's figures are taken "
            "to allow for it already.",
            text=quoted(text),
        )
        entry.notice(cause)
        return "rejected"
    status = recognise(text, STATUSES)
    if text and not status:
        cause = _("the status {text} is not used: the measure is a candidate.", text=quoted(text))
        entry.notice(cause)
    return status


def _share(share: float | None) -> Any:
    """Beyond 100%, a share needs its sign."""
    return InUnit(share * 100, percent=True) if share and abs(share) > 1 else share


def _ranged(name: str, figure: CellFigure, prefix: str = "") -> Row:
    if figure.low is None or figure.high is None:
        return {name: figure.value}
    ends = {f"{prefix}low": figure.low, f"{prefix}high": figure.high}
    return {name: figure.value, "distribution": figure.distribution} | ends


def _component(loss: Loss) -> str:
    if not loss.item or loss.entry.today.points:
        return "assets"
    return recognise(loss.item, COMPONENTS) or component_in(loss.item) or "other"


def _own(rows: Sequence[RowEntry], table: str) -> Row:
    """The user's own columns, with what several rows say joined."""
    cells: dict[str, dict[str, None]] = {}
    for entry in rows:
        for column in entry.table.own_columns(of_measures=table == "measures"):
            if text := entry.table.text(entry.number, column):
                name = own_name(entry.table.name_of(column), TABLES[table])
                cells.setdefault(name, {})[text] = None
    return {name: "; ".join(texts)[:30_000] for name, texts in cells.items()}
