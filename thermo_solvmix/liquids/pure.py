"""Pure-liquid values: thermo's property objects, with a pack's curve where there is one, at any pressure."""

import math
import threading
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

import chemicals
import thermo
from chemicals.refractivity import RI_IAPWS
from chemicals.viscosity import Lucas
from chemicals.volume import COSTALD_compressed
from fluids.constants import R

from ..compounds.names import compound, name_of
from ..equations.mixing import index_from_refraction, refraction
from ..equations.smoothing import level_off, saturate, step, taylor
from ..errors import MissingDataError
from ..packs.entries import P_AMBIENT, T_REFERENCE, WATER, Curve
from .curves import Function, JoinedCurve

THERMO_CLASSES = {
    "density": "VolumeLiquid",
    "viscosity": "ViscosityLiquid",
    "permittivity": "PermittivityLiquid",
    "vapor_pressure": "VaporPressure",
}
REFERENCE_METHODS = frozenset({"HEOS_FIT", "REFPROP_FIT", "COOLPROP", "IAPWS_PERMITTIVITY"})
ESTIMATED_METHODS = frozenset(
    {"MMSNM0", "HTCOSTALD", "YEN_WOODS_SAT", "RACKETT", "YAMADA_GUNN", "BHIRUD_NORMAL", "TOWNSEND_HALES", "EOS"}
    | {"CAMPBELL_THODOS", "LETSOU_STIEL", "JOBACK", "PRZEDZIECKI_SRIDHAR"}
)
COOLPROP_TAKEOVER = (5e5, 10e5)
"""Below these pressures thermo's analytic corrections stand in for CoolProp's, which cost a hundred times more."""
WATER_FREEZES = 273.15
AIR_INDEX = 1.000272  # refractometers and handbooks measure against air, IAPWS against vacuum

_thermo_lock = threading.RLock()  # thermo's pressure corrections go through caches that are not thread-safe


def missing(prop: str, CAS: str | None, T: float | None = None) -> MissingDataError:
    where = "" if T is None else f" at {T:g} K"
    return MissingDataError(f"no {prop.replace('_', ' ')} is known for pure liquid {name_of(CAS or '')}{where}")


def join_to_thermo(prop: str, curve: Curve, obj: Any, method: str | None) -> JoinedCurve:
    """Join a curve to one method of a thermo property object."""
    Tc = getattr(obj, "Tc", None)
    if method is None:
        return JoinedCurve(prop, curve, None, Tc)
    kg_per_mol = 1e-3 * molar_mass(obj) if prop == "density" else None

    def base(T: float) -> float:
        value = obj._calculate_extrapolate(T, method)
        if prop == "vapor_pressure" and value == 0.0:
            return -math.inf
        if value is None or not value > 0.0:
            raise missing(prop, obj.CASRN, T)
        return math.log(kg_per_mol / value if kg_per_mol else value)

    return JoinedCurve(prop, curve, base, Tc)


def molar_mass(obj: Any) -> float:
    return obj.MW or compound(obj.CASRN).MW


def _vapor_pressure(obj: Any, T: float) -> float | None:
    Psat = obj.Psat
    if isinstance(Psat, thermo.VaporPressure):
        return Psat.T_dependent_property(T)
    return Psat(T) if callable(Psat) else Psat


def _compression(obj: Any, T: float, P: float, Psat: float) -> float:
    return COSTALD_compressed(T, P, Psat, obj.Tc, obj.Pc, obj.omega, 1.0) if Psat < P else 1.0


def _thickening(obj: Any, T: float, P: float, Psat: float) -> float:
    return Lucas(T, P, obj.Tc, obj.Pc, obj.omega, Psat, 1.0)


