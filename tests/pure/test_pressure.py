"""Liquids under pressure, against reference equations and measurements."""

import numpy as np
import pytest
from helpers import known_miss, run_python
from thermo import Mixture

import thermo_solvmix as sm

pytestmark = pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")


@pytest.mark.parametrize(("ID", "reference"), [("water", 1027.4), ("methanol", 838.0)])
def test_a_thousand_bar_by_every_route(ID, reference):
    with sm.registered():
        held = Mixture([ID], zs=[1], T=323.15, P=1e8).rho
    assert [held, sm.SolventMixture([ID]).density(323.15, [1], P=1e8)] == pytest.approx([reference] * 2, rel=0.0015)


def test_waters_compressibility_is_smooth():
    P, water = np.array([1e5, 7.5e5, 2e6]), sm.SolventMixture(["water"])
    assert np.log(water.density(298.15, [1], P=P + 1e3) / water.density(298.15, [1], P=P)) / 1e3 == pytest.approx(
        4.52e-10, rel=0.03
    )


def test_the_excess_volume_shrinks():
    free, compressed = sm.SolventMixture(["methanol", "water"]).excess_volume(298.15, [1, 1], P=[101325, 1e8])
    assert 0.4 < compressed / free < 0.8


def test_an_unmeasured_liquid_is_estimated():
    mix = sm.SolventMixture(["chloroform"])
    e = mix.explain("density", 298.15, [1], P=5e6)
    assert np.log(e.value / mix.density(298.15, [1])) / 4.9e6 == pytest.approx(1.03e-9, rel=0.03)  # CRC Handbook
    assert "estimate" in e.notes[0]


@pytest.mark.parametrize(
    ("ID", "ratio"),
    [
        ("water", 1.0),
        ("methanol", 1.5),
        ("toluene", 1.95),
        pytest.param("1-butanol", 2.1, marks=known_miss("2.23, which is 6 % high")),
    ],
)
def test_viscosity_at_a_thousand_bar(ID, ratio):
    free, compressed = sm.SolventMixture([ID]).viscosity(298.15, [1], P=[101325, 1e8])
    assert compressed / free == pytest.approx(ratio, abs=0.05)  # half of the last digit


def test_coolprop_is_never_imported():
    run_python(
        "import sys, thermo_solvmix as sm; from thermo_solvmix.cli import solvmix\n"
        "sm.SolventMixture(['methanol', 'water']).viscosity([300.0], [1, 1], P=1e8)\n"
        "solvmix('props ethanol=1 water=1 --by mole -T 20C -P 500bar'.split(), standalone_mode=False)\n"
        "assert 'CoolProp' not in sys.modules"
    )


@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
def test_a_hot_liquid_without_data_thickens_like_its_measured_neighbour():
    hexene, hexane = (sm.SolventMixture([name]).viscosity(430.0, [1], P=[2e6, 1e8]) for name in ("1-hexene", "hexane"))
    assert hexene[1] / hexene[0] == pytest.approx(hexane[1] / hexane[0], rel=0.3)


@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
def test_a_component_above_its_critical_point_does_not_take_the_density_away():
    assert 450.0 < sm.SolventMixture(["1-propanol", "water"]).density(560.0, [0.1, 0.9], P=3e7) < 800.0


def test_a_brine_is_stiffer_than_water():
    """As sea water is, with 4.25 for pure water's 4.52 × 10⁻¹⁰/Pa (UNESCO's equation of state)."""
    low, high = sm.SolventMixture(["NaCl", "water"]).density(298.15, ws=[0.035, 0.965], P=[1e5, 9e5])
    assert (high / low - 1.0) / 8e5 == pytest.approx(4.25e-10, rel=0.015)
