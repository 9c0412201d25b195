"""From pure values and pair terms to the property of mixed liquids, on floats and arrays."""

from collections.abc import Sequence
from functools import partial

from ..equations.conditions import P_AMBIENT, WATER
from ..equations.elementwise import Evaluator, Fractions, Number, Values, clip, exp, is_present, weighted_sum
from ..equations.tait import excess_volume_decay
from ..packs.library import Library
from ..properties import DENSITY, EXCESS_VOLUME, Property
from ..properties.rules import AdditiveRule, PureValues, WeightedRule
from ..pure.liquid import Liquid
from ..pure.tables import weighted_table
from .excess import Excess
from .selection import PredictTerm, pair_terms
from .weighted import WeightedComposition


class Blend:
    """A list of liquids with their pair terms, which are looked up when a property first needs them."""

    def __init__(
        self, liquids: Sequence[Liquid], library: Library, rule: str, predict_term: PredictTerm | None
    ) -> None:
        self.liquids = liquids
        self.library = library
        self.rule = rule
        """The name of the multicomponent rule."""
        self.predict_term = predict_term
        self.CASs = [liquid.CAS for liquid in liquids]
        self.MWs = [liquid.MW for liquid in liquids]
        self._excesses: dict[Property, Excess] = {}

    def excess(self, prop: Property) -> Excess:
        """A property's pair terms."""
        if prop not in self._excesses:
            terms = pair_terms(self.library, prop, self.CASs, self.predict_term)
            self._excesses[prop] = Excess(terms, self.CASs, self.rule)
        return self._excesses[prop]

    def evaluator(self, prop: Property, zs: Fractions) -> Evaluator:
        """A property in SI units at these mole fractions, as a function of T and P, from pure curves and pair terms."""
        if prop is EXCESS_VOLUME:
            return partial(self._excess_volume, zs)
        if isinstance(prop.rule, WeightedRule):
            return self._weighted(prop, prop.rule, zs)
        if not isinstance(prop.rule, AdditiveRule):
            return self._by_ideal_rule(prop, zs)
        working = self._additive(prop, zs)
        from_working = prop.rule.from_working
        MW = weighted_sum(zs, self.MWs)
        return lambda T, P: from_working(working(T, P), MW)

    def _pure_functions(self, prop: Property, zs: Fractions) -> list[tuple[Values, Evaluator]]:
        """The fraction and the pure value, in the form that it mixes in, of each component that is present."""
        return [(z, liquid.function(prop)) for z, liquid in zip(zs, self.liquids) if is_present(z)]

    def _additive(self, prop: Property, zs: Fractions) -> Evaluator:
        """Σ x_i y_i + Σ pair terms, where y is the molar volume or ln(viscosity), as a function of T and P."""
        excess = self.excess(prop).at(zs)
        pures = self._pure_functions(prop, zs)
        present = [(z, liquid.table(prop)) for z, liquid in zip(zs, self.liquids) if is_present(z)]
        tables = [(z, table) for z, table in present if table and isinstance(z, float)]
        # One composition at one atmosphere reads the tables directly, which halves the time of a scalar call.
        look_ups = [(z, table.__call__) for z, table in tables] if len(tables) == len(pures) else None

        def total(T: Values, P: Values) -> Values:
            value = excess(T)
            is_ambient = type(P) is float and P == P_AMBIENT
            if is_ambient and look_ups:
                if type(T) is not float:
                    return value + weighted_table(tables)(T)
                for z, look_up in look_ups:
                    value = value + z * look_up(T)
                return value
            ideal = sum(z * pure(T, P) for z, pure in pures)
            if prop is DENSITY and not is_ambient:
                value = value * self._excess_volume_decay(zs, ideal, T)
            return ideal + value

        return total

    def additive_value(self, prop: Property, zs: Sequence[float], T: float, P: float) -> float:
        """The density or the viscosity at a composition that is asked about only once, as in a flash.

        It is what `evaluator` gives, without preparing a function, which would not pay.
        """
        ideal = 0.0
        MW = 0.0
        for z, liquid in zip(zs, self.liquids):
            if z:
                ideal += z * liquid.working(prop, T, P)
                MW += z * liquid.MW
        excess = self.excess(prop).at(zs)(T)
        if prop is DENSITY and P != P_AMBIENT:
            excess = excess * self._excess_volume_decay(zs, ideal, T)
        return float(prop.rule.from_working(ideal + excess, MW))

    def _by_ideal_rule(self, prop: Property, zs: Fractions) -> Evaluator:
        """ideal value × exp(Σ pair terms), with the property's own ideal rule, as a function of T and P."""
        excess = self.excess(prop).at(zs)
        pures = self._pure_functions(prop, zs)
        volumes = self._pure_functions(DENSITY, zs) if prop.rule.uses_volumes else []
        mixture_volume = self._additive(DENSITY, zs) if prop.rule.uses_mixture_volume else None

        def mixed(T: Values, P: Values) -> Values:
            mix = PureValues(
                zs=[z for z, _ in pures],
                volumes=[volume(T, P_AMBIENT) for _, volume in volumes],
                pures=[pure(T, P) for _, pure in pures],
                volume=mixture_volume(T, P) if mixture_volume else 0.0,
            )
            return prop.rule.ideal(mix) * exp(excess(T))

        return mixed

    def _weighted(self, prop: Property, rule: WeightedRule, zs: Fractions) -> Evaluator:
        """ideal value × exp(Σ pair terms), both at the weighted fractions, as a function of T and P."""
        composition = WeightedComposition(rule, self.liquids, self.excess(prop), zs)
        pures = [liquid.function(prop) for liquid in composition.liquids]

        def mixed(T: Values, P: Values) -> Values:
            fractions = composition.fractions(T)
            mix = PureValues(fractions, [pure(T, P) for pure in pures], is_water=composition.is_water)
            return rule.ideal(mix) * exp(composition.excess(fractions, T))

        return mixed

    def _excess_volume_decay(self, zs: Fractions, ideal_volume: Values, T: Values) -> Values:
        """Factor on the excess volume where the pure liquids are compressed to Σ x_i V_i = `ideal_volume`."""
        ambient_volume = sum(z * pure(T, P_AMBIENT) for z, pure in self._pure_functions(DENSITY, zs))
        water = sum(z for z, CAS in zip(zs, self.CASs) if CAS == WATER)
        # Of all contacts between unlike molecules, 1 − Σ x², those with water.
        aqueous_share = 2.0 * water * (1.0 - water) / (1.0 + 1e-12 - weighted_sum(zs, zs))
        return excess_volume_decay(ideal_volume / ambient_volume, clip(aqueous_share, 0.0, 1.0))

    def _excess_volume(self, zs: Fractions, T: Values, P: Values) -> Values:
        """The sum of the density's pair terms, m³/mol."""
        excess = self.excess(DENSITY).at(zs)(T) + 0.0 * T  # in the shape of T, even without terms
        if not is_present(P - P_AMBIENT):
            return excess
        ideal_volume = sum(z * pure(T, P) for z, pure in self._pure_functions(DENSITY, zs))
        return excess * self._excess_volume_decay(zs, ideal_volume, T)

    def present(self, zs: Sequence[Number]) -> dict[str, Number]:
        """The fractions of the components that are there, by CAS number."""
        fractions: dict[str, Number] = {}
        for CAS, z in zip(self.CASs, zs):
            if is_present(z):
                fractions[CAS] = fractions.get(CAS, 0.0) + z  # type: ignore[assignment, operator]
        return fractions
