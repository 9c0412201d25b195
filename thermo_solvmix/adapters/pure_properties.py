"""thermo's pure property objects with a pack's curve as one more method."""

import json
from functools import lru_cache

import thermo
from thermo.utils.t_dependent_property import json_correlation_lookup

from ..compounds.names import known_compound
from ..compounds.volatility import is_gas
from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import OfTemperature
from ..equations.quadrature import integral
from ..equations.smoothing import finite_differences
from ..model.options import Options
from ..model.stored import entries_to_text, library_from_text
from ..packs.entries import Curve
from ..packs.library import Library, current_library
from ..packs.schema import FORMAT, check_format, entry_from_data, entry_to_data
from ..properties import CURVE_PROPERTIES, DENSITY, VAPOR_PRESSURE, Property, PureProperty
from ..properties.base import PressureResponse
from ..properties.in_thermo import ThermoObject, ThermoPure
from ..pure.curves import join
from ..pure.liquid import catalog_liquid
from ..pure.thermo_objects import molar_mass, ranked_method
from .extension import Restorable, define_adapter
from .protocols import PureObject


@lru_cache(maxsize=4096)
def _to_text(curve: Curve) -> str:
    """A curve as JSON, which thermo's objects can store."""
    return json.dumps({"format": FORMAT, "curve": entry_to_data(curve)})


@lru_cache(maxsize=4096)
def _from_text(text: str) -> Curve:
    data = json.loads(text)
    check_format(data.get("format"), "a stored curve")
    return entry_from_data(Curve, data["curve"], "a stored curve")


@lru_cache(maxsize=4096)
def _pressure_text(library: Library, prop: Property, CAS: str) -> str:
    """The entries for a compound's response to pressure, as a pack in JSON."""
    return entries_to_text(library, [CAS], (prop, DENSITY), Options())


class WithCurve(Restorable, PureObject):
    """One of thermo's pure objects with a pack's curve as one more method.

    Its state is three plain attributes: the curve as JSON, the name of its method, and thermo's method that it joins.
    """

    prop: PureProperty
    solvmix_curve: str
    solvmix_method = "none"
    """The name of the curve's method; "none" on an object that has only our response to pressure."""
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
        """ln(value) over T by the curve, joined to thermo's method."""
        if self._joined is None:
            self._joined = join(self.prop, self.curve, self, self.thermo_method)
        return self._joined

    def own_value(self, T: float) -> float:
        """The curve's value, in the unit of thermo's object."""
        return self.prop.thermo_from_curve(self.joined()(T), molar_mass(self))

    def calculate(self, T: float, method: str) -> float:
        if method == self.solvmix_method:
            return self.own_value(float(T))
        return super().calculate(T, method)

    def calculate_derivative(self, T: float, method: str, order: int = 1) -> float:
        if method == self.solvmix_method and order <= 2 and not self._near_upper_limit(T):
            return finite_differences(self.own_value, float(T), 0.02)[order]
        return super().calculate_derivative(T, method, order)

    def _near_upper_limit(self, T: float) -> bool:
        return abs(T - self.T_limits[self.solvmix_method][1]) < 0.05

    def valid_methods(self, T: float | None = None) -> list[str]:
        methods = super().valid_methods(T)
        if self.solvmix_method in self.T_limits and (T is None or self.test_method_validity(T, self.solvmix_method)):
            methods.insert(0 if self.method == self.solvmix_method else len(methods), self.solvmix_method)
        return methods


class _SelfExtrapolating(WithCurve):
    """A pure object whose joined curve is its own extrapolation, so that it is the limit of its mixtures everywhere."""

    def extrapolate(self, T: float, method: str, in_range: str = "error") -> float:
        if method == self.solvmix_method:
            return self.own_value(float(T))
        return super().extrapolate(T, method, in_range)

    def extrapolate_derivative(self, T: float, method: str, order: int, in_range: str = "error") -> float:
        if method == self.solvmix_method and order <= 2:
            return finite_differences(self.own_value, float(T), 0.02)[order]
        return super().extrapolate_derivative(T, method, order, in_range)


def has_usual_pressure_method(response: PressureResponse, obj: ThermoObject) -> bool:
    """Whether a pure object's pressure method is one that thermo selects by itself, which ours may replace."""
    if obj._method_P in response.thermo_methods:
        return True
    return obj._method_P in (None, "NEGLECT_P") and obj.all_methods_P.isdisjoint(response.thermo_methods)


