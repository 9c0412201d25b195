"""One step of the joint fit: the linear system in all the cubics."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from ...equations.elementwise import Array, Indices
from ...properties import Property
from ...readers.rows import MELINDER
from .. import screening
from ..problem import Problem
from ..regression import STUDENT_DOF, fit_series
from .unknown import ORDERS, T_UNIT, UnknownCurve

LN_STEP = 1e-6
"""The step in a pure liquid's ln(value), for the sensitivities."""


def gauss_newton_step(problem: Problem, unknowns: Sequence[UnknownCurve], free_levels: bool) -> Array:
    """Move every compound's cubic by one Gauss–Newton step, and return the standard deviation of each curve's level.

    With `free_levels` the levels have next to no prior, so that the rows alone set them.
    """
    ln_pures = problem.by_compound(unknowns)
    y, scale = problem.excess(ln_pures)
    problem.drop(np.flatnonzero(~np.isfinite(y)), screening.NO_PURE)
    columns = _sensitivities(problem, unknowns, ln_pures, y)

    sizes = np.concatenate([_prior_sizes(problem.prop, unknown, free_levels) for unknown in unknowns])
    precision = np.diag(sizes**-2.0)
    target = -np.concatenate([unknown.cubic for unknown in unknowns]) * np.diag(precision)
    for key, index in (*problem.pures.items(), *problem.pairs.items()):
        index = problem.kept(index[problem.sources[index] != MELINDER])
        if not len(index) or not any(unknowns[compound].free for compound in problem.compounds[:, index[0]]):
            continue
        if isinstance(key, str):
            weighted = _weigh_pure_rows(problem, index, y, columns[index])
        else:
            shape = problem.shape(key, problem.priors.offset)
            weighted = fit_series(problem.series(index, y, scale), shape, quick=True).explained_away(columns[index])
        places = (problem.compounds[:, index[0], None] * ORDERS + np.arange(ORDERS)).ravel()
        np.add.at(precision, np.ix_(places, places), columns[index].T @ weighted)
        np.add.at(target, places, weighted.T @ y[index])

    changes, deviations = _solve(precision, target)
    for unknown, change in zip(unknowns, changes):
        unknown.cubic = unknown.cubic + change if unknown.free else np.zeros(ORDERS)
    return deviations


def _sensitivities(problem: Problem, unknowns: Sequence[UnknownCurve], ln_pures: Array, y: Array) -> Array:
    """How much each coefficient of a row's two cubics lowers its excess."""
    T_mids = np.array([unknown.T_mid for unknown in unknowns])[problem.compounds]
    blocks = []
    for side, T_mid in zip(np.eye(2), T_mids):
        slope = (y - problem.excess(ln_pures + LN_STEP * side[:, None])[0]) / LN_STEP
        powers = ((problem.T - T_mid) / T_UNIT)[:, None] ** np.arange(ORDERS)
        blocks.append(slope[:, None] * powers)
    return np.hstack(blocks)


def _prior_sizes(prop: Property, unknown: UnknownCurve, free_level: bool) -> Array:
    """The prior standard deviation of each coefficient of a compound's cubic; next to zero for a fixed curve."""
    if not unknown.free:
        return np.full(ORDERS, 1e-9)
    is_vague = unknown.guessed or unknown.is_loose or unknown.kind == "estimate"
    sizes = np.array(prop.priors.guessed_curve if is_vague else prop.priors.curve)
    sizes[1:] *= prop.shape.slope_uncertainty(unknown, unknown.T_mid)
    if free_level:
        sizes[0] = prop.priors.guessed_curve[0]
    return sizes


def _weigh_pure_rows(problem: Problem, index: Indices, y: Array, columns: Array) -> Array:
    """The inverse covariance of one compound's pure rows, times `columns`.

    Each row has Student's weight for its scatter, and each source an offset, which Sherman and Morrison's formula
    integrates out.
    """
    deviations = y[index]
    weighted = np.empty_like(columns)
    for source in problem.cited(index):
        mine = problem.sources[index] == source
        offset = np.median(deviations[mine])
        noise = problem.noise[index[mine]]
        weights = (STUDENT_DOF + 1.0) / (STUDENT_DOF * (noise**2 + (deviations[mine] - offset) ** 2))
        spread = problem.priors.offset**2 + 2.0 * noise[0] ** 2 + offset**2 / STUDENT_DOF
        weighted[mine] = weights[:, None] * (columns[mine] - weights @ columns[mine] / (weights.sum() + 1.0 / spread))
    return weighted


def _solve(precision: Array, target: Array) -> tuple[Array, Array]:
    """Solve the normal equations for the change of each cubic, and for the standard deviation of its level."""
    norm = np.diag(precision) ** -0.5  # most compounds have no mixtures; this keeps the system well conditioned
    factor = cho_factor(precision * norm[:, None] * norm)
    changes = (norm * cho_solve(factor, norm * target)).reshape(-1, ORDERS)
    levels = np.eye(len(norm))[:, ::ORDERS]
    return changes, norm[::ORDERS] * np.sqrt((levels * cho_solve(factor, levels)).sum(0))
