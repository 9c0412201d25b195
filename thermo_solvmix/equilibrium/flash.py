"""Flashes at a given temperature, pressure or vapour fraction, with one liquid or two. T is in K, and P in Pa."""

import math
from collections.abc import Sequence
from functools import partial
from operator import mul, sub, truediv
from typing import NamedTuple, cast

from ..equations.conditions import P_AMBIENT, TINY
from ..equations.elementwise import Fractions, Values, exp, extremes, magnitude, weighted_sum
from ..errors import ConvergenceError
from ..gibbs.protocols import Isotherm
from ..gibbs.solution import Solution
from ..pure.liquid import LN_NO_VAPOR
from .iteration import MAX_ITERATIONS, TOLERANCE, bracketed_secant, successive_substitution
from .stability import (
    MAX_REPLACEMENTS,
    Phase,
    activities_at,
    bounded_ln_gammas,
    incipient_liquid,
    normalised,
    pure_compositions,
    stable_liquids,
    tangent_plane_test,
)

T_LOWEST = 30.0
T_HIGHEST = 1500.0
LN_P_LIMITS = (-90.0, 30.0)
"""The searches' bounds on T and on ln(P/Pa): far beyond any liquid's boiling point."""
T_GUESS = 350.0
"""Where the search for a boiling point starts: among the boiling points of common solvents."""
LEAST_PRESSURE = math.exp(LN_NO_VAPOR + 25.0)
"""A dew pressure below this is that of a component which does not evaporate."""


class Phases(NamedTuple):
    """A mixture at equilibrium."""

    T: float
    P: float
    vapor: Phase | None
    liquids: list[Phase]

    @property
    def vapor_fraction(self) -> float:
        return 0.0 if self.vapor is None else self.vapor.amount

    def liquid_zs(self) -> list[float]:
        """The mole fractions of all liquid together; at a dew point, those of the first drop."""
        weights = [liquid.amount + TINY for liquid in self.liquids]
        return normalised([weighted_sum(weights, xs) for xs in zip(*(liquid.zs for liquid in self.liquids))])


