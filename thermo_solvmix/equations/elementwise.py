"""Functions that keep a float a float, at the speed of `math`, and also take arrays."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

Values: TypeAlias = Any
"""A float, or an array of floats."""


def exp(x: Values) -> Values:
    return math.exp(x) if isinstance(x, float) else np.exp(x)


def log(x: Values) -> Values:
    return math.log(x) if isinstance(x, float) else np.log(x)


def tanh(x: Values) -> Values:
    return math.tanh(x) if isinstance(x, float) else np.tanh(x)


def clip(x: Values, low: Values, high: Values) -> Values:
    if isinstance(x, float) and isinstance(low, (float, int)):
        return low if x < low else high if x > high else x
    return np.minimum(np.maximum(x, low), high)


def extremes(x: Values) -> tuple[float, float]:
    return (x, x) if isinstance(x, (float, int)) else (x.min(), x.max())


def is_present(fraction: Values) -> bool:
    """Whether a fraction is anywhere other than zero."""
    return fraction != 0.0 if isinstance(fraction, float) else bool(np.any(fraction))


def polynomial(coefficients: Sequence[Values], x: Values) -> Values:
    """Σ c_k x^k.

    >>> polynomial([1.0, 2.0, 3.0], 2.0)
    17.0
    """
    total = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        total = total * x + coefficient
    return total


def weighted_sum(weights: Sequence[Values], values: Sequence[Values]) -> Values:
    return sum(weight * value for weight, value in zip(weights, values, strict=True))


def weighted_fractions(fractions: Sequence[Values], weights: Sequence[Values]) -> list[Values]:
    """Change the scale of a composition: f_i w_i / Σ f_j w_j.

    Mole fractions weighted by molar masses are mass fractions; by molar volumes, volume fractions.

    >>> weighted_fractions([0.5, 0.5], [30.0, 10.0])
    [0.75, 0.25]
    """
    parts = [fraction * weight for fraction, weight in zip(fractions, weights, strict=True)]
    total = sum(parts)
    return [part / total for part in parts]
