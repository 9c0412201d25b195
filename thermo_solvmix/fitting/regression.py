"""The fit of one pair term: robust Bayesian regression, with as much detail as the rows support.

The basis is x1 x2 exp(growth τ) P_k(s) τ^m, with Legendre polynomials in the skewed composition s. The prior size of a
coefficient falls by a constant factor with each k; that factor and the skew maximise the marginal likelihood. The
other numbers here were chosen by trial, on held-out compositions.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ..equations.conditions import TINY, inverse_temperature
from ..equations.elementwise import Array, Indices, Range
from ..equations.excess import skewed_difference

SKEWS = np.array([0.0, 0.25, -0.25, 0.5, -0.5, 0.7, -0.7])
DECAYS = np.array([0.15, 0.28, 0.45, 0.62])
"""The skews that are tried, and the factors by which the prior size may fall from one coefficient to the next."""
TAU_UNIT = 0.1
"""The unit of τ in the basis: about 30 K."""
STUDENT_DOF = 3.0
"""The degrees of freedom of the rows' scatter: few, so that an outlier counts for little."""
NOISE_PRIOR_ROWS = 2.0
"""How many rows the prior on a source's scatter is worth."""
WIDE_GAP = 0.3
"""A gap in mole fraction from which on a smooth curve has to bridge it."""

REPEAT_DISCOUNT = 0.45
"""n rows of one sample at n temperatures share its errors, and count as n^(1 − this)."""
LEAST_SPANS = (8.0, 18.0, 55.0)
"""The kelvins that the rows must span for each further power of τ."""


class Series(NamedTuple):
    """A pair's rows. `y` is the relative excess, and a term T adds `scale` × T to it."""

    x: Array
    T: Array
    y: Array
    scale: Array
    source: Indices
    """Each row's source, numbered from 0."""
    noise: Array
    """The prior standard deviation of each row."""


@dataclass(frozen=True)
class Shape:
    """What is expected of a pair term before its rows are seen."""

    size: float
    """The prior size of the relative term."""
    slope: float
    """Its prior change over 30 K, relative to its size."""
    growth: float
    """d ln(term)/dτ."""
    offset: float = 0.0
    """If not zero, each source may miss the two pure values by about this much."""
    is_anchored: bool = False
    """Whether the term grows no larger away from the rows than it is among them, whatever their trend."""
    max_terms: int = 12


@dataclass(frozen=True)
class TermFit:
    """A fitted pair term, with the design matrix, the rows' weights and the posterior covariance of its fit."""

    skew: float
    coefficients: Array
    """The term's coefficients, by power of τ and power of s, in its own unit."""
    residuals: Array
    design: Array
    weights: Array
    covariance: Array

    def explained_away(self, columns: Array) -> Array:
        """(W − W X C Xᵀ W) × `columns`: the rows' precision once this fit's own unknowns are integrated out."""
        weighted = self.weights[:, None] * columns
        return weighted - self.weights[:, None] * (self.design @ (self.covariance @ (self.design.T @ weighted)))


def composition_groups(x: Array) -> Indices:
    """A number for each row, the same for practically the same composition. The dilute ends are resolved finely."""
    return np.unique(np.round(np.arcsin(np.sqrt(x)) * 250.0), return_inverse=True)[1]


def widest_gap(x: Array) -> float:
    """The widest stretch of mole fraction without a row, the pure ends included."""
    return float(np.diff(np.concatenate([[0.0], np.sort(x), [1.0]])).max())


def _temperature_orders(T: Array) -> int:
    """How many powers of τ rows at these temperatures support, the constant included."""
    span = float(np.ptp(T))
    levels = len(np.unique(np.round(T / 4.0)))
    return 1 + sum(span >= least and levels > order for order, least in enumerate(LEAST_SPANS, 1))


