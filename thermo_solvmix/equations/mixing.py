"""Mixture properties from pure values alone."""

from collections.abc import Sequence
from math import prod

from .elementwise import Values, exp, log, weighted_fractions, weighted_sum


def grunberg_nissan(zs: Sequence[Values], mus: Sequence[Values], delta: float = 0.0) -> Values:
    """Viscosity from ln η = Σ x_i ln η_i + δ Π x_i, in the unit of `mus` (Canzonieri et al. 2002, eq. XXIV).

    Args:
        zs: Mole fractions, from 0 to 1.
        mus: Pure viscosities, in any one unit.
        delta: δ; 0 for an ideal mixture.

    Examples:
        >>> round(grunberg_nissan([0.5, 0.5], [1e-3, 4e-3]), 6)
        0.002
    """
    return exp(weighted_sum(zs, [log(mu) for mu in mus]) + delta * prod(zs))


def refraction(n: Values) -> Values:
    """The Lorentz–Lorenz function f = (n² − 1)/(n² + 2) of a refractive index. It is proportional to the density."""
    return (n * n - 1.0) / (n * n + 2.0)


def index_from_refraction(f: Values) -> Values:
    """The refractive index n = √((1 + 2f)/(1 − f)) that has the Lorentz–Lorenz function f = (n² − 1)/(n² + 2)."""
    return ((1.0 + 2.0 * f) / (1.0 - f)) ** 0.5


def lorentz_lorenz(ws: Sequence[Values], RIs: Sequence[Values], rhos: Sequence[Values], rho: Values) -> Values:
    """Refractive index from f(n)/ρ = Σ w_i f(n_i)/ρ_i, with f(n) = (n² − 1)/(n² + 2) (Canzonieri 2002, eq. XXV).

    Args:
        ws: Mass fractions, from 0 to 1.
        RIs: Pure refractive indices.
        rhos: Pure densities, in any one unit.
        rho: The mixture's density, in that unit.

    Examples:
        Ethanol + water, 50 % by mass at 20 °C, is measured at 1.361:

        >>> round(lorentz_lorenz([0.5, 0.5], [1.3614, 1.3330], [789.3, 998.2], 913.8), 3)
        1.363
    """
    specific_refractions = [refraction(n) / pure_rho for n, pure_rho in zip(RIs, rhos)]
    return index_from_refraction(rho * weighted_sum(ws, specific_refractions))


def volume_average(zs: Sequence[Values], Vms: Sequence[Values], permittivities: Sequence[Values]) -> Values:
    """Permittivity as Σ φ_i ε_i, with volume fractions φ from the molar volumes (Zuber et al. 2014, eq. 5, 6).

    Args:
        zs: Mole fractions, from 0 to 1.
        Vms: Pure molar volumes, in any one unit.
        permittivities: Pure static relative permittivities, 1 or more.

    Examples:
        >>> volume_average([0.5, 0.5], [3e-5, 1e-5], [20.0, 80.0])
        35.0
    """
    return weighted_sum(weighted_fractions(zs, Vms), permittivities)


def oster_kirkwood(zs: Sequence[Values], Vms: Sequence[Values], permittivities: Sequence[Values]) -> Values:
    """Permittivity from the volume average of Kirkwood's polarisation p = (ε − 1)(2ε + 1)/(9ε) (Oster 1946).

    Args:
        zs: Mole fractions, from 0 to 1.
        Vms: Pure molar volumes, in any one unit.
        permittivities: Pure static relative permittivities, 1 or more.

    Examples:
        >>> round(oster_kirkwood([0.5, 0.5], [1e-4, 1e-4], [2.0, 20.0]), 2)
        10.91
    """
    polarisations = [(e - 1.0) * (2.0 * e + 1.0) / (9.0 * e) for e in permittivities]
    # The mixture's ε is the positive root of 2ε² − bε − 1 = 0.
    b = 1.0 + 9.0 * volume_average(zs, Vms, polarisations)
    return 0.25 * (b + (b * b + 8.0) ** 0.5)
