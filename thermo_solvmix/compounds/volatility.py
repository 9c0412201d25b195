"""What a compound does in a flash: stay a gas, not evaporate, dimerise or react."""

import math
from functools import cache, lru_cache

import chemicals
from chemicals.elements import simple_formula_parser

from .ions import component_ions
from .names import compound, known_compound, melting_point
from .smiles import groups_of

GAS_BOILS_BELOW_K = 270.0
"""What boils below this is a gas in any laboratory, even a cold one. By convention."""
SOLID_ABOVE_K = 345.0
"""What melts above this is a solid in the laboratory, and no solvent. By convention."""
SLOW_REACTION = "slowly form an ester"
_HYDROGEN_FLUORIDE = "7664-39-3"

_PYRIDINE = "110-86-1"
_ACID_GASES = ("124-38-9", "7783-06-4", "7446-09-5")
"""Carbon dioxide, hydrogen sulfide and sulfur dioxide."""
_HYDRATED = ("50-00-0", "75-07-0", "108-24-7", "75-36-5", "75-21-8", "7446-11-9")
"""What combines with water: formaldehyde, acetaldehyde, acetic anhydride, acetyl chloride, oxirane and SO3."""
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
"""McGowan's, in cm³/mol (Abraham and McGowan, doi:10.1007/BF02311772)."""

OTHER_ATOMIC_VOLUME = 25.0
"""A round value for the elements that the table lacks, cm³/mol."""
BOND_VOLUME = 6.56
"""What McGowan takes off for each bond, cm³/mol."""


@cache
def boiling_point(CAS: str) -> float | None:
    return chemicals.Tb(CAS) if known_compound(CAS) else None


def is_gas(CAS: str) -> bool:
    return (boiling_point(CAS) or math.inf) < GAS_BOILS_BELOW_K


def is_solid(CAS: str) -> bool:
    """Whether a compound melts too high to count as a solvent."""
    return (melting_point(CAS) or 0.0) > SOLID_ABOVE_K


@cache
def is_involatile(CAS: str) -> bool:
    """Whether a compound is a salt, a sugar or a solid mineral acid, and so stays out of the vapour.

    What vapour pressures thermo has for these are of the melt, or estimates.
    """
    found = known_compound(CAS)
    ions = component_ions(CAS)
    if ions:
        return "H+" not in ions
    return found is not None and (groups_of(CAS)["hydroxyl"] >= 4 or is_solid_mineral_acid(CAS))


def is_solid_mineral_acid(CAS: str) -> bool:
    """Whether a compound is an inorganic solid with hydrogen and three oxygens or more, as boric acid is."""
    atoms = simple_formula_parser(compound(CAS).formula)
    return "C" not in atoms and "H" in atoms and atoms.get("O", 0) > 2 and is_solid(CAS)


@cache
def molecular_volume(CAS: str) -> float:
    """McGowan's characteristic volume Σ V_atom − 6.56 × bonds, in cm³/mol, with rings left out of the count."""
    atoms = simple_formula_parser(compound(CAS).formula)
    bonds = sum(atoms.values()) - 1
    of_atoms = sum(_ATOMIC_VOLUMES.get(element, OTHER_ATOMIC_VOLUME) * count for element, count in atoms.items())
    return of_atoms - BOND_VOLUME * bonds


@cache
def dimerises(CAS: str) -> bool:
    """Whether much of a compound's vapour is dimers, as for the light carboxylic acids and hydrogen fluoride."""
    groups = groups_of(CAS)
    return CAS == _HYDROGEN_FLUORIDE or (groups["acid"] > 0 and groups["heavy"] <= 9)


def reaction(first: str, second: str) -> str | None:
    """How two compounds react on mixing, where the first is of a kind that is known to."""
    a = groups_of(first)
    b = groups_of(second)
    is_base = b["amine_NH"] or b["tertiary_amine"] or second == _PYRIDINE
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
    """Whether a compound is an inner salt, such as betaine."""
    found = known_compound(CAS)
    return found is not None and not component_ions(CAS) and "[N+]" in found.smiles and "C(=O)[O-]" in found.smiles
