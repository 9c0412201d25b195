"""What a compound does in a flash: stay a gas, not evaporate, dimerise or react."""

import math
from functools import cache, lru_cache

import chemicals
from chemicals.elements import simple_formula_parser

from .ions import component_ions
from .names import compound, known_compound, melting_point
from .smiles import groups_of

GAS_BOILS_BELOW_K = 270.0
SOLID_ABOVE_K = 345.0
"""What melts above this is a solid in the laboratory, and no solvent."""
SLOW_REACTION = "slowly form an ester"
_HYDROGEN_FLUORIDE = "7664-39-3"
_ACID_GASES = ("124-38-9", "7783-06-4", "7446-09-5")
_HYDRATED = ("50-00-0", "75-07-0", "108-24-7", "75-36-5", "75-21-8", "7446-11-9")
"""Formaldehyde, acetaldehyde, acetic anhydride, acetyl chloride, ethylene oxide and sulfur trioxide."""
_ATOMIC_VOLUMES = {
    "C": 16.35,
    "H": 8.71,
    "O": 12.43,
    "N": 14.39,
    "F": 10.48,
    "Cl": 20.95,
    "Br": 26.21,
    "I": 34.53,
    "S": 22.91,
}


@cache
def boiling_point(CAS: str) -> float | None:
    return chemicals.Tb(CAS) if known_compound(CAS) else None


def is_gas(CAS: str) -> bool:
    return (boiling_point(CAS) or math.inf) < GAS_BOILS_BELOW_K


def is_solid(CAS: str) -> bool:
    """Whether it melts too high to count as a solvent."""
    return (melting_point(CAS) or 0.0) > SOLID_ABOVE_K


@cache
def is_involatile(CAS: str) -> bool:
    """Salts, sugars and solid mineral acids. What vapour pressures thermo has are of the melt, or estimates."""
    found, ions = known_compound(CAS), component_ions(CAS)
    if ions:
        return "H+" not in ions
    return found is not None and (groups_of(CAS)["hydroxyl"] >= 4 or is_solid_mineral_acid(CAS))


def is_solid_mineral_acid(CAS: str) -> bool:
    """Such as boric acid."""
    atoms = simple_formula_parser(compound(CAS).formula)
    return "C" not in atoms and "H" in atoms and atoms.get("O", 0) > 2 and is_solid(CAS)


@cache
def molecular_volume(CAS: str) -> float:
    """McGowan's characteristic volume in cm³/mol, with the rings left out of the count of bonds."""
    atoms = simple_formula_parser(compound(CAS).formula)
    bonds = sum(atoms.values()) - 1
    return sum(_ATOMIC_VOLUMES.get(element, 25.0) * count for element, count in atoms.items()) - 6.56 * bonds


@cache
def dimerises(CAS: str) -> bool:
    """Whether much of the vapour is dimers: the light carboxylic acids, and hydrogen fluoride."""
    groups = groups_of(CAS)
    return CAS == _HYDROGEN_FLUORIDE or (groups["acid"] > 0 and groups["heavy"] <= 9)


def reaction(first: str, second: str) -> str | None:
    """How two compounds react on mixing, where the first is of a kind that is known to."""
    a, b = groups_of(first), groups_of(second)
    is_base = b["amine_NH"] or b["tertiary_amine"] or second == "110-86-1"
    if (a["acid"] or first in _ACID_GASES or "H+" in (component_ions(first) or ())) and is_base:
        return "form a salt"
    if a["acid"] and b["hydroxyl"]:
        return SLOW_REACTION
    if first in _HYDRATED and (b["water"] or b["hydroxyl"] or is_base):
        return "combine"
    return None


@lru_cache(maxsize=4096)
def react_on_mixing(first: str, second: str) -> bool:
    """Whether two compounds react at once, or one is an acid that gives its proton to the other."""
    for one, other in ((first, second), (second, first)):
        groups = groups_of(other)
        is_acid = one == _HYDROGEN_FLUORIDE or "H+" in (component_ions(one) or ())
        if reaction(one, other) not in (None, SLOW_REACTION) or (is_acid and (groups["water"] or groups["hydroxyl"])):
            return True
    return False


@cache
def is_zwitterion(CAS: str) -> bool:
    """An inner salt, such as betaine."""
    found = known_compound(CAS)
    return found is not None and not component_ions(CAS) and "[N+]" in found.smiles and "C(=O)[O-]" in found.smiles
