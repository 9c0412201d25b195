"""Many small robust least-squares problems, solved side by side by Levenberg and Marquardt's method."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .elementwise import Array, Indices, Mask

STEP = 1e-6


class Rows(NamedTuple):
    """Residuals of one kind. Each row belongs to one problem."""

    misses: Callable[..., Array]
    """From the unknowns of each row's problem, on the first axis, and the `columns`, to standardised misses."""
    problem: Indices
    columns: tuple[Array, ...]
    weight: Array
    dof: float = math.inf
    """Of Student's distribution; the fewer, the less an outlier counts."""

    def of(self, chosen: Mask) -> "Rows":
        """The rows of some problems."""
        keep = chosen[self.problem]
        if keep.all():
            return self
        return self._replace(
            problem=self.problem[keep], columns=tuple(c[keep] for c in self.columns), weight=self.weight[keep]
        )

    def at(self, theta: Array) -> Array:
        return np.nan_to_num(self.misses(theta[:, self.problem], *self.columns), nan=1e6, posinf=1e6, neginf=-1e6)

    def costs(self, theta: Array) -> Array:
        squares = self.at(theta) ** 2
        losses = squares if self.dof == math.inf else (self.dof + 1.0) * np.log1p(squares / self.dof)
        return np.bincount(self.problem, self.weight * losses, theta.shape[1]).astype(float)


def total_costs(blocks: Sequence[Rows], theta: Array) -> Array:
    with np.errstate(all="ignore"):  # a wild trial step gets a high cost
        return np.sum([rows.costs(theta) for rows in blocks], axis=0)


def _normal_equations(blocks: Sequence[Rows], theta: Array) -> tuple[Array, Array]:
    size, count = theta.shape
    nudges = STEP * np.eye(size, size + 1, 1)[:, :, None]
    products = np.zeros((count, size, size + 1))
    for rows in blocks:
        with np.errstate(all="ignore"):
            found = np.nan_to_num(
                rows.misses(theta[:, None, rows.problem] + nudges, *rows.columns), posinf=0.0, neginf=0.0
            )
        misses = found[0]
        found[1:] = (found[1:] - misses) / STEP
        weight = rows.weight if rows.dof == math.inf else rows.weight * (rows.dof + 1.0) / (rows.dof + misses**2)
        firsts = np.flatnonzero(np.diff(rows.problem, prepend=-1))
        by_row = (found[1:] * weight)[:, None] * found
        products[rows.problem[firsts]] += np.moveaxis(np.add.reduceat(by_row, firsts, axis=2), 2, 0)
    return products[:, :, 1:], products[:, :, 0]


def minimise(blocks: Sequence[Rows], start: Array, steps: int, tolerance: float = 1e-3) -> tuple[Array, Array]:
    """The unknowns, one column a problem, and each problem's cost. Every block is sorted by problem."""
    theta, costs = start.copy(), total_costs(blocks, start)
    damping, is_open = np.full(len(costs), 1e-3), np.ones(len(costs), dtype=bool)
    for _ in range(steps):
        blocks = [chosen for rows in blocks if len((chosen := rows.of(is_open)).problem)]
        if not blocks:
            break
        curvature, gradient = (part[is_open] for part in _normal_equations(blocks, theta))
        scales = np.einsum("pii->pi", curvature) * damping[is_open, None] + 1e-9
        trial = theta.copy()
        trial[:, is_open] -= np.linalg.solve(curvature + scales[:, None] * np.eye(len(theta)), gradient[..., None])[
            ..., 0
        ].T
        gain = costs - total_costs(blocks, trial)
        is_better = is_open & (gain > 0.0)
        theta[:, is_better], costs = trial[:, is_better], np.where(is_better, costs - gain, costs)
        is_open &= ~(is_better & (gain < tolerance) & (damping <= 1e-3)) & (damping < 1e3)
        damping = np.where(is_better, damping / 5.0, damping * 6.0).clip(1e-7)
    return theta, costs
