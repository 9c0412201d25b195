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
    """The Lorentz–Lorenz function (n² − 1)/(n² + 2), proportional to a liquid's density."""
    return (n * n - 1.0) / (n * n + 2.0)


def index_from_refraction(f: Values) -> Values:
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
    return index_from_refraction(rho * weighted_sum(ws, [refraction(n) / pure for n, pure in zip(RIs, rhos)]))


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
    """Permittivity from the volume average of Kirkwood's polarisation p = (ε − 1)(2ε + 1)/(9ε).

    Args:
        zs: Mole fractions, from 0 to 1.
        Vms: Pure molar volumes, in any one unit.
        permittivities: Pure static relative permittivities, 1 or more.

    Examples:
        >>> round(oster_kirkwood([0.5, 0.5], [1e-4, 1e-4], [2.0, 20.0]), 2)
        10.91
    """
    p = volume_average(zs, Vms, [(e - 1.0) * (2.0 * e + 1.0) / (9.0 * e) for e in permittivities])
    b = 1.0 + 9.0 * p
    return 0.25 * (b + (b * b + 8.0) ** 0.5)
