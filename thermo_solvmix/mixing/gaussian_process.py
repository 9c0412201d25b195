"""Pair terms for unmeasured pairs, from a Gaussian process over the measured ones.

Two pairs are alike when their compounds are: K(ab, cd) = k(a, c) k(b, d) ± k(a, d) k(b, c), with + for the part of a
curve that is the same from both ends and − for the rest. A prediction is therefore symmetric by construction.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..compounds.names import known_compound
from ..equations.conditions import WATER, inverse_temperature
from ..equations.elementwise import Array
from ..equations.kernel import similarity
from ..packs.entries import Pair, PairTerm
from ..packs.library import Library
from ..properties import DENSITY, Property
from ..properties.prediction import ByGaussianProcess
from ..pure.descriptors import HYDROPHOBICITY, LN_VOLUME, MAX_HYDROPHOBICITY, describe
from ..pure.liquid import catalog_liquid
from .trend import TREND_FRACTIONS, learnt_growth

SOURCE = "predicted from the bank's measured pairs"
NODES = np.array([-0.8, -0.4, 0.0, 0.4, 0.8])
"""The skewed compositions at which a curve is predicted; a polynomial joins them."""

T_TRAINED = 303.15
"""The temperature at which the measured terms are learnt, K: the middle of most series."""
T_RANGE = (283.15, 333.15)
"""Where a predicted term counts as known, K: the range of most measured pairs."""
TO_PARTS = np.array(
    [[0, 0, 1, 0, 0], [0, 0.5, 0, 0.5, 0], [0.5, 0, 0, 0, 0.5], [0, -0.5, 0, 0.5, 0], [-0.5, 0, 0, 0, 0.5]]
)
"""Turns a curve's values at the nodes into its parts: three that are even in the composition, and two that are odd."""
PARITIES = np.array([1.0, 1.0, 1.0, -1.0, -1.0])
"""The factor on each part when the two compounds change places."""
_FROM_PARTS = np.linalg.inv(TO_PARTS)
TO_POLYNOMIAL = np.linalg.inv(np.vander(NODES, increasing=True))
"""Turns a curve's values at the nodes into the coefficients of the polynomial through them."""


def typical_growth(prop: Property, pair: Pair) -> float:
    """d ln(term)/dτ of a pair term, with τ = 298.15 K / T − 1, where nothing else tells."""
    return prop.priors.aqueous_growth if WATER in pair else prop.priors.growth


def size_skew(first: Array, second: Array) -> float:
    """The skew of a predicted term, tanh(0.4 ln(V1/V2)), from the two compounds' descriptors.

    With 0.5 the term would be a polynomial in the volume fractions; 0.4 was chosen by trial.
    """
    return math.tanh(0.4 * (first[LN_VOLUME] - second[LN_VOLUME]))


def term_scale(prop: Property, first: Array, second: Array) -> float:
    """The scale s with which a pair's term y is learnt as asinh(y/s), from the two compounds' descriptors.

    For an excess volume it is in m³/mol, in proportion to the geometric mean of the molar volumes.
    """
    assert isinstance(prop.prediction, ByGaussianProcess)
    mean_volume = 1e-6 * math.exp(0.5 * (first[LN_VOLUME] + second[LN_VOLUME]))
    return prop.prediction.asinh_scale * (mean_volume if prop is DENSITY else 1.0)


def _term_from_parts(prop: Property, parts: Array, first: Array, second: Array, rate: float, error: float) -> PairTerm:
    """The pair term that has these predicted parts at the training temperature, and grows at `rate` in the cold."""
    at_nodes = np.sinh(_FROM_PARTS @ parts) * term_scale(prop, first, second)
    coefficients = TO_POLYNOMIAL @ at_nodes * math.exp(-rate * inverse_temperature(T_TRAINED))
    return PairTerm(
        coefficients=(tuple(coefficients.tolist()),),
        T_range=T_RANGE,
        error=error,
        points=0,
        sources=(SOURCE,),
        skew=size_skew(first, second),
        growth=rate,
        basis="predicted",
    )


def error_features(parts: Array, novelty: float, aqueous: bool, first: Array, second: Array) -> Array:
    """The features on which the logarithm of a prediction's error is regressed.

    They are the size of the predicted term, how new its compounds are, whether one is water, and how far the two
    differ in ln(volume) and ln(viscosity). The 0.15 keeps a tiny term from promising a tiny error.
    """
    ln_size = math.log(0.15 + np.abs(parts).mean())
    differences = abs(first[:2] - second[:2])
    return np.array([1.0, ln_size, math.log(novelty), float(aqueous), *differences])


