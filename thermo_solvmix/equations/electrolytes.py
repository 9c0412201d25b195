"""Ions in a solvent: activity coefficients and the fall in permittivity."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi

import numpy as np

from .elementwise import Values, weighted_sum

AVOGADRO = 6.02214076e23


def debye_huckel_A(T: Values, density: Values, permittivity: Values) -> Values:
    """A = 1.8246e6 √(ρ / (ε T)³) in (kg/mol)^½, for base-10 logarithms (Gagliardi et al. 2007, eq. 2).

    `density` is in kg/m³.

    >>> round(debye_huckel_A(298.15, 997.05, 78.36), 3)
    0.51
    """
    return 1.8246e6 * (1e-3 * density / (permittivity * T) ** 3) ** 0.5


def debye_huckel_a0B(
    density: Values, permittivity: Values, water_density: Values, water_permittivity: Values
) -> Values:
    """a0B = 1.5 √(ε_w ρ / (ε ρ_w)) in (kg/mol)^½, by the Bates–Guggenheim convention (Gagliardi et al. 2007, eq. 3)."""
    return 1.5 * (water_permittivity * density / (permittivity * water_density)) ** 0.5


@dataclass(frozen=True)
class DebyeHuckel:
    """The constants of the extended Debye–Hückel equation for one solvent, on the molal scale."""

    A: Values
    a0B: Values

    def activity_coefficient(self, z: Values, I: Values) -> Values:  # noqa: E741
        """γ of an ion of charge `z` at ionic strength `I`, mol/kg: −log10 γ = z² A √I / (1 + a0B √I).

        This is eq. 1 of Gagliardi et al. (2007), meant for I up to about 0.1.

        >>> round(DebyeHuckel(A=0.5108, a0B=1.5).activity_coefficient(1, 0.1), 3)
        0.777
        """
        strength = np.asarray(I, dtype=float)
        if not np.all(np.isfinite(strength) & (strength >= 0.0)):
            raise ValueError(f"the ionic strength must be finite and not negative, got {I}")
        root = np.sqrt(strength)
        gamma = 10.0 ** (-np.square(np.asarray(z, dtype=float)) * self.A * root / (1.0 + self.a0B * root))
        return gamma if np.ndim(gamma) else float(gamma)


def pottel(solvent_permittivity: Values, concentrations: Sequence[Values], diameters: Sequence[float]) -> Values:
    """Pottel's model: D = 1 + (D_s − 1)(1 − ξ)/(1 + ξ/2), with ξ = (π/6) N_A Σ c_i σ_i³.

    The ions' `concentrations` are in mol/m³ and their `diameters` in m (Zuber et al. 2014, eq. 1, 2).

    >>> round(pottel(78.4, [1000.0, 1000.0], [1.9e-10, 3.6e-10]), 1)
    76.5
    """
    packing = AVOGADRO * pi / 6.0 * weighted_sum(concentrations, [sigma**3 for sigma in diameters])
    return 1.0 + (solvent_permittivity - 1.0) * (1.0 - packing) / (1.0 + 0.5 * packing)


def simonin(solvent_permittivity: Values, concentration: Values, alpha: float) -> Values:
    """Simonin's model: D = D_s / (1 + α C), with the salt's C in mol/m³ and α in m³/mol (Zuber et al. 2014, eq. 3).

    >>> round(simonin(78.38, 1000.0, 0.0816e-3), 2)
    72.47
    """
    return solvent_permittivity / (1.0 + alpha * concentration)


def zuber(
    solvent_permittivity: Values, ion_zs: Sequence[Values], alphas: Sequence[Sequence[float]], phis: Sequence[Values]
) -> Values:
    """D = D_mix / (1 + Σ_i x_i Σ_j α_ij φ_j) (Zuber et al. 2014, eq. 8; eq. 9 with one solvent).

    `ion_zs` are mole fractions that count every ion as a particle, `alphas[i][j]` belongs to ion i in solvent j, and
    `phis` are the solvents' volume fractions without the ions.

    1 mol/kg of NaCl in water:

    >>> round(zuber(78.405, [1 / 57.508, 1 / 57.508], [[3.62], [6.80]], [1.0]), 2)
    66.38
    """
    return solvent_permittivity / (1.0 + weighted_sum(ion_zs, [weighted_sum(row, phis) for row in alphas]))
