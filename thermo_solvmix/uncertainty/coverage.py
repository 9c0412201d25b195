"""Whether a state lies inside what was measured."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from ..compounds.names import name_of, ordinary_form
from ..compounds.volatility import react_on_mixing
from ..equations.conditions import NEGLIGIBLE, WATER
from ..equations.elementwise import (
    Fractions,
    Mask,
    Range,
    Values,
    anywhere,
    covering,
    extremes,
    is_present,
    weighted_fractions,
)
from ..mixing.blend import Blend
from ..model.model import TRACE, Model
from ..model.named_methods import named_equation
from ..packs.entries import SOLVMIX, PairTerm
from ..properties import PERMITTIVITY, Property
from ..solutes.correction import SolutionComposition
from ..solutes.permittivity import split_ions
from ..solutes.ranges import known_effect, unmodelled_solutes
from ..solutes.salts import Salts, added_ions
from .explanation import Remark
from .half_widths import known_range
from .pressure import pressure_remarks

T_SLACK = 0.5
"""K. Sources give the same temperature as 298, 298.15 and 298.2."""
X_SLACK = 0.005
"""A fraction this near the measured ones counts as measured."""
ESTIMATED_RANGE = (283.15, 333.15)
ESTIMATED_W_MAX = 0.3
"""The temperatures in K, and the highest mass fraction, for which a solute's estimated effect is meant."""
FROZEN_NOTE = "the liquid is below its freezing point"


class Limit(NamedTuple):
    """A range of temperature, with what to say outside it."""

    remark: str
    T_range: Range
    where: bool | Mask
    """The points that it applies to."""


def _limit(what: str, T_range: Range, where: bool | Mask) -> Limit:
    low, high = T_range
    return Limit(f"{what} at {low:g} K only" if low == high else f"{what} from {low:g} to {high:g} K", T_range, where)


def frozen_note(freezing_point: Values) -> str:
    """The remark that a liquid is frozen, with its freezing point if all states have the same."""
    low, high = extremes(np.asarray(freezing_point))
    return f"{FROZEN_NOTE}, {low:.1f} K" if low == high else FROZEN_NOTE


