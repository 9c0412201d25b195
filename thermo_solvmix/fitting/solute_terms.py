"""Terms for salts and solids, on top of what a brine model or an estimate expects of them.

In the rows, x is the solute's mole fraction. The priors and thresholds were chosen by trial on held-out compositions.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd

from ..compounds.ions import component_ions, particles
from ..compounds.names import compound, ordinary_form
from ..compounds.volatility import is_involatile, is_solid
from ..equations.conditions import P_AMBIENT, T_REFERENCE, WATER
from ..equations.elementwise import Array, covering, rounded, significant, weighted_fractions
from ..errors import MissingDataError
from ..model.model import catalog_model
from ..packs.entries import Pack, Pair
from ..packs.library import Library
from ..packs.solute_term import COLD_BELOW, SoluteTerm, cooling_variable
from ..properties import Property
from ..solutes.constants import solute_constants
from ..solutes.correction import MELT
from ..solutes.rules import solute_rule
from .regression import robust_ridge, span_of

SLOPE_SPAN = 12.0
"""Rows that span more than this many kelvins give a term a slope in the temperature."""


def solute_of(CASs: Sequence[str]) -> str | None:
    """The compound of a binary that is dissolved in the other; None unless exactly one is a salt or a solid."""
    solids = [CAS for CAS in CASs if component_ions(CAS) or is_involatile(CAS) or is_solid(CAS)]
    return solids[0] if len(solids) == 1 and len(CASs) == 2 and solute_constants(solids[0]) else None


def _values(prop: Property, pair: Pair, term: SoluteTerm, x: Array, T: Array, library: Library) -> Array:
    """The property of a solute in a solvent at each state, with this term."""
    with_term = Library((Pack("", solutes={prop.name: {pair: term}}), *library.packs))
    model = catalog_model(pair, with_term)
    return np.array([model.evaluator(prop, [z, 1.0 - z])(t, P_AMBIENT) for z, t in zip(x.tolist(), T.tolist())])


def _mass_fractions(pair: Pair, x: Array) -> Array:
    return np.asarray(weighted_fractions([x, 1.0 - x], [compound(CAS).MW for CAS in pair])[0])


def _deviations_without_term(prop: Property, pair: Pair, rows: pd.DataFrame, library: Library) -> pd.Series:
    """How far each row lies from what is expected without a term, in ln(value)."""
    blank = SoluteTerm(((0.0,),), (T_REFERENCE, T_REFERENCE), 0.5, 0.0, 0, ())
    return np.abs(np.log(rows.value / _values(prop, pair, blank, rows.x.to_numpy(), rows.T_K.to_numpy(), library)))


def _by_formula_units(
    prop: Property, series: Mapping[Pair, pd.DataFrame], library: Library
) -> dict[Pair, pd.DataFrame]:
    """Repair the studies whose mole fractions count each ion as a particle.

    A study is the series of one source at the same fractions. Its salts that a brine model covers show the fault.
    """
    studies: dict[tuple[object, ...], list[tuple[Pair, pd.DataFrame]]] = {}
    for pair, rows in series.items():
        for source, mine in rows.groupby("source"):
            studies.setdefault((source, pair[1], mine.x.max().round(4)), []).append((pair, mine))
    repaired: dict[Pair, list[pd.DataFrame]] = {}
    for study in studies.values():
        recounted = [
            rows.assign(x=rows.x / (1.0 - (particles(pair[0]) - 1) * rows.x).clip(0.5)) for pair, rows in study
        ]
        votes = [
            2.0 * _deviations_without_term(prop, pair, other, library).mean()
            < _deviations_without_term(prop, pair, rows, library).mean()
            for (pair, rows), other in zip(study, recounted)
            if pair[1] == WATER and solute_rule(prop).brine_covers(pair[0])
        ]
        for (pair, rows), other in zip(study, recounted):
            repaired.setdefault(pair, []).append(other if sum(votes) > max(1, len(votes) // 2) else rows)
    return {pair: pd.concat(parts, ignore_index=True) for pair, parts in repaired.items()}


def _credible(prop: Property, pair: Pair, rows: pd.DataFrame, library: Library) -> pd.DataFrame:
    """A solute's rows, without the sources that lie far from what is expected, as when mass is given as moles."""
    x = rows.x.to_numpy()
    errors = prop.errors
    deviations = _deviations_without_term(prop, pair, rows, library)
    is_sugar = is_involatile(pair[0]) and not component_ions(pair[0])
    typical = errors.from_ions if is_sugar or solute_rule(prop).brine_covers(pair[0]) else errors.from_formula
    allowed = (
        2.0 * (typical + errors.other_solvent * (pair[1] != WATER)) * _mass_fractions(pair, x)
        + 2.0 * prop.priors.offset
    )
    return rows[(deviations / allowed).groupby(rows.source).transform("median") < 1.0]


