"""The fit of a pair's surface isotherm, by a search over a grid.

The grids, and the penalties on unusual isotherms, were chosen by trial on held-out compositions.
"""

from dataclasses import replace

import numpy as np

from ..equations.elementwise import Array, Indices, Values
from ..equations.weighting import Weighting
from ..packs.entries import Pair, PairTerm
from .problem import Problem

STEPS = np.arange(-1.5, 12.01, 0.125)
"""What is tried on top of the ideal rule's enrichment, in favour of the liquid with the lower value."""
BREADTHS = np.arange(0.0, 6.01, 0.5)
SHARPNESSES = np.array([0.0, 0.5, 1.0, 2.0, 4.0])
"""The shapes that are tried for a pair with water. Other pairs are not fitted better for them."""


def _usable(problem: Problem, pair: Pair, ln_pures: Array) -> Indices:
    """A pair's rows that are kept, and that have both pure values."""
    rows = problem.kept(problem.pairs[pair])
    return rows[np.isfinite(ln_pures[:, rows]).all(0)]


def _best(
    problem: Problem, rows: Indices, ln_pures: Array, tried: Array, penalties: Values, expected: PairTerm | None = None
) -> Weighting:
    """The isotherm that leaves least for the pair term, which then has no steep part.

    Each column of `tried` is an enrichment, a breadth and a sharpness, and has one of the `penalties`. The score is
    n ln(mean residual), with at most 10 for the number of rows n.
    """
    x = Weighting(*tried[:, :, None]).of(problem.moles[rows])
    y = problem.excess(ln_pures[:, rows], x, rows)[0] - (expected(x, problem.T[rows]) if expected else 0.0)
    # A small symmetric term is free, or two like liquids would need a large enrichment for it.
    shape = 4.0 * x * (1.0 - x)
    size = problem.priors.term
    level = ((shape * y).sum(1) / ((shape**2).sum(1) + 1e-9)).clip(-size, size)
    deviations = np.hypot(y - level[:, None] * shape, problem.priors.offset).mean(1)
    scores = min(len(rows), 10) * np.log(deviations) + penalties
    return Weighting(*tried[:, scores.argmin()].round(5).tolist())


def fit_enrichment(problem: Problem, pair: Pair, ln_pures: Array) -> None:
    """Find one pair's surface isotherm, and put its rows on that."""
    rows = _usable(problem, pair, ln_pures)
    if not len(rows):
        return
    gap = np.mean(ln_pures[1, rows] - ln_pures[0, rows])
    is_aqueous = problem.is_water[:, rows[0]].any()
    shapes = (BREADTHS, SHARPNESSES) if is_aqueous else ([0.0], [0.0])
    steps, breadths, sharpnesses = (grid.ravel() for grid in np.meshgrid(STEPS, *shapes))
    tried = np.array([problem.plain_enrichment(pair) + np.sign(gap) * steps, breadths, sharpnesses])
    penalties = (
        (1.0 if is_aqueous else 6.0) * (steps / 6.0) ** 2 + (breadths / 3.0) ** 2 + np.log1p(sharpnesses) ** 2 / 2
    )
    problem.weigh(pair, _best(problem, rows, ln_pures, tried, penalties))


def fit_enrichments(problem: Problem, ln_pures: Array) -> None:
    for pair in problem.pairs:
        fit_enrichment(problem, pair, ln_pures)


def adjusted_prediction(problem: Problem, pair: Pair, ln_pures: Array, predicted: PairTerm) -> PairTerm:
    """The predicted term of an aqueous pair, with a weighting as near to its own as the rows allow."""
    rows = _usable(problem, pair, ln_pures)
    if not predicted.weighting.is_shaped or not len(rows):
        return predicted
    grids = np.meshgrid(np.arange(-3.0, 3.01, 0.0625), np.arange(-3.0, 3.01, 0.5), np.arange(-1.5, 1.51, 0.5))
    steps, wider, sharper = (grid.ravel() for grid in grids)
    sharpnesses = (1.0 + predicted.sharpness) * np.exp(sharper) - 1.0
    tried = np.array([predicted.enrichment + steps, (predicted.breadth + wider).clip(0.0), sharpnesses.clip(0.0, 6.0)])
    penalties = steps**2 + wider**2 + 4.0 * sharper**2
    return replace(predicted, **_best(problem, rows, ln_pures, tried, penalties, predicted)._asdict())
