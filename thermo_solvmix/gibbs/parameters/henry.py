"""A gas in a liquid, by thermo's Henry constants.

The constant becomes an activity coefficient at infinite dilution, H / Psat, on thermo's vapour pressure extrapolated
past the critical point. So one NRTL model holds gases too, and a mixed solvent needs no rule of its own.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...equations.conditions import WATER
from ...equations.elementwise import Array
from ...packs.entries import GAS_SOLUBILITY, ActivityTerm
from ...packs.library import Library
from ...properties import VAPOR_PRESSURE
from ...pure.liquid import catalog_liquid
from ...pure.thermo_objects import thermo_objects

T_HENRY = (273.15, 353.15)
"""The temperatures over which a Henry constant is matched, K."""
_T = np.linspace(*T_HENRY, 9)
WATER_TABLES = {"Sander T dep": 0.25, "Sander Const": 0.6}
"""thermo's tables for water, the better first, each with its 95 % error in ln H."""
OTHER_TABLE = "PRTranslated Henry Best"
OTHER_ERROR = 0.8
UNLISTED_ERROR = 2.0
"""thermo's table for other solvents, its error in ln H, and that for a solvent which it lacks. All chosen by trial."""
ORDINARY_SOLVENTS = ("67-64-1", "64-17-5", "108-88-3", "142-82-5")
"""Acetone, ethanol, toluene and heptane, whose median stands in for a solvent that the table lacks."""

HYDROGEN_CHLORIDE = "7647-01-0"
HYDROCHLORIC_ACID = ActivityTerm(
    tau12=(-3.7803, -260.40, 0.0),
    tau21=(26.4341, -7951.66, 0.0),
    alpha=(0.2924, 0.0),
    T_range=(293.15, 381.75),
    error=1.0,
    points=0,
    sources=("handbook boiling points and partial pressures of hydrochloric acid, up to 38 % by mass",),
    kinds=(GAS_SOLUBILITY,),
)
"""Hydrogen chloride ionises in water, so no Henry constant holds.

These parameters were fitted to commonly quoted handbook values, which have not been checked against a printed table.
"""
HEAVIER_HALIDES = ("10035-10-6", "10034-85-2")
HEAVIER_HALIDE_ERROR = 6.0
"""Hydrogen bromide and iodide in water borrow hydrogen chloride's parameters, with this error in Gᴱ / (x1 x2 RT).

Nothing was fitted to either. They are strong acids that water binds as it binds hydrogen chloride, so that is far
nearer than Raoult's law. The error is a guess, made wide because their azeotropes boil 15 to 20 K higher.
"""


class _HenryConstant(NamedTuple):
    ln_H: Array
    """ln(H/Pa) at the temperatures `_T`."""
    error: float
    source: str
    basis: str


def _from_table(table: str, gas: str, solvent: str) -> Array | None:
    """ln(H/Pa) = A + B/T + C ln T + D T + E/T² + F T² by one of thermo's tables; None if that lacks the pair."""
    from thermo.interaction_parameters import IPDB  # slow to load, and needed for gases alone

    found = IPDB.tables[table].get(f"{gas} {solvent}")
    if found is None:
        return None
    A, B, C, D, E, F = (found[name] for name in "ABCDEF")
    return A + B / _T + C * np.log(_T) + D * _T + E / _T**2 + F * _T**2


def _henry_constant(gas: str, solvent: str) -> _HenryConstant | None:
    """The best that thermo's tables have for a gas in a solvent."""
    if solvent == WATER:
        for table, error in WATER_TABLES.items():
            ln_H = _from_table(table, gas, solvent)
            if ln_H is not None:
                return _HenryConstant(ln_H, error, f"thermo: {table}", "measured")
        return None
    ln_H = _from_table(OTHER_TABLE, gas, solvent)
    if ln_H is not None:
        return _HenryConstant(ln_H, OTHER_ERROR, f"thermo: {OTHER_TABLE}", "predicted")
    in_others = [_from_table(OTHER_TABLE, gas, other) for other in ORDINARY_SOLVENTS]
    known = [found for found in in_others if found is not None]
    if not known:
        return None
    source = f"thermo: {OTHER_TABLE}, for other solvents"
    return _HenryConstant(np.median(known, axis=0), UNLISTED_ERROR, source, "predicted")


def henry_term(gas: str, solvent: str, library: Library) -> ActivityTerm | None:
    """NRTL parameters that give a gas, as component 1, its Henry constant in a solvent; None if that is unknown.

    With α = 0 and τ12 = τ21 = τ, ln γ at infinite dilution is 2τ. So τ = a + b/T + e ln T is fitted to ½ ln(H/Psat).
    """
    if solvent == WATER and gas == HYDROGEN_CHLORIDE:
        return HYDROCHLORIC_ACID
    if solvent == WATER and gas in HEAVIER_HALIDES:
        return replace(HYDROCHLORIC_ACID, error=HEAVIER_HALIDE_ERROR, basis="predicted")
    henry = _henry_constant(gas, solvent)
    if henry is None or thermo_objects(gas)[VAPOR_PRESSURE].method is None:
        return None
    ln_gammas = henry.ln_H - [catalog_liquid(gas, library).ln_vapor_pressure(T) for T in _T.tolist()]
    design = np.column_stack([np.ones(len(_T)), 1.0 / _T, np.log(_T)])
    tau = tuple(np.linalg.lstsq(design, 0.5 * ln_gammas, rcond=None)[0].tolist())
    return ActivityTerm(tau, tau, (0.0, 0.0), T_HENRY, henry.error, 0, (henry.source,), (GAS_SOLUBILITY,), henry.basis)