def _with_coefficients_added(term: SoluteTerm, rows: Sequence[Any]) -> SoluteTerm:
    sums = (np.polynomial.polynomial.polyadd(*both) for both in zip_longest(term.coefficients, rows, fillvalue=(0.0,)))
    return replace(term, coefficients=tuple(rounded(row, 8) for row in sums))


def _departures(
    prop: Property, pair: Pair, base: SoluteTerm, rows: pd.DataFrame, library: Library
) -> tuple[Array, Array]:
    """How far the rows lie from what the term `base` gives, in ln(value), and what a unit more of term adds."""
    x = rows.x.to_numpy()
    T = rows.T_K.to_numpy()
    unit = 1e-4 * abs(float(solute_rule(prop).to_form(prop.priors.typical, 1e3)))
    expected, nudged = (_values(prop, pair, _with_coefficients_added(base, [[c]]), x, T, library) for c in (0.0, unit))
    return np.log(rows.value.to_numpy() / expected), np.log(nudged / expected) / unit


def _is_as_good(prop: Property, theirs: Array, ours: Array) -> bool:
    """Whether a brine model's deviations, `theirs`, are near those of our fit, or too small to matter."""
    small = prop.goals.get("solutes", (0.0,))[0] / 100.0 * np.array([1.0, 2.5])
    theirs_median_and_tail = np.quantile(np.abs(theirs), [0.5, 0.9])
    ours_median_and_tail = np.quantile(np.abs(ours), [0.5, 0.9])
    return bool(np.all(theirs_median_and_tail < np.maximum(1.5 * ours_median_and_tail, small)))


