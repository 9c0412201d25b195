"""The uncertainty budget of one value: its independent errors, and the sources of its parts.

The numbers here were chosen by trial, so that the intervals of `solvmix bank validate` hold their share of the rows.
"""

from collections.abc import Iterable
from functools import partial
from itertools import combinations

from ..compounds.names import name_of, ordinary_form
from ..compounds.volatility import react_on_mixing
from ..equations.conditions import NEGLIGIBLE, WATER
from ..equations.elementwise import (
    Fractions,
    Values,
    anywhere,
    at_each,
    clip,
    exp,
    extremes,
    hypot,
    is_present,
    outside,
    weighted_fractions,
    weighted_sum,
)
from ..equations.weighting import langmuir_fraction
from ..mixing.weighted import WeightedComposition
from ..model.model import TRACE, Model
from ..model.named_methods import named_equation
from ..packs.entries import SOLVMIX, PairTerm
from ..papers import zuber_2014
from ..properties import Property
from ..properties.rules import SurfaceRule, WeightedRule
from ..solutes.correction import SolutionComposition
from ..solutes.permittivity import salt_remarks
from ..solutes.ranges import effect_error, known_effect, unknown_solute_error, unmodelled_solutes
from ..solutes.salts import Molalities, Salts
from ..solutes.solute import Solute
from .explanation import Part, Remark
from .half_widths import (
    ideal_error,
    pair_weight,
    pure_error,
    pure_origin,
    pure_weight,
    term_error,
    term_size,
    thermo_origin,
)
from .pressure import pressure_error, typical_error

BASES = ("measured", "predicted", "ideal")
"""What a value can rest on, from the strongest to the weakest."""
DILUTE = 0.05
"""Below this weight a pair's error shrinks in step with dilution, as its effect does."""
SURFACTANT = 8.0
"""The enrichment that a solute without a term may have in water: about that of hexanol."""
REACTION_FACTOR = 7.0
"""How many times further from ideal mixing a pair that reacts is, as formalin and hydrofluoric acid are."""
PAIRING_ERROR = 0.3
"""The share of the permittivity that ion pairs may add or take at 1 mol/kg, with borrowed parameters."""
OWN_IONS_ERROR = 0.35
GENERAL_IONS_ERROR = 0.6
BORROWED_IONS_ERROR = 1.0
"""Errors relative to the ions' effect: with their own parameters, with Table 9's, and with any other or
beyond range.
"""
EQUATION_DRIFT_SPAN = 30.0
"""This many kelvins outside its range, a paper's equation gains its own error and a pure curve's drift once more."""


def weakest_basis(parts: Iterable[Part]) -> str:
    return max((part.basis for part in parts), key=BASES.index)


def _solute_part(solute: Solute, solvent: str) -> Part:
    """Where a solute's effect in one solvent comes from."""
    names = (solute.constants.name, name_of(solvent))
    known = known_effect(solute, solvent)
    if known is not None:
        return Part(names, "measured", known.origin, known.T_covered, known.sources)
    if ordinary_form(solvent) == WATER:
        origin = "estimated from its formula" if solute.constants.B is None else "built from its ions"
        return Part(names, "predicted", origin, None, ())
    return Part(names, "predicted", "carried over from water", None, _solute_part(solute, WATER).sources)