class _VaporLiquidSolver:
    """Finds a vapour with one or two liquids. `unknown` is "T", "P" or "VF", the one that starts as a guess.

    With the ratios γ/φ held, the material balance is a root in one variable. Substitution then updates the ratios.
    """

    def __init__(self, solution: Solution, zs: Sequence[float], T: float, P: float, VF: float, unknown: str) -> None:
        self.solution = solution
        self.zs = zs
        self.unknown = unknown
        self.T = T
        self.ln_P = math.log(P)
        self.VF = VF
        self.second_share = 0.0
        """The second liquid's share of all liquid."""
        self.isotherm = solution.at(T)
        self.ln_Psats = solution.ln_vapor_pressures(T, zs)
        self.ys: list[float] = []
        self.xs: list[list[float]] = []
        self.residual = 0.0
        """ln(Σy / Σx) at the last balance, which is not zero if the unknown ended at one of its bounds."""

    def _imbalance(self, phis_over_gammas: Sequence[Sequence[float]]) -> float:
        """ln(Σy / Σx), given φ/γ in each liquid. It falls with the vapour fraction, with P and with 1/T.

            y = z / (VF + (1 − VF) r)        r = x/y = φ P / (γ Psat)

        With two liquids, r is their mean, and the second's share is the one at which both have the same Σx.
        """
        VF = self.VF
        P_over_Psats = [math.exp(self.ln_P - ln_Psat) for ln_Psat in self.ln_Psats]
        ratios = [list(map(mul, P_over_Psats, row)) for row in phis_over_gammas]
        mean_ratios = ratios[0]
        if len(ratios) == 2:
            columns = list(zip(self.zs, *ratios))

            def second_less_first(s: float) -> float:
                return sum(z * (r2 - r1) / (VF + (1.0 - VF) * (r1 * (1.0 - s) + r2 * s)) for z, r1, r2 in columns)

            share = bracketed_secant(second_less_first, self.second_share, 0.0, 1.0)
            self.second_share = share
            mean_ratios = [r1 * (1.0 - share) + r2 * share for _, r1, r2 in columns]
        ys = [z / (VF + (1.0 - VF) * ratio) for z, ratio in zip(self.zs, mean_ratios)]
        self.ys = ys
        self.xs = [list(map(mul, ys, row)) for row in ratios]
        return math.log(sum(ys) / sum(map(mul, ys, mean_ratios)))

    def balance(self, phis_over_gammas: Sequence[Sequence[float]]) -> None:
        """Solve the material balance for the unknown, with φ/γ held in each liquid."""

        def at_VF(VF: float) -> float:
            self.VF = VF
            return self._imbalance(phis_over_gammas)

        def at_ln_P(ln_P: float) -> float:
            self.ln_P = ln_P
            return self._imbalance(phis_over_gammas)

        def at_1000_over_T(inverse: float) -> float:  # in which ln Psat is nearly straight
            self.T = 1e3 / inverse
            self.ln_Psats = self.solution.ln_vapor_pressures(self.T, self.zs)
            return self._imbalance(phis_over_gammas)

        if self.unknown == "VF":
            self.residual = at_VF(bracketed_secant(at_VF, self.VF, 0.0, 1.0))
        elif self.unknown == "P":
            self.residual = at_ln_P(bracketed_secant(at_ln_P, self.ln_P, *LN_P_LIMITS, 1e-11))
        else:
            inverse = bracketed_secant(at_1000_over_T, 1e3 / self.T, 1e3 / T_HIGHEST, 1e3 / T_LOWEST, 1e-11)
            self.residual = at_1000_over_T(inverse)
            self.isotherm = self.solution.at(self.T)

    def _update(self, ln_ratios: list[float]) -> list[float]:
        """From ln(γ/φ) of each component in each liquid, in one list, to the same after a material balance."""
        count = len(self.zs)
        phis_over_gammas = [math.exp(-value) for value in ln_ratios]
        self.balance([phis_over_gammas[k : k + count] for k in range(0, len(ln_ratios), count)])
        ln_phis = cast(list[float], self.solution.vapor.ln_phis(self.T, math.exp(self.ln_P), normalised(self.ys)))
        return [
            value for xs in self.xs for value in map(sub, bounded_ln_gammas(self.isotherm, normalised(xs)), ln_phis)
        ]

    def _converge(self, liquids: Sequence[Sequence[float]]) -> Phases:
        """The equilibrium that is reached from the mole fractions of one or two liquids, of which one may vanish."""
        self.second_share = 0.0
        successive_substitution(
            self._update, [value for xs in liquids for value in bounded_ln_gammas(self.isotherm, xs)]
        )
        shares = (1.0 - self.second_share, self.second_share)
        found = [Phase((1.0 - self.VF) * share, normalised(xs)) for share, xs in zip(shares, self.xs) if share > 0.0]
        return Phases(self.T, math.exp(self.ln_P), Phase(self.VF, normalised(self.ys)), found)

    def solve(self, start: Sequence[float]) -> Phases:
        """The equilibrium that is reached from one liquid, taking in another for as long as one would form.

        A new liquid can replace the only one, or either of two. If it would be a third, the two stay.
        """
        found = self._converge([start])
        for _ in range(MAX_REPLACEMENTS):
            trial = incipient_liquid(self.solution, found.T, found.liquids[0].zs, len(found.liquids) > 1)
            if trial is None:
                break
            if len(found.liquids) == 1:
                found = self._converge([found.liquids[0].zs, trial])
                continue
            for liquid in found.liquids:
                other = self._converge([liquid.zs, trial])
                if incipient_liquid(self.solution, other.T, other.liquids[0].zs, True) is None:
                    return other
            # Converged once more, since `flash_VF` reads the residual that the last trial has overwritten.
            return self._converge([liquid.zs for liquid in found.liquids])
        return found


def _first_drop(
    solution: Solution, isotherm: Isotherm, ys: Sequence[float], T: float, P: float, Psats_over_P: Sequence[float]
) -> list[float] | None:
    """The mole fractions of the liquid that condenses most readily from a vapour; None if the vapour is stable."""
    ln_phis = cast(list[float], solution.vapor.ln_phis(T, P, ys))
    activities = [y * math.exp(ln_phi) / ratio for y, ln_phi, ratio in zip(ys, ln_phis, Psats_over_P)]
    starts = [normalised(activities), *pure_compositions(solution.splitting_components(T, ys), len(ys))]
    total, drop = tangent_plane_test(partial(bounded_ln_gammas, isotherm), activities, starts)
    return drop if total > 1.0 else None


