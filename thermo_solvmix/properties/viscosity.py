"""Dynamic viscosity. Its logarithm mixes by mole fraction, and the pair terms add to that."""

import math

from ..equations.conditions import inverse_temperature
from ..equations.elementwise import OfTemperature
from ..equations.pure import typical_ln_viscosity
from ..equations.smoothing import soft_clip
from .base import PressureResponse, Property
from .curves import CurveForm, CurveShape
from .in_thermo import ThermoMixture, ThermoObject, ThermoPure
from .prediction import ByGaussianProcess
from .rules import LogarithmicRule
from .spelling import Display, Spelling
from .statistics import Errors, Priors

LN_LARGEST = 17.0
"""ln(η / Pa·s) at which an extrapolation starts to level off, so that it stays below thermo's largest valid value."""
RISE_IN_THE_COLD = (0.4, 1.8)
"""The credible rise of ln η on cooling, over an ordinary liquid's. Water, the steepest real liquid, has 1.6."""
USUAL_FALL = 0.5
"""The fall of ln η over 30 K that the priors of a curve's shape are meant for. Chosen by trial."""


class _Shape(CurveShape):
    def typical(self, T_known: float, value: float, volume: OfTemperature) -> OfTemperature:
        return lambda T: typical_ln_viscosity(T, T_known, value)

    def slope_uncertainty(self, ln_value: OfTemperature, T: float) -> float:
        """A viscosity curve that is steeper than usual is less certain, in proportion."""
        return max(1.0, (ln_value(T) - ln_value(T + 30.0)) / USUAL_FALL)

    def is_sound_in_the_cold(self, ln_value: OfTemperature, T: float) -> bool:
        """Whether a viscosity rises at a credible rate over the 60 K below `T`, where coolants need it."""
        known = ln_value(T)
        rise = ln_value(T - 60.0) - known
        typical_rise = typical_ln_viscosity(T - 60.0, T, math.exp(known)) - known
        return RISE_IN_THE_COLD[0] < rise / typical_rise < RISE_IN_THE_COLD[1]


def _bounded(ln_value: float, ln_at_edge: float) -> float:
    return soft_clip(ln_value, -math.inf, LN_LARGEST, 1.0)


def _is_absurd(obj: ThermoObject, Tb: float | None) -> bool:
    """Whether thermo's table gives over 10 mPa·s at the boiling point, as no liquid has. A few give 10⁵⁷ Pa·s."""
    return bool(Tb and obj.method == "VDI_PPDS" and (obj.T_dependent_property(Tb) or math.inf) > 0.01)


def _typical_pressure_response(ln_mu: float, Tr: float, volume: float) -> tuple[float, float]:
    """p and q in ln(η/η0) = c (p + q c/(1 + 2c)), with the compression c = ln(V0/V), for an unmeasured liquid.

        p = exp(1.34 + 0.21 ln(η0 / mPa·s)) (V0 / 100 cm³/mol)^0.14 / Tr^1.38        q = 1.9 p

    The numbers are a regression over the liquids that are measured under pressure, and η0 is held to their range.
    """
    ln_centipoise = soft_clip(ln_mu + math.log(1e3), -2.0, 1.5, 1.0)
    p = math.exp(1.34 + 0.21 * ln_centipoise) * (volume / 1e-4) ** 0.14 / Tr**1.38
    return p, 1.9 * p


VISCOSITY = Property(
    name="viscosity",
    unit="Pa·s",
    display=Display("mPa·s", 1e3, csv_unit="Pa.s", is_logarithmic=True),
    spelling=Spelling(
        r"(?:dynamic[ _]|absolute[ _])?viscosity|visc\.?|eta|η|mu|μ",
        {"Viscosity, Pa*s": 1.0},
        "Pa*s",
        "mPa.s",
        recased_units={"mpa": "mPa", "cst": "cSt", "st": "St"},
        symbols=r"kin(?:ematic|\.)?[ _]visc(?:osity|\.)?|nu|ν",
        kinematic_unit="m**2/s",
        help="In Pa·s, or with a unit: 1.84cP, or 1.97cSt for the kinematic one.",
    ),
    curve=CurveForm(variable=inverse_temperature, bound=_bounded, rejoins_when_hot=True),
    shape=_Shape(falls_when_hot=True, always_falls=True, trusts_estimates=False, per_methylene=0.24),
    rule=LogarithmicRule(),
    pressure=PressureResponse(thermo_methods=("COOLPROP", "LUCAS"), typical=_typical_pressure_response),
    prediction=ByGaussianProcess(asinh_scale=1.6, learns_growth=True),
    thermo_pure=ThermoPure(
        "ViscosityLiquid",
        ("MW", "Tm", "Tc", "Pc", "Vc", "omega", "Psat", "Vml"),
        on_chemical="ViscosityLiquid",
        on_mixture="ViscosityLiquids",
        on_package="ViscosityLiquids",
        is_absurd=_is_absurd,
    ),
    thermo_mixture=ThermoMixture("ViscosityLiquidMixture", arguments={"correct_pressure_pure": False}),
    coolprop_key="V",
    misread_threshold=0.5,
    goals={
        "compositions": (0.5, 9.0),
        "ternaries": (4.0, 14.0),
        "pairs": (2.5, 20.0),
        "solutes": (0.7, 6.0),
        "new sources": (1.2, 15.0),
    },
    errors=Errors(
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
    ),
    priors=Priors(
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
        growth=2.8,
        aqueous_growth=2.8,
    ),
)
