"""Which columns give today's figures, and which those after the controls."""

from collections.abc import Sequence

from forestall.base.i18n import _
from forestall.files.layout.answers import Question
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.meanings import (
    EFFECTS,
    FREQUENCIES,
    HOW_MUCH,
    HOW_OFTEN,
    PRICES,
    STATES,
    ControlState,
    M,
    Meaning,
)
from forestall.files.registers.table.table import RegisterTable

_FAMILIES = ({*FREQUENCIES, M.LIKELIHOOD}, {M.LOSS, M.IMPACT, M.POINT})
"""Meanings that would say the same as each other."""


def settle_stages(table: RegisterTable) -> Question | None:
    stages = _distinct([column for column in table.having(*STATES) if not column.after])
    if len(stages) < 2:
        return None
    said = [stage for stage in stages if any(column.chosen for column in _repeated(stage, stages))]
    said = said or [stage for stage in stages if any(column.chosen for column in stage)]
    last = stages[-1][0].stage
    has_effects = bool(table.having(*EFFECTS) or table.having(*STATES, after=True))
    if said:
        today = said[-1]
    elif last is ControlState.CURRENT and has_effects:
        today = stages[-1]
    elif (
        len(stages) > 2
        or last is ControlState.TARGET
        or (last != ControlState.CURRENT and table.having(*PRICES))
    ):
        today = stages[-2]
    else:
        text = _("The file gives two sets of figures. Which one holds today?")
        return table.ask_which(text, [column for s in stages for column in _telling(s, stages)])
    given = {column.meaning for column in today}
    # An unnamed stage follows the inherent one only if there is something to bring it about.
    has_after = last > ControlState.CURRENT or bool(table.having(M.CONTROL, *PRICES))
    for stage in (stage for stage in stages if stage is not today):
        for column in (column for column in stage if not column.chosen):
            is_sum = column.meaning in (M.YEARLY_LOSS, M.TOTAL)
            is_given = not given.isdisjoint(HOW_MUCH if is_sum else _family(column.meaning))
            if not is_given and column.stage < ControlState.RESIDUAL:
                continue
            if stage is stages[-1] and has_after:
                column.after = True
            elif is_given or stage[0].stage > today[0].stage:
                column.set_aside(_("It belongs to another set of figures than today's."))
    return None


def _family(meaning: Meaning | None) -> set[Meaning | None]:
    if meaning in (M.YEARLY_LOSS, M.TOTAL):
        return set(STATES)
    return set(next((family for family in _FAMILIES if meaning in family), (meaning,)))


def _repeated(
    stage: Sequence[RegisterColumn], stages: Sequence[Sequence[RegisterColumn]]
) -> list[RegisterColumn]:
    """Its columns that another stage gives too."""
    elsewhere = {column.meaning for other in stages if other is not stage for column in other}
    return [column for column in stage if _family(column.meaning) & elsewhere]


def _telling(
    stage: Sequence[RegisterColumn], stages: Sequence[Sequence[RegisterColumn]]
) -> list[RegisterColumn]:
    """The columns by which to choose a stage: one, unless several give the same figure in it."""
    repeated = _repeated(stage, stages) or list(stage)
    first = next((c for c in repeated if c.meaning not in (M.YEARLY_LOSS, M.TOTAL)), repeated[0])
    return [c for c in repeated if (c.meaning, c.bound) == (first.meaning, first.bound)][:4]


def _distinct(columns: Sequence[RegisterColumn]) -> list[list[RegisterColumn]]:
    """Columns by stage. One that only completes the stage before it is part of that stage."""
    stages: list[list[RegisterColumn]] = []
    for stage in sorted({column.stage for column in columns}):
        own = [column for column in columns if column.stage == stage]
        earlier = {column.meaning for column in stages[-1]} if stages else set()
        main = [column for column in own if column.meaning not in (M.YEARLY_LOSS, M.TOTAL)]
        repeats = any(
            c.meaning in earlier or (c in main and _family(c.meaning) & earlier) for c in own
        )
        complete = M.YEARLY_LOSS in earlier or (earlier & {*HOW_OFTEN} and earlier & {*HOW_MUCH})
        if stages and not repeats and (stage <= ControlState.CURRENT or not complete):
            stages[-1] += own
        else:
            stages.append(own)
    return stages
