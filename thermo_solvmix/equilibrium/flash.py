"""Flashes at a given temperature, pressure or vapour fraction, with one liquid or two."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from operator import mul
from typing import NamedTuple

from fluids.numerics import brenth

from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import weighted_sum
from ..errors import ConvergenceError
from ..gibbs.solution import Solution
from ..pure.liquid import LN_NO_VAPOR
from .iteration import falling_root, substitute
from .stability import (
    Portion,
    activities_in,
    best_liquid,
    ln_gammas_of,
    normalised,
    pure_starts,
    second_liquid,
    stable_liquids,
)

T_LOWEST, T_HIGHEST = 30.0, 1500.0


class Phases(NamedTuple):
    T: float
    P: float
    vapor: Portion | None
    liquids: list[Portion]

    @property
    def vapor_fraction(self) -> float:
        return 0.0 if self.vapor is None else self.vapor.amount

    def liquid_zs(self) -> list[float]:
        """Of the liquids together."""
        weights = [liquid.amount + 1e-300 for liquid in self.liquids]
        return normalised([weighted_sum(weights, xs) for xs in zip(*(liquid.zs for liquid in self.liquids))])


class _Boiling:
    """Vapour with one or two liquids. Of T, P and the vapour fraction, the one that is `unknown` is solved for.

    With the activity coefficients held, the balance is a root in one variable. Substitution then updates them.
    """

    def __init__(self, solution: Solution, zs: Sequence[float], T: float, P: float, VF: float, unknown: str) -> None:
        self.solution, self.zs, self.unknown = solution, zs, unknown
        self.T, self.ln_P, self.VF, self.share = T, math.log(P), VF, 0.0
        """`share` is the second liquid's part of all liquid."""
        self.isotherm, self.ln_Psats = solution.at(T), solution.ln_vapor_pressures(T, zs)
        self.ys: list[float] = []
        self.xs: list[list[float]] = []
        self.miss = 0.0

    def _imbalance(self, reciprocals: Sequence[Sequence[float]]) -> float:
        """ln(Σy / Σx), given each liquid's 1/γ. It falls with the vapour fraction and with the pressure."""
        VF, zs = self.VF, self.zs
        over_K = [math.exp(self.ln_P - ln_Psat) for ln_Psat in self.ln_Psats]
        ratios = [list(map(mul, over_K, row)) for row in reciprocals]  # x/y
        mean = ratios[0]
        if len(ratios) == 2:
            columns = list(zip(zs, *ratios))

            def excess(s: float) -> float:
                return sum(z * (b - a) / (VF + (1.0 - VF) * (a * (1.0 - s) + b * s)) for z, a, b in columns)

            self.share = share = falling_root(excess, self.share, 0.0, 1.0)
            mean = [a * (1.0 - share) + b * share for _, a, b in columns]
        self.ys = ys = [z / (VF + (1.0 - VF) * ratio) for z, ratio in zip(zs, mean)]
        self.xs = [list(map(mul, ys, row)) for row in ratios]
        return math.log(sum(ys) / sum(map(mul, ys, mean)))

    def balance(self, reciprocals: Sequence[Sequence[float]]) -> None:
        def by_VF(VF: float) -> float:
            self.VF = VF
            return self._imbalance(reciprocals)

        def by_P(ln_P: float) -> float:
            self.ln_P = ln_P
            return self._imbalance(reciprocals)

        def by_T(inverse: float) -> float:
            self.T = 1e3 / inverse
            self.ln_Psats = self.solution.ln_vapor_pressures(self.T, self.zs)
            return self._imbalance(reciprocals)

        if self.unknown == "VF":
            self.miss = by_VF(falling_root(by_VF, self.VF, 0.0, 1.0))
        elif self.unknown == "P":
            self.miss = by_P(falling_root(by_P, self.ln_P, -90.0, 30.0, 1e-11))
        else:
            self.miss = by_T(falling_root(by_T, 1e3 / self.T, 1e3 / T_HIGHEST, 1e3 / T_LOWEST, 1e-11))
            self.isotherm = self.solution.at(self.T)

    def _update(self, ln_gammas: list[float]) -> list[float]:
        count = len(self.zs)
        reciprocals = [math.exp(-value) for value in ln_gammas]
        self.balance([reciprocals[k : k + count] for k in range(0, len(reciprocals), count)])
        return self._ln_gammas(map(normalised, self.xs))

    def _ln_gammas(self, liquids: Iterable[Sequence[float]]) -> list[float]:
        return [value for xs in liquids for value in ln_gammas_of(self.isotherm, xs)]

    def converge(self, liquids: Sequence[Sequence[float]]) -> Phases:
        self.share = 0.0
        substitute(self._update, self._ln_gammas(liquids))
        shares = [1.0 - self.share, self.share][: len(self.xs)]
        portions = [Portion((1.0 - self.VF) * s, normalised(xs)) for s, xs in zip(shares, self.xs) if s > 0.0]
        return Phases(self.T, math.exp(self.ln_P), Portion(self.VF, normalised(self.ys)), portions)

    def settle(self, start: Sequence[float]) -> Phases:
        """From one liquid, taking in a second for as long as one would form."""
        found = self.converge([start])
        for _ in range(4):
            trial = second_liquid(self.solution, found.T, found.liquids[0].zs) if len(found.liquids) == 1 else None
            if trial is None:
                break
            found = self.converge([found.liquids[0].zs, trial])
        return found


