"""The reference state and the reference liquid."""

from .elementwise import Number

WATER = "7732-18-5"
T_REFERENCE = 298.15
P_AMBIENT = 101325.0


def coldness(T: Number) -> Number:
    """298.15/T − 1, the temperature variable of viscosity curves and of all pair terms."""
    return T_REFERENCE / T - 1.0  # type: ignore[return-value]


NEGLIGIBLE = 1e-4
"""A mole fraction below this widens the interval, but changes neither the range nor the basis."""

COLDNESS_REACH = 0.2
"""How far a pair term follows its trend in coldness beyond the measured range: about 50 K below, 75 K above."""