class ValidityRange:
    """The temperatures and pressures at which one composition, or one array of them, is covered by measurements."""

    def __init__(self, model: Model, prop: Property, zs: Fractions, method: str, salts: Salts | None = None) -> None:
        self._freezing = model.freezing
        self._zs = zs
        self._salts = salts or {}
        highest = model.freezing.highest(i for i, z in enumerate(zs) if is_present(z))
        self._known_freezing: tuple[float, Values] = highest, 0.0
        """A temperature, and the freezing point as far as it matters from there up.

        Threads share the two, so they change as one.
        """
        if prop is PERMITTIVITY:
            zs = split_ions(model.blend, zs, None)[0]
        self._prop = prop.excess_of or prop
        solutes = model.solutes(prop).places
        self._solvents = [
            liquid
            for i, liquid in enumerate(model.blend.liquids)
            if i not in solutes and extremes(zs[i])[1] > NEGLIGIBLE
        ]
        self.limits: list[Limit] = []
        self.at_any_temperature: list[Remark] = []
        """The remarks that hold whatever the temperature."""
        if method != SOLVMIX:
            equation = named_equation(model.blend, prop, method, zs)
            self.limits.append(_limit(f"{method} was fitted", equation.T_range, True))
            caveat = equation.caveat and equation.caveat(model.blend.present(zs))
            if caveat:
                self.at_any_temperature.append(Remark(caveat, True))
        else:
            self._add_default(model, prop.excess_of or prop, zs, None if prop is PERMITTIVITY else salts)
        self._lowest = max([0.0, *(limit.T_range[0] - T_SLACK for limit in self.limits)])
        self.low = max(self._lowest, highest)
        """From this temperature up to `high` none needs a remark."""
        self.high = min([math.inf, *(limit.T_range[1] + T_SLACK for limit in self.limits)])

    def _add_remark(self, text: str, where: bool | Mask) -> None:
        if np.any(where):
            self.at_any_temperature.append(Remark(text, where))

    def _add_default(self, model: Model, prop: Property, zs: Fractions, salts: Salts | None) -> None:
        """Take in the limits of the default model: those of melts, of solutes, and of the solvent."""
        present = {i: z > NEGLIGIBLE for i, z in enumerate(zs) if extremes(z)[1] > NEGLIGIBLE}
        for solute in unmodelled_solutes(model.solutes(prop), present):
            if solute.melts_at == math.inf:
                self.at_any_temperature.append(Remark(solute.note, present[solute.place]))
            else:
                self.limits.append(Limit(solute.note, (solute.melts_at, math.inf), present[solute.place]))
        solution = model.solutes(prop).composition(zs, salts)
        is_solution = solution is not None and solution.weight >= 0.5
        if solution is not None and np.any(is_solution):
            self._add_solutes(model.blend, solution, is_solution)
            if np.all(is_solution):
                zs = solution.solvent
            # A solute's rows cover its solvent too.
            is_salty = is_solution & (solution.W > NEGLIGIBLE)
            is_binary = sum(z > NEGLIGIBLE for z in solution.solvent) < 2
            present = {
                i: where & np.logical_not(is_salty & (is_binary | (i in model.solutes(prop).places)))
                for i, where in present.items()
            }
        self._add_solvents(model.blend, prop, zs, present)

    def _add_solutes(self, blend: Blend, solution: SolutionComposition, is_solution: bool | Mask) -> None:
        """Take in the range of each solute in each solvent, for the states that count as solutions."""
        solvents = list(zip(blend.CASs, weighted_fractions(solution.solvent, blend.MWs)))
        for (solute, w), (CAS, share) in product(solution.dissolved, solvents):
            where = is_solution & (w > NEGLIGIBLE) & (share > TRACE)
            if not np.any(where):
                continue
            name = f"{solute.constants.name} in {name_of(CAS)}"
            known = known_effect(solute, CAS)
            if known is not None:
                self.limits.append(_limit(f"{name} is measured", known.T_covered, where))
                self._add_remark(
                    f"{name} is measured up to {known.w_max:.0%} by mass", where & (w > known.w_max + X_SLACK)
                )
            elif ordinary_form(CAS) != WATER:
                self._add_remark(f"{name} is not measured: it is carried over from water, and may not dissolve", where)
            else:
                self.limits.append(_limit(f"{name} is estimated", ESTIMATED_RANGE, where))
                self._add_remark(
                    f"{name} is estimated up to {ESTIMATED_W_MAX:.0%} by mass", where & (w > ESTIMATED_W_MAX)
                )

    def _add_solvents(self, blend: Blend, prop: Property, zs: Fractions, present: Mapping[int, bool | Mask]) -> None:
        """Take in the range of each pair term, and that of each pure liquid which is in no measured pair.

        `present` tells, for each component, in which states it counts.
        """
        unmeasured = dict(present)
        measured = {frozenset((i, j)) for i, j, term in blend.excess(prop).terms if term.basis == "measured"}
        for i, j in combinations((i for i in present if np.any(zs[i] > TRACE)), 2):
            if frozenset((i, j)) not in measured and react_on_mixing(blend.CASs[i], blend.CASs[j]):
                text = f"{name_of(blend.CASs[i])} and {name_of(blend.CASs[j])} react, and their mixture is not measured"
                self._add_remark(text, present[i] & present[j] & (zs[i] > TRACE) & (zs[j] > TRACE))
        for i, j, term in blend.excess(prop).terms:
            if i not in present or j not in present:
                continue
            both = present[i] & present[j]
            pair = f"{name_of(blend.CASs[i])} + {name_of(blend.CASs[j])}"
            layers = [layer for layer in term.layers() if layer.basis == term.basis]
            T_range = covering(*(layer.T_range for layer in layers))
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
        """Remark on the states whose fraction `x1` lies where no layer of a pair's term is measured."""

        def is_within(low: float, high: float) -> bool | Mask:
            return (x1 > low + X_SLACK) & (x1 < high - X_SLACK)

        for layer in layers[1:]:
            where = where & np.asarray(sum(is_within(*gap) for gap in layer.unmeasured()) > 0)
        for low, high in layers[0].unmeasured():
            span = "from {:.3g} to {:.3g}".format(*layers[0].by_mole((low, high)))
            self._add_remark(
                f"{pair} is not measured at mole fractions of the first {span}", where & is_within(low, high)
            )

    def _freezes_at(self, T: Values) -> Values:
        """The freezing point less the slack, K. It leaves out the solids that melt below all of these temperatures."""
        known_from, freezing_point = self._known_freezing
        coldest = extremes(T)[0]
        if coldest < known_from:
            added = sum(molality * max(1, sum(added_ions(name).values())) for name, molality in self._salts.items())
            freezing_point = self._freezing.known_temperature(self._zs, added, coldest) - T_SLACK
            left_out = (solid.Tm for solid in self._freezing.crystals if solid and solid.Tm <= coldest)
            known_from = max(left_out, default=0.0)
            self._known_freezing = known_from, freezing_point
            self.low = max(self._lowest, float(np.max(freezing_point)), known_from)
        return freezing_point

    def is_frozen(self, T: Values) -> bool | Mask:
        return self._freezes_at(T) > T

    def outside(self, T: Values, P: Values) -> list[Remark]:
        """Each way in which some of the states are outside the range."""
        found = list(self.at_any_temperature)
        freezes_at = self._freezes_at(T)
        if anywhere(freezes_at > T):
            found.insert(0, Remark(frozen_note(freezes_at + T_SLACK), freezes_at > T))
        coldest, hottest = extremes(T)
        if coldest < self._lowest or hottest > self.high:
            for text, (low, high), where in self.limits:
                found.append(Remark(text, where & ((low - T_SLACK > T) | (high + T_SLACK < T))))
        found += pressure_remarks(self._prop, self._solvents, T, P)
        return [remark for remark in found if anywhere(remark.where)]
