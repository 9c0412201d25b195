"""Bubble and dew points, activity coefficients and heats of mixing, at any number of states."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from ..compounds.names import name_of, ordinary_form
from ..equations.conditions import NEGLIGIBLE
from ..equations.elementwise import Array, Fractions, Values, exp, extremes, outside
from ..equilibrium.flash import bubble_pressure, flash_VF
from ..equilibrium.stability import stable_liquids
from ..errors import RangeWarning
from ..gibbs.solution import Solution
from ..model.model import Model
from ..uncertainty.boiling import T_MARGIN, omissions
from .evaluation import Remarks
from .states import States


def _point_by_point(function: Callable[[float, list[float]], float], condition: Values, zs: Fractions) -> Values:
    """Apply a function of one temperature or pressure, and of one composition, to floats or arrays."""
    found = np.vectorize(lambda given, *row: function(given, list(row)), otypes=[float])(condition, *zs)
    return found if found.ndim else float(found)


def bubble_pressures(solution: Solution, T: Values, zs: Fractions) -> Values:
    """The pressure in Pa over each liquid, or over its two liquids where it splits."""
    if not solution.splitting_components(T, zs):
        return bubble_pressure(solution, T, zs)

    def over_stable_liquids(t: float, xs: list[float]) -> float:
        return float(bubble_pressure(solution, t, stable_liquids(solution, t, xs)[0].zs))

    return _point_by_point(over_stable_liquids, T, zs)


def dew_pressures(solution: Solution, T: Values, zs: Fractions) -> Values:
    return _point_by_point(lambda t, ys: flash_VF(solution, ys, 1.0, T=t).P, T, zs)


def bubble_temperatures(solution: Solution, P: Values, zs: Fractions) -> Values:
    return _point_by_point(lambda p, xs: flash_VF(solution, xs, 0.0, P=p).T, P, zs)


def dew_temperatures(solution: Solution, P: Values, zs: Fractions) -> Values:
    return _point_by_point(lambda p, ys: flash_VF(solution, ys, 1.0, P=p).T, P, zs)


def excess_enthalpies(solution: Solution, T: Values, zs: Fractions) -> Values:
    """The heat of mixing in J/mol of each liquid, or of its two liquids together where it splits."""
    if not solution.splitting_components(T, zs):
        return solution.HE(T, zs)

    def of_stable_liquids(t: float, xs: list[float]) -> float:
        return sum(phase.amount * float(solution.HE(t, phase.zs)) for phase in stable_liquids(solution, t, xs))

    return _point_by_point(of_stable_liquids, T, zs)


def evaluate_equilibria(
    model: Model, function: Callable[[Solution, Values, Fractions], Values], states: States, gives: str
) -> tuple[Values, Remarks]:
    """One of this module's functions at any number of states, and what there is to warn about.

    `gives` is "T" for a function of the pressure, and "P" or "H" for a function of the temperature.
    """
    values = np.empty(states.shape())
    remarks: Remarks = {}
    for place, chunk in states.chunks():
        zs = chunk.mole_fractions(model.blend.liquids)
        if gives == "T":
            found = function(model.solution, chunk.P, zs)
            remarks.update(equilibrium_remarks(model, found, chunk.P, zs))
        else:
            found = function(model.solution, chunk.T, zs)
            remarks.update(equilibrium_remarks(model, chunk.T, found if gives == "P" else 0.0, zs))
        values.reshape(-1)[place] = found
    return values if values.ndim else float(values), remarks


def evaluate_activities(model: Model, states: States) -> tuple[Array, Remarks]:
    """The activity coefficients at any number of states, by component on the last axis, and what to warn about."""
    count = model.solution.count
    values = np.empty((*states.shape(), count))
    remarks: Remarks = {}
    for place, chunk in states.chunks():
        zs = chunk.mole_fractions(model.blend.liquids)
        for i, ln_gamma in enumerate(model.solution.at(chunk.T).ln_gammas(zs)):
            values.reshape(-1, count)[place, i] = exp(ln_gamma)
        # An absent component has a coefficient too, so all count.
        remarks.update(equilibrium_remarks(model, chunk.T, 0.0, [1.0] * count))
    return values, remarks


def equilibrium_remarks(model: Model, T: Values, P: Values, zs: Fractions) -> Remarks:
    """The ways in which some of these states lie outside what the activity coefficients and the vapour cover."""
    CASs = model.blend.CASs
    present = [i for i, z in enumerate(zs) if extremes(z)[1] > NEGLIGIBLE]
    notes = []
    for t in dict.fromkeys(extremes(T)):
        notes += omissions(model.solution.vapor, [CASs[i] for i in present], t, extremes(P)[1])
    for i, j in combinations(present, 2):
        names = f"{name_of(CASs[i])} + {name_of(CASs[j])}"
        term = model.activity_terms.get((i, j))
        if term is None and ordinary_form(CASs[i]) != ordinary_form(CASs[j]):
            notes.append(f"{names} has no activity coefficients, and follows Raoult's law")
        elif term is not None and max(outside(t, term.T_range) for t in extremes(T)) > T_MARGIN:
            notes.append("{} is known from {:.0f} to {:.0f} K".format(names, *term.T_range))
    return dict.fromkeys(notes, RangeWarning)
