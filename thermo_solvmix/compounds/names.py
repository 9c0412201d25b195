"""From a user's identifier to a compound and its constants."""

import difflib
import json
import re
import warnings
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

import chemicals
from chemicals.elements import molecular_weight, nested_formula_parser, simple_formula_parser
from chemicals.identifiers import search_chemical

from ..errors import AmbiguousNameError, NameWarning
from ..packs.bank import DATA
from . import trade_names

_SHORT_NAMES = ("urea", "neon", "iron", "zinc", "lead", "gold", "tin", "salt")
NAMES_FILE = "names.json"

SHORT = 6
"""A word of up to this many letters may be an abbreviation."""


@dataclass(frozen=True)
class Compound:
    CAS: str
    name: str
    formula: str
    smiles: str
    MW: float


@cache
def bank_names() -> dict[str, str]:
    """The names of the bank's compounds, by CAS number."""
    return json.loads((DATA / NAMES_FILE).read_text(encoding="utf-8"))


def _unknown(ID: str) -> ValueError:
    names = [*bank_names().values(), "propylene glycol", "2-propanol", "dioxane"]
    close = difflib.get_close_matches(ID.lower(), names, n=3, cutoff=0.72)
    return ValueError(
        f"unknown compound {ID!r}" + (f"; did you mean {' or '.join(map(repr, close))}?" if close else "")
    )


class Resolved(NamedTuple):
    compound: Compound
    caution: str | None = None
    """Why it may not be the one that was meant."""


@lru_cache(maxsize=4096)
def _search(ID: str) -> Compound:
    # chemicals reads an empty name as vanadium, and a small number as an element.
    if not ID or ID.isdigit():
        raise _unknown(ID)
    try:
        found = search_chemical(ID)
    except ValueError:
        raise _unknown(ID) from None
    MW = molecular_weight(simple_formula_parser(found.formula))
    name = found.iupac_name if found.common_name == found.CASs and found.iupac_name else found.common_name
    return Compound(found.CASs, name.lower(), found.formula, found.smiles or "", MW)


def cited(*CASs: str) -> str:
    return " or ".join(f"{name_of(CAS)} ({CAS})" for CAS in CASs)


def _from_our_tables(ID: str) -> Resolved | None:
    key = " ".join(ID.lower().split())
    refrigerant = trade_names.REFRIGERANT.fullmatch(key)
    CAS = trade_names.REFRIGERANTS.get(refrigerant[1]) if refrigerant else trade_names.ABBREVIATIONS.get(key)
    if CAS is not None:
        return Resolved(_search(CAS))
    if key in trade_names.AMBIGUOUS:
        CAS, *others = trade_names.AMBIGUOUS[key]
        return Resolved(_search(CAS), f"{ID!r} is taken as {cited(CAS)}, but can also mean {cited(*others)}")
    if key in trade_names.STAND_INS:
        CAS, kind = trade_names.STAND_INS[key]
        return Resolved(_search(CAS), f"{ID!r} is {kind}; it is taken as the pure compound {cited(CAS)}")
    if key in trade_names.UNDECIDED:
        raise AmbiguousNameError(f"{ID!r} can mean {cited(*trade_names.UNDECIDED[key])}; say which")
    for kind, pattern in trade_names.NO_SINGLE_COMPOUND.items():
        if pattern.fullmatch(key):
            raise AmbiguousNameError(f"{ID!r} is {kind}, not one compound; list the compounds that stand for it")
    return None


