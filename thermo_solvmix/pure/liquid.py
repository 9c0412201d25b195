"""One component as the mixing formulas see it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property, lru_cache, partial

from ..compounds.names import name_of
from ..compounds.volatility import is_involatile, is_zwitterion
from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import Evaluator, Number, OfTemperature, Values
from ..errors import UnknownComponentError
from ..packs.entries import Curve
from ..packs.library import Library
from ..packs.pressure_curve import PressureCurve
from ..properties import CURVE_PROPERTIES, DENSITY, VAPOR_PRESSURE, Property, PureProperty
from ..properties.facts import ThermoObject
from .curves import JoinedCurve, join, missing
from .pressure import Pressed
from .tables import Table
from .thermo_objects import thermo_objects

LN_NO_VAPOR = -70.0
HEAVY = 150.0
"""Above this molar mass, a compound whose vapour pressure nobody has even estimated is taken to have none."""


class Liquid(ABC):
    """A component's pure values: thermo's, with a pack's curve where there is one, at any pressure."""

    CAS: str
    MW: float

    @abstractmethod
    def thermo_object(self, prop: PureProperty) -> ThermoObject: ...

    @abstractmethod
    def curve(self, prop: PureProperty) -> Curve | None:
        """The pack's curve that is in use, if any."""

    @abstractmethod
    def joined(self, prop: PureProperty, obj: ThermoObject) -> OfTemperature | None:
        """ln(value) by that curve joined to `obj`, at any temperature."""

    def quantity(self, prop: PureProperty, obj: ThermoObject, T: float) -> float:
        """What thermo's pure object stands for, at one atmosphere."""
        if (own := self.joined(prop, obj)) is not None:
            return prop.curve_to_thermo(own(T), self.MW)
        found = prop.by_selected_method(obj, T)
        if found is None or isinstance(found, complex) or not found > 0.0:
            raise missing(prop, self.CAS, T if obj.method else None)
        return found

    def ambient(self, prop: Property, T: float) -> float:
        """A property in the form that it mixes in, at one atmosphere."""
        if prop.thermo_pure is None:
            return self.derived_curve(prop)(T)
        obj = self.thermo_object(prop)
        return prop.past_critical(prop.working_from_thermo(self.quantity(prop, obj, T), self.MW), obj, T)

    @property
    @abstractmethod
    def pressed(self) -> Pressed | None:
        """None for a compound that only the user's objects know."""

    def working(self, prop: Property, T: float, P: float) -> float:
        """The same at any pressure."""
        value = self.ambient(prop, T)
        if P == P_AMBIENT or not prop.pressure_methods or self.pressed is None:
            return value
        return float(self.pressed.correct(prop, value, T, P))

    def table(self, prop: Property) -> Table | None:
        """`ambient`, if it is tabulated."""
        return None

    def ln_vapor_pressure(self, T: float) -> float:
        """In Pa. For what does not evaporate it is so low as to be nothing."""
        if is_involatile(self.CAS):
            return LN_NO_VAPOR
        obj = self.thermo_object(VAPOR_PRESSURE)
        if (own := self.joined(VAPOR_PRESSURE, obj)) is not None:
            return max(own(T), LN_NO_VAPOR)
        found = obj.T_dependent_property(T)
        if found is None and obj.method is None and (self.MW > HEAVY or is_zwitterion(self.CAS)):
            return LN_NO_VAPOR
        if found is None:
            raise missing(VAPOR_PRESSURE, self.CAS, T if obj.method else None)
        return max(math.log(found), LN_NO_VAPOR) if found > 0.0 else LN_NO_VAPOR

    def ln_vapor_pressures(self, T: Values) -> Values:
        """Only a `TabulatedLiquid` takes arrays."""
        return self.ln_vapor_pressure(float(T))

    def volume(self, T: float, P: float = P_AMBIENT) -> float:
        return self.working(DENSITY, T, P)

    def derived_curve(self, prop: Property) -> OfTemperature:
        """A property that thermo has no class for, at one atmosphere."""
        curve = anchor = self.curve(prop)
        while anchor is not None and any(anchor.reach):  # it returns to what lies beneath it
            anchor = anchor.base
        known = None
        if anchor is not None:
            T_mid = 0.5 * sum(anchor.T_range)
            known = T_mid, math.exp(prop.ln_curve(anchor.coefficients, T_mid))
        physical = prop.from_volume(self.CAS, self.volume, known)
        if physical is None:
            raise missing(prop, self.CAS)
        if curve is None:
            return physical
        joined = JoinedCurve(prop, curve, lambda T: math.log(physical(T)), None)
        return lambda T: math.exp(joined(T))

    def function(self, prop: Property) -> Evaluator:
        """`working` as a function of T and P. Only a `TabulatedLiquid`'s takes arrays."""
        return partial(self.working, prop)

    def value(self, prop: Property, T: Number, P: Values = P_AMBIENT) -> Number:
        """The property itself."""
        return prop.from_working(self.function(prop)(T, P), self.MW)  # type: ignore[return-value]


