"""The joint fit of all pure curves, in which every mixture's rows have a say.

Each curve is a baseline plus a cubic. The pair terms and the laboratories' offsets are integrated out series by series,
which leaves one linear system in the cubics.
"""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from ..confidence.uncertainty import pure_origin
from ..equations.mixing import index_from_refraction, refraction
from ..equations.pure import typical_ln_viscosity
from ..liquids.liquid import CatalogLiquid, join
from ..packs.entries import P_AMBIENT, T_REFERENCE, Curve, curve_variable
from ..readers.rows import MELINDER
from . import screening
from .problem import Problem, ln_pure, sample
from .regression import STUDENT_DOF, composition_groups, fit_series

ORDERS, T_UNIT, ROUNDS = 4, 30.0, 5
RICH_ENOUGH = 0.6
"""A compound gets a curve only if some row holds this mole fraction of it, unless thermo has none."""
AGREEMENT = 8.0
"""A correlation's shape is trusted while it is within this many laboratory offsets (about 10 % for viscosity)."""
REFERENCE_DISAGREEMENT, REFERENCE_SERIES = 2.0, 5
"""A reference equation gives way only if it is off by that many laboratory offsets, on the word of that many series."""
COLDEST, LN_LARGEST = 170.0, math.log(1e8)  # thermo gives no viscosity much above 10⁸ Pa·s
STEEPEST = 1.8  # times the typical rise of ln(viscosity); water, the steepest real liquid, has 1.6
_TYPICAL = {"density": 950.0, "viscosity": 2e-3, "permittivity": 10.0, "refractive_index": 1.45}


def rounded(values: Any, digits: int) -> tuple[float, ...]:
    return tuple(float(f"{value:.{digits}g}") for value in values)


@dataclass
class _Unknown:
    """One compound's curve during the fit."""

    liquid: CatalogLiquid
    rows: Any
    """Those that hold a good share of the compound."""
    series: int
    T_mid: float
    kind: str
    """Of the curve it has so far: as in `PureOrigin`, or "none"."""
    baseline: Callable[[float], float]
    free: bool
    guessed: bool = False
    cubic: Any = field(default_factory=lambda: np.zeros(ORDERS))

    def __call__(self, T: float) -> float:
        return self.baseline(T) + float(self.cubic @ ((T - self.T_mid) / T_UNIT) ** np.arange(ORDERS))


def _guess(prop: str, liquid: CatalogLiquid, T_known: float, value: float) -> Callable[[float], float]:
    """A curve of the usual shape through one point."""
    if prop == "viscosity":
        return lambda T: typical_ln_viscosity(T, T_known, value)
    if prop == "refractive_index":
        volume = partial(liquid.volume, P=P_AMBIENT)
        return lambda T: math.log(index_from_refraction(refraction(value) * volume(T_known) / volume(T)))
    slope = -9e-4 if prop == "density" else -4e-3
    return lambda T: math.log(value) + slope * (T - T_known)


def _unknown(problem: Problem, compound: int, only: Collection[str] | None) -> _Unknown:
    liquid, prop = problem.liquids[compound], problem.prop
    share = ((problem.compounds == compound) * [problem.x, 1.0 - problem.x]).sum(0)
    share[(problem.reasons != "") | (problem.sources == MELINDER)] = 0.0
    rows = np.flatnonzero(share >= min(RICH_ENOUGH, max(0.5 * share.max(), 1e-12)))
    T_mid = float(problem.T[rows].mean()) if len(rows) else T_REFERENCE
    series = len(problem.rows.iloc[rows].groupby(["cas1", "cas2", "source"]))
    present = partial(ln_pure, liquid, prop)
    is_known = np.isfinite(sample(present, problem.T[(problem.compounds == compound).any(0)])).all()
    kind = pure_origin(liquid, prop).kind if is_known else "none"
    free = len(rows) > 0 and (share.max() >= RICH_ENOUGH or not is_known) and (only is None or liquid.CAS in only)
    unknown = _Unknown(liquid, rows, series, T_mid, kind, present, free)
    if free and (kind == "none" or (kind == "estimate" and prop == "viscosity")):
        richest = rows[share[rows] >= share.max() - 0.05]
        level = math.exp(np.median(problem.ln_value[richest])) if share.max() > 0.5 else _TYPICAL[prop]
        unknown.baseline = _guess(prop, liquid, float(np.median(problem.T[richest])), level)
        unknown.guessed = True
    return unknown


