from functools import partial

import numpy as np
import pytest
from helpers import DATA, rms

import thermo_solvmix as sm
from thermo_solvmix.equations import excess, flory, mixing
from thermo_solvmix.equations.elementwise import weighted_fractions, weighted_sum
from thermo_solvmix.papers import canzonieri_2002 as paper

UNIT = {"volume": 1e-6, "viscosity": 1e-3, "refractive_index": 1.0}


def table(quantity, consistent):
    """The rows whose fractions sum to at most 1; if `consistent`, those whose excess follows from their value."""
    number, tolerance = {"volume": (3, 0.025), "viscosity": (4, 0.01), "refractive_index": (5, 0.0005)}[quantity]
    rows = np.loadtxt(DATA / f"canzonieri_table_{number}.csv", delimiter=",", skiprows=1)
    rows = rows[rows[:, :3].sum(1) <= 1.0005]
    zs = np.array([*rows[:, :3].T, (1 - rows[:, :3].sum(1)).clip(0)])
    value, printed = rows[:, 3:].T
    if quantity == "volume":
        implied = weighted_sum(zs, paper.MWs) / value - weighted_sum(zs, 1e3 * np.array(paper.MWs) / paper.DENSITIES)
    elif quantity == "viscosity":
        implied = value - 1e3 * mixing.grunberg_nissan(zs, paper.VISCOSITIES)
    else:
        implied = value - weighted_sum(zs, paper.REFRACTIVE_INDICES)
    keep = np.abs(implied - printed) < (tolerance if consistent else np.inf)
    return zs[:, keep], value[keep], printed[keep]


def test_row_counts():
    counts = [[len(table(quantity, consistent)[1]) for consistent in (False, True)] for quantity in UNIT]
    assert counts == [[148, 120], [82, 74], [110, 103]]


@pytest.mark.parametrize(
    ("quantity", "rule", "consistent", "expected"),
    [
        ("volume", "radojkovic", False, 0.1625),
        ("volume", "jacob-fitzner", False, 0.1625),
        ("volume", "kohler", False, 0.1622),
        ("volume", "radojkovic", True, 0.134),
        ("volume", "cibulka", True, 0.205),
        ("volume", "nagata-tamura", True, 0.1325),
        ("viscosity", "radojkovic", False, 0.0277),
        ("viscosity", "kohler", False, 0.0314),
        ("viscosity", "radojkovic", True, 0.0216),
        ("viscosity", "cibulka", True, 0.0209),
        ("viscosity", "nagata-tamura", True, 0.0216),
        ("refractive_index", "radojkovic", True, 0.0053),
    ],
)
def test_the_rules_on_tables_3_to_5(quantity, rule, consistent, expected):
    zs, _, printed = table(quantity, consistent)
    assert rms(paper.excess(quantity, zs, rule) / UNIT[quantity] - printed) == pytest.approx(expected, rel=0.012)


def test_flory():
    zs, _, printed = table("volume", True)
    assert rms(1e6 * paper.flory(zs) - printed) == pytest.approx(0.129, rel=0.02)
    dichloromethane = flory.flory_liquid(298.15, 84.933e-3 / 1316.16, 1.391e-3, 1.026e-9)
    assert dichloromethane == pytest.approx(paper.TABLE_7[2], rel=5e-4)


def test_grunberg_nissan():
    zs, measured, _ = table("viscosity", True)
    assert rms(1e3 * paper.grunberg_nissan(zs) - measured) == pytest.approx(0.0427, rel=0.012)


def test_lorentz_lorenz():
    zs, measured, _ = table("refractive_index", True)
    assert rms(paper.lorentz_lorenz(zs) - measured) == pytest.approx(0.0052, rel=0.04)


def test_rules_by_arithmetic_for_five_components():
    zs = [0.1, 0.3, 0.2, 0.15, 0.25]
    binaries = {(0, 1): partial(excess.redlich_kister, coefficients=[2, 1]), (4, 2): lambda a, b: 3 * a * a * b}
    assert excess.radojkovic(zs, binaries) == pytest.approx(0.03 * (2 - 0.2) + 0.05 * 3 * 0.525)
    assert excess.kohler(zs, binaries) == pytest.approx(0.16 * 0.1875 * 1.5 + 0.45**2 * 3 * (5 / 9) ** 2 * 4 / 9)
    assert excess.kohler([0.0, 0.0, 0.5, 0.0, 0.5], binaries) == pytest.approx(0.375)
    assert weighted_fractions([1, 1], [1, 3]) == [0.25, 0.75]


@pytest.mark.parametrize("rule", ["radojkovic", "kohler", "jacob-fitzner"])
def test_by_name_in_any_order(rule):
    mix, zs = sm.SolventMixture(paper.CASs[::-1], rule=rule), [0.1, 0.2, 0.3, 0.4]
    assert mix.excess_volume(298.15, zs[::-1], method=paper.METHOD) == pytest.approx(paper.excess("volume", zs, rule))
    with pytest.warns(sm.RangeWarning, match="repeats"):
        mix.viscosity(298.15, zs, method=paper.METHOD)


def test_the_repeated_row_is_not_a_default():
    assert not any(m.prop == "viscosity" and set(m.CASs) == {"111-27-3", "109-99-9"} for m in paper.PACK.measurements())


@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
def test_the_default_model_on_the_quaternary():
    mix = sm.SolventMixture(paper.CASs)
    for quantity, function, unit, bound in (
        ("volume", mix.density, 1e3, 0.002),
        ("viscosity", mix.viscosity, 1e-3, 0.04),
    ):
        zs, measured, _ = table(quantity, True)
        assert np.median(np.abs(function(298.15, zs.T) / unit / measured - 1)) < bound