def _to_monomials(beta: Array, centre: float, growth: float) -> Array:
    """Turn coefficients of Legendre's polynomials in s and of powers of the centred τ into those of plain powers."""
    orders, terms = beta.shape
    in_s = np.array([np.pad(legendre.leg2poly(unit), (0, terms))[:terms] for unit in np.eye(terms)])
    in_tau = np.zeros((orders, orders))
    for m in range(orders):
        in_tau[: m + 1, m] = np.polynomial.polynomial.polypow([-centre / TAU_UNIT, 1.0 / TAU_UNIT], m)
    return np.exp(-growth * centre) * in_tau @ beta @ in_s


def _designs(series: Series, shape: Shape, terms: int, skews: Array, orders: int) -> Array:
    """The basis 4 x1 x2 exp(growth Δτ) P_k(s) Δτ^m at each row, by skew, row and coefficient.

    Δτ counts from the rows' mean, and the basis is scaled so that a coefficient is a relative excess.
    """
    x = series.x
    tau = inverse_temperature(series.T)
    centred_tau = tau - float(tau.mean())
    in_T = (centred_tau / TAU_UNIT)[:, None] ** np.arange(orders)
    in_T *= np.exp(shape.growth * centred_tau)[:, None]
    s = np.array([skewed_difference(2.0 * x - 1.0, skew) for skew in skews])
    weight = 4.0 * x * (1.0 - x) * series.scale * (1.0 / series.scale.mean())
    in_x = legendre.legvander(s, terms - 1) * weight[:, None]
    return (in_T[None, :, :, None] * in_x[:, :, None, :]).reshape(len(skews), len(x), -1)


def _most_likely(designs: Array, sizes: Array, y: Array, weights: Array, penalty: Array) -> tuple[int, Array, Array]:
    """Bayesian linear regression of `y` with each design and each row of prior `sizes`.

    It returns the place of the design with the highest marginal likelihood less its penalty, and that fit's posterior
    mean and covariance. In units of the prior sizes, ln(likelihood) = ½ (mᵀ b − ln det A), with A m = b.
    """
    weighted = designs.transpose(0, 2, 1) * weights
    precisions = (weighted @ designs)[:, None] * sizes[:, :, None] * sizes[:, None, :] + np.eye(sizes.shape[1])
    targets = (weighted @ y)[:, None] * sizes
    means = np.linalg.solve(precisions, targets[..., None])[..., 0]
    scores = 0.5 * ((means * targets).sum(-1) - np.linalg.slogdet(precisions)[1]) - penalty
    design, prior = np.unravel_index(scores.argmax(), scores.shape)
    covariance = np.linalg.inv(precisions[design, prior]) * np.outer(sizes[prior], sizes[prior])
    return int(design), means[design, prior] * sizes[prior], covariance


