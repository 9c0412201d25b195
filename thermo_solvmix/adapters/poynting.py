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

STEP = 1e-4  # in the amount of one component


class Correction(NamedTuple):
    """One component's partial molar excess volume over RT, in 1/Pa, with its derivatives in T."""

    value: float
    slope: float
    curvature: float


class WithExcessPoynting(LiquidPhase):
    """Multiplies each of thermo's factors by exp(V̄ᴱ (P − 1 atm) / RT).

    thermo builds enthalpy, entropy and heat capacity from these factors, so they all follow.
    """

    __slots__ = ()

    @abstractmethod
    def uses_model(self) -> bool: ...

    @abstractmethod
    def excess_volume_at(self, T: float, zs: Sequence[float]) -> float: ...

    def _partial_excess_volumes(self, T: float) -> Array:
        zs, here = np.array(self.zs), self.excess_volume_at(T, self.zs)
        slopes = np.zeros(len(zs))
        for i, pure in enumerate(np.eye(len(zs))):  # towards each pure liquid, so that no fraction turns negative
            near, far = (self.excess_volume_at(T, (zs + k * STEP * (pure - zs)).tolist()) for k in (1, 2))
            slopes[i] = (4.0 * near - far - 3.0 * here) / (2.0 * STEP)
        return here + slopes - zs @ slopes

    def _corrections(self) -> list[Correction]:
        if "_excess_poynting" not in self.__dict__:
            step = 0.1
            low, here, high = (
                self._partial_excess_volumes(T) / (R * T) for T in (self.T - step, self.T, self.T + step)
            )
            columns = here, (high - low) / (2.0 * step), (high - 2.0 * here + low) / step**2
            self._excess_poynting = np.transpose(columns).tolist()
        return [Correction(*row) for row in self._excess_poynting]

    def _set_poyntings(self) -> None:
        """Fill thermo's caches of the factors and their derivatives."""
        if "_excess_poynting" in self.__dict__ or not self.use_Poynting or not self.uses_model():
            return
        stock: ThermoObject = thermo.GibbsExcessLiquid
        names = ("Poyntings", "dPoyntings_dT", "d2Poyntings_dT2", "dPoyntings_dP", "d2Poyntings_dPdT")
        corrections, rise = self._corrections(), self.P - P_AMBIENT
        rows = []
        for (f, f_T, f_TT, f_P, f_PT), (c, c_T, c_TT) in zip(
            zip(*(getattr(stock, n)(self) for n in names)), corrections
        ):
            g = math.exp(clip(c * rise, -50.0, 50.0))
            g_T, g_P = g * c_T * rise, g * c
            g_TT, g_PT = g_T * c_T * rise + g * c_TT * rise, g_T * c + g * c_T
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
