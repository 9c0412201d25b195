"""thermo's mixture property objects with the model's methods, and those that thermo lacks."""

import math
import warnings
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

import thermo
from chemicals.utils import hash_any_primitive
from thermo.utils import MixtureProperty

from ..compounds.names import melting_point
from ..compounds.volatility import SOLID_ABOVE_K, is_gas
from ..equations.conditions import NEGLIGIBLE, P_AMBIENT, WATER
from ..equations.elementwise import Evaluator, weighted_sum
from ..equations.smoothing import finite_differences
from ..errors import FallbackWarning, RangeWarning, UnknownComponentError
from ..mixing.selection import pair_terms
from ..model.model import Model
from ..model.named_methods import named_methods
from ..model.options import Options
from ..model.stored import entries_to_text, library_from_text
from ..packs.entries import SOLVMIX
from ..packs.library import Library
from ..properties import DENSITY, PERMITTIVITY, PROPERTIES, Property, pure_lists
from ..properties.in_thermo import ThermoObject
from ..properties.rules import AdditiveRule
from ..pure.thermo_objects import ranked_method
from ..solutes.permittivity import salt_remarks, split_ions
from ..solutes.ranges import unmodelled_solutes
from ..solutes.rules import solute_rule
from .extension import Restorable, define_adapter
from .held_liquid import HeldLiquid
from .protocols import MixtureObject

_UNSTORED = ("_library", "_model", "_recent", "_has_solids", "_is_plain", "_asked_once")
"""The attributes that are worked out again after a pickle or thermo's JSON, and so are left out of those."""