def _at_pressure(obj: Any, value: float, T: float, P: float, correction: Any) -> float:
    """Apply thermo's pressure correction, counted from one atmosphere, where curves and reference fits are given."""
    method = obj._method_P
    if method in (None, "NEGLECT_P"):
        return value
    if method not in ("COOLPROP", "COSTALD_COMPRESSED", "LUCAS"):  # the user's own choice
        with _thermo_lock:
            return obj.TP_or_T_dependent_property(T, P)
    if P == P_AMBIENT:
        return value
    corrected, Psat = value, _vapor_pressure(obj, T)
    if Psat is not None and obj.Tc and obj.Pc and obj.omega is not None:
        try:
            factor = correction(obj, T, P, Psat) / correction(obj, T, P_AMBIENT, Psat)
        except (ValueError, ZeroDivisionError):  # at the critical point, where thermo too keeps the saturated value
            factor = 1.0
        corrected = value * factor if factor > 0.0 else value
    if method == "COOLPROP" and COOLPROP_TAKEOVER[0] < P:
        corrected += step(P, *COOLPROP_TAKEOVER) * (value * _coolprop_factor(obj, T, P) - corrected)
    return corrected


def _coolprop_factor(obj: Any, T: float, P: float) -> float:
    with _thermo_lock:
        try:
            if obj.test_method_validity_P(T, P, "COOLPROP"):
                return obj.calculate_P(T, P, "COOLPROP") / obj._calculate_extrapolate(T, _thermo_method(obj))
        except ValueError:  # outside the equation of state, where thermo too keeps the saturated value
            pass
    return 1.0


def _thermo_method(obj: Any) -> str:
    return next(method for method in obj.ranked_methods if method in obj.all_methods)


def _from_thermo(prop: str, obj: Any, T: float) -> float:
    value = obj.T_dependent_property(T)
    if value is None or not value > 0.0:
        raise missing(prop, obj.CASRN, T)
    return value


def liquid_volume(obj: Any, own: Function | None, T: float, P: float) -> float:
    """Molar volume, m³/mol, from a `VolumeLiquid` and the curve, if any, that stands in for its method."""
    if own is not None:
        value = 1e-3 * molar_mass(obj) * math.exp(-own(T))
    elif T < WATER_FREEZES and obj.CASRN == WATER and obj.method in REFERENCE_METHODS:
        # Solutions that stay liquid here do not share the expansion of supercooled water.
        edge = taylor(obj.T_dependent_property, WATER_FREEZES, 0.05)
        value = level_off(T - WATER_FREEZES, edge, 15.0, 15.0)
    else:
        value = _from_thermo("density", obj, T)
    return _at_pressure(obj, value, T, P, _compression)


def liquid_viscosity(obj: Any, own: Function | None, T: float, P: float) -> float:
    """Viscosity, Pa·s, from a `ViscosityLiquid` and the curve, if any, that stands in for its method."""
    value = _from_thermo("viscosity", obj, T) if own is None else math.exp(own(T))
    return _at_pressure(obj, value, T, P, _thickening)


def is_absurd_viscosity(obj: Any, Tb: float | None) -> bool:
    """A few of thermo's tables give absurd values, such as 10⁵⁷ Pa·s. A boiling liquid has well under 10 mPa·s."""
    return bool(Tb and obj.method == "VDI_PPDS" and (obj.T_dependent_property(Tb) or math.inf) > 0.01)


def thermo_permittivity(obj: Any, method: str | None, T: float) -> float:
    """A `PermittivityLiquid` method, continued beyond its range.

    thermo's own straight lines soon fall below 1, and its single values do not change with temperature.
    """
    if method is None:
        raise missing("permittivity", obj.CASRN)
    low, high = sorted(obj.T_limits[method])
    if low <= T <= high:
        return obj.calculate(T, method)
    edge, h = (low, 1e-3) if low > T else (high, -1e-3)
    value = obj.calculate(edge, method)
    if value <= 1.0:
        return 1.0
    if high > low:
        slope = math.log((obj.calculate(edge + h, method) - 1.0) / (value - 1.0)) / h
    else:  # typical of the liquids that have a whole curve
        slope = -0.0015 - 0.0035 * step(value, 2.0, 6.0)
    return 1.0 + (value - 1.0) * math.exp(saturate(slope * (T - edge), -math.inf, 0.0, 1.0))


