"""A gas in a liquid, by thermo's Henry constants.

The constant becomes an activity coefficient at infinite dilution, H / Psat, on thermo's vapour pressure extrapolated
past the critical point. So one NRTL model holds gases too, and a mixed solvent needs no rule of its own.
"""

from dataclasses import replace

import numpy as np

from ...equations.conditions import WATER
from ...equations.elementwise import Array
from ...packs.entries import GAS_SOLUBILITY, ActivityTerm
from ...packs.library import Library
from ...properties import VAPOR_PRESSURE
from ...pure.liquid import catalog_liquid
from ...pure.thermo_objects import thermo_objects

T_HENRY = (273.15, 353.15)
_T = np.linspace(*T_HENRY, 9)
_IN_WATER = {"Sander T dep": 0.25, "Sander Const": 0.6}
_IN_OTHERS = {"PRTranslated Henry Best": 0.8}
"""thermo's tables, with their errors in ln H."""
_ORDINARY_SOLVENTS = ("67-64-1", "64-17-5", "108-88-3", "142-82-5")
_HYDROGEN_HALIDES = ("7647-01-0", "10035-10-6", "10034-85-2")
_HYDROCHLORIC_ACID = ActivityTerm(
    (-3.7803, -260.40, 0.0), (26.4341, -7951.66, 0.0), (0.2924, 0.0), (293.15, 381.75), 1.0, 0,
    ("handbook boiling points and partial pressures of hydrochloric acid, up to 38 % by mass",), (GAS_SOLUBILITY,),
)  # fmt: skip
"""These gases ionise in water, so no Henry constant holds. The other two borrow hydrogen chloride's parameters."""


def _ln_constants(table: str, gas: str, solvent: str) -> Array | None:
    from thermo.interaction_parameters import IPDB  # slow to load, and needed for gases alone

    found = IPDB.tables[table].get(f"{gas} {solvent}")
    if found is None:
        return None
    A, B, C, D, E, F = (found[name] for name in "ABCDEF")
    return A + B / _T + C * np.log(_T) + D * _T + E / _T**2 + F * _T**2


def _look_up(gas: str, solvent: str) -> tuple[Array, float, str, str] | None:
    """ln H, its error, the source and the basis."""
    for table, error in (_IN_WATER if solvent == WATER else _IN_OTHERS).items():
        if (found := _ln_constants(table, gas, solvent)) is not None:
            return found, error, f"thermo: {table}", "measured" if solvent == WATER else "predicted"
    (table,) = _IN_OTHERS
    others = [found for other in _ORDINARY_SOLVENTS if (found := _ln_constants(table, gas, other)) is not None]
    if solvent == WATER or not others:
        return None
    return np.median(others, axis=0), 2.0, f"thermo: {table}, for other solvents", "predicted"


def henry_term(gas: str, solvent: str, library: Library) -> ActivityTerm | None:
    """With the gas as component 1."""
    if solvent == WATER and gas in _HYDROGEN_HALIDES:
        return (
            _HYDROCHLORIC_ACID
            if gas == _HYDROGEN_HALIDES[0]
            else replace(_HYDROCHLORIC_ACID, error=6.0, basis="predicted")
        )
    found = _look_up(gas, solvent)
    if found is None or thermo_objects(gas)[VAPOR_PRESSURE].method is None:
        return None
    ln_H, error, source, basis = found
    ln_gammas = ln_H - [catalog_liquid(gas, library).ln_vapor_pressure(T) for T in _T.tolist()]
    tau = np.linalg.lstsq(np.column_stack([np.ones(len(_T)), 1.0 / _T, np.log(_T)]), 0.5 * ln_gammas, rcond=None)[0]
    half = tuple(tau.tolist())  # with α = 0, ln γ at infinite dilution is τ12 + τ21
    return ActivityTerm(half, half, (0.0, 0.0), T_HENRY, error, 0, (source,), (GAS_SOLUBILITY,), basis)
