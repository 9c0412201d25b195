"""A compound's crystals: melting point and heat of fusion, and whether hydrates or a glass may form instead."""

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

WALDEN = 56.5
"""Walden's entropy of fusion of a rigid molecule, J/(mol·K), which stands in for a missing heat of fusion."""
FUSION_ENTROPIES = (3.0, 600.0)
"""A listed entropy of fusion outside this range is a misprint, J/(mol·K)."""
HYDRATE_FORMERS = frozenset(
    {"109-99-9", "646-06-0", "123-91-1", "142-68-7", "75-21-8", "75-56-9", "287-92-3", "67-64-1", "75-65-0"}
    | {"67-68-5", "68-12-2", "127-19-5", "872-50-4", "110-86-1", "7664-41-7", "302-01-2", "7722-84-1", "108-95-2"}
)
"""The compounds that are known to crystallise with water, besides amines and strong acids.

They are cyclic ethers, cyclopentane, acetone, tert-butanol, DMSO, three amides, pyridine, ammonia, hydrazine, hydrogen
peroxide and phenol.
"""


class Crystal(NamedTuple):
    """A pure solid, by its melting point in K and what changes there."""

    Tm: float
    heat_of_fusion: float
    """J/mol."""
    heat_capacity_jump: float = 0.0
    """The liquid's heat capacity less the solid's, J/(mol·K)."""


ICE = Crystal(Tm=273.15, heat_of_fusion=6010.0, heat_capacity_jump=38.0)
"""By the CRC Handbook."""


@cache
def crystal(CAS: str, below: float) -> Crystal | None:
    """A compound's solid, by the first measured melting point in `chemicals` that is `below` a temperature in K.

    Joback's estimates do not count, since they are off by tens of kelvins.
    """
    if CAS == WATER:
        return ICE
    methods = chemicals.Tm_methods(CAS) if known_compound(CAS) else []
    measured = (chemicals.Tm(CAS, method) for method in methods if method != "JOBACK")
    Tm = next((T for T in measured if below > T), None)
    if Tm is None:
        return None
    heat = chemicals.Hfus(CAS)
    is_credible = heat and FUSION_ENTROPIES[0] < heat / Tm < FUSION_ENTROPIES[1]
    return Crystal(Tm, heat if is_credible else WALDEN * Tm)


@cache
def forms_hydrates(CAS: str) -> bool:
    groups = groups_of(CAS)
    is_amine = groups["amine_NH"] or groups["tertiary_amine"]
    return bool(CAS in HYDRATE_FORMERS or is_amine or "H+" in (component_ions(CAS) or ()))


@cache
def forms_glass(CAS: str) -> bool:
    """Whether a compound has two hydroxyl groups or more, as glycols, glycerol and sugars do, which form glasses."""
    return groups_of(CAS)["hydroxyl"] > 1


SUPERCOOLING = 40.0
"""A liquid is taken to have been measured at most this many kelvins below its melting point. Chosen by trial."""


@lru_cache(maxsize=4096)
def known_crystal(library: Library, CAS: str) -> Crystal | None:
    """A compound's solid, by a melting point that agrees with where the liquid was measured; None without one.

    Some listed melting points are flash or boiling points.
    """
    curves = (library.curve(prop, CAS) for prop in PREDICTED_PROPERTIES)
    coldest = min((curve.T_range[0] for curve in curves if curve and curve.points > 1), default=math.inf)
    return crystal(CAS, coldest + SUPERCOOLING)
