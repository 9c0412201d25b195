"""Every specification of `sm.flasher` leads back to the state that it came from, or is refused by cause."""

import warnings
from functools import cache

import pytest
import thermo
from helpers import ATM

import thermo_solvmix as sm

BUTANOL = ("1-butanol", "water")
STATES = {
    "vapour and liquid": (("ethanol", "water"), [0.3, 0.7], {"P": ATM, "VF": 0.4}),
    "a pure liquid that boils": (("ethanol", "water"), [0.0, 1.0], {"P": 2 * ATM, "VF": 0.01}),
    "vapour and two liquids": (("toluene", "ethanol", "water"), [0.45, 0.05, 0.5], {"P": ATM, "VF": 0.1}),
    "two liquids of two components that boil": (BUTANOL, [0.2, 0.8], {"P": ATM, "VF": 0.1}),
    "two liquids": (BUTANOL, [0.2, 0.8], {"P": 5e5, "T": 300.0}),
    "gas": (BUTANOL, [0.2, 0.8], {"P": ATM, "T": 450.0}),
}
BOILING = [name for name, (_, _, specs) in STATES.items() if "VF" in specs]
flasher_of = cache(sm.flasher)


def values_of(state, names):
    return {
        name: getattr(state, name) if name in ("T", "P", "VF") else getattr(state, name)() for name in names.split()
    }


def flash_again(kind, names, **options):
    IDs, zs, specs = STATES[kind]
    state = flasher_of(IDs).flash(zs=zs, **specs)
    return state, flasher_of(IDs).flash(zs=zs, **values_of(state, names), **options)


def assert_same(state, again):
    assert pytest.approx([state.T, state.P], rel=1e-6) == [again.T, again.P]
    assert again.betas == pytest.approx(state.betas, abs=1e-5)


@pytest.mark.parametrize("kind", STATES)
@pytest.mark.parametrize("names", ["P V", "P U", "P H", "P S", "P rho_mass", "P rho", "P U_mass", "P H_reactive"])
def test_at_a_pressure(kind, names):
    assert_same(*flash_again(kind, names))


@pytest.mark.parametrize("kind", BOILING)
@pytest.mark.parametrize("names", ["T V", "T H", "T S", "T U", "VF H", "VF U"])
def test_a_boiling_state(kind, names):
    assert_same(*flash_again(kind, names))


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*BOILING, "gas"])
@pytest.mark.parametrize("names", ["V U", "V H", "V S"])
def test_a_closed_vessel(kind, names):
    assert_same(*flash_again(kind, names))


def test_a_closed_vessel_of_water_has_the_pressure_of_the_steam_tables():
    flasher = sm.flasher(["water"])
    state = flasher.flash(T=373.15, V=1e-3)
    assert pytest.approx(101418, rel=1e-3) == state.P
    assert_same(state, flasher.flash(V=1e-3, U=state.U()))


@pytest.mark.parametrize(
    ("kind", "names"), [("gas", "T H"), ("two liquids", "T V"), ("two liquids", "V U"), ("two liquids", "V S")]
)
def test_specifications_that_leave_the_pressure_open_are_refused(kind, names):
    with pytest.raises(sm.ConvergenceError, match="do not fix this state"):
        flash_again(kind, names)


def test_two_states_with_one_entropy_need_a_choice():
    flasher, zs = sm.flasher(["water", "heptane"]), [0.0, 1.0]
    S = flasher.flash(T=270, VF=1.0, zs=zs).S()  # the entropy of saturated heptane vapour has a minimum below that
    with pytest.raises(sm.ConvergenceError, match="solution='low' or 'high'"):
        flasher.flash(VF=1.0, S=S, zs=zs)
    cold, hot = (flasher.flash(VF=1.0, S=S, zs=zs, solution=which) for which in ("low", "high"))
    assert cold.T + 10 < hot.T == pytest.approx(270)
    assert cold.S() == pytest.approx(S)


@pytest.mark.parametrize("options", [{"retry": False}, {"retry": True}, {"solution": "high"}])
def test_thermos_options_keep_the_second_liquid(options):
    state, again = flash_again("two liquids", "P H", **options)
    assert len(again.liquids) == 2
    assert_same(state, again)


def test_mass_fractions():
    flasher = sm.flasher(["ethanol", "water"])
    zs = thermo.Mixture(["ethanol", "water"], ws=[0.4, 0.6]).zs
    assert flasher.flash(T=300, P=ATM, ws=[0.4, 0.6]).zs == pytest.approx(zs)
    with pytest.raises(ValueError, match="either zs or ws"):
        flasher.flash(T=300, P=ATM, zs=zs, ws=[0.4, 0.6])
    with pytest.raises(ValueError, match="2 mass fractions"):
        flasher.flash(T=300, P=ATM, ws=[1.0])


@pytest.mark.parametrize(
    ("specs", "words"),
    [
        ({"T": 300, "V": -1.0}, "V = -1"),
        ({"P": ATM, "H": 0, "H_mass": 0}, "second time"),
        ({"P": ATM, "U": 1e9}, "U = 1e"),
    ],
)
def test_a_bad_specification_names_its_cause(specs, words):
    with pytest.raises((ValueError, sm.ConvergenceError), match=words):
        sm.flasher(["ethanol", "water"]).flash(zs=[0.5, 0.5], **specs)


@pytest.mark.parametrize("T", [660.0, 800.0, 900.0])
@pytest.mark.parametrize("P", [100.0, ATM, 2e6])
def test_a_hot_gas_is_a_gas(T, P):
    assert flasher_of(BUTANOL).flash(T=T, P=P, zs=[0.3, 0.7]).VF == 1.0


def test_a_salt_stays_behind_above_the_critical_temperature_of_water():
    assert sm.flasher(["sodium chloride", "water"]).flash(T=700, P=ATM, zs=[0.01, 0.99]).gas.zs[0] < 1e-10


def test_a_liquid_mixture_far_above_the_data_warns():
    flasher = sm.flasher(["ethylene glycol", "water"])
    with pytest.warns(sm.RangeWarning, match="above 550 K"):
        flasher.flash(T=560, P=2e6, zs=[0.95, 0.05])
    with warnings.catch_warnings():
        warnings.simplefilter("error", sm.RangeWarning)
        assert flasher.flash(T=560, P=2e6, zs=[1, 0]).VF == 0
        assert flasher.flash(T=560, P=ATM, zs=[0.95, 0.05]).VF == 1
