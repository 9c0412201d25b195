"""How fast a pair term grows in the cold, where its own rows do not tell: from the pairs whose rows do."""

import numpy as np

from ..equations.elementwise import Array
from ..pure.descriptors import DONORS, HYDROPHOBICITY, LN_VISCOSITY, LN_VOLUME

X = np.array([0.2, 0.35, 0.5, 0.65, 0.8])
LIMITS = (0.0, 5.5)
SMALL_TERM = 0.06
"""A term much smaller than this says little about its own rate."""


def trend_features(term: Array, first: Array, second: Array, is_aqueous: bool) -> Array:
    """d(term)/dτ at the mole fractions `X` is a weighted sum of these, by composition and feature.

    Hydrogen bonds and water's cages around a hydrophobic part melt on heating. What comes of size alone does not.
    """
    volumes = np.exp([first[LN_VOLUME], second[LN_VOLUME]])
    by_volume = X * volumes[0] / (X * volumes[0] + (1.0 - X) * volumes[1]) - X
    has_donor, larger = min(1.0, max(first[DONORS], second[DONORS])), (first, second)[int(volumes.argmax())]
    cages, contrast = is_aqueous * larger[HYDROPHOBICITY], first[LN_VISCOSITY] - second[LN_VISCOSITY]
    return np.column_stack([term, term * has_donor, term * cages, by_volume * contrast])


def learnt_growth(weights: Array, term: Array, first: Array, second: Array, is_aqueous: bool) -> float:
    """The rate whose slope is nearest to the predicted one. `term` has the values at `X`."""
    slope, pull = trend_features(term, first, second, is_aqueous) @ weights, len(X) * SMALL_TERM**2
    return round(
        float(np.clip((slope @ term + pull * (weights[0] + 0.5 * weights[1])) / (term @ term + pull), *LIMITS)), 2
    )
