"""Corrections to thermo's vapour pressures, where measurements beat those.

A correction is a straight line in 1/T. Any other form would bend the heat capacity of the phases that users build.
"""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...compounds.volatility import is_gas, is_involatile
from ...equations.conditions import inverse_temperature
from ...equations.elementwise import Array, Indices, rounded
from ...packs.entries import Curve
from ...packs.library import Library
from ...properties import VAPOR_PRESSURE
from ...properties.in_thermo import ESTIMATED_METHODS, REFERENCE_METHODS
from ...pure.liquid import catalog_liquid
from ..problem import sample
from .cross_checks import NEAR, agreeing, second_opinions

NOISE, OFFSET = 0.004, 0.008
LOW_PRESSURE = 300.0
"""Below this many Pa, measurements are much less sure, and many are of the solid."""
LEAST_GAIN = 0.004


def _line(T: Array, misses: Array, noise: Array, source: Indices, spreads: Sequence[float]) -> tuple[Array, Array]:
    """A robust line with a prior, and the rows' residuals. Each source counts as little more than one row."""
    centre = float(np.median(inverse_temperature(T)))
    design = np.column_stack([np.ones(len(T)), inverse_temperature(T) - centre])
    share = np.bincount(source)[source] ** -0.7
    beta = np.array([np.median(misses), 0.0])
    for scale in (8.0, 4.0, 2.0, 1.0, 1.0, 1.0):
        weights = share * 4.0 / (3.0 * (scale * noise) ** 2 + (misses - design @ beta) ** 2)
        beta = np.linalg.solve(
            design.T * weights @ design + np.diag(np.power(spreads, -2.0)), design.T * weights @ misses
        )
    return np.array([beta[0] - beta[1] * centre, beta[1]]), misses - design @ beta


def vapor_correction(CAS: str, rows: pd.DataFrame) -> Curve | None:
    """None where thermo's curve is as good, or too little speaks against it."""
    liquid = catalog_liquid(CAS, Library(()))
    method = liquid.thermo_object(VAPOR_PRESSURE).method
    if method is None or method in REFERENCE_METHODS or is_involatile(CAS) or is_gas(CAS):
        return None
    rows = rows[((liquid.objects.Tm or 0.0) - 10.0 < rows.T_K) & (0.95 * (liquid.objects.Tc or math.inf) > rows.T_K)]
    rows = rows.assign(miss=np.log(rows.value) - sample(liquid.ln_vapor_pressure, rows.T_K.to_numpy())).dropna(
        subset="miss"
    )
    if len(rows) < 2:
        return None
    T, misses = rows.T_K.to_numpy(), rows.miss.to_numpy()
    low, high = liquid.thermo_object(VAPOR_PRESSURE).T_limits[method]
    is_estimate = method in ESTIMATED_METHODS or not np.any((low - NEAR < T) & (high + NEAR > T))
    noise = np.hypot(OFFSET, NOISE * (LOW_PRESSURE * 30.0 / rows.value.to_numpy()) ** 0.4)
    names, source = np.unique(rows.source.to_numpy(dtype=str), return_inverse=True)
    line, residuals = _line(T, misses, noise, source, (1.0, 2.0) if is_estimate else (0.2, 0.15))

    before, after = (pd.Series(np.abs(values)).groupby(source).median() for values in (misses, residuals))
    votes = int((after < 0.5 * before).sum()) - int((before < 0.5 * after).sum())
    T_mid, others = float(np.median(T)), second_opinions(liquid, VAPOR_PRESSURE)
    theirs, gap = liquid.ln_vapor_pressure(T_mid), float(line[0] + line[1] * inverse_temperature(T_mid))
    votes += len(agreeing(others, T_mid, theirs + gap, 0.4 * abs(gap))) - len(
        agreeing(others, T_mid, theirs, 0.4 * abs(gap))
    )
    if (
        (before - after).mean() < LEAST_GAIN
        or votes < (1 if is_estimate else 2)
        or (len(names) < 2 and not is_estimate)
    ):
        return None
    error = math.hypot(2.0 * OFFSET / math.sqrt(len(names)), 2.0 * float(np.quantile(np.abs(residuals), 0.7)))
    cited = tuple(names[np.argsort(-np.bincount(source), kind="stable")[:4]].tolist())
    T_range = round(float(T.min()), 2), round(float(T.max()), 2)
    return Curve(rounded(line, 6), T_range, float(f"{error:.2g}"), len(rows), cited, corrects=method)
