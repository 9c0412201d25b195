"""Acetonitrile + water: permittivity and density.

Gagliardi, Castells, Ràfols, Rosés and Bosch, J. Chem. Eng. Data 2007, doi:10.1021/je700055p.
Compositions here are fractions of acetonitrile, from 0 to 1, on the scale "mass", "volume" (at 20 °C) or "mole".
"""

from collections.abc import Callable

from ..equations.conditions import WATER
from ..equations.elementwise import Values, polynomial
from ..packs.entries import Equation, Measurement, Pack, Sample

METHOD = "GAGLIARDI_2007"
SOURCE = "Gagliardi et al. 2007, doi:10.1021/je700055p"
ACETONITRILE = "75-05-8"

_MASS_PER_UNIT = {"mass": (1.0, 1.0), "mole": (41.05, 18.015), "volume": (0.78186, 0.99821)}
"""The grams of acetonitrile and of water in a gram, a mole and a millilitre at 20 °C (eq. 4, 5)."""
_PRINTED_UNIT = {"mass": 100.0, "volume": 100.0, "mole": 1.0}
"""The paper's X is in per cent by mass and by volume, and a fraction by mole."""

# fmt: off
TABLE_2 = {
    "mass": (87.73, -0.3311, 5.144e-3, -3.536e-5, -0.1867, -7.583e-4, 1.736e-4, -8.830e-7, 2.430e-3),
    "volume": (87.67, -0.3009, 4.723e-3, -3.355e-5, -0.1888, -1.347e-3, 1.448e-4, -5.209e-7, 2.3861e-3),
    "mole": (87.57, -49.19, 124.6, -86.09, -0.2410, 0.4432, 2.598, -2.108, 1.528e-3),
}
TABLE_3 = {
    "mass": (1.0012, 7.8397e-3, -1.0718e-2, 3.5274e-5, 8.9212e-3, 3.3215e-5, -1.0614e-2, 3.6539e-5),
    "volume": (1.0023, 8.9890e-4, -6.6075e-3, 2.6672e-5, 1.8311e-3, 1.7501e-5, -6.4850e-3, 2.9337e-5),
    "mole": (1.0033, 0.0901, -6.5659e-3, 2.7135e-5, 0.4693, -0.1088, -6.4543e-3, 3.0034e-5),
}
TABLE_1_CELSIUS = (15, 20, 25, 30, 35, 40, 45, 50, 55, 60)
TABLE_1 = {  # permittivity by % by mass, without the literature values that the table interleaves
    0: (82.00, 80.14, 78.33, 76.5, 74.84, 73.15, 71.51, 69.90, 68.3, 66.79),
    10: (78.61, 76.80, 74.92, 73.36, 71.55, 70.04, 68.44, 66.84, 65.36, 63.85),
    20: (73.85, 72.05, 70.49, 68.85, 67.33, 65.90, 64.34, 62.99, 61.47, 60.07),
    30: (68.68, 67.21, 65.57, 64.22, 62.78, 61.26, 59.91, 58.60, 57.29, 55.97),
    40: (63.44, 62.00, 60.61, 59.30, 58.07, 56.79, 55.44, 54.13, 53.02, 51.79),
    50: (58.11, 56.92, 55.69, 54.58, 53.43, 52.28, 51.18, 49.99, 48.92, 47.94),
    60: (53.10, 52.20, 51.05, 50.07, 48.88, 47.98, 46.87, 45.89, 44.90, 43.92),
    70: (48.72, 47.77, 46.83, 45.89, 44.99, 44.12, 43.18, 42.28, 41.38, 40.52),
    80: (44.82, 43.92, 43.10, 42.20, 41.38, 40.64, 39.74, 38.84, 37.97, 37.15),
    90: (41.05, 40.39, 39.41, 38.67, 37.85, 37.11, 36.29, 35.39, 34.82, 34.08),
    100: (37.52, 36.62, 35.88, 35.15, 34.45, 33.75, 33.01, 32.36, 31.62, 31.05),
}
# fmt: on


