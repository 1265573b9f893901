"""The losses that a choice of measures leaves, as one exact linear expression.

With w[m] = 1 for a measure in service, a line is left with  stake x product of s[m]^w[m],  where
s[m] is the share that m leaves. That is not linear in w. It is made so in one of three ways, each
exact wherever w is 0 or 1.

**A table**, for a line that k <= 5 measures touch. Let y[S] >= 0 say that the subset in service is
exactly S. Then the product is the sum of y[S] x (product of s over S), provided that

    sum of y[S] over all S = 1,    and    sum of y[S] over the S that hold m = w[m].

These describe the convex hull, so no form gives a tighter bound. Solving them for y of the empty
set and of the single measures leaves variables only for subsets of two or more, with

    y[{m}] = w[m] - sum of y[S] over larger S that hold m     >= 0
    y[{}]  = 1 - sum of w[m] + sum of (|S| - 1) y[S]          >= 0

`subset_variables` writes those rows, and `subset_factors` makes the same substitution in a table.

**A chain**, for a line that more touch, since a table has 2^k entries. Let r[0] = 1, and r[j] be
what is left after the first j measures, so r[j] = r[j - 1] x (1 if w[j] = 0, else s[j]). For s <=
1, McCormick's two lower bounds on that product are

    r[j] >= s[j] r[j - 1]                    which binds if w[j] = 1
    r[j] >= r[j - 1] - (1 - s[j]) w[j]       which binds if w[j] = 0

and the upper bounds are not needed, as r is only ever pressed down. A share above 1 is first
divided out, which keeps every r within 0 to 1. Chains are weak for fractional w, so tangents are
added: with depth = sum of -ln(s[m]) w[m], the product is exp(-depth), which is convex and lies
above each tangent. A line that comes from a hazard starts its chain from its table over the
physical measures.

**A common factor.** A few measures that leave the same share of every line would lengthen every
chain. They are taken out: if the rest leave a total T between L and U, then T - L is handed to the
subset of them that is in service, as e[S] <= y[S], and the result is the sum of
(product of s over S) x (L y[S] + (U - L) e[S]).
"""

from collections.abc import Iterator

import numpy as np

from damage.arrays import Flags, Floats, Ints, product_by, sum_by
from measures.consequences import ConsequenceTable, line_factors, subsets
from measures.formulation.program import Expression, Program
from measures.losses import Losses

_MOST_IN_A_TABLE = 5
_TANGENTS = 12


def expected_total(
    program: Program, losses: Losses, stakes: Floats, serving: Flags, column: Ints
) -> Expression:
    """The sum over lines of stake x residual fraction, in the unit of `stakes` as (lines,).

    The stakes may be money or lives. As (measures,), `serving` marks those that are surely in
    service, and `column` gives the variable of each that may be, or NONE. The expression is never
    below the true sum and can equal it, so it serves as an objective to minimise and on the low
    side of a constraint.
    """
    reach, terms = losses.reach, list[Expression]()
    unmodelled = stakes * losses.fraction_by_effects(serving)
    stake = unmodelled * line_factors(losses.consequences, serving, len(stakes))
    is_open_link = (column[reach.measure] >= 0) & (losses.shares != 1)
    for table in losses.consequences:
        if (column[table.measures] >= 0).any() and unmodelled[table.lines].any():
            terms += _hazard_lines(program, losses, table, unmodelled, serving, column)
            stake[table.lines] = 0
    is_open_link &= stake[reach.line] > 0
    uniform = _uniform(losses, is_open_link, int(np.count_nonzero(stake)))
    rest = is_open_link & ~np.isin(reach.measure, reach.measure[uniform])
    if not (0 < len(uniform) <= _MOST_IN_A_TABLE and rest.any()):
        return Expression.total([*terms, _by_line(program, losses, stake, is_open_link, column)])
    least, most = (
        float(stake @ product_by(end(losses.shares[rest], 1), reach.line[rest], len(stake)))
        for end in (np.minimum, np.maximum)
    )
    others = _by_line(program, losses, stake, rest, column)
    members, shares = column[reach.measure[uniform]], losses.shares[uniform]
    return Expression.total(
        [*terms, _times_common_factor(program, others, least, most, members, shares)]
    )


