"""The rows that the bank is fitted to: a folder of measurements, the papers' tables and the coolant correlations."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from ..compounds.names import compound
from ..equations.conditions import T_REFERENCE
from ..packs.entries import Measurement
from ..packs.library import installed_packs
from ..properties import FIRST_PROPERTIES, PROPERTIES, Property, Quantity
from ..properties.in_thermo import ESTIMATED_METHODS
from ..pure.thermo_objects import thermo_objects
from ..readers.rows import COLUMNS, from_measurements, tidy
from .coolants import coolant_rows

_NUMERIC_COLUMNS = ["x1", "x2", "x3", "y1", "y2", "T_K", "P_Pa", "value"]


def read_table(path: Path, columns: Sequence[str], signed: bool = False) -> pd.DataFrame:
    """One CSV file of measurements, which must have these columns. Only with `signed` may `value` be zero or less."""
    rows = pd.read_csv(path, dtype=str, keep_default_na=False, encoding="utf-8-sig")
    absent = [column for column in columns if column not in rows]
    if absent:
        raise ValueError(f"{path}: the columns {', '.join(absent)} are missing")
    for column in rows.columns.intersection(_NUMERIC_COLUMNS):
        numbers = pd.to_numeric(rows[column], errors="coerce").astype(float)
        is_bad = ~np.isfinite(numbers)
        if column[0] in "xy":
            is_bad |= ~numbers.between(0.0, 1.0)
        elif not (signed and column == "value"):
            is_bad |= numbers <= 0.0
        if column in columns and is_bad.any():
            first = is_bad.idxmax()
            raise ValueError(f"{path}, line {first + 2}: {column} is {rows[column][first]!r}")
        rows[column] = numbers
    return rows


def files_of(folder: Path, name: str) -> list[Path]:
    """All of NAME.csv and NAME-*.csv in a folder."""
    return sorted([*folder.glob(f"{name}.csv"), *folder.glob(f"{name}-*.csv")])


def read_folder(folder: Path, prop: Quantity, more: Sequence[str] = ()) -> pd.DataFrame:
    """A property's rows in SI units, from all of its files. `more` names further columns of positive numbers."""
    paths = files_of(folder, prop.name)
    if not paths:
        raise FileNotFoundError(f"{folder} has no {prop.name}.csv")
    rows = tidy(pd.concat([read_table(path, (*COLUMNS, *more)) for path in paths]), more)
    if prop.spelling.molar_unit:
        MWs = {CAS: compound(CAS).MW if CAS else 0.0 for CAS in {*rows.cas1, *rows.cas2, *rows.cas3}}
        rows["value"] *= 1e3 / sum(rows[f"x{k}"] * rows[f"cas{k}"].map(MWs) for k in (1, 2, 3))
    return rows


def read_if_present(folder: Path, prop: Quantity, more: Sequence[str] = ()) -> pd.DataFrame | None:
    return read_folder(folder, prop, more) if files_of(folder, prop.name) else None


def read_properties(folder: Path) -> dict[Property, pd.DataFrame]:
    """The rows of density, viscosity and permittivity, and of each other property that the folder has."""
    present = (prop for prop in PROPERTIES if prop in FIRST_PROPERTIES or files_of(folder, prop.name))
    return {prop: read_folder(folder, prop) for prop in present}


def paper_rows(prop: Quantity) -> pd.DataFrame:
    """A property's rows from the tables of the installed papers."""
    measurements = [row for pack in installed_packs() if pack.measurements for row in pack.measurements()]
    return from_measurements([row for row in measurements if row.prop == prop.name])


def with_supplements(prop: Quantity, measured: pd.DataFrame) -> pd.DataFrame:
    """The measured rows, followed by the papers' and by those of the coolant correlations."""
    return pd.concat([measured, paper_rows(prop), coolant_rows(prop, measured)], ignore_index=True)


def handbook_rows(prop: Property, CASs: Iterable[str]) -> pd.DataFrame:
    """Handbook values at 25 °C, for liquids where thermo's default is an estimate, or disagrees with all of them."""
    if prop.thermo_pure is None or not prop.thermo_pure.handbook_methods:
        return from_measurements([])
    found = []
    for CAS in CASs:
        objects = thermo_objects(CAS)
        obj = objects[prop]
        methods = [method for method in prop.thermo_pure.handbook_methods if method in obj.all_methods]
        values = [prop.thermo_unit.from_thermo(obj.calculate(T_REFERENCE, method), objects.MW) for method in methods]
        is_liquid = (objects.Tm or 0.0) < T_REFERENCE + 5.0 < (objects.Tb or 0.0)
        if not values or not is_liquid:
            continue
        default = prop.thermo_unit.from_thermo(obj.T_dependent_property(T_REFERENCE) or math.inf, objects.MW)
        all_disagree = all(abs(value / default - 1.0) > 2.0 * prop.priors.agreement for value in values)
        if all_disagree or obj.method in (*ESTIMATED_METHODS, *methods):
            for method, value in zip(methods, values):
                found.append(Measurement(prop.name, (CAS, ""), 1.0, T_REFERENCE, value, f"thermo: {method}"))
    return from_measurements(found)
