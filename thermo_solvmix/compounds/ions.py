"""From a salt's formula or name to its ions. An ion is written as its formula and charge: "Na+", "SO4-2"."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from functools import cache, lru_cache

import numpy as np
from chemicals.elements import nested_formula_parser, periodic_table

from ..equations.conditions import WATER
from ..equations.elementwise import Values
from .names import Compound, compound, known_compound

# fmt: off
_CATIONS = (
    "Li+", "Na+", "K+", "Rb+", "Cs+", "NH4+", "Ag+", "Mg+2", "Ca+2", "Sr+2", "Ba+2", "Zn+2", "Cu+2", "Ni+2", "Co+2",
    "Mn+2", "Fe+2", "Cd+2", "Pb+2", "Be+2", "Al+3", "Fe+3", "Cr+3", "La+3", "Ce+3", "Y+3", "Nd+3", "Gd+3",
    "C4H12N+", "C8H20N+", "C16H36N+",
)
_STRONG_ACID_ANIONS = ("Cl-", "Br-", "I-", "NO3-", "ClO4-", "SO4-2")
_ANIONS = (
    *_STRONG_ACID_ANIONS, "F-", "OH-", "NO2-", "ClO3-", "BrO3-", "IO3-", "SCN-", "CN-", "HCO3-", "CO3-2", "HSO4-",
    "SO3-2", "S2O3-2", "PO4-3", "HPO4-2", "H2PO4-", "CH3COO-", "HCOO-", "BF4-", "PF6-", "MnO4-", "CrO4-2", "CF3SO3-",
)
# fmt: on
_SUPERSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉⁺⁻−", "0123456789+--", "^")
_CHARGE_LAST = re.compile(r"(.+?)(\++|-+)(\d?)")


def charge(ion: str) -> int:
    """The charge number of an ion that is written as "Na+" or "SO4-2"."""
    match = re.search(r"([+-])(\d?)$", ion)
    assert match is not None
    return int(match[1] + (match[2] or "1"))


def _atoms(formula: str) -> Counter[str] | None:
    """The number of each element's atoms in a formula; None if the text is no formula."""
    if not re.fullmatch(r"[A-Z(][A-Za-z0-9()]*", formula):
        return None
    try:
        atoms = nested_formula_parser(formula)
    except (ValueError, IndexError):
        return None
    return Counter(atoms) if atoms and all(symbol in periodic_table for symbol in atoms) else None


def ion_atoms(ion: str) -> Counter[str]:
    """The number of each element's atoms in an ion."""
    return _atoms(re.sub(r"[+-]\d?$", "", ion)) or Counter()


def _ion_name(formula: str, z: int) -> str:
    """An ion as this package writes it, from its formula in any order of the atoms and its charge number."""
    atoms = _atoms(formula)
    known = (ion for ion in (*_CATIONS, *_ANIONS) if charge(ion) == z and ion_atoms(ion) == atoms)
    return next(known, f"{formula}{'+' if z > 0 else '-'}{abs(z) if abs(z) > 1 else ''}")


def _single_ion(text: str) -> str | None:
    """An ion as this package writes it, from "Mg+2", "Mg++", "Mg2+", "SO4 2-", "SO42-" or "NH4+"; else None."""
    text = re.sub(r"\s*\(?([²³]|(?<=[\s(^])\d)([+⁺⁻−-])\)?$", r"\2\1", text).replace("²", "2").replace("³", "3")
    match = _CHARGE_LAST.fullmatch(text.translate(_SUPERSCRIPTS))
    if match is None or _atoms(match[1]) is None:
        return None
    formula = match[1]
    sign = 1 if match[2][0] == "+" else -1
    z = int(match[3] or len(match[2]))
    if z == 1 and not match[3] and formula[-1] in "234":  # the digit is a charge in "Mg2+", and a count in "NH4+"
        is_metal = sign > 0 and formula[:-1] in periodic_table
        doubled = _ion_name(formula[:-1], sign * int(formula[-1]))
        if _ion_name(formula, sign) not in (*_CATIONS, *_ANIONS) and (is_metal or doubled in _ANIONS):
            return doubled
    return _ion_name(formula, sign * z)


