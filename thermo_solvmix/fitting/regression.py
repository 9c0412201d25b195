"""The fit of one pair term: robust Bayesian regression, with the amount of detail chosen by the evidence.

The basis is x1 x2 exp(growth τ) P_k(s) τ^m, with Legendre polynomials in the skewed composition s. The prior size of a
coefficient falls by a constant factor with each k; that factor and the skew maximise the marginal likelihood.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ..equations.conditions import inverse_temperature
from ..equations.elementwise import Array, Indices
from ..equations.excess import skewed_difference

SKEWS = np.array([0.0, 0.25, -0.25, 0.5, -0.5, 0.7, -0.7])
DECAYS = np.array([0.15, 0.28, 0.45, 0.62])
TAU_UNIT = 0.1  # about 30 K
STUDENT_DOF = 3.0
NOISE_PRIOR_ROWS = 2.0
REPEAT_DISCOUNT = 0.45
"""n rows of one sample at n temperatures share its errors, and count as n^(1 − this)."""
WIDE_GAP = 0.3
LEAST_SPANS = (8.0, 18.0, 55.0)
"""The kelvins that the rows must span for each further power of τ."""


class Series(NamedTuple):
    """A pair's rows. `y` is the relative excess, and a term T adds `scale` × T to it."""

    x: Array
    T: Array
    y: Array
    scale: Array
    source: Indices
    """0, 1, 2, ..."""
    noise: Array
    """The prior standard deviation of each row."""


@dataclass(frozen=True)
class Shape:
    """What is expected of the term."""

    size: float
    slope: float
    growth: float
    offset: float = 0.0
    """If not zero, each source may miss the two pure values by about this much."""
    is_anchored: bool = False
    """Whether it grows no larger away from the rows than it is among them, whatever their trend."""
    most_terms: int = 12


@dataclass(frozen=True)
class TermFit:
    skew: float
    coefficients: Array
    """By power of τ and power of s, in the unit of the term."""
    residuals: Array
    design: Array
    weights: Array
    covariance: Array

    def explained_away(self, columns: Array) -> Array:
        """The precision of the rows, with this fit's own unknowns integrated out, times `columns`."""
        weighted = self.weights[:, None] * columns
        return weighted - self.weights[:, None] * (self.design @ (self.covariance @ (self.design.T @ weighted)))


def composition_groups(x: Array) -> Indices:
    """Rows of practically the same composition get the same number; the dilute ends are resolved more finely."""
    return np.unique(np.round(np.arcsin(np.sqrt(x)) * 250.0), return_inverse=True)[1]


def widest_gap(x: Array) -> float:
    return float(np.diff(np.concatenate([[0.0], np.sort(x), [1.0]])).max())


def _temperature_orders(T: Array) -> int:
    span, levels = float(np.ptp(T)), len(np.unique(np.round(T / 4.0)))
    return 1 + sum(span >= least and levels > order for order, least in enumerate(LEAST_SPANS, 1))


def _to_monomials(beta: Array, centre: float, growth: float) -> Array:
    orders, terms = beta.shape
    in_s = np.array([np.pad(legendre.leg2poly(unit), (0, terms))[:terms] for unit in np.eye(terms)])
    in_tau = np.zeros((orders, orders))
    for m in range(orders):
        in_tau[: m + 1, m] = np.polynomial.polynomial.polypow([-centre / TAU_UNIT, 1.0 / TAU_UNIT], m)
    return np.exp(-growth * centre) * in_tau @ beta @ in_s


def _solve(series: Series, shape: Shape, terms: int, skews: Array, decays: Array, rounds: int) -> tuple[TermFit, int]:
    """The fit, and the number of composition terms that matter in it."""
    x, T, y, scale, source, noise = series
    tau, orders, unit = inverse_temperature(T), _temperature_orders(T), 1.0 / scale.mean()
    centre = float(tau.mean())
    in_T = ((tau - centre) / TAU_UNIT)[:, None] ** np.arange(orders)
    in_T *= np.exp(shape.growth * (tau - centre))[:, None]
    s = np.array([skewed_difference(2.0 * x - 1.0, skew) for skew in skews])
    in_x = legendre.legvander(s, terms - 1) * (4.0 * x * (1.0 - x) * scale * unit)[:, None]
    designs = (in_T[None, :, :, None] * in_x[:, :, None, :]).reshape(len(skews), len(x), -1)
    by_order = np.array([1.0, shape.slope, 0.25 * shape.slope, 0.06 * shape.slope])[:orders]
    profile = (by_order[None, :, None] * decays[:, None, None] ** np.arange(terms)).reshape(len(decays), -1)
    own = profile.shape[1]
    members = np.eye(source.max() + 1)[source]
    if shape.offset:
        ends = np.hstack([members * x[:, None], members * (1.0 - x)[:, None]])
        designs = np.concatenate([designs, np.broadcast_to(ends, (len(skews), *ends.shape))], axis=2)
    offsets = np.full(designs.shape[2] - own, shape.offset)
    samples = composition_groups(x) * members.shape[1] + source
    discount = np.bincount(samples)[samples] ** -REPEAT_DISCOUNT
    penalty = 2.0 * skews[:, None] ** 2 + 2.0 * decays

    # Start from a scatter that covers the data, so that no outlier is trusted early on.
    size = np.hypot(
        shape.size, np.median(np.abs(y) / np.maximum(4.0 * x * (1.0 - x), 0.5 if shape.is_anchored else 0.05))
    )
    variance = noise**2 + (0.1 * np.median(np.abs(y))) ** 2
    trust = np.minimum(1.0, (4.0 * size / (np.abs(y) + 1e-300)) ** 2)
    for _ in range(rounds):
        weights = trust * discount / variance
        sizes = np.hstack([size * profile, np.broadcast_to(offsets, (len(decays), len(offsets)))])
        weighted = designs.transpose(0, 2, 1) * weights
        precisions = (weighted @ designs)[:, None] * sizes[:, :, None] * sizes[:, None, :] + np.eye(sizes.shape[1])
        targets = (weighted @ y)[:, None] * sizes
        means = np.linalg.solve(precisions, targets[..., None])[..., 0]
        evidence = 0.5 * ((means * targets).sum(-1) - np.linalg.slogdet(precisions)[1]) - penalty
        best = np.unravel_index(evidence.argmax(), evidence.shape)
        design, beta = designs[best[0]], means[best] * sizes[best[1]]
        covariance = np.linalg.inv(precisions[best]) * np.outer(sizes[best[1]], sizes[best[1]])
        residuals = y - design @ beta
        expected = residuals**2 + ((design @ covariance) * design).sum(1) * discount
        trust = (STUDENT_DOF + 1.0) / (STUDENT_DOF + expected / variance)
        scatter = (discount * trust * expected) @ members
        prior = (noise**2 @ members) / members.sum(0)
        variance = ((scatter + NOISE_PRIOR_ROWS * prior) / (discount @ members + NOISE_PRIOR_ROWS))[source]
        size = np.hypot(shape.size, np.linalg.norm(beta[: min(terms, 2)]))
        offsets = np.sqrt((2.0 * shape.offset**2 + beta[own:] ** 2 + np.diag(covariance)[own:]) / 3.0)

    beta = beta[:own].reshape(orders, terms)
    effects = np.abs((design[:, :own].reshape(-1, orders, terms) * beta).sum(1)).max(0)
    needed = 1 + int(np.flatnonzero(np.append(True, effects[1:] > 0.25 * np.sqrt(variance.min())))[-1])
    coefficients = 4.0 * unit * _to_monomials(beta, centre, shape.growth)
    return TermFit(float(skews[best[0]]), coefficients, residuals, design, weights, covariance), needed


