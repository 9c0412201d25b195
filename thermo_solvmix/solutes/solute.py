"""One solute's effect on one property, in water and in other solvents, and which compounds count as solutes."""

import math
from functools import cached_property, lru_cache

from chemicals.elements import simple_formula_parser

from ..compounds.ions import component_ions
from ..compounds.melting import known_crystal
from ..compounds.names import known_compound, ordinary_form
from ..compounds.volatility import SOLID_ABOVE_K, is_involatile
from ..equations.conditions import WATER
from ..equations.elementwise import Range, Values, extremes
from ..equations.smoothing import soft_clip
from ..packs.entries import Pair
from ..packs.library import Library
from ..packs.solute_term import SoluteTerm
from ..properties import DENSITY, Property
from .brine_models import LALIBERTE_DENSITY, Electrolyte
from .constants import SoluteConstants, solute_constants, solvent_constants, typical_constants
from .rules import SOLUTE_RULES, solute_rule

W_MARGIN = 0.08
"""How far in mass fraction a brine model's trend goes on past its fit. Chosen by trial."""
T_WIDEST = (273.15, 373.15)
T_STEP = 5.0
T_MARGIN = 3.0
"""Past its fit, a brine model is followed in steps as long as it stays credible, but no further than from 0 to 100 °C.

It then levels off within the margin. All are in K, and were chosen by trial.
"""
CREDIBLE_ERRORS = 1.5
"""A brine model is credible while it departs from the estimated trend by less than this many times its own error."""


class Solute:
    """A solute's effect on one property: the brine model's, or else an estimate, with a pack's terms on top.

    An effect is per unit of the solute's mass fraction, in the form of the property's `SoluteRule`. `W` is the mass
    fraction of all solutes together.
    """

    def __init__(self, constants: SoluteConstants, prop: Property, library: Library) -> None:
        self.constants = constants
        self.prop = prop
        self.library = library
        self.rule = solute_rule(prop)
        self.electrolyte = self.rule.brine.electrolytes().get(constants.CAS or "") if self.rule.brine else None
        self.aqueous_term = self.term(WATER)

    @cached_property
    def needs_water(self) -> bool:
        """Whether it is an acid, a liquid or a gas that counts as a solute only in water, and otherwise as a liquid."""
        CAS = self.constants.CAS
        if self.constants.is_acid:
            return True
        return bool(CAS and not component_ions(CAS) and not _is_polar_solid(CAS, self.library))

    @property
    def is_used_beyond_fit(self) -> bool:
        """Whether its density is known at far higher concentrations than the brine model has for this property."""
        CAS = self.constants.CAS or ""
        for_density = LALIBERTE_DENSITY.electrolytes().get(CAS)
        if self.electrolyte is None or for_density is None:
            return False
        return bool(self.library.pair(DENSITY, CAS, WATER)) or self.electrolyte.w_max < 0.75 * for_density.w_max

    @property
    def is_corrected(self) -> bool:
        """Whether a pack's term changes its effect in water, and not only in the cold."""
        return self.aqueous_term is not None and any(map(any, self.aqueous_term.coefficients))

    def term(self, solvent: str) -> SoluteTerm | None:
        """A pack's term for this solute in a solvent."""
        if self.constants.CAS is None:
            return None
        return self.library.solute(self.prop, ordinary_form(self.constants.CAS), ordinary_form(solvent))

    def _extrapolated(self, fit: Electrolyte, W: Values, T: Values, W_edge: Values, T_edge: Values) -> Values:
        """The brine model's effect at an edge of its range, plus the estimate's change from there to `W` and `T`."""
        rule = self.rule
        assert rule.brine is not None
        at_edge = rule.brine.effect(fit.coefficients, W_edge, T_edge)
        effect = rule.at_temperature(at_edge, W_edge, T, T_edge)
        return effect + rule.estimate(self.constants, W, T) - rule.estimate(self.constants, W_edge, T_edge)

    def _last_credible(self, edge: float, limit: float, step: float) -> float:
        """How far from the `edge` of its fit towards the `limit` the brine model stays credible, K."""
        fit = self.electrolyte
        brine = self.rule.brine
        assert fit is not None and brine is not None
        typical_form = 1.0 if self.rule.is_logarithmic else float(self.rule.to_form(self.prop.priors.typical, 0.0))
        allowed = CREDIBLE_ERRORS * brine.error * typical_form
        W = min(fit.w_max, 0.4)
        T = edge
        while step * (limit - T) > 0.0:
            ahead = T + step + math.copysign(T_MARGIN, step)
            departure = float(brine.effect(fit.coefficients, W, ahead) - self._extrapolated(fit, W, ahead, W, edge))
            if not W * abs(departure) < allowed:
                break
            T += step
        return T

    @cached_property
    def _credible_range(self) -> Range:
        """The temperatures between which the brine model is used as it is.

        Many of its fits are of one isotherm, and some have a pole or turn negative a few kelvins from it.
        """
        assert self.electrolyte is not None
        low, high = self.electrolyte.T_range
        return self._last_credible(low, T_WIDEST[0], -T_STEP), self._last_credible(high, T_WIDEST[1], T_STEP)

    def in_water(self, W: Values, T: Values) -> Values:
        """The solute's effect in water."""
        fit = self.electrolyte
        if fit is None or self.rule.brine is None:
            effect = self.rule.estimate(self.constants, W, T)
        else:
            low, high = self._credible_range
            coldest, hottest = extremes(T)
            if low <= coldest and hottest <= high and extremes(W)[1] <= fit.w_max:
                effect = self.rule.brine.effect(fit.coefficients, W, T)
            else:
                W_edge = soft_clip(W, 0.0, fit.w_max, min(W_MARGIN, 0.5 * fit.w_max))
                effect = self._extrapolated(fit, W, T, W_edge, soft_clip(T, low, high, T_MARGIN))
        return effect if self.aqueous_term is None else effect + self.aqueous_term(W, T)

    def transfer(self, solvent: str, W: Values, T: Values) -> Values:
        """The solute's effect in a solvent, less its effect in water."""
        if ordinary_form(solvent) == WATER:
            return 0.0
        expected = self.rule.transfer(self.constants, solvent_constants(self.library, solvent))
        term = self.term(solvent)
        return expected if term is None else expected + term(W, T)


