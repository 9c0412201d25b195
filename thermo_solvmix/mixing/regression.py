"""Pair terms for unmeasured pairs, from a few fitted weights on what else is known of the pair.

This serves the properties whose measured pairs are too few for `prediction`, or that follow from the activities.
"""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from fluids.constants import R

from ..compounds.names import compound, known_compound
from ..compounds.smiles import count_groups
from ..equations.conditions import P_AMBIENT, T_REFERENCE, WATER
from ..equations.elementwise import Array
from ..equations.excess import skewed_difference
from ..equations.weighting import Weighting, langmuir_fraction
from ..errors import MissingDataError
from ..gibbs.parameters.selection import activity_term
from ..packs.entries import ActivityTerm, Pair, PairTerm
from ..packs.library import Library
from ..properties import Property
from ..properties.facts import PairFacts
from ..pure.descriptors import HYDROPHOBICITY, LN_VOLUME, MAX_HYDROPHOBICITY, describe, polar_sites
from ..pure.liquid import catalog_liquid
from .gaussian_process import NODES, SOURCE, T_RANGE, TO_POLYNOMIAL, growth, size_skew

SLOPE_SPAN = 20.0  # K
MOST_SURFACTANT = math.log(10.0)
"""The little that dissolves of a liquid with up to ten carbons for each polar group still covers the surface."""
MOST_SHAPE = 6.0
IDEAL = ActivityTerm((0.0, 0.0, 0.0), (0.0, 0.0, 0.0), (0.3, 0.0), T_RANGE, 0.0, 0, ())


class Features(NamedTuple):
    """One pair, in the order that `PairFacts` has."""

    pair: Pair
    skew: float
    plain_enrichment: float
    for_enrichment: Array
    for_shape: Array
    """For the breadth, and with other weights for the sharpness."""
    for_term: Array
    """By feature and power of the skewed composition."""
    for_error: Array

    @property
    def counts(self) -> list[int]:
        """Of the weights for the enrichment, the breadth, the sharpness and the term."""
        return [self.for_enrichment.shape[-1], *[self.for_shape.shape[-1]] * 2, self.for_term.shape[-2]]

    def parts(self, weights: Array) -> tuple[Weighting, Array]:
        """The weighting and the term's coefficients. The features may be those of many pairs, along a first axis."""
        first, *shapes, rest = np.split(weights, np.cumsum(self.counts[:-1]))
        most = MOST_SHAPE * self.for_shape.any(-1)
        breadth, sharpness = (most / (1.0 + np.exp(1.0 - self.for_shape @ each)) for each in shapes)
        return Weighting(self.plain_enrichment + self.for_enrichment @ first, breadth, sharpness), rest @ self.for_term


class _Known(NamedTuple):
    CAS: str
    MW: float
    value: float
    descriptors: Array


@lru_cache(maxsize=4096)
def _known(library: Library, prop: Property, CAS: str) -> _Known | None:
    if not known_compound(CAS):
        return None
    liquid = catalog_liquid(CAS, library)
    if (descriptors := describe(liquid)) is None:
        return None
    try:
        return _Known(CAS, liquid.MW, liquid.working(prop, T_REFERENCE, P_AMBIENT), descriptors)
    except MissingDataError:
        return None


def _pair_facts(library: Library, first: _Known, second: _Known, x1: Array) -> PairFacts:
    """`x1` has the mole fractions at the nodes."""
    term, warm = activity_term(library, first.CAS, second.CAS, True) or IDEAL, T_REFERENCE + SLOPE_SPAN
    ln_gammas, enthalpy = term.binary(T_REFERENCE).gibbs(np.array([0.0, 1.0])), term.binary(T_REFERENCE).enthalpy(x1)
    slope = (warm * term.binary(warm).enthalpy(x1) - T_REFERENCE * enthalpy) / SLOPE_SPAN
    per_mass = 1e3 * R * slope * (x1 * first.MW + (1.0 - x1) * second.MW) / (first.MW * second.MW)
    descriptors = np.array([first.descriptors, second.descriptors]).T
    groups = (count_groups(compound(each.CAS).smiles) for each in (first, second))
    sites = np.array([(*polar_sites(each), each["acid"]) for each in groups]).T
    values, volumes = np.array([first.value, second.value]), 1e-6 * np.exp(descriptors[LN_VOLUME])
    hydrophobicity = descriptors[HYDROPHOBICITY]
    return PairFacts(
        second.CAS == WATER,
        values,
        volumes,
        ln_gammas,
        NODES,
        x1,
        enthalpy,
        per_mass,
        hydrophobicity,
        *sites,
    )


def pair_features(library: Library, prop: Property, pair: Pair) -> Features | None:
    """None outside the domain: ordinary liquids, and with water only those that mix with it to some extent."""
    known = [found for CAS in pair if (found := _known(library, prop, CAS))]
    if len(known) < 2:
        return None
    first, second = sorted(known, key=lambda each: (each.CAS == WATER, each.value, each.CAS))
    if second.CAS == WATER and first.descriptors[HYDROPHOBICITY] >= (
        MOST_SURFACTANT if prop.favours_lower else MAX_HYDROPHOBICITY
    ):
        return None
    skew = 0.0 if prop.is_weighted else size_skew(first.descriptors, second.descriptors)
    sizes = [prop.size(each.MW, math.exp(each.descriptors[LN_VOLUME])) for each in (first, second)]
    enrichment = math.log(sizes[0] / sizes[1]) if prop.is_weighted else 0.0
    facts = _pair_facts(
        library, first, second, langmuir_fraction(0.5 + 0.5 * np.asarray(skewed_difference(NODES, -skew)), -enrichment)
    )
    at_nodes = np.array([np.broadcast_to(feature, NODES.shape) for feature in prop.term_features(facts)])
    if not at_nodes.any():
        return None
    unlikeness = prop.contrast(*(float(prop.from_working(each.value, each.MW)) for each in (first, second)))
    return Features(
        (first.CAS, second.CAS),
        skew,
        enrichment,
        np.array(prop.enrichment_features(facts)),
        np.array(prop.shape_features(facts)),
        at_nodes @ TO_POLYNOMIAL.T,
        np.array([1.0, facts.is_aqueous, math.log(unlikeness), math.tanh(np.abs(facts.ln_gammas).mean() / 3.0)]),
    )


class Estimator:
    """One property's weights, which `bank.estimating` fits."""

    def __init__(self, prop: Property, arrays: Mapping[str, np.ndarray], library: Library) -> None:
        self.prop, self.arrays, self.library = prop, arrays, library

    def term(self, first: str, second: str) -> PairTerm | None:
        """The predicted term, with x1 for `first`; None outside the domain."""
        features = pair_features(self.library, self.prop, (first, second))
        if features is None:
            return None
        (enrichment, breadth, sharpness), coefficients = features.parts(self.arrays["weights"])
        term = PairTerm(
            (tuple(coefficients.tolist()),),
            T_RANGE,
            math.exp(features.for_error @ self.arrays["error_weights"]),
            0,
            (SOURCE,),
            skew=features.skew,
            growth=growth(self.prop, features.pair),
            basis="predicted",
            enrichment=float(enrichment),
            breadth=float(breadth),
            sharpness=float(sharpness),
        )
        return term if features.pair[0] == first else term.mirrored()
