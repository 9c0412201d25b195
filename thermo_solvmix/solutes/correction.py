"""A solution's property: the solvent's value, and what each salt or solid adds to it by its mass fraction."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

from ..compounds.names import ordinary_form
from ..equations.conditions import P_AMBIENT, TINY, WATER
from ..equations.elementwise import Evaluator, Fractions, Range, Values, clip, extremes, is_present, weighted_fractions
from ..equations.smoothing import smoothstep, soft_clip
from ..mixing.blend import Blend
from ..properties import DENSITY, Property
from ..pure.liquid import catalog_liquid
from ..pure.tables import Table
from .rules import solute_rule
from .salts import Salts, added_solutes
from .solute import Solute, as_solute

BRINE_WATER_FROM = 0.001
"""The mass fraction of electrolyte at which a brine model's own water has taken the place of ours."""
LEAST_WATER = 0.1
"""With a smaller mass fraction of water among the solvents, what an acid or a gas does in water says little."""
MELT = (0.88, 0.98)
"""The mass fractions of solutes between which a solution turns into their melt. All three were chosen by trial."""


class SolutionComposition(NamedTuple):
    """One composition, or one array of them, divided into solvent and solutes."""

    solvent: Fractions
    """The solvent's mole fractions, with zero for each solute."""
    dissolved: list[tuple[Solute, Values]]
    """The solutes, each with its mass fraction in the whole."""
    W: Values
    """The mass fraction of all solutes together."""
    weight: Values
    """How far it counts as a solution, from 1 down to 0 in a melt, or where a measured pair term takes over."""


def _density_among_ions(density: Evaluator, solution: SolutionComposition, T: Values, P: Values) -> Values:
    """The solvent's density in kg/m³, where the share h that the ions hold is compressed already and yields no more.

        1/ρ = h / ρ(1 atm) + (1 − h) / ρ(P)        h = 0.108 n / (1 − W + 0.18 n)
        n = Σ s^0.65 × (mol of the solute in a kg of solution)

    s is the ionic strength of a formula unit, and 0.108 kg/mol are the six waters of a simple salt. The power and the
    0.18, which keeps h below 0.6, were chosen by trial.
    """
    if not is_present(P - P_AMBIENT):
        return density(T, P)
    n = sum(1e3 * w * solute.constants.ionic_strength**0.65 / solute.constants.MW for solute, w in solution.dissolved)
    held = 0.108 * n / (1.0 - solution.W + 0.18 * n + TINY)
    return 1.0 / (held / density(T, P_AMBIENT) + (1.0 - held) / density(T, P))


