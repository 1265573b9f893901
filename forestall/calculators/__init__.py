"""The calculators. Each module in `models` declares one or more as `CALCULATORS`."""

import math
import pkgutil
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from damage.field import HazardField
from forestall.base.cells import CellError, Typed, read_cell, to_typed
from forestall.base.i18n import _
from forestall.base.problems import Problem, StudyError, no_such
from forestall.calculators import models
from forestall.calculators.declaration import Calculator, Input, InputError, Values


@dataclass(frozen=True)
class Calculation:
    """One run of the calculator named `model`, with its translated warnings."""

    model: str
    inputs: Values
    """As they were used, with the defaults."""
    outputs: Values
    """None for an output that these inputs do not give."""
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The result as the command line gives it with --json."""
        return {
            **self.outputs,
            "model": self.model,
            "inputs": self.inputs,
            "warnings": list(self.warnings),
        }


@cache
def calculators() -> dict[str, Calculator]:
    """Every calculator by name, gathered once from the modules in `models`."""
    modules = (
        import_module(f"{models.__name__}.{m.name}") for m in pkgutil.iter_modules(models.__path__)
    )
    return {calculator.name: calculator for module in modules for calculator in module.CALCULATORS}


def calculator_named(name: str) -> Calculator:
    """The calculator of this name. Raises StudyError if there is none."""
    if name not in calculators():
        raise StudyError(no_such(name, calculators()))
    return calculators()[name]


def calculate(model: str, /, **inputs: Any) -> Calculation:
    """Run the calculator named `model`, and give its outputs and warnings.

    Inputs are numbers in their declared units, or text as it would be typed. Raises StudyError for
    input that is missing, unknown or makes no physical sense. Input outside the method's range
    gives a warning.
    """
    calculator = calculator_named(model)
    values = read_inputs(calculator, inputs)
    warnings = _range_warnings(calculator, values)
    with _errors_as_problems(calculator):
        computed = calculator.compute(values, warnings.append)
        outputs = {
            output.name: _finite_builtin(computed.get(output.name)) for output in calculator.outputs
        }
    used = {name: value for name, value in values.items() if value is not None}
    return Calculation(calculator.name, used, outputs, tuple(dict.fromkeys(warnings)))


def read_input(declared: Input, given: Any) -> Any:
    """One input's checked value, from a number or typed text; None if it is blank.

    A series gives a list, from a sequence or from one text of several numbers. Raises CellError.
    """
    if not declared.series or given is None:
        return read_cell(Typed(given) if isinstance(given, str) else given, declared)
    if isinstance(given, str):
        # Commas part the numbers, unless something else does: then they are decimal commas.
        has_other_separator = re.search(r"[;\n\t]|\d\s+\d", given)
        given = re.split(r"[;\s]+" if has_other_separator else r",", given.strip())
    cells = (
        Typed(cell) if isinstance(cell, str) else cell for cell in np.ravel(np.array(given, object))
    )
    return [value for cell in cells if (value := read_cell(cell, declared)) is not None] or None


def read_inputs(calculator: Calculator, given: Mapping[str, Any]) -> Values:
    """Every declared input's value, its default if blank. Raises StudyError with every fault."""
    known = calculator.by_name
    values = {}
    faults = {name: no_such(name, known) for name in given if name not in known}
    for name, declared in known.items():
        try:
            value = read_input(declared, given.get(name))
        except CellError as error:
            faults[name] = str(error)
            continue
        values[name] = declared.default if value is None else value
        if value is None and declared.needed:
            faults[name] = _("this is needed.")
    if faults:
        raise StudyError(*(Problem(cause, calculator.name, None, n) for n, cause in faults.items()))
    return values


def _range_warnings(calculator: Calculator, values: Values) -> list[str]:
    return [
        _(
            "{name} is {value}, outside the method's range of {low} to {high}.",
            name=one.title,
            value=to_typed(values[one.name], one),
            low=to_typed(one.within[0], one),
            high=to_typed(one.within[1], one),
        )
        for one in calculator.inputs
        if one.within
        and values[one.name] is not None
        and not one.within[0] <= values[one.name] <= one.within[1]
    ]


@contextmanager
def _errors_as_problems(calculator: Calculator) -> Iterator[None]:
    """Turn an InputError, or arithmetic that overflows or has no answer, into a StudyError."""
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            yield
    except InputError as error:
        raise StudyError(Problem(str(error), calculator.name, None, error.name)) from None
    except (ArithmeticError, ValueError):
        cause = _("these inputs are too extreme to calculate with.")
        raise StudyError(Problem(cause, calculator.name)) from None


def field_of(calculator: Calculator, given: Mapping[str, Any]) -> tuple[HazardField, list[str]]:
    """A hazard's load at any distance, and the warnings on its inputs.

    `given` is as for `calculate`, but any distance in it is ignored. Raises StudyError for faulty
    input, and TypeError for a calculator that is not a hazard.
    """
    if calculator.field is None:
        raise TypeError(f"{calculator.name} is not a hazard")
    others = tuple(one for one in calculator.inputs if one.name != calculator.distance)
    stated = {name: value for name, value in given.items() if name != calculator.distance}
    values = dict.fromkeys(calculator.by_name) | read_inputs(
        replace(calculator, inputs=others), stated
    )
    warnings = _range_warnings(calculator, values)
    with _errors_as_problems(calculator):
        return calculator.field(values, warnings.append), warnings


def _finite_builtin(value: Any) -> Any:
    """A numpy value as Python's own. A complex or non-finite number raises ArithmeticError."""
    value = value.tolist() if isinstance(value, np.generic | np.ndarray) else value
    if isinstance(value, complex) or (isinstance(value, float) and not math.isfinite(value)):
        raise ArithmeticError
    return value
