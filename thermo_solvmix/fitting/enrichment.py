"""How strongly one liquid of a pair crowds into the surface."""

import numpy as np

from ..equations.elementwise import Array
from ..equations.weighting import enriched
from ..packs.entries import Pair
from .problem import Problem

STEPS = np.arange(-1.5, 12.01, 0.125)
"""What is tried on top of the ideal rule's enrichment, in favour of the liquid with the lower value."""


def fit_enrichment(problem: Problem, pair: Pair, ln_pures: Array) -> None:
    """Choose the one that leaves least for the pair term, whose polynomial then has no steep part to follow."""
    rows = problem.kept(problem.pairs[pair])
    rows = rows[np.isfinite(ln_pures[:, rows]).all(0)]
    if not len(rows):
        return
    gap = float(np.mean(ln_pures[1, rows] - ln_pures[0, rows]))
    tried = problem.plain_enrichment(pair) + np.sign(gap) * STEPS
    x = enriched(problem.moles[rows], tried[:, None])
    y = problem.excess(ln_pures[:, rows], x, rows)[0]
    # A small symmetric term is free, or two like liquids would need a large enrichment for it.
    shape, size = 4.0 * x * (1.0 - x), problem.priors.term
    level = ((shape * y).sum(1) / ((shape**2).sum(1) + 1e-9)).clip(-size, size)
    misses = np.hypot(y - level[:, None] * shape, problem.priors.offset).mean(1)
    repelled = 1.0 if problem.is_water[:, rows[0]].any() else 6.0
    costs = min(len(rows), 10) * np.log(misses) + repelled * (STEPS / 6.0) ** 2
    problem.enrich(pair, float(tried[costs.argmin()]))


def fit_enrichments(problem: Problem, ln_pures: Array) -> None:
    for pair in problem.pairs:
        fit_enrichment(problem, pair, ln_pures)
