"""A solution: the solvent's value, and what each salt or solid adds to it by its mass fraction."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

from ..compounds.names import ordinary_form
from ..equations.conditions import P_AMBIENT, WATER
from ..equations.elementwise import Evaluator, Fractions, Range, Values, clip, extremes, is_present, weighted_fractions
from ..equations.smoothing import smoothstep, soft_clip
from ..mixing.blend import Blend
from ..packs.library import Library
from ..properties import Property
from ..pure.liquid import catalog_liquid
from ..pure.tables import Table
from .permittivity import Salts
from .solute import Dissolved, added_solutes, as_solute

HANDOVER = 0.001
"""The mass fraction of electrolyte at which a brine model's own water has taken the place of ours."""
LEAST_WATER = 0.1
"""With less water than this among the solvents, what an acid or a gas does in water says little."""
MELT = (0.88, 0.98)
"""The mass fractions of solutes between which a solution turns into their melt."""


class Parts(NamedTuple):
    """One composition, or one array of them, taken apart."""

    solvent: Fractions
    """Mole fractions, with zero for each solute."""
    dissolved: list[tuple[Dissolved, Values]]
    """With their mass fractions in the whole."""
    W: Values
    """The sum of those."""
    weight: Values
    """How far it counts as a solution: 0 in a melt, and where a measured pair term takes over."""


def _among_ions(density: Evaluator, parts: Parts, T: Values, P: Values) -> Values:
    """The solvent's density. What the ions hold of it is compressed already: about six molecules for a simple salt."""
    if not is_present(P - P_AMBIENT):
        return density(T, P)
    load = sum(1e3 * w * solute.facts.strength**0.65 / solute.facts.MW for solute, w in parts.dissolved)
    held = 0.108 * load / (1.0 - parts.W + 0.18 * load + 1e-300)
    return 1.0 / (held / density(T, P_AMBIENT) + (1.0 - held) / density(T, P))


