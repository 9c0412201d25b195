"""Profiles of unmeasured pairs, from Gaussian processes over the measured ones.

One set of processes learns what UNIFAC gets wrong, and another the whole value, for compounds without its groups. Each
gives a quantity of the ordered pair (a, b), such as ln γ of a at infinite dilution in b. Its kernel is the sum of a
symmetric and an antisymmetric one, as in `mixing.gaussian_process`.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from chemicals.elements import simple_formula_parser

from ...compounds.ions import component_ions
from ...compounds.names import known_compound
from ...compounds.smiles import count_groups
from ...compounds.volatility import boiling_point, molecular_volume
from ...equations.conditions import T_REFERENCE, WATER
from ...equations.elementwise import Array, Mask, Range
from ...equations.kernel import similarity
from ...equations.least_squares import levenberg_marquardt
from ...packs.entries import ACTIVITY, ActivityTerm
from ...packs.library import Library
from ...pure.descriptors import GROUPS, hildebrand_heat, hydrophobicity, polar_sites
from ..protocols import T_ACTIVITIES
from .profiles import (
    ENTHALPY,
    GIBBS,
    PROFILE_SIZE,
    T_ENTHALPY,
    T_WARM,
    WARM_ENTHALPY,
    X_ENTHALPY,
    X_GIBBS,
    as_term,
    first_guess,
    least_thermodynamic_factor,
    prior_rows,
    refit_as_miscible,
    usual_spreads,
)
from .unifac import unifac_profile

PREDICTED_SOURCE = "predicted from modified UNIFAC 2.0 and the bank's measured pairs"


T_PREDICTED = (283.15, 423.15)
"""Where a predicted pair counts as known, K: the range of most measured ones."""
QUANTITIES = {"end": (0, 4), "middle": (2, 2), "heat": (6, 8)}
"""The three values of a profile that are learnt, with their places for the pair (a, b) and for the pair (b, a)."""
ASINH_SCALES = {"residual": 0.6, "whole": 2.5}
"""For each set of processes, the scale s with which a value y is learnt as asinh(y/s). Chosen by trial."""
WHOLE_SHARE = 0.3
"""The weight of the whole value's prediction where both sets answer, whose errors partly cancel. Chosen by trial."""
PARITIES = np.array([1.0, 1.0, -1.0, -1.0])
"""Two kernels are symmetric in the order of a pair, and two antisymmetric."""
SHALLOW_GAP = -0.08
"""A gap with a least thermodynamic factor above this is more likely the equation's than the pair's. By trial."""

T_ROOM_UPWARDS = (T_REFERENCE - 10.0, T_ACTIVITIES[1])
"""The temperatures over which such a gap is closed, K."""
WITHOUT_UNIFAC = np.array([1.5, 4.0, 1.5, 4.0, 1.5, 2.0, 1.5, 1.5, 1.5, 2.0, 2.0])
"""The factors on a profile's spreads where UNIFAC gives no shape between the learnt values. Chosen by trial."""
MAX_ATOMS = 70
"""Of a molecule's atoms other than hydrogen. No measured pair has a larger one."""


def structure_descriptors(CAS: str) -> Array | None:
    """The vector that describes a compound by little but its structure; None unless it is water or organic.

    It has eight bulk properties, each of the order of 1, and then the root of the concentration of each polar site and
    functional group. A missing boiling point is guessed from the size and the hydrogen bonds.
    """
    found = known_compound(CAS)
    if found is None or not found.smiles or "." in found.smiles or component_ions(CAS):
        return None
    groups = count_groups(found.smiles)
    carbons = simple_formula_parser(found.formula).get("C", 0)
    if (CAS != WATER and not carbons) or groups["heavy"] > MAX_ATOMS:
        return None
    volume = molecular_volume(CAS)
    donors, acceptors, dipoles = polar_sites(groups)
    Tb = boiling_point(CAS) or min(750.0, 300.0 + 1.3 * volume + 50.0 * donors)
    cohesive_energy = max(hildebrand_heat(Tb), 1000.0) / volume
    bulk = [
        math.log(volume),
        volume / 100.0,
        hydrophobicity(carbons, acceptors),
        Tb / 100.0,
        math.log(cohesive_energy),
        math.log(found.MW / volume),
        min(donors, 3.0),
        min(acceptors, 4.0),
    ]
    counts = (donors, acceptors, dipoles, *(groups[name] for name in GROUPS))
    return np.array([*bulk, *(math.sqrt(count / volume) for count in counts)])


def with_quantities(base: Array, end: Sequence[float], middle: Sequence[float], heat: Sequence[float]) -> Array:
    """A profile raised by so much in each learnt value, for the pair and for its reverse, and smoothly in between.

    With s = x1 − x2, Gᴱ / (x1 x2 RT) gains a cubic in s through its two ends and its middle, and Hᴱ / (x1 x2 RT) a
    straight line through s = ±½. The warm enthalpy gains the same in J/mol.
    """
    profile = base.copy()
    s = 2.0 * X_GIBBS - 1.0
    centre = 0.5 * sum(middle)
    mean_end = 0.5 * sum(end)
    odd_part = 0.5 * (end[1] - end[0]) * s * (0.5 + 0.5 * s**2)
    profile[GIBBS] += centre + odd_part + (mean_end - centre) * s**2
    profile[ENTHALPY] += 0.5 * sum(heat) + (heat[1] - heat[0]) * (2.0 * X_ENTHALPY - 1.0)
    profile[WARM_ENTHALPY] += 0.5 * sum(heat) * T_ENTHALPY / T_WARM
    return profile


