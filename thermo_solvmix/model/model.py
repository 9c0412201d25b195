"""A property by any method: the default model or a named equation, with ions where they belong."""

from collections.abc import Mapping, Sequence
from functools import cached_property, partial

from ..compounds.ions import component_ions
from ..compounds.names import name_of
from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import Evaluator, Fractions, Values, extremes, is_present, weighted_fractions, weighted_sum
from ..equilibrium.freezing import Freezing
from ..errors import MissingDataError, UnknownComponentError
from ..gibbs.parameters.selection import activity_terms
from ..gibbs.solution import Solution
from ..mixing.blend import Blend
from ..mixing.selection import Options, select_terms
from ..packs.entries import SOLVMIX, Equation, Sample
from ..packs.library import Library
from ..papers import zuber_2014
from ..properties import DENSITY, PROPERTIES, Property, property_named
from ..pure.liquid import tabulated_liquid
from ..solutes.dissolution import Solutes
from ..solutes.permittivity import Molalities, Salts, ion_molalities, salt_factor
from ..solutes.solute import melt_pair

TRACE = 0.01
"""Up to this fraction, by mole and by mass, a component that the model knows nothing of is left out."""


class Model:
    """A `Blend` together with the published equations that users can choose instead."""

    def __init__(self, blend: Blend, library: Library, predict: bool = True) -> None:
        self.blend, self.library, self.predict, self.equations = blend, library, predict, library.equations
        self._solutes: dict[Property, Solutes] = {}

    @cached_property
    def solution(self) -> Solution:
        terms = activity_terms(self.library, self.blend.CASs, self.predict)
        return Solution(terms, [liquid.ln_vapor_pressures for liquid in self.blend.liquids])

    @cached_property
    def freezing(self) -> Freezing:
        return Freezing(self.blend.CASs, self.blend.MWs, self.library, self.predict)

    def solutes(self, prop: Property) -> Solutes:
        if prop not in self._solutes:
            self._solutes[prop] = Solutes(
                self.blend, prop.excess_of or prop, self.library, partial(self.solutes, DENSITY)
            )
        return self._solutes[prop]

    def named_methods(self, prop: Property) -> set[str]:
        """The methods that cover these components, or at least two of them when the others are absent."""
        CASs = set(self.blend.CASs)
        return {
            equation.method
            for equation in self._candidates(prop)
            if equation.covers(list(CASs)) or len(CASs.intersection(equation.CASs or ())) > 1
        }

    def _candidates(self, prop: Property) -> list[Equation]:
        names = (prop.name, prop.excess_of.name) if prop.excess_of else (prop.name,)
        return [equation for name in names for equation in self.equations if equation.prop == name]

    def equation(self, prop: Property, method: str, zs: Fractions) -> Equation:
        present = list(self.blend.present(zs))
        named = [equation for equation in self._candidates(prop) if equation.method == method]
        if covering := [equation for equation in named if equation.covers(present)]:
            # For a pure liquid several may do; the one for the whole list of components is the mixture's limit.
            return next((equation for equation in covering if equation.covers(self.blend.CASs)), covering[0])
        if named:
            covered = "; ".join(" + ".join(map(name_of, equation.CASs or ())) for equation in named)
            raise ValueError(f"{method} does not cover {' + '.join(map(name_of, present))}; it covers {covered}")
        known = sorted({SOLVMIX, *(equation.method for equation in self._candidates(prop))})
        raise ValueError(f"there is no method {method!r} for {prop.name}; the methods are {', '.join(known)}")

    @cached_property
    def salt_components(self) -> dict[int, dict[str, int]]:
        return {i: ions for i, CAS in enumerate(self.blend.CASs) if (ions := component_ions(CAS))}

    def split_ions(self, zs: Fractions, salts: Salts | None) -> tuple[Fractions, Molalities]:
        """The ion-free mole fractions, and the molalities of the given ions plus those among the components."""
        ions = ion_molalities(salts or {})
        listed = {i: parts for i, parts in self.salt_components.items() if is_present(zs[i])}
        if not listed:
            return zs, ions
        is_solvent = [float(i not in listed) for i in range(len(zs))]
        kilograms = 1e-3 * weighted_sum(zs, [flag * MW for flag, MW in zip(is_solvent, self.blend.MWs)])
        if extremes(kilograms)[0] <= 0.0:
            raise MissingDataError("the permittivity of a salt needs a solvent")
        for i, parts in listed.items():
            for ion, count in parts.items():
                ions[ion] = ions.get(ion, 0.0) + count * zs[i] / kilograms
        return weighted_fractions(zs, is_solvent), ions

    def evaluator(self, prop: Property, zs: Fractions, method: str, salts: Salts | None = None) -> Evaluator:
        traces = self.traces(zs)
        if not traces:
            return self._evaluator(prop, zs, method, salts)

        def without_unknown_traces(T: Values, P: Values) -> Values:
            return self.known_part(prop, zs, method, salts, T, P)[0]

        try:
            whole = self._evaluator(prop, zs, method, salts)
        except UnknownComponentError:
            return without_unknown_traces

        def evaluate(T: Values, P: Values) -> Values:
            try:
                return whole(T, P)
            except UnknownComponentError:
                return without_unknown_traces(T, P)

        return evaluate

    def traces(self, zs: Fractions) -> list[int]:
        if isinstance(zs[0], float) and min(zs) > TRACE:
            return []
        few = [i for i, z in enumerate(zs) if 0.0 < extremes(z)[1] <= TRACE]
        ws = weighted_fractions(zs, self.blend.MWs) if few else ()
        return [i for i in few if extremes(ws[i])[1] <= TRACE]

    def known_part(
        self, prop: Property, zs: Fractions, method: str, salts: Salts | None, T: Values, P: Values
    ) -> tuple[Values, Fractions]:
        """The value, and the composition that it is of: without the traces for which there is none."""
        traces = {self.blend.CASs[i] for i in self.traces(zs)}
        while True:
            try:
                return self._evaluator(prop, zs, method, salts)(T, P), zs
            except UnknownComponentError as error:
                if error.CAS not in traces:
                    raise
                traces.remove(error.CAS)
                zs = weighted_fractions(zs, [float(CAS != error.CAS) for CAS in self.blend.CASs])

    def _evaluator(self, prop: Property, zs: Fractions, method: str, salts: Salts | None) -> Evaluator:
        if not prop.takes_ions:
            return self._with_solutes(prop, zs, method, salts)
        zs, ions = self.split_ions(zs, salts)
        solvent = self.blend.solvent_model(prop, zs) if method == SOLVMIX else self._named(prop, zs, method)
        if not ions:
            return solvent
        present = [(z, liquid) for z, liquid in zip(zs, self.blend.liquids) if is_present(z)]
        CASs, MWs = [liquid.CAS for _, liquid in present], [liquid.MW for _, liquid in present]

        def with_ions(T: Values, P: Values) -> Values:
            if method == zuber_2014.METHOD:
                Vms = zuber_2014.rackett_volumes(T, CASs)
            else:
                Vms = [liquid.function(DENSITY)(T, P_AMBIENT) for _, liquid in present]
            value = solvent(T, P)
            return value * salt_factor(
                ions, CASs, [z for z, _ in present], MWs, Vms, None if method == zuber_2014.METHOD else value
            )

        return with_ions

    def _liquids(self, prop: Property, method: str, zs: Fractions) -> Evaluator:
        if not prop.takes_melts:
            present = (i for i in self.salt_components if is_present(zs[i]))
            # Sulfuric acid is measured as a liquid.
            self.refuse_salts(prop, [i for i in present if not melt_pair(self.library, prop, self.blend.CASs[i])])
        return self.blend.solvent_model(prop, zs) if method == SOLVMIX else self._named(prop, zs, method)

    def _with_solutes(self, prop: Property, zs: Fractions, method: str, salts: Salts | None) -> Evaluator:
        if prop.excess_of is not None or (method != SOLVMIX and not salts):
            return self._liquids(prop, method, zs)
        return self.solutes(prop).evaluator(zs, salts, partial(self._liquids, prop, method))

    def refuse_salts(self, prop: Property, salts: Sequence[int]) -> None:
        """thermo's data for a salt are those of the melt or the crystal, which say nothing about a solution."""
        if salts:
            CAS = self.blend.CASs[salts[0]]
            raise UnknownComponentError(f"no model here gives the {prop.label} of {name_of(CAS)} in this solvent", CAS)

    def _named(self, prop: Property, zs: Fractions, method: str) -> Evaluator:
        equation = self.equation(prop, method, zs)
        if equation.prop != prop.name:
            return lambda T, P: self._excess_volume(equation, zs, T)
        if prop.excess_of is not None:
            return lambda T, P: self._printed(equation, self.blend.present(zs), T)
        return partial(self._at_pressure, prop, equation, zs)

    def _printed(self, equation: Equation, fractions: Mapping[str, Values], T: Values) -> Values:
        liquids = dict(zip(self.blend.CASs, self.blend.liquids))

        def pure(name: str, CAS: str) -> Values:
            return liquids[CAS].value(property_named(name, PROPERTIES), T)

        return equation.function(Sample(T, fractions, self.blend.rule, pure)) + 0.0 * T

    def _excess_volume(self, density: Equation, zs: Fractions, T: Values) -> Values:
        present, MWs = self.blend.present(zs), dict(zip(self.blend.CASs, self.blend.MWs))
        ideal = sum(z * MWs[CAS] / self._printed(density, {CAS: 1.0}, T) for CAS, z in present.items())
        return 1e-3 * (weighted_sum(zs, self.blend.MWs) / self._printed(density, present, T) - ideal)

    def _at_pressure(self, prop: Property, equation: Equation, zs: Fractions, T: Values, P: Values) -> Values:
        """A printed equation, with the default model's response to pressure."""
        blend = self.blend
        value = self._printed(equation, blend.present(zs), T)
        if not extremes(value)[0] > prop.smallest:
            raise MissingDataError(f"{equation.method} gives no physical {prop.name} this far outside its range")
        if not prop.responds_to_pressure or not is_present(P - P_AMBIENT):
            return value
        return value * blend.solvent_model(prop, zs)(T, P) / blend.solvent_model(prop, zs)(T, P_AMBIENT)


def tabulated_model(CASs: Sequence[str], library: Library, options: Options) -> Model:
    """Of compounds with thermo's default data, for many states."""
    liquids = [tabulated_liquid(CAS, library) for CAS in CASs]
    blend = Blend(liquids, lambda prop: select_terms(library, prop, CASs, options.predict), options.rule)
    return Model(blend, library, options.predict)
