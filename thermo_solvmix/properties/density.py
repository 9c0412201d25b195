"""Density. Molar volumes add, and the pair terms are the excess volume."""

from dataclasses import replace

from .base import PressureResponse, Property
from .curves import CurveForm, CurveShape
from .in_thermo import MolarVolume, ThermoMixture, ThermoObject, ThermoPure
from .prediction import ByGaussianProcess
from .rules import VolumeRule
from .spelling import Display, Spelling
from .statistics import Errors, Priors
from .water import without_supercooling


def _bounded_volume(Vm: float, obj: ThermoObject, T: float) -> float:
    """A molar volume in m³/mol, held to at most Vc T/Tc above the critical temperature.

    thermo goes on along the tangent at the critical point, which for some of its equations is vertical.
    """
    if obj.Tc and obj.Vc and obj.Tc < T:
        return min(Vm, obj.Vc * T / obj.Tc)
    return Vm


DENSITY = Property(
    name="density",
    unit="kg/m³",
    display=Display("kg/m³", csv_unit="kg/m3"),
    spelling=Spelling(
        r"(?:mass[ _])?density|dens\.?|rho|ρ|ϱ|d",
        {"Mass density, kg/m3": 1.0},
        "kg/m**3",
        "g/cm3",
        help="In kg/m³, or with a unit: 0.9345g/mL.",
    ),
    curve=CurveForm(rejoins_when_hot=True),
    shape=CurveShape(typical_slope=-9e-4, falls_when_hot=True, per_methylene=16.6e-6),
    rule=VolumeRule(),
    pressure=PressureResponse(thermo_methods=("COOLPROP", "COSTALD_COMPRESSED")),
    prediction=ByGaussianProcess(asinh_scale=0.04),
    thermo_pure=ThermoPure(
        "VolumeLiquid",
        ("MW", "Tb", "Tc", "Pc", "Vc", "Zc", "omega", "dipole", "Psat"),
        on_chemical="VolumeLiquid",
        on_mixture="VolumeLiquids",
        on_package="VolumeLiquids",
        in_mixture=without_supercooling,
        supercritical=_bounded_volume,
    ),
    thermo_unit=MolarVolume(),
    thermo_mixture=ThermoMixture("VolumeLiquidMixture"),
    coolprop_key="D",
    misread_threshold=0.02,
    goals={
        "compositions": (0.012, 0.23),
        "ternaries": (0.06, 0.5),
        "pairs": (0.06, 0.6),
        "solutes": (0.03, 0.4),
        "pressure": (0.1, 1.0),
    },
    errors=Errors(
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
    ),
    priors=Priors(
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
        source_noise={
            "Gómez Marigliano": 3e-4,
            "Canzonieri": 4e-4,
            "second-hand": 3e-4,
            "lowest pressure": 3e-4,
            "Melinder 2010, Properties": 6e-4,
        },
        growth=-1.5,
        aqueous_growth=0.9,
    ),
)

EXCESS_VOLUME = replace(DENSITY, name="excess_volume", unit="m³/mol", excess_of=DENSITY)