class ExpectedProfile(NamedTuple):
    """A pair's predicted profile, with the standard deviation of each value."""

    profile: Array
    spreads: Array
    error: float
    """Half-width of the 95 % interval of Gᴱ / (x1 x2 RT)."""


class ActivityPredictor:
    """Predicts NRTL parameters, from the arrays that `bank.activity.training` makes."""

    def __init__(self, arrays: Mapping[str, np.ndarray]) -> None:
        self.arrays = arrays
        self.positions = {CAS: i for i, CAS in enumerate(arrays["CASs"].tolist())}
        self.descriptors = arrays["descriptors"].astype(float)
        self._covariances = lru_cache(maxsize=4096)(self._find_covariances)

    def _find_covariances(self, CAS: str) -> dict[str, Array] | None:
        """A compound's covariances with the training compounds, by process; None without descriptors."""
        position = self.positions.get(CAS, -1)
        if position >= 0:
            own = self.descriptors[position]
        else:
            found = structure_descriptors(CAS)
            if found is None:
                return None
            own = (found - self.arrays["centre"]) / self.arrays["spread"]
        same = np.arange(len(self.descriptors)) == position
        covariances = {}
        for kind, quantity in product(ASINH_SCALES, QUANTITIES):
            process = f"{kind} {quantity}"
            kernels = zip(self.arrays[f"{process} scales"], self.arrays[f"{process} mix"])
            covariances[process] = np.array(
                [similarity(own * s, self.descriptors * s, same, mix) for s, mix in kernels]
            )
        return covariances

    def _quantities(self, kind: str, a: Mapping[str, Array], b: Mapping[str, Array]) -> list[list[float]]:
        """Each learnt value by one set of processes, for the pair (a, b) and its reverse, from their covariances k.

        A value is s sinh(Σ w_cd (k(a, c) k(b, d) ± k(a, d) k(b, c))), over the kernels and the measured pairs (c, d).
        """
        found = []
        for quantity in QUANTITIES:
            process = f"{kind} {quantity}"
            c, d = self.arrays[f"{process} pairs"]
            weights = self.arrays[f"{process} weights"]
            straight = np.einsum("kp,kp,p->k", a[process].take(c, axis=1), b[process].take(d, axis=1), weights)
            crossed = np.einsum("kp,kp,p->k", a[process].take(d, axis=1), b[process].take(c, axis=1), weights)
            both_orders = np.array([(straight + PARITIES * crossed).sum(), (crossed + PARITIES * straight).sum()])
            within_measured = both_orders.clip(*self.arrays[f"{process} limits"])
            found.append((ASINH_SCALES[kind] * np.sinh(within_measured)).tolist())
        return found

    def expected(self, first: str, second: str) -> ExpectedProfile | None:
        """The predicted profile of a pair; None unless both compounds are water or organic molecules.

        Its error grows with the size of Gᴱ, for each compound that is in no measured pair, and without UNIFAC. The
        numbers for that were chosen by trial.
        """
        a = self._covariances(first)
        b = self._covariances(second)
        if a is None or b is None:
            return None
        whole = self._quantities("whole", a, b)
        unifac = unifac_profile(first, second)
        if unifac is None:
            profile = with_quantities(np.zeros(PROFILE_SIZE), *whole)
            spreads = usual_spreads(profile) * WITHOUT_UNIFAC
        else:
            whole_less_unifac = np.array(whole) - unifac[np.array(list(QUANTITIES.values()))]
            residuals = np.array(self._quantities("residual", a, b))
            corrections = residuals + WHOLE_SHARE * np.tanh(whole_less_unifac - residuals)
            profile = with_quantities(unifac, *corrections)
            spreads = usual_spreads(profile)
        new_compounds = sum(CAS not in self.positions for CAS in (first, second))
        error = (0.45 + 0.12 * np.abs(profile[GIBBS]).max()) * (1.0 + 0.4 * new_compounds + 0.6 * (unifac is None))
        return ExpectedProfile(profile, spreads, float(error))

    def term(self, first: str, second: str, miscible: Range | None) -> ActivityTerm | None:
        """NRTL parameters fitted to a pair's predicted profile, with `first` as component 1; None without a profile.

        `miscible` has the temperatures at which the pair is known to mix in any ratio, if there are any.
        """
        expected = self.expected(first, second)
        if expected is None:
            return None
        profiles = expected.profile[None]
        blocks = prior_rows(profiles, 0.4 * expected.spreads[None])  # tightly, since nothing else pulls
        theta, _ = levenberg_marquardt(blocks, first_guess(profiles, 0.3), 30, tolerance=0.01)
        if miscible is not None:
            theta = refit_as_miscible(blocks, theta, np.array([miscible]))
        elif has_shallow_gap(theta)[0]:
            theta = refit_as_miscible(blocks, theta, np.array([T_ROOM_UPWARDS]))
        return replace(as_term(theta[:, 0], T_PREDICTED, expected.error, 0, (PREDICTED_SOURCE,)), basis="predicted")


def has_shallow_gap(theta: Array) -> Mask:
    """Which of the pairs with these unknowns have no gap from room temperature up, or one too shallow to believe."""
    return least_thermodynamic_factor(theta, np.tile(T_ROOM_UPWARDS, (theta.shape[1], 1))) > SHALLOW_GAP


@lru_cache(maxsize=16)
def activity_predictor(library: Library) -> ActivityPredictor | None:
    """What predicts a library's unmeasured pairs; None if no pack has trained it."""
    arrays = library.predictor(ACTIVITY)
    return None if arrays is None else ActivityPredictor(arrays)
