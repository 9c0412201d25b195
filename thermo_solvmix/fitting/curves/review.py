"""Whether a compound's rows overrule the curve that thermo has, and which baseline its fit starts from.

The thresholds were chosen by trial, on the compounds for which laboratories and thermo's methods disagree.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ...errors import MissingDataError
from ...properties import Property
from ...readers.rows import is_compilation
from ...uncertainty.half_widths import known_range
from .. import screening
from ..problem import Problem, ln_pure_value, sample
from .cross_checks import NEAR, DataMethod, Homologues, agreeing, independent_methods
from .unknown import ORDERS, SeriesLevel, UnknownCurve

DATA_KINDS = ("reference", "correlation", "curve")
"""The kinds of curve that rest on measurements."""
CLEAR_MAJORITY = 0.5
"""By how many laboratories' worth the rows must lead, to overturn a correlation."""
HOMOLOGUE_SCATTER = 3.0
"""Homologues can decide only a disagreement of more than this many times the property's `priors.agreement`."""
TRUSTED_OFFSETS = 8.0
"""A correlation's shape is trusted while it is within this many laboratory offsets (about 10 % for viscosity)."""
REFERENCE_DISAGREEMENT = 2.0
REFERENCE_SERIES = 5
"""A reference equation gives way only if it is off by that many laboratory offsets, by that many series."""


def review_curves(problem: Problem, unknowns: Sequence[UnknownCurve], screens: bool) -> None:
    """With the levels roughly known, decide which compounds keep thermo's curve, and which baseline suits the others.

    Only if it `screens`, as the bank does, can thermo's data overrule the rows. A user's own rows are taken as they
    are.
    """
    if screens:
        # Copies, so that no verdict depends on the order of the compounds.
        trusted = {u.liquid.CAS: replace(u) for u in unknowns if _is_well_founded(problem, u)}
        homologues = Homologues(problem.prop, trusted)
        for unknown in unknowns:
            if unknown.free:
                _weigh_rows_against_thermo(problem, unknown, homologues)
    for unknown in unknowns:
        if unknown.free:
            _choose_baseline(problem, unknown)
        if not unknown.free:
            unknown.cubic = np.zeros(ORDERS)


def laboratory_count(series_levels: Iterable[SeriesLevel]) -> float:
    """How many independent laboratories some series are worth: one a source, and up to three for a compilation."""
    counts = Counter(item.source for item in series_levels)
    return sum(min(3.0, 0.75 + 0.25 * n) if is_compilation(source) else 1.0 for source, n in counts.items())


def _is_well_founded(problem: Problem, unknown: UnknownCurve) -> bool:
    """Whether a compound's level is good enough to judge its homologues by: confirmed, or from two laboratories."""
    is_confirmed = unknown.kind in DATA_KINDS and abs(unknown.cubic[0]) < problem.priors.agreement
    return is_confirmed or (unknown.free and laboratory_count(unknown.series_levels) >= 2.0)


def _weigh_rows_against_thermo(problem: Problem, unknown: UnknownCurve, homologues: Homologues) -> None:
    """Fix a compound at thermo's curve, unless the laboratories and methods that side with its rows clearly outnumber.

    Rows that are overruled and far off are dropped.
    """
    prop = problem.prop
    T = unknown.T_mid
    ours = unknown(T)
    theirs = float(sample(partial(ln_pure_value, unknown.liquid, prop), np.array([T]))[0])
    estimates = homologues.ln_estimates(unknown.liquid.CAS, T)
    if unknown.kind not in DATA_KINDS:
        if len(estimates) > 1 and laboratory_count(unknown.series_levels) < 2.0:
            _compare_with_homologues(problem, unknown, ours, theirs, float(np.median(estimates)))
        return
    low, high = known_range(unknown.liquid, prop)
    rows_T = problem.T[unknown.rows]
    gap = ours - theirs
    if rows_T.max() < low - NEAR or rows_T.min() > high + NEAR:
        return  # thermo only extrapolates here
    if laboratory_count(unknown.series_levels) >= 2.0 and not is_sound_in_the_cold(prop, unknown):
        return
    if abs(gap) <= prop.priors.agreement:
        has_mixtures = bool(np.any(problem.x[unknown.rows] < 1.0))
        unknown.free = has_mixtures or laboratory_count(unknown.series_levels) >= 2.0
        return

    against_thermo = [item for item in unknown.series_levels if item.level / gap > 0.5]
    with_thermo = [item for item in unknown.series_levels if item.level / gap <= 0.5]
    others = independent_methods(unknown.liquid, prop)
    tolerance = 0.4 * abs(gap)
    for_rows = laboratory_count(against_thermo) + len(agreeing(others, T, ours, tolerance))
    for_thermo = prop.priors.correlation_weight * (1 + len(agreeing(others, T, theirs, tolerance))) + laboratory_count(
        with_thermo
    )
    if estimates and abs(gap) > HOMOLOGUE_SCATTER * prop.priors.agreement:
        for_rows += abs(np.median(estimates) - ours) < tolerance
        for_thermo += abs(np.median(estimates) - theirs) < tolerance
    if for_rows < for_thermo + CLEAR_MAJORITY:
        unknown.free = False
        if abs(gap) > prop.priors.wrong_end:
            for item in against_thermo:
                problem.drop(item.rows, screening.OVERRULED)


