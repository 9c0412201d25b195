"""Each kind of measurement as residuals of the NRTL parameters.

All tables have the columns cas1, cas2 (in sorted order), x1, T_K and source. An activity coefficient at infinite
dilution has x1 = 0 if it is that of cas1, and 1 if not. Each residual is in standard deviations, and those were chosen
by trial on held-out rows. `theta` has the unknowns of each row's pair.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd
from fluids.constants import R
from scipy.special import entr, expit, logit

from ...compounds.volatility import dimerises, molecular_volume
from ...equations.conditions import WATER
from ...equations.elementwise import Array
from ...equations.least_squares import Residuals
from ...equations.nrtl import BinaryNRTL
from ...gibbs.parameters.profiles import enthalpy_residual
from ...packs.entries import Pair
from ...packs.library import Library
from ...properties.equilibrium import BUBBLE_PRESSURE, EXCESS_ENTHALPY
from ...pure.liquid import catalog_liquid
from ..problem import sample

INFINITE_DILUTION = "infinite_dilution"
LIQUID_LIQUID = "liquid_liquid"
KINDS = (BUBBLE_PRESSURE.name, EXCESS_ENTHALPY.name, INFINITE_DILUTION, LIQUID_LIQUID)
DOF = 3.0
PRESSURE_DOF = 50.0
"""Student's degrees of freedom. Most large deviations in pressure are the equation's, so their tails are light."""
PRESSURE_NOISE = 0.005
VAPOR_NOISE = 0.014
SOLUBILITY_NOISE = 0.04
"""The standard deviations of ln P, of the vapour's mole fraction, and of a saturated liquid's ln(x1/x2)."""
REPEAT_DISCOUNT = 0.3
"""n rows of one series share its errors, and count as n^(1 − this)."""
BIN_WIDTH = 10.0
"""Mutual solubilities within this many kelvins count as one."""
DISTINCT = 1.5
"""Two saturated liquids are at least this far apart in ln(x1/x2), except near their critical point."""

Tables: TypeAlias = Mapping[str, pd.DataFrame]


def _partial_pressures(theta: Array, x: Array, T: Array, ln_Psat1: Array, ln_Psat2: Array) -> tuple[Array, Array]:
    """p_i = x_i γ_i Psat_i of both components, Pa."""
    ln_gamma1, ln_gamma2 = BinaryNRTL(theta, T).ln_gammas(x)
    return x * np.exp(ln_gamma1 + ln_Psat1), (1.0 - x) * np.exp(ln_gamma2 + ln_Psat2)


def _pressure_residual(
    theta: Array, x: Array, T: Array, ln_Psat1: Array, ln_Psat2: Array, ln_P: Array, noise: Array
) -> Array:
    """(ln(p1 + p2) − measured ln P) / noise."""
    p1, p2 = _partial_pressures(theta, x, T, ln_Psat1, ln_Psat2)
    return (np.log(p1 + p2) - ln_P) / noise


def _vapor_residual(
    theta: Array, x: Array, T: Array, ln_Psat1: Array, ln_Psat2: Array, y: Array, noise: Array
) -> Array:
    """(p1 / (p1 + p2) − measured y1) / noise."""
    p1, p2 = _partial_pressures(theta, x, T, ln_Psat1, ln_Psat2)
    return (p1 / (p1 + p2) - y) / noise


def _dilution_residual(theta: Array, x: Array, T: Array, ln_gamma: Array) -> Array:
    """The deviation from a measured ln γ at infinite dilution, over a scatter of 0.06 + 3 % of that."""
    return (BinaryNRTL(theta, T).gibbs(x) - ln_gamma) / (0.06 + 0.03 * np.abs(ln_gamma))


def _solubility_residual(
    theta: Array, logit_x: Array, T: Array, logit_other: Array, side: Array, noise: Array
) -> Array:
    """How far a saturated liquid at ln(x1/x2) = `logit_x` is from NRTL's, in ln(x1/x2), over the noise.

    At saturation the other liquid lies on this one's tangent to G/RT. Its height above that tangent, over the distance
    between the two and the thermodynamic factor, is the error to first order. If the other liquid is not measured
    (NaN), it is sought from the far pure end. `side` is +1 if this liquid is the one rich in component 1.
    """
    binary = BinaryNRTL(theta, T)
    x = expit(logit_x)
    ln_gamma1, ln_gamma2 = binary.ln_gammas(x)
    sought = np.broadcast_to(-20.0 * side, ln_gamma1.shape)
    for _ in range(5):  # substitution in equal ln(a1/a2), kept apart from this liquid
        other1, other2 = binary.ln_gammas(expit(sought))
        with_same_slope = logit_x + ln_gamma1 - ln_gamma2 - other1 + other2
        sought = -side * np.maximum(-side * with_same_slope, -side * logit_x + DISTINCT)
    other = expit(np.where(np.isnan(logit_other), sought, logit_other).clip(-30.0, 30.0))
    other1, other2 = binary.ln_gammas(other)
    ln_activity_ratio1 = np.log(other / x) + other1 - ln_gamma1
    ln_activity_ratio2 = np.log((1.0 - other) / (1.0 - x)) + other2 - ln_gamma2
    height = other * ln_activity_ratio1 + (1.0 - other) * ln_activity_ratio2
    factor = np.hypot(binary.thermodynamic_factor(x).clip(0.0, 1.0), 0.15)  # never zero
    return height / (np.abs(other - x) * factor * noise)


def _convexity_residual(theta: Array, first: Array, second: Array, T: Array, share: Array) -> Array:
    """A steep penalty where ΔG/RT of mixing, at this `share` of the way between two saturated liquids, is too low.

    It must lie above their chord, by a margin that grows with the gap, or a third liquid would form there.
    """
    binary = BinaryNRTL(theta, T)

    def gibbs_of_mixing(x: Array) -> Array:
        return x * (1.0 - x) * binary.gibbs(x) - entr(x) - entr(1.0 - x)

    at_first = gibbs_of_mixing(first)
    at_second = gibbs_of_mixing(second)
    above_chord = gibbs_of_mixing(first + share * (second - first)) - at_first - share * (at_second - at_first)
    return np.minimum(above_chord - 0.02 * (second - first) ** 4, 0.0) / 0.0002


def saturated_liquids(rows: pd.DataFrame, pair: Pair) -> list[tuple[float, float, float, float, int]]:
    """One pair's mutual solubilities, thinned to a median for each branch and 10 K.

    Each is ln(x1/x2), T, the other branch's ln(x1/x2) or NaN, the side (+1 if rich in component 1), and the count.
    """
    logits = logit(rows.x1.to_numpy().clip(1e-12, 1.0 - 1e-12))
    T = rows.T_K.to_numpy()
    low, high = np.quantile(logits, [0.03, 0.97])
    by_size = -0.8 * math.log(molecular_volume(pair[0]) / molecular_volume(pair[1]))  # where a gap is usually centred
    middle = 0.5 * (low + high) if low < by_size < high and high - low < 7.0 else by_size
    found = []
    bins = np.floor((T - 3.0) / BIN_WIDTH)
    for level in np.unique(bins):
        here = bins == level
        branches = {side: here & (side * (logits - middle) > 0.25) for side in (-1.0, 1.0)}
        medians = {side: float(np.median(logits[mine])) for side, mine in branches.items() if mine.any()}
        for side, value in medians.items():
            if abs(value - middle) > 0.4:
                mine = branches[side]
                found.append((value, float(np.median(T[mine])), medians.get(-side, math.nan), side, int(mine.sum())))
    return found


def upper_critical_temperature(rows: pd.DataFrame) -> float | None:
    """The temperature at which a pair's two liquids become one, if its hottest rows come near that."""
    logits = logit(rows.x1.to_numpy().clip(1e-12, 1.0 - 1e-12))
    T = rows.T_K.to_numpy()
    low, high = np.quantile(logits, [0.03, 0.97])
    hottest = logits[np.quantile(T, 0.97) - 3.0 < T]
    is_central = np.abs(hottest - 0.5 * (low + high)) < min(0.2 * (high - low), 0.8)
    return float(np.quantile(T, 0.97)) if is_central.sum() >= 2 and abs(0.5 * (low + high)) < 3.0 else None


