"""Integrals of smooth functions."""

from collections.abc import Callable

import numpy as np

_NODES, _WEIGHTS = (column.tolist() for column in np.polynomial.legendre.leggauss(7))


def integral(f: Callable[[float], float], low: float, high: float) -> float:
    """∫ f dx from `low` to `high`, by the seven-point Gauss–Legendre rule.

    With fixed points the result is as smooth in its limits as `f` is, which an adaptive rule's is not. SciPy's
    `fixed_quad` has the same rule, but its import would lengthen every script's start (`benchmarks/mathematics.py`).

    >>> round(integral(lambda x: x * x, 0.0, 3.0), 9)
    9.0
    """
    middle = 0.5 * (low + high)
    half_width = 0.5 * (high - low)
    if not half_width:
        return 0.0
    return half_width * sum(weight * f(middle + half_width * node) for node, weight in zip(_NODES, _WEIGHTS))
