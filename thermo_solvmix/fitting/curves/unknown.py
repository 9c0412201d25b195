"""One compound's curve during the fit, and where it starts."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from ...equations.conditions import T_REFERENCE
from ...equations.elementwise import Array, Indices, OfTemperature
from ...properties import DENSITY, Property
from ...pure.liquid import CatalogLiquid
from ...readers.rows import MELINDER
from ...uncertainty.half_widths import pure_origin
from .. import screening
from ..problem import Problem, ln_pure_value, sample
from ..regression import composition_groups

ORDERS = 4
"""The number of a cubic's coefficients."""
T_UNIT = 30.0  # K
HANDBOOK_VOTES = 2
PURE_VOTES = 3
END_VOTES = 2
"""How often thermo's data, a series of pure rows and a mixture's end count in a level's median. Chosen by trial."""


class SeriesLevel(NamedTuple):
    """The value of a pure liquid by one series: its pure rows, or the end that its mixtures head for."""

    source: str
    rows: Indices
    level: float
    """ln(value) less that of the baseline which the fit began with."""


@dataclass
class UnknownCurve:
    """One compound's curve during the fit: ln(value) = baseline(T) + a cubic in (T − T_mid) / 30 K."""

    liquid: CatalogLiquid
    rows: Indices
    """The rows that hold a good share of the compound."""
    series: int
    """How many series those rows belong to."""
    T_mid: float
    kind: str
    """The kind of the curve that the compound had: as in `Origin`, or "none"."""
    baseline: OfTemperature
    free: bool
    """Whether the cubic is fitted. If not, the compound keeps its curve."""
    guessed: bool = False
    """Whether the baseline is the property's typical curve, and not the one that the compound had."""
    is_loose: bool = False
    """Whether the baseline proved so far off that its shape is no better than an estimate's."""
    cubic: Array = field(default_factory=lambda: np.zeros(ORDERS))
    series_levels: list[SeriesLevel] = field(default_factory=list)
    doubt: float = 0.0
    """By how much in ln(value) the homologues contradict a curve that rests on one laboratory."""

    def __call__(self, T: float) -> float:
        return self.baseline(T) + float(self.cubic @ ((T - self.T_mid) / T_UNIT) ** np.arange(ORDERS))

    def start_again(self, prop: Property, T: float, value: float) -> None:
        """Take the property's typical curve through one point as the baseline."""
        self.baseline = prop.shape.typical(T, value, self.liquid.volume)
        self.guessed = True
        self.cubic = np.zeros(ORDERS)


def initial_curve(problem: Problem, compound: int, only: Collection[str] | None) -> UnknownCurve:
    """The curve with which the fit starts for the compound at this place among the problem's.

    It is free if some row is rich in the compound, or if it has no curve. `only` limits which compounds may be.
    """
    liquid = problem.liquids[compound]
    prop = problem.prop
    is_mine = problem.compounds == compound
    share = np.where(is_mine, [problem.x, 1.0 - problem.x], 0.0).sum(0)
    share[(problem.reasons != "") | (problem.sources == MELINDER)] = 0.0
    rows = np.flatnonzero(share >= min(problem.priors.rich_enough, max(0.5 * share.max(), 1e-12)))
    T_mid = float(problem.T[rows].mean()) if len(rows) else T_REFERENCE
    series = len(problem.rows.iloc[rows].groupby(["cas1", "cas2", "source"]))

    present = partial(ln_pure_value, liquid, prop)
    is_known = np.isfinite(sample(present, problem.T[is_mine.any(0)])).all()
    kind = pure_origin(liquid, prop).kind if is_known else "none"
    curve = liquid.curve(prop)
    if curve and curve.points == 1 and curve.error > 2.0 * prop.errors.correlation:
        kind = "estimate"  # a handbook's rough value is nothing to return to
    is_wanted = only is None or liquid.CAS in only
    free = is_wanted and len(rows) > 0 and (share.max() >= problem.priors.rich_enough or not is_known)
    unknown = UnknownCurve(liquid, rows, series, T_mid, kind, present, free)
    if free and (kind == "none" or (kind == "estimate" and not prop.shape.trusts_estimates)):
        richest = rows[share[rows] >= share.max() - 0.05]
        level = math.exp(np.median(problem.ln_value[richest])) if share.max() > 0.5 else prop.priors.typical
        unknown.start_again(prop, float(np.median(problem.T[richest])), level)
    return unknown


def start_from_medians(problem: Problem, unknowns: Sequence[UnknownCurve]) -> None:
    """Start each level at the median of what is known: pure rows, the ends that series head for, and thermo's data.

    From there the heavy tails can tell which of those is wrong, even if that is a source's pure rows.
    """
    votes: list[list[float]] = [[] for _ in unknowns]
    for unknown, levels in zip(unknowns, votes):
        if unknown.kind in ("reference", "correlation", "curve"):
            levels.extend([0.0] * HANDBOOK_VOTES)
    sign = -1.0 if problem.prop is DENSITY else 1.0  # a larger volume is a lower density
    deviations = sign * problem.excess(problem.by_compound(unknowns))[0]
    for rows in map(problem.kept, (*problem.pures.values(), *problem.pairs.values())):
        rows = rows[np.isfinite(deviations[rows])]
        for source in problem.cited(rows):
            index = rows[problem.sources[rows] == source]
            for compound, level, count in _votes_of_series(problem, index, deviations):
                votes[compound].extend([level] * count)
                unknowns[compound].series_levels.append(SeriesLevel(source, index, level))
    for unknown, levels in zip(unknowns, votes):
        if unknown.free and levels:
            unknown.cubic[0] = np.median(levels)


def _votes_of_series(problem: Problem, index: Indices, deviations: Array) -> Iterator[tuple[int, float, int]]:
    """For each pure liquid that a series says something about: the compound, its level, and how often that counts."""
    x = problem.x[index]
    (first, second) = problem.compounds[:, index[0]]
    if first == second:
        yield first, float(np.median(deviations[index])), PURE_VOTES
    elif composition_groups(x).max() >= 5 and np.ptp(x) > 0.5:
        _, ends = screening.three_term_fit(x, deviations[index], free_ends=True)
        for compound, end, share in zip((first, second), ends, (x, 1.0 - x)):
            if share.max() > 0.75:
                yield compound, end, END_VOTES
