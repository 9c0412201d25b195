"""Each liquid's response to pressure, from measurements and from reference equations."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from ..compounds.names import known_compound
from ..equations.conditions import T_REFERENCE
from ..equations.elementwise import Array, rounded
from ..equations.tait import DENSITY_POWER, TYPICAL_TAIT_C, tait_compression
from ..errors import MissingDataError, require
from ..fitting.problem import ln_pure_value, sample
from ..packs.entries import Measurement
from ..packs.library import Library
from ..packs.pressure_curve import PressureCurve
from ..properties import DENSITY, Property
from ..pure.liquid import CatalogLiquid, catalog_liquid
from ..pure.pressure import estimated_tait_constant
from ..readers.rows import from_measurements
from .measurements import read_if_present

FOLDER = "pressure"
REFERENCE = "reference equation (through CoolProp)"
PRESSURES = np.array([0.2, 2.0, 5.0, 10.0, 20.0, 40.0, 70.0, 100.0, 150.0, 200.0]) * 1e6  # above saturation
LEAST_SPAN = 8e6  # Pa
LOW_PRESSURE = 10.5e6  # Pa
NOISE_SHARE = 0.004  # of the pressure's effect


def read_compressed(folder: Path, prop: Property) -> pd.DataFrame | None:
    """The rows under pressure, with the column P_Pa."""
    return read_if_present(folder / FOLDER, prop, ("P_Pa",))


def reference_rows(prop: Property) -> pd.DataFrame:
    """CoolProp's pure fluids, as liquids from the triple point to near the critical one."""
    coolprop, found = require("CoolProp.CoolProp", "bank"), []
    for fluid in sorted(coolprop.get_global_param_string("FluidsList").split(",")):
        CAS = coolprop.get_fluid_param_string(fluid, "CAS")
        low, Tc, highest = (coolprop.PropsSI(name, fluid) for name in ("Tmin", "Tcrit", "pmax"))
        if not known_compound(CAS) or Tc < 100.0:
            continue
        for T in np.linspace(max(low + 1.0, 0.42 * Tc), 0.92 * Tc, 16).tolist():
            with suppress(ValueError):  # it has no equation for this property, or the state is solid
                P = PRESSURES[highest > PRESSURES] + coolprop.PropsSI("P", "T", T, "Q", 0.0, fluid)
                values = coolprop.PropsSI(prop.coolprop_key, "T", T, "P", P, fluid)
                found += [(CAS, "", T, *row, REFERENCE) for row in zip(P, values) if 0.0 < row[1] < math.inf]
    return pd.DataFrame(found, columns=["cas1", "cas2", "T_K", "P_Pa", "value", "source"])


class _Rows:
    """One liquid's. Each isotherm of a source has a level of its own, so only the pressure's effect is fitted."""

    def __init__(self, prop: Property, rows: pd.DataFrame, liquid: CatalogLiquid) -> None:
        self.T, self.P = rows.T_K.to_numpy(), rows.P_Pa.to_numpy()
        self.y = np.log(rows.value.to_numpy()) - sample(partial(ln_pure_value, liquid, prop), self.T)
        self.rise = np.array([liquid.compressed.delta_P(*state) for state in zip(self.T.tolist(), self.P.tolist())])
        self.series = rows.groupby([rows.source, rows.T_K.round()]).ngroup().to_numpy()
        self.sources = tuple(rows.source.value_counts().index[:4])
        # A source counts as a few dozen rows, however many it has; a reference equation as several sources.
        worth = np.where(rows.source == REFERENCE, 400.0, 60.0)
        self.weight = np.minimum(worth / rows.groupby("source").T_K.transform("size").to_numpy(), 3.0) ** 0.5
        # One C cannot hold at all temperatures, so the hot rows and the highest pressures count less.
        scatter = np.where(rows.source == REFERENCE, 0.1, 2.0) * prop.priors.noise
        hot = 1.0 + (self.T / (0.65 * (liquid.objects.Tc or math.inf))) ** 8
        self.noise = scatter + NOISE_SHARE * hot * np.abs(self.y) * (1.0 + 6.0 * np.abs(self.y))
        self.level_prior = (self.noise / (10.0 * prop.priors.offset)) ** 2
        span = float(np.ptp(self.T))
        self.t = (self.T - self.T.mean()) / max(span / 2.0, 30.0)
        self.count = 1 + sum(span > least for least in (15.0, 60.0, 120.0, 200.0, 280.0))

    def deviations(self, effect: Array) -> Array:
        deviations = self.y - effect
        weights = self.noise**-2.0
        levels = np.bincount(self.series, weights * deviations) / np.bincount(
            self.series, weights * (1.0 + self.level_prior / np.bincount(self.series)[self.series])
        )
        return deviations - levels[self.series]

    def fit(
        self, effect: Callable[[Array, float], Array], prior: tuple[float, float], spreads: tuple[float, float, float]
    ) -> PressureCurve:
        """`effect` is of the polynomial and the bend. The `spreads` are of the level, the shape and the bend."""
        design = np.polynomial.chebyshev.chebvander(self.t, self.count - 1)
        start, sizes = (
            np.array([prior[0], *[0.0] * (self.count - 1), prior[1]]),
            np.array([spreads[0], *[spreads[1]] * (self.count - 1), spreads[2]]),
        )

        def residuals(theta: Array) -> Array:
            z = self.deviations(effect(design @ theta[:-1], theta[-1])) / self.noise
            return np.concatenate(
                [self.weight * z * np.sqrt(2.0 / (1.0 + np.sqrt(1.0 + z**2))), (theta - start) / sizes]
            )

        theta = least_squares(residuals, start, x_scale=sizes, ftol=1e-7).x
        found = effect(design @ theta[:-1], theta[-1])
        scatter = np.quantile(np.abs(self.deviations(found)), 0.8) / np.quantile(np.abs(found), 0.8)
        coefficients = np.polynomial.polynomial.polyfit(
            (self.T - T_REFERENCE) / 100.0, design @ theta[:-1], self.count - 1
        )
        T_range, error = (round(float(self.T.min()), 2), round(float(self.T.max()), 2)), math.hypot(0.02, 4.0 * scatter)
        return PressureCurve(
            rounded(coefficients, 7),
            round(float(theta[-1]), 5),
            T_range,
            float(f"{self.P.max():.3g}"),
            round(error, 3),
            len(self.T),
            self.sources,
        )


