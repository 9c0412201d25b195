"""Our NRTL against thermo's, and against differences of its own Gibbs energy."""

import numpy as np
import pytest
import thermo
from fluids.constants import R

from thermo_solvmix.equations.nrtl import BinaryNRTL, nrtl_unknowns, thermo_coefficients
from thermo_solvmix.gibbs.nrtl import NRTL
from thermo_solvmix.packs.entries import ActivityTerm

TAU12, TAU21, ALPHA = (-3.1, 520.0, 0.4), (2.2, 310.0, -0.25), (0.17, 6e-4)
T, X = 305.0, 0.27


def by_thermo(x=X, T=T):
    (a12, b12, e12), (a21, b21, e21), (c, d) = TAU12, TAU21, ALPHA
    names = ("tau_as", "tau_bs", "tau_es", "alpha_cs", "alpha_ds")
    pairs = ((a12, a21), (b12, b21), (e12, e21), (c, c), (d, d))
    return thermo.NRTL(T=T, xs=[x, 1 - x], **{name: [[0, ij], [ji, 0]] for name, (ij, ji) in zip(names, pairs)})


def test_a_fits_unknowns_stand_for_the_same_coefficients():
    for found, given in zip(thermo_coefficients(nrtl_unknowns(TAU12, TAU21, ALPHA)), (TAU12, TAU21, ALPHA)):
        assert found == pytest.approx(given, rel=1e-12)


def test_the_binary_form_is_thermos():
    ours, theirs = BinaryNRTL(nrtl_unknowns(TAU12, TAU21, ALPHA), T), by_thermo()
    unit = X * (1 - X) * R * T
    assert ours.ln_gammas(X) == pytest.approx(np.log(theirs.gammas()), rel=1e-10)
    assert [unit * ours.gibbs(X), unit * ours.enthalpy(X)] == pytest.approx([theirs.GE(), theirs.HE()], rel=1e-10)
    low, high = (np.log(x * by_thermo(x).gammas()[0]) for x in (X * np.exp(-1e-5), X * np.exp(1e-5)))
    assert ours.thermodynamic_factor(X) == pytest.approx((high - low) / 2e-5, rel=1e-7)


def test_the_contribution_is_thermos():
    ours, theirs = NRTL({(0, 1): ActivityTerm(TAU12, TAU21, ALPHA, (250, 500), 0.1, 0, ())}, 2), by_thermo()
    found = [f(T, [X, 1 - X]) for f in (ours.GE, ours.HE, ours.CpE)]
    assert found == pytest.approx([theirs.GE(), theirs.HE(), theirs.CpE()], rel=1e-5)
