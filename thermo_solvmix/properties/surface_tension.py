"""Surface tension. Its root mixes by the shares of the surface, and the pair terms add to its logarithm.

Without a term the shares are the volume fractions, which is the rule of Winterfeld, Scriven and Davis
(doi:10.1002/aic.690240610) and thermo's. A term moves them towards the liquid with the lower tension.
"""

import math
from collections.abc import Callable
from functools import partial

from ..equations.elementwise import OfTemperature, Values, weighted_sum
from .base import Property
from .curves import CurveForm, CurveShape
from .in_thermo import ThermoMixture, ThermoObject, ThermoPure, extrapolated
from .prediction import ByRegression, PairDescriptors
from .rules import PureValues, SurfaceRule
from .spelling import Display, Spelling
from .statistics import Errors, Priors

SUPERCRITICAL = 1e-9
"""N/m, in place of zero, which has no logarithm."""
GAIN_ON_COOLING = (0.03e-3, 0.2e-3)
"""The credible −dσ/dT in N/(m·K). Ordinary liquids have 0.05 to 0.17 mN/(m·K)."""
LARGEST_LN_GAMMA = 11.0
"""A larger ln γ at infinite dilution counts as this one in a prediction. Chosen by trial."""


def _down_to_zero(function: Callable[[float], float | None], T: float, Tc: float | None) -> float | None:
    """One of thermo's surface tensions in N/m, but next to zero where it gives none near or above the critical point.

    Some of its fits reach zero a little early.
    """
    found = function(T) if not Tc or Tc > T else None
    if isinstance(found, (float, int)):
        return max(found, SUPERCRITICAL)
    return SUPERCRITICAL if Tc and 0.9 * Tc < T else None


def _by_method(obj: ThermoObject, method: str, T: float) -> float | None:
    return _down_to_zero(partial(extrapolated, obj, method), T, obj.Tc)


def _selected(obj: ThermoObject, T: float) -> float | None:
    return None if obj.method is None else _down_to_zero(obj.T_dependent_property, T, obj.Tc)


def _ideal(mix: PureValues) -> Values:
    """σ = (Σ θ_i √σ_i)², with the shares θ of the surface (Winterfeld, Scriven and Davis 1978)."""
    return weighted_sum(mix.zs, [sigma**0.5 for sigma in mix.pures]) ** 2


class _Shape(CurveShape):
    def is_sound_in_the_cold(self, ln_value: OfTemperature, T: float) -> bool:
        """Whether a surface tension rises at a credible rate over the 60 K below `T`."""
        gain = (math.exp(ln_value(T - 60.0)) - math.exp(ln_value(T))) / 60.0
        return GAIN_ON_COOLING[0] < gain < GAIN_ON_COOLING[1]


def _contrast(first: float, second: float) -> float:
    """Factor on the ideal rule's error, min(2, 0.4 + 2 |ln(σ1/σ2)|). The numbers were chosen by trial."""
    return min(2.0, 0.4 + 2.0 * abs(math.log(first / second)))


def _enrichment_features(pair: PairDescriptors) -> list[float]:
    """The features from which a pair's surface enrichment is predicted: seven with water, and five without.

    The surface takes a solute that lowers its tension, the more so if the bulk repels it.
    """
    ln_sigma_ratio = math.log(pair.values[1] / pair.values[0])
    ln_size_ratio = math.log(pair.volumes[0] / pair.volumes[1])
    ln_gamma = min(pair.ln_gammas[0], LARGEST_LN_GAMMA)
    if pair.is_aqueous:
        squared = max(ln_gamma, 0.0) ** 2 / 8.0
        is_donor = min(pair.donors[0], 1.0)
        return [1.0, ln_sigma_ratio, ln_gamma, squared, ln_size_ratio, pair.hydrophobicity[0], is_donor] + [0.0] * 5
    unlikeness = math.tanh(5.0 * ln_sigma_ratio)
    repulsions = [ln_gamma * unlikeness, pair.ln_gammas[1] * unlikeness]
    return [0.0] * 7 + [ln_sigma_ratio, *repulsions, ln_size_ratio, ln_sigma_ratio * ln_size_ratio]


def _shape_features(pair: PairDescriptors) -> list[float]:
    """The features from which the breadth and the sharpness of a pair's isotherm are predicted; zero without water.

    On water, alcohols and acids fill the surface within a narrower range than ethers, esters and amides do.
    """
    if not pair.is_aqueous:
        return [0.0] * 5
    return [
        1.0,
        min(pair.donors[0], 1.0),
        min(pair.ln_gammas[0], LARGEST_LN_GAMMA) / 4.0,
        math.log(pair.values[1] / pair.values[0]),
        math.log(pair.volumes[0] / pair.volumes[1]),
    ]


def _term_features(pair: PairDescriptors) -> list[Values]:
    """The features from which ln(σ / ideal σ) / (θ1 θ2) is predicted: one with water, and five without."""
    ln_sigma_ratio = math.log(pair.values[1] / pair.values[0])
    if pair.is_aqueous:  # nothing at the water's end, where a term could make a hump
        return [ln_sigma_ratio * (1.0 + pair.nodes), *[0.0] * 5]
    repulsion = math.tanh(pair.ln_gammas.mean() / 3.0)
    return [0.0, ln_sigma_ratio, ln_sigma_ratio * pair.nodes, repulsion, ln_sigma_ratio * repulsion, pair.enthalpy]


SURFACE_TENSION = Property(
    name="surface_tension",
    unit="N/m",
    display=Display("mN/m", 1e3, csv_unit="N/m"),
    spelling=Spelling(
        r"surface[ _-]?tension",
        {"Surface tension liquid-gas, N/m": 1.0},
        "N/m",
        "mN/m",
        recased_units={"mn": "mN", "n": "N"},
        help="In N/m, or with a unit: 31mN/m.",
        symbols="sigma|σ|gamma|γ|st",
    ),
    curve=CurveForm(rejoins_when_hot=True),
    shape=_Shape(typical_slope=-3.5e-3, falls_when_hot=True),
    rule=SurfaceRule(_ideal),
    prediction=ByRegression(_term_features, _enrichment_features, _shape_features),
    thermo_pure=ThermoPure(
        "SurfaceTension",
        ("MW", "Tb", "Tc", "Pc", "Vc", "Zc", "omega"),
        on_chemical="SurfaceTension",
        on_mixture="SurfaceTensions",
        on_package="SurfaceTensions",
        by_method=_by_method,
        in_mixture=_selected,
    ),
    thermo_mixture=ThermoMixture("SurfaceTensionMixture"),
    misread_threshold=0.2,
    goals={"compositions": (0.3, 3.5), "ternaries": (2.5, 15.0), "pairs": (1.8, 13.0)},
    errors=Errors(
        reference=0.01,
        correlation=0.03,
        estimate=0.25,
        ideal=0.1,
        ideal_aqueous=0.5,
        third_component=0.08,
        drift=0.1,
        pressure=0.3,
        laboratory=0.025,
        laboratory_share=0.2,
        trend=0.05,
        solute=0.5,
        from_ions=0.25,
        from_formula=0.8,
        other_solvent=0.5,
        contrast=_contrast,
    ),
    priors=Priors(
        noise=0.002,
        offset=0.006,
        term=0.02,
        term_slope=0.25,
        curve=(0.03, 0.008, 0.001, 2e-4),
        guessed_curve=(0.4, 0.02, 0.002, 3e-4),
        outlier=0.05,
        wrong_end=0.15,
        agreement=0.02,
        largest_term=0.6,
        limits=(0.003, 0.12),
        typical=0.03,
    ),
)
