"""Giving one of thermo's objects more behaviour by moving it to a subclass, which leaves its own class untouched."""

import sys
from functools import cache
from typing import SupportsIndex

from thermo.coolprop import has_CoolProp
from thermo.serialize import object_lookups

from ..properties.in_thermo import ThermoObject


def serializable(cls: ThermoObject) -> ThermoObject:
    """Let thermo's `from_json` find a class. Stored JSON holds this path, so it must never change."""
    cls.__full_path__ = f"thermo_solvmix.adapters.{cls.__name__}"
    object_lookups[cls.__full_path__] = cls
    setattr(sys.modules["thermo_solvmix.adapters"], cls.__name__, cls)  # for `object_from_json`
    return cls


class Restorable:
    """A mixin that has thermo load CoolProp's fluids before an object is made.

    thermo's stored objects name those fluids, and fail to open in a process that has not loaded them yet. An object of
    ours is created before the objects inside it, so it sees to that.
    """

    def __new__(cls, *args: object, **kwargs: object) -> "Restorable":
        has_CoolProp()
        return object.__new__(cls)


class Extension:
    """A mixin that `extend` puts in front of an object's class, be that thermo's or a user's subclass of it."""

    __slots__ = ()
    _parts: tuple[type, type]

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[object, ...]:
        reduced = super().__reduce_ex__(max(int(protocol), 2))
        if "_parts" not in vars(type(self)):  # a user's own subclass, which pickle finds by name
            return tuple(reduced)
        return (_blank, self._parts, *reduced[2:])


@cache
def extended_class(mixin: type, base: type) -> type:
    """The subclass of `base` that has the `mixin`, under the same name.

    The mixin goes in front of thermo's class but behind a user's subclass, whose attributes stay in force.
    """
    stock = next(cls for cls in base.__mro__ if cls.__module__.partition(".")[0] == "thermo")
    if stock is not base:
        bases: tuple[type, ...] = (base, extended_class(mixin, stock))
    elif issubclass(mixin, base):
        bases = (mixin,)
    else:
        # Python takes the memory layout from the first base, and an object can only move to a class with its own.
        layout = type(base.__name__, (base,), {"__slots__": ()})
        bases = (layout, *mixin.__mro__[:-1], base)
    # thermo compares and prints class names, so the name stays.
    namespace = {"__slots__": (), "__module__": mixin.__module__, "_parts": (mixin, base), "__doc__": base.__doc__}
    return type(base.__name__, bases, namespace)


def _blank(mixin: type, base: type) -> object:
    """An empty object of an extended class, for pickle to fill. Stored pickles name this function."""
    has_CoolProp()  # see Restorable
    return object.__new__(extended_class(mixin, base))


def extend(obj: ThermoObject, mixin: type) -> None:
    """Move an object to the subclass of its class that has the `mixin`."""
    if not isinstance(obj, mixin):
        base: type = type(obj)
        obj.__class__ = extended_class(mixin, base)


def define_adapter(module: str, name: str, bases: tuple[type, ...], /, **attributes: object) -> ThermoObject:
    """Make a class in `module` that pickle and thermo's JSON find.

    It needs thermo's own name, by which data are found.
    """
    adapter = serializable(type(name, bases, {"__module__": module, **attributes}))
    setattr(sys.modules[module], name, adapter)
    return adapter
