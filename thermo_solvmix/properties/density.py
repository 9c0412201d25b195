"""Density. Molar volumes add, and the pair terms are the excess volume."""

import math

import numpy as np

from ..equations.conditions import T_REFERENCE
from ..equations.elementwise import Array, Values, clip, exp
from ..equations.smoothing import soft_clip
from ..solutes.brine_models import LALIBERTE_DENSITY
from . import Property
from .facts import (
    Display,
    Errors,
    Priors,
    SoluteFacts,
    SolventFacts,
    Spelling,
    ThermoMixture,
    ThermoObject,
    ThermoPure,
)
from .water import without_supercooling


class Density(Property):
    name, unit = "density", "kg/m³"
    display = Display("kg/m³", csv_unit="kg/m3")
    spelling = Spelling(
        r"(?:mass[ _])?density|dens\.?|rho|ρ|ϱ|d",
        {"Mass density, kg/m3": 1.0},
        "kg/m**3",
        "g/cm3",
        help="In kg/m³, or with a unit: 0.9345g/mL.",
    )
    thermo_pure = ThermoPure(
        "VolumeLiquid",
        ("MW", "Tb", "Tc", "Pc", "Vc", "Zc", "omega", "dipole", "Psat"),
        on_chemical="VolumeLiquid",
        on_mixture="VolumeLiquids",
        on_package="VolumeLiquids",
    )
    thermo_mixture = ThermoMixture("VolumeLiquidMixture")
    brine = LALIBERTE_DENSITY
    solute_is_relative = False
    pressure_methods = ("COOLPROP", "COSTALD_COMPRESSED")
    term_is_volume = rejoins_when_hot = takes_melts = shows_mixing = falls_when_hot = True
    per_methylene = 16.6e-6
    excess_sign = -1.0
    coolprop_output = "D"
    softening = 0.04
    suspicious = 0.02
    goals = {
        "compositions": (0.012, 0.23),
        "ternaries": (0.06, 0.5),
        "pairs": (0.06, 0.6),
        "solutes": (0.03, 0.4),
        "pressure": (0.1, 1.0),
    }
    errors = Errors(
        reference=0.0003,
        correlation=0.004,
        estimate=0.12,
        ideal=0.012,
        ideal_aqueous=0.05,
        third_component=0.008,
        drift=0.015,
        pressure=0.015,
        laboratory=0.0033,
        laboratory_share=0.21,
        trend=0.0036,
        solute=0.7,
        from_ions=0.045,
        from_formula=0.1,
        other_solvent=0.12,
    )
    priors = Priors(
        noise=7e-5,
        offset=2.5e-4,
        term=0.002,
        term_slope=0.3,
        curve=(0.003, 6e-4, 1e-4, 2e-5),
        guessed_curve=(0.3, 0.006, 3e-4, 3e-5),
        outlier=0.004,
        wrong_end=0.02,
        agreement=0.003,
        largest_term=0.25,
        limits=(350.0, 4000.0),
        typical=950.0,
        typical_slope=-9e-4,
        source_noise={
            "Gómez Marigliano": 3e-4,
            "Canzonieri": 4e-4,
            "second-hand": 3e-4,
            "lowest pressure": 3e-4,
            "Melinder 2010, Properties": 6e-4,
        },
    )

    def to_working(self, value: Values, MW: Values) -> Values:
        return 1e-3 * MW / value

    def from_working(self, working: Values, MW: Values) -> Values:
        return 1e-3 * MW / working

    def to_thermo(self, value: float, MW: float) -> float:
        return 1e-3 * MW / value

    def from_thermo(self, quantity: float, MW: float) -> float:
        return 1e-3 * MW / quantity

    def curve_to_thermo(self, ln_value: float, MW: float) -> float:
        return 1e-3 * MW * math.exp(-ln_value)

    def ln_by_method(self, obj: ThermoObject, method: str, T: float, MW: float) -> float | None:
        Vm = obj._calculate_extrapolate(T, method)
        return math.log(1e-3 * MW / Vm) if Vm is not None and Vm > 0.0 else None

    def by_selected_method(self, obj: ThermoObject, T: float) -> float | None:
        return without_supercooling(obj, T)

    def to_solute_form(self, value: Values, density: Values) -> Values:
        return 1.0 / value

    def from_solute_form(self, form: Values, density: Values) -> Values:
        return 1.0 / form

    def solute_effect(self, solute: SoluteFacts, W: Values, T: Values) -> Values:
        """The apparent volume. That of ions rises as Debye and Hückel have it, and peaks near 60 °C."""
        if not solute.strength:
            return (
                1e-3
                * solute.volume
                * (1.0 + 0.04 * W + 1e-3 * soft_clip(T - T_REFERENCE, -30.0, 60.0, 30.0))
                / solute.MW
            )
        c, t = solute.molarity(W), soft_clip(T - T_REFERENCE, -25.0, 75.0, 15.0)
        root = (solute.strength * c) ** 0.5
        crowding = 2.8 * solute.strength * root / (1.0 + 0.33 * root) + 0.8 * c * clip(
            1.0 - solute.volume / 25.0, 0.0, 2.0
        )
        warming = solute.strength**0.6 * t * (0.07 - 0.0009 * t) / (1.0 + 0.3 * root) + 4e-4 * solute.volume * t
        return 1e-3 * (solute.volume + crowding + warming) / solute.MW

    def solute_transfer(self, solute: SoluteFacts, solvent: SolventFacts) -> float:
        """Ions pull a soft solvent together more than they do water."""
        return -1e-3 * 18.0 * min(solvent.compressibility - 0.5, 1.0) * solute.strength**0.7 / solute.MW

    def past_critical(self, working: float, obj: ThermoObject, T: float) -> float:
        """thermo goes on along the tangent at the critical point, which for some equations is vertical."""
        return min(working, obj.Vc * T / obj.Tc) if obj.Tc and obj.Vc and obj.Tc < T else working

    def under_pressure(self, working: Values, compression: Values, response: Values) -> Values:
        return working * exp(-compression)

    def relative_excess(self, ln_value: Array, ideal: Array, MW: Values) -> tuple[Array, Array]:
        return self.to_working(np.exp(ln_value), MW) / ideal - 1.0, 1.0 / ideal

    def term_fault(self, largest: float) -> str | None:
        return "the excess volume exceeds a litre per mole; the unit is m³/mol" if largest > 1e-3 else None

    def growth(self, is_aqueous: bool) -> float:
        return 0.9 if is_aqueous else -1.5


DENSITY = Density()


class ExcessVolume(Property):
    name, unit = "excess_volume", "m³/mol"
    excess_of = DENSITY


EXCESS_VOLUME = ExcessVolume()
