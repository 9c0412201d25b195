"""The numbers that describe a compound to the predictor, and the domain in which it may be asked."""

import math
from collections import Counter

import chemicals
import numpy as np
from fluids.constants import calorie

from ..compounds.names import compound
from ..compounds.smiles import count_groups
from ..compounds.volatility import SOLID_ABOVE_K
from ..equations.conditions import T_REFERENCE, WATER
from ..equations.elementwise import Array, clip
from ..errors import MissingDataError
from ..properties import PREDICTED_PROPERTIES, VISCOSITY
from .liquid import CatalogLiquid
from .thermo_objects import TYPICAL_TB

# fmt: off
GROUPS = (
    "methyl", "methylene", "branch", "ring", "aromatic", "alkene", "hydroxyl", "acidic_OH", "hindered_OH", "water",
    "ether", "ketone", "ester", "acid", "amide", "amide_NH", "nitrile", "nitro", "amine_NH", "tertiary_amine",
    "aromatic_N", "oxo", "sulfur", "fluorine", "chlorine", "heavy_halogen", "acidic_CH", "silicon",
)
_ACCEPTORS = (
    "hydroxyl", "water", "ether", "ketone", "ester", "acid", "amide", "nitrile", "amine_NH", "tertiary_amine",
    "aromatic_N", "oxo",
)
# fmt: on
_DONORS = ("hydroxyl", "water", "acid", "amide_NH")


LN_VOLUME = 0
LN_VISCOSITY = 1
HYDROPHOBICITY = 2
DONORS = 11
"""The positions of four descriptors in the vector that `describe` gives."""

MIN_BOILING_POINT = 295.0  # K
MAX_HEAVY_ATOMS = 40
"""With the melting point, these two bound the liquids that the measured pairs cover."""
MAX_HYDROPHOBICITY = math.log(5.6)
"""Beyond about five carbons for each hydrogen-bond acceptor a liquid hardly mixes with water."""


def _is_ordinary_liquid(liquid: CatalogLiquid, groups: Counter[str]) -> bool:
    """Whether a compound is water, or a neutral organic molecule that is liquid near room temperature."""
    found = compound(liquid.CAS)
    is_organic = "C" in chemicals.simple_formula_parser(found.formula) and not groups["other"]
    is_molecule = "." not in found.smiles and found.smiles.count("+") == found.smiles.count("-")
    # Handbook melting points can be wrong, so a measured liquid range counts too.
    curves = filter(None, map(liquid.curve, PREDICTED_PROPERTIES))
    measured_from = [curve.T_range[0] for curve in curves]
    melts_low = min([liquid.objects.Tm or math.inf, *measured_from]) < SOLID_ABOVE_K
    boils_high = liquid.objects.Tb > MIN_BOILING_POINT if liquid.objects.Tb else bool(measured_from)
    is_liquid = melts_low and boils_high and 0 < groups["heavy"] <= MAX_HEAVY_ATOMS
    return liquid.CAS == WATER or (is_organic and is_molecule and is_liquid)


def polar_sites(groups: Counter[str]) -> tuple[float, float, float]:
    """A molecule's numbers of hydrogen-bond donors, acceptors and strong dipoles, from its counts of groups.

    Weak ones count as fractions, which were chosen by trial.
    """
    donors = sum(groups[name] for name in _DONORS) + 0.3 * groups["amine_NH"]
    acceptors = sum(groups[name] for name in _ACCEPTORS)
    strong_dipoles = sum(groups[name] for name in ("amide", "nitrile", "nitro", "oxo"))
    dipoles = strong_dipoles + 0.6 * groups["ketone"] + 0.4 * groups["ester"]
    return donors, acceptors, dipoles


def hydrophobicity(carbons: int, acceptors: float) -> float:
    """ln(carbon atoms / hydrogen-bond acceptors), with a little added to each so that water and alkanes have one."""
    return math.log((carbons + 0.5) / (acceptors + 0.1))


def hildebrand_heat(Tb: float) -> float:
    """The heat of vaporisation at 25 °C in cal/mol, by Hildebrand's rule 23.7 Tb + 0.02 Tb² − 2950, with Tb in K."""
    return 23.7 * Tb + 0.02 * Tb**2 - 2950.0


def describe(liquid: CatalogLiquid) -> Array | None:
    """The vector that describes a compound to the predictors; None unless it is an ordinary liquid.

    It has twelve bulk properties at 25 °C, each of the order of 1 and held to the range of ordinary liquids, and then
    the root of the concentration of each functional group.
    """
    found = compound(liquid.CAS)
    groups = count_groups(found.smiles)
    if not _is_ordinary_liquid(liquid, groups):
        return None
    try:
        volume = 1e6 * liquid.volume(T_REFERENCE)  # cm³/mol
        ln_centipoise = liquid.ambient(VISCOSITY, T_REFERENCE) + math.log(1e3)
        expansion = 1e2 * math.log(1e6 * liquid.volume(T_REFERENCE + 10.0) / volume)  # % in 10 K
    except MissingDataError:
        return None
    Tb = liquid.objects.Tb or TYPICAL_TB
    donors, acceptors, dipoles = polar_sites(groups)
    carbons = chemicals.simple_formula_parser(found.formula).get("C", 0)
    cohesive_energy = hildebrand_heat(Tb) * calorie / volume  # J/cm³
    bulk = [
        math.log(volume),
        min(ln_centipoise, 7.0),
        hydrophobicity(carbons, acceptors),
        clip(expansion, 0.2, 1.8),
        Tb / 100.0,
        math.log(max(cohesive_energy, 50.0)),
        math.log(liquid.MW / volume),
        groups["heavy"] / volume,
        *(math.sqrt(count / volume) for count in (donors, acceptors, dipoles)),
        min(donors, 3.0),
    ]
    return np.array([*bulk, *(math.sqrt(groups[name] / volume) for name in GROUPS)])
