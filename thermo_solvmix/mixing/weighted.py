"""The fractions and the pair terms of a property that does not mix by mole."""

import math
from collections import defaultdict
from collections.abc import Sequence

from ..compounds.names import ordinary_form
from ..equations.conditions import P_AMBIENT, WATER
from ..equations.elementwise import Fractions, Values, clip, is_present, log, weighted_fractions
from ..equations.weighting import multicomponent_langmuir_fractions, szyszkowski_toth_fraction
from ..packs.entries import PairTerm
from ..properties import DENSITY
from ..properties.rules import WeightedRule
from ..pure.liquid import Liquid
from .excess import Excess

EDGE = 1e-14
"""Keeps a share of the surface away from 0 and 1, where the quotients of `_reshaped` are undefined."""


class WeightedComposition:
    """One composition, or one array of them, under a `WeightedRule`. Its lists hold the components that are present."""

    def __init__(self, rule: WeightedRule, liquids: Sequence[Liquid], excess: Excess, zs: Fractions) -> None:
        zs = excess.merged(zs)
        repeats = {place for place, _ in excess.repeats}
        self.rule = rule
        self.places = [i for i, z in enumerate(zs) if i not in repeats and is_present(z)]
        self.zs = [zs[i] for i in self.places]
        self.liquids = [liquids[i] for i in self.places]
        index = {place: k for k, place in enumerate(self.places)}
        self.terms = [(index[i], index[j], term) for i, j, term in excess.terms if i in index and j in index]
        self.is_water = [liquid.CAS == WATER for liquid in self.liquids]
        self.forms = [ordinary_form(liquid.CAS) for liquid in self.liquids]
        self.adsorbates: dict[str, dict[int, PairTerm]] = defaultdict(dict)
        """For each solvent, the components that displace it from the surface by an isotherm other than Langmuir's."""
        for i, j, term in self.terms:
            if term.breadth or term.sharpness:
                adsorbate, solvent = (i, j) if math.copysign(1.0, term.enrichment) > 0.0 else (j, i)
                self.adsorbates[self.forms[solvent]][adsorbate] = term

    def _ln_size(self, liquid: Liquid, T: Values) -> Values:
        volume = liquid.function(DENSITY)(T, P_AMBIENT) if self.rule.uses_volumes else 0.0
        return log(self.rule.size(liquid.MW, volume))

    def fractions(self, T: Values) -> Fractions:
        """The weighted fractions θ_i ∝ x_i exp(Σ_j x_j L_ij).

        L_ij is the enrichment of the pair's term, or without one the logarithm of the ratio of the molar masses or
        volumes, which gives the mass or volume fractions.
        """
        count = len(self.zs)
        has_all_terms = 2 * len(self.terms) == count * (count - 1)
        ln_sizes = [0.0 if has_all_terms else self._ln_size(liquid, T) for liquid in self.liquids]
        enrichments = [[own - other for other in ln_sizes] for own in ln_sizes]
        for i, j, term in self.terms:
            enrichments[i][j] = term.enrichment
            enrichments[j][i] = -term.enrichment
        fractions = multicomponent_langmuir_fractions(self.zs, enrichments)
        return self._reshaped(fractions) if self.adsorbates else fractions

    def _reshaped(self, langmuir: Fractions) -> Fractions:
        """Langmuir's surface fractions, changed by the isotherms of Szyszkowski and Tóth where pair terms have them.

        A solvent, with its isotopes, is displaced by all the other components as by one adsorbate, whose breadth and
        sharpness are the means of theirs.
        """
        factors = {}
        for solvent, terms in self.adsorbates.items():
            others = sum(share for share, form in zip(langmuir, self.forms) if form != solvent)
            others = clip(others, EDGE, 1.0 - EDGE)
            breadth = sum(langmuir[k] * term.breadth for k, term in terms.items()) / others
            sharpness = sum(langmuir[k] * term.sharpness for k, term in terms.items()) / others
            coverage = szyszkowski_toth_fraction(others, breadth, sharpness)
            # The factor on the solvent's fraction that leaves it 1 − coverage; never quite zero.
            factors[solvent] = (1.0 - coverage) / (1.0 - others) * others / coverage + 1e-100
        return weighted_fractions(langmuir, [factors.get(form, 1.0) for form in self.forms])

    def excess(self, fractions: Fractions, T: Values) -> Values:
        """The sum of the pair terms, Σ θ_i θ_j Q_ij(d), at the weighted fractions θ, by Toop's rule.

        A pair with water is taken at water's own fraction, as if all the others were one. Any other pair has
        d = θ_i − θ_j, as in Radojkovič's rule.
        """
        water = sum(share for share, form in zip(fractions, self.forms) if form == WATER)
        total: Values = 0.0
        for i, j, term in self.terms:
            water_side = (self.forms[i] == WATER) - (self.forms[j] == WATER)
            d = water_side * (2.0 * water - 1.0) if water_side else fractions[i] - fractions[j]
            total = total + fractions[i] * fractions[j] * term.factor(d, T)
        return total