class ModelProperty(Restorable, MixtureObject):
    """One of thermo's mixture property objects, with the model's methods among its own.

    The stored state is `solvmix_rule` and `solvmix_entries`, the pack entries in use. A new object holds the library
    instead, and looks its entries up when they are first needed.
    """

    prop: Property
    solvmix_entries: str
    solvmix_completes = False
    """Whether thermo's default, a brine model, gets from ours what it lacks: the pressure, and sanity past its fit."""
    _recent: tuple[list[float], str, Evaluator] | None = None
    _asked_once: list[float] | None = None

    def start(self, library: Library, options: Options) -> None:
        """Set the library and the options, and find the methods that the model offers for these components."""
        self._library = library
        self.solvmix_rule = options.rule
        self.solvmix_predict = options.predict
        self.solvmix_methods = sorted({SOLVMIX, *named_methods(self._model.blend, self.prop)})

    @cached_property
    def _library(self) -> Library:
        return library_from_text(self.solvmix_entries)

    @property
    def options(self) -> Options:
        return Options(self.solvmix_rule, self.solvmix_predict)

    @cached_property
    def _model(self) -> Model:
        lists = pure_lists(self.prop)
        liquids = [HeldLiquid(self, place, lists, self._library) for place in range(len(self.CASs))]
        return Model(liquids, self._library, self.options)

    @cached_property
    def _has_solids(self) -> bool:
        return any((melting_point(CAS or "") or 0.0) >= SOLID_ABOVE_K for CAS in self.CASs)

    def mixture_property(
        self, T: float, P: float, zs: list[float] | None = None, ws: list[float] | None = None
    ) -> float | None:
        value = super().mixture_property(T, P, zs, ws)
        if self._has_solids and value is not None:
            self._warn_of_solutes(T, zs if zs is not None else self._complete_zs_ws(zs, ws)[0])
        return value

    def _warn_of_solutes(self, T: float, zs: Sequence[float]) -> None:
        """Warn of each solid that is mixed in as an imagined melt, which is far worse than an extrapolation."""
        for solute in unmodelled_solutes(
            self._model.solutes(self.prop), [i for i, z in enumerate(zs) if z > NEGLIGIBLE]
        ):
            if solute.melts_at > T:
                warnings.warn(f"{self.prop.label}: {solute.note}", RangeWarning, stacklevel=5)

    def _store_entries(self) -> None:
        """Write the pack entries in use into the object's state, unless they are there."""
        if "solvmix_entries" not in self.__dict__:
            needs = (self.prop, DENSITY) if self.prop.responds_to_pressure else (self.prop,)
            self.solvmix_entries = entries_to_text(self._library, self.CASs, needs, self.options)

    def __getstate__(self) -> dict[str, object]:
        self._store_entries()
        return {key: value for key, value in self.__dict__.items() if key not in _UNSTORED}

    def _custom_as_json(self, d: dict[str, object], cache: object) -> None:
        self._store_entries()
        d["solvmix_entries"] = self.solvmix_entries
        for key in _UNSTORED:
            d.pop(key, None)
        super()._custom_as_json(d, cache)

    def __hash__(self) -> int:
        state = {key: value for key, value in self.__getstate__().items() if not key.endswith("_cached")}
        return hash_any_primitive((type(self), state))

    def __call__(
        self, T: float, P: float, zs: list[float] | None = None, ws: list[float] | None = None
    ) -> float | None:
        # thermo's cache keeps the caller's list, and would miss a change to it.
        return self.mixture_property(T, P, zs, ws)

    def _fractions(self, zs: Sequence[float]) -> list[float]:
        if len(zs) != len(self.CASs) or not math.isfinite(sum(zs)):
            raise ValueError(f"expected {len(self.CASs)} finite mole fractions, got {zs}")
        return list(map(float, zs))

    def evaluator(self, zs: Sequence[float], method: str) -> Evaluator:
        """The property in SI units as a function of T and P. The last composition's is kept."""
        fractions = self._fractions(zs)
        recent = self._recent
        if recent is None or recent[0] != fractions or recent[1] != method:
            recent = (fractions, method, self._model.evaluator(self.prop, fractions, method))
            self._recent = recent
        return recent[2]

    @cached_property
    def _is_plain(self) -> bool:
        """Whether the default model is no more than a mole average and pair terms."""
        return (
            isinstance(self.prop.rule, AdditiveRule)
            and not self._model.solutes(self.prop).places
            and not self._model.salt_components
        )

    def pressure(self, P: float | None) -> float:
        """The pressure that the pure values are corrected to."""
        return float(P) if self._correct_pressure_pure and P is not None else P_AMBIENT

    def model_value(self, T: float, P: float, zs: Sequence[float], method: str) -> float:
        """The value by one of the model's methods, in thermo's unit. Unlike thermo's calls, it raises its errors."""
        return self.prop.thermo_unit.to_thermo(
            self._value(float(T), self.pressure(P), zs, method), weighted_sum(zs, self.MWs)
        )

    def _value(self, T: float, P: float, zs: Sequence[float], method: str) -> float:
        """The value in SI units. A composition is prepared only once it is asked about a second time."""
        fractions = list(zs)
        recent = self._recent
        if recent is not None and recent[0] == fractions and recent[1] == method:
            return float(recent[2](T, P))
        if method == SOLVMIX and self._is_plain and fractions != self._asked_once:
            self._asked_once = fractions
            try:
                return self._model.blend.additive_value(self.prop, self._fractions(zs), T, P)
            except UnknownComponentError:
                pass  # the evaluator leaves it out if it is a trace, and otherwise raises this again
        return float(self.evaluator(zs, method)(T, P))

    def own_method(self) -> str | None:
        """The model's method that stands behind the selected one, if any."""
        if self._method in self.solvmix_methods:
            return self._method
        return SOLVMIX if self.solvmix_completes else None

    def calculate(self, T: float, P: float, zs: list[float], ws: list[float], method: str) -> float:
        """thermo's entry to a method. A completed brine model keeps thermo's digits where ours are the same."""
        if method in self.solvmix_methods:
            return self.model_value(T, P, zs, method)
        theirs = super().calculate(T, P, zs, ws, method)
        if not self.solvmix_completes or method != self._method:
            return theirs
        with suppress(UnknownComponentError):  # a melt, which thermo's formula extrapolates to
            ours = self.model_value(T, P, zs, SOLVMIX)
            return theirs if abs(ours - theirs) < 1e-10 * ours else ours
        return theirs

    def calculate_derivative_T(
        self, T: float, P: float, zs: list[float], ws: list[float], method: str, order: int = 1
    ) -> float:
        if method in self.solvmix_methods and order <= 2:  # thermo's step of 1 µK leaves only noise in the second
            return finite_differences(lambda t: self.model_value(t, P, zs, method), T, 0.02)[order]
        return super().calculate_derivative_T(T, P, zs, ws, method, order)

    def calculate_derivative_P(
        self, P: float, T: float, zs: list[float], ws: list[float], method: str, order: int = 1
    ) -> float:
        if method in self.solvmix_methods and order <= 2:
            return finite_differences(lambda p: self.model_value(T, p, zs, method), P, 0.005 * P)[order]
        return super().calculate_derivative_P(P, T, zs, ws, method, order)

    def test_method_validity(self, T: float, P: float, zs: list[float], ws: list[float], method: str) -> bool:
        if method not in self.solvmix_methods:
            return super().test_method_validity(T, P, zs, ws, method)
        try:
            self.evaluator(zs, method)
        except ValueError:  # a component that the method does not cover
            return False
        return True

    @property
    def method(self) -> str | None:
        return self._method

    @method.setter
    def method(self, method: str | None) -> None:
        # thermo would accept any name, and then answer None without saying why.
        if method is not None and method not in self.all_methods:
            raise ValueError(
                f"{method!r} is not available for these components; choose from {sorted(self.all_methods)}"
            )
        self._method = method
        self.TP_zs_ws_cached = [None, None, None, None]
        self.__dict__.pop("solvmix_completes", None)


