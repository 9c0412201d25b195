"""Successive substitution, and the one-dimensional roots inside it. Lists are quicker than arrays at these sizes.

The bounds on the steps here were chosen by trial, on sweeps of flashes with up to ten components.
"""

import math
from collections.abc import Callable, Sequence
from operator import mul

from ..equations.conditions import TINY
from ..equations.elementwise import clip
from ..errors import ConvergenceError

MAX_ITERATIONS = 2000
TOLERANCE = 1e-10
LOOSEST_TOLERANCE = 1e-6
"""Of the change in a logarithm. The tolerance widens towards the loosest one as the iterations go on."""
RELAXATION_LIMITS = (0.05, 50.0)
SECANT_STEPS = 12
"""After this many steps a root search bisects every other time, which a secant that creeps cannot outlast."""


def _aitken_relaxation(relaxation: float, earlier: Sequence[float], changes: Sequence[float], largest: float) -> float:
    """The next factor on a substitution's step, from the last factor and the last two steps r (Irons and Tuck 1969).

        ω = −ω_last r_earlier·(r − r_earlier) / |r − r_earlier|²

    A factor above 1 may not make the `largest` change exceed 0.3. A negative one means that the steps grow, as they do
    on leaving an unstable state; then the factor doubles instead, up to a change of 0.05.
    """
    least, most = RELAXATION_LIMITS
    differences = [now - before for now, before in zip(changes, earlier)]
    best = -relaxation * sum(map(mul, earlier, differences)) / (sum(map(mul, differences, differences)) + TINY)
    if best > 0.0:
        return clip(best, least, max(1.0, min(most, 0.3 / largest)))
    return max(1.0, min(2.0 * relaxation, 0.05 / largest, most))


def successive_substitution(
    update: Callable[[list[float]], list[float]], start: list[float], tolerance: float = TOLERANCE
) -> list[float]:
    """The fixed point v = update(v), with Aitken's relaxation, which damps what swings and hastens what creeps."""
    values = start
    relaxation = 1.0
    earlier: list[float] = []
    for count in range(MAX_ITERATIONS):
        changes = [new - old for new, old in zip(update(values), values)]
        largest = max(map(abs, changes))
        # Near a plait point it creeps along a valley in which every state is as good as the next.
        if largest < min(LOOSEST_TOLERANCE, tolerance * (1.0 + (count / 50.0) ** 4)):
            return values
        if earlier:
            relaxation = _aitken_relaxation(relaxation, earlier, changes, largest)
        values = [value + relaxation * change for value, change in zip(values, changes)]
        earlier = changes
    raise ConvergenceError("the phase equilibrium did not converge")


def bracketed_secant(
    function: Callable[[float], float], guess: float, low: float, high: float, tolerance: float = 1e-13
) -> float:
    """The root of a falling function between `low` and `high`, or the bound that is nearest to its root.

    It takes secant steps from the `guess`, and bisects where one would leave the bracket. In a flash the guess is
    nearly the root, which Brent's method cannot use: fluids' `brenth` makes it slower (`benchmarks/mathematics.py`).
    """
    x = clip(guess, low, high)
    is_low_tried = False
    is_high_tried = False
    last_x = last_y = math.nan
    for count in range(300):
        y = function(x)
        is_beyond_high = y > 0.0 and x >= high and not is_high_tried
        is_beyond_low = y < 0.0 and x <= low and not is_low_tried
        if y == 0.0 or is_beyond_high or is_beyond_low:
            return x
        if y > 0.0:
            low = x
            is_low_tried = True
        else:
            high = x
            is_high_tried = True

        if count == 0:
            new = x + math.copysign(1e-4 * (high - low), y)  # a small step, for the first secant
        elif (y - last_y) * (x - last_x) < 0.0 and (count < SECANT_STEPS or count % 2):
            new = x - y * (x - last_x) / (y - last_y)
        else:
            new = math.copysign(math.inf, y)
        is_step_small = abs(new - x) < tolerance and count < SECANT_STEPS
        if count > 0 and (is_step_small or high - low < tolerance):
            return clip(new, low, high) if math.isfinite(new) else x
        if not low < new < high:
            untried_bound = high if y > 0.0 else low
            new = 0.5 * (low + high) if is_low_tried and is_high_tried else untried_bound
        last_x = x
        last_y = y
        x = new
    return x