def _check_scale(scale: str) -> None:
    if scale not in _PRINTED_UNIT:
        raise ValueError(f"unknown scale {scale!r}; choose from {', '.join(_PRINTED_UNIT)}")


def convert(fraction: Values, scale: str, to: str) -> Values:
    """The fraction of acetonitrile on another scale, from the ratio of its amount to water's (eq. 4, 5).

    Args:
        fraction: Of acetonitrile, from 0 to 1.
        scale: "mass", "volume" (at 20 °C) or "mole".
        to: The scale wanted.

    Examples:
        >>> round(convert(0.5, "mass", "mole"), 3)
        0.305
    """
    _check_scale(scale)
    _check_scale(to)
    acetonitrile = fraction * _MASS_PER_UNIT[scale][0] / _MASS_PER_UNIT[to][0]
    water = (1.0 - fraction) * _MASS_PER_UNIT[scale][1] / _MASS_PER_UNIT[to][1]
    return acetonitrile / (acetonitrile + water)


def permittivity(T: Values, fraction: Values, scale: str = "mass") -> Values:
    """ε = (a + bX + cX² + dX³ + et) / (1 + fX + gX² + hX³ + it), from 15 to 60 °C (eq. 6).

    Args:
        T: Temperature, K, from 288 to 333.
        fraction: Of acetonitrile, from 0 to 1.
        scale: "mass", "volume" (at 20 °C) or "mole".

    Examples:
        >>> round(permittivity(298.15, 0.5), 2)
        55.66
    """
    _check_scale(scale)
    a, b, c, d, e, f, g, h, i = TABLE_2[scale]
    X = fraction * _PRINTED_UNIT[scale]
    t = T - 273.15
    return (polynomial((a, b, c, d), X) + e * t) / (polynomial((1.0, f, g, h), X) + i * t)


def density(T: Values, fraction: Values, scale: str = "mass") -> Values:
    """ρ = (a + bX + ct + dt²) / (1 + eX + fX² + gt + ht²) in kg/m³, from 5 to 55 °C (eq. 7).

    Args:
        T: Temperature, K, from 278 to 328.
        fraction: Of acetonitrile, from 0 to 1.
        scale: "mass", "volume" (at 20 °C) or "mole".

    Examples:
        >>> round(density(298.15, 0.5), 1)
        891.7
    """
    _check_scale(scale)
    a, b, c, d, e, f, g, h = TABLE_3[scale]
    X = fraction * _PRINTED_UNIT[scale]
    t = T - 273.15
    return 1e3 * (a + b * X + c * t + d * t * t) / (1.0 + e * X + f * X * X + g * t + h * t * t)


def _by_mass(equation: Callable[[Values, Values], Values]) -> Callable[[Sample], Values]:
    """An equation of T and the mass fraction as one of a sample. The paper's mass forms fit its data best."""
    return lambda sample: equation(sample.T, convert(sample.zs.get(ACETONITRILE, 0.0), "mole", "mass"))


def _measurements() -> list[Measurement]:
    """The paper's own permittivities, for the bank."""
    pair = (ACETONITRILE, WATER)
    return [
        Measurement("permittivity", pair, float(convert(percent / 100, "mass", "mole")), t + 273.15, value, SOURCE)
        for percent, row in TABLE_1.items()
        for t, value in zip(TABLE_1_CELSIUS, row)
    ]


PACK = Pack(
    METHOD,
    equations=(
        Equation(METHOD, "density", (ACETONITRILE, WATER), _by_mass(density), (278.15, 328.15), 0.002, (SOURCE,)),
        Equation(
            METHOD, "permittivity", (ACETONITRILE, WATER), _by_mass(permittivity), (288.15, 333.15), 0.004, (SOURCE,)
        ),
    ),
    measurements=_measurements,
)
