"""A value with all that is known of its worth: at one state, or at many."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..compounds.names import name_of
from ..equations.conditions import NEGLIGIBLE
from ..equations.elementwise import (
    Array,
    Fractions,
    Indices,
    Mask,
    Values,
    anywhere,
    clip,
    is_present,
    magnitude,
    weighted_fractions,
)
from ..model.model import TRACE, Model
from ..properties import PERMITTIVITY, Property
from ..solutes.permittivity import split_ions
from ..solutes.ranges import unknown_solute_error
from ..solutes.salts import Molalities, Salts
from .budget import Budget
from .coverage import ValidityRange
from .explanation import Explanation, Remark, all_sources
from .miscibility import SPLIT_NOTE, probably_splits


class Assessment(NamedTuple):
    """A value with its errors, the ways in which it is out of range, and whether the liquid is frozen."""

    value: Values
    budget: Budget
    beyond: list[Remark]
    frozen: bool | Mask


def assess(
    model: Model, prop: Property, T: Values, P: Values, whole: Fractions, method: str, salts: Salts | None
) -> Assessment:
    """A property's value with all that is known of its worth. `whole` has the mole fractions of all components.

    On arrays, all states must have the same components, and the same ones in traces.
    """
    value, zs = model.known_part(prop, whole, method, salts, T, P)
    left_out = [i for i, z in enumerate(whole) if is_present(z) and not is_present(zs[i])]
    validity = ValidityRange(model, prop, zs, method, salts)
    ions = Molalities()
    if prop is PERMITTIVITY:
        zs, ions = split_ions(model.blend, zs, salts)
    budget = Budget(model, prop, T, P, zs, method, None if prop is PERMITTIVITY else salts)
    beyond = validity.outside(T, P)
    for i in left_out:
        larger_fraction = clip(whole[i], weighted_fractions(whole, model.blend.MWs)[i], 1.0)
        budget.errors.append(unknown_solute_error(prop, larger_fraction))
        note = f"the trace of {name_of(model.blend.CASs[i])} is left out, for want of its {prop.label}"
        if anywhere(whole[i] > NEGLIGIBLE):
            beyond.append(Remark(note, True))
        else:
            budget.notes.append(note)
    if any(map(is_present, ions.values())):
        fall = magnitude(1.0 - value / model.evaluator(prop, zs, method)(T, P))
        beyond += budget.add_ions(ions, fall)
    return Assessment(value, budget, beyond, validity.is_frozen(T))


def explain_state(
    model: Model, prop: Property, T: float, P: float, zs: Sequence[float], method: str, salts: Salts | None = None
) -> Explanation:
    """A property's value at one state, with its interval, its sources and its notes."""
    value, budget, beyond, frozen = assess(model, prop, T, P, zs, method, salts)
    splits = probably_splits(model, T, [float(z) for z in budget.zs])
    parts = (*budget.pairs, *budget.pures)
    return Explanation(
        property=prop.name,
        value=float(value),
        unit=prop.unit,
        uncertainty=float(value * budget.relative),
        basis=budget.basis,
        method=method,
        in_range=not beyond,
        sources=all_sources(parts),
        T=T,
        pairs=tuple(budget.pairs),
        pures=tuple(budget.pures),
        notes=(*([SPLIT_NOTE] if splits else []), *(remark.text for remark in beyond), *budget.notes),
        splits=splits,
        frozen=bool(frozen),
    )


@dataclass(frozen=True)
class Intervals:
    """What `SolventMixture.intervals` returns. Each array has the shape of the states.

    Attributes:
        value: In SI units.
        uncertainty: Half-width of the 95 % interval, in the same unit.
        basis: "measured", "predicted" or "ideal".
        in_range: Whether measurements cover the state.
        frozen: Whether it is below the freezing point.
        notes: Each way in which some state is out of range.

    Examples:
        >>> import thermo_solvmix as sm
        >>> sm.SolventMixture(["glycerol", "water"]).intervals("density", [250.0, 300.0], ws=[1, 4]).frozen
        array([ True, False])
    """

    value: Array
    uncertainty: Array
    basis: np.ndarray
    in_range: Mask
    frozen: Mask
    notes: list[str]

    @classmethod
    def _blank(cls, shape: tuple[int, ...]) -> "Intervals":
        return cls(
            np.empty(shape), np.empty(shape), np.empty(shape, "U9"), np.ones(shape, bool), np.zeros(shape, bool), []
        )


def alike_states(model: Model, prop: Property, zs: Fractions, salts: Salts, count: int) -> list[Indices]:
    """Divide `count` states into groups that have the same components, and the same ones in traces."""
    shares = [*zs, *weighted_fractions(zs, model.blend.MWs), *salts.values()]
    solution = None if prop is PERMITTIVITY else model.solutes(prop).composition(zs, salts)
    if solution is not None:
        solvent_ws = weighted_fractions(solution.solvent, model.blend.MWs)
        shares += [solution.weight - 0.5, solution.W, *solution.solvent, *solvent_ws]
    groups = np.zeros(count, dtype=np.intp)
    for share in shares:
        if isinstance(share, np.ndarray):
            level = np.searchsorted([0.0, NEGLIGIBLE, TRACE], share)  # one of four
            groups = np.unique(4 * groups + level, return_inverse=True)[1]
    return [np.flatnonzero(groups == group) for group in range(groups.max() + 1)]
