"""Water as mixtures below 0 °C see it."""

from ..equations.conditions import WATER
from ..equations.smoothing import bounded_extrapolation, finite_differences
from .facts import REFERENCE_METHODS, ThermoObject

WATER_FREEZES = 273.15


def without_supercooling(obj: ThermoObject, T: float) -> float | None:
    """thermo's pure value. Solutions that stay liquid in the cold do not share the anomalies of supercooled water."""
    if T < WATER_FREEZES and obj.CASRN == WATER and obj.method in REFERENCE_METHODS:
        return bounded_extrapolation(
            T - WATER_FREEZES, finite_differences(obj.T_dependent_property, WATER_FREEZES, 0.05), 15.0, 15.0
        )
    return obj.T_dependent_property(T)
