"""A pure liquid under pressure: Tait's equation for its volume, and how its other properties follow that."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Protocol, TypeAlias

from ..compounds.volatility import is_gas
from ..equations.conditions import P_AMBIENT, T_REFERENCE
from ..equations.elementwise import OfTemperature, Values, clip, exp, extremes, weighted_sum
from ..equations.smoothing import smoothstep, soft_clip
from ..equations.tait import DENSITY_POWER, TYPICAL_TAIT_C, pressure_above_reference, tait_compression
from ..packs.pressure_curve import PressureCurve
from ..properties import DENSITY, VAPOR_PRESSURE, Property, PureProperty
from .thermo_objects import TYPICAL_TB, ThermoObjects

ESTIMATE = "estimated from the liquid's expansion"
TAIT_REGRESSION = (17.551, -0.246, -0.778, 0.081, -2.294)
"""The weights in `estimated_tait_constant`, fitted to the liquids that are measured under pressure."""
NEAR_CRITICAL = (0.9, 0.96)
"""The fractions of the critical temperature between which thermo's objects return to their own pressure method."""
ESTIMATED_DENSITY_ERROR = 0.25
ESTIMATED_OTHER_ERROR = 0.45
"""The 95 % errors of an estimated response, relative to the pressure's effect: of the density, and of the others."""
TC_OVER_TB = 1.45
"""Stands in for an unknown critical temperature; Guldberg's rule has 1.5."""

Prepare: TypeAlias = Callable[[OfTemperature], Callable[[Values], Values]]


class AmbientLiquid(Protocol):
    """What the response to pressure needs to know of a pure liquid."""

    CAS: str
    MW: float
    objects: ThermoObjects
    pressure_curve: Callable[[PureProperty], PressureCurve | None]

    def ambient(self, prop: Property, T: float) -> float: ...

    def ln_vapor_pressures(self, T: Values) -> Values: ...


def estimated_tait_constant(liquid: AmbientLiquid) -> float:
    """ln(B/Pa) − 8 ln(ρ / 1000 kg/m³) of Tait's equation, for a liquid that is not measured under pressure.

        ln(B/Pa) = w0 + w1 ln(α T) + w2 ln(V / 100 cm³/mol) + w3 ln(ρ / 1000 kg/m³) + w4 ln(298.15 K / Tb)

    The expansivity α and the volume V are those at 25 °C, or at the boiling point Tb if that is lower. α T is held to
    the range of the liquids to which the weights w were fitted.
    """
    Tb = liquid.objects.Tb
    T = min(T_REFERENCE, Tb or math.inf)
    V = liquid.ambient(DENSITY, T)
    expansivity = math.log(liquid.ambient(DENSITY, T + 5.0) / liquid.ambient(DENSITY, T - 5.0)) / 10.0
    ln_density = math.log(1e-6 * liquid.MW / V)
    features = (
        1.0,
        math.log(clip(expansivity * T, 0.12, 0.7)),
        math.log(V / 1e-4),
        ln_density,
        math.log(T_REFERENCE / (Tb or TYPICAL_TB)),
    )
    return weighted_sum(TAIT_REGRESSION, features) - DENSITY_POWER * ln_density


class Compressibility:
    """The response of one liquid to pressure: a pack's where there is one, and otherwise an estimate.

    Each function of T that it needs goes through `prepare`, which may tabulate it. Pressures are in Pa.
    """

    def __init__(self, liquid: AmbientLiquid, prepare: Prepare) -> None:
        self.liquid = liquid
        self._prepare = prepare
        self._responses: dict[Property, list[Callable[[Values], Values]]] = {}

    @cached_property
    def _tait(self) -> PressureCurve:
        """The constants of Tait's equation: a pack's, or else an estimate."""
        measured = self.liquid.pressure_curve(DENSITY)
        if measured is not None:
            return measured
        return PressureCurve(
            coefficients=(estimated_tait_constant(self.liquid),),
            bend=TYPICAL_TAIT_C,
            T_range=(T_REFERENCE, T_REFERENCE),
            P_max=0.0,
            error=ESTIMATED_DENSITY_ERROR,
            points=0,
            sources=(ESTIMATE,),
        )

    @cached_property
    def _tait_B(self) -> Callable[[Values], Values]:
        """Tait's B in Pa over T: exp(the curve's polynomial) × (ρ / 1000 kg/m³)^8."""
        curve = self._tait

        def B(T: float) -> float:
            relative_density = 1e-6 * self.liquid.MW / self.liquid.ambient(DENSITY, T)
            return math.exp(curve.at(T)) * relative_density**DENSITY_POWER

        return self._prepare(B)

    @cached_property
    def _may_boil_from(self) -> float:
        """Below this temperature the vapour pressure is surely under one atmosphere, and need not be worked out."""
        objects = self.liquid.objects
        if objects.Tb and objects[VAPOR_PRESSURE].method:
            return objects.Tb - 10.0
        return math.inf

    def stock_share(self, T: float) -> float:
        """The share, from 0 to 1, that thermo's own pressure method keeps near the critical point.

        thermo's saturated volumes end before that point, so an equation of state knows more there.
        """
        if is_gas(self.liquid.CAS):
            return 0.0
        return smoothstep(T / (self.liquid.objects.Tc or math.inf), *NEAR_CRITICAL)

    def delta_P(self, T: Values, P: Values) -> Values:
        """How far the pressure exceeds one atmosphere, or the vapour pressure where that is higher."""
        if extremes(T)[1] < self._may_boil_from:
            return P - P_AMBIENT
        Psat = exp(clip(self.liquid.ln_vapor_pressures(T), 0.0, 25.0))  # bounded, since its eighth power is taken
        return pressure_above_reference(P, Psat)

    def compression(self, T: Values, P: Values) -> Values:
        """c = ln(V0/V) by Tait's equation, where V0 is the volume at one atmosphere or at saturation."""
        return tait_compression(self.delta_P(T, P), self._tait_B(T), self._tait.bend)

    def typical_response(self, prop: Property, T: float) -> tuple[float, float]:
        """Estimates of p and q in ln(value/value0) = c (p + q c/(1 + 2c)), with the compression c."""
        assert prop.pressure is not None
        objects = self.liquid.objects
        Tc = objects.Tc or TC_OVER_TB * (objects.Tb or TYPICAL_TB)
        Tr = soft_clip(T / Tc, 0.3, 0.95, 0.05)  # the range of the regressions
        return prop.pressure.typical(self.liquid.ambient(prop, T), Tr, self.liquid.ambient(DENSITY, T))

    def _response(self, prop: Property) -> list[Callable[[Values], Values]]:
        """p and q in ln(value/value0) = c (p + q c/(1 + 2c)), as functions of T."""
        if prop not in self._responses:
            curve = self.liquid.pressure_curve(prop)

            def p_and_q(T: float) -> tuple[float, float]:
                return (curve.at(T), curve.bend) if curve else self.typical_response(prop, T)

            self._responses[prop] = [self._prepare(lambda T: p_and_q(T)[0]), self._prepare(lambda T: p_and_q(T)[1])]
        return self._responses[prop]

    def correct(self, prop: Property, working: Values, T: Values, P: Values) -> Values:
        """Bring a pure value, in the form that it mixes in, from one atmosphere to `P`.

        ln(ρ/ρ0) = c        ln(value/value0) = c (p + q c/(1 + 2c)) for another property
        """
        c = self.compression(T, P)
        if prop is DENSITY:
            return prop.rule.scaled(working, c)
        p, q = self._response(prop)
        return prop.rule.scaled(working, c * (p(T) + q(T) * c / (1.0 + 2.0 * c)))
