"""Whether a composition splits into two liquids, by the model's activity coefficients."""

from collections.abc import Sequence
from itertools import combinations

from ..compounds.names import melting_point, ordinary_form
from ..equations.conditions import NEGLIGIBLE
from ..model.activity.profiles import T_SANE
from ..model.equilibrium.liquids import second_liquid
from ..model.methods import Model

SPLIT_NOTE = "this composition probably splits into two liquid phases, so a one-phase value misleads"
SOLID_ABOVE = 400.0  # K; what separates from a syrup is crystals, if anything


def probably_splits(model: Model, T: float, zs: Sequence[float]) -> bool | None:
    """None where the model lacks a pair, or the temperature is far from all data."""
    CASs, present = model.blend.CASs, [i for i, z in enumerate(zs) if z > NEGLIGIBLE]
    if len({CASs[i] for i in present}) < 2 and sum(z > 0.0 for z in zs) < 2:
        return False
    if not 200.0 < T < T_SANE[1] or any((melting_point(CASs[i]) or 0.0) > SOLID_ABOVE for i in present):
        return None
    if second_liquid(model.solution, T, zs) is not None:
        return len(present) > 1  # a trace that separates does not change the bulk
    pairs = ((i, j) for i, j in combinations(present, 2) if ordinary_form(CASs[i]) != ordinary_form(CASs[j]))
    return False if all(pair in model.solution.terms for pair in pairs) else None
