"""Refractive index at the sodium D line. The ideal rule is Lorentz and Lorenz's with the mixture's real volume, and the
pair terms add to its logarithm."""

import math
from collections.abc import Mapping
from functools import lru_cache

import chemicals
import numpy as np
from chemicals.refractivity import RI_IAPWS
from fluids.constants import R

from ..equations.conditions import P_AMBIENT, T_REFERENCE, WATER
from ..equations.elementwise import Array, Mask, OfTemperature, Values, clip, weighted_sum
from ..equations.mixing import index_from_refraction, refraction
from ..equations.smoothing import soft_clip
from . import Property
from .facts import Errors, Ingredients, Origin, Priors, SoluteFacts, Spelling, ThermoMixture

AIR_INDEX = 1.000272  # refractometers and handbooks measure against air, IAPWS against vacuum
IAPWS_RANGE = (261.15, 773.15)
MOST_REFRACTION = 0.7  # n = 2.8; thermo's volume of a solid's imagined melt can be anything
USUAL_T = T_REFERENCE - 5.0
ATOMIC_REFRACTIONS = {"C": 2.42, "H": 1.1, "O": 1.55, "N": 2.5, "F": 1.0, "Cl": 5.97, "Br": 8.87, "I": 13.9}  # cm³/mol
ATOMIC_TOLERANCE = 0.08


@lru_cache(maxsize=4096)
def handbook_index(CAS: str) -> tuple[float, float | None] | None:
    """The refractive index in `chemicals`, with its temperature if that is recorded."""
    n, T = chemicals.RI(CAS) if chemicals.check_CAS(CAS) else (None, None)
    return None if n is None or not 1.0 < n < 2.2 else (n, T)


def atomic_refraction(atoms: Mapping[str, int], default: float) -> float:
    """cm³/mol. `default` is for the elements that have none here."""
    single_bonded = sum(atoms.get(element, 0) for element in ("H", "F", "Cl", "Br", "I"))
    unsaturation = 1 + atoms.get("C", 0) + (atoms.get("N", 0) - single_bonded) / 2
    return (
        sum(ATOMIC_REFRACTIONS.get(element, default) * count for element, count in atoms.items()) + 1.2 * unsaturation
    )


class RefractiveIndex(Property):
    name = "refractive_index"
    spelling = Spelling(
        r"refractive[ _-]?index|index of refraction|n_?d(?:20|25)?|ri|n",
        {"Refractive index (Na D-line)": 1.0},
        flags=("--RI", "-n"),
        help="At the sodium D line.",
    )
    thermo_mixture = ThermoMixture("RefractiveIndexMixture", "RI", "liquid refractive index", 3.0)
    smallest = 1.0
    is_additive = False
    uses_volumes = uses_mixture_volume = True
    solute_is_relative = False
    suspicious = 0.01
    goals = {"compositions": (0.02, 0.15), "solutes": (0.01, 0.05)}
    errors = Errors(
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
    priors = Priors(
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
    )

    def ideal(self, mix: Ingredients) -> Values:
        molar_refractions = [Vm * refraction(n) for Vm, n in zip(mix.volumes, mix.pures)]
        return index_from_refraction(weighted_sum(mix.zs, molar_refractions) / mix.volume)

    def to_solute_form(self, value: Values, density: Values) -> Values:
        return refraction(value) / density

    def from_solute_form(self, form: Values, density: Values) -> Values:
        return index_from_refraction(clip(form * density, 0.0, MOST_REFRACTION))

    def solute_effect(self, solute: SoluteFacts, W: Values, T: Values) -> Values:
        return 1e-3 * solute.refraction / solute.MW

    def from_volume(self, CAS: str, volume: OfTemperature, known: tuple[float, float] | None) -> OfTemperature | None:
        """Away from the known value the molar refraction stays constant."""
        if CAS == WATER:
            return lambda T: RI_IAPWS(soft_clip(T, *IAPWS_RANGE, 20.0), 0.01801528 / volume(T), 0.5893e-6) / AIR_INDEX
        if known is not None:
            T_known, n = known
        elif (handbook := handbook_index(CAS)) is not None:
            T_known, n = handbook[1] or USUAL_T, handbook[0]
        else:
            return None
        is_gas_value = n < 1.01
        molar_refraction = refraction(n) * (R * T_known / P_AMBIENT if is_gas_value else volume(T_known))
        return lambda T: float(index_from_refraction(min(molar_refraction / volume(T), MOST_REFRACTION)))

    def handbook_origin(self, CAS: str) -> Origin:
        if CAS == WATER:
            return Origin("reference", self.errors.reference, IAPWS_RANGE, ("chemicals: IAPWS R9-97",))
        _, T = handbook_index(CAS) or (None, None)
        if T:
            return Origin("correlation", self.errors.correlation, (T, T), ("chemicals: refractive index",))
        source = "chemicals: refractive index (temperature not recorded; 20 °C assumed)"
        return Origin("estimate", self.errors.estimate, (USUAL_T, USUAL_T), (source,))

    def typical_curve(self, T_known: float, value: float, volume: OfTemperature) -> OfTemperature:
        return lambda T: math.log(index_from_refraction(refraction(value) * volume(T_known) / volume(T)))

    def is_impossible(self, atoms: Mapping[str, int], volumes: Array, values: Array) -> Mask:
        """Additive atomic refractions expose a mislabelled liquid."""
        expected = index_from_refraction(1e-6 * atomic_refraction(atoms, default=math.nan) / volumes)
        return np.abs(values - expected) > ATOMIC_TOLERANCE


REFRACTIVE_INDEX = RefractiveIndex()
