"""From a fitted curve to a pack's entry, with the way in which it goes on beyond its rows.

The numbers here were chosen by trial, on curves that `bank.audit` set against thermo's other data.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ...equations.elementwise import Indices, rounded, significant
from ...packs.entries import Curve
from ...properties import Property
from ...pure.curves import join
from ...pure.liquid import CatalogLiquid
from ...uncertainty.half_widths import known_range
from ..problem import Problem, ln_pure_value, sample
from .cross_checks import agreeing, independent_methods
from .review import DATA_KINDS, is_sound_in_the_cold
from .unknown import UnknownCurve

FADE_DISTANCE = 80.0
"""Within this many kelvins beyond its rows, a curve returns to thermo's data."""
COLDEST = 170.0
"""Down to this temperature thermo's curve must be sound, for a fitted one to follow it in the cold, K."""
LN_TOO_LARGE = math.log(1e8)
"""thermo gives no viscosity much above 10⁸ Pa·s."""
FURTHER_DEGREE_SPANS = (30.0, 70.0, 110.0)
"""The kelvins that the rows must span for each degree of the polynomial beyond the second."""


def _is_needless(prop: Property, unknown: UnknownCurve, change: float) -> bool:
    """Whether thermo's correlation is sound, and a fit that changes it by so much in ln(value) no better."""
    is_trusted = unknown.kind == "correlation" and not unknown.is_loose and is_sound_in_the_cold(prop, unknown)
    return is_trusted and change < 0.25 * prop.priors.offset


def curve_entry(problem: Problem, unknown: UnknownCurve, level_deviation: float, is_bank: bool) -> Curve | None:
    """A fitted curve as a pack's entry; None where the compound is as well off without one.

    Its error adds twice the standard deviation of its level, most of a sample's offset, and any doubt about it.
    """
    prop = problem.prop
    rows = problem.kept(unknown.rows)
    if unknown.free and len(rows) and is_bank:
        rows = _credible_rows(problem, unknown, rows)
    if not unknown.free or not len(rows):
        return None
    low = float(problem.T[rows].min())
    high = float(problem.T[rows].max())
    pad = max(0.0, 5.0 - 0.5 * (high - low))  # a polynomial needs some span
    T = np.linspace(low - pad, high + pad, 25)
    ln_values = sample(unknown, T)
    if not np.isfinite(ln_values).all():
        return None
    change = np.abs(ln_values - sample(partial(ln_pure_value, unknown.liquid, prop), T)).max()
    if _is_needless(prop, unknown, change):
        return None

    degree = 2 + sum(high - low > span for span in FURTHER_DEGREE_SPANS)
    coefficients = np.polynomial.polynomial.polyfit(np.asarray(prop.curve.variable(T)), ln_values, degree)
    error = math.hypot(2.0 * level_deviation, 0.8 * prop.priors.offset, unknown.doubt)
    if is_bank:  # less than a mixture's laboratory error, since a pure liquid has no composition to get wrong
        error = math.hypot(error, 0.7 * prop.errors.laboratory / math.sqrt(len(problem.cited(rows))))
    follows_above = _follows_above(prop, unknown)
    curve = Curve(
        coefficients=rounded(coefficients, 8),
        T_range=(round(low, 2), round(high, 2)),
        error=significant(error, 2),
        points=len(rows),
        sources=problem.cited(rows),
        follows_below=follows_above and _may_follow_below(prop, unknown, low),
        follows_above=follows_above,
    )
    if unknown.kind in DATA_KINDS:
        curve = _returning(prop, curve, unknown) if is_bank else _returning_to_shipped(prop, curve, unknown, change)
    if curve.base is None and prop.shape.falls_when_hot:
        return _falling_when_hot(prop, curve, unknown.liquid)
    return curve


def _credible_rows(problem: Problem, unknown: UnknownCurve, rows: Indices) -> Indices:
    """A compound's rows, without the hottest and coldest where a single source takes it far from thermo's data."""
    prop = problem.prop
    T = problem.T[rows]
    if unknown.kind not in DATA_KINDS:
        return rows
    gaps = np.abs(sample(unknown, T) - sample(partial(ln_pure_value, unknown.liquid, prop), T))
    low, high = known_range(unknown.liquid, prop)
    limit = 2.0 * prop.priors.agreement + np.median(gaps)
    credible = [
        level
        for level, gap in dict(zip(T.tolist(), gaps.tolist())).items()
        if gap < limit or not low <= level <= high or len(problem.cited(rows[np.abs(T - level) < 10.0])) > 1
    ]
    return rows[(min(credible) <= T) & (max(credible) >= T)] if credible else rows[:0]


