"""The mixing formulas: from pure values and pair terms to a mixture's property, on floats and arrays."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from ..equations.elementwise import Values, exp, is_present, weighted_fractions, weighted_sum
from ..equations.mixing import index_from_refraction, oster_kirkwood, refraction
from ..equations.smoothing import step
from ..errors import MissingDataError
from ..liquids.liquid import Liquid
from ..liquids.tables import Table, weighted_table
from ..packs.entries import P_AMBIENT, WATER, Pair, PairTerm
from .brine import HANDOVER, is_laliberte_solute, laliberte
from .excess import Excess, PlacedTerm

Evaluator = Callable[[Values, Values], Values]
"""A property of one composition (or an array of them) as a function of T and P."""

ideal_permittivity = oster_kirkwood  # slightly better than volume_average on the measured pairs


def ideal_refractive_index(zs: Sequence[Values], Vms: Sequence[Values], RIs: Sequence[Values], Vm: Values) -> Values:
    """Lorentz–Lorenz in its molar form."""
    return index_from_refraction(weighted_sum(zs, [V * refraction(n) for V, n in zip(Vms, RIs)]) / Vm)


class Blend:
    """The default model for a list of liquids. `terms(property)` is called once, when the terms are first needed."""

    def __init__(
        self, liquids: Sequence[Liquid], terms: Callable[[str], Iterable[tuple[Pair, PairTerm]]], rule: str
    ) -> None:
        self.liquids, self.rule, self._find_terms = liquids, rule, terms
        self.CASs = [liquid.CAS for liquid in liquids]
        self.MWs = [liquid.MW for liquid in liquids]
        self._excesses: dict[str, Excess] = {}
        self._electrolytes: dict[str, list[int]] = {}

    def excess(self, prop: str) -> Excess:
        if prop not in self._excesses:
            first = {CAS: place for place, CAS in reversed(list(enumerate(self.CASs)))}
            terms = [PlacedTerm(first[a], first[b], term) for (a, b), term in self._find_terms(prop)]
            repeats = [(place, first[CAS]) for place, CAS in enumerate(self.CASs) if place != first[CAS]]
            self._excesses[prop] = Excess(terms, self.rule, repeats)
        return self._excesses[prop]

    def terms(self, prop: str) -> Sequence[PlacedTerm]:
        return self.excess(prop).terms

    def _present(self, prop: str, zs: Sequence[Values]) -> list[tuple[Values, Evaluator]]:
        return [(z, liquid.function(prop)) for z, liquid in zip(zs, self.liquids) if is_present(z)]

    def _additive(self, prop: str, zs: Sequence[Values]) -> Evaluator:
        """Molar volume, or ln(viscosity)."""
        excess, pures = self.excess(prop).at(zs), self._present(prop, zs)
        is_tabulated = isinstance(zs[0], float) and all(isinstance(pure, Table) for _, pure in pures)
        # A bound method is called more quickly than an object.
        calls = [(z, pure.__call__ if isinstance(pure, Table) else pure) for z, pure in pures]

        def total(T: Values, P: Values) -> Values:
            value = excess(T)
            if is_tabulated and type(T) is not float:
                return value + weighted_table(pures)(T, P)  # one look-up in place of one a component
            for z, pure in calls:
                value = value + z * pure(T, P)
            return value

        return total

    def _density(self, zs: Sequence[Values]) -> Evaluator:
        volume, kg_per_mol = self._additive("density", zs), 1e-3 * weighted_sum(zs, self.MWs)
        return lambda T, P: kg_per_mol / volume(T, P)

    def _viscosity(self, zs: Sequence[Values]) -> Evaluator:
        ln_viscosity = self._additive("viscosity", zs)
        return lambda T, P: exp(ln_viscosity(T, P))

    def _by_volume(self, prop: str, zs: Sequence[Values], T: Values) -> tuple[list[Values], list[Values], list[Values]]:
        volumes, pures = self._present("density", zs), self._present(prop, zs)
        return [z for z, _ in pures], [f(T, P_AMBIENT) for _, f in volumes], [f(T, P_AMBIENT) for _, f in pures]

    def _permittivity(self, zs: Sequence[Values]) -> Evaluator:
        excess = self.excess("permittivity").at(zs)
        return lambda T, P: ideal_permittivity(*self._by_volume("permittivity", zs, T)) * exp(excess(T))

    def _refractive_index(self, zs: Sequence[Values]) -> Evaluator:
        excess, volume = self.excess("refractive_index").at(zs), self._additive("density", zs)

        def index(T: Values, P: Values) -> Values:
            return ideal_refractive_index(*self._by_volume("refractive_index", zs, T), volume(T, P)) * exp(excess(T))

        return index

    def _excess_volume(self, zs: Sequence[Values]) -> Evaluator:
        excess = self.excess("density").at(zs)
        return lambda T, P: excess(T) + 0.0 * T

    def solvent_model(self, prop: str, zs: Sequence[Values]) -> Evaluator:
        """Pure curves and pair terms alone."""
        return getattr(self, f"_{prop}")(zs)

    def evaluator(self, prop: str, zs: Sequence[Values]) -> Evaluator:
        """The solvent model, or Laliberté's where thermo would use it and no measured pair does better."""
        if not self.electrolytes(prop):
            return self.solvent_model(prop, zs)
        if isinstance(zs[0], float):
            one = self._with_brine(prop, zs)
            return lambda T, P: one(T, P) if type(T) is float else np.vectorize(one, otypes=[float])(T, P)
        each = np.vectorize(lambda T, P, *row: self._with_brine(prop, row)(T, P), otypes=[float])
        return lambda T, P: each(T, P, *zs)

    def electrolytes(self, prop: str) -> list[int]:
        """The components that only Laliberté's model knows in water."""
        if prop not in self._electrolytes:
            places = []
            if prop in ("density", "viscosity") and WATER in self.CASs:
                paired = {k for i, j, _ in self.terms(prop) if WATER in (self.CASs[i], self.CASs[j]) for k in (i, j)}
                places = [i for i, CAS in enumerate(self.CASs) if i not in paired and is_laliberte_solute(CAS)]
            self._electrolytes[prop] = places
        return self._electrolytes[prop]

    def is_brine(self, prop: str, zs: Sequence[Values]) -> bool:
        """Whether there is an electrolyte, and Laliberté's model covers all that is present."""
        if not any(is_present(zs[i]) for i in self.electrolytes(prop)):
            return False
        present = self.present(zs)
        return WATER in present and all(CAS == WATER or is_laliberte_solute(CAS) for CAS in present)

    def brine_weight(self, prop: str, zs: Sequence[float]) -> float:
        """How far Laliberté's model has taken over: 0 for a solvent mixture, 1 for a brine."""
        if not self.is_brine(prop, zs):
            return 0.0
        electrolytes = [i for i in self.electrolytes(prop) if zs[i]]
        if len(electrolytes) == len(self.present(zs)) - 1:
            return 1.0
        ws = weighted_fractions(zs, self.MWs)
        return step(sum(ws[i] for i in electrolytes), 0.0, HANDOVER)

    def _laliberte(self, prop: str, zs: Sequence[float], T: float) -> float:
        present = {CAS: w for CAS, w in zip(self.CASs, weighted_fractions(zs, self.MWs)) if w}
        value = laliberte(prop, T, list(present), list(present.values()))
        if not isinstance(value, float) or not 0.0 < value < math.inf:
            raise MissingDataError(f"Laliberté's model gives no {prop} for this brine at {T:g} K")
        return value

    def _with_brine(self, prop: str, zs: Sequence[float]) -> Evaluator:
        weight = self.brine_weight(prop, zs)
        if weight == 0.0:
            return self.solvent_model(prop, zs)
        if weight == 1.0:
            return lambda T, P: self._laliberte(prop, zs, T)
        solvent_zs = weighted_fractions(zs, [float(i not in self.electrolytes(prop)) for i in range(len(zs))])
        solvent = self.solvent_model(prop, solvent_zs)
        return lambda T, P: (
            self._laliberte(prop, zs, T) * (solvent(T, P) / self._laliberte(prop, solvent_zs, T)) ** (1.0 - weight)
        )

    def present(self, zs: Sequence[Values]) -> Mapping[str, Values]:
        """The fractions of the components that are there, by CAS number."""
        fractions: dict[str, Values] = {}
        for CAS, z in zip(self.CASs, zs):
            if is_present(z):
                fractions[CAS] = fractions.get(CAS, 0.0) + z
        return fractions
