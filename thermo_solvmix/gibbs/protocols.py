"""What the solvers know of a liquid and of a vapour. Temperatures are in K, pressures in Pa, and energies in J/mol.

Every method takes floats or arrays, and compositions have one item a component.
"""

from collections.abc import Collection
from typing import Protocol

from ..equations.elementwise import Fractions, Values

T_ACTIVITIES = (250.0, 500.0)
"""The temperatures between which every contribution is to be sensible: the range of nearly all measurements."""


class Isotherm(Protocol):
    """A contribution at one temperature, with all that depends on the temperature alone worked out."""

    def ln_gammas(self, xs: Fractions) -> list[Values]:
        """Each component's ln γ = ∂(n Gᴱ/RT)/∂n_i, at the mole fractions `xs`."""


class Contribution(Protocol):
    """One term of a liquid's excess Gibbs energy."""

    @property
    def pairs(self) -> Collection[tuple[int, int]]:
        """The places i < j of the pairs of components that it has parameters for."""

    def at(self, T: Values) -> Isotherm: ...

    def GE(self, T: Values, xs: Fractions) -> Values:
        """The excess Gibbs energy."""

    def HE(self, T: Values, xs: Fractions) -> Values:
        """The excess enthalpy, −T² ∂(Gᴱ/T)/∂T."""

    def CpE(self, T: Values, xs: Fractions) -> Values:
        """The excess heat capacity, −T ∂²Gᴱ/∂T², in J/(mol·K)."""

    def splitting_components(self, T: Values, xs: Fractions) -> list[int]:
        """The places of the components that may be the bulk of a second liquid, at any of these states.

        The solvers look for a second liquid only from these, so it must name too many rather than too few.
        """


class Vapor(Protocol):
    """A vapour, by its fugacity coefficients φ. The liquid's reference fugacities are the plain vapour pressures."""

    P_max: float
    """The pressure up to which it holds."""
    limitation: str
    """What a user is told above that pressure."""

    def ln_phis(self, T: Values, P: Values, ys: Fractions) -> list[Values]:
        """Each component's ln φ, at the mole fractions `ys`."""

    def dln_phis_dT(self, T: Values, P: Values, ys: Fractions) -> list[Values]:
        """Each component's ∂ ln φ/∂T, which is −(its partial residual enthalpy) / RT²."""

    def dln_phis_dP(self, T: Values, P: Values, ys: Fractions) -> list[Values]:
        """Each component's ∂ ln φ/∂P, which is its partial residual volume / RT."""
