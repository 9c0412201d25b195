"""thermo's models of aqueous electrolytes: Laliberté's for three properties, and Magomedov's for the conductivity."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from chemicals.iapws import iapws92_rhol_sat
from chemicals.thermal_conductivity import k_IAPWS
from thermo import electrochem

from ..equations.conditions import P_AMBIENT, WATER
from ..equations.elementwise import Range
from ..equations.smoothing import saturate

BrineFunction = Callable[[float, list[float], list[str]], float]
"""Of T, and of the solutes' mass fractions and CAS numbers."""


class Limits(NamedTuple):
    """What a solute's parameters were fitted to."""

    T_range: Range
    most: float
    """The highest mass fraction."""


class BrineModel(NamedTuple):
    author: str
    method: str
    """A part of its name among thermo's methods, in capitals."""
    source: str
    function: BrineFunction
    limits: Callable[[], Mapping[str, Limits]]
    """Of each solute that it covers."""
    error: float

    def value(self, T: float, CASs: Sequence[str], ws: Sequence[float]) -> float:
        """Water may be among the components."""
        solutes = [(CAS, w) for CAS, w in zip(CASs, ws) if CAS != WATER]
        return self.function(T, [w for _, w in solutes], [CAS for CAS, _ in solutes])


@cache
def _laliberte_limits(tested: str, suffix: str) -> dict[str, Limits]:
    table = electrochem.Laliberte_data
    columns = (table[name].tolist() for name in (tested, f"Min T{suffix}", f"Max T{suffix}", f"Max w{suffix}"))
    return {
        CAS: Limits((low + 273.15, high + 273.15), most)
        for CAS, coefficient, low, high, most in zip(table.index, *columns)
        if not math.isnan(coefficient)
    }


def laliberte(function: BrineFunction, tested: str, suffix: str, error: float) -> BrineModel:
    """thermo covers a solute that has the column `tested`. The columns of a property's limits end in `suffix`."""
    limits = partial(_laliberte_limits, tested, suffix)
    return BrineModel("Laliberté", "LALIBERTE", "Laliberté 2009, doi:10.1021/je8008123", function, limits, error)


def _magomedov(T: float, ws: list[float], CASs: list[str]) -> float:
    T_water = saturate(T, 253.15, 600.0, 20.0)
    return electrochem.thermal_conductivity_Magomedov(
        T, P_AMBIENT, ws, CASs, k_IAPWS(T_water, iapws92_rhol_sat(T_water))
    )


@cache
def _magomedov_limits() -> dict[str, Limits]:
    return dict.fromkeys(electrochem.Magomedovk_thermal_cond.index, Limits((273.15, 473.15), 0.25))


MAGOMEDOV = BrineModel(
    "Magomedov", "MAGOMEDOV", "Magomedov 2001, doi:10.1023/A:1017518731726", _magomedov, _magomedov_limits, 0.04
)
