"""The lines of the damage estimate: what one event of each scenario costs, in money and people."""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from damage.arrays import NONE, Flags, Floats, Ints, sum_by


class People(IntEnum):
    """What a count of people counts, and the columns of an array of such counts."""

    FATALITIES = 0
    INJURED = 1
    AFFECTED = 2


class Part(IntEnum):
    """Which of a curve point's events a line stands for.

    A measure may be built for that point and no larger event. The point's lines are then split into
    COMMONER, for the events up to its size, and RARER, for the larger ones.
    """

    WHOLE = 0
    COMMONER = 1
    RARER = 2


@dataclass(frozen=True, eq=False)
class Estimate:
    """The damage table as it was stated. Each array has one entry for each row."""

    scenario: Ints
    """NONE for a row that applies to every scenario."""
    component: Ints
    per: Ints
    """The People that the row is priced per, or NONE."""
    figure: Floats
    """The amount or unit cost: the figure that a range bounds."""
    multiplier: Floats
    """Quantity times share."""


@dataclass(frozen=True, eq=False)
class Split:
    """How lines are divided at the points of curves. Each array has one entry for each line."""

    part: Ints
    """Each line's Part."""
    portion: Floats
    """Each line's share of its scenario's weight, at the stated frequencies."""


@dataclass(frozen=True, eq=False)
class Lines:
    """One line for each row and scenario that it applies to, then one for each count of people.

    Counts are lines too, so that one evaluation gives both money and lives. A count has no
    component and no row, and `per` says what it counts.

    `figures` is (..., rows), with any batch axes first, and `row` indexes it. The other arrays
    are (lines,), with NONE for an index that a line lacks. `multiplier` is the row's quantity x
    share x any count that it is priced per, or the whole amount of a line that has no row.
    """

    scenario: Ints
    component: Ints
    per: Ints
    row: Ints
    multiplier: Floats
    figures: Floats
    split: Split | None = None

    def __len__(self) -> int:
        return len(self.scenario)

    @cached_property
    def amount(self) -> Floats:
        """Money or people in one event, as (..., lines). A split line's parts add up to it."""
        return self.whole_amount * self.split.portion if self.split else self.whole_amount

    @property
    def part(self) -> Ints:
        """Each line's Part, as (lines,): WHOLE unless it was split."""
        return self.split.part if self.split else np.full(len(self), Part.WHOLE)

    @property
    def portion(self) -> Floats:
        """Each line's share of its scenario's weight at the stated frequencies: 1 unless split."""
        return self.split.portion if self.split else np.ones(len(self))

    def portions(self, commoner_share: Floats) -> Floats:
        """Each line's `portion` at any frequencies, as (..., lines).

        `commoner_share` is `Scenarios.commoner_share`, as (..., scenarios). A COMMONER line takes
        its scenario's share, a RARER line the rest, and a WHOLE line 1.
        """
        share = commoner_share[..., self.scenario]
        portion_if_split = np.where(self.part == Part.RARER, 1 - share, share)
        return np.where(self.part == Part.WHOLE, 1, portion_if_split)

    def split_at(self, scenarios: Flags, commoner_share: Floats) -> tuple["Lines", Ints]:
        """Split each line of the flagged scenarios into its COMMONER and its RARER part.

        Both arguments are (scenarios,). Gives the new lines, and for each the index of the line
        that it came from. A COMMONER part keeps its line's index, and the RARER parts come last.
        """
        is_split = scenarios[self.scenario]
        split_lines = np.flatnonzero(is_split)
        source_line = np.append(np.arange(len(self)), split_lines)
        if not len(split_lines):
            return self, source_line
        first_part = np.where(is_split, Part.COMMONER, Part.WHOLE)
        part = np.append(first_part, np.full(len(split_lines), Part.RARER))
        lines = Lines(
            scenario=self.scenario[source_line],
            component=self.component[source_line],
            per=self.per[source_line],
            row=self.row[source_line],
            multiplier=self.multiplier[source_line],
            figures=self.figures,
            split=Split(part, np.ones(len(source_line))),
        )
        return replace(lines, split=Split(part, lines.portions(commoner_share))), source_line

    @cached_property
    def whole_amount(self) -> Floats:
        """Money or people in one event before any split, as (..., lines): figure x multiplier."""
        # A line with no row has the index NONE, -1, and so takes the 1 that is put last.
        unit_figure = np.ones((*self.figures.shape[:-1], 1))
        figures = np.concatenate([self.figures, unit_figure], axis=-1)
        return figures[..., self.row] * self.multiplier

    @property
    def is_money(self) -> Flags:
        """Whether each line is money rather than a count of people, as (lines,)."""
        return np.not_equal(self.component, NONE)

    def with_amounts(self, scenario: Ints, component: Ints, amount: Floats) -> "Lines":
        """A copy with further lines of money at the end, which come from no row.

        Each argument has one entry for each new line, and `amount` is the money lost in one event.
        Call it before `split_at`, since the copy has no split.
        """
        no_index = np.full(len(amount), NONE)
        return Lines(
            scenario=np.append(self.scenario, scenario),
            component=np.append(self.component, component),
            per=np.append(self.per, no_index),
            row=np.append(self.row, no_index),
            multiplier=np.append(self.multiplier, amount),
            figures=self.figures,
        )

    def counts(self, people: People) -> Flags:
        """Whether each line is a count of this kind of people, as (lines,)."""
        return ~self.is_money & np.equal(self.per, people)

    def by_scenario(self, values: Floats, which: Flags, scenarios: int) -> Floats:
        """Add up the lines that `which` flags, by their scenario.

        `values` is (..., lines), in any unit, and `which` is (lines,). `scenarios` is how many
        there are, and the result is (..., scenarios).
        """
        return sum_by(values[..., which], self.scenario[which], scenarios)

    def by_cell(self, values: Floats) -> tuple[Ints, Ints, Floats]:
        """Add up money for each cell: a scenario and a component that have any line together.

        `values` is (lines,), and its counts of people are ignored. Gives each cell's scenario,
        component and total, as three arrays of (cells,), ordered by scenario and then component.
        """
        component_count = self.component.max(initial=0) + 1
        line_keys = (self.scenario * component_count + self.component)[self.is_money]
        cell_keys, cell_of_line = np.unique(line_keys, return_inverse=True)
        totals = sum_by(values[self.is_money], cell_of_line, len(cell_keys))
        return cell_keys // component_count, cell_keys % component_count, totals


