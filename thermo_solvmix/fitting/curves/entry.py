"""From a fitted curve to a pack's entry, with the way in which it goes on beyond its rows."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ...equations.elementwise import Indices, rounded
from ...packs.entries import Curve
from ...properties import Property
from ...pure.curves import join
from ...pure.liquid import CatalogLiquid
from ...uncertainty.half_widths import known_range
from ..problem import Problem, ln_pure, sample
from .cross_checks import agreeing, second_opinions
from .review import DATA_KINDS, is_sound_in_the_cold
from .unknown import UnknownCurve

REACH = 80.0  # K
COLDEST, LN_TOO_LARGE = 170.0, math.log(1e8)  # thermo gives no viscosity much above 10⁸ Pa·s
FURTHER_DEGREE_SPANS = (30.0, 70.0, 110.0)  # K


def curve_entry(problem: Problem, unknown: UnknownCurve, deviation: float, is_bank: bool) -> Curve | None:
    """None where the compound is as well off without one."""
    prop, rows = problem.prop, problem.kept(unknown.rows)
    if not unknown.free or not len(rows):
        return None
    if is_bank and not len(rows := _credible_rows(problem, unknown, rows)):
        return None
    low, high = float(problem.T[rows].min()), float(problem.T[rows].max())
    pad = max(0.0, 5.0 - 0.5 * (high - low))
    T = np.linspace(low - pad, high + pad, 25)
    ln_values = sample(unknown, T)
    if not np.isfinite(ln_values).all():
        return None
    change = np.abs(ln_values - sample(partial(ln_pure, unknown.liquid, prop), T)).max()
    if (
        unknown.kind == "correlation"
        and not unknown.is_loose
        and is_sound_in_the_cold(prop, unknown)
        and change < 0.25 * prop.priors.offset
    ):
        return None

    degree = 2 + sum(high - low > span for span in FURTHER_DEGREE_SPANS)
    error = math.hypot(2.0 * deviation, 0.8 * prop.priors.offset, unknown.doubt)
    if is_bank:  # a pure liquid has no composition to get wrong
        error = math.hypot(error, 0.7 * prop.errors.laboratory / math.sqrt(len(problem.cited(rows))))
    follows_above = _follows_above(prop, unknown)
    curve = Curve(
        coefficients=rounded(
            np.polynomial.polynomial.polyfit(np.asarray(prop.curve.variable(T)), ln_values, degree), 8
        ),
        T_range=(round(low, 2), round(high, 2)),
        error=float(f"{error:.2g}"),
        points=len(rows),
        sources=problem.cited(rows),
        follows_below=follows_above and _may_follow_below(prop, unknown, low),
        follows_above=follows_above,
    )
    if unknown.kind in DATA_KINDS:
        curve = _returning(prop, curve, unknown) if is_bank else _returning_to_shipped(prop, curve, unknown, change)
    if curve.base is not None:
        return curve
    return _falling_when_hot(prop, curve, unknown.liquid) if prop.shape.falls_when_hot else curve


def _credible_rows(problem: Problem, unknown: UnknownCurve, rows: Indices) -> Indices:
    """Without the hottest and coldest ones where a single source takes the curve far from thermo's data."""
    prop, T = problem.prop, problem.T[rows]
    if unknown.kind not in DATA_KINDS:
        return rows
    gaps = np.abs(sample(unknown, T) - sample(partial(ln_pure, unknown.liquid, prop), T))
    low, high = known_range(unknown.liquid, prop)
    limit = 2.0 * prop.priors.agreement + np.median(gaps)
    credible = [
        level
        for level, gap in dict(zip(T.tolist(), gaps.tolist())).items()
        if gap < limit or not low <= level <= high or len(problem.cited(rows[np.abs(T - level) < 10.0])) > 1
    ]
    return rows[(min(credible) <= T) & (max(credible) >= T)] if credible else rows[:0]


def _returning(prop: Property, curve: Curve, unknown: UnknownCurve) -> Curve:
    """Let the curve return to thermo's data on each side where nothing has shown those to be wrong."""
    if prop.thermo_pure is None:
        return curve
    theirs = partial(ln_pure, unknown.liquid, prop)
    low, high = curve.T_range
    below = _is_trusted(prop, unknown, low, -1.0) and _may_follow_below(prop, unknown, low)
    above = _is_trusted(prop, unknown, high, 1.0) and np.isfinite(sample(theirs, np.array([high + REACH]))[0])
    return replace(
        curve,
        follows_below=curve.follows_below or below,
        follows_above=curve.follows_above or bool(above),
        reach=(REACH if below else 0.0, REACH if above else 0.0),
    )


def _is_trusted(prop: Property, unknown: UnknownCurve, edge: float, direction: float) -> bool:
    """Whether thermo's curve has data beyond an edge of the rows, and is confirmed there or not far off at the edge."""
    theirs, agreement = partial(ln_pure, unknown.liquid, prop), prop.priors.agreement
    low, high = known_range(unknown.liquid, prop)
    beyond = [T for T in (edge + direction * np.array([20.0, 40.0, 70.0, 100.0])).tolist() if low <= T <= high]
    if not beyond:
        return False
    at_edge, *further = sample(theirs, np.array([edge, *beyond])).tolist()
    others = second_opinions(unknown.liquid, prop)
    is_confirmed = any(agreeing(others, T, value, agreement) for T, value in zip(beyond, further))
    return is_confirmed or abs(unknown(edge) - at_edge) < prop.priors.wrong_end


def _returning_to_shipped(prop: Property, curve: Curve, unknown: UnknownCurve, change: float) -> Curve:
    """A user's curve corrects the one that there is, near the user's rows only."""
    reach = correction_reach(prop, change)
    return replace(curve, follows_below=True, follows_above=True, reach=(reach, reach), base=unknown.liquid.curve(prop))


def correction_reach(prop: Property, change: float) -> float:
    """Over how many kelvins a user's correction fades: a large one slowly, so that the trend keeps its sign."""
    return round(min(REACH, 20.0 + 5.0 * float(change) / prop.priors.agreement), 1)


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
    if prop.shape.always_falls and not np.all(np.diff(ln_values) < 0.0):
        return False
    return bool(np.all(ln_values < LN_TOO_LARGE)) and is_sound_in_the_cold(prop, unknown)


def _falling_when_hot(prop: Property, curve: Curve, liquid: CatalogLiquid) -> Curve:
    """The curve with as much of thermo's shape as lets it fall all the way to the critical point."""
    obj, hottest = liquid.thermo_object(prop), curve.T_range[1]
    T = np.linspace(hottest, max(0.92 * (obj.Tc or 0.0), hottest + 40.0), 60)
    rises = np.diff(sample(partial(ln_pure, liquid, prop), T)) >= 0.0
    if curve.reach[1]:  # where it has returned to thermo's curve, a fault is thermo's own
        T = T[: max(2, np.flatnonzero(np.append(rises & (T[1:] > hottest + curve.reach[1]), True))[0])]
    kept = replace(curve, reach=(curve.reach[0], 0.0))
    on_its_own = replace(kept, follows_above=False, rejoins=False)
    slower = replace(curve, reach=(curve.reach[0], 1.5 * curve.reach[1]))
    for option in (curve, slower, kept, replace(kept, rejoins=False), replace(kept, follows_above=False)):
        if np.all(np.diff(sample(join(prop, option, obj, obj.method), T)) < 0.0):
            return option
    return on_its_own
