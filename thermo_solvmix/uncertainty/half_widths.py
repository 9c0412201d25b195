"""The parts of a value's 95 % interval. All are relative half-widths, and they add in quadrature.

Their numbers were chosen by trial, so that the intervals of `solvmix bank validate` hold their share of the rows.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..equations.conditions import P_AMBIENT, T_REFERENCE
from ..equations.elementwise import Number, Range, Values, anywhere, clip, hypot, magnitude, outside
from ..packs.entries import Curve, PairTerm
from ..properties import DENSITY, Property
from ..properties.in_thermo import method_kind
from ..properties.statistics import Origin
from ..pure.liquid import Liquid

TREND_SHARE = 0.55
"""The share of a pair term that is in doubt at the `TREND_DISTANCE` from its rows."""
TREND_DISTANCE = 150.0  # K
TREND_SPAN = 25.0
"""Rows that span this many kelvins halve the doubt about a term's trend."""
DEEPEST_GAP = 0.3
"""This far in mole fraction from the nearest row, a pair term has half the error of the ideal rule."""
SINGLE_VALUE_SPAN = 10.0
"""A handbook's single value counts as known this many kelvins to either side."""


def _widened(T_range: Range) -> Range:
    """A range of temperature, made at least as wide as that of a handbook's single value."""
    low, high = sorted(T_range)
    pad = max(0.0, SINGLE_VALUE_SPAN - 0.5 * (high - low))
    return low - pad, high + pad


def thermo_origin(liquid: Liquid, prop: Property) -> Origin:
    """Where a pure value comes from without any pack: one of thermo's methods, or a handbook."""
    if prop.thermo_pure is None:
        unknown = Origin("estimate", prop.errors.estimate, (T_REFERENCE, T_REFERENCE), ())
        origin = prop.derived.origin(liquid.CAS) if prop.derived else unknown
        return origin._replace(T_range=_widened(origin.T_range))
    obj = liquid.thermo_object(prop)
    method = obj.method if liquid.curve(prop) is None else getattr(obj, "thermo_method", obj.method)
    kind = method_kind(method)
    T_range = _widened(obj.T_limits.get(method, (0.0, 1e4)))
    return Origin(kind, getattr(prop.errors, kind), T_range, (f"thermo: {method}",))


def pure_origin(liquid: Liquid, prop: Property) -> Origin:
    """Where a pure value comes from: the pack's curve in use, or else thermo."""
    curve = liquid.curve(prop)
    return thermo_origin(liquid, prop) if curve is None else Origin("curve", curve.error, curve.T_range, curve.sources)


def _known_range(curve: Curve | None, beneath: Origin) -> Range:
    if curve is None:
        return beneath.T_range
    low, high = _widened(curve.T_range)
    base_low, base_high = _known_range(curve.base, beneath)
    fades_below, fades_above = curve.reach
    return min(low, base_low) if fades_below else low, max(high, base_high) if fades_above else high


def known_range(liquid: Liquid, prop: Property) -> Range:
    """The temperatures at which a pure value is known: its curve's, and those of the data it fades into."""
    return _known_range(liquid.curve(prop), thermo_origin(liquid, prop))


def _pure_error(prop: Property, curve: Curve | None, beneath: Origin, T: float) -> float:
    """The error of a curve, or of what lies beneath if there is none: √(e² + (drift × kelvins outside its range)²).

    A curve that follows measured data drifts half as fast, and one that fades into them takes on their error.
    """
    drift = prop.errors.drift / 100.0  # per kelvin
    if curve is None:
        return math.hypot(beneath.error, drift * outside(T, beneath.T_range))
    distance = outside(T, curve.T_range)
    fade = curve.fade_distance(T)
    if fade:
        faded = min(1.0, 2.0 * distance / fade)
        return (1.0 - faded) * curve.error + faded * max(curve.error, _pure_error(prop, curve.base, beneath, T))
    follows = curve.follows_above if curve.T_range[1] < T else curve.follows_below
    is_guided = follows and beneath.kind != "estimate" and not outside(T, beneath.T_range)
    return math.hypot(curve.error, (0.5 if is_guided else 1.0) * drift * distance)


def pure_error(liquid: Liquid, prop: Property, T: float) -> float:
    """The relative 95 % error of a pure liquid's value at one atmosphere."""
    return _pure_error(prop, liquid.curve(prop), thermo_origin(liquid, prop), T)


def pair_weight(x_i: Number, x_j: Values) -> Number:
    """The share √(4 x_i x_j) of a pair's error that a mixture has: all of it in the equimolar binary."""
    return (4.0 * x_i * x_j) ** 0.5  # type: ignore[return-value]


def pure_weight(x: Number, measured_partners: Values) -> Number:
    """The share x (1 − Σ x_j) of a pure liquid's error that a mixture has, where j are its measured partners.

    A measured pair term was fitted on top of the pure curves, and so makes up for part of their error.
    """
    return x * (1.0 - measured_partners)  # type: ignore[return-value]


def term_size(prop: Property, term: PairTerm, liquids: Sequence[Liquid], T: float) -> float:
    """The largest relative effect of a pair term on the value, at the measured temperature that is nearest to `T`."""
    size = max(abs(term(x, clip(T, *term.T_range))) for x in (0.2, 0.5, 0.8))
    if prop is DENSITY:
        size /= 0.5 * sum(float(liquid.function(prop)(T, P_AMBIENT)) for liquid in liquids)
    return size


def between_laboratories(prop: Property, size: float, sources: int) -> float:
    """How far the next laboratory will lie from a pair term of relative `size`, which its own scatter cannot show.

        √((e_lab / n^0.3)² + (e_share × size / n^0.7)²)

    The n sources settle the size of the term, but help little against the next laboratory's own error.
    """
    return math.hypot(prop.errors.laboratory / sources**0.3, prop.errors.laboratory_share * size / sources**0.7)


def term_error(prop: Property, term: PairTerm, x1: Values, T: Values, size: Values, aqueous: bool) -> Values:
    """The relative 95 % error of a pair term of relative `size`, at the fraction `x1` on the term's own scale.

    Its stated error adds in quadrature to one for the distance from its temperatures and one for that from its
    compositions. A term that fades into a base shares the error with that.
    """
    share = term.share(x1, T)
    if term.base is not None and anywhere(share < 1.0):
        own = term_error(prop, replace(term, base=None), x1, T, size, aqueous)
        return share * own + (1.0 - share) * term_error(prop, term.base, x1, T, size, aqueous)

    gap_depth: Values = 0.0
    for low, high in term.unmeasured():
        gap_depth = gap_depth + clip(0.5 * (high - low) - magnitude(x1 - 0.5 * (low + high)), 0.0, DEEPEST_GAP)
    by_composition = gap_depth / DEEPEST_GAP * 0.5 * ideal_error(prop, aqueous)

    span = term.T_range[1] - term.T_range[0] if term.basis == "measured" else 0.0
    distance = clip(outside(T, term.T_range) / TREND_DISTANCE, 0.0, 1.0)
    by_temperature = distance * (TREND_SHARE * size + prop.errors.trend) / (1.0 + span / TREND_SPAN)
    return hypot(term.error, by_temperature, by_composition)


def ideal_error(prop: Property, aqueous: bool) -> float:
    """The relative 95 % error of the ideal rule for an equimolar pair, with water or without."""
    return prop.errors.ideal_aqueous if aqueous else prop.errors.ideal
