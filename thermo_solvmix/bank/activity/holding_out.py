"""Which measurements of phase equilibrium a validation keeps from the fit. One build serves for all kinds of test."""

import pandas as pd

from ...fitting.activity.residuals import INFINITE_DILUTION, Tables
from ...properties.equilibrium import BUBBLE_PRESSURE
from ..splits import (
    COMPOSITIONS,
    PAIRS,
    SOURCES,
    TERNARIES,
    held_out_compositions,
    held_out_pairs,
    held_out_sources,
    is_binary,
    without_repeats,
)


def divide_equilibria(tables: Tables, fold: int) -> tuple[dict[str, pd.DataFrame], dict[str, pd.DataFrame]]:
    """The rows to fit, and those to score, with their "split". A held-out pair loses every kind of its measurements."""
    kept = {}
    held_out = {}
    for kind, rows in tables.items():
        split = pd.Series("", index=rows.index)
        if kind != INFINITE_DILUTION:
            split[held_out_compositions(rows, fold)] = COMPOSITIONS
        if kind == BUBBLE_PRESSURE.name:
            is_source = held_out_sources(rows, fold) & is_binary(rows)
            has_other = pd.Series(~is_source).groupby([rows.cas1, rows.cas2, rows.cas3]).transform("any")
            split[is_source & has_other] = SOURCES
        split[held_out_pairs(rows, fold)] = PAIRS
        split[rows.cas3 != ""] = TERNARIES
        kept[kind] = rows[split == ""]
        scored = rows.assign(split=split)[split != ""]
        if kind == BUBBLE_PRESSURE.name:
            others = without_repeats(scored[scored.split == SOURCES], kept[kind])
            scored = pd.concat([scored[scored.split != SOURCES], others])
        held_out[kind] = scored
    return kept, held_out
