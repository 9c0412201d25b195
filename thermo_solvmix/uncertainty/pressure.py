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
    weighted_fractions,
    weighted_sum,
)
from ..model.model import Model
from ..properties import EXCESS_VOLUME, Property
from ..pure.liquid import Liquid
from ..pure.pressure import ESTIMATE_ERRORS
from .explanation import Remark
from .half_widths import outside

MAX_PRESSURE = 10e5
"""Up to here the pressure makes no measurable difference to a range."""
MIXING_SHARE = {True: 0.03, False: 0.3}
"""What the mixing adds, relative to the pressure's effect: on the density, and on another property."""
RELAXATION_ERROR = 0.5
"""Of the change in the excess volume."""


def typical_error(prop: Property, P: Values) -> Values:
    """Relative to the value, where the response is not known."""
    return prop.errors.pressure * magnitude(P - P_AMBIENT) / 1e8


def _pure_error(liquid: Liquid, prop: Property, T: Values, P: Values) -> Values:
    """Relative to the value."""
    if liquid.pressed is None:
        return typical_error(prop, P)
    curve = liquid.pressed.liquid.pressure_curve(prop)
    effect = clip(
        magnitude(log(liquid.value(prop, T, P) / liquid.value(prop, T))),
        magnitude(liquid.pressed.compression(T, P)),
        math.inf,
    )
    share: Values = ESTIMATE_ERRORS[prop.term_is_volume]
    if curve is not None:
        beyond = outside(T, curve.T_range) / 100.0 + clip(log(P / curve.P_max), 0.0, 5.0) / 5.0
        share = hypot(curve.error, share * clip(beyond, 0.0, 1.0))
    near_critical = 0.3 * at_each(liquid.pressed.stock_share, T) * clip(magnitude(P - P_AMBIENT) / 5e6, 0.0, 1.0)
    return hypot(share * effect, near_critical)


def pressure_error(model: Model, prop: Property, T: Values, P: Values, zs: Fractions) -> Values:
    """Relative to the value. `zs` is the solvent's composition."""
    if not is_present(P - P_AMBIENT) or not prop.pressure_methods:
        return typical_error(prop, P)
    blend, present = model.blend, [(z, liquid) for z, liquid in zip(zs, model.blend.liquids) if is_present(z)]
    shares = weighted_fractions([z for z, _ in present], [liquid.MW for _, liquid in present])
    pures = weighted_sum(shares, [_pure_error(liquid, prop, T, P) for _, liquid in present])
    pressed, free = (blend.solvent_model(prop, zs)(T, each) for each in (P, P_AMBIENT))
    effect = clip(magnitude(log(pressed / free)), typical_error(prop, P), math.inf)
    mixing = MIXING_SHARE[prop.term_is_volume] * effect * 2.0 * (1.0 - weighted_sum(shares, shares))
    if not prop.term_is_volume:
        return hypot(pures, mixing)
    excess = blend.solvent_model(EXCESS_VOLUME, zs)
    relaxation = (excess(T, P) - excess(T, P_AMBIENT)) / prop.to_working(pressed, weighted_sum(zs, blend.MWs))
    return hypot(pures, mixing, RELAXATION_ERROR * relaxation)


def pressure_remarks(prop: Property, liquids: Sequence[Liquid], T: Values, P: Values) -> Iterator[Remark]:
    """For the components that are more than a trace."""
    if not anywhere(is_pressed := P > MAX_PRESSURE):
        return
    if not prop.pressure_methods:
        yield Remark("the measurements are at ambient pressure", is_pressed)
        return
    if not prop.term_is_volume and len(liquids) > 1:
        yield Remark("the mixture is measured at ambient pressure", is_pressed)
    for liquid in liquids:
        name, curve = name_of(liquid.CAS), liquid.pressed and liquid.pressed.liquid.pressure_curve(prop)
        if not curve:
            yield Remark(f"the response of {name} to pressure is an estimate", is_pressed)
        else:
            known = "from {:.0f} to {:.0f} K, up to {:g} MPa".format(*curve.T_range, curve.P_max / 1e6)
            yield Remark(
                f"under pressure {name} is known {known}",
                is_pressed & ((1.02 * curve.P_max < P) | (outside(T, curve.T_range) > 10.0)),
            )