class _NewProperty(ModelProperty, MixtureProperty):
    """A property that thermo has no mixture object for."""

    units = "-"
    ranked_methods = [SOLVMIX]
    pure_constants = custom_args = ("MWs",)

    def __init__(
        self, CASs: list[str], MWs: list[float], library: Library, options: Options, **pures: list[ThermoObject]
    ) -> None:
        self.CASs = CASs
        self.MWs = MWs
        self.__dict__.update(pures)
        self.start(library, options)
        super().__init__()

    def load_all_methods(self, load_data: bool = True) -> None:
        self.all_methods = set(self.solvmix_methods)


class _WithIons(_NewProperty):
    """The permittivity's mixture object, which warns of borrowed ion parameters and of their range."""

    def mixture_property(
        self, T: float, P: float, zs: list[float] | None = None, ws: list[float] | None = None
    ) -> float | None:
        if zs is None or ws is None:
            zs, ws = self._complete_zs_ws(zs, ws)
        fractions = [float(z) for z in zs]
        salts = self._model.salt_components
        # Outside thermo's blanket `except`, so that unbalanced charges and warnings reach the user.
        if salts and any(z for i, z in enumerate(fractions) if i not in salts):
            solvents, ions = split_ions(self._model.blend, fractions, None)
            remarks = salt_remarks(ions, self._model.blend.present(solvents), float(T))
            for category, found in ((FallbackWarning, remarks.borrowed), (RangeWarning, remarks.beyond)):
                if found:
                    warnings.warn(f"{self.prop.label}: {'; '.join(found)}", category, stacklevel=4)
        return super().mixture_property(T, P, zs, ws)


def _new_adapter(prop: Property) -> ThermoObject:
    """The class of the mixture object of a property that thermo lacks."""
    names = prop.thermo_mixture
    references = tuple(pure_lists(prop).values())
    return define_adapter(
        __name__,
        names.name,
        (_WithIons if prop is PERMITTIVITY else _NewProperty,),
        __doc__=f"The {names.description} of a mixture.",
        prop=prop,
        name=names.description,
        property_min=prop.smallest,
        property_max=names.largest,
        pure_references=references,
        obj_references=references,
    )


def _adapter(prop: Property) -> ThermoObject:
    """The subclass, with the model's methods, of thermo's class for a property of mixtures."""
    name = prop.thermo_mixture.name
    return define_adapter(__name__, name, (ModelProperty, getattr(thermo, name)), prop=prop)


NEW_ADAPTERS = {prop: _new_adapter(prop) for prop in PROPERTIES if prop.thermo_mixture.accessor}
"""The class for each property that thermo lacks."""
ADAPTERS = {
    getattr(thermo, prop.thermo_mixture.name): _adapter(prop) for prop in PROPERTIES if prop not in NEW_ADAPTERS
}
"""Our subclass of each of thermo's mixture classes, by that class."""


def _knows_more(adapter: ThermoObject) -> bool:
    """Whether the model has a pair term, a better rule, or an answer where a further component takes thermo's away."""
    blend = adapter._model.blend
    prop = adapter.prop
    if next(pair_terms(blend.library, prop, blend.CASs, blend.predict_term), None) is not None:
        return True
    has_dissolved_gas = len(set(map(is_gas, blend.CASs))) > 1
    if prop.thermo_mixture.is_poor(adapter.method, adapter.CASs, has_dissolved_gas):
        return True
    solutes = adapter._model.solutes(prop).places.values()
    if solutes and len(solutes) < len(adapter.CASs):
        brine = solute_rule(prop).brine
        has_brine_model = brine and any(brine.method in method.upper() for method in adapter.all_methods)
        is_better = any(solute.is_corrected or solute.is_used_beyond_fit for solute in solutes)
        is_only_gas = all(is_gas(solute.constants.CAS) for solute in solutes) and WATER not in adapter.CASs
        if is_better or not (has_brine_model or is_only_gas):
            return True
    return any(getattr(pure, "method", "") is None for pure in adapter.pure_objs())


def upgrade_mixture_property(obj: ThermoObject, library: Library, options: Options, chosen: bool = False) -> None:
    """Add the model's methods to a thermo object, and select the default if it knows more and none was chosen."""
    adapter = ADAPTERS.get(type(obj))
    if adapter is None or not obj.CASs or not len(obj.CASs) == len(obj.MWs or ()) == len(obj.pure_objs() or ()):
        return
    default = ranked_method(obj)
    obj.__class__ = adapter
    obj.start(library, options)
    is_default = not chosen and obj.method == default
    if not _knows_more(obj):
        obj.solvmix_methods.remove(SOLVMIX)
        brine = solute_rule(obj.prop).brine
        if is_default and brine and brine.is_ambient and brine.method in str(default).upper():
            obj.solvmix_completes = True
    elif is_default:
        obj._method = SOLVMIX
    obj.all_methods.update(obj.solvmix_methods)