def join_permittivity(curve: Curve, obj: Any, method: str | None) -> JoinedCurve:
    base = None if method is None else (lambda T: math.log(thermo_permittivity(obj, method, T)))
    return JoinedCurve("permittivity", curve, base, None)


def liquid_permittivity(obj: Any, own: Function | None, T: float) -> float:
    return thermo_permittivity(obj, obj.method, T) if own is None else max(1.0, math.exp(own(T)))


@lru_cache(maxsize=4096)
def handbook_index(CAS: str) -> tuple[float, float | None] | None:
    """The refractive index in `chemicals`, with its temperature if that is recorded."""
    n, T = chemicals.RI(CAS) if chemicals.check_CAS(CAS) else (None, None)
    return None if n is None or not 1.0 < n < 2.2 else (n, T)


def refractive_index_curve(CAS: str, curve: Curve | None, volume: Function) -> Function:
    """n(T) of a pure liquid at one atmosphere. Away from the known values its molar refraction stays constant."""
    if CAS == WATER:

        def physical(T: float) -> float:
            return RI_IAPWS(saturate(T, 261.15, 773.15, 20.0), 0.01801528 / volume(T), 0.5893e-6) / AIR_INDEX

    else:
        if curve is not None:
            T_known = 0.5 * sum(curve.T_range)
            n = math.exp(JoinedCurve("refractive_index", curve, None, None)(T_known))
        elif (known := handbook_index(CAS)) is not None:
            n, T_known = known[0], known[1] or T_REFERENCE - 5.0
        else:
            raise missing("refractive_index", CAS)
        is_gas_value = n < 1.01
        molar_refraction = refraction(n) * (R * T_known / P_AMBIENT if is_gas_value else volume(T_known))

        def physical(T: float) -> float:
            return index_from_refraction(molar_refraction / volume(T))

    if curve is None:
        return physical
    joined = JoinedCurve("refractive_index", curve, lambda T: math.log(physical(T)), None)
    return lambda T: math.exp(joined(T))


def as_stock(obj: Any) -> Any:
    """Point an object at thermo's own default, whether or not the plugin is registered."""
    obj.method = getattr(obj, "thermo_method", obj.method)
    return obj


class ThermoObjects:
    """thermo's pure property objects for one compound, built as `Chemical` builds them, on first use."""

    def __init__(self, CAS: str) -> None:
        self.CAS, self.MW = CAS, compound(CAS).MW
        self.Tm, self.Tb = chemicals.Tm(CAS), chemicals.Tb(CAS)
        self.critical = {"Tc": chemicals.Tc(CAS), "Pc": chemicals.Pc(CAS), "omega": chemicals.omega(CAS)}

    def _build(self, prop: str, **constants: Any) -> Any:
        return as_stock(getattr(thermo, THERMO_CLASSES[prop])(CASRN=self.CAS, **constants))

    @cached_property
    def vapor_pressure(self) -> Any:
        return self._build("vapor_pressure", Tb=self.Tb, **self.critical)

    @cached_property
    def density(self) -> Any:
        Tc, Pc, Vc = self.critical["Tc"], self.critical["Pc"], chemicals.Vc(self.CAS)
        Zc = Pc * Vc / (R * Tc) if Tc and Pc and Vc else None
        constants = {"MW": self.MW, "Tb": self.Tb, "Vc": Vc, "Zc": Zc, "dipole": chemicals.dipole_moment(self.CAS)}
        return self._build("density", Psat=self.vapor_pressure, **constants, **self.critical)

    @cached_property
    def viscosity(self) -> Any:
        constants = {"MW": self.MW, "Tm": self.Tm, "Vc": self.density.Vc, "Vml": self.density}
        return self._build("viscosity", Psat=self.vapor_pressure, **constants, **self.critical)

    @cached_property
    def permittivity(self) -> Any:
        return self._build("permittivity")


thermo_objects: Callable[[str], ThermoObjects] = lru_cache(maxsize=4096)(ThermoObjects)
