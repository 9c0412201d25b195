"""One solute's effect on one property: in water, and in each other solvent."""

import math
from contextlib import suppress
from functools import cached_property, lru_cache

from chemicals.elements import simple_formula_parser

from ..compounds.ions import check_neutral, component_ions
from ..compounds.names import compound, known_compound, name_of, ordinary_form
from ..compounds.smiles import groups_of
from ..compounds.volatility import is_gas, is_involatile
from ..equations.conditions import P_AMBIENT, T_REFERENCE, WATER
from ..equations.elementwise import Range, Values, extremes
from ..equations.smoothing import soft_clip
from ..equilibrium.freezing import known_crystal
from ..errors import MissingDataError
from ..packs.entries import Pair
from ..packs.library import Library
from ..packs.solute_term import SoluteTerm
from ..properties import DENSITY, Property
from ..properties.facts import SoluteFacts, SolventFacts
from ..pure.descriptors import MAX_MELTING_POINT
from ..pure.liquid import catalog_liquid
from .brine_models import LALIBERTE_DENSITY, Electrolyte
from .estimates import salt_facts, solute_facts
from .ion_values import ION_VALUES
from .permittivity import Salts, added_ions, paired_ions

BEYOND = 0.08
"""How far in mass fraction a brine model's trend goes on past its fit."""
T_CREDIBLE, T_STEP, T_BEYOND = (273.15, 373.15), 5.0, 3.0  # K
"""In temperature it is followed at most this far, in steps, and then levels off within a few kelvins."""


@lru_cache(maxsize=4096)
def _solvent_facts(library: Library, CAS: str) -> SolventFacts:
    liquid = catalog_liquid(CAS, library) if known_compound(CAS) else None
    compressibility = 0.8
    if liquid is not None and not is_gas(CAS):
        with suppress(MissingDataError):  # a trace of something odd; the typical value stands
            compressibility = 1e3 * float(liquid.pressed.compression(T_REFERENCE, P_AMBIENT + 1e6))
    return SolventFacts(compressibility, groups_of(CAS)["hydroxyl"])


class Dissolved:
    """The brine model's effect, or an estimate, with a pack's terms on top."""

    def __init__(self, facts: SoluteFacts, prop: Property, library: Library) -> None:
        self.facts, self.prop, self.library = facts, prop, library
        self.electrolyte = prop.brine.electrolytes().get(facts.CAS or "") if prop.brine else None

    @cached_property
    def needs_water(self) -> bool:
        """A brine model covers some liquids and gases too. In another solvent they mix as themselves."""
        CAS = self.facts.CAS
        return self.facts.is_acid or bool(CAS and not component_ions(CAS) and not _is_polar_solid(CAS, self.library))

    @property
    def is_used_beyond_fit(self) -> bool:
        """Whether its density is known at far higher concentrations than the brine model has for this property."""
        CAS = self.facts.CAS or ""
        if self.electrolyte is None or (dense := LALIBERTE_DENSITY.electrolytes().get(CAS)) is None:
            return False
        return bool(self.library.pair(DENSITY, CAS, WATER)) or self.electrolyte.most < 0.75 * dense.most

    @property
    def is_corrected(self) -> bool:
        """Whether a term changes its effect in water, and not only in the cold."""
        return (term := self.term(WATER)) is not None and any(map(any, term.coefficients))

    def term(self, solvent: str) -> SoluteTerm | None:
        CAS = self.facts.CAS
        return None if CAS is None else self.library.solute(self.prop, ordinary_form(CAS), ordinary_form(solvent))

    def _continued(self, known: Electrolyte, W: Values, T: Values, held_W: Values, held_T: Values) -> Values:
        """The brine model's effect at the held state, with the estimate's change from there."""
        prop = self.prop
        assert prop.brine is not None
        effect = prop.solute_growth(prop.brine.effect(known.coefficients, held_W, held_T), held_W, T, held_T)
        return effect + prop.solute_effect(self.facts, W, T) - prop.solute_effect(self.facts, held_W, held_T)

    @cached_property
    def _credible_range(self) -> Range:
        """Many fits are of one isotherm, and some have a pole or turn negative a few kelvins from it."""
        known, prop = self.electrolyte, self.prop
        assert known is not None and prop.brine is not None
        scale = 1.0 if prop.solute_is_relative else float(prop.to_solute_form(prop.priors.typical, 0.0))
        W, effect, allowed = min(known.most, 0.4), prop.brine.effect, 1.5 * prop.brine.error * scale

        def last_credible(edge: float, limit: float, step: float) -> float:
            T = edge
            while step * (limit - T) > 0.0:
                ahead = T + step + math.copysign(T_BEYOND, step)
                gap = float(effect(known.coefficients, W, ahead) - self._continued(known, W, ahead, W, edge))
                if not W * abs(gap) < allowed:
                    break
                T += step
            return T

        (low, high), (coldest, hottest) = known.T_range, T_CREDIBLE
        return last_credible(low, coldest, -T_STEP), last_credible(high, hottest, T_STEP)

    def _expected_in_water(self, W: Values, T: Values) -> Values:
        known, prop = self.electrolyte, self.prop
        if known is None or prop.brine is None:
            return prop.solute_effect(self.facts, W, T)
        (low, high), (coldest, hottest) = self._credible_range, extremes(T)
        if low <= coldest and hottest <= high and extremes(W)[1] <= known.most:
            return prop.brine.effect(known.coefficients, W, T)
        held_W = soft_clip(W, 0.0, known.most, min(BEYOND, 0.5 * known.most))
        return self._continued(known, W, T, held_W, soft_clip(T, low, high, T_BEYOND))

    def in_water(self, W: Values, T: Values) -> Values:
        expected, term = self._expected_in_water(W, T), self.term(WATER)
        return expected if term is None else expected + term(W, T)

    def transfer(self, solvent: str, W: Values, T: Values) -> Values:
        """From water to another solvent."""
        if ordinary_form(solvent) == WATER:
            return 0.0
        expected, term = (
            self.prop.solute_transfer(self.facts, _solvent_facts(self.library, solvent)),
            self.term(solvent),
        )
        return expected if term is None else expected + term(W, T)


