"""What the pressure adds to a value's interval, and where it leaves the measured range."""

import math
from collections.abc import Sequence

from ..compounds.names import name_of
from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import Values, extremes, weighted_fractions, weighted_sum
from ..liquids.liquid import Liquid
from ..liquids.pressure import ESTIMATE_ERRORS
from ..model.methods import Model
from ..properties import EXCESS_VOLUME, Property
from .uncertainty import outside

MAX_PRESSURE = 10e5
"""Up to here the pressure makes no measurable difference to a range."""
MIXING_SHARE = {True: 0.03, False: 0.3}
"""What the mixing adds, relative to the pressure's effect: on the density, and on another property."""
RELAXATION_ERROR = 0.5
"""Of the change in the excess volume."""


def _pure_error(liquid: Liquid, prop: Property, T: float, P: float) -> float:
    """Relative to the value."""
    if liquid.pressed is None:
        return prop.errors.pressure * abs(P - P_AMBIENT) / 1e8
    curve, is_volume = liquid.pressed.liquid.pressure_curve(prop), prop.term_is_volume
    compression = float(liquid.pressed.compression(T, P))
    effect = max(abs(math.log(liquid.value(prop, T, P) / liquid.value(prop, T))), abs(compression))
    share = ESTIMATE_ERRORS[is_volume]
    if curve is not None:
        beyond = outside(T, curve.T_range) / 100.0 + max(0.0, math.log(P / curve.P_max)) / 5.0
        share = math.hypot(curve.error, share * min(1.0, beyond))
    near_critical = 0.3 * liquid.pressed.stock_share(T) * min(1.0, abs(P - P_AMBIENT) / 5e6)
    return math.hypot(share * effect, near_critical)


def pressure_error(model: Model, prop: Property, T: float, P: float, zs: Sequence[float]) -> float:
    """Relative to the value. `zs` is the solvent's composition."""
    if P == P_AMBIENT or not prop.pressure_methods:
        return prop.errors.pressure * abs(P - P_AMBIENT) / 1e8
    blend, present = model.blend, [(z, liquid) for z, liquid in zip(zs, model.blend.liquids) if z]
    shares = weighted_fractions([z for z, _ in present], [liquid.MW for _, liquid in present])
    pures = weighted_sum(shares, [_pure_error(liquid, prop, T, P) for _, liquid in present])
    solvent = blend.solvent_model(prop, zs)
    effect = abs(math.log(solvent(T, P) / solvent(T, P_AMBIENT)))
    errors = [
        pures,
        MIXING_SHARE[prop.term_is_volume]
        * max(effect, prop.errors.pressure * P / 1e8)
        * 2.0
        * (1.0 - weighted_sum(shares, shares)),
    ]
    if prop.term_is_volume:
        excess = blend.solvent_model(EXCESS_VOLUME, zs)
        volume = prop.to_thermo(float(solvent(T, P)), weighted_sum(zs, blend.MWs))
        errors.append(RELAXATION_ERROR * float(excess(T, P) - excess(T, P_AMBIENT)) / volume)
    return math.hypot(*errors)


def pressure_remarks(prop: Property, liquids: Sequence[Liquid], T: Values, P: Values) -> list[str]:
    """For the components that are more than a trace."""
    highest, (coldest, hottest) = extremes(P)[1], extremes(T)
    if highest <= MAX_PRESSURE:
        return []
    if not prop.pressure_methods:
        return ["the measurements are at ambient pressure"]
    remarks = [] if prop.term_is_volume or len(liquids) < 2 else ["the mixture is measured at ambient pressure"]
    for liquid in liquids:
        name, curve = name_of(liquid.CAS), liquid.pressed and liquid.pressed.liquid.pressure_curve(prop)
        if not curve:
            remarks.append(f"the response of {name} to pressure is an estimate")
        elif (
            highest > 1.02 * curve.P_max or max(outside(coldest, curve.T_range), outside(hottest, curve.T_range)) > 10.0
        ):
            remarks.append(
                "under pressure {} is known from {:.0f} to {:.0f} K, up to {:g} MPa".format(
                    name, *curve.T_range, curve.P_max / 1e6
                )
            )
    return remarks
