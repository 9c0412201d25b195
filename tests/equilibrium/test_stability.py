"""The liquids that the solvers return, against a brute-force search of the Gibbs energy."""

import numpy as np
import pytest
from helpers import ATM, known_miss
from scipy.special import expit, xlogy

import thermo_solvmix as sm
from thermo_solvmix.equilibrium.stability import stable_liquids
from thermo_solvmix.gibbs.nrtl import NRTL
from thermo_solvmix.packs.bank import PACK
from thermo_solvmix.packs.entries import GAS_SOLUBILITY

X = expit(np.linspace(-22.0, 22.0, 2001))


def depth_below_tangent(liquid, T, xs):
    """How far the binary's ΔG/RT falls below its tangent at the composition `xs`, anywhere."""
    first, second = liquid.at(T).ln_gammas([X, 1 - X])
    gibbs = xlogy(X, X) + xlogy(1 - X, 1 - X) + X * first + (1 - X) * second
    ln_a1, ln_a2 = np.log(xs) + liquid.at(T).ln_gammas(xs)
    return (X * ln_a1 + (1 - X) * ln_a2 - gibbs).max()


@pytest.mark.parametrize(
    "other",
    [
        "benzene",
        "cyclohexane",
        pytest.param("anisole", marks=known_miss("its parameters put 1.0 % of it in the water")),
        "diisopropyl ether",
    ],
)
def test_a_solvent_that_hardly_mixes_with_water(other):
    """Water holds less than 0.3 % of each of these by mole, and each less than 10 % of water."""
    flasher = sm.flasher([other, "water"])
    for state in (flasher.flash(T=298.15, P=ATM, zs=[0.5, 0.5]), flasher.flash(T=298.15, VF=0.0, zs=[0.5, 0.5])):
        lean, rich = sorted(liquid.zs[0] for liquid in state.liquids)
        assert lean < 0.003 and rich > 0.9


@pytest.mark.slow
@pytest.mark.parametrize("T", [298.15, 350.0])
def test_every_measured_pair_ends_on_the_hull_of_its_gibbs_energy(T):
    unstable = []
    for pair, term in PACK.activities.items():
        if term.T_split and GAS_SOLUBILITY not in term.kinds:
            liquid = NRTL({(0, 1): term}, 2)
            for z in (0.1, 0.5, 0.9):
                if depth_below_tangent(liquid, T, stable_liquids(liquid, T, [z, 1 - z])[0].zs) > 1e-4:
                    unstable.append((pair, z))
    assert unstable == []
