"""The parts of a value's 95 % interval. All are relative half-widths, and they add in quadrature."""

from ..equations.elementwise import Number, Range, Values
from ..liquids.liquid import Liquid
from ..packs.entries import PairTerm
from ..properties import Property
from ..properties.facts import ESTIMATED_METHODS, REFERENCE_METHODS, Origin

POINT_REACH = 10.0
"""A handbook's single value counts as known this many kelvins to either side."""


def _widened(T_range: Range) -> Range:
    low, high = sorted(T_range)
    pad = max(0.0, POINT_REACH - 0.5 * (high - low))
    return low - pad, high + pad


def pure_origin(liquid: Liquid, prop: Property) -> Origin:
    curve = liquid.curve(prop)
    if prop.thermo_pure is None:
        if curve is not None:
            return Origin("curve", curve.error, _widened(curve.T_range), curve.sources)
        origin = prop.handbook_origin(liquid.CAS)
        return origin._replace(T_range=_widened(origin.T_range))
    obj = liquid.thermo_object(prop)
    method = obj.method if curve is None else getattr(obj, "thermo_method", obj.method)
    kind = "reference" if method in REFERENCE_METHODS else "estimate" if method in ESTIMATED_METHODS else "correlation"
    low, high = _widened(obj.T_limits.get(method, (0.0, 1e4)))
    if curve is None:
        return Origin(kind, getattr(prop.errors, kind), (low, high), (f"thermo: {method}",))
    own = _widened(curve.T_range)
    if method is not None and kind != "estimate":
        own = min(low, own[0]) if curve.follows_below else own[0], max(high, own[1]) if curve.follows_above else own[1]
    return Origin("curve", curve.error, own, curve.sources)


def outside(value: float, limits: Range) -> float:
    return max(limits[0] - value, value - limits[1], 0.0)


def pure_error(liquid: Liquid, prop: Property, T: float) -> float:
    origin, curve, drift = pure_origin(liquid, prop), liquid.curve(prop), prop.errors.drift / 100.0
    # Beyond its own rows a curve that follows one of thermo's correlations is less sure, though still in range.
    following = 0.0 if curve is None else 0.25 * drift * outside(T, curve.T_range)
    return (origin.error**2 + following**2 + (drift * outside(T, origin.T_range)) ** 2) ** 0.5


def pair_weight(x_i: Number, x_j: Values) -> Number:
    """How much of a pair's error is felt: all of it in the equimolar binary."""
    return (4.0 * x_i * x_j) ** 0.5  # type: ignore[return-value]


def pure_weight(x: Number, measured_partners: Values) -> Number:
    """A measured pair term was fitted on top of the pure curves, and so makes up for part of their error."""
    return x * (1.0 - measured_partners)  # type: ignore[return-value]


def term_error(prop: Property, term: PairTerm, x1: float, T: float, size: float, aqueous: bool) -> float:
    """A pair's error at the binary composition `x1`; `size` is the term's relative size at equal mole fractions."""
    distance = outside(T, term.T_range)
    depth = max([0.0, *(min(x1 - low, high - x1) for low, high in term.unmeasured())])
    unmeasured = min(1.0, depth / 0.3) * 0.5 * ideal_error(prop, aqueous)
    trend = min(1.0, distance / 150.0) * (abs(size) + 0.2 * prop.errors.ideal)
    return (term.error**2 + trend**2 + unmeasured**2) ** 0.5


def ideal_error(prop: Property, aqueous: bool) -> float:
    return prop.errors.ideal_aqueous if aqueous else prop.errors.ideal