class CatalogLiquid(Liquid):
    """A compound with thermo's default data and the given entries."""

    def __init__(
        self,
        CAS: str,
        curves: Callable[[PureProperty], Curve | None],
        pressure_curves: Callable[[PureProperty], PressureCurve | None],
    ) -> None:
        self.CAS, self.objects, self._curves, self.pressure_curve = CAS, thermo_objects(CAS), curves, pressure_curves
        self.MW = self.objects.MW
        self._joined: dict[PureProperty, OfTemperature | None] = {}
        self._derived: dict[Property, OfTemperature] = {}

    @cached_property
    def pressed(self) -> Pressed:
        return Pressed(self, lambda function: lambda T: function(float(T)))

    def thermo_object(self, prop: PureProperty) -> ThermoObject:
        return self.objects[prop]

    def curve(self, prop: PureProperty) -> Curve | None:
        return self._curves(prop)

    def joined(self, prop: PureProperty, obj: ThermoObject) -> OfTemperature | None:
        if prop not in self._joined:
            curve = self.curve(prop)
            if curve is None and prop.is_absurd(obj, self.objects.Tb):
                message = f"thermo's {prop.label} of {name_of(self.CAS)} ({obj.method}) is unphysical"
                raise UnknownComponentError(message, self.CAS)
            self._joined[prop] = None if curve is None else join(prop, curve, obj, obj.method)
        return self._joined[prop]

    def derived_curve(self, prop: Property) -> OfTemperature:
        if prop not in self._derived:
            self._derived[prop] = super().derived_curve(prop)
        return self._derived[prop]


@lru_cache(maxsize=4096)
def catalog_liquid(CAS: str, library: Library) -> CatalogLiquid:
    return CatalogLiquid(CAS, lambda prop: library.curve(prop, CAS), lambda prop: library.pressure(prop, CAS))


class TabulatedLiquid(CatalogLiquid):
    """A `CatalogLiquid` that takes arrays, and answers from tables."""

    def __init__(
        self, CAS: str, curves: tuple[Curve | None, ...], pressure_curves: tuple[PressureCurve | None, ...]
    ) -> None:
        super().__init__(CAS, dict(zip(CURVE_PROPERTIES, curves)).get, dict(zip(CURVE_PROPERTIES, pressure_curves)).get)
        self._tables: dict[Property, Table] = {}

    @cached_property
    def pressed(self) -> Pressed:
        return Pressed(self, Table)

    @cached_property
    def _vapor_table(self) -> Table:
        return Table(self.ln_vapor_pressure, relative=False)

    def ln_vapor_pressures(self, T: Values) -> Values:
        return self._vapor_table(T)

    def table(self, prop: Property) -> Table:
        if prop not in self._tables:
            self._tables[prop] = Table(partial(self.ambient, prop), relative=not prop.works_in_logarithms)
        return self._tables[prop]

    def function(self, prop: Property) -> Evaluator:
        look_up, responds = self.table(prop).__call__, bool(prop.pressure_methods)

        def working(T: Values, P: Values) -> Values:
            if responds and (type(P) is not float or P != P_AMBIENT):
                return self.pressed.correct(prop, look_up(T), T, P)
            return look_up(T)

        return working


_tabulated = lru_cache(maxsize=512)(TabulatedLiquid)


def tabulated_liquid(CAS: str, library: Library) -> TabulatedLiquid:
    """Libraries that have the same entries for a compound share its tables."""
    curves = tuple(library.curve(prop, CAS) for prop in CURVE_PROPERTIES)
    return _tabulated(CAS, curves, tuple(library.pressure(prop, CAS) for prop in CURVE_PROPERTIES))
