"""The entries that an object uses, as text that can travel with it in a pickle or in thermo's JSON."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

from ..packs.entries import ACTIVITY, Pack
from ..packs.library import Library, current_library
from ..packs.schema import pack_from_data, pack_to_data
from ..properties import VAPOR_PRESSURE, Property
from .activity.terms import activity_terms
from .selection import Options, select_terms

_NAME = "stored with the object"


def freeze(
    library: Library, CASs: Sequence[str | None], props: Iterable[Property], options: Options, equilibrium: bool = False
) -> str:
    """The curves and terms, predicted ones too, as a pack in JSON."""
    curves, pairs = {}, {}
    for prop in props:
        curves[prop.name] = {CAS: curve for CAS in CASs if CAS and (curve := library.curve(prop, CAS))}
        pairs[prop.name] = dict(select_terms(library, prop, CASs, options.predict))
    activities = {}
    if equilibrium:
        curves[VAPOR_PRESSURE.name] = {CAS: c for CAS in CASs if CAS and (c := library.curve(VAPOR_PRESSURE, CAS))}
        distinct = [CAS for CAS in dict.fromkeys(CASs) if CAS]
        activities = {
            (distinct[i], distinct[j]): term
            for (i, j), term in activity_terms(library, distinct, options.predict).items()
        }
    return json.dumps(pack_to_data(Pack(_NAME, curves, pairs, activities=activities)))


@lru_cache(maxsize=64)
def _thaw(text: str, present: Library) -> Library:
    stored = pack_from_data(json.loads(text), _NAME)
    packs = [replace(stored, equations=present.equations)]
    if not stored.activities:  # it was stored without them, so this process's are the only ones there are
        for pack in present.packs:
            curves = {VAPOR_PRESSURE.name: pack.curves.get(VAPOR_PRESSURE.name, {})}
            predictors = {ACTIVITY: pack.predictors[ACTIVITY]} if ACTIVITY in pack.predictors else {}
            packs.append(Pack(pack.name, curves, predictors=predictors, activities=pack.activities))
    return Library(tuple(packs))


def thaw(text: str) -> Library:
    """Those entries and no others. Equations are code, so they come from the packs of this process."""
    return _thaw(text, current_library())
