"""Flashes at an enthalpy, an entropy, a volume or an internal energy, as searches over flashes at T and P."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from fluids.constants import R
from fluids.numerics import brenth

from ..equations.conditions import P_AMBIENT, TINY
from ..equations.elementwise import Range, clip
from ..errors import ConvergenceError
from ..gibbs.protocols import T_ACTIVITIES
from ..gibbs.solution import Solution
from .flash import T_HIGHEST, T_LOWEST, Phases, flash_TP, flash_VF
from .stability import Phase, normalised

T_FIRST_TRY = 340.0
"""Where a search in temperature starts, K: among the boiling points of common solvents."""
P_LIMITS = (1e-12, 1e8)
"""The bounds of a search in pressure, Pa: from far below any vapour pressure that matters to 1,000 bar."""
T_STEP = 10.0
"""The states of a given vapour fraction are scanned in steps of so many kelvins."""
LEAST_HEADSPACE = 0.01
"""The least share of a vessel that the vapour must take. Some 100 bar compress a solvent by as much."""
PRECISION = 1e-11
"""A goal counts as met within this share of its size."""
LEAP = 100.0
"""A search that has closed in to this many times its tolerance without meeting its goal stands at a leap."""


class Specification(NamedTuple):
    """A molar property of a whole state, and the value that it is to have."""

    name: str
    value_of: Callable[[Phases], float]
    goal: float
    typical: float = 0.0
    """The property's usual size, if it can be zero or negative."""

    def shortfall(self, phases: Phases) -> float:
        """How far a state's value lies below the goal; exactly zero if it meets it."""
        lacking = self.goal - self.value_of(phases)
        return 0.0 if abs(lacking) < PRECISION * (abs(self.goal) + self.typical) else lacking

    def refusal(self, condition: str) -> ConvergenceError:
        return ConvergenceError(f"this mixture has no state with {self.name} = {self.goal:g} {condition}")


def _merged(first: Phase, second: Phase) -> Phase:
    """Two amounts of a phase poured together."""
    moles = [(first.amount + TINY) * a + second.amount * b for a, b in zip(first.zs, second.zs)]
    return Phase(first.amount + second.amount, normalised(moles))


def _lever_rule(dense: Phases, light: Phases, light_share: float) -> Phases:
    """The state between those on either side of a temperature or a pressure at which the phases change all at once."""
    liquids = [Phase((1.0 - light_share) * liquid.amount, liquid.zs) for liquid in dense.liquids]
    for liquid in light.liquids:
        distances = [math.dist(other.zs, liquid.zs) for other in liquids]
        nearest = distances.index(min(distances))
        liquids[nearest] = _merged(liquids[nearest], Phase(light_share * liquid.amount, liquid.zs))
    sides = ((1.0 - light_share, dense.vapor), (light_share, light.vapor))
    vapors = [Phase(share * vapor.amount, vapor.zs) for share, vapor in sides if vapor]
    return Phases(dense.T, dense.P, reduce(_merged, vapors) if vapors else None, liquids)


class _Trial(NamedTuple):
    x: float
    phases: Phases
    shortfall: float


def _search(
    phases_at: Callable[[float], Phases], spec: Specification, start: float, step: float, limits: Range
) -> Phases | None:
    """The state that meets a specification whose value rises with x, a logarithm; None if no x in `limits` does.

    It steps from the `start` until it has passed the goal, and then uses Brent's method. A pure liquid, an azeotrope,
    or two liquids of two components boil all at once, so that the value leaps. The search then closes in on that
    point, and the lever rule gives the amounts.
    """
    tolerance = 1e-10
    trials: dict[str, _Trial] = {}

    def shortfall(x: float) -> float:
        phases = phases_at(x)
        lacking = spec.shortfall(phases)
        trials["below" if lacking > 0.0 else "above" if lacking < 0.0 else "met"] = _Trial(x, phases, lacking)
        return lacking

    x = start
    direction = math.copysign(1.0, shortfall(x))
    while len(trials) < 2 and "met" not in trials:
        if x in limits:
            return None
        x = clip(x + direction * step, *limits)
        shortfall(x)
    if "met" not in trials:
        low = trials["below"]
        high = trials["above"]
        brenth(shortfall, low.x, high.x, fa=low.shortfall, fb=high.shortfall, xtol=tolerance, rtol=1e-15, maxiter=200)
    if "met" in trials:
        return trials["met"].phases

    low = trials["below"]
    high = trials["above"]
    if high.x - low.x > LEAP * tolerance or not low.phases.liquids:
        return low.phases if low.shortfall < -high.shortfall else high.phases
    return _lever_rule(low.phases, high.phases, low.shortfall / (low.shortfall - high.shortfall))


