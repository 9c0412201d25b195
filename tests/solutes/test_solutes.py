"""Salts and solids, against handbook values."""

import pickle

import numpy as np
import pytest
from helpers import ATM, known_miss
from thermo import Mixture, Stream, electrochem

import thermo_solvmix as sm
from thermo_solvmix.compounds.names import known_compound
from thermo_solvmix.properties import DENSITY, HEAT_CAPACITY, VISCOSITY
from thermo_solvmix.solutes.rules import solute_rule

pytestmark = pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
T = 293.15


@pytest.mark.parametrize(
    ("solute", "w", "prop", "handbook", "tolerance"),
    [
        ("urea", 0.325, "density", 1090.0, 0.003),
        ("glucose", 0.6, "viscosity", 37.4e-3, 0.03),
        ("dextrose", 0.2, "density", 1079.7, 0.001),
        ("sucrose", 0.5, "refractive_index", 1.4201, 2e-4),
        ("sucrose", 0.5, "surface_tension", 0.0757, 0.03),
        ("sodium chloride", 0.1, "viscosity", 1.193e-3, 0.015),
        ("sodium chloride", 0.2, "surface_tension", 0.0798, 0.02),
        ("potassium bromide", 0.2, "refractive_index", 1.3577, 0.002),
        ("potassium thiocyanate", 0.2, "density", 1104.0, 0.005),
        ("sodium perchlorate", 0.2, "density", 1143.0, 0.006),
        ("xylitol", 0.2, "density", 1070.0, 0.008),
        ("boric acid", 0.04, "density", 1013.0, 0.002),
    ],
)
def test_in_water_by_every_route(solute, w, prop, handbook, tolerance):
    mix = sm.SolventMixture([solute, "water"])
    e, m = mix.explain(prop, T, ws=[w, 1 - w]), sm.attach(Mixture(mix.CASs, ws=[w, 1 - w], T=T))
    assert e.value == pytest.approx(handbook, rel=tolerance)
    added = getattr(sm.SolventMixture(["water"]), prop)([T], [1], salts={solute: 1e3 * w / (1 - w) / mix.MWs[0]})
    held = getattr(
        pickle.loads(pickle.dumps(m)),
        {"density": "rho", "viscosity": "mu", "refractive_index": "RI", "surface_tension": "sigma"}[prop],
    )
    assert [*added, held, getattr(pickle.loads(pickle.dumps(mix)), prop)(T, ws=[w, 1 - w])] == pytest.approx(
        [e.value] * 3, rel=2e-5
    )


def test_a_salt_in_a_mixed_solvent():
    mix, ws = sm.SolventMixture(["water", "glycerol", "NaI"]), [47.38, 36.94, 15.68]
    assert mix.refractive_index(295.35, ws=ws) == pytest.approx(1.414, abs=0.005)
    e = mix.explain("viscosity", 295.35, ws=ws)
    assert e.value == pytest.approx(4.3e-3, rel=0.03) and e.basis == "predicted" and not e.in_range


def test_single_ions_make_their_salt():
    water = sm.SolventMixture(["water"])
    assert water.density(T, [1], salts={"Ca+2": 1.0, "Cl-": 2.0}) == water.density(T, [1], salts={"CaCl2": 1.0})
    with pytest.raises(ValueError, match="do not balance"):
        water.viscosity(T, [1], salts={"Na+": 1.0})


def test_laliberte_stays_on_arrays_where_it_is_as_good():
    Ts, CAS = np.array([278.15, 298.15, 343.15]), "10124-37-5"  # calcium nitrate
    mix = sm.SolventMixture([CAS, "water"])
    for ours, theirs in (
        (mix.density, electrochem.Laliberte_density),
        (mix.viscosity, electrochem.Laliberte_viscosity),
    ):
        assert ours(Ts, ws=[0.2, 0.8]) == pytest.approx([theirs(t, [0.2], [CAS]) for t in Ts], rel=1e-5)


@pytest.mark.parametrize(
    ("solute", "w", "handbook"),
    [
        ("hydrogen chloride", 0.2, 1098),
        ("ammonia", 0.25, 907),
        ("calcium chloride", 0.25, 1228),
        ("potassium carbonate", 0.3, 1298),
        ("zinc sulfate", 0.1, 1107),  # thermo has no melting point
        ("boric acid", 0.04, 1013),
    ],
)
def test_a_solution_is_a_liquid(solute, w, handbook):
    with sm.registered():
        m = Mixture([solute, "water"], ws=[w, 1 - w], T=T)
        stream = Stream([solute, "water"], ws=[w, 1 - w], T=T, P=ATM, m=2.0)
    assert m.phase == "l" and m.Tbubble > T
    assert (stream.Q, stream.energy) == pytest.approx((2.0 / m.rho, 2.0 * m.H))
    assert [m.rho, sm.flasher(m.CASs).flash(T=T, P=ATM, zs=m.zs).rho_mass()] == pytest.approx([handbook] * 2, abs=3)


