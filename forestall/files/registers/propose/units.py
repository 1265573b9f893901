"""Columns that say how another's figures are to be read: by a unit, or by a distribution."""

from itertools import takewhile

from forestall.base.columns import Kind
from forestall.files.layout.figures import unit_in_cell
from forestall.files.registers.propose.by_header import OFTEN
from forestall.files.registers.table.columns import RegisterColumn
from forestall.files.registers.table.distributions import distribution_named
from forestall.files.registers.table.meanings import KINDS, M
from forestall.files.registers.table.table import RegisterTable

_COUNTS = {"poisson", "bernoulli", "binomial", "negative_binomial"}


def give_units(table: RegisterTable) -> None:
    """A unit of money holds for each row's amounts, and one of time for the nearest frequency."""
    for column in (c for c in table.having(None, M.OWN, M.LIKELIHOOD, M.IMPACT) if not c.chosen):
        if _are_units(column, Kind.MONEY) and (amounts := _amounts(table)):
            # Of several such columns, each holds for the amounts since the one before.
            start = max((unit.place for unit in table.having(M.UNIT)), default=-1)
            for amount in (one for one in amounts if one.place > start or not one.unit):
                amount.unit = column
        elif _are_units(column, Kind.FREQUENCY) and column.words.has("unit"):
            timed = [c for c in table.columns if c.meaning in (M.FREQUENCY, M.RETURN_PERIOD)]
            timed += [c for c in table.having(M.LIKELIHOOD) if c.values.are_figures]
            if not timed:
                continue
            nearest = min(timed, key=lambda other: abs(other.place - column.place + 0.5))
            nearest.unit = column
            nearest.meaning = M.FREQUENCY if nearest.meaning is M.LIKELIHOOD else nearest.meaning
        else:
            continue
        column.meaning = M.UNIT


def _are_units(column: RegisterColumn, kind: Kind) -> bool:
    texts = set(column.values.texts)
    if not 0 < len(texts) <= 12 or any(text[-1].isdigit() for text in texts):
        return False
    if kind is Kind.MONEY and column.words.has("currency"):
        return True
    # `M` and `K` are also classes and grades.
    is_announced = column.words.has("unit") or all(
        len(text) > 1 or not text.isalpha() for text in texts
    )
    return is_announced and all(unit_in_cell(text, kind) for text in texts)


def _amounts(table: RegisterTable) -> list[RegisterColumn]:
    """Small figures under "Loss" are no scores once they have a unit, unless sums stand beside."""
    for column in [] if table.having(M.LOSS) else table.having(M.IMPACT):
        if column.values.are_figures and not (column.words.has("score") or column.chosen):
            column.meaning = M.LOSS
    return [c for c in table.having(*KINDS) if c.kind is Kind.MONEY and c.meaning is not M.IMPACT]


def give_distributions(table: RegisterTable) -> None:
    """A column of distributions' names, with their parameters after it, is one figure."""
    for index, column in enumerate(table.columns):
        names = {distribution_named(text) for text in column.values.texts}
        if not names - {None} or (None in names and not column.words.has("distribution")):
            continue
        following = takewhile(lambda c: c.words.has("parameter"), table.columns[index + 1 :])
        if parameters := list(following):
            counts = column.words.has(*OFTEN) or (names & _COUNTS and not column.words.has("loss"))
            _parameterise(column, M.FREQUENCY if counts else M.LOSS, column, parameters)
        elif not column.words.has(*OFTEN):
            column.meaning = M.DISTRIBUTION
    sigma = next((c for c in table.columns if c.words.has("sigma") and c.values.largest < 5), None)
    for column in table.columns if sigma and sigma.meaning is not M.PARAMETER else ():
        is_logarithm = column.words.has("mu") and 5 < column.values.typical < 30
        if sigma and (is_logarithm or (column.words.has("median") and column.meaning is M.LOSS)):
            name = "lognormal" if is_logarithm else "lognormal_median"
            _parameterise(column, M.LOSS, name, [column, sigma])
            return


def _parameterise(
    column: RegisterColumn,
    meaning: M,
    distribution: RegisterColumn | str,
    parameters: list[RegisterColumn],
) -> None:
    for parameter in parameters:
        parameter.meaning, parameter.bound = M.PARAMETER, ""
    column.meaning, column.evidence = meaning, ""
    column.distribution, column.parameters = distribution, parameters
