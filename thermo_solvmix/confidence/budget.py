"""Collecting the errors and the sources of one value."""

import math
from collections.abc import Sequence
from itertools import combinations

from ..compounds.names import name_of
from ..equations.conditions import P_AMBIENT, WATER
from ..model.methods import Model
from ..model.salts import Molalities, salt_remarks
from ..packs.entries import SOLVMIX, PairTerm
from ..papers import zuber_2014
from ..properties import DENSITY, Property
from .coverage import Coverage
from .explanation import Explanation, Part
from .miscibility import SPLIT_NOTE, probably_splits
from .uncertainty import ideal_error, outside, pair_weight, pure_error, pure_origin, pure_weight, term_error

BASES = ("measured", "predicted", "ideal")
LALIBERTE_SOURCE = "Laliberté 2009, doi:10.1021/je8008123"
SALT_ERRORS = (0.35, 0.6, 1.0)
"""Of the ions' effect: with their own parameters, with Table 9's, and with another solvent's or beyond the tables."""


class Budget:
    """The relative errors of a value, and where its parts come from."""

    def __init__(self, model: Model, prop: Property, T: float, P: float, zs: Sequence[float], method: str) -> None:
        self.model, self.prop, self.T, self.zs = model, prop, T, zs
        self.errors = [prop.errors.pressure * abs(P - P_AMBIENT) / 1e8]
        self.pairs: list[Part] = []
        self.pures: list[Part] = []
        self.notes: list[str] = []
        self.present = [i for i, z in enumerate(zs) if z]
        if method != SOLVMIX:
            self._add_equation(method)
        elif prop.laliberte and model.blend.is_brine(prop, zs):
            self.errors.append(prop.laliberte.error)
            self.pairs.append(
                Part(self._names(*self.present), "measured", "Laliberté's model", None, (LALIBERTE_SOURCE,))
            )
        else:
            self._add_default()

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

    def _add_default(self) -> None:
        blend, zs = self.model.blend, self.zs
        terms = {frozenset((i, j)): (i, j, term) for i, j, term in blend.terms(self.prop)}
        partners = dict.fromkeys(self.present, 0.0)
        for pair in combinations(self.present, 2):
            i, j, term = terms.get(frozenset(pair), (*pair, None))
            self._add_pair(i, j, term)
            if term is not None and term.basis == "measured":
                partners[i], partners[j] = partners[i] + zs[j], partners[j] + zs[i]
        for i in self.present:
            liquid = blend.liquids[i]
            origin = pure_origin(liquid, self.prop)
            self.errors.append(pure_weight(zs[i], partners[i]) * pure_error(liquid, self.prop, self.T))
            basis = "predicted" if origin.kind == "estimate" else "measured"
            text = {"curve": "fitted curve", "reference": "reference equation"}.get(origin.kind, origin.kind)
            self.pures.append(Part(self._names(i), basis, text, origin.T_range, origin.sources))
        for i in self.model.salt_components:
            if zs[i]:
                self.errors.append(self.prop.errors.ideal_aqueous * min(1.0, 20.0 * zs[i]))
                self.notes.append(
                    f"there is no model for dissolved {self._names(i)[0]}: thermo mixes in the molten salt"
                )
        # Σ x_i x_j x_k over all triples, from the power sums.
        triples = (1.0 - 3.0 * sum(z**2 for z in zs) + 2.0 * sum(z**3 for z in zs)) / 6.0
        if len(self.present) > 2:
            self.errors.append(self.prop.errors.third_component * math.sqrt(27.0 * max(triples, 0.0)))

    def _add_pair(self, i: int, j: int, term: PairTerm | None) -> None:
        blend, zs = self.model.blend, self.zs
        aqueous, weight = WATER in (blend.CASs[i], blend.CASs[j]), pair_weight(zs[i], zs[j])
        if term is None:
            # Unlike a fit's scatter, a missing term's effect shrinks in step with dilution.
            contrast = self.prop.contrast(*(blend.liquids[k].value(self.prop, self.T) for k in (i, j)))
            self.errors.append(weight**2 * ideal_error(self.prop, aqueous) * contrast)
            self.pairs.append(Part(self._names(i, j), "ideal", "ideal mixing", None, ()))
            return
        size = term(0.5, min(max(self.T, term.T_range[0]), term.T_range[1]))
        if self.prop.term_is_volume:
            size /= 0.5 * sum(float(blend.liquids[k].function(DENSITY)(self.T, P_AMBIENT)) for k in (i, j))
        self.errors.append(weight * term_error(self.prop, term, zs[i] / (zs[i] + zs[j]), self.T, size, aqueous))
        origin = f"fitted to {term.points} points" if term.basis == "measured" else "predicted"
        self.pairs.append(Part(self._names(i, j), term.basis, origin, term.T_range, term.sources, term.x_range))

    def add_ions(self, ions: Molalities, fall: float) -> list[str]:
        """Take in ions that lower the permittivity by the fraction `fall`. Returns what is out of range."""
        remarks = salt_remarks(ions, self.model.blend.present(self.zs), self.T)
        grade = 2 if remarks.borrowed or remarks.beyond else int(bool(remarks.general))
        self.errors.append(SALT_ERRORS[grade] * fall)
        basis = "predicted" if remarks.general or remarks.borrowed else "measured"
        self.pairs.append(Part(tuple(ions), basis, "ion parameters", zuber_2014.ION_T_RANGE, (zuber_2014.SOURCE,)))
        self.notes += remarks.general
        return remarks.borrowed + remarks.beyond

    @property
    def basis(self) -> str:
        return max((part.basis for part in self.pairs or self.pures), key=BASES.index)

    @property
    def relative(self) -> float:
        return math.hypot(*self.errors)


def explain_state(
    model: Model, prop: Property, T: float, P: float, zs: Sequence[float], method: str, ions: Molalities | None = None
) -> Explanation:
    value = float(model.evaluator(prop, zs, method, ions)(T, P))
    if prop.takes_ions:
        solvents, ions = model.split_ions(zs, ions)
        zs = [float(z) for z in solvents]
    budget = Budget(model, prop, T, P, zs, method)
    beyond = Coverage(model, prop, zs, method).remarks(T, P)
    if ions and any(ions.values()):
        beyond += budget.add_ions(ions, abs(1.0 - value / float(model.evaluator(prop, zs, method)(T, P))))
    notes = beyond + budget.notes
    splits = probably_splits(T, model.blend.present(zs))
    if splits:
        notes.insert(0, SPLIT_NOTE)
    parts = (*budget.pairs, *budget.pures)
    return Explanation(
        property=prop.name,
        value=value,
        unit=prop.unit,
        uncertainty=value * budget.relative,
        basis=budget.basis,
        method=method,
        in_range=not beyond,
        sources=tuple(dict.fromkeys(source for part in parts for source in part.sources)),
        T=T,
        pairs=tuple(budget.pairs),
        pures=tuple(budget.pures),
        notes=tuple(notes),
        splits=splits,
    )
