"""A liquid as the sum of its contributions, and with its vapour as a solution that can boil."""

import math
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from ..equations.elementwise import Fractions, Number, Values, is_present
from ..pure.liquid import LN_NO_VAPOR
from .protocols import T_ACTIVITIES, Contribution, Isotherm, Vapor


class _SummedIsotherm(NamedTuple):
    parts: list[Isotherm]

    def ln_gammas(self, xs: Fractions) -> list[Values]:
        by_part = [part.ln_gammas(xs) for part in self.parts]
        return [sum(of_component) for of_component in zip(*by_part)]


class ExcessGibbs:
    """A liquid's excess Gibbs energy: the sum of one or more contributions, and itself a `Contribution`."""

    def __init__(self, contributions: Sequence[Contribution]) -> None:
        self.contributions = contributions

    @property
    def pairs(self) -> Collection[tuple[int, int]]:
        return {pair for part in self.contributions for pair in part.pairs}

    def at(self, T: Values) -> Isotherm:
        if len(self.contributions) == 1:
            return self.contributions[0].at(T)
        return _SummedIsotherm([part.at(T) for part in self.contributions])

    def GE(self, T: Values, xs: Fractions) -> Values:
        return sum(part.GE(T, xs) for part in self.contributions)

    def HE(self, T: Values, xs: Fractions) -> Values:
        return sum(part.HE(T, xs) for part in self.contributions)

    def CpE(self, T: Values, xs: Fractions) -> Values:
        return sum(part.CpE(T, xs) for part in self.contributions)

    def splitting_components(self, T: Values, xs: Fractions) -> list[int]:
        return sorted({place for part in self.contributions for place in part.splitting_components(T, xs)})


class Solution(ExcessGibbs):
    """A liquid with its vapour. At equilibrium x_i γ_i Psat_i = y_i φ_i P for every component."""

    def __init__(
        self,
        contributions: Sequence[Contribution],
        ln_vapor_pressures: Sequence[Callable[[Values], Values]],
        vapor: Vapor,
        Tcs: Sequence[float | None] | None = None,
    ) -> None:
        """`Tcs` are the components' critical temperatures in K, where they are known."""
        super().__init__(contributions)
        self.Tcs = [Tc or math.inf for Tc in Tcs or [None] * len(ln_vapor_pressures)]
        self.vapor = vapor
        self.count = len(ln_vapor_pressures)
        self._ln_vapor_pressures = ln_vapor_pressures

    def ln_vapor_pressures(self, T: Number, zs: Fractions) -> list[Number]:
        """Each component's ln(Psat/Pa). One whose fraction in `zs` is zero is not asked, and gets next to none."""
        found = [f(T) if is_present(z) else LN_NO_VAPOR for f, z in zip(self._ln_vapor_pressures, zs)]
        return found  # type: ignore[return-value]

    def is_supercritical(self, T: float, zs: Sequence[float]) -> bool:
        """Whether `T` is above the critical temperature of every component present, where no liquid exists."""
        return all(Tc < T for Tc, z in zip(self.Tcs, zs) if z)

    def can_split(self) -> bool:
        """Whether any composition may be two liquids at any temperature from 250 to 500 K."""
        return bool(self.splitting_components(np.array(T_ACTIVITIES), [1.0] * self.count))
