"""The entries that an object uses, as text that can travel with it in a pickle or in thermo's JSON."""

import json
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ..packs.entries import Pack
from ..packs.library import Library, current_library
from ..packs.schema import pack_from_data, pack_to_data
from ..properties import Property
from .selection import Options, select_terms

_NAME = "stored with the object"


def freeze(library: Library, CASs: Sequence[str | None], props: Iterable[Property], options: Options) -> str:
    """The curves and terms, predicted ones too, as a pack in JSON."""
    curves, pairs = {}, {}
    for prop in props:
        curves[prop.name] = {CAS: curve for CAS in CASs if CAS and (curve := library.curve(prop, CAS))}
        pairs[prop.name] = dict(select_terms(library, prop, CASs, options.predict))
    return json.dumps(pack_to_data(Pack(_NAME, curves, pairs)))


@lru_cache(maxsize=64)
def _thaw(text: str, present: Library) -> Library:
    stored = pack_from_data(json.loads(text), _NAME)
    return Library((Pack(_NAME, stored.curves, stored.pairs, present.equations),))


def thaw(text: str) -> Library:
    """Those entries and no others. Equations are code, so they come from the packs of this process."""
    return _thaw(text, current_library())
