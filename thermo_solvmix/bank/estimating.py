"""Fitting the regression that predicts unmeasured pairs, to the rows of the measured ones."""

import math

import numpy as np
from scipy.optimize import least_squares

from ..equations.conditions import inverse_temperature
from ..equations.elementwise import Array, Indices, Mask, polynomial
from ..equations.weighting import Weighting
from ..fitting.pair_terms import MIN_PAIR_WEIGHT, PREDICTED_COVERAGE, PairFits
from ..fitting.screening import DISAGREEING, OUTLIER
from ..mixing.gaussian_process import typical_growth
from ..mixing.regression import Activities, Features, pair_features
from ..packs.library import Library
from ..uncertainty.half_widths import pair_weight
from .splits import FOLDS

MIN_PAIRS = 5
MAX_EFFECTIVE_ROWS = 12
"""A pair with more rows than this counts for little more, so that no one pair decides. Chosen by trial."""


class _Training:
    """The rows of all pairs in the domain, each with its pair's features."""

    def __init__(self, fits: PairFits, pairs: list[tuple[Features, Indices, bool]]) -> None:
        """`pairs` has each pair's features, its rows, and whether those name its components in the other order."""
        self.fits = fits
        self.problem = fits.problem
        self.features = [features for features, _, _ in pairs]
        self.rows = np.concatenate([rows for _, rows, _ in pairs])
        self.pair_of_row = np.repeat(np.arange(len(pairs)), [len(rows) for _, rows, _ in pairs])
        self.sign = np.array([-1.0 if is_mirrored else 1.0 for _, _, is_mirrored in pairs])[self.pair_of_row]
        self.weight = np.minimum(1.0, MAX_EFFECTIVE_ROWS / np.bincount(self.pair_of_row))[self.pair_of_row] ** 0.5
        self.stacked = Features._make(map(np.array, zip(*self.features)))
        self.skew = np.asarray(self.stacked.skew)[self.pair_of_row]
        rates = np.array([typical_growth(self.problem.prop, features.pair) for features in self.features])
        self.growth = np.exp(rates[self.pair_of_row] * inverse_temperature(self.problem.T[self.rows]))
        self.count = sum(self.stacked.counts)

    def deviations(self, weights: Array) -> tuple[Array, Array]:
        """Each row's relative deviation from the prediction with these weights, and its weighted fraction x1."""
        weighting, coefficients = self.stacked.predicted(weights)
        enrichment, *shape = [each[self.pair_of_row] for each in np.broadcast_arrays(*weighting)]
        x = Weighting(enrichment * self.sign, *shape).of(self.problem.moles[self.rows])
        y, scale = self.problem.excess(self.fits.ln_pures[:, self.rows], x, self.rows)
        difference = self.sign * (2.0 * x - 1.0)
        skewed = (difference + self.skew) / (1.0 + self.skew * difference)
        series = polynomial(list(coefficients[self.pair_of_row].T), skewed)
        return y - scale * x * (1.0 - x) * self.growth * series, x

    def fit(self, chosen: Mask, start: Array) -> Array:
        """The weights that fit the `chosen` pairs best.

        A weak pull towards zero settles those that the pairs leave open.

        The loss of a scaled deviation z is the soft L1 one, 2 (√(1 + z²) − 1).
        """
        typical = 0.5 * self.problem.priors.term

        def residuals(weights: Array) -> Array:
            deviations = self.deviations(weights)[0] / typical
            robust = deviations * np.sqrt(2.0 * self.weight / (1.0 + np.sqrt(1.0 + deviations**2)))
            return np.concatenate([robust[chosen[self.pair_of_row]], weights])

        return least_squares(residuals, start, ftol=1e-5).x


def _error_weights(training: _Training, deviations: Array, x: Array) -> Array:
    """The weights of ln(a prediction's error), from the rows' held-out deviations and their weighted fractions x.

    The size of each pair's deviations is regressed on its features; then all errors are widened to hold 95 % of rows.
    """
    features = np.array([each.for_error for each in training.features])
    pair_of_row = training.pair_of_row
    share = pair_weight(x, 1.0 - x)
    sizes = np.bincount(pair_of_row, np.abs(deviations) / share.clip(MIN_PAIR_WEIGHT)) / np.bincount(pair_of_row)
    ridge = np.diag([0.0, *[1.0] * (features.shape[1] - 1)])
    weights = np.linalg.solve(features.T @ features + ridge, features.T @ np.log(sizes))

    pure_part = training.fits.pure_part(training.rows, False, x)
    beyond_pure = np.sqrt((deviations**2 - pure_part**2).clip(0.0))
    needed = beyond_pure / (share * np.exp(features @ weights)[pair_of_row])
    weights[0] += math.log(max(1.0, np.quantile(needed, PREDICTED_COVERAGE)))
    return weights


def fit_regression(fits: PairFits, library: Library, activities: Activities) -> dict[str, np.ndarray] | None:
    """The arrays of a `RegressionPredictor`; None if there are too few pairs to learn from."""
    problem = fits.problem
    pairs = []
    for pair, rows in problem.pairs.items():
        rows = rows[np.isfinite(fits.y[rows]) & np.isin(problem.reasons[rows], ("", OUTLIER, DISAGREEING))]
        features = pair_features(library, problem.prop, pair, activities) if len(rows) else None
        if features is not None:
            pairs.append((features, rows, features.pair != pair))
    if len(pairs) < MIN_PAIRS:
        return None
    training = _Training(fits, pairs)
    weights = training.fit(np.full(len(pairs), True), np.zeros(training.count))

    folds = np.arange(len(pairs)) % FOLDS
    held_out = np.zeros((2, len(training.rows)))
    for fold in range(FOLDS):
        without_fold = training.fit(folds != fold, weights)
        is_in_fold = folds[training.pair_of_row] == fold
        held_out[:, is_in_fold] = np.array(training.deviations(without_fold))[:, is_in_fold]
    return {"weights": weights, "error_weights": _error_weights(training, *held_out)}
