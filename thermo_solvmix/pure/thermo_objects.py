"""thermo's pure property objects for a compound of its database."""

import math
from collections.abc import Callable
from functools import cache, cached_property, lru_cache
from types import FunctionType

import chemicals
import thermo
from fluids.constants import R

from ..compounds.names import compound, known_compound
from ..properties import DENSITY, VAPOR_PRESSURE, PureProperty
from ..properties.in_thermo import ThermoObject

TYPICAL_TB = 550.0
"""Stands in for an unknown boiling point, K. Those that are missing are of high boilers."""


@cache
def _without_coolprop(name: str) -> type:
    """A subclass of thermo's that neither uses CoolProp nor imports it, which takes seconds.

    Its `load_all_methods` is thermo's own code with another `has_CoolProp`, so nothing changes for other objects.
    """
    stock = getattr(thermo, name)
    load = stock.load_all_methods
    hidden = FunctionType(
        load.__code__, {**load.__globals__, "has_CoolProp": lambda: False}, None, load.__defaults__, load.__closure__
    )
    return type(name, (stock,), {"load_all_methods": hidden})  # thermo looks up data by the name


class ThermoObjects(dict[PureProperty, ThermoObject]):
    """One compound's constants, and by property thermo's objects, which are built on first use as `Chemical` does.

    The attributes have the names of the arguments that thermo's classes take.
    """

    def __init__(self, CAS: str) -> None:
        self.CAS = CAS
        self.MW = compound(CAS).MW
        self.Tm: float | None = chemicals.Tm(CAS)
        self.Tb: float | None = chemicals.Tb(CAS)
        self.Tc: float | None = chemicals.Tc(CAS)
        self.Pc: float | None = chemicals.Pc(CAS)
        self.omega: float | None = chemicals.omega(CAS)

    @cached_property
    def Vc(self) -> float | None:
        return chemicals.Vc(self.CAS)

    @property
    def Zc(self) -> float | None:
        """The critical compressibility factor, Pc Vc / (R Tc)."""
        return self.Pc * self.Vc / (R * self.Tc) if self.Tc and self.Pc and self.Vc else None

    @property
    def dipole(self) -> float | None:
        return chemicals.dipole_moment(self.CAS)

    @property
    def similarity_variable(self) -> float:
        return chemicals.similarity_variable(chemicals.simple_formula_parser(compound(self.CAS).formula), self.MW)

    @property
    def Psat(self) -> ThermoObject:
        return self[VAPOR_PRESSURE]

    @property
    def Vml(self) -> ThermoObject:
        return self[DENSITY].T_dependent_property

    def __missing__(self, prop: PureProperty) -> ThermoObject:
        """Build thermo's object for a property, with thermo's own default method even if the plugin is registered."""
        assert prop.thermo_pure is not None
        arguments = {name: getattr(self, name) for name in prop.thermo_pure.arguments}
        self[prop] = _without_coolprop(prop.thermo_pure.name)(CASRN=self.CAS, **arguments)
        return self[prop]


thermo_objects: Callable[[str], ThermoObjects] = lru_cache(maxsize=4096)(ThermoObjects)


def ranked_method(obj: ThermoObject) -> str | None:
    """The best of thermo's standard methods that an object has."""
    return next((method for method in obj.ranked_methods if method in obj.all_methods), None)


def molar_mass(obj: ThermoObject) -> float:
    """The molar mass, in g/mol, of the compound of one of thermo's pure objects; NaN if nothing tells."""
    if getattr(obj, "MW", None):
        return obj.MW
    found = known_compound(obj.CASRN or "")
    return found.MW if found else math.nan
