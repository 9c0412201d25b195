"""These run where BioSTEAM is installed; `.ci/run` gives it an environment of its own."""

import pickle
import runpy

import numpy as np
import pytest
from helpers import DATA, ROOT

import thermo_solvmix as sm

bst = pytest.importorskip("biosteam")
tmo = pytest.importorskip("thermosteam")


def attached(*chemicals, **options):
    return sm.attach(tmo.Thermo(list(chemicals), **options))


def stream(package, T=293.15, P=101325, phase="l", **masses):
    return tmo.Stream(None, thermo=package, T=T, P=P, phase=phase, units="kg/hr", **masses)


@pytest.mark.parametrize("pkg", [None, "Dortmund-UNIFAC", "Peng Robinson"])
def test_forty_percent_methanol(pkg):
    feed = stream(attached("Methanol", "Water", pkg=pkg), Methanol=40, Water=60)
    assert feed.rho == pytest.approx(934.5, abs=0.6)  # CRC Handbook
    assert feed.mu == pytest.approx(1.837e-3, rel=0.02)
    assert feed.F_vol == pytest.approx(100 / 934.5, rel=1e-3)


def test_a_stream_that_exists_follows_and_another_package_does_not():
    package, other = tmo.Thermo(["Methanol", "Water"], cache=True), tmo.Thermo(["Methanol", "Water"], cache=True)
    feed = stream(package, Methanol=40, Water=60)
    assert feed.rho == pytest.approx(903.6, abs=0.3)
    assert sm.attach(sm.attach(package)) is package
    assert feed.rho == pytest.approx(934.5, abs=0.6)
    assert stream(other, Methanol=40, Water=60).rho == pytest.approx(903.6, abs=0.3)


def test_a_coolant():
    coolant = stream(attached(tmo.Chemical("PG", search_ID="57-55-6"), "Water"), PG=40, Water=60)
    assert coolant.kappa == pytest.approx(0.40, abs=0.01)  # Melinder
    assert coolant.Cp == pytest.approx(3.71, rel=0.02)
    assert coolant.Pr == pytest.approx(40.6, abs=3)


def test_surface_tension_and_permittivity():
    package = attached("Ethanol", "Water")
    assert stream(package, T=298.15, Ethanol=40, Water=60).sigma == pytest.approx(0.03016, rel=0.03)  # Vázquez 1995
    assert stream(package, T=298.15, Ethanol=50, Water=50).epsilon == pytest.approx(49.0, rel=0.03)  # Åkerlöf


@pytest.mark.parametrize("pkg", [None, "Dortmund-UNIFAC"])
def test_energies_agree_with_the_heat_capacity(pkg):
    package = attached("Ethanol", "Water", pkg=pkg)
    cold, middle, warm = (stream(package, T=T, Ethanol=30, Water=70) for T in (319.5, 320, 320.5))
    assert pytest.approx(middle.C, rel=1e-3) == warm.H - cold.H
    assert pytest.approx(middle.C / 320, rel=1e-3) == warm.S - cold.S
    cold.H = warm.H
    assert pytest.approx(320.5) == cold.T
    # Larkin: the heat of mixing at x = 0.15 and 25 °C.
    assert pytest.approx(-780, abs=120) == tmo.Stream(None, thermo=package, Ethanol=0.15, Water=0.85).H


def test_the_gas_stays_as_it_was():
    ours, theirs = (
        stream(package, T=400, phase="g", Methanol=40, Water=60)
        for package in (attached("Methanol", "Water"), tmo.Thermo(["Methanol", "Water"]))
    )
    assert (ours.rho, ours.mu, ours.H, ours.Cp) == (theirs.rho, theirs.mu, theirs.H, theirs.Cp)


def test_flashes_use_the_model():
    liquid = tmo.Stream(None, thermo=attached("Ethanol", "Water"), Ethanol=0.1, Water=0.9)
    assert pytest.approx(359.6, abs=0.4) == liquid.bubble_point_at_P().T
    expected = sm.flasher(["ethanol", "water"]).flash(T=365, P=101325, zs=[0.1, 0.9]).VF
    liquid.vle(T=365, P=101325)
    assert liquid.vapor_fraction == pytest.approx(expected, abs=0.005)