def flash_TP(solution: Solution, zs: Sequence[float], T: float, P: float) -> Phases:
    ratios = [math.exp(ln_Psat) / P for ln_Psat in solution.ln_vapor_pressures(T, zs)]
    liquids = stable_liquids(solution, T, zs)
    if weighted_sum(activities_in(solution, T, liquids[0]), ratios) <= 1.0:
        return Phases(T, P, None, liquids)
    activities = [z / ratio for z, ratio in zip(zs, ratios)]
    starts = [normalised(activities), *pure_starts(solution.splitting_components(T, zs), len(zs))]
    total, first_drop = best_liquid(solution.at(T), activities, starts)
    if total <= 1.0:
        return Phases(T, P, Portion(1.0, list(zs)), [])
    found = _Boiling(solution, zs, T, P, 0.5, "VF").settle(first_drop)._replace(P=P)
    return found._replace(vapor=None) if found.vapor_fraction == 0.0 else found


def flash_VF(
    solution: Solution, zs: Sequence[float], VF: float, T: float | None = None, P: float | None = None
) -> Phases:
    """At the given T or P. At a bubble or dew point the new phase has the amount 0."""
    boiling = _Boiling(solution, zs, T or 350.0, P or P_AMBIENT, VF, "T" if T is None else "P")
    if T is None:  # by Raoult's law first, so that the activity coefficients start near their temperature
        boiling.balance([[1.0] * len(zs)])
    found = boiling.settle(zs)
    if abs(boiling.miss) > 1e-6 or math.exp(LN_NO_VAPOR + 25.0) > found.P:
        state = f"at {P:g} Pa" if T is None else f"at {T:g} K"
        cause = (
            "a dissolved gas does not condense" if boiling.miss > 0.0 and T is None else "some of it does not evaporate"
        )
        raise ConvergenceError(f"this mixture has no state with a vapour fraction of {VF:g} {state}: {cause}")
    return found if P is None else found._replace(P=P)


def _between(cold: Phases, hot: Phases, share: float) -> Phases:
    """The lever rule across a temperature at which the phases change all at once."""
    liquids = [Portion((1.0 - share) * liquid.amount, liquid.zs) for liquid in cold.liquids]
    for liquid in hot.liquids:
        k = min(range(len(liquids)), key=lambda k: math.dist(liquids[k].zs, liquid.zs))
        liquids[k] = _merged(liquids[k], Portion(share * liquid.amount, liquid.zs))
    vapors = [
        Portion(s * side.vapor.amount, side.vapor.zs) for s, side in ((1.0 - share, cold), (share, hot)) if side.vapor
    ]
    return Phases(cold.T, cold.P, reduce(_merged, vapors) if vapors else None, liquids)


def _merged(first: Portion, second: Portion) -> Portion:
    moles = [(first.amount + 1e-300) * a + second.amount * b for a, b in zip(first.zs, second.zs)]
    return Portion(first.amount + second.amount, normalised(moles))


def flash_P_with(
    solution: Solution, zs: Sequence[float], P: float, measure: Callable[[Phases], float], goal: float
) -> Phases:
    """The state at which a `measure` that rises with temperature, such as the enthalpy, has the value `goal`.

    A pure liquid, an azeotrope, or two liquids of two components boil at one temperature, where the measure leaps.
    """
    sides: dict[bool, tuple[Phases, float]] = {}

    def lack(T: float) -> float:
        phases = flash_TP(solution, zs, T, P)
        miss = goal - measure(phases)
        sides[miss > 0.0] = phases, miss
        return 0.0 if abs(miss) < 1e-11 * (abs(goal) + 100.0) else miss

    T, is_too_cold = 340.0, lack(340.0) > 0.0
    while len(sides) < 2:
        T = T * 1.2 if is_too_cold else T / 1.15
        if not T_LOWEST < T < 2.0 * T_HIGHEST:
            raise ConvergenceError(f"no temperature gives this mixture the value {goal:g} at {P:g} Pa")
        lack(T)
    brenth(
        lack,
        sides[True][0].T,
        sides[False][0].T,
        fa=sides[True][1],
        fb=sides[False][1],
        xtol=1e-7,
        rtol=1e-12,
        maxiter=200,
    )
    (cold, lacking), (hot, surplus) = sides[True], sides[False]
    if hot.T - cold.T > 1e-5 or not cold.liquids:
        return cold if lacking < -surplus else hot
    return _between(cold, hot, lacking / (lacking - surplus))
