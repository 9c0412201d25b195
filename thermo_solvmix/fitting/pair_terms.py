"""Pair terms on top of finished pure curves, each with an error that its own held-out rows support.

The thresholds here were chosen by trial, on held-out rows and on plots of the fits.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.signal import find_peaks

from ..compounds.ions import component_ions
from ..compounds.volatility import SOLID_ABOVE_K
from ..equations.conditions import WATER
from ..equations.elementwise import Array, Indices, Range, Values, rounded, significant
from ..equations.excess import skewed_difference
from ..equations.weighting import Weighting
from ..mixing.selection import with_fade
from ..packs.entries import Pair, PairTerm
from ..packs.library import Library
from ..properties import DENSITY
from ..properties.rules import PureValues, SurfaceRule, WeightedRule
from ..pure.liquid import catalog_liquid
from ..solutes.rules import brine_value, solute_rule
from ..uncertainty.half_widths import between_laboratories, pair_weight, pure_error, pure_weight, term_size
from . import screening
from .curves.entry import correction_fade_distance
from .enrichment import fit_enrichments
from .problem import Problem, ln_pure_value, sample
from .regression import Shape, composition_groups, fit_series, held_out_residuals, span_of, widest_gap

MEASURED_COVERAGE = 0.955
PREDICTED_COVERAGE = 0.96
"""The share of the rows that the intervals are to hold: over 95 %, since these rows had a say in curves and kernels."""

END_DISTANCE = 0.21
"""Rows this near a pure end in mole fraction cover the rest of the way, since the end's value is known."""
MISCIBLE_GAP = 0.35
"""An isotherm without a gap this wide in mole fraction shows that a pair mixes in any ratio."""
MIN_PAIR_WEIGHT = 0.3
"""A residual is scaled up to the equimolar mixture by 1/√(4 x1 x2), but that root is taken as no less than this."""
ERROR_PRIOR_GROUPS = 1.0
"""How many compositions the prior on a pair's error is worth."""
LARGEST_REVERSAL = 0.015
"""How far ln(surface tension) may turn back on its way from one end to the other."""


class FittedPair(NamedTuple):
    term: PairTerm
    rows: Indices
    """All of the pair's rows, dropped ones too."""
    held_out: Array
    """The residual of each of those rows, with its composition left out of the fit."""


def is_well_covered(x: Array) -> bool:
    """Whether rows at these mole fractions fix a pair's whole curve: four compositions or more, and no wide gap."""
    return composition_groups(x).max() >= 3 and widest_gap(x) <= 0.4


def _x_range(x: Array) -> Range:
    """The mole fractions that rows at `x` cover, out to a pure end where they come near it."""
    low, high = span_of(x, 6)
    return 0.0 if x.min() <= END_DISTANCE else low, 1.0 if x.max() >= 1.0 - END_DISTANCE else high


def _x_gap(x: Array) -> Range | None:
    """The widest gap between rows at `x`, if it is too wide to count as covered."""
    ordered = np.sort(x)
    steps = np.diff(ordered, append=ordered[-1])
    widest = steps.argmax()
    return span_of(ordered[widest : widest + 2], 6) if steps[widest] > 2.0 * END_DISTANCE else None


def _whole_isotherms(x: Array, T: Array) -> Range | None:
    """The range of the temperatures at which the rows span all compositions; None if they do at none."""
    isotherms = np.round(T)
    whole = [level for level in np.unique(isotherms) if widest_gap(x[isotherms == level]) < MISCIBLE_GAP]
    return span_of(T[np.isin(isotherms, whole)], 2) if whole else None


def _with_term_added(coefficients: Array, skew: float, other: PairTerm) -> Array:
    """Coefficients with this `skew`, plus another term, which is matched over the whole range of composition."""
    s = np.cos(np.linspace(0.0, np.pi, 41))
    orders, own_terms = coefficients.shape
    terms = max(own_terms, 5, *(len(row) for row in other.coefficients))
    shapes = np.broadcast_arrays(s, *other.shape(skewed_difference(s, -skew)))[1:]
    added = np.polynomial.polynomial.polyfit(s, np.array(shapes).T, terms - 1).T
    total = np.pad(coefficients, ((0, max(0, len(added) - orders)), (0, terms - own_terms)))
    total[: len(added)] += added
    return total