class SoluteCorrection:
    """What the solutes among a blend's components, and those that a call adds, do to one property."""

    def __init__(self, blend: Blend, prop: Property) -> None:
        self.blend = blend
        self.prop = prop
        solutes = (as_solute(blend.library, prop, CAS) for CAS in blend.CASs)
        self.places = {i: solute for i, solute in enumerate(solutes) if solute}
        """The components that are solutes, by their places."""

    def _liquid_from(self, solute: Solute) -> Range:
        """The mass fractions between which an acid or a gas in water comes to mix as a liquid. Chosen by trial.

        With a measured pair term that is where the brine model's fit ends, and otherwise as late as possible.
        """
        w_max = solute.electrolyte.w_max if solute.electrolyte else 0.0
        if w_max and self.blend.library.pair(self.prop, solute.constants.CAS or "", WATER):
            return w_max - 0.06, w_max + 0.02
        return clip(w_max, 0.7, 0.99), 1.0

    def composition(self, zs: Fractions, salts: Salts | None = None) -> SolutionComposition | None:
        """Divide mole fractions, and the added `salts`, into solvent and solutes; None if there is no solute."""
        present = [i for i in self.places if is_present(zs[i])]
        if not present and not salts:
            return None
        ws = weighted_fractions(zs, self.blend.MWs)
        solvent_mass = 1.0 - sum(ws[i] for i in present)
        masses = [(self.places[i], ws[i]) for i in present]
        if salts:
            for solute, molality in added_solutes(self.blend.library, self.prop, salts):
                masses.append((solute, 1e-3 * solute.constants.MW * molality * solvent_mass))
        total_mass = solvent_mass + sum(mass for _, mass in masses)
        dissolved = [(solute, mass / total_mass) for solute, mass in masses]
        W = 1.0 - solvent_mass / total_mass

        weight = 1.0 - smoothstep(1.0 - solvent_mass, *MELT)
        for solute, w in dissolved[: len(present)]:
            if solute.needs_water:
                water = sum(share for share, CAS in zip(ws, self.blend.CASs) if CAS == WATER) / (solvent_mass + TINY)
                is_aqueous = smoothstep(water, 0.0, LEAST_WATER) * (1.0 - smoothstep(w, *self._liquid_from(solute)))
                # A trace of acid beside a salt does not turn the solution into a melt.
                is_main_solute = smoothstep(w / (W + TINY), 0.05, 0.5)
                weight = weight * (1.0 - is_main_solute * (1.0 - is_aqueous))

        # The tiny amounts give a solvent, which then has no weight, to the states that are all solute.
        moles = [0.0 * z if i in self.places else z + TINY * is_present(z) for i, z in enumerate(zs)]
        total_moles = sum(moles) + TINY * (extremes(weight)[1] == 0.0)
        return SolutionComposition([n / total_moles for n in moles], dissolved, clip(W, 0.0, 1.0), weight)

    @cached_property
    def _brine_water_offset(self) -> Callable[[Values], Values]:
        """The brine model's pure water less ours, over T, in the form in which solutes add."""
        rule = solute_rule(self.prop)
        assert rule.brine is not None
        theirs = rule.brine.water
        water = catalog_liquid(WATER, self.blend.library)
        from_working = self.prop.rule.from_working

        def offset(T: float) -> float:
            T = soft_clip(T, 268.0, 430.0, 5.0)  # a brine lacks the anomalies of supercooled water
            ours = from_working(water.ambient(self.prop, T), water.MW)
            return float(rule.to_form(theirs(T), 0.0) - rule.to_form(ours, 0.0))

        typical_form = abs(float(rule.to_form(self.prop.priors.typical, 0.0)))
        table = Table(lambda T: offset(T) / typical_form, relative=False)
        return lambda T: offset(T) if isinstance(T, float) else table(T) * typical_form

    def _mixing_in(self, solution: SolutionComposition) -> Callable[[Values, Values], Values]:
        """The function that takes the solvent's form y0 and T to the solution's form y.

            y = a y0 + Σ_i w_i (e_i in water + x_o Σ_j x_j (e_i in j − e_i in water))

        a is 1 for a logarithm and 1 − W for a specific quantity. The solvents j other than water have the mole
        fraction x_o together, which stands there a second time because a solute holds on to the water first. A brine
        model's effects belong to its own pure water, so with its solutes that takes the place of ours.
        """
        CASs = self.blend.CASs
        W = solution.W
        solvent_share = 1.0 if solute_rule(self.prop).is_logarithmic else 1.0 - W
        others = [(CAS, x) for CAS, x in zip(CASs, solution.solvent) if CAS != WATER and is_present(x)]
        organic = sum(x for CAS, x in others if ordinary_form(CAS) != WATER)
        in_brine_model = [w for solute, w in solution.dissolved if solute.electrolyte]
        solvent_ws = weighted_fractions(solution.solvent, self.blend.MWs)
        water = 1.0 - sum(w for CAS, w in zip(CASs, solvent_ws) if CAS != WATER)
        brine_water_share = smoothstep(sum(in_brine_model, 0.0), 0.0, BRINE_WATER_FROM) * water * solvent_share

        def form(solvent_form: Values, T: Values) -> Values:
            total = solvent_share * solvent_form
            for solute, w in solution.dissolved:
                effect = solute.in_water(W, T)
                if others:
                    effect = effect + organic * sum(x * solute.transfer(CAS, W, T) for CAS, x in others)
                total = total + w * effect
            if in_brine_model:
                total = total + brine_water_share * self._brine_water_offset(T)
            return total

        return form

    @cached_property
    def _of_density(self) -> "SoluteCorrection":
        return SoluteCorrection(self.blend, DENSITY)

    def evaluator(self, zs: Fractions, salts: Salts | None, of_liquids: Callable[[Fractions], Evaluator]) -> Evaluator:
        """The property as a function of T and P. `of_liquids` gives that for a composition that mixes as liquids.

        Between a solution and a melt it is the geometric mean of the two, by the solution's weight.
        """
        solution = self.composition(zs, salts)
        if solution is None or extremes(solution.weight)[1] == 0.0:
            return of_liquids(zs)
        rule = solute_rule(self.prop)
        form = self._mixing_in(solution)
        solvent = of_liquids(solution.solvent)
        if self.prop is DENSITY and any(solute.constants.ionic_strength for solute, _ in solution.dissolved):
            solvent = partial(_density_among_ions, solvent, solution)
        solvent_density = solution_density = None
        if self.prop.rule.uses_mixture_volume:
            density_of_liquids = partial(self.blend.evaluator, DENSITY)
            solvent_density = self._of_density.evaluator(solution.solvent, None, density_of_liquids)
            solution_density = self._of_density.evaluator(zs, salts, density_of_liquids)

        def dissolved(T: Values, P: Values) -> Values:
            solvent_form = rule.to_form(solvent(T, P), solvent_density(T, P) if solvent_density else 0.0)
            return rule.from_form(form(solvent_form, T), solution_density(T, P) if solution_density else 0.0)

        weight = solution.weight
        if extremes(weight)[0] == 1.0:
            return dissolved
        melt = of_liquids(zs)
        # Near the melt a solution's value can be absurd, even negative, where it has next to no weight.
        return lambda T, P: clip(dissolved(T, P), 1e-30, 1e30) ** weight * melt(T, P) ** (1.0 - weight)
