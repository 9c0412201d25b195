"""Errors of the activity coefficients on measurements that the fit never saw. No answer is an infinite error."""

import math
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple, TypedDict

import pandas as pd
from scipy.special import logit

from ...equations.conditions import WATER
from ...equations.elementwise import clip
from ...equilibrium.flash import flash_VF
from ...equilibrium.stability import normalised, stable_liquids
from ...errors import ConvergenceError, MissingDataError
from ...fitting.activity.residuals import INFINITE_DILUTION, LIQUID_LIQUID, Tables
from ...mixture.boiling import excess_enthalpies
from ...model.model import Model, catalog_model
from ...packs.bank import PACK
from ...packs.entries import Pair
from ...packs.library import Library
from ...properties import BUBBLE_PRESSURE, EXCESS_ENTHALPY, VAPOR_PRESSURE
from ...uncertainty.boiling import explain_bubble_pressure
from ..measurements import read_folder
from ..splits import COMPOSITIONS, PAIRS, SOURCES, TERNARIES
from ..validation import median_and_95th
from .building import build_with_progress, what_mixes
from .holding_out import divide_equilibria
from .tables import read_equilibria

VAPOR = "vapor_composition"
UNITS = {
    BUBBLE_PRESSURE.name: "%",
    VAPOR: "mole %",
    EXCESS_ENTHALPY.name: "J/mol",
    INFINITE_DILUTION: "ln γ",
    LIQUID_LIQUID: "ln x",
}


class EquilibriumLine(TypedDict):
    held_out: str
    property: str
    subset: str
    rows: int
    unit: str
    error: list[float]
    thermo_error: list[float]
    """The errors of Raoult's law, with the same vapour pressures."""
    target: None
    met: None
    inside_interval: float
    median_width: float


class _Score(NamedTuple):
    quantity: str
    error: float
    ideal_error: float
    """The error of an ideal solution."""
    width: float = math.nan
    """The half-width of the 95 % interval."""


def _bubble_point(model: Model, T: float, zs: list[float], P: float, y: float) -> Iterator[_Score]:
    """The errors, in %, of a measured bubble pressure P and, unless it is NaN, of the vapour's mole fraction y."""
    ideal = [z * math.exp(ln_P) for z, ln_P in zip(zs, model.solution.ln_vapor_pressures(T, zs))]
    found = explain_bubble_pressure(model, T, zs)
    yield _Score(
        BUBBLE_PRESSURE.name,
        error=100.0 * abs(found.value / P - 1.0),
        ideal_error=100.0 * abs(sum(ideal) / P - 1.0),
        width=100.0 * found.uncertainty / P,
    )
    vapor = flash_VF(model.solution, zs, 0.0, T=T).vapor if math.isfinite(y) else None
    if vapor is not None:
        yield _Score(VAPOR, 100.0 * abs(vapor.zs[0] - y), 100.0 * abs(ideal[0] / sum(ideal) - y))


def _solubility(model: Model, T: float, x: float) -> _Score:
    """The error in ln(x1/x2) of a saturated liquid's mole fraction x, from the nearer of the model's two liquids."""
    for overall in (0.5, 0.15, 0.85, 0.03, 0.97):
        liquids = stable_liquids(model.solution, T, [overall, 1.0 - overall])
        if len(liquids) == 2:
            deviations = (abs(math.log(own[0] / own[1]) - logit(clip(x, 1e-12, 1.0 - 1e-12))) for _, own in liquids)
            return _Score(LIQUID_LIQUID, min(deviations), math.inf)
    return _Score(LIQUID_LIQUID, math.inf, math.inf)


def _scores(kind: str, model: Model, T: float, zs: list[float], value: float, y: float) -> list[_Score]:
    """The errors of one measured row of a kind of table; infinite if the model has no answer."""
    try:
        if kind == BUBBLE_PRESSURE.name:
            return list(_bubble_point(model, T, zs, value, y))
        if kind == EXCESS_ENTHALPY.name:
            return [_Score(kind, abs(float(excess_enthalpies(model.solution, T, zs)) - value), abs(value))]
        if kind == INFINITE_DILUTION:
            ln_gamma = float(model.solution.at(T).ln_gammas(zs)[zs.index(0.0)])
            return [_Score(kind, abs(ln_gamma - math.log(value)), abs(math.log(value)))]
        return [_solubility(model, T, zs[0])]
    except (MissingDataError, ConvergenceError):
        return [_Score(kind, math.inf, math.inf, 0.0)]


def score_equilibria(held_out: Tables, library: Library) -> pd.DataFrame:
    """One row of errors for each held-out measurement, with its split and whether it holds water."""
    found = []
    for kind, table in held_out.items():
        for key, rows in table.groupby(["cas1", "cas2", "cas3"]):
            CASs = [CAS for CAS in key if CAS]
            model = catalog_model(CASs, library)
            for row in rows.itertuples():
                zs = normalised([row.x1, row.x2, row.x3][: len(CASs)])
                measured = getattr(row, "value", math.nan), getattr(row, "y1", math.nan)
                found += [(row.split, WATER in CASs, *score) for score in _scores(kind, model, row.T_K, zs, *measured)]
    return pd.DataFrame(found, columns=["split", "is_aqueous", *_Score._fields])


def _summary_line(quantity: str, split: str, subset: str, rows: pd.DataFrame) -> EquilibriumLine:
    has_interval = quantity == BUBBLE_PRESSURE.name
    return EquilibriumLine(
        held_out=split,
        property=quantity,
        subset=subset,
        rows=len(rows),
        unit=UNITS[quantity],
        error=median_and_95th(rows.error),
        thermo_error=median_and_95th(rows.ideal_error),
        target=None,
        met=None,
        inside_interval=100.0 * float((rows.error <= rows.width).mean()) if has_interval else math.nan,
        median_width=float(rows.width.median()) if has_interval else math.nan,
    )


def summarise_equilibria(scored: pd.DataFrame) -> list[EquilibriumLine]:
    """The median and the 95th-percentile error of each quantity in each split."""
    lines = []
    for quantity, split in product(UNITS, (COMPOSITIONS, SOURCES, PAIRS, TERNARIES)):
        everything = scored[(scored.quantity == quantity) & (scored.split == split)]
        subsets = {"all": everything}
        if quantity == BUBBLE_PRESSURE.name and split != TERNARIES:
            subsets["aqueous"] = everything[everything.is_aqueous]
        lines += [_summary_line(quantity, split, subset, rows) for subset, rows in subsets.items() if len(rows)]
    return lines


def validate_equilibria(folder: Path, fold: int) -> list[EquilibriumLine]:
    kept, held_out = divide_equilibria(read_equilibria(folder), fold)
    left_out: set[Pair] = set()
    for rows in held_out.values():
        of_pairs = rows[rows.split == PAIRS]
        left_out.update(zip(of_pairs.cas1, of_pairs.cas2))
    pack = build_with_progress(kept, read_folder(folder, VAPOR_PRESSURE), PACK, left_out)
    return summarise_equilibria(score_equilibria(held_out, Library((pack, what_mixes(PACK)))))
