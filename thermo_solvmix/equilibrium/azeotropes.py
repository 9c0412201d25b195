"""The azeotropes of a binary."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from fluids.numerics import brenth

from ..equations.elementwise import weighted_fractions
from ..gibbs.solution import Solution
from .flash import Phases, flash_VF

_GRID = [1e-5, 1e-3, *(k / 50.0 for k in range(1, 50)), 1.0 - 1e-3, 1.0 - 1e-5]
"""The mole fractions between which an azeotrope is sought: every 2 %, and close to the pure ends."""


@dataclass(frozen=True)
class Azeotrope:
    """A composition that boils without changing.

    Attributes:
        T: Temperature, K.
        P: Pressure, Pa.
        zs: Mole fractions of the vapour, and of the liquid as a whole.
        ws: The same as mass fractions.
        heterogeneous: Whether the liquid is two.

    Examples:
        >>> import thermo_solvmix as sm
        >>> sm.SolventMixture(["1-butanol", "water"]).azeotropes(P=101325)[0].heterogeneous
        True
    """

    T: float
    P: float
    zs: list[float]
    ws: list[float]
    heterogeneous: bool


def find_azeotropes(solution: Solution, MWs: Sequence[float], T: float | None, P: float | None) -> list[Azeotrope]:
    """The compositions of a binary whose bubble point, at either `T` or `P`, has y = x."""

    def bubble_point(x: float) -> Phases:
        return flash_VF(solution, [x, 1.0 - x], 0.0, T, P)

    def y_less_x(x: float) -> float:
        vapor = bubble_point(x).vapor
        assert vapor is not None
        return vapor.zs[0] - x

    found = []
    for (low, at_low), (high, at_high) in pairwise((x, y_less_x(x)) for x in _GRID):
        is_rounding = max(abs(at_low), abs(at_high)) <= 1e-12  # as between two isomers with the same data
        if at_low * at_high < 0.0 and not is_rounding:
            x = brenth(y_less_x, low, high, xtol=1e-11)
            state = bubble_point(x)
            zs = [x, 1.0 - x]
            found.append(Azeotrope(state.T, state.P, zs, weighted_fractions(zs, MWs), len(state.liquids) > 1))
    return found
