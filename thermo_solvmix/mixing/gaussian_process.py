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
from ..equations.elementwise import Array, Mask
from ..packs.entries import Pair, PairTerm
from ..packs.library import Library
from ..properties import Property
from ..pure.descriptors import HYDROPHOBICITY, LN_VOLUME, MAX_HYDROPHOBICITY, describe
from ..pure.liquid import catalog_liquid
from .trend import X, learnt_growth

SOURCE = "predicted from the bank's measured pairs"
T_TRAINED = 303.15
T_RANGE = (283.15, 333.15)
NODES = np.array([-0.8, -0.4, 0.0, 0.4, 0.8])
"""The skewed compositions at which a curve is predicted; a polynomial joins them."""
TO_PARTS = np.array(
    [[0, 0, 1, 0, 0], [0, 0.5, 0, 0.5, 0], [0.5, 0, 0, 0, 0.5], [0, -0.5, 0, 0.5, 0], [-0.5, 0, 0, 0, 0.5]]
)
PARITIES = np.array([1.0, 1.0, 1.0, -1.0, -1.0])
_FROM_PARTS = np.linalg.inv(TO_PARTS)
TO_POLYNOMIAL = np.linalg.inv(np.vander(NODES, increasing=True))


def growth(prop: Property, pair: Pair) -> float:
    """How fast a pair term grows with coldness, where nothing else tells."""
    return prop.growth(WATER in pair)


def size_skew(first: Array, second: Array) -> float:
    return math.tanh(0.4 * (first[LN_VOLUME] - second[LN_VOLUME]))


def term_unit(prop: Property, first: Array, second: Array) -> float:
    """The size of term below which it is learnt as it is, and above which on a logarithmic scale."""
    assert prop.softening is not None
    mean_volume = 1e-6 * math.exp(0.5 * (first[LN_VOLUME] + second[LN_VOLUME]))
    return prop.softening * (mean_volume if prop.term_is_volume else 1.0)


def similarity(scaled: Array, others: Array, same: Array | Mask, mix: Array) -> Array:
    """k between scaled descriptors: a constant, a Matérn 3/2 kernel, a linear one, and a compound's own part."""
    products = np.einsum("d,cd->c", scaled, others) if scaled.ndim == 1 else scaled @ others.T
    squares = (scaled**2).sum(-1)[..., None] + (others**2).sum(-1) - 2.0 * products
    distance = np.sqrt(3.0 * np.maximum(squares, 0.0))
    return mix[0] + mix[1] * (1.0 + distance) * np.exp(-distance) + mix[2] * products + mix[3] * same


def _term_from_parts(prop: Property, parts: Array, first: Array, second: Array, rate: float, error: float) -> PairTerm:
    at_nodes = np.sinh(_FROM_PARTS @ parts) * term_unit(prop, first, second)
    row = tuple((TO_POLYNOMIAL @ at_nodes * math.exp(-rate * inverse_temperature(T_TRAINED))).tolist())
    return PairTerm((row,), T_RANGE, error, 0, (SOURCE,), skew=size_skew(first, second), growth=rate, basis="predicted")


def error_features(parts: Array, novelty: float, aqueous: bool, first: Array, second: Array) -> Array:
    """What the size of a prediction's error is regressed on."""
    size, contrast = math.log(0.15 + np.abs(parts).mean()), abs(first[:2] - second[:2])
    return np.array([1.0, size, math.log(novelty), float(aqueous), *contrast])


class Profile(NamedTuple):
    """What the predictor knows of a compound."""

    descriptors: Array
    likeness: Array
    """By kernel, to every training compound."""
    novelty: float


class Predictor:
    """One property's trained arrays, which `bank.training` makes."""

    def __init__(self, prop: Property, arrays: Mapping[str, np.ndarray], library: Library) -> None:
        self.prop, self.arrays, self.library = prop, arrays, library
        self.positions = {CAS: i for i, CAS in enumerate(arrays["CASs"].tolist())}
        self.trained = int(arrays["pairs"].max()) + 1
        self.descriptors = arrays["descriptors"].astype(float)
        self.scaled = (self.descriptors[: self.trained] - arrays["centre"]) * arrays["scales"][:, None, :]
        self._profiles: dict[str, Profile | None] = {}

    def _profile(self, CAS: str) -> Profile | None:
        position = self.positions.get(CAS, -1)
        if position >= 0:
            descriptors = self.descriptors[position]
        else:
            descriptors = describe(catalog_liquid(CAS, self.library)) if known_compound(CAS) else None
        if descriptors is None:
            return None
        same, own = np.arange(self.trained) == position, (descriptors - self.arrays["centre"]) * self.arrays["scales"]
        kernels = zip(own, self.scaled, self.arrays["mix"])
        likeness = np.array([similarity(scaled, others, same, mix) for scaled, others, mix in kernels])
        familiarity = np.exp(-2.0 * ((self.scaled[0] - own[0]) ** 2).sum(-1)) * (0.1 + 0.9 * same)
        novelty = 1.0 / (1.0 + familiarity @ self.arrays["pair_counts"])
        return Profile(descriptors, likeness, novelty)

    def profile(self, CAS: str) -> Profile | None:
        if CAS not in self._profiles:
            self._profiles[CAS] = self._profile(CAS)
        return self._profiles[CAS]

    def profiles(self, first: str, second: str) -> tuple[Profile, Profile] | None:
        """None if the pair is outside the domain."""
        a, b = self.profile(first), self.profile(second)
        if a is None or b is None:
            return None
        hydrophobicity = max(a.descriptors[HYDROPHOBICITY], b.descriptors[HYDROPHOBICITY])
        return None if WATER in (first, second) and hydrophobicity >= MAX_HYDROPHOBICITY else (a, b)

    def parts(self, first: Profile, second: Profile) -> Array:
        like_a, like_b = first.likeness, second.likeness
        i, j = self.arrays["pairs"]
        weights = self.arrays["weights"].reshape(-1, len(PARITIES))  # by kernel and pair, and by part
        # einsum, because a threaded BLAS can stall for milliseconds on a busy machine.
        straight = np.einsum("p,pn->n", (like_a.take(i, axis=1) * like_b.take(j, axis=1)).ravel(), weights)
        crossed = np.einsum("p,pn->n", (like_a.take(j, axis=1) * like_b.take(i, axis=1)).ravel(), weights)
        return np.clip(straight + PARITIES * crossed, -self.arrays["largest"], self.arrays["largest"])

    def term(self, first: str, second: str) -> PairTerm | None:
        """The predicted term, with x1 for `first`; None outside the domain."""
        if (profiles := self.profiles(first, second)) is None:
            return None
        (a, b), parts = profiles, self.parts(*profiles)
        features = error_features(parts, a.novelty + b.novelty, WATER in (first, second), a.descriptors, b.descriptors)
        error = math.exp(features @ self.arrays["error_weights"])
        return self.term_from(parts, (first, second), a.descriptors, b.descriptors, error)

    def term_from(self, parts: Array, pair: Pair, first: Array, second: Array, error: float) -> PairTerm:
        rate = growth(self.prop, pair)
        if "trend_weights" in self.arrays:
            values = _term_from_parts(self.prop, parts, first, second, 0.0, error)(X, T_TRAINED)
            rate = learnt_growth(self.arrays["trend_weights"], values, first, second, WATER in pair)
        return _term_from_parts(self.prop, parts, first, second, rate, error)
