"""thermo's mixture property objects with the model's methods, and the two that thermo lacks."""

import math
import warnings
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import thermo
from chemicals.utils import hash_any_primitive
from thermo.utils import MixtureProperty

from ..equations.elementwise import weighted_sum
from ..equations.smoothing import taylor
from ..errors import FallbackWarning, RangeWarning
from ..liquids.curves import Function
from ..liquids.liquid import Liquid
from ..model.blend import Blend, Evaluator
from ..model.methods import Model
from ..model.salts import salt_remarks
from ..model.selection import Options, select_terms
from ..model.stored import freeze, thaw
from ..packs.entries import P_AMBIENT, SOLVMIX, Curve
from ..packs.library import Library
from .extension import Restorable, serializable
from .pure_properties import active_curve

_PURE_LISTS = {"density": "VolumeLiquids", "viscosity": "ViscosityLiquids", "permittivity": "PermittivityLiquids"}
_UNSTORED = ("_library", "_model", "_recent")


class _HeldLiquid(Liquid):
    """A component as an adapter holds it: whatever methods its pure objects have selected now."""

    def __init__(self, CAS: str, MW: float, objects: dict[str, Any], library: Library) -> None:
        self.CAS, self.MW, self.objects, self.library = CAS, MW, objects, library

    def thermo_object(self, prop: str) -> Any:
        return self.objects[prop]

    def curve(self, prop: str) -> Curve | None:
        if prop == "refractive_index":
            return self.library.curve(prop, self.CAS)
        active = active_curve(self.objects[prop])
        return None if active is None else active.curve

    def joined(self, prop: str) -> Function | None:
        active = active_curve(self.objects[prop])
        return None if active is None else active.joined()

    def refractive_index(self, T: float, P: float) -> float:
        self.__dict__.pop("_index_curve", None)  # it rests on a volume whose method may have changed
        return super().refractive_index(T, P)


class ModelProperty(Restorable):
    """What the four adapters share.

    The stored state is `solvmix_rule` and `solvmix_entries`, the pack entries in use. A new object holds the library
    instead, and looks its entries up when they are first needed.
    """

    prop: str
    needs: tuple[str, ...]
    """The properties whose entries it uses."""
    _recent: tuple[Any, Any, Any] = (None, None, None)

    def start(self: Any, library: Library, options: Options) -> None:
        self._library, self.solvmix_rule, self.solvmix_predict = library, options.rule, options.predict
        self.solvmix_methods = sorted({SOLVMIX, *self._model.named_methods(self.prop)})

    @cached_property
    def _library(self: Any) -> Library:
        return thaw(self.solvmix_entries)

    @property
    def options(self: Any) -> Options:
        return Options(self.solvmix_rule, self.solvmix_predict)

    @cached_property
    def _model(self: Any) -> Model:
        lists = {prop: objs for prop, name in _PURE_LISTS.items() if (objs := getattr(self, name, None))}
        library, predict, CASs = self._library, self.solvmix_predict, [CAS or "" for CAS in self.CASs]
        liquids = [
            _HeldLiquid(CAS, MW, {prop: objs[i] for prop, objs in lists.items()}, library)
            for i, (CAS, MW) in enumerate(zip(CASs, self.MWs))
        ]
        return Model(
            Blend(liquids, lambda prop: select_terms(library, prop, CASs, predict), self.solvmix_rule),
            library.equations,
        )

    def _store_entries(self: Any) -> None:
        if "solvmix_entries" not in self.__dict__:
            self.solvmix_entries = freeze(self._library, self.CASs, self.needs, self.options)

    def __getstate__(self) -> dict[str, Any]:
        self._store_entries()
        return {key: value for key, value in self.__dict__.items() if key not in _UNSTORED}

    def _custom_as_json(self: Any, d: dict[str, Any], cache: Any) -> None:
        self._store_entries()
        d["solvmix_entries"] = self.solvmix_entries
        for key in _UNSTORED:
            d.pop(key, None)
        super()._custom_as_json(d, cache)  # type: ignore[misc]

    def __hash__(self) -> int:
        state = {key: value for key, value in self.__getstate__().items() if not key.endswith("_cached")}
        return hash_any_primitive((type(self), state))

    def __call__(self: Any, T: float, P: float, zs: Any = None, ws: Any = None) -> float | None:
        # thermo's cache keeps the caller's list, and would miss a change to it.
        return self.mixture_property(T, P, zs, ws)

    def evaluator(self: Any, zs: Sequence[float], method: str) -> Evaluator:
        fractions = zs.tolist() if hasattr(zs, "tolist") else list(zs)
        recent = self._recent
        if recent[0] != fractions or recent[1] != method:
            if len(fractions) != len(self.CASs) or not math.isfinite(sum(fractions)):
                raise ValueError(f"expected {len(self.CASs)} finite mole fractions, got {zs}")
            evaluator = self._model.evaluator(self.prop, [float(z) for z in fractions], method)
            self._recent = recent = (fractions, method, evaluator)
        return recent[2]

    def pressure(self: Any, P: float | None) -> float:
        """The pressure that the pure values are corrected to."""
        return float(P) if self._correct_pressure_pure and P is not None else P_AMBIENT

    def model_value(self: Any, T: float, P: float, zs: Sequence[float], method: str) -> float:
        return self.evaluator(zs, method)(float(T), self.pressure(P))

    def calculate(self: Any, T: float, P: float, zs: Sequence[float], ws: Sequence[float], method: str) -> float:
        if method in self.solvmix_methods:
            return self.model_value(T, P, zs, method)
        return super().calculate(T, P, zs, ws, method)  # type: ignore[misc]

    def calculate_derivative_T(self: Any, T: float, P: float, zs: Any, ws: Any, method: str, order: int = 1) -> float:
        if method in self.solvmix_methods and order <= 2:  # thermo's step of 1 µK leaves only noise in the second
            return taylor(lambda t: self.model_value(t, P, zs, method), T, 0.02)[order]
        return super().calculate_derivative_T(T, P, zs, ws, method, order)  # type: ignore[misc]

    def calculate_derivative_P(self: Any, P: float, T: float, zs: Any, ws: Any, method: str, order: int = 1) -> float:
        if method in self.solvmix_methods and order <= 2:
            return taylor(lambda p: self.model_value(T, p, zs, method), P, 0.005 * P)[order]
        return super().calculate_derivative_P(P, T, zs, ws, method, order)  # type: ignore[misc]

    def test_method_validity(self: Any, T: float, P: float, zs: Any, ws: Any, method: str) -> bool:
        if method not in self.solvmix_methods:
            return super().test_method_validity(T, P, zs, ws, method)  # type: ignore[misc]
        try:
            self.evaluator(zs, method)
        except ValueError:  # a component that the method does not cover
            return False
        return True

    @property
    def method(self: Any) -> str | None:
        return self._method

    @method.setter
    def method(self: Any, method: str | None) -> None:
        # thermo would accept any name, and then answer None without saying why.
        if method is not None and method not in self.all_methods:
            raise ValueError(
                f"{method!r} is not available for these components; choose from {sorted(self.all_methods)}"
            )
        self._method, self.TP_zs_ws_cached = method, [None, None, None, None]


