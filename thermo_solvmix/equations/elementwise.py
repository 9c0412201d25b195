"""The names of the numeric types, and functions that take arrays and keep a float a float, at the speed of `math`."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import starmap
from operator import mul
from typing import TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.floating]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Values: TypeAlias = float | Array
"""One value, or one for each of many states."""
Number = TypeVar("Number", bound=Values)
"""A float for a float, and an array for an array."""
Fractions: TypeAlias = Sequence[Values]
"""A composition: one item a component."""
Range: TypeAlias = tuple[float, float]
OfTemperature: TypeAlias = Callable[[float], float]
"""A function of one temperature, in K."""
Evaluator: TypeAlias = Callable[[Values, Values], Values]
"""A property as a function of the temperature in K and the pressure in Pa."""


def exp(x: Number) -> Number:
    return math.exp(x) if isinstance(x, float) else np.exp(x)  # type: ignore[return-value]


def log(x: Number) -> Number:
    return math.log(x) if isinstance(x, float) else np.log(x)  # type: ignore[return-value]


def log1p(x: Number) -> Number:
    return math.log1p(x) if isinstance(x, float) else np.log1p(x)  # type: ignore[return-value]


def magnitude(x: Number) -> Number:
    """The absolute value, with a type that the checker can follow."""
    return abs(x)  # type: ignore[return-value]


def tanh(x: Number) -> Number:
    return math.tanh(x) if isinstance(x, float) else np.tanh(x)  # type: ignore[return-value]


@overload
def clip(x: float, low: float, high: float) -> float: ...
@overload
def clip(x: Values, low: Values, high: Values) -> Values: ...
def clip(x: Values, low: Values, high: Values) -> Values:
    if isinstance(x, float) and isinstance(low, (float, int)):
        return low if x < low else high if x > high else x
    return np.minimum(np.maximum(x, low), high)


def extremes(x: Values) -> Range:
    """The lowest and the highest of some values."""
    return (x, x) if isinstance(x, (float, int)) else (float(x.min()), float(x.max()))


def anywhere(condition: bool | Mask) -> bool:
    return condition if isinstance(condition, bool) else bool(condition.any())


def hypot(*values: Values) -> Values:
    """The root of the sum of squares, by which independent errors add."""
    return sum(value * value for value in values) ** 0.5


def at_each(function: OfTemperature, T: Values) -> Values:
    """Apply a function of one temperature to an array too.

    Where the temperatures lie closer than a quarter of a kelvin on average, it is interpolated on a grid of that step.
    """
    if not isinstance(T, np.ndarray):
        return function(T)
    levels = np.unique(T)
    grid_size = 2 + int(4.0 * (levels[-1] - levels[0]))
    if len(levels) > grid_size:
        levels = np.linspace(levels[0], levels[-1], grid_size)
    return np.interp(T, levels, [function(level) for level in levels.tolist()])


def is_present(fraction: Values) -> bool:
    """Whether a fraction is anywhere other than zero."""
    return fraction != 0.0 if isinstance(fraction, float) else bool(np.any(fraction))


@overload
def polynomial(coefficients: Sequence[float], x: float) -> float: ...
@overload
def polynomial(coefficients: Sequence[Values], x: Values) -> Values: ...
def polynomial(coefficients: Sequence[Values], x: Values) -> Values:
    """Σ c_k x^k, by Horner's rule. NumPy's `polyval` is far slower on a float (`benchmarks/mathematics.py`).

    >>> polynomial([1.0, 2.0, 3.0], 2.0)
    17.0
    """
    total = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        total = total * x + coefficient
    return total


@overload
def weighted_sum(weights: Sequence[float], values: Sequence[float]) -> float: ...
@overload
def weighted_sum(weights: Sequence[Values], values: Sequence[Values]) -> Values: ...
def weighted_sum(weights: Sequence[Values], values: Sequence[Values]) -> Values:
    """Σ weight × value, over two sequences of the same length."""
    return sum(starmap(mul, zip(weights, values, strict=True)))


@overload
def weighted_fractions(fractions: Sequence[float], weights: Sequence[float]) -> list[float]: ...
@overload
def weighted_fractions(fractions: Fractions, weights: Sequence[Values]) -> Fractions: ...
def weighted_fractions(fractions: Fractions, weights: Sequence[Values]) -> Fractions:
    """Change the scale of a composition: f_i w_i / Σ f_j w_j.

    Mole fractions weighted by molar masses are mass fractions; by molar volumes, volume fractions.

    >>> weighted_fractions([0.5, 0.5], [30.0, 10.0])
    [0.75, 0.25]
    """
    parts = [fraction * weight for fraction, weight in zip(fractions, weights, strict=True)]
    total = sum(parts)
    return [part / total for part in parts]


def outside(value: Number, limits: Range) -> Number:
    """How far a value lies outside a range: zero inside it."""
    return magnitude(value - clip(value + 0.0, *limits))  # type: ignore[return-value]


def covering(*ranges: Range) -> Range:
    """The smallest range that holds all of these."""
    return min(low for low, _ in ranges), max(high for _, high in ranges)


def significant(value: float, digits: int) -> float:
    """A value rounded to so many significant digits."""
    return float(f"{value:.{digits}g}")


def rounded(values: Iterable[float], digits: int) -> tuple[float, ...]:
    """Values rounded to so many significant digits each."""
    return tuple(significant(value, digits) for value in values)
