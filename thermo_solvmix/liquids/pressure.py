"""A pure liquid's value at another pressure, by thermo's corrections."""

import threading

import thermo

from ..equations.conditions import P_AMBIENT
from ..equations.smoothing import step
from ..properties import PureProperty
from ..properties.facts import ThermoObject
from .thermo_objects import ranked_method

COOLPROP_TAKEOVER = (5e5, 10e5)
"""Below these pressures thermo's analytic corrections stand in for CoolProp's, which cost a hundred times more."""

_thermo_lock = threading.RLock()  # thermo's pressure corrections go through caches that are not thread-safe


def at_pressure(prop: PureProperty, obj: ThermoObject, value: float, T: float, P: float) -> float:
    """Correct `value` from one atmosphere, where curves and reference fits are given."""
    method = obj._method_P if prop.pressure_methods else None
    if method in (None, "NEGLECT_P"):
        return value
    if method not in prop.pressure_methods:  # the user's own choice
        with _thermo_lock:
            return obj.TP_or_T_dependent_property(T, P)
    if P == P_AMBIENT:
        return value
    corrected = value * _analytic_factor(prop, obj, T, P)
    if method == "COOLPROP" and COOLPROP_TAKEOVER[0] < P:
        corrected += step(P, *COOLPROP_TAKEOVER) * (value * _coolprop_factor(obj, T, P) - corrected)
    return corrected


def _vapor_pressure(obj: ThermoObject, T: float) -> float | None:
    Psat = obj.Psat
    if isinstance(Psat, thermo.VaporPressure):
        return Psat.T_dependent_property(T)
    return Psat(T) if callable(Psat) else Psat


def _analytic_factor(prop: PureProperty, obj: ThermoObject, T: float, P: float) -> float:
    Psat = _vapor_pressure(obj, T)
    if Psat is None or not obj.Tc or not obj.Pc or obj.omega is None:
        return 1.0
    try:
        factor = prop.pressure_factor(obj, T, P, Psat) / prop.pressure_factor(obj, T, P_AMBIENT, Psat)
    except (ValueError, ZeroDivisionError):  # at the critical point, where thermo too keeps the saturated value
        return 1.0
    return factor if factor > 0.0 else 1.0


def _coolprop_factor(obj: ThermoObject, T: float, P: float) -> float:
    with _thermo_lock:
        try:
            if obj.test_method_validity_P(T, P, "COOLPROP"):
                return obj.calculate_P(T, P, "COOLPROP") / obj._calculate_extrapolate(T, ranked_method(obj))
        except ValueError:  # outside the equation of state, where thermo too keeps the saturated value
            pass
    return 1.0
