"""thermo's pure property objects with a pack's curve as one more method."""

import json
import math
from functools import lru_cache
from typing import Any

import thermo
from thermo.utils.t_dependent_property import json_correlation_lookup

from ..equations.smoothing import taylor
from ..liquids import pure
from ..liquids.curves import Function
from ..liquids.liquid import join
from ..packs.entries import Curve
from ..packs.library import Library
from ..packs.schema import FORMAT, check_format, entry_from_data, entry_to_data
from .extension import Restorable, serializable


@lru_cache(maxsize=4096)
def _to_text(curve: Curve) -> str:
    return json.dumps({"format": FORMAT, "curve": entry_to_data(curve)})


@lru_cache(maxsize=4096)
def _from_text(text: str) -> Curve:
    data = json.loads(text)
    check_format(data.get("format"), "a stored curve")
    return entry_from_data(Curve, data["curve"], "a stored curve")


class _WithCurve(Restorable):
    """The state is three plain attributes: `solvmix_curve`, `solvmix_method` and `thermo_method`, the one it joins."""

    prop: str
    _joined: Function | None = None

    def __init_subclass__(cls: Any) -> None:
        super().__init_subclass__()
        if issubclass(cls, thermo.TDependentProperty):
            cls.non_json_attributes = [*cls.non_json_attributes, "_joined"]
            cls.hash_ignore_props = {*cls.hash_ignore_props, "_joined"}

    def __getstate__(self: Any) -> dict[str, Any]:
        state = thermo.TDependentProperty.__getstate__(self)
        state.pop("_joined", None)
        return state

    @property
    def curve(self: Any) -> Curve:
        return _from_text(self.solvmix_curve)

    def joined(self: Any) -> Function:
        if self._joined is None:
            self._joined = join(self.prop, self.curve, self, self.thermo_method)
        return self._joined

    def own_value(self: Any, T: float) -> float:
        return math.exp(self.joined()(T))

    def calculate(self: Any, T: float, method: str) -> float:
        if method == self.solvmix_method:
            return self.own_value(float(T))
        return super().calculate(T, method)  # type: ignore[misc]

    def calculate_derivative(self: Any, T: float, method: str, order: int = 1) -> float:
        if method == self.solvmix_method and order <= 2 and not self._near_upper_limit(T):
            return taylor(self.own_value, float(T), 0.02)[order]
        return super().calculate_derivative(T, method, order)  # type: ignore[misc]

    def _near_upper_limit(self: Any, T: float) -> bool:
        return abs(T - self.T_limits[self.solvmix_method][1]) < 0.05

    def valid_methods(self: Any, T: float | None = None) -> list[str]:
        methods = super().valid_methods(T)  # type: ignore[misc]
        if T is None or self.test_method_validity(T, self.solvmix_method):
            methods.insert(0 if self.method == self.solvmix_method else len(methods), self.solvmix_method)
        return methods


class _SelfExtrapolating(_WithCurve):
    """The joined curve is its own extrapolation, so that a pure liquid is the limit of its mixtures everywhere."""

    def extrapolate(self: Any, T: float, method: str, in_range: str = "error") -> float:
        if method == self.solvmix_method:
            return self.own_value(float(T))
        return super().extrapolate(T, method, in_range)  # type: ignore[misc]

    def extrapolate_derivative(self: Any, T: float, method: str, order: int, in_range: str = "error") -> float:
        if method == self.solvmix_method and order <= 2:
            return taylor(self.own_value, float(T), 0.02)[order]
        return super().extrapolate_derivative(T, method, order, in_range)  # type: ignore[misc]


class _UnderPressure:
    """CoolProp's pressure method would bypass the curve, and the others take it for a saturated one."""

    def TP_dependent_property(self: Any, T: float, P: float) -> float | None:
        if self._method == self.solvmix_method and self._method_P in ("COOLPROP", "COSTALD_COMPRESSED", "LUCAS"):
            if self.T_dependent_property(T) is None:
                return None
            return self.at_pressure(self, self.joined(), float(T), float(P))
        return super().TP_dependent_property(T, P)  # type: ignore[misc]


# The names are thermo's, because thermo looks up data by class name.
@serializable
class VolumeLiquid(_UnderPressure, _SelfExtrapolating, thermo.VolumeLiquid):
    prop = "density"
    at_pressure = staticmethod(pure.liquid_volume)

    def own_value(self, T: float) -> float:
        return 1e-3 * pure.molar_mass(self) / super().own_value(T)

    def __call__(self, T: float, P: float | None = None) -> float | None:
        # One of thermo's viscosity estimates leaves out P for any class but its own.
        return super().__call__(T, P)


@serializable
class ViscosityLiquid(_UnderPressure, _SelfExtrapolating, thermo.ViscosityLiquid):
    prop = "viscosity"
    at_pressure = staticmethod(pure.liquid_viscosity)


@serializable
class PermittivityLiquid(_SelfExtrapolating, thermo.PermittivityLiquid):
    prop = "permittivity"

    def own_value(self, T: float) -> float:
        return pure.liquid_permittivity(self, self.joined(), T)


@serializable
class VaporPressure(_WithCurve, thermo.VaporPressure):
    prop = "vapor_pressure"


ADAPTERS = {cls.__bases__[-1]: cls for cls in (VolumeLiquid, ViscosityLiquid, PermittivityLiquid, VaporPressure)}


def active_curve(obj: Any) -> Any:
    """`obj` itself if a pack's curve is its selected method, else None."""
    return obj if isinstance(obj, _WithCurve) and obj._method == obj.solvmix_method else None  # type: ignore[attr-defined]


def has_default_method(obj: Any) -> bool:
    ranked = next((method for method in obj.ranked_methods if method in obj.all_methods), None)
    return obj.method == ranked


def upgrade_pure(obj: Any, library: Library, chosen: bool = False) -> bool:
    """Add the library's curve to a thermo object, and select it unless the user has `chosen` or set another method.

    Returns whether the object's values changed. Subclasses, and compounds without a curve, are left alone.
    """
    adapter = ADAPTERS.get(type(obj))
    curve = library.curve(adapter.prop, obj.CASRN) if adapter and obj.CASRN else None
    if curve is None:
        return False
    select = not chosen and (has_default_method(obj) or obj.method in thermo_data_methods(obj))
    base = obj.method if select else next((m for m in obj.ranked_methods if m in obj.all_methods), None)
    obj.__class__ = adapter
    obj.solvmix_curve, obj.solvmix_method, obj.thermo_method = _to_text(curve), curve.method, base
    limits = (*curve.T_range, *obj.T_limits.get(base, ()))
    obj.T_limits[curve.method] = (min(limits), max(limits))
    obj.all_methods.add(curve.method)
    if select:
        obj.method = curve.method
        if obj.P_dependent:
            obj.TP_cached = None
    return select


def thermo_data_methods(obj: Any) -> set[str]:
    """The correlations in thermo's own JSON data, which it selects ahead of its ranked methods."""
    found = json_correlation_lookup(obj.CASRN, type(obj).__name__)
    return {name for group in found.values() for name in group} - obj.extra_correlations_internal
