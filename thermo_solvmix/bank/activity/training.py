"""Training the predictor of activity coefficients on the fitted pairs. The noises here were chosen by trial."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from ...equations.elementwise import Array, Indices
from ...fitting.activity.residuals import INFINITE_DILUTION, LIQUID_LIQUID, ActivityMeasurements
from ...fitting.regression import widest_gap
from ...gibbs.parameters.predictor import ASINH_SCALES, PARITIES, QUANTITIES, structure_descriptors
from ...gibbs.parameters.profiles import PROFILE_SIZE, profile_of
from ...gibbs.parameters.unifac import unifac_profile
from ...properties.equilibrium import EXCESS_ENTHALPY
from .. import gaussian_process
from ..gaussian_process import Kernels
from ..splits import hashes
from ..training import MIN_SPREAD

TUNED_PAIRS = 1500
"""The kernels are tuned on this many pairs, and then given all."""
WIDEST_GAP = 0.45
"""Rows with a wider gap in mole fraction do not fix the middle of a pair's curve."""


def _noises(measurements: ActivityMeasurements) -> dict[str, Array]:
    """By quantity, pair and direction: the standard deviation that the measurements leave; infinite without any."""
    noises = {quantity: np.full((len(measurements.pairs), 2), np.inf) for quantity in QUANTITIES}
    for kind, table in measurements.tables.items():
        for k, x in table.groupby("pair").x1:
            if kind == INFINITE_DILUTION:
                noises["end"][k, x.unique().astype(int)] = 0.04
            elif kind == LIQUID_LIQUID:
                noises["end"][k] = noises["end"][k].clip(max=0.3)
            elif widest_gap(x.to_numpy()) < WIDEST_GAP and kind == EXCESS_ENTHALPY.name:
                noises["heat"][k] = 0.02
            elif widest_gap(x.to_numpy()) < WIDEST_GAP:
                noises["middle"][k] = 0.04
                noises["end"][k] = noises["end"][k].clip(max=0.1)
    return noises


def _tuned(
    descriptors: Array, pairs: Indices, values: Array, noises: Array, tick: Callable[[], object]
) -> list[Kernels]:
    """The symmetric and the antisymmetric kernels, from pairs that are known in both directions."""
    used, places = np.unique(pairs, return_inverse=True)
    own_noise = 0.25 * (noises**2).sum(1)
    kernels = []
    for parity in (1.0, -1.0):
        targets = 0.5 * (values[:, 0] + parity * values[:, 1])
        if targets.any():
            kernels.append(
                gaussian_process.tune(descriptors[used], places.reshape(pairs.shape), targets, own_noise, parity, tick)
            )
        else:
            kernels.append(kernels[0]._replace(mix=0.0 * kernels[0].mix, noise=np.zeros(1)))
    return kernels


def _weights(kernels: Sequence[Kernels], descriptors: Array, pairs: Indices, values: Array, noises: Array) -> Array:
    """The weights K⁻¹ y of the ordered pairs in a prediction.

    Pairs that fit none of the others are given more noise, and all is solved once more.
    """
    covariance = np.zeros((len(values), len(values)))
    between = (k for part in kernels for k in part.between_compounds(descriptors))
    for k, parity in zip(between, PARITIES):
        first, second = k[pairs[0]], k[pairs[1]]
        covariance += first.take(pairs[0], axis=1) * second.take(pairs[1], axis=1)
        covariance += parity * first.take(pairs[1], axis=1) * second.take(pairs[0], axis=1)
    variances = noises**2 + sum(float(np.quantile(part.noise, 0.1)) for part in kernels)
    for _ in range(2):
        weights = cho_solve(cho_factor(covariance + np.diag(variances), overwrite_a=True, check_finite=False), values)
        variances = variances * np.maximum(1.0, weights**2 * variances / 1.5)
    return weights


def train_activities(
    measurements: ActivityMeasurements, theta: Array, tick: Callable[[], object]
) -> dict[str, np.ndarray]:
    """The arrays of an `ActivityPredictor`."""
    described = {
        CAS: structure_descriptors(CAS) for CAS in sorted({CAS for pair in measurements.pairs for CAS in pair})
    }
    CASs = [CAS for CAS, vector in described.items() if vector is not None]
    table = np.array([described[CAS] for CAS in CASs])
    positions = {CAS: k for k, CAS in enumerate(CASs)}
    centre = table.mean(0)
    spread = table.std(0).clip(MIN_SPREAD)
    descriptors = ((table - centre) / spread).astype(np.float32)
    arrays: dict[str, np.ndarray] = {
        "CASs": np.array(CASs),
        "descriptors": descriptors,
        "centre": centre,
        "spread": spread,
    }

    pairs = np.array([[positions.get(CAS, -1) for CAS in pair] for pair in measurements.pairs])
    estimates = [unifac_profile(*pair) for pair in measurements.pairs]
    by_unifac = np.array([np.full(PROFILE_SIZE, np.nan) if profile is None else profile for profile in estimates])
    fitted = profile_of(theta)
    all_noises = _noises(measurements)
    shuffled = np.argsort(hashes(map(" ".join, measurements.pairs)), kind="stable")
    for (kind, asinh_scale), (quantity, places) in product(ASINH_SCALES.items(), QUANTITIES.items()):
        values = np.arcsinh((fitted if kind == "whole" else fitted - by_unifac)[:, places] / asinh_scale)
        noises = all_noises[quantity] * (1.0 + 0.25 * np.abs(fitted[:, places])) / asinh_scale / np.cosh(values)
        is_known = np.isfinite(values) & np.isfinite(noises) & (pairs.min(1) >= 0)[:, None]
        both = shuffled[is_known[shuffled].all(1)][:TUNED_PAIRS]
        kernels = _tuned(descriptors.astype(float), pairs[both].T, values[both], noises[both], tick)
        if places[0] == places[1]:
            is_known[:, 1] = False  # the other direction says the same
        ordered = np.hstack([pairs[is_known[:, 0]].T, pairs[is_known[:, 1]].T[::-1]])
        targets = values.T[is_known.T]
        process = f"{kind} {quantity}"
        arrays[f"{process} weights"] = _weights(
            kernels, descriptors.astype(float), ordered, targets, noises.T[is_known.T]
        )
        arrays[f"{process} pairs"] = ordered.astype(np.int16)
        arrays[f"{process} scales"] = np.concatenate([part.scales for part in kernels])
        arrays[f"{process} mix"] = np.concatenate([part.mix for part in kernels])
        arrays[f"{process} limits"] = np.array([targets.min(), targets.max()])
    return arrays
