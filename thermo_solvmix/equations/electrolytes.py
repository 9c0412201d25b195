"""Ions in a solvent: activity coefficients and the fall in permittivity."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi

import numpy as np
from fluids.constants import N_A

from .elementwise import Values, clip, exp, weighted_sum

A_PHI_AT_0C = 0.377
"""The Debye–Hückel constant of water's osmotic coefficient at 0 °C, (kg/mol)^½."""
PITZER_B = 1.2
PITZER_ALPHA = 2.0
"""Pitzer's universal b and α, (kg/mol)^½."""


def debye_huckel_A(T: Values, density: Values, permittivity: Values) -> Values:
    """A = 1.8246e6 √(ρ / (ε T)³), for base-10 logarithms (Gagliardi et al. 2007, eq. 2).

    Args:
        T: Temperature, K.
        density: Of the solvent, kg/m³.
        permittivity: Its static relative permittivity.

    Returns:
        A, (kg/mol)^½. The theory holds for dilute solutions.

    Examples:
        >>> round(debye_huckel_A(298.15, 997.05, 78.36), 3)
        0.51
    """
    return 1.8246e6 * (1e-3 * density / (permittivity * T) ** 3) ** 0.5


def debye_huckel_a0B(
    density: Values, permittivity: Values, water_density: Values, water_permittivity: Values
) -> Values:
    """a0B = 1.5 √(ε_w ρ / (ε ρ_w)), by the Bates–Guggenheim convention (Gagliardi et al. 2007, eq. 3).

    Args:
        density: Of the solvent, kg/m³.
        permittivity: Its static relative permittivity.
        water_density: Water's at the same temperature, kg/m³.
        water_permittivity: Water's at the same temperature.

    Returns:
        a0B, (kg/mol)^½, for ionic strengths up to about 0.1 mol/kg.

    Examples:
        >>> round(debye_huckel_a0B(891.7, 55.66, 997.05, 78.33), 2)
        1.68
    """
    return 1.5 * (water_permittivity * density / (permittivity * water_density)) ** 0.5


@dataclass(frozen=True)
class DebyeHuckel:
    """The constants of the extended Debye–Hückel equation for one solvent, on the molal scale.

    Attributes:
        A: (kg/mol)^½, for base-10 logarithms.
        a0B: (kg/mol)^½.

    Examples:
        >>> round(DebyeHuckel(A=0.5108, a0B=1.5).activity_coefficient(2, 0.01), 2)
        0.66
    """

    A: Values
    a0B: Values

    def activity_coefficient(self, z: Values, I: Values) -> Values:  # noqa: E741
        """γ of an ion: −log10 γ = z² A √I / (1 + a0B √I) (Gagliardi et al. 2007, eq. 1).

        Args:
            z: The ion's charge number.
            I: Ionic strength, mol/kg; the equation is meant for up to about 0.1.

        Examples:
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
    """Pottel's model: D = 1 + (D_s − 1)(1 − ξ)/(1 + ξ/2), with ξ = (π/6) N_A Σ c_i σ_i³ (Zuber 2014, eq. 1, 2).

    Args:
        solvent_permittivity: Without the salt.
        concentrations: Of each ion, mol/m³; for dilute solutions.
        diameters: Of each ion, m.

    Examples:
        >>> round(pottel(78.4, [1000.0, 1000.0], [1.9e-10, 3.6e-10]), 1)
        76.5
    """
    packing = N_A * pi / 6.0 * weighted_sum(concentrations, [sigma**3 for sigma in diameters])
    return 1.0 + (solvent_permittivity - 1.0) * (1.0 - packing) / (1.0 + 0.5 * packing)


def simonin(solvent_permittivity: Values, concentration: Values, alpha: float) -> Values:
    """Simonin's model: D = D_s / (1 + α C) (Zuber et al. 2014, eq. 3).

    Args:
        solvent_permittivity: Without the salt.
        concentration: Of the salt, mol/m³, within the range that `alpha` was fitted to.
        alpha: m³/mol.

    Examples:
        >>> round(simonin(78.38, 1000.0, 0.0816e-3), 2)
        72.47
    """
    return solvent_permittivity / (1.0 + alpha * concentration)


def zuber(
    solvent_permittivity: Values, ion_zs: Sequence[Values], alphas: Sequence[Sequence[float]], phis: Sequence[Values]
) -> Values:
    """D = D_mix / (1 + Σ_i x_i Σ_j α_ij φ_j) (Zuber et al. 2014, eq. 8; eq. 9 with one solvent).

    Args:
        solvent_permittivity: Without the salt.
        ion_zs: The ions' mole fractions, with every ion counted as a particle; up to the molalities of the
            paper's Tables 6–8.
        alphas: `alphas[i][j]` belongs to ion i in solvent j.
        phis: The solvents' volume fractions, without the ions.

    Examples:
        1 mol/kg of NaCl in water:

        >>> round(zuber(78.405, [1 / 57.508, 1 / 57.508], [[3.62], [6.80]], [1.0]), 2)
        66.38
    """
    return solvent_permittivity / (1.0 + weighted_sum(ion_zs, [weighted_sum(row, phis) for row in alphas]))


def typical_osmotic_coefficient(molality: Values, charges: Sequence[int]) -> Values:
    """The osmotic coefficient at 0 °C of an unmeasured salt in water, by Pitzer's equation (doi:10.1021/j100621a026).

        φ = 1 − |z₊z₋| A_φ √I / (1 + b √I) + m (2 ν₊ν₋/ν) (β0 + β1 exp(−α √I))

    The molality m and the ionic strength I are in mol/kg, and `charges` has one item for each ion of the formula.
    β0 = 0.05 |z₊z₋| and β1 = 0.25 |z₊z₋|² kg/mol are middling values for each type of salt, chosen by trial, as are the
    limits of 0.5 and 1.6 on the result.
    """
    charge_product = -min(charges) * max(charges)
    cations = sum(z > 0 for z in charges)
    anions = len(charges) - cations
    root_I = (0.5 * molality * sum(z * z for z in charges)) ** 0.5
    long_range = A_PHI_AT_0C * charge_product * root_I / (1.0 + PITZER_B * root_I)
    second_virial = 0.05 * charge_product + 0.25 * charge_product**2 * exp(-PITZER_ALPHA * root_I)
    short_range = 2.0 * cations * anions / len(charges) * molality * second_virial
    return clip(1.0 - long_range + short_range, 0.5, 1.6)