def _bridge_gaps(series: Series, shape: Shape) -> Series:
    """Add soft points from a three-term fit wherever nothing was measured, so that detail stays where the data are."""
    smooth, _ = _solve(series, shape, 3, SKEWS[:5], DECAYS[1:2], 5)
    grid = np.linspace(0.05, 0.95, 10)
    x = grid[np.abs(grid[:, None] - series.x).min(1) > 0.12]
    temperatures = np.unique([series.T.min(), series.T.max()])
    x, T = np.tile(x, len(temperatures)), np.repeat(temperatures, len(x))
    scale = np.full(len(x), series.scale.mean())
    values = np.polynomial.polynomial.polyval2d(
        inverse_temperature(T), skewed_difference(2.0 * x - 1.0, smooth.skew), smooth.coefficients
    )
    y = x * (1.0 - x) * scale * np.exp(shape.growth * inverse_temperature(T)) * values
    if shape.is_anchored:
        largest = np.abs(series.y / np.maximum(4.0 * series.x * (1.0 - series.x), 0.3)).max()
        bound = 4.0 * x * (1.0 - x) * np.hypot(shape.size, largest)
        y = y.clip(-bound, bound)
    noise = np.full(len(x), 0.1 * np.hypot(shape.size, np.abs(y).max(initial=0.0)))
    added = Series(x, T, y, scale, np.full(len(x), series.source.max() + 1), noise)
    return Series._make(np.concatenate(columns) for columns in zip(series, added))


def fit_series(series: Series, shape: Shape, quick: bool = False) -> TermFit:
    """Fit a pair term. A `quick` fit serves to weigh the rows, and keeps terms that do not matter."""
    count, compositions = len(series.x), composition_groups(series.x).max() + 1
    terms = int(min(compositions + 1, 12 if compositions > 30 else 8, shape.most_terms))
    if quick:
        return _solve(series, shape, min(terms, 7), SKEWS[[0, 3, 4]], DECAYS[1:3], 5)[0]
    if widest_gap(series.x) > WIDE_GAP:
        series = _bridge_gaps(series, replace(shape, offset=0.0))
    solution, needed = _solve(series, shape, terms, SKEWS, DECAYS, 8)
    if needed < terms:
        solution, _ = _solve(series, shape, needed, np.array([solution.skew]), DECAYS, 8)
    real = slice(count)
    return replace(
        solution, residuals=solution.residuals[real], design=solution.design[real], weights=solution.weights[real]
    )


def held_out_residuals(solution: TermFit, groups: Array) -> Array:
    """Each row's residual if its whole group had been left out of the fit."""
    residuals = np.empty_like(solution.residuals)
    for group in np.unique(groups):
        rows = np.flatnonzero(groups == group)
        design = solution.design[rows]
        gain = solution.covariance @ design.T * solution.weights[rows]
        shift = np.linalg.solve(np.eye(len(gain)) - gain @ design, gain @ solution.residuals[rows])
        residuals[rows] = solution.residuals[rows] + design @ shift
    return residuals


def robust_ridge(design: Array, y: Array, noise: Array, sizes: Array) -> tuple[Array, Array]:
    """Heavy-tailed regression with a prior of these `sizes`: the coefficients, and each row's miss if left out."""
    misses = np.zeros(len(y))
    for widening in (16.0, 8.0, 4.0, 2.0, 1.0, 1.0, 1.0):
        weights = (STUDENT_DOF + 1.0) / (STUDENT_DOF * (widening * noise) ** 2 + misses**2)
        scaled = design * sizes
        gain = np.linalg.solve(scaled.T * weights @ scaled + np.eye(len(sizes)), scaled.T * weights) * sizes[:, None]
        misses = y - design @ (gain @ y)
    return gain @ y, misses / (1.0 - np.einsum("rk,kr->r", design, gain))
