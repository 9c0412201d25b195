"""What release 7ae734d stored. Expected values: arithmetic on the made-up pack that was loaded at the time."""

import copy
import json
import math
import pickle

import pytest
from helpers import ATM, DATA
from pytest import approx
from thermo import Chemical
from thermo.serialize import JsonOptEncodable

import thermo_solvmix as sm
from thermo_solvmix.packs import read_pack, write_pack

pytestmark = pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")

T, HALF = 298.15, [0.5, 0.5]
ACETONITRILE, WATER = "75-05-8", "7732-18-5"
VOLUME = 0.5 * 41.05192e-3 / 780.0 + 0.5 * 18.01528e-3 / 997.05 - 1e-6
DENSITY = 0.5 * (41.05192e-3 + 18.01528e-3) / VOLUME
TAU12, TAU21 = 300.0 / T, 450.0 / T
DILUTE_GAMMA = math.exp(TAU21 + TAU12 * math.exp(-0.3 * TAU12))


def stored(name):
    return pickle.loads((DATA / f"format_1_7ae734d_{name}.pickle").read_bytes())


def from_json(name):
    return JsonOptEncodable.from_json(json.loads((DATA / f"format_1_7ae734d_{name}.json").read_text()))


def check_the_made_up_entries(mix):
    """For acetonitrile + water + sodium chloride."""
    assert mix.density(T, [0.5, 0.5, 0]) == approx(DENSITY, rel=2e-5)
    pures = mix.viscosity(T, [1, 0, 0]) * mix.viscosity(T, [0, 1, 0])
    assert mix.viscosity(T, [0.5, 0.5, 0]) == approx(math.sqrt(pures) * math.exp((0.4 + 0.8) / 4), rel=1e-5)
    assert mix.activity_coefficients(T, [0, 1, 0])[0] == approx(DILUTE_GAMMA)
    s = -math.log(0.9)
    assert mix.freezing_point([0.1, 0.9, 0]) == approx(273.15 / (1 + 0.3 * s))
    bulk = math.exp(20.0) * 0.78**8
    assert mix.density(T, [1, 0, 0], P=ATM + 5e7) == approx(780.0 / (1 - 0.1 * math.log(1 + 5e7 / bulk)), rel=1e-5)
    # The CRC Handbook has 1070.7 kg/m³ for this brine, to which the pack adds 0.1 × 1e-4 m³/kg.
    assert mix.density(293.15, ws=[0, 0.9, 0.1]) == approx(1 / (1 / 1070.7 + 1e-5), abs=0.5)
    for name in ("surface_tension", "heat_capacity"):
        assert mix.explain(name, T, [0.5, 0.5, 0]).pairs[0].sources == ("made up",)


def test_the_pack_is_read_and_written_back_whole():
    path = DATA / "format_1_7ae734d.toml"
    write_pack(read_pack(path), "again.toml")
    with open("again.toml") as again:
        assert again.read() == path.read_text()
    sm.load_pack(path)
    check_the_made_up_entries(sm.SolventMixture([ACETONITRILE, WATER, "NaCl"]))


def test_a_solvent_mixture():
    check_the_made_up_entries(stored("solvent_mixture"))
    check_the_made_up_entries(copy.deepcopy(stored("solvent_mixture")))


def test_mixtures_streams_and_a_chemical():
    found = stored("mixtures")
    for name in ("mixture", "two_liquids", "brine", "pure"):
        m = found[name]
        before = m.Hm, m.rho, m.mu, m.Cp, m.sigma, m.k
        m.flash_caloric(T=310.0, P=ATM)
        m.flash_caloric(T=T, P=ATM)
        assert (m.Hm, m.rho, m.mu, m.Cp, m.sigma, m.k) == approx(before, rel=1e-6, abs=1e-6)
    assert found["mixture"].rho == approx(DENSITY, rel=2e-5)
    assert (found["pure"].rho, found["chemical"].rho) == approx((780.0, 780.0), rel=1e-6)
    assert found["chemical"].rho != approx(Chemical(ACETONITRILE).rho, rel=1e-3)


def test_flashers():
    found = stored("flashers")
    for flasher in (found["one_liquid"], found["hand_built"], from_json("one_liquid"), from_json("hand_built")):
        assert flasher.liquids[0].to(T=T, P=ATM, zs=HALF).V() == approx(VOLUME, rel=2e-5)
        assert flasher.flash(T=T, P=ATM, zs=[1e-9, 1 - 1e-9]).liquid0.gammas()[0] == approx(DILUTE_GAMMA)
    assert found["cubic"].flash(T=T, P=ATM, zs=HALF).liquid0.permittivity() == approx(47.0, abs=0.3)  # Gagliardi
    assert found["stream"].n == 2.0
    for state in (found["two_liquids"].flash(T=T, P=ATM, zs=[0.2, 0.8]), found["state"], from_json("state")):
        first, second = (liquid.to(T=T, P=ATM, zs=liquid.zs) for liquid in state.liquids)
        assert first.fugacities() == approx(second.fugacities(), rel=1e-6)
        assert abs(first.zs[0] - second.zs[0]) > 0.4


def test_results():
    found = stored("results")
    assert isinstance(found["explanation"], sm.Explanation)
    assert found["explanation"].as_dict()["value"] == approx(DENSITY, rel=2e-5)
    assert found["intervals"].in_range.tolist() == [True, False]
    assert [type(azeotrope) for azeotrope in found["azeotropes"]] == [sm.Azeotrope]
    assert found["composition"].ws[0] == approx(41.05192 / (41.05192 + 18.01528))
    assert found["debye_huckel"].activity_coefficient(1, 0.0) == 1.0
    assert (found["flory"].T_star, found["options"].rule, str(found["error"])) == (5633.98, "kohler", "made up")
    assert "viscosity of acetonitrile" in repr(found["fit"])
    sm.load_pack(found["pack"])
    check_the_made_up_entries(sm.SolventMixture([ACETONITRILE, WATER, "NaCl"]))