def neutral_salt(cation: str, anion: str) -> dict[str, int]:
    """How many of each ion a formula unit of their salt has."""
    common = math.gcd(charge(cation), charge(anion))
    return {cation: -charge(anion) // common, anion: charge(cation) // common}


@cache
def _salts_by_atoms() -> dict[frozenset[tuple[str, int]], dict[str, int]]:
    """The ions of every salt of the listed cations and anions, and of the strong acids, by its atoms."""
    salts: dict[frozenset[tuple[str, int]], dict[str, int]] = {}
    for cation in (*_CATIONS, "H+"):
        for anion in _STRONG_ACID_ANIONS if cation == "H+" else _ANIONS:
            ions = neutral_salt(cation, anion)
            atoms = sum((ion_atoms(ion) for ion, count in ions.items() for _ in range(count)), Counter[str]())
            salts.setdefault(frozenset(atoms.items()), ions)
    return salts


def _from_formula(formula: str) -> dict[str, int] | None:
    """The ions of the listed salt or strong acid that has this formula, if there is one."""
    atoms = _atoms(formula.translate(_SUPERSCRIPTS))
    return None if atoms is None else _salts_by_atoms().get(frozenset(atoms.items()))


def _fragment_charge(fragment: str) -> int:
    """The net charge of one connected part of a SMILES string."""
    signs = re.findall(r"([+-])(\d?)\]", fragment)
    return sum(int(sign + (size or "1")) for sign, size in signs)


def _from_compound(found: Compound) -> dict[str, int] | None:
    """The ions of a compound, by its formula or by the charged parts of its SMILES; None for a molecule."""
    fragments = found.smiles.split(".")
    charges = [_fragment_charge(fragment) for fragment in fragments]
    if len(fragments) == 1 and charges[0]:
        return {_single_ion(found.formula) or found.formula: 1}
    # An organic molecule can share its formula with an ammonium salt, as methanolamine's isomers do.
    is_molecule = len(fragments) == 1 and "C" in (_atoms(found.formula) or ())
    known = None if is_molecule else _from_formula(found.formula)
    if known or not all(charges) or sum(charges):
        return known
    ions: Counter[str] = Counter()
    for fragment, z in zip(fragments, charges):
        lone = re.fullmatch(r"\[([A-Z][a-z]?)[+-]\d?\]", fragment)
        ions[_ion_name(lone[1] if lone else fragment, z)] += 1
    return dict(ions)


@lru_cache(maxsize=4096)
def component_ions(CAS: str | None) -> dict[str, int] | None:
    """The ions of a mixture's component, or None for a solvent."""
    found = known_compound(CAS) if CAS and CAS != WATER else None
    return None if found is None else _from_compound(found)


@lru_cache(maxsize=1024)
def dissociate(salt: str) -> dict[str, int]:
    """The ions in one unit of a salt, a strong acid or a single ion.

    >>> dissociate("Al(NO3)3"), dissociate("magnesium chloride"), dissociate("SO4 2-")
    ({'Al+3': 1, 'NO3-': 3}, {'Mg+2': 1, 'Cl-': 2}, {'SO4-2': 1})
    """
    text = salt.strip() if isinstance(salt, str) else ""
    ion = _single_ion(text)
    ions = {ion: 1} if ion else _from_formula(text)
    if ions:
        return ions
    try:
        ions = _from_compound(compound(text))
    except ValueError:
        is_formula = _atoms(text) is not None
        reason = "its charges do not balance, or its ions are unknown" if is_formula else "the name is unknown"
        raise ValueError(f"cannot read the salt {salt!r}: {reason}; single ions such as 'Na+' also work") from None
    if not ions:
        raise ValueError(f"{salt!r} is not an anhydrous salt, a strong acid or an ion; give it as a component")
    return ions


def check_neutral(amounts: Mapping[str, Values]) -> None:
    """Raise a `ValueError` unless the charges of these ions balance to 0.01 %. `amounts` may be in any one unit."""
    net = sum(charge(ion) * amount for ion, amount in amounts.items())
    total = sum(abs(charge(ion)) * amount for ion, amount in amounts.items())
    if np.any(np.abs(net) > 1e-4 * total):
        raise ValueError(f"the charges of {', '.join(amounts)} do not balance")


def particles(CAS: str) -> int:
    """Into how many particles a formula unit parts in solution: its ions, or 1 for a molecule."""
    return sum((component_ions(CAS) or {CAS: 1}).values())
