"""Surface tension. Its root mixes by the shares of the surface, and the pair terms add to its logarithm.

Without a term the shares are the volume fractions, which is the rule of Winterfeld, Scriven and Davis
(doi:10.1002/aic.690240610) and thermo's. A term moves them towards the liquid with the lower tension.
"""

import math
from collections.abc import Callable

from ..equations.elementwise import OfTemperature, Values, clip, weighted_sum
from . import Property
from .facts import (
    Display,
    Errors,
    Ingredients,
    PairFacts,
    Priors,
    SoluteFacts,
    Spelling,
    ThermoMixture,
    ThermoObject,
    ThermoPure,
)

SUPERCRITICAL = 1e-9  # N/m; in place of zero, which has no logarithm


def _down_to_zero(function: Callable[[float], float | None], T: float, Tc: float | None) -> float | None:
    """Some of thermo's fits reach zero a little before the critical point, and give nothing from there on."""
    found = function(T) if not Tc or Tc > T else None
    if isinstance(found, (float, int)):
        return max(found, SUPERCRITICAL)
    return SUPERCRITICAL if Tc and 0.9 * Tc < T else None


class SurfaceTension(Property):
    name, unit = "surface_tension", "N/m"
    display = Display("mN/m", 1e3, csv_unit="N/m")
    spelling = Spelling(
        r"surface[ _-]?tension",
        {"Surface tension liquid-gas, N/m": 1.0},
        "N/m",
        "mN/m",
        recased_units={"mn": "mN", "n": "N"},
        help="In N/m, or with a unit: 31mN/m.",
        symbols="sigma|σ|gamma|γ|st",
    )
    thermo_pure = ThermoPure(
        "SurfaceTension",
        ("MW", "Tb", "Tc", "Pc", "Vc", "Zc", "omega"),
        on_chemical="SurfaceTension",
        on_mixture="SurfaceTensions",
        on_package="SurfaceTensions",
    )
    thermo_mixture = ThermoMixture("SurfaceTensionMixture")
    is_additive = responds_to_pressure = False
    is_weighted = favours_lower = is_estimated = uses_volumes = True
    rejoins_when_hot = falls_when_hot = takes_melts = True
    suspicious = 0.2
    goals = {"compositions": (0.3, 3.5), "ternaries": (2.5, 15.0), "pairs": (1.8, 13.0)}
    errors = Errors(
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
    )
    priors = Priors(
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
        typical_slope=-3.5e-3,
    )

    def size(self, MW: Values, volume: Values) -> Values:
        return volume

    def ideal(self, mix: Ingredients) -> Values:
        return weighted_sum(mix.zs, [sigma**0.5 for sigma in mix.pures]) ** 2

    def by_selected_method(self, obj: ThermoObject, T: float) -> float | None:
        return None if obj.method is None else _down_to_zero(obj.T_dependent_property, T, obj.Tc)

    def ln_by_method(self, obj: ThermoObject, method: str, T: float, MW: float) -> float | None:
        found = _down_to_zero(lambda t: obj._calculate_extrapolate(t, method), T, obj.Tc)
        return None if found is None else math.log(found)

    def is_sound_in_the_cold(self, ln_value: OfTemperature, T: float) -> bool:
        """Ordinary liquids gain 0.05 to 0.17 mN/m a kelvin."""
        return 0.03e-3 < (math.exp(ln_value(T - 60.0)) - math.exp(ln_value(T))) / 60.0 < 0.2e-3

    def solute_effect(self, solute: SoluteFacts, W: Values, T: Values) -> Values:
        """The surface repels ions and sugars: a simple salt adds about 2 % for each mol/kg."""
        per_molality = 0.0 if solute.is_acid else 0.02 * solute.strength**0.6 if solute.B is not None else 0.012
        return 1e3 * per_molality / (solute.MW * (1.0 - clip(W, 0.0, 0.6)))

    def contrast(self, first: float, second: float) -> float:
        return min(2.0, 0.4 + 2.0 * abs(math.log(first / second)))

    def enrichment_features(self, pair: PairFacts) -> list[float]:
        """The surface takes a solute that lowers its tension, the more so if the bulk repels it."""
        gap, repulsion = math.log(pair.values[1] / pair.values[0]), min(pair.ln_gammas[0], 11.0)
        size = math.log(pair.volumes[0] / pair.volumes[1])
        if pair.is_aqueous:
            squared, donates = max(repulsion, 0.0) ** 2 / 8.0, min(pair.donors[0], 1.0)
            return [1.0, gap, repulsion, squared, size, pair.hydrophobicity[0], donates, *[0.0] * 5]
        unlike = math.tanh(5.0 * gap)
        return [*[0.0] * 7, gap, repulsion * unlike, pair.ln_gammas[1] * unlike, size, gap * size]

    def shape_features(self, pair: PairFacts) -> list[float]:
        """On water, alcohols and acids fill the surface within a narrower range than ethers, esters and amides do."""
        gap, size = math.log(pair.values[1] / pair.values[0]), math.log(pair.volumes[0] / pair.volumes[1])
        features = 1.0, min(pair.donors[0], 1.0), min(pair.ln_gammas[0], 11.0) / 4.0, gap, size
        return [feature if pair.is_aqueous else 0.0 for feature in features]

    def term_features(self, pair: PairFacts) -> list[Values]:
        gap, repulsion = math.log(pair.values[1] / pair.values[0]), math.tanh(pair.ln_gammas.mean() / 3.0)
        if pair.is_aqueous:
            return [gap * (1.0 + pair.nodes), *[0.0] * 5]  # nothing at the water's end, where it could make a hump
        return [0.0, gap, gap * pair.nodes, repulsion, gap * repulsion, pair.enthalpy]


SURFACE_TENSION = SurfaceTension()