def _uniform(losses: Losses, is_open_link: Flags, lines: int) -> Ints:
    """One link of each measure that leaves the same share of every line."""
    measure, shares = losses.reach.measure[is_open_link], losses.shares[is_open_link]
    _measures, first, which = np.unique(measure, return_index=True, return_inverse=True)
    return np.flatnonzero(is_open_link)[
        first[np.bincount(which, shares == shares[first][which]) == lines]
    ]


def _times_common_factor(
    program: Program, total: Expression, least: float, most: float, members: Ints, shares: Floats
) -> Expression:
    """A total between `least` and `most`, times the shares of those members that are chosen.

    The total's excess over `least` is given to the subset that is chosen.
    """
    inside = subsets(len(members))
    residual, columns = (
        np.where(inside, shares, 1.0).prod(axis=1),
        subset_variables(program, members[None]),
    )
    excess, is_chosen = program.variables(len(inside)), np.eye(len(inside))
    factors = subset_factors(is_chosen, len(members))
    program.rows(
        np.column_stack([excess, np.tile(columns, (len(inside), 1))]),
        np.column_stack([np.ones(len(inside)), -factors]),
        is_chosen[:, 0],
    )
    program.at_most(total + Expression.of(excess, least - most), least, slack=0)
    at_least = Expression.of(columns, subset_factors(residual[None], len(members)), 1.0) * least
    return at_least + Expression.of(excess, (most - least) * residual)


def _by_line(
    program: Program, losses: Losses, stake: Floats, is_open_link: Flags, column: Ints
) -> Expression:
    """The lines' total, each by a table or a chain according to its number of open links."""
    reach, terms = losses.reach, []
    links = np.flatnonzero(is_open_link)[np.argsort(reach.line[is_open_link], kind="stable")]
    degree = np.bincount(reach.line[links], minlength=len(stake))
    for size in np.unique(degree[degree > 0]).tolist():
        line_links = links[degree[reach.line[links]] == size].reshape(-1, size)  # (lines, size)
        members, shares = column[reach.measure[line_links]], losses.shares[line_links]
        form = _tables if size <= _MOST_IN_A_TABLE else _chains
        terms.append(form(program, members, shares, stake[reach.line[line_links[:, 0]]]))
    return Expression.total([Expression(float(stake[degree == 0].sum())), *terms])


def _hazard_lines(
    program: Program,
    losses: Losses,
    table: ConsequenceTable,
    stakes: Floats,
    serving: Flags,
    column: Ints,
) -> Iterator[Expression]:
    """A term for each line of a hazard: a chain that starts from its table of physics."""
    reach = losses.reach
    members, by_subset = _open_part(table, serving, column)
    variables = subset_variables(program, members[None])
    factors = subset_factors(by_subset, len(members))
    is_open_link = (column[reach.measure] >= 0) & (losses.shares != 1)
    for line, start, line_table in zip(table.lines, by_subset[:, 0], factors, strict=True):
        if stakes[line] > 0:
            links = np.flatnonzero(is_open_link & (reach.line == line))
            acting, shares = column[reach.measure[links]], losses.shares[links]
            residual, term = _chain(program, acting[None], shares[None], stakes[[line]])
            program.rows(np.hstack([variables, residual[:, :1]]), np.append(line_table, -1), -start)
            yield term


def _open_part(table: ConsequenceTable, serving: Flags, column: Ints) -> tuple[Ints, Floats]:
    """The variables of a table's free measures, and each line's factor for each subset of them."""
    free = np.flatnonzero(column[table.measures] >= 0)
    rows = table.row(serving) + subsets(len(free)) @ 2**free
    return column[table.measures[free]], table.yearly[rows].T


def _tables(program: Program, members: Ints, shares: Floats, stake: Floats) -> Expression:
    """The table form, for `members` and `shares` as (lines, k), and `stake` as (lines,)."""
    inside = subsets(members.shape[1])
    residual = stake * np.where(inside[:, None], shares, 1.0).prod(axis=2)
    groups, group = np.unique(members, axis=0, return_inverse=True)
    table = sum_by(residual, group.ravel(), len(groups)).T
    factors = subset_factors(table, members.shape[1])
    return Expression.of(subset_variables(program, groups), factors, table[:, 0].sum())


