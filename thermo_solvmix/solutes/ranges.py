"""What a solute's effect rests on, how large its error is, and which solids and salts are only mixed in as melts."""

import math
from collections.abc import Collection
from typing import NamedTuple

from ..compounds.ions import component_ions
from ..compounds.names import melting_point, name_of, ordinary_form
from ..compounds.volatility import SOLID_ABOVE_K, is_zwitterion
from ..equations.conditions import T_REFERENCE, WATER
from ..equations.elementwise import Range, Values, clip, covering, exp, hypot, magnitude, outside
from ..packs.library import current_library
from ..properties import PERMITTIVITY, PREDICTED_PROPERTIES, Property
from .correction import SoluteCorrection
from .rules import solute_rule
from .solute import Solute

COOLANT_TRUST = 0.4
"""The share of the distance from the measured temperatures that a coolant correlation makes up for. By trial."""
ESTIMATE_FROM = 60.0
"""This many kelvins from its measurements, a solute's effect is no better than an estimate. Chosen by trial."""


class Melt(NamedTuple):
    """A salt or a solid among the components that is mixed in as if it were a liquid."""

    place: int
    melts_at: float
    """Above this temperature it is a liquid like any other, K."""
    note: str


def _solid_melting_point(CAS: str) -> float | None:
    """The melting point of a compound that is a solid in the laboratory, K; None for a liquid.

    Handbooks can be wrong, so a compound that was measured as a liquid there counts as one.
    """
    Tm = melting_point(CAS)
    if Tm is None or Tm < SOLID_ABOVE_K:
        return None
    if is_zwitterion(CAS):  # its curve is inferred from mixtures
        return Tm
    curves = filter(None, (current_library().curve(prop, CAS) for prop in PREDICTED_PROPERTIES))
    is_measured_as_liquid = any(curve.T_range[0] < SOLID_ABOVE_K and curve.points > 1 for curve in curves)
    return None if is_measured_as_liquid else Tm


def unmodelled_solutes(solutes: SoluteCorrection, places: Collection[int]) -> list[Melt]:
    """The salts and solids, among the components at `places`, that have neither a solute's model nor measured pairs."""
    prop = solutes.prop
    terms = solutes.blend.excess(prop).terms
    measured = {frozenset((i, j)) for i, j, term in terms if term.basis == "measured"}
    has_solvent = any(i not in solutes.places for i in places)
    found = []
    for i in places:
        CAS = solutes.blend.CASs[i]
        is_dissolved = has_solvent and i in solutes.places
        if is_dissolved or all(frozenset((i, j)) in measured for j in places if j != i):
            continue
        start = f"there is no model for dissolved {name_of(CAS)}"
        if component_ions(CAS):
            if prop is not PERMITTIVITY:
                how = "thermo mixes in the molten salt" if solute_rule(prop).takes_melts else "it is left out"
                found.append(Melt(i, math.inf, f"{start}: {how}"))
            continue
        Tm = _solid_melting_point(CAS)
        if Tm is not None:
            found.append(Melt(i, Tm, f"{start}: the solid is mixed in as an imagined melt, which can be far off"))
    return found


def unknown_solute_error(prop: Property, w: Values) -> Values:
    """The relative error exp(e w) − 1 that an unmodelled solute of mass fraction `w` can cause, at the largest e."""
    return exp(prop.errors.solute * w) - 1.0


class KnownEffect(NamedTuple):
    """The measurements or the model behind a solute's effect in one solvent."""

    origin: str
    sources: tuple[str, ...]
    T_range: Range
    w_max: float
    """The highest measured mass fraction."""
    error: float
    """The relative 95 % error of the property at that fraction."""
    T_cold: float = math.inf
    """Down to this temperature a correlation for coolants guides the effect, K."""

    @property
    def T_covered(self) -> Range:
        """The temperatures that are measured or guided, K."""
        return min(self.T_range[0], self.T_cold), self.T_range[1]


def known_effect(solute: Solute, solvent: str) -> KnownEffect | None:
    """What a pack's term and the brine model together know of a solute in a solvent; None if neither has it."""
    term = solute.term(solvent)
    own = None
    if term is not None:
        origin = f"fitted to {term.points} points" if term.points else "corrected in the cold"
        T_cold = term.T_cold[0] if term.cold else math.inf
        own = KnownEffect(origin, term.sources, term.T_range, term.w_max, term.error, T_cold)
    brine = solute.rule.brine
    fit = solute.electrolyte
    if fit is None or brine is None or ordinary_form(solvent) != WATER:
        return own
    theirs = KnownEffect(f"{brine.author}'s model", (brine.source,), fit.T_range, fit.w_max, brine.error)
    if own is None:
        return theirs
    return KnownEffect(
        origin=f"{theirs.origin}, {own.origin}",
        sources=(*own.sources, brine.source),
        T_range=covering(own.T_range, fit.T_range),
        w_max=max(own.w_max, fit.w_max),
        error=brine.error,
        T_cold=own.T_cold,
    )


def effect_error(solute: Solute, solvent: str, W: Values, T: Values) -> Values:
    """The relative 95 % error of a property for each unit of a solute's mass fraction, in one solvent.

    `W` is the mass fraction of all solutes. A measured effect has e / √(W w_max), with its error e at the highest
    measured fraction. An estimate's error comes in on top, in full at 1.5 w_max or 60 K outside the measured range.
    """
    errors = solute.prop.errors
    of_estimate = (errors.from_formula if solute.constants.B is None else errors.from_ions) * (1.0 + W)
    known = known_effect(solute, solvent)
    if known is not None:
        kelvins = COOLANT_TRUST * outside(T, known.T_covered) + (1.0 - COOLANT_TRUST) * outside(T, known.T_range)
        too_strong = clip(2.0 * (W / known.w_max - 1.0), 0.0, 1.0)
        too_hot_or_cold = clip(kelvins / ESTIMATE_FROM, 0.0, 1.0)
        measured = known.error / (known.w_max * clip(W, 0.01, 1.0)) ** 0.5
        return hypot(measured, of_estimate * hypot(too_strong, too_hot_or_cold))
    if ordinary_form(solvent) == WATER:
        return of_estimate * (1.0 + magnitude(T - T_REFERENCE) / 100.0)
    return hypot(effect_error(solute, WATER, W, T), errors.other_solvent)
