"""Which rows a validation keeps from the fit."""

import zlib
from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..equations.elementwise import Indices, Mask
from ..readers.rows import is_compilation

COMPOSITIONS, PAIRS, TERNARIES = "compositions", "pairs", "ternaries"
SOURCES, ISOTHERMS = "sources", "isotherms"
NEW_SOURCES, SOLUTES, PRESSED = "new sources", "solutes", "pressure"
FOLDS = 7
SOURCE_FOLDS = 4
"""A larger share, because only pairs that another source has measured too can be scored."""
LEAST_SPAN = 15.0  # K


def hashes(keys: Iterable[str]) -> Indices:
    return np.array([zlib.crc32(key.encode()) for key in keys], dtype=np.int64)


def is_binary(rows: pd.DataFrame) -> Mask:
    return ((rows.cas2 != "") & (rows.cas3 == "")).to_numpy()


def held_out_compositions(rows: pd.DataFrame, fold: int) -> Mask:
    """A composition is a pair's mole fraction to two decimals, at all temperatures and from all sources."""
    keys = (f"{a} {b} {x:.2f}" for a, b, x in zip(rows.cas1, rows.cas2, rows.x1))
    return (hashes(keys) % FOLDS == fold) & is_binary(rows)


def held_out_pairs(rows: pd.DataFrame, fold: int) -> Mask:
    return (hashes(rows.cas1 + " " + rows.cas2) % FOLDS == fold) & is_binary(rows)


def held_out_sources(rows: pd.DataFrame, fold: int) -> Mask:
    """Whole sources, with their pure rows. In a compilation each system counts as a source."""
    keys = (f"{s} {a} {b}" if is_compilation(s) else s for s, a, b in zip(rows.source, rows.cas1, rows.cas2))
    return hashes(keys) % SOURCE_FOLDS == fold % SOURCE_FOLDS


def held_out_isotherms(rows: pd.DataFrame, fold: int) -> Mask:
    """For half of the pairs, all but the middle third of their range of temperature."""
    by_pair = rows.groupby(["cas1", "cas2", "cas3"]).T_K
    low, span = by_pair.transform("min"), by_pair.transform("max") - by_pair.transform("min")
    is_outer = ((rows.T_K - low) / span - 0.5).abs() > 1.0 / 6.0 + 0.01
    has_middle = (~is_outer).groupby([rows.cas1, rows.cas2, rows.cas3]).transform("any")
    is_chosen = hashes(rows.cas2 + " " + rows.cas1) // 8 % 2 == fold % 2
    return (is_outer & has_middle & (span >= LEAST_SPAN)).to_numpy() & is_chosen & is_binary(rows)


def without_repeats(held_out: pd.DataFrame, kept: pd.DataFrame) -> pd.DataFrame:
    """Leave out the series that the kept rows hold under another citation, which are no other laboratory's."""

    def marks(rows: pd.DataFrame) -> list[tuple[object, ...]]:
        # An odd composition identifies a sample even where a compilation has averaged its values.
        return [
            (a, b, round(x, 3)) if round(x, 3) != round(x, 2) else (a, b, round(x, 2), round(T), f"{value:.5g}")
            for a, b, x, T, value in zip(rows.cas1, rows.cas2, rows.x1, rows.T_K, rows.value)
        ]

    known = set(marks(kept))
    is_known = pd.Series([mark in known for mark in marks(held_out)], index=held_out.index, dtype=float)
    return held_out[is_known.groupby([held_out.cas1, held_out.cas2, held_out.source]).transform("mean") < 0.6]
