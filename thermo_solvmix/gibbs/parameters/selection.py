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
from .profiles import mixing_range


@lru_cache(maxsize=20_000)
def _term(library: Library, pair: Pair, predict: bool) -> ActivityTerm | None:
    if (found := library.activity(*pair)) is not None:
        return found
    first, second = map(ordinary_form, pair)
    if (first, second) != pair:
        return activity_term(library, first, second, predict)
    model = activity_predictor(library)
    if model is None or not all(map(known_compound, pair)) or any(map(is_involatile, pair)) or all(map(is_gas, pair)):
        return None
    if is_gas(first) and (found := henry_term(first, second, library)):
        return found
    if is_gas(second) and (found := henry_term(second, first, library)):
        return found.mirrored()
    return model.term(first, second, mixing_range(library, pair)) if predict else None


def activity_term(library: Library, first: str, second: str, predict: bool) -> ActivityTerm | None:
    """With `first` as component 1; None for a pair that is left ideal."""
    found = None if first == second else _term(library, pair_key(first, second), predict)
    return found if found is None or first < second else found.mirrored()


def activity_terms(library: Library, CASs: Sequence[str | None], predict: bool) -> dict[tuple[int, int], ActivityTerm]:
    """By the places of the two components."""
    terms = {}
    for (i, first), (j, second) in combinations(enumerate(CASs), 2):
        if first and second and (term := activity_term(library, first, second, predict)):
            terms[i, j] = term
    return terms
