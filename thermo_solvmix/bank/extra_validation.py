"""Errors of the freezing points, the solutes and the response to pressure, on top of the shipped curves and terms."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from ..errors import MissingDataError
from ..fitting.liquidus_fit import fit_liquidus
from ..model.model import catalog_model
from ..packs.bank import PACK
from ..packs.library import Library
from ..properties import FREEZING_POINT, INVERTIBLE, Property, Quantity
from ..pure import handbook
from ..uncertainty.freezing import explain_freezing_point
from .extras import Extras, read_extras, with_extras
from .measurements import read_if_present, with_supplements
from .splits import COMPOSITIONS, PAIRS, SOLUTES, UNDER_PRESSURE, held_out_compositions, held_out_pairs
from .validation import score


def _freezing_points(rows: pd.DataFrame, split: str, fold: int) -> pd.DataFrame:
    """Fit the liquidus curves without some compositions or pairs, and score them on those."""
    is_held_out = held_out_compositions if split == COMPOSITIONS else held_out_pairs
    everything = with_supplements(FREEZING_POINT, rows)
    base = replace(PACK, liquidus={})
    liquidus = fit_liquidus(everything[~is_held_out(everything, fold)], Library((base,)))
    library = Library((replace(base, liquidus=liquidus),))
    found = []
    for row in rows[is_held_out(rows, fold)].itertuples(index=False):
        try:
            point = explain_freezing_point(catalog_model([row.cas1, row.cas2], library).freezing, [row.x1, row.x2])
            found.append((*row, point.value, point.uncertainty / point.value, point.basis))
        except MissingDataError:
            found.append((*row, math.nan, math.nan, "none"))
    scored = pd.DataFrame(found, columns=[*rows.columns, "model", "uncertainty", "basis"])
    return scored.assign(thermo=math.nan, property=FREEZING_POINT.name, split=split)


def _solutes(
    dissolved: Mapping[Property, pd.DataFrame], fold: int, wanted: Sequence[Quantity]
) -> Iterator[pd.DataFrame]:
    """Fit the solute terms without some compositions, and score each `wanted` property on those."""
    kept = {prop: rows[~held_out_compositions(rows, fold)] for prop, rows in dissolved.items()}
    library = Library((with_extras(replace(PACK, solutes={}), Extras(dissolved=kept), {}), handbook.PACK))
    for prop, rows in dissolved.items():
        if prop in wanted:
            yield score(prop, rows[held_out_compositions(rows, fold)], library).assign(split=SOLUTES)


def hold_out_extras(folder: Path, folds: Sequence[int], only: Sequence[Quantity] = ()) -> Iterator[pd.DataFrame]:
    """Scored rows of freezing points, of solutes, and of all mixtures under pressure, since none is fitted."""
    wanted = only or INVERTIBLE
    points = read_if_present(folder, FREEZING_POINT) if FREEZING_POINT in wanted else None
    if points is not None:
        yield from (_freezing_points(points, split, fold) for split in (COMPOSITIONS, PAIRS) for fold in folds)
    extras = read_extras(folder)
    for fold in folds:
        yield from _solutes(extras.dissolved, fold, wanted)
    for prop, rows in extras.compressed.items():
        if prop in wanted:
            yield score(prop, rows[rows.cas2 != ""], Library((PACK, handbook.PACK))).assign(split=UNDER_PRESSURE)