def _is_polar_solid(CAS: str, library: Library) -> bool:
    """Whether a compound is a solid of which the melt says little, as sugar is and naphthalene is not."""
    found = known_compound(CAS)
    if found is None:
        return False
    if is_involatile(CAS):
        return True
    solid = known_crystal(library, CAS)
    atoms = simple_formula_parser(found.formula)
    return solid is not None and solid.Tm > SOLID_ABOVE_K and atoms.get("O", 0) + atoms.get("N", 0) > 1


def _may_be_solute(library: Library, prop: Property, CAS: str) -> bool:
    """Whether a compound is a salt, a polar solid, or covered by the property's brine model."""
    if CAS == WATER:
        return False
    return bool(solute_rule(prop).brine_covers(CAS) or component_ions(CAS) or _is_polar_solid(CAS, library))


@lru_cache(maxsize=4096)
def melt_pair(library: Library, prop: Property, CAS: str) -> Pair | None:
    """A measured pair that makes a would-be solute mix as a liquid, since its melt was fitted to such pairs.

    The first pack that has the compound decides: as a solute in water, or in a pair term.
    """
    if not _may_be_solute(library, prop, CAS):
        return None
    forms = {CAS, ordinary_form(CAS)}
    for pack in library.packs:
        if (ordinary_form(CAS), WATER) in pack.solutes.get(prop.name, ()):
            return None
        terms = pack.pairs.get(prop.name, {})
        if solute_rule(prop).brine_covers(CAS):
            pairs = [(CAS, WATER), (WATER, CAS)]
        else:
            pairs = [pair for pair in terms if not forms.isdisjoint(pair)]
        for pair in pairs:
            if pair in terms and not terms[pair].beyond_laliberte:
                return pair
    return None


def solute_of_compound(library: Library, prop: Property, CAS: str) -> Solute | None:
    """A compound taken as a solute; None if nothing is known from which to estimate its effect."""
    constants = solute_constants(CAS)
    if constants is None and solute_rule(prop).brine_covers(CAS):
        constants = typical_constants(CAS)
    return None if constants is None else Solute(constants, prop, library)


@lru_cache(maxsize=4096)
def as_solute(library: Library, prop: Property, CAS: str) -> Solute | None:
    """A component as a solute, or None if it mixes as a liquid. That never depends on what else is in the mixture."""
    if prop not in SOLUTE_RULES or not _may_be_solute(library, prop, CAS) or melt_pair(library, prop, CAS):
        return None
    return solute_of_compound(library, prop, CAS)
