"""Whether a liquid stays one, and the two that it forms if not."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple, cast

from ..equations.elementwise import clip
from ..gibbs.protocols import Contribution, Isotherm
from .iteration import bracketed_secant, successive_substitution

UNSTABLE = 1e-8
"""How far below the tangent plane, in RT per mole, a second liquid must lie: ten times the test's own tolerance."""
UNSTABLE_SPLIT = 1e-5
"""How far below the tangent plane of two liquids a third must lie: ten times a substitution's loosest tolerance."""
MAX_REPLACEMENTS = 4
"""How often a liquid that a stability test finds may take the place of one that a solver found."""
LARGEST_LN_GAMMA = 200.0
"""Keeps the products of activity coefficients finite at the absurd temperatures that a solver may try."""


class Phase(NamedTuple):
    """One phase of a mixture at equilibrium."""

    amount: float
    """Its share of all moles."""
    zs: list[float]


def normalised(amounts: Sequence[float]) -> list[float]:
    total = sum(amounts)
    return [amount / total for amount in amounts]


def bounded_ln_gammas(isotherm: Isotherm, xs: Sequence[float]) -> list[float]:
    """Each component's ln γ in one liquid, held within ±200."""
    return [clip(value, -LARGEST_LN_GAMMA, LARGEST_LN_GAMMA) for value in cast(list[float], isotherm.ln_gammas(xs))]


def activities_at(isotherm: Isotherm, xs: Sequence[float]) -> list[float]:
    """Each component's activity a = x γ in one liquid."""
    return [x * math.exp(ln_gamma) for x, ln_gamma in zip(xs, bounded_ln_gammas(isotherm, xs))]


def tangent_plane_test(
    ln_coefficients: Callable[[Sequence[float]], list[float]],
    activities: Sequence[float],
    starts: Iterable[Sequence[float]],
) -> tuple[float, list[float]]:
    """Michelsen's test (doi:10.1016/0378-3812(82)85001-2): the phase that forms most readily at these activities.

    From each start it solves W_i = a_i / γ_i(W / ΣW), where `ln_coefficients` gives the new phase's ln γ, or for a
    vapour its ln φ. It returns the largest ΣW and that phase's mole fractions. Above ΣW = 1 the phase does form.
    """

    def amounts(ln_gammas: list[float]) -> list[float]:
        return [a * math.exp(-ln_gamma) for a, ln_gamma in zip(activities, ln_gammas)]

    def update(ln_gammas: list[float]) -> list[float]:
        return ln_coefficients(normalised(amounts(ln_gammas)))

    found = [amounts(successive_substitution(update, ln_coefficients(start), 1e-9)) for start in starts]
    best = max(found, key=sum)
    return sum(best), normalised(best)


def pure_compositions(places: Sequence[int], count: int) -> list[list[float]]:
    """The mole fractions of the pure components at these places, among `count` components."""
    return [[float(i == place) for i in range(count)] for place in places]


def incipient_liquid(liquid: Contribution, T: float, xs: Sequence[float], is_split: bool = False) -> list[float] | None:
    """The mole fractions of a liquid that would separate from this one; None if this one is stable.

    It is looked for from each component that may split off, and from their equal mixture. `is_split` says that `xs` is
    one of two liquids at equilibrium.
    """
    places = liquid.splitting_components(T, xs)
    if not places:
        return None
    isotherm = liquid.at(T)
    starts = pure_compositions(places, len(xs))
    starts.append(normalised([float(i in places) for i in range(len(xs))]))
    total, trial = tangent_plane_test(partial(bounded_ln_gammas, isotherm), activities_at(isotherm, xs), starts)
    return trial if total > 1.0 + (UNSTABLE_SPLIT if is_split else UNSTABLE) else None


def _divide(zs: Sequence[float], Ks: Sequence[float], guess: float) -> tuple[Phase, Phase]:
    """Two liquids with the ratios K = x''/x', by Rachford and Rice's balance Σ z (K − 1) / (1 + β (K − 1)) = 0.

    The second liquid's share β is kept between 0 and 1. The root finder is the one that the other flashes need.
    """

    def balance(share: float) -> float:
        return sum(z * (K - 1.0) / (1.0 - share + share * K) for z, K in zip(zs, Ks))

    share = bracketed_secant(balance, guess, 0.0, 1.0)
    first = [z / (1.0 - share + share * K) for z, K in zip(zs, Ks)]
    second = [x * K for x, K in zip(first, Ks)]
    return Phase(1.0 - share, normalised(first)), Phase(share, normalised(second))


def _two_liquids(isotherm: Isotherm, zs: Sequence[float], starts: Sequence[Sequence[float]]) -> list[Phase]:
    """The liquids with x' γ' = x'' γ'' for each component that are reached from two compositions; one may vanish."""
    first = Phase(0.5, list(starts[0]))
    second = Phase(0.5, list(starts[1]))

    def ln_Ks() -> list[float]:
        return [a - b for a, b in zip(bounded_ln_gammas(isotherm, first.zs), bounded_ln_gammas(isotherm, second.zs))]

    def update(earlier_ln_Ks: list[float]) -> list[float]:
        nonlocal first, second
        first, second = _divide(zs, [math.exp(ln_K) for ln_K in earlier_ln_Ks], second.amount)
        return ln_Ks()

    successive_substitution(update, ln_Ks())
    return [phase for phase in (first, second) if phase.amount > 0.0]


def _gibbs_of_mixing(isotherm: Isotherm, liquids: Sequence[Phase]) -> float:
    """ΔG/RT = Σ β Σ x_i ln(x_i γ_i) of some liquids with the amounts β."""
    total = 0.0
    for amount, xs in liquids:
        total += amount * sum(x * math.log(a) for x, a in zip(xs, activities_at(isotherm, xs)) if a > 0.0)
    return total


def stable_liquids(liquid: Contribution, T: float, zs: Sequence[float]) -> list[Phase]:
    """The one liquid of this composition, or the two of the lowest Gibbs energy into which it splits.

    Two liquids at equilibrium can be a local minimum. So they are tested in their turn, and a liquid that would
    separate from them takes the place of either, for as long as that lowers the Gibbs energy.
    """
    trial = incipient_liquid(liquid, T, zs)
    if trial is None:
        return [Phase(1.0, list(zs))]
    isotherm = liquid.at(T)
    gibbs = partial(_gibbs_of_mixing, isotherm)
    found = _two_liquids(isotherm, zs, [zs, trial])
    for _ in range(MAX_REPLACEMENTS):
        trial = incipient_liquid(liquid, T, found[0].zs, is_split=True)
        if trial is None:
            break
        best = min((_two_liquids(isotherm, zs, [kept.zs, trial]) for kept in found), key=gibbs)
        if gibbs(best) > gibbs(found) - UNSTABLE:  # it would be a third liquid
            break
        found = best
    return found
