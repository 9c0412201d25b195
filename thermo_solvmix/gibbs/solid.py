"""A pure solid in equilibrium with a liquid."""

import numpy as np
from fluids.constants import R

from ..compounds.melting import Crystal
from ..equations.elementwise import Array

LARGEST_DEPRESSION = 0.5
"""Beyond this Tm/T − 1 the heat capacity's term is held, since a constant ΔCp would cancel the heat of fusion."""
ITERATIONS = 6
"""The heat capacity's term is small, so that few substitutions settle it."""


def melting_depression(solid: Crystal, ln_activity: Array) -> Array:
    """d = Tm/T − 1 at which a solid crystallises from a liquid where it has this activity, by Schröder and van Laar.

        −ln a = ΔH d / (R Tm) − (ΔCp / R) (d − ln(1 + d))

    ΔH is the heat of fusion at the melting point Tm, and ΔCp the jump in heat capacity there, taken as constant.
    """
    entropy = solid.heat_of_fusion / (R * solid.Tm)
    jump = solid.heat_capacity_jump / R
    without_jump = np.maximum(-ln_activity, 0.0) / entropy
    d = without_jump
    for _ in range(ITERATIONS):
        held = np.minimum(d, LARGEST_DEPRESSION)
        d = without_jump + jump / entropy * (held - np.log1p(held))
    return d
