"""No value jumps as a component's fraction leaves zero, whatever that component is."""

import pytest
from helpers import ATM
from hypothesis import given, settings
from hypothesis import strategies as st
from thermo import Mixture

import thermo_solvmix as sm
from thermo_solvmix.properties import PROPERTIES

pytestmark = pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")

LIQUIDS = [
    {"methanol": 0.4, "water": 0.6},
    {"sodium hydroxide": 0.3, "water": 0.7},
    {"ethanol": 0.2, "sodium chloride": 0.05, "water": 0.75},
    {"toluene": 0.5, "heptane": 0.5},
    {"sulfuric acid": 0.96, "water": 0.04},
    {"sucrose": 0.4, "water": 0.6},
    {"acetone": 1.0},
    {"water": 1.0},
]
GASES = ["nitrogen", "oxygen", "hydrogen", "carbon dioxide", "methane", "argon", "ammonia"]
SALTS = ["potassium chloride", "calcium carbonate", "lithium hexafluorophosphate", "sodium acetate"]
SOLIDS = ["urea", "glucose", "caffeine", "naphthalene", "silicon dioxide", "iron"]
OILS = ["squalane", "triolein", "oleic acid", "hexadecane", "1-propanol", "formic acid"]


@settings(max_examples=120)
@given(st.sampled_from(LIQUIDS), st.sampled_from(GASES + SALTS + SOLIDS + OILS))
def test_a_trace_changes_nothing(liquid, trace):
    IDs, ws, T = [*liquid, trace], list(liquid.values()), 293.15
    without, mix = sm.SolventMixture(list(liquid)), sm.SolventMixture(IDs)
    m = sm.attach(Mixture(IDs, ws=[*ws, 1e-9], T=T))
    for prop in PROPERTIES:
        try:
            expected = without.explain(prop.name, T, ws=ws)
        except sm.MissingDataError:
            continue
        found = getattr(mix, prop.name)(T, ws=[[*ws, 0.0], [*ws, 1e-9]])
        assert found == pytest.approx([expected.value] * 2, rel=1e-4), prop
        e = mix.explain(prop.name, T, ws=[*ws, 1e-9])
        assert (e.basis, e.in_range) == (expected.basis, expected.in_range), prop
        assert e.uncertainty == pytest.approx(expected.uncertainty, rel=0.05), prop
        quantity = getattr(m, prop.thermo_mixture.name)(T, ATM, m.zs)
        assert prop.thermo_unit.from_thermo(quantity, m.MW) == pytest.approx(expected.value, rel=5e-4), prop


def test_methanol_in_caustic_soda():
    for w in (0.0, 1e-9, 1e-4):
        m = sm.attach(Mixture(["methanol", "sodium hydroxide", "water"], ws=[w, 0.3, 0.7 - w], T=298.15))
        assert 1e-3 * m.MW / m.VolumeLiquidMixture(m.T, m.P, m.zs) == pytest.approx(1324.5, abs=2)


def test_heavy_water_takes_waters_pair_terms():
    heavy, light = (sm.SolventMixture([ID, "DMSO"]).explain("viscosity", 298.15, [1, 1]) for ID in ("D2O", "water"))
    assert heavy.basis == "measured" and 1.03 < heavy.value / light.value < 1.25  # pure D2O is 23 % thicker
    assert sm.SolventMixture(["CDCl3", "acetone"]).excess_volume(298.15, [0.3, 0.7]) == pytest.approx(
        sm.SolventMixture(["acetone", "chloroform"]).excess_volume(298.15, [0.7, 0.3])
    )


def test_more_than_a_trace_of_the_unknown_is_refused_and_a_trace_is_noted():
    mix = sm.SolventMixture(["water", "iron"])
    assert "left out" in str(mix.explain("refractive_index", 293.15, ws=[0.999, 0.001]))
    with pytest.raises(sm.MissingDataError, match="iron"):
        mix.refractive_index(293.15, ws=[0.9, 0.1])