def _compare_with_homologues(
    problem: Problem, unknown: UnknownCurve, ours: float, theirs: float, expected: float
) -> None:
    """Check a compound that one laboratory measured, and that thermo only estimates, against its homologues.

    The three values are ln(value): by the rows, by thermo, and as `expected` from the homologues.
    """
    deviation = abs(ours - expected)
    if deviation > 2.0 * problem.priors.wrong_end:
        if abs(theirs - expected) < 0.5 * deviation:
            unknown.free = False
            unknown.baseline = partial(ln_pure_value, unknown.liquid, problem.prop)
            for item in unknown.series_levels:
                problem.drop(item.rows, screening.OVERRULED)
        else:
            unknown.doubt = deviation


def _choose_baseline(problem: Problem, unknown: UnknownCurve) -> None:
    """Keep thermo's curve as a compound's baseline, or replace it by another method or by a typical shape."""
    prop = problem.prop
    T = problem.T[unknown.rows]
    disagreement = abs(unknown.cubic[0]) / problem.priors.offset
    shape_difference = np.abs(sample(unknown, T) - sample(unknown.baseline, T)).max() / problem.priors.offset
    if unknown.kind == "reference":
        is_faulty = disagreement > REFERENCE_DISAGREEMENT or not is_sound_in_the_cold(prop, unknown)
        unknown.free = is_faulty and unknown.series >= REFERENCE_SERIES
        if not unknown.free:
            return
    # A flat one is a handbook's one value.
    is_useless = len(set(sample(unknown.baseline, unknown.T_mid + np.array([-5.0, 5.0])))) == 1
    if prop.shape.trusts_estimates:
        with suppress(MissingDataError):  # it ends before the cold
            is_useless = is_useless or not prop.shape.is_sound_in_the_cold(unknown.baseline, unknown.T_mid)
    if (
        unknown.guessed
        or is_useless
        or (not prop.shape.trusts_estimates and max(disagreement, shape_difference) > TRUSTED_OFFSETS)
    ):
        better = _matching_method(problem, unknown)
        unknown.start_again(prop, unknown.T_mid, math.exp(unknown(unknown.T_mid)))
        if better is not None:
            unknown.baseline = better.ln_value
    elif disagreement > TRUSTED_OFFSETS:
        unknown.is_loose = True


def _matching_method(problem: Problem, unknown: UnknownCurve) -> DataMethod | None:
    """Another of thermo's methods that runs through a compound's rows, and whose shape thus beats a typical one."""
    T = problem.T[unknown.rows]
    pure = problem.pures.get(unknown.liquid.CAS)
    for other in independent_methods(unknown.liquid, problem.prop):
        if pure is None:
            deviation = abs(other.ln_value(unknown.T_mid) - unknown(unknown.T_mid))
        else:
            deviation = float(np.median(np.abs(sample(other.ln_value, problem.T[pure]) - problem.ln_value[pure])))
        covers = other.covers_temperature(T.min()) and other.covers_temperature(T.max())
        if covers and not other.is_crude and deviation < 3.0 * problem.priors.agreement:
            return other
    return None


def is_sound_in_the_cold(prop: Property, unknown: UnknownCurve) -> bool:
    """Whether the curve that a compound had is credible 60 K below its rows, and not contradicted by two methods."""
    theirs = partial(ln_pure_value, unknown.liquid, prop)
    T = unknown.T_mid - 60.0
    try:
        if not prop.shape.is_sound_in_the_cold(theirs, unknown.T_mid):
            return False
        others = [
            other
            for other in independent_methods(unknown.liquid, prop)
            if other.covers_temperature(T) and not other.is_crude
        ]
        families = {other.family for other in others}
        return len(families) < 2 or bool(agreeing(others, T, theirs(T), prop.priors.wrong_end))
    except MissingDataError:
        return False
