"""Thermal conductivity. It mixes by mass, and the pair terms add to its logarithm."""

import math
from collections.abc import Sequence

from ..equations.conditions import TINY, WATER
from ..equations.elementwise import Values, weighted_sum
from ..equations.smoothing import subcritical_temperature
from .base import PressureResponse, Property
from .curves import CurveShape
from .in_thermo import ThermoMixture, ThermoObject, ThermoPure
from .prediction import ByRegression, PairDescriptors
from .rules import PureValues, WeightedRule
from .spelling import Display, Spelling
from .statistics import Errors, Priors
from .water import without_supercooling

FILIPPOV = 0.72
"""The constant of Filippov's rule (Poling et al., The Properties of Gases and Liquids, 5th ed., section 10-12)."""


def _ideal(mix: PureValues) -> Values:
    """The conductivity of an ideal mixture from the mass fractions w, in the unit of the pure values.

        k_o = (Σ w_i k_i⁻² / Σ w_i)^(−1/2)        k = k_o + w_w (k_w − k_o) (1 − 0.72 (1 − w_w))

    The liquids other than water mix to k_o by DIPPR's method 9H, as in thermo. That is far too low with water, which
    joins them by Filippov's rule.
    """
    organic_ws = [w * (1.0 - is_water) + TINY for w, is_water in zip(mix.zs, mix.is_water)]
    organic = (weighted_sum(organic_ws, [k**-2.0 for k in mix.pures]) / sum(organic_ws)) ** -0.5
    water_differences = [is_water * (k - organic) for k, is_water in zip(mix.pures, mix.is_water)]
    return organic + weighted_sum(mix.zs, water_differences) * (1.0 - FILIPPOV * sum(organic_ws))


def _term_features(pair: PairDescriptors) -> list[Values]:
    """The one feature of an unmeasured pair, ln(k2/k1). No pair without water is measured, so those stay ideal."""
    return [math.log(pair.values[1] / pair.values[0]) * pair.is_aqueous]


def _is_poor(method: str | None, CASs: Sequence[str], has_gas: bool) -> bool:
    """Whether thermo's rule is far off: with water, and with a dissolved gas, a trace of which halves its value."""
    return method == "DIPPR_9H" and (WATER in CASs or has_gas) and len(set(CASs)) > 1


def _in_mixture(obj: ThermoObject, T: float) -> float | None:
    """A pure liquid's conductivity in W/(m·K), without the anomalies of supercooling and of the critical point."""
    return without_supercooling(obj, subcritical_temperature(T, obj.Tc))


def _typical_pressure_response(k: float, Tr: float, volume: float) -> tuple[float, float]:
    """p and q in ln(k/k0) = c (p + q c/(1 + 2c)), with the compression c = ln(V0/V), for an unmeasured liquid.

        p = 2.8 exp(−1.3 Tr⁶)        q = 1.15 p

    The numbers are a regression over the liquids that have a reference equation.
    """
    p = 2.8 * math.exp(-1.3 * Tr**6)
    return p, 1.15 * p


THERMAL_CONDUCTIVITY = Property(
    name="thermal_conductivity",
    unit="W/(m·K)",
    display=Display("W/(m·K)", csv_unit="W/(m.K)"),
    spelling=Spelling(
        r"(?:thermal|heat)[ _]conductivity",
        {"Thermal conductivity, W/m/K": 1.0},
        "W/(m*K)",
        "W/(m.K)",
        recased_units={"w": "W", "mw": "mW", "k": "K", "mk": "m*K"},
        help="In W/(m·K).",
        symbols="conductivity|lambda|λ|k|κ",
    ),
    shape=CurveShape(typical_slope=-1.5e-3),
    rule=WeightedRule(_ideal),
    pressure=PressureResponse(thermo_methods=("COOLPROP", "DIPPR_9G"), typical=_typical_pressure_response),
    prediction=ByRegression(_term_features),
    thermo_pure=ThermoPure(
        "ThermalConductivityLiquid",
        ("MW", "Tm", "Tb", "Tc", "Pc", "omega"),
        on_chemical="ThermalConductivityLiquid",
        on_mixture="ThermalConductivityLiquids",
        on_package="ThermalConductivityLiquids",
        in_mixture=_in_mixture,
    ),
    thermo_mixture=ThermoMixture(
        "ThermalConductivityLiquidMixture",
        arguments={"correct_pressure_pure": False},
        is_poor=_is_poor,
    ),
    coolprop_key="L",
    misread_threshold=0.25,
    goals={"compositions": (2.0, 6.0)},
    errors=Errors(
        reference=0.02,
        correlation=0.06,
        estimate=0.3,
        ideal=0.08,
        ideal_aqueous=0.11,
        third_component=0.03,
        drift=0.1,
        pressure=0.15,
        laboratory=0.06,
        laboratory_share=0.2,
        trend=0.06,
        solute=0.6,
        from_ions=0.45,
        from_formula=0.5,
        other_solvent=0.8,
    ),
    priors=Priors(
        noise=0.004,
        offset=0.015,
        term=0.04,
        term_slope=0.5,
        curve=(0.04, 0.012, 0.002, 3e-4),
        guessed_curve=(0.4, 0.02, 0.003, 3e-4),
        outlier=0.08,
        wrong_end=0.2,
        agreement=0.04,
        largest_term=0.5,
        limits=(0.04, 0.8),
        typical=0.15,
        correlation_weight=0.25,  # many rest on one and the same value, or on an estimate
        rich_enough=0.45,
        source_noise={"Melinder 2010, Properties": 0.012, "second-hand": 0.008},
    ),
)
