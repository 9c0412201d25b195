"""A component whose values come from the user's own thermo objects."""

from collections.abc import Mapping

from ..equations.elementwise import OfTemperature
from ..liquids.liquid import Liquid
from ..packs.entries import Curve
from ..packs.library import Library
from ..properties import PureProperty
from ..properties.facts import ThermoObject
from .pure_properties import active_curve


class HeldLiquid(Liquid):
    """A component as an adapter holds it: whatever methods its pure objects have selected now."""

    def __init__(self, CAS: str, MW: float, objects: Mapping[PureProperty, ThermoObject], library: Library) -> None:
        self.CAS, self.MW, self.objects, self.library = CAS, MW, objects, library

    def thermo_object(self, prop: PureProperty) -> ThermoObject:
        return self.objects[prop]

    def curve(self, prop: PureProperty) -> Curve | None:
        if prop.thermo_pure is None:
            return self.library.curve(prop, self.CAS)
        active = active_curve(self.objects[prop])
        return None if active is None else active.curve

    def joined(self, prop: PureProperty) -> OfTemperature | None:
        active = active_curve(self.objects[prop])
        return None if active is None else active.joined()
