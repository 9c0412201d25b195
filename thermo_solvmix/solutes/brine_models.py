"""thermo's models of aqueous electrolytes, on arrays: Laliberté's, and Magomedov's for the conductivity."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from chemicals.iapws import iapws92_rhol_sat
from chemicals.thermal_conductivity import k_IAPWS
from thermo import electrochem

from ..equations.elementwise import Number, OfTemperature, Range, Values, clip, exp, log
from ..equations.smoothing import soft_clip


class Electrolyte(NamedTuple):
    coefficients: tuple[float, ...]
    T_range: Range
    most: float
    """The highest mass fraction that it was fitted to."""


class BrineModel(NamedTuple):
    author: str
    method: str
    """A part of its name among thermo's methods, in capitals."""
    source: str
    electrolytes: Callable[[], Mapping[str, Electrolyte]]
    effect: Callable[[Sequence[float], Values, Values], Values]
    """As `Property.solute_effect`, of the coefficients, the mass fraction of all solutes, and T."""
    water: OfTemperature
    """The model's own value for pure water."""
    error: float
    is_ambient: bool = True
    """Whether thermo's method ignores the pressure."""


@cache
def _laliberte_table(names: tuple[str, ...], suffix: str) -> dict[str, Electrolyte]:
    table = electrochem.Laliberte_data
    rows = table[[*names, f"Min T{suffix}", f"Max T{suffix}", f"Max w{suffix}"]].to_numpy(dtype=float).tolist()
    return {
        CAS.strip(): Electrolyte(tuple(coefficients), (low + 273.15, high + 273.15), most)
        for CAS, (*coefficients, low, high, most) in zip(table.index, rows)
        if not math.isnan(coefficients[0])
    }


def _laliberte(
    names: str,
    suffix: str,
    effect: Callable[[Sequence[float], Values, Values], Values],
    water: OfTemperature,
    error: float,
) -> BrineModel:
    table = partial(_laliberte_table, tuple(names.split()), suffix)
    return BrineModel("Laliberté", "LALIBERTE", "Laliberté 2009, doi:10.1021/je8008123", table, effect, water, error)


def _volume(c: Sequence[float], W: Values, T: Values) -> Values:
    t = T - 273.15
    return (W + c[2] + c[3] * t) / ((c[0] * W + c[1]) * exp(1e-6 * (t + c[4]) ** 2))


def _ln_viscosity(v: Sequence[float], W: Values, T: Values) -> Values:
    """Over water's."""
    t, W = T - 273.15, W + 1e-12
    own = (v[0] * W ** v[1] + v[2]) / clip(v[3] * t + 1.0, 0.05, math.inf) - log(
        clip(v[4] * W ** v[5] + 1.0, 1e-3, math.inf)
    )
    return own - log(1e3 * _water_viscosity(T))


def _water_viscosity(T: Number) -> Number:
    return electrochem.Laliberte_viscosity_w(clip(T, 235.0, math.inf))  # it diverges at 228 K


def _heat_capacity(a: Sequence[float], W: Values, T: Values) -> Values:
    t = clip(T - 273.15, -15.0, 300.0)
    return 1e3 * (a[0] * exp(clip(a[1] * t + a[2] * exp(0.01 * t) + a[3] * W, -50.0, 10.0)) + a[4] * (W + 1e-6) ** a[5])


def _ln_conductivity(A: Sequence[float], W: Values, T: Values) -> Values:
    W = W + 1e-9
    return log(clip(1.0 - 100.0 * A[0] * W * (1.0 + 2.0 * W * W), 0.2, 2.0)) / W


def _water_conductivity(T: float) -> float:
    T = soft_clip(T, 253.15, 600.0, 20.0)
    return k_IAPWS(T, iapws92_rhol_sat(T))


@cache
def _magomedov_table() -> dict[str, Electrolyte]:
    table = electrochem.Magomedovk_thermal_cond
    return {CAS: Electrolyte((A,), (273.15, 473.15), 0.25) for CAS, A in zip(table.index, table["Ai"].tolist())}


LALIBERTE_DENSITY = _laliberte("c0 c1 c2 c3 c4", "", _volume, electrochem.Laliberte_density_w, 0.002)
LALIBERTE_VISCOSITY = _laliberte("v1 v2 v3 v4 v5 v6", ".1", _ln_viscosity, _water_viscosity, 0.06)
LALIBERTE_HEAT_CAPACITY = _laliberte(
    "a1 a2 a3 a4 a5 a6", ".2", _heat_capacity, lambda T: electrochem.Laliberte_heat_capacity_w(min(T, 620.0)), 0.02
)
MAGOMEDOV = BrineModel(
    "Magomedov",
    "MAGOMEDOV",
    "Magomedov 2001, doi:10.1023/A:1017518731726",
    _magomedov_table,
    _ln_conductivity,
    _water_conductivity,
    0.04,
    is_ambient=False,
)
