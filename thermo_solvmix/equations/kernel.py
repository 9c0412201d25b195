"""The kernel of the Gaussian processes that predict unmeasured pairs."""

import numpy as np

from .elementwise import Array, Mask


def similarity(scaled: Array, others: Array, same: Array | Mask, mix: Array) -> Array:
    """The covariance k of one compound, or of many, with `others`, from their scaled descriptors a and b.

        k = m0 + m1 (1 + r) exp(−r) + m2 a·b + m3 δ        r = √3 |a − b|

    These are a constant, Matérn's 3/2 kernel, a linear kernel, and a compound's own part, for which `same` gives δ
    (Rasmussen and Williams, Gaussian Processes for Machine Learning, 2006, chapter 4). `mix` has the weights m.
    """
    # einsum, because a threaded BLAS can stall for milliseconds on a busy machine.
    products = np.einsum("d,cd->c", scaled, others) if scaled.ndim == 1 else scaled @ others.T
    squared_distances = (scaled**2).sum(-1)[..., None] + (others**2).sum(-1) - 2.0 * products
    r = np.sqrt(3.0 * np.maximum(squared_distances, 0.0))
    return mix[0] + mix[1] * (1.0 + r) * np.exp(-r) + mix[2] * products + mix[3] * same