@serializable
class VolumeLiquidMixture(ModelProperty, thermo.VolumeLiquidMixture):
    prop, needs = "density", ("density",)

    def model_value(self, T: float, P: float, zs: Sequence[float], method: str) -> float:
        return 1e-3 * weighted_sum(zs, self.MWs) / super().model_value(T, P, zs, method)


@serializable
class ViscosityLiquidMixture(ModelProperty, thermo.ViscosityLiquidMixture):
    prop, needs = "viscosity", ("viscosity",)


class _NewProperty(ModelProperty, MixtureProperty):
    """A property that thermo has no mixture object for."""

    units = "-"
    property_min = 1.0
    ranked_methods = [SOLVMIX]
    pure_constants = custom_args = ("MWs",)

    def __init__(self, CASs: list[str], MWs: list[float], library: Library, options: Options, **pures: Any) -> None:
        self.CASs, self.MWs = CASs, MWs
        self.__dict__.update(pures)
        self.start(library, options)
        super().__init__()

    def load_all_methods(self, load_data: bool = True) -> None:
        self.all_methods = set(self.solvmix_methods)


@serializable
class PermittivityLiquidMixture(_NewProperty):
    """Static relative permittivity of a liquid mixture, whose components may include salts and ions."""

    name = "liquid relative permittivity"
    property_max = 1000.0
    prop, needs = "permittivity", ("permittivity",)
    pure_references = obj_references = ("PermittivityLiquids", "VolumeLiquids")

    def mixture_property(self, T: float, P: float, zs: Any = None, ws: Any = None) -> float | None:
        zs, ws = self._complete_zs_ws(zs, ws) or (zs, ws)
        # Outside thermo's blanket `except`, so that unbalanced charges and warnings reach the user.
        if self._model.salt_components and any(z for i, z in enumerate(zs) if i not in self._model.salt_components):
            solvents, ions = self._model.split_ions([float(z) for z in zs], None)
            remarks = salt_remarks(ions, self._model.blend.present(solvents), float(T))
            for category, found in ((FallbackWarning, remarks.borrowed), (RangeWarning, remarks.beyond)):
                if found:
                    warnings.warn(f"permittivity: {'; '.join(found)}", category, stacklevel=4)
        return super().mixture_property(T, P, zs, ws)


@serializable
class RefractiveIndexMixture(_NewProperty):
    """Refractive index of a liquid mixture at the sodium D line."""

    name = "liquid refractive index"
    property_max = 3.0
    prop, needs = "refractive_index", ("refractive_index", "density")
    pure_references = obj_references = ("VolumeLiquids",)


ADAPTERS = {cls.__bases__[-1]: cls for cls in (VolumeLiquidMixture, ViscosityLiquidMixture)}


def upgrade_mixture_property(obj: Any, library: Library, options: Options, chosen: bool = False) -> None:
    """Add the model's methods to a thermo object, and select the default if it knows a pair and none was chosen."""
    adapter = ADAPTERS.get(type(obj))
    if adapter is None or not obj.CASs or not len(obj.CASs) == len(obj.MWs or ()) == len(obj.pure_objs() or ()):
        return
    default = next((method for method in obj.ranked_methods if method in obj.all_methods), None)
    obj.__class__ = adapter
    obj.start(library, options)
    if next(select_terms(library, obj.prop, obj.CASs, options.predict), None) is None:
        obj.solvmix_methods.remove(SOLVMIX)
    elif not chosen and obj.method == default:
        obj._method = SOLVMIX
    obj.all_methods.update(obj.solvmix_methods)
