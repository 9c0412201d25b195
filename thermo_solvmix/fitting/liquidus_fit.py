"""The two branches of a binary's freezing points."""

import math

import numpy as np
import pandas as pd

from ..compounds.melting import known_crystal
from ..compounds.names import compound
from ..equations.conditions import WATER
from ..equations.elementwise import Array, Mask, rounded, significant
from ..equilibrium.freezing import Freezing, dilution, predicted_depression
from ..packs.entries import Pack, Pair
from ..packs.library import Library
from ..packs.liquidus import Liquidus, liquidus_terms
from .regression import robust_ridge, span_of

ICE_NOISE = 0.02
SOLID_NOISE = 0.4
"""The scatter of measured freezing points in K: of ice, and of another solid."""
NOISE_SHARE = 0.006
"""Their further scatter, relative to the depression."""
MAX_TERMS = 7
PRIOR_SIZE = 0.6
"""The prior size of a coefficient's departure from the prediction, relative to the depression. All by trial."""


def _fit_branch(library: Library, pair: Pair, x: Array, T: Array, sources: tuple[str, ...]) -> Liquidus | None:
    """The liquidus of a pair's first compound, by robust regression with the predicted one as the prior.

    `x` is the solid's mole fraction. Only a solid other than ice may have a melting point of its own, within about 2 K.
    """
    found = known_crystal(library, pair[0])
    if found is None or not len(x):
        return None
    s = dilution(x, pair[1])
    depression = found.Tm / T - 1.0
    is_ice = pair[0] == WATER
    count = min(MAX_TERMS, 3 + len(x) // 2)
    grid = s.max() * np.linspace(0.02, 1.0, 50) ** 2
    expected = predicted_depression(library, *pair, True, grid)
    # In Chebyshev's polynomials the coefficients are independent, and fall off.
    powers = [
        np.polynomial.Chebyshev.basis(k, [0.0, math.sqrt(s.max())]).convert(kind=np.polynomial.Polynomial).coef
        for k in range(count - 1)
    ]
    basis = np.array([np.eye(count)[0], *(np.pad(row, (1, count - 1 - len(row))) for row in powers)]).T
    slope = max(expected[-1], np.abs(depression).max()) / s.max()
    sizes = np.array([1e-9 if is_ice else 2.0 / found.Tm, *(PRIOR_SIZE * slope * 0.45 ** np.arange(count - 1))])
    on_grid = (liquidus_terms(grid, count) @ basis)[:, 1:] / grid[:, None]
    prior = np.append(0.0, np.linalg.lstsq(on_grid, expected / grid, rcond=None)[0])
    design = liquidus_terms(s, count) @ basis
    noise = np.hypot((ICE_NOISE if is_ice else SOLID_NOISE) / found.Tm, NOISE_SHARE * depression)
    change, held_out = robust_ridge(design, depression - design @ prior, noise, sizes)
    error = np.quantile(np.abs(held_out) / np.maximum(np.abs(depression), 20.0 * noise), 0.95)
    coefficients = rounded((basis @ (prior + change)).round(9), 8)
    x_range = (round(float(x.min()), 6), 1.0)
    return Liquidus(coefficients, x_range, span_of(T, 2), significant(error, 2), len(x), sources)


def _branch_temperatures(library: Library, pair: Pair, x: Array) -> Array:
    """Where each component of a pair would crystallise, in K, at the first's fractions `x`; 0 for never."""
    freezing = Freezing(pair, [compound(CAS).MW for CAS in pair], library, True)
    T = np.zeros((2, len(x)))
    for branch in freezing.branches([x, 1.0 - x]):
        T[branch.place] = branch.T
    return T


def _first_is_solid(library: Library, pair: Pair, x: Array, T: Array) -> Mask:
    """In which rows the first component is the solid. They part at the lowest, which goes by the nearer prediction."""
    predicted = _branch_temperatures(library, pair, x)
    lowest = T.argmin()
    is_first = np.abs(predicted[0] - T) < np.abs(predicted[1] - T)
    for side, rows in enumerate((x > x[lowest], x < x[lowest])):
        # A few stray rows beyond the lowest one do not show another solid that melts far too low.
        if np.any(rows) and np.median(predicted[side, rows] / T[rows]) > 0.7:
            is_first[rows] = side == 0
    return is_first


def _fit_pair(library: Library, pair: Pair, rows: pd.DataFrame) -> dict[Pair, Liquidus]:
    """The liquidus of each component of a pair that crystallises in its rows, fitted twice to settle the eutectic."""
    x = rows.x1.to_numpy()
    T = rows.value.to_numpy()
    is_first = _first_is_solid(library, pair, x, T)
    members = [is_first, ~is_first]
    entries = dict[Pair, Liquidus]()
    for _ in range(2):
        for order, share, mine in zip((pair, pair[::-1]), (x, 1.0 - x), members):
            sources = tuple(rows.source[mine].value_counts(sort=False).index)
            entry = _fit_branch(library, order, share[mine], T[mine], sources)
            if entry:
                entries[order] = entry
        # A solid that would lie above the other's rows is tied to the nearest of them, as to a eutectic.
        found = _branch_temperatures(Library((Pack("", liquidus=dict(entries)), *library.packs)), pair, x)
        for mine, too_high, share in zip(members, found > T + SOLID_NOISE, (x, 1.0 - x)):
            if np.any(too_high & ~mine):
                mine[np.where(too_high & ~mine, share, 0.0).argmax()] = True
    return entries


def fit_liquidus(rows: pd.DataFrame, library: Library) -> dict[Pair, Liquidus]:
    """The liquidus of each solid of each binary among the rows, on top of the activities in `library`."""
    entries: dict[Pair, Liquidus] = {}
    for pair, group in rows[(rows.cas2 != "") & (rows.cas3 == "")].groupby(["cas1", "cas2"]):
        entries.update(_fit_pair(library, pair, group))
    return entries
