"""Freezing points, against handbook values."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from fluids.constants import R
from helpers import cli, cli_json
from thermo import Mixture

import thermo_solvmix as sm
from thermo_solvmix.compounds.melting import known_crystal
from thermo_solvmix.equilibrium.freezing import predicted_depression
from thermo_solvmix.packs.library import current_library


def celsius(recipe):
    return sm.SolventMixture(list(recipe)).explain("freezing_point", ws=list(recipe.values())).value - 273.15


@pytest.mark.parametrize(
    ("recipe", "handbook", "tolerance"),
    [
        ({"ethylene glycol": 40, "water": 60}, -23.0, 1.5),
        ({"propylene glycol": 30, "water": 70}, -12.8, 1.0),
        ({"glycerol": 60, "water": 40}, -34.7, 2.5),
        ({"glycerol": 90, "water": 10}, -1.6, 4.0),
        ({"calcium chloride": 20, "water": 80}, -18.3, 0.5),
        ({"magnesium chloride": 18, "water": 82}, -23.4, 1.0),
        ({"potassium acetate": 39, "water": 61}, -40.0, 1.0),
        ({"sucrose": 30, "water": 70}, -2.7, 0.2),
        ({"potassium bromide": 10, "water": 90}, -3.1, 0.3),
        ({"acetic acid": 95, "water": 5}, 9.4, 2.0),
        ({"naphthalene": 36.5, "toluene": 63.5}, 25.0, 3.0),
        ({"water": 1}, 0.0, 0.01),
    ],
    ids=str,
)
def test_whichever_component_crystallises_first(recipe, handbook, tolerance):
    assert celsius(recipe) == pytest.approx(handbook, abs=tolerance)


@pytest.mark.parametrize("trace", ["nitrogen", "hexadecane", "sodium chloride", "naphthalene", "iron"])
def test_order_and_traces_do_not_matter(trace):
    assert celsius({trace: 1e-3, "water": 60, "MEG": 40}) == pytest.approx(celsius({"MEG": 40, "water": 60}), abs=0.01)


def test_every_route():
    IDs, ws = ["ethylene glycol", "water"], [0.4, 0.6]
    mix, m = pickle.loads(pickle.dumps(sm.SolventMixture(IDs))), sm.attach(Mixture(IDs, ws=ws))
    printed = cli_json("props", "MEG=40", "water=60", "--by", "mass", "-T", "20C")["freezing_point"]["value"]
    found = [*mix.freezing_point(ws=[ws, ws]), m.freezing_point, sm.explain(m, "freezing_point").value, printed]
    assert found == pytest.approx([250.15] * 5, abs=1.5) and np.ptp(found) < 1e-9
    (brine,) = cli_json("find", "NaCl", "water", "-T", "20C", "--freezing-point", "-6.56C")["solutions"]
    assert brine["ws"][0] == pytest.approx(0.1, abs=0.002)


@pytest.mark.parametrize(
    ("recipe", "word"),
    [
        ({"THF": 19, "water": 81}, "hydrates"),
        ({"propylene glycol": 75, "water": 25}, "glass"),
        ({"NaCl": 26, "water": 74}, "solubility"),
    ],
)
def test_what_is_unreliable_says_so(recipe, word):
    with pytest.warns(sm.RangeWarning, match=word):
        sm.SolventMixture(list(recipe)).freezing_point(ws=list(recipe.values()))


def test_a_frozen_state_is_out_of_range():
    mix, ws = sm.SolventMixture(["ethylene glycol", "water"]), [0.05, 0.95]
    e = mix.explain("viscosity", 243.15, ws=ws)
    assert e.frozen and not e.in_range and "freezing point" in e.notes[0]
    assert mix.explain("viscosity", 253.15, ws=[0.4, 0.6]).in_range
    assert mix.explain("bubble_pressure", 263.15, ws=ws).frozen
    mix.viscosity(280.0, ws=ws)
    for T in (243.15, [243.15, 280.0]):
        with pytest.warns(sm.RangeWarning, match="freezing point"):
            mix.viscosity(T, ws=ws)
    result = cli("table", "MEG=5", "water=95", "--by", "mass", "-T", "-30C,20C", "--property", "viscosity")
    assert result.stdout.splitlines()[-2].endswith("*f") and "1 of these states" in result.stderr


def test_own_freezing_points_are_fitted():
    Path("ice.csv").write_text("wt% DMF,freezing point (°C)\n10,-3\n20,-7.5\n30,-14\n40,-23\n")
    assert (
        cli("fit", "ice.csv", "--components", "DMF", "water", "--out", "ice.toml", "--plot", "ice.png").exit_code == 0
    )
    sm.load_pack("ice.toml")
    assert celsius({"DMF": 30, "water": 70}) == pytest.approx(-14, abs=0.2)


def test_added_particles_lower_the_freezing_point_by_the_cryoscopic_constant():
    freezing = sm.SolventMixture(["water"])._model.freezing
    depression = freezing.known_temperature([1.0]) - freezing.known_temperature([1.0], added_molality=0.01)
    assert depression == pytest.approx(1.86 * 0.01, abs=0.005 * 0.01)  # CRC Handbook, K·kg/mol


def test_a_predicted_freezing_point_has_the_activity_of_its_own_temperature():
    """Benzene in methanol, where γ is large and changes with the temperature."""
    library, CASs, x = current_library(), ["71-43-2", "67-56-1"], 0.4
    solid = known_crystal(library, CASs[0])
    d = predicted_depression(library, *CASs, True, -np.log([x]))[0]
    gamma = sm.activity_model(CASs).to_T_xs(solid.Tm / (1 + d), [x, 1 - x]).gammas()[0]
    schroeder_van_laar = solid.heat_of_fusion * d / (R * solid.Tm) - solid.heat_capacity_jump / R * (d - np.log1p(d))
    assert -np.log(x * gamma) == pytest.approx(schroeder_van_laar, abs=0.005)  # eight damped steps, each halving it
