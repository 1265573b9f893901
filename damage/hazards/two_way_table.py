"""A table of figures by two quantities."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class TwoWayTable:
    """`cells[i][j]` is the figure at `rows[i]` and `columns[j]`. Both axes must rise."""

    rows: Sequence[float]
    columns: Sequence[float]
    cells: Sequence[Sequence[float]]

    def at(self, row: float, column: float) -> float:
        """The figure at a value of each quantity, by bilinear interpolation.

        Beyond the table it gives the figure at the edge: the caller must say so.

        >>> TwoWayTable((0, 1), (10, 20), ((1, 3), (5, 7))).at(0.5, 15)
        4.0
        """
        by_row = [np.interp(column, self.columns, cells) for cells in self.cells]
        return float(np.interp(row, self.rows, by_row))
