"""How a calculator is declared. Its form, its command and its reference entry follow from this."""

import dataclasses
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from damage.field import HazardField
from forestall.base.columns import Column, Kind
from forestall.base.formats import Style
from forestall.base.i18n import _

Values = dict[str, Any]
"""Inputs or outputs by name, each in its declared unit. A blank input is None."""
Warn = Callable[[str], object]
"""Takes a translated warning, to be shown with the result."""


class InputError(ValueError):
    """An input that makes no sense beside the others. The cause is already translated."""

    def __init__(self, name: str, cause: str) -> None:
        super().__init__(cause)
        self.name = name


@dataclass(frozen=True, eq=False)
class Input(Column):
    """`least`, `above` and `most` bound what makes physical sense; beyond them is a refusal."""

    unit: str = ""
    within: tuple[float, float] | None = None
    """The method's range. Outside it the result comes with a warning."""
    series: bool = False
    """Several numbers."""
    group: str = ""
    """The heading under which the form tucks it away."""

    @property
    def title(self) -> str:
        """The translated label, followed by the unit if there is one."""
        return f"{_(self.label)}, {_(self.unit)}" if self.unit else _(self.label)


def number(name: str, label: str, unit: str = "", help: str = "", **rest: Any) -> Input:
    """Declare a number. `rest` sets any other field of Input.

    It is needed unless it has a default or says `needed=False`, and must be above zero unless it
    gives `least` or `above`.
    """
    bound = {} if rest.keys() & {"least", "above"} else {"above": 0}
    settings: Values = {"kind": Kind.NUMBER, "needed": "default" not in rest} | bound | rest
    return Input(name=name, label=label, help=help, unit=unit, **settings)


def share(name: str, label: str, help: str = "", **rest: Any) -> Input:
    """Declare a `number` that is a fraction: from 0 to 1, unless `rest` gives other bounds."""
    bound = {} if "above" in rest else {"least": 0}
    return number(name, label, "", help, **{"kind": Kind.SHARE, "most": 1} | bound | rest)


def choice(name: str, label: str, choices: Mapping[str, str], help: str = "", **rest: Any) -> Input:
    """Declare a keyword, from `choices` of keyword to label. Needed unless it has a default."""
    settings: Values = {"needed": "default" not in rest} | rest
    return Input(name, Kind.KEYWORD, label, help, choices=choices, **settings)


def flag(name: str, label: str, help: str = "", **rest: Any) -> Input:
    """Declare a yes or no, which is no unless `rest` gives another default."""
    rest.setdefault("default", False)
    return Input(name, Kind.FLAG, label, help, **rest)


@dataclass(frozen=True)
class Output:
    """One result of a calculator: its key among the outputs, and how it is shown."""

    name: str
    label: str
    unit: str = ""
    style: Style = Style.NUMBER
    choices: Mapping[str, str] = dataclasses.field(default_factory=dict)
    """The label of each keyword that it may be."""
    main: bool = False
    """An answer, as against a step on the way."""


@dataclass(frozen=True, eq=False)
class Calculator:
    """Every text is an untranslated message."""

    name: str
    title: str
    summary: str
    method: str
    """The formulas, their source, and their range."""
    inputs: tuple[Input, ...]
    outputs: tuple[Output, ...]
    compute: Callable[[Values, Warn], Values]
    """From every input (None if blank) to the outputs that exist. It may raise InputError."""
    example: Mapping[str, Any]
    """Inputs that the form starts with."""
    fills: tuple[str, tuple[str, ...]] | None = None
    """A setting of the study, and the outputs that can stand for it."""
    field: Callable[[Values, Warn], HazardField] | None = None
    """For a hazard: its load at any distance. It must not read the `distance` input."""
    distance: str = ""
    """The input that says where the results are wanted. It ends in _m or _km."""

    @cached_property
    def by_name(self) -> dict[str, Input]:
        """The declared inputs by name, in their order."""
        return {one.name: one for one in self.inputs}

    def metres(self, values: Mapping[str, Any]) -> float | None:
        """The distance among these inputs, converted to m. None if it is blank or there is none."""
        distance = values.get(self.distance)
        return distance and distance * (1000 if self.distance.endswith("_km") else 1)


def needed(values: Values, *names: str) -> None:
    """Raise InputError at a blank among inputs that only some branches of a method need."""
    for name in names:
        if values[name] is None:
            raise InputError(name, _("this is needed."))
