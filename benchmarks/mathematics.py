"""Our own mathematics beside that of fluids, chemicals, thermo, NumPy and SciPy: `python benchmarks/mathematics.py`.

It shows why each piece is ours. A ratio is the library's time over ours, in one run.
"""

import subprocess
import sys
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from unittest.mock import patch

import numpy as np
from chemicals.rachford_rice import flash_inner_loop
from fluids.numerics import brenth
from scipy.interpolate import CubicSpline
from scipy.optimize import least_squares
from tabulate import tabulate
from thermo import electrochem

import thermo_solvmix as sm
from thermo_solvmix.equations.elementwise import Array, polynomial
from thermo_solvmix.equations.least_squares import Residuals, levenberg_marquardt
from thermo_solvmix.equations.nrtl import BinaryNRTL
from thermo_solvmix.equilibrium import flash, stability
from thermo_solvmix.pure.tables import Table
from thermo_solvmix.solutes.brine_models import LALIBERTE_VISCOSITY

RANDOM = np.random.default_rng(0)
Work = Callable[[], object]


def ratio(theirs: Work, ours: Work, calls: int) -> str:
    ours()
    slow, quick = (min(timeit.repeat(work, number=calls, repeat=7)) for work in (theirs, ours))
    return f"{slow / quick:.2f}"


def by_brent(f: Callable[[float], float], guess: float, low: float, high: float, tolerance: float = 1e-13) -> float:
    """`bracketed_secant` by fluids' `brenth`."""
    at_low = f(low)
    if at_low <= 0.0:
        return low
    at_high = f(high)
    return high if at_high >= 0.0 else brenth(f, low, high, fa=at_low, fb=at_high, xtol=tolerance)


def root_finder() -> str:
    flasher = sm.flasher(["ethanol", "water", "acetone"])
    ours = partial(flasher.flash, P=101325.0, VF=0.5, zs=[0.3, 0.5, 0.2])

    def theirs() -> None:
        with patch.object(flash, "bracketed_secant", by_brent):
            ours()

    return ratio(theirs, ours, 50)


def rachford_rice() -> Iterator[tuple[str, str]]:
    """On two liquids of three to six components, with ratios like those between water and an alkane."""
    cases = []
    while len(cases) < 2000:
        count = RANDOM.integers(3, 7)
        zs = RANDOM.dirichlet(np.full(count, 0.3))
        Ks = np.exp(RANDOM.uniform(-25.0, 25.0, count))
        if min(zs @ Ks, zs @ (1.0 / Ks)) > 1.0:
            cases.append((zs.tolist(), Ks.tolist()))

    def theirs(zs: list[float], Ks: list[float]) -> float:
        try:
            return flash_inner_loop(zs, Ks, check=True)[0]
        except Exception:  # it fails in several ways, and each counts
            return np.nan

    def ours(zs: list[float], Ks: list[float]) -> float:
        return stability._divide(zs, Ks, 0.5)[1].amount

    def failures(solve: Callable[[list[float], list[float]], float]) -> int:
        """How often the root is not within 10⁻⁹ of the answer."""
        count = 0
        for zs, Ks in cases:
            shares = np.clip(solve(zs, Ks) + np.array([[-1e-9], [1e-9]]), 0.0, 1.0)
            below, above = (np.multiply(zs, np.subtract(Ks, 1.0)) / (1.0 - shares + shares * Ks)).sum(1)
            count += not below >= 0.0 >= above
        return count

    yield "Rachford–Rice, time", ratio(lambda: [theirs(*c) for c in cases], lambda: [ours(*c) for c in cases], 1)
    yield f"Rachford–Rice, failures in {len(cases)}", f"{failures(theirs)} against our {failures(ours)}"


def many_fits(count: int = 200) -> str:
    x = np.linspace(0.0, 1.0, 12)
    truth = np.array([1.0, 0.5, 0.2, 1.5, -0.5, 0.1, 0.3, 0.0])[:, None] * RANDOM.uniform(0.8, 1.2, (8, count))
    T = np.linspace(280.0, 400.0, len(x))
    y = BinaryNRTL(truth[:, :, None], T).gibbs(x)
    start = truth.mean(1)

    def residuals(theta: Array, x: Array, T: Array, y: Array) -> Array:
        return (BinaryNRTL(theta, T).gibbs(x) - y) / 0.01

    columns = np.tile(x, count), np.tile(T, count), y.ravel()
    rows = Residuals(residuals, np.repeat(np.arange(count), len(x)), columns, np.ones(y.size))
    return ratio(
        lambda: [least_squares(residuals, start, args=(x, T, row), method="lm", max_nfev=90, ftol=1e-3) for row in y],
        lambda: levenberg_marquardt([rows], np.tile(start[:, None], count), 10),
        1,
    )


def laliberte() -> str:
    T = RANDOM.uniform(280.0, 330.0, 10_000)
    coefficients = LALIBERTE_VISCOSITY.electrolytes()["7647-14-5"].coefficients
    return ratio(
        lambda: [electrochem.Laliberte_viscosity_i(t, 0.9, *coefficients) for t in T.tolist()],
        lambda: LALIBERTE_VISCOSITY.effect(coefficients, 0.1, T),
        1,
    )


def nrtl() -> str:
    IDs = ["ethanol", "water", "acetone"]
    theirs = sm.activity_model(IDs)
    ours = sm.SolventMixture(IDs)._model.solution
    xs = [0.3, 0.5, 0.2]
    return ratio(lambda: theirs.to_T_xs(330.0, xs).gammas(), lambda: ours.at(330.0).ln_gammas(xs), 2000)


def start_up(module: str) -> str:
    script = "import sys; sys.modules['CoolProp'] = None; import thermo_solvmix as sm; sm.flasher(['water'])"
    theirs, ours = ([sys.executable, "-c", code] for code in (f"{script}; import {module}", script))
    return ratio(partial(subprocess.run, theirs, check=True), partial(subprocess.run, ours, check=True), 1)


def main() -> None:
    grid = np.arange(150.0, 700.0)
    spline = CubicSpline(grid, np.sqrt(grid))
    coefficients = [1.0, 2.0, 3.0, 4.0]
    polyval = np.polynomial.polynomial.polyval
    lines = [
        ("a flash at P and VF with fluids' brenth", root_finder()),
        *rachford_rice(),
        ("200 NRTL fits by SciPy's least_squares", many_fits()),
        ("a script's start with SciPy's quadrature", start_up("scipy.integrate")),
        ("thermo's Laliberté at 10,000 temperatures", laliberte()),
        ("thermo's NRTL at one state", nrtl()),
        ("SciPy's cubic spline on a float", ratio(partial(spline, 300.5), partial(Table(np.sqrt), 300.5), 5000)),
        (
            "NumPy's polyval on a float",
            ratio(partial(polyval, 0.5, coefficients), partial(polynomial, coefficients, 0.5), 5000),
        ),
    ]
    print(tabulate(lines, ["with the library's", "ratio to ours"], "github", disable_numparse=True))


if __name__ == "__main__":
    main()
