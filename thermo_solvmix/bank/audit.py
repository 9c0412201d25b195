"""Every pure curve against its witnesses, from the melting to the boiling point."""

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
NOTABLE = 2.0  # times `priors.agreement`


def liquid_range(liquid: CatalogLiquid, curve: Curve) -> Array:
    """Temperatures from melting to boiling; where those are unknown, a stretch around the curve's own."""
    low, high = curve.T_range
    return np.linspace(min(liquid.objects.Tm or low - 50.0, high), max(liquid.objects.Tb or high + 100.0, low), 30)


def _ln_value(liquid: CatalogLiquid, prop: PureProperty, T: float) -> float:
    return ln_pure_value(liquid, prop, T) if isinstance(prop, Property) else liquid.ln_vapor_pressure(T)


def _agreement(prop: PureProperty) -> float:
    return prop.priors.agreement if isinstance(prop, Property) else VAPOR_AGREEMENT


def _disagreements(
    prop: PureProperty, liquid: CatalogLiquid, curve: Curve, homologues: Homologues | None
) -> Iterator[tuple[str, float, float]]:
    """The witness, and the temperature and size of the largest gap."""
    ours, grid = partial(_ln_value, liquid, prop), liquid_range(liquid, curve)
    for witness in data_methods(liquid, prop):
        T = grid[(witness.T_range[0] <= grid) & (grid <= witness.T_range[1])]
        gaps = np.nan_to_num(sample(ours, T) - sample(witness.ln_value, T)) if len(T) else np.zeros(1)
        if not witness.is_crude and np.abs(gaps).max() > NOTABLE * _agreement(prop):
            yield witness.method, T[np.abs(gaps).argmax()], gaps[np.abs(gaps).argmax()]
    if homologues is None:
        return
    T_mid = 0.5 * sum(curve.T_range)
    estimates = homologues.ln_estimates(liquid.CAS, T_mid)
    if (
        len(estimates) > 1
        and abs(gap := ours(T_mid) - float(np.median(estimates))) > 2.0 * homologues.prop.priors.wrong_end
    ):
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
            for witness, T, gap in _disagreements(prop, liquid, curve, homologues):
                ours = _ln_value(liquid, prop, float(T))
                confirming = agreeing(data_methods(liquid, prop), T, ours, _agreement(prop))
                deviation, span = f"{100.0 * math.expm1(gap):.3g}", "{:g}-{:g}".format(*curve.T_range)
                evidence = span, curve.points, "; ".join(curve.sources[:3]), "; ".join(sorted(confirming))
                found.append((prop.name, name_of(CAS), CAS, witness, round(T), deviation, *evidence))
    return pd.DataFrame(found, columns=COLUMNS)
