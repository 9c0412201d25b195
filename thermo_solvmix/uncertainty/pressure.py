"""What the pressure adds to a value's interval, and where it leaves the measured range."""

import math
from collections.abc import Iterator, Sequence

from ..compounds.names import name_of
from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import (
    Fractions,
    Values,
    anywhere,
    at_each,
    clip,
    hypot,
    is_present,
    log,
    magnitude,
    outside,
    weighted_fractions,
    weighted_sum,
)
from ..mixing.blend import Blend
from ..properties import DENSITY, EXCESS_VOLUME, Property
from ..pure.liquid import Liquid
from ..pure.pressure import ESTIMATED_DENSITY_ERROR, ESTIMATED_OTHER_ERROR
from .explanation import Remark

MAX_PRESSURE = 10e5
"""Up to here the pressure makes no measurable difference to a range, Pa."""
DENSITY_MIXING_SHARE = 0.03
OTHER_MIXING_SHARE = 0.3
"""The error that equal parts of two liquids add, relative to the pressure's effect: on the density, and on the rest."""
RELAXATION_ERROR = 0.5
"""The error of the change in the excess volume, relative to that change. All three were chosen by trial."""


def typical_error(prop: Property, P: Values) -> Values:
    """The relative error that a pressure in Pa causes where the response is not known, in proportion to it."""
    return prop.errors.pressure * magnitude(P - P_AMBIENT) / 1e8


def _pure_error(liquid: Liquid, prop: Property, T: Values, P: Values) -> Values:
    """The relative error that the pressure adds to a pure liquid's value: a share of the pressure's effect.

    A measured response has an estimate's share on top, in full 100 K outside its range or at e⁵ times its highest
    pressure. Near the critical point, up to 30 % come in by 5 MPa. Those numbers were chosen by trial.
    """
    compressed = liquid.compressed
    if compressed is None:
        return typical_error(prop, P)
    ln_change = magnitude(log(liquid.value(prop, T, P) / liquid.value(prop, T)))
    effect = clip(ln_change, magnitude(compressed.compression(T, P)), math.inf)
    share: Values = ESTIMATED_DENSITY_ERROR if prop is DENSITY else ESTIMATED_OTHER_ERROR
    curve = compressed.liquid.pressure_curve(prop)
    if curve is not None:
        beyond = outside(T, curve.T_range) / 100.0 + clip(log(P / curve.P_max), 0.0, 5.0) / 5.0
        share = hypot(curve.error, share * clip(beyond, 0.0, 1.0))
    near_critical = 0.3 * at_each(compressed.stock_share, T) * clip(magnitude(P - P_AMBIENT) / 5e6, 0.0, 1.0)
    return hypot(share * effect, near_critical)


def pressure_error(blend: Blend, prop: Property, T: Values, P: Values, zs: Fractions) -> Values:
    """The relative error that the pressure adds to a solvent's value: from its pure liquids, and from their mixing."""
    if not is_present(P - P_AMBIENT) or prop.pressure is None:
        return typical_error(prop, P)
    liquids = [liquid for z, liquid in zip(zs, blend.liquids) if is_present(z)]
    ws = weighted_fractions([z for z in zs if is_present(z)], [liquid.MW for liquid in liquids])
    of_pures = weighted_sum(ws, [_pure_error(liquid, prop, T, P) for liquid in liquids])

    value = blend.evaluator(prop, zs)(T, P)
    ambient = blend.evaluator(prop, zs)(T, P_AMBIENT)
    effect = clip(magnitude(log(value / ambient)), typical_error(prop, P), math.inf)
    share = DENSITY_MIXING_SHARE if prop is DENSITY else OTHER_MIXING_SHARE
    of_mixing = share * effect * 2.0 * (1.0 - weighted_sum(ws, ws))
    if prop is not DENSITY:
        return hypot(of_pures, of_mixing)

    excess = blend.evaluator(EXCESS_VOLUME, zs)
    relaxation = (excess(T, P) - excess(T, P_AMBIENT)) / prop.rule.to_working(value, weighted_sum(zs, blend.MWs))
    return hypot(of_pures, of_mixing, RELAXATION_ERROR * relaxation)


def pressure_remarks(prop: Property, liquids: Sequence[Liquid], T: Values, P: Values) -> Iterator[Remark]:
    """The ways in which the pressure takes a mixture of these liquids out of the measured range."""
    is_compressed = P > MAX_PRESSURE
    if not anywhere(is_compressed):
        return
    if prop.pressure is None:
        yield Remark("the measurements are at ambient pressure", is_compressed)
        return
    if prop is not DENSITY and len(liquids) > 1:
        yield Remark("the mixture is measured at ambient pressure", is_compressed)
    for liquid in liquids:
        name = name_of(liquid.CAS)
        curve = liquid.compressed and liquid.compressed.liquid.pressure_curve(prop)
        if not curve:
            yield Remark(f"the response of {name} to pressure is an estimate", is_compressed)
            continue
        known = "from {:.0f} to {:.0f} K, up to {:g} MPa".format(*curve.T_range, curve.P_max / 1e6)
        is_beyond = (1.02 * curve.P_max < P) | (outside(T, curve.T_range) > 10.0)  # with some slack in each
        yield Remark(f"under pressure {name} is known {known}", is_compressed & is_beyond)
