"""Whose word counts for a compound: the rows', or that of the curve that thermo has."""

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
from ..problem import Problem, ln_pure, sample
from .cross_checks import NEAR, Homologues, Witness, agreeing, second_opinions
from .unknown import ORDERS, Testimony, UnknownCurve

DATA_KINDS = ("reference", "correlation", "curve")
CLEAR_MAJORITY = 0.5
"""By how many laboratories' worth the rows must lead, to overturn a correlation."""
HOMOLOGUE_SCATTER = 3.0  # times `priors.agreement`
AGREEMENT = 8.0
"""A correlation's shape is trusted while it is within this many laboratory offsets (about 10 % for viscosity)."""
REFERENCE_DISAGREEMENT, REFERENCE_SERIES = 2.0, 5
"""A reference equation gives way only if it is off by that many laboratory offsets, on the word of that many series."""


def review_all(problem: Problem, unknowns: Sequence[UnknownCurve], sceptical: bool) -> None:
    """With the levels roughly known, decide which compounds keep thermo's curve, and which baseline suits the others.

    A user's own rows are taken at their word; the bank is `sceptical`.
    """
    if sceptical:
        # Copies, so that no verdict depends on the order of the compounds.
        trusted = {u.liquid.CAS: replace(u) for u in unknowns if _is_well_founded(problem, u)}
        homologues = Homologues(problem.prop, trusted)
        for unknown in unknowns:
            if unknown.free:
                _hear_witnesses(problem, unknown, homologues)
    for unknown in unknowns:
        if unknown.free:
            _choose_baseline(problem, unknown)
        if not unknown.free:
            unknown.cubic = np.zeros(ORDERS)


def weight_of(testimony: Iterable[Testimony]) -> float:
    """How many independent laboratories some series are worth."""
    counts = Counter(item.source for item in testimony)
    return sum(min(3.0, 0.75 + 0.25 * n) if is_compilation(source) else 1.0 for source, n in counts.items())


def _is_well_founded(problem: Problem, unknown: UnknownCurve) -> bool:
    is_confirmed = unknown.kind in DATA_KINDS and abs(unknown.cubic[0]) < problem.priors.agreement
    return is_confirmed or (unknown.free and weight_of(unknown.testimony) >= 2.0)


def _hear_witnesses(problem: Problem, unknown: UnknownCurve, homologues: Homologues) -> None:
    prop, T = problem.prop, unknown.T_mid
    ours, theirs = unknown(T), float(sample(partial(ln_pure, unknown.liquid, prop), np.array([T]))[0])
    estimates = homologues.ln_estimates(unknown.liquid.CAS, T)
    if unknown.kind not in DATA_KINDS:
        if len(estimates) > 1 and weight_of(unknown.testimony) < 2.0:
            _compare_with_homologues(problem, unknown, ours, theirs, float(np.median(estimates)))
        return
    low, high = known_range(unknown.liquid, prop)
    rows_T, gap = problem.T[unknown.rows], ours - theirs
    if rows_T.max() < low - NEAR or rows_T.min() > high + NEAR:
        return  # thermo only extrapolates here
    if weight_of(unknown.testimony) >= 2.0 and not is_sound_in_the_cold(prop, unknown):
        return
    if abs(gap) <= prop.priors.agreement:
        has_mixtures = bool(np.any(problem.x[unknown.rows] < 1.0))
        unknown.free = has_mixtures or weight_of(unknown.testimony) >= 2.0
        return

    dissent = [item for item in unknown.testimony if item.level / gap > 0.5]
    assent = [item for item in unknown.testimony if item.level / gap <= 0.5]
    others, tolerance = second_opinions(unknown.liquid, prop), 0.4 * abs(gap)
    for_rows = weight_of(dissent) + len(agreeing(others, T, ours, tolerance))
    for_thermo = prop.priors.correlation_weight * (1 + len(agreeing(others, T, theirs, tolerance))) + weight_of(assent)
    if estimates and abs(gap) > HOMOLOGUE_SCATTER * prop.priors.agreement:
        for_rows += abs(np.median(estimates) - ours) < tolerance
        for_thermo += abs(np.median(estimates) - theirs) < tolerance
    if for_rows < for_thermo + CLEAR_MAJORITY:
        unknown.free = False
        if abs(gap) > prop.priors.wrong_end:
            for item in dissent:
                problem.drop(item.rows, screening.OVERRULED)


def _compare_with_homologues(
    problem: Problem, unknown: UnknownCurve, ours: float, theirs: float, expected: float
) -> None:
    """For a compound that thermo only estimates, and that one laboratory measured."""
    miss = abs(ours - expected)
    if miss > 2.0 * problem.priors.wrong_end:
        if abs(theirs - expected) < 0.5 * miss:
            unknown.free, unknown.baseline = False, partial(ln_pure, unknown.liquid, problem.prop)
            for item in unknown.testimony:
                problem.drop(item.rows, screening.OVERRULED)
        else:
            unknown.doubt = miss


def _choose_baseline(problem: Problem, unknown: UnknownCurve) -> None:
    prop, T = problem.prop, problem.T[unknown.rows]
    disagreement = abs(unknown.cubic[0]) / problem.priors.offset
    misshapen = np.abs(sample(unknown, T) - sample(unknown.baseline, T)).max() / problem.priors.offset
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
    if unknown.guessed or is_useless or (not prop.shape.trusts_estimates and max(disagreement, misshapen) > AGREEMENT):
        better = _matching_method(problem, unknown)
        unknown.start_again(prop, unknown.T_mid, math.exp(unknown(unknown.T_mid)))
        if better is not None:
            unknown.baseline = better.ln_value
    elif disagreement > AGREEMENT:
        unknown.is_loose = True


def _matching_method(problem: Problem, unknown: UnknownCurve) -> Witness | None:
    """Another of thermo's methods that runs through the rows, and whose shape thus beats a typical one."""
    T, pure = problem.T[unknown.rows], problem.pures.get(unknown.liquid.CAS)
    for other in second_opinions(unknown.liquid, problem.prop):
        if pure is None:
            miss = abs(other.ln_value(unknown.T_mid) - unknown(unknown.T_mid))
        else:
            miss = float(np.median(np.abs(sample(other.ln_value, problem.T[pure]) - problem.ln_value[pure])))
        covers = other.speaks_at(T.min()) and other.speaks_at(T.max())
        if covers and not other.is_crude and miss < 3.0 * problem.priors.agreement:
            return other
    return None


def is_sound_in_the_cold(prop: Property, unknown: UnknownCurve) -> bool:
    """Whether the curve that the compound had is credible there, and not gainsaid by two other methods."""
    theirs, T = partial(ln_pure, unknown.liquid, prop), unknown.T_mid - 60.0
    try:
        if not prop.shape.is_sound_in_the_cold(theirs, unknown.T_mid):
            return False
        others = [other for other in second_opinions(unknown.liquid, prop) if other.speaks_at(T) and not other.is_crude]
        heard = {other.family for other in others}
        return len(heard) < 2 or bool(agreeing(others, T, theirs(T), prop.priors.wrong_end))
    except MissingDataError:
        return False
