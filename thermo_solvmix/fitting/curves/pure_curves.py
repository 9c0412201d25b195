"""The joint fit of all pure curves.

Each curve is a baseline plus a cubic. The pair terms and the laboratories' offsets are integrated out series by series,
which leaves one linear system in the cubics.
"""

from collections.abc import Callable, Collection, Sequence

from ...equations.elementwise import Array
from ...packs.entries import Curve
from ...properties.rules import SurfaceRule
from .. import screening
from ..enrichment import fit_enrichments
from ..problem import Problem
from .entry import curve_entry
from .review import review_curves
from .step import gauss_newton_step
from .unknown import UnknownCurve, initial_curve, start_from_medians

ROUNDS = 5
"""How many Gauss–Newton steps `fit_curves` takes, for a progress bar."""
ESTABLISHED_SERIES = 3
"""From this many series on, a compound's level does not rest on any one of them."""


def fit_curves(
    problem: Problem, only: Collection[str] | None = None, tick: Callable[[], object] = lambda: None
) -> dict[str, Curve]:
    """Curves for the compounds where the rows beat what there is, screening the rows on the way.

    With `only`, those compounds are refitted whatever they had, and all others are left alone.
    """
    is_bank = only is None
    screening.drop_impossible(problem)
    if isinstance(problem.prop.rule, SurfaceRule):
        ln_pures = problem.ln_pures(problem.library)
        if is_bank:
            screening.restore_mass_fractions(problem, ln_pures)
        fit_enrichments(problem, ln_pures)
    unknowns = [initial_curve(problem, compound, only) for compound in range(len(problem.CASs))]
    start_from_medians(problem, unknowns)

    def improve(free_levels: bool) -> Array:
        deviations = gauss_newton_step(problem, unknowns, free_levels)
        tick()
        return deviations

    # The rows alone set the levels first, so that a wrong correlation shows as such.
    improve(free_levels=True)
    improve(free_levels=True)
    if isinstance(problem.prop.rule, SurfaceRule):
        fit_enrichments(problem, problem.by_compound(unknowns))
    if is_bank:
        screening.screen_series(problem, problem.by_compound(unknowns), _established(unknowns))
    review_curves(problem, unknowns, screens=is_bank)
    improve(free_levels=not is_bank)
    _drop_pure_outliers(problem, unknowns)
    improve(free_levels=not is_bank)
    deviations = improve(free_levels=not is_bank)

    curves = {u.liquid.CAS: curve_entry(problem, u, deviation, is_bank) for u, deviation in zip(unknowns, deviations)}
    return {CAS: curve for CAS, curve in curves.items() if curve is not None}


def _established(unknowns: Sequence[UnknownCurve]) -> set[str]:
    """The compounds whose level does not rest on any one series."""
    return {u.liquid.CAS for u in unknowns if (u.series >= ESTABLISHED_SERIES and u.free) or u.kind == "reference"}


def _drop_pure_outliers(problem: Problem, unknowns: Sequence[UnknownCurve]) -> None:
    """Drop the pure rows that lie far from their compound's curve, where it has three or more."""
    deviations = problem.excess(problem.by_compound(unknowns))[0]
    for index in map(problem.kept, problem.pures.values()):
        if len(index) > 2:
            screening.drop_outliers(problem, index, deviations[index])
