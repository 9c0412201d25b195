"""Successive substitution, and the one-dimensional roots inside it. Lists are quicker than arrays at these sizes."""

import math
from collections.abc import Callable
from operator import mul

from ..equations.elementwise import clip
from ..errors import ConvergenceError

MOST_ITERATIONS = 2000
TOLERANCE, LOOSEST = 1e-10, 1e-6


def substitute(
    update: Callable[[list[float]], list[float]], start: list[float], tolerance: float = TOLERANCE
) -> list[float]:
    """The fixed point of `update`, with Aitken's relaxation: it damps what swings, and hastens what creeps."""
    values, relaxation = start, 1.0
    earlier: list[float] = []
    for count in range(MOST_ITERATIONS):
        changes = [new - old for new, old in zip(update(values), values)]
        largest = max(map(abs, changes))
        # Near a plait point it creeps along a valley in which every state is as good as the next.
        if largest < min(LOOSEST, tolerance * (1.0 + (count / 50.0) ** 4)):
            return values
        if earlier:
            bends = [now - before for now, before in zip(changes, earlier)]
            best = -relaxation * sum(map(mul, earlier, bends)) / (sum(map(mul, bends, bends)) + 1e-300)
            relaxation = (
                clip(best, 0.05, max(1.0, min(50.0, 0.3 / largest)))
                if best > 0.0
                else max(1.0, min(2.0 * relaxation, 0.05 / largest, 50.0))
            )
        values, earlier = [value + relaxation * change for value, change in zip(values, changes)], changes
    raise ConvergenceError("the phase equilibrium did not converge")


def falling_root(
    function: Callable[[float], float], guess: float, low: float, high: float, tolerance: float = 1e-13
) -> float:
    """Where a falling function is zero, or the bound that is nearest to that. Secant steps, kept inside a bracket."""
    x, is_low_known, is_high_known = clip(guess, low, high), False, False
    last: tuple[float, float] | None = None
    for count in range(300):
        y = function(x)
        if y == 0.0 or (y > 0.0 and x >= high and not is_high_known) or (y < 0.0 and x <= low and not is_low_known):
            return x
        if y > 0.0:
            low, is_low_known = x, True
        else:
            high, is_high_known = x, True
        if last is None:
            new = x + math.copysign(1e-4 * (high - low), y)
        elif (y - last[1]) * (x - last[0]) < 0.0 and (count < 12 or count % 2):
            new = x - y * (x - last[0]) / (y - last[1])
        else:
            new = math.copysign(math.inf, y)
        if last is not None and (abs(new - x) < tolerance and count < 12 or high - low < tolerance):
            return clip(new, low, high) if math.isfinite(new) else x
        if not low < new < high:
            new = 0.5 * (low + high) if is_low_known and is_high_known else high if y > 0.0 else low
        last, x = (x, y), new
    return x
