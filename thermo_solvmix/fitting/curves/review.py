"""Whose word counts for a compound: the rows', or that of the curve that thermo has."""

import math
from functools import partial

import numpy as np

from ...confidence.uncertainty import pure_origin
from ...errors import MissingDataError
from ...properties import Property
from ..problem import Problem, ln_pure, sample
from .unknown import ORDERS, UnknownCurve

AGREEMENT = 8.0
"""A correlation's shape is trusted while it is within this many laboratory offsets (about 10 % for viscosity)."""
REFERENCE_DISAGREEMENT, REFERENCE_SERIES = 2.0, 5
"""A reference equation gives way only if it is off by that many laboratory offsets, on the word of that many series."""


def review(problem: Problem, unknown: UnknownCurve, sceptical: bool) -> None:
    """With the level roughly known, decide whether a compound keeps thermo's curve, and which baseline suits it."""
    if not unknown.free:
        return
    prop, T = problem.prop, problem.T[unknown.rows]
    disagreement = abs(unknown.cubic[0]) / problem.priors.offset
    misshapen = np.abs(sample(unknown, T) - sample(unknown.baseline, T)).max() / problem.priors.offset
    if unknown.kind == "reference" and not unknown.guessed:
        is_faulty = disagreement > REFERENCE_DISAGREEMENT or not is_sound_in_the_cold(prop, unknown)
        unknown.free = is_faulty and unknown.series >= REFERENCE_SERIES
    elif sceptical and unknown.kind == "correlation":
        unknown.free = not _is_lone_dissent(problem, unknown, disagreement)

    if not unknown.free:
        unknown.cubic = np.zeros(ORDERS)
    elif unknown.guessed or (not prop.trusts_estimated_shapes and max(disagreement, misshapen) > AGREEMENT):
        unknown.start_again(prop, unknown.T_mid, math.exp(unknown(unknown.T_mid)))
    elif disagreement > AGREEMENT:
        unknown.kind = "estimate"


def is_sound_in_the_cold(prop: Property, unknown: UnknownCurve) -> bool:
    """Whether the curve that the compound had is."""
    try:
        return prop.is_sound_in_the_cold(partial(ln_pure, unknown.liquid, prop), unknown.T_mid)
    except MissingDataError:
        return False


def _is_lone_dissent(problem: Problem, unknown: UnknownCurve, disagreement: float) -> bool:
    """Whether too little speaks against one of thermo's correlations to overturn it."""
    prop = problem.prop
    if prop.evaluated_method is not None:
        is_evaluated = pure_origin(unknown.liquid, prop).sources[0] == f"thermo: {prop.evaluated_method}"
        return is_evaluated and unknown.series == 1 and disagreement > AGREEMENT
    is_direct = unknown.liquid.CAS in problem.pures
    limit = prop.priors.wrong_end / prop.priors.offset if is_direct else AGREEMENT
    return len(problem.cited(unknown.rows)) == 1 and disagreement > limit
