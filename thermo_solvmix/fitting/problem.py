"""One property's pure and binary rows, with what the fits need to know about each."""

import math
from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np
import pandas as pd

from ..equations.conditions import WATER
from ..equations.elementwise import Array, Indices, OfTemperature, weighted_sum
from ..equations.weighting import Weighting
from ..errors import MissingDataError
from ..mixing.gaussian_process import typical_growth
from ..mixing.selection import pair_terms
from ..model.predictors import predict_term
from ..packs.entries import Pair
from ..packs.library import Library
from ..properties import DENSITY, Property
from ..properties.rules import PureValues, WeightedRule
from ..pure.liquid import CatalogLiquid, catalog_liquid
from .regression import LEAST_SPANS, Series, Shape

ALL = slice(None)
AVERAGED_SOURCE = "10.1016/j.cej.2023.142454"
"""A source whose temperatures are averages over repeats, so that it says little about a term's trend."""


ENOUGH_EXACT_ROWS = 10
AVERAGING_FACTOR = 12.0
"""Beside so many exact rows, those of the averaged source count with that many times their noise. Chosen by trial.

Its series are smooth, but can be several per cent off as a whole.
"""


def sample(function: OfTemperature, T: Array) -> Array:
    """A scalar function at each temperature; NaN where it has no value."""

    def value(temperature: float) -> float:
        try:
            return function(temperature)
        except MissingDataError:
            return math.nan

    levels, inverse = np.unique(T, return_inverse=True)
    return np.array([value(level) for level in levels.tolist()])[inverse]


def ln_pure_value(liquid: CatalogLiquid, prop: Property, T: float) -> float:
    """The logarithm of a pure liquid's value in SI units, at one atmosphere."""
    return math.log(liquid.value(prop, T))


