"""Which pair terms a set of components gets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

from ..compounds.names import critical_temperature, ordinary_form
from ..equations.conditions import WATER
from ..equations.excess import RULES
from ..packs.entries import Pair, PairTerm, pair_key
from ..packs.library import Library
from ..properties import Property
from .gaussian_process import Predictor
from .regression import Estimator

DEFAULT_RULE = "radojkovic"
FADE_START, FADE_END = 0.72, 0.9  # fractions of the lower critical temperature


@dataclass(frozen=True)
class Options:
    rule: str = DEFAULT_RULE
    predict: bool = True
    equilibrium: bool = True

    def __post_init__(self) -> None:
        if not isinstance(self.rule, str) or self.rule not in RULES:
            raise ValueError(f"unknown rule {self.rule!r}; choose from {', '.join(RULES)}")


def with_fade(term: PairTerm, pair: Pair) -> PairTerm:
    """Let a term vanish before the first of its components turns critical, but not where it was measured."""
    if term.T_fade is not None:
        return term
    Tc = min(critical_temperature(CAS) or 700.0 for CAS in pair)
    start = max(term.T_range[1], FADE_START * Tc)
    return replace(
        term,
        base=term.base and with_fade(term.base, pair),
        T_fade=(round(start, 2), round(max(FADE_END * Tc, start + 40.0), 2)),
    )


@lru_cache(maxsize=32)
def predictor(library: Library, prop: Property) -> Predictor | Estimator | None:
    arrays = library.predictor(prop.name)
    return None if arrays is None else (Estimator if prop.is_estimated else Predictor)(prop, arrays, library)


@lru_cache(maxsize=20_000)
def _pair_term(library: Library, prop: Property, pair: Pair, predict: bool) -> tuple[Pair, PairTerm] | None:
    found = library.pair(prop, *pair)
    parents = ordinary_form(pair[0]), ordinary_form(pair[1])
    if found is None and parents != pair:  # heavy water mixes as water does
        borrowed = _pair_term(library, prop, pair_key(*parents), predict) if parents[0] != parents[1] else None
        if borrowed is None:
            return None
        return pair if borrowed[0] == parents else (pair[1], pair[0]), borrowed[1]
    if found is None and predict and (model := predictor(library, prop)):
        is_brine = WATER in pair and any(map(prop.brine_covers, pair))
        term = None if is_brine else model.term(*pair)
        found = None if term is None else (pair, term)
    return None if found is None else (found[0], with_fade(found[1], found[0]))


def select_terms(
    library: Library, prop: Property, CASs: Sequence[str | None], predict: bool
) -> Iterator[tuple[Pair, PairTerm]]:
    """A pack's term for each pair that has one, else a predicted one."""
    for first, second in combinations(dict.fromkeys(CAS for CAS in CASs if CAS), 2):
        found = _pair_term(library, prop, pair_key(first, second), predict)
        if found is not None:
            yield found
