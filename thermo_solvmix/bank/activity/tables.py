"""The measurements of phase equilibrium, in the form that `fitting.activity.evidence` describes."""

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
"""Of the kinds that do not have the usual ones."""


def has_equilibria(folder: Path) -> bool:
    return any(files_of(folder, kind) for kind in KINDS)


def _read(folder: Path, kind: str) -> pd.DataFrame:
    paths = files_of(folder, kind)
    if not paths:
        raise FileNotFoundError(f"{folder} has no {kind}.csv")
    tables = [read_table(path, _COLUMNS.get(kind, COLUMNS), signed=kind == EXCESS_ENTHALPY.name) for path in paths]
    return pd.concat(tables, ignore_index=True)


def read_equilibria(folder: Path) -> dict[str, pd.DataFrame]:
    """By kind. Bubble points and enthalpies include ternaries."""
    tables = {}
    for kind in KINDS:
        rows = _read(folder, kind)
        if kind == INFINITE_DILUTION:
            rows = rows.rename(columns={"solute": "cas1", "solvent": "cas2"}).assign(x1=0.0)
        rows = rows.assign(cas3=rows.get("cas3", ""), x2=rows.get("x2", 1.0 - rows.x1), x3=rows.get("x3", 0.0))
        swap = (rows.cas1 > rows.cas2) & (rows.cas3 == "")
        for first, second in (("cas1", "cas2"), ("x1", "x2"), ("y1", "y2")):
            if first in rows:
                other = rows[second].fillna(1.0 - rows[first]) if first == "y1" else rows[second]
                rows[first], rows[second] = rows[first].where(~swap, other), other.where(~swap, rows[first])
        is_mixture = (rows.cas1 != rows.cas2) & (rows.cas2 != "")
        if kind != INFINITE_DILUTION:
            is_mixture &= (rows.cas3 != "") | ((rows.x1 > 0.0) & (rows.x1 < 1.0))
        tables[kind] = rows[is_mixture].reset_index(drop=True)
    return tables
