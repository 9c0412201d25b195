"""Fitting a user's measurements with the bank's code."""

import math
import os
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..compounds.names import name_of, ordinary_form
from ..equations.elementwise import Array, Mask
from ..equations.pure import antoine
from ..errors import MissingDataError
from ..mixing.selection import pair_terms
from ..model.predictors import predict_term
from ..packs.entries import ActivityTerm, Curve, Pack, Pair, PairTerm
from ..packs.library import Library, current_library
from ..packs.liquidus import Liquidus
from ..packs.solute_term import SoluteTerm
from ..properties import ACTIVITY_QUANTITIES, FREEZING_POINT, VAPOR_PRESSURE, Property, Quantity
from ..readers import sources
from ..readers.hints import Hints
from ..readers.reading import Reading
from ..readers.rows import model_values
from ..readers.units import property_key
from ..solutes.solute import as_solute
from ..uncertainty.half_widths import pure_error, pure_origin
from . import screening
from .activity.own_fit import fit_own_activities
from .antoine_fit import fit_antoine
from .curves.pure_curves import fit_curves
from .doubts import losses, signs_of_misreading
from .fit_report import FitResult
from .liquidus_fit import fit_liquidus
from .pair_terms import PairFits
from .problem import Problem
from .solute_terms import fit_solutes

ERROR_FACTOR = 3.6
"""A pair's 95 % interval over its typical held-out residual, as the bank's densities and viscosities have it."""


def _needs_curve(problem: Problem, compound: int, shipped: Array) -> bool:
    """Whether the rows call for a new pure curve of a compound, which would serve every one of its mixtures.

    They do if it has none or an estimate, if they are all pure, or if its pure rows lie outside its curve's interval.
    """
    liquid = problem.liquids[compound]
    prop = problem.prop
    index = problem.kept(problem.pures.get(liquid.CAS, np.array([], dtype=int)))
    try:
        liquid.value(prop, float(problem.T.mean()))
    except MissingDataError:
        return True
    kind = pure_origin(liquid, prop).kind
    if kind == "estimate" or (not problem.pairs and kind != "reference"):
        return True
    if kind == "reference" or not len(index):
        return False
    allowed = [pure_error(liquid, prop, T) for T in problem.T[index].tolist()]
    return bool(np.median(np.abs(np.log(shipped[index]) - problem.ln_value[index]) / allowed) > 1.0)


def _fit_property(
    prop: Property, rows: pd.DataFrame, library: Library, shipped: Array
) -> tuple[dict[str, Curve], dict[Pair, PairTerm], np.ndarray, Array]:
    """The curves and pair terms for one property's rows, with each row's reason to be dropped and held-out residual."""
    problem = Problem(prop, rows, library)
    screening.drop_impossible(problem)
    wanted = [CAS for k, CAS in enumerate(problem.CASs) if _needs_curve(problem, k, shipped)]
    curves = fit_curves(problem, only=wanted) if wanted else {}
    fits = PairFits(problem, Library((Pack("", {prop.name: curves}), *library.packs)))
    for pair in problem.pairs:
        order, known = next(pair_terms(library, prop, pair, predict_term), (pair, None))
        if known is None or known.beyond_laliberte:
            fits.fit(pair)
        else:
            fits.correct(pair, known if order == pair else known.mirrored())
    held_out = np.full(len(rows), np.nan)
    for fitted in fits.fitted.values():
        held_out[fitted.rows] = fitted.held_out
    return curves, fits.terms(ERROR_FACTOR), problem.reasons, held_out


def _fit_solutes(prop: Property, rows: pd.DataFrame, library: Library) -> tuple[dict[Pair, SoluteTerm], Mask]:
    """The solute terms for one property's rows, and which rows are left to the pair terms."""
    pairs = list(zip(rows.cas1, rows.cas2))
    has_solute = [any(as_solute(library, prop, CAS) for CAS in pair if CAS) for pair in pairs]
    terms = fit_solutes(prop, rows[has_solute], library, screens=False)
    fitted = {frozenset(pair) for pair in terms}
    return terms, np.array([frozenset(map(ordinary_form, pair)) not in fitted for pair in pairs])