class Solutes:
    """One property of a blend."""

    def __init__(self, blend: Blend, prop: Property, library: Library, of_density: Callable[[], "Solutes"]) -> None:
        self.blend, self.prop, self.library, self._of_density = blend, prop, library, of_density
        self.places = {i: found for i, CAS in enumerate(blend.CASs) if (found := as_solute(library, prop, CAS))}

    def _handover(self, solute: Dissolved) -> Range:
        """The mass fractions between which a liquid solute comes to mix as a liquid: early, if it has a pair term."""
        most = solute.electrolyte.most if solute.electrolyte else 0.0
        if most and self.library.pair(self.prop, solute.facts.CAS or "", WATER):
            return most - 0.06, most + 0.02
        return clip(most, 0.7, 0.99), 1.0

    def parts(self, zs: Fractions, salts: Salts | None = None) -> Parts | None:
        """None without solutes."""
        present = [i for i in self.places if is_present(zs[i])]
        if not present and not salts:
            return None
        ws = weighted_fractions(zs, self.blend.MWs)
        solvent_mass = 1.0 - sum(ws[i] for i in present)
        masses = [(self.places[i], ws[i]) for i in present]
        for solute, molality in added_solutes(self.library, self.prop, salts or {}):
            masses.append((solute, 1e-3 * solute.facts.MW * molality * solvent_mass))
        total = solvent_mass + sum(mass for _, mass in masses)
        dissolved, W = [(solute, mass / total) for solute, mass in masses], 1.0 - solvent_mass / total
        weight = 1.0 - smoothstep(1.0 - solvent_mass, *MELT)
        for solute, w in dissolved[: len(present)]:
            if solute.needs_water:
                water = sum(share for share, CAS in zip(ws, self.blend.CASs) if CAS == WATER) / (solvent_mass + 1e-300)
                is_aqueous = smoothstep(water, 0.0, LEAST_WATER) * (1.0 - smoothstep(w, *self._handover(solute)))
                weight = weight * (1.0 - smoothstep(w / (W + 1e-300), 0.05, 0.5) * (1.0 - is_aqueous))
        kept = [0.0 * z if i in self.places else z + 1e-300 * is_present(z) for i, z in enumerate(zs)]
        amount = sum(kept) + 1e-300 * (extremes(weight)[1] == 0.0)
        return Parts([z / amount for z in kept], dissolved, clip(W, 0.0, 1.0), weight)

    @cached_property
    def _brine_water(self) -> Callable[[Values], Values]:
        """How far the brine model's water lies from ours."""
        prop, water = self.prop, catalog_liquid(WATER, self.library)
        assert prop.brine is not None
        theirs = prop.brine.water

        def gap(T: float) -> float:
            T = soft_clip(T, 268.0, 430.0, 5.0)  # a brine lacks the anomalies of supercooled water
            return float(prop.to_solute_form(theirs(T), 0.0) - prop.to_solute_form(water.value(prop, T), 0.0))

        scale = abs(float(prop.to_solute_form(prop.priors.typical, 0.0)))
        table = Table(lambda T: gap(T) / scale, relative=False)
        return lambda T: gap(T) if isinstance(T, float) else table(T) * scale

    def _form(self, parts: Parts, solvent_form: Values, T: Values) -> Values:
        prop, CASs, W = self.prop, self.blend.CASs, parts.W
        form = solvent_form if prop.solute_is_relative else (1.0 - W) * solvent_form
        others = [(CAS, x) for CAS, x in zip(CASs, parts.solvent) if CAS != WATER and is_present(x)]
        organic = sum(x for CAS, x in others if ordinary_form(CAS) != WATER)  # a solute holds on to the water first
        for solute, w in parts.dissolved:
            form = form + w * (
                solute.in_water(W, T) + organic * sum(x * solute.transfer(CAS, W, T) for CAS, x in others)
            )
        if covered := [w for solute, w in parts.dissolved if solute.electrolyte]:
            water = 1.0 - sum(
                w for CAS, w in zip(CASs, weighted_fractions(parts.solvent, self.blend.MWs)) if CAS != WATER
            )
            share = smoothstep(sum(covered), 0.0, HANDOVER) * water * (1.0 if prop.solute_is_relative else 1.0 - W)
            form = form + share * self._brine_water(T)
        return form

    def _solution(
        self, zs: Fractions, parts: Parts, salts: Salts | None, solvent: Callable[[Fractions], Evaluator]
    ) -> Evaluator:
        prop, of_solvent = self.prop, solvent(parts.solvent)
        if prop.term_is_volume and any(solute.facts.strength for solute, _ in parts.dissolved):
            of_solvent = partial(_among_ions, of_solvent, parts)
        if not prop.uses_mixture_volume:
            return lambda T, P: prop.from_solute_form(
                self._form(parts, prop.to_solute_form(of_solvent(T, P), 0.0), T), 0.0
            )
        without, whole = self._of_density().evaluator(parts.solvent), self._of_density().evaluator(zs, salts)
        return lambda T, P: prop.from_solute_form(
            self._form(parts, prop.to_solute_form(of_solvent(T, P), without(T, P)), T), whole(T, P)
        )

    def evaluator(
        self, zs: Fractions, salts: Salts | None = None, solvent: Callable[[Fractions], Evaluator] | None = None
    ) -> Evaluator:
        """`solvent` stands in for the default model of the liquids."""
        solvent = solvent or partial(self.blend.solvent_model, self.prop)
        parts = self.parts(zs, salts)
        if parts is None or extremes(parts.weight)[1] == 0.0:
            return solvent(zs)
        solution, weight = self._solution(zs, parts, salts, solvent), parts.weight
        if extremes(weight)[0] == 1.0:
            return solution
        melt = solvent(zs)
        return lambda T, P: clip(solution(T, P), 1e-30, 1e30) ** weight * melt(T, P) ** (1.0 - weight)
