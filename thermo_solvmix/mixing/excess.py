"""The sum of a mixture's pair terms, Σ x_i x_j Q_ij."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..equations.conditions import T_REFERENCE
from ..equations.elementwise import Array, Fractions, Indices, Range, Values, exp, extremes, is_present
from ..equations.excess import RULES
from ..packs.entries import Pair, PairTerm, TemperatureShape, term_at_temperature

STACK_FROM = 8
"""From this many terms on, one state is quicker by numpy across the pairs than by a loop. Found by timing."""


class PlacedTerm(NamedTuple):
    """A pair term with the places of its first and second compound among the components."""

    i: int
    j: int
    term: PairTerm


class _Stack(NamedTuple):
    """Many pair terms as arrays, with one item a term."""

    i: Indices
    j: Indices
    skews: Array
    coefficients: Array
    """By power of τ, by term and by power of s."""
    shape: TemperatureShape


class Excess:
    """The pair terms of one property in a list of components, combined by a multicomponent rule."""

    def __init__(self, terms: Iterable[tuple[Pair, PairTerm]], CASs: Sequence[str], rule: str) -> None:
        self.terms = [PlacedTerm(CASs.index(first), CASs.index(second), term) for (first, second), term in terms]
        self.difference = RULES[rule]
        self.repeats = [(place, CASs.index(CAS)) for place, CAS in enumerate(CASs) if place != CASs.index(CAS)]
        """thermo lets a compound be listed twice. This has each later place with the compound's first."""
        self.layers = [PlacedTerm(i, j, layer) for i, j, term in self.terms for layer in term.layers()]
        self.is_stacked = len(self.layers) >= STACK_FROM and all(layer.reach is None for _, _, layer in self.layers)

    def merged(self, zs: Fractions) -> Fractions:
        """The fractions, with that of a compound which is listed again added to its first place."""
        for place, first_place in self.repeats:
            zs = [z + zs[place] if k == first_place else z for k, z in enumerate(zs)]
        return zs

    def at(self, zs: Fractions) -> Callable[[Values], Values]:
        """The sum of the terms at a composition, as a function of T. For arrays of fractions it can be called once."""
        if self.repeats:
            zs = self.merged(zs)
        if self.is_stacked and isinstance(zs[0], float):
            return self._all_at_once(zs)
        return self._pair_by_pair(zs)

    @cached_property
    def _stack(self) -> _Stack:
        """All pair terms as arrays, with their coefficients padded by zeros, so that they are summed at once."""
        i, j, terms = zip(*self.layers)
        tau_powers = max(len(term.coefficients) for term in terms)
        s_powers = max(len(row) for term in terms for row in term.coefficients)
        coefficients = np.zeros((tau_powers, len(terms), s_powers))
        for place, term in enumerate(terms):
            for m, row in enumerate(term.coefficients):
                coefficients[m, place, : len(row)] = row
        shape = TemperatureShape._make(np.array([term.temperature_shape for term in terms]).T)
        shape = shape._replace(unfaded_from=np.max(shape.unfaded_from), unfaded_to=np.min(shape.unfaded_to))
        return _Stack(np.array(i), np.array(j), np.array([term.skew for term in terms]), coefficients, shape)

    def _all_at_once(self, zs: Fractions) -> Callable[[Values], Values]:
        """The sum for one composition of many components, with the terms along an array."""
        stack = self._stack
        fractions = np.array(zs)
        x_i = fractions[stack.i]
        x_j = fractions[stack.j]
        d = self.difference(x_i, x_j)
        s = (d + stack.skews) / (1.0 + stack.skews * d)
        powers = np.vander(s, stack.coefficients.shape[2], increasing=True)
        factors = list(np.einsum("mpk,pk->mp", stack.coefficients, powers) * (x_i * x_j))

        def total(T: Values) -> Values:
            if type(T) is float:
                return float(np.sum(term_at_temperature(factors, T, stack.shape)))
            return self._pair_by_pair(zs)(T)

        return total

    def _pair_by_pair(self, zs: Fractions) -> Callable[[Values], Values]:
        """The sum Σ x_i x_j exp(growth τ) Σ_m factor_m τ^m, with τ = 298.15 K / T − 1, in a loop over the terms."""
        present = [is_present(z) for z in zs]
        # For arrays this stays a generator, so that only one term's factors are in memory at a time.
        parts: Iterable[tuple[PairTerm, Values, list[Values], Range]] = (
            (term, zs[i] * zs[j], term.shape(self.difference(zs[i], zs[j])), term.plain_range)
            for i, j, term in self.layers
            if present[i] and present[j]
        )
        if isinstance(zs[0], float):
            parts = list(parts)

        def total(T: Values) -> Values:
            coldest, hottest = (T, T) if type(T) is float else extremes(T)
            tau = T_REFERENCE / T - 1.0
            value: Values = 0.0
            for term, x_i_x_j, factors, (low, high) in parts:
                if low <= coldest and hottest <= high:  # without the continuation it takes a third of the time
                    in_tau = factors[-1]
                    for factor in factors[-2::-1]:
                        in_tau = in_tau * tau + factor
                    value += in_tau * (x_i_x_j * exp(term.growth * tau))
                else:
                    value += x_i_x_j * term.at_temperature(factors, T)
            return value

        return total
