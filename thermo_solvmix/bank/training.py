"""Training the Gaussian process that predicts unmeasured pairs, on the measured ones."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from ..equations.conditions import WATER, inverse_temperature
from ..equations.elementwise import Array
from ..equations.excess import skewed_difference
from ..fitting.pair_terms import MIN_PAIR_WEIGHT, PairFits, is_well_covered
from ..fitting.problem import AVERAGED_SOURCE
from ..fitting.regression import robust_ridge
from ..mixing import gaussian_process as prediction
from ..mixing.trend import TREND_FRACTIONS, learnt_growth, trend_features
from ..packs.entries import Pair, PairTerm
from ..packs.library import Library
from ..properties import ByGaussianProcess, Property
from ..uncertainty.half_widths import pair_weight
from . import gaussian_process

# These were chosen by trial.
MIN_PAIRS = 200
"""With fewer well-measured pairs than this, no predictor is trained."""
MIN_TRENDS = 40
"""With fewer pairs than this that are measured over `TREND_SPAN`, no change with temperature is learnt."""
TREND_SPAN = 14.0  # K
TREND_NOISE = 0.4
TREND_PRIOR = 2.0
"""The standard deviations of a pair's slope, and of a weight in the regression of the slopes."""
MIN_SPREAD = 0.03
"""The least standard deviation of a descriptor: rare groups would otherwise get huge standard scores."""


def _parts(prop: Property, term: PairTerm, first: Array, second: Array) -> Array:
    """The symmetric and antisymmetric parts of a term, which the process learns.

    `first` and `second` are descriptors.
    """
    difference = skewed_difference(prediction.NODES, -prediction.size_skew(first, second))
    at_nodes = term.at_temperature(term.shape(difference), np.full(len(prediction.NODES), prediction.T_TRAINED))
    return prediction.TO_PARTS @ np.arcsinh(at_nodes / prediction.term_scale(prop, first, second))


def learn_trend(fits: PairFits, descriptors: Mapping[str, Array]) -> Array | None:
    """Learn how pair terms change with temperature, from those measured over a range, and refit all pairs with that.

    Returns the weights of `trend_features`; None if too few pairs are measured over a range.
    """
    problem = fits.problem
    described = {}
    features = []
    slopes = []
    for pair, (term, rows, _) in fits.fitted.items():
        if not all(CAS in descriptors for CAS in pair):
            continue
        low, high = term.T_range
        values = term(TREND_FRACTIONS, 0.5 * (low + high))
        described[pair] = (values, descriptors[pair[0]], descriptors[pair[1]], WATER in pair)
        exact_Ts = problem.T[rows[problem.sources[rows] != AVERAGED_SOURCE]]
        if len(exact_Ts) and np.ptp(exact_Ts) >= TREND_SPAN and high > low and not term.unmeasured():
            features.append(trend_features(*described[pair]))
            change = term(TREND_FRACTIONS, low) - term(TREND_FRACTIONS, high)
            slopes.append(change / (inverse_temperature(low) - inverse_temperature(high)))
    if len(slopes) < MIN_TRENDS:
        return None
    y = np.concatenate(slopes)
    priors = np.full(features[0].shape[1], TREND_PRIOR)
    weights, _ = robust_ridge(np.concatenate(features), y, np.full(len(y), TREND_NOISE), priors)
    for pair, facts in described.items():
        problem.growths[pair] = learnt_growth(weights, *facts)
        fits.fit(pair)
    fits.defer_to_brine_model()
    return weights


