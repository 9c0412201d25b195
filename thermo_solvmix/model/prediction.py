"""Pair terms for unmeasured pairs, from a Gaussian process over the measured ones.

Two pairs are alike when their compounds are: K(ab, cd) = k(a, c) k(b, d) ± k(a, d) k(b, c), with + for the part of a
curve that is the same from both ends and − for the rest. A prediction is therefore symmetric by construction.
"""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from ..compounds.names import known_compound
from ..compounds.smiles import count_groups
from ..liquids.liquid import catalog_liquid
from ..packs.entries import WATER, Pair, PairTerm, coldness
from ..packs.library import Library
from .descriptors import HYDROPHOBICITY, LN_VOLUME, MAX_HYDROPHOBICITY, describe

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
_TO_POLYNOMIAL = np.linalg.inv(np.vander(NODES, increasing=True))
SOFTENING = {"density": 0.04, "viscosity": 1.6}
"""Larger terms are learnt on a logarithmic scale, so that a few extreme pairs do not dominate."""


def growth(prop: str, pair: Pair) -> float:
    """How fast a pair term grows with coldness, d ln(term)/dτ, where its own data do not tell.

    These are round medians over the pairs that were measured at several temperatures. The viscosity of water with
    glycerol and the like, which have no hydrophobic part to build cages around, grows much less than the rest.
    """
    if prop == "viscosity":
        other = known_compound(pair[pair[0] == WATER]) if WATER in pair else None
        groups = count_groups(other.smiles) if other else None
        return 1.0 if groups and groups["hydroxyl"] > 1 and groups["heavy"] <= 2 * groups["hydroxyl"] else 3.5
    return {"density": (-1.5, 0.9), "permittivity": (1.0, 0.0)}.get(prop, (0.0, 0.0))[WATER in pair]


def size_skew(first: Any, second: Any) -> float:
    return math.tanh(0.4 * (first[LN_VOLUME] - second[LN_VOLUME]))


def term_unit(prop: str, first: Any, second: Any) -> float:
    """Excess volumes are learnt relative to the mean of the molar volumes."""
    return 1e-6 * math.exp(0.5 * (first[LN_VOLUME] + second[LN_VOLUME])) if prop == "density" else 1.0


def similarity(scaled: Any, others: Any, same: Any, mix: Any) -> Any:
    """k between scaled descriptors: a constant, a Matérn 3/2 kernel, a linear one, and a compound's own part."""
    products = np.einsum("d,cd->c", scaled, others) if scaled.ndim == 1 else scaled @ others.T
    squares = (scaled**2).sum(-1)[..., None] + (others**2).sum(-1) - 2.0 * products
    distance = np.sqrt(3.0 * np.maximum(squares, 0.0))
    return mix[0] + mix[1] * (1.0 + distance) * np.exp(-distance) + mix[2] * products + mix[3] * same


def term_from_parts(prop: str, parts: Any, first: Any, second: Any, rate: float, error: float) -> PairTerm:
    at_nodes = SOFTENING[prop] * np.sinh(_FROM_PARTS @ parts) * term_unit(prop, first, second)
    row = tuple((_TO_POLYNOMIAL @ at_nodes * math.exp(-rate * coldness(T_TRAINED))).tolist())
    return PairTerm((row,), T_RANGE, error, 0, (SOURCE,), skew=size_skew(first, second), growth=rate, basis="predicted")


def error_features(parts: Any, novelty: float, aqueous: bool, first: Any, second: Any) -> Any:
    """What the size of a prediction's error is regressed on."""
    size, contrast = math.log(0.15 + np.abs(parts).mean()), abs(first[:2] - second[:2])
    return np.array([1.0, size, math.log(novelty), float(aqueous), *contrast])


class Predictor:
    """One property's trained arrays, which `fitting.training` makes."""

    def __init__(self, prop: str, arrays: Mapping[str, Any], library: Library) -> None:
        self.prop, self.arrays, self.library = prop, arrays, library
        self.positions = {CAS: i for i, CAS in enumerate(arrays["CASs"].tolist())}
        self.trained = int(arrays["pairs"].max()) + 1
        self.descriptors = arrays["descriptors"].astype(float)
        self.scaled = (self.descriptors[: self.trained] - arrays["centre"]) * arrays["scales"][:, None, :]
        self._profiles: dict[str, Any] = {}

    def _profile(self, CAS: str) -> Any:
        """A compound's descriptors, its likeness to every training compound, and its novelty."""
        position = self.positions.get(CAS, -1)
        if position >= 0:
            descriptors = self.descriptors[position]
        else:
            descriptors = describe(catalog_liquid(CAS, self.library)) if known_compound(CAS) else None
        if descriptors is None:
            return None
        same, own = np.arange(self.trained) == position, (descriptors - self.arrays["centre"]) * self.arrays["scales"]
        likeness = np.array(
            [similarity(*kernel) for kernel in zip(own, self.scaled, [same] * len(own), self.arrays["mix"])]
        )
        familiarity = np.exp(-2.0 * ((self.scaled[0] - own[0]) ** 2).sum(-1)) * (0.1 + 0.9 * same)
        novelty = 1.0 / (1.0 + familiarity @ self.arrays["pair_counts"])
        return descriptors, likeness, novelty

    def profile(self, CAS: str) -> Any:
        if CAS not in self._profiles:
            self._profiles[CAS] = self._profile(CAS)
        return self._profiles[CAS]

    def covers(self, first: str, second: str) -> bool:
        profiles = self.profile(first), self.profile(second)
        if any(profile is None for profile in profiles):
            return False
        return WATER not in (first, second) or max(p[0][HYDROPHOBICITY] for p in profiles) < MAX_HYDROPHOBICITY

    def parts(self, first: str, second: str) -> Any:
        like_a, like_b = self.profile(first)[1], self.profile(second)[1]
        i, j = self.arrays["pairs"]
        weights = self.arrays["weights"].reshape(-1, len(PARITIES))  # by kernel and pair, and by part
        # einsum, because a threaded BLAS can stall for milliseconds on a busy machine.
        straight = np.einsum("p,pn->n", (like_a.take(i, axis=1) * like_b.take(j, axis=1)).ravel(), weights)
        crossed = np.einsum("p,pn->n", (like_a.take(j, axis=1) * like_b.take(i, axis=1)).ravel(), weights)
        return np.clip(straight + PARITIES * crossed, -self.arrays["largest"], self.arrays["largest"])

    def term(self, first: str, second: str) -> PairTerm | None:
        """The predicted term, with x1 for `first`; None outside the domain."""
        if not self.covers(first, second):
            return None
        (a, _, new_a), (b, _, new_b), parts = self.profile(first), self.profile(second), self.parts(first, second)
        aqueous = WATER in (first, second)
        error = math.exp(error_features(parts, new_a + new_b, aqueous, a, b) @ self.arrays["error_weights"])
        return term_from_parts(self.prop, parts, a, b, growth(self.prop, (first, second)), error)


@lru_cache(maxsize=16)
def predictor(library: Library, prop: str) -> Predictor | None:
    arrays = library.predictor(prop)
    return None if arrays is None else Predictor(prop, arrays, library)
