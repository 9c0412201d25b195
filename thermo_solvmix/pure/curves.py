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
from ..properties import VAPOR_PRESSURE, PureProperty
from ..properties.in_thermo import ThermoObject
from .thermo_objects import molar_mass

SLOPE_LENGTH = 60.0
CURVATURE_LENGTH = 15.0
"""Over these many kelvins beyond its range, a curve's offset from thermo's loses its slope and its curvature."""
CURVATURE_SPAN = 0.15
"""Over this much of its own variable, the curvature of an extrapolated curve dies away."""
REJOIN_START = 0.65
REJOIN_END = 0.9
"""Between these fractions of the critical temperature a curve merges into thermo's."""
LEAST_REJOIN_SPAN = 30.0
"""K. This and the constants above were chosen by trial, so that joined curves keep falling or rising smoothly."""


class Edge(NamedTuple):
    """A function's value and derivatives at one end of a curve's range, in the curve's own variable u."""

    u: float
    value: float
    slope: float
    curvature: float


def _along_tangent(edge: Edge, u: float) -> float:
    """A function continued from an edge to `u`, with a curvature that dies away over the span L.

    f = f0 + f0' d + f0'' L² ln cosh(d/L)        d = u − u0
    """
    distance = u - edge.u
    z = abs(distance) / CURVATURE_SPAN
    ln_cosh = z + math.log1p(math.exp(-2.0 * z)) - math.log(2.0)  # in a form that cannot overflow
    return edge.value + edge.slope * distance + edge.curvature * CURVATURE_SPAN**2 * ln_cosh


class JoinedCurve:
    """A pack's curve as ln(value) at any temperature, with value, slope and curvature continuous at its edges.

    Inside its range it is the fitted curve. Outside, it either follows the shape of the `base`, which is ln(value) by
    thermo, at an offset, or is extrapolated on its own. Towards the critical temperature `Tc` it may rejoin the base.
    """

    def __init__(self, prop: PureProperty, curve: Curve, base: OfTemperature | None, Tc: float | None) -> None:
        if curve.base is not None:
            base = JoinedCurve(prop, curve.base, base, Tc)
            Tc = None  # the curve beneath rejoins thermo's by itself
        self.prop = prop
        self.curve = curve
        self.base = base
        self.low, self.high = curve.T_range
        self.rejoin: Range | None = None
        if base is not None and curve.rejoins and prop.curve.rejoins_when_hot and Tc:
            start = max(self.high, REJOIN_START * Tc)
            self.rejoin = (start, max(REJOIN_END * Tc, start + LEAST_REJOIN_SPAN))

    def _fitted(self, T: float) -> float:
        return self.prop.curve.ln_value(self.curve.coefficients, T)

    def __call__(self, T: float) -> float:
        if self.low <= T <= self.high:
            return self.prop.curve.ln_value(self.curve.coefficients, T)
        above = self.high < T
        rejoined = smoothstep(T, *self.rejoin) if above and self.rejoin else 0.0
        follows = self.curve.follows_above if above else self.curve.follows_below
        if self.base is not None and follows:
            return self.base(T) + (1.0 - rejoined) * self._offset(T, above)
        edge = self._edges[above]
        own = self.prop.curve.bound(_along_tangent(edge, self._variable(T)), edge.value)
        if rejoined and self.base:
            return own + rejoined * (self.base(T) - own)
        return own

    def _offset(self, T: float, above: bool) -> float:
        """The difference in ln(value) from the base, continued from the upper edge of the range or from the lower."""
        if self.prop is VAPOR_PRESSURE:
            # Straight in 1/T, since thermo's phases take their heat capacity from this curve's curvature.
            return _along_tangent(self._offset_edges[above], self._variable(T))
        distance = T - (self.high if above else self.low)
        fade = self.curve.fade_distance(T)
        if not fade:
            return bounded_extrapolation(distance, self._offsets[above], SLOPE_LENGTH, CURVATURE_LENGTH)
        offset = bounded_extrapolation(distance, self._offsets[above], 0.25 * fade, 0.1 * fade)
        return offset * (1.0 - smoothstep(abs(distance), 0.0, fade))

    def _from_base(self, T: float) -> float:
        assert self.base is not None
        return self._fitted(T) - self.base(T)

    @cached_property
    def _offsets(self) -> list[tuple[float, float, float]]:
        """The offset from the base, with its two derivatives in T, at the lower and the upper edge."""
        return [finite_differences(self._from_base, edge, 0.02) for edge in (self.low, self.high)]

    def _variable(self, T: float) -> float:
        return float(self.prop.curve.variable(T))

    def _edge(self, function: OfTemperature, T: float) -> Edge:
        """A function's derivatives in the curve's variable u: f_u = f_T / u_T and f_uu = (f_TT − f_u u_TT) / u_T²."""
        value, f_T, f_TT = finite_differences(function, T, 0.05)
        u, u_T, u_TT = finite_differences(self._variable, T, 0.05)
        f_u = f_T / u_T
        return Edge(u, value, f_u, (f_TT - f_u * u_TT) / u_T**2)

    @cached_property
    def _offset_edges(self) -> list[Edge]:
        """The offset from the base at the lower and the upper edge, in the curve's variable."""
        return [self._edge(self._from_base, T) for T in (self.low, self.high)]

    @cached_property
    def _edges(self) -> list[Edge]:
        """The fitted curve at the lower and the upper edge, in the curve's variable."""
        edges = []
        for T in (self.low, self.high):
            edge = self._edge(self._fitted, T)
            limit = 0.5 * abs(edge.slope) / CURVATURE_SPAN  # the curvature may weaken the slope but never reverse it
            edges.append(edge._replace(curvature=clip(edge.curvature, -limit, limit)))
        return edges


def missing(prop: PureProperty, CAS: str | None, T: float | None = None) -> MissingDataError:
    """The error that says that a pure liquid has no value of a property, at all or at the temperature `T`."""
    where = "" if T is None else f" at {T:g} K"
    return UnknownComponentError(f"no {prop.label} is known for pure liquid {name_of(CAS or '')}{where}", CAS)


def join(prop: PureProperty, curve: Curve, obj: ThermoObject, method: str | None) -> OfTemperature:
    """A pack's curve as ln(value) over T, joined to one method of thermo's pure object."""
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
