"""Many small robust least-squares problems, solved side by side by Levenberg and Marquardt's method.

SciPy's `least_squares` takes one problem at a time. For the thousands of pairs of a bank that is many times slower
(`benchmarks/mathematics.py`), and its import would delay the first prediction of a script.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .elementwise import Array, Indices, Mask

DIFFERENCE_STEP = 1e-6
"""Of each unknown, for the Jacobian. The unknowns are of the order of 1."""
FAILED_RESIDUAL = 1e6
"""Stands in for a residual that is not finite, so that the trial step which led to it is rejected."""
FIRST_DAMPING = 1e-3
DAMPING_LIMITS = (1e-7, 1e3)
DAMPING_FALL = 5.0
DAMPING_RISE = 6.0
"""Marquardt's λ starts at his value, and is divided or multiplied by these after each step. Chosen by trial."""


class Residuals(NamedTuple):
    """Residuals of one kind. Each row belongs to one problem, and the rows are sorted by problem."""

    function: Callable[..., Array]
    """Gives the residuals in standard deviations, from each row's unknowns (on the first axis) and the `columns`."""
    problem: Indices
    columns: tuple[Array, ...]
    weight: Array
    dof: float = math.inf
    """Degrees of freedom of Student's distribution: the fewer, the less an outlier counts."""

    def of(self, chosen: Mask) -> "Residuals":
        """Only the rows of the problems that `chosen` marks."""
        return self.where(chosen[self.problem])

    def where(self, keep: Mask) -> "Residuals":
        """Only the rows that `keep` marks."""
        if keep.all():
            return self
        columns = tuple(column[keep] for column in self.columns)
        return self._replace(problem=self.problem[keep], columns=columns, weight=self.weight[keep])

    def at(self, theta: Array) -> Array:
        """Each row's residual. `theta` has one column of unknowns a problem."""
        found = self.function(theta[:, self.problem], *self.columns)
        return np.nan_to_num(found, nan=FAILED_RESIDUAL, posinf=FAILED_RESIDUAL, neginf=-FAILED_RESIDUAL)

    def costs(self, theta: Array) -> Array:
        """Each problem's Σ weight × (ν + 1) ln(1 + r²/ν), which is Σ weight × r² for infinitely many `dof` ν."""
        squares = self.at(theta) ** 2
        losses = squares if self.dof == math.inf else (self.dof + 1.0) * np.log1p(squares / self.dof)
        return np.bincount(self.problem, self.weight * losses, theta.shape[1]).astype(float)


def _total_costs(blocks: Sequence[Residuals], theta: Array) -> Array:
    with np.errstate(all="ignore"):  # a wild trial step gets a high cost
        return np.sum([rows.costs(theta) for rows in blocks], axis=0)


def _normal_equations(blocks: Sequence[Residuals], theta: Array) -> tuple[Array, Array]:
    """JᵀWJ and JᵀWr of each problem, with a forward-difference Jacobian J and Student's weights W."""
    size, problems = theta.shape
    steps = DIFFERENCE_STEP * np.eye(size, size + 1, 1)[:, :, None]  # the first column is no step
    products = np.zeros((problems, size, size + 1))
    for rows in blocks:
        with np.errstate(all="ignore"):
            stepped = rows.function(theta[:, None, rows.problem] + steps, *rows.columns)
        r_and_J = np.nan_to_num(stepped, posinf=0.0, neginf=0.0)
        r = r_and_J[0]
        r_and_J[1:] = (r_and_J[1:] - r) / DIFFERENCE_STEP
        weight = rows.weight if rows.dof == math.inf else rows.weight * (rows.dof + 1.0) / (rows.dof + r**2)
        by_row = (r_and_J[1:] * weight)[:, None] * r_and_J
        first_rows = np.flatnonzero(np.diff(rows.problem, prepend=-1))
        by_problem = np.add.reduceat(by_row, first_rows, axis=2)
        products[rows.problem[first_rows]] += np.moveaxis(by_problem, 2, 0)
    return products[:, :, 1:], products[:, :, 0]


def _damped_step(hessian: Array, gradient: Array, damping: Array) -> Array:
    """Solve (H + λ diag H) δ = g for each problem, and return one column δ a problem."""
    diagonal = np.einsum("pii->pi", hessian) * damping[:, None] + 1e-9  # never singular
    damped = hessian + diagonal[:, None] * np.eye(gradient.shape[1])
    return np.linalg.solve(damped, gradient[..., None])[..., 0].T


def levenberg_marquardt(
    blocks: Sequence[Residuals], start: Array, steps: int, tolerance: float = 1e-3
) -> tuple[Array, Array]:
    """Minimise each problem's cost, and return the unknowns (one column a problem, as in `start`) and the costs.

    A problem is finished when a lightly damped step gains less than `tolerance`, or when no damping finds a gain.
    """
    theta = start.copy()
    costs = _total_costs(blocks, start)
    damping = np.full(len(costs), FIRST_DAMPING)
    is_open = np.ones(len(costs), dtype=bool)
    for _ in range(steps):
        blocks = [rows.of(is_open) for rows in blocks]
        blocks = [rows for rows in blocks if len(rows.problem)]
        if not blocks:
            break
        hessian, gradient = _normal_equations(blocks, theta)
        trial = theta.copy()
        trial[:, is_open] -= _damped_step(hessian[is_open], gradient[is_open], damping[is_open])

        gain = costs - _total_costs(blocks, trial)
        is_better = is_open & (gain > 0.0)
        theta[:, is_better] = trial[:, is_better]
        costs = np.where(is_better, costs - gain, costs)
        has_converged = is_better & (gain < tolerance) & (damping <= FIRST_DAMPING)
        is_open &= ~has_converged & (damping < DAMPING_LIMITS[1])
        damping = np.where(is_better, damping / DAMPING_FALL, damping * DAMPING_RISE).clip(DAMPING_LIMITS[0])
    return theta, costs
