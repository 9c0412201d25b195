"""Static relative permittivity. The ideal rule is Oster and Kirkwood's, and the pair terms add to its logarithm."""

import math

import numpy as np

from ..equations.elementwise import Values, weighted_fractions
from ..equations.mixing import oster_kirkwood
from ..equations.smoothing import smoothstep, soft_clip
from . import Property
from .facts import Errors, Ingredients, PairFacts, Priors, Spelling, ThermoMixture, ThermoObject, ThermoPure


def continued_permittivity(obj: ThermoObject, method: str, T: float) -> float:
    """A `PermittivityLiquid` method, continued beyond its range.

    thermo's own straight lines soon fall below 1, and its single values do not change with temperature.
    """
    low, high = sorted(obj.T_limits[method])
    if low <= T <= high:
        return obj.calculate(T, method)
    edge, h = (low, 1e-3) if low > T else (high, -1e-3)
    value = obj.calculate(edge, method)
    if value <= 1.0:
        return 1.0
    if high > low:
        slope = math.log((obj.calculate(edge + h, method) - 1.0) / (value - 1.0)) / h
    else:  # typical of the liquids that have a whole curve
        slope = -0.0015 - 0.0035 * smoothstep(value, 2.0, 6.0)
    return 1.0 + (value - 1.0) * math.exp(soft_clip(slope * (T - edge), -math.inf, 0.0, 1.0))


class Permittivity(Property):
    name = "permittivity"
    spelling = Spelling(
        r"(?:static[ _])?(?:relative[ _])?permittivity|dielectric[ _]constant|(?:epsilon|eps|ε|ϵ)_?[rs]?",
        {"Relative permittivity at zero frequency": 1.0},
    )
    thermo_pure = ThermoPure(
        "PermittivityLiquid",
        (),
        on_chemical="Permittivity",
        on_mixture="Permittivities",
        on_package="PermittivityLiquids",
    )
    thermo_mixture = ThermoMixture("PermittivityLiquidMixture", "permittivity", "liquid relative permittivity", 1000.0)
    smallest = 1.0
    is_additive = responds_to_pressure = False
    uses_volumes = takes_ions = is_estimated = True
    suspicious = 0.3
    goals = {"compositions": (0.1, 1.0)}
    errors = Errors(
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
    )
    priors = Priors(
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
        typical_slope=-4e-3,
        source_noise={"digitised": 0.01, "extrapolated": 0.006, "second-hand": 0.004, "inferred": 0.004},
    )

    def ideal(self, mix: Ingredients) -> Values:
        return oster_kirkwood(mix.zs, mix.volumes, mix.pures)  # slightly better than the volume average

    def bounded(self, ln_value: float, ln_at_edge: float) -> float:
        floor = min(0.3, ln_at_edge)
        return soft_clip(ln_value, floor, math.inf, floor)

    def curve_to_thermo(self, ln_value: float, MW: float) -> float:
        return max(1.0, math.exp(ln_value))

    def ln_by_method(self, obj: ThermoObject, method: str, T: float, MW: float) -> float | None:
        return math.log(continued_permittivity(obj, method, T))

    def by_selected_method(self, obj: ThermoObject, T: float) -> float | None:
        return None if obj.method is None else continued_permittivity(obj, obj.method, T)

    def term_features(self, pair: PairFacts) -> list[Values]:
        """Kirkwood's correlation factor changes on dilution, which the ideal rule leaves out.

        A diluent without hydrogen bonds takes the mixture towards the average of √ε, up to a limit, and more so where
        mixing takes up heat. Water lines up with strong dipoles, opens an acid's dimers, and is diluted by an alcohol.
        The chains of a secondary amide are broken by anything.
        """
        x, (low, high) = pair.x1, pair.values
        phi = weighted_fractions([x, 1.0 - x], list(pair.volumes))[0]
        ideal = oster_kirkwood([x, 1.0 - x], list(pair.volumes), [low, high])
        dilution = 0.25 * np.tanh(np.log((phi * low**0.5 + (1.0 - phi) * high**0.5) ** 2 / ideal) / 0.25)
        contacts, is_aprotic = phi * (1.0 - phi), 1.0 - min(pair.donors[pair.values.argmin()], 1.0)
        is_acid = min(pair.acids[0], 1.0)
        features = (
            dilution * is_aprotic,
            dilution * np.tanh(pair.enthalpy),
            contacts * pair.is_aqueous * min(pair.dipoles[0], 1.0),
            contacts * pair.is_aqueous * is_acid * 46e-6 / pair.volumes[0],
            dilution * pair.is_aqueous * min(pair.donors[0], 1.0) * (1.0 - is_acid),
            contacts * smoothstep(max(low, high), 110.0, 160.0),
        )
        return [feature / (x * (1.0 - x)) for feature in features]

    def growth(self, is_aqueous: bool) -> float:
        return 0.0 if is_aqueous else 1.0

    def contrast(self, first: float, second: float) -> float:
        """Permittivities that are alike mix more nearly ideally."""
        return min(1.0, 0.15 + 0.6 * abs(math.log(first / second)))


PERMITTIVITY = Permittivity()
