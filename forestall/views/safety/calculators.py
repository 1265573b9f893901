"""A calculator's inputs and results as tables."""

from typing import Any

from forestall.base.cells import FLAGS, to_typed
from forestall.base.columns import Column
from forestall.base.i18n import _
from forestall.calculators import Calculation, calculators
from forestall.calculators.declaration import Calculator, Input, Output
from forestall.views.table import (
    FigureHeading,
    ResultTable,
    text_column,
)


def screening_caution() -> str:
    return _("This is a screening estimate for planning, not a certified design calculation.")


def typed_input(declared: Input, value: Any) -> str:
    if isinstance(value, list | tuple):
        return "; ".join(to_typed(one, declared) for one in value)
    return to_typed(value, declared)


def shown_output(output: Output, value: Any) -> str:
    if isinstance(value, bool):
        return _(FLAGS["yes" if value else "no"])
    if isinstance(value, str):
        return _(output.choices[value]) if value in output.choices else value
    return f"{FigureHeading('', output.style).show(value)} {_(output.unit)}".strip()


def outputs_table(calculator: Calculator, result: Calculation) -> ResultTable:
    values = result.outputs
    single = [one for one in calculator.outputs if not isinstance(values[one.name], list | None)]
    columns = [
        text_column("figure", _("Figure"), lambda output: _(output.label)),
        text_column("value", _("Value"), lambda output: shown_output(output, values[output.name])),
        text_column("name", _("Name"), lambda output: output.name),
    ]
    return ResultTable(calculator.name, _("Results and intermediate values"), single, columns)


def allowed(one: Column) -> str:
    if one.choices:
        return ", ".join(one.choices)
    signs = (("≥", one.least), (">", one.above), ("≤", one.most))
    parts = [f"{sign} {to_typed(bound, one)}" for sign, bound in signs if bound is not None]
    if isinstance(one, Input) and one.within:
        low, high = (to_typed(end, one) for end in one.within)
        parts.append(_("the method covers {low} to {high}", low=low, high=high))
    return "; ".join(parts)


def _default(one: Input) -> str:
    if one.needed:
        return _("Needed")
    return one.default if one.choices and one.default else typed_input(one, one.default)


def inputs_table(calculator: Calculator) -> ResultTable:
    return ResultTable(
        "inputs",
        _("Inputs"),
        calculator.inputs,
        [
            text_column("name", _("Name"), lambda one: one.name),
            text_column("meaning", _("Meaning"), lambda one: f"{one.title}. {_(one.help)}".strip()),
            text_column("default", _("Default"), _default),
            text_column("range", _("Range"), allowed),
        ],
    )


def models_table() -> ResultTable:
    known = calculators()
    columns = [
        text_column("name", _("Name"), lambda name: name),
        text_column("meaning", _("Meaning"), lambda name: _(known[name].summary)),
    ]
    return ResultTable("calculators", _("Calculators"), sorted(known), columns)
