"""The entries that an object uses, as text that can travel with it in a pickle or in thermo's JSON."""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import permutations, product
from typing import TypeVar

from ..compounds.names import ordinary_form
from ..equations.conditions import WATER
from ..equilibrium.freezing import liquidus_of
from ..gibbs.parameters.selection import activity_terms
from ..mixing.selection import pair_terms
from ..packs.entries import ACTIVITY, Pack
from ..packs.library import Library, current_library
from ..packs.schema import pack_from_data, pack_to_data
from ..properties import FIRST_PROPERTIES, FREEZING_POINT, PROPERTIES, VAPOR_PRESSURE, Property
from ..solutes.solute import melt_pair
from .options import Options
from .predictors import predict_term

_NAME = "stored with the object"
PRESSURE_SECTION = "pressure"
FIRST_SECTIONS = tuple(prop.name for prop in FIRST_PROPERTIES)
"""What the first release stored with a `SolventMixture`."""
SECTIONS = tuple(prop.name for prop in (*PROPERTIES, FREEZING_POINT))
"""What this release stores with a `SolventMixture`."""


_Key = TypeVar("_Key")
_Entry = TypeVar("_Entry")


def _found(entries: Mapping[_Key, _Entry | None]) -> dict[_Key, _Entry]:
    return {key: entry for key, entry in entries.items() if entry is not None}


def entries_to_text(
    library: Library, CASs: Sequence[str | None], props: Iterable[Property], options: Options, equilibrium: bool = False
) -> str:
    """All entries that these components use for these properties, predicted ones too, as a pack in JSON.

    With `equilibrium` it also has their vapour pressures, activity parameters and freezing points.
    """
    distinct = [CAS for CAS in dict.fromkeys(CASs) if CAS]
    solute_pairs = list(product(map(ordinary_form, distinct), {*distinct, WATER}))
    curves = {}
    pairs = {}
    pressure = {}
    solutes = {}
    for prop in props:
        curves[prop.name] = _found({CAS: library.curve(prop, CAS) for CAS in distinct})
        pairs[prop.name] = dict(pair_terms(library, prop, distinct, predict_term if options.predict else None))
        # These decide which components are solutes.
        deciding = filter(None, (melt_pair(library, prop, CAS) for CAS in distinct))
        pairs[prop.name].update(filter(None, (library.pair(prop, *pair) for pair in deciding)))
        pressure[prop.name] = _found({CAS: library.pressure(prop, CAS) for CAS in distinct})
        solutes[prop.name] = _found({pair: library.solute(prop, *pair) for pair in solute_pairs})
    activities = {}
    liquidus = {}
    if equilibrium:
        curves[VAPOR_PRESSURE.name] = _found({CAS: library.curve(VAPOR_PRESSURE, CAS) for CAS in distinct})
        terms = activity_terms(library, distinct, options.predict)
        activities = {(distinct[i], distinct[j]): term for (i, j), term in terms.items()}
        liquidus = _found({pair: liquidus_of(library, *pair) for pair in permutations(distinct, 2)})
    pack = Pack(_NAME, curves, pairs, activities=activities, liquidus=liquidus, pressure=pressure, solutes=solutes)
    return json.dumps(pack_to_data(pack))


def _only(pack: Pack, names: Collection[str]) -> Pack:
    """A pack with no more than the named sections, and its solutes."""
    return Pack(
        pack.name,
        {name: pack.curves[name] for name in names if name in pack.curves},
        {name: pack.pairs[name] for name in names if name in pack.pairs},
        predictors={name: pack.predictors[name] for name in names if name in pack.predictors},
        activities=pack.activities if ACTIVITY in names else {},
        liquidus=pack.liquidus if FREEZING_POINT.name in names else {},
        pressure=pack.pressure if PRESSURE_SECTION in names else {},
        solutes=pack.solutes,  # a call can bring in any salt
    )


@lru_cache(maxsize=64)
def _with_stored_entries(text: str, present: Library, lacking: tuple[str, ...]) -> Library:
    stored = pack_from_data(json.loads(text), _NAME)
    if not stored.activities:
        lacking += (ACTIVITY, VAPOR_PRESSURE.name)
    if not stored.pressure:
        lacking += (PRESSURE_SECTION,)
    return Library((replace(stored, equations=present.equations), *(_only(pack, lacking) for pack in present.packs)))


def library_from_text(text: str, lacking: Iterable[str] = (FREEZING_POINT.name,)) -> Library:
    """The library of the entries that an object stored as text.

    This process's packs add their equations, which are code, and the sections that the object was stored without:
    those that `lacking` names, and the activities and the pressure if it has none.
    """
    return _with_stored_entries(text, current_library(), tuple(lacking))
