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
from ..properties.in_thermo import ThermoObject
from ..properties.rules import LogarithmicRule
from .curves import JoinedCurve, join, missing
from .pressure import Compressibility
from .tables import Table
from .thermo_objects import thermo_objects

LN_NO_VAPOR = -70.0
"""ln(P/Pa) of what does not evaporate: so low as to be nothing, yet finite for the solvers."""
HEAVY = 150.0
"""Above this molar mass in g/mol, a compound whose vapour pressure nobody has even estimated is taken to have none."""


def _anchor_point(prop: Property, curve: Curve | None) -> tuple[float, float] | None:
    """T and the value at the middle of the first curve that stands alone, and does not fade into one beneath it."""
    while curve is not None and any(curve.reach):
        curve = curve.base
    if curve is None:
        return None
    T = 0.5 * sum(curve.T_range)
    return T, math.exp(prop.curve.ln_value(curve.coefficients, T))


class Liquid(ABC):
    """A component's pure values: thermo's, with a pack's curve where there is one, at any pressure."""

    CAS: str
    MW: float

    @abstractmethod
    def thermo_object(self, prop: PureProperty) -> ThermoObject:
        """thermo's pure object for a property."""

    @abstractmethod
    def curve(self, prop: PureProperty) -> Curve | None:
        """The pack's curve that is in use, if any."""

    @abstractmethod
    def joined(self, prop: PureProperty, obj: ThermoObject) -> OfTemperature | None:
        """ln(value) over T by the pack's curve in use, joined to thermo's `obj`; None without such a curve."""

    def quantity(self, prop: PureProperty, obj: ThermoObject, T: float) -> float:
        """The value at one atmosphere in the unit of thermo's `obj`: by the pack's curve, or else by that object."""
        assert prop.thermo_pure is not None
        joined = self.joined(prop, obj)
        if joined is not None:
            return prop.thermo_from_curve(joined(T), self.MW)
        in_mixture = prop.thermo_pure.in_mixture
        found = in_mixture(obj, T) if in_mixture else obj.T_dependent_property(T)
        if found is None or isinstance(found, complex) or not found > 0.0:
            raise missing(prop, self.CAS, T if obj.method else None)
        return found

    def ambient(self, prop: Property, T: float) -> float:
        """A property at one atmosphere, in the form that it mixes in."""
        if prop.thermo_pure is None:
            return float(prop.rule.to_working(self.derived_curve(prop)(T), self.MW))
        obj = self.thermo_object(prop)
        quantity = self.quantity(prop, obj, T)
        if prop.thermo_pure.supercritical:
            quantity = prop.thermo_pure.supercritical(quantity, obj, T)
        return prop.working_from_thermo(quantity, self.MW)

    @property
    @abstractmethod
    def compressed(self) -> Compressibility | None:
        """The response to pressure; None for a compound that only the user's objects know."""

    def working(self, prop: Property, T: float, P: float) -> float:
        """A property at any pressure in Pa, in the form that it mixes in."""
        value = self.ambient(prop, T)
        if P == P_AMBIENT or prop.pressure is None or self.compressed is None:
            return value
        return float(self.compressed.correct(prop, value, T, P))

    def table(self, prop: Property) -> Table | None:
        """The table of a property at one atmosphere, in the form that it mixes in; None if there is none."""
        return None

    def ln_vapor_pressure(self, T: float) -> float:
        """ln(vapour pressure / Pa), which is −70 for what does not evaporate."""
        if is_involatile(self.CAS):
            return LN_NO_VAPOR
        obj = self.thermo_object(VAPOR_PRESSURE)
        joined = self.joined(VAPOR_PRESSURE, obj)
        if joined is not None:
            return max(joined(T), LN_NO_VAPOR)
        found = obj.T_dependent_property(T)
        if found is None and obj.method is None and (self.MW > HEAVY or is_zwitterion(self.CAS)):
            return LN_NO_VAPOR
        if found is None:
            raise missing(VAPOR_PRESSURE, self.CAS, T if obj.method else None)
        return max(math.log(found), LN_NO_VAPOR) if found > 0.0 else LN_NO_VAPOR

    def ln_vapor_pressures(self, T: Values) -> Values:
        """ln(vapour pressure / Pa), for which only a `TabulatedLiquid` takes an array of temperatures."""
        return self.ln_vapor_pressure(float(T))

    def volume(self, T: float, P: float = P_AMBIENT) -> float:
        """The molar volume, m³/mol."""
        return self.working(DENSITY, T, P)

    def derived_curve(self, prop: Property) -> OfTemperature:
        """The value over T, at one atmosphere, of a property that thermo has no class for."""
        curve = self.curve(prop)
        base = None
        if prop.derived is not None:
            from_volume = prop.derived.from_volume(self.CAS, self.volume, _anchor_point(prop, curve))
            if from_volume is not None and curve is None:
                return from_volume
            base = from_volume and (lambda T: math.log(from_volume(T)))
        if curve is None or (prop.derived and base is None):
            raise missing(prop, self.CAS)
        joined = JoinedCurve(prop, curve, base, None)
        return lambda T: math.exp(joined(T))

    def function(self, prop: Property) -> Evaluator:
        """A property in the form that it mixes in, as a function of T and P. A `TabulatedLiquid`'s takes arrays."""
        return partial(self.working, prop)

    def value(self, prop: Property, T: Number, P: Values = P_AMBIENT) -> Number:
        """A property in SI units."""
        return prop.rule.from_working(self.function(prop)(T, P), self.MW)  # type: ignore[return-value]


