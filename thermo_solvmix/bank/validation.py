"""Errors on rows that the fit never saw, beside stock thermo's. Every held-out row counts; no answer is a miss."""

import math
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypedDict

import numpy as np
import pandas as pd

from ..confidence.budget import Budget
from ..equations.conditions import P_AMBIENT, WATER
from ..equations.elementwise import Indices, Mask, weighted_fractions
from ..errors import MissingDataError
from ..model.blend import catalog_blend
from ..model.methods import Model
from ..model.selection import DEFAULT_RULE
from ..packs.entries import SOLVMIX
from ..packs.library import Library
from ..properties import PREDICTED_PROPERTIES, PROPERTIES, Property, property_named
from .build import build
from .measurements import read_folder, with_supplements
from .stock import stock_value

COMPOSITIONS, PAIRS, TERNARIES = "compositions", "pairs", "ternaries"
FOLDS = 7
QUICK_SHARE = 5


def _hashes(rows: pd.DataFrame, key: Callable[[str, str, float], str]) -> Indices:
    return np.array([zlib.crc32(key(*row).encode()) for row in zip(rows.cas1, rows.cas2, rows.x1)], dtype=np.int64)


def _is_held_out(rows: pd.DataFrame, split: str, fold: int) -> Mask:
    """A composition is a pair's mole fraction to two decimals, at all temperatures and from all sources."""
    key = (lambda a, b, x: f"{a} {b} {x:.2f}") if split == COMPOSITIONS else (lambda a, b, x: f"{a} {b}")
    return (_hashes(rows, key) % FOLDS == fold) & (rows.cas2 != "").to_numpy() & (rows.cas3 == "").to_numpy()


def _quick_subset(rows: pd.DataFrame) -> pd.DataFrame:
    if len(rows) < 10_000:
        return rows
    mixtures = rows[(rows.cas2 != "") & (_hashes(rows, lambda a, b, x: f"{b} {a}") % QUICK_SHARE == 0)]
    return pd.concat([mixtures, rows[(rows.cas2 == "") & rows.cas1.isin([*mixtures.cas1, *mixtures.cas2])]])


def score(prop: Property, rows: pd.DataFrame, library: Library, rule: str = DEFAULT_RULE) -> pd.DataFrame:
    """The rows with the model's value, its relative uncertainty, its basis, and stock thermo's value."""
    found = []
    for key, group in rows.groupby(["cas1", "cas2", "cas3"]):
        CASs = [CAS for CAS in key if CAS]
        model = Model(catalog_blend(CASs, library, rule), ())
        stock = stock_value(prop, CASs)
        for row in group.itertuples(index=False):
            zs = weighted_fractions([row.x1, row.x2, row.x3][: len(CASs)], [1.0] * len(CASs))
            try:
                value = model.evaluator(prop, zs, SOLVMIX)(row.T_K, P_AMBIENT)
                budget = Budget(model, prop, row.T_K, P_AMBIENT, zs, SOLVMIX)
                result = value, budget.relative, budget.basis
            except MissingDataError:
                result = math.nan, math.nan, "none"
            found.append((*row, *result, stock(row.T_K, zs)))
    return pd.DataFrame(found, columns=[*rows.columns, "model", "uncertainty", "basis", "thermo"]).assign(
        property=prop.name
    )


def hold_out(folder: Path, split: str, quick: bool = False, fold: int = 0, progress: bool = True) -> pd.DataFrame:
    """Build a bank without a seventh of the compositions or pairs, and score it on them. No fit sees a ternary row."""
    measured = {prop: read_folder(folder, prop) for prop in PROPERTIES}
    if quick:
        measured = {prop: _quick_subset(rows) for prop, rows in measured.items()}
    tables = {}
    for prop, rows in measured.items():
        everything = with_supplements(prop, rows)
        tables[prop] = everything[~_is_held_out(everything, split, fold)]
    library = Library((build(tables, predict=not quick, progress=progress).pack,))
    scored = []
    for prop, rows in measured.items():
        if split == COMPOSITIONS or prop in PREDICTED_PROPERTIES:
            scored.append(score(prop, rows[_is_held_out(rows, split, fold)], library).assign(split=split))
        if split == COMPOSITIONS and not quick and (rows.cas3 != "").any():
            scored.append(score(prop, rows[rows.cas3 != ""], library).assign(split=TERNARIES))
    return pd.concat(scored, ignore_index=True)


def percentiles(rows: pd.DataFrame, column: str) -> list[float]:
    errors = (100.0 * (rows[column] / rows.value - 1.0).abs()).fillna(math.inf)
    return np.quantile(errors, [0.5, 0.95], method="inverted_cdf").tolist()


def _lines(scored: pd.DataFrame) -> Iterator[tuple[str, Property, str, pd.DataFrame]]:
    for (split, name), rows in scored.groupby(["split", "property"], sort=False):
        prop = property_named(name, PROPERTIES)
        yield split, prop, "all", rows
        aqueous = rows[(rows.cas1 == WATER) | (rows.cas2 == WATER)]
        if split != TERNARIES and prop in PREDICTED_PROPERTIES and len(aqueous):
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


def summarise(scored: pd.DataFrame) -> list[SummaryLine]:
    """Median and 95th-percentile errors in %, and the share of rows inside the 95 % interval."""
    summary: list[SummaryLine] = []
    for split, prop, subset, rows in _lines(scored):
        of_basis = rows if split == TERNARIES else rows[rows.basis == ("predicted" if split == PAIRS else "measured")]
        inside = (of_basis.model - of_basis.value).abs() <= of_basis.uncertainty * of_basis.model
        ours, target = percentiles(rows, "model"), prop.goals.get(split) if subset == "all" else None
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
            }
        )
    return sorted(summary, key=lambda line: (COMPOSITIONS, TERNARIES, PAIRS).index(line["held_out"]))
