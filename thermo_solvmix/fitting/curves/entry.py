"""From a fitted curve to a pack's entry, with the way in which it goes on beyond its rows."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ...liquids.curves import join
from ...liquids.liquid import CatalogLiquid
from ...packs.entries import Curve
from ...properties import Property
from ..problem import Problem, ln_pure, sample
from ..regression import rounded
from .review import is_sound_in_the_cold
from .unknown import UnknownCurve

COLDEST, LN_TOO_LARGE = 170.0, math.log(1e8)  # thermo gives no viscosity much above 10⁸ Pa·s
FURTHER_DEGREE_SPANS = (30.0, 70.0, 110.0)  # K


def curve_entry(problem: Problem, unknown: UnknownCurve, deviation: float) -> Curve | None:
    """None where the compound is as well off without one."""
    prop, rows = problem.prop, problem.kept(unknown.rows)
    if not unknown.free or not len(rows):
        return None
    low, high = float(problem.T[rows].min()), float(problem.T[rows].max())
    pad = max(0.0, 5.0 - 0.5 * (high - low))
    T = np.linspace(low - pad, high + pad, 25)
    ln_values = sample(unknown, T)
    if not np.isfinite(ln_values).all():
        return None
    change = np.abs(ln_values - sample(partial(ln_pure, unknown.liquid, prop), T)).max()
    if unknown.kind == "correlation" and is_sound_in_the_cold(prop, unknown) and change < 0.25 * prop.priors.offset:
        return None

    degree = 2 + sum(high - low > span for span in FURTHER_DEGREE_SPANS)
    error = 2.0 * math.hypot(deviation, 0.4 * prop.priors.offset)
    follows_above = _follows_above(prop, unknown)
    curve = Curve(
        coefficients=rounded(
            np.polynomial.polynomial.polyfit(np.asarray(prop.curve_variable(T)), ln_values, degree), 8
        ),
        T_range=(round(low, 2), round(high, 2)),
        error=float(f"{error:.2g}"),
        points=len(rows),
        sources=problem.cited(rows),
        follows_below=follows_above and _may_follow_below(prop, unknown, low),
        follows_above=follows_above,
    )
    return _falling_when_hot(prop, curve, unknown.liquid) if prop.falls_when_hot else curve


def _follows_above(prop: Property, unknown: UnknownCurve) -> bool:
    if prop.thermo_pure is None:  # its continuation is anchored on the curve itself
        return True
    earlier = unknown.liquid.curve(prop)
    return not unknown.guessed and (earlier is None or earlier.follows_above)


def _may_follow_below(prop: Property, unknown: UnknownCurve, low: float) -> bool:
    earlier = unknown.liquid.curve(prop)
    if earlier is not None and not earlier.follows_below:
        return False
    ln_values = sample(partial(ln_pure, unknown.liquid, prop), np.linspace(min(COLDEST, 0.9 * low), low, 40))
    if prop.always_falls and not np.all(np.diff(ln_values) < 0.0):
        return False
    return bool(np.all(ln_values < LN_TOO_LARGE)) and is_sound_in_the_cold(prop, unknown)


def _falling_when_hot(prop: Property, curve: Curve, liquid: CatalogLiquid) -> Curve:
    """The curve with as much of thermo's shape as lets it fall all the way to the critical point."""
    obj, hottest = liquid.thermo_object(prop), curve.T_range[1]
    T = np.linspace(hottest, max(0.92 * (obj.Tc or 0.0), hottest + 40.0), 60)
    on_its_own = replace(curve, follows_above=False, rejoins=False)
    for option in (curve, replace(curve, rejoins=False), replace(curve, follows_above=False)):
        if np.all(np.diff(sample(join(prop, option, obj, obj.method), T)) < 0.0):
            return option
    return on_its_own
