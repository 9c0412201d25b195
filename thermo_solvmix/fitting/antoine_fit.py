"""Antoine's equation fitted with the weights of Dojčanský and Heinrich (1974), eq. 2."""

import numpy as np
from scipy.optimize import least_squares

from ..equations.elementwise import Array
from ..papers.dojcansky_1974 import weight


def fit_antoine(T: Array, P: Array) -> tuple[float, float, float]:
    """A, B and C of log10(P/Pa) = A − B/(T/K + C), by weighted least squares from a straight line in 1/T."""
    T = np.asarray(T, dtype=float)
    P = np.asarray(P, dtype=float)
    if len(np.unique(T)) < 4:
        raise ValueError("an Antoine fit needs vapour pressures at four temperatures or more")
    slope, A = np.polyfit(1.0 / T, np.log10(P), 1)
    if slope >= 0.0:
        raise ValueError("the vapour pressures do not rise with the temperature")

    def residuals(constants: Array) -> Array:
        A, B, C = constants
        return np.sqrt(weight(T, P, B, C)) * ((np.log10(P) - A) * (T + C) + B)

    # B is positive, and the pole at T = −C stays well below the rows.
    bounds = ([-np.inf, 1.0, -0.7 * T.min()], [np.inf, np.inf, 200.0])
    found = least_squares(
        residuals, [A, max(-slope, 2.0), 0.0], bounds=bounds, x_scale=[1.0, 1e3, 30.0], xtol=1e-14, ftol=1e-14
    )
    return float(found.x[0]), float(found.x[1]), float(found.x[2])
