"""Stock thermo's values, for comparison."""

import math
from collections.abc import Callable

import thermo

from ..equations.elementwise import weighted_sum
from ..liquids.pure import thermo_objects
from ..packs.entries import P_AMBIENT


def stock_value(prop: str, CASs: list[str]) -> Callable[[float, list[float]], float]:
    """What a stock `Mixture` gives for the liquid at one atmosphere, as a function of T and zs; NaN for nothing."""
    objects = [thermo_objects(CAS) for CAS in CASs]
    MWs = [obj.MW for obj in objects]
    if prop == "density":
        mixture = thermo.VolumeLiquidMixture(CASs=CASs, MWs=MWs, VolumeLiquids=[obj.density for obj in objects])
    elif prop == "viscosity":
        pures = [obj.viscosity for obj in objects]
        mixture = thermo.ViscosityLiquidMixture(CASs=CASs, MWs=MWs, ViscosityLiquids=pures, correct_pressure_pure=False)
    else:
        return lambda T, zs: math.nan
    mixture.method = next(method for method in mixture.ranked_methods if method in mixture.all_methods)

    def value(T: float, zs: list[float]) -> float:
        found = mixture.mixture_property(T, P_AMBIENT, zs) or math.nan
        return 1e-3 * weighted_sum(zs, MWs) / found if prop == "density" else found

    return value
