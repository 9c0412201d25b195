"""Equations for pure liquids, in forms that take arrays."""

from .elementwise import Values, clip, log
from .smoothing import smoothstep

TORR = 101325.0 / 760.0  # Pa


def antoine(T: Values, A: float, B: float, C: float) -> Values:
    """Vapour pressure from log10 P = A − B/(T + C), in the units of the constants.

    Args:
        T: Temperature, in the unit and the range of the constants.
        A: For the pressure unit wanted.
        B: In the unit of `T`.
        C: In the unit of `T`.

    Examples:
        Acetonitrile at 40 °C, in torr:

        >>> round(antoine(40.0, 7.27748, 1424.472, 242.202), 1)
        169.7
    """
    return 10.0 ** (A - B / (T + C))


def rackett(T: Values, Tc: float, Vc: float, omega: float) -> Values:
    """Saturated liquid volume, m³/mol: Vc (0.29056 − 0.08775 ω)^((1 − T/Tc)^(2/7)) (Zuber et al. 2014, eq. 7).

    Args:
        T: Temperature, K, up to `Tc`.
        Tc: Critical temperature, K.
        Vc: Critical volume, m³/mol.
        omega: Acentric factor.

    Examples:
        Hexane at 25 °C, in cm³/mol:

        >>> round(1e6 * rackett(298.15, 507.6, 368e-6, 0.3))
        131
    """
    return Vc * (0.29056 - 0.08775 * omega) ** (clip(1.0 - T / Tc, 0.0, 1.0) ** (2.0 / 7.0))


def typical_ln_viscosity(T: float, T_known: float, mu_known: float) -> float:
    """ln(viscosity / Pa·s) of an ordinary liquid at `T`, from its viscosity `mu_known` in Pa·s at `T_known`, in K.

        ln η = ln η0 + b u (1 + c u)        u = T0/T − 1        b = T0 (η0 / mPa·s)^0.2661 / (233 × 0.2661)

    The slope b is that of Lewis and Squires (Poling et al., The Properties of Gases and Liquids, 5th ed., section
    9-10). Their curve diverges in the cold, so a parabola takes its place. The cap on b, and the curvature c, which
    rises from 0 for thin liquids to 1.25 for thick ones, were chosen by trial to follow the glycols and glycerol.
    """
    slope = min(27.0, T_known * (1e3 * mu_known) ** 0.2661 / (233.0 * 0.2661))
    curvature = 1.25 * smoothstep(slope, 3.0, 13.0)
    u = T_known / T - 1.0
    return log(mu_known) + slope * u * (1.0 + curvature * u)
