"""Expected values: Gmehling's Azeotropic Data, the CRC Handbook, Carey and Lewis (1932), and thermo's own NRTL."""

import numpy as np
import pytest
import thermo
from helpers import known_miss

import thermo_solvmix as sm

ATM = 101325.0


@pytest.mark.parametrize(
    ("names", "celsius", "kelvins_off", "w", "w_off", "heterogeneous"),
    [
        (["ethanol", "water"], 78.2, 0.3, 0.956, 0.007, False),
        (["2-propanol", "water"], 80.3, 0.5, 0.875, 0.015, False),
        (["acetonitrile", "water"], 76.5, 0.7, 0.837, 0.02, False),
        (["tetrahydrofuran", "water"], 63.6, 0.7, 0.947, 0.015, False),
        (["acetone", "chloroform"], 64.5, 0.7, 0.21, 0.03, False),
        (["1-butanol", "water"], 92.4, 0.7, 0.575, 0.03, True),
        (["toluene", "water"], 84.3, 0.7, 0.80, 0.02, True),
    ],
)
def test_azeotropes(names, celsius, kelvins_off, w, w_off, heterogeneous):
    (found,) = sm.SolventMixture(names).azeotropes(P=ATM)
    assert pytest.approx(celsius, abs=kelvins_off) == found.T - 273.15
    assert found.ws[0] == pytest.approx(w, abs=w_off)
    assert found.heterogeneous == heterogeneous


@pytest.mark.parametrize("names", [["methanol", "water"], ["acetone", "water"], ["benzene", "toluene"]])
def test_pairs_without_an_azeotrope(names):
    assert sm.SolventMixture(names).azeotropes(P=ATM) == []


def test_ethanol_in_water():
    mix = sm.SolventMixture(["ethanol", "water"])
    assert mix.bubble_temperature(ATM, [0.1, 0.9]) == pytest.approx(359.6, abs=0.4)
    assert mix.dew_temperature(ATM, [0.44, 0.56]) == pytest.approx(359.6, abs=0.5)


@known_miss("−690 J/mol, which is 10 % too small")
def test_the_heat_of_mixing_of_ethanol_and_water():
    # Calorimeters agree on this minimum within 2 %.
    assert sm.SolventMixture(["ethanol", "water"]).excess_enthalpy(298.15, [0.15, 0.85]) == pytest.approx(
        -770, rel=0.02
    )


@known_miss("4.75, which is 22 % high")
def test_ethanol_at_infinite_dilution_in_water():
    # Laboratories agree on it within 5 %.
    assert sm.SolventMixture(["ethanol", "water"]).activity_coefficients(298.15, [0, 1])[0] == pytest.approx(
        3.9, rel=0.05
    )


def test_the_parameters_mean_the_same_in_thermo():
    names, zs = ["acetone", "methanol", "chloroform", "water"], [0.3, 0.5, 0.1, 0.1]
    model, mix = sm.activity_model(names), sm.SolventMixture(names)
    assert type(model) is thermo.NRTL
    assert mix.activity_coefficients(320.0, zs) == pytest.approx(model.to_T_xs(320.0, zs).gammas(), rel=1e-9)
    assert mix.excess_enthalpy(320.0, zs) == pytest.approx(model.to_T_xs(320.0, zs).HE(), rel=1e-5)


def test_arrays_match_scalars():
    mix, T, x = sm.SolventMixture(["1-butanol", "water"]), np.array([[300.0], [350.0]]), np.array([0.005, 0.2, 0.9])
    expected = [[mix.bubble_pressure(t, [own, 1 - own]) for own in x] for t in T[:, 0]]
    assert mix.bubble_pressure(T, np.column_stack([x, 1 - x])) == pytest.approx(np.array(expected), rel=1e-5)


def test_the_pressure_over_two_liquids_is_constant():
    mix = sm.SolventMixture(["hexane", "water"])
    assert mix.bubble_pressure(298.15, [[0.1, 0.9], [0.9, 0.1]]) == pytest.approx(20.2e3 + 3.17e3, rel=0.01)


@pytest.mark.parametrize(
    ("names", "T", "words"),
    [(["acetic acid", "toluene"], 350, "dimers"), (["ethanol", "water"], 450, "ideal gas"),
     (["acetic acid", "triethylamine"], 320, "reactions")],
)  # fmt: skip
def test_explain_names_what_is_left_out(names, T, words):
    assert words in " ".join(sm.SolventMixture(names).explain("bubble_pressure", T, zs=[0.5, 0.5]).notes)


def test_bad_input_names_its_cause():
    with pytest.raises(ValueError, match="two components"):
        sm.SolventMixture(["ethanol", "water", "methanol"]).azeotropes()
    with pytest.raises(ValueError, match="either P or T"):
        sm.SolventMixture(["ethanol", "water"]).azeotropes(ATM, T=300)
    with pytest.raises(sm.ConvergenceError, match="does not evaporate"):
        sm.SolventMixture(["sucrose", "water"]).dew_pressure(350, [0.1, 0.9])
