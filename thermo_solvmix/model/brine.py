"""Water with electrolytes: a property's brine model, joined without a jump to the solvent model on every side."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..equations.conditions import P_AMBIENT, WATER
from ..equations.elementwise import Evaluator, Fractions, Values, clip, is_present, weighted_fractions
from ..equations.smoothing import step
from ..errors import MissingDataError
from ..properties import Property
from ..properties.brines import BrineModel, Limits
from .blend import Blend

HANDOVER = 0.01
"""The mass fraction of electrolyte at which the brine model has wholly taken over from a measured solvent pair."""
HANDOVER_IN_WATER = 0.001
LEAST_WATER = 0.1
"""With less water than this among the solvents, what an electrolyte does in water says little."""
CONCENTRATED, TRACE = 0.7, 1e-4


class Brine:
    """One property of a blend that lists water and solutes of the property's brine model."""

    def __init__(self, blend: Blend, prop: Property) -> None:
        self.blend, self.prop = blend, prop
        self.electrolytes: list[int] = []
        """The components that no pair term with water covers."""
        self.measured_beyond: set[int] = set()
        if prop.brine is None or WATER not in blend.CASs:
            return
        aqueous = [(i, j, term) for i, j, term in blend.terms(prop) if WATER in (blend.CASs[i], blend.CASs[j])]
        paired = {blend.CASs[k] for i, j, term in aqueous if not term.beyond_laliberte for k in (i, j)}
        self.electrolytes = [i for i, CAS in enumerate(blend.CASs) if CAS not in paired and prop.brine_covers(CAS)]
        self.measured_beyond = {k for i, j, term in aqueous if term.beyond_laliberte for k in (i, j)}

    @property
    def model(self) -> BrineModel:
        assert self.prop.brine is not None
        return self.prop.brine

    def limits(self, place: int) -> Limits:
        return self.model.limits()[self.blend.CASs[place]]

    @cached_property
    def _waters(self) -> list[int]:
        return [i for i, CAS in enumerate(self.blend.CASs) if CAS == WATER]

    @cached_property
    def _foreign(self) -> list[int]:
        return [i for i, CAS in enumerate(self.blend.CASs) if CAS != WATER and not self.prop.brine_covers(CAS)]

    def foreign_share(self, ws: Fractions) -> Values:
        """The share of the solvent's mass that the brine model does not know."""
        foreign = sum(ws[i] for i in self._foreign)
        return foreign / (foreign + sum(ws[i] for i in self._waters) + 1e-300)

    def weight(self, zs: Fractions) -> Values:
        """How far a composition is a brine: 0 without electrolytes, without water, or where measured rows take over."""
        if not any(is_present(zs[i]) for i in self.electrolytes):
            return 0.0
        ws = weighted_fractions(zs, self.blend.MWs)
        weight = step(1.0 - self.foreign_share(ws), 0.0, LEAST_WATER) * (sum(ws[i] for i in self.electrolytes) > 0.0)
        for i in self.electrolytes:
            most = self.limits(i).most
            start, end = (
                (most - 0.06, most + 0.02) if i in self.measured_beyond else (clip(most, CONCENTRATED, 0.99), 1.0)
            )
            weight = weight * (1.0 - step(ws[i], start, end))
        return weight * (sum(ws[i] for i in self._waters) > 0.0)

    def evaluator(self, zs: Fractions) -> Evaluator:
        if not any(is_present(zs[i]) for i in self.electrolytes):
            return self.blend.solvent_model(self.prop, zs)
        at_each_point = np.vectorize(self._value, otypes=[float])

        def evaluate(T: Values, P: Values) -> Values:
            if isinstance(T, float) and isinstance(P, float) and isinstance(zs[0], float):
                return self._value(T, P, *map(float, zs))
            return at_each_point(T, P, *zs)

        return evaluate

    def _value(self, T: float, P: float, *zs: float) -> float:
        weight = float(self.weight(zs))
        if weight == 0.0:
            return self._solvent(zs, T, P)
        brine = self._carried_over(zs, T, P)
        return brine if weight == 1.0 else brine**weight * self._solvent(zs, T, P) ** (1.0 - weight)

    def _carried_over(self, zs: Sequence[float], T: float, P: float) -> float:
        """The brine model's value with water in place of foreign components, times their effect and the pressure's."""
        MWs = self.blend.MWs
        ws = weighted_fractions(zs, MWs)
        value = self._in_water(ws, T)
        salt = sum(ws[i] for i in self.electrolytes)
        organic = 1.0 - salt - sum(ws[i] for i in self._waters)
        handover = HANDOVER_IN_WATER + (HANDOVER - HANDOVER_IN_WATER) * step(organic, 0.0, HANDOVER)
        if salt >= handover and P == P_AMBIENT and not any(ws[i] for i in self._foreign):
            return value

        is_solvent = [float(i not in self.electrolytes) for i in range(len(zs))]
        salt_free = weighted_fractions(ws, is_solvent)
        watered = [0.0 if i in self._foreign else w for i, w in enumerate(salt_free)]
        watered[self._waters[0]] += sum(salt_free[i] for i in self._foreign)
        real = self._solvent(weighted_fractions(zs, is_solvent), T, P)
        stand_in = self._solvent(weighted_fractions(watered, [1.0 / MW for MW in MWs]), T, P_AMBIENT)
        mismatch = stand_in / self._in_water(salt_free, T)  # of the two models, where there is no salt
        return value * real / stand_in * mismatch ** (1.0 - step(salt, 0.0, handover))

    def _solvent(self, zs: Sequence[float], T: float, P: float) -> float:
        return float(self.blend.solvent_model(self.prop, zs)(T, P))

    def _in_water(self, ws: Sequence[float], T: float) -> float:
        solutes = [i for i, w in enumerate(ws) if w and i not in self._foreign]
        # A solute's fit can fail in a brine much stronger than its own, where a trace of it does not matter.
        for counted in (solutes, [i for i in solutes if ws[i] > TRACE]):
            value = self.model.value(T, [self.blend.CASs[i] for i in counted], [ws[i] for i in counted])
            if isinstance(value, float) and 0.0 < value < math.inf:
                return value
        raise MissingDataError(f"{self.model.author}'s model gives no {self.prop.label} for this brine at {T:g} K")