def _without_weightless(rows: Residuals) -> Residuals:
    return rows.where(rows.weight > 0.0)


class ActivityMeasurements:
    """The measurements of many pairs, as tables by kind and as blocks of residuals."""

    def __init__(self, tables: Tables, pairs: Sequence[Pair], library: Library) -> None:
        self.pairs = pairs
        self.library = library
        places = {pair: k for k, pair in enumerate(pairs)}
        self.tables = {
            kind: rows.assign(pair=[places[pair] for pair in zip(rows.cas1, rows.cas2)]).sort_values(
                "pair", kind="stable"
            )
            for kind, rows in tables.items()
            if len(rows)
        }
        makers = dict(zip(KINDS, (self._bubble_points, self._enthalpies, self._dilutions, self._solubilities)))
        self.blocks = {kind: makers[kind](rows) for kind, rows in self.tables.items()}

    def all_rows(self) -> list[Residuals]:
        return [rows for blocks in self.blocks.values() for rows in blocks if len(rows.problem)]

    def _rows(self, deviations: Callable[..., Array], table: pd.DataFrame, *columns: Array) -> Residuals:
        """Residuals of a table's rows that have all of their `columns`, with each series' repeats discounted."""
        counts = table.groupby(["pair", "source"]).x1.transform("size").to_numpy()
        columns = (table.x1.to_numpy(), table.T_K.to_numpy(), *columns)
        weight = counts**-REPEAT_DISCOUNT * np.isfinite(columns).all(axis=0)
        return _without_weightless(Residuals(deviations, table.pair.to_numpy(), columns, weight, DOF))

    def _ln_vapor_pressures(self, CASs: pd.Series, T: Array) -> Array:
        values = np.empty(len(T))
        for CAS, index in CASs.groupby(CASs.to_numpy()).indices.items():
            values[index] = sample(catalog_liquid(CAS, self.library).ln_vapor_pressure, T[index])
        return values

    def _bubble_points(self, table: pd.DataFrame) -> list[Residuals]:
        """The residuals of the pressures, and those of the vapours' compositions where these are measured."""
        T = table.T_K.to_numpy()
        P = table.value.to_numpy()
        pures = [self._ln_vapor_pressures(CASs, T) for CASs in (table.cas1, table.cas2)]
        # An ideal vapour is less right at high pressure and with acids; low pressures are hard to measure.
        noise_factor = np.sqrt(1.0 + (P / 8e5) ** 2 + (2e3 / P))
        has_acid = np.array([any(map(dimerises, pair)) for pair in self.pairs])[table.pair.to_numpy()]
        y = table.y1.to_numpy(dtype=float) if "y1" in table else np.full(len(T), np.nan)
        return [
            self._rows(_pressure_residual, table, *pures, np.log(P), PRESSURE_NOISE * noise_factor)._replace(
                dof=PRESSURE_DOF
            ),
            self._rows(_vapor_residual, table, *pures, y, VAPOR_NOISE * noise_factor * np.where(has_acid, 3.0, 1.0)),
        ]

    def _enthalpies(self, table: pd.DataFrame) -> list[Residuals]:
        """The residuals of the heats of mixing, with a scatter of 4 J/mol and 1.2 % of an isotherm's largest."""
        unit = (table.x1 * (1.0 - table.x1) * R * table.T_K).to_numpy()
        size = table.value.abs().groupby([table.pair, table.source, table.T_K.round()]).transform("max").to_numpy()
        hot = 1.0 + (np.maximum(table.T_K.to_numpy() - 350.0, 0.0) / 25.0) ** 2  # these are under pressure
        rows = self._rows(enthalpy_residual, table, table.value.to_numpy() / unit, hot * (4.0 + 0.012 * size) / unit)
        # NRTL hardly follows the sharp minimum in cold water, and a heavy tail would write it off as outliers.
        is_aqueous = np.array([WATER in pair for pair in self.pairs])[rows.problem]
        # So those rows count again, with light tails.
        weight = 5.3 * rows.weight * (is_aqueous & (rows.columns[1] < 310.0))
        return [rows, _without_weightless(rows._replace(weight=weight, dof=60.0))]

    def _dilutions(self, table: pd.DataFrame) -> list[Residuals]:
        rows = self._rows(_dilution_residual, table, np.log(table.value.to_numpy()))
        return [rows._replace(weight=rows.weight**1.5)]  # compilations repeat a few measurements many times

    def _solubilities(self, table: pd.DataFrame) -> list[Residuals]:
        """The residuals of the saturated liquids, and the penalties at three points between each two of them."""
        found = [(k, *liquid) for k, rows in table.groupby("pair") for liquid in saturated_liquids(rows, self.pairs[k])]
        places, logits, T, other, side, count = np.array(found).reshape(-1, 6).T
        problem = places.astype(int)
        noise = SOLUBILITY_NOISE * (1.0 + 0.15 * np.abs(logits) + np.isnan(other))
        ties = np.repeat(np.flatnonzero(np.isfinite(other) & (side < 0.0)), 3)
        inside = expit(logits[ties]), expit(other[ties]), T[ties], np.tile([0.3, 0.5, 0.7], len(ties) // 3)
        return [
            Residuals(
                _solubility_residual, problem, (logits, T, other, side, noise), np.sqrt(count.clip(max=16.0)), DOF
            ),
            Residuals(_convexity_residual, problem[ties], inside, np.ones(len(ties)), 10.0),
        ]
