"""Bubble and dew points, activity coefficients and heats of mixing, at any number of states."""

from collections.abc import Callable
from itertools import combinations
from typing import TypeAlias

import numpy as np

from ..compounds.names import name_of, ordinary_form
from ..equations.conditions import NEGLIGIBLE
from ..equations.elementwise import Array, Fractions, Values, exp, extremes, outside
from ..equilibrium.flash import flash_VF
from ..equilibrium.stability import stable_liquids
from ..errors import RangeWarning
from ..gibbs.solution import Solution
from ..model.model import Model
from ..uncertainty.boiling import T_REACH, omissions
from .evaluation import Remarks
from .states import States

PointFunction: TypeAlias = Callable[[Solution, Values, Fractions], Values]
"""From the solution, T or P, and mole fractions."""


def _point_by_point(function: Callable[[float, list[float]], float], condition: Values, zs: Fractions) -> Values:
    found = np.vectorize(lambda given, *row: function(given, list(row)), otypes=[float])(condition, *zs)
    return found if found.ndim else float(found)


def _over_one_liquid(solution: Solution, T: Values, zs: Fractions) -> Values:
    ln_gammas, ln_Psats = solution.at(T).ln_gammas(zs), solution.ln_vapor_pressures(T, zs)
    return sum(z * exp(ln_gamma + ln_Psat) for z, ln_gamma, ln_Psat in zip(zs, ln_gammas, ln_Psats))


def bubble_pressures(solution: Solution, T: Values, zs: Fractions) -> Values:
    if not solution.splitting_components(T, zs):
        return _over_one_liquid(solution, T, zs)
    return _point_by_point(
        lambda t, xs: float(_over_one_liquid(solution, t, stable_liquids(solution, t, xs)[0].zs)), T, zs
    )


def dew_pressures(solution: Solution, T: Values, zs: Fractions) -> Values:
    return _point_by_point(lambda t, ys: flash_VF(solution, ys, 1.0, T=t).P, T, zs)


def bubble_temperatures(solution: Solution, P: Values, zs: Fractions) -> Values:
    return _point_by_point(lambda p, xs: flash_VF(solution, xs, 0.0, P=p).T, P, zs)


def dew_temperatures(solution: Solution, P: Values, zs: Fractions) -> Values:
    return _point_by_point(lambda p, ys: flash_VF(solution, ys, 1.0, P=p).T, P, zs)


def excess_enthalpies(solution: Solution, T: Values, zs: Fractions) -> Values:
    """Of the two liquids together, where two form."""
    if not solution.splitting_components(T, zs):
        return solution.excess_enthalpy(T, zs)

    def of_stable_liquids(t: float, xs: list[float]) -> float:
        return sum(amount * float(solution.excess_enthalpy(t, own)) for amount, own in stable_liquids(solution, t, xs))

    return _point_by_point(of_stable_liquids, T, zs)


class Boiling:
    """Works through the states of a call, and collects what there is to warn about."""

    def __init__(self, model: Model) -> None:
        self.model = model

    def evaluate(
        self, function: PointFunction, states: States, is_T_sought: bool, gives_P: bool
    ) -> tuple[Values, Remarks]:
        values = np.empty(states.shape())
        remarks: Remarks = {}
        for place, chunk in states.chunks():
            zs = chunk.mole_fractions(self.model.blend.liquids)
            values.reshape(-1)[place] = found = function(self.model.solution, chunk.P if is_T_sought else chunk.T, zs)
            T, P = (found, chunk.P) if is_T_sought else (chunk.T, found if gives_P else 0.0)
            remarks.update(self.remarks(T, P, zs))
        return values if values.ndim else float(values), remarks

    def activity_coefficients(self, states: States) -> tuple[Array, Remarks]:
        values = np.empty((*states.shape(), self.model.solution.count))
        remarks: Remarks = {}
        for place, chunk in states.chunks():
            zs = chunk.mole_fractions(self.model.blend.liquids)
            for i, ln_gamma in enumerate(self.model.solution.at(chunk.T).ln_gammas(zs)):
                values.reshape(-1, len(zs))[place, i] = exp(ln_gamma)
            remarks.update(self.remarks(chunk.T, 0.0, [1.0] * len(zs)))
        return values, remarks

    def remarks(self, T: Values, P: Values, zs: Fractions) -> Remarks:
        CASs, terms = self.model.blend.CASs, self.model.solution.terms
        present = [i for i, z in enumerate(zs) if extremes(z)[1] > NEGLIGIBLE]
        notes = [
            note
            for t in dict.fromkeys(extremes(T))
            for note in omissions([CASs[i] for i in present], t, extremes(P)[1])
        ]
        for i, j in combinations(present, 2):
            names, term = f"{name_of(CASs[i])} + {name_of(CASs[j])}", terms.get((i, j))
            if term is None and ordinary_form(CASs[i]) != ordinary_form(CASs[j]):
                notes.append(f"{names} has no activity coefficients, and follows Raoult's law")
            elif term is not None and max(outside(t, term.T_range) for t in extremes(T)) > T_REACH:
                notes.append("{} is known from {:.0f} to {:.0f} K".format(names, *term.T_range))
        return dict.fromkeys(notes, RangeWarning)
