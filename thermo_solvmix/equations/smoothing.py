"""Functions for leaving a measured range without a jump in value, slope or curvature."""

from collections.abc import Callable
from typing import overload

from .elementwise import Number, Values, clip, tanh

SUBCRITICAL_LIMIT = 0.93
SUBCRITICAL_MARGIN = 0.03
"""Both are fractions of the critical temperature, chosen by trial to stay clear of the critical anomalies."""


@overload
def smoothstep(x: float, start: float, end: float) -> float: ...
@overload
def smoothstep(x: Values, start: Values, end: Values) -> Values: ...
def smoothstep(x: Values, start: Values, end: Values) -> Values:
    """Rise from 0 at `start` to 1 at `end`, with no slope or curvature at either (Perlin's quintic).

        s = 6 t⁵ − 15 t⁴ + 10 t³        t = (x − start) / (end − start), kept between 0 and 1

    >>> smoothstep(1.0, 0.0, 2.0)
    0.5
    """
    t = clip((x - start) / (end - start), 0.0, 1.0)
    return t * t * t * (10.0 + t * (6.0 * t - 15.0))


def soft_clip(x: Number, low: float, high: float, margin: float) -> Number:
    """`x` itself between `low` and `high`. Beyond either limit it levels off smoothly, at most `margin` further out.

    y = limit + margin tanh((x − limit) / margin)
    """
    inside = clip(x, low, high)
    return inside + margin * tanh((x - inside) / margin)  # type: ignore[return-value]


def finite_differences(f: Callable[[float], float], x: float, h: float) -> tuple[float, float, float]:
    """A function's value, first derivative and second derivative, by five-point central differences with step `h`.

        f' = (f₋₂ − 8 f₋₁ + 8 f₁ − f₂) / (12 h)        f'' = (−f₋₂ + 16 f₋₁ − 30 f₀ + 16 f₁ − f₂) / (12 h²)

    All three come from the same five evaluations; fluids' `derivative` would take ten.
    """
    far_below, below, value, above, far_above = (f(x + k * h) for k in (-2, -1, 0, 1, 2))
    slope = (far_below - far_above + 8.0 * (above - below)) / (12.0 * h)
    curvature = (16.0 * (below + above) - far_below - far_above - 30.0 * value) / (12.0 * h * h)
    return value, slope, curvature


def bounded_extrapolation(
    distance: float, edge: tuple[float, float, float], slope_length: float, curvature_length: float
) -> float:
    """Continue a function by Taylor's series from its value f, slope f' and curvature f'' at an edge, but bounded.

        y = f + f' L₁ tanh(d/L₁) + ½ f'' (L₂ tanh(d/L₂))²

    d is the `distance` from the edge. The slope dies away over L₁ = `slope_length`, and the curvature over
    L₂ = `curvature_length`, both in the unit of d.
    """
    value, slope, curvature = edge
    linear = slope * slope_length * tanh(distance / slope_length)
    bounded_distance = curvature_length * tanh(distance / curvature_length)
    return value + linear + 0.5 * curvature * bounded_distance * bounded_distance


def subcritical_temperature(T: float, Tc: float | None) -> float:
    """The temperature `T`, levelled off between 93 and 96 % of the critical temperature `Tc`, in K.

    A liquid's properties are taken there for a dissolved gas, which is neither a critical fluid nor an extrapolated
    one.
    """
    if not Tc:
        return T
    return soft_clip(T, 0.0, SUBCRITICAL_LIMIT * Tc, SUBCRITICAL_MARGIN * Tc)
