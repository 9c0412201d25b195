"""The parts of a value's 95 % interval. All are relative half-widths, and they add in quadrature."""

from typing import NamedTuple

from ..equations.elementwise import Values
from ..liquids.liquid import Liquid
from ..liquids.pure import ESTIMATED_METHODS, REFERENCE_METHODS, handbook_index
from ..packs.entries import WATER, PairTerm


class Errors(NamedTuple):
    """Round 95th percentiles of deviations from the bank's measurements."""

    reference: float
    correlation: float
    estimate: float
    """These three are for thermo's pure curves, by their kind."""
    ideal: float
    ideal_aqueous: float
    """A pair without a term, at equal mole fractions."""
    third_component: float
    """The multicomponent rule, for a ternary of equal mole fractions."""
    drift: float
    """A pure curve, 100 K outside its range."""


ERRORS = {
    "density": Errors(0.0003, 0.004, 0.12, 0.012, 0.05, 0.005, 0.015),
    "viscosity": Errors(0.015, 0.15, 2.5, 0.5, 1.7, 0.15, 0.35),
    "permittivity": Errors(0.003, 0.04, 0.04, 0.35, 0.3, 0.05, 0.15),
    "refractive_index": Errors(0.0001, 0.0015, 0.01, 0.002, 0.002, 0.002, 0.003),
}
POINT_REACH = 10.0
"""A handbook's single value counts as known this many kelvins to either side."""


class PureOrigin(NamedTuple):
    kind: str
    """"curve" for a pack's; otherwise "reference", "correlation" or "estimate"."""
    error: float
    T_range: tuple[float, float]
    sources: tuple[str, ...]


def _widened(T_range: tuple[float, float]) -> tuple[float, float]:
    low, high = sorted(T_range)
    pad = max(0.0, POINT_REACH - 0.5 * (high - low))
    return low - pad, high + pad


def pure_origin(liquid: Liquid, prop: str) -> PureOrigin:
    """Where a pure value comes from, how good it is, and over which temperatures."""
    curve = liquid.curve(prop)
    if prop == "refractive_index":
        if curve is not None:
            return PureOrigin("curve", curve.error, _widened(curve.T_range), curve.sources)
        if liquid.CAS == WATER:
            return PureOrigin("reference", ERRORS[prop].reference, (261.15, 773.15), ("chemicals: IAPWS R9-97",))
        T = (handbook_index(liquid.CAS) or (None, None))[1]
        kind, source = ("correlation", "") if T else ("estimate", " (temperature not recorded; 20 °C assumed)")
        T_range = _widened((T or 293.15, T or 293.15))
        return PureOrigin(kind, getattr(ERRORS[prop], kind), T_range, (f"chemicals: refractive index{source}",))
    obj = liquid.thermo_object(prop)
    method = obj.method if curve is None else getattr(obj, "thermo_method", obj.method)
    kind = "reference" if method in REFERENCE_METHODS else "estimate" if method in ESTIMATED_METHODS else "correlation"
    low, high = _widened(obj.T_limits.get(method, (0.0, 1e4)))
    if curve is None:
        return PureOrigin(kind, getattr(ERRORS[prop], kind), (low, high), (f"thermo: {method}",))
    own = _widened(curve.T_range)
    if method is not None and kind != "estimate":
        own = min(low, own[0]) if curve.follows_below else own[0], max(high, own[1]) if curve.follows_above else own[1]
    return PureOrigin("curve", curve.error, own, curve.sources)


def outside(value: float, limits: tuple[float, float]) -> float:
    return max(limits[0] - value, value - limits[1], 0.0)


def pure_error(liquid: Liquid, prop: str, T: float) -> float:
    origin, curve, drift = pure_origin(liquid, prop), liquid.curve(prop), ERRORS[prop].drift / 100.0
    # Beyond its own rows a curve that follows one of thermo's correlations is less sure, though still in range.
    following = 0.0 if curve is None else 0.25 * drift * outside(T, curve.T_range)
    return (origin.error**2 + following**2 + (drift * outside(T, origin.T_range)) ** 2) ** 0.5


def pair_weight(x_i: Values, x_j: Values) -> Values:
    """How much of a pair's error is felt: all of it in the equimolar binary."""
    return (4.0 * x_i * x_j) ** 0.5


def pure_weight(x: Values, measured_partners: Values) -> Values:
    """A measured pair term was fitted on top of the pure curves, and so makes up for part of their error."""
    return x * (1.0 - measured_partners)


def term_error(prop: str, term: PairTerm, x1: float, T: float, size: float, aqueous: bool) -> float:
    """A pair's error at the binary composition `x1`; `size` is the term's relative size at equal mole fractions."""
    distance = outside(T, term.T_range)
    depth = max([0.0, *(min(x1 - low, high - x1) for low, high in term.unmeasured())])
    unmeasured = min(1.0, depth / 0.3) * 0.5 * ideal_error(prop, aqueous)
    trend = min(1.0, distance / 150.0) * (abs(size) + 0.2 * ERRORS[prop].ideal)
    return (term.error**2 + trend**2 + unmeasured**2) ** 0.5


def ideal_error(prop: str, aqueous: bool) -> float:
    return ERRORS[prop].ideal_aqueous if aqueous else ERRORS[prop].ideal
