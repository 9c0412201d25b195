"""Errors on rows that the fit never saw, beside stock thermo's. Every held-out row counts; no answer is a miss."""

import math
import zlib
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..confidence.budget import Budget
from ..equations.elementwise import weighted_fractions
from ..errors import MissingDataError
from ..fitting.problem import catalog_blend
from ..model.methods import Model
from ..model.selection import DEFAULT_RULE
from ..packs.bank import PREDICTED_PROPERTIES
from ..packs.entries import P_AMBIENT, PROPERTIES, SOLVMIX, WATER
from ..packs.library import Library
from .build import build
from .measurements import read_folder, with_supplements
from .stock import stock_value

COMPOSITIONS, PAIRS, TERNARIES = "compositions", "pairs", "ternaries"
FOLDS = 7
QUICK_SHARE = 5

TARGETS = {  # median and 95th percentile, %
    (COMPOSITIONS, "density"): (0.012, 0.23),
    (COMPOSITIONS, "viscosity"): (0.5, 9.0),
    (COMPOSITIONS, "permittivity"): (0.1, 1.0),
    (COMPOSITIONS, "refractive_index"): (0.02, 0.15),
    (TERNARIES, "density"): (0.06, 0.5),
    (TERNARIES, "viscosity"): (4.0, 14.0),
    (PAIRS, "density"): (0.06, 0.6),
    (PAIRS, "viscosity"): (2.5, 20.0),
}


def _hashes(rows: pd.DataFrame, key: Callable[[str, str, float], str]) -> Any:
    return np.array([zlib.crc32(key(*row).encode()) for row in zip(rows.cas1, rows.cas2, rows.x1)], dtype=np.int64)


def _is_held_out(rows: pd.DataFrame, split: str, fold: int) -> Any:
    """A composition is a pair's mole fraction to two decimals, at all temperatures and from all sources."""
    key = (lambda a, b, x: f"{a} {b} {x:.2f}") if split == COMPOSITIONS else (lambda a, b, x: f"{a} {b}")
    return (_hashes(rows, key) % FOLDS == fold) & (rows.cas2 != "").to_numpy() & (rows.cas3 == "").to_numpy()


def _quick_subset(rows: pd.DataFrame) -> pd.DataFrame:
    if len(rows) < 10_000:
        return rows
    mixtures = rows[(rows.cas2 != "") & (_hashes(rows, lambda a, b, x: f"{b} {a}") % QUICK_SHARE == 0)]
    return pd.concat([mixtures, rows[(rows.cas2 == "") & rows.cas1.isin([*mixtures.cas1, *mixtures.cas2])]])


def score(prop: str, rows: pd.DataFrame, library: Library, rule: str = DEFAULT_RULE) -> pd.DataFrame:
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
    return pd.DataFrame(found, columns=[*rows.columns, "model", "uncertainty", "basis", "thermo"]).assign(property=prop)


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


def _lines(scored: pd.DataFrame) -> Iterator[tuple[str, str, str, pd.DataFrame]]:
    for (split, prop), rows in scored.groupby(["split", "property"], sort=False):
        yield split, prop, "all", rows
        aqueous = rows[(rows.cas1 == WATER) | (rows.cas2 == WATER)]
        if split != TERNARIES and prop in PREDICTED_PROPERTIES and len(aqueous):
            yield split, prop, "aqueous", aqueous


def summarise(scored: pd.DataFrame) -> list[Mapping[str, Any]]:
    """Median and 95th-percentile errors in %, and the share of rows inside the 95 % interval."""
    summary = []
    for split, prop, subset, rows in _lines(scored):
        of_basis = rows if split == TERNARIES else rows[rows.basis == ("predicted" if split == PAIRS else "measured")]
        inside = (of_basis.model - of_basis.value).abs() <= of_basis.uncertainty * of_basis.model
        ours, target = percentiles(rows, "model"), TARGETS.get((split, prop)) if subset == "all" else None
        summary.append(
            {
                "held_out": split,
                "property": prop,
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
