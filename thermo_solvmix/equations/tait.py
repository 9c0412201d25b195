"""Tait's equation, for a liquid whose volume is known at one atmosphere, or at saturation where it boils."""

from .conditions import P_AMBIENT
from .elementwise import Values, clip, exp, log
from .smoothing import step

USUAL_C = 0.0894
DENSITY_POWER = 8.0
"""Along the saturation line, the stiffness of most liquids goes with about this power of their density."""


def rise_above_saturation(P: Values, Psat: Values) -> Values:
    """How far `P` exceeds the pressure at which the volume is known, Pa. The corner at `Psat` is rounded off."""
    floor = (Psat * step(Psat, P_AMBIENT, 3.0 * P_AMBIENT)) ** 8
    return (P**8 + floor) ** 0.125 - (P_AMBIENT**8 + floor) ** 0.125


def tait_compression(rise: Values, K: Values, C: float) -> Values:
    """ln(V0/V) from V/V0 = 1 − C ln(1 + rise/K).

    >>> round(tait_compression(1e8, 3.0e8, 0.137), 3)  # water at 25 °C and 1,000 bar
    0.04
    """
    return -log(clip(1.0 - C * log(1.0 + rise / clip(K, 3e5, 1e11)), 0.25, 2.0))


def relaxed(volume_ratio: Values, aqueous_share: Values) -> Values:
    """What is left of an excess volume when the pure liquids are compressed to this share of their volume.

    The powers are round fits to measured mixtures. `aqueous_share` is that of the pairs with water.
    """
    return exp((7.0 + 5.0 * aqueous_share) * log(volume_ratio))
