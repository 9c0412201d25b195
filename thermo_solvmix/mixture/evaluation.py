"""A property at any number of states, with what there is to warn about."""

import math
import warnings
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from ..equations.elementwise import Evaluator, Fractions, Indices, Values, weighted_fractions
from ..errors import FallbackWarning, RangeWarning
from ..model.model import TRACE, Model, no_model_for_salt
from ..packs.entries import SOLVMIX
from ..properties import PERMITTIVITY, Property
from ..solutes.permittivity import salt_remarks, split_ions
from ..solutes.rules import solute_rule
from ..solutes.salts import Salts, checked_salts
from ..uncertainty.assessment import Intervals, alike_states, assess
from ..uncertainty.coverage import ValidityRange
from . import inputs
from .inputs import Amounts, GivenSalts
from .states import States

Remarks: TypeAlias = dict[str, type[RangeWarning]]


class Prepared(NamedTuple):
    """All of a property's evaluation that depends on the composition alone."""

    zs: Fractions
    evaluate: Evaluator
    validity: ValidityRange


def check_salts(model: Model, prop: Property, zs: Fractions) -> None:
    """Refuse more than a trace of a salt that would be mixed in as its melt."""
    if prop is PERMITTIVITY or not model.salt_components:
        return
    solutes = model.solutes(prop)
    solution = solutes.composition(zs)
    ws = weighted_fractions(zs, model.blend.MWs)
    in_pair_terms = {k for i, j, _ in model.blend.excess(solutes.prop).terms for k in (i, j)}
    for i in model.salt_components:
        solute = solutes.places.get(i)
        is_liquid_acid = solute is not None and solute.constants.is_acid and solute_rule(prop).takes_melts
        if i in in_pair_terms or is_liquid_acid:
            continue
        is_dissolved = solution.weight >= 0.5 if solution and solute else False
        if np.any((np.maximum(zs[i], ws[i]) > TRACE) & np.logical_not(is_dissolved)):
            raise no_model_for_salt(prop, model.blend.CASs[i])


def prepare(model: Model, prop: Property, zs: Fractions, method: str, salts: Salts) -> Prepared:
    """Do the work for a property that depends on the composition alone, and refuse a salt that has no model."""
    check_salts(model, prop, zs)
    return Prepared(zs, model.evaluator(prop, zs, method, salts), ValidityRange(model, prop, zs, method, salts))


def evaluate_states(model: Model, prop: Property, method: str, states: States) -> tuple[Values, Remarks]:
    """A property at any number of states, and what there is to warn about."""
    values = np.empty(states.shape())
    remarks: Remarks = {}
    prepared = None
    for place, chunk in states.chunks():
        if prepared is None or not states.has_one_composition:
            prepared = prepare(model, prop, chunk.mole_fractions(model.blend.liquids), method, chunk.salts)
        values.reshape(-1)[place] = prepared.evaluate(chunk.T, chunk.P)
        remarks.update({remark.text: RangeWarning for remark in prepared.validity.outside(chunk.T, chunk.P)})
        if prop is PERMITTIVITY:
            solvents, ions = split_ions(model.blend, prepared.zs, chunk.salts)
            about_salts = salt_remarks(ions, model.blend.present(solvents), chunk.T)
            remarks.update(dict.fromkeys(about_salts.beyond, RangeWarning))
            remarks.update(dict.fromkeys(about_salts.borrowed, FallbackWarning))
    return values if values.ndim else float(values), remarks


class RecentCompositions:
    """Each property's last plain composition, prepared. A loop over temperatures is ten times faster for it."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._recent: dict[Property, tuple[tuple[object, ...], Prepared]] = {}

    def get(
        self, prop: Property, scale: str, given: Amounts, method: str | None, salts: GivenSalts | None
    ) -> Prepared | None:
        """The prepared composition; None unless it is a valid list of mole or mass fractions, with plain molalities."""
        if type(given) is not list and type(given) is not tuple:
            return None
        if salts is not None and not (type(salts) is dict and all(type(m) in (float, int) for m in salts.values())):
            return None
        key = (scale, method, salts and tuple(salts.items()), *given)
        recent = self._recent.get(prop)
        try:
            if recent is not None and type(key[-1]) in (float, int) and recent[0] == key:
                return recent[1]
        except ValueError:  # arrays in the list
            return None

        amounts = [float(f) for f in given if isinstance(f, (float, int)) and 0.0 <= f < math.inf]
        MWs = self.model.blend.MWs
        has_remarks_on_ions = prop is PERMITTIVITY and (salts or self.model.salt_components)
        if not len(amounts) == len(given) == len(MWs) or has_remarks_on_ions:
            return None
        added = checked_salts(salts) if salts else {}
        zs = inputs.mole_fractions(scale, amounts, MWs if scale == "ws" else [1.0] * len(MWs))
        prepared = prepare(self.model, prop, zs, method or SOLVMIX, added)
        self._recent[prop] = key, prepared
        return prepared


def warn(what: str, remarks: Remarks, stacklevel: int) -> None:
    """Give one warning for each category of the remarks on a value. `what` names the value."""
    for category in dict.fromkeys(remarks.values()):
        reasons = "; ".join(remark for remark, kind in remarks.items() if kind is category)
        warnings.warn(f"{what} outside the measured range: {reasons}", category, stacklevel=stacklevel + 1)


def _picked(column: Values, chosen: Indices) -> Values:
    return column[chosen] if isinstance(column, np.ndarray) else column


def assess_states(model: Model, prop: Property, method: str, states: States) -> Intervals:
    """A property at any number of states, each with its interval, its basis and whether it is in range."""
    found = Intervals._blank(states.shape())
    notes: list[str] = []
    for place, chunk in states.chunks():
        all_zs = chunk.mole_fractions(model.blend.liquids)
        flat_places = np.arange(*place.indices(found.value.size))
        for chosen in alike_states(model, prop, all_zs, chunk.salts, len(flat_places)):
            zs = [_picked(z, chosen) for z in all_zs]
            salts = {name: _picked(molality, chosen) for name, molality in chunk.salts.items()}
            check_salts(model, prop, zs)
            T = _picked(chunk.T, chosen)
            P = _picked(chunk.P, chosen)
            value, budget, beyond, frozen = assess(model, prop, T, P, zs, method, salts)

            places = flat_places[chosen]
            found.value.flat[places] = value
            found.uncertainty.flat[places] = value * budget.relative
            found.basis.flat[places] = budget.basis
            found.in_range.flat[places] = sum(np.asarray(remark.where, dtype=int) for remark in beyond) == 0
            found.frozen.flat[places] = frozen
            notes += [*(remark.text for remark in beyond), *budget.notes]
    return replace(found, notes=list(dict.fromkeys(notes)))
