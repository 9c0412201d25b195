"""The packs in force, in order of precedence: loaded by the user, installed by others, built in."""

import os
import threading
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import TypeVar

import numpy as np

from ..errors import PackError, PackWarning
from ..properties import EXCESS_VOLUME, PROPERTIES, Property, PureProperty
from .entries import SOLVMIX, ActivityTerm, Curve, Equation, Pack, Pair, PairTerm
from .liquidus import Liquidus
from .pack_file import read_pack
from .pressure_curve import PressureCurve
from .schema import pack_from_data, pack_to_data
from .solute_term import SoluteTerm

ENTRY_POINT_GROUP = "thermo_solvmix.packs"


_Key = TypeVar("_Key")
_Entry = TypeVar("_Entry")


def _first(tables: Iterable[Mapping[_Key, _Entry]], key: _Key) -> _Entry | None:
    """The entry of the first table that has the key."""
    return next((table[key] for table in tables if key in table), None)


@dataclass(frozen=True)
class Library:
    """A fixed sequence of packs, of which the first that has an entry wins."""

    packs: tuple[Pack, ...]

    def curve(self, prop: PureProperty, CAS: str) -> Curve | None:
        return _first((pack.curves.get(prop.name, {}) for pack in self.packs), CAS)

    def pressure(self, prop: PureProperty, CAS: str) -> PressureCurve | None:
        return _first((pack.pressure.get(prop.name, {}) for pack in self.packs), CAS)

    def solute(self, prop: Property, solute: str, solvent: str) -> SoluteTerm | None:
        return _first((pack.solutes.get(prop.name, {}) for pack in self.packs), (solute, solvent))

    def pair(self, prop: Property, first: str, second: str) -> tuple[Pair, PairTerm] | None:
        """The term of two compounds, with their order in it."""
        for pack in self.packs:
            terms = pack.pairs.get(prop.name, {})
            for pair in ((first, second), (second, first)):
                if pair in terms:
                    return pair, terms[pair]
        return None

    def pairs(self, prop: Property) -> list[Pair]:
        """Every pair with a term for a property, once, in the order that the first pack has it in."""
        found = {frozenset(pair): pair for pack in reversed(self.packs) for pair in pack.pairs.get(prop.name, ())}
        return sorted(found.values())

    def activity(self, first: str, second: str) -> ActivityTerm | None:
        """The activity parameters of two compounds, with `first` as component 1."""
        for pack in self.packs:
            if (first, second) in pack.activities:
                return pack.activities[first, second]
            if (second, first) in pack.activities:
                return pack.activities[second, first].mirrored()
        return None

    def liquidus(self, solid: str, other: str) -> Liquidus | None:
        return _first((pack.liquidus for pack in self.packs), (solid, other))

    def predictor(self, name: str) -> Mapping[str, np.ndarray] | None:
        """The trained arrays that predict the unmeasured pairs of a property, or of "activity"."""
        return _first((pack.predictors for pack in self.packs), name)

    @cached_property
    def equations(self) -> list[Equation]:
        return [equation for pack in self.packs for equation in pack.equations]


def _checked(pack: object, taken: set[str]) -> Pack:
    """A pack from a `Pack` or a path, with every entry checked. `taken` has the method names of the other packs."""
    if isinstance(pack, (str, os.PathLike)):
        return read_pack(pack)
    if not isinstance(pack, Pack):
        raise PackError(f"expected a Pack or the path of a pack file, got {type(pack).__name__}")
    pack_from_data(pack_to_data(pack), pack.name)
    names = [prop.name for prop in (*PROPERTIES, EXCESS_VOLUME)]
    for equation in pack.equations:
        if not isinstance(equation, Equation) or equation.prop not in names:
            raise PackError(f"{pack.name}: {equation!r} is not an Equation for a known property")
        if equation.method in taken:
            raise PackError(f"{pack.name}: the method name {equation.method} belongs to another pack")
    return pack


def _method_names(packs: list[Pack]) -> set[str]:
    return {SOLVMIX, *(equation.method for pack in packs for equation in pack.equations)}


@cache
def installed_packs() -> tuple[Pack, ...]:
    """The packs of all entry points: other packages' first, and then the built-in ones."""
    from importlib.metadata import EntryPoint, entry_points

    def is_foreign(entry: EntryPoint) -> bool:
        return not entry.value.startswith("thermo_solvmix.")

    entries = sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda entry: (is_foreign(entry), entry.name))
    if all(map(is_foreign, entries)):
        raise PackError("thermo_solvmix finds its data through entry points, so it has to be installed with pip")
    packs: list[Pack] = []
    for entry in entries:
        try:
            found = entry.load()
            found = found() if callable(found) else found
            packs.insert(0, _checked(found, _method_names(packs)) if is_foreign(entry) else found)
        except Exception as error:  # a stranger's code may raise anything
            message = f"the pack {entry.name!r} ({entry.value}) is left out: {type(error).__name__}: {error}"
            warnings.warn(message, PackWarning, stacklevel=2)
    return tuple(packs)


_loaded: list[Pack] = []
_lock = threading.Lock()


@cache
def current_library() -> Library:
    """The packs in force: those that the user has loaded, the latest first, and then the installed ones."""
    return Library((*_loaded, *installed_packs()))


def load_pack(source: str | os.PathLike[str] | Pack) -> Pack:
    """Put a pack ahead of all others, for the objects that are built from now on. Returns the pack.

    Args:
        source: The path of a pack file, or a `Pack`.

    Examples:
        >>> load_pack(Pack("our lab")).name
        'our lab'
    """
    with _lock:
        others = [pack for pack in current_library().packs if pack is not source]
        pack = _checked(source, _method_names(others))
        _loaded[:] = [pack, *(other for other in _loaded if other is not pack)]
        current_library.cache_clear()
    return pack


def unload_pack(pack: Pack | None = None) -> None:
    """Withdraw a pack that `load_pack` returned, or all of them. Objects that exist keep their values.

    Args:
        pack: What `load_pack` returned; all loaded packs if left out.

    Examples:
        >>> unload_pack(load_pack(Pack("our lab")))
    """
    with _lock:
        if pack is not None and pack not in _loaded:
            raise ValueError(f"{getattr(pack, 'name', pack)!r} is not a loaded pack; pass what load_pack returned")
        _loaded[:] = [other for other in _loaded if pack is not None and other is not pack]
        current_library.cache_clear()
