"""Piecewise cubics that make a scalar function of temperature fast on floats and arrays alike."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..equations.elementwise import Array, OfTemperature, Values, polynomial
from ..errors import MissingDataError

T_FIRST, T_LAST = 150, 700  # one cell a kelvin
TOLERANCE = 2e-6


class Table:
    """A function of T. Unusable cells call `exact`.

    `columns[k][n]` is the coefficient of (T − n)^k for T between n and n + 1; it is NaN in an unusable cell.
    """

    def __init__(self, exact: OfTemperature, columns: Array) -> None:
        self.exact, self.columns = exact, columns

    @cached_property
    def _rows(self) -> list[list[float] | None]:
        return [None if math.isnan(cell[0]) else cell for cell in self.columns.T.tolist()]

    def __call__(self, T: Values) -> Values:
        if type(T) is float:
            if T < T_LAST and (cell := self._rows[int(T)]):
                t = T - int(T)
                return cell[0] + t * (cell[1] + t * (cell[2] + t * cell[3]))
            return self.exact(T)
        return self._on_array(np.atleast_1d(T)).reshape(np.shape(T))

    def _on_array(self, T: Array) -> Array:
        whole_kelvins = np.floor(np.minimum(T, T_LAST))
        index, t = whole_kelvins.astype(np.intp), T - whole_kelvins
        value = self.columns[3].take(index, mode="clip")
        for column in self.columns[2::-1]:  # Horner's rule in place, which spares the temporary arrays
            value *= t
            value += column.take(index, mode="clip")
        if np.isnan(value.sum()):
            left = np.isnan(value)
            levels, inverse = np.unique(T[left], return_inverse=True)
            value[left] = np.array([self.exact(level) for level in levels.tolist()])[inverse]
        return value


def tabulate(exact: OfTemperature, relative: bool = True) -> Table:
    """Cubic Hermite cells; those that miss the `relative` or absolute tolerance at their middle are unusable."""

    def sample(T: float) -> float:
        try:
            return exact(T)
        except MissingDataError:  # raised again for whoever asks for this temperature
            return math.nan

    y = np.array([sample(T) for T in np.arange(T_FIRST - 1, T_LAST + 1.25, 0.5).tolist()])
    nodes, middles = y[2:-2:2], y[3:-2:2]
    slopes = (y[:-4:2] - y[4::2] + 8.0 * (y[3:-1:2] - y[1:-3:2])) / 6.0
    rise, left, right = np.diff(nodes), slopes[:-1], slopes[1:]
    cells = np.array([nodes[:-1], left, 3.0 * rise - 2.0 * left - right, left + right - 2.0 * rise])
    allowed = TOLERANCE * (np.abs(middles) if relative else 1.0)
    cells[:, ~(np.abs(polynomial(list(cells), 0.5) - middles) <= allowed)] = np.nan
    return Table(exact, np.pad(cells, ((0, 0), (T_FIRST, 1)), constant_values=np.nan))


def weighted_table(parts: Sequence[tuple[float, Table]]) -> Table:
    """Σ weight × table."""
    return Table(
        lambda T: sum(weight * float(table(T)) for weight, table in parts),
        np.asarray(sum(weight * table.columns for weight, table in parts)),
    )
