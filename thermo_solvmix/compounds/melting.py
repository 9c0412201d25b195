"""A compound's crystals."""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import chemicals

from ..equations.conditions import WATER
from ..packs.library import Library
from ..properties import PREDICTED_PROPERTIES
from .ions import component_ions
from .names import known_compound
from .smiles import groups_of

WALDEN = 56.5  # J/(mol·K): the usual entropy of fusion of a rigid molecule
HYDRATE_FORMERS = frozenset(
    {"109-99-9", "646-06-0", "123-91-1", "142-68-7", "75-21-8", "75-56-9", "287-92-3", "67-64-1", "75-65-0"}
    | {"67-68-5", "68-12-2", "127-19-5", "872-50-4", "110-86-1", "7664-41-7", "302-01-2", "7722-84-1", "108-95-2"}
)
"""Cyclic ethers, cyclopentane, acetone, tert-butanol, DMSO, three amides, pyridine, ammonia, hydrazine, hydrogen
peroxide and phenol. Amines and strong acids form hydrates too."""


class Crystal(NamedTuple):
    Tm: float
    heat_of_fusion: float
    """J/mol."""
    heat_capacity_jump: float = 0.0
    """On melting, J/(mol·K)."""


@cache
def crystal(CAS: str, below: float) -> Crystal | None:
    """By the first measured melting point that is `below` a limit. Estimates are off by tens of kelvins."""
    if CAS == WATER:
        return Crystal(273.15, 6010.0, 38.0)
    methods = chemicals.Tm_methods(CAS) if known_compound(CAS) else []
    Tm = next((T for method in methods if method != "JOBACK" and (T := chemicals.Tm(CAS, method)) < below), None)
    if Tm is None:
        return None
    heat = chemicals.Hfus(CAS)
    return Crystal(Tm, heat if heat and 3.0 < heat / Tm < 600.0 else WALDEN * Tm)


@cache
def forms_hydrates(CAS: str) -> bool:
    groups = groups_of(CAS)
    is_amine = groups["amine_NH"] or groups["tertiary_amine"]
    return bool(CAS in HYDRATE_FORMERS or is_amine or "H+" in (component_ions(CAS) or ()))


@cache
def forms_glass(CAS: str) -> bool:
    """Glycols, glycerol and sugars."""
    return groups_of(CAS)["hydroxyl"] > 1


SUPERCOOLING = 40.0  # K


@lru_cache(maxsize=4096)
def known_crystal(library: Library, CAS: str) -> Crystal | None:
    """Some listed melting points are flash or boiling points, far above where the liquid was measured."""
    curves = (library.curve(prop, CAS) for prop in PREDICTED_PROPERTIES)
    coldest = min((curve.T_range[0] for curve in curves if curve and curve.points > 1), default=math.inf)
    return crystal(CAS, coldest + SUPERCOOLING)
