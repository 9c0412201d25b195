"""One module a property. All other code takes these objects, and never asks which one it has."""

from collections.abc import Sequence
from typing import TypeVar

from .base import Property, PureProperty
from .density import DENSITY, EXCESS_VOLUME
from .equilibrium import BUBBLE_PRESSURE, EXCESS_ENTHALPY, FREEZING_POINT
from .heat_capacity import HEAT_CAPACITY
from .permittivity import PERMITTIVITY
from .refractive_index import REFRACTIVE_INDEX
from .surface_tension import SURFACE_TENSION
from .thermal_conductivity import THERMAL_CONDUCTIVITY
from .vapor_pressure import VAPOR_PRESSURE
from .viscosity import VISCOSITY

__all__ = [
    "BUBBLE_PRESSURE",
    "EXCESS_ENTHALPY",
    "DENSITY",
    "EXCESS_VOLUME",
    "FREEZING_POINT",
    "HEAT_CAPACITY",
    "SURFACE_TENSION",
    "THERMAL_CONDUCTIVITY",
    "PERMITTIVITY",
    "REFRACTIVE_INDEX",
    "VAPOR_PRESSURE",
    "VISCOSITY",
    "Property",
    "PureProperty",
]

FIRST_PROPERTIES: tuple[Property, ...] = (DENSITY, VISCOSITY, PERMITTIVITY, REFRACTIVE_INDEX)
"""Every folder of measurements and every stored `SolventMixture` has these, and they lead in JSON."""
PROPERTIES: tuple[Property, ...] = (*FIRST_PROPERTIES, SURFACE_TENSION, HEAT_CAPACITY, THERMAL_CONDUCTIVITY)
"""In the order of tables and JSON. Each comes after those that it builds on."""
CURVE_PROPERTIES: tuple[PureProperty, ...] = (*PROPERTIES, VAPOR_PRESSURE)
FITTED_PROPERTIES: tuple[PureProperty, ...] = (*CURVE_PROPERTIES, BUBBLE_PRESSURE, EXCESS_ENTHALPY, FREEZING_POINT)
"""What a user's file can hold."""
INVERTIBLE: tuple[PureProperty, ...] = (*PROPERTIES, FREEZING_POINT)
"""What a composition can be found from."""
PREDICTED_PROPERTIES = tuple(prop for prop in PROPERTIES if prop.softening is not None)
ESTIMATED_PROPERTIES = tuple(prop for prop in PROPERTIES if prop.is_estimated)

_Some = TypeVar("_Some", bound=PureProperty)


def property_named(name: str, among: Sequence[_Some]) -> _Some:
    for prop in among:
        if prop.name == name:
            return prop
    raise ValueError(f"unknown property {name!r}; choose from {', '.join(prop.name for prop in among)}")


def explainable(name: str) -> Property:
    """Like `property_named`, with a message that lists all that `explain` takes."""
    property_named(name, (*PROPERTIES, BUBBLE_PRESSURE, FREEZING_POINT))
    return property_named(name, PROPERTIES)


def pure_lists(prop: Property) -> dict[PureProperty, str]:
    """The lists of pure objects that a property's mixture object holds, by their attribute names."""
    needed = (prop, DENSITY) if prop.uses_volumes else (prop,)
    return {each: each.thermo_pure.on_package for each in needed if each.thermo_pure}
