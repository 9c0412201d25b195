"""Piecewise cubics that make a scalar function of temperature fast on floats and arrays alike."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..equations.elementwise import Array, OfTemperature, Values, polynomial
from ..errors import MissingDataError

T_FIRST = 150
T_LAST = 700
"""A table has one cell for each kelvin between these. Beyond them the exact function is called."""
BLOCK = 10
"""How many cells are made at a time for single temperatures, so that a first call stays short."""
TOLERANCE = 2e-6
"""How far a cell may be from the exact function: far below the error of any measurement."""


def _cells(exact: OfTemperature, relative: bool, first: int, last: int) -> Array:
    """The coefficients of a cubic Hermite polynomial for each kelvin from `first` to `last`, by power and cell.

    A cell that misses the exact function at its middle, by the `relative` or absolute tolerance, is NaN. SciPy's
    splines have no such gaps, and are far slower on a float (`benchmarks/mathematics.py`).
    """

    def value_or_nan(T: float) -> float:
        try:
            return exact(T)
        except MissingDataError:  # raised again for whoever asks for this temperature
            return math.nan

    # Every half kelvin, with two more at each end for the five-point slopes.
    y = np.array([value_or_nan(T) for T in np.arange(first - 1, last + 1.25, 0.5).tolist()])
    nodes = y[2:-2:2]
    middles = y[3:-2:2]
    slopes = (y[:-4:2] - y[4::2] + 8.0 * (y[3:-1:2] - y[1:-3:2])) / 6.0
    rise = np.diff(nodes)
    left = slopes[:-1]
    right = slopes[1:]
    cells = np.array([nodes[:-1], left, 3.0 * rise - 2.0 * left - right, left + right - 2.0 * rise])
    allowed = TOLERANCE * (np.abs(middles) if relative else 1.0)
    is_good = np.abs(polynomial(list(cells), 0.5) - middles) <= allowed
    cells[:, ~is_good] = np.nan
    return cells


class Table:
    """A function of T, made a few cells at a time for floats and whole for arrays. Unusable cells call `exact`."""

    def __init__(self, exact: OfTemperature, relative: bool = True) -> None:
        self.exact = exact
        self.relative = relative
        self._rows: list[list[float] | None] = [[]] * T_FIRST + [None] * (T_LAST - T_FIRST)
        """Each kelvin's coefficients: None until they are made, and empty for an unusable cell."""

    @cached_property
    def columns(self) -> Array:
        """`columns[k][n]` is the coefficient of (T − n)^k for T between n and n + 1."""
        cells = _cells(self.exact, self.relative, T_FIRST, T_LAST)
        return np.pad(cells, ((0, 0), (T_FIRST, 1)), constant_values=np.nan)

    def _row(self, kelvin: int) -> list[float]:
        """Make the block of cells around a whole temperature, and return that temperature's coefficients."""
        first = kelvin - kelvin % BLOCK
        cells = _cells(self.exact, self.relative, first, first + BLOCK).T.tolist()
        rows: list[list[float]] = [[] if math.isnan(cell[0]) else cell for cell in cells]
        self._rows[first : first + BLOCK] = rows
        return rows[kelvin - first]

    def __call__(self, T: Values) -> Values:
        if type(T) is not float:
            return self._on_array(np.atleast_1d(T)).reshape(np.shape(T))
        kelvin = int(T)
        cell = self._rows[kelvin] if kelvin < T_LAST else []
        if cell is None:
            cell = self._row(kelvin)
        if cell:
            t = T - kelvin
            return cell[0] + t * (cell[1] + t * (cell[2] + t * cell[3]))
        return self.exact(T)

    def _on_array(self, T: Array) -> Array:
        """The table's cubics at an array of temperatures, and the exact function in the cells that have none."""
        whole_kelvins = np.floor(np.minimum(T, T_LAST))
        index = whole_kelvins.astype(np.intp)
        t = T - whole_kelvins
        value = self.columns[3].take(index, mode="clip")
        for column in self.columns[2::-1]:  # Horner's rule in place, which spares the temporary arrays
            value *= t
            value += column.take(index, mode="clip")
        if np.isnan(value.sum()):
            left = np.isnan(value)
            levels, inverse = np.unique(T[left], return_inverse=True)
            value[left] = np.array([self.exact(level) for level in levels.tolist()])[inverse]
        return value


def weighted_table(parts: Sequence[tuple[float, Table]]) -> Table:
    """The table of Σ weight × table, with which an array needs one look-up in place of one a component."""
    total = Table(lambda T: sum(weight * float(table(T)) for weight, table in parts))
    total.columns = np.asarray(sum(weight * table.columns for weight, table in parts))
    return total
