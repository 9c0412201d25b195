"""The freezing point: the highest temperature at which one of the components crystallises.

A solid's depression Tm/T − 1 in each partner is a function of its dilution s = −ln x. In a mixture it is the average
of these at the mixture's own s, by the partners' shares. Each ion counts as a particle.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from fluids.constants import R

from ..compounds.ions import charge, component_ions, particles
from ..compounds.melting import Crystal, known_crystal
from ..compounds.names import name_of, ordinary_form
from ..compounds.volatility import SOLID_ABOVE_K, is_involatile
from ..equations.conditions import TINY, WATER
from ..equations.electrolytes import typical_osmotic_coefficient
from ..equations.elementwise import Array, Fractions, Values, extremes, is_present, weighted_fractions, weighted_sum
from ..equations.smoothing import smoothstep
from ..errors import UnknownComponentError
from ..gibbs.protocols import T_ACTIVITIES, Contribution
from ..gibbs.selection import excess_gibbs_of
from ..gibbs.solid import melting_depression
from ..packs.library import Library
from ..packs.liquidus import Liquidus

ROOT_DILUTIONS = np.linspace(0.0, 3.0, 1201)[1:]
"""The values of √s at which a depression is tabulated: down to a mole fraction of 10⁻⁴."""
COLDEST_ACTIVITY = 230.0
"""Below this temperature the activity coefficients are held, since nothing has tested them there, K."""
WATER_MOLALITY = 55.51  # mol/kg
SCALE_LIMITS = (0.7, 3.0)
"""The bounds on the factor by which a predicted liquidus is scaled to continue a measured one. Chosen by trial."""
TRACE_SOLID = (0.002, 0.01)
"""The fractions between which a component comes to count as a solid. A trace of wax does not freeze a coolant."""
NEARLY_PURE = 0.85
"""A solute whose solubility is not predicted counts as a solid only from this fraction on. Both chosen by trial."""


def liquidus_of(library: Library, solid: str, other: str) -> Liquidus | None:
    """The measured liquidus of a solid in another compound, or in that compound's ordinary form."""
    return library.liquidus(solid, other) or library.liquidus(solid, ordinary_form(other))


def dilution(x: Array, other: str) -> Array:
    """s = ln(1 + ν (1 − x)/x) of a solid with the mole fraction `x` in a compound that parts into ν particles."""
    return np.log1p(particles(other) * (1.0 - x) / x)


def _ln_water_activity(s: Array, ions: Mapping[str, int]) -> Array:
    """ln a = −φ × (moles of ions for a mole of water), at water's dilution s = −ln x, with a typical salt's φ."""
    ions_per_water = np.expm1(s)
    charges = [charge(ion) for ion, count in ions.items() for _ in range(count)]
    molality = WATER_MOLALITY * ions_per_water / len(charges)
    return -ions_per_water * typical_osmotic_coefficient(molality, charges)


def _ln_activity_at_freezing(s: Array, solid: Crystal, liquid: Contribution) -> Array:
    """ln a = ln γ − s of the first of two components at its dilution s = −ln x, with γ at the freezing point itself."""
    xs = [np.exp(-s), -np.expm1(-s)]
    ln_activity = -s
    for _ in range(8 if liquid.pairs else 0):  # damped substitution, since γ changes little with T
        T = np.clip(solid.Tm / (1.0 + melting_depression(solid, ln_activity)), COLDEST_ACTIVITY, T_ACTIVITIES[1])
        ln_activity = 0.5 * (ln_activity - s + liquid.at(T).ln_gammas(xs)[0])
    return ln_activity


def predicted_depression(library: Library, solid: str, other: str, predict: bool, s: Array) -> Array:
    """Tm/T − 1 of a solid at the rising dilutions `s` in another compound, from its heat of fusion and its activity.

    It stays level where the liquid is two.
    """
    found = known_crystal(library, solid)
    assert found is not None
    ions = component_ions(other) or {}
    if solid == WATER and len(ions) > 1:
        ln_activity = _ln_water_activity(s, ions)
    else:
        ln_activity = _ln_activity_at_freezing(s, found, excess_gibbs_of(library, [solid, other], predict))
    return np.maximum.accumulate(melting_depression(found, ln_activity))


@lru_cache(maxsize=4096)
def _depression_over_dilution(library: Library, solid: str, other: str, predict: bool) -> Array:
    """(Tm/T − 1) / s of a solid in another compound, at the `ROOT_DILUTIONS`.

    Beyond its measured range it goes on as the predicted depression does, scaled to the measured one.
    """
    s = ROOT_DILUTIONS**2
    predicted = predicted_depression(library, solid, other, predict, s)
    measured = liquidus_of(library, solid, other)
    if measured is None:
        return predicted / s
    edge = dilution(np.array(measured.x_range[0]), other)
    measured_at_edge = measured.depression(edge)
    predicted_at_edge = np.interp(edge, s, predicted)
    scale = np.clip(measured_at_edge / (predicted_at_edge + 1e-9), *SCALE_LIMITS)
    continued = measured_at_edge + scale * (predicted - predicted_at_edge)
    return np.where(s <= edge, measured.depression(s), continued) / s


