"""Looking up what is measured."""

from typing import Any

from ..compounds.names import compound, name_of
from ..packs.entries import PROPERTIES
from ..packs.library import current_library


def measured_pairs(*IDs: str) -> list[dict[str, Any]]:
    """The measured pairs that hold the given compounds: none, one or two of them.

    Each has "names", "CASs", and for every measured property its "points", "T_range", "x_range" (of the first
    compound), relative 95 % "error" and "sources".

    >>> (pair,) = measured_pairs("THF", "water")
    >>> pair["names"], "viscosity" in pair
    (['tetrahydrofuran', 'water'], True)
    """
    wanted, library = [compound(ID).CAS for ID in IDs], current_library()
    if len(wanted) > 2 or len(set(wanted)) < len(wanted):
        raise ValueError("give at most two compounds, and different ones")
    found: dict[tuple[str, ...], dict[str, Any]] = {}
    for prop in PROPERTIES:
        for pair in library.pairs(prop):
            entry = library.pair(prop, *pair) if set(wanted) <= set(pair) else None
            if entry is not None and entry[1].basis == "measured":
                term, CASs = entry[1], (*wanted, *sorted(set(pair) - set(wanted)))
                low, high = term.x_range
                found.setdefault(CASs, {"names": [name_of(CAS) for CAS in CASs], "CASs": list(CASs)})[prop] = {
                    "points": term.points,
                    "T_range": term.T_range,
                    "x_range": (low, high) if pair == CASs else (1.0 - high, 1.0 - low),
                    "error": term.error,
                    "sources": term.sources,
                }
    return sorted(found.values(), key=lambda pair: pair["names"])
