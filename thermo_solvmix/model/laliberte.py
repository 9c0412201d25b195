"""Laliberté's model for aqueous electrolytes, from thermo's table."""

import math
from collections.abc import Sequence
from functools import cache

from thermo import electrochem

from ..equations.conditions import WATER
from ..properties import Property


@cache
def _solutes() -> frozenset[str]:
    table = electrochem.Laliberte_data
    # thermo tests this column for density and viscosity alike.
    return frozenset(CAS for CAS, value in zip(table.index, table.iloc[:, 12]) if not math.isnan(value))


def is_laliberte_solute(CAS: str | None) -> bool:
    return CAS in _solutes()


def laliberte(prop: Property, T: float, CASs: Sequence[str], ws: Sequence[float]) -> float:
    """A property of water with solutes that the model covers."""
    solutes = [(CAS, w) for CAS, w in zip(CASs, ws) if CAS != WATER]
    assert prop.laliberte is not None
    return prop.laliberte.function(T, [w for _, w in solutes], [CAS for CAS, _ in solutes])


@cache
def laliberte_limits(prop: Property, CAS: str) -> tuple[tuple[float, float], float]:
    """The temperatures (K) and the highest mass fraction to which a solute's parameters were fitted."""
    assert prop.laliberte is not None
    first = prop.laliberte.limits_column
    low, high, w_max = electrochem.Laliberte_data.loc[CAS].iloc[first : first + 3]
    return (float(low) + 273.15, float(high) + 273.15), float(w_max)
