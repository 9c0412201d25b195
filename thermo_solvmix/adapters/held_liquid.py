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
    """A component as an adapter holds it: whatever objects its lists hold now, with the methods that they have now."""

    def __init__(self, holder: ThermoObject, place: int, lists: Mapping[PureProperty, str], library: Library) -> None:
        self.CAS, self.MW = holder.CASs[place] or "", holder.MWs[place]
        self.holder, self.place, self.lists, self.library = holder, place, lists, library

    def thermo_object(self, prop: PureProperty) -> ThermoObject:
        return getattr(self.holder, self.lists[prop])[self.place]

    def curve(self, prop: PureProperty) -> Curve | None:
        if prop not in self.lists:
            return self.library.curve(prop, self.CAS)
        active = active_curve(self.thermo_object(prop))
        return None if active is None else active.curve

    def joined(self, prop: PureProperty, obj: ThermoObject) -> OfTemperature | None:
        active = active_curve(obj)
        return None if active is None else active.joined()
