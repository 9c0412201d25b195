"""Profiles of unmeasured pairs, from Gaussian processes over the measured ones.

One set of processes learns what UNIFAC gets wrong, and another the whole value, for compounds without its groups. Each
gives a quantity of the ordered pair (a, b), such as ln γ of a at infinite dilution in b. Its kernel is the sum of a
symmetric and an antisymmetric one, as in `model.prediction`.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from chemicals.elements import simple_formula_parser

from ...compounds.ions import component_ions
from ...compounds.names import known_compound
from ...compounds.smiles import count_groups
from ...compounds.volatility import boiling_point, molecular_volume
from ...equations.conditions import T_REFERENCE, WATER
from ...equations.elementwise import Array, Range
from ...equations.kernel import similarity
from ...equations.least_squares import levenberg_marquardt
from ...packs.entries import ACTIVITY, ActivityTerm
from ...packs.library import Library
from ...pure.descriptors import GROUPS, polar_sites
from ..protocols import T_ACTIVITIES
from .profiles import (
    ENTHALPY,
    GIBBS,
    SIZE,
    T_ENTHALPY,
    T_WARM,
    WARMING,
    X_ENTHALPY,
    X_GIBBS,
    as_term,
    first_guess,
    keep_mixed,
    least_thermodynamic_factor,
    prior_rows,
    usual_spreads,
)
from .unifac import unifac_profile

PREDICTED_SOURCE = "predicted from modified UNIFAC 2.0 and the bank's measured pairs"
T_PREDICTED = (283.15, 423.15)
QUANTITIES = {"end": (0, 4), "middle": (2, 2), "heat": (6, 8)}
"""Their places in the profile of (a, b), and in that of (b, a)."""
SOFTENING = {"residual": 0.6, "whole": 2.5}
"""Larger values are learnt on a logarithmic scale."""
WHOLE_SHARE = 0.3
"""Where both sets answer, their errors partly cancel."""
PARITIES = np.array([1.0, 1.0, -1.0, -1.0])
SHALLOW = -0.08
"""A predicted gap with a stiffness above this is more likely the equation's than the pair's."""


def structure(CAS: str) -> Array | None:
    """A compound's descriptors, which need little but its structure; None unless it is water or an organic molecule."""
    found = known_compound(CAS)
    if found is None or not found.smiles or "." in found.smiles or component_ions(CAS):
        return None
    groups, carbons = count_groups(found.smiles), simple_formula_parser(found.formula).get("C", 0)
    if (CAS != WATER and not carbons) or groups["heavy"] > 70:
        return None
    volume, (donors, acceptors, dipoles) = molecular_volume(CAS), polar_sites(groups)
    Tb = boiling_point(CAS) or min(750.0, 300.0 + 1.3 * volume + 50.0 * donors)
    cohesion = max(23.7 * Tb + 0.02 * Tb**2 - 2950.0, 1000.0) / volume  # Hildebrand's rule
    bulk = [
        math.log(volume),
        volume / 100.0,
        math.log((carbons + 0.5) / (acceptors + 0.1)),
        Tb / 100.0,
        math.log(cohesion),
    ]
    bulk += [math.log(found.MW / volume), min(donors, 3.0), min(acceptors, 4.0)]
    counts = (donors, acceptors, dipoles, *(groups[name] for name in GROUPS))
    return np.array([*bulk, *(math.sqrt(count / volume) for count in counts)])


def with_quantities(base: Array, end: Sequence[float], middle: Sequence[float], heat: Sequence[float]) -> Array:
    """A profile raised by so much in each quantity, and smoothly in between."""
    profile, s = base.copy(), 2.0 * X_GIBBS - 1.0
    centre, rim = 0.5 * sum(middle), 0.5 * sum(end)
    profile[GIBBS] += centre + 0.5 * (end[1] - end[0]) * s * (0.5 + 0.5 * s**2) + (rim - centre) * s**2
    profile[ENTHALPY] += 0.5 * sum(heat) + (heat[1] - heat[0]) * (2.0 * X_ENTHALPY - 1.0)
    profile[WARMING] += 0.5 * sum(heat) * T_ENTHALPY / T_WARM
    return profile


class Expected(NamedTuple):
    profile: Array
    spreads: Array
    error: float
    """As in `ActivityTerm`."""


