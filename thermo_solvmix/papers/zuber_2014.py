"""Permittivity of mixed solvents with ions.

Zuber, Cardozo-Filho, Cabral, Checoni and Castier, Fluid Phase Equilib. 376 (2014) 116,
doi:10.1016/j.fluid.2014.05.037. Eq. 1–3 and 5–9 are in `equations`; ions are written as in "Na+" and "SO4-2".
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import chemicals
import numpy as np

from ..equations.conditions import WATER
from ..equations.electrolytes import zuber
from ..equations.elementwise import Values
from ..equations.mixing import volume_average
from ..equations.pure import rackett
from ..errors import MissingDataError
from ..packs.entries import Equation, Pack, Sample

METHOD = "ZUBER_2014"
SOURCE = "Zuber et al. 2014, doi:10.1016/j.fluid.2014.05.037"
METHANOL = "67-56-1"
ETHANOL = "64-17-5"
ACETONE = "67-64-1"
FALLBACK_SOLVENT = METHANOL
"""The solvent whose ion parameters serve for others: the one organic solvent with more than a few."""

# fmt: off
TABLE_1 = {
    METHANOL: (1.0462e2, 1.0000e3, 9.0184e-2, -2.5998e-3, 4.8503e-6),  # 176.6 to 323.15 K
    ACETONE: (1.0922e1, 5.2827e3, 1.2961e-1, -1.0541e-3, 1.7175e-6),  # 293.15 to 323.15 K
}
ION_PARAMETERS = {  # Tables 2–4
    WATER: {
        "H+": 9.55, "Li+": 6.59, "Na+": 3.62, "K+": 2.43, "Rb+": 2.08, "Cs+": 2.23,
        "Mg+2": 6.69, "Ca+2": -0.53, "Ba+2": 0.75, "Al+3": 2.87,
        "F-": 5.88, "Cl-": 6.80, "Br-": 7.31, "I-": 7.65, "NO3-": 6.75, "ClO4-": 8.48, "SO4-2": -0.66, "OH-": 13.96,
    },
    METHANOL: {
        "Li+": 13.48, "Na+": 17.78, "K+": 8.02, "Cl-": 13.29, "Br-": 14.58, "I-": 19.66, "NO3-": 4.56, "ClO4-": 4.08,
    },
    ETHANOL: {"Li+": 2.06, "Na+": 20.03, "Cl-": 2.28, "I-": 31.20},
}
TABLE_9 = {WATER: (2.60, 7.89), METHANOL: (12.41, 15.91), ETHANOL: (9.04, 21.36)}  # any cation, any anion
MAX_MOLALITIES = {  # Tables 6–8, mol/kg of salt, by cation and anion
    WATER: {
        "H+": {"Cl-": 0.51},
        "Li+": {"Cl-": 19.15, "Br-": 13.84, "I-": 1.00, "NO3-": 7.32, "ClO4-": 3.48},
        "Na+": {"F-": 1.00, "Cl-": 5.62, "Br-": 4.48, "I-": 11.87, "NO3-": 4.64, "ClO4-": 6.50, "OH-": 0.50,
                "SO4-2": 1.02},
        "K+": {"F-": 15.55, "Cl-": 4.57, "Br-": 3.37, "I-": 4.96, "NO3-": 2.19},
        "Rb+": {"F-": 1.00, "Cl-": 6.45, "Br-": 1.00, "I-": 1.00, "NO3-": 1.61},
        "Cs+": {"F-": 6.00, "Cl-": 5.09, "Br-": 2.23, "I-": 1.07, "NO3-": 1.06},
        "Ca+2": {"Cl-": 5.49, "Br-": 0.96},
        "Ba+2": {"Cl-": 2.14},
        "Mg+2": {"SO4-2": 1.11, "Cl-": 4.50},
        "Al+3": {"NO3-": 1.06},
    },
    METHANOL: {
        "Li+": {"Cl-": 2.55, "I-": 0.41, "NO3-": 2.67, "ClO4-": 0.13},
        "Na+": {"Cl-": 0.16, "Br-": 1.27, "I-": 1.28, "ClO4-": 1.38},
        "K+": {"I-": 0.51},
    },
    ETHANOL: {"Li+": {"Cl-": 2.18, "I-": 1.03}, "Na+": {"Cl-": 0.34}},
}
# fmt: on
UNLISTED_MAX_MOLALITY = {WATER: 1.0, METHANOL: 0.5, ETHANOL: 0.3}
"""The limit in mol/kg for a salt that the tables lack: about the least that they list for a common one."""
ION_T_RANGE = (276.15, 338.15)
"""The temperatures of the measurements behind the ion parameters, K."""


def pure_permittivity(T: Values, coefficients: Sequence[float]) -> Values:
    """D = d1 + d2/T + d3 T + d4 T² + d5 T³ (eq. 4).

    Args:
        T: Temperature, K: 176.6 to 323.15 for methanol, 293.15 to 323.15 for acetone.
        coefficients: d1 to d5, as in `TABLE_1`.

    Examples:
        >>> round(pure_permittivity(298.15, TABLE_1[ACETONE]), 2)
        19.1
    """
    d1, d2, d3, d4, d5 = coefficients
    return d1 + d2 / T + T * (d3 + T * (d4 + T * d5))


@cache
def _critical_constants(CAS: str) -> tuple[float, float, float]:
    constants = chemicals.Tc(CAS), chemicals.Vc(CAS), chemicals.omega(CAS)
    if None in constants:
        raise MissingDataError(f"{METHOD} needs the critical constants and acentric factor of {CAS}")
    return constants


def rackett_volumes(T: Values, CASs: Sequence[str]) -> list[Values]:
    """The molar volumes, m³/mol, from which the paper takes its volume fractions (eq. 7).

    Args:
        T: Temperature, K, below the critical ones.
        CASs: The solvents.

    Examples:
        >>> round(1e6 * rackett_volumes(298.15, [ACETONE])[0], -1)
        80.0
    """
    return [rackett(T, *_critical_constants(CAS)) for CAS in CASs]


def solvent_permittivity(sample: Sample) -> Values:
    """A salt-free mixture's permittivity as Σ φ_i ε_i, with volume fractions φ by Rackett's equation (eq. 4 to 7).

    Solvents other than methanol and acetone take the model's pure values.
    """
    pures = [
        pure_permittivity(sample.T, TABLE_1[CAS]) if CAS in TABLE_1 else sample.pure("permittivity", CAS)
        for CAS in sample.zs
    ]
    return volume_average(list(sample.zs.values()), rackett_volumes(sample.T, list(sample.zs)), pures)


class IonParameter(NamedTuple):
    alpha: float
    general: bool
    """Whether it is Table 9's value for any cation or any anion, for want of the ion's own."""


def ion_parameter(ion: str, charge: int, solvent: str) -> IonParameter:
    """α of an ion in water, methanol or ethanol.

    Args:
        ion: As in "Na+" or "SO4-2".
        charge: Its charge number.
        solvent: The CAS number of water, methanol or ethanol.

    Examples:
        >>> ion_parameter("Na+", 1, WATER)
        IonParameter(alpha=3.62, general=False)
    """
    if ion in ION_PARAMETERS[solvent]:
        return IonParameter(ION_PARAMETERS[solvent][ion], False)
    of_cations, of_anions = TABLE_9[solvent]
    return IonParameter(of_anions if charge < 0 else of_cations, True)


def fit_ion_parameters(
    ion_zs: Mapping[str, Sequence[float]],
    permittivities: Sequence[float],
    solvent: float | Sequence[float],
    fixed: Mapping[str, float] | None = None,
) -> dict[str, float]:
    """The α of eq. 9 that minimise eq. 10, Σ ((D_calc − D_exp)/D_calc)².

    Args:
        ion_zs: Each ion's mole fraction at every point.
        permittivities: The measured ones.
        solvent: The salt-free permittivity, or one for each point.
        fixed: At least one ion's α. Salts are neutral, so data fix only sums of α.

    Examples:
        >>> fitted = fit_ion_parameters({"Na+": [0.017389], "Cl-": [0.017389]}, [66.38], 78.405, fixed={"Cl-": 6.80})
        >>> round(fitted["Na+"], 2)
        3.62
    """
    fixed = dict(fixed or {})
    free = [ion for ion in ion_zs if ion not in fixed]
    ratio = np.asarray(permittivities, dtype=float) / np.asarray(solvent, dtype=float)
    zs = {ion: np.asarray(values, dtype=float) for ion, values in ion_zs.items()}
    if not free or any(z.shape != ratio.shape for z in zs.values()):
        raise ValueError("give one mole fraction a point for every ion, and leave at least one ion free")
    if not np.all(ratio > 0) or not all(np.all(z >= 0) for z in zs.values()):
        raise ValueError("permittivities must be positive, and mole fractions not negative or NaN")
    held = [ion for ion in fixed if ion in zs]
    # Eq. 10's residual is 1 − (D_exp/D_s)(1 + Σ α x): linear in α.
    target = 1.0 - ratio / zuber(1.0, [zs[ion] for ion in held], [[fixed[ion]] for ion in held], [1.0])
    alphas, _, rank, _ = np.linalg.lstsq(np.array([ratio * zs[ion] for ion in free]).T, target, rcond=1e-6)
    if rank < len(free):
        raise ValueError(f"the data do not separate {', '.join(free)}: put one ion's α in `fixed`")
    return {**fixed, **dict(zip(free, alphas.tolist()))}


def _equation(CASs: tuple[str, ...] | None, T_range: tuple[float, float]) -> Equation:
    return Equation(METHOD, "permittivity", CASs, solvent_permittivity, T_range, 0.15, (SOURCE,))


PACK = Pack(METHOD, equations=(_equation((METHANOL,), (176.6, 323.15)), _equation(None, (288.15, 353.15))))
