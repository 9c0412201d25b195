"""How far to trust a solute's effect, and which solids and salts are only mixed in as melts."""

import math
from collections.abc import Collection
from typing import NamedTuple

from ..compounds.names import melting_point, name_of, ordinary_form
from ..compounds.volatility import is_zwitterion
from ..equations.conditions import T_REFERENCE, WATER
from ..equations.elementwise import Range, Values, clip, exp, hypot, magnitude
from ..model.model import Model
from ..packs.library import current_library
from ..properties import PREDICTED_PROPERTIES, Property
from ..pure.descriptors import MAX_MELTING_POINT
from ..uncertainty.explanation import Part
from ..uncertainty.half_widths import outside
from .solute import Dissolved


class Solute(NamedTuple):
    place: int
    melts_at: float
    """Above this it is a liquid like any other."""
    note: str


def _melting_point(model: Model, i: int) -> float | None:
    """Of a compound that is a solid in the laboratory. Handbooks can be wrong, so a measured range counts too."""
    liquid = model.blend.liquids[i]
    Tm = melting_point(liquid.CAS)
    if Tm is None or Tm < MAX_MELTING_POINT:
        return None
    if is_zwitterion(liquid.CAS):  # its curve is inferred from mixtures
        return Tm
    curves = (current_library().curve(prop, liquid.CAS) for prop in PREDICTED_PROPERTIES)
    return None if any(curve and curve.T_range[0] < MAX_MELTING_POINT and curve.points > 1 for curve in curves) else Tm


def unmodelled_solutes(model: Model, prop: Property, places: Collection[int]) -> list[Solute]:
    """Among the components at `places`, which are all that count."""
    CASs, found = model.blend.CASs, []
    measured = {frozenset((i, j)) for i, j, term in model.blend.terms(prop) if term.basis == "measured"}
    modelled = model.solutes(prop).places
    dissolved = modelled if any(i not in modelled for i in places) else {}
    for i in places:
        is_measured = all(frozenset((i, j)) in measured for j in places if j != i)
        if i in dissolved or is_measured or (prop.takes_ions and i in model.salt_components):
            continue
        start = f"there is no model for dissolved {name_of(CASs[i])}"
        if i in model.salt_components:
            how = "thermo mixes in the molten salt" if prop.takes_melts else "it is left out"
            found.append(Solute(i, math.inf, f"{start}: {how}"))
        elif (Tm := _melting_point(model, i)) is not None:
            found.append(Solute(i, Tm, f"{start}: the solid is mixed in as an imagined melt, which can be far off"))
    return found


def solute_error(prop: Property, w: Values) -> Values:
    return exp(prop.errors.solute * w) - 1.0


class Known(NamedTuple):
    """What a solute's effect in one solvent rests on."""

    origin: str
    sources: tuple[str, ...]
    T_range: Range
    most: float
    error: float
    """Of the value, at the mass fraction `most`."""
    T_cold: float = math.inf
    """Down to here a correlation for coolants guides it."""

    @property
    def T_covered(self) -> Range:
        return min(self.T_range[0], self.T_cold), self.T_range[1]


def known_effect(solute: Dissolved, solvent: str) -> Known | None:
    term, brine = solute.term(solvent), solute.prop.brine
    fitted = solute.electrolyte if ordinary_form(solvent) == WATER else None
    own = None
    if term is not None:
        origin = f"fitted to {term.points} points" if term.points else "corrected in the cold"
        T_cold = term.T_cold[0] if term.cold else math.inf
        own = Known(origin, term.sources, term.T_range, term.most, term.error, T_cold)
    if fitted is None or brine is None:
        return own
    theirs = Known(f"{brine.author}'s model", (brine.source,), fitted.T_range, fitted.most, brine.error)
    if own is None:
        return theirs
    T_range = min(own.T_range[0], fitted.T_range[0]), max(own.T_range[1], fitted.T_range[1])
    origin, sources = f"{theirs.origin}, {own.origin}", (*own.sources, brine.source)
    return Known(origin, sources, T_range, max(own.most, fitted.most), brine.error, own.T_cold)


def solute_part(solute: Dissolved, solvent: str, W: Values, T: Values) -> tuple[Values, Part]:
    """The relative error for each unit of the solute's mass fraction, and the origin."""
    errors, known, names = solute.prop.errors, known_effect(solute, solvent), (solute.facts.name, name_of(solvent))
    guess = (errors.from_formula if solute.facts.B is None else errors.from_ions) * (1.0 + W)
    if known is not None:
        kelvins = 0.4 * outside(T, known.T_covered) + 0.6 * outside(T, known.T_range)  # a guide is no measurement
        beyond = hypot(clip(2.0 * (W / known.most - 1.0), 0.0, 1.0), clip(kelvins / 60.0, 0.0, 1.0))
        error = hypot(known.error / (known.most * clip(W, 0.01, 1.0)) ** 0.5, guess * beyond)
        return error, Part(names, "measured", known.origin, known.T_covered, known.sources)
    if ordinary_form(solvent) == WATER:
        origin = "estimated from its formula" if solute.facts.B is None else "built from its ions"
        return guess * (1.0 + magnitude(T - T_REFERENCE) / 100.0), Part(names, "predicted", origin, None, ())
    error, in_water = solute_part(solute, WATER, W, T)
    return hypot(error, errors.other_solvent), Part(
        names, "predicted", "carried over from water", None, in_water.sources
    )
