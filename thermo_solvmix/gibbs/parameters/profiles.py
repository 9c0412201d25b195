"""A pair's profile, which is eleven values of its excess Gibbs energy and enthalpy, and NRTL parameters that have it.

NRTL parameters are far from unique, so priors and predictions are made for profiles. Below, g = Gᴱ / (x1 x2 RT) and
h = Hᴱ / (x1 x2 RT), and `theta` has the unknowns of `equations.nrtl`, one column a pair. The standard deviations of the
priors were chosen by trial, on pairs that the fit had not seen.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ...equations.conditions import WATER
from ...equations.elementwise import Array, Indices, Range, Values, rounded, significant
from ...equations.least_squares import Residuals, levenberg_marquardt
from ...equations.nrtl import NRTL_UNKNOWNS, BinaryNRTL, thermo_coefficients
from ...packs.entries import ActivityTerm, Pair
from ...packs.library import Library
from ...properties import DENSITY, VISCOSITY
from ..protocols import T_ACTIVITIES

T_GIBBS = 335.0
T_ENTHALPY = 303.0
T_WARM = 383.0
"""K. Most bubble points are measured near the first, and most heats of mixing near the second."""
X_GIBBS = np.array([0.0, 0.25, 0.5, 0.75, 1.0])
X_ENTHALPY = np.array([0.05, 0.25, 0.5, 0.75, 0.95])

GIBBS = slice(0, 5)
"""The places in a profile of g at the mole fractions `X_GIBBS` and at `T_GIBBS`."""
ENTHALPY = slice(5, 10)
"""The places in a profile of h at the mole fractions `X_ENTHALPY` and at `T_ENTHALPY`."""
WARM_ENTHALPY = 10
"""The place in a profile of h at equal mole fractions and at `T_WARM`."""
PROFILE_SIZE = 11

TYPICAL_UNKNOWNS = np.array([0.5, 0.0, 0.0, 0.5, 0.0, 0.0, 0.33, 0.0])
UNKNOWN_SPREADS = np.array([3.0, 4.0, 8.0, 3.0, 4.0, 8.0, 0.17, 0.05])
"""The mean and the standard deviation of the prior on each unknown."""
LEAST_FACTOR = 0.02
"""The thermodynamic factor that a pair which is known to mix has at least: a margin above the zero of instability."""
_X_STABLE = 1.0 / (1.0 + np.exp(np.linspace(-4.0, 4.0, 25)))
"""The mole fractions at which stability is tested, evenly spaced in ln(x1/x2)."""


def profile_of(theta: Array) -> Array:
    """The profile of each pair that has these unknowns, one row a pair."""
    gibbs = BinaryNRTL(theta, T_GIBBS).gibbs(X_GIBBS[:, None])
    enthalpy = BinaryNRTL(theta, T_ENTHALPY).enthalpy(X_ENTHALPY[:, None])
    warm_enthalpy = BinaryNRTL(theta, T_WARM).enthalpy(0.5)
    return np.vstack([gibbs, enthalpy, warm_enthalpy]).T


def usual_spreads(profiles: Array) -> Array:
    """The standard deviation of each value of a predicted profile: a fixed part, and a share of the value itself."""
    fixed = np.array([0.14, 0.12, 0.08, 0.12, 0.14, 0.6, 0.25, 0.15, 0.25, 0.6, 0.3])
    shares = np.array([0.05, 0.1, 0.05, 0.1, 0.05, 0.25, 0.1, 0.07, 0.1, 0.25, 0.1])
    return fixed + shares * np.abs(profiles)


def _gibbs_residual(theta: Array, x: Array, T: Array, value: Array, spread: Array) -> Array:
    """How many standard deviations NRTL's Gᴱ / (x1 x2 RT) lies above `value`."""
    return (BinaryNRTL(theta, T).gibbs(x) - value) / spread


def enthalpy_residual(theta: Array, x: Array, T: Array, value: Array, spread: Array) -> Array:
    """How many standard deviations NRTL's Hᴱ / (x1 x2 RT) lies above `value`."""
    return (BinaryNRTL(theta, T).enthalpy(x) - value) / spread


