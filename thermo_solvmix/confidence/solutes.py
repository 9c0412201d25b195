"""Components that the model has no real account of: dissolved solids, and salts outside Laliberté's model."""

import math
from collections.abc import Collection
from typing import NamedTuple

from ..compounds.names import melting_point, name_of
from ..equations.conditions import WATER
from ..model.descriptors import MAX_MELTING_POINT
from ..model.methods import Model
from ..packs.library import current_library
from ..properties import PREDICTED_PROPERTIES, Property


class Solute(NamedTuple):
    place: int
    melts_at: float
    """Above this it is a liquid like any other."""
    note: str


def _melting_point(model: Model, i: int) -> float | None:
    """Of a compound that is a solid in the laboratory. Handbooks can be wrong, so a measured range counts too."""
    liquid = model.blend.liquids[i]
    Tm = melting_point(liquid.CAS)
    if Tm is None or Tm < MAX_MELTING_POINT:
        return None
    curves = (current_library().curve(prop, liquid.CAS) for prop in PREDICTED_PROPERTIES)
    return None if any(curve and curve.T_range[0] < MAX_MELTING_POINT and curve.points > 1 for curve in curves) else Tm


def unmodelled_solutes(model: Model, prop: Property, places: Collection[int]) -> list[Solute]:
    """Among the components at `places`, which are all that count."""
    CASs, found = model.blend.CASs, []
    measured = {frozenset((i, j)) for i, j, term in model.blend.terms(prop) if term.basis == "measured"}
    in_water = model.brine(prop).electrolytes if any(CASs[i] == WATER for i in places) else []
    for i in places:
        is_measured = all(frozenset((i, j)) in measured for j in places if j != i)
        if i in in_water or is_measured or (prop.takes_ions and i in model.salt_components):
            continue
        start = f"there is no model for dissolved {name_of(CASs[i])}"
        if i in model.salt_components:
            how = "thermo mixes in the molten salt" if prop.takes_melts else "it is left out"
            found.append(Solute(i, math.inf, f"{start}: {how}"))
        elif (Tm := _melting_point(model, i)) is not None:
            found.append(Solute(i, Tm, f"{start}: the solid is mixed in as an imagined melt, which can be far off"))
    return found


def solute_error(prop: Property, w: float) -> float:
    return math.expm1(prop.errors.solute * w)
