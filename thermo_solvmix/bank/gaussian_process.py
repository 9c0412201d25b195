"""A Gaussian process over unordered pairs of compounds, with its kernels tuned by marginal likelihood."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from ..equations.elementwise import Array, Indices
from ..equations.kernel import similarity

STEPS, LEARNING_RATE = 60, 0.12
SCALE_PRIOR = 1.0  # standard deviation of the logarithm of a descriptor's scale
STUDENT_DOF = 4.0


class Kernels(NamedTuple):
    scales: Array
    """By kernel and descriptor."""
    mix: Array
    """By kernel: the weights of `similarity`."""
    noise: Array
    """The variance of each pair."""

    def between_compounds(self, descriptors: Array) -> list[Array]:
        same = np.eye(len(descriptors))
        return [similarity(descriptors * s, descriptors * s, same, mix) for s, mix in zip(self.scales, self.mix)]


def _blocks(k: Array, pairs: Indices) -> tuple[Array, Array, Array]:
    first, second = k[pairs[0]], k[pairs[1]]
    return first.take(pairs[0], axis=1), second.take(pairs[1], axis=1), first.take(pairs[1], axis=1)


def _precision(blocks: list[tuple[Array, Array, Array]], noise: Array, parity: float) -> Array:
    covariance = sum(firsts * seconds + parity * crossed * crossed.T for firsts, seconds, crossed in blocks)
    factor, failed = lapack.dpotrf(covariance + np.diag(noise), lower=True, overwrite_a=True)
    if failed:
        raise ArithmeticError("the covariance of the pairs is not positive definite")
    lower = lapack.dpotri(factor, lower=True, overwrite_c=True)[0]
    return lower + np.tril(lower, -1).T


def solve(kernels: Kernels, descriptors: Array, pairs: Indices, targets: Array, parity: float) -> tuple[Array, Array]:
    """The pairs' weights in a prediction, and each pair's own prediction from all the others."""
    precision = _precision([_blocks(k, pairs) for k in kernels.between_compounds(descriptors)], kernels.noise, parity)
    weights = precision @ targets
    return weights, targets - weights / np.diag(precision)[:, None]


def _gradients(
    kernels: Kernels, descriptors: Array, pairs: Indices, targets: Array, parity: float
) -> tuple[Array, Array, Array, Array]:
    """Of the log likelihood, in the logarithms of scales, mix and noise; and the standardised held-out residuals."""
    blocks = [_blocks(k.astype(np.float32), pairs) for k in kernels.between_compounds(descriptors)]
    precision = _precision(blocks, kernels.noise, parity)
    weights = precision @ targets
    pull = (0.5 * (np.outer(weights, weights) - precision)).astype(np.float32)
    count, ones = len(descriptors), np.ones(len(targets), dtype=np.float32)
    first, second = (sparse.csr_matrix((ones, (side, np.arange(len(side)))), (count, len(side))) for side in pairs)
    by_scale, by_mix = [], []
    for (firsts, seconds, crossed), scales, mix in zip(blocks, kernels.scales, kernels.mix):
        across = parity * (first @ (pull * crossed.T)) @ second.T
        G = (first @ (pull * seconds)) @ first.T + (second @ (pull * firsts)) @ second.T + across + across.T
        z = descriptors * scales
        products = z @ z.T
        distance = np.sqrt(3.0 * (np.diag(products)[:, None] + np.diag(products) - 2.0 * products).clip(0.0))
        decay = np.exp(-distance)
        by_mix.append(mix * [G.sum(), (G * (1.0 + distance) * decay).sum(), (G * products).sum(), np.trace(G)])
        H = G * decay
        by_scale.append(-6.0 * mix[1] * (H.sum(1) @ z**2 - (z * (H @ z)).sum(0)) + 2.0 * mix[2] * (z * (G @ z)).sum(0))
    return np.array(by_scale), np.array(by_mix), np.diag(pull) @ kernels.noise, weights / np.sqrt(np.diag(precision))


def tune(
    descriptors: Array, pairs: Indices, targets: Array, own_noise: Array, parity: float, tick: Callable[[], object]
) -> Kernels:
    """Climb the marginal likelihood with Adam, inflating the noise of pairs that fit none of the others."""
    width = descriptors.shape[1]
    start_scales = np.log(np.outer([0.06, 0.2], np.ones(width)))
    size = targets.std()
    start = np.concatenate(
        [
            start_scales.ravel(),
            np.log(size * np.array([0.1, 1.0, 0.1, 0.002, 0.01, 0.1, 0.01, 0.005])),
            [np.log(0.01 * size**2)],
        ]
    )
    theta, momentum, energy, inflation = start.copy(), np.zeros_like(start), np.zeros_like(start), np.ones(len(targets))

    def unpack() -> Kernels:
        values = np.exp(theta)
        noise = (values[-1] + own_noise) * inflation + 1e-4 * size**2
        return Kernels(values[: 2 * width].reshape(2, width), values[2 * width : -1].reshape(2, 4), noise)

    for step in range(1, STEPS + 1):
        by_scale, by_mix, by_noise, surprise = _gradients(unpack(), descriptors, pairs, targets, parity)
        by_scale -= (theta[: 2 * width].reshape(2, width) - start_scales) / SCALE_PRIOR**2
        gradient = np.concatenate([by_scale.ravel(), by_mix.ravel(), [by_noise]])
        momentum, energy = 0.8 * momentum + 0.2 * gradient, 0.95 * energy + 0.05 * gradient**2
        rate = LEARNING_RATE * min(1.0, 3.0 * (1.0 - step / (STEPS + 1)))
        theta += rate * momentum / (1.0 - 0.8**step) / (np.sqrt(energy / (1.0 - 0.95**step)) + 1e-9)
        inflation = np.maximum(1.0, inflation**0.7 * ((STUDENT_DOF + surprise**2) / (STUDENT_DOF + 1.0)))
        tick()
    return unpack()
