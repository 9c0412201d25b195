"""The mixing formulas: from pure values and pair terms to a mixture's property, on floats and arrays."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import numpy as np

from ..equations.conditions import P_AMBIENT, WATER
from ..equations.elementwise import (
    Evaluator,
    Fractions,
    Number,
    Values,
    exp,
    is_present,
    weighted_fractions,
    weighted_sum,
)
from ..equations.smoothing import step
from ..errors import MissingDataError
from ..liquids.liquid import Liquid, catalog_liquid
from ..liquids.tables import Table, weighted_table
from ..packs.entries import Pair, PairTerm
from ..packs.library import Library
from ..properties import DENSITY, Property
from ..properties.facts import Ingredients
from .brine import HANDOVER, is_laliberte_solute, laliberte
from .excess import Excess, PlacedTerm
from .selection import DEFAULT_RULE, select_terms


class Blend:
    """The default model for a list of liquids. `terms(property)` is called once, when the terms are first needed."""

    def __init__(
        self, liquids: Sequence[Liquid], terms: Callable[[Property], Iterable[tuple[Pair, PairTerm]]], rule: str
    ) -> None:
        self.liquids, self.rule, self._find_terms = liquids, rule, terms
        self.CASs = [liquid.CAS for liquid in liquids]
        self.MWs = [liquid.MW for liquid in liquids]
        self._excesses: dict[Property, Excess] = {}
        self._electrolytes: dict[Property, list[int]] = {}

    def excess(self, prop: Property) -> Excess:
        if prop not in self._excesses:
            first = {CAS: self.CASs.index(CAS) for CAS in self.CASs}
            terms = [PlacedTerm(first[a], first[b], term) for (a, b), term in self._find_terms(prop)]
            repeats = [(place, first[CAS]) for place, CAS in enumerate(self.CASs) if place != first[CAS]]
            self._excesses[prop] = Excess(terms, self.rule, repeats)
        return self._excesses[prop]

    def terms(self, prop: Property) -> Sequence[PlacedTerm]:
        return self.excess(prop).terms

    def _present(self, prop: Property, zs: Fractions) -> list[tuple[Values, Evaluator]]:
        return [(z, liquid.function(prop)) for z, liquid in zip(zs, self.liquids) if is_present(z)]

    def _additive(self, prop: Property, zs: Fractions) -> Evaluator:
        """The working form by the mole average, summed on the way: a list of values would double a scalar's time."""
        excess, pures = self.excess(prop).at(zs), self._present(prop, zs)
        tables = [(z, pure) for z, pure in pures if isinstance(z, float) and isinstance(pure, Table)]
        # A bound method is called more quickly than an object.
        calls = [(z, pure.__call__ if isinstance(pure, Table) else pure) for z, pure in pures]

        def total(T: Values, P: Values) -> Values:
            value = excess(T)
            if type(T) is not float and len(tables) == len(pures):
                return value + weighted_table(tables)(T, P)  # one look-up in place of one a component
            for z, pure in calls:
                value = value + z * pure(T, P)
            return value

        return total

    def _by_rule(self, prop: Property, zs: Fractions) -> Evaluator:
        """The working form by the property's own ideal rule."""
        excess, pures = self.excess(prop).at(zs), self._present(prop, zs)
        volumes = self._present(DENSITY, zs) if prop.uses_volumes else []
        mixture_volume = self._additive(DENSITY, zs) if prop.uses_mixture_volume else None

        def mixed(T: Values, P: Values) -> Values:
            ingredients = Ingredients(
                zs=[z for z, _ in pures],
                volumes=[volume(T, P_AMBIENT) for _, volume in volumes],
                pures=[pure(T, P_AMBIENT) for _, pure in pures],
                volume=mixture_volume(T, P) if mixture_volume else 0.0,
            )
            return prop.ideal(ingredients) * exp(excess(T))

        return mixed

    def solvent_model(self, prop: Property, zs: Fractions) -> Evaluator:
        """Pure curves and pair terms alone."""
        if prop.excess_of is not None:
            excess = self.excess(prop.excess_of).at(zs)
            return lambda T, P: excess(T) + 0.0 * T
        working = self._additive(prop, zs) if prop.is_additive else self._by_rule(prop, zs)
        from_working, MW = prop.from_working, weighted_sum(zs, self.MWs)
        return lambda T, P: from_working(working(T, P), MW)

    def evaluator(self, prop: Property, zs: Fractions) -> Evaluator:
        """The solvent model, or Laliberté's where thermo would use it and no measured pair does better."""
        if not self.electrolytes(prop):
            return self.solvent_model(prop, zs)
        at_each_point = np.vectorize(partial(self._with_brine, prop), otypes=[float])

        def evaluate(T: Values, P: Values) -> Values:
            if isinstance(T, float) and isinstance(P, float) and isinstance(zs[0], float):
                return self._with_brine(prop, T, P, *map(float, zs))
            return at_each_point(T, P, *zs)

        return evaluate

    def electrolytes(self, prop: Property) -> list[int]:
        """The components that only Laliberté's model knows in water."""
        if prop not in self._electrolytes:
            places = []
            if prop.laliberte and WATER in self.CASs:
                paired = {k for i, j, _ in self.terms(prop) if WATER in (self.CASs[i], self.CASs[j]) for k in (i, j)}
                places = [i for i, CAS in enumerate(self.CASs) if i not in paired and is_laliberte_solute(CAS)]
            self._electrolytes[prop] = places
        return self._electrolytes[prop]

    def is_brine(self, prop: Property, zs: Fractions) -> bool:
        """Whether there is an electrolyte, and Laliberté's model covers all that is present."""
        if not any(is_present(zs[i]) for i in self.electrolytes(prop)):
            return False
        present = self.present(zs)
        return WATER in present and all(CAS == WATER or is_laliberte_solute(CAS) for CAS in present)

    def brine_weight(self, prop: Property, zs: Sequence[float]) -> float:
        """How far Laliberté's model has taken over: 0 for a solvent mixture, 1 for a brine."""
        if not self.is_brine(prop, zs):
            return 0.0
        electrolytes = [i for i in self.electrolytes(prop) if zs[i]]
        if len(electrolytes) == len(self.present(zs)) - 1:
            return 1.0
        ws = weighted_fractions(zs, self.MWs)
        return step(sum(ws[i] for i in electrolytes), 0.0, HANDOVER)

    def _laliberte(self, prop: Property, zs: Sequence[float], T: float) -> float:
        present = {CAS: w for CAS, w in zip(self.CASs, weighted_fractions(zs, self.MWs)) if w}
        value = laliberte(prop, T, list(present), list(present.values()))
        if not isinstance(value, float) or not 0.0 < value < math.inf:
            raise MissingDataError(f"Laliberté's model gives no {prop.label} for this brine at {T:g} K")
        return value

    def _with_brine(self, prop: Property, T: float, P: float, *zs: float) -> float:
        weight = self.brine_weight(prop, zs)
        if weight == 0.0:
            return float(self.solvent_model(prop, zs)(T, P))
        if weight == 1.0:
            return self._laliberte(prop, zs, T)
        solvent_zs = weighted_fractions(zs, [float(i not in self.electrolytes(prop)) for i in range(len(zs))])
        gain = float(self.solvent_model(prop, solvent_zs)(T, P)) / self._laliberte(prop, solvent_zs, T)
        return self._laliberte(prop, zs, T) * gain ** (1.0 - weight)

    def present(self, zs: Sequence[Number]) -> dict[str, Number]:
        """The fractions of the components that are there, by CAS number."""
        fractions: dict[str, Number] = {}
        for CAS, z in zip(self.CASs, zs):
            if is_present(z):
                fractions[CAS] = fractions.get(CAS, 0.0) + z  # type: ignore[assignment, operator]
        return fractions


def catalog_blend(CASs: Sequence[str], library: Library, rule: str = DEFAULT_RULE) -> Blend:
    """The default model without tables, which would not pay for the few rows of one system."""
    liquids = [catalog_liquid(CAS, library) for CAS in CASs]
    return Blend(liquids, lambda prop: select_terms(library, prop, CASs, True), rule)
