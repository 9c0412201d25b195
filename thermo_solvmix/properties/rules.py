"""Mixing rules: how a mixture's value follows from the pure values, and where the pair terms enter.

Each rule mixes the pure values in a working form, such as the molar volume for the density. Molar masses `MW` are in
g/mol.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..equations.elementwise import Array, Fractions, Mask, Values, exp, log, weighted_sum

LARGEST_EXCESS_VOLUME = 1e-3
"""m³/mol. A real one is a thousand times smaller, so a larger one was given in another unit."""


class PureValues(NamedTuple):
    """What an ideal rule mixes. Each sequence has one item a component."""

    zs: Fractions
    """Mole fractions, or for a `WeightedRule` the weighted fractions."""
    pures: Sequence[Values]
    """The pure liquids' values, in the rule's working form."""
    volumes: Sequence[Values] = ()
    """The pure liquids' molar volumes at one atmosphere in m³/mol, for a rule that `uses_volumes`."""
    volume: Values = 0.0
    """The mixture's real molar volume in m³/mol, for a rule that `uses_mixture_volume`."""
    is_water: Sequence[bool | Mask] = ()


def linear_average(mix: PureValues) -> Values:
    """Σ x_i y_i of the pure values y."""
    return weighted_sum(mix.zs, mix.pures)


@dataclass(frozen=True)
class MixingRule:
    """value = ideal(mole fractions, pure values) × exp(Σ pair terms). The working form is the value itself."""

    ideal: Callable[[PureValues], Values] = linear_average
    uses_volumes: bool = False
    """Whether the rule needs the pure liquids' molar volumes."""
    uses_mixture_volume: bool = False
    """Whether the rule needs the mixture's real molar volume."""

    def to_working(self, value: Values, MW: Values) -> Values:
        return value

    def from_working(self, working: Values, MW: Values) -> Values:
        return working

    def scaled(self, working: Values, ln_factor: Values) -> Values:
        """The working form of a value that is exp(`ln_factor`) times as large."""
        return working * exp(ln_factor)

    def relative_excess(self, ln_value: Array, ideal: Array, MW: Values) -> tuple[Array, Array]:
        """How far measured values lie from ideal mixing, ln(value / ideal value), and what a unit of pair term adds."""
        return ln_value - np.log(self.from_working(ideal, MW)), np.ones_like(ideal)

    def term_fault(self, largest: float) -> str | None:
        """Why a pack's pair term of this size cannot be meant; None if it can."""
        return None


class AdditiveRule(MixingRule):
    """working form = Σ x_i (working form of i) + Σ pair terms."""


class LogarithmicRule(AdditiveRule):
    """ln(value) = Σ x_i ln(value of i) + Σ pair terms, which is Arrhenius's rule with excess terms."""

    def to_working(self, value: Values, MW: Values) -> Values:
        return log(value)

    def from_working(self, working: Values, MW: Values) -> Values:
        return exp(working)

    def scaled(self, working: Values, ln_factor: Values) -> Values:
        return working + ln_factor


class VolumeRule(AdditiveRule):
    """V = Σ x_i V_i + Vᴱ for the density ρ = M/V, with the pair terms as the excess volume Vᴱ in m³/mol."""

    def to_working(self, value: Values, MW: Values) -> Values:
        return 1e-3 * MW / value

    def from_working(self, working: Values, MW: Values) -> Values:
        return 1e-3 * MW / working

    def scaled(self, working: Values, ln_factor: Values) -> Values:
        return working * exp(-ln_factor)

    def relative_excess(self, ln_value: Array, ideal: Array, MW: Values) -> tuple[Array, Array]:
        """Vᴱ / V_ideal of measured densities, and what 1 m³/mol of pair term adds to that."""
        return self.to_working(np.exp(ln_value), MW) / ideal - 1.0, 1.0 / ideal

    def term_fault(self, largest: float) -> str | None:
        if largest > LARGEST_EXCESS_VOLUME:
            return "the excess volume exceeds a litre per mole; the unit is m³/mol"
        return None


class WeightedRule(MixingRule):
    """value = ideal(θ, pure values) × exp(Σ pair terms at θ), where the weighted fractions θ are mass fractions."""

    def size(self, MW: Values, volume: Values) -> Values:
        """What a mole of a liquid counts for in the weighted fractions, unless a pair term says otherwise."""
        return MW


@dataclass(frozen=True)
class SurfaceRule(WeightedRule):
    """A weighted rule whose θ are the shares of the surface, into which the liquid with the lower value crowds.

    Each pair term has an isotherm of its own for them. Without a term they are the volume fractions.
    """

    uses_volumes: bool = True

    def size(self, MW: Values, volume: Values) -> Values:
        return volume
