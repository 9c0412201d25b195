"""Errors on rows that the fit never saw, beside stock thermo's. Every held-out row counts; no answer is a miss."""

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
    PRESSED,
    SOLUTES,
    SOURCES,
    TERNARIES,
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
ANY_BASIS = (TERNARIES, NEW_SOURCES, SOLUTES, PRESSED)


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
    return pd.DataFrame(found, columns=[*rows.columns, "model", "uncertainty", "basis", "thermo"]).assign(
        property=prop.name
    )


def divide(
    prop: Property, measured: pd.DataFrame, split: str, fold: int
) -> tuple[pd.DataFrame, dict[str, pd.DataFrame]]:
    """The rows to fit, with the papers' and the coolants', and the measured rows to score, by kind."""
    measured = measured.reset_index(drop=True)
    if split == SOURCES:  # one build serves for both
        is_source = held_out_sources(measured, fold) & (measured.cas3 == "").to_numpy()
        rest = measured[~is_source]
        is_outer = held_out_isotherms(rest, fold)
        kept = rest[~is_outer]
        others = without_repeats(measured[is_source & is_binary(measured)], kept)
        is_exact = others.source != AVERAGED_SOURCE  # whether or not another source has the pair
        unseen = {NEW_SOURCES: others[is_exact]} if NEW_SOURCES in prop.goals else {}
        supplements = with_supplements(prop, measured).iloc[len(measured) :]
        return pd.concat([kept, supplements], ignore_index=True), {SOURCES: others, ISOTHERMS: rest[is_outer], **unseen}
    chosen = held_out_compositions if split == COMPOSITIONS else held_out_pairs
    everything = with_supplements(prop, measured)
    held_out = {}
    if split == COMPOSITIONS or prop.prediction is not None:
        held_out[split] = measured[chosen(measured, fold)]
    if split == COMPOSITIONS and fold == 0:
        held_out[TERNARIES] = measured[measured.cas3 != ""]
    return everything[~chosen(everything, fold)], held_out


def score_held_out(prop: Property, kind: str, rows: pd.DataFrame, library: Library) -> pd.DataFrame:
    """A source's rows count if others have measured the pair; as extrapolated, if not at their temperature."""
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


def percentiles(rows: pd.DataFrame, column: str, absolute: bool = False) -> list[float]:
    errors = ((rows[column] - rows.value).abs() * (1.0 if absolute else 100.0 / rows.value)).fillna(math.inf)
    return np.quantile(errors, [0.5, 0.95], method="inverted_cdf").tolist()


def _lines(scored: pd.DataFrame) -> Iterator[tuple[str, Quantity, str, pd.DataFrame]]:
    for (split, name), rows in scored.groupby(["split", "property"], sort=False):
        prop = property_named(name, INVERTIBLE)
        yield split, prop, "all", rows
        aqueous = rows[(rows.cas1 == WATER) | (rows.cas2 == WATER)]
        if (
            split != TERNARIES
            and (not isinstance(prop, Property) or prop.prediction is not None)
            and 0 < len(aqueous) < len(rows)
        ):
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


def summarise(scored: pd.DataFrame) -> list[SummaryLine]:
    """Median and 95th-percentile errors in % or K, the share of rows inside the 95 % interval, and its half-width."""
    summary: list[SummaryLine] = []
    for split, prop, subset, rows in _lines(scored):
        of_basis = rows if split in ANY_BASIS else rows[rows.basis == ("predicted" if split == PAIRS else "measured")]
        inside = (of_basis.model - of_basis.value).abs() <= of_basis.uncertainty * of_basis.model
        ours, target = (
            percentiles(rows, "model", prop.is_temperature),
            prop.goals.get(split) if subset == "all" else None,
        )
        summary.append(
            {
                "held_out": split,
                "property": prop.name,
                "subset": subset,
                "rows": len(rows),
                "error": ours,
                "thermo_error": percentiles(rows, "thermo"),
                "target": target,
                "met": None if target is None else ours[0] <= target[0] and ours[1] <= target[1],
                "inside_interval": 100.0 * float(inside.mean()),
                "median_width": float(
                    (of_basis.uncertainty * (of_basis.model if prop.is_temperature else 100.0)).median()
                ),
                "unit": "K" if prop.is_temperature else "%",
            }
        )
    return sorted(
        summary,
        key=lambda line: (COMPOSITIONS, TERNARIES, PAIRS, SOURCES, ISOTHERMS, *ANY_BASIS[1:]).index(line["held_out"]),
    )
