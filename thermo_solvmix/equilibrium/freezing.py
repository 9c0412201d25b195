"""The freezing point: the highest temperature at which one of the components crystallises.

A solid's depression Tm/T − 1 in each partner is a function of its dilution s = −ln x. In a mixture it is the average
of these at the mixture's own s, by the partners' shares.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from fluids.constants import R

from ..compounds.ions import charge, component_ions, particles
from ..compounds.melting import Crystal, known_crystal
from ..compounds.names import name_of, ordinary_form
from ..compounds.volatility import SOLID_ABOVE_K, is_involatile
from ..equations.conditions import WATER
from ..equations.electrolytes import typical_osmotic_coefficient
from ..equations.elementwise import Array, Fractions, Values, extremes, is_present, weighted_fractions, weighted_sum
from ..equations.smoothing import smoothstep
from ..errors import UnknownComponentError
from ..gibbs.parameters.profiles import T_SANE
from ..gibbs.parameters.selection import activity_term
from ..packs.entries import ActivityTerm
from ..packs.library import Library
from ..packs.liquidus import Liquidus

ROOTS = np.linspace(0.0, 3.0, 1201)[1:]
"""The values of √s at which a depression is tabulated."""
COLDEST_ACTIVITY = 230.0
"""Below this the NRTL parameters are held, since nothing has tested them there."""
TRACE_SOLID = (0.002, 0.01)
"""The fractions between which a component comes to count as a solid. A trace of wax does not freeze a coolant."""
NEARLY_PURE = 0.85
"""The same, for a solute whose solubility is not predicted."""


def liquidus_of(library: Library, solid: str, other: str) -> Liquidus | None:
    return library.liquidus(solid, other) or library.liquidus(solid, ordinary_form(other))


def dilution(x: Array, other: str) -> Array:
    """s of a binary, from the solid's mole fraction."""
    return np.log1p(particles(other) * (1.0 - x) / x)


def _depression(found: Crystal, ln_activity: Array) -> Array:
    """Solves −ln a = ΔH d/(R Tm) − (ΔCp/R)(d − ln(1 + d)) for d = Tm/T − 1."""
    entropy, jump = found.heat_of_fusion / (R * found.Tm), found.heat_capacity_jump / R
    first = np.maximum(-ln_activity, 0.0) / entropy
    d = first
    for _ in range(6):
        held = np.minimum(d, 0.5)
        d = first + jump / entropy * (held - np.log1p(held))
    return d


def _ln_activity(s: Array, found: Crystal, term: ActivityTerm | None, solid: str, other: str) -> Array:
    if solid == WATER and (ions := component_ions(other)) and len(ions) > 1:
        moles = np.expm1(s)
        charges = [charge(ion) for ion, count in ions.items() for _ in range(count)]
        return -moles * typical_osmotic_coefficient(55.51 * moles / len(charges), charges)
    ln_activity = -s
    for _ in range(8 if term else 0):
        assert term is not None
        T = np.clip(found.Tm / (1.0 + _depression(found, ln_activity)), COLDEST_ACTIVITY, T_SANE[1])
        ln_activity = 0.5 * (ln_activity - s + term.binary(T).ln_gammas(np.exp(-s))[0])
    return ln_activity


def predicted_depression(library: Library, solid: str, other: str, predict: bool, s: Array) -> Array:
    """From the heat of fusion and the activity, at rising `s`. It stays level where the liquid is two."""
    found = known_crystal(library, solid)
    assert found is not None
    term = activity_term(library, solid, other, predict)
    return np.maximum.accumulate(_depression(found, _ln_activity(s, found, term, solid, other)))


@lru_cache(maxsize=4096)
def _slopes(library: Library, solid: str, other: str, predict: bool) -> Array:
    """The depression over s, at the `ROOTS`. Beyond the measured range it takes the predicted shape."""
    s, entry = ROOTS**2, liquidus_of(library, solid, other)
    expected = predicted_depression(library, solid, other, predict, s)
    if entry is None:
        return expected / s
    edge = dilution(np.array(entry.x_range[0]), other)
    at_edge, expected_there = entry.depression(edge), np.interp(edge, s, expected)
    beyond = at_edge + np.clip(at_edge / (expected_there + 1e-9), 0.7, 3.0) * (expected - expected_there)
    return np.where(s <= edge, entry.depression(s), beyond) / s


