"""Parts of the pair terms, against arithmetic that is written out here."""

import math

import numpy as np
import pytest
from fluids.constants import R

import thermo_solvmix as sm
from thermo_solvmix.mixing.gaussian_process import term_scale
from thermo_solvmix.mixing.regression import Features, pair_features
from thermo_solvmix.mixing.selection import with_fade
from thermo_solvmix.mixing.trend import TREND_FRACTIONS, learnt_growth
from thermo_solvmix.model.predictors import predictor
from thermo_solvmix.packs.entries import ActivityTerm, PairTerm
from thermo_solvmix.packs.library import current_library
from thermo_solvmix.properties import DENSITY, HEAT_CAPACITY, VISCOSITY
from thermo_solvmix.properties.prediction import ByRegression
from thermo_solvmix.pure.descriptors import LN_VOLUME

ETHANOL, WATER, TOLUENE = "64-17-5", "7732-18-5", "108-88-3"


def descriptors(CAS):
    return predictor(current_library(), VISCOSITY).profile(CAS).descriptors


@pytest.mark.parametrize(("names", "power"), [(["methanol", "water"], 12), (["ethanol", "toluene"], 7)])
def test_an_excess_volume_shrinks_with_a_power_of_the_compression(names, power):
    mix, P = sm.SolventMixture(names), [101325, 5e7]
    volumes = sum(MW / mix.density(298.15, zs, P=P) for MW, zs in zip(mix.MWs, ([1, 0], [0, 1])))
    free, compressed = mix.excess_volume(298.15, [1, 1], P=P)
    assert free == pytest.approx(mix.excess_volume(298.15, [1, 1]), rel=1e-5)
    assert compressed / free == pytest.approx((volumes[1] / volumes[0]) ** power, rel=1e-4)


def test_a_term_fades_before_the_lower_critical_temperature():
    term = with_fade(PairTerm(((1.0,),), (280.0, 320.0), 0.01, 20, ("lab",)), (ETHANOL, WATER))
    assert term.T_fade[1] == pytest.approx(0.9 * 514.0, abs=1.0)
    assert term(0.5, term.T_fade[1]) == 0.0 < term(0.5, term.T_fade[1] - 10.0)


def test_an_excess_volume_is_learnt_in_proportion_to_the_molar_volumes():
    first, second = np.zeros((2, LN_VOLUME + 1))
    first[LN_VOLUME], second[LN_VOLUME] = math.log(40.0), math.log(160.0)
    assert term_scale(DENSITY, first, second) == pytest.approx(DENSITY.prediction.asinh_scale * 80e-6)


def test_a_vanishing_term_grows_at_the_usual_rate():
    weights, term = np.array([2.0, 3.0, 0.0, 0.0]), np.zeros(len(TREND_FRACTIONS))
    assert learnt_growth(weights, term, descriptors(ETHANOL), descriptors(TOLUENE), False) == 3.5


def test_a_predicted_isotherms_shape_is_a_logistic_function():
    features = Features((ETHANOL, WATER), 0.0, 0.5, np.array([2.0]), np.array([1.0]), np.ones((1, 5)), np.ones(4))
    weighting, _ = features.predicted(np.array([0.25, 1.0, 1.0 + math.log(3.0), 0.0]))
    assert list(weighting) == pytest.approx([1.0, 3.0, 4.5])  # a half and three quarters of the bound of 6


def test_the_excess_heat_capacity_that_the_regression_sees():
    """With τ = −2 ln T and α = 0, Cpᴱ = 4 x1 x2 R."""
    seen = []
    prop = type(HEAT_CAPACITY)(**{**vars(HEAT_CAPACITY), "prediction": ByRegression(lambda p: seen.append(p) or [0])})
    term = ActivityTerm((0, 0, -2), (0, 0, -2), (0, 0), (250, 500), 0.1, 0, ())
    pair_features(current_library(), prop, (ETHANOL, WATER), lambda *pair: term)
    x = seen[0].x1
    mass = 0.046068 * x + 0.018015 * (1 - x)
    w = 0.046068 * x / mass
    assert seen[0].excess_heat_capacity == pytest.approx(4 * x * (1 - x) * R / mass / (w * (1 - w)), rel=1e-4)
