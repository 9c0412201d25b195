"""From a folder of measurements to the bank."""

import json
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from ..compounds.names import NAMES_FILE, compound
from ..errors import require
from ..fitting import screening
from ..fitting.curves.pure_curves import ROUNDS, fit_curves
from ..fitting.enrichment import adjusted_prediction
from ..fitting.pair_terms import PairFits, is_well_covered
from ..fitting.problem import Problem
from ..gibbs.parameters.selection import activity_term
from ..mixing.gaussian_process import GaussianProcessPredictor
from ..mixing.regression import RegressionPredictor
from ..packs.bank import write_bank
from ..packs.entries import ActivityTerm, Curve, Pack, Pair, PairTerm
from ..packs.library import Library
from ..packs.pack_file import write_atomically
from ..properties import DENSITY, PREDICTED_PROPERTIES, VAPOR_PRESSURE, Property
from ..properties.prediction import ByRegression
from ..pure.descriptors import describe
from ..pure.liquid import catalog_liquid
from . import gaussian_process, training
from .activity.building import build_with_progress
from .activity.tables import has_equilibria, read_equilibria
from .audit import audit
from .estimating import fit_regression
from .extras import NO_EXTRAS, Extras, read_extras, with_extras
from .measurements import handbook_rows, read_folder, read_properties, with_supplements
from .pressure import ambient_rows

if TYPE_CHECKING:
    from tqdm import tqdm

REPORT_FILE = "screening.csv"
AUDIT_FILE = "disagreements.csv"


class Build(NamedTuple):
    pack: Pack
    screened: pd.DataFrame
    """The rows that the fits dropped, with the reasons."""
    CASs: list[str]
    """Every compound that the pack knows."""


class _Builder:
    """The bank while it grows: each fit sees the entries of those before it, and no installed bank."""

    def __init__(self, tables: Mapping[Property, pd.DataFrame], bar: "tqdm") -> None:
        self.tables = tables
        self.bar = bar
        self.curves: dict[str, Mapping[str, Curve]] = {}
        self.pairs: dict[str, Mapping[Pair, PairTerm]] = {}
        self.predictors: dict[str, Mapping[str, np.ndarray]] = {}
        self.activities: Mapping[Pair, ActivityTerm] = {}
        self.fits: dict[Property, PairFits] = {}
        self.CASs = {CAS for rows in tables.values() for CAS in (*rows.cas1.unique(), *rows.cas2.unique()) if CAS}

    def pack(self) -> Pack:
        return Pack(
            "bank", dict(self.curves), dict(self.pairs), predictors=dict(self.predictors), activities=self.activities
        )

    def library(self) -> Library:
        return Library((self.pack(),))

    def fit(self, prop: Property) -> None:
        """Fit a property's pure curves, and then its pair terms."""
        self.bar.set_description_str(f"{prop.name}: curves")
        rows = pd.concat([self.tables[prop], handbook_rows(prop, sorted(self.CASs))], ignore_index=True)
        problem = Problem(prop, rows, self.library())
        screening.drop_gases(problem)
        self.curves[prop.name] = fit_curves(problem, tick=partial(self.bar.update, _effort(self.tables[prop])))
        self.bar.set_description_str(f"{prop.name}: pairs")
        self.fits[prop] = fits = PairFits(problem, self.library())
        fits.fit_all()
        fits.defer_to_brine_model()
        self.pairs[prop.name] = fits.terms_for_any_laboratory()
        self.bar.update()

    def take_in(self, other: Pack) -> None:
        """Take over another pack's activity terms, and all that it has of the properties that are not fitted here."""
        fitted = [prop.name for prop in self.tables]
        self.curves.update({name: other.curves[name] for name in other.curves if name not in fitted})
        self.pairs.update({name: other.pairs[name] for name in other.pairs if name not in fitted})
        self.predictors.update({name: other.predictors[name] for name in other.predictors if name not in fitted})
        self.activities = other.activities
        self.CASs.update(CAS for pair in self.activities for CAS in pair)

    def _predict_with(self, prop: Property, predictor: GaussianProcessPredictor | RegressionPredictor) -> None:
        self.predictors[prop.name] = predictor.arrays
        _refit_sparse_pairs(self.fits[prop], predictor)
        self.pairs[prop.name] = self.fits[prop].terms_for_any_laboratory()

    def train_regression(self, prop: Property) -> None:
        self.bar.set_description_str(f"{prop.name}: prediction")
        library = self.library()
        activities = partial(activity_term, library, predict=True)
        arrays = fit_regression(self.fits[prop], library, activities)
        if arrays is not None:
            self._predict_with(prop, RegressionPredictor(prop, arrays, library, activities))

    def train_gaussian_processes(self) -> None:
        """Train a predictor of unmeasured pairs for each property that has been fitted so far."""
        described = {CAS: describe(catalog_liquid(CAS, self.library())) for CAS in sorted(self.CASs)}
        descriptors = {CAS: vector for CAS, vector in described.items() if vector is not None}
        for prop in list(self.fits):
            self.bar.set_description_str(f"{prop.name}: prediction")
            arrays = training.train(self.fits[prop], descriptors, self.bar.update)
            if arrays is not None:
                self._predict_with(prop, GaussianProcessPredictor(prop, arrays, self.library()))