class ActivityPredictor:
    """The trained arrays, which `bank.activity.training` makes."""

    def __init__(self, arrays: Mapping[str, np.ndarray]) -> None:
        self.arrays = arrays
        self.positions = {CAS: i for i, CAS in enumerate(arrays["CASs"].tolist())}
        self.descriptors = arrays["descriptors"].astype(float)
        self._likeness = lru_cache(maxsize=4096)(self._find_likeness)

    def _find_likeness(self, CAS: str) -> dict[str, Array] | None:
        """To every training compound, by process and kernel."""
        position = self.positions.get(CAS, -1)
        if position >= 0:
            own = self.descriptors[position]
        elif (found := structure(CAS)) is not None:
            own = (found - self.arrays["centre"]) / self.arrays["spread"]
        else:
            return None
        same, likeness = np.arange(len(self.descriptors)) == position, {}
        for process in (f"{kind} {quantity}" for kind in SOFTENING for quantity in QUANTITIES):
            kernels = zip(self.arrays[f"{process} scales"], self.arrays[f"{process} mix"])
            likeness[process] = np.array([similarity(own * s, self.descriptors * s, same, mix) for s, mix in kernels])
        return likeness

    def _quantities(self, kind: str, a: Mapping[str, Array], b: Mapping[str, Array]) -> list[list[float]]:
        found = []
        for process in (f"{kind} {quantity}" for quantity in QUANTITIES):
            (i, j), weights = self.arrays[f"{process} pairs"], self.arrays[f"{process} weights"]
            straight = np.einsum("kp,kp,p->k", a[process].take(i, axis=1), b[process].take(j, axis=1), weights)
            crossed = np.einsum("kp,kp,p->k", a[process].take(j, axis=1), b[process].take(i, axis=1), weights)
            both = np.array([(straight + PARITIES * crossed).sum(), (crossed + PARITIES * straight).sum()])
            found.append((SOFTENING[kind] * np.sinh(both.clip(*self.arrays[f"{process} limits"]))).tolist())
        return found

    def expected(self, first: str, second: str) -> Expected | None:
        a, b = self._likeness(first), self._likeness(second)
        if a is None or b is None:
            return None
        whole, by_groups = self._quantities("whole", a, b), unifac_profile(first, second)
        if by_groups is None:
            profile = with_quantities(np.zeros(SIZE), *whole)
            spreads = usual_spreads(profile) * np.array([1.5, 4.0, 1.5, 4.0, 1.5, 2.0, 1.5, 1.5, 1.5, 2.0, 2.0])
        else:
            gaps = np.array(whole) - by_groups[np.array(list(QUANTITIES.values()))]
            residuals = np.array(self._quantities("residual", a, b))
            profile = with_quantities(by_groups, *(residuals + WHOLE_SHARE * np.tanh(gaps - residuals)))
            spreads = usual_spreads(profile)
        strangers = sum(CAS not in self.positions for CAS in (first, second))
        error = (0.45 + 0.12 * np.abs(profile[GIBBS]).max()) * (1.0 + 0.4 * strangers + 0.6 * (by_groups is None))
        return Expected(profile, spreads, float(error))

    def term(self, first: str, second: str, mixes: Range | None) -> ActivityTerm | None:
        """With `first` as component 1; None outside the domain. `mixes` is where the pair is known to."""
        if (expected := self.expected(first, second)) is None:
            return None
        blocks = prior_rows(expected.profile[None], 0.4 * expected.spreads[None])
        theta, _ = levenberg_marquardt(blocks, first_guess(expected.profile[None], 0.3), 30, tolerance=0.01)
        ambient = np.array([[T_REFERENCE - 10.0, T_ACTIVITIES[1]]])
        if mixes is not None or least_thermodynamic_factor(theta, ambient)[0] > SHALLOW:
            theta = keep_mixed(blocks, theta, ambient if mixes is None else np.array([mixes]))
        return replace(as_term(theta[:, 0], T_PREDICTED, expected.error, 0, (PREDICTED_SOURCE,)), basis="predicted")


@lru_cache(maxsize=16)
def activity_predictor(library: Library) -> ActivityPredictor | None:
    arrays = library.predictor(ACTIVITY)
    return None if arrays is None else ActivityPredictor(arrays)
