"""Fitting the weights that estimate unmeasured pairs, to the rows of the measured ones."""

import math

import numpy as np
from scipy.optimize import least_squares

from ..equations.conditions import inverse_temperature
from ..equations.elementwise import Array, Indices, Mask, polynomial
from ..equations.weighting import Weighting
from ..fitting.pair_terms import PREDICTED_COVERAGE, PairFits
from ..fitting.screening import DISAGREEING, OUTLIER
from ..mixing.gaussian_process import typical_growth
from ..mixing.regression import Activities, Features, pair_features
from ..packs.library import Library
from ..uncertainty.half_widths import pair_weight
from .splits import FOLDS

LEAST_PAIRS = 5
FULL_PAIR = 12
"""A pair with more rows than this counts for little more."""


class _Training:
    """The rows of all pairs in the domain, each with its pair's features."""

    def __init__(self, fits: PairFits, pairs: list[tuple[Features, Indices, bool]]) -> None:
        """Each pair has its rows, and whether those name its components in the other order."""
        self.fits, self.problem = fits, fits.problem
        self.features = [features for features, _, _ in pairs]
        self.rows = np.concatenate([rows for _, rows, _ in pairs])
        self.owner = np.repeat(np.arange(len(pairs)), [len(rows) for _, rows, _ in pairs])
        self.sign = np.array([-1.0 if is_mirrored else 1.0 for _, _, is_mirrored in pairs])[self.owner]
        self.weight = np.minimum(1.0, FULL_PAIR / np.bincount(self.owner))[self.owner] ** 0.5
        self.stacked = Features._make(map(np.array, zip(*self.features)))
        self.skew = np.asarray(self.stacked.skew)[self.owner]
        rates = np.array([typical_growth(self.problem.prop, features.pair) for features in self.features])
        self.growth = np.exp(rates[self.owner] * inverse_temperature(self.problem.T[self.rows]))
        self.count = sum(self.stacked.counts)

    def deviations(self, weights: Array) -> tuple[Array, Array]:
        """Each row's relative miss, and its x1 on the term's scale."""
        weighting, coefficients = self.stacked.predicted(weights)
        enrichment, *shape = (each[self.owner] for each in np.broadcast_arrays(*weighting))
        x = Weighting(enrichment * self.sign, *shape).of(self.problem.moles[self.rows])
        y, scale = self.problem.excess(self.fits.ln_pures[:, self.rows], x, self.rows)
        difference = self.sign * (2.0 * x - 1.0)
        s = (difference + self.skew) / (1.0 + self.skew * difference)
        return y - scale * x * (1.0 - x) * self.growth * polynomial(list(coefficients[self.owner].T), s), x

    def fit(self, chosen: Mask, start: Array) -> Array:
        """A robust fit to some pairs. A weak pull towards zero settles the weights that they leave open."""
        typical = 0.5 * self.problem.priors.term

        def residuals(weights: Array) -> Array:
            deviations = self.deviations(weights)[0] / typical
            robust = deviations * np.sqrt(2.0 * self.weight / (1.0 + np.sqrt(1.0 + deviations**2)))
            return np.concatenate([robust[chosen[self.owner]], weights])

        return least_squares(residuals, start, ftol=1e-5).x


def _error_weights(training: _Training, deviations: Array, x: Array) -> Array:
    """Regress the size of each pair's held-out miss on its features, then widen all to hold 95 % of the rows."""
    features, felt = np.array([each.for_error for each in training.features]), pair_weight(x, 1.0 - x)
    sizes = np.bincount(training.owner, np.abs(deviations) / felt.clip(0.3)) / np.bincount(training.owner)
    ridge = np.diag([0.0, *[1.0] * (features.shape[1] - 1)])
    weights = np.linalg.solve(features.T @ features + ridge, features.T @ np.log(sizes))
    beyond_pure = np.sqrt((deviations**2 - training.fits.pure_part(training.rows, False, x) ** 2).clip(0.0))
    needed = beyond_pure / (felt * np.exp(features @ weights)[training.owner])
    weights[0] += math.log(max(1.0, np.quantile(needed, PREDICTED_COVERAGE)))
    return weights


def fit_estimator(fits: PairFits, library: Library, activities: Activities) -> dict[str, np.ndarray] | None:
    """The arrays of an `RegressionPredictor`; None if there are too few pairs to learn from."""
    problem, pairs = fits.problem, []
    for pair, rows in problem.pairs.items():
        rows = rows[np.isfinite(fits.y[rows]) & np.isin(problem.reasons[rows], ("", OUTLIER, DISAGREEING))]
        if len(rows) and (features := pair_features(library, problem.prop, pair, activities)):
            pairs.append((features, rows, features.pair != pair))
    if len(pairs) < LEAST_PAIRS:
        return None
    training, folds = _Training(fits, pairs), np.arange(len(pairs)) % FOLDS
    weights = training.fit(folds >= 0, np.zeros(training.count))
    held_out = np.zeros((2, len(training.rows)))
    for fold in range(FOLDS):
        mine = folds[training.owner] == fold
        held_out[:, mine] = np.array(training.deviations(training.fit(folds != fold, weights)))[:, mine]
    return {"weights": weights, "error_weights": _error_weights(training, *held_out)}
