"""Corrections to thermo's vapour pressures, where measurements beat those.

A correction is a straight line in 1/T. Any other form would bend the heat capacity of the phases that users build.
"""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...compounds.volatility import is_gas, is_involatile
from ...equations.conditions import inverse_temperature
from ...equations.elementwise import Array, Indices, rounded, significant
from ...packs.entries import Curve
from ...packs.library import Library
from ...properties import VAPOR_PRESSURE
from ...properties.in_thermo import ESTIMATED_METHODS, REFERENCE_METHODS
from ...pure.liquid import CatalogLiquid, catalog_liquid
from ..problem import sample
from ..regression import span_of
from .cross_checks import NEAR, agreeing, independent_methods

NOISE = 0.004
OFFSET = 0.008
"""In ln P: the scatter of rows at 30 times the `LOW_PRESSURE`, and the offset between laboratories. By trial."""
LOW_PRESSURE = 300.0
"""Below this many Pa, measurements are much less sure, and many are of the solid."""
LEAST_GAIN = 0.004
"""By how much in ln P a correction must lower the sources' median deviations, on average. By trial."""


def _line(T: Array, deviations: Array, noise: Array, source: Indices, spreads: Sequence[float]) -> tuple[Array, Array]:
    """A robust line a + b τ through the deviations in ln P, with τ = 298.15 K / T − 1, and the rows' residuals from it.

    `spreads` are the prior standard deviations of its level and slope. A source of n rows counts as n^0.3, and the
    noise of Student's weights is narrowed step by step, so that no row is written off early.
    """
    centre = float(np.median(inverse_temperature(T)))
    design = np.column_stack([np.ones(len(T)), inverse_temperature(T) - centre])
    share = np.bincount(source)[source] ** -0.7
    beta = np.array([np.median(deviations), 0.0])
    for scale in (8.0, 4.0, 2.0, 1.0, 1.0, 1.0):
        weights = share * 4.0 / (3.0 * (scale * noise) ** 2 + (deviations - design @ beta) ** 2)
        beta = np.linalg.solve(
            design.T * weights @ design + np.diag(np.power(spreads, -2.0)), design.T * weights @ deviations
        )
    return np.array([beta[0] - beta[1] * centre, beta[1]]), deviations - design @ beta


def _votes_for(line: Array, before: pd.Series, after: pd.Series, liquid: CatalogLiquid, T_mid: float) -> int:
    """How many more sources and methods of thermo's side with a correction than with the uncorrected curve.

    `before` and `after` have each source's median deviation, and a source sides with what halves that.
    """
    of_sources = int((after < 0.5 * before).sum()) - int((before < 0.5 * after).sum())
    others = independent_methods(liquid, VAPOR_PRESSURE)
    uncorrected = liquid.ln_vapor_pressure(T_mid)
    change = float(line[0] + line[1] * inverse_temperature(T_mid))
    tolerance = 0.4 * abs(change)
    with_correction = agreeing(others, T_mid, uncorrected + change, tolerance)
    without_correction = agreeing(others, T_mid, uncorrected, tolerance)
    return of_sources + len(with_correction) - len(without_correction)


def vapor_correction(CAS: str, rows: pd.DataFrame) -> Curve | None:
    """The correction that measured vapour pressures make to thermo's curve; None if too little speaks for one.

    A correlation gives way to two sources or more, and an estimate to one.
    """
    liquid = catalog_liquid(CAS, Library(()))
    obj = liquid.thermo_object(VAPOR_PRESSURE)
    if obj.method is None or obj.method in REFERENCE_METHODS or is_involatile(CAS) or is_gas(CAS):
        return None
    coldest = (liquid.objects.Tm or 0.0) - 10.0
    hottest = 0.95 * (liquid.objects.Tc or math.inf)
    rows = rows[(coldest < rows.T_K) & (hottest > rows.T_K)]
    rows = rows.assign(deviation=np.log(rows.value) - sample(liquid.ln_vapor_pressure, rows.T_K.to_numpy()))
    rows = rows.dropna(subset="deviation")
    if len(rows) < 2:
        return None

    T = rows.T_K.to_numpy()
    deviations = rows.deviation.to_numpy()
    low, high = obj.T_limits[obj.method]
    is_estimate = obj.method in ESTIMATED_METHODS or not np.any((low - NEAR < T) & (high + NEAR > T))
    noise = np.hypot(OFFSET, NOISE * (LOW_PRESSURE * 30.0 / rows.value.to_numpy()) ** 0.4)
    names, source = np.unique(rows.source.to_numpy(dtype=str), return_inverse=True)
    line, residuals = _line(T, deviations, noise, source, (1.0, 2.0) if is_estimate else (0.2, 0.15))

    before = pd.Series(np.abs(deviations)).groupby(source).median()
    after = pd.Series(np.abs(residuals)).groupby(source).median()
    needed = 1 if is_estimate else 2
    votes = _votes_for(line, before, after, liquid, float(np.median(T)))
    if (before - after).mean() < LEAST_GAIN or votes < needed or len(names) < needed:
        return None
    error = math.hypot(2.0 * OFFSET / math.sqrt(len(names)), 2.0 * float(np.quantile(np.abs(residuals), 0.7)))
    largest_sources = tuple(names[np.argsort(-np.bincount(source), kind="stable")[:4]].tolist())
    return Curve(
        rounded(line, 6), span_of(T, 2), significant(error, 2), len(rows), largest_sources, corrects=obj.method
    )
