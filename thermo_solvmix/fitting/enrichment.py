"""How strongly one liquid of a pair crowds into the surface."""

from dataclasses import replace

import numpy as np

from ..equations.elementwise import Array, Indices, Values
from ..equations.weighting import Weighting
from ..packs.entries import Pair, PairTerm
from .problem import Problem

STEPS = np.arange(-1.5, 12.01, 0.125)
"""What is tried on top of the ideal rule's enrichment, in favour of the liquid with the lower value."""
BREADTHS, SHARPNESSES = np.arange(0.0, 6.01, 0.5), np.array([0.0, 0.5, 1.0, 2.0, 4.0])
"""These are tried with water only. Other pairs are not fitted better for them."""


def _usable(problem: Problem, pair: Pair, ln_pures: Array) -> Indices:
    rows = problem.kept(problem.pairs[pair])
    return rows[np.isfinite(ln_pures[:, rows]).all(0)]


def _best(
    problem: Problem, rows: Indices, ln_pures: Array, tried: Array, unusual: Values, expected: PairTerm | None = None
) -> Weighting:
    """Of the columns of `tried`, the one that leaves least for the pair term, which then has no steep part."""
    x = Weighting(*tried[:, :, None]).of(problem.moles[rows])
    y = problem.excess(ln_pures[:, rows], x, rows)[0] - (expected(x, problem.T[rows]) if expected else 0.0)
    # A small symmetric term is free, or two like liquids would need a large enrichment for it.
    shape, size = 4.0 * x * (1.0 - x), problem.priors.term
    level = ((shape * y).sum(1) / ((shape**2).sum(1) + 1e-9)).clip(-size, size)
    misses = np.hypot(y - level[:, None] * shape, problem.priors.offset).mean(1)
    return Weighting(*tried[:, (min(len(rows), 10) * np.log(misses) + unusual).argmin()].round(5).tolist())


def fit_enrichment(problem: Problem, pair: Pair, ln_pures: Array) -> None:
    if not len(rows := _usable(problem, pair, ln_pures)):
        return
    gap, is_aqueous = np.mean(ln_pures[1, rows] - ln_pures[0, rows]), problem.is_water[:, rows[0]].any()
    shapes = (BREADTHS, SHARPNESSES) if is_aqueous else ([0.0], [0.0])
    steps, breadths, sharpnesses = (grid.ravel() for grid in np.meshgrid(STEPS, *shapes))
    tried = np.array([problem.plain_enrichment(pair) + np.sign(gap) * steps, breadths, sharpnesses])
    unusual = (1.0 if is_aqueous else 6.0) * (steps / 6.0) ** 2 + (breadths / 3.0) ** 2 + np.log1p(sharpnesses) ** 2 / 2
    problem.weigh(pair, _best(problem, rows, ln_pures, tried, unusual))


def fit_enrichments(problem: Problem, ln_pures: Array) -> None:
    for pair in problem.pairs:
        fit_enrichment(problem, pair, ln_pures)


def moved_to_rows(problem: Problem, pair: Pair, ln_pures: Array, predicted: PairTerm) -> PairTerm:
    """The predicted term of an aqueous pair, with a weighting as near to its own as the rows allow."""
    if not predicted.weighting.is_shaped or not len(rows := _usable(problem, pair, ln_pures)):
        return predicted
    grids = np.meshgrid(np.arange(-3.0, 3.01, 0.0625), np.arange(-3.0, 3.01, 0.5), np.arange(-1.5, 1.51, 0.5))
    steps, wider, sharper = (grid.ravel() for grid in grids)
    sharpnesses = (1.0 + predicted.sharpness) * np.exp(sharper) - 1.0
    tried = np.array([predicted.enrichment + steps, (predicted.breadth + wider).clip(0.0), sharpnesses.clip(0.0, 6.0)])
    unusual = steps**2 + wider**2 + 4.0 * sharper**2
    return replace(predicted, **_best(problem, rows, ln_pures, tried, unusual, predicted)._asdict())
