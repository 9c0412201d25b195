"""How fast a pair term grows in the cold, where its own rows do not tell: from the pairs whose rows do."""

import numpy as np

from ..equations.elementwise import Array
from ..pure.descriptors import DONORS, HYDROPHOBICITY, LN_VISCOSITY, LN_VOLUME

TREND_FRACTIONS = np.array([0.2, 0.35, 0.5, 0.65, 0.8])
"""The mole fractions at which a term and its slope are compared."""
GROWTH_LIMITS = (0.0, 5.5)
"""The range that a predicted d ln(term)/dτ is held to. Chosen by trial."""
SMALL_TERM = 0.06
"""A term much smaller than this, in ln(viscosity), says little about its own rate. Chosen by trial."""


def trend_features(term: Array, first: Array, second: Array, is_aqueous: bool) -> Array:
    """The features of which a viscosity term's slope d(term)/dτ is a weighted sum, by composition and feature.

    `term` has its values at the `TREND_FRACTIONS`, and `first` and `second` are the compounds' descriptors. What comes
    of hydrogen bonds, and of water's shell around a hydrophobic part, melts on heating; what comes of size does not.
    """
    x = TREND_FRACTIONS
    volumes = np.exp([first[LN_VOLUME], second[LN_VOLUME]])
    volume_fraction = x * volumes[0] / (x * volumes[0] + (1.0 - x) * volumes[1])
    has_donor = min(1.0, max(first[DONORS], second[DONORS]))
    larger = first if volumes[0] >= volumes[1] else second
    hydration = is_aqueous * larger[HYDROPHOBICITY]
    ln_viscosity_ratio = first[LN_VISCOSITY] - second[LN_VISCOSITY]
    return np.column_stack([term, term * has_donor, term * hydration, (volume_fraction - x) * ln_viscosity_ratio])


def learnt_growth(weights: Array, term: Array, first: Array, second: Array, is_aqueous: bool) -> float:
    """A term's rate g = d ln(term)/dτ, as the ridge regression of its predicted slopes y on its values q.

        g = (y·q + λ g0) / (q·q + λ)

    The ridge λ pulls a small term towards g0, the rate of a pair with half a hydrogen-bond donor. `weights` are those
    of the `trend_features`, and `first` and `second` are the compounds' descriptors.
    """
    slopes = trend_features(term, first, second, is_aqueous) @ weights
    ridge = len(TREND_FRACTIONS) * SMALL_TERM**2
    usual_rate = weights[0] + 0.5 * weights[1]
    rate = (slopes @ term + ridge * usual_rate) / (term @ term + ridge)
    return round(float(np.clip(rate, *GROWTH_LIMITS)), 2)
