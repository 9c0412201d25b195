"""Reading measurements from whatever the user has: a file, a DataFrame or arrays."""

import numbers
import os
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..compounds.names import compound
from ..equations.conditions import T_REFERENCE
from ..mixture import inputs
from . import cells, units
from .hints import Hints
from .reading import Reading
from .table_reader import TableReader
from .thermoml import read_thermoml

_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_ZIP_SIGNATURE = b"PK\x03\x04"


def read_file(path: str | os.PathLike[str], hints: Hints) -> Reading:
    """Read a text table, an xlsx workbook or a ThermoML file. The content decides the format, not the file's ending."""
    raw = cells.read_bytes(Path(path))
    name = Path(path).name.encode(errors="replace").decode()
    try:
        if raw.startswith(_XLS_SIGNATURE):
            raise ValueError("this is an old Excel workbook; save it as xlsx or CSV")
        if raw.startswith(_ZIP_SIGNATURE):
            return TableReader(cells.workbook_grid(raw, hints.sheet), name, hints).read()
        text = cells.decode(raw, hints.encoding).lstrip("\ufeff")
        if text.lstrip().startswith("<"):
            return read_thermoml(text, name, hints)
        return TableReader(cells.text_grid(text), name, hints).read()
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _cell_text(value: object) -> str:
    if pd.isna(value):
        return ""
    return cells.stored_number(float(value)) if isinstance(value, numbers.Real) else str(value)


def read_frame(frame: "pd.DataFrame | Mapping[str, ArrayLike]", hints: Hints) -> Reading:
    """Read a DataFrame, or a mapping of columns, with the headers that a file would have."""
    table = pd.DataFrame(frame)
    if table.index.name or all(isinstance(label, numbers.Real) for label in table.columns):
        table = table.reset_index(names=table.index.name or "")
    grid = cells.limited_grid(map(_cell_text, row) for row in (table.columns, *table.itertuples(index=False)))
    return TableReader(grid, "own measurements", hints).read()


def read_arrays(
    T: ArrayLike | None, values: ArrayLike | None, compositions: Mapping[str, ArrayLike | None], hints: Hints
) -> Reading:
    """Read values at temperatures in K. A composition has both fractions on its last axis, or the first one alone."""
    prop = hints.wanted()
    if prop is None or not hints.components or (T is None and not prop.is_temperature):
        raise ValueError("with values=, also give components=, property= and T=")
    compounds = [compound(hints.meaning(ID)) for ID in hints.components]
    given = {scale: found for scale, found in compositions.items() if found is not None}
    if len(given) != len(compounds) - 1 or len(set(compounds)) < len(compounds):
        raise ValueError("give one of zs=, ws= and Vfls= for two different components, and none for a pure liquid")
    scale, found = next(iter(given.items()), ("mole", 1.0))
    shares = inputs.as_numbers("the composition", found)
    values = inputs.as_numbers("values", values)
    if shares.ndim > 1:
        shares = inputs.fractions("the composition", shares, 2)
        shares = shares[..., 0] / shares.sum(-1)
    try:
        columns = np.broadcast_arrays(shares, inputs.as_numbers("T", T_REFERENCE if T is None else T), values)
    except ValueError:
        raise ValueError("the lengths of T, the composition and values do not match") from None
    if values.size > cells.MAX_ROWS:
        raise ValueError(f"more than the size limit of {cells.MAX_ROWS:,} values")
    unit = units.unit_of(hints.unit, prop) if hints.unit else units.Unit()
    reading = Reading("own measurements")
    for k, (share, temperature, value) in enumerate(zip(*(column.ravel().tolist() for column in columns))):
        reading.add(prop, compounds, scale, share, temperature, value, unit, f"index {k}")
    return reading
