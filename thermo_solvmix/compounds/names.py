"""From a user's identifier to a compound and its constants."""

import difflib
import json
from dataclasses import dataclass
from functools import cache, lru_cache

import chemicals
from chemicals.elements import molecular_weight, simple_formula_parser
from chemicals.identifiers import search_chemical

from ..packs.bank import DATA

NAMES_FILE = "names.json"

# fmt: off
ABBREVIATIONS = {
    "mecn": "75-05-8", "acn": "75-05-8", "meoh": "67-56-1", "etoh": "64-17-5", "ipa": "67-63-0", "iproh": "67-63-0",
    "thf": "109-99-9", "dmso": "67-68-5", "dmf": "68-12-2", "dmac": "127-19-5", "nmp": "872-50-4", "dcm": "75-09-2",
    "etoac": "141-78-6", "acoh": "64-19-7", "meg": "107-21-1", "eg": "107-21-1", "deg": "111-46-6", "teg": "112-27-6",
    "mpg": "57-55-6", "pg": "57-55-6", "mek": "78-93-3", "h2o": "7732-18-5",
}
# fmt: on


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


@lru_cache(maxsize=4096)
def _look_up(ID: str) -> Compound:
    # chemicals reads an empty name as vanadium, and a small number as an element.
    if not ID or ID.isdigit():
        raise _unknown(ID)
    try:
        found = search_chemical(ABBREVIATIONS.get(ID.lower(), ID))
    except ValueError:
        raise _unknown(ID) from None
    MW = molecular_weight(simple_formula_parser(found.formula))
    return Compound(found.CASs, found.common_name.lower(), found.formula, found.smiles or "", MW)


def compound(ID: str) -> Compound:
    """Resolve a name, a laboratory abbreviation, a CAS number or anything else that `chemicals` knows.

    >>> compound("MeCN").name
    'acetonitrile'
    """
    if not isinstance(ID, str):
        raise ValueError(f"a compound is given as text, got {ID!r}")
    return _look_up(ID.strip())


@cache
def known_compound(CAS: str) -> Compound | None:
    """Like `compound`, for thermo's objects, which may hold pseudo-components with made-up CAS numbers."""
    found = chemicals.identifiers.get_pubchem_db().search_CAS(CAS) if chemicals.check_CAS(CAS) else None
    return compound(CAS) if found else None


def name_of(CAS: str) -> str:
    name = bank_names().get(CAS)
    found = None if name else known_compound(CAS)
    return name or (found.name if found else CAS)


@cache
def critical_temperature(CAS: str) -> float | None:
    return chemicals.Tc(CAS)
