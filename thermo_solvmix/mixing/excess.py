"""The sum of a mixture's pair terms."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..equations.conditions import T_REFERENCE
from ..equations.elementwise import Array, Fractions, Indices, Range, Values, exp, extremes, is_present
from ..equations.excess import RULES
from ..packs.entries import PairTerm, TemperatureShape, continued

STACK_FROM = 8
"""With this many terms, one state is evaluated faster by numpy across the pairs than by a loop."""


class PlacedTerm(NamedTuple):
    i: int
    j: int
    term: PairTerm


class Excess:
    def __init__(self, terms: Sequence[PlacedTerm], rule: str, repeats: Sequence[tuple[int, int]]) -> None:
        """thermo lets a compound be listed twice; `repeats` pairs each later place with its first."""
        self.terms, self.difference, self.repeats = terms, RULES[rule], repeats
        self.layers = [PlacedTerm(i, j, layer) for i, j, term in terms for layer in term.layers()]
        self.is_stacked = len(self.layers) >= STACK_FROM and all(layer.reach is None for _, _, layer in self.layers)

    def merged(self, zs: Fractions) -> Fractions:
        """With each repeated compound's fraction added to its first place."""
        for place, first_place in self.repeats:
            zs = [z + zs[place] if k == first_place else z for k, z in enumerate(zs)]
        return zs

    def at(self, zs: Fractions) -> Callable[[Values], Values]:
        """The sum as a function of T. With array compositions it can be called only once."""
        zs = self.merged(zs)
        if not self.is_stacked or not isinstance(zs[0], float):
            return self._pair_by_pair(zs)
        i, j, skews, coefficients, shape = self._stack
        fractions = np.array(zs)
        first, second = fractions[i], fractions[j]
        difference = self.difference(first, second)
        powers = np.vander((difference + skews) / (1.0 + skews * difference), coefficients.shape[2], increasing=True)
        factors = list(np.einsum("mpk,pk->mp", coefficients, powers) * (first * second))
        return lambda T: float(np.sum(continued(factors, T, shape))) if type(T) is float else self._pair_by_pair(zs)(T)

    @cached_property
    def _stack(self) -> tuple[Indices, Indices, Array, Array, TemperatureShape]:
        i, j, terms = zip(*self.layers)
        width = max(len(row) for term in terms for row in term.coefficients)
        coefficients = np.zeros((max(len(term.coefficients) for term in terms), len(terms), width))
        for p, term in enumerate(terms):
            for m, row in enumerate(term.coefficients):
                coefficients[m, p, : len(row)] = row
        shape = TemperatureShape._make(np.array([term.temperature_shape for term in terms]).T)
        shape = shape._replace(unfaded_from=np.max(shape.unfaded_from), unfaded_to=np.min(shape.unfaded_to))
        return np.array(i), np.array(j), np.array([term.skew for term in terms]), coefficients, shape

    def _pair_by_pair(self, zs: Fractions) -> Callable[[Values], Values]:
        present = [is_present(z) for z in zs]
        parts: Iterable[tuple[PairTerm, Values, list[Values], Range]] = (
            (term, zs[i] * zs[j], term.shape(self.difference(zs[i], zs[j])), term.plain_range)
            for i, j, term in self.layers
            if present[i] and present[j]
        )
        if isinstance(zs[0], float):
            parts = list(parts)

        def total(T: Values) -> Values:
            coldest, hottest = (T, T) if type(T) is float else extremes(T)
            value: Values = 0.0
            tau = T_REFERENCE / T - 1.0
            for term, weight, factors, (low, high) in parts:
                if low <= coldest and hottest <= high:  # `continued` without its edges, in a third of the time
                    part = factors[-1]
                    for factor in factors[-2::-1]:
                        part = part * tau + factor
                    value += part * (weight * exp(term.growth * tau))
                else:
                    value += weight * term.at_temperature(factors, T)
            return value

        return total
