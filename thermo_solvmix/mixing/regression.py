"""Pair terms for unmeasured pairs, from a linear regression on what else is known of the pair.

This serves the properties whose measured pairs are too few for a Gaussian process, or that follow from the activities.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from fluids.constants import R

from ..compounds.names import known_compound
from ..compounds.smiles import groups_of
from ..equations.conditions import T_REFERENCE, WATER
from ..equations.elementwise import Array
from ..equations.excess import skewed_difference
from ..equations.weighting import Weighting, langmuir_fraction
from ..errors import MissingDataError
from ..packs.entries import ActivityTerm, Pair, PairTerm
from ..packs.library import Library
from ..properties import Property
from ..properties.prediction import ByRegression, PairDescriptors
from ..properties.rules import SurfaceRule, WeightedRule
from ..pure.descriptors import HYDROPHOBICITY, LN_VOLUME, MAX_HYDROPHOBICITY, describe, polar_sites
from ..pure.liquid import catalog_liquid
from .gaussian_process import NODES, SOURCE, T_RANGE, TO_POLYNOMIAL, size_skew, typical_growth

SLOPE_SPAN = 20.0
"""Over this many kelvins above 25 °C the slope of the heat of mixing is taken."""
MAX_SURFACTANT_HYDROPHOBICITY = math.log(10.0)
"""The little that dissolves of a liquid with up to ten carbons for each polar group still covers the surface."""
LARGEST_SHAPE = 6.0
"""The bound on a predicted breadth or sharpness; no fit tries a larger one."""
IDEAL = ActivityTerm((0.0, 0.0, 0.0), (0.0, 0.0, 0.0), (0.3, 0.0), T_RANGE, 0.0, 0, ())

Activities: TypeAlias = Callable[[str, str], ActivityTerm | None]
"""Gives the activity parameters of two compounds, with the first as component 1."""


class Features(NamedTuple):
    """The regression's features of one pair, or along a first axis of many."""

    pair: Pair
    """Water is second; without water, the liquid with the lower value is first."""
    skew: float
    plain_enrichment: float
    """The enrichment of the ideal rule."""
    for_enrichment: Array
    for_shape: Array
    """For the breadth, and with other weights for the sharpness."""
    for_term: Array
    """By feature and power of the skewed composition."""
    for_error: Array
    """For the logarithm of the prediction's error."""

    @property
    def counts(self) -> list[int]:
        """How many weights the enrichment, the breadth, the sharpness and the term have."""
        shape_count = self.for_shape.shape[-1]
        return [self.for_enrichment.shape[-1], shape_count, shape_count, self.for_term.shape[-2]]

    def predicted(self, weights: Array) -> tuple[Weighting, Array]:
        """The pair's isotherm and the coefficients of its term, for these weights of the features.

        Both are linear in the weights, but the breadth and the sharpness pass through a logistic function, which keeps
        them between 0 and their bound.
        """
        of_enrichment, of_breadth, of_sharpness, of_term = np.split(weights, np.cumsum(self.counts[:-1]))
        bound = LARGEST_SHAPE * self.for_shape.any(-1)
        weighting = Weighting(
            enrichment=self.plain_enrichment + self.for_enrichment @ of_enrichment,
            breadth=bound / (1.0 + np.exp(1.0 - self.for_shape @ of_breadth)),
            sharpness=bound / (1.0 + np.exp(1.0 - self.for_shape @ of_sharpness)),
        )
        return weighting, of_term @ self.for_term


class _Component(NamedTuple):
    CAS: str
    MW: float
    value: float
    """The property at 25 °C, in the form that it mixes in."""
    descriptors: Array


@lru_cache(maxsize=4096)
def _component(library: Library, prop: Property, CAS: str) -> _Component | None:
    """What the regression needs of one compound; None unless it is an ordinary liquid with a value of the property."""
    if not known_compound(CAS):
        return None
    liquid = catalog_liquid(CAS, library)
    descriptors = describe(liquid)
    if descriptors is None:
        return None
    try:
        return _Component(CAS, liquid.MW, liquid.ambient(prop, T_REFERENCE), descriptors)
    except MissingDataError:
        return None


