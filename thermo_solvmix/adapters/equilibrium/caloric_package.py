"""thermo's default package for a `Mixture` or `Stream`, with a liquid that heats as its heat capacity says."""

from collections.abc import Sequence

from thermo.property_package import IdealCaloric

from ...compounds.volatility import is_gas, is_involatile
from ...equations.conditions import T_REFERENCE
from ...equations.elementwise import clip, weighted_sum
from ...equations.smoothing import smoothstep
from ...equilibrium.stability import Phase
from ...packs.entries import COLD_FADE
from ...properties.in_thermo import ThermoObject
from .heating import GasFreeLiquid, has_heat_capacity

FADE = (0.75, 0.95)
"""The fractions of the critical temperature between which the enthalpy returns to thermo's."""
HVAP_TOLERANCE = 0.02


class LiquidCaloric(IdealCaloric):
    """thermo takes a liquid's enthalpy from the gas's and the heat of vaporisation, whose slope is up to a fifth off.

    This one starts from thermo's value at 298.15 K. It leaves that only as far as the heat of vaporisation at the
    boiling point needs.
    """

    solvmix_heat_capacity: ThermoObject = None
    """The mixture's object. A package that was stored without it has thermo's enthalpy."""

    def __init__(self, solvmix_heat_capacity: ThermoObject = None, **kwargs: object) -> None:
        super().__init__(**kwargs)
        self.solvmix_heat_capacity, self._shifts = solvmix_heat_capacity, dict[int, float | None]()
        self.kwargs.update(solvmix_heat_capacity=solvmix_heat_capacity)

    def _stock_heat(self, i: int, T: float) -> float:
        """A pure liquid's enthalpy over that at 298.15 K, as thermo has it."""
        Hvap = self.EnthalpyVaporizations[i]
        gas = self.HeatCapacityGases[i].T_dependent_property_integral(T_REFERENCE, T)
        return gas - (Hvap(T) or 0.0) + (Hvap(T_REFERENCE) or 0.0)

    def _find_shift(self, i: int) -> float | None:
        CAS, pure, Tb = self.solvmix_heat_capacity.CASs[i] or "", self.HeatCapacityLiquids[i], self.Tbs[i]
        if not Tb or is_gas(CAS) or not has_heat_capacity(pure, Tb):
            return None
        Hvap = self.EnthalpyVaporizations[i](Tb)
        if is_involatile(CAS) or not Hvap:
            return 0.0
        miss = pure.T_dependent_property_integral(T_REFERENCE, Tb) - self._stock_heat(i, Tb)
        return clip(miss, -HVAP_TOLERANCE * Hvap, HVAP_TOLERANCE * Hvap) - miss

    def _shift(self, i: int) -> float | None:
        """Of a pure liquid's enthalpy at 298.15 K; None for a component that keeps thermo's at all temperatures."""
        if i not in self._shifts:
            self._shifts[i] = self._find_shift(i)
        return self._shifts[i]

    def _mixing_heat(self, T: float, xs: Sequence[float]) -> float:
        """What a subclass adds to the enthalpy by itself."""
        return 0.0

    def _liquid_portions(self) -> list[Phase]:
        return [] if self.phase == "g" else [Phase(1.0 - self.V_over_F, self.xs)]

    def _correction(self, T: float, xs: Sequence[float]) -> float:
        shifts = [self._shift(i) if x else None for i, x in enumerate(xs)]
        part = GasFreeLiquid(self.solvmix_heat_capacity, xs, [shift is not None for shift in shifts])
        Tc = weighted_sum(part.zs, [Tc or 700.0 for Tc in self.Tcs])
        strength = smoothstep(T, *COLD_FADE) * (1.0 - smoothstep(T / Tc, *FADE)) if part.amount else 0.0
        if not strength:
            return 0.0
        pures = sum(xs[i] * (shift - self._stock_heat(i, T)) for i, shift in enumerate(shifts) if shift is not None)
        mixing = self._mixing_heat(T, part.zs) - self._mixing_heat(T_REFERENCE, part.zs)
        return strength * (part.heat(T) + pures - part.amount * mixing)

    def _post_flash(self) -> None:
        super()._post_flash()
        if self.solvmix_heat_capacity is not None:
            T = float(self.T)
            change = sum(amount * self._correction(T, xs) for amount, xs in self._liquid_portions())
            self.Hm += change
            self.Sm += change / T
            self.Gm = self.Hm - T * self.Sm
