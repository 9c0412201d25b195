"""What a property's pure curves look like: their form in a pack, and the shape that a fit expects of them."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..equations.conditions import T_REFERENCE
from ..equations.elementwise import Array, Mask, OfTemperature, Range, Values, polynomial
from .statistics import Origin

LARGEST_LN_VALUE = math.log(1e12)
"""A pack's first coefficient beyond this is a value that was meant to be its logarithm."""


def centred_temperature(T: Values) -> Values:
    """t = (T − 298.15 K) / 100 K."""
    return (T - T_REFERENCE) / 100.0


@dataclass(frozen=True)
class CurveForm:
    """A pack's pure curve as a polynomial: ln(value in SI units) = Σ c_k u^k, with u = variable(T)."""

    variable: Callable[[Values], Values] = centred_temperature
    bound: Callable[[float, float], float] = lambda ln_value, ln_at_edge: ln_value
    """From an extrapolated ln(value) and that at the edge of the range, gives one that stays physical."""
    rejoins_when_hot: bool = False
    """Whether a curve merges into thermo's before the critical point."""

    def ln_value(self, coefficients: Sequence[float], T: float) -> float:
        return float(polynomial(coefficients, self.variable(T)))

    def fault(self, coefficients: Sequence[float], T_range: Range) -> str | None:
        """Why a pack's coefficients cannot be meant; None if they can."""
        if abs(coefficients[0]) > LARGEST_LN_VALUE:
            return "these give the logarithm of the value, and the first is too large"
        return None

    def logarithm(self, value: float | None) -> float | None:
        """The logarithm of one of thermo's values; None if that is missing or unphysical."""
        return math.log(value) if value is not None and value > 0.0 else None


class DerivedCurve(NamedTuple):
    """The pure values of a property that thermo has no class for, and that follows from the liquid's volume."""

    from_volume: Callable[[str, OfTemperature, tuple[float, float] | None], OfTemperature | None]
    """From the CAS number, the molar volume and a pack's (T, value) if there is one, gives the value over T."""
    origin: Callable[[str], Origin]
    """From the CAS number, tells what that rests on where no pack has a value."""


@dataclass(frozen=True)
class CurveShape:
    """What the fits expect of a pure liquid's curve. In the methods, `ln_value` is ln(value) as a function of T."""

    typical_slope: float = 0.0
    """d ln(value)/dT of an ordinary liquid, 1/K: a round median."""
    falls_when_hot: bool = False
    """Whether a pure value falls all the way to the critical point."""
    always_falls: bool = False
    """Whether it falls with temperature in the cold too, and in every mixture."""
    trusts_estimates: bool = True
    """Whether thermo's estimates have a usable shape. If not, a fit starts from the `typical` curve."""
    per_methylene: float | None = None
    """What a further CH2 group adds to the working form, where homologues say something about a compound."""

    def typical(self, T_known: float, value: float, volume: OfTemperature) -> OfTemperature:
        """ln(value) of an ordinary liquid over T, through one known point. `volume` is the liquid's molar volume."""
        return lambda T: math.log(value) + self.typical_slope * (T - T_known)

    def slope_uncertainty(self, ln_value: OfTemperature, T: float) -> float:
        """Factor by which a curve's shape near `T` is less certain than the property's priors say."""
        return 1.0

    def is_sound_in_the_cold(self, ln_value: OfTemperature, T: float) -> bool:
        """Whether a curve is credible 60 K below `T`."""
        return True

    def is_impossible(self, atoms: Mapping[str, int], volumes: Array, values: Array) -> Mask:
        """Which measured values a pure liquid of this formula and these molar volumes cannot have."""
        return np.zeros(len(values), dtype=bool)
