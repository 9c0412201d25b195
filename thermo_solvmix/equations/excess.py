"""Excess properties of binaries, and the rules that carry them to any number of components.

A binary is a function `binary(x_i, x_j)` of two mole fractions that sum to 1, and `binaries` maps the positions
`(i, j)` of two components to theirs. Equation numbers are those of Canzonieri et al. (2002).
"""

from collections.abc import Callable, Mapping, Sequence
from math import prod

from .conditions import TINY
from .elementwise import Values, polynomial, weighted_sum

Binaries = Mapping[tuple[int, int], Callable[[Values, Values], Values]]


def redlich_kister(x1: Values, x2: Values, coefficients: Sequence[float], skew: float = 0.0) -> Values:
    """Excess property of a binary: x1 x2 Σ a_k s^k, in the unit of the coefficients (eq. V).

    s = (d + skew) / (1 + skew d) with d = x1 − x2. Without a skew this is Redlich and Kister's own expansion.

    Args:
        x1: Mole fraction of the first component, from 0 to 1.
        x2: That of the second.
        coefficients: The a_k, in any unit.
        skew: Between −1 and 1.

    Examples:
        >>> round(redlich_kister(0.25, 0.75, [4.0, 1.0]), 5)
        0.65625
    """
    return x1 * x2 * polynomial(coefficients, skewed_difference(x1 - x2, skew))


def skewed_difference(difference: Values, skew: float) -> Values:
    """s = (d + b) / (1 + b d), which stretches one end of the composition axis d = x1 − x2.

    A skew b > 0 spreads out the mixtures that are dilute in component 1, so that a few terms can follow the sharp
    features of an alcohol in water. With b = (V1 − V2)/(V1 + V2), s is the difference of the volume fractions.
    """
    return (difference + skew) / (1.0 + skew * difference) if skew else difference


def plain_difference(x_i: Values, x_j: Values) -> Values:
    """The composition variable of Radojkovič's rule: d = x_i − x_j, at the mixture's own mole fractions."""
    return x_i - x_j


def ratio_difference(x_i: Values, x_j: Values) -> Values:
    """The composition variable of Kohler's rule: d = (x_i − x_j)/(x_i + x_j), as if the pair were alone."""
    return (x_i - x_j) / (x_i + x_j + TINY)


RULES = {"radojkovic": plain_difference, "kohler": ratio_difference, "jacob-fitzner": plain_difference}
"""Every rule is Σ x_i x_j Q_ij(d) for binaries x1 x2 Q(x1 − x2); they differ only in the d that they take."""


def _combine(zs: Sequence[Values], binaries: Binaries, difference: Callable[[Values, Values], Values]) -> Values:
    """Σ x_i x_j Y_ij(x1, x2) / (x1 x2) over the binaries Y_ij, each taken where x1 − x2 = difference(x_i, x_j)."""
    total: Values = 0.0
    for (i, j), binary in binaries.items():
        d = difference(zs[i], zs[j])
        x1, x2 = 0.5 * (1.0 + d), 0.5 * (1.0 - d)
        total = total + zs[i] * zs[j] * binary(x1, x2) / (x1 * x2 + TINY)
    return total


def radojkovic(zs: Sequence[Values], binaries: Binaries) -> Values:
    """Sum of the binaries' Redlich–Kister expansions, at the mixture's own mole fractions (eq. VII).

    Args:
        zs: Mole fractions, from 0 to 1.
        binaries: For the positions `(i, j)` of two components, their excess as a function of x_i and x_j.

    Returns:
        The excess, in the unit of the binaries.

    Examples:
        >>> binaries = {(0, 1): lambda a, b: redlich_kister(a, b, [1.0, 1.0])}
        >>> round(radojkovic([0.2, 0.3, 0.5], binaries), 4)
        0.054
    """
    return _combine(zs, binaries, plain_difference)


def kohler(zs: Sequence[Values], binaries: Binaries) -> Values:
    """Σ (x_i + x_j)² Y_ij, each binary at the ratio x_i : x_j that it has in the mixture (eq. VIII, IX).

    Args:
        zs: Mole fractions, from 0 to 1.
        binaries: For the positions `(i, j)` of two components, their excess as a function of x_i and x_j.

    Returns:
        The excess, in the unit of the binaries.

    Examples:
        >>> binaries = {(0, 1): lambda a, b: redlich_kister(a, b, [1.0, 1.0])}
        >>> round(kohler([0.2, 0.3, 0.5], binaries), 4)
        0.048
    """
    return _combine(zs, binaries, ratio_difference)


def jacob_fitzner(zs: Sequence[Values], binaries: Binaries) -> Values:
    """Σ x_i x_j Y_ij / (x_i' x_j'), where x_i' and x_j' each take half of the other components (eq. X).

    Then x_i' − x_j' = x_i − x_j, so the result is Radojkovič's.

    Args:
        zs: Mole fractions, from 0 to 1.
        binaries: For the positions `(i, j)` of two components, their excess as a function of x_i and x_j.

    Returns:
        The excess, in the unit of the binaries.

    Examples:
        >>> binaries = {(0, 1): lambda a, b: redlich_kister(a, b, [1.0, 1.0])}
        >>> round(jacob_fitzner([0.2, 0.3, 0.5], binaries), 4)
        0.054
    """
    return _combine(zs, binaries, plain_difference)


def cibulka(zs: Sequence[Values], binaries: Binaries, constants: Sequence[float]) -> Values:
    """Radojkovič's rule + Π x_i (A + B x_1 + C x_2 + ...), with as many constants as components (eq. XI).

    Args:
        zs: Mole fractions, from 0 to 1.
        binaries: For the positions `(i, j)` of two components, their excess as a function of x_i and x_j.
        constants: A, B, C, ..., in the unit of the binaries.

    Returns:
        The excess, in the unit of the binaries.

    Examples:
        >>> binaries = {(0, 1): lambda a, b: redlich_kister(a, b, [1.0, 1.0])}
        >>> round(cibulka([0.2, 0.3, 0.5], binaries, [1.0, 0.0, 0.0]), 4)
        0.084
    """
    return radojkovic(zs, binaries) + prod(zs) * (constants[0] + weighted_sum(constants[1:], zs[:-1]))


def nagata_tamura(zs: Sequence[Values], binaries: Binaries, delta: float) -> Values:
    """Radojkovič's rule + Δ Π x_i (eq. XII).

    Args:
        zs: Mole fractions, from 0 to 1.
        binaries: For the positions `(i, j)` of two components, their excess as a function of x_i and x_j.
        delta: Δ, in the unit of the binaries.

    Returns:
        The excess, in the unit of the binaries.

    Examples:
        >>> binaries = {(0, 1): lambda a, b: redlich_kister(a, b, [1.0, 1.0])}
        >>> round(nagata_tamura([0.2, 0.3, 0.5], binaries, 2.0), 4)
        0.114
    """
    return radojkovic(zs, binaries) + prod(zs) * delta
