"""The pack entry for freezing points."""

from dataclasses import dataclass

import numpy as np

from ..equations.elementwise import Array, Range

IMPURE = 0.02
"""The dilution over which a series moves from the handbook's melting point to that of its own sample. By trial."""


def liquidus_terms(s: Array, count: int) -> Array:
    """s/(s + 0.02), s, s^1.5, s², ... on the last axis: what each of `count` coefficients is multiplied by."""
    return np.stack([s / (s + IMPURE), *(s ** (1.0 + 0.5 * k) for k in range(count - 1))], axis=-1)


@dataclass(frozen=True)
class Liquidus:
    """Where the first component of a pair crystallises: Tm/T − 1 = c0 s/(s + 0.02) + s (c1 + c2 √s + c3 s + ...).

    Tm is its melting point, and s = −ln x with its mole fraction x, in which each ion counts as a particle.

    Attributes:
        coefficients: c0, c1, ...
        x_range: The measured mole fractions of the first component, with a salt counted by formula units.
        T_range: The measured freezing points, K.
        error: Half-width of the 95 % interval, relative to the distance from the melting point.
        points: How many measurements it rests on.
        sources: Their citations.

    Examples:
        >>> Liquidus((0.0, 0.378), (0.95, 1.0), (268.0, 273.15), error=0.02, points=6, sources=("our lab",)).points
        6
    """

    coefficients: tuple[float, ...]
    x_range: Range
    T_range: Range
    error: float
    points: int
    sources: tuple[str, ...]

    def depression(self, s: Array) -> Array:
        """Tm/T − 1 of the solid at the dilution s = −ln x."""
        return liquidus_terms(s, len(self.coefficients)) @ self.coefficients
