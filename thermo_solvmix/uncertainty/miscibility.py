"""Whether a composition splits into two liquids, by the model's activity coefficients."""

from collections.abc import Sequence
from functools import cache, partial
from itertools import combinations

import numpy as np

from ..compounds.names import melting_point, ordinary_form
from ..equations.conditions import NEGLIGIBLE
from ..equations.elementwise import Range
from ..equilibrium.stability import second_liquid, stable_liquids
from ..gibbs.parameters.profiles import T_SANE
from ..model.model import Model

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


def _gap(model: Model, T: float) -> Range:
    """The first component's mole fractions between which a binary is two liquids; empty if it never is."""
    x1 = 1.0 / (1.0 + np.exp(np.linspace(-7.0, 7.0, 141)))
    least_stable = float(x1[model.solution.terms[0, 1].binary(T).thermodynamic_factor(x1).argmin()])
    ends = sorted(liquid.zs[0] for liquid in stable_liquids(model.solution, T, [least_stable, 1.0 - least_stable]))
    return ends[0], ends[-1]


def splits_at(model: Model, Ts: Sequence[float], compositions: Sequence[Sequence[float]]) -> list[bool | None]:
    """`probably_splits` for many states. Those on the same side of a binary's gap are asked once."""
    solution, gaps = model.solution, cache(partial(_gap, model))
    known: dict[tuple[object, ...], bool | None] = {}
    found = []
    for T, zs in zip(Ts, compositions):
        key: tuple[object, ...] = (T, *zs)
        if min(zs) > NEGLIGIBLE and 200.0 < T < T_SANE[1]:
            if not solution.splitting_components(T, zs):
                key = ()
            elif len(zs) == 2:
                key = (T, gaps(T)[0] < zs[0], zs[0] < gaps(T)[1])
        if key not in known:
            known[key] = probably_splits(model, T, zs)
        found.append(known[key])
    return found
