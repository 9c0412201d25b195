"""Training the predictor of unmeasured pairs on the measured ones."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from ..equations.conditions import WATER, inverse_temperature
from ..equations.elementwise import Array
from ..equations.excess import skewed_difference
from ..fitting.pair_terms import PairFits, is_well_covered
from ..fitting.problem import AVERAGED_SOURCE
from ..fitting.regression import robust_ridge
from ..mixing import gaussian_process as prediction
from ..mixing.trend import TREND_FRACTIONS, learnt_growth, trend_features
from ..packs.entries import Pair, PairTerm
from ..packs.library import Library
from ..properties import ByGaussianProcess, Property
from ..uncertainty.half_widths import pair_weight
from . import gaussian_process

MIN_PAIRS, MIN_TRENDS = 200, 40
TREND_SPAN = 14.0  # K


def _parts(prop: Property, term: PairTerm, first: Array, second: Array) -> Array:
    difference = skewed_difference(prediction.NODES, -prediction.size_skew(first, second))
    at_nodes = term.at_temperature(term.shape(difference), np.full(len(prediction.NODES), prediction.T_TRAINED))
    return prediction.TO_PARTS @ np.arcsinh(at_nodes / prediction.term_scale(prop, first, second))


def learn_trend(fits: PairFits, descriptors: Mapping[str, Array]) -> Array | None:
    """Fit the weights of `trend_features` to the pairs measured over a range, then refit all pairs with their rates."""
    problem, described = fits.problem, {}
    features, slopes = [], []
    for pair, (term, rows, _) in fits.fitted.items():
        if not all(CAS in descriptors for CAS in pair):
            continue
        low, high = term.T_range
        described[pair] = (
            term(TREND_FRACTIONS, 0.5 * (low + high)),
            descriptors[pair[0]],
            descriptors[pair[1]],
            WATER in pair,
        )
        exact = problem.T[rows[problem.sources[rows] != AVERAGED_SOURCE]]
        if len(exact) and np.ptp(exact) >= TREND_SPAN and high > low and not term.unmeasured():
            features.append(trend_features(*described[pair]))
            slopes.append(
                (term(TREND_FRACTIONS, low) - term(TREND_FRACTIONS, high))
                / (inverse_temperature(low) - inverse_temperature(high))
            )
    if len(slopes) < MIN_TRENDS:
        return None
    y = np.concatenate(slopes)
    weights, _ = robust_ridge(np.concatenate(features), y, np.full(len(y), 0.4), np.full(features[0].shape[1], 2.0))
    for pair, facts in described.items():
        problem.growths[pair] = learnt_growth(weights, *facts)
        fits.fit(pair)
    fits.defer_to_brine_model()
    return weights


def train(fits: PairFits, descriptors: Mapping[str, Array], tick: Callable[[], object]) -> dict[str, np.ndarray] | None:
    """The arrays of a `GaussianProcessPredictor`; None if there are too few pairs to learn from."""
    problem, prop = fits.problem, fits.problem.prop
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
    # Rare groups would get huge standard scores, so all groups share one spread.
    centre, spread = known.mean(0), known.std(0).clip(0.03)
    pairs = np.array([[trained.index(CAS) for CAS in pair] for pair in terms]).T
    targets = np.array([_parts(prop, term, known[i], known[j]) for term, i, j in zip(terms.values(), *pairs)])
    errors = np.array([term.error for term in terms.values()])
    own_noise = (errors / prop.prediction.asinh_scale / np.cosh(targets[:, 0])) ** 2

    standard = (known - centre) / spread
    weights, held_out, tuned = np.zeros((4, *targets.shape)), np.zeros(targets.shape), []
    for half, parity in enumerate((1.0, -1.0)):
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
    arrays["error_weights"] = _error_weights(
        fits, prediction.GaussianProcessPredictor(prop, arrays, Library(())), dict(zip(terms, held_out))
    )
    return arrays


def _error_weights(
    fits: PairFits, predictor: prediction.GaussianProcessPredictor, held_out: Mapping[Pair, Array]
) -> Array:
    """Regress the size of each pair's held-out error on its features, then widen all to hold 95 % of the rows."""
    features, rows = [], []
    for pair, index in fits.problem.pairs.items():
        index = index[np.isfinite(fits.y[index])]
        profiles = predictor.profiles(*pair) if all(CAS in predictor.positions for CAS in pair) else None
        if not len(index) or profiles is None:
            continue
        (a, _, new_a), (b, _, new_b) = profiles
        if pair in held_out:  # without the pair, each compound has been seen once less
            parts, novelty = held_out[pair], sum(1.0 / max(1.0, 1.0 / new - 1.0) for new in (new_a, new_b))
        else:
            parts, novelty = predictor.parts(*profiles), new_a + new_b
        features.append(prediction.error_features(parts, novelty, WATER in pair, a, b))
        term = predictor.term_from(parts, pair, a, b, 0.0)
        rows.append((index, fits.residuals(term, index)))
    x = fits.problem.x
    sizes = [
        np.mean(np.abs(deviations) / pair_weight(x[index], 1.0 - x[index]).clip(0.3)) for index, deviations in rows
    ]
    weights = np.linalg.lstsq(np.array(features), np.log(sizes), rcond=None)[0]
    spreads = np.exp(np.array(features) @ weights)
    weights[0] += math.log(fits.covering_factor(((*row, s) for row, s in zip(rows, spreads)), measured=False))
    return weights
