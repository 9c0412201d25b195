"""Static relative permittivity. The ideal rule is Oster and Kirkwood's, and the pair terms add to its logarithm."""

import math

import numpy as np

from ..equations.elementwise import Values, weighted_fractions
from ..equations.mixing import oster_kirkwood
from ..equations.smoothing import smoothstep, soft_clip
from .base import Property
from .curves import CurveForm, CurveShape
from .in_thermo import ThermoMixture, ThermoObject, ThermoPure
from .prediction import ByRegression, PairDescriptors
from .rules import MixingRule, PureValues
from .spelling import Spelling
from .statistics import Errors, Priors

NONPOLAR_SLOPE = -0.0015
POLAR_EXTRA_SLOPE = -0.0035
"""d ln(ε − 1)/dT in 1/K of a liquid with ε = 2, and what it gains by ε = 6: round values over thermo's curves."""
LN_FLOOR = 0.3
"""An extrapolated ln ε levels off from here towards 0, so that ε stays above 1. Chosen by trial."""


def _continued(obj: ThermoObject, method: str, T: float) -> float:
    """The value of a `PermittivityLiquid` method, continued beyond its range as a straight line in ln(ε − 1).

    thermo's own straight lines soon fall below 1, and its single values do not change with temperature. In the cold,
    ln(ε − 1) rises by at most 1.
    """
    low, high = sorted(obj.T_limits[method])
    if low <= T <= high:
        return obj.calculate(T, method)
    edge = low if low > T else high
    value = obj.calculate(edge, method)
    if value <= 1.0:
        return 1.0
    if high > low:
        inwards = 1e-3 if edge == low else -1e-3  # K
        slope = math.log((obj.calculate(edge + inwards, method) - 1.0) / (value - 1.0)) / inwards
    else:
        slope = NONPOLAR_SLOPE + POLAR_EXTRA_SLOPE * smoothstep(value, 2.0, 6.0)
    change = soft_clip(slope * (T - edge), -math.inf, 0.0, 1.0)
    return 1.0 + (value - 1.0) * math.exp(change)


def _selected(obj: ThermoObject, T: float) -> float | None:
    return None if obj.method is None else _continued(obj, obj.method, T)


def _bounded(ln_value: float, ln_at_edge: float) -> float:
    floor = min(LN_FLOOR, ln_at_edge)
    return soft_clip(ln_value, floor, math.inf, floor)


def _ideal(mix: PureValues) -> Values:
    # It fits the measured pairs slightly better than the volume average does.
    return oster_kirkwood(mix.zs, mix.volumes, mix.pures)


def _term_features(pair: PairDescriptors) -> list[Values]:
    """The features from which an unmeasured pair's ln(ε / ideal ε) / (x1 x2) is predicted.

    Kirkwood's correlation factor changes on dilution, which the ideal rule leaves out. A diluent without hydrogen bonds
    takes the mixture towards the volume average of √ε, up to a limit, and more so where mixing takes up heat. Water
    lines up with strong dipoles, opens an acid's dimers, and is diluted by an alcohol. The chains of a secondary amide,
    which has ε above about 130, are broken by anything.
    """
    x = pair.x1
    first, second = pair.values
    phi = weighted_fractions([x, 1.0 - x], list(pair.volumes))[0]
    ideal = oster_kirkwood([x, 1.0 - x], list(pair.volumes), [first, second])
    root_average = (phi * first**0.5 + (1.0 - phi) * second**0.5) ** 2
    dilution = 0.25 * np.tanh(np.log(root_average / ideal) / 0.25)
    contacts = phi * (1.0 - phi)
    is_aprotic = 1.0 - min(pair.donors[pair.values.argmin()], 1.0)
    is_acid = min(pair.acids[0], 1.0)
    features = (
        dilution * is_aprotic,
        dilution * np.tanh(pair.enthalpy),
        contacts * pair.is_aqueous * min(pair.dipoles[0], 1.0),
        contacts * pair.is_aqueous * is_acid * 46e-6 / pair.volumes[0],
        dilution * pair.is_aqueous * min(pair.donors[0], 1.0) * (1.0 - is_acid),
        contacts * smoothstep(max(first, second), 110.0, 160.0),
    )
    return [feature / (x * (1.0 - x)) for feature in features]


def _contrast(first: float, second: float) -> float:
    """Factor on the ideal rule's error, min(1, 0.15 + 0.6 |ln(ε1/ε2)|): like permittivities mix more nearly ideally.

    The numbers were chosen by trial.
    """
    return min(1.0, 0.15 + 0.6 * abs(math.log(first / second)))


PERMITTIVITY = Property(
    name="permittivity",
    spelling=Spelling(
        r"(?:static[ _])?(?:relative[ _])?permittivity|dielectric[ _]constant|(?:epsilon|eps|ε|ϵ)_?[rs]?",
        {"Relative permittivity at zero frequency": 1.0},
    ),
    smallest=1.0,
    curve=CurveForm(bound=_bounded),
    shape=CurveShape(typical_slope=-4e-3),
    rule=MixingRule(_ideal, uses_volumes=True),
    prediction=ByRegression(_term_features),
    thermo_pure=ThermoPure(
        "PermittivityLiquid",
        (),
        on_chemical="Permittivity",
        on_mixture="Permittivities",
        on_package="PermittivityLiquids",
        by_method=_continued,
        in_mixture=_selected,
    ),
    thermo_mixture=ThermoMixture("PermittivityLiquidMixture", "permittivity", "liquid relative permittivity", 1000.0),
    misread_threshold=0.3,
    goals={"compositions": (0.1, 1.0)},
    errors=Errors(
        reference=0.003,
        correlation=0.04,
        estimate=0.04,
        ideal=0.35,
        ideal_aqueous=0.3,
        third_component=0.05,
        drift=0.15,
        pressure=0.1,
        laboratory=0.015,
        laboratory_share=0.1,
        trend=0.03,
        solute=0.8,
        contrast=_contrast,
    ),
    priors=Priors(
        noise=0.002,
        offset=0.005,
        term=0.05,
        term_slope=0.4,
        curve=(0.05, 0.03, 0.015, 0.004),
        guessed_curve=(1.5, 0.06, 0.01, 0.001),
        outlier=0.05,
        wrong_end=0.3,
        agreement=0.02,
        largest_term=1.5,
        limits=(1.2, 250.0),
        typical=10.0,
        source_noise={"digitised": 0.01, "extrapolated": 0.006, "second-hand": 0.004, "inferred": 0.004},
        growth=1.0,
    ),
)
