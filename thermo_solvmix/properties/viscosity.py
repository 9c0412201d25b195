"""Dynamic viscosity. Its logarithm mixes by mole fraction, and the pair terms add to that."""

import math

from ..equations.conditions import T_REFERENCE, inverse_temperature
from ..equations.elementwise import OfTemperature, Values, clip, exp, log
from ..equations.pure import typical_ln_viscosity
from ..equations.smoothing import soft_clip
from ..solutes.brine_models import LALIBERTE_VISCOSITY
from . import Property
from .facts import Display, Errors, Priors, SoluteFacts, SolventFacts, Spelling, ThermoMixture, ThermoObject, ThermoPure

LN_LARGEST = 17.0  # below thermo's largest valid viscosity
STEEPEST = 1.8  # times the typical rise of ln(viscosity); water, the steepest real liquid, has 1.6


class Viscosity(Property):
    name, unit = "viscosity", "Pa·s"
    display = Display("mPa·s", 1e3, csv_unit="Pa.s", is_logarithmic=True)
    spelling = Spelling(
        r"(?:dynamic[ _]|absolute[ _])?viscosity|visc\.?|eta|η|mu|μ",
        {"Viscosity, Pa*s": 1.0},
        "Pa*s",
        "mPa.s",
        recased_units={"mpa": "mPa", "cst": "cSt", "st": "St"},
        symbols=r"kin(?:ematic|\.)?[ _]visc(?:osity|\.)?|nu|ν",
        kinematic_unit="m**2/s",
        help="In Pa·s, or with a unit: 1.84cP, or 1.97cSt for the kinematic one.",
    )
    thermo_pure = ThermoPure(
        "ViscosityLiquid",
        ("MW", "Tm", "Tc", "Pc", "Vc", "omega", "Psat", "Vml"),
        on_chemical="ViscosityLiquid",
        on_mixture="ViscosityLiquids",
        on_package="ViscosityLiquids",
    )
    thermo_mixture = ThermoMixture("ViscosityLiquidMixture", arguments={"correct_pressure_pure": False})
    brine = LALIBERTE_VISCOSITY
    pressure_methods = ("COOLPROP", "LUCAS")
    works_in_logarithms = rejoins_when_hot = takes_melts = falls_when_hot = always_falls = True
    trusts_estimated_shapes = False
    learns_growth = True
    per_methylene = 0.24
    coolprop_output = "V"
    softening = 1.6
    suspicious = 0.5
    goals = {
        "compositions": (0.5, 9.0),
        "ternaries": (4.0, 14.0),
        "pairs": (2.5, 20.0),
        "solutes": (0.7, 6.0),
        "new sources": (1.2, 15.0),
    }
    errors = Errors(
        reference=0.015,
        correlation=0.15,
        estimate=2.5,
        ideal=0.5,
        ideal_aqueous=1.7,
        third_component=0.18,
        drift=0.35,
        pressure=0.4,
        laboratory=0.06,
        laboratory_share=0.26,
        trend=0.17,
        solute=7.0,
        from_ions=1.0,
        from_formula=1.6,
        other_solvent=4.0,
    )
    priors = Priors(
        noise=0.002,
        offset=0.012,
        term=0.08,
        term_slope=0.2,
        curve=(0.05, 0.025, 0.005, 0.001),
        guessed_curve=(3.0, 0.12, 0.015, 0.003),
        outlier=0.12,
        wrong_end=0.4,
        agreement=0.06,
        largest_term=8.0,
        limits=(5e-5, 1e3),
        typical=2e-3,
        source_noise={
            "10.1016/j.cej.2023.142454": 0.0025,
            "10.1002/9780470508183.app1": 0.03,  # two or three digits
            "Gómez Marigliano": 0.025,
            "Canzonieri": 0.025,
            "second-hand": 0.01,
            "digitised": 0.02,
            "Melinder 2010, Properties": 0.03,
        },
    )

    def to_working(self, value: Values, MW: Values) -> Values:
        return log(value)

    def from_working(self, working: Values, MW: Values) -> Values:
        return exp(working)

    def working_from_thermo(self, quantity: float, MW: float) -> float:
        return math.log(quantity)

    def curve_variable(self, T: Values) -> Values:
        return inverse_temperature(T)

    def bounded(self, ln_value: float, ln_at_edge: float) -> float:
        return soft_clip(ln_value, -math.inf, LN_LARGEST, 1.0)

    def is_absurd(self, obj: ThermoObject, Tb: float | None) -> bool:
        """A few of thermo's tables give values such as 10⁵⁷ Pa·s. A boiling liquid has well under 10 mPa·s."""
        return bool(Tb and obj.method == "VDI_PPDS" and (obj.T_dependent_property(Tb) or math.inf) > 0.01)

    def solute_effect(self, solute: SoluteFacts, W: Values, T: Values) -> Values:
        """A molecule thickens by its volume, as in Vand's equation. Ions thin cold water more than hot."""
        W = W + 1e-12
        c = solute.molarity(W)
        filled = clip(1e-3 * c * max(solute.volume, 0.0), 0.0, 0.75)
        if solute.B is None:
            return (
                min(3.9, solute.volume / 25.0) * filled / (1.0 - 0.95 * filled) * exp(2.0 * inverse_temperature(T)) / W
            )
        warming = 0.002 * soft_clip(T - T_REFERENCE, -25.0, 30.0, 30.0) * math.exp(-4.0 * max(solute.B, 0.0))
        return (
            c
            * (solute.B + warming + c * (0.007 + solute.B * (0.3 * solute.B - 0.06)) + 0.05 * filled * solute.strength)
            / W
        )

    def solute_growth(self, effect: Values, W: Values, T: Values, T_known: Values) -> Values:
        """A solute that thickens much does so more in the cold."""
        return effect * exp(
            soft_clip(0.8 * W * effect, 0.2, 1.8, 0.2) * (inverse_temperature(T) - inverse_temperature(T_known))
        )

    def solute_transfer(self, solute: SoluteFacts, solvent: SolventFacts) -> float:
        """In most solvents a simple salt has a B near 0.8 L/mol, whatever it has in water; in glycols far less."""
        in_water = max(solute.B or 0.0, 0.0)
        B = 0.2 + 3.3 * in_water if solvent.hydroxyls > 1 and solute.strength else 0.7 * solute.strength**0.6
        return 950.0 * B / solute.MW

    def under_pressure(self, working: Values, compression: Values, response: Values) -> Values:
        return working + compression * response

    def typical_response(self, working: float, Tr: float, volume: float) -> tuple[float, float]:
        """Thick or cold liquids and large molecules thicken most."""
        thickness = soft_clip(working + math.log(1e3), -2.0, 1.5, 1.0)
        slope = math.exp(1.34 + 0.21 * thickness) * (volume / 1e-4) ** 0.14 / Tr**1.38
        return slope, 1.9 * slope

    def growth(self, is_aqueous: bool) -> float:
        return 2.8

    def typical_curve(self, T_known: float, value: float, volume: OfTemperature) -> OfTemperature:
        return lambda T: typical_ln_viscosity(T, T_known, value)

    def shape_uncertainty(self, ln_value: OfTemperature, T: float) -> float:
        """A steeper curve is less certain."""
        return max(1.0, (ln_value(T) - ln_value(T + 30.0)) / 0.5)

    def is_sound_in_the_cold(self, ln_value: OfTemperature, T: float) -> bool:
        """Whether it rises at a credible rate below the measurements, where coolants need it."""
        known, cold = ln_value(T), ln_value(T - 60.0)
        typical = typical_ln_viscosity(T - 60.0, T, math.exp(known))
        return 0.4 < (cold - known) / (typical - known) < STEEPEST


VISCOSITY = Viscosity()
