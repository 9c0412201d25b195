"""One property's pure and binary rows, with what the fits need to know about each."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..errors import MissingDataError
from ..liquids.liquid import CatalogLiquid, catalog_liquid
from ..model import blend
from ..model.prediction import growth
from ..model.selection import DEFAULT_RULE, select_terms
from ..packs.entries import P_AMBIENT, Pair
from ..packs.library import Library
from .priors import AVERAGED_SOURCE, PRIORS, SOURCE_NOISE
from .regression import LEAST_SPANS, Series, Shape


def sample(function: Callable[[float], float], T: Any) -> Any:
    """A scalar function at each temperature; NaN where it has no value."""

    def value(temperature: float) -> float:
        try:
            return function(temperature)
        except MissingDataError:
            return math.nan

    levels, inverse = np.unique(T, return_inverse=True)
    return np.array([value(level) for level in levels.tolist()])[inverse]


def ln_pure(liquid: CatalogLiquid, prop: str, T: float) -> float:
    return math.log(liquid.value(prop, T))


class Problem:
    """The rows as arrays. `library` supplies the densities that permittivity and refractive index build on."""

    def __init__(self, prop: str, rows: pd.DataFrame, library: Library) -> None:
        self.prop, self.priors = prop, PRIORS[prop]
        self.rows = rows = rows[rows.cas3 == ""].reset_index(drop=True)
        self.x, self.T = rows.x1.to_numpy(copy=True), rows.T_K.to_numpy()
        self.ln_value, self.sources = np.log(rows.value.to_numpy()), rows.source.to_numpy(dtype=object)
        self.noise = rows.source.map(SOURCE_NOISE[prop]).astype(float).fillna(self.priors.noise).to_numpy()
        self.reasons = np.full(len(rows), "", dtype=object)
        """Why a row is dropped."""
        self.repairs: list[tuple[Pair, str, int]] = []
        """Series whose components were swapped back, with their number of rows."""
        blocks = rows.groupby(["cas1", "cas2"]).indices
        self.pairs = {pair: index for pair, index in sorted(blocks.items()) if pair[1]}
        self.pures = {pair[0]: index for pair, index in sorted(blocks.items()) if not pair[1]}
        # A pure row has its compound on both sides, with all of the weight on the first.
        sides = rows.cas1.to_numpy(dtype=object), rows.cas2.where(rows.cas2 != "", rows.cas1).to_numpy(dtype=object)
        self.CASs, places = np.unique(np.concatenate(sides).astype(str), return_inverse=True)
        self.CASs, self.compounds = self.CASs.tolist(), places.reshape(2, -1)
        self.library, self.liquids = library, [catalog_liquid(CAS, library) for CAS in self.CASs]
        self.MWs = np.array([liquid.MW for liquid in self.liquids])[self.compounds]
        if prop in ("permittivity", "refractive_index"):
            self.volumes = self.by_compound([partial(liquid.volume, P=P_AMBIENT) for liquid in self.liquids])
            self._excess_volumes = {pair: list(select_terms(library, "density", pair, True)) for pair in self.pairs}

    def by_compound(self, functions: list[Callable[[float], float]]) -> Any:
        """Each compound's function of T, for both sides of every row."""
        values, T = np.empty(self.compounds.shape), np.broadcast_to(self.T, self.compounds.shape)
        for compound, function in enumerate(functions):
            mine = self.compounds == compound
            values[mine] = sample(function, T[mine])
        return values

    def ln_pures(self, library: Library) -> Any:
        return self.by_compound([partial(ln_pure, catalog_liquid(CAS, library), self.prop) for CAS in self.CASs])

    def excess(self, ln_pures: Any, x: Any = None) -> tuple[Any, Any]:
        """The relative excess of every row over ideal mixing, and what a unit of pair term adds to it."""
        x = self.x if x is None else x
        zs: Any = np.array([x, 1.0 - x])
        pures = np.exp(ln_pures)
        if self.prop == "density":
            ideal = 1e-3 * (zs * self.MWs / pures).sum(0)
            return 1e-3 * (zs * self.MWs).sum(0) * np.exp(-self.ln_value) / ideal - 1.0, 1.0 / ideal
        if self.prop == "viscosity":
            ideal = np.exp((zs * ln_pures).sum(0))
        elif self.prop == "permittivity":
            ideal = blend.ideal_permittivity(zs, self.volumes, pures)
        else:
            volume = (zs * self.volumes).sum(0)
            for pair, index in self.pairs.items():
                for order, term in self._excess_volumes[pair]:
                    volume[index] += term(zs[int(order != pair), index], self.T[index])
            ideal = blend.ideal_refractive_index(zs, self.volumes, pures, volume)
        return self.ln_value - np.log(ideal), np.ones_like(x)

    def kept(self, index: Any) -> Any:
        return index[self.reasons[index] == ""]

    def drop(self, index: Any, reason: str) -> None:
        self.reasons[self.kept(index)] = reason

    def series(self, index: Any, y: Any, scale: Any) -> Series:
        source = np.unique(self.sources[index].astype(str), return_inverse=True)[1]
        return Series(self.x[index], self.T[index], y[index], scale[index], source, self.noise[index])

    def shape(self, pair: Pair, offset: float = 0.0) -> Shape:
        index = self.pairs[pair]
        exact = self.T[index[self.sources[index] != AVERAGED_SOURCE]]
        slope = self.priors.term_slope * (1.0 if len(exact) and np.ptp(exact) >= LEAST_SPANS[0] else 0.2)
        return Shape(self.priors.term, slope, growth(self.prop, pair), offset)

    def cited(self, index: Any) -> tuple[str, ...]:
        """The sources of some rows, the largest first."""
        names, counts = np.unique(self.sources[index].astype(str), return_counts=True)
        return tuple(names[np.argsort(-counts, kind="stable")].tolist())


def catalog_blend(CASs: list[str], library: Library, rule: str = DEFAULT_RULE) -> blend.Blend:
    """The default model without tables, which would not pay for the few rows of one system."""
    liquids = [catalog_liquid(CAS, library) for CAS in CASs]
    return blend.Blend(liquids, lambda prop: select_terms(library, prop, CASs, True), rule)
