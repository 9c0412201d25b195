"""A pack's pure curve, continued to all temperatures and joined smoothly to thermo's."""

import math
from collections.abc import Callable
from functools import cached_property

from ..equations.elementwise import polynomial
from ..equations.smoothing import level_off, saturate, step, taylor
from ..packs.entries import Curve, curve_variable

Function = Callable[[float], float]

SLOPE_REACH, CURVATURE_REACH = 60.0, 15.0  # K
REJOIN_START, REJOIN_END = 0.65, 0.9  # fractions of the critical temperature
_BEND_REACH = 0.15  # in the curve's variable
_LN_MAX = 17.0  # below thermo's largest valid viscosity


class JoinedCurve:
    """ln(value) at any temperature, with value, slope and curvature continuous at the edges of the measured range.

    `base` is the logarithm of thermo's curve in the same unit, if there is one.
    """

    def __init__(self, prop: str, curve: Curve, base: Function | None, Tc: float | None) -> None:
        self.prop, self.curve, self.base = prop, curve, base
        self.low, self.high = curve.T_range
        self.follows = (curve.follows_below, curve.follows_above)
        self.rejoin: tuple[float, float] | None = None
        if base is not None and curve.rejoins and Tc:
            start = max(self.high, REJOIN_START * Tc)
            self.rejoin = (start, max(REJOIN_END * Tc, start + 30.0))

    def fitted(self, T: float) -> float:
        if self.prop == "vapor_pressure":
            A, B, C = self.curve.coefficients
            return math.log(10.0) * (A - B / (T + C))
        return polynomial(self.curve.coefficients, curve_variable(self.prop, T))

    def __call__(self, T: float) -> float:
        if self.low <= T <= self.high:
            return self.fitted(T)
        above = self.high < T
        rejoined = step(T, *self.rejoin) if above and self.rejoin else 0.0
        if self.base is not None and self.follows[above]:
            if self.prop == "vapor_pressure" and not above:
                # thermo's triple-point pressure, and its extrapolation below, stay meaningful.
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
        return curve_variable("viscosity" if self.prop == "vapor_pressure" else self.prop, T)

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
        ln_value = value + slope * distance + curvature * _BEND_REACH**2 * ln_cosh
        if self.prop == "viscosity":
            return saturate(ln_value, -math.inf, _LN_MAX, 1.0)
        if self.prop == "permittivity":
            return saturate(ln_value, min(0.3, value), math.inf, min(0.3, value))
        return ln_value
