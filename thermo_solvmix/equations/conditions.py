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
