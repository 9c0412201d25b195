"""Between the packs' NRTL parameters and thermo's `NRTL`."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import combinations

import numpy as np
import thermo

from ...compounds.volatility import is_gas
from ...equations.conditions import T_REFERENCE
from ...equations.elementwise import Range, Values
from ...gibbs.nrtl import ActivityTerms
from ...gibbs.protocols import T_ACTIVITIES
from ...packs.entries import GAS_SOLUBILITY, ActivityTerm
from ...properties import VAPOR_PRESSURE
from ...properties.in_thermo import ThermoObject
from ...pure.curves import missing
from ...pure.liquid import LN_NO_VAPOR


def nrtl_of(terms: ActivityTerms, count: int) -> ThermoObject:
    """thermo's `NRTL` for `count` components, with these parameters."""
    tables = {
        name: [[0.0] * count for _ in range(count)] for name in ("tau_as", "tau_bs", "tau_es", "alpha_cs", "alpha_ds")
    }
    for (i, j), term in terms.items():
        for table, forward, backward in zip(tables.values(), (*term.tau12, *term.alpha), (*term.tau21, *term.alpha)):
            table[i][j] = float(forward)
            table[j][i] = float(backward)
    return thermo.NRTL(T=T_REFERENCE, xs=[1.0 / count] * count, **tables)


def terms_of(model: ThermoObject, CASs: Sequence[str]) -> ActivityTerms | None:
    """The parameters of thermo's activity model, by the places of each pair; None unless it is an NRTL of our form."""
    if type(model) is not thermo.NRTL or np.any([model.tau_fs, model.tau_gs, model.tau_hs]):
        return None
    if any(not np.array_equal(table, np.transpose(table)) for table in (model.alpha_cs, model.alpha_ds)):
        return None
    terms = {}
    for i, j in combinations(range(model.N), 2):
        forward = model.tau_as[i][j], model.tau_bs[i][j], model.tau_es[i][j]
        backward = model.tau_as[j][i], model.tau_bs[j][i], model.tau_es[j][i]
        alpha = model.alpha_cs[i][j], model.alpha_ds[i][j]
        kinds = (GAS_SOLUBILITY,) if not any(alpha) and (is_gas(CASs[i]) or is_gas(CASs[j])) else ()
        if any((*forward, *backward)):
            terms[i, j] = _term(forward, backward, alpha, kinds)
    return terms


@lru_cache(maxsize=4096)
def _term(
    forward: tuple[float, ...], backward: tuple[float, ...], alpha: Range, kinds: tuple[str, ...]
) -> ActivityTerm:
    """An `ActivityTerm` with these parameters. It is cached, so that the range in which it splits is found once."""
    return ActivityTerm(forward, backward, alpha, T_ACTIVITIES, 0.0, 0, (), kinds)


def held_vapor_pressures(objects: Sequence[ThermoObject]) -> list[Callable[[Values], Values]]:
    """Each component's ln(Psat/Pa) over T, by whichever of thermo's objects the list holds at the time."""

    def ln_value(place: int, T: Values) -> float:
        obj = objects[place]
        found = obj.T_dependent_property(T)
        if found is None and obj.method is not None:
            raise missing(VAPOR_PRESSURE, obj.CASRN, float(T))
        return max(math.log(found), LN_NO_VAPOR) if found else LN_NO_VAPOR

    return [partial(ln_value, place) for place in range(len(objects))]
