"""Pickle, copy and thermo's JSON, in this process and in others."""

import copy
import json
import pickle
from pathlib import Path

import pytest
from helpers import ATM, DATA, make_flasher, run_python
from thermo import Chemical, Mixture, Stream
from thermo.serialize import JsonOptEncodable

import thermo_solvmix as sm

IDS, ZS, T = ["acetonitrile", "water", "2-methoxyethanol", "dimethyl sulfoxide"], [0.2, 0.6, 0.1, 0.1], 303.15


def through_json(obj):
    return JsonOptEncodable.from_json(json.loads(json.dumps(obj.as_json())))


COPIERS = [copy.deepcopy, lambda obj: pickle.loads(pickle.dumps(obj))]


def flash_values(flasher):
    state = flasher.flash(T=T, P=ATM, zs=ZS)
    return state.rho_mass(), state.mu(), state.liquid0.permittivity(), state.liquid0.RI(), state.H()


@pytest.mark.parametrize("copier", COPIERS)
@pytest.mark.parametrize("build", [lambda: Mixture(IDS, zs=ZS, T=T), lambda: Stream(IDS, zs=ZS, T=T, P=ATM, n=1.0)])
def test_mixtures(copier, build):
    m = sm.attach(build())
    values = m.rho, m.mu, m.permittivity, m.RI
    twin = copier(m)
    assert (twin.rho, twin.mu, twin.permittivity, twin.RI) == values
    twin.VolumeLiquidMixture.method = "LINEAR"
    assert m.rho == values[0] != twin.rho


@pytest.mark.parametrize("copier", [*COPIERS, through_json])
def test_flashers_states_and_property_objects(copier):
    flasher = sm.attach(make_flasher(IDS))
    assert flash_values(copier(flasher)) == flash_values(flasher)
    state = flasher.flash(T=T, P=ATM, zs=ZS)
    assert copier(state).liquid0.to(T=310.0, P=ATM, zs=ZS).V() == state.liquid0.to(T=310.0, P=ATM, zs=ZS).V()
    for name in (
        "VolumeLiquidMixture",
        "ViscosityLiquidMixture",
        "PermittivityLiquidMixture",
        "RefractiveIndexMixture",
    ):
        obj = getattr(flasher.correlations, name)
        assert copier(obj)(T, ATM, ZS) == obj(T, ATM, ZS)
        assert copier(obj) == obj
    assert copier(flasher.correlations).subset([0, 1]).VolumeLiquidMixture.method == "SOLVMIX"
    pressure = sm.attach(Chemical("acetonitrile")).VaporPressure
    assert copier(pressure)(270.0) == pressure(270.0)


@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
def test_a_process_that_never_registered_or_loaded_the_pack():
    sm.load_pack(DATA / "format_1.toml")
    with sm.registered():
        flasher, mix = make_flasher(IDS), sm.SolventMixture(IDS)
    Path("objects.pickle").write_bytes(pickle.dumps((flasher, mix)))
    Path("flasher.json").write_text(json.dumps(flasher.as_json()))
    code = f"""
import json, pickle, thermo
flasher, mix = pickle.load(open("objects.pickle", "rb"))
again = thermo.FlashVL.from_json(json.load(open("flasher.json")))
print(json.dumps([f.flash(T={T}, P={ATM}, zs={ZS}).rho_mass() for f in (flasher, again)] + [mix.density({T}, {ZS})]))
"""
    expected = flash_values(flasher)[0]
    assert json.loads(run_python(code)) == pytest.approx([expected] * 3, rel=1e-7)
    sm.unload_pack()
    assert sm.SolventMixture(IDS).density(T, ZS) != pytest.approx(expected, rel=1e-3)


def test_json_of_format_1_opens():
    # It holds a flasher for acetonitrile + water with the pack of format_1.toml.
    flasher = JsonOptEncodable.from_json(json.loads((DATA / "format_1_flasher.json").read_text()))
    state = flasher.flash(T=298.15, P=ATM, zs=[0.5, 0.5])
    ideal = 0.5 * 41.05192e-3 / 780.0 + 0.5 * 18.01528e-3 / 997.05
    assert state.V() == pytest.approx(ideal - 1e-6, rel=2e-5)
    assert state.liquid0.permittivity() == pytest.approx(47.0, abs=0.3)  # Gagliardi's Table 1
    assert flasher.correlations.VaporPressures[0](313.15) == pytest.approx(169.7 * ATM / 760, rel=5e-4)


# The pickles hold acetonitrile + water + methanol with the pack of format_1.toml.
STORED_ZS = [0.5, 0.5, 0.0]
STORED_VOLUME = 0.5 * 41.05192e-3 / 780.0 + 0.5 * 18.01528e-3 / 997.05 - 1e-6
STORED_MASS = 0.5 * (41.05192e-3 + 18.01528e-3)


def stored(name):
    return pickle.loads((DATA / f"format_1_{name}.pickle").read_bytes())


def test_a_pickled_solvent_mixture_of_format_1_opens():
    mix = stored("solvent_mixture")
    assert "rule='kohler'" in repr(mix)
    assert mix.density(298.15, STORED_ZS) == pytest.approx(STORED_MASS / STORED_VOLUME, rel=2e-5)
    assert mix.permittivity(298.15, STORED_ZS) == pytest.approx(47.0, abs=0.3)  # Gagliardi's Table 1
    assert mix.viscosity(293.15, ws=[0.0, 0.6, 0.4]) == pytest.approx(1.84e-3, rel=0.03)  # CRC Handbook


@pytest.mark.parametrize("name", ["mixture", "stream"])
def test_a_pickled_mixture_of_format_1_opens(name):
    for m in (stored(name), copy.deepcopy(stored(name))):
        m.flash_caloric(T=298.15, P=ATM)
        assert m.Vml == pytest.approx(STORED_VOLUME, rel=2e-5)
        assert m.permittivity == pytest.approx(47.0, abs=0.3) and pytest.approx(1.345, abs=0.015) == m.RI
        assert sm.explain(m, "density").pairs[0].sources == ("made up",)
    if name == "stream":
        assert pytest.approx(4.0 * STORED_VOLUME, rel=0.02) == (m + m).Q


def test_a_pickled_flasher_of_format_1_opens():
    for flasher in (stored("flasher"), through_json(stored("flasher"))):
        state = flasher.flash(T=298.15, P=ATM, zs=STORED_ZS)
        assert state.V() == pytest.approx(STORED_VOLUME, rel=2e-5)
        assert state.liquid0.permittivity() == pytest.approx(47.0, abs=0.3)
        assert flasher.correlations.VaporPressures[0](313.15) == pytest.approx(169.7 * ATM / 760, rel=5e-4)


def test_pickled_results_of_format_1_open():
    explanation, composition, constants, pack, fitted = stored("results")
    assert isinstance(explanation, sm.Explanation) and "made up" in repr(explanation)
    assert explanation.as_dict()["value"] == pytest.approx(STORED_MASS / STORED_VOLUME, rel=2e-5)
    assert composition.ws[0] == pytest.approx(41.05192 / (41.05192 + 18.01528))
    assert constants.activity_coefficient(1, 0.0) == 1.0
    for loaded in (pack, fitted):
        sm.load_pack(loaded)
    mix = sm.SolventMixture(["acetonitrile", "water", "methanol"])
    assert mix.density(298.15, STORED_ZS) == pytest.approx(STORED_MASS / STORED_VOLUME, rel=2e-5)
    assert mix.density(293.15, ws=[0.0, 0.6, 0.4]) == pytest.approx(934.5, abs=0.3)