class Profile(NamedTuple):
    """What the predictor knows of a compound."""

    descriptors: Array
    covariances: Array
    """By kernel, the covariance with every training compound."""
    novelty: float
    """1 / (1 + the number of measured pairs of this compound and, in part, of similar ones)."""


class GaussianProcessPredictor:
    """Predicts one property's pair terms, from the arrays that `bank.training` makes."""

    def __init__(self, prop: Property, arrays: Mapping[str, np.ndarray], library: Library) -> None:
        self.prop = prop
        self.arrays = arrays
        self.library = library
        self.positions = {CAS: i for i, CAS in enumerate(arrays["CASs"].tolist())}
        self.trained = int(arrays["pairs"].max()) + 1
        self.descriptors = arrays["descriptors"].astype(float)
        self.scaled = (self.descriptors[: self.trained] - arrays["centre"]) * arrays["scales"][:, None, :]
        self._profiles: dict[str, Profile | None] = {}

    def _profile(self, CAS: str) -> Profile | None:
        """A compound's descriptors, its covariances with the training compounds and its novelty."""
        position = self.positions.get(CAS, -1)
        if position >= 0:
            descriptors = self.descriptors[position]
        else:
            descriptors = describe(catalog_liquid(CAS, self.library)) if known_compound(CAS) else None
        if descriptors is None:
            return None
        same = np.arange(self.trained) == position
        own = (descriptors - self.arrays["centre"]) * self.arrays["scales"]
        kernels = zip(own, self.scaled, self.arrays["mix"])
        covariances = np.array([similarity(scaled, others, same, mix) for scaled, others, mix in kernels])
        # Another compound's pairs count for a tenth at most, and less with distance. Chosen by trial.
        familiarity = np.exp(-2.0 * ((self.scaled[0] - own[0]) ** 2).sum(-1)) * (0.1 + 0.9 * same)
        novelty = 1.0 / (1.0 + familiarity @ self.arrays["pair_counts"])
        return Profile(descriptors, covariances, novelty)

    def profile(self, CAS: str) -> Profile | None:
        """What is known of one compound; None unless it is an ordinary liquid."""
        if CAS not in self._profiles:
            self._profiles[CAS] = self._profile(CAS)
        return self._profiles[CAS]

    def profiles(self, first: str, second: str) -> tuple[Profile, Profile] | None:
        """What is known of two compounds; None unless both are ordinary liquids that can be expected to mix."""
        a, b = self.profile(first), self.profile(second)
        if a is None or b is None:
            return None
        is_hydrophobic = max(a.descriptors[HYDROPHOBICITY], b.descriptors[HYDROPHOBICITY]) >= MAX_HYDROPHOBICITY
        return None if WATER in (first, second) and is_hydrophobic else (a, b)

    def parts(self, first: Profile, second: Profile) -> Array:
        """The predicted parts of the term of a pair (a, b): Σ w_cd (k(a, c) k(b, d) ± k(a, d) k(b, c)).

        The sum is over the measured pairs (c, d) with their trained weights w, and is held to the measured range.
        """
        k_first = first.covariances
        k_second = second.covariances
        i, j = self.arrays["pairs"]
        weights = self.arrays["weights"].reshape(-1, len(PARITIES))  # by kernel and pair, and by part
        # einsum, because a threaded BLAS can stall for milliseconds on a busy machine.
        straight = np.einsum("p,pn->n", (k_first.take(i, axis=1) * k_second.take(j, axis=1)).ravel(), weights)
        crossed = np.einsum("p,pn->n", (k_first.take(j, axis=1) * k_second.take(i, axis=1)).ravel(), weights)
        return np.clip(straight + PARITIES * crossed, -self.arrays["largest"], self.arrays["largest"])

    def term(self, first: str, second: str) -> PairTerm | None:
        """The predicted term, with x1 for `first`; None outside the domain."""
        profiles = self.profiles(first, second)
        if profiles is None:
            return None
        a, b = profiles
        parts = self.parts(a, b)
        features = error_features(parts, a.novelty + b.novelty, WATER in (first, second), a.descriptors, b.descriptors)
        error = math.exp(features @ self.arrays["error_weights"])
        return self.term_from(parts, (first, second), a.descriptors, b.descriptors, error)

    def term_from(self, parts: Array, pair: Pair, first: Array, second: Array, error: float) -> PairTerm:
        """The pair term that has these parts. `first` and `second` are the compounds' descriptors."""
        rate = typical_growth(self.prop, pair)
        if "trend_weights" in self.arrays:
            values = _term_from_parts(self.prop, parts, first, second, 0.0, error)(TREND_FRACTIONS, T_TRAINED)
            rate = learnt_growth(self.arrays["trend_weights"], values, first, second, WATER in pair)
        return _term_from_parts(self.prop, parts, first, second, rate, error)
