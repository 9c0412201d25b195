"""Whether a state lies inside what was measured."""

import math
from typing import NamedTuple

import numpy as np

from ..compounds.names import name_of
from ..equations.elementwise import Fractions, Mask, Range, Values, extremes, is_present
from ..model.brine import laliberte_limits
from ..model.methods import Model
from ..packs.entries import SOLVMIX
from ..properties import Property
from .uncertainty import pure_origin

T_SLACK = 0.5  # K; sources give the same temperature as 298, 298.15 and 298.2
X_SLACK = 0.005
MAX_PRESSURE = 10e5
"""Pair terms are those at ambient pressure; up to here that makes no measurable difference."""


class Limit(NamedTuple):
    what: str
    T_range: Range
    where: bool | Mask
    """The points that it applies to."""


class Coverage:
    """The limits that hold for one composition, or one array of them."""

    def __init__(self, model: Model, prop: Property, zs: Fractions, method: str) -> None:
        self.limits: list[Limit] = []
        self.standing: list[str] = []
        """What is amiss at any temperature."""
        if method != SOLVMIX:
            equation = model.equation(prop, method, zs)
            self.limits.append(Limit(f"{method} was fitted", equation.T_range, True))
            caveat = equation.caveat and equation.caveat(model.blend.present(zs))
            if caveat:
                self.standing.append(caveat)
        else:
            self._add_default(model, prop.excess_of or prop, zs)
        self.low = max([0.0, *(limit.T_range[0] - T_SLACK for limit in self.limits)])
        self.high = min([math.inf, *(limit.T_range[1] + T_SLACK for limit in self.limits)])

    def _add_default(self, model: Model, prop: Property, zs: Fractions) -> None:
        blend = model.blend
        electrolytes = [i for i in blend.electrolytes(prop) if is_present(zs[i])]
        if electrolytes and blend.is_brine(prop, zs):
            kilograms = sum(z * MW for z, MW in zip(zs, blend.MWs))
            for i in electrolytes:
                T_range, w_max = laliberte_limits(prop, blend.CASs[i])
                self.limits.append(Limit(f"Laliberté fitted {name_of(blend.CASs[i])}", T_range, zs[i] > 0.0))
                if extremes(zs[i] * blend.MWs[i] / kilograms)[1] > w_max:
                    self.standing.append(f"Laliberté fitted {name_of(blend.CASs[i])} up to {w_max:.0%} by mass")
            return
        here = {i: z > 0.0 for i, z in enumerate(zs) if is_present(z)}
        unmeasured = dict(here)
        for i, j, term in blend.terms(prop):
            if i not in here or j not in here:
                continue
            both, pair = here[i] & here[j], f"{name_of(blend.CASs[i])} + {name_of(blend.CASs[j])}"
            self.limits.append(Limit(f"{pair} is {term.basis}", term.T_range, both))
            if term.basis == "measured":
                for k in (i, j):
                    unmeasured[k] = unmeasured[k] & np.logical_not(both)
            for low, high in term.unmeasured():
                total = zs[i] + zs[j]
                if np.any(both & (zs[i] > (low + X_SLACK) * total) & (zs[i] < (high - X_SLACK) * total)):
                    span = f"from {max(low, 0.0):.3g} to {min(high, 1.0):.3g}"
                    self.standing.append(f"{pair} is not measured at mole fractions of the first {span}")
        for i, where in unmeasured.items():
            if np.any(where):
                T_range = pure_origin(blend.liquids[i], prop).T_range
                self.limits.append(Limit(f"pure {name_of(blend.CASs[i])} is known", T_range, where))

    def remarks(self, T: Values, P: Values) -> list[str]:
        """Each way in which the state is outside the range; empty if it is inside."""
        remarks = list(self.standing)
        coldest, hottest = extremes(T)
        if coldest < self.low or hottest > self.high:
            for what, (low, high), where in self.limits:
                if np.any(where & ((low - T_SLACK > T) | (high + T_SLACK < T))):
                    remarks.append(f"{what} at {low:g} K only" if low == high else f"{what} from {low:g} to {high:g} K")
        if extremes(P)[1] > MAX_PRESSURE:
            remarks.append("the measurements are at ambient pressure")
        return remarks