def _pair_descriptors(first: _Component, second: _Component, term: ActivityTerm, x1: Array) -> PairDescriptors:
    """What is known of a pair with these activity parameters. `x1` has the mole fractions at the nodes."""
    T_warm = T_REFERENCE + SLOPE_SPAN
    enthalpy = term.binary(T_REFERENCE).enthalpy(x1)
    # Cpᴱ / (x1 x2 R), and from that Cpᴱ per kilogram over w1 w2.
    slope = (T_warm * term.binary(T_warm).enthalpy(x1) - T_REFERENCE * enthalpy) / SLOPE_SPAN
    excess_heat_capacity = 1e3 * R * slope * (x1 * first.MW + (1.0 - x1) * second.MW) / (first.MW * second.MW)
    descriptors = np.array([first.descriptors, second.descriptors]).T
    groups = [groups_of(first.CAS), groups_of(second.CAS)]
    donors, acceptors, dipoles = np.array([polar_sites(each) for each in groups]).T
    return PairDescriptors(
        is_aqueous=second.CAS == WATER,
        values=np.array([first.value, second.value]),
        volumes=1e-6 * np.exp(descriptors[LN_VOLUME]),
        ln_gammas=term.binary(T_REFERENCE).gibbs(np.array([0.0, 1.0])),
        nodes=NODES,
        x1=x1,
        enthalpy=enthalpy,
        excess_heat_capacity=excess_heat_capacity,
        hydrophobicity=descriptors[HYDROPHOBICITY],
        donors=donors,
        acceptors=acceptors,
        dipoles=dipoles,
        acids=np.array([float(each["acid"]) for each in groups]),
    )


def pair_features(library: Library, prop: Property, pair: Pair, activities: Activities) -> Features | None:
    """The regression's features of a pair; None unless both are ordinary liquids that mix to some extent."""
    assert isinstance(prop.prediction, ByRegression)
    components = [found for found in (_component(library, prop, CAS) for CAS in pair) if found]
    if len(components) < 2:
        return None
    first, second = sorted(components, key=lambda each: (each.CAS == WATER, each.value, each.CAS))
    limit = MAX_SURFACTANT_HYDROPHOBICITY if isinstance(prop.rule, SurfaceRule) else MAX_HYDROPHOBICITY
    if second.CAS == WATER and first.descriptors[HYDROPHOBICITY] >= limit:
        return None

    if isinstance(prop.rule, WeightedRule):
        sizes = [prop.rule.size(each.MW, math.exp(each.descriptors[LN_VOLUME])) for each in (first, second)]
        enrichment = math.log(sizes[0] / sizes[1])
        skew = 0.0
    else:
        enrichment = 0.0
        skew = size_skew(first.descriptors, second.descriptors)
    fractions_at_nodes = 0.5 + 0.5 * np.asarray(skewed_difference(NODES, -skew))
    x1 = langmuir_fraction(fractions_at_nodes, -enrichment)
    known = _pair_descriptors(first, second, activities(first.CAS, second.CAS) or IDEAL, x1)
    at_nodes = np.array([np.broadcast_to(feature, NODES.shape) for feature in prop.prediction.term_features(known)])
    if not at_nodes.any():
        return None

    values = [float(prop.rule.from_working(each.value, each.MW)) for each in (first, second)]
    nonideality = math.tanh(np.abs(known.ln_gammas).mean() / 3.0)
    return Features(
        pair=(first.CAS, second.CAS),
        skew=skew,
        plain_enrichment=enrichment,
        for_enrichment=np.array(prop.prediction.enrichment_features(known)),
        for_shape=np.array(prop.prediction.shape_features(known)),
        for_term=at_nodes @ TO_POLYNOMIAL.T,
        for_error=np.array([1.0, known.is_aqueous, math.log(prop.errors.contrast(*values)), nonideality]),
    )


@dataclass(frozen=True)
class RegressionPredictor:
    """Predicts one property's pair terms, from the weights that `bank.estimating` fits."""

    prop: Property
    arrays: Mapping[str, np.ndarray]
    library: Library
    activities: Activities

    def term(self, first: str, second: str) -> PairTerm | None:
        """The predicted term, with x1 for `first`; None outside the domain."""
        features = pair_features(self.library, self.prop, (first, second), self.activities)
        if features is None:
            return None
        weighting, coefficients = features.predicted(self.arrays["weights"])
        term = PairTerm(
            coefficients=(tuple(coefficients.tolist()),),
            T_range=T_RANGE,
            error=math.exp(features.for_error @ self.arrays["error_weights"]),
            points=0,
            sources=(SOURCE,),
            skew=features.skew,
            growth=typical_growth(self.prop, features.pair),
            basis="predicted",
            enrichment=float(weighting.enrichment),
            breadth=float(weighting.breadth),
            sharpness=float(weighting.sharpness),
        )
        return term if features.pair[0] == first else term.mirrored()