def _unknown_residual(theta: Array, place: Array) -> Array:
    """How many standard deviations the unknown at each `place` lies above its typical value."""
    k = place.astype(int)
    return (np.choose(k, theta) - TYPICAL_UNKNOWNS[k]) / UNKNOWN_SPREADS[k]


def _instability_residual(theta: Array, x: Array, T: Array) -> Array:
    """A steep penalty on a thermodynamic factor below the least one, and zero above it."""
    return np.minimum(BinaryNRTL(theta, T).thermodynamic_factor(x) - LEAST_FACTOR, 0.0) / 0.002


def _heat_capacity_residual(theta: Array, x: Array, T: Array) -> Array:
    """A prior on c = Cpᴱ / (x1 x2 R): a gentle pull towards 1, and a steep penalty outside what real pairs have.

    That is from −3 to 8 in the middle, and up to 22 at the dilute ends.
    """
    warm = (T + 1.0) * BinaryNRTL(theta, T + 1.0).enthalpy(x)
    cold = (T - 1.0) * BinaryNRTL(theta, T - 1.0).enthalpy(x)
    c = (warm - cold) / 2.0
    beyond = c - c.clip(-3.0, 8.0 + 14.0 * np.abs(1.0 - 2.0 * x))
    return (c - 1.0) / 4.0 + beyond / 0.3


def _rows_by_pair(function: Callable[..., Array], pairs: Indices, *columns: Values, dof: float = math.inf) -> Residuals:
    """Residuals of weight 1, from columns that broadcast to one line of values for each pair."""
    problem, *flat = (column.ravel() for column in np.broadcast_arrays(pairs[:, None], *columns))
    return Residuals(function, problem, tuple(flat), np.ones(len(problem)), dof)


def prior_rows(profiles: Array, spreads: Array) -> list[Residuals]:
    """The residuals that tie each pair to its profile, to ordinary parameters, and to sane values at 250 and 500 K.

    The last are those of a constant Hᴱ, g(T) = g + h (T_h/T − T_h/T_g), at the two ends and in the middle.
    """
    pairs = np.arange(len(profiles))
    ends_and_middle = [0, 2, 4]
    gibbs = profiles[:, GIBBS][:, ends_and_middle]
    enthalpy = profiles[:, ENTHALPY][:, ends_and_middle]
    far_gibbs = np.hstack([gibbs + enthalpy * (T_ENTHALPY / T - T_ENTHALPY / T_GIBBS) for T in T_ACTIVITIES])
    far_spreads = 0.25 + 0.2 * np.abs(far_gibbs) + np.tile(2.0 * spreads[:, GIBBS][:, ends_and_middle], 2)
    far_x = np.tile(X_GIBBS[ends_and_middle], 2)
    far_T = np.repeat(T_ACTIVITIES, 3)
    heats = slice(ENTHALPY.start, PROFILE_SIZE)
    heat_x = np.append(X_ENTHALPY, 0.5)
    heat_T = np.append(np.full(len(X_ENTHALPY), T_ENTHALPY), T_WARM)
    return [
        _rows_by_pair(_gibbs_residual, pairs, X_GIBBS, T_GIBBS, profiles[:, GIBBS], spreads[:, GIBBS], dof=4.0),
        _rows_by_pair(enthalpy_residual, pairs, heat_x, heat_T, profiles[:, heats], spreads[:, heats], dof=4.0),
        _rows_by_pair(_gibbs_residual, pairs, far_x, far_T, far_gibbs, far_spreads),
        _rows_by_pair(_unknown_residual, pairs, np.arange(float(NRTL_UNKNOWNS))),
    ]


def heat_capacity_rows(pairs: Indices) -> Residuals:
    """The prior on these pairs' excess heat capacity, which bubble points leave free to be half of the whole."""
    x, T = np.meshgrid([0.2, 0.5, 0.8], [285.0, 325.0, 390.0])
    return _rows_by_pair(_heat_capacity_residual, pairs, x.ravel(), T.ravel())


def _stability_grid(T_ranges: Array) -> tuple[Array, Array]:
    """The mole fractions, and for each pair the temperatures across its range, at which stability is tested."""
    T = np.linspace(T_ranges[:, 0], T_ranges[:, 1], 16, axis=1)
    return np.tile(_X_STABLE, T.shape[1]), np.repeat(T, len(_X_STABLE), axis=1)


