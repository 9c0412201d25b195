"""Pieces for leaving a measured range without a jump in value, slope or curvature."""

from collections.abc import Callable
from typing import overload

from .elementwise import Number, Values, clip, tanh


@overload
def step(x: float, start: float, end: float) -> float: ...
@overload
def step(x: Values, start: Values, end: Values) -> Values: ...
def step(x: Values, start: Values, end: Values) -> Values:
    """Rise from 0 at `start` to 1 at `end`, flat to second order at both.

    >>> step(1.0, 0.0, 2.0)
    0.5
    """
    t = clip((x - start) / (end - start), 0.0, 1.0)
    return t * t * t * (10.0 + t * (6.0 * t - 15.0))


def saturate(x: Number, low: float, high: float, reach: float) -> Number:
    """`x` itself between `low` and `high`; beyond them it levels off, `reach` further out."""
    inside = clip(x, low, high)
    return inside + reach * tanh((x - inside) / reach)  # type: ignore[return-value]


def taylor(f: Callable[[float], float], x: float, h: float) -> tuple[float, float, float]:
    """Value, slope and curvature by five-point differences with step `h`."""
    a, b, c, d, e = (f(x + k * h) for k in (-2, -1, 0, 1, 2))
    return c, (a - e + 8.0 * (d - b)) / (12.0 * h), (16.0 * (b + d) - a - e - 30.0 * c) / (12.0 * h * h)


def level_off(distance: float, edge: tuple[float, float, float], slope_reach: float, curvature_reach: float) -> float:
    """Continue a function from its value, slope and curvature at an edge, so that it stays bounded."""
    value, slope, curvature = edge
    bend = curvature_reach * tanh(distance / curvature_reach)
    return value + slope * slope_reach * tanh(distance / slope_reach) + 0.5 * curvature * bend * bend


def below_critical(T: float, Tc: float | None) -> float:
    """`T`, held short of the critical point: a dissolved gas is neither a critical fluid nor an extrapolated one."""
    return saturate(T, 0.0, 0.93 * Tc, 0.03 * Tc) if Tc else T
