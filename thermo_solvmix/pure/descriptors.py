"""The numbers that describe a compound to the predictor, and the domain in which it may be asked."""

import math
from collections import Counter

import chemicals
import numpy as np

from ..compounds.names import compound
from ..compounds.smiles import count_groups
from ..compounds.volatility import SOLID_BELOW_K
from ..equations.conditions import P_AMBIENT, T_REFERENCE, WATER
from ..equations.elementwise import Array
from ..errors import MissingDataError
from ..properties import PREDICTED_PROPERTIES, VISCOSITY
from .liquid import CatalogLiquid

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
LN_VOLUME, LN_VISCOSITY, HYDROPHOBICITY, DONORS = 0, 1, 2, 11  # positions in the vector

MIN_BOILING_POINT, MAX_MELTING_POINT, MAX_HEAVY_ATOMS = 295.0, SOLID_BELOW_K, 40
MAX_HYDROPHOBICITY = math.log(5.6)
"""Beyond about five carbons for each hydrogen-bond acceptor a liquid hardly mixes with water."""


def _in_domain(liquid: CatalogLiquid, groups: Counter[str]) -> bool:
    Tm, Tb, found = liquid.objects.Tm, liquid.objects.Tb, compound(liquid.CAS)
    is_organic = "C" in chemicals.simple_formula_parser(found.formula) and not groups["other"]
    is_molecule = "." not in found.smiles and found.smiles.count("+") == found.smiles.count("-")
    # Handbook melting points can be wrong, so a measured liquid range counts too.
    measured = [curve.T_range[0] for prop in PREDICTED_PROPERTIES if (curve := liquid.curve(prop))]
    melts_low = min([Tm or math.inf, *measured]) < MAX_MELTING_POINT
    boils_high = Tb > MIN_BOILING_POINT if Tb else bool(measured)
    is_liquid = melts_low and boils_high and 0 < groups["heavy"] <= MAX_HEAVY_ATOMS
    return liquid.CAS == WATER or (is_organic and is_molecule and is_liquid)


def polar_sites(groups: Counter[str]) -> tuple[float, float, float]:
    """Hydrogen-bond donors, acceptors, and strong dipoles."""
    donors = sum(groups[name] for name in _DONORS) + 0.3 * groups["amine_NH"]
    acceptors = sum(groups[name] for name in _ACCEPTORS)
    dipoles = sum(groups[name] for name in ("amide", "nitrile", "nitro", "oxo")) + 0.6 * groups["ketone"]
    return donors, acceptors, dipoles + 0.4 * groups["ester"]


def describe(liquid: CatalogLiquid) -> Array | None:
    """A compound's descriptors, or None if it is not an ordinary liquid near room temperature."""
    groups = count_groups(compound(liquid.CAS).smiles)
    if not _in_domain(liquid, groups):
        return None
    try:
        volume = 1e6 * liquid.volume(T_REFERENCE, P_AMBIENT)
        ln_viscosity = liquid.working(VISCOSITY, T_REFERENCE, P_AMBIENT) + math.log(1e3)
        expansion = 1e2 * math.log(1e6 * liquid.volume(T_REFERENCE + 10.0, P_AMBIENT) / volume)
    except MissingDataError:
        return None
    Tb = liquid.objects.Tb or 550.0
    donors, acceptors, dipoles = polar_sites(groups)
    carbons = chemicals.simple_formula_parser(compound(liquid.CAS).formula).get("C", 0)
    cohesion = (23.7 * Tb + 0.02 * Tb**2 - 2950.0) * 4.184 / volume  # Hildebrand's rule, J/cm³
    bulk = [
        math.log(volume),
        min(ln_viscosity, 7.0),
        math.log((carbons + 0.5) / (acceptors + 0.1)),
        min(max(expansion, 0.2), 1.8),
        Tb / 100.0,
        math.log(max(cohesion, 50.0)),
        math.log(liquid.MW / volume),
        groups["heavy"] / volume,
        *(math.sqrt(count / volume) for count in (donors, acceptors, dipoles)),
        min(donors, 3.0),
    ]
    return np.array([*bulk, *(math.sqrt(groups[name] / volume) for name in GROUPS)])
