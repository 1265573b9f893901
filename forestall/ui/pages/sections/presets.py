"""Lines of damage from published tariffs and formulas."""

from dataclasses import replace

import streamlit as st

from forestall.base import formats
from forestall.base.columns import EVERY
from forestall.base.i18n import _, ngettext
from forestall.library import presets
from forestall.study.edits.typed_tables import labels_of
from forestall.study.schema.core import DAMAGE, PEOPLE
from forestall.study.study import Study
from forestall.ui.components import kept_inputs, widgets
from forestall.ui.session.workspace import Workspace
from forestall.views.terms import component_label


def _preset(workspace: Workspace, kind: str, label: str) -> presets.Preset:
    known = presets.presets(kind)
    labels = {number: _(preset["name"]) for number, preset in enumerate(known)}
    preset = known[kept_inputs.choice(workspace, f"preset {kind}", label, labels, width=520)]
    widgets.caption(_("Source: {citation}.", citation=presets.citation(preset)))
    return preset


def tariffs(workspace: Workspace) -> None:
    with st.container(border=True):
        preset = _preset(workspace, "tariffs", _("Tariffs per person, for every scenario"))
        lines = [
            f"{component_label(line['component'])}, {_(PEOPLE[line['per']]).lower()}: "
            + formats.money(line["unit_cost"], preset["currency"])
            for line in preset["lines"]
        ]
        st.markdown(widgets.bullets(lines))
        done = _("Added to the damage table.")
        if count := _replaced(workspace.study, preset):
            done = _("Tariffs replaced in the damage table. Undo brings the old ones back.")
            caution = ngettext(
                "They replace {count} tariff that the study already has.",
                "They replace {count} tariffs that the study already has.",
                count,
            )
            widgets.warnings([caution])
        if st.button(_("Use these tariffs")):
            widgets.act(workspace, lambda: presets.with_tariff(workspace.study, preset), done)


def _replaced(study: Study, preset: presets.Preset) -> int:
    """How many of the study's lines would give way to these tariffs."""
    kinds = {(EVERY, line["component"], line["per"]) for line in preset["lines"]}
    return sum((line.scenario, line.component, line.per) in kinds for line in study.damage)


def damage_line(workspace: Workspace) -> None:
    scenarios = labels_of(workspace.study, "scenarios")
    if not scenarios:
        return
    with st.container(border=True):
        preset = _preset(workspace, "lines", _("Work out one line of damage"))
        scenario = kept_inputs.choice(
            workspace, "preset scenario", _("Scenario"), scenarios, width=520
        )
        columns = [
            replace(
                DAMAGE.columns[one["column"]],
                name=one["label"],
                label=one["label"],
                needed=True,
                help="",
            )
            for one in preset["inputs"]
        ]
        values = kept_inputs.figures(workspace, preset["name"], columns)
        if st.button(_("Add this line"), disabled=values is None) and values:
            workspace.done = _("Added to the damage table.")
            line = (preset, scenario, list(values.values()))
            widgets.act(workspace, lambda: presets.with_line(workspace.study, *line))
