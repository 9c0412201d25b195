"""How far to trust a freezing point."""

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from ..compounds.ions import component_ions
from ..compounds.melting import forms_glass, forms_hydrates
from ..compounds.names import name_of
from ..equations.conditions import NEGLIGIBLE, WATER
from ..equations.elementwise import Fractions, Mask, Values, weighted_fractions
from ..equilibrium.freezing import Branch, Freezing, dilution, liquidus_of
from ..gibbs.parameters.selection import activity_term
from ..model.model import Model
from ..packs.entries import SOLVMIX
from ..properties import FREEZING_POINT
from .budget import BASES
from .explanation import Explanation, Part

MELTING_ERRORS = {True: 0.03, False: 4.0}
"""Of a melting point, K: water's, and a handbook's."""
LABORATORY_SHARE, PREDICTED_SHARE, THIRD_SHARE = 0.04, 0.3, 0.1
"""Of the depression: between laboratories, for a predicted branch, and for two partners in equal shares."""
HYDRATE_ERROR = 12.0  # K
MINOR = 0.02
"""A solute below this mass fraction forms no crystals of its own before ice does, and no hydrate."""
GLASSY = 220.0
"""Solutions of glycols and sugars that freeze below this are so viscous that they often fail to."""


def _beyond(freezing: Freezing, branch: Branch, j: int) -> Values | None:
    """How far the dilution exceeds the measured one, relative to that; None if nothing is measured."""
    entry = liquidus_of(freezing.library, freezing.CASs[branch.place], freezing.CASs[j])
    return (
        None
        if entry is None
        else np.maximum(branch.s / dilution(np.array(entry.x_range[0]), freezing.CASs[j]) - 1.0, 0.0)
    )


class Doubt(NamedTuple):
    text: str
    may_freeze_sooner: bool = False
    """Whether a solid that the model lacks may come first."""


def _about_partner(freezing: Freezing, branch: Branch, j: int, counts: Mask) -> Iterator[Doubt]:
    """Where the branch is the first to freeze, and the partner is more than a trace."""
    solid, other = freezing.CASs[branch.place], freezing.CASs[j]
    beyond = _beyond(freezing, branch, j)
    if not np.any(counts if beyond is None else counts & (beyond > 0.02)):
        return
    if entry := liquidus_of(freezing.library, solid, other):
        what = f"the freezing of {name_of(solid)} from {name_of(other)}"
        yield Doubt(f"{what} is measured down to {entry.T_range[0]:.0f} K")
    for i, partner in ((j, branch.place), (branch.place, j)):
        if freezing.is_unpredictable(i, partner):
            name = name_of(freezing.CASs[i])
            yield Doubt(f"{name} may crystallise at a higher temperature: its solubility is not modelled", True)
    if WATER in (solid, other) and (forms_hydrates(solid) or forms_hydrates(other)):
        name = name_of(other if solid == WATER else solid)
        yield Doubt(f"{name} forms hydrates, which may crystallise at a higher temperature", True)
    if (forms_glass(solid) or forms_glass(other)) and np.any(counts & (branch.T < GLASSY)):
        yield Doubt("this liquid may turn into a glass instead of freezing")


def freezing_doubts(model: Model, zs: Fractions) -> list[Doubt]:
    """Each puts the freezing point out of range."""
    freezing, ws = model.freezing, weighted_fractions(zs, model.blend.MWs)
    branches = freezing.branches(zs)
    highest = reduce(np.maximum, (branch.T for branch in branches), np.zeros(()))
    doubts = [
        doubt
        for branch in branches
        for j in branch.shares
        for doubt in _about_partner(freezing, branch, j, np.logical_and(highest <= branch.T, ws[j] > MINOR))
    ]
    return list(dict.fromkeys(doubts))


def _partner(freezing: Freezing, branch: Branch, j: int) -> tuple[float, Part]:
    """The error relative to the depression, and the origin."""
    CASs = freezing.CASs[branch.place], freezing.CASs[j]
    entry, beyond, names = liquidus_of(freezing.library, *CASs), _beyond(freezing, branch, j), tuple(map(name_of, CASs))
    if entry is None or beyond is None:
        is_known = component_ions(CASs[1]) or activity_term(freezing.library, *CASs, freezing.predict)
        basis = "predicted" if is_known else "ideal"
        return PREDICTED_SHARE * (1.0 if CASs[0] == WATER else 1.5), Part(
            names, basis, "from the heat of fusion", None, ("chemicals: heat of fusion",)
        )
    error = math.hypot(entry.error, LABORATORY_SHARE, PREDICTED_SHARE * beyond / (1.0 + beyond))
    return error, Part(
        names, "measured", f"fitted to {entry.points} points", entry.T_range, entry.sources, entry.x_range
    )


def _error(freezing: Freezing, branch: Branch) -> float:
    """In K."""
    found, shares = freezing.crystals[branch.place], branch.shares
    assert found is not None
    relative = sum(share * _partner(freezing, branch, j)[0] for j, share in shares.items())
    third = 2.0 * THIRD_SHARE * (sum(shares.values()) ** 2 - sum(share**2 for share in shares.values()))
    depression = min(abs(found.Tm - float(branch.T)), 0.3 * found.Tm)
    return math.hypot(MELTING_ERRORS[freezing.CASs[branch.place] == WATER], depression * math.hypot(relative, third))


def explain_freezing_point(model: Model, zs: Sequence[float]) -> Explanation:
    freezing, ws = model.freezing, weighted_fractions(zs, model.blend.MWs)
    value, doubts = float(freezing.temperature(zs)), freezing_doubts(model, zs)
    first, *others = sorted(freezing.branches(zs), key=lambda branch: -float(branch.T))
    solid = freezing.CASs[first.place]
    # Another solid may lie higher than it seems to, unless the rows show that this one comes first.
    partners = [j for j in first.shares if zs[j] > NEGLIGIBLE]
    is_measured = all(_beyond(freezing, first, j) == 0.0 for j in partners if ws[j] > MINOR)
    errors = [_error(freezing, first), *(b.T + _error(freezing, b) - value for b in others if not is_measured)]
    if any(doubt.may_freeze_sooner for doubt in doubts):
        errors.append(max(HYDRATE_ERROR, freezing.highest([first.place]) - value))
    pairs = tuple(_partner(freezing, first, j)[1] for j in partners)
    pure = Part((name_of(solid),), "measured", "melting point", None, ("chemicals: melting point",))
    notes = [f"the first crystals are {'ice' if solid == WATER else name_of(solid)}"] if partners else []
    if not doubts and any(freezing.is_unpredictable(j, first.place) and ws[j] > MINOR for j in partners):
        notes[0] += ", as long as the solute stays dissolved"
    return Explanation(
        property=FREEZING_POINT.name,
        value=value,
        unit=FREEZING_POINT.unit,
        uncertainty=float(max(errors)),
        basis=max((part.basis for part in pairs or [pure]), key=BASES.index),
        method=SOLVMIX,
        in_range=not doubts,
        sources=tuple(dict.fromkeys(source for part in (*pairs, pure) for source in part.sources)),
        T=value,
        pairs=pairs,
        pures=(pure,),
        notes=(*(doubt.text for doubt in doubts), *notes),
        splits=None,
    )