def _effort(rows: pd.DataFrame) -> int:
    """How many steps of the progress bar a round of fitting to these rows is worth."""
    return 1 + len(rows) // 10_000


def build(
    tables: Mapping[Property, pd.DataFrame],
    predict: bool = True,
    progress: bool = True,
    rest: Callable[[Pack], Pack] | None = None,
    extras: Extras = NO_EXTRAS,
) -> Build:
    """Fit the bank. The result depends on the rows alone: nothing is random, and no installed bank is consulted.

    `rest` gives the activities, once the densities and viscosities show which liquids mix, and any other entries that
    the later fits are to build on.
    """
    total = sum(ROUNDS * _effort(rows) + 1 for rows in tables.values())
    leading = [prop for prop in PREDICTED_PROPERTIES if prop in tables]
    if predict:
        total += 2 * len(leading) * gaussian_process.STEPS
    bar = require("tqdm", "bank").tqdm(total=total, disable=not progress, bar_format="{desc:<34}{bar:30} {elapsed}")
    builder = _Builder(tables, bar)
    # One thread, because a sum split over threads depends on their number.
    with bar, require("threadpoolctl", "bank").threadpool_limits(1):
        for prop in leading:
            builder.fit(prop)
        if predict and leading:
            builder.train_gaussian_processes()
        if rest is not None:
            builder.take_in(rest(builder.pack()))
        for prop in tables:  # the rest may build on predicted densities and on the activities
            if prop not in builder.fits:
                builder.fit(prop)
            if predict and isinstance(prop.prediction, ByRegression):
                builder.train_regression(prop)
        pack = with_extras(builder.pack(), extras, tables)
    screened = pd.concat([screening.report(fit.problem) for fit in builder.fits.values()] or [pd.DataFrame()])
    return Build(pack, screened, sorted(builder.CASs.union(*pack.liquidus, *pack.solutes.get(DENSITY.name, ()))))


def _refit_sparse_pairs(fits: PairFits, predictor: GaussianProcessPredictor | RegressionPredictor) -> None:
    """Refit the pairs whose rows leave much of the range open, as departures from their predictions."""
    problem = fits.problem
    for pair in list(fits.fitted):
        if is_well_covered(problem.x[problem.kept(problem.pairs[pair])]):
            continue
        predicted = predictor.term(*pair)
        if predicted is not None:
            fits.fit(pair, adjusted_prediction(problem, pair, fits.ln_pures, predicted))


def build_folder(measurements: Path, out: Path, progress: bool = True) -> Build:
    """Fit the bank from a folder of measurements, and write it, with the screening report, to another."""
    tables = {prop: with_supplements(prop, rows) for prop, rows in read_properties(measurements).items()}
    equilibria = None
    if has_equilibria(measurements):  # read now, so that a faulty file shows before the long fits
        equilibrium_rows = read_equilibria(measurements)
        vapor_pressures = read_folder(measurements, VAPOR_PRESSURE)
        equilibria = partial(build_with_progress, equilibrium_rows, vapor_pressures, progress=progress)
    extras = read_extras(measurements)
    if DENSITY in extras.compressed:
        ambient = ambient_rows(extras.compressed[DENSITY], tables[DENSITY])
        tables[DENSITY] = pd.concat([tables[DENSITY], ambient], ignore_index=True)
    out.mkdir(parents=True, exist_ok=True)
    result = build(tables, progress=progress, rest=equilibria, extras=extras)
    write_bank(result.pack, out)
    names = json.dumps({CAS: compound(CAS).name for CAS in result.CASs}, indent=0, ensure_ascii=False)
    write_atomically(out / NAMES_FILE, f"{names}\n".encode(), overwrite=True)
    reports = {REPORT_FILE: result.screened, AUDIT_FILE: audit(Library((result.pack,)), result.CASs)}
    for name, table in reports.items():
        write_atomically(out / name, table.to_csv(index=False, lineterminator="\n").encode(), overwrite=True)
    return result
