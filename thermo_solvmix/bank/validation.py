"""Errors on rows that the fit never saw, beside stock thermo's. A row without an answer has an infinite error."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypedDict

import numpy as np
import pandas as pd

from ..equations.conditions import P_AMBIENT, WATER
from ..equations.elementwise import outside, weighted_fractions
from ..errors import MissingDataError
from ..fitting.problem import AVERAGED_SOURCE
from ..model.model import catalog_model
from ..model.options import DEFAULT_RULE
from ..packs.bank import PACK
from ..packs.entries import SOLVMIX
from ..packs.library import Library
from ..properties import INVERTIBLE, PROPERTIES, Property, Quantity, property_named
from ..uncertainty.budget import Budget
from ..uncertainty.coverage import T_SLACK
from .build import build
from .measurements import read_properties, with_supplements
from .splits import (
    COMPOSITIONS,
    ISOTHERMS,
    NEW_SOURCES,
    PAIRS,
    SOLUTES,
    SOURCES,
    TERNARIES,
    UNDER_PRESSURE,
    hashes,
    held_out_compositions,
    held_out_isotherms,
    held_out_pairs,
    held_out_sources,
    is_binary,
    without_repeats,
)
from .stock import stock_value

QUICK_SHARE = 5
"""A quick validation takes one in this many pairs of a large table."""
ANY_BASIS = (TERNARIES, NEW_SOURCES, SOLUTES, UNDER_PRESSURE)
"""The splits whose intervals are scored on all rows, whether the model calls them measured or predicted."""
SPLIT_ORDER = (COMPOSITIONS, TERNARIES, PAIRS, SOURCES, ISOTHERMS, NEW_SOURCES, SOLUTES, UNDER_PRESSURE)


def _quick_subset(rows: pd.DataFrame) -> pd.DataFrame:
    if len(rows) < 10_000:
        return rows
    mixtures = rows[(rows.cas2 != "") & (hashes(rows.cas2 + " " + rows.cas1) % QUICK_SHARE == 0)]
    return pd.concat([mixtures, rows[(rows.cas2 == "") & rows.cas1.isin([*mixtures.cas1, *mixtures.cas2])]])


def score(prop: Property, rows: pd.DataFrame, library: Library, rule: str = DEFAULT_RULE) -> pd.DataFrame:
    """The rows with the model's value, its relative uncertainty, its basis, and stock thermo's value."""
    found = []
    for key, group in rows.groupby(["cas1", "cas2", "cas3"]):
        CASs = [CAS for CAS in key if CAS]
        model = catalog_model(CASs, library, rule)
        stock = stock_value(prop, CASs)
        for row in group.itertuples(index=False):
            zs = weighted_fractions([row.x1, row.x2, row.x3][: len(CASs)], [1.0] * len(CASs))
            P = getattr(row, "P_Pa", P_AMBIENT)
            try:
                value = model.evaluator(prop, zs)(row.T_K, P)
                budget = Budget(model, prop, row.T_K, P, zs, SOLVMIX)
                result = value, budget.relative, budget.basis
            except MissingDataError:
                result = math.nan, math.nan, "none"
            found.append((*row, *result, stock(row.T_K, zs, P)))
    scored = pd.DataFrame(found, columns=[*rows.columns, "model", "uncertainty", "basis", "thermo"])
    return scored.assign(property=prop.name)


def _divide_by_source(
    prop: Property, measured: pd.DataFrame, fold: int
) -> tuple[pd.DataFrame, dict[str, pd.DataFrame]]:
    """Hold out some sources and some outer isotherms at once, so that one build serves for both splits."""
    is_held_out = held_out_sources(measured, fold) & (measured.cas3 == "").to_numpy()
    rest = measured[~is_held_out]
    is_outer = held_out_isotherms(rest, fold)
    kept = rest[~is_outer]
    other_sources = without_repeats(measured[is_held_out & is_binary(measured)], kept)
    held_out = {SOURCES: other_sources, ISOTHERMS: rest[is_outer]}
    if NEW_SOURCES in prop.goals:  # these count whether or not another source has the pair
        held_out[NEW_SOURCES] = other_sources[other_sources.source != AVERAGED_SOURCE]
    supplements = with_supplements(prop, measured).iloc[len(measured) :]
    return pd.concat([kept, supplements], ignore_index=True), held_out


def divide(
    prop: Property, measured: pd.DataFrame, split: str, fold: int
) -> tuple[pd.DataFrame, dict[str, pd.DataFrame]]:
    """The rows to fit, with the papers' and the coolants', and the measured rows to score, by the name of the split."""
    measured = measured.reset_index(drop=True)
    if split == SOURCES:
        return _divide_by_source(prop, measured, fold)
    is_held_out = held_out_compositions if split == COMPOSITIONS else held_out_pairs
    everything = with_supplements(prop, measured)
    held_out = {}
    if split == COMPOSITIONS or prop.prediction is not None:
        held_out[split] = measured[is_held_out(measured, fold)]
    if split == COMPOSITIONS and fold == 0:
        held_out[TERNARIES] = measured[measured.cas3 != ""]
    return everything[~is_held_out(everything, fold)], held_out


def score_held_out(prop: Property, kind: str, rows: pd.DataFrame, library: Library) -> pd.DataFrame:
    """Score the held-out rows of one split.

    A held-out source's rows count only if others have measured the pair. If none did at their temperature, they count
    among the held-out isotherms.
    """
    if kind not in (SOURCES, ISOTHERMS):
        return score(prop, rows, library).assign(split=kind)
    found = [library.pair(prop, a, b) for a, b in zip(rows.cas1, rows.cas2)]
    distances = np.array([outside(T, entry[1].T_range) if entry else np.nan for T, entry in zip(rows.T_K, found)])
    rows = rows.assign(split=np.where(distances > T_SLACK, ISOTHERMS, kind))[np.isfinite(distances)]
    return score(prop, rows, library)


def hold_out(
    folder: Path,
    split: str,
    quick: bool = False,
    fold: int = 0,
    progress: bool = True,
    only: Sequence[Quantity] = (),
) -> pd.DataFrame:
    """Build a bank without some compositions, pairs or sources, and score it on them. No fit sees a ternary row.

    The activities are the shipped ones, as are the properties that are not among `only`: they rest on other rows.
    """
    measured = {prop: rows for prop, rows in read_properties(folder).items() if prop in (only or PROPERTIES)}
    parts = {prop: divide(prop, _quick_subset(rows) if quick else rows, split, fold) for prop, rows in measured.items()}
    tables = {prop: kept for prop, (kept, _) in parts.items()}
    if not tables:
        return pd.DataFrame()
    library = Library((build(tables, predict=not quick, progress=progress, rest=lambda _: PACK).pack,))
    scored = [
        score_held_out(prop, kind, rows, library)
        for prop, (_, held_out) in parts.items()
        for kind, rows in held_out.items()
        if len(rows) and not (quick and kind == TERNARIES)
    ]
    return pd.concat(scored, ignore_index=True) if scored else pd.DataFrame()


def median_and_95th(errors: pd.Series) -> list[float]:
    """The median and the 95th percentile of some errors. Neither is interpolated, since an error can be infinite."""
    return np.quantile(errors, [0.5, 0.95], method="inverted_cdf").tolist()


def percentiles(rows: pd.DataFrame, column: str, absolute: bool = False) -> list[float]:
    """The median and the 95th percentile of a column's error: in %, or with `absolute` in the values' unit."""
    errors = (rows[column] - rows.value).abs() * (1.0 if absolute else 100.0 / rows.value)
    return median_and_95th(errors.fillna(math.inf))


def _subsets(scored: pd.DataFrame) -> Iterator[tuple[str, Quantity, str, pd.DataFrame]]:
    """The split, the property, the subset's name and the rows, for each line of a summary."""
    for (split, name), rows in scored.groupby(["split", "property"], sort=False):
        prop = property_named(name, INVERTIBLE)
        yield split, prop, "all", rows
        is_predicted = not isinstance(prop, Property) or prop.prediction is not None
        aqueous = rows[(rows.cas1 == WATER) | (rows.cas2 == WATER)]
        if split != TERNARIES and is_predicted and 0 < len(aqueous) < len(rows):
            yield split, prop, "aqueous", aqueous


