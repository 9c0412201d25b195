"""Melinder's correlations for aqueous coolants, as CoolProp has them, sampled where nothing is measured.

The source is Melinder, Properties of Secondary Working Fluids for Indirect Systems (IIR, 2010).
"""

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
"""By CoolProp's name: ethanol, methanol, ethylene glycol, propylene glycol and glycerol."""
COOLANT_MASS_FRACTIONS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6)
BRINES = {
    "10043-52-4": ("MCA", 0.3),
    "7647-14-5": ("MNA", 0.23),
    "7786-30-3": ("MMG", 0.21),
    "7447-41-8": ("MLI", 0.24),
    "584-08-7": ("MKC", 0.4),
    "127-08-2": ("MKA", 0.45),
    "590-29-4": ("MKF", 0.48),
}
"""By CAS number: CoolProp's name, and the mass fraction at which its correlation ends, or ice no longer forms first."""
BRINE_SHARES = (0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1.0)
"""A brine is sampled at these shares of its highest mass fraction."""
P_SAMPLED = 2e5
"""A pressure in Pa above every coolant's vapour pressure."""
NEAR_T = 4.0
NEAR_X = 0.06
"""A sample is left out if a measurement lies this near it, in kelvins and in mole fraction. Chosen by trial."""


class _Fluid:
    """One coolant at one mass fraction `w` of the compound `CAS` in water. `code` is CoolProp's name for it."""

    def __init__(self, code: str, CAS: str, w: float) -> None:
        self._props = require("CoolProp.CoolProp", "bank").PropsSI
        self.name = f"INCOMP::{code}[{w}]"
        self.CAS = CAS
        self.x = w / (w + (1.0 - w) * compound(CAS).MW / compound(WATER).MW)
        self.T_freeze = self._props("T_freeze", "T", 293.15, "P", 101325, self.name)
        self.T_max = self._props("Tmax", self.name)

    def row(self, prop: Quantity, T: float) -> Measurement:
        value = T if prop.is_temperature else self._props(prop.coolprop_key, "T", T, "P", P_SAMPLED, self.name)
        return Measurement(prop.name, (self.CAS, WATER), self.x, T, value, MELINDER)


def _brine(CAS: str) -> list[_Fluid]:
    code, w_max = BRINES[CAS]
    return [_Fluid(code, CAS, round(share * w_max, 3)) for share in BRINE_SHARES]


def _aqueous_rows(measured: pd.DataFrame, CAS: str) -> pd.DataFrame:
    """The rows of a compound in water, with the compound's mole fraction in a column x."""
    rows = measured[measured.cas1.isin([CAS, WATER]) & measured.cas2.isin([CAS, WATER])]
    return rows.assign(x=rows.x1.where(rows.cas1 == CAS, rows.x2))


def _fill_in(prop: Quantity, fluid: _Fluid, known: pd.DataFrame) -> Iterator[Measurement]:
    """A fluid's rows where the `known` ones leave a gap: in the cold, and above their hottest or their strongest."""
    if prop.is_temperature:
        is_stronger = fluid.x > max(known.x, default=0.0) + min(0.02, 0.2 * fluid.x)
        if is_stronger and (len(known) or fluid.CAS in BRINES):
            yield fluid.row(prop, fluid.T_freeze)
        return
    cold = np.arange(233.15, 290.0, 5.0)
    warm = np.arange(293.15, fluid.T_max + 0.01, 10.0)
    warm = warm[warm > max(known.T_K, default=0.0)]
    for T in np.concatenate([cold, warm]).round(2):
        is_near = (abs(known.T_K - T) < NEAR_T) & (abs(known.x - fluid.x) < NEAR_X)
        if fluid.T_freeze < T and not is_near.any():
            yield fluid.row(prop, float(T))


def coolant_rows(prop: Quantity, measured: pd.DataFrame) -> pd.DataFrame:
    """Rows that supplement the measured ones of the alcohols and glycols; for the freezing point, of the brines too."""
    if not prop.coolprop_key or (measured.cas2 != WATER).all():
        return from_measurements([])
    fluids = [_Fluid(code, CAS, w) for code, CAS in _COOLANTS.items() for w in COOLANT_MASS_FRACTIONS]
    if prop.is_temperature:
        fluids += [fluid for CAS in BRINES for fluid in _brine(CAS)]
    found: list[Measurement] = []
    for fluid in fluids:
        known = _aqueous_rows(measured, fluid.CAS)
        if len(known) or prop not in FIRST_PROPERTIES:
            found += _fill_in(prop, fluid, known)
    return from_measurements(found)


def brine_rows(prop: Quantity, CAS: str) -> pd.DataFrame:
    """A brine's rows every 5 K from its freezing point up, with the salt's mole fraction in a column x."""
    found = [
        fluid.row(prop, T)
        for fluid in _brine(CAS)
        for T in np.arange(213.15, fluid.T_max + 0.01, 5.0).round(2).tolist()
        if fluid.T_freeze < T
    ]
    return _aqueous_rows(from_measurements(found), CAS)
