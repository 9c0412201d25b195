"""The ideal gas as a `Vapor`."""

from ..equations.elementwise import Fractions, Values


class IdealVapor:
    """A vapour with φ = 1 for every component."""

    P_max = 5e5
    """Pa. At 5 bar the φ of saturated solvent vapours has fallen to between 0.85 and 0.95."""
    limitation = "the vapour is taken as an ideal gas, which it is not above a few bar"

    def ln_phis(self, T: Values, P: Values, ys: Fractions) -> list[Values]:
        return [0.0] * len(ys)

    dln_phis_dT = dln_phis_dP = ln_phis
