"""The import screen for a register: what is still open, and the arithmetic of what was read."""

from functools import partial
from typing import Any

import streamlit as st

from forestall.base.cells import CellError, as_text
from forestall.base.columns import Column
from forestall.base.entered import Context, context_of, unambiguous
from forestall.base.formats import how_often, money, shortened, typed
from forestall.base.i18n import _
from forestall.base.problems import Doubt, Problem, Working
from forestall.files.layout.answers import Question
from forestall.files.registers.find.legends import KIND_OF, Class, class_figure
from forestall.files.registers.reading import Register
from forestall.library.figures import class_scales
from forestall.ui.components import widgets
from forestall.ui.components.figures import figure_field
from forestall.ui.components.widgets import plain
from forestall.ui.importing import pointing
from forestall.ui.importing.upload import MOST_FIELDS, Upload

_CLASSES_ACROSS = 5


def show_register(upload: Upload, register: Register) -> None:
    pointing.choose_rows(upload, register)
    for table in register.tables[:1]:
        pointing.show_table(upload, table)
    for table in register.tables[1:]:
        with st.expander(plain(table.block.caption or table.title)):
            pointing.show_table(upload, table)
    for number, question in enumerate(register.questions):
        if question.sheet or question.choices:
            _question(upload, register, question, number)
    _classes(upload, register)
    _faults(upload, register)


def show_arithmetic(register: Register) -> None:
    """Any doubts, then the expected loss with its largest rows, as the user would check them."""
    notices = register.draft.notices
    widgets.warnings([notice for notice in notices if isinstance(notice, Doubt)])
    if not (lines := [notice.cause for notice in notices if isinstance(notice, Working)]):
        return
    if register.own_yearly_loss is not None:
        own = money(register.own_yearly_loss, register.currency)
        lines[0] += " " + _("The file's own figure is {amount}.", amount=own)
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{plain(lines[0])}**")
        st.markdown("\n".join(f"- {plain(line)}" for line in lines[1:]))


def _question(upload: Upload, register: Register, question: Question, number: int) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/help: **{plain(question.text)}**")
        for place, choice in enumerate(question.choices):
            st.button(
                plain(shortened(choice.label, 60)),
                key=f"{upload.key}-{number}-{place}-{choice.label}",
                on_click=partial(pointing.answer, upload, register, choice),
            )


def _published_scale(upload: Upload, classes: list[Class]) -> None:
    """Each class is matched to a published one by hand, since their words seldom agree."""
    scales = class_scales()
    with st.popover(_("Use a published scale")):
        source = st.selectbox(_("Source"), list(scales), key=f"{upload.key}-scale")
        steps = {
            f"{typed(step.low or step.value)} … {typed(step.high or step.value)}": (
                f"{step.name}: {how_often(step.value)}"
            )
            for step in scales[source]
        }
        widgets.caption(scales[source][0].caution)

        def fill(name: str, key: str) -> None:
            upload.answers.scales[name] = upload.typed[name] = st.session_state[key]
            upload.refills += 1

        for one in classes:
            key = f"{upload.key}-{source}-{one.key}"
            look: dict[str, Any] = {
                "placeholder": _("Choose"),
                "on_change": partial(fill, one.key, key),
            }
            st.selectbox(plain(one.name), list(steps), None, steps.__getitem__, key, **look)


def _classes(upload: Upload, register: Register) -> None:
    asking = {
        "likelihood": (_("How often does each likelihood class happen?"), _("1 in 100")),
        "impact": (_("What loss does each impact class mean?"), "50 000"),
    }
    for scale, (question, example) in asking.items():
        if classes := [one for one in register.classes if one.scale == scale][:MOST_FIELDS]:
            st.markdown(f":material/help: **{plain(question)}**")
        if classes and scale == "likelihood":
            _published_scale(upload, classes)
        context = context_of(register.currency, (upload.typed.get(one.key) for one in classes))
        for one, slot in zip(classes, widgets.slots(_CLASSES_ACROSS, gap="xsmall"), strict=False):
            with slot:
                _class_field(upload, one, context, example)


def _class_field(upload: Upload, one: Class, context: Context, example: str) -> None:
    """A faulty answer stays in its field, with its message, and counts as not given."""
    name = _("Likelihood {name}") if one.scale == "likelihood" else _("Impact {name}")
    column = Column("", KIND_OF[one.scale], "", "", least=0)

    def fault_in(text: str) -> str:
        try:
            class_figure(one.scale, unambiguous(text, column, context))
        except CellError as error:
            return str(error) if text.strip() else ""
        return ""

    def changed(text: str) -> None:
        upload.typed[one.key] = text
        upload.answers.scales.pop(one.key, None)
        if text.strip() and not fault_in(text):
            upload.answers.scales[one.key] = unambiguous(text, column, context)

    text = upload.typed.get(one.key, as_text(upload.answers.scales.get(one.key)))
    figure_field(
        column,
        text,
        f"{upload.key}-class-{one.key}-{upload.refills}",
        changed,
        context,
        fault=fault_in(text),
        ranged=True,
        label=plain(f"{name.format(name=one.name)} {one.hint}".strip()),
        help=None,
        placeholder=_("such as {example}", example=example),
    )


def _faults(upload: Upload, register: Register) -> None:
    """Each faulty cell has a field for what it should hold, which stays once it is mended."""
    cells = sorted({*list(register.faults)[:MOST_FIELDS], *upload.answers.cells})
    for at in cells:
        table = next((t for t in register.tables if t.title == at.sheet and at.row in t.rows), None)
        column = table and next((c for c in table.columns if c.place == at.place), None)
        if not table or not column:
            continue
        message, entry, other = st.columns([6, 3, 2], vertical_alignment="center")
        if at in register.faults:
            message.error(plain(register.faults[at]))
        else:
            message.success(plain(table.problem(at.row, column, _("corrected."))))
        typed = upload.answers.cells.get(at, as_text(table.rows[at.row].get(at.place)))
        label = plain(table.place_of(at.row, column))
        entry.text_input(label, typed, **upload.keeping(upload.answers.cells, at, "cell"))
        if at in register.faults and table is register.tables[0]:
            leave_out = partial(pointing.leave_out, upload, at.row)
            other.button(_("Leave this row out"), f"{upload.key}-out-{at}", on_click=leave_out)


def shown_with_a_field(register: Register) -> set[Problem]:
    """The problems that `show_register` has put before the user already."""
    mendable = (
        problem
        for at, problem in list(register.faults.items())[:MOST_FIELDS]
        if any(table.title == at.sheet and at.row in table.rows for table in register.tables)
    )
    return {*mendable, *(question.problem for question in register.questions)}
