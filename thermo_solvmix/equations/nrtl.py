"""The NRTL equation (Renon and Prausnitz 1968), with τ = a + b/T + e ln T and α = c + d T as thermo has them."""

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from .elementwise import Array, Fractions, Values, weighted_sum

Matrix: TypeAlias = Sequence[Sequence[Values]]

T_CENTRE = 330.0
PARAMETERS = 8
"""A fit's unknowns: the value, slope and bend of τ12 at 330 K, the same of τ21, and the value and slope of α."""
_ALPHA_SPAN = 100.0  # K


def ln_gammas(xs: Fractions, taus: Matrix, Gs: Matrix) -> list[Values]:
    """ln γ_i = S_i + Σ_j x_j G_ij (τ_ij − S_j) / D_j, with D_j = Σ_k x_k G_kj and S_j = Σ_k x_k G_kj τ_kj / D_j."""
    shares, means = [], []
    for j, x_j in enumerate(xs):
        D: Values = 0.0
        total: Values = 0.0
        for x, tau_row, G_row in zip(xs, taus, Gs):
            weight = x * G_row[j]
            D, total = D + weight, total + weight * tau_row[j]
        shares.append(x_j / D)
        means.append(total / D)
    found = []
    for value, tau_row, G_row in zip(means, taus, Gs):
        for share, mean, tau, G in zip(shares, means, tau_row, G_row):
            value = value + share * G * (tau - mean)
        found.append(value)
    return found


def excess_gibbs(xs: Fractions, taus: Matrix, Gs: Matrix) -> Values:
    """Gᴱ/RT."""
    return weighted_sum(xs, ln_gammas(xs, taus, Gs))


def thermo_coefficients(theta: Array) -> tuple[tuple[float, ...], tuple[float, ...], tuple[float, ...]]:
    """A fit's unknowns as (a, b, e) of τ12 and of τ21, and (c, d) of α."""
    forward, backward = (
        (value - slope - bend * (1.0 + math.log(T_CENTRE)), (slope + bend) * T_CENTRE, bend)
        for value, slope, bend in (theta[:3].tolist(), theta[3:6].tolist())
    )
    d = float(theta[7]) / _ALPHA_SPAN
    return forward, backward, (float(theta[6]) - d * T_CENTRE, d)


def unknowns(tau12: Sequence[float], tau21: Sequence[float], alpha: Sequence[float]) -> Array:
    """The inverse of `thermo_coefficients`."""
    taus = [(a + b / T_CENTRE + e * math.log(T_CENTRE), b / T_CENTRE - e, e) for a, b, e in (tau12, tau21)]
    return np.array([*taus[0], *taus[1], alpha[0] + alpha[1] * T_CENTRE, alpha[1] * _ALPHA_SPAN])


class Binary:
    """Many binaries at once, each at its own temperature. The first axis of `theta` has a fit's unknowns."""

    def __init__(self, theta: Array, T: Values) -> None:
        self.theta, self.T = theta, T
        self.cold = cold = T_CENTRE / T - 1.0
        bend = np.log(T / T_CENTRE) + cold
        self.tau12, self.tau21 = (theta[k] + theta[k + 1] * cold + theta[k + 2] * bend for k in (0, 3))
        self.alpha = theta[6] + theta[7] * ((T - T_CENTRE) / _ALPHA_SPAN)
        self.G12, self.G21 = (np.exp(np.clip(-self.alpha * tau, -30.0, 30.0)) for tau in (self.tau12, self.tau21))

    def _denominators(self, x1: Values) -> tuple[Array, Array]:
        return 1.0 - x1 + x1 * self.G12, x1 + (1.0 - x1) * self.G21

    def ln_gammas(self, x1: Values) -> tuple[Array, Array]:
        D12, D21 = self._denominators(x1)
        part12, part21 = self.tau12 * self.G12 / D12**2, self.tau21 * self.G21 / D21**2
        return (1.0 - x1) ** 2 * (part21 * self.G21 + part12), x1**2 * (part12 * self.G12 + part21)

    def gibbs(self, x1: Values) -> Array:
        """Gᴱ / (x1 x2 RT), which is ln γ at infinite dilution at either end."""
        D12, D21 = self._denominators(x1)
        return self.tau12 * self.G12 / D12 + self.tau21 * self.G21 / D21

    def enthalpy(self, x1: Values) -> Array:
        """Hᴱ / (x1 x2 RT)."""
        theta, total = self.theta, np.zeros(1)
        alpha_rate = -theta[7] * (self.T / _ALPHA_SPAN)  # all rates are −T d/dT
        sides = zip((0, 3), (self.tau12, self.tau21), (self.G12, self.G21), self._denominators(x1), (1.0 - x1, x1))
        for k, tau, G, D, x in sides:
            tau_rate = theta[k + 1] * (1.0 + self.cold) + theta[k + 2] * self.cold
            total = total + G / D * (tau_rate - tau * x / D * (alpha_rate * tau + self.alpha * tau_rate))
        return total

    def stiffness(self, x1: Values) -> Array:
        """d ln(x1 γ1) / d ln x1: 1 in an ideal mixture, and negative where one liquid cannot exist."""
        D12, D21 = self._denominators(x1)
        return 1.0 - 2.0 * x1 * (1.0 - x1) * (self.tau12 * self.G12**2 / D12**3 + self.tau21 * self.G21**2 / D21**3)