class Budget:
    """The relative errors of a value, and where its parts come from.

    On arrays, all states must have the same components, and the same ones in traces.
    """

    def __init__(
        self,
        model: Model,
        prop: Property,
        T: Values,
        P: Values,
        zs: Fractions,
        method: str,
        salts: Salts | None = None,
    ) -> None:
        self.model = model
        self.prop = prop
        self.T = T
        self.zs = zs
        self.errors: list[Values] = []
        self.pairs: list[Part] = []
        self.pures: list[Part] = []
        self.notes: list[str] = []
        self.present = [i for i, z in enumerate(zs) if is_present(z)]
        solution = model.solutes(prop).composition(zs, salts)
        if solution is not None and anywhere(solution.weight >= 0.5):
            self._add_solutes(solution)
        self.errors.append(pressure_error(model.blend, prop, T, P, self.zs))
        if solution is not None and prop.responds_to_pressure:  # no solute is measured under pressure
            self.errors.append(2.0 * solution.W * typical_error(prop, P))
        if method != SOLVMIX:
            self._add_equation(method)
            return
        self._add_solvents()
        ws = weighted_fractions(zs, model.blend.MWs)
        for melt in unmodelled_solutes(model.solutes(prop), [i for i in self.present if anywhere(zs[i] > NEGLIGIBLE)]):
            self.errors.append(unknown_solute_error(prop, ws[melt.place]) * (melt.melts_at > T))

    def _names(self, *places: int) -> tuple[str, ...]:
        return tuple(name_of(self.model.blend.CASs[i]) for i in places)

    def _add_equation(self, method: str) -> None:
        """Take in the error and the source of a paper's equation."""
        equation = named_equation(self.model.blend, self.prop, method, self.zs)
        drift = (self.prop.errors.drift + equation.error) * outside(self.T, equation.T_range) / EQUATION_DRIFT_SPAN
        self.errors += [equation.error, drift]
        basis = "ideal" if equation.CASs is None and len(self.present) > 1 else "measured"
        self.pairs.append(
            Part(self._names(*self.present), basis, "the equation as printed", equation.T_range, equation.sources)
        )

    def _add_solutes(self, solution: SolutionComposition) -> None:
        """Take in the solutes' errors and sources, and go on with the solvent's composition alone."""
        CASs = self.model.blend.CASs
        self.zs = solution.solvent
        self.present = [i for i, z in enumerate(self.zs) if anywhere(z > 1e-200)]  # more than a stand-in's amount
        ws = weighted_fractions(self.zs, self.model.blend.MWs)
        # What is known in each solvent alone says less about their mixture.
        of_mixed_solvent = 0.5 * self.prop.errors.other_solvent * (1.0 - weighted_sum(ws, ws))
        for solute, w in solution.dissolved:
            of_each_solvent = sum(ws[i] * effect_error(solute, CASs[i], solution.W, self.T) for i in self.present)
            self.errors.append(exp(w * hypot(of_each_solvent, of_mixed_solvent)) - 1.0)
            if anywhere(w > NEGLIGIBLE):
                self.pairs += [_solute_part(solute, CASs[i]) for i in self.present if anywhere(ws[i] > TRACE)]
        self.errors.append(unknown_solute_error(self.prop, solution.W) * (1.0 - solution.weight))

    def _shares(self) -> Fractions:
        """The fractions that the property mixes by."""
        if not isinstance(self.prop.rule, WeightedRule):
            return self.zs
        blend = self.model.blend
        mix = WeightedComposition(self.prop.rule, blend.liquids, blend.excess(self.prop), self.zs)
        shares = dict(zip(mix.places, mix.fractions(self.T)))
        return [shares.get(i, 0.0) for i in range(len(self.zs))]

    def _add_solvents(self) -> None:
        """Take in the errors and sources of the pairs, the pure liquids and the multicomponent rule."""
        blend = self.model.blend
        zs = self._shares()
        terms = {frozenset((i, j)): (i, j, term) for i, j, term in blend.excess(self.prop).terms}
        partners: dict[int, Values] = dict.fromkeys(self.present, 0.0)
        for pair in combinations(self.present, 2):
            i, j, term = terms.get(frozenset(pair), (*pair, None))
            weight = pair_weight(zs[i], zs[j])
            self._add_pair(i, j, term, weight * clip(weight / DILUTE, 0.0, 1.0))
            if term is not None and term.basis == "measured":
                partners[i] = partners[i] + zs[j]
                partners[j] = partners[j] + zs[i]
        for i in self.present:
            liquid = blend.liquids[i]
            self.errors.append(
                pure_weight(zs[i], partners[i]) * at_each(partial(pure_error, liquid, self.prop), self.T)
            )
            if anywhere(self.zs[i] > NEGLIGIBLE):
                self.pures.append(self._pure_part(i))
        # Σ x_i x_j x_k over all triples, from the power sums. In the equimolar ternary it is 1/27.
        triples = (1.0 - 3.0 * sum(z**2 for z in zs) + 2.0 * sum(z**3 for z in zs)) / 6.0
        if len(self.present) > 2:
            self.errors.append(self.prop.errors.third_component * (27.0 * clip(triples, 0.0, 1.0)) ** 0.5)

    def _pure_part(self, i: int) -> Part:
        """Where the pure value of component `i` comes from, as `explain` lists it."""
        liquid = self.model.blend.liquids[i]
        origin = pure_origin(liquid, self.prop)
        curve = liquid.curve(self.prop)
        basis = "predicted" if origin.kind == "estimate" else "measured"
        text = {"curve": "fitted curve", "reference": "reference equation"}.get(origin.kind, origin.kind)
        sources = origin.sources
        T = extremes(self.T)[0]
        if curve is not None and outside(T, curve.T_range) and curve.fade_distance(T):
            text = "fitted curve, returning here to the one beneath it"
            sources = (*(curve.base or thermo_origin(liquid, self.prop)).sources, *sources)
        return Part(self._names(i), basis, text, origin.T_range, sources)

    def _add_pair(self, i: int, j: int, term: PairTerm | None, weight: Values) -> None:
        """Take in one pair's error, of which the mixture has the share `weight`, and its sources."""
        blend = self.model.blend
        liquids = [blend.liquids[i], blend.liquids[j]]
        forms = {ordinary_form(liquid.CAS) for liquid in liquids}
        is_cited = anywhere((self.zs[i] > NEGLIGIBLE) & (self.zs[j] > NEGLIGIBLE))
        if term is None:
            if len(forms) > 1:  # isotopes do mix ideally
                self.errors.append(self._ideal_pair_error(i, j, weight, WATER in forms))
                self.pairs += [Part(self._names(i, j), "ideal", "ideal mixing", None, ())] if is_cited else []
            return
        size = at_each(partial(term_size, self.prop, term.layers()[-1], liquids), self.T)
        x1 = term.on_own_scale(self.zs[i], self.zs[j])
        self.errors.append(weight * term_error(self.prop, term, x1, self.T, size, WATER in forms))
        for layer in term.layers() if is_cited else ():
            origin = f"fitted to {layer.points} points" if layer.basis == "measured" else "predicted"
            x_range = layer.by_mole(layer.x_range)
            self.pairs.append(Part(self._names(i, j), layer.basis, origin, layer.T_range, layer.sources, x_range))
            if not anywhere(layer.share(x1, self.T) < 1.0):  # what lies beneath it does not show
                break

    def _ideal_pair_error(self, i: int, j: int, weight: Values, is_aqueous: bool) -> Values:
        """The error from a pair without a term. Unlike a fit's scatter, it shrinks in step with dilution."""
        prop = self.prop
        first = self.model.blend.liquids[i]
        second = self.model.blend.liquids[j]
        factor = at_each(lambda T: prop.errors.contrast(first.value(prop, T), second.value(prop, T)), self.T)
        if react_on_mixing(first.CAS, second.CAS):
            factor = REACTION_FACTOR * (1.0 if is_aqueous else 2.0)
        if is_aqueous and isinstance(prop.rule, SurfaceRule):  # a trace may be all that the surface holds
            water = self.zs[i] if ordinary_form(first.CAS) == WATER else self.zs[j]
            coverage = langmuir_fraction(1.0 - water / (self.zs[i] + self.zs[j]), SURFACTANT)
            weight = clip(weight, (coverage * water) ** 0.5, 1.0)
        return weight**2 * ideal_error(prop, is_aqueous) * factor

    def add_ions(self, ions: Molalities, fall: Values) -> list[Remark]:
        """Take in ions that lower the permittivity by the fraction `fall`. Returns what is out of range."""
        remarks = salt_remarks(ions, self.model.blend.present(self.zs), self.T)
        within = GENERAL_IONS_ERROR if remarks.general else OWN_IONS_ERROR
        if remarks.borrowed:
            within = BORROWED_IONS_ERROR
        share = within + (BORROWED_IONS_ERROR - within) * remarks.is_beyond
        paired = PAIRING_ERROR * clip(0.5 * sum(ions.values()), 0.0, 1.0) if remarks.borrowed else 0.0
        self.errors += [share * fall, paired]
        basis = "predicted" if remarks.general or remarks.borrowed else "measured"
        if any(anywhere(amount > NEGLIGIBLE) for amount in ions.values()):
            self.pairs.append(Part(tuple(ions), basis, "ion parameters", zuber_2014.ION_T_RANGE, (zuber_2014.SOURCE,)))
        self.notes += dict.fromkeys(remarks.general)
        return [
            *(Remark(text, True) for text in remarks.borrowed),
            *(Remark(text, remarks.is_beyond) for text in remarks.beyond),
        ]

    @property
    def basis(self) -> str:
        return weakest_basis(self.pairs or self.pures)

    @property
    def relative(self) -> Values:
        """The relative half-width of the 95 % interval: all errors, added in quadrature."""
        return hypot(*self.errors)
