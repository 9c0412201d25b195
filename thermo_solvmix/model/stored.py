"""The entries that an object uses, as text that can travel with it in a pickle or in thermo's JSON."""

import json
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import permutations, product

from ..compounds.names import ordinary_form
from ..equations.conditions import WATER
from ..equilibrium.freezing import liquidus_of
from ..gibbs.parameters.selection import activity_terms
from ..mixing.selection import Options, select_terms
from ..packs.entries import ACTIVITY, Pack
from ..packs.library import Library, current_library
from ..packs.schema import pack_from_data, pack_to_data
from ..properties import FIRST_PROPERTIES, FREEZING_POINT, PROPERTIES, VAPOR_PRESSURE, Property
from ..solutes.solute import melt_pair

_NAME = "stored with the object"
PRESSURE_SECTION = "pressure"
FIRST_SECTIONS = tuple(prop.name for prop in FIRST_PROPERTIES)
SECTIONS = tuple(prop.name for prop in (*PROPERTIES, FREEZING_POINT))


def freeze(
    library: Library, CASs: Sequence[str | None], props: Iterable[Property], options: Options, equilibrium: bool = False
) -> str:
    """The curves and terms, predicted ones too, as a pack in JSON."""
    curves, pairs, pressure, solutes = {}, {}, {}, {}
    distinct = [CAS for CAS in dict.fromkeys(CASs) if CAS]
    for prop in props:
        curves[prop.name] = {CAS: curve for CAS in CASs if CAS and (curve := library.curve(prop, CAS))}
        pairs[prop.name] = dict(select_terms(library, prop, CASs, options.predict))
        # These decide which components are solutes.
        deciding = (melt_pair(library, prop, CAS) for CAS in distinct)
        pairs[prop.name].update(filter(None, (library.pair(prop, *pair) for pair in deciding if pair)))
        pressure[prop.name] = {CAS: found for CAS in distinct if (found := library.pressure(prop, CAS))}
        solutes[prop.name] = {
            pair: term
            for pair in product(map(ordinary_form, distinct), {*distinct, WATER})
            if (term := library.solute(prop, *pair))
        }
    activities, liquidus = {}, {}
    if equilibrium:
        curves[VAPOR_PRESSURE.name] = {CAS: c for CAS in CASs if CAS and (c := library.curve(VAPOR_PRESSURE, CAS))}
        activities = {
            (distinct[i], distinct[j]): term
            for (i, j), term in activity_terms(library, distinct, options.predict).items()
        }
        liquidus = {pair: entry for pair in permutations(distinct, 2) if (entry := liquidus_of(library, *pair))}
    return json.dumps(
        pack_to_data(
            Pack(_NAME, curves, pairs, activities=activities, liquidus=liquidus, pressure=pressure, solutes=solutes)
        )
    )


def _only(pack: Pack, names: Collection[str]) -> Pack:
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
def _thaw(text: str, present: Library, lacking: tuple[str, ...]) -> Library:
    stored = pack_from_data(json.loads(text), _NAME)
    if not stored.activities:
        lacking += (ACTIVITY, VAPOR_PRESSURE.name)
    if not stored.pressure:
        lacking += (PRESSURE_SECTION,)
    return Library((replace(stored, equations=present.equations), *(_only(pack, lacking) for pack in present.packs)))


def thaw(text: str, lacking: Iterable[str] = (FREEZING_POINT.name,)) -> Library:
    """Those entries. This process's packs add the equations, which are code, and what it was stored without."""
    return _thaw(text, current_library(), tuple(lacking))
