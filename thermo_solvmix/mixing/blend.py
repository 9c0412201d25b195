"""The mixing formulas: from pure values and pair terms to a mixture's property, on floats and arrays."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from ..equations.conditions import P_AMBIENT, WATER
from ..equations.elementwise import Evaluator, Fractions, Number, Values, clip, exp, is_present, weighted_sum
from ..equations.tait import excess_volume_decay
from ..packs.entries import Pair, PairTerm
from ..packs.library import Library
from ..properties import DENSITY, Property
from ..properties.facts import Ingredients
from ..pure.liquid import Liquid, catalog_liquid
from ..pure.tables import weighted_table
from .excess import Excess, PlacedTerm
from .selection import DEFAULT_RULE, select_terms
from .weighted import Weighted


class Blend:
    """The default model for a list of liquids. `terms(property)` is called once, when the terms are first needed."""

    def __init__(
        self, liquids: Sequence[Liquid], terms: Callable[[Property], Iterable[tuple[Pair, PairTerm]]], rule: str
    ) -> None:
        self.liquids, self.rule, self._find_terms = liquids, rule, terms
        self.CASs = [liquid.CAS for liquid in liquids]
        self.MWs = [liquid.MW for liquid in liquids]
        self._excesses: dict[Property, Excess] = {}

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
        present = [(z, liquid) for z, liquid in zip(zs, self.liquids) if is_present(z)]
        tables = [(z, table) for z, liquid in present if isinstance(z, float) and (table := liquid.table(prop))]
        # A bound method is called more quickly than an object.
        look_ups = [(z, table.__call__) for z, table in tables] if len(tables) == len(pures) else None

        def total(T: Values, P: Values) -> Values:
            value, is_ambient = excess(T), type(P) is float and P == P_AMBIENT
            if is_ambient and look_ups:
                if type(T) is not float:
                    return value + weighted_table(tables)(T)  # one look-up in place of one a component
                for z, look_up in look_ups:
                    value = value + z * look_up(T)
                return value
            ideal = sum(z * pure(T, P) for z, pure in pures)
            if prop.term_is_volume and not is_ambient:
                value = value * self._relaxed(zs, ideal, T)
            return ideal + value

        return total

    def additive_value(self, prop: Property, zs: Sequence[float], T: float, P: float) -> float:
        """`_additive` for a composition that is asked about once, as in a flash: preparing a function would not pay."""
        ideal = MW = 0.0
        for z, liquid in zip(zs, self.liquids):
            if z:
                ideal, MW = ideal + z * liquid.working(prop, T, P), MW + z * liquid.MW
        excess = self.excess(prop).at(zs)(T)
        if prop.term_is_volume and P != P_AMBIENT:
            excess = excess * self._relaxed(zs, ideal, T)
        return float(prop.from_working(ideal + excess, MW))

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

    def weighted(self, prop: Property, zs: Fractions) -> Weighted:
        return Weighted(prop, self.liquids, self.excess(prop), zs)

    def _by_weights(self, prop: Property, zs: Fractions) -> Evaluator:
        mix = self.weighted(prop, zs)
        pures = [liquid.function(prop) for liquid in mix.liquids]

        def mixed(T: Values, P: Values) -> Values:
            fractions = mix.fractions(T)
            ingredients = Ingredients(fractions, [pure(T, P) for pure in pures], is_water=mix.is_water)
            return prop.ideal(ingredients) * exp(mix.excess(fractions, T))

        return mixed

    def _relaxed(self, zs: Fractions, ideal_volume: Values, T: Values) -> Values:
        free = sum(z * pure(T, P_AMBIENT) for z, pure in self._present(DENSITY, zs))
        water = sum(z for z, CAS in zip(zs, self.CASs) if CAS == WATER)
        return excess_volume_decay(
            ideal_volume / free, clip(2.0 * water * (1.0 - water) / (1.0 + 1e-12 - weighted_sum(zs, zs)), 0.0, 1.0)
        )

    def _excess_volume(self, zs: Fractions, T: Values, P: Values) -> Values:
        excess = self.excess(DENSITY).at(zs)(T) + 0.0 * T
        if not is_present(P - P_AMBIENT):
            return excess
        return excess * self._relaxed(zs, sum(z * pure(T, P) for z, pure in self._present(DENSITY, zs)), T)

    def solvent_model(self, prop: Property, zs: Fractions) -> Evaluator:
        """Pure curves and pair terms alone."""
        if prop.excess_of is not None:
            return partial(self._excess_volume, zs)
        rule = self._additive if prop.is_additive else self._by_weights if prop.is_weighted else self._by_rule
        working = rule(prop, zs)
        from_working, MW = prop.from_working, weighted_sum(zs, self.MWs)
        return lambda T, P: from_working(working(T, P), MW)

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
