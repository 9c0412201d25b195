"""Fractions in which each pair of components has a weighting of its own."""

from collections.abc import Sequence

from .elementwise import Fractions, Number, Values, exp, weighted_fractions, weighted_sum


def enriched(x1: Number, enrichment: Values) -> Number:
    """Langmuir's fraction θ1 of a binary: θ1/θ2 = exp(enrichment) x1/x2. The opposite sign undoes it.

    >>> round(enriched(0.5, 1.0986), 3)
    0.75
    """
    weighted = x1 * exp(enrichment)
    return weighted / (weighted + (1.0 - x1))  # type: ignore[return-value]


def enriched_fractions(zs: Fractions, enrichments: Sequence[Sequence[Values]]) -> Fractions:
    """θ_i ∝ x_i exp(Σ_j x_j L_ij), with L_ji = −L_ij.

    Each binary has Langmuir's fractions, and a component that is split into two like ones keeps its share. Where
    L_ij = ln(V_i / V_j), these are the volume fractions.
    """
    return weighted_fractions(zs, [exp(weighted_sum(zs, row)) for row in enrichments])
