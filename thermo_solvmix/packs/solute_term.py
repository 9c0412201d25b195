"""The pack entry for a salt or a solid in one solvent."""

from dataclasses import dataclass

from ..equations.conditions import T_REFERENCE
from ..equations.elementwise import Range, Values, clip, extremes, polynomial
from ..equations.smoothing import soft_clip

T_MARGIN = 25.0
COLD_MARGIN = 10.0
"""Within these many kelvins outside their ranges, a term and its coefficients for the cold level off."""
W_MARGIN = 0.1
"""Within this share beyond the highest measured mass fraction, a term levels off. All three were chosen by trial."""
COLD_BELOW = 288.15
"""Below this temperature a coolant's correlation may take over from measurements near 20 °C, K."""


def cooling_variable(T: Values, onset: float) -> Values:
    """c = 0.01 d³/(d² + 25), with d the kelvins below `onset`: nothing above it, and soon d/100."""
    below = clip(onset - T, 0.0, onset)
    return 0.01 * below**3 / (below**2 + 25.0)


@dataclass(frozen=True)
class SoluteTerm:
    """What measurements add to a solute's expected effect: w Σ_m Σ_k c_mk t^m u^k.

    w is its mass fraction, u the root of that of all solutes together, and t = (T − 298.15)/100. Both level off outside
    the measured range. The sum adds to the specific volume in m³/kg, to the specific refraction in m³/kg, or to the
    logarithm of the viscosity.

    Attributes:
        coefficients: The c_mk, by power of t and of u.
        T_range: The measured temperatures, K.
        most: The highest measured mass fraction.
        error: Relative half-width of the property's 95 % interval at that fraction.
        points: How many measurements it rests on.
        sources: Their citations.
        cold: Further coefficients for a coolant, by power of u, and from the first power of `cooling_variable`.
        T_cold: The lowest temperature at which those hold, and the one below which they act, K.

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
    cold: tuple[tuple[float, ...], ...] = ()
    T_cold: Range = (COLD_BELOW, COLD_BELOW)

    @property
    def w_max(self) -> float:
        """The highest measured mass fraction, which a pack's file calls `most`."""
        return self.most

    def __call__(self, W: Values, T: Values) -> Values:
        """The term without the factor w, where all solutes together have the mass fraction `W`."""
        u = soft_clip(W, 0.0, self.most, W_MARGIN * self.most) ** 0.5
        by_power_of_t = [polynomial(row, u) for row in self.coefficients]
        total = by_power_of_t[0]
        if len(by_power_of_t) > 1:
            total = polynomial(by_power_of_t, (soft_clip(T, *self.T_range, T_MARGIN) - T_REFERENCE) / 100.0)
        if self.cold and extremes(T)[0] < self.T_cold[1]:
            c = cooling_variable(soft_clip(T, *self.T_cold, COLD_MARGIN), self.T_cold[1])
            total = total + c * polynomial([polynomial(row, c) for row in self.cold], u)
        return total
