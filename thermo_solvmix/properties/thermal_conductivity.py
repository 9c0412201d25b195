"""Thermal conductivity. It mixes by mass, and the pair terms add to its logarithm.

The organic liquids mix by DIPPR's method 9H, as in thermo. That is far too low with water, which joins them by
Filippov's rule.
"""

import math
from collections.abc import Sequence

from ..equations.conditions import T_REFERENCE, WATER
from ..equations.elementwise import Values, weighted_sum
from ..equations.smoothing import subcritical_temperature
from ..solutes.brine_models import MAGOMEDOV
from . import Property
from .facts import (
    Display,
    Errors,
    Ingredients,
    PairFacts,
    Priors,
    SoluteFacts,
    SolventFacts,
    Spelling,
    ThermoMixture,
    ThermoObject,
    ThermoPure,
)
from .water import without_supercooling

FILIPPOV = 0.72


class ThermalConductivity(Property):
    name, unit = "thermal_conductivity", "W/(m·K)"
    display = Display("W/(m·K)", csv_unit="W/(m.K)")
    spelling = Spelling(
        r"(?:thermal|heat)[ _]conductivity",
        {"Thermal conductivity, W/m/K": 1.0},
        "W/(m*K)",
        "W/(m.K)",
        recased_units={"w": "W", "mw": "mW", "k": "K", "mk": "m*K"},
        help="In W/(m·K).",
        symbols="conductivity|lambda|λ|k|κ",
    )
    thermo_pure = ThermoPure(
        "ThermalConductivityLiquid",
        ("MW", "Tm", "Tb", "Tc", "Pc", "omega"),
        on_chemical="ThermalConductivityLiquid",
        on_mixture="ThermalConductivityLiquids",
        on_package="ThermalConductivityLiquids",
    )
    thermo_mixture = ThermoMixture("ThermalConductivityLiquidMixture", arguments={"correct_pressure_pure": False})
    brine = MAGOMEDOV
    pressure_methods = ("COOLPROP", "DIPPR_9G")
    is_additive = False
    is_weighted = is_estimated = takes_melts = True
    coolprop_output = "L"
    suspicious = 0.25
    goals = {"compositions": (2.0, 6.0)}
    errors = Errors(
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
    )
    priors = Priors(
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
        typical_slope=-1.5e-3,
        correlation_weight=0.25,  # many rest on one and the same value, or on an estimate
        rich_enough=0.45,
        source_noise={"Melinder 2010, Properties": 0.012, "second-hand": 0.008},
    )

    def ideal(self, mix: Ingredients) -> Values:
        others = [w * (1.0 - is_water) + 1e-300 for w, is_water in zip(mix.zs, mix.is_water)]
        organic = (weighted_sum(others, [k**-2.0 for k in mix.pures]) / sum(others)) ** -0.5
        gaps = [is_water * (k - organic) for k, is_water in zip(mix.pures, mix.is_water)]
        return organic + weighted_sum(mix.zs, gaps) * (1.0 - FILIPPOV * sum(others))

    def term_features(self, pair: PairFacts) -> list[Values]:
        """No pair without water is measured, so those keep the ideal rule."""
        return [math.log(pair.values[1] / pair.values[0]) * pair.is_aqueous]

    def improves_on(self, method: str | None, CASs: Sequence[str], has_gas: bool) -> bool:
        """thermo gives a gas next to no conductivity, and by its rule a trace of that halves a liquid's."""
        return method == "DIPPR_9H" and (WATER in CASs or has_gas) and len(set(CASs)) > 1

    def by_selected_method(self, obj: ThermoObject, T: float) -> float | None:
        return without_supercooling(obj, subcritical_temperature(T, obj.Tc))

    def solute_effect(self, solute: SoluteFacts, W: Values, T: Values) -> Values:
        """By the room that it takes from the water."""
        return -0.9 * max(solute.volume / solute.MW, 0.15) * (1.0 + 0.6 * W)

    def solute_transfer(self, solute: SoluteFacts, solvent: SolventFacts) -> float:
        """Other solvents conduct no better than the solute does."""
        return -float(self.solute_effect(solute, 0.1, T_REFERENCE))

    def typical_response(self, working: float, Tr: float, volume: float) -> tuple[float, float]:
        slope = 2.8 * math.exp(-1.3 * Tr**6)
        return slope, 1.15 * slope


THERMAL_CONDUCTIVITY = ThermalConductivity()
