"""Whether a liquid stays one, and the two that it forms if not."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple, cast

from ..equations.elementwise import clip
from ..gibbs.solution import Isotherm, Solution
from .iteration import falling_root, substitute

UNSTABLE = 1e-8
"""How far below the tangent plane, in RT per mole, a second liquid must lie."""


class Portion(NamedTuple):
    """One phase."""

    amount: float
    """Its share of all moles."""
    zs: list[float]


def normalised(amounts: Sequence[float]) -> list[float]:
    total = sum(amounts)
    return [amount / total for amount in amounts]


def ln_gammas_of(isotherm: Isotherm, xs: Sequence[float]) -> list[float]:
    return [clip(value, -200.0, 200.0) for value in cast(list[float], isotherm.ln_gammas(xs))]


def best_liquid(
    isotherm: Isotherm, activities: Sequence[float], starts: Iterable[Sequence[float]]
) -> tuple[float, list[float]]:
    """The liquid that forms most readily at these activities (Michelsen's test), with its Σ a/γ: above 1, it does."""

    def amounts(ln_gammas: list[float]) -> list[float]:
        return [a * math.exp(-ln_gamma) for a, ln_gamma in zip(activities, ln_gammas)]

    def update(ln_gammas: list[float]) -> list[float]:
        return ln_gammas_of(isotherm, normalised(amounts(ln_gammas)))

    found = [amounts(substitute(update, ln_gammas_of(isotherm, start), 1e-9)) for start in starts]
    best = max(found, key=sum)
    return sum(best), normalised(best)


def pure_starts(places: Sequence[int], count: int) -> list[list[float]]:
    return [[float(i == place) for i in range(count)] for place in places]


def second_liquid(solution: Solution, T: float, xs: Sequence[float]) -> list[float] | None:
    """A composition that would separate from this one; None if it is stable."""
    places = solution.splitting_components(T, xs)
    if not places:
        return None
    isotherm = solution.at(T)
    activities = [x * math.exp(ln_gamma) for x, ln_gamma in zip(xs, ln_gammas_of(isotherm, xs))]
    total, trial = best_liquid(isotherm, activities, pure_starts(places, len(xs)))
    return trial if total > 1.0 + UNSTABLE else None


def _divide(zs: Sequence[float], ratios: Sequence[float], guess: float) -> tuple[Portion, Portion]:
    """Rachford and Rice's balance, for x2/x1 = `ratios`."""
    share = falling_root(lambda s: sum(z * (K - 1.0) / (1.0 - s + s * K) for z, K in zip(zs, ratios)), guess, 0.0, 1.0)
    first = [z / (1.0 - share + share * K) for z, K in zip(zs, ratios)]
    return Portion(1.0 - share, normalised(first)), Portion(share, normalised([x * K for x, K in zip(first, ratios)]))


def stable_liquids(solution: Solution, T: float, zs: Sequence[float]) -> list[Portion]:
    """One liquid, or the two into which it splits."""
    trial = second_liquid(solution, T, zs)
    if trial is None:
        return [Portion(1.0, list(zs))]
    isotherm, liquids = solution.at(T), (Portion(0.5, list(zs)), Portion(0.5, trial))

    def ln_ratios() -> list[float]:
        return [a - b for a, b in zip(*(ln_gammas_of(isotherm, liquid.zs) for liquid in liquids))]

    def update(values: list[float]) -> list[float]:
        nonlocal liquids
        liquids = _divide(zs, [math.exp(value) for value in values], liquids[1].amount)
        return ln_ratios()

    substitute(update, ln_ratios())
    return [liquid for liquid in liquids if liquid.amount > 0.0]


def activities_in(solution: Solution, T: float, liquid: Portion) -> list[float]:
    return [x * math.exp(ln_gamma) for x, ln_gamma in zip(liquid.zs, ln_gammas_of(solution.at(T), liquid.zs))]
