"""The rows that the bank is fitted to: a folder of measurements, the papers' tables and the coolant correlations."""

from pathlib import Path

import numpy as np
import pandas as pd

from ..compounds.names import compound
from ..equations.conditions import WATER
from ..errors import require
from ..packs.entries import Measurement
from ..packs.library import installed_packs
from ..properties import PureProperty
from ..readers.rows import COLUMNS, MELINDER, from_measurements, tidy

_COOLANTS = {"MEA": "64-17-5", "MMA": "67-56-1", "MEG": "107-21-1", "MPG": "57-55-6", "MGL": "56-81-5"}


def _read(path: Path) -> pd.DataFrame:
    rows = pd.read_csv(path, dtype=str, keep_default_na=False, encoding="utf-8-sig")
    if absent := [column for column in COLUMNS if column not in rows]:
        raise ValueError(f"{path}: the columns {', '.join(absent)} are missing")
    for column in COLUMNS[3:8]:
        numbers = pd.to_numeric(rows[column], errors="coerce").astype(float)
        bad = ~np.isfinite(numbers) | ((numbers < 0) | (numbers > 1) if column[0] == "x" else numbers <= 0)
        if bad.any():
            raise ValueError(f"{path}, line {bad.idxmax() + 2}: {column} is {rows[column][bad.idxmax()]!r}")
        rows[column] = numbers
    return rows


def files_of(folder: Path, name: str) -> list[Path]:
    """All of NAME.csv and NAME-*.csv in a folder."""
    return sorted([*folder.glob(f"{name}.csv"), *folder.glob(f"{name}-*.csv")])


def read_folder(folder: Path, prop: PureProperty) -> pd.DataFrame:
    paths = files_of(folder, prop.name)
    if not paths:
        raise FileNotFoundError(f"{folder} has no {prop.name}.csv")
    return tidy(pd.concat([_read(path) for path in paths]))


def paper_rows(prop: PureProperty) -> pd.DataFrame:
    found = [m for pack in installed_packs() if pack.measurements for m in pack.measurements() if m.prop == prop.name]
    return from_measurements(found)


def coolant_rows(prop: PureProperty, measured: pd.DataFrame) -> pd.DataFrame:
    """Melinder's correlations for five aqueous coolants, sampled at temperatures where `measured` has nothing."""
    if not prop.coolprop_output:
        return from_measurements([])
    props = require("CoolProp.CoolProp", "bank").PropsSI
    found = []
    for fluid, CAS in _COOLANTS.items():
        known = measured[(measured.cas1 == CAS) & (measured.cas2 == WATER)]
        if known.empty:
            continue
        for w in (0.1, 0.2, 0.3, 0.4, 0.5, 0.6):
            name, x = f"INCOMP::{fluid}[{w}]", w / (w + (1.0 - w) * compound(CAS).MW / compound(WATER).MW)
            warm = np.arange(293.15, props("Tmax", name) + 0.01, 10.0)
            for T in np.concatenate([np.arange(233.15, 290.0, 5.0), warm[warm > known.T_K.max()]]).round(2).tolist():
                is_measured = ((abs(known.T_K - T) < 4.0) & (abs(known.x1 - x) < 0.06)).any()
                if not is_measured and props("T_freeze", "T", 293.15, "P", 101325, name) < T:
                    value = props(prop.coolprop_output, "T", T, "P", 2e5, name)  # above its vapour pressure
                    found.append(Measurement(prop.name, (CAS, WATER), x, T, value, MELINDER))
    return from_measurements(found)


def with_supplements(prop: PureProperty, measured: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([measured, paper_rows(prop), coolant_rows(prop, measured)], ignore_index=True)