def flash_TP(solution: Solution, zs: Sequence[float], T: float, P: float) -> Phases:
    """The phases at a temperature and a pressure: all liquid if no vapour would form, and all vapour if no liquid."""

    def ln_phis(ys: Sequence[float]) -> list[float]:
        return cast(list[float], solution.vapor.ln_phis(T, P, ys))

    isotherm = solution.at(T)
    Psats_over_P = [math.exp(ln_Psat) / P for ln_Psat in solution.ln_vapor_pressures(T, zs)]
    all_vapor = Phases(T, P, Phase(1.0, list(zs)), [])
    drop = None
    # What Raoult's law calls a gas is tested as one first, so that no hot gas is divided into liquids in vain.
    if sum(map(truediv, zs, Psats_over_P)) < 1.0:
        if not solution.is_supercritical(T, zs):
            drop = _first_drop(solution, isotherm, zs, T, P, Psats_over_P)
        if drop is None:
            return all_vapor

    liquids = stable_liquids(solution, T, zs)
    fugacities_over_P = list(map(mul, activities_at(isotherm, liquids[0].zs), Psats_over_P))
    total, _ = tangent_plane_test(ln_phis, fugacities_over_P, [zs])
    if total <= 1.0:
        return Phases(T, P, None, liquids)

    drop = drop or _first_drop(solution, isotherm, zs, T, P, Psats_over_P)
    if drop is None:
        return all_vapor
    found = _VaporLiquidSolver(solution, zs, T, P, 0.5, "VF").solve(drop)
    return found._replace(P=P, vapor=found.vapor if found.vapor_fraction else None)


def flash_VF(
    solution: Solution, zs: Sequence[float], VF: float, T: float | None = None, P: float | None = None
) -> Phases:
    """The phases at a vapour fraction, and at either `T` or `P`. At a bubble or dew point the new one has amount 0."""
    solver = _VaporLiquidSolver(solution, zs, T or T_GUESS, P or P_AMBIENT, VF, "T" if T is None else "P")
    if T is None:  # by Raoult's law first, so that the activity coefficients start near their temperature
        solver.balance([[1.0] * len(zs)])
    found = solver.solve(zs)
    if abs(solver.residual) > 1e-6 or found.P < LEAST_PRESSURE:
        state = f"at {P:g} Pa" if T is None else f"at {T:g} K"
        boils_when_coldest = solver.residual > 0.0 and T is None
        cause = "a dissolved gas does not condense" if boils_when_coldest else "some of it does not evaporate"
        raise ConvergenceError(f"this mixture has no state with a vapour fraction of {VF:g} {state}: {cause}")
    return found if P is None else found._replace(P=P)


def bubble_pressure(solution: Solution, T: Values, xs: Fractions) -> Values:
    """The pressure over one liquid, P = Σ x_i γ_i Psat_i / φ_i, on floats or arrays. It does not test for a second."""
    ln_gammas = solution.at(T).ln_gammas(xs)
    ln_Psats = solution.ln_vapor_pressures(T, xs)
    ln_phis: list[Values] = [0.0] * len(xs)
    partial_pressures = fugacities = [
        x * exp(ln_gamma + ln_Psat) for x, ln_gamma, ln_Psat in zip(xs, ln_gammas, ln_Psats)
    ]
    for _ in range(MAX_ITERATIONS):
        P = sum(partial_pressures)
        earlier = ln_phis
        ln_phis = solution.vapor.ln_phis(T, P, [partial_pressure / P for partial_pressure in partial_pressures])
        if all(extremes(magnitude(new - old))[1] < TOLERANCE for new, old in zip(ln_phis, earlier)):
            return P
        partial_pressures = [f * exp(-ln_phi) for f, ln_phi in zip(fugacities, ln_phis)]
    raise ConvergenceError("the bubble pressure did not converge")
