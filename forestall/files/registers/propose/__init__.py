"""Give each column a meaning: from its header if its values fit that, then from its neighbours."""

from collections.abc import Callable

from forestall.files.layout.answers import Answers
from forestall.files.layout.blocks import Block
from forestall.files.registers.propose import by_neighbours as neighbours
from forestall.files.registers.propose.by_header import read_header
from forestall.files.registers.propose.chosen import give_chosen
from forestall.files.registers.propose.fit import veto
from forestall.files.registers.propose.names import settle_names
from forestall.files.registers.propose.timing import give_timing
from forestall.files.registers.propose.units import give_distributions, give_units
from forestall.files.registers.table.meanings import M
from forestall.files.registers.table.table import RegisterTable


def proposed(
    block: Block, answers: Answers, is_risk: Callable[[str], bool] = lambda _name: False
) -> RegisterTable:
    """The block as a table, with a meaning proposed for each column that suggests one.

    `is_risk` tells the names of the register's risks, which head the columns of a matrix.
    """
    table = RegisterTable(block, answers)
    for column in table.columns:
        read_header(column)
        veto(column)
        if is_risk(column.header) and not column.values.are_words:
            column.meaning = M.MATRIX
    give_timing(table.columns)
    give_distributions(table)
    neighbours.range_ends(table)
    neighbours.curve_points(table)
    neighbours.labelled_points(table)
    neighbours.shares_of_value(table)
    neighbours.second_losses(table)
    give_chosen(table)
    neighbours.costs_that_are_losses(table)
    neighbours.reduction_factors(table)
    neighbours.vague_amounts(table)
    neighbours.scores_beside_sums(table)
    neighbours.net_benefits(table)
    neighbours.repeated_headers(table)
    give_units(table)
    settle_names(table)
    return table
