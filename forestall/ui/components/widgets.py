"""Small pieces that pages are made of."""

import functools
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, ParamSpec, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forestall.base import i18n
from forestall.base.columns import Tables
from forestall.base.i18n import _, ngettext
from forestall.base.problems import StudyError
from forestall.charts import Chart
from forestall.study.study import Study
from forestall.ui.components.messages import located, on_screen
from forestall.ui.session.workspace import Workspace
from forestall.views.arithmetic import Steps
from forestall.views.table import FigureHeading

P = ParamSpec("P")
T = TypeVar("T")
_MOST_MESSAGES = 30


def plain(text: object) -> str:
    """Escape text, so that Markdown, LaTeX and emoji codes in it stay as they were typed."""
    escaped = re.sub(r"([!#$&(-+\-./<->@\[-`{-~])", r"\\\1", " ".join(str(text).split("\n")))
    # Streamlit looks for its :codes: and arrows after escapes are gone; a word joiner parts them.
    return re.sub(r"(:(?=\S)|\\[<>-](?=\\[-=>]))", "\\1\u2060", escaped)


def in_language(function: Callable[P, T]) -> Callable[P, T]:
    """Carry this run's language into a callback or a download, which run outside the page."""
    code = i18n.language()

    @functools.wraps(function)
    def wrapped(*arguments: P.args, **keywords: P.kwargs) -> T:
        with i18n.using(code):
            return function(*arguments, **keywords)

    return wrapped


def widget_key(workspace: Workspace, *parts: object) -> str:
    """A widget's labels change with the language, and its value with the study."""
    return "-".join(map(str, (*parts, workspace.language, workspace.opening)))


def answer(sentence: str) -> None:
    st.markdown(f"##### {plain(sentence)}")


def caption(text: str) -> None:
    if text:
        st.caption(plain(text))


def bullets(lines: Sequence[object]) -> str:
    shown = [plain(line) for line in lines[:_MOST_MESSAGES]]
    if len(lines) > _MOST_MESSAGES:
        shown.append(ngettext("{count} more", "{count} more", len(lines) - _MOST_MESSAGES))
    return shown[0] if len(shown) == 1 else "\n".join(f"- {line}" for line in shown)


def errors(problems: Sequence[object]) -> None:
    if problems:
        st.error(bullets(problems))


def warnings(lines: Sequence[object]) -> None:
    if lines := [line for line in lines if line]:
        st.warning(bullets(lines))


def first_warnings(lines: Sequence[object], most: int = 2) -> None:
    """They stand above the answer, and must not push it out of sight."""
    lines = [line for line in lines if line]
    with st.container(gap="xsmall"):
        warnings(lines[:most] if len(lines) > most + 1 else lines)
        if len(lines) > most + 1:
            with st.expander(
                ngettext("{count} more warning", "{count} more warnings", len(lines) - most)
            ):
                warnings(lines[most:])


def cautions(study: Study, *tables: str) -> None:
    first_warnings([located(one, study.tables) for one in study.cautions if one.table in tables])


def slots(across: int, **look: Any) -> Iterator[DeltaGenerator]:
    """Places side by side. A new row is drawn only once its first place is asked for."""
    while True:
        yield from st.columns(across, **look)


def chart(drawn: Chart) -> None:
    """Streamlit's own download is named for the time of day, and this one for the chart."""

    def png() -> bytes:
        from forestall.charts.images import as_png

        return as_png(drawn)

    title = drawn.title.text
    with st.container(gap=None, horizontal_alignment="right"):
        st.altair_chart(drawn, width="stretch")
        download(_("PNG"), png, f"{title}.png", f"chart {title}", type="tertiary")


def safe_name(file_name: str) -> str:
    return re.sub(r'[\\/:*?"<>|\n]+', "-", file_name)[-120:]


def download(label: str, make: Callable[[], bytes], file_name: str, key: str, **look: Any) -> None:
    """The file is made when it is asked for."""
    look.setdefault("icon", ":material/download:")
    st.download_button(
        label, in_language(make), safe_name(file_name), key=key, on_click="ignore", **look
    )


def steps(working: Steps) -> None:
    for title, formula in working:
        st.markdown(f"**{plain(title)}**  \n{plain(formula)}")


def headline(figures: Sequence[tuple[FigureHeading, str, Steps]]) -> None:
    """A row of figures, each of which opens to its arithmetic."""
    for place, (field, value, working) in zip(st.columns(len(figures)), figures, strict=True):
        with place.container(border=True, gap=None):
            st.metric(plain(field.label), plain(value), help=plain(field.help) or None)
            if working:
                with st.popover(_("Arithmetic"), type="tertiary"):
                    steps(working)


def act(
    workspace: Workspace,
    change: Callable[[], Any],
    done: str = "",
    then: Callable[[], None] | None = None,
) -> None:
    """Commit what `change` gives, say `done`, call `then` and redraw; or show why not."""
    try:
        problems = workspace.commit(change())
    except StudyError as error:
        problems = error.problems
    if problems:
        errors([on_screen(problem) for problem in problems])
        workspace.done = ""
        return
    workspace.done = done or workspace.done
    if then:
        then()
    st.rerun()


def commit(workspace: Workspace, tables: Tables) -> None:
    """Commit from a callback. If the change is refused, the top of the page says why."""
    if problems := workspace.commit(tables):
        workspace.messages += map(on_screen, problems)
        workspace.renew_widgets()
