"""A Gaussian process over pairs of compounds, with its kernels tuned by marginal likelihood.

The covariance of the pairs (a, b) and (c, d) is Σ k(a, c) k(b, d) ± k(a, d) k(b, c), summed over two kernels k between
compounds. The sign, called the parity, is + for a quantity that stays when the two swap, and − for one that changes
sign. The formulas are those of Rasmussen and Williams, Gaussian Processes for Machine Learning (2006), chapter 5.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from ..equations.elementwise import Array, Indices
from ..equations.kernel import similarity

# All of these were chosen by trial.
STEPS = 60
LEARNING_RATE = 0.12
GRADIENT_UPDATE = 0.2
SQUARE_UPDATE = 0.05
"""Adam's 1 − β1 and 1 − β2: the share of a new gradient in the mean gradient, and in its mean square."""
GRADIENT_DECAY = 1.0 - GRADIENT_UPDATE
SQUARE_DECAY = 1.0 - SQUARE_UPDATE
START_SCALES = (0.06, 0.2)
"""The descriptors' scales in the two kernels at the start: one kernel reaches far, the other near."""
START_MIX = (0.1, 1.0, 0.1, 0.002, 0.01, 0.1, 0.01, 0.005)
"""The four weights of each kernel at the start, relative to the targets' standard deviation."""
SCALE_PRIOR = 1.0
"""The standard deviation of the logarithm of a descriptor's scale."""
STUDENT_DOF = 4.0
"""The degrees of freedom of the Student's t that the pairs' noise is taken to follow."""


class Kernels(NamedTuple):
    scales: Array
    """By kernel and descriptor."""
    mix: Array
    """By kernel: the weights of `similarity`."""
    noise: Array
    """The variance of each pair."""

    def between_compounds(self, descriptors: Array) -> list[Array]:
        """For each kernel, the matrix of the covariances between all compounds."""
        same = np.eye(len(descriptors))
        return [similarity(descriptors * s, descriptors * s, same, mix) for s, mix in zip(self.scales, self.mix)]


def _blocks(k: Array, pairs: Indices) -> tuple[Array, Array, Array]:
    """For all pairs (a, b) against all pairs (c, d), the matrices k(a, c), k(b, d) and k(a, d)."""
    first, second = k[pairs[0]], k[pairs[1]]
    return first.take(pairs[0], axis=1), second.take(pairs[1], axis=1), first.take(pairs[1], axis=1)


def _precision(blocks: list[tuple[Array, Array, Array]], noise: Array, parity: float) -> Array:
    """The inverse of the pairs' covariance matrix, with their noise added."""
    covariance = sum(firsts * seconds + parity * crossed * crossed.T for firsts, seconds, crossed in blocks)
    factor, failed = lapack.dpotrf(covariance + np.diag(noise), lower=True, overwrite_a=True)
    if failed:
        raise ArithmeticError("the covariance of the pairs is not positive definite")
    lower = lapack.dpotri(factor, lower=True, overwrite_c=True)[0]
    return lower + np.tril(lower, -1).T


def solve(kernels: Kernels, descriptors: Array, pairs: Indices, targets: Array, parity: float) -> tuple[Array, Array]:
    """The weights α = K⁻¹ y of the pairs, and each pair's prediction from all the others, y − α / diag(K⁻¹)."""
    precision = _precision([_blocks(k, pairs) for k in kernels.between_compounds(descriptors)], kernels.noise, parity)
    weights = precision @ targets
    return weights, targets - weights / np.diag(precision)[:, None]


def _membership(members: Indices, compounds: int) -> sparse.csr_matrix:
    """A matrix by compound and pair that is 1 where the compound is the one that `members` names for the pair."""
    ones = np.ones(len(members), dtype=np.float32)
    return sparse.csr_matrix((ones, (members, np.arange(len(members)))), (compounds, len(members)))