def test_syrupy_phosphoric_acid():
    IDs, ws = ["phosphoric acid", "water"], [0.85, 0.15]
    e = sm.SolventMixture(IDs).explain("viscosity", T, ws=ws)
    assert abs(e.value - 47e-3) < e.uncertainty
    assert 0.5 < e.value / 47e-3 < 2.0  # it does not run away
    assert sm.attach(Mixture(IDs, ws=ws, T=T)).mu == pytest.approx(e.value, rel=2e-5)


@known_miss("39 mPa·s, which is 17 % low")
def test_the_viscosity_of_85_per_cent_phosphoric_acid():
    e = sm.SolventMixture(["phosphoric acid", "water"]).explain("viscosity", T, ws=[0.85, 0.15])
    assert e.value == pytest.approx(47e-3, rel=0.03)


def test_battery_acid_on_a_refractometer():
    IDs, ws = ["sulfuric acid", "water"], [0.3, 0.7]
    found = [sm.SolventMixture(IDs).refractive_index(T, ws=ws), sm.attach(Mixture(IDs, ws=ws, T=T)).RI]
    assert found == pytest.approx([1.3703] * 2, abs=5e-4)


@pytest.mark.parametrize(("prop", "factor"), [(DENSITY, 1.045), (VISCOSITY, 3.5), (HEAT_CAPACITY, 1.14)], ids=str)
def test_no_brine_model_runs_away_outside_its_temperatures(prop, factor):
    """Against water, a solution changes little from −20 to 100 °C."""
    Ts = np.array([298.15, 253.15, 263.15, 273.15, 283.15, 323.15, 353.15, 373.15])
    water = getattr(sm.SolventMixture(["water"]), prop.name)(Ts, [1])
    for CAS, fitted in solute_rule(prop).brine.electrolytes().items():
        if known_compound(CAS):
            w = min(fitted.w_max, 0.3)
            ratios = getattr(sm.SolventMixture([CAS, "water"]), prop.name)(Ts, ws=[w, 1 - w]) / water
            assert np.all((1 / factor < ratios / ratios[0]) & (ratios / ratios[0] < factor)), CAS


@pytest.mark.parametrize(
    ("salt", "w", "cold", "melinder"),
    [
        ("calcium chloride", 0.3, 233.15, (1308, 31.4e-3, 2630)),
        ("magnesium chloride", 0.2, 253.15, (1187, 10.4e-3, 3000)),
        ("potassium acetate", 0.45, 233.15, (1269, 0.104, 2680)),
    ],
)
def test_coolant_brines_in_the_cold(salt, w, cold, melinder):
    mix = sm.SolventMixture([salt, "water"])
    for prop, expected, tolerance in zip(("density", "viscosity", "heat_capacity"), melinder, (0.003, 0.12, 0.04)):
        e = mix.explain(prop, cold, ws=[w, 1 - w])
        assert e.value == pytest.approx(expected, rel=tolerance) and abs(e.value - expected) < e.uncertainty


@pytest.mark.parametrize(("solute", "w", "handbook"), [("formaldehyde", 0.37, 1100), ("hydrogen fluoride", 0.4, 1135)])
def test_a_pair_that_reacts_is_not_trusted(solute, w, handbook):
    e = sm.SolventMixture([solute, "water"]).explain("density", T, ws=[w, 1 - w])
    assert not e.in_range and "react" in e.notes[0] and abs(e.value - handbook) < e.uncertainty


def test_a_salt_alone_is_refused():
    with pytest.raises(sm.MissingDataError, match="sodium chloride"):
        sm.SolventMixture(["NaCl", "water"]).density(T, ws=[1, 0])


def test_own_measurements_of_a_solid_take_effect():
    w, mix = np.array([0.1, 0.2, 0.3, 0.4]), sm.SolventMixture(["urea", "water"])
    mine = mix.density(T, ws=np.column_stack([w, 1 - w])) * (1 + 0.01 * w)
    sm.load_pack(sm.fit(components=["urea", "water"], property="density", T=T, ws=w, values=mine).pack)
    assert sm.SolventMixture(["urea", "water"]).density(T, ws=np.column_stack([w, 1 - w])) == pytest.approx(
        mine, rel=2e-4
    )
