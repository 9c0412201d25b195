"""Isobaric heat capacity. It mixes by mass, and the pair terms add to its logarithm."""

import math

from ..equations.conditions import WATER
from ..equations.elementwise import Values
from ..equations.smoothing import smoothstep, subcritical_temperature
from ..solutes.brine_models import LALIBERTE_HEAT_CAPACITY
from . import Property
from .facts import Display, Errors, PairFacts, Priors, SoluteFacts, Spelling, ThermoMixture, ThermoObject, ThermoPure
from .water import without_supercooling


class HeatCapacity(Property):
    name, unit = "heat_capacity", "J/(kg·K)"
    display = Display("kJ/(kg·K)", 1e-3, csv_unit="J/(kg.K)")
    spelling = Spelling(
        r"(?:isobaric[ _]|specific[ _]|molar[ _])*heat[ _]capacity|specific[ _]heat",
        {"Heat capacity at constant pressure per unit mass, J/K/kg": 1.0},
        "J/(kg*K)",
        "kJ/(kg.K)",
        recased_units={"j": "J", "kj": "kJ", "k": "K"},
        help="In J/(kg·K), or with a unit: 3.7kJ/kg/K.",
        symbols=r"c_?p(?:,?_?m)?",
        molar_unit="J/(mol*K)",
        thermoml_by_mole=("Molar heat capacity at constant pressure, J/K/mol",),
    )
    thermo_pure = ThermoPure(
        "HeatCapacityLiquid",
        ("MW", "similarity_variable", "Tc", "omega"),
        on_chemical="HeatCapacityLiquid",
        on_mixture="HeatCapacityLiquids",
        on_package="HeatCapacityLiquids",
    )
    thermo_mixture = ThermoMixture("HeatCapacityLiquidMixture")
    brine = LALIBERTE_HEAT_CAPACITY
    solute_is_relative = False
    handbook_methods = ("CRCSTD", "POLING_CONST")
    is_weighted = is_tabulated_by_mole = is_integrated = is_estimated = takes_melts = True
    is_additive = responds_to_pressure = False
    coolprop_output = "C"
    trend_reach = 0.04  # it is a second derivative, whose trend soon turns
    suspicious = 0.2
    goals = {"compositions": (1.0, 4.0)}
    errors = Errors(
        reference=0.01,
        correlation=0.03,
        estimate=0.25,
        ideal=0.1,
        ideal_aqueous=0.2,
        third_component=0.04,
        drift=0.1,
        pressure=0.06,
        laboratory=0.035,
        laboratory_share=0.2,
        trend=0.3,
        solute=0.5,
        from_ions=0.3,
        from_formula=0.3,
        other_solvent=0.5,
    )
    priors = Priors(
        noise=0.002,
        offset=0.008,
        term=0.03,
        term_slope=0.5,
        curve=(0.02, 0.008, 0.002, 3e-4),
        guessed_curve=(0.4, 0.02, 0.003, 3e-4),
        outlier=0.05,
        wrong_end=0.15,
        agreement=0.02,
        largest_term=0.6,
        limits=(400.0, 6000.0),
        typical=2000.0,
        typical_slope=1.7e-3,
        rich_enough=0.4,
        source_noise={"Melinder 2010, Properties": 0.006, "second-hand": 0.004},
    )

    def working_from_thermo(self, quantity: float, MW: float) -> float:
        return 1e3 * quantity / MW

    def to_thermo(self, value: float, MW: float) -> float:
        return 1e-3 * MW * value

    def from_thermo(self, quantity: float, MW: float) -> float:
        return 1e3 * quantity / MW

    def curve_to_thermo(self, ln_value: float, MW: float) -> float:
        return 1e-3 * MW * math.exp(ln_value)

    def ln_by_method(self, obj: ThermoObject, method: str, T: float, MW: float) -> float | None:
        found = obj._calculate_extrapolate(T, method)
        return math.log(1e3 * found / MW) if found is not None and found > 0.0 else None

    def by_selected_method(self, obj: ThermoObject, T: float) -> float | None:
        found = without_supercooling(obj, subcritical_temperature(T, obj.Tc))
        if found is not None and obj.CASRN == WATER:  # towards the glass, water in a solution heats more as ice does
            return found * (1.0 - 0.35 * smoothstep(T, 270.0, 150.0))
        return found

    def is_absurd(self, obj: ThermoObject, Tb: float | None) -> bool:
        """thermo's table for phenol gives four times the true value. Only hydrogen and helium have that much."""
        return bool(Tb and obj.MW > 5.0 and (obj.T_dependent_property(Tb) or 0.0) > 7.0 * obj.MW)

    def solute_effect(self, solute: SoluteFacts, W: Values, T: Values) -> Values:
        """Dilute ions take heat capacity from the water. An organic solute has about that of a liquid."""
        if solute.B is None:
            return 3100.0 * solute.volume / solute.MW + 0.0 * W
        return 1e3 * solute.strength**0.8 * (38.0 * (solute.strength * solute.molarity(W)) ** 0.5 - 85.0) / solute.MW

    def term_features(self, pair: PairFacts) -> list[Values]:
        slope = pair.excess_heat_capacity / (pair.values @ [0.5 + 0.5 * pair.nodes, 0.5 - 0.5 * pair.nodes])
        if pair.is_aqueous:  # water's cages around a hydrophobic part melt on heating
            cages = math.exp(pair.hydrophobicity[0]) * (1.0 - 0.5 * pair.nodes)
            return [slope, 1.0, cages, 0.0]
        return [0.0, 0.0, 0.0, slope]


HEAT_CAPACITY = HeatCapacity()
