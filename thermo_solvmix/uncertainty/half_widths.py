"""The parts of a value's 95 % interval. All are relative half-widths, and they add in quadrature."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import Number, Range, Values, anywhere, clip, hypot, magnitude
from ..packs.entries import Curve, PairTerm
from ..properties import Property
from ..properties.facts import ESTIMATED_METHODS, REFERENCE_METHODS, Origin
from ..pure.liquid import Liquid

TREND_SHARE, TELLING_SPAN = 0.55, 25.0
"""How much of a term is in doubt 150 K from its rows, and the range of the rows, in K, that halves the doubt."""
POINT_REACH = 10.0
"""A handbook's single value counts as known this many kelvins to either side."""


def _widened(T_range: Range) -> Range:
    low, high = sorted(T_range)
    pad = max(0.0, POINT_REACH - 0.5 * (high - low))
    return low - pad, high + pad


def thermo_origin(liquid: Liquid, prop: Property) -> Origin:
    """What is known without any pack."""
    if prop.thermo_pure is None:
        origin = prop.handbook_origin(liquid.CAS)
        return origin._replace(T_range=_widened(origin.T_range))
    obj = liquid.thermo_object(prop)
    method = obj.method if liquid.curve(prop) is None else getattr(obj, "thermo_method", obj.method)
    kind = "reference" if method in REFERENCE_METHODS else "estimate" if method in ESTIMATED_METHODS else "correlation"
    T_range = _widened(obj.T_limits.get(method, (0.0, 1e4)))
    return Origin(kind, getattr(prop.errors, kind), T_range, (f"thermo: {method}",))


def pure_origin(liquid: Liquid, prop: Property) -> Origin:
    curve = liquid.curve(prop)
    return thermo_origin(liquid, prop) if curve is None else Origin("curve", curve.error, curve.T_range, curve.sources)


def _known_range(curve: Curve | None, beneath: Origin) -> Range:
    if curve is None:
        return beneath.T_range
    (low, high), (under_low, under_high) = _widened(curve.T_range), _known_range(curve.base, beneath)
    return min(low, under_low) if curve.reach[0] else low, max(high, under_high) if curve.reach[1] else high


def known_range(liquid: Liquid, prop: Property) -> Range:
    """The range of a curve's own data, and of those that it returns to."""
    return _known_range(liquid.curve(prop), thermo_origin(liquid, prop))


def outside(value: Number, limits: Range) -> Number:
    return magnitude(value - clip(value + 0.0, *limits))  # type: ignore[return-value]


def _pure_error(prop: Property, curve: Curve | None, beneath: Origin, T: float) -> float:
    drift = prop.errors.drift / 100.0
    if curve is None:
        return math.hypot(beneath.error, drift * outside(T, beneath.T_range))
    distance, is_above = outside(T, curve.T_range), curve.T_range[1] < T
    if reach := curve.reach_towards(T):
        returned = min(1.0, 2.0 * distance / reach)
        return (1.0 - returned) * curve.error + returned * max(curve.error, _pure_error(prop, curve.base, beneath, T))
    follows = curve.follows_above if is_above else curve.follows_below
    is_guided = follows and beneath.kind != "estimate" and not outside(T, beneath.T_range)
    return math.hypot(curve.error, (0.5 if is_guided else 1.0) * drift * distance)


def pure_error(liquid: Liquid, prop: Property, T: float) -> float:
    return _pure_error(prop, liquid.curve(prop), thermo_origin(liquid, prop), T)


def pair_weight(x_i: Number, x_j: Values) -> Number:
    """How much of a pair's error is felt: all of it in the equimolar binary."""
    return (4.0 * x_i * x_j) ** 0.5  # type: ignore[return-value]


def pure_weight(x: Number, measured_partners: Values) -> Number:
    """A measured pair term was fitted on top of the pure curves, and so makes up for part of their error."""
    return x * (1.0 - measured_partners)  # type: ignore[return-value]


def term_size(prop: Property, term: PairTerm, liquids: Sequence[Liquid], T: float) -> float:
    """The largest relative effect of a term, at the measured temperature that is nearest to `T`."""
    size = max(abs(term(x, clip(T, *term.T_range))) for x in (0.2, 0.5, 0.8))
    if prop.term_is_volume:
        size /= 0.5 * sum(float(liquid.function(prop)(T, P_AMBIENT)) for liquid in liquids)
    return size


def between_laboratories(prop: Property, size: float, sources: int) -> float:
    """What an entry's own scatter cannot show: how far the next laboratory will lie from it.

    Further sources settle the size of a term, but help little against the next laboratory's own error.
    """
    return math.hypot(prop.errors.laboratory / sources**0.3, prop.errors.laboratory_share * size / sources**0.7)


def term_error(prop: Property, term: PairTerm, x1: Values, T: Values, size: Values, aqueous: bool) -> Values:
    """A pair's error at the binary composition `x1`, on the term's own scale, given its `term_size`."""
    if term.base is not None and anywhere((share := term.share(x1, T)) < 1.0):
        own = term_error(prop, replace(term, base=None), x1, T, size, aqueous)
        return share * own + (1.0 - share) * term_error(prop, term.base, x1, T, size, aqueous)
    depth = sum(
        clip(0.5 * (high - low) - magnitude(x1 - 0.5 * (low + high)), 0.0, 0.3) for low, high in term.unmeasured()
    )
    unmeasured = depth / 0.3 * 0.5 * ideal_error(prop, aqueous)
    span = term.T_range[1] - term.T_range[0] if term.basis == "measured" else 0.0
    reach = clip(outside(T, term.T_range) / 150.0, 0.0, 1.0)
    return hypot(term.error, reach * (TREND_SHARE * size + prop.errors.trend) / (1.0 + span / TELLING_SPAN), unmeasured)


def ideal_error(prop: Property, aqueous: bool) -> float:
    return prop.errors.ideal_aqueous if aqueous else prop.errors.ideal