class SummaryLine(TypedDict):
    held_out: str
    property: str
    subset: str
    rows: int
    error: list[float]
    thermo_error: list[float]
    target: tuple[float, float] | None
    met: bool | None
    inside_interval: float
    median_width: float
    unit: str


def _summary_line(split: str, prop: Quantity, subset: str, rows: pd.DataFrame) -> SummaryLine:
    expected_basis = "predicted" if split == PAIRS else "measured"
    of_basis = rows if split in ANY_BASIS else rows[rows.basis == expected_basis]
    is_inside = (of_basis.model - of_basis.value).abs() <= of_basis.uncertainty * of_basis.model
    half_widths = of_basis.uncertainty * (of_basis.model if prop.is_temperature else 100.0)
    errors = percentiles(rows, "model", absolute=prop.is_temperature)
    target = prop.goals.get(split) if subset == "all" else None
    return SummaryLine(
        held_out=split,
        property=prop.name,
        subset=subset,
        rows=len(rows),
        error=errors,
        thermo_error=percentiles(rows, "thermo"),
        target=target,
        met=None if target is None else errors[0] <= target[0] and errors[1] <= target[1],
        inside_interval=100.0 * float(is_inside.mean()),
        median_width=float(half_widths.median()),
        unit="K" if prop.is_temperature else "%",
    )


def summarise(scored: pd.DataFrame) -> list[SummaryLine]:
    """Median and 95th-percentile errors in % or K, the share of rows inside the 95 % interval, and its half-width."""
    lines = [_summary_line(*subset) for subset in _subsets(scored)]
    return sorted(lines, key=lambda line: SPLIT_ORDER.index(line["held_out"]))
