"""Surface fractions and their kin: fractions in which each pair of components has a weighting of its own."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .elementwise import Fractions, Number, Values, clip, exp, is_present, log1p, weighted_fractions, weighted_sum

LEAST_WIDTH = 1e-6
"""Keeps Szyszkowski's quotient defined at a breadth of zero."""


def langmuir_fraction(x1: Number, enrichment: Values) -> Number:
    """A binary's surface fraction θ1 by Langmuir's isotherm, θ1/θ2 = exp(enrichment) x1/x2, from its mole fraction.

    With the opposite sign of the enrichment it gives x1 from θ1.

    >>> round(langmuir_fraction(0.5, 1.0986), 3)
    0.75
    """
    weighted = x1 * exp(enrichment)
    return weighted / (weighted + (1.0 - x1))  # type: ignore[return-value]


def szyszkowski_toth_fraction(langmuir: Values, breadth: Values, sharpness: Values) -> Values:
    """A surface fraction θ by Szyszkowski's logarithm of Tóth's isotherm t, from the fraction that Langmuir's gives.

        θ = ln(1 + (exp(2 breadth) − 1) t) / (2 breadth)        t = y / (1 + y^n)^(1/n)
        y = exp(−breadth) langmuir / (1 − langmuir)             n = 1 + sharpness

    `breadth` spreads the rise over more decades of concentration, and `sharpness` ends it abruptly, as saturation does.
    With both zero, θ is Langmuir's.

    >>> round(szyszkowski_toth_fraction(0.5, 0.0, 1.0), 3)  # 1/√2
    0.707
    """
    n = 1.0 + sharpness
    width = 2.0 * breadth + LEAST_WIDTH
    # y is carried as a = y/(1 + y), which stays finite in the pure liquid.
    a = clip(langmuir_fraction(langmuir, -breadth), 0.0, 1.0)
    toth_denominator = (a**n + (1.0 - a) ** n) ** (1.0 / n)
    return clip(log1p((exp(width) - 1.0) * a / toth_denominator) / width, 0.0, 1.0)


class Weighting(NamedTuple):
    """The isotherm that turns a binary's mole fraction into its weighted fraction, such as that of the surface.

    It is Langmuir's, with the enriched component's fraction reshaped by `szyszkowski_toth_fraction`.
    """

    enrichment: Values = 0.0
    """ln((θ1/θ2) / (x1/x2)): positive if the first component is the enriched one."""
    breadth: Values = 0.0
    sharpness: Values = 0.0

    @property
    def is_shaped(self) -> bool:
        """Whether the isotherm departs from Langmuir's."""
        return is_present(self.breadth) or is_present(self.sharpness)

    def _of_enriched(self, fraction: Values) -> Values:
        """Turn the first component's fraction into that of the enriched component, or the other way round."""
        if isinstance(self.enrichment, float):
            return fraction if math.copysign(1.0, self.enrichment) > 0.0 else 1.0 - fraction
        return np.where(np.signbit(self.enrichment), 1.0 - fraction, fraction)

    def of(self, x1: Number) -> Number:
        """The first component's weighted fraction at its mole fraction `x1`."""
        fraction: Values = langmuir_fraction(x1, self.enrichment)
        if self.is_shaped:
            enriched = szyszkowski_toth_fraction(self._of_enriched(fraction), self.breadth, self.sharpness)
            fraction = self._of_enriched(enriched)
        return fraction  # type: ignore[return-value]

    def moles(self, fraction: float) -> float:
        """The first component's mole fraction at which it has this weighted fraction."""
        if self.is_shaped:
            n = 1.0 + self.sharpness
            width = 2.0 * self.breadth + LEAST_WIDTH
            toth = (exp(width * self._of_enriched(fraction)) - 1.0) / (exp(width) - 1.0)
            shifted = toth / (toth + (1.0 - toth**n) ** (1.0 / n))
            fraction = float(self._of_enriched(langmuir_fraction(shifted, self.breadth)))
        return langmuir_fraction(fraction, -self.enrichment)


def multicomponent_langmuir_fractions(zs: Fractions, enrichments: Sequence[Sequence[Values]]) -> Fractions:
    """Weighted fractions θ_i ∝ x_i exp(Σ_j x_j L_ij), from mole fractions and the pairs' enrichments L_ij = −L_ji.

    Each binary has Langmuir's fractions, and a component that is split into two like ones keeps its share. Where
    L_ij = ln(V_i / V_j), these are the volume fractions.
    """
    return weighted_fractions(zs, [exp(weighted_sum(zs, row)) for row in enrichments])
