"""Profiles of the excess Gibbs energy, the priors on them, and their prediction."""

import numpy as np
import pytest
from fluids.constants import R
from thermo import unifac

from thermo_solvmix.equations.least_squares import levenberg_marquardt
from thermo_solvmix.equations.nrtl import nrtl_unknowns
from thermo_solvmix.gibbs.parameters import predictor, profiles
from thermo_solvmix.gibbs.parameters.unifac import unifac_profile
from thermo_solvmix.packs.entries import Pack, PairTerm
from thermo_solvmix.packs.library import Library, current_library

ETHANOL, WATER, HEXANE, ACETONE = "64-17-5", "7732-18-5", "110-54-3", "67-64-1"
ROOM = np.array([[290.0, 320.0]])


def unknowns(tau12, tau21, alpha=0.3):
    """Of one pair whose τ fall as 1/T from these values at 330 K."""
    return nrtl_unknowns((0, 330 * tau12, 0), (0, 330 * tau21, 0), (alpha, 0))[:, None]


def test_unifacs_profile_is_thermos():
    groups = [unifac.UNIFAC_group_assignment_DDBST(CAS, "MODIFIED_UNIFAC") for CAS in (ETHANOL, HEXANE)]

    def model(T, x):
        options = {"version": 1, "interaction_data": unifac.DOUF2IP, "subgroups": unifac.DOUFSG}
        return unifac.UNIFAC.from_subgroups(T=T, xs=[x, 1 - x], chemgroups=groups, **options)

    found = unifac_profile(ETHANOL, HEXANE)
    assert found[0] == pytest.approx(np.log(model(335.0, 0.0).gammas()[0]), rel=1e-4)
    assert found[1] == pytest.approx(model(335.0, 0.25).GE() / (0.25 * 0.75 * R * 335.0))
    assert found[8] == pytest.approx(model(303.0, 0.75).HE() / (0.25 * 0.75 * R * 303.0))
    assert found[10] == pytest.approx(model(383.0, 0.5).HE() / (0.25 * R * 383.0))


@pytest.mark.parametrize("taus", [(0.9, 0.4), (0.2, 1.6), (-0.5, 0.1)])
def test_a_fit_to_a_profile_alone_gives_it_back(taus):
    profile = profiles.profile_of(unknowns(*taus))
    spreads = profiles.usual_spreads(profile)
    theta, _ = levenberg_marquardt(profiles.prior_rows(profile, spreads), profiles.first_guess(profile, 0.3), 40)
    assert np.all(np.abs(profiles.profile_of(theta) - profile) < 0.3 * spreads)


def test_a_prior_costs_nothing_at_its_own_mean():
    theta = profiles.TYPICAL_UNKNOWNS[:, None]  # τ is constant, so there is no heat and g is the same at any T
    profile = profiles.profile_of(theta)
    for rows in profiles.prior_rows(profile, profiles.usual_spreads(profile)):
        assert rows.at(theta) == pytest.approx(0.0, abs=1e-12)


def test_the_prior_at_the_far_temperatures_is_looser_for_a_larger_value():
    profile = np.array([[4.0] * 5 + [0.0] * 6])
    far = profiles.prior_rows(profile, np.zeros_like(profile))[2]
    assert far.at(np.zeros((8, 1))) == pytest.approx(-4.0 / (0.25 + 0.2 * 4.0))


def test_a_larger_value_has_a_wider_spread():
    small, large = (profiles.usual_spreads(np.full(profiles.PROFILE_SIZE, value)) for value in (0.0, -3.0))
    assert np.all((small > 0) & (small < large) & (large < 1.5))


def test_the_first_guess_of_a_mild_pair_is_near():
    theta = unknowns(0.3, 0.3)
    assert profiles.first_guess(profiles.profile_of(theta), 0.3) == pytest.approx(theta, abs=0.05)


def test_a_pair_that_is_known_to_mix_is_refitted_until_it_does():
    theta = unknowns(1.3, 1.3)
    profile = profiles.profile_of(theta)
    assert profiles.least_thermodynamic_factor(theta, ROOM) < 0
    refitted = profiles.refit_as_miscible(profiles.prior_rows(profile, profiles.usual_spreads(profile)), theta, ROOM)
    assert profiles.least_thermodynamic_factor(refitted, ROOM) == pytest.approx(profiles.LEAST_FACTOR, abs=0.005)


def test_a_pair_that_mixes_is_left_alone():
    theta = unknowns(0.8, 0.8)
    profile = profiles.profile_of(unknowns(0.5, 0.5))
    blocks = profiles.prior_rows(profile, profiles.usual_spreads(profile))
    assert np.array_equal(profiles.refit_as_miscible(blocks, theta, ROOM), theta)


def test_an_excess_heat_capacity_that_no_pair_has_is_penalised_steeply():
    theta = nrtl_unknowns((0, 0, -12), (0, 0, -12), (0.0, 0))[:, None]  # g = −24 ln T, so Cpᴱ / (x1 x2 R) = 24
    rows = profiles.heat_capacity_rows(np.array([0]))
    middle = rows.at(theta)[rows.columns[0] == 0.5]
    assert middle == pytest.approx((24 - 1) / 4 + (24 - 8) / 0.3)


@pytest.mark.parametrize(("pair", "coldest"), [((HEXANE, ACETONE), 300.0), ((ACETONE, WATER), 260.0)])
def test_a_pair_is_taken_to_mix_somewhat_below_its_coldest_whole_isotherm(pair, coldest):
    term = PairTerm(((0.0,),), (320.0, 340.0), 0.01, 20, ("lab",), T_miscible=(320.0, 340.0))
    assert profiles.miscible_range(Library((Pack("lab", pairs={"density": {pair: term}}),)), pair) == (coldest, 500.0)


def test_a_profile_passes_through_its_learnt_values():
    found = predictor.with_quantities(np.zeros(profiles.PROFILE_SIZE), (1.0, 2.0), (0.4, 0.4), (0.3, -0.1))
    assert found[[0, 4, 2, 6, 8]] == pytest.approx([1.0, 2.0, 0.4, 0.3, -0.1])


def test_a_compound_outside_the_bank_is_described_like_one_inside():
    arrays = dict(predictor.activity_predictor(current_library()).arrays)
    k = arrays["CASs"].tolist().index(ETHANOL)
    standard = (predictor.structure_descriptors(ETHANOL) - arrays["centre"]) / arrays["spread"]
    assert standard == pytest.approx(arrays["descriptors"][k], abs=1e-5)  # what the shipped weights were trained on

    inside = predictor.ActivityPredictor(arrays)
    outside = predictor.ActivityPredictor({**arrays, "CASs": np.where(arrays["CASs"] == ETHANOL, "", arrays["CASs"])})
    known, new = (model.expected(ETHANOL, HEXANE) for model in (inside, outside))
    assert new.error > known.error
    assert np.all(np.abs(new.profile - known.profile) < known.spreads)


@pytest.mark.parametrize(
    ("pair", "gamma"), [((HEXANE, ETHANOL), 9.0), ((ACETONE, WATER), 10.5), ((ETHANOL, WATER), 5.3)]
)
def test_a_trained_pairs_profile_is_near_its_measurements(pair, gamma):
    """Round values of γ at infinite dilution near 60 °C lie within the prediction's own standard deviation."""
    expected = predictor.activity_predictor(current_library()).expected(*pair)
    assert abs(expected.profile[0] - np.log(gamma)) < expected.spreads[0]
