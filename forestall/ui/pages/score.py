"""The protection score: levels, weights and pairwise questions."""

from dataclasses import replace
from functools import partial
from itertools import combinations

import streamlit as st

from forestall.analysis.optimum import score_frontier
from forestall.analysis.score import Node, Weights, score_of
from forestall.base import formats
from forestall.base.entered import Context, entered, to_field
from forestall.base.i18n import _
from forestall.base.vocabulary import fold
from forestall.charts.portfolio import frontier, levels
from forestall.study.edits import weights as edits
from forestall.study.schema.tables import TABLES
from forestall.study.study import Study
from forestall.ui.components import kept_inputs, naming, solving, widgets
from forestall.ui.components.entry import fields
from forestall.ui.components.entry.editor import table_editor
from forestall.ui.components.tables import result_table
from forestall.ui.pages.sections.target import score_target
from forestall.ui.session.workspace import Workspace
from forestall.views import score as views

_LEVELS = (0.0, 0.25, 0.5, 0.75, 1.0)
_STRENGTHS = (9, 7, 5, 3, 2)
_MOST_IN_VIEW = 36


def show(workspace: Workspace) -> None:
    study = workspace.study
    heading, measures, _best = solving.chosen_set(workspace)
    score = workspace.result(score_of, measures)
    with heading:
        widgets.answer(views.score_sentence(score))
        widgets.caption(f"{views.gaps_sentence(score)} {views.weights_sentence(score)}".strip())
    cautions = [one for one in study.cautions if one.table in ("hierarchy", "judgments")]
    widgets.first_warnings([*cautions, *(family.advice for family in score.consistency)])
    labels = {
        "results": _("Score"),
        "levels": _("Checklist"),
        "weights": _("Weights"),
        "questions": _("Pairwise questions"),
        "tables": _("Tables"),
    }
    section = kept_inputs.sections(workspace, "score", labels)
    if section == "levels":
        _checklist(workspace, score)
    elif section == "weights":
        _weights(workspace, score)
        _weight_sets(workspace)
    elif section == "questions":
        _questions(workspace, score)
    elif section == "tables":
        if not study.hierarchy and st.button(_("Start from the standard hierarchy")):
            widgets.act(workspace, lambda: edits.with_hierarchy(study))
        for table in ("hierarchy", "judgments", "weight_sets"):
            table_editor(workspace, table)
    else:
        if _measures_raise_it(study):
            score_target(workspace)
        left, right = st.columns(2)
        with left:
            widgets.chart(levels([node for node in score.nodes if node.parent is None]))
        with right:
            _against_cost(workspace)
        result_table(views.score_table(score))


def _measures_raise_it(study: Study) -> bool:
    return any(measure.category and not measure.is_installed for measure in study.measures)


def _against_cost(workspace: Workspace) -> None:
    study = workspace.study
    if not _measures_raise_it(study):
        st.caption(_("To see what a measure adds to the score, give it a category under More."))
    elif points := solving.in_steps(workspace, _("Solving for each budget"), score_frontier):
        widgets.chart(frontier(study, points, score=True))


def _checklist(workspace: Workspace, score: Weights) -> None:
    advice = _("How far is each item in place today? Other levels can be typed under Tables.")
    if any(measure.is_installed and measure.category for measure in workspace.study.measures):
        advice += " " + _("Leave out the measures listed as installed: they are added to this.")
    st.caption(advice)
    stated = {node.id: node.level for node in workspace.study.hierarchy}
    names = {node.id: node.name for node in score.nodes}
    items = {node.id: node for node in score.nodes if node.is_item}
    shown = kept_inputs.searched(
        workspace, "checklist", {n: names[n] for n in items}, _MOST_IN_VIEW
    )
    group, place, places = None, st.container(gap="xsmall"), widgets.slots(2)

    def changed(node: str, key: str) -> None:
        level = {node: st.session_state[key]}
        widgets.commit(workspace, edits.with_node_cells(workspace.study, "level", level))

    for node in (items[key] for key in shown):
        if node.parent and node.parent != group:
            group, place = node.parent, next(places).container(gap="xsmall")
            place.markdown(f"**{widgets.plain(names[group])}**")
        level = stated.get(node.id, 0.0)
        key = widgets.widget_key(workspace, "level", node.id, level)
        with place.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.segmented_control(
                widgets.plain(node.name),
                sorted({*_LEVELS, level}),
                default=level,
                required=True,
                format_func=formats.percent,
                key=key,
                on_change=widgets.in_language(partial(changed, node.id, key)),
                label_visibility="collapsed",
            )
            st.write(widgets.plain(node.name))


