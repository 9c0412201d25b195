"""Integrals of smooth functions."""

from collections.abc import Callable

import numpy as np

_NODES, _WEIGHTS = (column.tolist() for column in np.polynomial.legendre.leggauss(7))


def integral(f: Callable[[float], float], low: float, high: float) -> float:
    """By Gauss's rule on a fixed number of points, so that the result is as smooth in its limits as `f` is.

    >>> round(integral(lambda x: x * x, 0.0, 3.0), 9)
    9.0
    """
    middle, half = 0.5 * (low + high), 0.5 * (high - low)
    return half * sum(weight * f(middle + half * node) for node, weight in zip(_NODES, _WEIGHTS)) if half else 0.0
