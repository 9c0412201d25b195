"""A pair's profile, a few values of its excess Gibbs energy and enthalpy, and the NRTL parameters that have it.

NRTL parameters are far from unique, so priors and predictions are made for profiles.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ...equations.conditions import WATER
from ...equations.elementwise import Array, Indices, Range, Values
from ...equations.least_squares import Residuals, levenberg_marquardt
from ...equations.nrtl import NRTL_UNKNOWNS, BinaryNRTL, thermo_coefficients
from ...packs.entries import ActivityTerm, Pair
from ...packs.library import Library
from ...properties import DENSITY, VISCOSITY
from ..protocols import T_ACTIVITIES

T_GIBBS, T_ENTHALPY, T_WARM = 335.0, 303.0, 383.0
X_GIBBS = np.array([0.0, 0.25, 0.5, 0.75, 1.0])
X_ENTHALPY = np.array([0.05, 0.25, 0.5, 0.75, 0.95])
GIBBS, ENTHALPY, WARMING = slice(0, 5), slice(5, 10), 10
"""A profile is Gᴱ/(x1 x2 RT) at `X_GIBBS`, Hᴱ/(x1 x2 RT) at `X_ENTHALPY`, and the latter's middle at `T_WARM`."""
SIZE = 11

TYPICAL = np.array([0.5, 0.0, 0.0, 0.5, 0.0, 0.0, 0.33, 0.0])
SPREADS = np.array([3.0, 4.0, 8.0, 3.0, 4.0, 8.0, 0.17, 0.05])
"""The prior of the unknowns themselves."""
LEAST_FACTOR = 0.02
_X_STABLE = 1.0 / (1.0 + np.exp(np.linspace(-4.0, 4.0, 25)))


def profile_of(theta: Array) -> Array:
    """One row a pair."""
    return np.vstack(
        [
            BinaryNRTL(theta, T_GIBBS).gibbs(X_GIBBS[:, None]),
            BinaryNRTL(theta, T_ENTHALPY).enthalpy(X_ENTHALPY[:, None]),
            BinaryNRTL(theta, T_WARM).enthalpy(0.5),
        ]
    ).T


def usual_spreads(profiles: Array) -> Array:
    """How far a predicted profile is typically off."""
    spreads = np.array([0.14, 0.12, 0.08, 0.12, 0.14, 0.6, 0.25, 0.15, 0.25, 0.6, 0.3])
    return spreads + np.array([0.05, 0.1, 0.05, 0.1, 0.05, 0.25, 0.1, 0.07, 0.1, 0.25, 0.1]) * np.abs(profiles)


def _gibbs_miss(theta: Array, x: Array, T: Array, value: Array, spread: Array) -> Array:
    return (BinaryNRTL(theta, T).gibbs(x) - value) / spread


def enthalpy_miss(theta: Array, x: Array, T: Array, value: Array, spread: Array) -> Array:
    return (BinaryNRTL(theta, T).enthalpy(x) - value) / spread


def _unknown_miss(theta: Array, place: Array) -> Array:
    k = place.astype(int)
    return (np.choose(k, theta) - TYPICAL[k]) / SPREADS[k]


def _instability(theta: Array, x: Array, T: Array) -> Array:
    return np.minimum(BinaryNRTL(theta, T).thermodynamic_factor(x) - LEAST_FACTOR, 0.0) / 0.002


def _table(misses: Callable[..., Array], pairs: Indices, *columns: Values, dof: float = math.inf) -> Residuals:
    """Rows from columns that broadcast to one line a pair."""
    problem, *flat = (column.ravel() for column in np.broadcast_arrays(pairs[:, None], *columns))
    return Residuals(misses, problem, tuple(flat), np.ones(len(problem)), dof)


def prior_rows(profiles: Array, spreads: Array) -> list[Residuals]:
    """Ties to the profiles, to their plain continuation to 250 and 500 K, and to ordinary parameters."""
    pairs, ends = np.arange(len(profiles)), [0, 2, 4]
    gibbs, enthalpy = profiles[:, GIBBS][:, ends], profiles[:, ENTHALPY][:, ends]
    far = np.hstack([gibbs + enthalpy * (T_ENTHALPY / T - T_ENTHALPY / T_GIBBS) for T in T_ACTIVITIES])
    far_spreads = 0.25 + 0.2 * np.abs(far) + np.tile(2.0 * spreads[:, GIBBS][:, ends], 2)
    heat_x, heat_T = np.append(X_ENTHALPY, 0.5), np.append(np.full(len(X_ENTHALPY), T_ENTHALPY), T_WARM)
    return [
        _table(_gibbs_miss, pairs, X_GIBBS, T_GIBBS, profiles[:, GIBBS], spreads[:, GIBBS], dof=4.0),
        _table(enthalpy_miss, pairs, heat_x, heat_T, profiles[:, 5:], spreads[:, 5:], dof=4.0),
        _table(_gibbs_miss, pairs, np.tile(X_GIBBS[ends], 2), np.repeat(T_ACTIVITIES, 3), far, far_spreads),
        _table(_unknown_miss, pairs, np.arange(float(NRTL_UNKNOWNS))),
    ]


