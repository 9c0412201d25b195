"""The states of one call, and how many of them are worked through in pieces."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import Fractions, Values, is_present
from ..properties import DENSITY
from ..pure.liquid import Liquid
from ..solutes.salts import Salts, checked_salts
from . import inputs
from .inputs import Amounts, GivenSalts, VfTP

CHUNK = 12288
"""Points evaluated at a time: the intermediate arrays stay in the processor's cache, and memory stays bounded."""


class States(NamedTuple):
    """Checked conditions and compositions. Each is a float, or an array that broadcasts with the others."""

    T: Values
    P: Values
    scale: str
    """The name of the composition's scale: "zs", "ws" or "Vfls"."""
    amounts: Fractions
    Vf_TP: VfTP | None
    salts: Salts

    @property
    def has_one_composition(self) -> bool:
        """Whether all states have the same mole fractions, which one set of volume fractions does not ensure."""
        return self.scale != "Vfls" and all(type(amount) is float for amount in (*self.amounts, *self.salts.values()))

    def shape(self) -> tuple[int, ...]:
        """The shape that all arrays broadcast to, or a `ValueError` if they do not."""
        columns = (self.T, self.P, *self.amounts, *self.salts.values())
        shapes = dict.fromkeys(column.shape for column in columns if isinstance(column, np.ndarray))
        try:
            return np.broadcast_shapes(*shapes) if shapes else ()
        except ValueError:
            found = " and ".join(map(str, shapes))
            raise ValueError(f"the lengths of T, P, compositions and salts do not match: {found}") from None

    def chunks(self) -> Iterator[tuple[slice, "States"]]:
        """The states in flat pieces, each with its place among all of them. Floats stay floats."""
        shape = self.shape()
        for start in range(0, math.prod(shape), CHUNK):
            place = slice(start, start + CHUNK)
            amounts = [_piece(amount, shape, place) for amount in self.amounts]
            salts = {salt: _piece(molality, shape, place) for salt, molality in self.salts.items()}
            T = _piece(self.T, shape, place)
            P = _piece(self.P, shape, place)
            yield place, States(T, P, self.scale, amounts, self.Vf_TP, salts)

    def molar_volumes(self, liquids: Sequence[Liquid]) -> list[Values]:
        """The pure liquids' molar volumes in m³/mol, at the conditions at which they are measured out."""
        T, P = inputs.volume_conditions(self.T, self.P, self.Vf_TP)
        return [
            liquid.function(DENSITY)(T, P) if is_present(amount) else 1.0
            for amount, liquid in zip(self.amounts, liquids)
        ]

    def mole_fractions(self, liquids: Sequence[Liquid]) -> Fractions:
        """Each component's mole fraction: all floats, or all arrays of one shape."""
        if self.scale == "Vfls":
            per_mole = self.molar_volumes(liquids)
        else:
            per_mole = [liquid.MW if self.scale == "ws" else 1.0 for liquid in liquids]
        zs = inputs.mole_fractions(self.scale, self.amounts, per_mole)
        return zs if all(type(z) is float for z in zs) else list(np.broadcast_arrays(*zs))


def _piece(column: Values, shape: tuple[int, ...], place: slice) -> Values:
    """The values at a flat `place` of a column that is broadcast to `shape`. A float stays a float."""
    if not isinstance(column, np.ndarray):
        return column
    spread = np.broadcast_to(column, shape)
    return spread[place] if spread.ndim == 1 else spread.flat[place]  # a plain slice needs no copy


def checked_states(
    count: int,
    T: ArrayLike,
    P: ArrayLike | None,
    scale: str,
    given: Amounts,
    Vf_TP: VfTP | None = None,
    salts: GivenSalts | None = None,
) -> States:
    """Check what a user gave for a mixture of `count` components."""
    added = {} if salts is None else checked_salts(salts)
    pressure = P_AMBIENT if P is None else inputs.positive("pressure", P, "Pa")
    temperature = inputs.positive("temperature", T, "K")
    amounts = inputs.fractions(scale, given, count)
    columns = amounts.tolist() if amounts.ndim == 1 else list(np.moveaxis(amounts, -1, 0))
    return States(temperature, pressure, scale, columns, Vf_TP, added)
