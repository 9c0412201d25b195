"""The fractions and the pair terms of a property that does not mix by mole."""

import math
from collections import defaultdict
from collections.abc import Sequence

from ..compounds.names import ordinary_form
from ..equations.conditions import P_AMBIENT, WATER
from ..equations.elementwise import Fractions, Values, clip, is_present, log, weighted_fractions
from ..equations.weighting import multicomponent_langmuir_fractions, szyszkowski_toth_fraction
from ..packs.entries import PairTerm
from ..properties import DENSITY, Property
from ..pure.liquid import Liquid
from .excess import Excess


class Weighted:
    """For one composition, or one array of them. Its lists have an item for each component that is present."""

    def __init__(self, prop: Property, liquids: Sequence[Liquid], excess: Excess, zs: Fractions) -> None:
        zs = excess.merged(zs)
        repeats = {place for place, _ in excess.repeats}
        self.places = [i for i, z in enumerate(zs) if i not in repeats and is_present(z)]
        self.prop, self.zs, self.liquids = prop, [zs[i] for i in self.places], [liquids[i] for i in self.places]
        index = {place: k for k, place in enumerate(self.places)}
        self.terms = [(index[i], index[j], term) for i, j, term in excess.terms if i in index and j in index]
        self.is_water = [liquid.CAS == WATER for liquid in self.liquids]
        self.forms = [ordinary_form(liquid.CAS) for liquid in self.liquids]
        self.guests: dict[str, dict[int, PairTerm]] = defaultdict(dict)
        for i, j, term in self.terms:
            if term.breadth or term.sharpness:
                guest, host = (i, j) if math.copysign(1.0, term.enrichment) > 0.0 else (j, i)
                self.guests[self.forms[host]][guest] = term

    def _ln_size(self, liquid: Liquid, T: Values) -> Values:
        volume = liquid.function(DENSITY)(T, P_AMBIENT) if self.prop.uses_volumes else 0.0
        return log(self.prop.size(liquid.MW, volume))

    def fractions(self, T: Values) -> Fractions:
        count = len(self.zs)
        has_all_terms = 2 * len(self.terms) == count * (count - 1)
        sizes = [0.0 if has_all_terms else self._ln_size(liquid, T) for liquid in self.liquids]
        enrichments = [[mine - other for other in sizes] for mine in sizes]
        for i, j, term in self.terms:
            enrichments[i][j], enrichments[j][i] = term.enrichment, -term.enrichment
        return self._reshaped(multicomponent_langmuir_fractions(self.zs, enrichments))

    def _reshaped(self, fractions: Fractions) -> Fractions:
        """A liquid, with its isotopes, is displaced by all the others as by one, whose shape is the mean of theirs."""
        if not self.guests:
            return fractions
        factors = {}
        for CAS, terms in self.guests.items():
            rest = clip(sum(share for share, form in zip(fractions, self.forms) if form != CAS), 1e-14, 1.0 - 1e-14)
            breadth = sum(fractions[k] * term.breadth for k, term in terms.items()) / rest
            covered = szyszkowski_toth_fraction(
                rest, breadth, sum(fractions[k] * term.sharpness for k, term in terms.items()) / rest
            )
            factors[CAS] = (1.0 - covered) / (1.0 - rest) * rest / covered + 1e-100
        return weighted_fractions(fractions, [factors.get(form, 1.0) for form in self.forms])

    def excess(self, fractions: Fractions, T: Values) -> Values:
        """By Toop's rule: water sees all the others as one, and the rest add as in Radojkovič's."""
        total: Values = 0.0
        water = sum(share for share, form in zip(fractions, self.forms) if form == WATER)
        for i, j, term in self.terms:
            first, second = fractions[i], fractions[j]
            side = (self.forms[i] == WATER) - (self.forms[j] == WATER)
            total = total + first * second * term.factor(side * (2.0 * water - 1.0) if side else first - second, T)
        return total
