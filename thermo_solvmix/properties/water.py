"""Water as mixtures below 0 °C see it."""

from ..equations.conditions import WATER
from ..equations.smoothing import bounded_extrapolation, finite_differences
from .in_thermo import REFERENCE_METHODS, ThermoObject

WATER_FREEZES = 273.15  # K
LEVELS_OFF_WITHIN = 15.0
"""Over this many kelvins below 0 °C the slope and the curvature of water's curves die away. Chosen by trial."""


def without_supercooling(obj: ThermoObject, T: float) -> float | None:
    """The value of one of thermo's pure objects, but levelled off below 0 °C if it is water's reference equation.

    Solutions that stay liquid in the cold do not share the anomalies of supercooled water.
    """
    if T < WATER_FREEZES and obj.CASRN == WATER and obj.method in REFERENCE_METHODS:
        at_freezing = finite_differences(obj.T_dependent_property, WATER_FREEZES, 0.05)
        return bounded_extrapolation(T - WATER_FREEZES, at_freezing, LEVELS_OFF_WITHIN, LEVELS_OFF_WITHIN)
    return obj.T_dependent_property(T)