def _start_from_votes(problem: Problem, unknowns: list[_Unknown]) -> None:
    """Start each level at the median of its witnesses: pure rows, the ends that series head for, and the handbook.

    From there the heavy tails can tell which witness is wrong, even if that is a source's pure rows.
    """
    y = problem.excess(problem.by_compound(list(unknowns)))[0]
    direction = -1.0 if problem.prop == "density" else 1.0  # its excess is that of the volume
    votes: list[list[float]] = [[0.0] * 2 * (u.kind in ("reference", "correlation", "curve")) for u in unknowns]
    for rows in map(problem.kept, (*problem.pures.values(), *problem.pairs.values())):
        rows = rows[np.isfinite(y[rows])]
        for source in problem.cited(rows):
            index = rows[problem.sources[rows] == source]
            x, (first, second) = problem.x[index], problem.compounds[:, index[0]]
            if first == second:
                votes[first] += [direction * np.median(y[index])] * 3
            elif composition_groups(x).max() >= 5 and np.ptp(x) > 0.5:
                for compound, end, share in zip(
                    (first, second), screening.plain_fit(x, y[index], True)[1], (x, 1.0 - x)
                ):
                    votes[compound] += [direction * end] * 2 * bool(share.max() > 0.75)
    for unknown, levels in zip(unknowns, votes):
        if unknown.free and levels:
            unknown.cubic[0] = np.median(levels)


def _weigh_pure_rows(problem: Problem, index: Any, y: Any, columns: Any) -> Any:
    """The inverse covariance of pure rows times `columns`: heavy-tailed scatter and offsets by source."""
    misses, weighted = y[index], np.empty_like(columns)
    for source in problem.cited(index):
        mine = problem.sources[index] == source
        offset, noise = np.median(misses[mine]), problem.noise[index[mine]]
        weights = (STUDENT_DOF + 1.0) / (STUDENT_DOF * (noise**2 + (misses[mine] - offset) ** 2))
        spread = problem.priors.offset**2 + 2.0 * noise[0] ** 2 + offset**2 / STUDENT_DOF
        weighted[mine] = weights[:, None] * (columns[mine] - weights @ columns[mine] / (weights.sum() + 1.0 / spread))
    return weighted


