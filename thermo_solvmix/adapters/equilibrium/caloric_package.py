"""thermo's default package for a `Mixture` or `Stream`, with a liquid that heats as its heat capacity says."""

from collections.abc import Sequence

from thermo.property_package import IdealCaloric

from ...compounds.names import TYPICAL_TC
from ...compounds.volatility import is_gas, is_involatile
from ...equations.conditions import T_REFERENCE
from ...equations.elementwise import clip, weighted_sum
from ...equations.smoothing import smoothstep
from ...equilibrium.stability import Phase
from ...packs.entries import COLD_FADE
from ...properties.in_thermo import ThermoObject
from .heating import GasFreeLiquid, has_heat_capacity

FADE = (0.75, 0.95)
"""The fractions of the critical temperature between which the enthalpy returns to thermo's. Chosen by trial."""
HVAP_TOLERANCE = 0.02
"""By what share the heat of vaporisation at the boiling point may leave thermo's: about its own error."""


class LiquidCaloric(IdealCaloric):
    """thermo's default package, with a liquid whose enthalpy is the integral of the mixture's heat capacity.

    thermo takes a liquid's enthalpy from the gas's and the heat of vaporisation, whose slope is up to a fifth off. This
    one starts from thermo's value at 298.15 K, and leaves that only as far as the heat of vaporisation at the boiling
    point needs.
    """

    solvmix_heat_capacity: ThermoObject = None
    """The mixture's heat capacity object. A package that was stored without it has thermo's enthalpy."""

    def __init__(self, solvmix_heat_capacity: ThermoObject = None, **kwargs: object) -> None:
        super().__init__(**kwargs)
        self.solvmix_heat_capacity = solvmix_heat_capacity
        self._shifts = dict[int, float | None]()
        self.kwargs.update(solvmix_heat_capacity=solvmix_heat_capacity)

    def _stock_heat(self, i: int, T: float) -> float:
        """A pure liquid's H(T) − H(298.15 K) as thermo has it, ∫ Cp_gas dT − ΔHvap(T) + ΔHvap(298.15 K), J/mol."""
        Hvap = self.EnthalpyVaporizations[i]
        gas = self.HeatCapacityGases[i].T_dependent_property_integral(T_REFERENCE, T)
        return gas - (Hvap(T) or 0.0) + (Hvap(T_REFERENCE) or 0.0)

    def _find_enthalpy_shift(self, i: int) -> float | None:
        """The part of a liquid's heat up to its boiling point, beyond thermo's, that is taken back, J/mol."""
        CAS = self.solvmix_heat_capacity.CASs[i] or ""
        pure = self.HeatCapacityLiquids[i]
        Tb = self.Tbs[i]
        if not Tb or is_gas(CAS) or not has_heat_capacity(pure, Tb):
            return None
        Hvap = self.EnthalpyVaporizations[i](Tb)
        if is_involatile(CAS) or not Hvap:
            return 0.0
        discrepancy = pure.T_dependent_property_integral(T_REFERENCE, Tb) - self._stock_heat(i, Tb)
        return clip(discrepancy, -HVAP_TOLERANCE * Hvap, HVAP_TOLERANCE * Hvap) - discrepancy

    def _enthalpy_shift(self, i: int) -> float | None:
        """What is added to a pure liquid's enthalpy to keep its heat of vaporisation within 2 % of thermo's, J/mol.

        It is None for a component that keeps thermo's enthalpy at all temperatures.
        """
        if i not in self._shifts:
            self._shifts[i] = self._find_enthalpy_shift(i)
        return self._shifts[i]

    def _mixing_heat(self, T: float, xs: Sequence[float]) -> float:
        """The heat of mixing that a subclass adds to the enthalpy by itself, J/mol."""
        return 0.0

    def _liquid_phases(self) -> list[Phase]:
        return [] if self.phase == "g" else [Phase(1.0 - self.V_over_F, self.xs)]

    def _correction(self, T: float, xs: Sequence[float]) -> float:
        """Our enthalpy of one liquid less thermo's, J/mol. It fades towards the critical point and the cryogenic range.

        The mixture's heat capacity includes the slope of the heat of mixing, so a subclass's own is taken off again.
        """
        shifts = [self._enthalpy_shift(i) if x else None for i, x in enumerate(xs)]
        part = GasFreeLiquid(self.solvmix_heat_capacity, xs, [shift is not None for shift in shifts])
        Tc = weighted_sum(part.zs, [Tc or TYPICAL_TC for Tc in self.Tcs])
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
            change = sum(amount * self._correction(T, xs) for amount, xs in self._liquid_phases())
            self.Hm += change
            self.Sm += change / T
            self.Gm = self.Hm - T * self.Sm