def least_thermodynamic_factor(theta: Array, T_ranges: Array) -> Array:
    """Each pair's lowest d ln a1 / d ln x1 within its range of temperature; negative if it splits there."""
    x, T = _stability_grid(T_ranges)
    return BinaryNRTL(theta[:, :, None], T).thermodynamic_factor(x).min(1)


def refit_as_miscible(blocks: Sequence[Residuals], theta: Array, T_ranges: Array) -> Array:
    """Refit, with a penalty on instability, the pairs that split within the `T_ranges` where they are known to mix.

    A pair without such a range has NaN for it.
    """
    with np.errstate(invalid="ignore"):
        is_wrong = least_thermodynamic_factor(theta, T_ranges) < 0.5 * LEAST_FACTOR
    if not is_wrong.any():
        return theta
    blocks = [rows.of(is_wrong) for rows in blocks]
    penalty = _rows_by_pair(_instability_residual, np.flatnonzero(is_wrong), *_stability_grid(T_ranges[is_wrong]))
    for weight in (1e-3, 1.0):  # gently first, or the fit sticks at the penalty's edge
        theta, _ = levenberg_marquardt([*blocks, penalty._replace(weight=weight * penalty.weight)], theta, 25)
    return theta


def first_guess(profiles: Array, alpha: float) -> Array:
    """Unknowns from which to start the fit of these profiles, with a given α.

    Since ln γ1 at infinite dilution is τ21 + τ12 G12, each τ is guessed from the end that it mostly governs.
    """

    def tau(own_end: Array, other_end: Array) -> Array:
        return np.where(own_end > 2.0, own_end - 0.5, 0.5 * own_end + 0.4 * (own_end - other_end).clip(-2, 2))

    ln_gamma1 = profiles[:, GIBBS][:, 0]
    ln_gamma2 = profiles[:, GIBBS][:, -1]
    middle_enthalpy = profiles[:, ENTHALPY][:, 2]
    theta = np.zeros((NRTL_UNKNOWNS, len(profiles)))
    theta[0] = tau(ln_gamma2, ln_gamma1)
    theta[3] = tau(ln_gamma1, ln_gamma2)
    theta[1] = theta[4] = 0.5 * middle_enthalpy  # the slopes of both
    theta[6] = alpha
    return theta


def asymmetric_guesses(count: int) -> list[Array]:
    """Two starts for each of `count` pairs, with one τ far above the other, for minima that the usual starts miss.

    None has a negative α: that fits ethanol + water better, but splits its ternaries where they mix.
    """
    guesses = np.zeros((2, NRTL_UNKNOWNS, count))
    for theta, (tau12, tau21) in zip(guesses, ((0.8, 3.0), (3.0, 0.8))):
        theta[0] = tau12
        theta[3] = tau21
        theta[6] = 0.4
    return list(guesses)


def miscible_range(library: Library, pair: Pair) -> Range | None:
    """The temperatures at which a pair is taken to mix in any ratio, from whole isotherms of its density or viscosity.

    The range goes on 20 K below those, or 60 K with water: on cooling, organic pairs come nearer to splitting, and
    aqueous ones mostly do not. None without such an isotherm.
    """
    _, density = library.pair(DENSITY, *pair) or (None, None)
    _, viscosity = library.pair(VISCOSITY, *pair) or (None, None)
    if density and density.T_miscible:
        coldest = density.T_miscible[0]
    elif viscosity and viscosity.x_range[0] < 0.2 < 0.8 < viscosity.x_range[1] and viscosity.x_gap is None:
        coldest = viscosity.T_range[0]
    else:
        return None
    margin = 60.0 if WATER in pair else 20.0
    return max(T_ACTIVITIES[0], coldest - margin), T_ACTIVITIES[1]


def as_term(theta: Array, T_range: Range, error: float, points: int, sources: tuple[str, ...]) -> ActivityTerm:
    """One pair's unknowns as a pack's entry, rounded as it will be written."""
    tau12, tau21, alpha = (rounded(part, 7) for part in thermo_coefficients(theta))
    return ActivityTerm(tau12, tau21, alpha, T_range, significant(error, 2), points, sources)
