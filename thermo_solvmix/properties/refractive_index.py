"""Refractive index at the sodium D line.

The ideal rule is Lorentz and Lorenz's with the mixture's real volume, and the pair terms add to its logarithm.
"""

import math
from collections.abc import Mapping
from functools import lru_cache

import chemicals
import numpy as np
from chemicals.refractivity import RI_IAPWS
from fluids.constants import R

from ..equations.conditions import P_AMBIENT, T_REFERENCE, WATER
from ..equations.elementwise import Array, Mask, OfTemperature, Values, weighted_sum
from ..equations.mixing import index_from_refraction, refraction
from ..equations.smoothing import soft_clip
from .base import Property
from .curves import CurveShape, DerivedCurve
from .in_thermo import ThermoMixture
from .rules import MixingRule, PureValues
from .spelling import Spelling
from .statistics import Errors, Origin, Priors

AIR_INDEX = 1.000272
"""Of air at 20 °C. Refractometers and handbooks measure against air, and IAPWS against vacuum."""
SODIUM_D_LINE = 0.5893e-6  # m
WATER_MOLAR_MASS = 0.01801528  # kg/mol
IAPWS_RANGE = (261.15, 773.15)
"""Where IAPWS R9-97 holds, K."""
LARGEST_REFRACTION = 0.7
"""A bound on (n² − 1)/(n² + 2), at n = 2.8: thermo's volume of a solid's imagined melt can be anything."""
USUAL_T = T_REFERENCE - 5.0
"""20 °C, which is assumed for a handbook's value without a temperature."""
ATOMIC_REFRACTIONS = {"C": 2.42, "H": 1.1, "O": 1.55, "N": 2.5, "F": 1.0, "Cl": 5.97, "Br": 8.87, "I": 13.9}
"""cm³/mol, after Eisenlohr's values, with one round value for all kinds of oxygen and of nitrogen."""
UNSATURATION_REFRACTION = 1.2
"""cm³/mol for a double bond or a ring: a compromise between the two."""
ATOMIC_TOLERANCE = 0.08
"""A measured index this far from that of the atomic refractions is of another liquid. Chosen by trial."""

ERRORS = Errors(
    reference=0.0001,
    correlation=0.0015,
    estimate=0.01,
    ideal=0.002,
    ideal_aqueous=0.002,
    third_component=0.003,
    drift=0.003,
    pressure=0.004,
    laboratory=0.0004,
    laboratory_share=0.4,
    trend=0.0045,
    solute=0.15,
    from_ions=0.014,
    from_formula=0.03,
    other_solvent=0.03,
)


@lru_cache(maxsize=4096)
def _handbook_index(CAS: str) -> tuple[float, float | None] | None:
    """A compound's refractive index in `chemicals`, with its temperature if that is recorded."""
    if not chemicals.check_CAS(CAS):
        return None
    n, T = chemicals.RI(CAS)
    return (n, T) if n is not None and 1.0 < n < 2.2 else None


def atomic_refraction(atoms: Mapping[str, int], default: float) -> float:
    """A formula's molar refraction in cm³/mol, as the sum over its atoms, double bonds and rings.

    `default` is the refraction of an element that the table lacks.
    """
    monovalent = sum(atoms.get(element, 0) for element in ("H", "F", "Cl", "Br", "I"))
    unsaturation = 1 + atoms.get("C", 0) + (atoms.get("N", 0) - monovalent) / 2
    of_atoms = sum(ATOMIC_REFRACTIONS.get(element, default) * count for element, count in atoms.items())
    return of_atoms + UNSATURATION_REFRACTION * unsaturation


def _ideal(mix: PureValues) -> Values:
    """n from Lorentz and Lorenz's rule f(n) V = Σ x_i f(n_i) V_i, with f = (n² − 1)/(n² + 2) and the real volume V."""
    molar_refractions = [Vm * refraction(n) for Vm, n in zip(mix.volumes, mix.pures)]
    return index_from_refraction(weighted_sum(mix.zs, molar_refractions) / mix.volume)


