"""A pack's pure curve, continued to all temperatures and joined smoothly to thermo's."""

import math
from functools import cached_property

from ..compounds.names import name_of
from ..equations.elementwise import OfTemperature, Range
from ..equations.smoothing import level_off, step, taylor
from ..errors import MissingDataError
from ..packs.entries import Curve
from ..properties import PureProperty
from ..properties.facts import ThermoObject
from .thermo_objects import molar_mass

SLOPE_REACH, CURVATURE_REACH = 60.0, 15.0  # K
REJOIN_START, REJOIN_END = 0.65, 0.9  # fractions of the critical temperature
_BEND_REACH = 0.15  # in the curve's variable


class JoinedCurve:
    """ln(value) at any temperature, with value, slope and curvature continuous at the edges of the measured range.

    `base` is the logarithm of thermo's curve in the same unit, if there is one.
    """

    def __init__(self, prop: PureProperty, curve: Curve, base: OfTemperature | None, Tc: float | None) -> None:
        self.prop, self.curve, self.base = prop, curve, base
        self.low, self.high = curve.T_range
        self.rejoin: Range | None = None
        if base is not None and curve.rejoins and prop.rejoins_when_hot and Tc:
            start = max(self.high, REJOIN_START * Tc)
            self.rejoin = (start, max(REJOIN_END * Tc, start + 30.0))

    def fitted(self, T: float) -> float:
        return self.prop.ln_curve(self.curve.coefficients, T)

    def __call__(self, T: float) -> float:
        if self.low <= T <= self.high:
            return self.fitted(T)
        above = self.high < T
        rejoined = step(T, *self.rejoin) if above and self.rejoin else 0.0
        follows = self.curve.follows_above if above else self.curve.follows_below
        if self.base is not None and follows:
            if self.prop.rejoins_when_cold and not above:
                rejoined = 1.0 - step(T, 0.5 * self.low, self.low)
            distance = T - (self.high if above else self.low)
            offset = level_off(distance, self._offsets[above], SLOPE_REACH, CURVATURE_REACH)
            return self.base(T) + (1.0 - rejoined) * offset
        own = self._extrapolated(T, above)
        return own + rejoined * (self.base(T) - own) if rejoined and self.base else own

    @cached_property
    def _offsets(self) -> list[tuple[float, float, float]]:
        base = self.base
        assert base is not None
        return [taylor(lambda T: self.fitted(T) - base(T), edge, 0.02) for edge in (self.low, self.high)]

    def _variable(self, T: float) -> float:
        return float(self.prop.curve_variable(T))

    @cached_property
    def _edges(self) -> list[tuple[float, float, float, float]]:
        edges = []
        for T in (self.low, self.high):
            value, dy, d2y = taylor(self.fitted, T, 0.05)
            u, du, d2u = taylor(self._variable, T, 0.05)
            slope = dy / du
            # The bend may weaken the slope but never reverse it.
            limit = 0.5 * abs(slope) / _BEND_REACH
            edges.append((u, value, slope, max(-limit, min(limit, (d2y - slope * d2u) / du**2))))
        return edges

    def _extrapolated(self, T: float, above: bool) -> float:
        edge, value, slope, curvature = self._edges[above]
        distance = self._variable(T) - edge
        z = abs(distance) / _BEND_REACH
        ln_cosh = z + math.log1p(math.exp(-2.0 * z)) - math.log(2.0)
        return self.prop.bounded(value + slope * distance + curvature * _BEND_REACH**2 * ln_cosh, value)


def missing(prop: PureProperty, CAS: str | None, T: float | None = None) -> MissingDataError:
    where = "" if T is None else f" at {T:g} K"
    return MissingDataError(f"no {prop.label} is known for pure liquid {name_of(CAS or '')}{where}")


def join(prop: PureProperty, curve: Curve, obj: ThermoObject, method: str | None) -> JoinedCurve:
    """Join a curve to one method of a thermo property object."""
    Tc = getattr(obj, "Tc", None)
    if method is None:
        return JoinedCurve(prop, curve, None, Tc)
    MW = molar_mass(obj)

    def base(T: float) -> float:
        ln_value = prop.ln_by_method(obj, method, T, MW)
        if ln_value is None:
            raise missing(prop, obj.CASRN, T)
        return ln_value

    return JoinedCurve(prop, curve, base, Tc)
