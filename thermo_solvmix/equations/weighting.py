"""Fractions in which each pair of components has a weighting of its own."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .elementwise import Fractions, Number, Values, clip, exp, is_present, log1p, weighted_fractions, weighted_sum

_LEAST_WIDTH = 1e-6


def enriched(x1: Number, enrichment: Values) -> Number:
    """Langmuir's fraction θ1 of a binary: θ1/θ2 = exp(enrichment) x1/x2. The opposite sign undoes it.

    >>> round(enriched(0.5, 1.0986), 3)
    0.75
    """
    weighted = x1 * exp(enrichment)
    return weighted / (weighted + (1.0 - x1))  # type: ignore[return-value]


def reshaped(langmuir: Values, breadth: Values, sharpness: Values) -> Values:
    """Szyszkowski's logarithm of Tóth's fraction. It rises throughout, and without the two parameters it is Langmuir's.

        θ = ln(1 + (exp(2 breadth) − 1) t) / (2 breadth)        t = y / (1 + y^n)^(1/n)
        y = exp(−breadth) langmuir / (1 − langmuir)             n = 1 + sharpness

    `breadth` spreads the rise over more decades of concentration, and `sharpness` ends it abruptly, as saturation does.

    >>> round(reshaped(0.5, 0.0, 1.0), 3)  # 1/√2
    0.707
    """
    a, n, width = clip(enriched(langmuir, -breadth), 0.0, 1.0), 1.0 + sharpness, 2.0 * breadth + _LEAST_WIDTH
    return clip(log1p((exp(width) - 1.0) * a / (a**n + (1.0 - a) ** n) ** (1.0 / n)) / width, 0.0, 1.0)


class Weighting(NamedTuple):
    """From a binary's mole fraction to its weighted one. That of the component which is enriched is `reshaped`."""

    enrichment: Values = 0.0
    breadth: Values = 0.0
    sharpness: Values = 0.0

    @property
    def is_shaped(self) -> bool:
        return is_present(self.breadth) or is_present(self.sharpness)

    def _of_enriched(self, fraction: Values) -> Values:
        """From the first component's fraction to that of the enriched one, and back."""
        if isinstance(self.enrichment, float):
            return fraction if math.copysign(1.0, self.enrichment) > 0.0 else 1.0 - fraction
        return np.where(np.signbit(self.enrichment), 1.0 - fraction, fraction)

    def of(self, x1: Number) -> Number:
        fraction: Values = enriched(x1, self.enrichment)
        if self.is_shaped:
            fraction = self._of_enriched(reshaped(self._of_enriched(fraction), self.breadth, self.sharpness))
        return fraction  # type: ignore[return-value]

    def moles(self, fraction: float) -> float:
        """The inverse."""
        if self.is_shaped:
            n, width = 1.0 + self.sharpness, 2.0 * self.breadth + _LEAST_WIDTH
            toth = (exp(width * self._of_enriched(fraction)) - 1.0) / (exp(width) - 1.0)
            fraction = float(self._of_enriched(enriched(toth / (toth + (1.0 - toth**n) ** (1.0 / n)), self.breadth)))
        return enriched(fraction, -self.enrichment)


def enriched_fractions(zs: Fractions, enrichments: Sequence[Sequence[Values]]) -> Fractions:
    """θ_i ∝ x_i exp(Σ_j x_j L_ij), with L_ji = −L_ij.

    Each binary has Langmuir's fractions, and a component that is split into two like ones keeps its share. Where
    L_ij = ln(V_i / V_j), these are the volume fractions.
    """
    return weighted_fractions(zs, [exp(weighted_sum(zs, row)) for row in enrichments])
