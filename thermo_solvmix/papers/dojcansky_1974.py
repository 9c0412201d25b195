"""The vapour pressure of acetonitrile.

Dojčanský and Heinrich, Chem. zvesti 28 (1974) 157.
"""

from math import log10

from ..equations.elementwise import Values
from ..equations.pure import TORR, antoine
from ..packs.entries import Curve, Pack

METHOD = "DOJCANSKY_1974"
SOURCE = "Dojčanský and Heinrich, Chem. zvesti 28 (1974) 157"
ACETONITRILE = "75-05-8"

# The constants of eq. 3, for torr and °C.
A = 7.27748
B = 1424.472
C = 242.202
SI_CONSTANTS = (A + log10(TORR), B, C - 273.15)
"""The same for Pa and K."""


def vapor_pressure(T: Values) -> Values:
    """Vapour pressure of acetonitrile in Pa, by Antoine's log10 P = A − B/(T + C) (eq. 1).

    Args:
        T: Temperature, K, from 288 to 362.

    Examples:
        >>> round(vapor_pressure(313.15) / TORR, 1)
        169.7
    """
    return antoine(T, *SI_CONSTANTS)


def weight(T: Values, P: Values, B: float, C: float, P_error: float = 0.2 * TORR, T_error: float = 0.05) -> Values:
    """Weight of a point in a fit of (log10 P − A)(T + C) + B = 0, from the errors of P and T (eq. 2).

        1/weight = ((T + C) ΔP / (2.303 P))² + (B ΔT / (T + C))²

    Args:
        T: Temperature, K.
        P: Pressure, Pa.
        B: Antoine's B, K.
        C: Antoine's C, for kelvin.
        P_error: Pa; by default that of the paper's manometer.
        T_error: K; by default that of its thermometer.

    Examples:
        A low pressure is known less well:

        >>> weight(290.0, 8e3, 1424.5, -30.9) < weight(350.0, 9e4, 1424.5, -30.9)
        True
    """
    from_pressure = (T + C) / (2.303 * P) * P_error
    from_temperature = B / (T + C) * T_error
    return 1.0 / (from_pressure**2 + from_temperature**2)


PACK = Pack(
    METHOD,
    curves={
        "vapor_pressure": {ACETONITRILE: Curve(SI_CONSTANTS, (288.15, 362.35), 0.006, 21, (SOURCE,), method=METHOD)}
    },
)