def _fit_solute(prop: Property, pair: Pair, rows: pd.DataFrame, library: Library, screens: bool) -> SoluteTerm | None:
    """One solute's term in one solvent: Chebyshev's polynomials in √w, and a slope in T, by robust regression.

    It is None where the solute mixes as a melt, or if the fit `screens` and the brine model is as good.
    """
    x = rows.x.to_numpy()
    T = rows.T_K.to_numpy()
    w = _mass_fractions(pair, x)
    T_range = span_of(T, 2)
    sources = tuple(rows.source.value_counts().index)
    blank = SoluteTerm(((0.0,),), T_range, min(round(float(w.max()) + 5e-5, 4), MELT[0]), 0.0, len(x), sources)
    base = library.solute(prop, *pair) or blank  # a user's rows correct the term that there is
    y, gain = _departures(prop, pair, base, rows, library)
    if not np.all(gain):
        return None
    # A correction that covers only a part of the known range stays simple.
    max_count = 5 if base is blank or blank.most > 0.9 * base.most else 2
    count = min(max_count, 1 + len(np.unique(w.round(3))) // 2)
    orders = 1 + (np.ptp(T) > SLOPE_SPAN)
    u = np.sqrt(np.minimum(w / blank.most, 1.0))
    t = (T - T.mean()) / 100.0
    design = np.hstack(
        [np.polynomial.chebyshev.chebvander(2.0 * u - 1.0, count - 1) * (gain * t**m)[:, None] for m in range(orders)]
    )
    size = prop.errors.from_ions * np.median(w / np.abs(gain))
    sizes = np.concatenate([size * 0.5**m * 0.45 ** np.arange(count) for m in range(orders)])
    # Each source's solvent may differ a little from ours.
    members = (rows.source.to_numpy()[:, None] == np.array(sources)).astype(float)
    design = np.hstack([design, members])
    sizes = np.append(sizes, np.full(len(sources), 0.3 * prop.priors.offset))
    noise = prop.priors.noise * (0.5 + 2.0 * w)
    beta, held_out = robust_ridge(design, y, noise, sizes)
    error = float(np.quantile(np.abs(held_out), 0.9))
    if screens and pair[1] == WATER and solute_rule(prop).brine_covers(pair[0]) and _is_as_good(prop, y, held_out):
        return None
    rows_in_u = [
        np.polynomial.Chebyshev(part, [0.0, math.sqrt(blank.most)]).convert(kind=np.polynomial.Polynomial).coef
        for part in beta[: orders * count].reshape(orders, count)
    ]
    if orders > 1:
        rows_in_u[0] = rows_in_u[0] - rows_in_u[1] * (T.mean() - T_REFERENCE) / 100.0
    error = math.hypot(2.0 * error, prop.errors.laboratory * math.sqrt(blank.most))
    return replace(
        _with_coefficients_added(base, rows_in_u),
        T_range=covering(T_range, base.T_range),
        most=max(blank.most, base.most),
        error=significant(error, 2),
        points=len(x),
        sources=tuple(dict.fromkeys((*sources, *base.sources))),
    )


def fit_cold(prop: Property, pair: Pair, rows: pd.DataFrame, library: Library) -> SoluteTerm:
    """A solute's term with the change in the cold that these rows show. Each composition's own level does not count."""
    onset = COLD_BELOW
    brine = solute_rule(prop).brine
    if brine and pair[0] in brine.electrolytes() and library.solute(prop, *pair) is None:  # it stays where it is good
        onset = min(onset, round(brine.electrolytes()[pair[0]].T_range[0], 2))
    rows = rows[onset + 6.0 > rows.T_K]
    x = rows.x.to_numpy()
    T = rows.T_K.to_numpy()
    w = _mass_fractions(pair, x)
    blank = SoluteTerm(((0.0,),), (T_REFERENCE, T_REFERENCE), round(float(w.max()), 4), 0.0, 0, ())
    base = library.solute(prop, *pair) or blank
    y, gain = _departures(prop, pair, base, rows, library)
    u = np.sqrt(w)
    c = np.asarray(cooling_variable(T, onset))
    columns = np.array([gain * u**k * c**m for k in (0, 1) for m in (1, 2)]).T
    size = prop.errors.from_ions * np.median(w / np.abs(gain))
    levels = (x[:, None] == np.unique(x)).astype(float)
    sizes = np.append(size * np.array([2.0, 4.0, 2.0, 4.0]), np.full(levels.shape[1], 10.0 * prop.priors.offset))
    beta, _ = robust_ridge(np.hstack([columns, levels]), y, np.full(len(y), 3.0 * prop.priors.offset), sizes)
    return replace(
        base,
        cold=(rounded(beta[:2], 5), rounded(beta[2:4], 5)),
        T_cold=(float(T.min()), onset),
        sources=tuple(dict.fromkeys((*base.sources, *rows.source))),
    )


def fit_solutes(prop: Property, rows: pd.DataFrame, library: Library, screens: bool = True) -> dict[Pair, SoluteTerm]:
    """The term of each binary of a salt or a solid with a liquid. Water comes first, since other solvents build on it.

    Only if it `screens`, as the bank does, are faulty studies repaired or dropped. A user's own rows are taken as they
    are.
    """
    rows = rows[(rows.cas2 != "") & (rows.cas3 == "")]
    series: dict[Pair, list[pd.DataFrame]] = {}
    for CASs, group in rows.groupby(["cas1", "cas2"]):
        solute = solute_of(CASs)
        if solute is not None:
            is_first = solute == CASs[0]
            series.setdefault((ordinary_form(solute), CASs[is_first]), []).append(
                group.assign(x=group.x1 if is_first else group.x2)
            )
    terms: dict[Pair, SoluteTerm] = {}
    joined = {pair: pd.concat(parts, ignore_index=True) for pair, parts in series.items()}
    joined = _by_formula_units(prop, joined, library) if screens else joined
    for pair in sorted(joined, key=lambda pair: pair[1] != WATER):
        group = joined[pair]
        so_far = Library((Pack("", solutes={prop.name: dict(terms)}), *library.packs))
        with suppress(MissingDataError):  # the solvent itself is not known
            group = _credible(prop, pair, group, so_far) if screens else group
            term = _fit_solute(prop, pair, group, so_far, screens) if len(group) else None
            if term is not None:
                terms[pair] = term
    return terms
