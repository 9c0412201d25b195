"""Piecewise cubics that make a scalar function of temperature fast on floats and arrays alike."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..equations.elementwise import Array, OfTemperature, Values, polynomial
from ..errors import MissingDataError

T_FIRST, T_LAST = 150, 700  # one cell a kelvin
BLOCK = 10
TOLERANCE = 2e-6


def _cells(exact: OfTemperature, relative: bool, first: int, last: int) -> Array:
    """Cubic Hermite cells; those that miss the `relative` or absolute tolerance at their middle are NaN."""

    def sample(T: float) -> float:
        try:
            return exact(T)
        except MissingDataError:  # raised again for whoever asks for this temperature
            return math.nan

    y = np.array([sample(T) for T in np.arange(first - 1, last + 1.25, 0.5).tolist()])
    nodes, middles = y[2:-2:2], y[3:-2:2]
    slopes = (y[:-4:2] - y[4::2] + 8.0 * (y[3:-1:2] - y[1:-3:2])) / 6.0
    rise, left, right = np.diff(nodes), slopes[:-1], slopes[1:]
    cells = np.array([nodes[:-1], left, 3.0 * rise - 2.0 * left - right, left + right - 2.0 * rise])
    allowed = TOLERANCE * (np.abs(middles) if relative else 1.0)
    cells[:, ~(np.abs(polynomial(list(cells), 0.5) - middles) <= allowed)] = np.nan
    return cells


class Table:
    """A function of T, made a few cells at a time for floats and whole for arrays. Unusable cells call `exact`."""

    def __init__(self, exact: OfTemperature, relative: bool = True) -> None:
        self.exact, self.relative = exact, relative
        self._rows: list[list[float] | None] = [[]] * T_FIRST + [None] * (T_LAST - T_FIRST)

    @cached_property
    def columns(self) -> Array:
        """`columns[k][n]` is the coefficient of (T − n)^k for T between n and n + 1."""
        return np.pad(
            _cells(self.exact, self.relative, T_FIRST, T_LAST), ((0, 0), (T_FIRST, 1)), constant_values=np.nan
        )

    def _row(self, kelvin: int) -> list[float]:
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
        if cell or (cell is None and (cell := self._row(kelvin))):
            t = T - kelvin
            return cell[0] + t * (cell[1] + t * (cell[2] + t * cell[3]))
        return self.exact(T)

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


def weighted_table(parts: Sequence[tuple[float, Table]]) -> Table:
    """Σ weight × table, for arrays."""
    total = Table(lambda T: sum(weight * float(table(T)) for weight, table in parts))
    total.columns = np.asarray(sum(weight * table.columns for weight, table in parts))
    return total
