"""A list of components with all that the model knows of it."""

from collections.abc import Sequence
from functools import cached_property, partial

from ..compounds.ions import component_ions
from ..compounds.names import name_of
from ..equations.elementwise import Evaluator, Fractions, Values, extremes, is_present, weighted_fractions
from ..equilibrium.freezing import Freezing
from ..errors import UnknownComponentError
from ..gibbs.nrtl import ActivityTerms
from ..gibbs.parameters.selection import activity_terms
from ..gibbs.selection import solution_of
from ..gibbs.solution import Solution
from ..mixing.blend import Blend
from ..packs.entries import SOLVMIX
from ..packs.library import Library
from ..papers import zuber_2014
from ..properties import EXCESS_VOLUME, PERMITTIVITY, Property
from ..pure.liquid import Liquid, catalog_liquid, tabulated_liquid
from ..solutes.correction import SoluteCorrection
from ..solutes.permittivity import split_ions, with_ions
from ..solutes.rules import solute_rule
from ..solutes.salts import Salts
from ..solutes.solute import melt_pair
from .named_methods import named_evaluator
from .options import DEFAULT_RULE, Options
from .predictors import predict_term

TRACE = 0.01
"""Up to this fraction, by mole and by mass, a component that the model knows nothing of is left out. By convention."""


class Model:
    """Some liquids with a library's entries for them. Every route asks one of these for its numbers."""

    def __init__(self, liquids: Sequence[Liquid], library: Library, options: Options) -> None:
        self.library = library
        self.predict = options.predict
        self.blend = Blend(liquids, library, options.rule, predict_term if options.predict else None)
        self.salt_components = [i for i, CAS in enumerate(self.blend.CASs) if component_ions(CAS)]
        """The places of the components that are salts, strong acids or ions."""
        self._solutes: dict[Property, SoluteCorrection] = {}

    @cached_property
    def activity_terms(self) -> ActivityTerms:
        """The activity parameters of the pairs, with their ranges and sources."""
        return activity_terms(self.library, self.blend.CASs, self.predict)

    @cached_property
    def solution(self) -> Solution:
        """The Gibbs energies of the liquid and its vapour."""
        return solution_of(self.activity_terms, [liquid.ln_vapor_pressures for liquid in self.blend.liquids])

    @cached_property
    def freezing(self) -> Freezing:
        return Freezing(self.blend.CASs, self.blend.MWs, self.library, self.predict)

    def solutes(self, prop: Property) -> SoluteCorrection:
        """What the solutes do to a property."""
        if prop not in self._solutes:
            self._solutes[prop] = SoluteCorrection(self.blend, prop.excess_of or prop)
        return self._solutes[prop]

    def evaluator(self, prop: Property, zs: Fractions, method: str = SOLVMIX, salts: Salts | None = None) -> Evaluator:
        """A property at these mole fractions, as a function of T and P. A trace without any data is left out."""
        if not self._traces(zs):
            return self._of_all_components(prop, zs, method, salts)

        def without_unknown_traces(T: Values, P: Values) -> Values:
            return self.known_part(prop, zs, method, salts, T, P)[0]

        try:
            whole = self._of_all_components(prop, zs, method, salts)
        except UnknownComponentError:
            return without_unknown_traces

        def evaluate(T: Values, P: Values) -> Values:
            try:
                return whole(T, P)
            except UnknownComponentError:
                return without_unknown_traces(T, P)

        return evaluate

    def _traces(self, zs: Fractions) -> set[str]:
        """The compounds that are there, but nowhere above the fraction of a trace by mole or by mass."""
        if isinstance(zs[0], float) and min(zs) > TRACE:
            return set()
        by_mole = [i for i, z in enumerate(zs) if 0.0 < extremes(z)[1] <= TRACE]
        ws = weighted_fractions(zs, self.blend.MWs) if by_mole else ()
        return {self.blend.CASs[i] for i in by_mole if extremes(ws[i])[1] <= TRACE}

    def known_part(
        self, prop: Property, zs: Fractions, method: str, salts: Salts | None, T: Values, P: Values
    ) -> tuple[Values, Fractions]:
        """A property's value, and the mole fractions that it is of: without the traces that have no data."""
        traces = self._traces(zs)
        while True:
            try:
                return self._of_all_components(prop, zs, method, salts)(T, P), zs
            except UnknownComponentError as error:
                if error.CAS not in traces:
                    raise
                traces.remove(error.CAS)
                zs = weighted_fractions(zs, [float(CAS != error.CAS) for CAS in self.blend.CASs])

    def _of_all_components(self, prop: Property, zs: Fractions, method: str, salts: Salts | None) -> Evaluator:
        """A property as a function of T and P: that of the liquids, and then what the ions or solutes do to it."""
        if prop is PERMITTIVITY:
            zs, ions = split_ions(self.blend, zs, salts)
            solvent = self._of_liquids(prop, method, zs)
            return with_ions(solvent, self.blend, zs, ions, method == zuber_2014.METHOD) if ions else solvent
        # A paper's equation covers its own components, whatever they are.
        has_solutes = salts or (method == SOLVMIX and self.solutes(prop).places)
        if prop is EXCESS_VOLUME or not has_solutes:
            return self._of_liquids(prop, method, zs)
        return self.solutes(prop).evaluator(zs, salts, partial(self._of_liquids, prop, method))

    def _of_liquids(self, prop: Property, method: str, zs: Fractions) -> Evaluator:
        """A property as a function of T and P, with every component mixed in as a liquid."""
        for i in self.salt_components:
            # Sulfuric acid is measured as a liquid.
            is_liquid = solute_rule(prop).takes_melts or melt_pair(self.library, prop, self.blend.CASs[i])
            if is_present(zs[i]) and not is_liquid:
                raise no_model_for_salt(prop, self.blend.CASs[i])
        if method == SOLVMIX:
            return self.blend.evaluator(prop, zs)
        return named_evaluator(self.blend, prop, method, zs)


def no_model_for_salt(prop: Property, CAS: str) -> UnknownComponentError:
    """The refusal to mix a salt in as a liquid: thermo's data are of the melt, and say nothing about a solution."""
    return UnknownComponentError(f"no model here gives the {prop.label} of {name_of(CAS)} in this solvent", CAS)


def tabulated_model(CASs: Sequence[str], library: Library, options: Options) -> Model:
    """The model of compounds with thermo's default data, with tables for many states."""
    return Model([tabulated_liquid(CAS, library) for CAS in CASs], library, options)


def catalog_model(CASs: Sequence[str], library: Library, rule: str = DEFAULT_RULE) -> Model:
    """The model of compounds with thermo's default data, without tables, which would not pay for a few states."""
    return Model([catalog_liquid(CAS, library) for CAS in CASs], library, Options(rule))
