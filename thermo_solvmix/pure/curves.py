"""A pack's pure curve, continued to all temperatures and joined smoothly to thermo's."""

import math
from functools import cached_property
from typing import NamedTuple

from ..compounds.names import name_of
from ..equations.conditions import inverse_temperature
from ..equations.elementwise import OfTemperature, Range, clip
from ..equations.smoothing import bounded_extrapolation, finite_differences, smoothstep
from ..errors import MissingDataError, UnknownComponentError
from ..packs.entries import Curve
from ..properties import PureProperty
from ..properties.facts import ThermoObject
from .thermo_objects import molar_mass

SLOPE_REACH, CURVATURE_REACH = 60.0, 15.0  # K
REJOIN_START, REJOIN_END = 0.65, 0.9  # fractions of the critical temperature
_BEND_REACH = 0.15  # in the curve's variable


class Edge(NamedTuple):
    """A function at the end of a curve's range, in the curve's variable."""

    place: float
    value: float
    slope: float
    curvature: float


def _along_tangent(edge: Edge, place: float) -> float:
    """The function continued, with a curvature that dies away."""
    distance = place - edge.place
    z = abs(distance) / _BEND_REACH
    ln_cosh = z + math.log1p(math.exp(-2.0 * z)) - math.log(2.0)
    return edge.value + edge.slope * distance + edge.curvature * _BEND_REACH**2 * ln_cosh


class JoinedCurve:
    """ln(value) at any temperature, with value, slope and curvature continuous at the edges of the measured range.

    `base` is the logarithm of thermo's curve in the same unit, if there is one.
    """

    def __init__(self, prop: PureProperty, curve: Curve, base: OfTemperature | None, Tc: float | None) -> None:
        if curve.base is not None:
            base, Tc = JoinedCurve(prop, curve.base, base, Tc), None  # which rejoins thermo's by itself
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
        rejoined = smoothstep(T, *self.rejoin) if above and self.rejoin else 0.0
        follows = self.curve.follows_above if above else self.curve.follows_below
        if self.base is not None and follows:
            return self.base(T) + (1.0 - rejoined) * self._offset(T, above)
        own = self._extrapolated(T, above)
        return own + rejoined * (self.base(T) - own) if rejoined and self.base else own

    def _offset(self, T: float, above: bool) -> float:
        """From the curve that is followed."""
        edge, reach = self.high if above else self.low, self.curve.reach_towards(T)
        if self.prop.curvature_is_heat_capacity:
            return _along_tangent(self._offset_edges[above], self._variable(T))
        if not reach:
            return bounded_extrapolation(T - edge, self._offsets[above], SLOPE_REACH, CURVATURE_REACH)
        offset = bounded_extrapolation(T - edge, self._offsets[above], 0.25 * reach, 0.1 * reach)
        return offset * (1.0 - smoothstep(abs(T - edge), 0.0, reach))

    def _from_base(self, T: float) -> float:
        assert self.base is not None
        return self.fitted(T) - self.base(T)

    @cached_property
    def _offsets(self) -> list[tuple[float, float, float]]:
        return [finite_differences(self._from_base, edge, 0.02) for edge in (self.low, self.high)]

    def _variable(self, T: float) -> float:
        return float(self.prop.curve_variable(T))

    def _edge(self, function: OfTemperature, T: float) -> Edge:
        value, dy, d2y = finite_differences(function, T, 0.05)
        u, du, d2u = finite_differences(self._variable, T, 0.05)
        return Edge(u, value, dy / du, (d2y - dy / du * d2u) / du**2)

    @cached_property
    def _offset_edges(self) -> list[Edge]:
        return [self._edge(self._from_base, T) for T in (self.low, self.high)]

    @cached_property
    def _edges(self) -> list[Edge]:
        edges = []
        for T in (self.low, self.high):
            edge = self._edge(self.fitted, T)
            limit = 0.5 * abs(edge.slope) / _BEND_REACH  # the bend may weaken the slope but never reverse it
            edges.append(edge._replace(curvature=clip(edge.curvature, -limit, limit)))
        return edges

    def _extrapolated(self, T: float, above: bool) -> float:
        edge = self._edges[above]
        return self.prop.bounded(_along_tangent(edge, self._variable(T)), edge.value)


def missing(prop: PureProperty, CAS: str | None, T: float | None = None) -> MissingDataError:
    where = "" if T is None else f" at {T:g} K"
    return UnknownComponentError(f"no {prop.label} is known for pure liquid {name_of(CAS or '')}{where}", CAS)


def join(prop: PureProperty, curve: Curve, obj: ThermoObject, method: str | None) -> OfTemperature:
    """Join a curve to one method of a thermo property object."""
    Tc = getattr(obj, "Tc", None)
    if curve.corrects in obj.all_methods:
        method = curve.corrects
    if method is None:
        return JoinedCurve(prop, curve, None, Tc)
    MW = molar_mass(obj)

    def base(T: float) -> float:
        ln_value = prop.ln_by_method(obj, method, T, MW)
        if ln_value is None:
            raise missing(prop, obj.CASRN, T)
        return ln_value

    if curve.corrects is None:
        return JoinedCurve(prop, curve, base, Tc)
    # An object that lacks the corrected method keeps its own.
    level, slope = curve.coefficients if method == curve.corrects else (0.0, 0.0)
    return lambda T: base(T) + level + slope * inverse_temperature(T)
