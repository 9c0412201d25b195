"""`sm.flasher`. Expected values: handbooks, thermo's pure correlations, and the conditions of equilibrium."""

import json
import pickle

import numpy as np
import pytest
import thermo
from helpers import known_miss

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


def saturated_liquids(names, T, z=0.3):
    """The first component's mole fraction in each liquid, in rising order."""
    return sorted(liquid.zs[0] for liquid in sm.flasher(names).flash(T=T, P=ATM, zs=[z, 1 - z]).liquids)


@pytest.mark.parametrize(("names", "T"), [(["1-butanol", "water"], 298.15), (["hexane", "methanol"], 293.15)])
def test_two_liquids_do_not_depend_on_the_feed(names, T):
    assert isinstance(sm.flasher(names), thermo.FlashVLN)
    lean, rich = saturated_liquids(names, T, 0.25)
    assert lean < 0.25 and rich > 0.45
    assert saturated_liquids(names, T, 0.45) == pytest.approx([lean, rich], rel=1e-6)


@pytest.mark.parametrize(
    ("names", "T", "liquid", "x", "tolerance"),
    [
        pytest.param(["1-butanol", "water"], 298.15, 0, 0.019, 0.0005, marks=known_miss("0.0182, which is 4 % low")),
        (["1-butanol", "water"], 298.15, 1, 0.488, 0.01),
        pytest.param(["hexane", "methanol"], 293.15, 0, 0.18, 0.02, marks=known_miss("0.153, which is 0.027 low")),
        pytest.param(["hexane", "methanol"], 293.15, 1, 0.79, 0.02, marks=known_miss("0.826, which is 0.036 high")),
    ],
)
def test_mutual_solubilities(names, T, liquid, x, tolerance):
    assert saturated_liquids(names, T)[liquid] == pytest.approx(x, abs=tolerance)  # IUPAC Solubility Data Series


@pytest.mark.parametrize("name", ["water", "ethanol", "acetone", "toluene", "acetonitrile"])
def test_a_pure_liquid_has_thermos_heat_capacity_and_heat_of_vaporisation(name):
    flasher, pure = sm.flasher([name, "DMSO"]), thermo.Chemical(name)
    assert flasher.flash(T=298.15, P=ATM, zs=[1, 0]).Cp() == pytest.approx(pure.Cplm, rel=0.03)
    for T in (298.15, pure.Tb):
        state = flasher.flash(T=T, VF=0.5, zs=[1, 0])
        assert state.gas.H() - state.liquid0.H() == pytest.approx(pure.EnthalpyVaporization(T), rel=0.03)


def test_the_heat_of_mixing_is_the_excess_enthalpy():
    flasher = sm.flasher(["ethanol", "water"])
    ethanol, mixed, water = (flasher.flash(T=298.15, P=ATM, zs=[x, 1 - x]).H() for x in (1, 0.15, 0))
    by_thermo = sm.activity_model(["ethanol", "water"]).to_T_xs(298.15, [0.15, 0.85]).HE()
    assert mixed - 0.15 * ethanol - 0.85 * water == pytest.approx(by_thermo, rel=1e-6)


@pytest.mark.parametrize(("names", "zs"), [(["ethanol", "water"], [0.15, 0.85]), (["acetone", "toluene"], [0.6, 0.4])])
@pytest.mark.parametrize("T", [280.0, 320.0])
def test_the_liquids_derivatives_are_the_slopes_of_its_enthalpy_and_entropy(names, zs, T):
    liquid = sm.flasher(names).liquids[0]
    cold, here, warm = (liquid.to(T=T + step, P=ATM, zs=zs) for step in (-0.01, 0.0, 0.01))
    assert [here.Cp(), here.dH_dT(), here.dH_dT_P()] == pytest.approx([(warm.H() - cold.H()) / 0.02] * 3, rel=1e-4)
    assert [here.dS_dT(), here.dS_dT_P()] == pytest.approx([(warm.S() - cold.S()) / 0.02] * 2, rel=1e-4)


@pytest.mark.parametrize(("gas", "x"), [("oxygen", 2.29e-5), ("nitrogen", 1.18e-5), ("carbon dioxide", 6.15e-4)])
def test_gases_dissolve_by_henrys_law(gas, x):
    state = sm.flasher([gas, "water"]).flash(T=298.15, P=ATM + 3170, zs=[0.5, 0.5])
    assert state.liquid0.zs[0] == pytest.approx(x, rel=0.02)


@pytest.mark.parametrize("solid", ["sodium chloride", "sucrose"])
def test_solids_stay_behind(solid):
    state = sm.flasher([solid, "water"]).flash(P=ATM, VF=0.5, zs=[0.01, 0.99])
    assert state.gas.zs[0] < 1e-20
    assert state.liquid0.zs[0] == pytest.approx(0.02)


@pytest.mark.parametrize(
    ("solid", "particles"),
    [("sucrose", 1), pytest.param("sodium chloride", 2, marks=known_miss("half of it: the salt is one particle"))],
)
def test_a_dilute_solution_boils_higher_by_the_ebullioscopic_constant(solid, particles):
    flasher = sm.flasher([solid, "water"])
    solution, water = (flasher.flash(P=ATM, VF=0, zs=[x, 1 - x]).T for x in (1e-4, 0))
    molality = 1e-4 / 0.018015
    # 0.513 K·kg/mol is the CRC Handbook's; an osmotic coefficient of 0.97 or more at this dilution sets the tolerance.
    assert solution - water == pytest.approx(0.513 * particles * molality, rel=0.03)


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
def test_the_flash_has_the_heat_capacity_of_the_mixture_model(name):
    mix, zs = sm.SolventMixture([name, "water"]), [0.3, 0.7]
    state = sm.flasher([name, "water"]).flash(T=310, P=ATM, zs=zs)
    assert state.Cp_mass() == pytest.approx(mix.explain("heat_capacity", 310, zs).value, rel=1e-5)


def test_an_absurd_pure_heat_capacity_is_not_followed():
    state = sm.flasher(["phenol"]).flash(P=ATM, VF=0.5)
    # Organic liquids have 1.5 to 3.5 J/(g·K) at their boiling points; thermo's table gives phenol 13.
    assert 1500 < state.liquid0.Cp_mass() < 3500


@known_miss("47.5 kJ/mol, which is 4 % high")
def test_the_heat_of_vaporisation_of_phenol():
    state = sm.flasher(["phenol"]).flash(P=ATM, VF=0.5)
    assert state.gas.H() - state.liquid0.H() == pytest.approx(45.69e3, rel=0.02)  # CRC Handbook
