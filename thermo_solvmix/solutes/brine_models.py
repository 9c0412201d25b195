"""The published models of aqueous electrolytes that thermo has: Laliberté's, and Magomedov's for the conductivity.

The coefficients are thermo's. The equations stand here again because thermo's take one state at a time, which makes
arrays far slower (`benchmarks/mathematics.py`), and because they must stay finite beyond their fits. In them, W is
the mass fraction of all solutes together, and t the temperature in °C.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple, TypeAlias

from chemicals.iapws import iapws92_rhol_sat
from chemicals.thermal_conductivity import k_IAPWS
from thermo import electrochem

from ..equations.elementwise import Number, OfTemperature, Range, Values, clip, exp, log
from ..equations.smoothing import soft_clip

Effect: TypeAlias = Callable[[Sequence[float], Values, Values], Values]
"""A solute's effect for each unit of its mass fraction, from its coefficients, W and the temperature in K."""


class Electrolyte(NamedTuple):
    """One solute's entry in a brine model."""

    coefficients: tuple[float, ...]
    T_range: Range
    """The temperatures that it was fitted to, K."""
    w_max: float
    """The highest mass fraction that it was fitted to."""


class BrineModel(NamedTuple):
    """A published model of one property of electrolytes in water."""

    author: str
    method: str
    """A part of its name among thermo's methods, in capitals."""
    source: str
    electrolytes: Callable[[], Mapping[str, Electrolyte]]
    """Gives the solutes that it covers, by CAS number."""
    effect: Effect
    water: OfTemperature
    """The model's own value for pure water, in SI units."""
    error: float
    """Relative half-width of its 95 % interval at the highest fitted concentration: a round value, by trial."""
    is_ambient: bool = True
    """Whether thermo's method ignores the pressure."""


@cache
def _laliberte_table(names: tuple[str, ...], suffix: str) -> dict[str, Electrolyte]:
    """The solutes of thermo's table that have these coefficients. `suffix` marks the columns of their ranges."""
    table = electrochem.Laliberte_data
    rows = table[[*names, f"Min T{suffix}", f"Max T{suffix}", f"Max w{suffix}"]].to_numpy(dtype=float).tolist()
    return {
        CAS.strip(): Electrolyte(tuple(coefficients), (low + 273.15, high + 273.15), w_max)
        for CAS, (*coefficients, low, high, w_max) in zip(table.index, rows)
        if not math.isnan(coefficients[0])
    }


def _laliberte(names: str, suffix: str, effect: Effect, water: OfTemperature, error: float) -> BrineModel:
    table = partial(_laliberte_table, tuple(names.split()), suffix)
    return BrineModel("Laliberté", "LALIBERTE", "Laliberté 2009, doi:10.1021/je8008123", table, effect, water, error)


def _apparent_volume(c: Sequence[float], W: Values, T: Values) -> Values:
    """A solute's apparent specific volume in m³/kg (Laliberté 2009), with the mass fraction W of all solutes.

    v = (W + c2 + c3 t) / ((c0 W + c1) exp(10⁻⁶ (t + c4)²))        t in °C
    """
    t = T - 273.15
    return (W + c[2] + c[3] * t) / ((c[0] * W + c[1]) * exp(1e-6 * (t + c[4]) ** 2))


def _ln_relative_viscosity(v: Sequence[float], W: Values, T: Values) -> Values:
    """ln of a solute's apparent viscosity over water's (Laliberté 2009), with the mass fraction W of all solutes.

        η / mPa·s = exp((v0 W^v1 + v2) / (v3 t + 1)) / (v4 W^v5 + 1)        t in °C

    Both denominators are kept positive, which they are not everywhere beyond the fits.
    """
    t = T - 273.15
    W = W + 1e-12  # some powers are negative
    exponent = (v[0] * W ** v[1] + v[2]) / clip(v[3] * t + 1.0, 0.05, math.inf)
    divisor = clip(v[4] * W ** v[5] + 1.0, 1e-3, math.inf)
    return exponent - log(divisor) - log(1e3 * _water_viscosity(T))


def _water_viscosity(T: Number) -> Number:
    """Laliberté's viscosity of water in Pa·s. It is held below 235 K, since it diverges at 228 K."""
    return electrochem.Laliberte_viscosity_w(clip(T, 235.0, math.inf))


def _apparent_heat_capacity(a: Sequence[float], W: Values, T: Values) -> Values:
    """A solute's apparent heat capacity in J/(kg·K) (Laliberté 2009), with the mass fraction W of all solutes.

        Cp / (kJ/(kg·K)) = a0 exp(a1 t + a2 exp(0.01 t) + a3 W) + a4 W^a5        t in °C

    The bounds on t, on the exponent and on W keep it finite beyond the fits.
    """
    t = clip(T - 273.15, -15.0, 300.0)
    exponent = clip(a[1] * t + a[2] * exp(0.01 * t) + a[3] * W, -50.0, 10.0)
    return 1e3 * (a[0] * exp(exponent) + a[4] * (W + 1e-6) ** a[5])


def _water_heat_capacity(T: float) -> float:
    """Laliberté's heat capacity of water in J/(kg·K), held short of the critical point."""
    return electrochem.Laliberte_heat_capacity_w(min(T, 620.0))


def _ln_relative_conductivity(A: Sequence[float], W: Values, T: Values) -> Values:
    """ln(k / k of water) / W by Magomedov's equation at ambient pressure, with the mass fraction W of all solutes.

        k / k_water = 1 − 100 A W (1 + 2 W²)

    The ratio is kept between 0.2 and 2, which it leaves only far beyond the fits.
    """
    W = W + 1e-9
    return log(clip(1.0 - 100.0 * A[0] * W * (1.0 + 2.0 * W * W), 0.2, 2.0)) / W


def _water_conductivity(T: float) -> float:
    """The conductivity of saturated liquid water in W/(m·K) by IAPWS, levelled off outside −20 to 327 °C."""
    T = soft_clip(T, 253.15, 600.0, 20.0)
    return k_IAPWS(T, iapws92_rhol_sat(T))


@cache
def _magomedov_table() -> dict[str, Electrolyte]:
    """The solutes of thermo's table, with the range that thermo states for the whole model."""
    table = electrochem.Magomedovk_thermal_cond
    return {CAS: Electrolyte((A,), (273.15, 473.15), 0.25) for CAS, A in zip(table.index, table["Ai"].tolist())}


LALIBERTE_DENSITY = _laliberte("c0 c1 c2 c3 c4", "", _apparent_volume, electrochem.Laliberte_density_w, error=0.002)
LALIBERTE_VISCOSITY = _laliberte("v1 v2 v3 v4 v5 v6", ".1", _ln_relative_viscosity, _water_viscosity, error=0.06)
LALIBERTE_HEAT_CAPACITY = _laliberte(
    "a1 a2 a3 a4 a5 a6", ".2", _apparent_heat_capacity, _water_heat_capacity, error=0.02
)
MAGOMEDOV = BrineModel(
    author="Magomedov",
    method="MAGOMEDOV",
    source="Magomedov 2001, doi:10.1023/A:1017518731726",
    electrolytes=_magomedov_table,
    effect=_ln_relative_conductivity,
    water=_water_conductivity,
    error=0.04,
    is_ambient=False,
)
