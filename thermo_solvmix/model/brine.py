"""Aqueous electrolytes, which stay with Laliberté's model as they do in thermo."""

import math
from collections.abc import Sequence
from functools import cache

from thermo import electrochem

from ..packs.entries import WATER

HANDOVER = 0.01
"""The mass fraction of electrolyte at which Laliberté's model has wholly taken over from a measured solvent pair."""


@cache
def _solutes() -> frozenset[str]:
    table = electrochem.Laliberte_data
    # thermo tests this column for density and viscosity alike.
    return frozenset(CAS for CAS, value in zip(table.index, table.iloc[:, 12]) if not math.isnan(value))


def is_laliberte_solute(CAS: str | None) -> bool:
    return CAS in _solutes()


def laliberte(prop: str, T: float, CASs: Sequence[str], ws: Sequence[float]) -> float:
    """Density (kg/m³) or viscosity (Pa·s) of water with solutes that the model covers."""
    solutes = [(CAS, w) for CAS, w in zip(CASs, ws) if CAS != WATER]
    function = electrochem.Laliberte_density if prop == "density" else electrochem.Laliberte_viscosity
    return function(T, [w for _, w in solutes], [CAS for CAS, _ in solutes])


@cache
def laliberte_limits(prop: str, CAS: str) -> tuple[tuple[float, float], float]:
    """The temperatures (K) and the highest mass fraction to which a solute's parameters were fitted."""
    first = 8 if prop == "density" else 18
    low, high, w_max = electrochem.Laliberte_data.loc[CAS].iloc[first : first + 3]
    return (float(low) + 273.15, float(high) + 273.15), float(w_max)