def _search_temperature(phases_at: Callable[[float], Phases], spec: Specification) -> Phases | None:
    """Of the states that `phases_at` gives for each temperature, the one that meets a rising specification."""
    limits = (math.log(T_LOWEST), math.log(2.0 * T_HIGHEST))
    return _search(lambda ln_T: phases_at(math.exp(ln_T)), spec, math.log(T_FIRST_TRY), 0.15, limits)


def _search_pressure(solution: Solution, zs: Sequence[float], T: float, spec: Specification) -> Phases | None:
    """The state at `T` that meets a specification which falls with the pressure."""
    limits = (-math.log(P_LIMITS[1]), -math.log(P_LIMITS[0]))
    return _search(lambda x: flash_TP(solution, zs, T, math.exp(-x)), spec, -math.log(P_AMBIENT), 2.0, limits)


def flash_P_and_property(solution: Solution, zs: Sequence[float], P: float, spec: Specification) -> Phases:
    """The phases at a pressure in Pa, and at an enthalpy, an entropy, an internal energy or a volume."""
    found = _search_temperature(lambda T: flash_TP(solution, zs, T, P), spec)
    if found is None:
        raise spec.refusal(f"at {P:g} Pa: no temperature gives that")
    return found


def flash_T_and_property(solution: Solution, zs: Sequence[float], T: float, spec: Specification) -> Phases:
    """The phases at a temperature in K, and at a volume, an entropy, an enthalpy or an internal energy.

    A value that does not depend on the pressure, such as an ideal gas's enthalpy, fixes no state and is refused.
    """
    found = _search_pressure(solution, zs, T, spec)
    if found is None:
        raise spec.refusal(f"at {T:g} K: no pressure gives that, and a flash's liquid is incompressible")
    if any(spec.shortfall(flash_TP(solution, zs, T, factor * found.P)) == 0.0 for factor in (0.5, 2.0)):
        raise ConvergenceError(
            f"T and {spec.name} do not fix this state: it is one phase, whose {spec.name} does not depend on the "
            "pressure in this model; give P in place of one of them"
        )
    return found


def flash_V_and_property(solution: Solution, zs: Sequence[float], volume: Specification, spec: Specification) -> Phases:
    """The phases in a closed vessel: at a molar volume, and at an internal energy, an enthalpy or an entropy.

    A vessel that is full of liquid, or all but full, is refused: its pressure follows from the compressibility.
    """

    def phases_at(T: float) -> Phases:
        # Where the liquid overfills the vessel, the boiling liquid stands in, so that the search still sees a rise.
        return _search_pressure(solution, zs, T, volume) or flash_VF(solution, zs, 0.0, T=T)

    found = _search_temperature(phases_at, spec)
    if found is None:
        raise spec.refusal(f"at V = {volume.goal:g} m³/mol: no temperature gives that")
    if found.vapor_fraction * R * found.T / found.P < LEAST_HEADSPACE * volume.goal:
        raise ConvergenceError(
            f"V and {spec.name} do not fix this state: the liquid fills over 99 % of the volume, and a flash's "
            "liquid is incompressible; give P in place of V"
        )
    return found


def flash_VF_and_property(
    solution: Solution, zs: Sequence[float], VF: float, spec: Specification, which: object = None
) -> Phases:
    """The phases at a vapour fraction and one more property, from 250 to 500 K.

    Where several states have these, `which` must say "low" for the coldest or "high" for the hottest.
    """

    def shortfall(T: float) -> float:
        return spec.shortfall(flash_VF(solution, zs, VF, T=T))

    low, high = T_ACTIVITIES
    grid = [low + k * T_STEP for k in range(round((high - low) / T_STEP) + 1)]
    scanned = [(T, shortfall(T)) for T in grid]
    roots = [T for T, lacking in scanned if lacking == 0.0]
    for (cold, cold_shortfall), (hot, hot_shortfall) in pairwise(scanned):
        if cold_shortfall * hot_shortfall < 0.0:
            roots.append(brenth(shortfall, cold, hot, fa=cold_shortfall, fb=hot_shortfall, xtol=1e-9))
    if not roots:
        raise spec.refusal(f"at a vapour fraction of {VF:g}, from {low:g} to {high:g} K")
    if len(roots) > 1 and which not in ("low", "high"):
        temperatures = " and ".join(f"{T:.1f}" for T in sorted(roots))
        raise ConvergenceError(
            f"the states at {temperatures} K all have this VF and {spec.name}; choose with solution='low' or 'high'"
        )
    return flash_VF(solution, zs, VF, T=min(roots) if which == "low" else max(roots))
