"""The fit of NRTL parameters, and its results as pack entries. `theta` has the unknowns, one column a pair.

The errors are 95 % half-widths of Gᴱ / (x1 x2 RT). They and the thresholds were chosen by trial on held-out rows.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...equations.elementwise import Array, Indices
from ...equations.least_squares import levenberg_marquardt
from ...gibbs.parameters.predictor import SHALLOW_GAP, T_ROOM_UPWARDS, has_shallow_gap
from ...gibbs.parameters.profiles import (
    as_term,
    heat_capacity_rows,
    least_thermodynamic_factor,
    miscible_range,
    prior_rows,
    refit_as_miscible,
)
from ...gibbs.protocols import T_ACTIVITIES
from ...packs.entries import ActivityTerm, Pair
from ...properties import DENSITY, EXCESS_ENTHALPY
from ...properties.equilibrium import BUBBLE_PRESSURE
from ..regression import span_of, widest_gap
from .residuals import INFINITE_DILUTION, LIQUID_LIQUID, ActivityMeasurements, upper_critical_temperature

CITED = 4
"""How many of a pair's sources its entry names, the largest first."""
UNKNOWN_ERROR = 2.5
"""The error of a pair of which nothing is known."""
MEASURED_ERRORS = {BUBBLE_PRESSURE.name: 0.16, LIQUID_LIQUID: 0.45, INFINITE_DILUTION: 0.5}
"""What is left of a pair's error, at the least, by the most telling kind of measurement that it has."""


def miscible_ranges(measurements: ActivityMeasurements, theta: Array) -> Array:
    """The temperatures at which each pair is known to be one liquid; NaN where there are none.

    That follows from whole isotherms of its density or of its bubble points, from a gap too shallow to believe, and,
    overruling those, from its mutual solubilities.
    """
    ranges = np.array([miscible_range(measurements.library, pair) or (np.nan, np.nan) for pair in measurements.pairs])
    ranges[np.isnan(ranges[:, 0]) & has_shallow_gap(theta)] = T_ROOM_UPWARDS
    bubble_points = measurements.tables.get(BUBBLE_PRESSURE.name)
    if bubble_points is not None:
        for k, rows in bubble_points.groupby("pair"):
            measured = np.array([[rows.T_K.min(), T_ACTIVITIES[1]]])
            is_whole = widest_gap(rows.x1.to_numpy()) < 0.25 and rows.T_K.min() < T_ACTIVITIES[1]
            if (
                np.isnan(ranges[k, 0])
                and is_whole
                and least_thermodynamic_factor(theta[:, [k]], measured)[0] > 2.0 * SHALLOW_GAP
            ):
                ranges[k] = measured[0]
    solubilities = measurements.tables.get(LIQUID_LIQUID)
    if solubilities is not None:
        for k, rows in solubilities.groupby("pair"):
            seen = measurements.library.pair(DENSITY, *measurements.pairs[k])
            whole = seen[1].T_miscible if seen else None
            top = upper_critical_temperature(rows)
            if whole and rows.T_K.min() > whole[0] + 10.0:  # it splits on heating
                ranges[k] = T_ACTIVITIES[0], rows.T_K.min() - 7.0
            elif top is not None:
                ranges[k] = top + 8.0, max(T_ACTIVITIES[1], top + 50.0)
            elif whole and rows.T_K.max() < whole[0] - 5.0:
                ranges[k] = whole[0], T_ACTIVITIES[1]
            else:
                ranges[k] = np.nan
    return ranges


def _without_slopes(measurements: ActivityMeasurements) -> Indices:
    """The pairs with neither heats of mixing nor a miscibility gap measured over a range of temperature."""
    pairs = np.arange(len(measurements.pairs))
    for kind, least_span in ((EXCESS_ENTHALPY.name, 9.0), (LIQUID_LIQUID, 90.0)):
        rows = measurements.tables.get(kind)
        if rows is not None:
            spans = rows.groupby("pair").T_K.agg(np.ptp)
            pairs = np.setdiff1d(pairs, spans.index[spans > least_span])
    return pairs


def fit_pairs(measurements: ActivityMeasurements, profiles: Array, spreads: Array, starts: Sequence[Array]) -> Array:
    """The unknowns of every pair, with these profiles as priors: the best that is reached from any of the `starts`."""
    priors = prior_rows(profiles, spreads)
    measured = measurements.all_rows()
    free = _without_slopes(measurements)
    if len(free):
        priors.append(heat_capacity_rows(free))
    # With light weights and tails first, so that no row is written off as an outlier while the fit is still far away.
    lenient = [rows._replace(weight=0.05 * rows.weight, dof=60.0) for rows in measured]
    results = []
    for start in starts:
        nearer, _ = levenberg_marquardt([*priors, *lenient], start, 8, 0.1)
        results.append(levenberg_marquardt([*priors, *measured], nearer, 40, 0.02))
    best = np.argmin([costs for _, costs in results], axis=0)
    theta = np.choose(best, [found for found, _ in results])
    return refit_as_miscible([*priors, *measured], theta, miscible_ranges(measurements, theta))


def _pressure_misfits(measurements: ActivityMeasurements, theta: Array) -> dict[int, float]:
    """For each pair with bubble pressures, the 80th percentile of their deviations from its fit, in ln P."""
    if BUBBLE_PRESSURE.name not in measurements.blocks:
        return {}
    rows = measurements.blocks[BUBBLE_PRESSURE.name][0]
    return pd.Series(np.abs(rows.at(theta)) * rows.columns[-1]).groupby(rows.problem).quantile(0.8).to_dict()


def as_terms(
    measurements: ActivityMeasurements, theta: Array, unmeasured_errors: Sequence[float]
) -> dict[Pair, ActivityTerm]:
    """The fitted pairs as a pack's entries. `unmeasured_errors` are those that they had without these measurements."""
    tables = [rows[["pair", "T_K", "source"]].assign(kind=kind) for kind, rows in measurements.tables.items()]
    misfits = _pressure_misfits(measurements, theta)
    terms = {}
    for k, rows in pd.concat(tables).groupby("pair"):
        kinds = tuple(dict.fromkeys(rows.kind))
        error = min([unmeasured_errors[k], *(MEASURED_ERRORS[kind] for kind in kinds if kind in MEASURED_ERRORS)])
        # Without bubble points, the middle of the range still rests partly on the prediction.
        error = math.hypot(error, 6.0 * misfits[k]) if k in misfits else 0.5 * (error + unmeasured_errors[k])
        T_range = span_of(rows.T_K.to_numpy(), 2)
        sources = tuple(rows.source.value_counts(sort=False).sort_values(ascending=False, kind="stable").index[:CITED])
        terms[measurements.pairs[k]] = replace(as_term(theta[:, k], T_range, error, len(rows), sources), kinds=kinds)
    return terms
