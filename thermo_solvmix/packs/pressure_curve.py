"""The pack entry for a pure liquid under pressure."""

from dataclasses import dataclass

from ..equations.conditions import T_REFERENCE
from ..equations.elementwise import Range, polynomial
from ..equations.smoothing import soft_clip

T_MARGIN = 30.0
"""Within this many kelvins outside its range, the polynomial levels off. Chosen by trial."""


@dataclass(frozen=True)
class PressureCurve:
    """How a pure liquid's property responds to pressure.

    For density, V/V0 = 1 − bend ln(1 + ΔP/K), and the polynomial is ln(K/Pa) − 8 ln(ρ0 / 1000 kg/m³). For another
    property, ln(value / value0) = c (polynomial + bend c/(1 + 2c)), with c = ln(V0/V).

    Attributes:
        coefficients: Of a polynomial in (T − 298.15)/100, which levels off outside `T_range`.
        bend: Tait's C for the density; otherwise the coefficient of c²/(1 + 2c).
        T_range: The measured temperatures, K.
        P_max: The highest measured pressure, Pa.
        error: Half-width of the 95 % interval, relative to the pressure's effect.
        points: How many measurements it rests on; 0 for an estimate.
        sources: Their citations.

    Examples:
        >>> PressureCurve((19.5,), 0.137, (283.0, 323.0), 1e8, error=0.02, points=30, sources=("our lab",)).P_max
        100000000.0
    """

    coefficients: tuple[float, ...]
    bend: float
    T_range: Range
    P_max: float
    error: float
    points: int
    sources: tuple[str, ...]

    def at(self, T: float) -> float:
        """The value of the polynomial at a temperature in K."""
        return polynomial(self.coefficients, (soft_clip(T, *self.T_range, T_MARGIN) - T_REFERENCE) / 100.0)