def _from_volume(CAS: str, volume: OfTemperature, known: tuple[float, float] | None) -> OfTemperature | None:
    """A pure liquid's index over T, with the molar refraction V (n² − 1)/(n² + 2) constant; None without any value.

    The constant comes from `known`, a pack's (T, n), or else from the handbook. Water follows IAPWS R9-97.
    """

    def of_water(T: float) -> float:
        return RI_IAPWS(soft_clip(T, *IAPWS_RANGE, 20.0), WATER_MOLAR_MASS / volume(T), SODIUM_D_LINE) / AIR_INDEX

    if CAS == WATER:
        return of_water
    if known is not None:
        T_known, n = known
    else:
        handbook = _handbook_index(CAS)
        if handbook is None:
            return None
        n = handbook[0]
        T_known = handbook[1] or USUAL_T
    is_of_the_gas = n < 1.01
    molar_refraction = refraction(n) * (R * T_known / P_AMBIENT if is_of_the_gas else volume(T_known))
    return lambda T: float(index_from_refraction(min(molar_refraction / volume(T), LARGEST_REFRACTION)))


def _origin(CAS: str) -> Origin:
    """What a pure liquid's index rests on where no pack has a curve."""
    if CAS == WATER:
        return Origin("reference", ERRORS.reference, IAPWS_RANGE, ("chemicals: IAPWS R9-97",))
    _, T = _handbook_index(CAS) or (None, None)
    if T:
        return Origin("correlation", ERRORS.correlation, (T, T), ("chemicals: refractive index",))
    source = "chemicals: refractive index (temperature not recorded; 20 °C assumed)"
    return Origin("estimate", ERRORS.estimate, (USUAL_T, USUAL_T), (source,))


class _Shape(CurveShape):
    def typical(self, T_known: float, value: float, volume: OfTemperature) -> OfTemperature:
        """ln n over T through one known point, with the molar refraction constant."""
        return lambda T: math.log(index_from_refraction(refraction(value) * volume(T_known) / volume(T)))

    def is_impossible(self, atoms: Mapping[str, int], volumes: Array, values: Array) -> Mask:
        """Which measured indices lie so far from the atomic refractions' that the liquid must be mislabelled."""
        expected = index_from_refraction(1e-6 * atomic_refraction(atoms, default=math.nan) / volumes)
        return np.abs(values - expected) > ATOMIC_TOLERANCE


REFRACTIVE_INDEX = Property(
    name="refractive_index",
    spelling=Spelling(
        r"refractive[ _-]?index|index of refraction|n_?d(?:20|25)?|ri|n",
        {"Refractive index (Na D-line)": 1.0},
        flags=("--RI", "-n"),
        help="At the sodium D line.",
    ),
    smallest=1.0,
    derived=DerivedCurve(_from_volume, _origin),
    shape=_Shape(),
    rule=MixingRule(_ideal, uses_volumes=True, uses_mixture_volume=True),
    thermo_mixture=ThermoMixture("RefractiveIndexMixture", "RI", "liquid refractive index", 3.0),
    misread_threshold=0.01,
    goals={"compositions": (0.02, 0.15), "solutes": (0.01, 0.05)},
    errors=ERRORS,
    priors=Priors(
        noise=6e-5,
        offset=1.5e-4,
        term=5e-4,
        term_slope=0.3,
        curve=(0.003, 5e-4, 1e-4, 1e-5),
        guessed_curve=(0.05, 1e-3, 1e-4, 1e-5),
        outlier=0.003,
        wrong_end=0.01,
        agreement=0.001,
        largest_term=0.02,
        limits=(1.15, 2.1),
        typical=1.45,
        source_noise={"Canzonieri": 3e-4, "second-hand": 1.5e-4, "inferred": 1.5e-4},
    ),
)