class _UnderPressure(WithCurve):
    """A pure object with our response to pressure.

    thermo's pressure methods depend on CoolProp, which would bypass a curve, and are poor for water and alcohols.
    """

    prop: Property
    solvmix_pressure = ""
    """The entries for the response, as a pack in JSON. An object that was stored without them uses the present ones."""

    def TP_dependent_property(self, T: float, P: float) -> float | None:
        """The value at one atmosphere with our response to pressure, giving way to thermo's near the critical point."""
        assert self.prop.pressure is not None
        if not has_usual_pressure_method(self.prop.pressure, self) or not known_compound(self.CASRN):
            return super().TP_dependent_property(T, P)
        liquid = catalog_liquid(
            self.CASRN, library_from_text(self.solvmix_pressure) if self.solvmix_pressure else current_library()
        )
        has_curve = self._method == self.solvmix_method
        stock_share = liquid.compressed.stock_share(T)
        if not has_curve and self._method_P == "COOLPROP":  # the very equation that our response was fitted to
            stock_share = 1.0
        theirs = super().TP_dependent_property(T, P) if stock_share else 0.0
        if stock_share == 1.0 or theirs is None:
            return theirs
        # Without a curve, thermo's own value stands at one atmosphere.
        value = (None if has_curve else super().TP_dependent_property(T, P_AMBIENT)) or self.T_dependent_property(T)
        if value is not None and P != P_AMBIENT:
            ambient = self.prop.working_from_thermo(value, liquid.MW)
            working = liquid.compressed.correct(self.prop, ambient, float(T), float(P))
            value = self.prop.thermo_unit.to_thermo(float(self.prop.rule.from_working(working, liquid.MW)), liquid.MW)
        return None if value is None else value + stock_share * (theirs - value)

    def __call__(self, T: float, P: float | None = None) -> float | None:
        # One of thermo's viscosity estimates leaves out P when it calls a volume of any class but its own.
        return super().__call__(T, P)


class _Integrated(WithCurve):
    """A pure object whose integrals are of the joined curve. thermo would integrate its own extrapolation."""

    def T_dependent_property_integral(self, T1: float, T2: float) -> float | None:
        if self._method == self.solvmix_method:
            return integral(self.own_value, float(T1), float(T2))
        return super().T_dependent_property_integral(T1, T2)

    def T_dependent_property_integral_over_T(self, T1: float, T2: float) -> float | None:
        if self._method == self.solvmix_method:
            return integral(lambda T: self.own_value(T) / T, float(T1), float(T2))
        return super().T_dependent_property_integral_over_T(T1, T2)


def _adapter(prop: PureProperty, names: ThermoPure) -> ThermoObject:
    """The subclass of thermo's pure class for a property, with the mixins that the property needs."""
    bases: list[type] = [WithCurve if prop is VAPOR_PRESSURE else _SelfExtrapolating, getattr(thermo, names.name)]
    if isinstance(prop, Property) and prop.pressure:
        bases.insert(0, _UnderPressure)
    if names.is_integrated:
        bases.insert(0, _Integrated)
    return define_adapter(__name__, names.name, tuple(bases), prop=prop)


ADAPTERS = {
    getattr(thermo, prop.thermo_pure.name): _adapter(prop, prop.thermo_pure)
    for prop in CURVE_PROPERTIES
    if prop.thermo_pure
}
"""Our subclass of each of thermo's pure classes, by that class."""


def active_curve(obj: ThermoObject) -> WithCurve | None:
    """One of thermo's pure objects, if a pack's curve is its selected method; otherwise None."""
    return obj if isinstance(obj, WithCurve) and obj._method == obj.solvmix_method else None


def upgrade_pure(obj: ThermoObject, library: Library, chosen: bool = False) -> bool:
    """Add the library's curve to a thermo object, and select it unless the user has `chosen` or set another method.

    Returns whether the object's values changed. Subclasses, and compounds without entries, are left alone.
    """
    adapter = ADAPTERS.get(type(obj))
    if adapter is None or not obj.CASRN:
        return False
    curve = library.curve(adapter.prop, obj.CASRN)
    if issubclass(adapter, _UnderPressure):
        has_response = library.pressure(adapter.prop, obj.CASRN) and not is_gas(obj.CASRN)
        if curve or has_response:
            obj.__class__ = adapter
            obj.solvmix_pressure = _pressure_text(library, adapter.prop, obj.CASRN)
            obj.TP_cached = None
    if curve is None:
        return False
    select = not chosen and (obj.method == ranked_method(obj) or obj.method in thermo_data_methods(obj))
    base = obj.method if select else ranked_method(obj)
    obj.__class__ = adapter
    obj.solvmix_curve = _to_text(curve)
    obj.solvmix_method = curve.method
    obj.thermo_method = base
    limits = (*curve.T_range, *obj.T_limits.get(base, ()))
    if curve.corrects:  # thermo's extrapolation would start from elsewhere, and bend the curve there
        limits = (1e-3, 1e4)
    obj.T_limits[curve.method] = (min(limits), max(limits))
    obj.all_methods.add(curve.method)
    if select:
        obj.method = curve.method
    return select


def thermo_data_methods(obj: ThermoObject) -> set[str]:
    """The correlations in thermo's own JSON data, which it selects ahead of its ranked methods."""
    found = json_correlation_lookup(obj.CASRN, type(obj).__name__)
    return {name for group in found.values() for name in group} - obj.extra_correlations_internal
