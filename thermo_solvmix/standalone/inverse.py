"""From a measured property back to the composition of a binary."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..equations.elementwise import Values

GRID = np.sin(np.linspace(0.0, 0.5 * np.pi, 801)) ** 2  # finer towards the dilute ends
GRID[-1] = 1.0


@dataclass(frozen=True)
class Composition:
    """One composition on three scales, each from 0 to 1.

    Attributes:
        zs: Mole fractions.
        ws: Mass fractions.
        Vfls: Fractions of the pure liquids' volumes before mixing.

    Examples:
        >>> import thermo_solvmix as sm
        >>> round(sm.SolventMixture(["methanol", "water"]).fractions(293.15, ws=[0.4, 0.6]).zs[0], 3)
        0.273
    """

    zs: list[float]
    ws: list[float]
    Vfls: list[float]


def solve_binary(function: Callable[[Values], Values], goal: float, what: str, unit: str) -> list[float]:
    """Every x in [0, 1] at which `function` has the value `goal`."""
    from scipy.optimize import brentq, minimize_scalar

    # Between neighbouring extremes the function is monotonic, and has one solution at most.
    rises = np.sign(np.diff(function(GRID)))
    knots = [0.0]
    for k in np.flatnonzero(rises[:-1] * rises[1:] < 0):
        bounds, sign = (GRID[k], GRID[k + 2]), rises[k]
        peak = minimize_scalar(lambda x, s=sign: -s * function(float(x)), bounds=bounds, options={"xatol": 1e-12})
        knots.append(float(peak.x))
    knots.append(1.0)
    values = [float(function(x)) for x in knots]
    misses = [0.0 if abs(value - goal) <= 1e-12 * goal else value - goal for value in values]
    roots = [x for x, miss in zip(knots, misses) if miss == 0.0]
    for a, b, miss_a, miss_b in zip(knots, knots[1:], misses, misses[1:]):
        if miss_a * miss_b < 0.0:
            roots.append(brentq(lambda x: function(float(x)) - goal, a, b, xtol=1e-14))
    if not roots:
        possible = f"{min(values):.6g} to {max(values):.6g} {unit}".rstrip()
        raise ValueError(f"no composition has a {what} of {goal:g}; the possible range is {possible}")
    return sorted(roots)
