"""From a folder of measurements to the bank."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ..compounds.names import NAMES_FILE, compound
from ..errors import require
from ..fitting import pure_curves, screening
from ..fitting.pair_terms import PairFits, is_well_covered
from ..fitting.problem import Problem
from ..liquids.liquid import catalog_liquid
from ..model.descriptors import describe
from ..model.prediction import Predictor
from ..packs.bank import PREDICTED_PROPERTIES, write_bank
from ..packs.entries import PROPERTIES, Pack
from ..packs.library import Library
from ..packs.pack_file import write_atomically
from . import gaussian_process, training
from .measurements import read_folder, with_supplements

REPORT_FILE = "screening.csv"


class Build(NamedTuple):
    pack: Pack
    screened: pd.DataFrame
    CASs: list[str]


def build(tables: Mapping[str, pd.DataFrame], predict: bool = True, progress: bool = True) -> Build:
    """Fit the bank. The result depends on the rows alone: nothing is random, and no installed bank is consulted."""
    curves: dict[str, Any] = {}
    pairs: dict[str, Any] = {}
    predictors: dict[str, Any] = {}
    fits: dict[str, PairFits] = {}

    def library() -> Library:
        return Library((Pack("bank", dict(curves), dict(pairs), predictors=dict(predictors)),))

    total = sum(pure_curves.ROUNDS * (1 + len(rows) // 10_000) + 1 for rows in tables.values())
    total += 4 * gaussian_process.STEPS * predict
    bar = require("tqdm", "bank").tqdm(total=total, disable=not progress, bar_format="{desc:<28}{bar:30} {elapsed}")

    def fit_property(prop: str) -> None:
        bar.set_description_str(f"{prop}: curves")
        problem = Problem(prop, tables[prop], library())
        screening.drop_gases(problem)
        curves[prop] = pure_curves.fit_curves(problem, tick=lambda: bar.update(1 + len(tables[prop]) // 10_000))
        bar.set_description_str(f"{prop}: pairs")
        fits[prop] = PairFits(problem, library())
        fits[prop].fit_all()
        fits[prop].defer_to_laliberte()
        pairs[prop] = fits[prop].terms()
        bar.update()

    # One thread, because a sum split over threads depends on their number.
    with bar, require("threadpoolctl", "bank").threadpool_limits(1):
        for prop in PREDICTED_PROPERTIES:
            fit_property(prop)
        CASs = sorted({CAS for rows in tables.values() for CAS in (*rows.cas1.unique(), *rows.cas2.unique()) if CAS})
        described = {CAS: describe(catalog_liquid(CAS, library())) for CAS in CASs} if predict else {}
        descriptors = {CAS: vector for CAS, vector in described.items() if vector is not None}
        for prop in PREDICTED_PROPERTIES if predict else ():
            bar.set_description_str(f"{prop}: prediction")
            if (arrays := training.train(fits[prop], descriptors, bar.update)) is not None:
                predictors[prop] = arrays
                _refit_sparse_pairs(fits[prop], Predictor(prop, arrays, library()))
                pairs[prop] = fits[prop].terms()
        for prop in PROPERTIES[len(PREDICTED_PROPERTIES) :]:
            fit_property(prop)
    return Build(library().packs[0], pd.concat([screening.report(fit.problem) for fit in fits.values()]), CASs)


def _refit_sparse_pairs(fits: PairFits, predictor: Predictor) -> None:
    """Where a pair's rows leave much of the range open, the prediction is a better starting point than zero."""
    problem = fits.problem
    for pair in list(fits.fitted):
        if not is_well_covered(problem.x[problem.kept(problem.pairs[pair])]) and (term := predictor.term(*pair)):
            fits.fit(pair, term)


def build_folder(measurements: Path, out: Path, progress: bool = True) -> Build:
    """Fit the bank from a folder of measurements, and write it, with the screening report, to another."""
    tables = {prop: with_supplements(prop, read_folder(measurements, prop)) for prop in PROPERTIES}
    out.mkdir(parents=True, exist_ok=True)
    result = build(tables, progress=progress)
    write_bank(result.pack, out)
    names = json.dumps({CAS: compound(CAS).name for CAS in result.CASs}, indent=0, ensure_ascii=False)
    write_atomically(out / NAMES_FILE, f"{names}\n".encode(), overwrite=True)
    write_atomically(
        out / REPORT_FILE, result.screened.to_csv(index=False, lineterminator="\n").encode(), overwrite=True
    )
    return result
