"""From a calculator's result to a scenario, without retyping a figure."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from damage.exposure import ZONES
from damage.field import HazardField
from forestall.base.columns import Row, name_of
from forestall.base.i18n import _
from forestall.base.problems import StudyError, quoted
from forestall.calculators import Calculation
from forestall.calculators.declaration import Calculator
from forestall.study.checks.laws import LAW_COLUMNS, default_law, law_label
from forestall.study.edits.hazards import with_hazard
from forestall.study.edits.names import free_name
from forestall.study.edits.typed_tables import labels_of
from forestall.study.schema.tables import TABLES
from forestall.ui.components import kept_inputs, naming, navigation, widgets
from forestall.ui.components.entry import fields
from forestall.ui.session.workspace import Workspace


def use_in_a_scenario(
    workspace: Workspace, calculator: Calculator, result: Calculation, field: HazardField
) -> None:
    st.markdown(f"**{_('Use in a scenario')}**")
    taken = [name_of(row) for row in workspace.study.tables["hazards"]]
    slot, free = f"hazard {calculator.name}", free_name(_(calculator.title), taken)
    name = naming.field(workspace, slot, _("Name of the hazard"), free)
    beside = {"hazards": name.below}
    scenario = _row(
        workspace,
        "scenarios",
        (_("Scenario"), _("New scenario"), _("Name of the scenario")),
        ["frequency"],
        beside,
    )
    place = _row(
        workspace,
        "places",
        (_("Place"), _("New place"), _("Name of the place")),
        ["people", "presence", "density" if field.factor in ZONES else "asset_value"],
        beside,
    )
    known = next((one for one in workspace.study.places if place == {"id": one.id}), None)
    if place is not None and known is None:
        ticked, keeping = kept_inputs.remembered(workspace, "use indoors", False)
        place |= {"indoors": st.checkbox(_("The people are indoors"), ticked, **keeping) or None}
    indoors = known.indoors if known else bool(place and place["indoors"])
    exposure: Row = {"distance_m": calculator.metres(result.inputs)}
    if exposure["distance_m"] is None and not field.in_a_room:
        exposure |= (
            kept_inputs.figures(workspace, "use", [TABLES["exposure"].columns["distance_m"]], 3)
            or {}
        )
    for spot, column in zip(st.columns(3), LAW_COLUMNS, strict=True):
        declared = TABLES["exposure"].columns[column]
        default = default_law(field, column, indoors=indoors)
        with spot:
            options = fields.options_of(workspace.study, declared)
            options[""] = law_label(default) or _("Choose")
            law = f"use {field.factor} {column}"
            exposure[column] = workspace.scratch.get(law)
            keep = partial(workspace.scratch.__setitem__, law)
            fields.field(
                declared, exposure[column], options, widgets.widget_key(workspace, law), keep
            )
    is_asked = naming.save_button(_("Add to the study"), name, taken, type="primary")
    if is_asked and scenario is not None and place is not None:
        rows = {
            "scenarios": scenario,
            "hazards": {"name": name.text},
            "places": place,
            "exposure": exposure,
        }
        done = _(
            "Added {name}. Its casualties and losses now follow from these inputs.",
            name=quoted(name.text),
        )
        try:
            tables = with_hazard(workspace.study.stored(), calculator, result.inputs, rows)
        except StudyError as error:
            for problem in error.problems:
                naming.refuse(beside[str(problem.table)], problem.cause)
        else:
            done = name.report(taken) if name.is_among(taken) else done
            widgets.act(
                workspace, lambda: tables, done, partial(kept_inputs.forget, workspace, slot)
            )
    if workspace.study.hazards:
        navigation.link(
            "measures", _("Next: a measure that changes it, under Physical changes"), "physical"
        )


def _row(
    workspace: Workspace,
    table: str,
    labels: tuple[str, str, str],
    columns: list[str],
    beside: dict[str, DeltaGenerator],
) -> Row | None:
    """A row of the study by its id, or a new one. None while a figure is faulty.

    `beside` gains the room below the new row's name.
    """
    left, right = st.columns(2)
    with left:
        options = {"": labels[1]} | labels_of(workspace.study, table)
        if chosen := kept_inputs.choice(workspace, f"use {table}", labels[0], options):
            return {"id": chosen}
    with right:
        name = naming.field(workspace, f"use {table} name", labels[2])
    beside[table] = name.below
    figures = kept_inputs.figures(
        workspace, f"use {table}", [TABLES[table].columns[c] for c in columns], 3
    )
    return None if figures is None else {"name": name.text, **figures}