class Branch(NamedTuple):
    """Where one component crystallises."""

    place: int
    T: Values
    s: Values
    shares: dict[int, Values]
    """Of the partners that are present, by particles."""


class Freezing:
    def __init__(self, CASs: Sequence[str], MWs: Sequence[float], library: Library, predict: bool) -> None:
        self.CASs, self.MWs, self.library, self.predict = CASs, MWs, library, predict
        self.crystals = [known_crystal(library, CAS) for CAS in CASs]

    def highest(self, places: Iterable[int]) -> float:
        """No mixture of these freezes above this, but for the scatter of melting points."""
        return max((found.Tm for i in places if (found := self.crystals[i])), default=0.0)

    def is_unpredictable(self, i: int, j: int) -> bool:
        """Heats of fusion say too little about the solubility of salts and sugars, and of any solid in water."""
        solid, other, found = self.CASs[i], self.CASs[j], self.crystals[i]
        is_solid = found is not None and found.Tm > SOLID_ABOVE_K
        is_hard = (is_involatile(solid) and not is_involatile(other)) or (is_solid and ordinary_form(other) == WATER)
        return (is_hard or found is None) and liquidus_of(self.library, solid, other) is None

    def _branch(self, i: int, Tm: float, zs: Fractions, ws: Fractions) -> Branch:
        CAS = self.CASs[i]
        own = sum(z for z, other in zip(zs, self.CASs) if other == CAS)
        others = {j: z * particles(self.CASs[j]) for j, z in enumerate(zs) if self.CASs[j] != CAS and is_present(z)}
        total = sum(others.values())
        s, shares = np.log1p(total / (own + 1e-30)), {j: amount / (total + 1e-300) for j, amount in others.items()}
        slope = sum(
            share * np.interp(np.sqrt(s), ROOTS, _slopes(self.library, CAS, self.CASs[j], self.predict))
            for j, share in shares.items()
        )
        unpredictable = sum(share for j, share in shares.items() if self.is_unpredictable(i, j))
        start, end = TRACE_SOLID[0] + NEARLY_PURE * unpredictable, TRACE_SOLID[1] + (NEARLY_PURE + 0.1) * unpredictable
        return Branch(i, smoothstep(np.maximum(own, ws[i]), start, end) * Tm / (1.0 + s * slope), s, shares)

    def branches(self, zs: Fractions, above: float = 0.0) -> list[Branch]:
        """Of the components that are more than a trace, and are known to melt `above` that temperature."""
        ws = weighted_fractions(zs, self.MWs)
        counted = [i for i in range(len(zs)) if max(extremes(zs[i])[1], extremes(ws[i])[1]) > TRACE_SOLID[0]]
        return [self._branch(i, found.Tm, zs, ws) for i in counted if (found := self.crystals[i]) and above < found.Tm]

    def first(self, zs: Sequence[float]) -> Branch:
        return max(self.branches(zs), key=lambda branch: float(branch.T))

    def known_temperature(self, zs: Fractions, ion_molality: Values = 0.0, above: float = 0.0) -> Values:
        """By the known melting points alone; 0 K without any. Further ions count as ideal particles."""
        highest: Values = 0.0
        ions = 1e-3 * ion_molality * weighted_sum(zs, self.MWs)
        for branch in self.branches(zs, above):
            found = self.crystals[branch.place]
            assert found is not None
            highest = np.maximum(highest, branch.T / (1.0 + R * branch.T * ions / found.heat_of_fusion))
        return highest

    def temperature(self, zs: Fractions) -> Values:
        for CAS, z, found in zip(self.CASs, zs, self.crystals):
            if found is None and extremes(z)[1] > 0.5:
                raise UnknownComponentError(f"no melting point is known for {name_of(CAS)}", CAS)
        return self.known_temperature(zs)
