"""Whether a composition splits into two liquids, by the liquid's excess Gibbs energy."""

from collections.abc import Sequence
from functools import cache, partial
from itertools import combinations

import numpy as np

from ..compounds.names import melting_point, ordinary_form
from ..equations.conditions import NEGLIGIBLE
from ..equations.elementwise import Range
from ..equilibrium.stability import incipient_liquid, stable_liquids
from ..gibbs.protocols import T_ACTIVITIES, Contribution
from ..model.model import Model

SPLIT_NOTE = "this composition probably splits into two liquid phases, so a one-phase value misleads"
CRYSTALLISES_ABOVE = 400.0
"""What melts above this temperature separates as crystals, if at all, and not as a second liquid, K."""
T_TESTED = (200.0, T_ACTIVITIES[1])
"""The temperatures between which a split is looked for, K. Further out the activity coefficients say nothing."""


def probably_splits(model: Model, T: float, zs: Sequence[float]) -> bool | None:
    """Whether a liquid of these mole fractions is two; None where the model lacks a pair or cannot tell."""
    CASs = model.blend.CASs
    present = [i for i, z in enumerate(zs) if z > NEGLIGIBLE]
    if len({CASs[i] for i in present}) < 2 and sum(z > 0.0 for z in zs) < 2:
        return False
    has_crystals = any((melting_point(CASs[i]) or 0.0) > CRYSTALLISES_ABOVE for i in present)
    if has_crystals or not T_TESTED[0] < T < T_TESTED[1]:
        return None
    if incipient_liquid(model.solution, T, zs) is not None:
        return len(present) > 1  # a trace that separates does not change the bulk
    needed = {(i, j) for i, j in combinations(present, 2) if ordinary_form(CASs[i]) != ordinary_form(CASs[j])}
    return False if needed.issubset(model.solution.pairs) else None


def _miscibility_gap(liquid: Contribution, T: float) -> Range:
    """The first component's mole fractions between which a binary is two liquids; an empty range if it never is.

    The split is sought from where d ln(a1/a2) / d ln(x1/x2) is lowest, which inside a gap is negative.
    """
    logits = np.linspace(-7.0, 7.0, 281)
    x1 = 1.0 / (1.0 + np.exp(-logits))
    ln_gamma1, ln_gamma2 = liquid.at(T).ln_gammas([x1, 1.0 - x1])
    least_stable = float(x1[np.gradient(logits + ln_gamma1 - ln_gamma2).argmin()])
    ends = [phase.zs[0] for phase in stable_liquids(liquid, T, [least_stable, 1.0 - least_stable])]
    return min(ends), max(ends)


def splits_at(model: Model, Ts: Sequence[float], compositions: Sequence[Sequence[float]]) -> list[bool | None]:
    """For many states, whether each is two liquids. States that must have the same answer are tested only once."""
    gap_at = cache(partial(_miscibility_gap, model.solution))
    answers: dict[tuple[object, ...], bool | None] = {}
    found = []
    for T, zs in zip(Ts, compositions):
        kind: tuple[object, ...] = (T, *zs)
        if min(zs) > NEGLIGIBLE and T_TESTED[0] < T < T_TESTED[1]:
            if not model.solution.splitting_components(T, zs):
                kind = ("miscible",)
            elif len(zs) == 2:  # below the gap, in it, or above it
                low, high = gap_at(T)
                kind = (T, low < zs[0], zs[0] < high)
        if kind not in answers:
            answers[kind] = probably_splits(model, T, zs)
        found.append(answers[kind])
    return found
