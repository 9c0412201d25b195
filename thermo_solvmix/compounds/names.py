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
"""Whole names that are short enough to look like abbreviations."""
NAMES_FILE = "names.json"

SHORT = 6
"""A word of up to this many letters may be an abbreviation."""


@dataclass(frozen=True)
class Compound:
    """A compound of the `chemicals` database. Its molar mass `MW` is in g/mol."""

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
    """The error for a name that is not known, with the known names that are nearest to it."""
    names = [*bank_names().values(), "propylene glycol", "2-propanol", "dioxane"]
    close = difflib.get_close_matches(ID.lower(), names, n=3, cutoff=0.72)
    return ValueError(
        f"unknown compound {ID!r}" + (f"; did you mean {' or '.join(map(repr, close))}?" if close else "")
    )


class Resolved(NamedTuple):
    """The compound that a name is taken for."""

    compound: Compound
    caution: str | None = None
    """Why it may not be the compound that was meant; None if there is no doubt."""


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
    """Compounds by name and CAS number, joined by "or"."""
    return " or ".join(f"{name_of(CAS)} ({CAS})" for CAS in CASs)


def _from_our_tables(ID: str) -> Resolved | None:
    """The compound of a trade name or an abbreviation; None if the tables lack it, and an error for a blend."""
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
    """Why the compound that `chemicals` found for a name may not be the one that was meant; None if there is no doubt.

    Its synonyms include abbreviations from every field, and it takes a formula for one of the isomers.
    """
    atoms = simple_formula_parser(found.formula)
    taken = f"{ID!r} is taken as {cited(found.CAS)}"
    is_full_name = ID.lower() == found.name and len(found.name) > 4
    if ID in (found.CAS, found.smiles) or is_full_name or ID.lower() in _SHORT_NAMES:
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
    """The compound that a name stands for, by our tables and then by `chemicals`, with any doubt about it."""
    listed = _from_our_tables(ID)
    if listed is not None:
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
    """The compound with a CAS number; None for the made-up number of one of thermo's pseudo-components."""
    found = chemicals.identifiers.get_pubchem_db().search_CAS(CAS) if chemicals.check_CAS(CAS) else None
    return _search(CAS) if found else None


def name_of(CAS: str) -> str:
    """A compound's name, or its CAS number if it has none."""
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
    """The CAS number under which a compound's data are kept: a deuterated one's parent, or a sugar's usual form."""
    if CAS in trade_names.SAME_IN_SOLUTION:
        return trade_names.SAME_IN_SOLUTION[CAS]
    found = known_compound(CAS)
    return CAS if found is None or "[2H]" not in found.smiles else _plain_form(CAS)


def without_stereochemistry(CAS: str) -> str:
    """The CAS number of the compound with the same bonds and no stated stereochemistry, or else this one's own."""
    smiles = compound(CAS).smiles
    return _plain_form(CAS) if {"@", "/", "\\"} & set(smiles) and not re.search(r"\[\d", smiles) else CAS


def _plain_form(CAS: str) -> str:
    """The CAS number of the compound with the same skeleton and neither isotopes nor stereochemistry, if any."""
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