def _fit_vapor_pressures(rows: pd.DataFrame) -> tuple[dict[str, Curve], np.ndarray]:
    """Antoine's equation for each compound, and each row's reason to be dropped: the worst outlier goes at a time."""
    curves = {}
    reasons = np.full(len(rows), "", dtype=object)
    for CAS, index in rows.groupby("cas1").indices.items():
        T = rows.T_K.to_numpy()
        P = rows.value.to_numpy()
        while True:
            constants = fit_antoine(T[index], P[index])
            deviations = np.abs(np.log(antoine(T[index], *constants) / P[index]))
            limit = screening.OUTLIER_SPREADS * screening.MAD_TO_DEVIATION * np.median(deviations)
            if len(index) <= 6 or deviations.max() < max(0.015, limit):  # no row within 1.5 % is an outlier
                break
            reasons[index[deviations.argmax()]] = screening.OUTLIER
            index = np.delete(index, deviations.argmax())
        error = 2.0 * math.sqrt((deviations**2).sum() / (len(index) - 3))
        curves[CAS] = Curve(
            constants, (float(T[index].min()), float(T[index].max())), error, len(index), (rows.source.iloc[0],)
        )
    return curves, reasons


def _objection(prop: Quantity, rows: pd.DataFrame) -> str | None:
    """Why one pure liquid's or binary's rows cannot be fitted; None if they can."""
    if isinstance(prop, Property) and rows.value.between(*prop.priors.limits).mean() < 0.5:
        return f"no liquid has a {prop.label} of {rows.value.median():g} in SI units; check the unit"
    if prop is VAPOR_PRESSURE:
        try:
            fit_antoine(rows.T_K.to_numpy(), rows.value.to_numpy())
        except ValueError as error:
            return f"{name_of(rows.cas1.iloc[0])}: {error}"
    return None


def _usable(reading: Reading) -> dict[Quantity, pd.DataFrame]:
    """The rows without the systems that cannot be fitted, which count as skipped."""
    tables = {}
    for prop, rows in reading.tables().items():
        for _, system in rows.groupby(["cas1", "cas2"]):
            objection = _objection(prop, system)
            if objection:
                reading.skip(objection, count=len(system))
                rows = rows.drop(system.index)
        if len(rows):
            tables[prop] = rows.reset_index(drop=True)
    return tables


def fit_reading(reading: Reading) -> FitResult:
    """Fit all usable rows of a file into a pack. Each property's fit builds on those before it."""
    shipped = current_library()
    tables = _usable(reading)
    curves: dict[str, dict[str, Curve]] = {}
    pairs: dict[str, dict[Pair, PairTerm]] = {}
    activities: dict[Pair, ActivityTerm] = {}
    liquidus: dict[Pair, Liquidus] = {}
    solutes: dict[str, dict[Pair, SoluteTerm]] = {}
    reported = []

    def so_far() -> Library:
        fitted = Pack(
            reading.source,
            curves=dict(curves),
            pairs=dict(pairs),
            activities=dict(activities),
            liquidus=dict(liquidus),
            solutes=dict(solutes),
        )
        return Library((fitted, *shipped.packs))

    for prop, rows in tables.items():
        before = model_values(prop, rows, shipped)
        reasons = np.full(len(rows), "", dtype=object)
        held_out = np.full(len(rows), np.nan)
        if isinstance(prop, Property):
            solutes[prop.name], is_liquid = _fit_solutes(prop, rows, so_far())
            if is_liquid.any():
                found = _fit_property(prop, rows[is_liquid], so_far(), before[is_liquid])
                curves[prop.name], pairs[prop.name], reasons[is_liquid], held_out[is_liquid] = found
        elif prop is FREEZING_POINT:
            liquidus = fit_liquidus(rows, so_far())
        elif prop not in ACTIVITY_QUANTITIES:
            curves[prop.name], reasons = _fit_vapor_pressures(rows)
        elif not activities:  # bubble points and heats of mixing are fitted together
            both = {each.name: table for each, table in tables.items() if each in ACTIVITY_QUANTITIES}
            activities = fit_own_activities(both, so_far())
        fitted = model_values(prop, rows, so_far())
        reported.append(rows.assign(property=prop.name, shipped=before, fitted=fitted, dropped=reasons))
        reading.notes += signs_of_misreading(prop, reported[-1], shipped) + losses(
            prop, reported[-1].assign(held_out=held_out)
        )
        reading.notes += [
            f"the {prop.name} of pure {name_of(CAS)} is refitted, for all of its mixtures"
            for CAS in curves.get(prop.name, ())
        ]
    if not any([*curves.values(), *pairs.values(), *solutes.values(), activities, liquidus]):
        why = reading.skipped_lines()
        if reported:
            why.append("pure liquids with a reference equation of state keep it")
        raise ValueError("\n  ".join([f"{reading.source}: nothing to fit", *why]))
    return FitResult(so_far().packs[0], pd.concat(reported, ignore_index=True), reading)