def subset_variables(program: Program, groups: Ints) -> Ints:
    """Add the convex hull of each group of k variables, given their columns as (groups, k).

    Gives columns as (groups, 2^k - 1): the members, and then y[S] for each subset of two or more,
    which is 1 if exactly S is in service.
    """
    count, size = groups.shape
    inside = subsets(size)
    several = inside[inside.sum(axis=1) > 1]
    columns = np.hstack([groups, program.variables(count, len(several))])
    if len(several):
        for factors in np.hstack([-np.eye(size), several.T]):
            program.rows(columns, factors, 0)
        program.rows(columns, np.append(np.ones(size), 1 - several.sum(axis=1)), 1)
    return columns


def subset_factors(table: Floats, size: int) -> Floats:
    """The factors on `subset_variables` that give a table's value, less its first column.

    `table` is (rows, 2^size), in the order of `subsets`. The result is (rows, 2^size - 1).
    """
    change, inside = table - table[:, :1], subsets(size)
    alone, several = change[:, 2 ** np.arange(size)], inside.sum(axis=1) > 1
    return np.hstack([alone, change[:, several] - alone @ inside[several].T])


def _chains(program: Program, members: Ints, shares: Floats, stake: Floats) -> Expression:
    """The chain form, for `members` and `shares` as (lines, k), and `stake` as (lines,)."""
    alike, line = np.unique(np.hstack([members, shares]), axis=0, return_inverse=True)
    stake, size = sum_by(stake, line.ravel(), len(alike)), members.shape[1]
    order = np.argsort(alike[:, size:], axis=1, kind="stable")
    members = np.take_along_axis(alike[:, :size], order, axis=1).astype(np.intp)
    shares = np.take_along_axis(alike[:, size:], order, axis=1)
    residual, term = _chain(program, members, shares, stake)
    program.rows(residual[:, :1], -1.0, -1.0)
    helpful = (shares <= 1).all(axis=1)
    _tangents(program, members[helpful], shares[helpful], residual[helpful, -1])
    return term


def _chain(
    program: Program, members: Ints, shares: Floats, stake: Floats
) -> tuple[Ints, Expression]:
    """What is left of each line at the start, which the caller bounds, and after each measure.

    It is counted in units of the most that can be left by then, so it stays within 0 to 1.
    """
    top = np.maximum(shares, 1)
    skipped, applied = 1 / top, shares / top
    residual = program.variables(len(stake), members.shape[1] + 1)
    step = np.stack([residual[:, :-1], residual[:, 1:], members], axis=-1).reshape(-1, 3)
    low, high = np.minimum(skipped, applied).ravel(), np.maximum(skipped, applied).ravel()
    slope, minus = (applied - skipped).ravel(), -np.ones(len(step))
    program.rows(step[:, :2], np.column_stack([low, minus]), 0)
    program.rows(step, np.column_stack([high, minus, slope]), np.maximum(slope, 0))
    return residual, Expression.of(residual[:, -1], stake * top.prod(axis=1))


def _tangents(program: Program, members: Ints, shares: Floats, residual: Ints) -> None:
    """What is left is exp(-depth), so it lies above each tangent. This only tightens the bound."""
    greatest_depth = 7.0
    depths = -np.log(np.maximum(shares, np.exp(-greatest_depth - 1)))
    total = depths.sum(axis=1, keepdims=True)
    depth = program.variables(len(residual), 1, upper=total)
    program.rows(np.hstack([depth, members]), np.hstack([np.ones_like(total), -depths]), 0)
    for at in (np.minimum(total, greatest_depth) * np.linspace(0, 1, _TANGENTS + 2)[1:-1] ** 1.5).T:
        slope = np.exp(-at)
        factors = np.column_stack([-slope, -np.ones(len(at))])
        program.rows(np.column_stack([depth, residual]), factors, -slope * (1 + at))
