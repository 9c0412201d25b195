"""How far to trust a freezing point.

The errors are 95 % half-widths, chosen by trial so that the intervals of `solvmix bank validate` hold their rows.
"""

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
from ..packs.entries import SOLVMIX
from ..properties import FREEZING_POINT
from .budget import weakest_basis
from .explanation import Explanation, Part, all_sources

ICE_ERROR = 0.03
MELTING_ERROR = 4.0
"""The errors of water's melting point and of a handbook's, K."""
LABORATORY_SHARE = 0.04
PREDICTED_SHARE = 0.3
THIRD_SHARE = 0.1
"""Errors relative to the depression: between laboratories, of a predicted branch, and of two partners
in equal shares.
"""
HYDRATE_ERROR = 12.0
"""The least error where a solid that the model lacks may come first, K."""
MINOR = 0.02
"""A solute below this mass fraction forms no crystals of its own before ice does, and no hydrate."""
GLASSY = 220.0
"""Solutions of glycols and sugars that freeze below this temperature are so viscous that they often fail to, K."""


def _extrapolation(freezing: Freezing, branch: Branch, j: int) -> Values | None:
    """By what share a solid's dilution exceeds the largest that is measured with partner j; None if none is."""
    entry = liquidus_of(freezing.library, freezing.CASs[branch.place], freezing.CASs[j])
    if entry is None:
        return None
    largest = dilution(np.array(entry.x_range[0]), freezing.CASs[j])
    return np.maximum(branch.s / largest - 1.0, 0.0)


class Doubt(NamedTuple):
    """One reason why a freezing point is out of range."""

    text: str
    may_freeze_sooner: bool = False
    """Whether a solid that the model lacks may come first."""


def _doubts_with_partner(freezing: Freezing, branch: Branch, j: int, counts: Mask) -> Iterator[Doubt]:
    """The doubts about a solid's branch that come of partner j, in the states that `counts` marks."""
    solid = freezing.CASs[branch.place]
    other = freezing.CASs[j]
    extrapolation = _extrapolation(freezing, branch, j)
    is_unmeasured = counts if extrapolation is None else counts & (extrapolation > 0.02)  # with some slack
    if not np.any(is_unmeasured):
        return
    entry = liquidus_of(freezing.library, solid, other)
    if entry is not None:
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


def freezing_doubts(freezing: Freezing, zs: Fractions) -> list[Doubt]:
    """The reasons why the freezing point of any of these compositions is out of range."""
    ws = weighted_fractions(zs, freezing.MWs)
    branches = freezing.branches(zs)
    freezing_point = reduce(np.maximum, (branch.T for branch in branches), np.zeros(()))
    doubts: list[Doubt] = []
    for branch in branches:
        for j in branch.shares:
            counts = np.logical_and(freezing_point <= branch.T, ws[j] > MINOR)
            doubts += _doubts_with_partner(freezing, branch, j, counts)
    return list(dict.fromkeys(doubts))


def _partner(freezing: Freezing, branch: Branch, j: int) -> tuple[float, Part]:
    """The error of a solid's depression in partner j, relative to that depression, and where it comes from."""
    solid = freezing.CASs[branch.place]
    other = freezing.CASs[j]
    names = name_of(solid), name_of(other)
    entry = liquidus_of(freezing.library, solid, other)
    extrapolation = _extrapolation(freezing, branch, j)
    if entry is None or extrapolation is None:
        has_activities = component_ions(other) or activity_term(freezing.library, solid, other, freezing.predict)
        basis = "predicted" if has_activities else "ideal"
        error = PREDICTED_SHARE * (1.0 if solid == WATER else 1.5)  # other heats of fusion are less sure
        return error, Part(names, basis, "from the heat of fusion", None, ("chemicals: heat of fusion",))
    error = math.hypot(entry.error, LABORATORY_SHARE, PREDICTED_SHARE * extrapolation / (1.0 + extrapolation))
    origin = f"fitted to {entry.points} points"
    return error, Part(names, "measured", origin, entry.T_range, entry.sources, entry.x_range)


def _error(freezing: Freezing, branch: Branch) -> float:
    """The error of the temperature at which one solid crystallises, K: of its melting point and of its depression."""
    solid = freezing.crystals[branch.place]
    assert solid is not None
    shares = branch.shares.values()
    of_partners = sum(share * _partner(freezing, branch, j)[0] for j, share in branch.shares.items())
    of_their_mixing = 2.0 * THIRD_SHARE * (sum(shares) ** 2 - sum(share**2 for share in shares))
    depression = min(abs(solid.Tm - float(branch.T)), 0.3 * solid.Tm)  # a trace's branch lies near 0 K
    melting_error = ICE_ERROR if freezing.CASs[branch.place] == WATER else MELTING_ERROR
    return math.hypot(melting_error, depression * math.hypot(of_partners, of_their_mixing))


def explain_freezing_point(freezing: Freezing, zs: Sequence[float]) -> Explanation:
    """The freezing point of a liquid with these mole fractions, with its interval, its sources and its notes."""
    ws = weighted_fractions(zs, freezing.MWs)
    value = float(freezing.temperature(zs))
    doubts = freezing_doubts(freezing, zs)
    first, *others = sorted(freezing.branches(zs), key=lambda branch: -float(branch.T))
    solid = freezing.CASs[first.place]
    partners = [j for j in first.shares if zs[j] > NEGLIGIBLE]
    major_partners = [j for j in partners if ws[j] > MINOR]

    errors = [_error(freezing, first)]
    # Another solid may lie higher than it seems to, unless the rows show that this one comes first.
    if not all(_extrapolation(freezing, first, j) == 0.0 for j in major_partners):
        errors += [float(branch.T) + _error(freezing, branch) - value for branch in others]
    if any(doubt.may_freeze_sooner for doubt in doubts):
        errors.append(max(HYDRATE_ERROR, freezing.highest([first.place]) - value))

    pairs = tuple(_partner(freezing, first, j)[1] for j in partners)
    pure = Part((name_of(solid),), "measured", "melting point", None, ("chemicals: melting point",))
    notes = [f"the first crystals are {'ice' if solid == WATER else name_of(solid)}"] if partners else []
    if not doubts and any(freezing.is_unpredictable(j, first.place) for j in major_partners):
        notes[0] += ", as long as the solute stays dissolved"
    return Explanation(
        property=FREEZING_POINT.name,
        value=value,
        unit=FREEZING_POINT.unit,
        uncertainty=float(max(errors)),
        basis=weakest_basis(pairs or [pure]),
        method=SOLVMIX,
        in_range=not doubts,
        sources=all_sources([*pairs, pure]),
        T=value,
        pairs=pairs,
        pures=(pure,),
        notes=(*(doubt.text for doubt in doubts), *notes),
        splits=None,
    )
