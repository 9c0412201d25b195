"""Melinder's correlations for aqueous coolants, sampled where nothing is measured."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..compounds.names import compound
from ..equations.conditions import WATER
from ..errors import require
from ..packs.entries import Measurement
from ..properties import FIRST_PROPERTIES, Quantity
from ..readers.rows import MELINDER, from_measurements

_COOLANTS = {"MEA": "64-17-5", "MMA": "67-56-1", "MEG": "107-21-1", "MPG": "57-55-6", "MGL": "56-81-5"}
BRINES = {
    "10043-52-4": ("MCA", 0.3),
    "7647-14-5": ("MNA", 0.23),
    "7786-30-3": ("MMG", 0.21),
    "7447-41-8": ("MLI", 0.24),
    "584-08-7": ("MKC", 0.4),
    "127-08-2": ("MKA", 0.45),
    "590-29-4": ("MKF", 0.48),
}
"""CoolProp's name for each, and the mass fraction at which its correlation ends, or ice no longer forms first."""
BRINE_SHARES = (0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1.0)


class _Fluid:
    """One composition of one coolant."""

    def __init__(self, code: str, CAS: str, w: float) -> None:
        self._props, self.name, self.CAS = require("CoolProp.CoolProp", "bank").PropsSI, f"INCOMP::{code}[{w}]", CAS
        self.x = w / (w + (1.0 - w) * compound(CAS).MW / compound(WATER).MW)
        self.freezes_at = self._props("T_freeze", "T", 293.15, "P", 101325, self.name)
        self.hottest = self._props("Tmax", self.name)

    def row(self, prop: Quantity, T: float) -> Measurement:
        # The pressure is above its vapour pressure.
        value = T if prop.is_temperature else self._props(prop.coolprop_key, "T", T, "P", 2e5, self.name)
        return Measurement(prop.name, (self.CAS, WATER), self.x, T, value, MELINDER)


def _brine(CAS: str) -> list[_Fluid]:
    code, most = BRINES[CAS]
    return [_Fluid(code, CAS, round(share * most, 3)) for share in BRINE_SHARES]


def _known(measured: pd.DataFrame, CAS: str) -> pd.DataFrame:
    """Its aqueous rows, with its own mole fraction as x."""
    rows = measured[measured.cas1.isin([CAS, WATER]) & measured.cas2.isin([CAS, WATER])]
    return rows.assign(x=rows.x1.where(rows.cas1 == CAS, rows.x2))


def _fill_in(prop: Quantity, fluid: _Fluid, known: pd.DataFrame) -> Iterator[Measurement]:
    if prop.is_temperature:
        if (len(known) or fluid.CAS in BRINES) and fluid.x > max(known.x, default=0.0) + min(0.02, 0.2 * fluid.x):
            yield fluid.row(prop, fluid.freezes_at)
        return
    warm = np.arange(293.15, fluid.hottest + 0.01, 10.0)
    for T in np.concatenate([np.arange(233.15, 290.0, 5.0), warm[warm > max(known.T_K, default=0.0)]]).round(2):
        if fluid.freezes_at < T and not ((abs(known.T_K - T) < 4.0) & (abs(known.x - fluid.x) < 0.06)).any():
            yield fluid.row(prop, float(T))


def coolant_rows(prop: Quantity, measured: pd.DataFrame) -> pd.DataFrame:
    """Of the alcohols and glycols, and for the freezing point also of the brines."""
    if not prop.coolprop_key or (measured.cas2 != WATER).all():
        return from_measurements([])
    fluids = [_Fluid(code, CAS, w) for code, CAS in _COOLANTS.items() for w in (0.1, 0.2, 0.3, 0.4, 0.5, 0.6)]
    found: list[Measurement] = []
    for fluid in fluids + [fluid for CAS in BRINES if prop.is_temperature for fluid in _brine(CAS)]:
        known = _known(measured, fluid.CAS)
        if len(known) or prop not in FIRST_PROPERTIES:
            found += _fill_in(prop, fluid, known)
    return from_measurements(found)


def brine_rows(prop: Quantity, CAS: str) -> pd.DataFrame:
    """From the freezing point up, with the salt's mole fraction as x."""
    found = [
        fluid.row(prop, T)
        for fluid in _brine(CAS)
        for T in np.arange(213.15, fluid.hottest + 0.01, 5.0).round(2).tolist()
        if fluid.freezes_at < T
    ]
    return _known(from_measurements(found), CAS)
