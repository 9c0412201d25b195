"""Each liquid's response to pressure, from measurements and from reference equations.

The weights, noises and priors here were chosen by trial, on plots of the fits.
"""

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
from ..equations.elementwise import Array, rounded, significant
from ..equations.tait import DENSITY_POWER, TYPICAL_TAIT_C, tait_compression
from ..errors import MissingDataError, require
from ..fitting.problem import ln_pure_value, sample
from ..fitting.regression import span_of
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
PRESSURES = np.array([0.2, 2.0, 5.0, 10.0, 20.0, 40.0, 70.0, 100.0, 150.0, 200.0]) * 1e6
"""The pressures above saturation, in Pa, at which a reference equation is sampled."""
MIN_P_SPAN = 8e6
"""A liquid's rows must span this many Pa to be fitted."""
LOW_PRESSURE = 10.5e6
"""A density below this many Pa can be brought to one atmosphere without loss."""
NOISE_SHARE = 0.004
"""The part of a row's noise that grows with the pressure's effect, as a share of that effect."""
SOURCE_ROWS = 60.0
REFERENCE_ROWS = 400.0
"""How many rows a laboratory, and a reference equation, count as, however many they have."""
T_SPANS = (15.0, 60.0, 120.0, 200.0, 280.0)
"""The polynomial in temperature gets one more term for each of these spans, in K, that the rows exceed."""


def read_compressed(folder: Path, prop: Property) -> pd.DataFrame | None:
    """The rows under pressure, with the column P_Pa."""
    return read_if_present(folder / FOLDER, prop, ("P_Pa",))


def reference_rows(prop: Property) -> pd.DataFrame:
    """CoolProp's pure fluids, as liquids from the triple point to near the critical one."""
    coolprop = require("CoolProp.CoolProp", "bank")
    found = []
    for fluid in sorted(coolprop.get_global_param_string("FluidsList").split(",")):
        CAS = coolprop.get_fluid_param_string(fluid, "CAS")
        low, Tc, highest = (coolprop.PropsSI(name, fluid) for name in ("Tmin", "Tcrit", "pmax"))
        if not known_compound(CAS) or Tc < 100.0:
            continue
        for T in np.linspace(max(low + 1.0, 0.42 * Tc), 0.92 * Tc, 16).tolist():
            with suppress(ValueError):  # it has no equation for this property, or the state is solid
                P = PRESSURES[highest > PRESSURES] + coolprop.PropsSI("P", "T", T, "Q", 0.0, fluid)
                values = coolprop.PropsSI(prop.coolprop_key, "T", T, "P", P, fluid)
                for pressure, value in zip(P, values):
                    if 0.0 < value < math.inf:
                        found.append((CAS, "", T, pressure, value, REFERENCE))
    return pd.DataFrame(found, columns=["cas1", "cas2", "T_K", "P_Pa", "value", "source"])


class _Isotherms:
    """One liquid's rows under pressure.

    Each isotherm of a source has a level of its own, so that only the pressure's effect is fitted.
    """

    def __init__(self, prop: Property, rows: pd.DataFrame, liquid: CatalogLiquid) -> None:
        self.T = rows.T_K.to_numpy()
        self.P = rows.P_Pa.to_numpy()
        self.y = np.log(rows.value.to_numpy()) - sample(partial(ln_pure_value, liquid, prop), self.T)
        self.delta_P = np.array([liquid.compressed.delta_P(T, P) for T, P in zip(self.T.tolist(), self.P.tolist())])
        self.isotherm = rows.groupby([rows.source, rows.T_K.round()]).ngroup().to_numpy()
        self.sources = tuple(rows.source.value_counts().index[:4])

        is_reference = rows.source == REFERENCE
        rows_of_source = rows.groupby("source").T_K.transform("size").to_numpy()
        self.weight = np.minimum(np.where(is_reference, REFERENCE_ROWS, SOURCE_ROWS) / rows_of_source, 3.0) ** 0.5
        scatter = np.where(is_reference, 0.1, 2.0) * prop.priors.noise
        # One C cannot hold at all temperatures, so the hot rows and the highest pressures count less.
        heat_factor = 1.0 + (self.T / (0.65 * (liquid.objects.Tc or math.inf))) ** 8
        self.noise = scatter + NOISE_SHARE * heat_factor * np.abs(self.y) * (1.0 + 6.0 * np.abs(self.y))
        self.level_prior = (self.noise / (10.0 * prop.priors.offset)) ** 2

        span = float(np.ptp(self.T))
        self.scaled_T = (self.T - self.T.mean()) / max(span / 2.0, 30.0)
        self.terms = 1 + sum(span > least for least in T_SPANS)

    def deviations(self, effect: Array) -> Array:
        """Each row's deviation from an `effect` of the pressure on ln(value), less the level of its isotherm."""
        deviations = self.y - effect
        weights = self.noise**-2.0
        rows_of_isotherm = np.bincount(self.isotherm)[self.isotherm]
        total_weights = np.bincount(self.isotherm, weights * (1.0 + self.level_prior / rows_of_isotherm))
        levels = np.bincount(self.isotherm, weights * deviations) / total_weights
        return deviations - levels[self.isotherm]

    def fit(
        self, effect: Callable[[Array, float], Array], prior: tuple[float, float], spreads: tuple[float, float, float]
    ) -> PressureCurve:
        """Fit a polynomial in temperature and one more constant, by a soft L1 loss.

        Args:
            effect: The effect on ln(value) of each row, from the polynomial's values and the constant.
            prior: The expected level of the polynomial, and the expected constant.
            spreads: The standard deviations of that level, of the polynomial's other terms, and of the constant.
        """
        design = np.polynomial.chebyshev.chebvander(self.scaled_T, self.terms - 1)
        start = np.array([prior[0], *[0.0] * (self.terms - 1), prior[1]])
        sizes = np.array([spreads[0], *[spreads[1]] * (self.terms - 1), spreads[2]])

        def residuals(theta: Array) -> Array:
            z = self.deviations(effect(design @ theta[:-1], theta[-1])) / self.noise
            robust = self.weight * z * np.sqrt(2.0 / (1.0 + np.sqrt(1.0 + z**2)))
            return np.concatenate([robust, (theta - start) / sizes])

        theta = least_squares(residuals, start, x_scale=sizes, ftol=1e-7).x
        polynomial = design @ theta[:-1]
        fitted = effect(polynomial, theta[-1])
        scatter = np.quantile(np.abs(self.deviations(fitted)), 0.8) / np.quantile(np.abs(fitted), 0.8)
        coefficients = np.polynomial.polynomial.polyfit((self.T - T_REFERENCE) / 100.0, polynomial, self.terms - 1)
        return PressureCurve(
            coefficients=rounded(coefficients, 7),
            bend=round(float(theta[-1]), 5),
            T_range=span_of(self.T, 2),
            P_max=significant(self.P.max(), 3),
            error=round(math.hypot(0.02, 4.0 * scatter), 3),
            points=len(self.T),
            sources=self.sources,
        )


