"""Flory's theory of the excess volume, for any number of components (Canzonieri et al. 2002, eq. XIV–XXIII)."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .elementwise import Values, weighted_fractions, weighted_sum


class FloryLiquid(NamedTuple):
    """A pure liquid in Flory's theory.

    Attributes:
        V_reduced: Reduced volume, about 1.1 to 1.4.
        V_star: Characteristic volume, m³/mol.
        P_star: Characteristic pressure, Pa.
        T_star: Characteristic temperature, K.

    Examples:
        >>> FloryLiquid(1.2221, 102.5663e-6, 474.5e6, 5633.98).T_star
        5633.98
    """

    V_reduced: float
    V_star: float
    P_star: float
    T_star: float


def reduced_temperature(V_reduced: Values) -> Values:
    """Flory's equation of state at zero pressure: T̃ = (Ṽ^(1/3) − 1) / Ṽ^(4/3) (Canzonieri 2002, eq. XV, XVIII)."""
    return (V_reduced ** (1 / 3) - 1.0) / V_reduced ** (4 / 3)


def flory_liquid(T: float, Vm: float, expansion: float, compressibility: float) -> FloryLiquid:
    """Flory's parameters of a pure liquid (Canzonieri et al. 2002, eq. XIV–XVII).

        Ṽ = ((1 + 4αT/3) / (1 + αT))³        V* = V/Ṽ        P* = α T Ṽ² / κ        T* = T Ṽ^(4/3) / (Ṽ^(1/3) − 1)

    Args:
        T: Temperature, K, well below the critical one.
        Vm: Molar volume, m³/mol.
        expansion: Isobaric expansion coefficient, 1/K.
        compressibility: Isothermal compressibility, 1/Pa.

    Examples:
        >>> round(flory_liquid(298.15, 125.35e-6, 0.878e-3, 0.824e-9).V_reduced, 4)
        1.2221
    """
    V_reduced = ((1.0 + 4 / 3 * expansion * T) / (1.0 + expansion * T)) ** 3
    P_star = expansion * T * V_reduced**2 / compressibility
    return FloryLiquid(V_reduced, Vm / V_reduced, P_star, T / float(reduced_temperature(V_reduced)))


def flory_excess_volume(
    T: Values, zs: Sequence[Values], liquids: Sequence[FloryLiquid], interchanges: Mapping[tuple[int, int], float]
) -> Values:
    """Excess volume by Flory's theory (Canzonieri et al. 2002, eq. XVIII–XXIII).

        Vᴱ = Σ x_i V*_i × 3 Ṽ0^(7/3) (T̃ − T̃0) / (4 − 3 Ṽ0^(1/3))

    Ṽ0 is the average of the reduced volumes by the segment fractions ψ, and T̃0 the reduced temperature that belongs to
    it. The mixture has T̃ = T Σ (ψ_i P*_i / T*_i) / P*, and P* = Σ ψ_i P*_i − Σ ψ_i θ_j X_ij with site fractions θ.

    Args:
        T: Temperature, K: that at which the liquids were characterised.
        zs: Mole fractions, from 0 to 1.
        liquids: One a component.
        interchanges: X_ij in Pa, by `(i, j)`. It enters P* as ψ_i θ_j X_ij.

    Returns:
        m³/mol.

    Examples:
        A liquid mixed with itself has none:

        >>> hexanol = flory_liquid(298.15, 125.35e-6, 0.878e-3, 0.824e-9)
        >>> abs(flory_excess_volume(298.15, [0.5, 0.5], [hexanol, hexanol], {})) < 1e-15
        True
    """
    V_stars = [liquid.V_star for liquid in liquids]
    segments = weighted_fractions(zs, V_stars)
    sites = weighted_fractions(segments, [V_star ** (-1 / 3) for V_star in V_stars])
    P_star = weighted_sum(segments, [liquid.P_star for liquid in liquids])
    P_star = P_star - sum(segments[i] * sites[j] * X for (i, j), X in interchanges.items())
    T_reduced = T * weighted_sum(segments, [liquid.P_star / liquid.T_star for liquid in liquids]) / P_star
    V_ideal = weighted_sum(segments, [liquid.V_reduced for liquid in liquids])
    dV_dT_reduced = 3.0 * V_ideal ** (7 / 3) / (4.0 - 3.0 * V_ideal ** (1 / 3))
    reduced_excess = dV_dT_reduced * (T_reduced - reduced_temperature(V_ideal))
    return weighted_sum(zs, V_stars) * reduced_excess