def _solve(series: Series, shape: Shape, terms: int, skews: Array, decays: Array, rounds: int) -> tuple[TermFit, int]:
    """A pair term with so many `terms` in the composition, and the number of those that turn out to matter.

    Each round fits the term, and then estimates again each row's weight by Student's distribution, each source's
    scatter, and the prior sizes (expectation–maximisation).
    """
    x, T, y, scale, source, noise = series
    orders = _temperature_orders(T)
    designs = _designs(series, shape, terms, skews, orders)
    count = designs.shape[2]  # of the term's own coefficients
    is_of_source = np.eye(source.max() + 1)[source]
    if shape.offset:  # two more for each source: its offsets at the pure ends
        ends = np.hstack([is_of_source * x[:, None], is_of_source * (1.0 - x)[:, None]])
        designs = np.concatenate([designs, np.broadcast_to(ends, (len(skews), *ends.shape))], axis=2)
    offset_sizes = np.full(designs.shape[2] - count, shape.offset)
    by_order = np.array([1.0, shape.slope, 0.25 * shape.slope, 0.06 * shape.slope])[:orders]
    relative_sizes = (by_order[None, :, None] * decays[:, None, None] ** np.arange(terms)).reshape(len(decays), -1)
    samples = composition_groups(x) * is_of_source.shape[1] + source
    discount = np.bincount(samples)[samples] ** -REPEAT_DISCOUNT
    penalty = 2.0 * skews[:, None] ** 2 + 2.0 * decays  # the plainer form wins a tie

    # Start from a scatter that covers the data, so that no outlier is trusted early on.
    at_equal_fractions = np.abs(y) / np.maximum(4.0 * x * (1.0 - x), 0.5 if shape.is_anchored else 0.05)
    size = np.hypot(shape.size, np.median(at_equal_fractions))
    variance = noise**2 + (0.1 * np.median(np.abs(y))) ** 2
    trust = np.minimum(1.0, (4.0 * size / (np.abs(y) + TINY)) ** 2)
    prior_variance = (noise**2 @ is_of_source) / is_of_source.sum(0)
    for _ in range(rounds):
        weights = trust * discount / variance
        sizes = np.hstack([size * relative_sizes, np.broadcast_to(offset_sizes, (len(decays), len(offset_sizes)))])
        best, beta, covariance = _most_likely(designs, sizes, y, weights, penalty)
        design = designs[best]
        residuals = y - design @ beta

        expected_squares = residuals**2 + ((design @ covariance) * design).sum(1) * discount
        trust = (STUDENT_DOF + 1.0) / (STUDENT_DOF + expected_squares / variance)
        scatter = (discount * trust * expected_squares) @ is_of_source
        effective_rows = discount @ is_of_source + NOISE_PRIOR_ROWS
        variance = ((scatter + NOISE_PRIOR_ROWS * prior_variance) / effective_rows)[source]
        size = np.hypot(shape.size, np.linalg.norm(beta[: min(terms, 2)]))
        offset_sizes = np.sqrt((2.0 * shape.offset**2 + beta[count:] ** 2 + np.diag(covariance)[count:]) / 3.0)

    beta = beta[:count].reshape(orders, terms)
    effects = np.abs((design[:, :count].reshape(-1, orders, terms) * beta).sum(1)).max(0)
    matters = np.append(True, effects[1:] > 0.25 * np.sqrt(variance.min()))
    centre = float(inverse_temperature(T).mean())
    coefficients = 4.0 * (1.0 / scale.mean()) * _to_monomials(beta, centre, shape.growth)
    fit = TermFit(float(skews[best]), coefficients, residuals, design, weights, covariance)
    return fit, 1 + int(np.flatnonzero(matters)[-1])


def _bridge_gaps(series: Series, shape: Shape) -> Series:
    """The series with soft points from a three-term fit in its gaps, so that no detail grows there."""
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
    count = len(series.x)
    compositions = composition_groups(series.x).max() + 1
    terms = int(min(compositions + 1, 12 if compositions > 30 else 8, shape.max_terms))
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
    """Linear regression with Student's weights and a prior of these `sizes` on the coefficients.

    It returns the coefficients, and each row's residual if that row were left out. The noise is narrowed step by step,
    so that no row is written off while the fit is still far away.
    """
    deviations = np.zeros(len(y))
    for widening in (16.0, 8.0, 4.0, 2.0, 1.0, 1.0, 1.0):
        weights = (STUDENT_DOF + 1.0) / (STUDENT_DOF * (widening * noise) ** 2 + deviations**2)
        scaled = design * sizes
        gain = np.linalg.solve(scaled.T * weights @ scaled + np.eye(len(sizes)), scaled.T * weights) * sizes[:, None]
        deviations = y - design @ (gain @ y)
    return gain @ y, deviations / (1.0 - np.einsum("rk,kr->r", design, gain))


def span_of(values: Array, digits: int) -> Range:
    """The lowest and the highest of some values, rounded to so many decimals for a pack."""
    return round(float(values.min()), digits), round(float(values.max()), digits)
