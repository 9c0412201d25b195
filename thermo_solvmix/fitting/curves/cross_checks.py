"""What else is known about a pure liquid: thermo's other data methods, and the liquid's homologues."""

import math
from collections.abc import Iterable, Mapping
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from chemicals.elements import simple_formula_parser

from ...compounds.names import compound
from ...compounds.smiles import count_groups
from ...equations.elementwise import OfTemperature, Range
from ...properties import Property, PureProperty
from ...properties.in_thermo import ESTIMATED_METHODS
from ...pure.liquid import CatalogLiquid
from ..problem import sample

NEAR = 15.0
"""A method counts this many kelvins outside its range. Chosen by trial."""
MAX_METHYLENES_APART = 3
"""Homologues further apart than this say too little about each other."""
_ONE_PARAMETER_FITS = ("MMSNM0FIT", "HTCOSTALDFIT", "RACKETTFIT")
_RELATED = {"HEOS": "REFPROP", "DUTT": "VISWANATH", **dict.fromkeys(_ONE_PARAMETER_FITS, "one parameter")}
"""The family of the methods whose names do not show it."""


class DataMethod(NamedTuple):
    """One of thermo's methods for a pure liquid that rests on measurements."""

    method: str
    ln_value: OfTemperature
    """ln(value) over T; NaN where the method has no value."""
    T_range: Range

    @property
    def family(self) -> str:
        """The name that this method shares with those that rest on the same measurements."""
        first_word = self.method.split("_")[0]
        return _RELATED.get(first_word, first_word)

    @property
    def is_crude(self) -> bool:
        """Whether the method has only one fitted parameter, so that its shape is an estimate's."""
        return self.method in _ONE_PARAMETER_FITS

    def covers_temperature(self, T: float) -> bool:
        return self.T_range[0] - NEAR <= T <= self.T_range[1] + NEAR


def data_methods(liquid: CatalogLiquid, prop: PureProperty) -> list[DataMethod]:
    """thermo's methods that rest on measurements. CoolProp's is left out, since it may not be installed."""
    if prop.thermo_pure is None:
        return []
    obj = liquid.thermo_object(prop)

    def ln_value(method: str, T: float) -> float:
        found = prop.ln_by_method(obj, method, T, liquid.MW)
        return math.nan if found is None else found

    methods = obj.all_methods - ESTIMATED_METHODS - {"COOLPROP", getattr(obj, "solvmix_method", "")}
    return [DataMethod(method, partial(ln_value, method), obj.T_limits[method]) for method in sorted(methods)]


def independent_methods(liquid: CatalogLiquid, prop: PureProperty) -> list[DataMethod]:
    """The data methods that are independent of thermo's default."""
    candidates = data_methods(liquid, prop)
    default = {w.family for w in candidates if w.method == liquid.thermo_object(prop).method}
    return [candidate for candidate in candidates if candidate.family not in default]


def agreeing(candidates: Iterable[DataMethod], T: float, ln_value: float, tolerance: float) -> set[str]:
    """The families of the methods that give this ln(value) at `T`, within the tolerance."""
    return {w.family for w in candidates if w.covers_temperature(T) and abs(w.ln_value(T) - ln_value) < tolerance}


@cache
def _series_of(CAS: str) -> tuple[frozenset[tuple[str, int]], int]:
    """What a compound shares with its homologues and close isomers, and its number of carbon atoms."""
    found = compound(CAS)
    groups = count_groups(found.smiles)
    atoms = simple_formula_parser(found.formula)
    carbons = atoms.pop("C", 0)
    atoms["H"] = atoms.get("H", 0) - 2 * carbons
    functions = {name: n for name, n in groups.items() if n and name not in ("methyl", "methylene", "branch", "heavy")}
    return frozenset({**functions, **atoms}.items()), carbons


class Homologues:
    """Estimates of a compound's value from those of others with the same functional groups."""

    def __init__(self, prop: Property, known: Mapping[str, OfTemperature]) -> None:
        """`known` has ln(value) of the compounds that can be trusted."""
        self.prop = prop
        self.by_series: dict[frozenset[tuple[str, int]], dict[str, OfTemperature]] = {}
        for CAS, ln_value in known.items():
            self.by_series.setdefault(_series_of(CAS)[0], {})[CAS] = ln_value

    def ln_estimates(self, CAS: str, T: float) -> list[float]:
        """A compound's ln(value) as each near homologue gives it, by a fixed increment for each CH2 group."""
        prop = self.prop
        (series, carbons) = _series_of(CAS)
        estimates = []
        for other, ln_value in self.by_series.get(series, {}).items():
            apart = carbons - _series_of(other)[1]
            # The first members of a series are unlike the rest.
            is_regular = min(carbons, carbons - apart) >= 3
            if other != CAS and prop.shape.per_methylene and is_regular and abs(apart) <= MAX_METHYLENES_APART:
                working = prop.rule.to_working(math.exp(sample(ln_value, np.array([T]))[0]), compound(other).MW)
                estimates.append(
                    math.log(prop.rule.from_working(working + apart * prop.shape.per_methylene, compound(CAS).MW))
                )
        return [estimate for estimate in estimates if math.isfinite(estimate)]
