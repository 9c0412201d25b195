"""Collecting the errors and the sources of one value."""

from functools import partial
from itertools import combinations

from ..compounds.names import name_of, ordinary_form
from ..compounds.volatility import bind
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
    weighted_fractions,
    weighted_sum,
)
from ..equations.weighting import langmuir_fraction
from ..model.model import TRACE, Model
from ..packs.entries import SOLVMIX, PairTerm
from ..papers import zuber_2014
from ..properties import Property
from ..solutes.dissolution import Parts
from ..solutes.permittivity import Molalities, Salts, salt_remarks
from ..solutes.ranges import solute_error, solute_part, unmodelled_solutes
from .explanation import Part, Remark
from .half_widths import (
    ideal_error,
    outside,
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
DILUTE = 0.05
"""Below this weight a pair's error shrinks in step with dilution, as its effect does."""
SURFACTANT = 8.0
"""The enrichment that a solute without a term may have in water: about that of hexanol."""
BINDING = 7.0
"""How many times further from ideal mixing a pair that reacts is, as formalin and hydrofluoric acid are."""
PAIRING_ERROR = 0.3
"""What pairs of ions may add or take at 1 mol/kg, in a solvent with borrowed parameters."""
SALT_ERRORS = (0.35, 0.6, 1.0)
"""Of the ions' effect: with their own parameters, with Table 9's, and with another solvent's or beyond the tables."""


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
        self.model, self.prop, self.T, self.zs = model, prop, T, zs
        self.errors: list[Values] = []
        self.pairs: list[Part] = []
        self.pures: list[Part] = []
        self.notes: list[str] = []
        self.present = [i for i, z in enumerate(zs) if is_present(z)]
        ws, parts = weighted_fractions(zs, model.blend.MWs), model.solutes(prop).parts(zs, salts)
        if parts is not None and anywhere(parts.weight >= 0.5):
            self._add_solutes(parts)
        self.errors.append(pressure_error(model, prop, T, P, self.zs))
        if parts is not None and prop.responds_to_pressure:  # no solute is measured under pressure
            self.errors.append(2.0 * parts.W * typical_error(prop, P))
        if method != SOLVMIX:
            self._add_equation(method)
            return
        self._add_solvents()
        for solute in unmodelled_solutes(model, prop, [i for i in self.present if anywhere(zs[i] > NEGLIGIBLE)]):
            self.errors.append(solute_error(prop, ws[solute.place]) * (solute.melts_at > T))

    def _names(self, *places: int) -> tuple[str, ...]:
        return tuple(name_of(self.model.blend.CASs[i]) for i in places)

    def _add_equation(self, method: str) -> None:
        equation = self.model.equation(self.prop, method, self.zs)
        self.errors += [
            equation.error,
            (self.prop.errors.drift + equation.error) * outside(self.T, equation.T_range) / 30.0,
        ]
        basis = "ideal" if equation.CASs is None and len(self.present) > 1 else "measured"
        self.pairs.append(
            Part(self._names(*self.present), basis, "the equation as printed", equation.T_range, equation.sources)
        )

    def _add_solutes(self, parts: Parts) -> None:
        """Takes them out of the composition."""
        self.zs, W = parts.solvent, parts.W
        self.present = [i for i, z in enumerate(self.zs) if anywhere(z > 1e-200)]
        ws = weighted_fractions(self.zs, self.model.blend.MWs)
        for solute, w in parts.dissolved:
            found = {i: solute_part(solute, self.model.blend.CASs[i], W, self.T) for i in self.present}
            # What is known in each solvent alone says less about their mixture.
            mixed = 0.5 * self.prop.errors.other_solvent * (1.0 - weighted_sum(ws, ws))
            self.errors.append(exp(w * hypot(sum(ws[i] * error for i, (error, _) in found.items()), mixed)) - 1.0)
            if anywhere(w > NEGLIGIBLE):
                self.pairs += [part for i, (_, part) in found.items() if anywhere(ws[i] > TRACE)]
        self.errors.append(solute_error(self.prop, W) * (1.0 - parts.weight))

    def _shares(self) -> Fractions:
        """The fractions that the property mixes by."""
        if not self.prop.is_weighted:
            return self.zs
        mix = self.model.blend.weighted(self.prop, self.zs)
        shares = dict(zip(mix.places, mix.fractions(self.T)))
        return [shares.get(i, 0.0) for i in range(len(self.zs))]

    def _add_solvents(self) -> None:
        blend, zs = self.model.blend, self._shares()
        terms = {frozenset((i, j)): (i, j, term) for i, j, term in blend.terms(self.prop)}
        partners: dict[int, Values] = dict.fromkeys(self.present, 0.0)
        for pair in combinations(self.present, 2):
            i, j, term = terms.get(frozenset(pair), (*pair, None))
            weight = pair_weight(zs[i], zs[j])
            self._add_pair(i, j, term, weight * clip(weight / DILUTE, 0.0, 1.0))
            if term is not None and term.basis == "measured":
                partners[i], partners[j] = partners[i] + zs[j], partners[j] + zs[i]
        for i in self.present:
            liquid = blend.liquids[i]
            self.errors.append(
                pure_weight(zs[i], partners[i]) * at_each(partial(pure_error, liquid, self.prop), self.T)
            )
            if anywhere(self.zs[i] > NEGLIGIBLE):
                self.pures.append(self._pure_part(i))
        # Σ x_i x_j x_k over all triples, from the power sums.
        triples = (1.0 - 3.0 * sum(z**2 for z in zs) + 2.0 * sum(z**3 for z in zs)) / 6.0
        if len(self.present) > 2:
            self.errors.append(self.prop.errors.third_component * (27.0 * clip(triples, 0.0, 1.0)) ** 0.5)

    def _pure_part(self, i: int) -> Part:
        liquid = self.model.blend.liquids[i]
        origin, curve = pure_origin(liquid, self.prop), liquid.curve(self.prop)
        basis = "predicted" if origin.kind == "estimate" else "measured"
        text = {"curve": "fitted curve", "reference": "reference equation"}.get(origin.kind, origin.kind)
        sources = origin.sources
        if curve is not None and outside(T := extremes(self.T)[0], curve.T_range) and curve.reach_towards(T):
            text = "fitted curve, returning here to the one beneath it"
            sources = (*(curve.base or thermo_origin(liquid, self.prop)).sources, *sources)
        return Part(self._names(i), basis, text, origin.T_range, sources)

    def _add_pair(self, i: int, j: int, term: PairTerm | None, weight: Values) -> None:
        blend, zs = self.model.blend, self.zs
        CASs = {ordinary_form(blend.CASs[k]) for k in (i, j)}
        aqueous = WATER in CASs
        parts = self.pairs if anywhere((zs[i] > NEGLIGIBLE) & (zs[j] > NEGLIGIBLE)) else []
        if term is None and len(CASs) == 1:  # isotopes mix ideally
            return
        if term is None:
            # Unlike a fit's scatter, a missing term's effect shrinks in step with dilution.
            contrast = at_each(
                lambda T: self.prop.contrast(*(blend.liquids[k].value(self.prop, T) for k in (i, j))), self.T
            )
            if aqueous and self.prop.favours_lower:  # a trace may be all that the surface holds
                water = zs[i] if ordinary_form(blend.CASs[i]) == WATER else zs[j]
                covered = langmuir_fraction(1.0 - water / (zs[i] + zs[j]), SURFACTANT)
                weight = clip(weight, (covered * water) ** 0.5, 1.0)
            if bind(blend.CASs[i], blend.CASs[j]):
                contrast = BINDING * (1.0 if aqueous else 2.0)
            self.errors.append(weight**2 * ideal_error(self.prop, aqueous) * contrast)
            parts.append(Part(self._names(i, j), "ideal", "ideal mixing", None, ()))
            return
        size = at_each(partial(term_size, self.prop, term.layers()[-1], [blend.liquids[i], blend.liquids[j]]), self.T)
        x1 = term.on_own_scale(zs[i], zs[j])
        self.errors.append(weight * term_error(self.prop, term, x1, self.T, size, aqueous))
        for layer in term.layers():
            origin = f"fitted to {layer.points} points" if layer.basis == "measured" else "predicted"
            parts.append(
                Part(self._names(i, j), layer.basis, origin, layer.T_range, layer.sources, layer.by_mole(layer.x_range))
            )
            if not anywhere(layer.share(x1, self.T) < 1.0):
                break

    def add_ions(self, ions: Molalities, fall: Values) -> list[Remark]:
        """Take in ions that lower the permittivity by the fraction `fall`. Returns what is out of range."""
        remarks = salt_remarks(ions, self.model.blend.present(self.zs), self.T)
        within = SALT_ERRORS[2 if remarks.borrowed else int(bool(remarks.general))]
        share = within + (SALT_ERRORS[2] - within) * remarks.is_beyond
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
        return max((part.basis for part in self.pairs or self.pures), key=BASES.index)

    @property
    def relative(self) -> Values:
        return hypot(*self.errors)
