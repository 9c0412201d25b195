"""The choice of a pair's parameters."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations

from ...compounds.names import known_compound, ordinary_form
from ...compounds.volatility import is_gas, is_involatile
from ...packs.entries import ActivityTerm, Pair, pair_key
from ...packs.library import Library
from .henry import henry_term
from .predictor import activity_predictor
from .profiles import miscible_range


@lru_cache(maxsize=20_000)
def _term(library: Library, pair: Pair, predict: bool) -> ActivityTerm | None:
    """A pair's parameters: a pack's, or those of its ordinary isotopes, or from a Henry constant, or predicted."""
    measured = library.activity(*pair)
    if measured is not None:
        return measured
    first, second = map(ordinary_form, pair)
    if (first, second) != pair:
        return activity_term(library, first, second, predict)
    predictor = activity_predictor(library)
    if predictor is None or not all(map(known_compound, pair)):
        return None
    if any(map(is_involatile, pair)) or all(map(is_gas, pair)):
        return None
    if is_gas(first) or is_gas(second):
        gas, solvent = pair if is_gas(first) else (second, first)
        henry = henry_term(gas, solvent, library)
        if henry is not None:
            return henry if gas == first else henry.mirrored()
    return predictor.term(first, second, miscible_range(library, pair)) if predict else None


def activity_term(library: Library, first: str, second: str, predict: bool) -> ActivityTerm | None:
    """The NRTL parameters of two compounds, with `first` as component 1; None for a pair that is left ideal."""
    found = None if first == second else _term(library, pair_key(first, second), predict)
    return found if found is None or first < second else found.mirrored()


def activity_terms(library: Library, CASs: Sequence[str | None], predict: bool) -> dict[tuple[int, int], ActivityTerm]:
    """The NRTL parameters of each pair that has any, by the places i < j of its two components."""
    terms = {}
    for (i, first), (j, second) in combinations(enumerate(CASs), 2):
        term = activity_term(library, first, second, predict) if first and second else None
        if term is not None:
            terms[i, j] = term
    return terms
