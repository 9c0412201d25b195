import numpy as np
import pytest
from helpers import DATA, rms

import thermo_solvmix as sm
from thermo_solvmix.papers import gagliardi_2007 as paper

T = np.array(paper.TABLE_1_CELSIUS) + 273.15
W = np.linspace(0, 1, 11)[:, None]
WS = np.stack([W, 1 - W], axis=-1)
TABLE_1 = np.array(list(paper.TABLE_1.values()))
pytestmark = pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")  # eq. 7 ends at 55 °C, the tables at 60


def table(number):
    return np.loadtxt(DATA / f"gagliardi_table_{number}.csv", delimiter=",", skiprows=1)


@pytest.fixture(scope="module")
def mix():
    return sm.SolventMixture(["acetonitrile", "water"])


@pytest.mark.parametrize(("scale", "expected"), [("mass", 0.074), ("volume", 0.084), ("mole", 0.152)])
def test_eq_6_fits_table_1(scale, expected):
    calculated = paper.permittivity(T, paper.convert(W, "mass", scale), scale)
    assert rms(calculated - TABLE_1) == pytest.approx(expected, abs=0.001)


def test_the_default_fits_table_1_to_its_stated_precision(mix):
    assert rms(mix.permittivity(T, ws=WS) - TABLE_1) < 0.1


def test_the_default_density_agrees_with_eq_7_within_its_standard_deviation(mix):
    assert rms(mix.density(T[:-1], ws=WS) - paper.density(T[:-1], W)) < 0.9


def test_the_forms_of_eq_7_differ_by_at_most_4_4():
    for scale in ("volume", "mole"):
        difference = paper.density(T[:-1], paper.convert(W, "mass", scale), scale) - paper.density(T[:-1], W)
        assert 0.5 < np.abs(difference).max() < 4.5


def test_conversions():
    assert paper.convert(W[:, 0], "mass", "mole") == pytest.approx(table(4)[:, 1], abs=6e-4)
    assert paper.convert(0.5, "volume", "mass") == pytest.approx(0.78186 / (0.78186 + 0.99821))
    with pytest.raises(ValueError, match="unknown scale"):
        paper.density(298.15, 0.5, "weight")


def test_tables_4_and_5(mix):
    constants = mix.debye_huckel(T, ws=WS, method="GAGLIARDI_2007")
    assert np.abs(constants.A - np.roll(table(4)[:, 2:], 1, axis=1)).max() < 0.00055
    assert np.abs(constants.a0B - table(5)[:, 2:]).max() < 0.00135


def test_check_point(mix):
    state = {"T": 298.15, "ws": [0.5, 0.5], "method": "GAGLIARDI_2007"}
    constants = mix.debye_huckel(**state)
    assert mix.permittivity(**state) == pytest.approx(55.6626, abs=1e-3)
    assert mix.density(**state) == pytest.approx(891.726, abs=5e-3)
    assert (constants.A, constants.a0B) == pytest.approx((0.8059, 1.6825), abs=1e-4)
    expected = 10 ** (-4 * 0.8059 * 0.1 / (1 + 1.6825 * 0.1))
    assert constants.activity_coefficient(-2, 0.01) == pytest.approx(expected, rel=2e-4)
    with pytest.raises(ValueError, match="ionic strength"):
        constants.activity_coefficient(1, -0.1)


def test_debye_huckel_of_any_solvent():
    water = sm.SolventMixture(["water"]).debye_huckel(298.15, [1])
    assert (water.A, water.a0B) == pytest.approx((0.510, 1.5), abs=0.001)  # the textbook values
    methanol = sm.SolventMixture(["methanol", "water"]).debye_huckel(298.15, [1, 0])
    expected = 1.8246e6 * (0.7865 / (32.62 * 298.15) ** 3) ** 0.5
    assert abs(methanol.A / expected - 1) < 0.01