def train(fits: PairFits, descriptors: Mapping[str, Array], tick: Callable[[], object]) -> dict[str, np.ndarray] | None:
    """The arrays of a `GaussianProcessPredictor`; None if there are too few pairs to learn from."""
    problem = fits.problem
    prop = fits.problem.prop
    assert isinstance(prop.prediction, ByGaussianProcess)
    trend_weights = learn_trend(fits, descriptors) if prop.prediction.learns_growth else None
    terms = {
        pair: term
        for pair, term in fits.terms().items()
        if all(CAS in descriptors for CAS in pair) and is_well_covered(problem.x[problem.kept(problem.pairs[pair])])
    }
    if len(terms) < MIN_PAIRS:
        return None
    trained = sorted({CAS for pair in terms for CAS in pair})
    CASs = trained + sorted(set(descriptors).difference(trained))
    table = np.array([descriptors[CAS] for CAS in CASs], dtype=np.float32)
    known = table[: len(trained)].astype(float)
    centre = known.mean(0)
    spread = known.std(0).clip(MIN_SPREAD)
    pairs = np.array([[trained.index(CAS) for CAS in pair] for pair in terms]).T
    targets = np.array([_parts(prop, term, known[i], known[j]) for term, i, j in zip(terms.values(), *pairs)])
    errors = np.array([term.error for term in terms.values()])
    own_noise = (errors / prop.prediction.asinh_scale / np.cosh(targets[:, 0])) ** 2

    standard = (known - centre) / spread
    weights = np.zeros((4, *targets.shape))
    held_out = np.zeros(targets.shape)
    tuned = []
    for half, parity in enumerate((1.0, -1.0)):  # the symmetric parts, then the antisymmetric ones
        columns = np.flatnonzero(parity == prediction.PARITIES)
        kernels = gaussian_process.tune(standard, pairs, targets[:, columns[:2]].mean(1), own_noise, parity, tick)
        found, held_out[:, columns] = gaussian_process.solve(kernels, standard, pairs, targets[:, columns], parity)
        weights[2 * half : 2 * half + 2, :, columns] = found
        tuned.append(kernels)
    arrays = {
        "CASs": np.array(CASs),
        "descriptors": table,
        "centre": centre,
        "scales": np.concatenate([kernels.scales for kernels in tuned]) / spread,
        "mix": np.concatenate([kernels.mix for kernels in tuned]),
        "pairs": pairs,
        "pair_counts": np.bincount(pairs.ravel()).astype(float),
        "weights": weights,
        "largest": np.abs(targets).max(0),
    }
    if trend_weights is not None:
        arrays["trend_weights"] = trend_weights
    predictor = prediction.GaussianProcessPredictor(prop, arrays, Library(()))
    arrays["error_weights"] = _error_weights(fits, predictor, dict(zip(terms, held_out)))
    return arrays


def _error_weights(
    fits: PairFits, predictor: prediction.GaussianProcessPredictor, held_out: Mapping[Pair, Array]
) -> Array:
    """The weights of ln(a prediction's error). `held_out` has each trained pair's parts as the others predict them.

    The size of each pair's residuals is regressed on its features; then all errors are widened to hold 95 % of rows.
    """
    features = []
    rows = []
    sizes = []
    for pair, index in fits.problem.pairs.items():
        index = index[np.isfinite(fits.y[index])]
        profiles = predictor.profiles(*pair) if all(CAS in predictor.positions for CAS in pair) else None
        if not len(index) or profiles is None:
            continue
        first, second = profiles
        if pair in held_out:
            parts = held_out[pair]
            # Without the pair, each compound has been seen once less.
            novelty = sum(1.0 / max(1.0, 1.0 / profile.novelty - 1.0) for profile in profiles)
        else:
            parts = predictor.parts(first, second)
            novelty = first.novelty + second.novelty
        features.append(prediction.error_features(parts, novelty, WATER in pair, first.descriptors, second.descriptors))
        term = predictor.term_from(parts, pair, first.descriptors, second.descriptors, 0.0)
        residuals = fits.residuals(term, index)
        rows.append((index, residuals))
        x = fits.problem.x[index]
        sizes.append(np.mean(np.abs(residuals) / pair_weight(x, 1.0 - x).clip(MIN_PAIR_WEIGHT)))
    weights = np.linalg.lstsq(np.array(features), np.log(sizes), rcond=None)[0]
    spreads = np.exp(np.array(features) @ weights)
    with_spreads = [(index, residuals, spread) for (index, residuals), spread in zip(rows, spreads)]
    weights[0] += math.log(fits.covering_factor(with_spreads, measured=False))
    return weights