class PairFits:
    """The pair terms of a problem, given the library that holds its pure curves."""

    def __init__(self, problem: Problem, library: Library) -> None:
        self.problem = problem
        self.ln_pures = problem.ln_pures(library)
        if isinstance(problem.prop.rule, SurfaceRule):
            fit_enrichments(problem, self.ln_pures)
        self.y, self.scale = problem.excess(self.ln_pures)
        problem.drop(np.flatnonzero(~np.isfinite(self.y)), screening.NO_PURE)
        self.liquids = {CAS: catalog_liquid(CAS, library) for CAS in problem.CASs}
        liquids = self.liquids.values()
        self.pure_errors = problem.by_compound([partial(pure_error, liquid, problem.prop) for liquid in liquids])
        self.fitted: dict[Pair, FittedPair] = {}

    def residuals(self, term: PairTerm, index: Indices) -> Array:
        """The relative excess of some rows less what a term gives for them."""
        return self.y[index] - self.scale[index] * term(self.problem.x[index], self.problem.T[index])

    def _use_weighting_of(self, pair: Pair, term: PairTerm) -> None:
        """Put a pair's rows on the weighted fractions of a term that they are to depart from."""
        if isinstance(self.problem.prop.rule, WeightedRule):
            self.problem.weigh(pair, term.weighting)
            index = self.problem.pairs[pair]
            self.y[index] = self.problem.excess(self.ln_pures[:, index], self.problem.x[index], index)[0]

    def pure_part(self, index: Indices, measured: bool, x: Array | None = None) -> Array:
        """The part of some rows' errors that comes of the pure curves, with a `measured` pair term or without."""
        x = self.problem.x[index] if x is None else x
        zs = np.array([x, 1.0 - x])
        return np.linalg.norm(pure_weight(zs, zs[::-1] if measured else 0.0) * self.pure_errors[:, index], axis=0)

    def fit(self, pair: Pair, expected: PairTerm | None = None, max_terms: int = 12) -> None:
        """Fit one pair; with `expected`, as a departure from that term."""
        shape = replace(self.problem.shape(pair), max_terms=max_terms)
        if expected is not None:
            self._use_weighting_of(pair, expected)
            shape = replace(shape, growth=expected.growth)
        if isinstance(self.problem.prop.rule, SurfaceRule):
            self._fit_without_reversals(pair, shape, expected)
            return
        # The term's change with temperature is held ever more tightly, until the value falls on heating.
        for damping, growth in ((1.0, 1.0), (4.0, 1.0), (100.0, 1.0), (100.0, 0.5), (100.0, 0.0)):
            self._fit(pair, replace(shape, slope=shape.slope / damping, growth=growth * shape.growth), expected)
            if pair not in self.fitted or expected is not None or self._falls_on_heating(pair):
                break
        if shape.max_terms > 4 and pair in self.fitted and self._has_too_many_extremes(pair):
            self.fit(pair, expected, min(6, shape.max_terms - 1))

    def _has_too_many_extremes(self, pair: Pair) -> bool:
        """Whether an isotherm has more than one maximum and one minimum."""
        if not self.problem.prop.shape.always_falls:
            return False
        term = self.fitted[pair].term
        x = np.linspace(0.0, 1.0, 101)
        first, second = (
            sample(partial(ln_pure_value, self.liquids[CAS], self.problem.prop), np.array(term.T_range)) for CAS in pair
        )
        isotherms = (x * first[k] + (1.0 - x) * second[k] + term(x, T) for k, T in enumerate(term.T_range))
        return any(
            sum(len(find_peaks(sign * values, prominence=0.001)[0]) for sign in (1, -1)) > 2 for values in isotherms
        )

    def _fit_without_reversals(self, pair: Pair, shape: Shape, expected: PairTerm | None) -> None:
        """Fit a surface tension with ever fewer terms, until it no longer turns back. A pair that does is dropped."""
        index = self.problem.pairs[pair]
        reasons = self.problem.reasons[index]
        for max_terms in (shape.max_terms, 3, 2, 1):
            self.problem.reasons[index] = reasons
            self._fit(pair, replace(shape, max_terms=max_terms), expected)
            if pair not in self.fitted or self._reversal(pair) < LARGEST_REVERSAL:
                return
        if self._reversal(pair) > 5.0 * LARGEST_REVERSAL:
            self.problem.drop(index, screening.IMPLAUSIBLE)
            del self.fitted[pair]

    def _reversal(self, pair: Pair) -> float:
        """How far ln(value) turns back on its way from end to end. Without water it may pass one extreme."""
        term, rows, _ = self.fitted[pair]
        if any((liquid.objects.Tm or 0.0) > SOLID_ABOVE_K for liquid in map(self.liquids.__getitem__, pair)):
            return 0.0  # the far end is an imagined melt
        x = np.linspace(0.0, 1.0, 101)
        row = rows[len(rows) // 2]
        ideal = self.problem.prop.rule.ideal(PureValues([x, 1.0 - x], list(np.exp(self.ln_pures[:, row]))))
        values = np.log(ideal) + term(x, self.problem.T[row])
        turns = [0] if WATER in pair else [values.argmin(), values.argmax()]
        direct = max(abs(values[k] - values[0]) + abs(values[-1] - values[k]) for k in turns)
        return 0.5 * float(np.abs(np.diff(values)).sum() - direct)

    def _falls_on_heating(self, pair: Pair) -> bool:
        """Whether a property that should fall does so at every composition, also well outside the measured range."""
        if not self.problem.prop.shape.always_falls:
            return True
        term = self.fitted[pair].term
        x = np.linspace(0.05, 0.95, 19)[:, None]
        T = np.linspace(min(term.T_range[0], 253.15), max(term.T_range[1], 353.15), 11)
        first, second = (sample(partial(ln_pure_value, self.liquids[CAS], self.problem.prop), T) for CAS in pair)
        ideal = np.diff(x * first + (1.0 - x) * second)
        return not np.any((ideal < 0.0) & (np.diff(term(x, T)) > -0.8 * ideal))

    def _fit(self, pair: Pair, shape: Shape, expected: PairTerm | None) -> None:
        """Fit a pair once, and again without its outliers. A pair whose term is absurdly large is dropped."""
        problem = self.problem
        everything = self.problem.pairs[pair]
        y = self.y
        if expected is not None:
            y = y.copy()
            y[everything] = self.residuals(expected, everything)
        for last_try in (False, True):
            index = problem.kept(everything)
            if not len(index):
                return
            solution = fit_series(problem.series(index, y, self.scale), shape)
            if last_try or len(index) < 5 or not screening.drop_outliers(problem, index, solution.residuals):
                break
        x = problem.x[index]
        T = problem.T[index]
        coefficients = (
            solution.coefficients
            if expected is None
            else _with_term_added(solution.coefficients, solution.skew, expected)
        )
        term = PairTerm(
            coefficients=tuple(rounded(row, 6) for row in coefficients),
            T_range=span_of(T, 2),
            error=0.0,
            points=len(index),
            sources=problem.cited(index),
            skew=solution.skew,
            growth=shape.growth,
            x_range=_x_range(x),
            x_gap=_x_gap(x),
            **problem.weightings.get(pair, Weighting())._asdict(),
            trend_reach=problem.prop.priors.extrapolation_limit,
            T_miscible=_whole_isotherms(x, T) if problem.prop is DENSITY else None,
        )
        sizes = term(np.linspace(0.1, 0.9, 9), T[0]) if shape.is_anchored else self.scale[index] * term(x, T)
        if np.abs(sizes).max() > problem.priors.largest_term:
            problem.drop(index, screening.IMPLAUSIBLE)
            self.fitted.pop(pair, None)
            return
        usable = everything[np.isfinite(self.y[everything])]
        held_out = self.residuals(term, usable)
        held_out[np.isin(usable, index)] = held_out_residuals(solution, np.round(x, 2))
        self.fitted[pair] = FittedPair(with_fade(term, pair), usable, held_out)

    def correct(self, pair: Pair, base: PairTerm) -> None:
        """Fit a user's rows as a correction to the term that there is. Away from the rows a measured one stays."""
        self._use_weighting_of(pair, base)
        index = self.problem.pairs[pair]
        self.y[index] = self.residuals(base, index)
        self._fit(pair, replace(self.problem.shape(pair), growth=0.0), None)
        fitted = self.fitted.get(pair)
        if fitted is not None:
            change = np.abs(self.y[self.problem.kept(index)]).max()
            reach = correction_fade_distance(self.problem.prop, change) if base.basis == "measured" else None
            self.fitted[pair] = fitted._replace(
                term=replace(fitted.term, base=base, reach=reach, **base.weighting._asdict())
            )

    def fit_all(self) -> None:
        for pair in self.problem.pairs:
            self.fit(pair)

    def defer_to_brine_model(self) -> None:
        """Leave an aqueous pair to the brine model unless it is well measured, and fits better or goes further."""
        rule = solute_rule(self.problem.prop)
        for pair in list(self.fitted):
            if WATER in pair and any(map(rule.brine_covers, pair)):
                self._compare_with_brine_model(pair)

    def _compare_with_brine_model(self, pair: Pair) -> None:
        """Keep an aqueous pair's term, keep it only beyond the brine model's fit, or drop it."""
        problem = self.problem
        brine = solute_rule(problem.prop).brine
        assert brine is not None
        term, index, held_out = self.fitted[pair]
        solute = 1 - pair.index(WATER)
        masses = np.array([problem.moles[index], 1.0 - problem.moles[index]]) * problem.MWs[:, index]
        ws = (masses / masses.sum(0))[solute]
        theirs = [brine_value(problem.prop, pair[solute], w, T) for w, T in zip(ws.tolist(), problem.T[index].tolist())]
        fits_better = np.median(np.abs(np.log(theirs) - problem.ln_value[index])) >= np.median(np.abs(held_out))
        is_well_measured = len(index) >= 20 and np.ptp(problem.x[index]) >= 0.4
        if is_well_measured and fits_better and not any(map(component_ions, pair)):
            return
        rows_beyond = (ws > brine.electrolytes()[pair[solute]].w_max).sum()
        if is_well_measured and rows_beyond >= 5:
            self.fitted[pair] = FittedPair(replace(term, beyond_laliberte=True), index, held_out)
        else:
            del self.fitted[pair]
            problem.drop(index, screening.LALIBERTE)

    def _spreads(self, fitted: FittedPair) -> tuple[float, Array]:
        """A pair's typical held-out residual at equal fractions, and for each row the same without its composition.

        It is the power mean (mean |r|^¾)^(4/3) over the compositions, with a prior of three times the noise.
        """
        x = self.problem.x[fitted.rows]
        deviations = np.abs(fitted.held_out) / pair_weight(x, 1.0 - x).clip(MIN_PAIR_WEIGHT)
        groups = np.unique(np.round(x, 2), return_inverse=True)[1]
        # The cap and a power below 1 resist single wild rows, yet feel a tail.
        deviations = deviations.clip(max=12.0 * (np.median(deviations) + self.problem.priors.noise))
        by_group = np.bincount(groups, deviations**0.75) / np.bincount(groups)
        total = by_group.sum() + ERROR_PRIOR_GROUPS * (3.0 * self.problem.priors.noise) ** 0.75
        count = len(by_group) + ERROR_PRIOR_GROUPS
        return (total / count) ** (4 / 3), ((total - by_group[groups]) / (count - 1.0)) ** (4 / 3)

    def terms(self, factor: float | None = None) -> dict[Pair, PairTerm]:
        """The terms, with errors of `factor` times their spread; by default the factor that covers 95 % of the rows."""
        spreads = {pair: self._spreads(fitted) for pair, fitted in self.fitted.items()}
        if factor is None:
            rows = ((fitted.rows, fitted.held_out, spreads[pair][1]) for pair, fitted in self.fitted.items())
            factor = self.covering_factor(rows, measured=True) if spreads else 0.0
        return {
            pair: replace(fitted.term, error=significant(factor * spreads[pair][0], 2))
            for pair, fitted in self.fitted.items()
        }

    def terms_for_any_laboratory(self) -> dict[Pair, PairTerm]:
        """The terms, with errors that cover other laboratories' values too."""
        terms = {}
        prop = self.problem.prop
        for pair, term in self.terms().items():
            size = term_size(prop, term, [self.liquids[CAS] for CAS in pair], 0.5 * sum(term.T_range))
            error = math.hypot(term.error, between_laboratories(prop, size, len(term.sources)))
            terms[pair] = replace(term, error=significant(error, 2))
        return terms

    def covering_factor(self, pairs: Iterable[tuple[Indices, Array, Values]], measured: bool) -> float:
        """The factor on the pairs' spreads at which their intervals hold 95 % of the rows.

        `pairs` has each pair's rows, their residuals and their spread.
        """
        needed = []
        for index, residuals, spread in pairs:
            x = self.problem.x[index]
            beyond_pure = np.sqrt((residuals**2 - self.pure_part(index, measured) ** 2).clip(0.0))
            needed.append(beyond_pure / (pair_weight(x, 1.0 - x) * spread))
        return float(np.quantile(np.concatenate(needed), MEASURED_COVERAGE if measured else PREDICTED_COVERAGE))