def fit(
    data: "str | os.PathLike[str] | pd.DataFrame | Mapping[str, ArrayLike] | None" = None,
    *,
    components: Sequence[str] = (),
    property: str | None = None,
    unit: str | None = None,
    by: str | None = None,
    T: ArrayLike | None = None,
    values: ArrayLike | None = None,
    zs: ArrayLike | None = None,
    ws: ArrayLike | None = None,
    Vfls: ArrayLike | None = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    P: float | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    names: Mapping[str, str] | None = None,
    **file_options: str | None,
) -> FitResult:
    """Fit measurements of pure liquids and binaries into a pack.

    Args:
        data: The path of a CSV, TSV, xlsx or ThermoML file, or a DataFrame with the same headers. The other
            arguments supply what its headers leave open. Or leave it out, and give `T`, `values` and a
            composition as arrays.
        components: One or two compounds.
        property: Its name, such as "density".
        unit: Of the values, such as "g/cm3"; for arrays, SI if left out.
        by: The scale of a file's fractions: "mole", "mass", "volume", "molal", "molar", "abv" or "brix".
        T: Temperature, K. Rows other than bubble points must be at ambient pressure, up to 2.5 bar.
        values: The measured ones.
        zs: Mole fractions: of the first component, or of both on the last axis.
        ws: Mass fractions, likewise.
        Vfls: Volume fractions before mixing, likewise.
        out: The pack file to write.
        overwrite: Whether that may replace an existing file.
        P: Pressure, Pa, for a table of boiling points that has no column for it.
        columns: For what the headers leave open, each role's header, as in `{"density": "result"}`.
        names: The compounds that a file's own names stand for, as in `{"bz": "benzene"}`.
        **file_options: `temperature_unit`, `pressure_unit`, `decimal`, `encoding` and `sheet`, as for `solvmix fit`.

    Examples:
        >>> result = fit(components=["methanol", "water"], property="density", unit="g/cm3", T=293.15,
        ...              ws=[0.2, 0.4, 0.6, 0.8], values=[0.9666, 0.9345, 0.8946, 0.8469])
        >>> list(result.pack.pairs["density"])
        [('67-56-1', '7732-18-5')]
    """
    has_arrays = zs is not None or ws is not None or Vfls is not None or (T is not None and np.ndim(T) > 0)
    if (data is None) == (values is None) or (data is not None and has_arrays):
        raise ValueError("give either a file or DataFrame, or the arrays T=, values= and a composition")
    if out is not None and not overwrite and os.path.lexists(out):
        raise FileExistsError(f"{out} exists already; add --force (overwrite=True) to replace it")
    prop = property and property_key(property)
    file_T = None if data is None or T is None else float(np.asarray(T))
    hints = Hints(components, prop, unit, by, file_T, P=P, columns=columns or {}, names=names or {}, **file_options)
    if data is None:
        reading = sources.read_arrays(T, values, {"mole": zs, "mass": ws, "volume": Vfls}, hints)
    elif isinstance(data, (str, os.PathLike)):
        if out is not None and os.path.exists(out) and os.path.samefile(data, out):
            raise ValueError(f"{out} is the file of measurements; choose another name for the pack")
        reading = sources.read_file(data, hints)
    else:
        reading = sources.read_frame(data, hints)
    result = fit_reading(reading)
    if out is not None:
        result.save(out, overwrite)
    return result
