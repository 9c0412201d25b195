"""thermo's pure property objects with a pack's curve as one more method."""

import json
from functools import lru_cache

import thermo
from thermo.utils.t_dependent_property import json_correlation_lookup

from ..equations.elementwise import OfTemperature
from ..equations.quadrature import integral
from ..equations.smoothing import taylor
from ..liquids.curves import join
from ..liquids.pressure import at_pressure
from ..liquids.thermo_objects import molar_mass, ranked_method
from ..packs.entries import Curve
from ..packs.library import Library
from ..packs.schema import FORMAT, check_format, entry_from_data, entry_to_data
from ..properties import CURVE_PROPERTIES, PureProperty
from ..properties.facts import ThermoObject
from .extension import Restorable, define_adapter
from .protocols import PureObject


@lru_cache(maxsize=4096)
def _to_text(curve: Curve) -> str:
    return json.dumps({"format": FORMAT, "curve": entry_to_data(curve)})


@lru_cache(maxsize=4096)
def _from_text(text: str) -> Curve:
    data = json.loads(text)
    check_format(data.get("format"), "a stored curve")
    return entry_from_data(Curve, data["curve"], "a stored curve")


class WithCurve(Restorable, PureObject):
    """The state is three plain attributes: `solvmix_curve`, `solvmix_method` and `thermo_method`, the one it joins."""

    prop: PureProperty
    solvmix_curve: str
    solvmix_method: str
    thermo_method: str | None
    _joined: OfTemperature | None = None

    def __init_subclass__(cls: ThermoObject) -> None:
        super().__init_subclass__()
        if issubclass(cls, thermo.TDependentProperty):
            cls.non_json_attributes = [*cls.non_json_attributes, "_joined"]
            cls.hash_ignore_props = {*cls.hash_ignore_props, "_joined"}

    def __getstate__(self) -> dict[str, object]:
        state = thermo.TDependentProperty.__getstate__(self)
        state.pop("_joined", None)
        return state

    @property
    def curve(self) -> Curve:
        return _from_text(self.solvmix_curve)

    def joined(self) -> OfTemperature:
        if self._joined is None:
            self._joined = join(self.prop, self.curve, self, self.thermo_method)
        return self._joined

    def own_value(self, T: float) -> float:
        return self.prop.curve_to_thermo(self.joined()(T), molar_mass(self))

    def calculate(self, T: float, method: str) -> float:
        if method == self.solvmix_method:
            return self.own_value(float(T))
        return super().calculate(T, method)

    def calculate_derivative(self, T: float, method: str, order: int = 1) -> float:
        if method == self.solvmix_method and order <= 2 and not self._near_upper_limit(T):
            return taylor(self.own_value, float(T), 0.02)[order]
        return super().calculate_derivative(T, method, order)

    def _near_upper_limit(self, T: float) -> bool:
        return abs(T - self.T_limits[self.solvmix_method][1]) < 0.05

    def valid_methods(self, T: float | None = None) -> list[str]:
        methods = super().valid_methods(T)
        if T is None or self.test_method_validity(T, self.solvmix_method):
            methods.insert(0 if self.method == self.solvmix_method else len(methods), self.solvmix_method)
        return methods


class _SelfExtrapolating(WithCurve):
    """The joined curve is its own extrapolation, so that a pure liquid is the limit of its mixtures everywhere."""

    def extrapolate(self, T: float, method: str, in_range: str = "error") -> float:
        if method == self.solvmix_method:
            return self.own_value(float(T))
        return super().extrapolate(T, method, in_range)

    def extrapolate_derivative(self, T: float, method: str, order: int, in_range: str = "error") -> float:
        if method == self.solvmix_method and order <= 2:
            return taylor(self.own_value, float(T), 0.02)[order]
        return super().extrapolate_derivative(T, method, order, in_range)


class _UnderPressure(WithCurve):
    """CoolProp's pressure method would bypass the curve, and the others take it for a saturated one."""

    def TP_dependent_property(self, T: float, P: float) -> float | None:
        if self._method == self.solvmix_method and self._method_P in self.prop.pressure_methods:
            if self.T_dependent_property(T) is None:
                return None
            return at_pressure(self.prop, self, self.own_value(float(T)), float(T), float(P))
        return super().TP_dependent_property(T, P)

    def __call__(self, T: float, P: float | None = None) -> float | None:
        # One of thermo's viscosity estimates leaves out P when it calls a volume of any class but its own.
        return super().__call__(T, P)


class _Integrated(WithCurve):
    """thermo would integrate its own extrapolation, and not the joined curve."""

    def T_dependent_property_integral(self, T1: float, T2: float) -> float | None:
        if self._method == self.solvmix_method:
            return integral(self.own_value, float(T1), float(T2))
        return super().T_dependent_property_integral(T1, T2)

    def T_dependent_property_integral_over_T(self, T1: float, T2: float) -> float | None:
        if self._method == self.solvmix_method:
            return integral(lambda T: self.own_value(T) / T, float(T1), float(T2))
        return super().T_dependent_property_integral_over_T(T1, T2)


def _adapter(prop: PureProperty, name: str) -> ThermoObject:
    bases: list[type] = [_SelfExtrapolating if prop.extrapolates_itself else WithCurve, getattr(thermo, name)]
    if prop.pressure_methods:
        bases.insert(0, _UnderPressure)
    if prop.is_integrated:
        bases.insert(0, _Integrated)
    return define_adapter(__name__, name, tuple(bases), prop=prop)


ADAPTERS = {
    getattr(thermo, prop.thermo_pure.name): _adapter(prop, prop.thermo_pure.name)
    for prop in CURVE_PROPERTIES
    if prop.thermo_pure
}
"""By thermo's class."""


def active_curve(obj: ThermoObject) -> WithCurve | None:
    """`obj` itself if a pack's curve is its selected method, else None."""
    return obj if isinstance(obj, WithCurve) and obj._method == obj.solvmix_method else None


def upgrade_pure(obj: ThermoObject, library: Library, chosen: bool = False) -> bool:
    """Add the library's curve to a thermo object, and select it unless the user has `chosen` or set another method.

    Returns whether the object's values changed. Subclasses, and compounds without a curve, are left alone.
    """
    adapter = ADAPTERS.get(type(obj))
    curve = library.curve(adapter.prop, obj.CASRN) if adapter and obj.CASRN else None
    if curve is None:
        return False
    select = not chosen and (obj.method == ranked_method(obj) or obj.method in thermo_data_methods(obj))
    base = obj.method if select else ranked_method(obj)
    obj.__class__ = adapter
    obj.solvmix_curve, obj.solvmix_method, obj.thermo_method = _to_text(curve), curve.method, base
    limits = (*curve.T_range, *obj.T_limits.get(base, ()))
    if curve.corrects:  # thermo's extrapolation would start from elsewhere, and bend the curve there
        limits = (1e-3, 1e4)
    obj.T_limits[curve.method] = (min(limits), max(limits))
    obj.all_methods.add(curve.method)
    if select:
        obj.method = curve.method
        if obj.P_dependent:
            obj.TP_cached = None
    return select


def thermo_data_methods(obj: ThermoObject) -> set[str]:
    """The correlations in thermo's own JSON data, which it selects ahead of its ranked methods."""
    found = json_correlation_lookup(obj.CASRN, type(obj).__name__)
    return {name for group in found.values() for name in group} - obj.extra_correlations_internal
