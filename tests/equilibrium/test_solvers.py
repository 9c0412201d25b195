"""The root finder, and the search for a state with a given enthalpy."""

import math

import numpy as np
import pytest

import thermo_solvmix as sm
from thermo_solvmix.equilibrium.iteration import bracketed_secant
from thermo_solvmix.equilibrium.stability import incipient_liquid, normalised
from thermo_solvmix.gibbs.selection import excess_gibbs_of
from thermo_solvmix.packs.library import current_library

ATM = 101325.0


def test_the_secant_converges_faster_than_bisection():
    tried = []

    def falling(x):
        tried.append(x)
        return 2.0 - math.exp(x)

    assert bracketed_secant(falling, 0.6, -5.0, 5.0) == pytest.approx(math.log(2.0), abs=1e-13)
    assert len(tried) < 10  # bisection would take 47


@pytest.mark.parametrize(("root", "found"), [(-3.0, 0.0), (3.0, 1.0)])
def test_a_root_beyond_the_bracket_gives_the_nearer_bound(root, found):
    assert bracketed_secant(lambda x: root - x, 0.5, 0.0, 1.0) == found


@pytest.mark.parametrize("z", [0.1, 0.35])
@pytest.mark.parametrize("share", [0.03, 0.1])
def test_two_liquids_that_boil_at_one_temperature_keep_their_balance(z, share):
    """Between the bubble point and the loss of one liquid, the heat boils both off in the azeotrope's ratio."""
    names, zs = ["1-butanol", "water"], [z, 1 - z]
    flasher, (azeotrope,) = sm.flasher(names), sm.SolventMixture(names).azeotropes()
    bubble, dew = (flasher.flash(P=ATM, VF=VF, zs=zs) for VF in (0, 1))
    H = bubble.H() + share * (dew.H() - bubble.H())
    state = flasher.flash(P=ATM, H=H, zs=zs)
    assert len(state.liquids) == 2
    assert [state.T, *state.gas.zs, state.H()] == pytest.approx([azeotrope.T, *azeotrope.zs, H], rel=1e-5)
    assert np.dot(state.betas, [phase.zs for phase in state.phases]) == pytest.approx(zs, abs=1e-6)
    assert sorted(each.zs[0] for each in state.liquids) == pytest.approx(
        sorted(each.zs[0] for each in bubble.liquids), abs=1e-5
    )


def test_normalised():
    assert normalised([1.0, 3.0]) == [0.25, 0.75]


def test_a_stable_liquid_has_no_incipient_one():
    liquid = excess_gibbs_of(current_library(), ["71-36-3", "7732-18-5"], True)  # 1-butanol dissolves to x = 0.02
    assert incipient_liquid(liquid, 298.15, [0.005, 0.995]) is None
    assert incipient_liquid(liquid, 298.15, [0.03, 0.97])[0] > 0.3
