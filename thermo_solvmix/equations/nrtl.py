"""The NRTL equation (Renon and Prausnitz, doi:10.1002/aic.690140124).

The parameters are in thermo's form, with T in K: τ = a + b/T + e ln T, α = c + d T and G = exp(−α τ). thermo's own
`NRTL` takes one state at a time, and is slower even at that (`benchmarks/mathematics.py`).
"""

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from .elementwise import Array, Fractions, Values

Matrix: TypeAlias = Sequence[Sequence[Values]]

T_CENTRE = 330.0
"""The middle of most measurements, K. Expanded about it, a fit's unknowns are nearly independent."""
NRTL_UNKNOWNS = 8
"""A fit's unknowns θ are the value, slope and curvature of τ12, the same of τ21, and the value and slope of α:

    τ = θ0 + θ1 u + θ2 (u + ln(T / 330 K))        u = 330 K / T − 1        α = θ6 + θ7 (T − 330 K) / 100 K
"""
ALPHA_SPAN = 100.0  # K
LARGEST_LN_G = 30.0
"""Keeps G finite during a wild trial step of a fit."""


def ln_gammas(xs: Fractions, taus: Matrix, Gs: Matrix) -> list[Values]:
    """ln γ of each component by NRTL, from the mole fractions and the matrices τ and G = exp(−α τ).

    ln γ_i = S_i + Σ_j x_j G_ij (τ_ij − S_j) / D_j        D_j = Σ_k x_k G_kj        S_j = Σ_k x_k G_kj τ_kj / D_j
    """
    x_over_Ds = []
    Ss = []
    for j, x_j in enumerate(xs):
        D: Values = 0.0
        weighted_taus: Values = 0.0
        for x, tau_row, G_row in zip(xs, taus, Gs):
            weight = x * G_row[j]
            D = D + weight
            weighted_taus = weighted_taus + weight * tau_row[j]
        x_over_Ds.append(x_j / D)
        Ss.append(weighted_taus / D)

    found = []
    for ln_gamma, tau_row, G_row in zip(Ss, taus, Gs):
        for x_over_D, S, tau, G in zip(x_over_Ds, Ss, tau_row, G_row):
            ln_gamma = ln_gamma + x_over_D * G * (tau - S)
        found.append(ln_gamma)
    return found


def thermo_coefficients(theta: Array) -> tuple[tuple[float, ...], tuple[float, ...], tuple[float, ...]]:
    """Turn a fit's eight unknowns into (a, b, e) of τ12 and τ21 in τ = a + b/T + e ln T, and (c, d) in α = c + d T."""

    def tau_coefficients(value: float, slope: float, curvature: float) -> tuple[float, ...]:
        a = value - slope - curvature * (1.0 + math.log(T_CENTRE))
        b = (slope + curvature) * T_CENTRE
        return a, b, curvature

    d = float(theta[7]) / ALPHA_SPAN
    c = float(theta[6]) - d * T_CENTRE
    return tau_coefficients(*theta[:3].tolist()), tau_coefficients(*theta[3:6].tolist()), (c, d)


def nrtl_unknowns(tau12: Sequence[float], tau21: Sequence[float], alpha: Sequence[float]) -> Array:
    """Turn (a, b, e) of τ12 and τ21 in τ = a + b/T + e ln T, and (c, d) in α = c + d T, into a fit's eight unknowns."""
    theta = []
    for a, b, e in (tau12, tau21):
        theta += [a + b / T_CENTRE + e * math.log(T_CENTRE), b / T_CENTRE - e, e]
    c, d = alpha
    return np.array([*theta, c + d * T_CENTRE, d * ALPHA_SPAN])


class BinaryNRTL:
    """NRTL for many binaries at once, each at its own temperature. The first axis of `theta` has a fit's unknowns.

    In the equations, D12 = x2 + x1 G12 and D21 = x1 + x2 G21.
    """

    def __init__(self, theta: Array, T: Values) -> None:
        self.theta = theta
        self.T = T
        self.u = T_CENTRE / T - 1.0
        curvature_term = np.log(T / T_CENTRE) + self.u
        self.tau12 = theta[0] + theta[1] * self.u + theta[2] * curvature_term
        self.tau21 = theta[3] + theta[4] * self.u + theta[5] * curvature_term
        self.alpha = theta[6] + theta[7] * ((T - T_CENTRE) / ALPHA_SPAN)
        self.G12 = np.exp(np.clip(-self.alpha * self.tau12, -LARGEST_LN_G, LARGEST_LN_G))
        self.G21 = np.exp(np.clip(-self.alpha * self.tau21, -LARGEST_LN_G, LARGEST_LN_G))

    def _denominators(self, x1: Values) -> tuple[Array, Array]:
        """D12 = x2 + x1 G12 and D21 = x1 + x2 G21."""
        return 1.0 - x1 + x1 * self.G12, x1 + (1.0 - x1) * self.G21

    def ln_gammas(self, x1: Values) -> tuple[Array, Array]:
        """ln γ1 = x2² (τ21 G21² / D21² + τ12 G12 / D12²), and ln γ2 with the indices exchanged."""
        D12, D21 = self._denominators(x1)
        part12 = self.tau12 * self.G12 / D12**2
        part21 = self.tau21 * self.G21 / D21**2
        ln_gamma1 = (1.0 - x1) ** 2 * (part21 * self.G21 + part12)
        ln_gamma2 = x1**2 * (part12 * self.G12 + part21)
        return ln_gamma1, ln_gamma2

    def gibbs(self, x1: Values) -> Array:
        """Gᴱ / (x1 x2 RT) = τ12 G12 / D12 + τ21 G21 / D21. At either end it is ln γ at infinite dilution."""
        D12, D21 = self._denominators(x1)
        return self.tau12 * self.G12 / D12 + self.tau21 * self.G21 / D21

    def enthalpy(self, x1: Values) -> Array:
        """Hᴱ / (x1 x2 RT), by the Gibbs–Helmholtz equation. With a prime for −T d/dT, it is

        (G12 / D12) (τ12' − τ12 (x2 / D12) (α' τ12 + α τ12')) + the same with the indices exchanged
        """
        alpha_rate = -self.theta[7] * (self.T / ALPHA_SPAN)

        def one_direction(tau: Array, slope: Array, curvature: Array, G: Array, D: Array, x: Values) -> Array:
            tau_rate = slope * (1.0 + self.u) + curvature * self.u
            return G / D * (tau_rate - tau * x / D * (alpha_rate * tau + self.alpha * tau_rate))

        D12, D21 = self._denominators(x1)
        forward = one_direction(self.tau12, self.theta[1], self.theta[2], self.G12, D12, 1.0 - x1)
        backward = one_direction(self.tau21, self.theta[4], self.theta[5], self.G21, D21, x1)
        return forward + backward

    def thermodynamic_factor(self, x1: Values) -> Array:
        """Γ = d ln(x1 γ1) / d ln x1 = 1 − 2 x1 x2 (τ12 G12² / D12³ + τ21 G21² / D21³).

        It is 1 in an ideal mixture, and negative where one liquid cannot exist.
        """
        D12, D21 = self._denominators(x1)
        return 1.0 - 2.0 * x1 * (1.0 - x1) * (self.tau12 * self.G12**2 / D12**3 + self.tau21 * self.G21**2 / D21**3)