def _fit_tait(isotherms: _Isotherms, liquid: CatalogLiquid) -> PressureCurve:
    """Fit V/V0 = 1 − C ln(1 + ΔP/K) to densities, where ln(K / ρ0⁸) is a polynomial in temperature."""
    scale = (1e-6 * liquid.MW / sample(liquid.volume, isotherms.T)) ** DENSITY_POWER

    def compression(polynomial: Array, C: float) -> Array:
        return np.asarray(tait_compression(isotherms.delta_P, np.exp(polynomial) * scale, C))

    spread_of_C = 0.03 if REFERENCE in isotherms.sources else 0.005
    return isotherms.fit(compression, (estimated_tait_constant(liquid), TYPICAL_TAIT_C), (1.0, 0.15, spread_of_C))


def _fit_response(prop: Property, isotherms: _Isotherms, liquid: CatalogLiquid) -> PressureCurve:
    """Fit ln(value / value0) = c (a + b c/(1 + 2c)), where c = ln(V0/V) and a is a polynomial in temperature."""
    c = np.array([liquid.compressed.compression(T, P) for T, P in zip(isotherms.T.tolist(), isotherms.P.tolist())])

    def response(a: Array, b: float) -> Array:
        return c * (a + b * c / (1.0 + 2.0 * c))

    slope, curvature = liquid.compressed.typical_response(prop, float(np.median(isotherms.T)))
    return isotherms.fit(response, (slope, curvature), (slope, 0.3 * slope, slope))


def ambient_rows(compressed: pd.DataFrame, known: pd.DataFrame) -> pd.DataFrame:
    """Pure densities from the lowest pressures, brought to one atmosphere, at temperatures that `known` lacks."""
    low = compressed[(compressed.cas2 == "") & (compressed.P_Pa <= LOW_PRESSURE)].sort_values("P_Pa", kind="stable")
    low = low[~low.assign(T_K=low.T_K.round()).duplicated(["cas1", "source", "T_K"])]
    found = []
    for CAS, rows in low.groupby("cas1"):
        liquid = catalog_liquid(CAS, Library(()))
        measured = known.T_K[(known.cas1 == CAS) | (known.cas2 == CAS)]
        is_new = ~rows.T_K.between(measured.min() - 10.0, measured.max() + 10.0)
        is_cool = 0.75 * (liquid.objects.Tc or 700.0) > rows.T_K
        for row in rows[is_new & is_cool].itertuples():
            with suppress(MissingDataError):
                value = row.value * math.exp(-liquid.compressed.compression(row.T_K, row.P_Pa))
                source = f"{row.source} (from its lowest pressure)"
                found.append(Measurement(DENSITY.name, (CAS, ""), 1.0, row.T_K, value, source))
    return from_measurements(found)


def fit_pressure_curves(prop: Property, measured: pd.DataFrame | None, library: Library) -> dict[str, PressureCurve]:
    """A pressure curve for each liquid whose pure rows span enough pressure.

    For a property other than the density, `library` must have the densities' curves already.
    """
    curves = {}
    all_rows = pd.concat([measured, reference_rows(prop)], ignore_index=True)
    for CAS, rows in all_rows[all_rows.cas2 == ""].groupby("cas1"):
        liquid = catalog_liquid(CAS, library)
        T = rows.T_K.to_numpy()
        is_known = np.isfinite(sample(partial(ln_pure_value, liquid, prop), T) + sample(liquid.volume, T))
        is_subcritical = 0.93 * (liquid.objects.Tc or math.inf) > T
        rows = rows[is_known & is_subcritical]
        if len(rows) >= 4 and np.ptp(rows.P_Pa) >= MIN_P_SPAN:
            isotherms = _Isotherms(prop, rows, liquid)
            curves[CAS] = _fit_tait(isotherms, liquid) if prop is DENSITY else _fit_response(prop, isotherms, liquid)
    return curves
