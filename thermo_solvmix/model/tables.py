"""Piecewise cubics that make a scalar function of temperature fast on floats and arrays alike."""

from collections.abc import Callable

import numpy as np

from ..equations.elementwise import Values
from ..errors import MissingDataError
from ..packs.entries import P_AMBIENT

T_FIRST, T_LAST = 150, 700  # one cell a kelvin
TOLERANCE = 2e-6


class Table:
    """`exact(T, P)` interpolated at one atmosphere. Other states, and cells that miss the tolerance, call `exact`."""

    def __init__(self, exact: Callable[[float, float], float], relative: bool) -> None:
        self.exact = exact
        y = np.array([self._sample(T) for T in np.arange(T_FIRST - 1, T_LAST + 1.25, 0.5).tolist()])
        nodes, middles = y[2:-2:2], y[3:-2:2]
        slopes = (y[:-4:2] - y[4::2] + 8.0 * (y[3:-1:2] - y[1:-3:2])) / 6.0
        rise, left, right = np.diff(nodes), slopes[:-1], slopes[1:]
        cells = np.array([nodes[:-1], left, 3.0 * rise - 2.0 * left - right, left + right - 2.0 * rise])
        miss = np.abs(0.5 ** np.arange(4) @ cells - middles) / (np.abs(middles) if relative else 1.0)
        cells[:, ~(miss < TOLERANCE)] = np.nan
        # Indexed by whole kelvins, with an unusable cell at either end for everything beyond.
        self._columns = np.pad(cells, ((0, 0), (T_FIRST, 1)), constant_values=np.nan)
        self._rows = [None if np.isnan(cell).any() else tuple(cell.tolist()) for cell in self._columns.T]

    def _sample(self, T: float) -> float:
        try:
            return self.exact(T, P_AMBIENT)
        except MissingDataError:  # raised again for whoever asks for this temperature
            return np.nan

    def at(self, T: Values, P: Values) -> Values:
        if type(T) is float and type(P) is float:
            if P == P_AMBIENT and T < T_LAST and (cell := self._rows[whole := int(T)]):
                t = T - whole
                return cell[0] + t * (cell[1] + t * (cell[2] + t * cell[3]))
            return self.exact(T, P)
        if type(P) is not float:
            T, P = np.broadcast_arrays(T, P)
        whole_kelvins = np.floor(T)
        index, t = np.minimum(whole_kelvins, T_LAST).astype(np.intp), T - whole_kelvins
        value = self._columns[3].take(index, mode="clip")
        for column in self._columns[2::-1]:
            value *= t
            value += column.take(index, mode="clip")
        if type(P) is not float or P != P_AMBIENT or np.isnan(value.sum()):
            left = np.isnan(value) | (P != P_AMBIENT)
            states = list(zip(T[left].tolist(), np.broadcast_to(P, T.shape)[left].tolist()))
            values = {state: self.exact(*state) for state in set(states)}
            value[left] = [values[state] for state in states]
        return value
