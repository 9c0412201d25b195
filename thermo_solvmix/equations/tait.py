"""Tait's equation, for a liquid whose volume is known at one atmosphere, or at saturation where it boils."""

from .conditions import P_AMBIENT
from .elementwise import Values, clip, exp, log
from .smoothing import smoothstep

TYPICAL_TAIT_C = 0.0894
"""Tait's C of most organic liquids (Dymond and Malhotra, doi:10.1007/BF01133262)."""
DENSITY_POWER = 8.0
"""Along the saturation line, Tait's B of most liquids goes with this power of their density. A round fit."""
TAIT_B_LIMITS = (3e5, 1e11)  # Pa
VOLUME_RATIO_LIMITS = (0.25, 2.0)
"""These two keep the logarithms finite near a critical point and at absurd pressures. No real liquid reaches them."""


def pressure_above_reference(P: Values, Psat: Values) -> Values:
    """How far the pressure exceeds that at which a liquid's volume is known: 1 atm, or its vapour pressure if higher.

        ΔP = max(P, Psat) − max(1 atm, Psat)        all in Pa

    Each maximum is rounded off as (a⁸ + b⁸)^(1/8), so that the result has no corner. `Psat` comes in between 1 and
    3 atm, which leaves ΔP = P − 1 atm exact for a liquid that does not boil at one atmosphere.
    """
    saturation = (Psat * smoothstep(Psat, P_AMBIENT, 3.0 * P_AMBIENT)) ** 8
    return (P**8 + saturation) ** 0.125 - (P_AMBIENT**8 + saturation) ** 0.125


def tait_compression(delta_P: Values, B: Values, C: float) -> Values:
    """A liquid's compression ln(V0/V), by Tait's equation V/V0 = 1 − C ln(1 + ΔP/B).

    ΔP and B are in Pa and C is a pure number. B/C is the bulk modulus at the pressure of V0.

    >>> round(tait_compression(1e8, 3.0e8, 0.137), 3)  # water at 25 °C and 1,000 bar
    0.04
    """
    volume_ratio = 1.0 - C * log(1.0 + delta_P / clip(B, *TAIT_B_LIMITS))
    return -log(clip(volume_ratio, *VOLUME_RATIO_LIMITS))


def excess_volume_decay(volume_ratio: Values, aqueous_share: Values) -> Values:
    """Factor by which an excess volume shrinks when the pure liquids are compressed to V/V0 = `volume_ratio`.

        Vᴱ/Vᴱ0 = (V/V0)^(7 + 5 a)

    a is the share of the pairs that hold water, from 0 to 1. The two powers are round fits to measured mixtures.
    """
    return exp((7.0 + 5.0 * aqueous_share) * log(volume_ratio))
