"""The excess volume in a liquid's Poynting factors, so that its volume is the derivative of its Gibbs energy."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import thermo
from fluids.constants import R

from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import Array, clip
from ..properties.in_thermo import ThermoObject
from .protocols import LiquidPhase

COMPOSITION_STEP = 1e-4
TEMPERATURE_STEP = 0.1
"""The steps of the finite differences, in mole fraction and in K."""


class Correction(NamedTuple):
    """One component's partial molar excess volume over RT, in 1/Pa, with its derivatives in T."""

    value: float
    slope: float
    curvature: float


class WithExcessPoynting(LiquidPhase):
    """A liquid phase that multiplies each of thermo's Poynting factors by exp(V̄ᴱ (P − 1 atm) / RT).

    thermo builds enthalpy, entropy and heat capacity from these factors, so they all follow.
    """

    __slots__ = ()

    @abstractmethod
    def uses_model(self) -> bool: ...

    @abstractmethod
    def excess_volume_at(self, T: float, zs: Sequence[float]) -> float: ...

    def _partial_excess_volumes(self, T: float) -> Array:
        """Each component's V̄ᴱ = Vᴱ + D_i − Σ x_j D_j in m³/mol, where D_i is the slope of Vᴱ towards pure i.

        The slopes are one-sided differences of the second order, so that no fraction turns negative.
        """
        zs = np.array(self.zs)
        here = self.excess_volume_at(T, self.zs)
        slopes = np.zeros(len(zs))
        for i, pure in enumerate(np.eye(len(zs))):
            near = self.excess_volume_at(T, (zs + COMPOSITION_STEP * (pure - zs)).tolist())
            far = self.excess_volume_at(T, (zs + 2 * COMPOSITION_STEP * (pure - zs)).tolist())
            slopes[i] = (4.0 * near - far - 3.0 * here) / (2.0 * COMPOSITION_STEP)
        return here + slopes - zs @ slopes

    def _corrections(self) -> list[Correction]:
        if "_excess_poynting" not in self.__dict__:
            step = TEMPERATURE_STEP
            low, here, high = (
                self._partial_excess_volumes(T) / (R * T) for T in (self.T - step, self.T, self.T + step)
            )
            columns = here, (high - low) / (2.0 * step), (high - 2.0 * here + low) / step**2
            self._excess_poynting = np.transpose(columns).tolist()
        return [Correction(*row) for row in self._excess_poynting]

    def _set_poyntings(self) -> None:
        """Fill thermo's caches of the Poynting factors and their derivatives, by the product rule on f g.

        f is thermo's own factor, and g = exp(c (P − 1 atm)) with c = V̄ᴱ/RT. A subscript is a derivative.
        """
        if "_excess_poynting" in self.__dict__ or not self.use_Poynting or not self.uses_model():
            return
        stock: ThermoObject = thermo.GibbsExcessLiquid
        names = ("Poyntings", "dPoyntings_dT", "d2Poyntings_dT2", "dPoyntings_dP", "d2Poyntings_dPdT")
        corrections = self._corrections()
        delta_P = self.P - P_AMBIENT
        rows = []
        stock_factors = zip(*(getattr(stock, name)(self) for name in names))
        for (f, f_T, f_TT, f_P, f_PT), (c, c_T, c_TT) in zip(stock_factors, corrections):
            g = math.exp(clip(c * delta_P, -50.0, 50.0))
            g_T = g * c_T * delta_P
            g_P = g * c
            g_TT = g_T * c_T * delta_P + g * c_TT * delta_P
            g_PT = g_T * c + g * c_T
            rows.append(
                (
                    f * g,
                    f_T * g + f * g_T,
                    f_TT * g + 2.0 * f_T * g_T + f * g_TT,
                    f_P * g + f * g_P,
                    f_PT * g + f_P * g_T + f_T * g_P + f * g_PT,
                )
            )
        for name, column in zip(names, zip(*rows)):
            setattr(self, f"_{name}", list(column))

    def Poyntings(self) -> list[float]:
        self._set_poyntings()
        return super().Poyntings()

    def dPoyntings_dT(self) -> list[float]:
        self._set_poyntings()
        return super().dPoyntings_dT()

    def d2Poyntings_dT2(self) -> list[float]:
        self._set_poyntings()
        return super().d2Poyntings_dT2()

    def dPoyntings_dP(self) -> list[float]:
        self._set_poyntings()
        return super().dPoyntings_dP()

    def d2Poyntings_dPdT(self) -> list[float]:
        self._set_poyntings()
        return super().d2Poyntings_dPdT()

    d2Poyntings_dTdP = d2Poyntings_dPdT
