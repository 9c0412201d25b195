"""Whether a state lies inside what was measured."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..compounds.names import name_of
from ..equations.conditions import NEGLIGIBLE
from ..equations.elementwise import Fractions, Mask, Range, Values, extremes, weighted_fractions
from ..model.blend import Blend
from ..model.brine import Brine
from ..model.methods import TRACE, Model
from ..packs.entries import SOLVMIX, PairTerm
from ..properties import Property
from .solutes import unmodelled_solutes
from .uncertainty import known_range

T_SLACK = 0.5  # K; sources give the same temperature as 298, 298.15 and 298.2
X_SLACK = 0.005
MAX_PRESSURE = 10e5
"""Pair terms are those at ambient pressure; up to here that makes no measurable difference."""


class Limit(NamedTuple):
    remark: str
    T_range: Range
    where: bool | Mask
    """The points that it applies to."""


def _limit(what: str, T_range: Range, where: bool | Mask) -> Limit:
    low, high = T_range
    return Limit(f"{what} at {low:g} K only" if low == high else f"{what} from {low:g} to {high:g} K", T_range, where)


class Coverage:
    """The limits that hold for one composition, or one array of them."""

    def __init__(self, model: Model, prop: Property, zs: Fractions, method: str) -> None:
        self.limits: list[Limit] = []
        self.standing: list[str] = []
        """What is amiss at any temperature."""
        if method != SOLVMIX:
            equation = model.equation(prop, method, zs)
            self.limits.append(_limit(f"{method} was fitted", equation.T_range, True))
            caveat = equation.caveat and equation.caveat(model.blend.present(zs))
            if caveat:
                self.standing.append(caveat)
        else:
            self._add_default(model, prop.excess_of or prop, zs)
        self.low = max([0.0, *(limit.T_range[0] - T_SLACK for limit in self.limits)])
        self.high = min([math.inf, *(limit.T_range[1] + T_SLACK for limit in self.limits)])

    def _add_default(self, model: Model, prop: Property, zs: Fractions) -> None:
        here = {i: z > NEGLIGIBLE for i, z in enumerate(zs) if extremes(z)[1] > NEGLIGIBLE}
        for solute in unmodelled_solutes(model, prop, here):
            if solute.melts_at == math.inf:
                self.standing.append(solute.note)
            else:
                self.limits.append(Limit(solute.note, (solute.melts_at, math.inf), here[solute.place]))
        brine = model.brine(prop)
        if brine.electrolytes:
            is_brine = brine.weight(zs) >= 0.5
            self._add_brine(brine, zs, {i: here[i] & is_brine for i in brine.electrolytes if i in here})
            is_concentrated = is_brine & (sum(zs[i] for i in brine.electrolytes) > NEGLIGIBLE)
            here = {i: where & np.logical_not(is_concentrated) for i, where in here.items()}
        self._add_solvents(model.blend, prop, zs, here)

    def _add_brine(self, brine: Brine, zs: Fractions, electrolytes: Mapping[int, bool | Mask]) -> None:
        ws = weighted_fractions(zs, brine.blend.MWs)
        for i, where in electrolytes.items():
            name = name_of(brine.blend.CASs[i])
            T_range, most = brine.limits(i)
            self.limits.append(_limit(f"{brine.model.author} fitted {name}", T_range, where))
            if np.any(where & (ws[i] > most)):
                self.standing.append(f"{brine.model.author} fitted {name} up to {most:.0%} by mass")
            if np.any(where & (brine.foreign_share(ws) > TRACE)):
                self.standing.append(
                    f"there is no model for {name} in this solvent: it is given the effect that it has in water, "
                    "where thermo would mix in the molten salt"
                )

    def _add_solvents(self, blend: Blend, prop: Property, zs: Fractions, here: Mapping[int, bool | Mask]) -> None:
        unmeasured = dict(here)
        for i, j, term in blend.terms(prop):
            if i not in here or j not in here:
                continue
            both, pair = here[i] & here[j], f"{name_of(blend.CASs[i])} + {name_of(blend.CASs[j])}"
            layers = [layer for layer in term.layers() if layer.basis == term.basis]
            T_range = min(layer.T_range[0] for layer in layers), max(layer.T_range[1] for layer in layers)
            self.limits.append(_limit(f"{pair} is {term.basis}", T_range, both))
            if term.basis == "measured":
                for k in (i, j):
                    unmeasured[k] = unmeasured[k] & np.logical_not(both)
            if all(layer.unmeasured() for layer in layers):
                self._add_gaps(pair, layers, zs[i] / (zs[i] + zs[j] + 1e-300), both)
        for i, where in unmeasured.items():
            if np.any(where):
                T_range = known_range(blend.liquids[i], prop)
                self.limits.append(_limit(f"pure {name_of(blend.CASs[i])} is known", T_range, where))

    def _add_gaps(self, pair: str, layers: Sequence[PairTerm], x1: Values, where: bool | Mask) -> None:
        def is_within(low: float, high: float) -> bool | Mask:
            return (x1 > low + X_SLACK) & (x1 < high - X_SLACK)

        for layer in layers[1:]:
            where = where & np.asarray(sum(is_within(*gap) for gap in layer.unmeasured()) > 0)
        for low, high in layers[0].unmeasured():
            if np.any(where & is_within(low, high)):
                span = f"from {max(low, 0.0):.3g} to {min(high, 1.0):.3g}"
                self.standing.append(f"{pair} is not measured at mole fractions of the first {span}")

    def remarks(self, T: Values, P: Values) -> list[str]:
        """Each way in which the state is outside the range; empty if it is inside."""
        remarks = list(self.standing)
        coldest, hottest = extremes(T)
        if coldest < self.low or hottest > self.high:
            for remark, (low, high), where in self.limits:
                if np.any(where & ((low - T_SLACK > T) | (high + T_SLACK < T))):
                    remarks.append(remark)
        if extremes(P)[1] > MAX_PRESSURE:
            remarks.append("the measurements are at ambient pressure")
        return remarks