def _step(problem: Problem, unknowns: list[_Unknown], wide: bool) -> Any:
    """One Gauss–Newton step with fresh weights. Returns the standard deviation of each curve's level."""
    ln_pures = problem.by_compound(list(unknowns))
    y, scale = problem.excess(ln_pures)
    problem.drop(np.flatnonzero(~np.isfinite(y)), screening.NO_PURE)
    slopes = [(y - problem.excess(ln_pures + 1e-6 * side[:, None])[0]) / 1e-6 for side in np.eye(2)]
    T_mids = np.array([unknown.T_mid for unknown in unknowns])[problem.compounds]
    columns = np.hstack(
        [slopes[k][:, None] * ((problem.T - T_mids[k]) / T_UNIT)[:, None] ** np.arange(ORDERS) for k in (0, 1)]
    )

    priors = problem.priors
    sizes = np.array([priors.guessed_curve if u.guessed or u.kind == "estimate" else priors.curve for u in unknowns])
    if problem.prop == "viscosity":  # a steeper curve is less certain in its shape
        sizes[:, 1:] *= np.nan_to_num(
            [[max(1.0, (u(u.T_mid) - u(u.T_mid + T_UNIT)) / 0.5) if u.free else 1.0] for u in unknowns], nan=1.0
        )
    if wide:
        sizes[:, 0] = priors.guessed_curve[0]
    sizes[[not unknown.free for unknown in unknowns]] = 1e-9
    precision = np.diag(sizes.ravel() ** -2.0)
    target = -np.concatenate([unknown.cubic for unknown in unknowns]) * np.diag(precision)
    for key, index in (*problem.pures.items(), *problem.pairs.items()):
        index = problem.kept(index[problem.sources[index] != MELINDER])
        if not len(index) or not any(unknowns[compound].free for compound in problem.compounds[:, index[0]]):
            continue
        if isinstance(key, str):
            weighted = _weigh_pure_rows(problem, index, y, columns[index])
        else:
            solution = fit_series(problem.series(index, y, scale), problem.shape(key, priors.offset), quick=True)
            weighted = solution.explained_away(columns[index])
        places = (problem.compounds[:, index[0], None] * ORDERS + np.arange(ORDERS)).ravel()
        np.add.at(precision, np.ix_(places, places), columns[index].T @ weighted)
        np.add.at(target, places, weighted.T @ y[index])

    # Most compounds have no mixtures; the scaling keeps the system well conditioned.
    norm = np.diag(precision) ** -0.5
    factor = cho_factor(precision * norm[:, None] * norm)
    for unknown, change in zip(unknowns, (norm * cho_solve(factor, norm * target)).reshape(-1, ORDERS)):
        unknown.cubic = unknown.cubic + change if unknown.free else np.zeros(ORDERS)
    levels = np.eye(len(norm))[:, ::ORDERS]
    return norm[::ORDERS] * np.sqrt((levels * cho_solve(factor, levels)).sum(0))


def _is_sound_in_the_cold(prop: str, unknown: _Unknown) -> bool:
    """Whether thermo's viscosity rises at a credible rate below the measurements, where coolants need it."""
    if prop != "viscosity":
        return True
    T = np.array([unknown.T_mid, unknown.T_mid - 60.0])
    known, cold = sample(partial(ln_pure, unknown.liquid, prop), T)
    return bool(0.4 < (cold - known) / (typical_ln_viscosity(T[1], T[0], math.exp(known)) - known) < STEEPEST)


def _is_lone_dissent(problem: Problem, unknown: _Unknown, disagreement: float) -> bool:
    """Whether too little speaks against one of thermo's correlations to overturn it."""
    if problem.prop in ("density", "viscosity"):  # only DIPPR's are critically evaluated; others can be far off
        is_evaluated = pure_origin(unknown.liquid, problem.prop).sources[0] == "thermo: DIPPR_PERRY_8E"
        return is_evaluated and unknown.series == 1 and disagreement > AGREEMENT
    is_direct = unknown.liquid.CAS in problem.pures
    limit = problem.priors.wrong_end / problem.priors.offset if is_direct else AGREEMENT
    return len(problem.cited(unknown.rows)) == 1 and disagreement > limit


def _review(problem: Problem, unknown: _Unknown, sceptical: bool) -> None:
    """With the level roughly known, decide whose word counts for a compound, and which baseline suits it."""
    if not unknown.free:
        return
    disagreement = abs(unknown.cubic[0]) / problem.priors.offset
    T = problem.T[unknown.rows]
    misshapen = np.abs(sample(unknown, T) - sample(unknown.baseline, T)).max() / problem.priors.offset
    if unknown.kind == "reference" and not unknown.guessed:
        unknown.free = disagreement > REFERENCE_DISAGREEMENT and unknown.series >= REFERENCE_SERIES
        unknown.free = unknown.free or (
            unknown.series >= REFERENCE_SERIES and not _is_sound_in_the_cold(problem.prop, unknown)
        )
    elif sceptical and unknown.kind == "correlation":
        unknown.free = not _is_lone_dissent(problem, unknown, disagreement)
    if not unknown.free:
        unknown.cubic = np.zeros(ORDERS)
    elif unknown.guessed or (problem.prop == "viscosity" and max(disagreement, misshapen) > AGREEMENT):
        level = math.exp(unknown(unknown.T_mid))
        unknown.baseline, unknown.guessed = _guess(problem.prop, unknown.liquid, unknown.T_mid, level), True
        unknown.cubic = np.zeros(ORDERS)
    elif disagreement > AGREEMENT:
        unknown.kind = "estimate"


