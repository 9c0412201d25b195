"""Tables of measurements, as the fits take them.

The columns are cas1, cas2, cas3 (empty where unused), x1, x2, x3, T_K, value and source. A binary's CAS numbers are in
sorted order.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import Array, Values
from ..errors import MissingDataError
from ..mixture.boiling import bubble_pressures, excess_enthalpies
from ..model.model import Model, catalog_model
from ..packs.entries import Measurement
from ..packs.library import Library
from ..properties import BUBBLE_PRESSURE, EXCESS_ENTHALPY, FREEZING_POINT, VAPOR_PRESSURE, Property, Quantity

COLUMNS = ["cas1", "cas2", "cas3", "x1", "x2", "x3", "T_K", "value", "source"]

MELINDER = "Melinder 2010, Properties of Secondary Working Fluids for Indirect Systems (through CoolProp)"


def tidy(rows: pd.DataFrame, more: Sequence[str] = ()) -> pd.DataFrame:
    """Sort each binary's components, and turn its end points into pure rows."""
    rows = rows[[*COLUMNS, *more]].reset_index(drop=True)
    binary = (rows.cas2 != "") & (rows.cas3 == "")
    swap = binary & (((rows.cas1 > rows.cas2) & (rows.x2 > 0)) | (rows.x1 == 0))
    rows.loc[swap, ["cas1", "cas2"]] = rows.loc[swap, ["cas2", "cas1"]].to_numpy(copy=True)
    rows.loc[swap, ["x1", "x2"]] = rows.loc[swap, ["x2", "x1"]].to_numpy(copy=True)
    rows.loc[binary & (rows.x2 == 0), "cas2"] = ""
    return rows


def from_measurements(measurements: Iterable[Measurement]) -> pd.DataFrame:
    records = [(*row.CASs, "", row.x1, 1.0 - row.x1, 0.0, row.T, row.value, row.source) for row in measurements]
    numeric = dict.fromkeys(["x1", "x2", "x3", "T_K", "value"], float)
    return tidy(pd.DataFrame(records, columns=COLUMNS).astype(numeric))


def _model_value(model: Model, prop: Quantity, zs: list[float], T: float) -> Values:
    """The model's value of any quantity that a file can hold, at one atmosphere and in SI units."""
    if isinstance(prop, Property):
        return model.evaluator(prop, zs)(T, P_AMBIENT)
    if prop is FREEZING_POINT:
        return model.freezing.temperature(zs)
    if prop is BUBBLE_PRESSURE:
        return bubble_pressures(model.solution, T, zs)
    if prop is EXCESS_ENTHALPY:
        return excess_enthalpies(model.solution, T, zs)
    liquid = model.blend.liquids[0]
    return liquid.quantity(VAPOR_PRESSURE, liquid.thermo_object(VAPOR_PRESSURE), T)


def model_values(prop: Quantity, rows: pd.DataFrame, library: Library) -> Array:
    """What a library gives for each pure or binary row; NaN where it has no value."""
    values = np.full(len(rows), np.nan)
    for key, index in rows.groupby(["cas1", "cas2"]).indices.items():
        CASs = [CAS for CAS in key if CAS]
        model = catalog_model(CASs, library)
        for k, x, T in zip(index, rows.x1.to_numpy()[index].tolist(), rows.T_K.to_numpy()[index].tolist()):
            with suppress(MissingDataError):
                values[k] = _model_value(model, prop, [x, 1.0 - x][: len(CASs)], T)
    return values


def is_compilation(source: str) -> bool:
    """Whether a source stands for many laboratories that it does not name."""
    return source.startswith(("NIST ThermoML", "10.1016/j.cej.2023.142454", "OrVNet"))


def relative_deviations(prop: Quantity, rows: pd.DataFrame, values: Array) -> Array:
    """ln(value / measured); for a property that can change sign, the difference over the largest measured value."""
    measured = rows.value.to_numpy()
    return (values - measured) / np.abs(measured).max() if prop.is_signed else np.log(values / measured)