def _heat_capacity_miss(theta: Array, x: Array, T: Array) -> Array:
    """Of Cpᴱ / (x1 x2 R): a gentle pull towards the usual, and walls around what real pairs have."""
    found = (
        (T + 1.0) * BinaryNRTL(theta, T + 1.0).enthalpy(x) - (T - 1.0) * BinaryNRTL(theta, T - 1.0).enthalpy(x)
    ) / 2.0
    beyond = found - found.clip(-3.0, 8.0 + 14.0 * np.abs(1.0 - 2.0 * x))
    return (found - 1.0) / 4.0 + beyond / 0.3


def heat_capacity_rows(pairs: Indices) -> Residuals:
    """Bubble points say little about the excess heat capacity, and left free it can be half of the whole."""
    x, T = np.meshgrid([0.2, 0.5, 0.8], [285.0, 325.0, 390.0])
    return _table(_heat_capacity_miss, pairs, x.ravel(), T.ravel())


def _stable_grid(T_ranges: Array) -> tuple[Array, Array]:
    T = np.linspace(T_ranges[:, 0], T_ranges[:, 1], 16, axis=1)
    return np.tile(_X_STABLE, T.shape[1]), np.repeat(T, len(_X_STABLE), axis=1)


def least_thermodynamic_factor(theta: Array, T_ranges: Array) -> Array:
    x, T = _stable_grid(T_ranges)
    return BinaryNRTL(theta[:, :, None], T).thermodynamic_factor(x).min(1)


def keep_mixed(blocks: Sequence[Residuals], theta: Array, T_ranges: Array) -> Array:
    """Refit the pairs that split within their `T_ranges`, in which they are known to mix; NaN for no such range."""
    with np.errstate(invalid="ignore"):
        is_wrong = least_thermodynamic_factor(theta, T_ranges) < 0.5 * LEAST_FACTOR
    if not is_wrong.any():
        return theta
    blocks = [rows.of(is_wrong) for rows in blocks]
    constraint = _table(_instability, np.flatnonzero(is_wrong), *_stable_grid(T_ranges[is_wrong]))
    for weight in (1e-3, 1.0):  # gently first, or the fit sticks at the wall
        theta, _ = levenberg_marquardt([*blocks, constraint._replace(weight=weight * constraint.weight)], theta, 25)
    return theta


def first_guess(profiles: Array, alpha: float) -> Array:
    """Each direction's τ from the end that it mostly governs."""
    first, second = profiles[:, 0], profiles[:, 4]
    theta = np.zeros((NRTL_UNKNOWNS, len(profiles)))
    theta[0], theta[3] = (
        np.where(end > 2.0, end - 0.5, 0.5 * end + 0.4 * (end - other).clip(-2, 2))
        for end, other in ((second, first), (first, second))
    )
    theta[1] = theta[4] = 0.5 * profiles[:, 7]
    theta[6] = alpha
    return theta


def lopsided_guesses(count: int) -> list[Array]:
    """Starts for minima that the ordinary ones miss.

    None has a negative α: that fits ethanol + water better, but splits its ternaries where they mix.
    """
    guesses = np.zeros((2, NRTL_UNKNOWNS, count))
    for theta, taus in zip(guesses, ((0.8, 3.0), (3.0, 0.8))):
        theta[0], theta[3], theta[6] = *taus, 0.4
    return list(guesses)


def mixing_range(library: Library, pair: Pair) -> Range | None:
    """Where a pair mixes in any ratio, by whole isotherms of its density, or else of its viscosity."""
    density, viscosity = (found and found[1] for found in (library.pair(p, *pair) for p in (DENSITY, VISCOSITY)))
    if density and density.T_miscible:
        coldest = density.T_miscible[0]
    elif viscosity and viscosity.x_range[0] < 0.2 < 0.8 < viscosity.x_range[1] and viscosity.x_gap is None:
        coldest = viscosity.T_range[0]
    else:
        return None
    # On cooling, organic pairs come nearer to splitting, and aqueous ones mostly do not.
    return max(T_ACTIVITIES[0], coldest - (60.0 if WATER in pair else 20.0)), T_ACTIVITIES[1]


def as_term(theta: Array, T_range: Range, error: float, points: int, sources: tuple[str, ...]) -> ActivityTerm:
    tau12, tau21, alpha = (tuple(float(f"{c:.7g}") for c in part) for part in thermo_coefficients(theta))
    return ActivityTerm(tau12, tau21, alpha, T_range, float(f"{error:.2g}"), points, sources)
