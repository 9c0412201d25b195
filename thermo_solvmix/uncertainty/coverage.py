"""Whether a state lies inside what was measured."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from ..compounds.names import name_of, ordinary_form
from ..compounds.volatility import bind
from ..equations.conditions import NEGLIGIBLE, WATER
from ..equations.elementwise import Fractions, Mask, Range, Values, anywhere, extremes, is_present, weighted_fractions
from ..mixing.blend import Blend
from ..model.model import TRACE, Model
from ..packs.entries import SOLVMIX, PairTerm
from ..properties import Property
from ..solutes.dissolution import Parts
from ..solutes.permittivity import Salts, added_ions
from ..solutes.ranges import known_effect, unmodelled_solutes
from .explanation import Remark
from .half_widths import known_range
from .pressure import pressure_remarks

T_SLACK = 0.5  # K; sources give the same temperature as 298, 298.15 and 298.2
X_SLACK = 0.005
ESTIMATED_RANGE, ESTIMATED_MOST = (283.15, 333.15), 0.3
FROZEN_NOTE = "the liquid is below its freezing point"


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

    def __init__(self, model: Model, prop: Property, zs: Fractions, method: str, salts: Salts | None = None) -> None:
        self._freezing, self._zs, self._salts = model.freezing, zs, salts or {}
        highest = model.freezing.highest(i for i, z in enumerate(zs) if is_present(z))
        self._frost: tuple[float, Values] = highest, 0.0
        """A temperature, and the freezing point for states from there up. Threads share it, so it changes as one."""
        if prop.takes_ions:
            zs = model.split_ions(zs, None)[0]
        self._prop, solutes = prop.excess_of or prop, model.solutes(prop).places
        self._solvents = [
            liquid
            for i, liquid in enumerate(model.blend.liquids)
            if i not in solutes and extremes(zs[i])[1] > NEGLIGIBLE
        ]
        self.limits: list[Limit] = []
        self.standing: list[Remark] = []
        """What is amiss at any temperature."""
        if method != SOLVMIX:
            equation = model.equation(prop, method, zs)
            self.limits.append(_limit(f"{method} was fitted", equation.T_range, True))
            caveat = equation.caveat and equation.caveat(model.blend.present(zs))
            if caveat:
                self.standing.append(Remark(caveat, True))
        else:
            self._add_default(model, prop.excess_of or prop, zs, None if prop.takes_ions else salts)
        self._lowest = max([0.0, *(limit.T_range[0] - T_SLACK for limit in self.limits)])
        self.low = max(self._lowest, highest)
        """From here to `high` no temperature needs a remark."""
        self.high = min([math.inf, *(limit.T_range[1] + T_SLACK for limit in self.limits)])

    def _add_standing(self, text: str, where: bool | Mask) -> None:
        if np.any(where):
            self.standing.append(Remark(text, where))

    def _add_default(self, model: Model, prop: Property, zs: Fractions, salts: Salts | None) -> None:
        here = {i: z > NEGLIGIBLE for i, z in enumerate(zs) if extremes(z)[1] > NEGLIGIBLE}
        for solute in unmodelled_solutes(model, prop, here):
            if solute.melts_at == math.inf:
                self.standing.append(Remark(solute.note, here[solute.place]))
            else:
                self.limits.append(Limit(solute.note, (solute.melts_at, math.inf), here[solute.place]))
        parts = model.solutes(prop).parts(zs, salts)
        if parts is not None and np.any(is_solution := parts.weight >= 0.5):
            self._add_solutes(model.blend, parts, is_solution)
            if np.all(is_solution):
                zs = parts.solvent
            # A solute's rows cover its solvent too.
            is_salty = is_solution & (parts.W > NEGLIGIBLE)
            is_binary = sum(z > NEGLIGIBLE for z in parts.solvent) < 2
            here = {
                i: where & np.logical_not(is_salty & (is_binary | (i in model.solutes(prop).places)))
                for i, where in here.items()
            }
        self._add_solvents(model.blend, prop, zs, here)

    def _add_solutes(self, blend: Blend, parts: Parts, is_solution: bool | Mask) -> None:
        for (solute, w), (CAS, share) in product(
            parts.dissolved, zip(blend.CASs, weighted_fractions(parts.solvent, blend.MWs))
        ):
            if not np.any(where := is_solution & (w > NEGLIGIBLE) & (share > TRACE)):
                continue
            name = f"{solute.facts.name} in {name_of(CAS)}"
            if (known := known_effect(solute, CAS)) is not None:
                self.limits.append(_limit(f"{name} is measured", known.T_covered, where))
                self._add_standing(
                    f"{name} is measured up to {known.most:.0%} by mass", where & (w > known.most + X_SLACK)
                )
            elif ordinary_form(CAS) != WATER:
                self._add_standing(
                    f"{name} is not measured: it is carried over from water, and may not dissolve", where
                )
            else:
                self.limits.append(_limit(f"{name} is estimated", ESTIMATED_RANGE, where))
                self._add_standing(
                    f"{name} is estimated up to {ESTIMATED_MOST:.0%} by mass", where & (w > ESTIMATED_MOST)
                )

    def _add_solvents(self, blend: Blend, prop: Property, zs: Fractions, here: Mapping[int, bool | Mask]) -> None:
        unmeasured = dict(here)
        measured = {frozenset((i, j)) for i, j, term in blend.terms(prop) if term.basis == "measured"}
        for i, j in combinations((i for i in here if np.any(zs[i] > TRACE)), 2):
            if frozenset((i, j)) not in measured and bind(blend.CASs[i], blend.CASs[j]):
                text = f"{name_of(blend.CASs[i])} and {name_of(blend.CASs[j])} react, and their mixture is not measured"
                self._add_standing(text, here[i] & here[j] & (zs[i] > TRACE) & (zs[j] > TRACE))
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
            span = "from {:.3g} to {:.3g}".format(*layers[0].by_mole((low, high)))
            self._add_standing(
                f"{pair} is not measured at mole fractions of the first {span}", where & is_within(low, high)
            )

    def _freezes_at(self, T: Values) -> Values:
        """Only as far down as it matters: what melts below the coldest state cannot freeze there."""
        (known_from, found), coldest = self._frost, extremes(T)[0]
        if coldest < known_from:
            particles = sum(molality * max(1, sum(added_ions(name).values())) for name, molality in self._salts.items())
            found = self._freezing.known_temperature(self._zs, particles, coldest) - T_SLACK
            passed_over = (crystal.Tm for crystal in self._freezing.crystals if crystal and crystal.Tm <= coldest)
            known_from = max(passed_over, default=0.0)
            self._frost, self.low = (known_from, found), max(self._lowest, float(np.max(found)), known_from)
        return found

    def is_frozen(self, T: Values) -> bool | Mask:
        return self._freezes_at(T) > T

    def outside(self, T: Values, P: Values) -> list[Remark]:
        """Each way in which some states are outside the range."""
        found = list(self.standing)
        if anywhere(frozen := (freezes_at := self._freezes_at(T)) > T):
            found.insert(0, Remark(frozen_note(freezes_at + T_SLACK), frozen))
        coldest, hottest = extremes(T)
        if coldest < self._lowest or hottest > self.high:
            found += [
                Remark(text, where & ((low - T_SLACK > T) | (high + T_SLACK < T)))
                for text, (low, high), where in self.limits
            ]
        return [
            remark for remark in (*found, *pressure_remarks(self._prop, self._solvents, T, P)) if anywhere(remark.where)
        ]

    def remarks(self, T: Values, P: Values) -> list[str]:
        return [remark.text for remark in self.outside(T, P)]
