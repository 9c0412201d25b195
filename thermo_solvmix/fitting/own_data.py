"""Fitting a user's measurements with the bank's code."""

import math
import os
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..compounds.names import name_of
from ..confidence.uncertainty import pure_error, pure_origin
from ..equations.pure import antoine
from ..errors import MissingDataError
from ..liquids.liquid import join
from ..liquids.pure import thermo_objects
from ..model.selection import select_terms
from ..packs.entries import P_AMBIENT, Curve, Pack, Pair, PairTerm
from ..packs.library import Library, current_library
from ..readers import sources
from ..readers.reading import Hints, Reading
from ..readers.units import property_key
from . import screening
from .antoine_fit import fit_antoine
from .fit_report import FitResult
from .pair_terms import PairFits, is_well_covered
from .problem import Problem, catalog_blend
from .pure_curves import fit_curves

ERROR_FACTOR = 3.6
"""From a pair's typical held-out miss to its 95 % interval, as the bank's densities and viscosities call for."""
SUSPICIOUS = {"density": 0.02, "viscosity": 0.5, "permittivity": 0.3, "refractive_index": 0.01, "vapor_pressure": 0.5}


def _model_values(prop: str, rows: pd.DataFrame, library: Library) -> Any:
    values = np.full(len(rows), np.nan)
    for key, index in rows.groupby(["cas1", "cas2"]).indices.items():
        CASs = [CAS for CAS in key if CAS]
        blend = catalog_blend(CASs, library)
        for k, x, T in zip(index, rows.x1.to_numpy()[index].tolist(), rows.T_K.to_numpy()[index].tolist()):
            try:
                if prop == "vapor_pressure":
                    obj, curve = thermo_objects(CASs[0]).vapor_pressure, library.curve(prop, CASs[0])
                    values[k] = (
                        math.exp(join(prop, curve, obj, obj.method)(T))
                        if curve
                        else obj.T_dependent_property(T) or np.nan
                    )
                else:
                    values[k] = blend.evaluator(prop, [x, 1.0 - x][: len(CASs)])(T, P_AMBIENT)
            except MissingDataError:  # reported as "no value"
                continue
    return values


def _needs_curve(problem: Problem, compound: int, shipped: Any) -> bool:
    """A pure curve serves every mixture of its compound, so it is replaced only where the rows call for it."""
    liquid, prop = problem.liquids[compound], problem.prop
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
    prop: str, rows: pd.DataFrame, library: Library, shipped: Any
) -> tuple[dict[str, Curve], dict[Pair, PairTerm], Any]:
    problem = Problem(prop, rows, library)
    screening.drop_impossible(problem)
    if np.mean(problem.reasons != "") > 0.5:
        raise ValueError(
            f"no liquid has a {prop} of {rows.value.median():g} in SI units; check the unit, or add --unit"
        )
    wanted = [CAS for k, CAS in enumerate(problem.CASs) if _needs_curve(problem, k, shipped)]
    curves = fit_curves(problem, only=wanted) if wanted else {}
    fits = PairFits(problem, Library((Pack("", {prop: curves}), *library.packs)))
    for pair, index in problem.pairs.items():
        known = dict(select_terms(library, prop, pair, True))
        # Rows that leave much open borrow the shape and the temperature trend of the term there is.
        is_sparse = not is_well_covered(problem.x[index]) or np.ptp(problem.T[index]) < 3.0
        fits.fit(pair, known.get(pair) if is_sparse else None)
    return curves, fits.terms(ERROR_FACTOR), problem.reasons


def _fit_vapor_pressures(rows: pd.DataFrame) -> tuple[dict[str, Curve], Any]:
    curves, reasons = {}, np.full(len(rows), "", dtype=object)
    for CAS, index in rows.groupby("cas1").indices.items():
        T, P = rows.T_K.to_numpy(), rows.value.to_numpy()
        while True:
            constants = fit_antoine(T[index], P[index])
            misses = np.abs(np.log(antoine(T[index], *constants) / P[index]))
            if len(index) <= 6 or misses.max() < max(0.015, screening.OUTLIER_SPREADS * 1.48 * np.median(misses)):
                break
            reasons[index[misses.argmax()]], index = screening.OUTLIER, np.delete(index, misses.argmax())
        error = 2.0 * math.sqrt((misses**2).sum() / (len(index) - 3))
        curves[CAS] = Curve(
            constants, (float(T[index].min()), float(T[index].max())), error, len(index), (rows.source.iloc[0],)
        )
    return curves, reasons


