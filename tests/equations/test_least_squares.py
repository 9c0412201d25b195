"""Our Levenberg–Marquardt against SciPy's `least_squares`."""

import numpy as np
import pytest
from scipy.optimize import least_squares

from thermo_solvmix.equations.least_squares import Residuals, levenberg_marquardt

X = np.linspace(0.0, 2.0, 12)


def decay(theta, x, y):
    return (theta[0] * np.exp(-theta[1] * x) - y) / 0.02


def rows_of(ys, dof=np.inf):
    problem = np.repeat(np.arange(len(ys)), len(X))
    return Residuals(decay, problem, (np.tile(X, len(ys)), np.concatenate(ys)), np.ones(len(problem)), dof)


def test_each_problem_reaches_scipys_minimum_in_a_few_steps():
    noise = np.random.default_rng(0).normal(0, 0.02, (2, len(X)))
    ys = [3.0 * np.exp(-0.7 * X) + noise[0], 0.8 * np.exp(-2.0 * X) + noise[1]]
    theta, costs = levenberg_marquardt([rows_of(ys)], np.ones((2, 2)), steps=10, tolerance=1e-12)
    for k, y in enumerate(ys):
        expected = least_squares(decay, [1.0, 1.0], args=(X, y), ftol=1e-14)
        assert [*theta[:, k], costs[k]] == pytest.approx([*expected.x, 2 * expected.cost], rel=1e-5)


def test_a_heavy_tail_is_weighed_against_a_prior_as_students_distribution_says():
    y = 3.0 * np.exp(-0.7 * X) + 0.5 * (X[4] == X)

    def prior(theta):
        return (theta[1] - 0.72) / 0.005

    def as_squares(theta):
        r = decay(theta, X, y)
        return np.append(np.sign(r) * np.sqrt(4.0 * np.log1p(r**2 / 3.0)), prior(theta))

    blocks = [rows_of([y], dof=3.0), Residuals(prior, np.array([0]), (), np.ones(1))]
    theta, _ = levenberg_marquardt(blocks, np.array([[3.0], [0.7]]), steps=60, tolerance=1e-14)
    assert theta[:, 0] == pytest.approx(least_squares(as_squares, [3.0, 0.7], ftol=1e-14).x, rel=1e-5)


def test_it_follows_rosenbrocks_curved_valley():
    def residual(theta, which):
        return np.where(which, 1.0 - theta[0], 10.0 * (theta[1] - theta[0] ** 2))

    rows = Residuals(residual, np.array([0, 0]), (np.array([0, 1]),), np.ones(2))
    theta, _ = levenberg_marquardt([rows], np.array([[-1.2], [1.0]]), steps=60, tolerance=1e-14)
    assert theta[:, 0] == pytest.approx([1.0, 1.0], abs=1e-5)
