"""A form for one row and the rows that belong to it: a scenario's lines, a measure's effects."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from forestall.base.columns import Row, Tables, name_of
from forestall.base.entered import Context, context_of
from forestall.base.i18n import _
from forestall.base.problems import Problem, quoted
from forestall.base.vocabulary import fold
from forestall.library.figures import bare
from forestall.study.edits import rows as edits
from forestall.study.edits.typed_tables import column_for, figures_in, labels_of, with_figures_read
from forestall.study.schema.tables import TABLES
from forestall.ui.components import kept_inputs, widgets
from forestall.ui.components.entry import fields
from forestall.ui.components.entry.published import published_cells
from forestall.ui.components.messages import deletions, located
from forestall.ui.session import store
from forestall.ui.session.workspace import Workspace

NEW = ""
_ROW = "row"


@dataclass(frozen=True)
class Form:
    """Fields that are not named here go behind "More". Labels are untranslated messages."""

    table: str
    shown: Mapping[str, int]
    """Each field in view, with its relative width."""
    child_table: str
    link: str
    child_shown: Mapping[str, int]
    new_child: Row
    new_label: str
    children_label: str
    add_label: str
    hidden: Sequence[str] = ("id", "picked")


@dataclass
class _Typed:
    """What has been typed. It lasts until it is saved, or its row changes some other way."""

    source: list[Row]
    row: Row
    children: dict[str, Row]
    key: str = field(default_factory=store.new_id)
    problems: dict[tuple[str, str], str] = field(default_factory=dict)
    """By the owner of the field (the row, or a child's key) and its column."""

    warnings: dict[tuple[str, str], str] = field(default_factory=dict)
    saved: object = None
    """What `typed` gave before any typing."""

    @property
    def typed(self) -> list[Row]:
        rows = (self.row, *self.children.values())
        return [{name: cell for name, cell in row.items() if cell} for row in rows]

    def remove(self, child: str) -> None:
        self.children.pop(child, None)

    def context(self, form: Form, currency: str) -> Context:
        """What the form's figures say about each other."""
        rows = [(form.table, self.row), *((form.child_table, c) for c in self.children.values())]
        return context_of(currency, (r[name] for table, r in rows for name in figures_in(table, r)))


def row_form(workspace: Workspace, form: Form) -> None:
    options = {NEW: _(form.new_label)} | labels_of(workspace.study, form.table)
    chosen = kept_inputs.choice(
        workspace, f"form {form.table}", _("Add or edit"), options, width=420
    )
    # As a fragment, leaving a field redraws the form alone.
    st.fragment(widgets.in_language(_draw))(workspace, form, chosen)


def is_editing(workspace: Workspace) -> bool:
    """Whether a form holds one of the study's rows, and so perhaps typing that is not saved."""
    return any(isinstance(kept, _Typed) and kept.source for kept in workspace.scratch.values())


def _entry(workspace: Workspace, form: Form, chosen: str) -> _Typed:
    tables, slot = workspace.study.tables, f"entry {form.child_table} {chosen}"
    source = [row for row in tables[form.table] if row["id"] == chosen]
    source += [row for row in tables[form.child_table] if row[form.link] == chosen]
    if slot not in workspace.scratch or workspace.scratch[slot].source != source:
        children = [fields.field_values(form.child_table, row) for row in source[1:]]
        row = (
            {"name": name_of(source[0])} | fields.field_values(form.table, source[0])
            if source
            else {}
        )
        keyed = {store.new_id(): child for child in children or [dict(form.new_child)]}
        new = workspace.scratch[slot] = _Typed(source, row, keyed)
        new.saved, new.warnings = new.typed, _warnings(workspace, form, chosen, list(keyed))
    entry: _Typed = workspace.scratch[slot]
    return entry


def _warnings(
    workspace: Workspace, form: Form, chosen: str, children: list[str]
) -> dict[tuple[str, str], str]:
    """The study's cautions on a row and its children, placed as problems are."""
    tables = workspace.study.tables
    own = (n for n, row in enumerate(tables[form.table], 1) if row["id"] == chosen)
    lines = (n for n, row in enumerate(tables[form.child_table], 1) if row[form.link] == chosen)
    owners = {(form.table, number): _ROW for number in own}
    owners |= {(form.child_table, n): key for n, key in zip(lines, children, strict=False)}
    placed = (_placed(caution, owners) for caution in workspace.study.cautions)
    return {place: text for place, text in placed if place[0]}


def _draw(workspace: Workspace, form: Form, chosen: str) -> None:
    entry = _entry(workspace, form, chosen)
    context = entry.context(form, workspace.study.currency)
    with st.container(border=True, gap="xsmall"):
        _fields(workspace, entry, form.table, _ROW, form.shown, form.hidden, context)
        if form.table == "measures":
            _already_installed(workspace, entry)
        st.markdown(widgets.plain(_(form.children_label)))
        for key in list(entry.children):
            _fields(workspace, entry, form.child_table, key, form.child_shown, [form.link], context)
        widgets.errors([text for (owner, _c), text in entry.problems.items() if not owner])
        with st.container(horizontal=True, vertical_alignment="center"):
            saving = st.button(_("Save"), type="primary")
            st.button(
                _(form.add_label),
                icon=":material/add:",
                on_click=lambda: entry.children.update({store.new_id(): dict(form.new_child)}),
            )
            if chosen and st.button(_("Delete"), icon=":material/delete:"):
                widgets.act(workspace, lambda: _deleted(workspace, form, chosen))
            if entry.typed != entry.saved:
                slot = f"entry {form.child_table} {chosen}"
                st.button(
                    _("Discard this edit"), on_click=lambda: workspace.scratch.pop(slot, None)
                )
                st.badge(_("Not saved yet"), icon=":material/edit:", color="orange")
    if saving:
        _save(workspace, form, chosen, entry)
        st.rerun()


def _already_installed(workspace: Workspace, entry: _Typed) -> None:
    is_installed = entry.row.get("status") == "installed"
    st.checkbox(
        _("We already have this"),
        is_installed,
        f"installed-{entry.key}-{is_installed}-{workspace.language}",
        on_change=lambda: entry.row.update(status="" if is_installed else "installed"),
    )
    if is_installed:
        st.caption(
            _(
                "It is part of today: it costs no capital, keeps its running cost, and other "
                "measures gain only on top of it. List it only if your frequencies and amounts are "
                "those without it; if they already allow for it, it would be counted twice."
            )
        )


def _fields(
    workspace: Workspace,
    entry: _Typed,
    table: str,
    owner: str,
    shown: Mapping[str, int],
    hidden: Sequence[str],
    context: Context,
) -> None:
    cells = entry.row if owner == _ROW else entry.children[owner]
    columns = TABLES[table].columns

    def keep(name: str, value: object) -> None:
        cells[name] = value
        entry.problems.pop((owner, name), None)

    def draw(name: str) -> None:
        options = fields.options_of(workspace.study, columns[name])
        if columns[name].refers == table:
            options.pop(cells.get("id", ""), None)
        key = f"{name}-{owner}-{entry.key}-{workspace.language}"
        if name == "status":  # A tick beside it sets it too.
            key += str(cells.get(name))
        fields.field(
            column_for(TABLES[table], name, cells),
            cells.get(name),
            options,
            key,
            partial(keep, name),
            context,
            entry.problems.get((owner, name), ""),
            ranged=fields.takes_range(table, name, cells),
        )

    *places, last = st.columns([*shown.values(), 3 if owner == _ROW else 4], gap="small")
    for place, name in zip(places, shown, strict=True):
        with place:
            draw(name)
    more = [name for name in columns if name not in shown and name not in hidden]
    last.space(13)
    with last.container(horizontal=True, gap="small"):
        filled = sum(bool(cells.get(name)) for name in more)
        label = f"{_('More')} ({filled})" if filled else _("More")
        with st.popover(label, key=f"more-{owner}-{entry.key}"):
            halves = st.container(width=520).columns(2)
            for number, name in enumerate(more):
                with halves[number % 2]:
                    draw(name)
        if owner != _ROW:
            st.button(
                "",
                f"remove-{owner}",
                _("Remove"),
                lambda: entry.remove(owner),
                icon=":material/close:",
                type="tertiary",
            )
    _look_up(workspace, entry, table, owner, cells)

    def said(about: Mapping[tuple[str, str], str], but: Container[str]) -> list[str]:
        return [
            f"{_(columns[name].label)}: {text}" if name in columns else text
            for (whose, name), text in about.items()
            if whose == owner and name not in but
        ]

    widgets.errors(said(entry.problems, shown))
    widgets.warnings(said(entry.warnings, ()))


def _look_up(workspace: Workspace, entry: _Typed, table: str, owner: str, cells: Row) -> None:
    schema = TABLES[table]
    wanted = schema.columns.keys() - {"frequency" if cells.get("parent") else "probability"}
    if not (chosen := published_cells(workspace, f"{owner}-{entry.key}", wanted)):
        return
    figure, found = chosen
    found["note"] = f"{cells.get('note', '')} {found['note']}".strip()
    if figure.fills in schema.main:
        cells.update(dict.fromkeys((*schema.main, "low", "high", "distribution"), ""))
    else:
        found = bare(found)
    cells.update(fields.field_values(table, found))
    entry.key = store.new_id()
    st.rerun()


def _deleted(workspace: Workspace, form: Form, chosen: str) -> Tables:
    before = workspace.study.stored()
    after = edits.without(before, form.table, {chosen})
    workspace.done = deletions(before, after)
    return after


def _save(workspace: Workspace, form: Form, chosen: str, entry: _Typed) -> None:
    tables, name = workspace.study.stored(), entry.row.get("name", "").strip()
    others = [row for row in tables[form.table] if row["id"] != chosen]
    renamed = not chosen or name != name_of(entry.source[0])
    if not name or (renamed and any(fold(name_of(row)) == fold(name) for row in others)):
        taken = _("{name} is the name of another row.", name=quoted(name))
        entry.problems = {(_ROW, "name"): taken if name else _("this is needed.")}
        return
    follows_name = not chosen or (renamed and chosen == name_of(entry.source[0]))
    own_id = edits.free_id(name, others) if follows_name else chosen
    tables = edits.with_new_id(tables, form.table, chosen, own_id)
    context = entry.context(form, workspace.study.currency)

    def read(table: str, cells: Row) -> Row:
        filled = {name: cell for name, cell in cells.items() if cell != ""}
        parted = fields.ranges_parted(table, filled, context)
        ends = [(name, text) for name, text in parted.items() if text != filled.get(name)]
        return with_figures_read(table, parted, context, ends)

    children = {
        key: read(form.child_table, child) | {form.link: own_id}
        for key, child in entry.children.items()
        if {name: value for name, value in child.items() if value} != form.new_child
    }
    rows, place = _spliced(
        tables[form.table],
        "id",
        chosen,
        [read(form.table, entry.row) | {"id": own_id}],
    )
    lines, first = _spliced(tables[form.child_table], form.link, own_id, list(children.values()))
    owners = {(form.child_table, first + n): key for n, key in enumerate(children, 1)}
    owners[form.table, place + 1] = _ROW
    problems = workspace.commit(tables | {form.table: rows, form.child_table: lines})
    entry.problems = dict(_placed(problem, owners) for problem in problems)
    if not problems:
        del workspace.scratch[f"entry {form.child_table} {chosen}"]
        kept_inputs.reset(workspace, f"form {form.table}", own_id if chosen else NEW)
        workspace.done = _("Saved {name}.", name=quoted(name))


def _spliced(rows: list[Row], column: str, value: str, new: list[Row]) -> tuple[list[Row], int]:
    """The rows with `new` in place of those that hold the value, and where they start."""
    first = next((index for index, row in enumerate(rows) if row[column] == value), len(rows))
    return [*rows[:first], *new, *(row for row in rows[first:] if row[column] != value)], first


def _placed(problem: Problem, owners: Mapping[tuple[str, int], str]) -> tuple[tuple[str, str], str]:
    owner = owners.get((problem.table or "", problem.row or 0))
    if owner is None:
        return ("", str(problem)), located(problem)
    return (owner, problem.column or ""), problem.cause
