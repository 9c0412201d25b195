"""A pure liquid under pressure: a pack's response where there is one, and otherwise an estimate."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from ..compounds.volatility import is_gas
from ..equations.conditions import P_AMBIENT, T_REFERENCE
from ..equations.elementwise import OfTemperature, Values, clip, exp, extremes, weighted_sum
from ..equations.smoothing import smoothstep, soft_clip
from ..equations.tait import DENSITY_POWER, TYPICAL_TAIT_C, pressure_above_reference, tait_compression
from ..packs.pressure_curve import PressureCurve
from ..properties import DENSITY, VAPOR_PRESSURE, Property

if TYPE_CHECKING:
    from .liquid import CatalogLiquid

ESTIMATE = "estimated from the liquid's expansion"
STIFFNESS_WEIGHTS = (17.551, -0.246, -0.778, 0.081, -2.294)
NEAR_CRITICAL = (0.9, 0.96)
"""The fractions of the critical temperature between which thermo's objects return to their own pressure method."""
ESTIMATE_ERRORS = {True: 0.25, False: 0.45}
"""Relative to the pressure's effect: on the density, and on another property."""


def estimated_stiffness(liquid: "CatalogLiquid") -> float:
    """The constant of a `PressureCurve`, by a regression over the measured liquids."""
    volume, MW, Tb = liquid.volume, liquid.MW, liquid.objects.Tb
    T = min(T_REFERENCE, Tb or math.inf)
    V, expansion = volume(T), clip(math.log(volume(T + 5.0) / volume(T - 5.0)) / 10.0 * T, 0.12, 0.7)
    ln_density = math.log(1e-6 * MW / V)
    features = 1.0, math.log(expansion), math.log(V / 1e-4), ln_density, math.log(T_REFERENCE / (Tb or 550.0))
    return weighted_sum(STIFFNESS_WEIGHTS, features) - DENSITY_POWER * ln_density


class Pressed:
    """The response of one liquid. Each function of T that it makes goes through `prepared`, which may tabulate it."""

    def __init__(
        self, liquid: "CatalogLiquid", prepared: Callable[[OfTemperature], Callable[[Values], Values]]
    ) -> None:
        self.liquid, self._prepared = liquid, prepared
        self._responses: dict[Property, list[Callable[[Values], Values]]] = {}

    @cached_property
    def _tait(self) -> PressureCurve:
        if (found := self.liquid.pressure_curve(DENSITY)) is not None:
            return found
        constant = estimated_stiffness(self.liquid)
        return PressureCurve(
            (constant,), TYPICAL_TAIT_C, (T_REFERENCE, T_REFERENCE), 0.0, ESTIMATE_ERRORS[True], 0, (ESTIMATE,)
        )

    @cached_property
    def _stiffness(self) -> Callable[[Values], Values]:
        liquid, curve = self.liquid, self._tait
        return self._prepared(lambda T: math.exp(curve.at(T)) * (1e-6 * liquid.MW / liquid.volume(T)) ** DENSITY_POWER)

    @cached_property
    def _boils_from(self) -> float:
        has_vapor = self.liquid.objects.Tb and self.liquid.thermo_object(VAPOR_PRESSURE).method
        return (self.liquid.objects.Tb or 0.0) - 10.0 if has_vapor else math.inf

    def stock_share(self, T: float) -> float:
        """thermo's saturated volumes end before the critical point, so an equation of state knows more there."""
        return 0.0 if is_gas(self.liquid.CAS) else smoothstep(T / (self.liquid.objects.Tc or math.inf), *NEAR_CRITICAL)

    def rise(self, T: Values, P: Values) -> Values:
        if extremes(T)[1] < self._boils_from:
            return P - P_AMBIENT
        return pressure_above_reference(P, exp(clip(self.liquid.ln_vapor_pressures(T), 0.0, 25.0)))

    def compression(self, T: Values, P: Values) -> Values:
        """ln(V0/V)."""
        return tait_compression(self.rise(T, P), self._stiffness(T), self._tait.bend)

    def typical_response(self, prop: Property, T: float) -> tuple[float, float]:
        objects = self.liquid.objects
        Tc = objects.Tc or 1.45 * (objects.Tb or 550.0)
        Tr = soft_clip(T / Tc, 0.3, 0.95, 0.05)
        return prop.typical_response(self.liquid.ambient(prop, T), Tr, self.liquid.volume(T))

    def _response(self, prop: Property, T: Values, compression: Values) -> Values:
        if prop not in self._responses:
            curve = self.liquid.pressure_curve(prop)

            def parts(T: float) -> tuple[float, float]:
                return (curve.at(T), curve.bend) if curve else self.typical_response(prop, T)

            self._responses[prop] = [self._prepared(lambda T: parts(T)[0]), self._prepared(lambda T: parts(T)[1])]
        slope, bend = self._responses[prop]
        return slope(T) + bend(T) * compression / (1.0 + 2.0 * compression)

    def correct(self, prop: Property, working: Values, T: Values, P: Values) -> Values:
        """A value in the working form, from one atmosphere to `P`."""
        compression = self.compression(T, P)
        return prop.under_pressure(
            working, compression, 0.0 if prop is DENSITY else self._response(prop, T, compression)
        )
