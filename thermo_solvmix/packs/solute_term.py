"""The pack entry for a salt or a solid in one solvent."""

from dataclasses import dataclass

from ..equations.conditions import T_REFERENCE
from ..equations.elementwise import Range, Values, polynomial
from ..equations.smoothing import saturate

T_REACH, W_REACH = 25.0, 0.1


@dataclass(frozen=True)
class SoluteTerm:
    """What measurements add to a solute's expected effect: w Σ_m Σ_k coefficients[m][k] t^m u^k.

    w is its mass fraction, u the root of that of all solutes together, and t = (T − 298.15)/100. Both level off outside
    the measured range. The sum adds to the specific volume in m³/kg, to the specific refraction in m³/kg, or to the
    logarithm of the viscosity.

    Attributes:
        coefficients: By power of t and of u.
        T_range: The measured temperatures, K.
        most: The highest measured mass fraction.
        error: Relative half-width of the property's 95 % interval at that fraction.
        points: How many measurements it rests on.
        sources: Their citations.

    Examples:
        >>> SoluteTerm(((1e-5,),), (293.15, 293.15), 0.4, error=0.001, points=9, sources=("our lab",))(0.2, 293.15)
        1e-05
    """

    coefficients: tuple[tuple[float, ...], ...]
    T_range: Range
    most: float
    error: float
    points: int
    sources: tuple[str, ...]

    def __call__(self, W: Values, T: Values) -> Values:
        """The sum, without w."""
        u = saturate(W, 0.0, self.most, W_REACH * self.most) ** 0.5
        rows = [polynomial(row, u) for row in self.coefficients]
        return (
            rows[0] if len(rows) == 1 else polynomial(rows, (saturate(T, *self.T_range, T_REACH) - T_REFERENCE) / 100.0)
        )
