"""One module a property, each made of the parts in `base`, and the lists of them that the rest of the package uses."""

from collections.abc import Sequence
from typing import TypeVar

from .base import Property, PureProperty, Quantity
from .density import DENSITY, EXCESS_VOLUME
from .equilibrium import BUBBLE_PRESSURE, EXCESS_ENTHALPY, FREEZING_POINT
from .heat_capacity import HEAT_CAPACITY
from .permittivity import PERMITTIVITY
from .prediction import ByGaussianProcess
from .refractive_index import REFRACTIVE_INDEX
from .surface_tension import SURFACE_TENSION
from .thermal_conductivity import THERMAL_CONDUCTIVITY
from .vapor_pressure import VAPOR_PRESSURE
from .viscosity import VISCOSITY

__all__ = ["EXCESS_VOLUME", "Property", "PureProperty", "Quantity"]

FIRST_PROPERTIES: tuple[Property, ...] = (DENSITY, VISCOSITY, PERMITTIVITY, REFRACTIVE_INDEX)
"""Those of the first release: every folder of measurements and every stored mixture has them, and they lead in JSON."""
PROPERTIES: tuple[Property, ...] = (
    *FIRST_PROPERTIES,
    SURFACE_TENSION,
    HEAT_CAPACITY,
    THERMAL_CONDUCTIVITY,
)
"""The properties of mixtures, in the order of tables and JSON. Each comes after those that it builds on."""
CURVE_PROPERTIES: tuple[PureProperty, ...] = (*PROPERTIES, VAPOR_PRESSURE)
"""Those for which a pack can hold pure curves."""
ACTIVITY_QUANTITIES: tuple[Quantity, ...] = (BUBBLE_PRESSURE, EXCESS_ENTHALPY)
"""Those that follow from a mixture's activity coefficients, and that a pure liquid does not have."""
FITTED_PROPERTIES: tuple[Quantity, ...] = (*CURVE_PROPERTIES, *ACTIVITY_QUANTITIES, FREEZING_POINT)
"""Those that a user's file can hold."""
INVERTIBLE: tuple[Quantity, ...] = (*PROPERTIES, FREEZING_POINT)
"""Those from which a composition can be found."""
PREDICTED_PROPERTIES = tuple(prop for prop in PROPERTIES if isinstance(prop.prediction, ByGaussianProcess))
"""Those with thousands of measured pairs, from which a Gaussian process predicts the others."""


_Some = TypeVar("_Some", bound=Quantity)


def property_named(name: str, among: Sequence[_Some]) -> _Some:
    """The property of that name. The error for an unknown name lists the choices."""
    for prop in among:
        if prop.name == name:
            return prop
    raise ValueError(f"unknown property {name!r}; choose from {', '.join(prop.name for prop in among)}")


def explainable(name: str) -> Property:
    """The mixture property of that name. The error for an unknown name lists all that `explain` takes."""
    property_named(name, (*PROPERTIES, BUBBLE_PRESSURE, FREEZING_POINT))
    return property_named(name, PROPERTIES)


def pure_lists(prop: Property) -> dict[PureProperty, str]:
    """The lists of thermo's pure objects that a property's mixture object holds, with their attribute names."""
    needed = (prop, DENSITY) if prop.rule.uses_volumes else (prop,)
    return {each: each.thermo_pure.on_package for each in needed if each.thermo_pure}