def test_two_liquids():
    liquid = tmo.Stream(None, thermo=attached("1-Butanol", "Water"), **{"1-Butanol": 0.3, "Water": 0.7})
    liquid.lle(T=298.15)
    found = sorted(liquid[phase].z_mol[0] for phase in "lL")
    state = sm.flasher(["1-butanol", "water"]).flash(T=298.15, P=101325, zs=[0.3, 0.7])
    assert found == pytest.approx(sorted(liquid.zs[0] for liquid in state.liquids), rel=1e-3)


def test_equilibrium_can_be_left_alone():
    package = tmo.Thermo(["Ethanol", "Water"])
    Gamma = package.Gamma
    assert sm.attach(package, equilibrium=False).Gamma is Gamma


def test_a_gas_keeps_its_activity_coefficient():
    package, stock = attached("Methanol", "Water", "Propane"), tmo.Thermo(["Methanol", "Water", "Propane"])
    ours, theirs = (each.Gamma(each.chemicals)([0.5, 0.5, 0.0], 300.0) for each in (package, stock))
    assert ours[:2] == pytest.approx(sm.activity_model(["methanol", "water"]).to_T_xs(300.0, [0.5, 0.5]).gammas())
    assert ours[2] == pytest.approx(theirs[2])


def test_a_broth_with_chemicals_of_the_users_own():
    yeast = tmo.Chemical("Yeast", search_db=False, default=True, phase="s", MW=24.6, rho=1540, Cp=1.3)
    package = attached("Water", "Ethanol", tmo.Chemical("Glucose", phase="l"), yeast)
    assert stream(package, Water=80, Glucose=20).rho == pytest.approx(1079.7, abs=1.5)  # CRC Handbook
    broth = stream(package, Water=81, Ethanol=9, Yeast=10)
    assert broth.F_vol == pytest.approx(90 / 981.9 + 10 / 1540, rel=5e-4)
    assert "Yeast" in sm.explain(broth, "density").notes[-1]


def test_a_users_own_pure_value_is_kept():
    methanol = tmo.Chemical("Methanol")
    methanol.V.l.add_method(1e-4)
    methanol.V.l.method_P = None
    assert pytest.approx(1e-4) == stream(attached(methanol, "Water"), Methanol=1).V


@pytest.mark.parametrize("pkg", [None, "Dortmund-UNIFAC"])
def test_copies_keep_the_model(pkg):
    package = attached("Methanol", "Water", "Acetone", pkg=pkg)
    for copy in (pickle.loads(pickle.dumps(package)), package.subset(["Methanol", "Water"]), package.ideal()):
        assert stream(copy, Methanol=40, Water=60).rho == pytest.approx(934.5, abs=0.6)
    copy, x = pickle.loads(pickle.dumps(package)), np.array([0.2, 0.5, 0.3])
    assert copy.Gamma(copy.chemicals)(x, 330.0) == pytest.approx(package.Gamma(package.chemicals)(x, 330.0))


def test_what_release_7ae734d_stored_opens():
    _, Gamma = pickle.loads((DATA / "format_1_7ae734d_biosteam.pickle").read_bytes())
    gammas = Gamma(tmo.Chemicals(["Acetonitrile", "Water"]))(np.array([0.0, 1.0]), 300.0)
    assert np.log(gammas[0]) == pytest.approx(1.5 + np.exp(-0.3))  # its made-up τ12 = 1 and τ21 = 1.5


def test_other_objects_are_refused():
    with pytest.raises(TypeError, match="settings.thermo"):
        sm.attach(stream(tmo.Thermo(["Water"]), Water=1))


def test_the_flash_and_pump_example():
    found = runpy.run_path(str(ROOT / "examples" / "biosteam_flash_and_pump.py"))["simulate"](True)
    assert found["feed density, kg/m³"] == pytest.approx(934.5, abs=0.6)
    liquid = sm.flasher(["methanol", "water"]).flash(VF=0.1, P=101325, zs=[0.2726, 0.7274]).liquid0
    assert found["flash temperature, K"] == pytest.approx(liquid.T, abs=0.1)
    mass = 0.9 * (4000 / 32.042 + 6000 / 18.015) * liquid.MW()
    flow = mass / sm.SolventMixture(["methanol", "water"]).density(313.15, liquid.zs)
    assert found["pump flow, m³/h"] == pytest.approx(flow, rel=1e-3)
    assert 1.0 < found["pump power, kW"] / (flow / 3600 * (10e5 - 101325) / 1e3) < 3.0