def _facts(CAS: str, prop: Property) -> SoluteFacts | None:
    """Typical values serve for the rest of what a brine model covers."""
    if (found := solute_facts(CAS)) is not None or not prop.brine_covers(CAS):
        return found
    MW = known.MW if (known := known_compound(CAS)) else 100.0
    return SoluteFacts(name_of(CAS), CAS, MW, 0.4 * MW, None, 0.17 * MW, 0.0, False)


def _is_polar_solid(CAS: str, library: Library) -> bool:
    """Of such a solid, a melt says little. That of naphthalene, say, extrapolates well."""
    found, melting = known_compound(CAS), known_crystal(library, CAS)
    if is_involatile(CAS) or found is None:
        return found is not None
    atoms = simple_formula_parser(found.formula)
    return melting is not None and melting.Tm > MAX_MELTING_POINT and atoms.get("O", 0) + atoms.get("N", 0) > 1


def _is_candidate(library: Library, prop: Property, CAS: str) -> bool:
    return CAS != WATER and bool(prop.brine_covers(CAS) or component_ions(CAS) or _is_polar_solid(CAS, library))


@lru_cache(maxsize=4096)
def melt_pair(library: Library, prop: Property, CAS: str) -> Pair | None:
    """A measured pair that makes a would-be solute mix as a liquid, since its melt was fitted to such pairs."""
    for pack in library.packs if _is_candidate(library, prop, CAS) else ():
        if (ordinary_form(CAS), WATER) in pack.solutes.get(prop.name, ()):
            return None
        terms, forms = pack.pairs.get(prop.name, {}), {CAS, ordinary_form(CAS)}
        pairs = [(CAS, WATER), (WATER, CAS)] if prop.brine_covers(CAS) else [pair for pair in terms if forms & {*pair}]
        if found := [pair for pair in pairs if pair in terms and not terms[pair].beyond_laliberte]:
            return found[0]
    return None


@lru_cache(maxsize=4096)
def as_solute(library: Library, prop: Property, CAS: str) -> Dissolved | None:
    """None for a compound that mixes as a liquid. That never depends on what else is there."""
    if prop.takes_ions or not _is_candidate(library, prop, CAS) or melt_pair(library, prop, CAS):
        return None
    return None if (facts := _facts(CAS, prop)) is None else Dissolved(facts, prop, library)


@lru_cache(maxsize=64)
def _salts_by_ions(library: Library, prop: Property) -> dict[frozenset[tuple[str, int]], str]:
    measured = (solute for pack in library.packs for solute, _ in pack.solutes.get(prop.name, ()))
    CASs = (*(prop.brine.electrolytes() if prop.brine else ()), *measured)
    return {frozenset(ions.items()): CAS for CAS in CASs if (ions := component_ions(CAS))}


@lru_cache(maxsize=1024)
def _salt(library: Library, prop: Property, ions: frozenset[tuple[str, int]]) -> Dissolved:
    return Dissolved(salt_facts(dict(sorted(ions)), _salts_by_ions(library, prop).get(ions)), prop, library)


def added_solutes(library: Library, prop: Property, salts: Salts) -> list[tuple[Dissolved, Values]]:
    """Those of `salts=`, with their molalities. Single ions are paired by their charges."""
    found, loose = [], dict[str, Values]()
    for name, molality in salts.items():
        ions = added_ions(name)
        if len(ions) == 1:
            loose[next(iter(ions))] = loose.get(next(iter(ions)), 0.0) + molality
        elif ions and all(ion in ION_VALUES for ion in ions):
            found.append((_salt(library, prop, frozenset(ions.items())), molality))
        elif facts := _facts(compound(name).CAS, prop):
            found.append((Dissolved(facts, prop, library), molality))
        else:
            raise MissingDataError(f"no model here gives the {prop.label} of dissolved {name}")
    check_neutral(loose)
    for ions, molality in paired_ions(loose):
        found.append((_salt(library, prop, frozenset(ions.items())), molality))
    return found


def brine_value(prop: Property, CAS: str, w: float, T: float) -> float:
    """What the property's brine model alone gives for one solute in water."""
    assert prop.brine is not None
    water = prop.to_solute_form(prop.brine.water(T), 0.0) * (1.0 if prop.solute_is_relative else 1.0 - w)
    return float(
        prop.from_solute_form(water + w * prop.brine.effect(prop.brine.electrolytes()[CAS].coefficients, w, T), 0.0)
    )
