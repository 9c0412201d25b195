"""Equations for pure liquids, in forms that take arrays."""

from .elementwise import Values, clip

TORR = 101325.0 / 760.0


def antoine(T: Values, A: float, B: float, C: float) -> Values:
    """Vapour pressure from log10 P = A − B/(T + C), in the units of the constants."""
    return 10.0 ** (A - B / (T + C))


def rackett(T: Values, Tc: float, Vc: float, omega: float) -> Values:
    """Saturated liquid volume, m³/mol: Vc (0.29056 − 0.08775 ω)^((1 − T/Tc)^(2/7)) (Zuber et al. 2014, eq. 7)."""
    return Vc * (0.29056 - 0.08775 * omega) ** (clip(1.0 - T / Tc, 0.0, 1.0) ** (2.0 / 7.0))


def lewis_squires(T: Values, T_known: float, mu_known: float) -> Values:
    """Viscosity, Pa·s, from one known value: η^−0.2661 rises by 1/233 a kelvin, with η in mPa·s.

    It diverges in the cold, so it is cut off at about 80 Pa·s or `mu_known` × 14, whichever is more.
    """
    known = (1e3 * mu_known) ** -0.2661
    return 1e-3 * clip(known + (T - T_known) / 233.0, min(0.05, 0.5 * known), 1e3) ** (-1.0 / 0.2661)
