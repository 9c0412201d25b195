"""A property at any number of states, with what there is to warn about."""

import math
import warnings
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from ..equations.elementwise import Evaluator, Fractions, Indices, Values, weighted_fractions
from ..errors import FallbackWarning, RangeWarning
from ..model.model import TRACE, Model
from ..packs.entries import SOLVMIX
from ..properties import Property
from ..solutes.permittivity import Salts, salt_remarks
from ..uncertainty.assessment import Intervals, alike_states, assess
from ..uncertainty.coverage import Coverage
from . import inputs
from .inputs import Amounts
from .states import States

Remarks: TypeAlias = dict[str, type[RangeWarning]]


class Prepared(NamedTuple):
    """All that depends on the composition alone."""

    zs: Fractions
    evaluate: Evaluator
    coverage: Coverage


def check_salts(model: Model, prop: Property, zs: Fractions) -> None:
    """Refuse more than a trace of a salt that would be mixed in as its melt."""
    if prop.takes_ions or not model.salt_components:
        return
    solutes, ws = model.solutes(prop), weighted_fractions(zs, model.blend.MWs)
    parts, paired = solutes.parts(zs), {k for i, j, _ in model.blend.terms(prop.excess_of or prop) for k in (i, j)}
    for i in model.salt_components.keys() - paired:
        is_liquid = prop.takes_melts and i in solutes.places and solutes.places[i].facts.is_acid
        is_modelled = is_liquid or (parts.weight >= 0.5 if parts and i in solutes.places else False)
        if np.any((np.maximum(zs[i], ws[i]) > TRACE) & np.logical_not(is_modelled)):
            model.refuse_salts(prop, [i])


def prepare(model: Model, prop: Property, zs: Fractions, method: str, salts: Salts) -> Prepared:
    check_salts(model, prop, zs)
    return Prepared(zs, model.evaluator(prop, zs, method, salts), Coverage(model, prop, zs, method, salts))


def evaluate_states(model: Model, prop: Property, method: str, states: States) -> tuple[Values, Remarks]:
    values = np.empty(states.shape())
    remarks: Remarks = {}
    prepared = None
    for place, chunk in states.chunks():
        if prepared is None or not states.has_one_composition:
            prepared = prepare(model, prop, chunk.mole_fractions(model.blend.liquids), method, chunk.salts)
        values.reshape(-1)[place] = prepared.evaluate(chunk.T, chunk.P)
        remarks.update(dict.fromkeys(prepared.coverage.remarks(chunk.T, chunk.P), RangeWarning))
        if prop.takes_ions:
            solvents, ions = model.split_ions(prepared.zs, chunk.salts)
            about_salts = salt_remarks(ions, model.blend.present(solvents), chunk.T)
            remarks.update(dict.fromkeys(about_salts.beyond, RangeWarning))
            remarks.update(dict.fromkeys(about_salts.borrowed, FallbackWarning))
    return values if values.ndim else float(values), remarks


class RecentCompositions:
    """Each property's last plain list of fractions, prepared. A loop over temperatures is ten times faster for it."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._recent: dict[Property, tuple[tuple[object, ...], Prepared]] = {}

    def get(self, prop: Property, scale: str, given: Amounts, method: str | None) -> Prepared | None:
        """None if the composition is not a plain, valid list of mole or mass fractions."""
        if type(given) is not list and type(given) is not tuple:
            return None
        key, recent = (scale, method, *given), self._recent.get(prop)
        try:
            if recent is not None and type(key[-1]) in (float, int) and recent[0] == key:
                return recent[1]
        except ValueError:  # arrays in the list
            return None
        amounts = [float(f) for f in given if isinstance(f, (float, int)) and 0.0 <= f < math.inf]
        MWs = self.model.blend.MWs
        if not len(amounts) == len(given) == len(MWs) or (prop.takes_ions and self.model.salt_components):
            return None
        zs = inputs.mole_fractions(scale, amounts, MWs if scale == "ws" else [1.0] * len(MWs))
        prepared = prepare(self.model, prop, zs, method or SOLVMIX, {})
        self._recent[prop] = key, prepared
        return prepared


def warn(what: str, remarks: Remarks, stacklevel: int) -> None:
    for category in dict.fromkeys(remarks.values()):
        reasons = "; ".join(remark for remark, kind in remarks.items() if kind is category)
        warnings.warn(f"{what} outside the measured range: {reasons}", category, stacklevel=stacklevel + 1)


def _picked(column: Values, chosen: Indices) -> Values:
    return column[chosen] if isinstance(column, np.ndarray) else column


def assess_states(model: Model, prop: Property, method: str, states: States) -> Intervals:
    found, notes = Intervals._blank(states.shape()), dict[str, None]()
    for place, chunk in states.chunks():
        all_zs, places = chunk.mole_fractions(model.blend.liquids), np.arange(*place.indices(found.value.size))
        for chosen in alike_states(model, prop, all_zs, chunk.salts, len(places)):
            zs, salts = (
                [_picked(z, chosen) for z in all_zs],
                {name: _picked(m, chosen) for name, m in chunk.salts.items()},
            )
            check_salts(model, prop, zs)
            value, budget, beyond, frozen = assess(
                model, prop, _picked(chunk.T, chosen), _picked(chunk.P, chosen), zs, method, salts
            )
            in_range = sum(np.asarray(remark.where, dtype=int) for remark in beyond) == 0
            columns = value, value * budget.relative, budget.basis, in_range, frozen
            for whole, part in zip(
                (found.value, found.uncertainty, found.basis, found.in_range, found.frozen), columns
            ):
                whole.reshape(-1)[places[chosen]] = part
            notes.update(dict.fromkeys((*(remark.text for remark in beyond), *budget.notes)))
    return replace(found, notes=list(notes))
