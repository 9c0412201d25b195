"""Which pair terms a set of components gets."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from typing import TypeAlias

from ..compounds.names import TYPICAL_TC, critical_temperature, ordinary_form
from ..packs.entries import Pair, PairTerm, pair_key
from ..packs.library import Library
from ..properties import Property

FADE_START = 0.72
FADE_END = 0.9
"""Between these fractions of the lower critical temperature a pair term goes to zero. Chosen by trial."""
LEAST_FADE_SPAN = 40.0  # K

PredictTerm: TypeAlias = Callable[[Library, Property, Pair], PairTerm | None]
"""Gives the term of an unmeasured pair, with x1 for its first compound, or None."""


def with_fade(term: PairTerm, pair: Pair) -> PairTerm:
    """Let a term vanish before the first of its components turns critical, but not where it was measured."""
    if term.T_fade is not None:
        return term
    Tc = min(critical_temperature(CAS) or TYPICAL_TC for CAS in pair)
    start = max(term.T_range[1], FADE_START * Tc)
    end = max(FADE_END * Tc, start + LEAST_FADE_SPAN)
    return replace(term, base=term.base and with_fade(term.base, pair), T_fade=(round(start, 2), round(end, 2)))


@lru_cache(maxsize=20_000)
def _pair_term(
    library: Library, prop: Property, pair: Pair, predict_term: PredictTerm | None
) -> tuple[Pair, PairTerm] | None:
    """The term of one pair, with the order that the two compounds have in it."""
    found = library.pair(prop, *pair)
    if found is not None:
        order, term = found
        return order, with_fade(term, order)

    ordinary = ordinary_form(pair[0]), ordinary_form(pair[1])
    if ordinary != pair:  # heavy water mixes as water does
        if ordinary[0] == ordinary[1]:
            return None
        borrowed = _pair_term(library, prop, pair_key(*ordinary), predict_term)
        if borrowed is None:
            return None
        order, term = borrowed
        return pair if order == ordinary else (pair[1], pair[0]), term

    predicted = predict_term(library, prop, pair) if predict_term else None
    return None if predicted is None else (pair, with_fade(predicted, pair))


def pair_terms(
    library: Library, prop: Property, CASs: Sequence[str | None], predict_term: PredictTerm | None
) -> Iterator[tuple[Pair, PairTerm]]:
    """For each pair of the components, a pack's term, or else a predicted one, with the order that it has them in."""
    distinct = dict.fromkeys(CAS for CAS in CASs if CAS)
    for first, second in combinations(distinct, 2):
        found = _pair_term(library, prop, pair_key(first, second), predict_term)
        if found is not None:
            yield found
