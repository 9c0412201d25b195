"""Stock thermo's values, for comparison."""

import math
from collections.abc import Callable

import thermo

from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import weighted_sum
from ..properties import Property, Quantity, pure_lists
from ..pure.thermo_objects import ranked_method, thermo_objects


def stock_value(prop: Quantity, CASs: list[str]) -> Callable[..., float]:
    """What a stock `Mixture` without CoolProp gives for the liquid, as a function of T, zs and P; NaN for nothing."""
    if not isinstance(prop, Property) or prop.thermo_pure is None or prop.thermo_mixture.accessor:
        return lambda *state: math.nan
    objects = [thermo_objects(CAS) for CAS in CASs]
    MWs = [obj.MW for obj in objects]
    pures = {name: [obj[each] for obj in objects] for each, name in pure_lists(prop).items()}
    mixture_class = getattr(thermo, prop.thermo_mixture.name)
    mixture = mixture_class(CASs=CASs, MWs=MWs, **pures, **prop.thermo_mixture.arguments)
    mixture.method = ranked_method(mixture)

    def value(T: float, zs: list[float], P: float = P_AMBIENT) -> float:
        in_thermo_unit = mixture.mixture_property(T, P, zs) or math.nan
        return prop.thermo_unit.from_thermo(in_thermo_unit, weighted_sum(zs, MWs))

    return value
