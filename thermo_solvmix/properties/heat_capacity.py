"""Isobaric heat capacity. It mixes by mass, and the pair terms add to its logarithm."""

import math

from ..equations.conditions import WATER
from ..equations.elementwise import Values
from ..equations.smoothing import smoothstep, subcritical_temperature
from .base import Property
from .curves import CurveShape
from .in_thermo import PerMole, ThermoMixture, ThermoObject, ThermoPure
from .prediction import ByRegression, PairDescriptors
from .rules import WeightedRule
from .spelling import Display, Spelling
from .statistics import Errors, Priors
from .water import without_supercooling

COLD_WATER_CUT = 0.35
COLD_WATER_RANGE = (270.0, 150.0)
"""Between these temperatures, in K, the heat capacity of water in a solution is lowered smoothly by that share.

Pure supercooled water's rises steeply, but in a solution that cools towards a glass it falls towards that of ice, which
is half as large. No measurement gives the share or the range: both were chosen by trial.
"""
LARGEST_PER_GRAM = 7.0
"""J/(g·K). Only hydrogen and helium, with molar masses below 5 g/mol, have more at their boiling points."""


def _in_mixture(obj: ThermoObject, T: float) -> float | None:
    """A pure liquid's heat capacity in J/(mol·K), without the anomalies of supercooling and of the critical point."""
    found = without_supercooling(obj, subcritical_temperature(T, obj.Tc))
    if found is not None and obj.CASRN == WATER:
        return found * (1.0 - COLD_WATER_CUT * smoothstep(T, *COLD_WATER_RANGE))
    return found


def _is_absurd(obj: ThermoObject, Tb: float | None) -> bool:
    """Whether thermo's heat capacity at the boiling point is beyond any liquid's, as phenol's is by four times."""
    return bool(Tb and obj.MW > 5.0 and (obj.T_dependent_property(Tb) or 0.0) > LARGEST_PER_GRAM * obj.MW)


def _term_features(pair: PairDescriptors) -> list[Values]:
    """The features from which ln(Cp / ideal Cp) / (w1 w2) is predicted: three with water, and one without.

    The main one is the slope of the heat of mixing. In water, the hydration shell of a hydrophobic part adds to it, as
    it melts on heating.
    """
    ideal = pair.values @ [0.5 + 0.5 * pair.nodes, 0.5 - 0.5 * pair.nodes]
    slope = pair.excess_heat_capacity / ideal
    if pair.is_aqueous:
        hydration = math.exp(pair.hydrophobicity[0]) * (1.0 - 0.5 * pair.nodes)
        return [slope, 1.0, hydration, 0.0]
    return [0.0, 0.0, 0.0, slope]


HEAT_CAPACITY = Property(
    name="heat_capacity",
    unit="J/(kg·K)",
    display=Display("kJ/(kg·K)", 1e-3, csv_unit="J/(kg.K)"),
    spelling=Spelling(
        r"(?:isobaric[ _]|specific[ _]|molar[ _])*heat[ _]capacity|specific[ _]heat",
        {"Heat capacity at constant pressure per unit mass, J/K/kg": 1.0},
        "J/(kg*K)",
        "kJ/(kg.K)",
        recased_units={"j": "J", "kj": "kJ", "k": "K"},
        help="In J/(kg·K), or with a unit: 3.7kJ/kg/K.",
        symbols=r"c_?p(?:,?_?m)?",
        molar_unit="J/(mol*K)",
        thermoml_by_mole=("Molar heat capacity at constant pressure, J/K/mol",),
    ),
    shape=CurveShape(typical_slope=1.7e-3),
    rule=WeightedRule(),
    prediction=ByRegression(_term_features),
    thermo_pure=ThermoPure(
        "HeatCapacityLiquid",
        ("MW", "similarity_variable", "Tc", "omega"),
        on_chemical="HeatCapacityLiquid",
        on_mixture="HeatCapacityLiquids",
        on_package="HeatCapacityLiquids",
        in_mixture=_in_mixture,
        is_absurd=_is_absurd,
        is_integrated=True,
        handbook_methods=("CRCSTD", "POLING_CONST"),
    ),
    thermo_unit=PerMole(),
    thermo_mixture=ThermoMixture("HeatCapacityLiquidMixture"),
    coolprop_key="C",
    misread_threshold=0.2,
    goals={"compositions": (1.0, 4.0)},
    errors=Errors(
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
    ),
    priors=Priors(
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
        rich_enough=0.4,
        source_noise={"Melinder 2010, Properties": 0.006, "second-hand": 0.004},
        extrapolation_limit=0.04,  # it is a second derivative, whose trend soon turns
    ),
)
