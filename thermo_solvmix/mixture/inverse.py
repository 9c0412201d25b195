"""From a measured property back to the composition of a binary."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..equations.elementwise import Fractions, Range, Values, clip, weighted_fractions
from ..model.model import Model
from ..properties import DENSITY, Property, Quantity
from ..uncertainty.assessment import assess
from ..uncertainty.freezing import explain_freezing_point
from .evaluation import prepare

MAX_SOLUTE = 0.85
"""The highest mass fraction of a solid that is searched: about that of the thickest syrups."""
GRID = np.sin(np.linspace(0.0, 0.5 * np.pi, 801)) ** 2  # finer towards the dilute ends
GRID = np.sin(np.linspace(0.0, 0.5 * np.pi, 801)) ** 2
"""The fractions at which a function's extremes are looked for, finer towards the dilute ends."""


@dataclass(frozen=True)
class Composition:
    """One composition on three scales, each from 0 to 1.

    Attributes:
        zs: Mole fractions.
        ws: Mass fractions.
        Vfls: Fractions of the pure liquids' volumes before mixing.

    Examples:
        >>> import thermo_solvmix as sm
        >>> round(sm.SolventMixture(["methanol", "water"]).fractions(293.15, ws=[0.4, 0.6]).zs[0], 3)
        0.273
    """

    zs: list[float]
    ws: list[float]
    Vfls: list[float]


def solve_binary(
    function: Callable[[Values], Values], goal: float, what: str, unit: str, slack: Range = (0.0, 0.0)
) -> list[float]:
    """Every x in [0, 1] at which `function` has the value `goal`. An end counts if it misses by its `slack` at most."""
    from scipy.optimize import brentq, minimize_scalar

    # Between neighbouring extremes the function is monotonic, and has one solution at most.
    rises = np.sign(np.diff(function(GRID)))
    knots = [0.0]  # the ends and the extremes
    for k in np.flatnonzero(rises[:-1] * rises[1:] < 0):
        bounds = (GRID[k], GRID[k + 2])
        sign = rises[k]
        peak = minimize_scalar(lambda x, s=sign: -s * function(float(x)), bounds=bounds, options={"xatol": 1e-12})
        knots.append(float(peak.x))
    knots.append(1.0)
    values = [float(function(x)) for x in knots]
    deviations = [0.0 if abs(value - goal) <= 1e-12 * goal else value - goal for value in values]
    roots = [x for x, deviation in zip(knots, deviations) if deviation == 0.0]
    for a, b, deviation_a, deviation_b in zip(knots, knots[1:], deviations, deviations[1:]):
        if deviation_a * deviation_b < 0.0:
            roots.append(brentq(lambda x: function(float(x)) - goal, a, b, xtol=1e-14))
    for end, inner, allowed in ((0, 1, slack[0]), (-1, -2, slack[1])):
        is_beyond_end = deviations[end] * (values[inner] - values[end]) > 0.0
        if is_beyond_end and abs(deviations[end]) <= allowed:
            roots.append(knots[end])
    if not roots:
        possible = f"{min(values):.6g} to {max(values):.6g} {unit}".rstrip()
        raise ValueError(f"no composition has a {what} of {goal:g}; the possible range is {possible}")
    return sorted(roots)


class BinaryLookUp:
    """One property along a binary, from the pure second component to the pure first, or as far as a solution goes.

    A `share` is a position on that path, from 0 to 1.
    """

    def __init__(self, model: Model, prop: Quantity, T: float, P: float, method: str, kinematic: bool = False) -> None:
        """With `kinematic`, the value that is looked up is the property over the density."""
        self.model = model
        self.prop = prop
        self.T = T
        self.P = P
        self.method = method
        self.kinematic = kinematic
        solutes = model.solutes(prop if isinstance(prop, Property) else DENSITY).places
        largest = [1.0, 1.0]  # each component's mole fraction
        if len(solutes) == 1:
            ((i, solute),) = solutes.items()
            if not solute.needs_water:
                ws = [MAX_SOLUTE if k == i else 1.0 - MAX_SOLUTE for k in (0, 1)]
                largest[i] = weighted_fractions(ws, [1.0 / MW for MW in model.blend.MWs])[i]
        self.low = 1.0 - largest[1]
        self.high = largest[0]

    def _zs(self, share: Values) -> Fractions:
        x = clip(self.low + share * (self.high - self.low), 0.0, 1.0)
        return [x, 1.0 - x]

    def _value(self, share: Values) -> Values:
        zs = self._zs(share)
        if not isinstance(self.prop, Property):
            return self.model.freezing.temperature(zs)
        value = prepare(self.model, self.prop, zs, self.method, {}).evaluate(self.T, self.P)
        return value / self.model.evaluator(DENSITY, zs)(self.T, self.P) if self.kinematic else value

    def _uncertainty(self, share: float) -> float:
        zs = [float(z) for z in self._zs(share)]
        if not isinstance(self.prop, Property):
            return explain_freezing_point(self.model.freezing, zs).uncertainty
        return float(
            assess(self.model, self.prop, self.T, self.P, zs, self.method, None).budget.relative * self._value(share)
        )

    def solutions(self, goal: float) -> list[float]:
        """The first component's mole fraction in each composition that has the value `goal`."""
        slack = self._uncertainty(0.0) * (self.low == 0.0), self._uncertainty(1.0) * (self.high == 1.0)
        label, unit = (f"kinematic {self.prop.label}", "m²/s") if self.kinematic else (self.prop.label, self.prop.unit)
        roots = [float(self._zs(share)[0]) for share in solve_binary(self._value, goal, label, unit, slack)]
        if not isinstance(self.prop, Property):  # not where a salt's or a sugar's own crystals are only guessed at
            freezing = self.model.freezing
            solids = [freezing.first([x, 1.0 - x]).place for x in roots]
            roots = [x for x, i in zip(roots, solids) if not freezing.is_unpredictable(i, 1 - i)]
        if not roots:
            raise ValueError(f"no solution is known to have a {label} of {goal:g}")
        return roots

    def interval(self, x: float) -> Range:
        """The mole fractions around a solution whose values lie within the model's uncertainty there."""
        share = (x - self.low) / (self.high - self.low)
        value = float(self._value(share))
        allowed = self._uncertainty(share)
        ends = []
        for end in (0.0, 1.0):
            path = share + (end - share) * np.linspace(0.0, 1.0, 600) ** 3  # finest next to the solution
            gaps = np.maximum.accumulate(np.abs(self._value(path) - value))
            ends.append(float(self._zs(float(np.interp(allowed, gaps, path)))[0]))
        return ends[0], ends[1]
