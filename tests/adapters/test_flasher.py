"""`sm.flasher`. Expected values: handbooks, thermo's pure correlations, and the conditions of equilibrium."""

import json
import pickle

import numpy as np
import pytest
import thermo

import thermo_solvmix as sm

ATM = 101325.0
SOLVENTS = ["methanol", "ethanol", "1-butanol", "acetone", "toluene", "hexane", "chloroform", "DMSO", "THF", "EtOAc"]


@pytest.mark.parametrize(("seed", "count"), list(enumerate([2, 2, 2, 3, 5, 7, 10])))
def test_flashes_are_at_equilibrium_and_agree(seed, count):
    random = np.random.default_rng(seed)
    flasher = sm.flasher(["water", *map(str, random.choice(SOLVENTS, count - 1, replace=False))])
    for zs, VF in zip([*random.dirichlet(np.ones(count), 3), np.eye(count)[-1]], [0.0, 0.4, 1.0, 0.5]):
        state = flasher.flash(P=ATM, VF=VF, zs=zs)
        for liquid in state.liquids:
            assert liquid.fugacities() == pytest.approx(state.gas.fugacities(), rel=1e-6)
        assert np.dot(state.betas, [phase.zs for phase in state.phases]) == pytest.approx(zs, abs=1e-8)
        assert pytest.approx(ATM, rel=1e-6) == flasher.flash(T=state.T, VF=VF, zs=zs).P
        again = flasher.flash(P=ATM, H=state.H(), zs=zs)
        assert pytest.approx((state.T, VF), abs=1e-3) == (again.T, again.VF)
        assert flasher.flash(P=ATM, T=state.T - 0.1, zs=zs).VF <= VF <= flasher.flash(P=ATM, T=state.T + 0.1, zs=zs).VF


def test_an_azeotrope_boils_at_one_temperature():
    (azeotrope,), flasher = sm.SolventMixture(["ethanol", "water"]).azeotropes(), sm.flasher(["ethanol", "water"])
    ends = [flasher.flash(P=ATM, VF=VF, zs=azeotrope.zs).H() for VF in (0, 1)]
    state = flasher.flash(P=ATM, H=np.mean(ends), zs=azeotrope.zs)
    assert pytest.approx((azeotrope.T, 0.5), abs=1e-4) == (state.T, state.VF)


@pytest.mark.parametrize(
    ("names", "T", "lean", "rich"),
    [(["1-butanol", "water"], 298.15, 0.019, 0.49), (["hexane", "methanol"], 293.15, 0.18, 0.79)],
)
def test_two_liquids(names, T, lean, rich):
    flasher = sm.flasher(names)
    assert isinstance(flasher, thermo.FlashVLN)
    for z in (0.25, 0.45):
        found = sorted(liquid.zs[0] for liquid in flasher.flash(T=T, P=ATM, zs=[z, 1 - z]).liquids)
        assert found == [pytest.approx(lean, rel=0.18), pytest.approx(rich, abs=0.04)]


@pytest.mark.parametrize("name", ["water", "ethanol", "acetone", "toluene", "acetonitrile"])
def test_a_pure_liquid_has_thermos_heat_capacity_and_heat_of_vaporisation(name):
    flasher, pure = sm.flasher([name, "DMSO"]), thermo.Chemical(name)
    assert flasher.flash(T=298.15, P=ATM, zs=[1, 0]).Cp() == pytest.approx(pure.Cplm, rel=0.03)
    for T in (298.15, pure.Tb):
        state = flasher.flash(T=T, VF=0.5, zs=[1, 0])
        assert state.gas.H() - state.liquid0.H() == pytest.approx(pure.EnthalpyVaporization(T), rel=0.03)


def test_the_heat_of_mixing_and_the_heat_capacity():
    flasher = sm.flasher(["ethanol", "water"])

    def at(x, T=298.15):
        return flasher.flash(T=T, P=ATM, zs=[x, 1 - x])

    assert at(0.15).H() - 0.15 * at(1).H() - 0.85 * at(0).H() == pytest.approx(-770, rel=0.12)
    assert at(0.15).Cp() == pytest.approx(at(0.15, 298.65).H() - at(0.15, 297.65).H(), rel=1e-4)


@pytest.mark.parametrize(("gas", "x"), [("oxygen", 2.29e-5), ("nitrogen", 1.18e-5), ("carbon dioxide", 6.15e-4)])
def test_gases_dissolve_by_henrys_law(gas, x):
    state = sm.flasher([gas, "water"]).flash(T=298.15, P=ATM + 3170, zs=[0.5, 0.5])
    assert state.liquid0.zs[0] == pytest.approx(x, rel=0.05)


@pytest.mark.parametrize("solid", ["sodium chloride", "sucrose"])
def test_solids_stay_behind(solid):
    state = sm.flasher([solid, "water"]).flash(P=ATM, VF=0.5, zs=[0.01, 0.99])
    assert state.gas.zs[0] < 1e-20
    assert 373.2 < state.T < 375


@pytest.mark.parametrize("names", [["ethanol", "water"], ["1-butanol", "water"], ["nitrogen", "water"]])
def test_pickles_and_json(names):
    def read(flasher):
        state = flasher.flash(T=300, P=ATM, zs=[0.3, 0.7])
        return [*state.betas, state.H(), state.Cp(), state.liquid0.rho_mass(), state.liquid0.mu()]

    flasher = sm.flasher(names)
    expected = read(flasher)
    assert read(pickle.loads(pickle.dumps(flasher))) == pytest.approx(expected, rel=1e-9)
    assert read(type(flasher).from_json(json.loads(json.dumps(flasher.as_json())))) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("specs", "words"),
    [({"T": -5, "P": ATM, "zs": [1, 1]}, "T = -5"), ({"VF": 2, "P": ATM, "zs": [1, 1]}, "VF = 2"),
     ({"T": 300, "P": ATM, "zs": [1]}, "2 mole fractions")],
)  # fmt: skip
def test_bad_input_names_its_cause(specs, words):
    with pytest.raises(ValueError, match=words):
        sm.flasher(["ethanol", "water"]).flash(**specs)


@pytest.mark.parametrize("name", ["ethanolamine", "triethylene glycol", "DMSO", "acetone", "1,3-diaminopropane"])
def test_the_excess_heat_capacity_is_a_small_part(name):
    flasher = sm.flasher([name, "water"])
    first, mixed, second = (flasher.flash(T=310, P=ATM, zs=[x, 1 - x]).Cp() for x in (1, 0.3, 0))
    assert mixed == pytest.approx(0.3 * first + 0.7 * second, rel=0.25)


def test_an_absurd_pure_heat_capacity_is_not_followed():
    state = sm.flasher(["phenol"]).flash(P=ATM, VF=0.5)
    assert state.gas.H() - state.liquid0.H() == pytest.approx(45.7e3, rel=0.1)  # CRC Handbook
