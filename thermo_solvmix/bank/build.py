"""From a folder of measurements to the bank."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from ..compounds.names import NAMES_FILE, compound
from ..errors import require
from ..fitting import screening
from ..fitting.curves.pure_curves import ROUNDS, fit_curves
from ..fitting.pair_terms import PairFits, is_well_covered
from ..fitting.problem import Problem
from ..liquids.liquid import catalog_liquid
from ..model.descriptors import describe
from ..model.prediction import Predictor
from ..packs.bank import write_bank
from ..packs.entries import Curve, Pack, Pair, PairTerm
from ..packs.library import Library
from ..packs.pack_file import write_atomically
from ..properties import PREDICTED_PROPERTIES, PROPERTIES, VAPOR_PRESSURE, Property
from . import gaussian_process, training
from .activity.building import build_with_progress
from .activity.tables import has_equilibria, read_equilibria
from .audit import audit
from .measurements import read_folder, with_supplements

if TYPE_CHECKING:
    from tqdm import tqdm

REPORT_FILE, AUDIT_FILE = "screening.csv", "disagreements.csv"


class Build(NamedTuple):
    pack: Pack
    screened: pd.DataFrame
    CASs: list[str]


class _Builder:
    """The bank while it grows: each fit sees the entries of those before it, and no installed bank."""

    def __init__(self, tables: Mapping[Property, pd.DataFrame], bar: "tqdm") -> None:
        self.tables, self.bar = tables, bar
        self.curves: dict[str, dict[str, Curve]] = {}
        self.pairs: dict[str, dict[Pair, PairTerm]] = {}
        self.predictors: dict[str, dict[str, np.ndarray]] = {}
        self.fits: dict[Property, PairFits] = {}

    def pack(self) -> Pack:
        return Pack("bank", dict(self.curves), dict(self.pairs), predictors=dict(self.predictors))

    def library(self) -> Library:
        return Library((self.pack(),))

    def fit(self, prop: Property) -> None:
        self.bar.set_description_str(f"{prop.name}: curves")
        problem = Problem(prop, self.tables[prop], self.library())
        screening.drop_gases(problem)
        self.curves[prop.name] = fit_curves(problem, tick=partial(self.bar.update, _effort(self.tables[prop])))
        self.bar.set_description_str(f"{prop.name}: pairs")
        self.fits[prop] = fits = PairFits(problem, self.library())
        fits.fit_all()
        fits.defer_to_brine_model()
        self.pairs[prop.name] = fits.terms_for_any_laboratory()
        self.bar.update()

    def train(self, CASs: Sequence[str]) -> None:
        described = {CAS: describe(catalog_liquid(CAS, self.library())) for CAS in CASs}
        descriptors = {CAS: vector for CAS, vector in described.items() if vector is not None}
        for prop in PREDICTED_PROPERTIES:
            self.bar.set_description_str(f"{prop.name}: prediction")
            if (arrays := training.train(self.fits[prop], descriptors, self.bar.update)) is not None:
                self.predictors[prop.name] = arrays
                _refit_sparse_pairs(self.fits[prop], Predictor(prop, arrays, self.library()))
                self.pairs[prop.name] = self.fits[prop].terms_for_any_laboratory()


def _effort(rows: pd.DataFrame) -> int:
    return 1 + len(rows) // 10_000


def build(tables: Mapping[Property, pd.DataFrame], predict: bool = True, progress: bool = True) -> Build:
    """Fit the bank. The result depends on the rows alone: nothing is random, and no installed bank is consulted."""
    total = sum(ROUNDS * _effort(rows) + 1 for rows in tables.values())
    if predict:
        total += 2 * len(PREDICTED_PROPERTIES) * gaussian_process.STEPS
    bar = require("tqdm", "bank").tqdm(total=total, disable=not progress, bar_format="{desc:<28}{bar:30} {elapsed}")
    CASs = sorted({CAS for rows in tables.values() for CAS in (*rows.cas1.unique(), *rows.cas2.unique()) if CAS})
    builder = _Builder(tables, bar)
    # One thread, because a sum split over threads depends on their number.
    with bar, require("threadpoolctl", "bank").threadpool_limits(1):
        for prop in PREDICTED_PROPERTIES:
            builder.fit(prop)
        if predict:
            builder.train(CASs)
        for prop in PROPERTIES:  # the rest may build on predicted densities
            if prop not in builder.fits:
                builder.fit(prop)
    return Build(builder.pack(), pd.concat([screening.report(fit.problem) for fit in builder.fits.values()]), CASs)


def _refit_sparse_pairs(fits: PairFits, predictor: Predictor) -> None:
    """Where a pair's rows leave much of the range open, the prediction is a better starting point than zero."""
    problem = fits.problem
    for pair in list(fits.fitted):
        if not is_well_covered(problem.x[problem.kept(problem.pairs[pair])]) and (term := predictor.term(*pair)):
            fits.fit(pair, term)


def with_equilibria(result: Build, equilibria: Pack) -> Build:
    pack = replace(
        result.pack,
        curves={**result.pack.curves, **equilibria.curves},
        predictors={**result.pack.predictors, **equilibria.predictors},
        activities=equilibria.activities,
    )
    return Build(pack, result.screened, sorted({*result.CASs, *(CAS for pair in pack.activities for CAS in pair)}))


def build_folder(measurements: Path, out: Path, progress: bool = True) -> Build:
    """Fit the bank from a folder of measurements, and write it, with the screening report, to another."""
    tables = {prop: with_supplements(prop, read_folder(measurements, prop)) for prop in PROPERTIES}
    equilibria = None
    if has_equilibria(measurements):  # read now, so that a faulty file shows before the long fits
        equilibria = read_equilibria(measurements), read_folder(measurements, VAPOR_PRESSURE)
    out.mkdir(parents=True, exist_ok=True)
    result = build(tables, progress=progress)
    if equilibria is not None:
        result = with_equilibria(result, build_with_progress(*equilibria, result.pack, progress=progress))
    write_bank(result.pack, out)
    names = json.dumps({CAS: compound(CAS).name for CAS in result.CASs}, indent=0, ensure_ascii=False)
    write_atomically(out / NAMES_FILE, f"{names}\n".encode(), overwrite=True)
    for name, table in ((REPORT_FILE, result.screened), (AUDIT_FILE, audit(Library((result.pack,)), result.CASs))):
        write_atomically(out / name, table.to_csv(index=False, lineterminator="\n").encode(), overwrite=True)
    return result
