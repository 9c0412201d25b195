"""Whether a state lies inside what was measured."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..compounds.names import name_of
from ..equations.conditions import NEGLIGIBLE
from ..equations.elementwise import Fractions, Mask, Range, Values, extremes, is_present, weighted_fractions
from ..model.blend import Blend
from ..model.brine import Brine
from ..model.methods import TRACE, Model
from ..model.salts import Molalities
from ..packs.entries import SOLVMIX, PairTerm
from ..properties import Property
from .solutes import unmodelled_solutes
from .uncertainty import known_range

T_SLACK = 0.5  # K; sources give the same temperature as 298, 298.15 and 298.2
X_SLACK = 0.005
FROZEN_NOTE = "the liquid is below its freezing point"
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


def frozen_note(freezing_point: Values) -> str:
    low, high = extremes(np.asarray(freezing_point))
    return f"{FROZEN_NOTE}, {low:.1f} K" if low == high else FROZEN_NOTE


class Coverage:
    """The limits that hold for one composition, or one array of them."""

    def __init__(
        self, model: Model, prop: Property, zs: Fractions, method: str, ions: Molalities | None = None
    ) -> None:
        self._freezing, self._zs, self._ions = model.freezing, zs, ions
        self._may_freeze = model.freezing.highest(i for i, z in enumerate(zs) if is_present(z))
        if prop.takes_ions:
            zs = model.split_ions(zs, None)[0]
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
        self._lowest = max([0.0, *(limit.T_range[0] - T_SLACK for limit in self.limits)])
        self.low = max(self._lowest, self._may_freeze)
        """From here to `high` no temperature needs a remark."""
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
                self._add_gaps(pair, layers, term.on_own_scale(zs[i], zs[j]), both)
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
                span = "from {:.3g} to {:.3g}".format(*layers[0].by_mole((low, high)))
                self.standing.append(f"{pair} is not measured at mole fractions of the first {span}")

    @cached_property
    def _freezes_at(self) -> Values:
        """Found only when a state is cold enough to need it."""
        found = self._freezing.known_temperature(self._zs, sum((self._ions or {}).values())) - T_SLACK
        self.low = max(self._lowest, float(np.max(found)))
        return found

    def is_frozen(self, T: Values) -> bool | Mask:
        return extremes(T)[0] < self._may_freeze and self._freezes_at > T

    def remarks(self, T: Values, P: Values) -> list[str]:
        """Each way in which the state is outside the range; empty if it is inside."""
        remarks = (
            [frozen_note(self._freezes_at + T_SLACK), *self.standing]
            if np.any(self.is_frozen(T))
            else list(self.standing)
        )
        coldest, hottest = extremes(T)
        if coldest < self._lowest or hottest > self.high:
            for remark, (low, high), where in self.limits:
                if np.any(where & ((low - T_SLACK > T) | (high + T_SLACK < T))):
                    remarks.append(remark)
        if extremes(P)[1] > MAX_PRESSURE:
            remarks.append("the measurements are at ambient pressure")
        return remarks