class Branch(NamedTuple):
    """Where one component of a mixture crystallises."""

    place: int
    T: Values
    s: Values
    """The component's dilution, −ln x."""
    shares: dict[int, Values]
    """Each partner's share of the other particles, by its place."""


class Freezing:
    """The freezing points of the mixtures of some compounds, in K."""

    def __init__(self, CASs: Sequence[str], MWs: Sequence[float], library: Library, predict: bool) -> None:
        self.CASs = CASs
        self.MWs = MWs
        self.library = library
        self.predict = predict
        self.crystals = [known_crystal(library, CAS) for CAS in CASs]

    def highest(self, places: Iterable[int]) -> float:
        """The highest melting point among the components at these places, above which no mixture of them freezes."""
        solids = filter(None, (self.crystals[i] for i in places))
        return max((solid.Tm for solid in solids), default=0.0)

    def is_unpredictable(self, i: int, j: int) -> bool:
        """Whether the crystallisation of component i from j is neither measured nor open to prediction.

        Heats of fusion say too little about the solubility of salts and sugars, and of any solid in water.
        """
        solid = self.CASs[i]
        other = self.CASs[j]
        found = self.crystals[i]
        is_salt_or_sugar = is_involatile(solid) and not is_involatile(other)
        is_solid_in_water = found is not None and found.Tm > SOLID_ABOVE_K and ordinary_form(other) == WATER
        is_unknown = found is None or is_salt_or_sugar or is_solid_in_water
        return is_unknown and liquidus_of(self.library, solid, other) is None

    def _branch(self, i: int, Tm: float, zs: Fractions, ws: Fractions) -> Branch:
        """Where component i crystallises: T = Tm / (1 + s Σ_j share_j k_j), with k_j its depression over s in j alone.

        The temperature is lowered smoothly to zero for a trace, and for a solute of unknown solubility.
        """
        CAS = self.CASs[i]
        own = sum(z for z, other in zip(zs, self.CASs) if other == CAS)
        others = {j: z * particles(self.CASs[j]) for j, z in enumerate(zs) if self.CASs[j] != CAS and is_present(z)}
        total = sum(others.values())
        s = np.log1p(total / (own + 1e-30))
        shares = {j: amount / (total + TINY) for j, amount in others.items()}
        k: Values = 0.0
        for j, share in shares.items():
            table = _depression_over_dilution(self.library, CAS, self.CASs[j], self.predict)
            k = k + share * np.interp(np.sqrt(s), ROOT_DILUTIONS, table)

        unpredictable = sum(share for j, share in shares.items() if self.is_unpredictable(i, j))
        start = TRACE_SOLID[0] + NEARLY_PURE * unpredictable
        end = TRACE_SOLID[1] + (NEARLY_PURE + 0.1) * unpredictable
        counts = smoothstep(np.maximum(own, ws[i]), start, end)
        return Branch(i, counts * Tm / (1.0 + s * k), s, shares)

    def branches(self, zs: Fractions, above: float = 0.0) -> list[Branch]:
        """The branch of each component that is more than a trace, and is known to melt `above` that temperature."""
        ws = weighted_fractions(zs, self.MWs)
        found = []
        for i, solid in enumerate(self.crystals):
            if solid and above < solid.Tm and max(extremes(zs[i])[1], extremes(ws[i])[1]) > TRACE_SOLID[0]:
                found.append(self._branch(i, solid.Tm, zs, ws))
        return found

    def first(self, zs: Sequence[float]) -> Branch:
        """The branch of the component that crystallises first on cooling."""
        return max(self.branches(zs), key=lambda branch: float(branch.T))

    def known_temperature(self, zs: Fractions, added_molality: Values = 0.0, above: float = 0.0) -> Values:
        """The freezing point by the melting points that are known to lie `above` a temperature; 0 K without any.

        Added particles, n for each mole of the mixture, lower it ideally: 1/T = 1/T0 + R n / ΔH.
        """
        added = 1e-3 * added_molality * weighted_sum(zs, self.MWs)
        highest: Values = 0.0
        for branch in self.branches(zs, above):
            solid = self.crystals[branch.place]
            assert solid is not None
            highest = np.maximum(highest, branch.T / (1.0 + R * branch.T * added / solid.heat_of_fusion))
        return highest

    def temperature(self, zs: Fractions) -> Values:
        """The freezing point. It is refused if the main component has no known melting point."""
        for CAS, z, solid in zip(self.CASs, zs, self.crystals):
            if solid is None and extremes(z)[1] > 0.5:
                raise UnknownComponentError(f"no melting point is known for {name_of(CAS)}", CAS)
        return self.known_temperature(zs)