def _siblings(workspace: Workspace, score: Weights) -> list[Node]:
    parents = {"": _("Top level")} | {n.id: n.name for n in score.nodes if not n.is_item}
    parent = kept_inputs.choice(workspace, "score group", _("Group"), parents, width=380)
    return [node for node in score.nodes if (node.parent or "") == parent]


def _weights(workspace: Workspace, score: Weights) -> None:
    siblings = _siblings(workspace, score)
    if any(family.parent == siblings[0].parent for family in score.consistency):
        st.info(
            _("Pairwise judgments set these weights. Typed weights apply once they are withdrawn.")
        )
    typed = {
        row["id"]: row.get("weight") for row in edits.with_hierarchy(workspace.study)["hierarchy"]
    }

    slots = widgets.slots(3)
    for node in siblings[:_MOST_IN_VIEW]:
        with next(slots):
            _weight(workspace, node, typed[node.id])


def _weight(workspace: Workspace, node: Node, stated: object) -> None:
    """A faulty weight stays in its field, with its message below."""
    column, slot = TABLES["hierarchy"].columns["weight"], f"faulty weight {node.id} {stated}"
    text, problems = workspace.scratch.get(slot) or (to_field(stated, column), ())

    def changed(typed: str) -> None:
        cells = {node.id: entered(typed, column, Context())}
        found = workspace.commit(edits.with_node_cells(workspace.study, "weight", cells))
        workspace.scratch[slot] = (typed, found) if found else None

    own = replace(column, label=f"{node.name} ({formats.percent(node.local)})")
    key = widgets.widget_key(workspace, "weight", node.id, stated)
    fields.field(own, text, {}, key, changed, fault=" ".join(one.cause for one in problems))


def _weight_sets(workspace: Workspace) -> None:
    study, slot = workspace.study, "weight set name"
    saved = {weight.set: weight.set for weight in study.weight_sets}
    saving, loading = st.container(border=True).columns(2)
    with saving:
        name = naming.field(workspace, slot, _("Name for these weights"), width=240)
        if naming.save_button(_("Save the set"), name, saved):
            widgets.act(
                workspace,
                partial(edits.with_saved_weights, study, name.text),
                name.report(saved),
                then=partial(kept_inputs.forget, workspace, slot),
            )
    if saved:
        with loading:
            chosen = kept_inputs.choice(workspace, "weight set", _("Saved set"), saved, width=240)
            if st.button(_("Load the set"), help=_("It replaces the weights and the judgments.")):
                widgets.act(workspace, lambda: edits.with_loaded_weights(study, chosen))


def _questions(workspace: Workspace, score: Weights) -> None:
    with st.container(horizontal=True):
        siblings = _siblings(workspace, score)
        expert = kept_inputs.text(
            workspace,
            "expert",
            _("Expert"),
            width=240,
            help=_("Who is answering. Each name keeps its own answers."),
        )
    st.caption(
        _("Which matters more for protection? Once the answers link all items, you may stop.")
    )
    given = edits.judgments_of(workspace.study, expert)
    # Neighbours come first, so that the first few answers already connect everything.
    places = combinations(range(min(len(siblings), 15)), 2)
    pairs = [(siblings[i], siblings[j]) for i, j in sorted(places, key=lambda p: p[1] - p[0])]
    slots = widgets.slots(2, vertical_alignment="bottom")
    for a, b in pairs:
        with next(slots):
            _question(workspace, expert, a, b, given.get((a.id, b.id)))
    result_table(views.consistency_table(score))


def _question(workspace: Workspace, expert: str, a: Node, b: Node, given: float | None) -> None:
    def wording(value: float | None) -> str:
        if value is None or value == 1:
            return _("Equally important") if value else _("Not answered")
        winner, times = (a, value) if value > 1 else (b, 1 / value)
        return _(
            "{times}× more important: {name}", times=formats.number(times, 3), name=winner.name
        )

    scale = [None, *_STRENGTHS, 1, *(1 / strength for strength in reversed(_STRENGTHS))]
    values = {wording(value): value for value in [*scale, given]}
    key = widgets.widget_key(workspace, "judgment", fold(expert), a.id, b.id, given)

    def changed() -> None:
        value = values[st.session_state[key]]
        widgets.commit(workspace, edits.with_judgment(workspace.study, expert, a.id, b.id, value))

    label = widgets.plain(_("{a} or {b}?", a=a.name, b=b.name))
    index = list(values).index(wording(given))
    st.selectbox(label, list(values), index, key=key, on_change=widgets.in_language(changed))