class Problem:
    """One property's pure and binary rows as arrays, for a fit. `library` has the densities that some rules build on.

    An array with two rows has one for each side: the first and the second compound of each row.
    """

    def __init__(self, prop: Property, rows: pd.DataFrame, library: Library) -> None:
        self.prop = prop
        self.priors = prop.priors
        rows = rows[rows.cas3 == ""].reset_index(drop=True)
        self.rows = rows
        self.moles = rows.x1.to_numpy(copy=True)
        self.T = rows.T_K.to_numpy()
        self.x = self.moles.copy() if isinstance(prop.rule, WeightedRule) else self.moles
        """The first component's fraction on the scale that the pair terms have."""
        self.ln_value = np.log(rows.value.to_numpy())
        self.sources = rows.source.to_numpy(dtype=object)
        noise_by_source = {name: self._noise_of(name) for name in rows.source.unique()}
        self.noise = rows.source.map(noise_by_source).to_numpy(dtype=float, copy=True)
        self.reasons = np.full(len(rows), "", dtype=object)
        """Why each row is dropped; empty for those that are kept."""
        self.repairs: list[tuple[str, Pair, str, int]] = []
        """What was mended in which series, with its number of rows."""
        blocks = rows.groupby(["cas1", "cas2"]).indices
        self.pairs = {pair: index for pair, index in sorted(blocks.items()) if pair[1]}
        self.pures = {pair[0]: index for pair, index in sorted(blocks.items()) if not pair[1]}
        for index in self.pairs.values():
            is_averaged = self.sources[index] == AVERAGED_SOURCE
            averaged = index[is_averaged]
            exact = index[~is_averaged]
            nearby = (np.abs(self.T[averaged, None] - self.T[exact]) < 11.0).sum(1)
            self.noise[averaged[nearby >= ENOUGH_EXACT_ROWS]] *= AVERAGING_FACTOR
        # A pure row has its compound on both sides, with all of the weight on the first.
        sides = rows.cas1.to_numpy(dtype=object), rows.cas2.where(rows.cas2 != "", rows.cas1).to_numpy(dtype=object)
        CASs, places = np.unique(np.concatenate(sides).astype(str), return_inverse=True)
        self.CASs: list[str] = CASs.tolist()
        self.compounds = places.reshape(2, -1)
        self.library = library
        self.liquids = [catalog_liquid(CAS, library) for CAS in self.CASs]
        self.MWs = np.array([liquid.MW for liquid in self.liquids])[self.compounds]
        self.is_water = (CASs == WATER)[self.compounds]
        self.growths: dict[Pair, float] = {}
        """The learnt rates at which the terms grow in the cold."""
        self.weightings: dict[Pair, Weighting] = {}
        if isinstance(prop.rule, WeightedRule):
            for pair in self.pairs:
                self.weigh(pair, Weighting(self.plain_enrichment(pair)))

    def plain_enrichment(self, pair: Pair) -> float:
        """The enrichment of the ideal rule for a pair: ln of the ratio of its molar masses or volumes."""
        rule = self.prop.rule
        assert isinstance(rule, WeightedRule)
        row = self.pairs[pair][0]
        volumes = np.nan_to_num(self.volumes[:, row], nan=1e-4) if rule.uses_volumes else 0.0
        first, second = np.asarray(rule.size(self.MWs[:, row], volumes))
        return math.log(first / second)

    def weigh(self, pair: Pair, weighting: Weighting) -> None:
        """Put a pair's rows on the weighted fractions of this isotherm, rounded as a pack will hold it."""
        self.weightings[pair] = Weighting(*(round(float(each), 5) for each in weighting))
        index = self.pairs[pair]
        self.x[index] = self.weightings[pair].of(self.moles[index])

    def _noise_of(self, source: str) -> float:
        return next((noise for part, noise in self.priors.source_noise.items() if part in source), self.priors.noise)

    @cached_property
    def volumes(self) -> Array:
        """The pure molar volumes, for both sides of every row."""
        return self.by_compound([liquid.volume for liquid in self.liquids])

    def _mixture_volumes(self, zs: Array) -> Array:
        """Each row's real molar volume in m³/mol, with the excess volume of its pair."""
        volume = (zs * self.volumes).sum(0)
        for pair, index in self.pairs.items():
            for order, term in pair_terms(self.library, DENSITY, pair, predict_term):
                volume[index] += term(zs[0 if order == pair else 1, index], self.T[index])
        return volume

    def by_compound(self, functions: Sequence[OfTemperature]) -> Array:
        """Each compound's function of T, for both sides of every row."""
        values = np.empty(self.compounds.shape)
        T = np.broadcast_to(self.T, self.compounds.shape)
        for compound, function in enumerate(functions):
            mine = self.compounds == compound
            values[mine] = sample(function, T[mine])
        return values

    def ln_pures(self, library: Library) -> Array:
        """ln(value) of the pure liquids by a library, for both sides of every row."""
        return self.by_compound([partial(ln_pure_value, catalog_liquid(CAS, library), self.prop) for CAS in self.CASs])

    def excess(self, ln_pures: Array, x: Array | None = None, rows: Indices | slice = ALL) -> tuple[Array, Array]:
        """The relative excess of the rows over ideal mixing, and what a unit of pair term adds to it."""
        prop = self.prop
        x = self.x if x is None else x
        MWs = self.MWs[:, rows]
        zs = np.array([x, 1.0 - x])
        ingredients = PureValues(
            zs=list(zs),
            pures=[prop.rule.to_working(np.exp(ln_pure_value), MW) for ln_pure_value, MW in zip(ln_pures, MWs)],
            volumes=list(self.volumes[:, rows]) if prop.rule.uses_volumes else (),
            volume=self._mixture_volumes(zs) if prop.rule.uses_mixture_volume else 0.0,
            is_water=list(self.is_water[:, rows]),
        )
        return prop.rule.relative_excess(
            self.ln_value[rows], np.asarray(prop.rule.ideal(ingredients)), weighted_sum(list(zs), list(MWs))
        )

    def kept(self, index: Indices) -> Indices:
        """Those of these rows that are not dropped."""
        return index[self.reasons[index] == ""]

    def drop(self, index: Indices, reason: str) -> None:
        """Leave these rows out of the fit. One that is dropped already keeps its first reason."""
        self.reasons[self.kept(index)] = reason

    def series(self, index: Indices, y: Array, scale: Array) -> Series:
        source = np.unique(self.sources[index].astype(str), return_inverse=True)[1]
        return Series(self.x[index], self.T[index], y[index], scale[index], source, self.noise[index])

    def shape(self, pair: Pair, offset: float = 0.0) -> Shape:
        """What is expected of a pair's term. Without exact rows over a range of temperature, its trend is held."""
        index = self.pairs[pair]
        exact = self.T[index[self.sources[index] != AVERAGED_SOURCE]]
        slope = self.priors.term_slope * (1.0 if len(exact) and np.ptp(exact) >= LEAST_SPANS[0] else 0.2)
        return Shape(
            self.priors.term,
            slope,
            self.growths.get(pair, typical_growth(self.prop, pair)),
            offset,
            isinstance(self.prop.rule, WeightedRule),
        )

    def cited(self, index: Indices) -> tuple[str, ...]:
        """The sources of some rows, the largest first."""
        names, counts = np.unique(self.sources[index].astype(str), return_counts=True)
        return tuple(names[np.argsort(-counts, kind="stable")].tolist())
