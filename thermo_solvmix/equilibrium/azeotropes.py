"""The azeotropes of a binary."""

from collections.abc import Sequence
from dataclasses import dataclass

from fluids.numerics import brenth

from ..equations.elementwise import weighted_fractions
from ..gibbs.solution import Solution
from .flash import Phases, flash_VF

_GRID = [1e-5, 1e-3, *(k / 50.0 for k in range(1, 50)), 1.0 - 1e-3, 1.0 - 1e-5]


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
    def bubble_point(x: float) -> Phases:
        return flash_VF(solution, [x, 1.0 - x], 0.0, T, P)

    def enrichment(x: float) -> float:
        vapor = bubble_point(x).vapor
        assert vapor is not None
        return vapor.zs[0] - x

    values, found = [enrichment(x) for x in _GRID], []
    for low, high, below, above in zip(_GRID, _GRID[1:], values, values[1:]):
        if below * above < 0.0 and max(abs(below), abs(above)) > 1e-12:
            x = brenth(enrichment, low, high, xtol=1e-11)
            state, zs = bubble_point(x), [x, 1.0 - x]
            found.append(Azeotrope(state.T, state.P, zs, weighted_fractions(zs, MWs), len(state.liquids) > 1))
    return found
