"""A component whose values come from the user's own thermo objects."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property

from ..compounds.names import known_compound
from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import OfTemperature
from ..errors import UnknownComponentError
from ..packs.entries import Curve
from ..packs.library import Library
from ..properties import Property, PureProperty
from ..properties.in_thermo import ThermoObject
from ..pure.liquid import Liquid, tabulated_liquid
from ..pure.pressure import Compressibility
from .pure_properties import active_curve, has_usual_pressure_method


class HeldLiquid(Liquid):
    """A component as an adapter holds it: whatever objects its lists hold now, with the methods that they have now."""

    def __init__(self, holder: ThermoObject, place: int, lists: Mapping[PureProperty, str], library: Library) -> None:
        self.CAS = holder.CASs[place] or ""
        self.MW = holder.MWs[place]
        self.holder = holder
        self.place = place
        self.lists = lists
        self.library = library

    def thermo_object(self, prop: PureProperty) -> ThermoObject:
        return getattr(self.holder, self.lists[prop])[self.place]

    @cached_property
    def compressed(self) -> Compressibility | None:
        return tabulated_liquid(self.CAS, self.library).compressed if known_compound(self.CAS) else None

    def working(self, prop: Property, T: float, P: float) -> float:
        """A property at any pressure, in the form that it mixes in.

        The response to pressure is ours, but thermo's near the critical point and where the user has chosen a method.
        """
        value = self.ambient(prop, T)
        if prop.pressure is None:
            return value
        obj = self.thermo_object(prop)
        stock_share = 1.0
        if has_usual_pressure_method(prop.pressure, obj):
            if P == P_AMBIENT:
                return value
            if self.compressed is not None:
                with suppress(UnknownComponentError):  # the user's objects may know a liquid that the catalogue lacks
                    value = float(self.compressed.correct(prop, value, T, P))
                    stock_share = self.compressed.stock_share(T)
        if not stock_share or obj._method_P in (None, "NEGLECT_P"):
            return value
        theirs = prop.working_from_thermo(obj.TP_or_T_dependent_property(T, P), self.MW)
        return value + stock_share * (theirs - value)

    def curve(self, prop: PureProperty) -> Curve | None:
        if prop not in self.lists:
            return self.library.curve(prop, self.CAS)
        active = active_curve(self.thermo_object(prop))
        return None if active is None else active.curve

    def joined(self, prop: PureProperty, obj: ThermoObject) -> OfTemperature | None:
        active = active_curve(obj)
        return None if active is None else active.joined()