def _falls_throughout(prop: str, curve: Curve, liquid: CatalogLiquid) -> bool:
    obj = liquid.thermo_object(prop)
    T = np.linspace(curve.T_range[1], max(0.92 * (obj.Tc or 0.0), curve.T_range[1] + 40.0), 60)
    return bool(np.all(np.diff(sample(join(prop, curve, obj, obj.method), T)) < 0.0))


def _curve(problem: Problem, unknown: _Unknown, deviation: float) -> Curve | None:
    prop, rows = problem.prop, problem.kept(unknown.rows)
    if not unknown.free or not len(rows):
        return None
    low, high = problem.T[rows].min(), problem.T[rows].max()
    pad = max(0.0, 5.0 - 0.5 * (high - low))
    T = np.linspace(low - pad, high + pad, 25)
    ln_values = sample(unknown, T)
    if not np.isfinite(ln_values).all():
        return None
    change = np.abs(ln_values - sample(partial(ln_pure, unknown.liquid, prop), T)).max()
    if unknown.kind == "correlation" and _is_sound_in_the_cold(prop, unknown) and change < 0.25 * problem.priors.offset:
        return None
    degree = 2 + sum(high - low > span for span in (30.0, 70.0, 110.0))
    coefficients = np.polynomial.polynomial.polyfit(curve_variable(prop, T), ln_values, degree)
    error = 2.0 * math.hypot(deviation, 0.4 * problem.priors.offset)
    earlier = unknown.liquid.curve(prop)
    follows = prop == "refractive_index" or (not unknown.guessed and (earlier is None or earlier.follows_above))
    in_the_cold = sample(partial(ln_pure, unknown.liquid, prop), np.linspace(min(COLDEST, 0.9 * low), low, 40))
    is_unbroken = bool(np.all(in_the_cold < LN_LARGEST)) and (prop != "viscosity" or np.all(np.diff(in_the_cold) < 0.0))
    below = (
        follows
        and bool(is_unbroken)
        and _is_sound_in_the_cold(prop, unknown)
        and (earlier is None or earlier.follows_below)
    )
    T_range = round(float(low), 2), round(float(high), 2)
    curve = Curve(
        rounded(coefficients, 8), T_range, float(f"{error:.2g}"), len(rows), problem.cited(rows), below, follows
    )
    if prop not in ("density", "viscosity"):
        return curve
    options = [
        replace(curve, follows_above=f, rejoins=r) for f in dict.fromkeys((follows, False)) for r in (True, False)
    ]
    return next((option for option in options if _falls_throughout(prop, option, unknown.liquid)), options[-1])


def fit_curves(
    problem: Problem, only: Collection[str] | None = None, tick: Callable[[], object] = lambda: None
) -> dict[str, Curve]:
    """Curves for the compounds where the rows beat what there is, screening the rows on the way.

    With `only`, those compounds are refitted whatever they had, and all others are left alone.
    """
    screening.drop_impossible(problem)
    unknowns = [_unknown(problem, compound, only) for compound in range(len(problem.CASs))]
    _start_from_votes(problem, unknowns)
    for round_ in range(ROUNDS):
        deviations = _step(problem, unknowns, wide=round_ < 2 or only is not None)
        if round_ == 1:
            if only is None:
                established = {u.liquid.CAS for u in unknowns if (u.series >= 3 and u.free) or u.kind == "reference"}
                screening.screen_series(problem, problem.by_compound(list(unknowns)), established)
            for unknown in unknowns:
                _review(problem, unknown, sceptical=only is None)
        if round_ == 2:
            y = problem.excess(problem.by_compound(list(unknowns)))[0]
            for index in map(problem.kept, problem.pures.values()):
                if len(index) > 2:
                    screening.drop_outliers(problem, index, y[index])
        tick()
    curves = {u.liquid.CAS: _curve(problem, u, deviation) for u, deviation in zip(unknowns, deviations)}
    return {CAS: curve for CAS, curve in curves.items() if curve is not None}