def expand(estimate: Estimate, people: Floats) -> Lines:
    """Turn the rows of the damage table into lines, and add a line for each count of people.

    `people` is (scenarios, People): the counts in one event. A row for every scenario becomes a
    line in each, except where it is priced per people and that scenario has none. A count of zero
    gets no line.
    """
    in_every_scenario = estimate.scenario == NONE
    lines_per_row = np.where(in_every_scenario, len(people), 1)
    row = np.repeat(np.arange(len(lines_per_row)), lines_per_row)
    scenario = estimate.scenario[row]
    scenario[in_every_scenario[row]] = np.tile(np.arange(len(people)), in_every_scenario.sum())
    per = estimate.per[row]
    headcount = np.where(per == NONE, 1.0, people[scenario, per])
    is_kept = (headcount > 0) | ~in_every_scenario[row]
    money_multiplier = estimate.multiplier[row] * headcount
    count_scenario, count_kind = np.nonzero(people)
    no_index = np.full(len(count_scenario), NONE)
    return Lines(
        scenario=np.concatenate([scenario[is_kept], count_scenario]),
        component=np.concatenate([estimate.component[row][is_kept], no_index]),
        per=np.concatenate([per[is_kept], count_kind]),
        row=np.concatenate([row[is_kept], no_index]),
        multiplier=np.concatenate([money_multiplier[is_kept], people[count_scenario, count_kind]]),
        figures=estimate.figure,
    )