class CatalogLiquid(Liquid):
    """A compound of the `chemicals` database, with thermo's default data and the packs' entries for it."""

    def __init__(
        self,
        CAS: str,
        curves: Callable[[PureProperty], Curve | None],
        pressure_curves: Callable[[PureProperty], PressureCurve | None],
    ) -> None:
        self.CAS = CAS
        self.objects = thermo_objects(CAS)
        self._curves = curves
        self.pressure_curve = pressure_curves
        self.MW = self.objects.MW
        self._joined: dict[PureProperty, OfTemperature | None] = {}
        self._derived: dict[Property, OfTemperature] = {}

    @cached_property
    def compressed(self) -> Compressibility:
        return Compressibility(self, lambda function: lambda T: function(float(T)))

    def thermo_object(self, prop: PureProperty) -> ThermoObject:
        return self.objects[prop]

    def curve(self, prop: PureProperty) -> Curve | None:
        return self._curves(prop)

    def joined(self, prop: PureProperty, obj: ThermoObject) -> OfTemperature | None:
        if prop not in self._joined:
            curve = self.curve(prop)
            if curve is None and prop.thermo_pure and prop.thermo_pure.is_absurd(obj, self.objects.Tb):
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
    """A compound with a library's entries, for a few states: it has no tables."""
    return CatalogLiquid(CAS, lambda prop: library.curve(prop, CAS), lambda prop: library.pressure(prop, CAS))


class TabulatedLiquid(CatalogLiquid):
    """A catalogued compound that takes arrays, and answers from tables of its values."""

    def __init__(
        self, CAS: str, curves: tuple[Curve | None, ...], pressure_curves: tuple[PressureCurve | None, ...]
    ) -> None:
        super().__init__(CAS, dict(zip(CURVE_PROPERTIES, curves)).get, dict(zip(CURVE_PROPERTIES, pressure_curves)).get)
        self._tables: dict[Property, Table] = {}

    @cached_property
    def compressed(self) -> Compressibility:
        return Compressibility(self, Table)

    @cached_property
    def _vapor_table(self) -> Table:
        return Table(self.ln_vapor_pressure, relative=False)

    def ln_vapor_pressures(self, T: Values) -> Values:
        return self._vapor_table(T)

    def table(self, prop: Property) -> Table:
        if prop not in self._tables:
            is_logarithm = isinstance(prop.rule, LogarithmicRule)
            self._tables[prop] = Table(partial(self.ambient, prop), relative=not is_logarithm)
        return self._tables[prop]

    def function(self, prop: Property) -> Evaluator:
        look_up = self.table(prop).__call__
        responds = prop.pressure is not None

        def working(T: Values, P: Values) -> Values:
            if responds and (type(P) is not float or P != P_AMBIENT):
                return self.compressed.correct(prop, look_up(T), T, P)
            return look_up(T)

        return working


_tabulated = lru_cache(maxsize=512)(TabulatedLiquid)


def tabulated_liquid(CAS: str, library: Library) -> TabulatedLiquid:
    """A compound with a library's entries, for many states. Libraries with the same entries share its tables."""
    curves = tuple(library.curve(prop, CAS) for prop in CURVE_PROPERTIES)
    return _tabulated(CAS, curves, tuple(library.pressure(prop, CAS) for prop in CURVE_PROPERTIES))