def _gradients(
    kernels: Kernels, descriptors: Array, pairs: Indices, targets: Array, parity: float
) -> tuple[Array, Array, Array, Array]:
    """The gradients of the log likelihood L in ln(scales), ln(mix) and ln(noise), and the held-out standard scores.

        ∂L/∂K = (α αᵀ − K⁻¹) / 2        α = K⁻¹ y

    The chain rule takes that from the pairs' covariance K to each kernel k between compounds, and on to its parameters.
    """
    blocks = [_blocks(k.astype(np.float32), pairs) for k in kernels.between_compounds(descriptors)]
    precision = _precision(blocks, kernels.noise, parity)
    weights = precision @ targets
    dL_dK = (0.5 * (np.outer(weights, weights) - precision)).astype(np.float32)
    first = _membership(pairs[0], len(descriptors))
    second = _membership(pairs[1], len(descriptors))
    by_scale = []
    by_mix = []
    for (firsts, seconds, crossed), scales, mix in zip(blocks, kernels.scales, kernels.mix):
        across = parity * (first @ (dL_dK * crossed.T)) @ second.T
        dL_dk = (first @ (dL_dK * seconds)) @ first.T + (second @ (dL_dK * firsts)) @ second.T + across + across.T
        z = descriptors * scales
        products = z @ z.T
        r = np.sqrt(3.0 * (np.diag(products)[:, None] + np.diag(products) - 2.0 * products).clip(0.0))
        decay = np.exp(-r)
        by_mix.append(mix * [dL_dk.sum(), (dL_dk * (1.0 + r) * decay).sum(), (dL_dk * products).sum(), np.trace(dL_dk)])
        decayed = dL_dk * decay
        of_matern = -6.0 * mix[1] * (decayed.sum(1) @ z**2 - (z * (decayed @ z)).sum(0))
        of_linear = 2.0 * mix[2] * (z * (dL_dk @ z)).sum(0)
        by_scale.append(of_matern + of_linear)
    by_noise = np.diag(dL_dK) @ kernels.noise
    return np.array(by_scale), np.array(by_mix), by_noise, weights / np.sqrt(np.diag(precision))


def tune(
    descriptors: Array, pairs: Indices, targets: Array, own_noise: Array, parity: float, tick: Callable[[], object]
) -> Kernels:
    """The kernels of the highest marginal likelihood, found by Adam's gradient ascent.

    The noise of a pair that fits none of the others is inflated on the way. `own_noise` is each target's own variance,
    and `tick` is called after each step.
    """
    width = descriptors.shape[1]
    size = targets.std()
    start_scales = np.log(np.outer(START_SCALES, np.ones(width)))
    # The logarithms of the scales, of the kernels' weights and of the noise that all pairs share.
    theta = np.concatenate([start_scales.ravel(), np.log(size * np.array(START_MIX)), [np.log(0.01 * size**2)]])
    mean_gradient = np.zeros_like(theta)
    mean_square = np.zeros_like(theta)
    inflation = np.ones(len(targets))

    def kernels() -> Kernels:
        values = np.exp(theta)
        noise = (values[-1] + own_noise) * inflation + 1e-4 * size**2
        return Kernels(values[: 2 * width].reshape(2, width), values[2 * width : -1].reshape(2, 4), noise)

    for step in range(1, STEPS + 1):
        by_scale, by_mix, by_noise, scores = _gradients(kernels(), descriptors, pairs, targets, parity)
        by_scale -= (theta[: 2 * width].reshape(2, width) - start_scales) / SCALE_PRIOR**2
        gradient = np.concatenate([by_scale.ravel(), by_mix.ravel(), [by_noise]])
        mean_gradient = GRADIENT_DECAY * mean_gradient + GRADIENT_UPDATE * gradient
        mean_square = SQUARE_DECAY * mean_square + SQUARE_UPDATE * gradient**2
        rate = LEARNING_RATE * min(1.0, 3.0 * (1.0 - step / (STEPS + 1)))
        root_mean_square = np.sqrt(mean_square / (1.0 - SQUARE_DECAY**step))
        theta += rate * mean_gradient / (1.0 - GRADIENT_DECAY**step) / (root_mean_square + 1e-9)
        inflation = np.maximum(1.0, inflation**0.7 * ((STUDENT_DOF + scores**2) / (STUDENT_DOF + 1.0)))
        tick()
    return kernels()
