"""Reading the measurements of phase equilibrium, into the tables that `fitting.activity.residuals` describes."""

from pathlib import Path

import pandas as pd

from ...fitting.activity.residuals import INFINITE_DILUTION, KINDS, LIQUID_LIQUID
from ...properties import EXCESS_ENTHALPY
from ...readers.rows import COLUMNS
from ..measurements import files_of, read_table

_COLUMNS = {
    INFINITE_DILUTION: ("solute", "solvent", "T_K", "value", "source"),
    LIQUID_LIQUID: ("cas1", "cas2", "T_K", "x1", "source"),
}
"""The columns of the kinds of table that do not have the usual ones."""


def has_equilibria(folder: Path) -> bool:
    return any(files_of(folder, kind) for kind in KINDS)


def _read(folder: Path, kind: str) -> pd.DataFrame:
    paths = files_of(folder, kind)
    if not paths:
        raise FileNotFoundError(f"{folder} has no {kind}.csv")
    tables = [read_table(path, _COLUMNS.get(kind, COLUMNS), signed=kind == EXCESS_ENTHALPY.name) for path in paths]
    return pd.concat(tables, ignore_index=True)


def _in_order(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with the two components of each binary in the order of their CAS numbers."""
    is_in_order = (rows.cas1 <= rows.cas2) | (rows.cas3 != "")
    if "y1" in rows:
        rows = rows.assign(y2=rows.y2.fillna(1.0 - rows.y1))
    ordered = rows.copy()
    for first, second in (("cas1", "cas2"), ("x1", "x2"), ("y1", "y2")):
        if first in rows:
            ordered[first] = rows[first].where(is_in_order, rows[second])
            ordered[second] = rows[second].where(is_in_order, rows[first])
    return ordered


def read_equilibria(folder: Path) -> dict[str, pd.DataFrame]:
    """The mixtures' rows of each kind of measurement. Bubble points and enthalpies include ternaries."""
    tables = {}
    for kind in KINDS:
        rows = _read(folder, kind)
        if kind == INFINITE_DILUTION:
            rows = rows.rename(columns={"solute": "cas1", "solvent": "cas2"}).assign(x1=0.0)
        rows = rows.assign(cas3=rows.get("cas3", ""), x2=rows.get("x2", 1.0 - rows.x1), x3=rows.get("x3", 0.0))
        rows = _in_order(rows)
        is_mixture = (rows.cas1 != rows.cas2) & (rows.cas2 != "")
        if kind != INFINITE_DILUTION:
            is_mixture &= (rows.cas3 != "") | ((rows.x1 > 0.0) & (rows.x1 < 1.0))
        tables[kind] = rows[is_mixture].reset_index(drop=True)
    return tables
