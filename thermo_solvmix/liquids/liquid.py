"""One component as the mixing formulas see it."""

import math
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..compounds.names import name_of
from ..equations.elementwise import Values
from ..errors import MissingDataError
from ..packs.entries import P_AMBIENT, PROPERTIES, Curve
from ..packs.library import Library
from . import pure
from .curves import Function
from .tables import Table, tabulate

PureFunction = Callable[[Values, Values], Values]


class Liquid:
    """A component's pure values as functions of T and P.

    Each property has a working form that mixes linearly or nearly so: the molar volume for "density", ln(viscosity),
    and the permittivity and refractive index themselves.
    """

    CAS: str
    MW: float

    def thermo_object(self, prop: str) -> Any:
        raise NotImplementedError

    def curve(self, prop: str) -> Curve | None:
        """The pack's curve that is in use, if any."""
        raise NotImplementedError

    def joined(self, prop: str) -> Function | None:
        raise NotImplementedError

    def volume(self, T: float, P: float) -> float:
        return pure.liquid_volume(self.thermo_object("density"), self.joined("density"), T, P)

    def ln_viscosity(self, T: float, P: float) -> float:
        return math.log(pure.liquid_viscosity(self.thermo_object("viscosity"), self.joined("viscosity"), T, P))

    def permittivity(self, T: float, P: float) -> float:
        return pure.liquid_permittivity(self.thermo_object("permittivity"), self.joined("permittivity"), T)

    def refractive_index(self, T: float, P: float) -> float:
        return self._index_curve(T)

    @cached_property
    def _index_curve(self) -> Function:
        return pure.refractive_index_curve(
            self.CAS, self.curve("refractive_index"), lambda T: self.volume(T, P_AMBIENT)
        )

    def function(self, prop: str) -> PureFunction:
        """The working form of a property."""
        return getattr(self, {"density": "volume", "viscosity": "ln_viscosity"}.get(prop, prop))

    def value(self, prop: str, T: Values, P: Values = P_AMBIENT) -> Values:
        """The property itself."""
        working = self.function(prop)(T, P)
        return 1e-3 * self.MW / working if prop == "density" else np.exp(working) if prop == "viscosity" else working


class CatalogLiquid(Liquid):
    """A compound with thermo's default data and the given curves."""

    def __init__(self, CAS: str, curves: Callable[[str], Curve | None]) -> None:
        self.CAS, self.objects, self._curves = CAS, pure.thermo_objects(CAS), curves
        self.MW = self.objects.MW
        self._joined: dict[str, Function | None] = {}

    def thermo_object(self, prop: str) -> Any:
        return getattr(self.objects, prop)

    def curve(self, prop: str) -> Curve | None:
        return self._curves(prop)

    def joined(self, prop: str) -> Function | None:
        if prop not in self._joined:
            curve, obj = self.curve(prop), self.thermo_object(prop)
            if prop == "viscosity" and curve is None and pure.is_absurd_viscosity(obj, self.objects.Tb):
                raise MissingDataError(f"thermo's viscosity of {name_of(self.CAS)} ({obj.method}) is unphysical")
            self._joined[prop] = None if curve is None else join(prop, curve, obj, obj.method)
        return self._joined[prop]


def join(prop: str, curve: Curve, obj: Any, method: str | None) -> Function:
    if prop == "permittivity":
        return pure.join_permittivity(curve, obj, method)
    return pure.join_to_thermo(prop, curve, obj, method)


def catalog_liquid(CAS: str, library: Library) -> CatalogLiquid:
    return CatalogLiquid(CAS, lambda prop: library.curve(prop, CAS))


class TabulatedLiquid(CatalogLiquid):
    """A `CatalogLiquid` that takes arrays, and answers from tables at one atmosphere."""

    def __init__(self, CAS: str, curves: tuple[Curve | None, ...]) -> None:
        super().__init__(CAS, dict(zip(PROPERTIES, curves)).get)
        self._tables: dict[str, Table] = {}

    def function(self, prop: str) -> PureFunction:
        if prop not in self._tables:
            self._tables[prop] = tabulate(super().function(prop), relative=prop != "viscosity")
        return self._tables[prop]


tabulated_liquid = lru_cache(maxsize=512)(TabulatedLiquid)
