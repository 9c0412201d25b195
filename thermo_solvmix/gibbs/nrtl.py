"""NRTL as a `Contribution` to a liquid's excess Gibbs energy."""

from collections.abc import Collection, Mapping
from functools import cached_property
from typing import NamedTuple, TypeAlias

from fluids.constants import R

from ..equations.elementwise import Fractions, Range, Values, clip, exp, extremes, is_present, log, weighted_sum
from ..equations.nrtl import ln_gammas
from ..equations.smoothing import smoothstep
from ..packs.entries import COLD_FADE, GAS_SOLUBILITY, ActivityTerm

ActivityTerms: TypeAlias = Mapping[tuple[int, int], ActivityTerm]
"""The parameters of each pair that is not ideal, by the places i < j of its components."""

LARGEST_EXPONENT = 60.0
"""Keeps G = exp(−α τ) finite at the absurd temperatures that a solver may try."""
ENTHALPY_STEP = 0.01
HEAT_CAPACITY_STEP = 0.1
"""The steps of the central differences, K: small enough for the truncation, and large enough for the rounding."""


class NRTLIsotherm(NamedTuple):
    """NRTL's matrices τ and G at one temperature."""

    taus: list[list[Values]]
    Gs: list[list[Values]]

    def ln_gammas(self, xs: Fractions) -> list[Values]:
        return ln_gammas(xs, self.taus, self.Gs)


class NRTL:
    """Gᴱ/RT = Σ_i x_i Σ_j x_j G_ji τ_ji / Σ_k x_k G_ki (Renon and Prausnitz 1968), for `count` components.

    With `fades`, each pair turns ideal over that range of temperature, and towards cryogenic ones. That hands a
    `Mixture` back to thermo where we know nothing. The enthalpy leaves out the fade's slope, which is no heat.
    """

    def __init__(self, terms: ActivityTerms, count: int, fades: Mapping[tuple[int, int], Range] | None = None) -> None:
        self.terms = terms
        self.count = count
        self.fades = fades

    @property
    def pairs(self) -> Collection[tuple[int, int]]:
        return self.terms.keys()

    def at(self, T: Values, T_of_fade: Values | None = None) -> NRTLIsotherm:
        """The matrices τ = a + b/T + e ln T and G = exp(−(c + d T) τ). Any fade is taken at `T_of_fade`, if given."""
        taus: list[list[Values]] = [[0.0] * self.count for _ in range(self.count)]
        Gs: list[list[Values]] = [[1.0] * self.count for _ in range(self.count)]
        inverse_T = 1.0 / T
        ln_T = log(T)
        if T_of_fade is None:
            T_of_fade = T
        for (i, j), term in self.terms.items():
            strength: Values = 1.0
            if self.fades is not None:
                strength = smoothstep(T_of_fade, *COLD_FADE) * (1.0 - smoothstep(T_of_fade, *self.fades[i, j]))
            c, d = term.alpha
            minus_alpha = -c - d * T
            for row, column, (a, b, e) in ((i, j, term.tau12), (j, i, term.tau21)):
                tau = (a + b * inverse_T + e * ln_T) * strength
                taus[row][column] = tau
                Gs[row][column] = exp(clip(minus_alpha * tau, -LARGEST_EXPONENT, LARGEST_EXPONENT))
        return NRTLIsotherm(taus, Gs)

    def _GE_over_RT(self, T: Values, xs: Fractions, T_of_fade: Values) -> Values:
        return weighted_sum(xs, self.at(T, T_of_fade).ln_gammas(xs))

    def GE(self, T: Values, xs: Fractions) -> Values:
        """Gᴱ = RT Σ x_i ln γ_i, J/mol."""
        return R * T * self._GE_over_RT(T, xs, T)

    def HE(self, T: Values, xs: Fractions) -> Values:
        """Hᴱ = −RT² ∂g/∂T with g = Gᴱ/RT, J/mol."""
        cold = self._GE_over_RT(T - ENTHALPY_STEP, xs, T)
        warm = self._GE_over_RT(T + ENTHALPY_STEP, xs, T)
        return R * T * T * (cold - warm) / (2.0 * ENTHALPY_STEP)

    def CpE(self, T: Values, xs: Fractions) -> Values:
        """Cpᴱ = −R ∂(T² ∂g/∂T)/∂T with g = Gᴱ/RT, J/(mol·K)."""
        h = HEAT_CAPACITY_STEP
        cold, middle, warm = (self._GE_over_RT(T + change, xs, T) for change in (-h, 0.0, h))
        slope = (warm - cold) / (2.0 * h)
        curvature = (warm - 2.0 * middle + cold) / h**2
        return -R * T * (2.0 * slope + T * curvature)

    @cached_property
    def _miscibility_gaps(self) -> list[tuple[int, int, Range]]:
        """The pairs that can be two liquids on their own, each with the temperatures at which it can."""
        # A gas is never the bulk of a second liquid at a few bar.
        liquids = [(i, j, term) for (i, j), term in self.terms.items() if GAS_SOLUBILITY not in term.kinds]
        return [(i, j, term.T_split) for i, j, term in liquids if term.T_split]

    def splitting_components(self, T: Values, xs: Fractions) -> list[int]:
        """The places of the components of each pair that is present, and that can be two liquids at any `T`."""
        if not self._miscibility_gaps:
            return []
        coldest, hottest = extremes(T)
        places: set[int] = set()
        for i, j, (low, high) in self._miscibility_gaps:
            if low <= hottest and coldest <= high and is_present(xs[i]) and is_present(xs[j]):
                places.update((i, j))
        return sorted(places)
