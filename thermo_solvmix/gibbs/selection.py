"""Which contributions and which vapour a list of components gets. Nothing above this module chooses among them."""

from collections.abc import Callable, Mapping, Sequence

from ..equations.elementwise import Range, Values
from ..packs.library import Library
from .ideal_gas import IdealVapor
from .nrtl import NRTL, ActivityTerms
from .parameters.selection import activity_terms
from .solution import ExcessGibbs, Solution


def excess_gibbs_of(library: Library, CASs: Sequence[str], predict: bool) -> ExcessGibbs:
    """The excess Gibbs energy of these compounds, by a library's parameters."""
    return ExcessGibbs([NRTL(activity_terms(library, CASs, predict), len(CASs))])


def solution_of(
    terms: ActivityTerms,
    ln_vapor_pressures: Sequence[Callable[[Values], Values]],
    fades: Mapping[tuple[int, int], Range] | None = None,
    Tcs: Sequence[float | None] | None = None,
) -> Solution:
    """The liquid with these parameters, and its vapour. `fades` has the temperatures over which pairs turn ideal."""
    return Solution([NRTL(terms, len(ln_vapor_pressures), fades)], ln_vapor_pressures, IdealVapor(), Tcs)
