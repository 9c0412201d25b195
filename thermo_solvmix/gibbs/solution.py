"""A list of components as a solution: activity coefficients, excess enthalpy and vapour pressures."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from fluids.constants import R

from ..equations.elementwise import Fractions, Number, Range, Values, clip, exp, extremes, is_present, log, weighted_sum
from ..equations.nrtl import ln_gammas
from ..equations.smoothing import smoothstep
from ..packs.entries import COLD_FADE, ActivityTerm
from ..pure.liquid import LN_NO_VAPOR
from .parameters.henry import GAS_SOLUBILITY
from .parameters.profiles import T_SANE

Terms: TypeAlias = Mapping[tuple[int, int], ActivityTerm]
LN_MOST = 60.0


class Isotherm(NamedTuple):
    """All that depends on the temperature alone."""

    taus: list[list[Values]]
    Gs: list[list[Values]]

    def ln_gammas(self, xs: Fractions) -> list[Values]:
        return ln_gammas(xs, self.taus, self.Gs)


class Solution:
    def __init__(
        self,
        terms: Terms,
        ln_vapor_pressures: Sequence[Callable[[Values], Values]],
        fades: Mapping[tuple[int, int], Range] | None = None,
    ) -> None:
        """With `fades`, each pair turns ideal over that range of temperature, and towards cryogenic ones."""
        self.terms, self.fades, self._ln_vapor_pressures = terms, fades, ln_vapor_pressures
        self.count = len(ln_vapor_pressures)

    def ln_vapor_pressures(self, T: Number, needed: Sequence[Values]) -> list[Number]:
        """Of the components whose fraction is not zero."""
        return [f(T) if is_present(x) else LN_NO_VAPOR for f, x in zip(self._ln_vapor_pressures, needed)]  # type: ignore[misc]

    def _strength(self, places: tuple[int, int], T: Values) -> Values:
        return 1.0 if self.fades is None else smoothstep(T, *COLD_FADE) * (1.0 - smoothstep(T, *self.fades[places]))

    def at(self, T: Values, T_faded: Values | None = None) -> Isotherm:
        taus: list[list[Values]] = [[0.0] * self.count for _ in range(self.count)]
        Gs: list[list[Values]] = [[1.0] * self.count for _ in range(self.count)]
        inverse, ln_T = 1.0 / T, log(T)
        for places, term in self.terms.items():
            (i, j), (c, d), strength = places, term.alpha, self._strength(places, T if T_faded is None else T_faded)
            minus_alpha = -c - d * T
            for row, column, (a, b, e) in ((i, j, term.tau12), (j, i, term.tau21)):
                taus[row][column] = tau = (a + b * inverse + e * ln_T) * strength
                Gs[row][column] = exp(clip(minus_alpha * tau, -LN_MOST, LN_MOST))
        return Isotherm(taus, Gs)

    def excess_gibbs(self, T: Values, xs: Fractions) -> Values:
        """J/mol."""
        return R * T * weighted_sum(xs, self.at(T).ln_gammas(xs))

    def excess_enthalpy(self, T: Values, xs: Fractions) -> Values:
        """J/mol, of one liquid of this composition."""
        # The fade is held, because its slope is no heat.
        cold, warm = (weighted_sum(xs, self.at(T + change, T).ln_gammas(xs)) for change in (-0.01, 0.01))
        return R * T * T * (cold - warm) / 0.02

    @cached_property
    def _gaps(self) -> list[tuple[int, int, Range]]:
        # A gas is never the bulk of a second liquid at the pressures that an ideal vapour suits.
        liquids = ((*places, term) for places, term in self.terms.items() if GAS_SOLUBILITY not in term.kinds)
        return [(i, j, term.T_split) for i, j, term in liquids if term.T_split]

    def splitting_components(self, T: Values, xs: Fractions) -> list[int]:
        """Those that may be the bulk of a second liquid at any of these states."""
        if not self._gaps:
            return []
        coldest, hottest = extremes(T)
        pairs = [(i, j) for i, j, (low, high) in self._gaps if low <= hottest and coldest <= high]
        return sorted({k for i, j in pairs if is_present(xs[i]) and is_present(xs[j]) for k in (i, j)})

    def can_split(self) -> bool:
        """At any temperature from 250 to 500 K."""
        return any(low <= T_SANE[1] and high >= T_SANE[0] for _, _, (low, high) in self._gaps)
