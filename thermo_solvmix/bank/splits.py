"""Which rows a validation holds out of the fit. Hashes decide, so that the choice is the same on every run."""

import zlib
from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..equations.elementwise import Indices, Mask
from ..readers.rows import is_compilation

COMPOSITIONS = "compositions"
PAIRS = "pairs"
TERNARIES = "ternaries"
SOURCES = "sources"
ISOTHERMS = "isotherms"
NEW_SOURCES = "new sources"
SOLUTES = "solutes"
UNDER_PRESSURE = "pressure"
FOLDS = 7
"""One in this many compositions, or pairs, is held out."""
SOURCE_FOLDS = 4
"""One in this many sources is held out: a larger share, since only pairs that another source has too can be scored."""
MIN_T_SPAN = 15.0
"""A pair must be measured over this many kelvins for its outer isotherms to be held out."""
REPEATED_SHARE = 0.6
"""A series of which this share of the rows is found under another citation is a copy. Chosen by trial."""


def hashes(keys: Iterable[str]) -> Indices:
    return np.array([zlib.crc32(key.encode()) for key in keys], dtype=np.int64)


def is_binary(rows: pd.DataFrame) -> Mask:
    return ((rows.cas2 != "") & (rows.cas3 == "")).to_numpy()


def held_out_compositions(rows: pd.DataFrame, fold: int) -> Mask:
    """The rows of one fold's compositions: a pair's mole fraction to two decimals, at any T, from any source."""
    keys = (f"{a} {b} {x:.2f}" for a, b, x in zip(rows.cas1, rows.cas2, rows.x1))
    return (hashes(keys) % FOLDS == fold) & is_binary(rows)


def held_out_pairs(rows: pd.DataFrame, fold: int) -> Mask:
    """All rows of one fold's pairs."""
    return (hashes(rows.cas1 + " " + rows.cas2) % FOLDS == fold) & is_binary(rows)


def held_out_sources(rows: pd.DataFrame, fold: int) -> Mask:
    """All rows of one fold's sources, pure ones too. In a compilation each system counts as a source."""
    keys = (f"{s} {a} {b}" if is_compilation(s) else s for s, a, b in zip(rows.source, rows.cas1, rows.cas2))
    return hashes(keys) % SOURCE_FOLDS == fold % SOURCE_FOLDS


def held_out_isotherms(rows: pd.DataFrame, fold: int) -> Mask:
    """For half of the pairs, the rows outside the middle third of their range of temperature."""
    by_pair = rows.groupby(["cas1", "cas2", "cas3"]).T_K
    lowest = by_pair.transform("min")
    span = by_pair.transform("max") - lowest
    is_outer = ((rows.T_K - lowest) / span - 0.5).abs() > 1.0 / 6.0 + 0.01
    has_middle = (~is_outer).groupby([rows.cas1, rows.cas2, rows.cas3]).transform("any")
    is_chosen = hashes(rows.cas2 + " " + rows.cas1) // 8 % 2 == fold % 2
    return (is_outer & has_middle & (span >= MIN_T_SPAN)).to_numpy() & is_chosen & is_binary(rows)


def _sample_keys(rows: pd.DataFrame) -> list[tuple[object, ...]]:
    """For each row, a key that the same measurement has under another citation too."""
    keys: list[tuple[object, ...]] = []
    for first, second, x, T, value in zip(rows.cas1, rows.cas2, rows.x1, rows.T_K, rows.value):
        if round(x, 3) != round(x, 2):
            # An odd composition identifies a sample even where a compilation has averaged its values.
            keys.append((first, second, round(x, 3)))
        else:
            keys.append((first, second, round(x, 2), round(T), f"{value:.5g}"))
    return keys


def without_repeats(held_out: pd.DataFrame, kept: pd.DataFrame) -> pd.DataFrame:
    """The held-out rows without the series that the kept rows have under another citation."""
    known = set(_sample_keys(kept))
    is_known = pd.Series([key in known for key in _sample_keys(held_out)], index=held_out.index, dtype=float)
    known_share = is_known.groupby([held_out.cas1, held_out.cas2, held_out.source]).transform("mean")
    return held_out[known_share < REPEATED_SHARE]
