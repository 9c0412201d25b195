"""One module a property. All other code takes these objects, and never asks which one it has."""

from collections.abc import Sequence
from typing import TypeVar

from .base import Property, PureProperty
from .density import DENSITY, EXCESS_VOLUME
from .equilibrium import BUBBLE_PRESSURE, EXCESS_ENTHALPY
from .permittivity import PERMITTIVITY
from .refractive_index import REFRACTIVE_INDEX
from .vapor_pressure import VAPOR_PRESSURE
from .viscosity import VISCOSITY

__all__ = [
    "BUBBLE_PRESSURE",
    "EXCESS_ENTHALPY",
    "DENSITY",
    "EXCESS_VOLUME",
    "PERMITTIVITY",
    "REFRACTIVE_INDEX",
    "VAPOR_PRESSURE",
    "VISCOSITY",
    "Property",
    "PureProperty",
]

PROPERTIES: tuple[Property, ...] = (DENSITY, VISCOSITY, PERMITTIVITY, REFRACTIVE_INDEX)
"""In the order of tables and JSON. Each comes after those that it builds on."""
CURVE_PROPERTIES: tuple[PureProperty, ...] = (*PROPERTIES, VAPOR_PRESSURE)
FITTED_PROPERTIES: tuple[PureProperty, ...] = (*CURVE_PROPERTIES, BUBBLE_PRESSURE, EXCESS_ENTHALPY)
"""What a user's file can hold."""
PREDICTED_PROPERTIES = tuple(prop for prop in PROPERTIES if prop.softening is not None)

_Some = TypeVar("_Some", bound=PureProperty)


def property_named(name: str, among: Sequence[_Some]) -> _Some:
    for prop in among:
        if prop.name == name:
            return prop
    raise ValueError(f"unknown property {name!r}; choose from {', '.join(prop.name for prop in among)}")


def explainable(name: str) -> Property:
    """Like `property_named`, with a message that lists all that `explain` takes."""
    property_named(name, (*PROPERTIES, BUBBLE_PRESSURE))
    return property_named(name, PROPERTIES)
