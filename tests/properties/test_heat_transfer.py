"""Surface tension, heat capacity and conductivity, by every route."""

import json
import pickle

import numpy as np
import pytest
from helpers import ATM, cli, cli_json, known_miss, make_flasher
from thermo import Mixture, Stream

import thermo_solvmix as sm

pytestmark = pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")

GLYCOL, WS, T = ["propylene glycol", "water"], [0.4, 0.6], 293.15


def test_forty_per_cent_propylene_glycol_by_every_route():
    mix, attached = sm.SolventMixture(GLYCOL), sm.attach(Mixture(GLYCOL, ws=WS, T=T))
    k, Cp, mu = (getattr(mix, name)(T, ws=WS) for name in ("thermal_conductivity", "heat_capacity", "viscosity"))
    found = [(k, Cp * mu / k), (attached.kl, attached.Prl)]
    with sm.registered():
        stream = Stream(GLYCOL, ws=WS, T=T, P=ATM, m=1.0)
    found.append((pickle.loads(pickle.dumps(stream)).kl, stream.Pr))
    for flasher in (sm.flasher(GLYCOL), sm.attach(make_flasher(GLYCOL))):
        state = flasher.flash(T=T, P=ATM, zs=attached.zs)
        found += [(state.k(), state.Prandtl()), (state.liquid0.k(), state.liquid0.Prandtl())]
    printed = cli_json("props", "propylene glycol=40", "water=60", "--by", "mass", "-T", "20C")
    k, Cp, mu = (printed[name]["value"] for name in ("thermal_conductivity", "heat_capacity", "viscosity"))
    for conductivity, prandtl in (*found, (k, Cp * mu / k)):
        assert (conductivity, prandtl) == (pytest.approx(0.40, abs=0.01), pytest.approx(40.6, abs=3))


@pytest.mark.parametrize(
    ("ID", "w", "T", "handbook"),
    [
        ("ethanol", 0.2, 298.15, 4340),
        pytest.param("MEA", 0.3, 353.15, 3850, marks=known_miss("1.2 % high")),
        ("ethylene glycol", 0.5, 353.15, 3520),
        ("sodium chloride", 0.2, 293.15, 3410),
    ],
)
def test_heat_capacities(ID, w, T, handbook):
    # Tables of heat capacities hold to 1 %. Ideal mixing misses each of these by more.
    assert sm.SolventMixture([ID, "water"]).heat_capacity(T, ws=[w, 1 - w]) == pytest.approx(handbook, rel=0.01)


@pytest.mark.parametrize(
    "recipe",
    [
        {"ethylene glycol": 0.4, "water": 0.6},
        {"ethanol": 0.3, "water": 0.7},
        {"methanol": 0.9, "water": 0.1},
        {"MEA": 0.3, "water": 0.7},
        {"toluene": 0.5, "heptane": 0.5},
        {"sodium chloride": 0.2, "water": 0.8},
        {"glycerol": 0.6, "water": 0.4, "nitrogen": 1e-7},
        {"acetonitrile": 1.0},
    ],
    ids=str,
)
def test_a_heat_duty_is_the_integral_of_the_heat_capacity(recipe):
    mix, ws, ends = sm.SolventMixture(list(recipe)), list(recipe.values()), (283.15, 333.15)
    expected = 50.0 * mix.heat_capacity(np.linspace(284.15, 332.15, 25), ws=ws).mean()
    with sm.registered():
        cold, hot = (Stream(mix.CASs, ws=ws, T=T, P=2 * ATM, m=1.0) for T in ends)
    flasher = sm.flasher(mix.CASs)
    first, last = (flasher.flash(T=T, P=2 * ATM, zs=cold.zs) for T in ends)
    assert [hot.H - cold.H, last.H_mass() - first.H_mass()] == pytest.approx([expected] * 2, rel=0.01)


def test_older_columns_and_keys_keep_their_places():
    header = cli("table", "ethanol", "water", "--by", "mass", "-T", "20C", "--csv").stdout.splitlines()[0].split(",")
    assert header[3:8] == [
        "density (kg/m3)",
        "viscosity (Pa.s)",
        "permittivity",
        "refractive_index",
        "surface_tension (N/m)",
    ]
    keys = list(json.loads(cli("props", "water", "-T", "20C", "--json").stdout))
    assert keys[3:8] == ["refractive_index", "bubble_pressure", "boiling_point", "composition", "conditions"]


@pytest.mark.parametrize(
    ("header", "name", "scale"),
    [
        ("σ / mN·m-1", "surface_tension", lambda x: 1e3),
        ("Cp (kJ/kg.K)", "heat_capacity", lambda x: 1e-3),
        ("Cp / J·mol-1·K-1", "heat_capacity", lambda x: 1e-3 * (46.068 * x + 18.015 * (1 - x))),
        ("k (W/mK)", "thermal_conductivity", lambda x: 1.0),
    ],
)
def test_own_measurements_are_fitted(header, name, scale):
    IDs, x = ["ethanol", "water"], np.linspace(0.1, 0.9, 9)
    zs = np.column_stack([x, 1 - x])
    mine = getattr(sm.SolventMixture(IDs), name)(298.15, zs) * (1 + 0.12 * x * (1 - x))
    sm.load_pack(sm.fit({"x1": x, header: mine * scale(x)}, components=IDs, T=298.15).pack)
    assert getattr(sm.SolventMixture(IDs), name)(298.15, zs) == pytest.approx(mine, rel=0.004)