def _caution(ID: str, found: Compound) -> str | None:
    """chemicals' synonyms include abbreviations from every field, and it takes a formula for one of its isomers."""
    atoms, taken = simple_formula_parser(found.formula), f"{ID!r} is taken as {cited(found.CAS)}"
    if ID in (found.CAS, found.smiles) or ID.lower() == found.name != ID.lower()[:4] or ID.lower() in _SHORT_NAMES:
        return None
    if re.fullmatch(r"[A-Z(][A-Za-z0-9()]*", ID) and _atoms_of(ID) == atoms:
        has_isomers = atoms.get("C", 0) > 3 or (atoms.get("C", 0) > 1 and len(atoms) > 2)
        return f"{taken}, one of the isomers of that formula" if has_isomers else None
    word = re.sub(r"[\d\s,-]", "", ID)
    is_abbreviation = len(word) <= 4 or (len(word) <= SHORT and sum(map(str.isupper, word)) > 1)
    if is_abbreviation and word.isalpha() or trade_names.REFRIGERANT.fullmatch(ID.lower()):
        return f"{taken}; if you mean another compound, give its full name or CAS number"
    return None


def _atoms_of(formula: str) -> dict[str, float] | None:
    try:
        return nested_formula_parser(formula)
    except (ValueError, IndexError):  # not a formula
        return None


@lru_cache(maxsize=4096)
def resolve(ID: str) -> Resolved:
    if (listed := _from_our_tables(ID)) is not None:
        return listed
    found = _search(ID)
    return Resolved(found, _caution(ID, found))


def compound(ID: str) -> Compound:
    """Resolve a name, a laboratory abbreviation, a CAS number or anything else that `chemicals` knows.

    It warns where the name may mean something else.

    >>> compound("MeCN").name
    'acetonitrile'
    """
    if not isinstance(ID, str):
        raise ValueError(f"a compound is given as text, got {ID!r}")
    found, caution = resolve(ID.strip())
    if caution is not None:
        warnings.warn(caution, NameWarning, stacklevel=2)
    return found


@cache
def known_compound(CAS: str) -> Compound | None:
    """Like `compound`, for thermo's objects, which may hold pseudo-components with made-up CAS numbers."""
    found = chemicals.identifiers.get_pubchem_db().search_CAS(CAS) if chemicals.check_CAS(CAS) else None
    return _search(CAS) if found else None


def name_of(CAS: str) -> str:
    name = bank_names().get(CAS)
    found = None if name else known_compound(CAS)
    return name or (found.name if found else CAS)


TYPICAL_TC = 700.0
"""Stands in for an unknown critical temperature, K. Those that are missing are of high boilers."""


@cache
def critical_temperature(CAS: str) -> float | None:
    return chemicals.Tc(CAS)


@cache
def ordinary_form(CAS: str) -> str:
    """For a deuterated compound, the one with ordinary hydrogen; for a sugar, its usual form; else itself."""
    if CAS in trade_names.SAME_IN_SOLUTION:
        return trade_names.SAME_IN_SOLUTION[CAS]
    found = known_compound(CAS)
    return CAS if found is None or "[2H]" not in found.smiles else _plain_form(CAS)


def without_stereochemistry(CAS: str) -> str:
    """The entry with the same bonds that says nothing of their arrangement, if there is one; else itself."""
    smiles = compound(CAS).smiles
    return _plain_form(CAS) if {"@", "/", "\\"} & set(smiles) and not re.search(r"\[\d", smiles) else CAS


def _plain_form(CAS: str) -> str:
    skeleton = search_chemical(CAS).InChI_key.partition("-")[0]
    parent = chemicals.identifiers.get_pubchem_db().search_InChI_key(f"{skeleton}-UHFFFAOYSA-N")
    return parent.CASs if parent else CAS


@cache
def melting_point(CAS: str) -> float | None:
    return chemicals.Tm(CAS) if known_compound(CAS) else None


def other_reading(ID: str, CAS: str | None) -> str | None:
    """What to tell a user whose name thermo has read as `CAS`, or not at all, if we would read it otherwise."""
    theirs = f"thermo does not know {ID!r}" if CAS is None else f"thermo reads {ID!r} as {cited(CAS)}"
    try:
        found, caution = resolve(ID.strip())
    except AmbiguousNameError as error:
        return f"{theirs}, but {error}"
    except ValueError:  # nothing to compare with
        return None
    if found.CAS != CAS:
        return f"{theirs}, where thermo_solvmix takes it as {cited(found.CAS)}; give thermo the CAS number"
    return caution
