"""Every pure curve against thermo's other data and against its homologues, from the melting to the boiling point."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import pandas as pd

from ..compounds.names import name_of
from ..equations.elementwise import Array
from ..fitting.curves.cross_checks import Homologues, agreeing, data_methods
from ..fitting.problem import ln_pure_value, sample
from ..packs.entries import Curve
from ..packs.library import Library
from ..properties import CURVE_PROPERTIES, Property, PureProperty
from ..pure.liquid import CatalogLiquid, catalog_liquid

COLUMNS = [
    "property",
    "compound",
    "CAS",
    "witness",
    "T_K",
    "deviation_percent",
    "measured_K",
    "points",
    "sources",
    "confirmed_by",
]
VAPOR_AGREEMENT = 0.05
"""Two vapour pressures agree if their logarithms differ by less than this. Chosen by trial."""
NOTABLE = 2.0
"""A disagreement is reported if it is this many times what counts as agreement."""


def liquid_range(liquid: CatalogLiquid, curve: Curve) -> Array:
    """Thirty temperatures from melting to boiling; where those are unknown, a stretch around the curve's own range."""
    low, high = curve.T_range
    coldest = min(liquid.objects.Tm or low - 50.0, high)
    hottest = max(liquid.objects.Tb or high + 100.0, low)
    return np.linspace(coldest, hottest, 30)


def _ln_value(liquid: CatalogLiquid, prop: PureProperty, T: float) -> float:
    return ln_pure_value(liquid, prop, T) if isinstance(prop, Property) else liquid.ln_vapor_pressure(T)


def _agreement(prop: PureProperty) -> float:
    return prop.priors.agreement if isinstance(prop, Property) else VAPOR_AGREEMENT


def _disagreements(
    prop: PureProperty, liquid: CatalogLiquid, curve: Curve, homologues: Homologues | None
) -> Iterator[tuple[str, float, float]]:
    """Each method that disagrees with a curve, with the temperature and the size of its largest gap in ln(value)."""
    ours = partial(_ln_value, liquid, prop)
    grid = liquid_range(liquid, curve)
    for other in data_methods(liquid, prop):
        T = grid[(other.T_range[0] <= grid) & (grid <= other.T_range[1])]
        if other.is_crude or not len(T):
            continue
        gaps = np.nan_to_num(sample(ours, T) - sample(other.ln_value, T))
        widest = np.abs(gaps).argmax()
        if abs(gaps[widest]) > NOTABLE * _agreement(prop):
            yield other.method, T[widest], gaps[widest]
    if homologues is None:
        return
    T_mid = 0.5 * sum(curve.T_range)
    estimates = homologues.ln_estimates(liquid.CAS, T_mid)
    if len(estimates) > 1:
        gap = ours(T_mid) - float(np.median(estimates))
        if abs(gap) > 2.0 * homologues.prop.priors.wrong_end:
            yield "homologues", T_mid, gap


def audit(library: Library, CASs: Sequence[str]) -> pd.DataFrame:
    """Each disagreement that stands, with the evidence for our side: the rows, and the methods that confirm them."""
    found = []
    for prop in CURVE_PROPERTIES:
        curves = {CAS: curve for CAS in CASs if (curve := library.curve(prop, CAS))}
        liquids = {CAS: catalog_liquid(CAS, library) for CAS in curves}
        trusted = {CAS: partial(_ln_value, liquids[CAS], prop) for CAS in curves if len(curves[CAS].sources) > 1}
        homologues = Homologues(prop, trusted) if isinstance(prop, Property) else None
        for CAS, curve in curves.items():
            liquid = liquids[CAS]
            for method, T, gap in _disagreements(prop, liquid, curve, homologues):
                ours = _ln_value(liquid, prop, float(T))
                confirming = agreeing(data_methods(liquid, prop), T, ours, _agreement(prop))
                deviation = f"{100.0 * math.expm1(gap):.3g}"
                span = "{:g}-{:g}".format(*curve.T_range)
                evidence = (span, curve.points, "; ".join(curve.sources[:3]), "; ".join(sorted(confirming)))
                found.append((prop.name, name_of(CAS), CAS, method, round(T), deviation, *evidence))
    return pd.DataFrame(found, columns=COLUMNS)
