"""The reference state, the reference liquid, and the temperature variable that follows from them."""

from .elementwise import Number

WATER = "7732-18-5"
"""Its CAS number."""
T_REFERENCE = 298.15  # K
P_AMBIENT = 101325.0  # Pa

NEGLIGIBLE = 1e-4
"""A mole fraction below this widens a value's interval, but changes neither its range nor its basis. By convention."""
EXTRAPOLATION_LIMIT = 0.2
"""How far in `inverse_temperature` a pair term follows its trend beyond the measured range, before it levels off.

That is about 50 K below room temperature and 75 K above. Chosen by trial.
"""
TINY = 1e-300
"""Added to a denominator, it turns 0/0 into 0 and changes no other quotient."""


def inverse_temperature(T: Number) -> Number:
    """The reduced inverse temperature τ = 298.15/T − 1, with T in K: zero at 25 °C and positive below.

    It is the variable of the viscosity curves and of all pair terms, since Arrhenius's law is a straight line in it.
    """
    return T_REFERENCE / T - 1.0  # type: ignore[return-value]