def _returning(prop: Property, curve: Curve, unknown: UnknownCurve) -> Curve:
    """The curve, made to return to thermo's data on each side where nothing has shown those to be wrong."""
    if prop.thermo_pure is None:
        return curve
    theirs = partial(ln_pure_value, unknown.liquid, prop)
    low, high = curve.T_range
    below = _is_trusted(prop, unknown, low, -1.0) and _may_follow_below(prop, unknown, low)
    above = _is_trusted(prop, unknown, high, 1.0) and np.isfinite(sample(theirs, np.array([high + FADE_DISTANCE]))[0])
    return replace(
        curve,
        follows_below=curve.follows_below or below,
        follows_above=curve.follows_above or bool(above),
        reach=(FADE_DISTANCE if below else 0.0, FADE_DISTANCE if above else 0.0),
    )


def _is_trusted(prop: Property, unknown: UnknownCurve, edge: float, direction: float) -> bool:
    """Whether thermo's curve has data beyond an edge of the rows, and is confirmed there or not far off at the edge."""
    theirs = partial(ln_pure_value, unknown.liquid, prop)
    agreement = prop.priors.agreement
    low, high = known_range(unknown.liquid, prop)
    beyond = [T for T in (edge + direction * np.array([20.0, 40.0, 70.0, 100.0])).tolist() if low <= T <= high]
    if not beyond:
        return False
    at_edge, *further = sample(theirs, np.array([edge, *beyond])).tolist()
    others = independent_methods(unknown.liquid, prop)
    is_confirmed = any(agreeing(others, T, value, agreement) for T, value in zip(beyond, further))
    return is_confirmed or abs(unknown(edge) - at_edge) < prop.priors.wrong_end


def _returning_to_shipped(prop: Property, curve: Curve, unknown: UnknownCurve, change: float) -> Curve:
    """A user's curve as a correction to the one that there is, which fades away from the user's rows."""
    fade = correction_fade_distance(prop, change)
    return replace(curve, follows_below=True, follows_above=True, reach=(fade, fade), base=unknown.liquid.curve(prop))


def correction_fade_distance(prop: Property, change: float) -> float:
    """Over how many kelvins a user's correction fades: a large one slowly, so that the trend keeps its sign."""
    return round(min(FADE_DISTANCE, 20.0 + 5.0 * float(change) / prop.priors.agreement), 1)


def _follows_above(prop: Property, unknown: UnknownCurve) -> bool:
    """Whether a curve may take the shape of the one that the compound had, above its rows."""
    if prop.thermo_pure is None:  # its continuation is anchored on the curve itself
        return True
    earlier = unknown.liquid.curve(prop)
    return not unknown.guessed and (earlier is None or earlier.follows_above)


def _may_follow_below(prop: Property, unknown: UnknownCurve, low: float) -> bool:
    """Whether the curve that the compound had is sane enough below `low`, in K, to lend its shape there."""
    earlier = unknown.liquid.curve(prop)
    if earlier is not None and not earlier.follows_below:
        return False
    ln_values = sample(partial(ln_pure_value, unknown.liquid, prop), np.linspace(min(COLDEST, 0.9 * low), low, 40))
    if prop.shape.always_falls and not np.all(np.diff(ln_values) < 0.0):
        return False
    return bool(np.all(ln_values < LN_TOO_LARGE)) and is_sound_in_the_cold(prop, unknown)


def _falling_when_hot(prop: Property, curve: Curve, liquid: CatalogLiquid) -> Curve:
    """The curve with as much of thermo's shape as lets it fall all the way to the critical point."""
    obj = liquid.thermo_object(prop)
    hottest = curve.T_range[1]
    T = np.linspace(hottest, max(0.92 * (obj.Tc or 0.0), hottest + 40.0), 60)
    rises = np.diff(sample(partial(ln_pure_value, liquid, prop), T)) >= 0.0
    if curve.reach[1]:  # where it has returned to thermo's curve, a fault is thermo's own
        rises_after_return = rises & (T[1:] > hottest + curve.reach[1])
        first_rise = np.flatnonzero(np.append(rises_after_return, True))[0]
        T = T[: max(2, first_rise)]
    kept = replace(curve, reach=(curve.reach[0], 0.0))
    on_its_own = replace(kept, follows_above=False, rejoins=False)
    slower = replace(curve, reach=(curve.reach[0], 1.5 * curve.reach[1]))
    for option in (curve, slower, kept, replace(kept, rejoins=False), replace(kept, follows_above=False)):
        if np.all(np.diff(sample(join(prop, option, obj, obj.method), T)) < 0.0):
            return option
    return on_its_own