def _doubts(prop: str, rows: pd.DataFrame, library: Library) -> list[str]:
    """A misread file still fits well, so disagreement with the shipped model is the only sign of it."""
    doubts = []
    for key, group in rows.groupby(["cas1", "cas2"]):
        miss = np.abs(np.log(group.shipped / group.value)).median()
        if miss > SUSPICIOUS[prop]:
            mirrored = (
                np.abs(np.log(_model_values(prop, group.assign(x1=group.x2), library) / group.value)).median()
                if key[1]
                else miss
            )
            cause = "the components look swapped" if 2.0 * mirrored < miss else "check the components, scale and units"
            names = " + ".join(name_of(CAS) for CAS in key if CAS)
            doubts.append(
                f"the {prop} of {names} is far from the shipped model's ({100 * math.expm1(miss):.3g} %): {cause}"
            )
    return doubts


def fit_reading(reading: Reading) -> FitResult:
    shipped = current_library()
    curves: dict[str, dict[str, Curve]] = {}
    pairs: dict[str, dict[Pair, PairTerm]] = {}
    reported = []

    def so_far() -> Library:
        return Library((Pack(reading.source, dict(curves), dict(pairs)), *shipped.packs))

    for prop, rows in reading.tables().items():
        before = _model_values(prop, rows, shipped)
        if prop == "vapor_pressure":
            curves[prop], reasons = _fit_vapor_pressures(rows)
        else:
            curves[prop], pairs[prop], reasons = _fit_property(prop, rows, so_far(), before)
        reported.append(
            rows.assign(property=prop, shipped=before, fitted=_model_values(prop, rows, so_far()), dropped=reasons)
        )
        reading.notes += _doubts(prop, reported[-1], shipped)
        reading.notes += [
            f"the {prop} of pure {name_of(CAS)} is refitted, for all of its mixtures" for CAS in curves[prop]
        ]
    if not any(curves.values()) and not any(pairs.values()):
        why = reading.skipped_lines() + ["pure liquids with a reference equation of state keep it"] * bool(reported)
        raise ValueError("\n  ".join([f"{reading.source}: nothing to fit", *why]))
    return FitResult(so_far().packs[0], pd.concat(reported, ignore_index=True), reading)


def fit(
    data: Any = None,
    *,
    components: Sequence[str] = (),
    property: str | None = None,
    unit: str | None = None,
    by: str | None = None,
    T: Any = None,
    values: Any = None,
    zs: Any = None,
    ws: Any = None,
    Vfls: Any = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    **file_options: str | None,
) -> FitResult:
    """Fit measurements of pure liquids and binaries, and save the pack to `out` if that is given.

    `data` is the path of a CSV, TSV, xlsx or ThermoML file, or a DataFrame with the same headers; `components`,
    `property`, `unit`, `by` and `T` (K) supply what the headers leave open, as do the `file_options`
    `temperature_unit`, `decimal`, `encoding` and `sheet`. Or leave `data` out, and give arrays: `T`, `values` and one
    of `zs`, `ws` and `Vfls`.

    >>> result = fit(components=["methanol", "water"], property="density", unit="g/cm3", T=293.15,
    ...              ws=[0.2, 0.4, 0.6, 0.8], values=[0.9666, 0.9345, 0.8946, 0.8469])
    >>> list(result.pack.pairs["density"])
    [('67-56-1', '7732-18-5')]
    """
    if (data is None) == (values is None) or (data is not None and not (zs is ws is Vfls is None and np.ndim(T) == 0)):
        raise ValueError("give either a file or DataFrame, or the arrays T=, values= and a composition")
    if out is not None and not overwrite and os.path.lexists(out):
        raise FileExistsError(f"{out} exists already; add --force (overwrite=True) to replace it")
    prop = property and property_key(property)
    hints = Hints(components, prop, unit, by, None if data is None or T is None else float(T), **file_options)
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