def _fit_liquid(prop: Property, rows: pd.DataFrame, liquid: CatalogLiquid) -> PressureCurve:
    data = _Rows(prop, rows, liquid)
    if prop is DENSITY:
        scale = (1e-6 * liquid.MW / sample(liquid.volume, data.T)) ** DENSITY_POWER
        return data.fit(
            lambda polynomial, C: np.asarray(tait_compression(data.rise, np.exp(polynomial) * scale, C)),
            (estimated_tait_constant(liquid), TYPICAL_TAIT_C),
            (1.0, 0.15, 0.03 if REFERENCE in data.sources else 0.005),
        )
    c = np.array([liquid.compressed.compression(*state) for state in zip(data.T.tolist(), data.P.tolist())])
    T = float(np.median(data.T))
    slope, bend = liquid.compressed.typical_response(prop, T)
    return data.fit(
        lambda polynomial, bend: c * (polynomial + bend * c / (1.0 + 2.0 * c)),
        (slope, bend),
        (slope, 0.3 * slope, slope),
    )


def ambient_rows(compressed: pd.DataFrame, known: pd.DataFrame) -> pd.DataFrame:
    """Pure densities from the lowest pressures, brought to one atmosphere, at temperatures that `known` lacks."""
    low = compressed[(compressed.cas2 == "") & (compressed.P_Pa <= LOW_PRESSURE)].sort_values("P_Pa", kind="stable")
    low = low[~low.assign(T_K=low.T_K.round()).duplicated(["cas1", "source", "T_K"])]
    found = []
    for CAS, rows in low.groupby("cas1"):
        liquid, measured = catalog_liquid(CAS, Library(())), known.T_K[(known.cas1 == CAS) | (known.cas2 == CAS)]
        is_new = ~rows.T_K.between(measured.min() - 10.0, measured.max() + 10.0)
        for row in rows[is_new & (0.75 * (liquid.objects.Tc or 700.0) > rows.T_K)].itertuples():
            with suppress(MissingDataError):
                value = row.value * math.exp(-liquid.compressed.compression(row.T_K, row.P_Pa))
                found.append(
                    Measurement(
                        DENSITY.name, (CAS, ""), 1.0, row.T_K, value, f"{row.source} (from its lowest pressure)"
                    )
                )
    return from_measurements(found)


def fit_pressure_curves(prop: Property, measured: pd.DataFrame | None, library: Library) -> dict[str, PressureCurve]:
    """Of the liquids whose pure rows span enough pressure. `library` has the densities' responses for the others."""
    curves = {}
    rows = pd.concat([measured, reference_rows(prop)], ignore_index=True)
    for CAS, mine in rows[rows.cas2 == ""].groupby("cas1"):
        liquid = catalog_liquid(CAS, library)
        is_known = np.isfinite(
            sample(partial(ln_pure_value, liquid, prop), T := mine.T_K.to_numpy()) + sample(liquid.volume, T)
        )
        mine = mine[is_known & (0.93 * (liquid.objects.Tc or math.inf) > mine.T_K)]
        if len(mine) >= 4 and np.ptp(mine.P_Pa) >= LEAST_SPAN:
            curves[CAS] = _fit_liquid(prop, mine, liquid)
    return curves
