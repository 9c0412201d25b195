import tracemalloc
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers import known_miss
from thermo import Mixture

import thermo_solvmix as sm

NAN = float("nan")


@pytest.fixture(scope="module")
def mix():
    return sm.SolventMixture(["methanol", "water"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"T": 300.0, "zs": [-0.1, 1.1]}, "negative"),
        ({"T": 300.0, "ws": [NAN, 1]}, "NaN"),
        ({"T": 300.0, "ws": [[0.5, 0.5], [NAN, 1]]}, "NaN"),
        ({"T": 300.0, "ws": [float("inf"), 1]}, "infinite"),
        ({"T": 300.0, "zs": [0.2, 0.3, 0.5]}, "length"),
        ({"T": 300.0, "zs": 0.5}, "length"),
        ({"T": 300.0, "zs": [0, 0]}, "sum to zero"),
        ({"T": 300.0, "zs": [[1, 1], [0, 0]]}, "sum to zero"),
        ({"T": 300.0}, "exactly one composition"),
        ({"T": 300.0, "zs": [1, 1], "ws": [1, 1]}, "exactly one composition"),
        ({"T": 0.0, "zs": [1, 1]}, "temperature must be positive"),
        ({"T": [300, NAN], "zs": [1, 1]}, "temperature must be positive"),
        ({"T": "300", "zs": [1, 1]}, "temperature must be a number"),
        ({"T": 300.0, "P": -1.0, "zs": [1, 1]}, "pressure must be positive"),
        ({"T": [300, 310, 320], "zs": [[1, 1], [1, 2]]}, "do not match"),
        ({"T": 300.0, "zs": [1, 1], "method": "GAGLIARDI_2007"}, "does not cover methanol"),
        ({"T": 300.0, "zs": [1, 1], "method": "ZUBER_2014"}, "no method 'ZUBER_2014' for density.*SOLVMIX"),
    ],
)
def test_bad_input_names_its_cause(mix, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        mix.density(**arguments)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((["metanole", "water"],), "unknown compound 'metanole'; did you mean 'methanol'"),
        ((["", "water"],), "unknown compound"),
        ((["water", "H2O"],), "listed twice"),
        (("water",), "as a list"),
        ((["water"], "toop"), "unknown rule"),
    ],
)
def test_bad_components(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        sm.SolventMixture(*arguments)


def test_volume_fractions(mix):
    # Handbook densities at 20 °C: 791.2 and 998.2 kg/m³.
    w = 791.2 / (791.2 + 998.2)
    assert mix.fractions(293.15, Vfls=[1, 1]).ws[0] == pytest.approx(w, abs=2e-4)
    assert mix.density(310.0, Vfls=[1, 1], Vf_TP=(293.15, None)) == pytest.approx(
        mix.density(310.0, ws=[w, 1 - w]), abs=0.05
    )
    m = sm.attach(Mixture(["methanol", "water"], Vfls=[0.3, 0.7], T=310.0, Vf_TP=(293.15, None)))
    assert mix.density(310.0, Vfls=[0.3, 0.7], Vf_TP=(293.15, None)) == pytest.approx(m.rho, rel=1e-5)


def test_pandas_and_shapes(mix):
    frame = pd.DataFrame({"T": [293.15, 300.0], "a": [0.4, 0.1], "b": [0.6, 0.9]}, index=[7, 3])
    expected = [mix.density(T, ws=[a, b]) for T, a, b in frame.to_numpy()]
    assert mix.density(frame["T"], ws=frame[["a", "b"]]) == pytest.approx(expected)
    assert mix.density(frame["T"], ws=[frame.a, frame.b]) == pytest.approx(expected)
    assert mix.density(np.empty(0), ws=[0.4, 0.6]).shape == (0,)
    assert type(mix.density(300, ws=np.array([4, 6]))) is float is type(mix.density(np.float64(300), ws=[0.4, 0.6]))


def test_a_changed_list_is_noticed(mix):
    ws = [0.4, 0.6]
    mix.density(293.15, ws=ws)
    ws[:] = [0.0, 1.0]
    assert mix.density(293.15, ws=ws) == pytest.approx(998.2, abs=0.05)


def test_working_memory_is_bounded(mix):
    T, ws = np.linspace(280, 310, 1_000_000), np.random.default_rng(0).random((1_000_000, 2))
    mix.density(T[:9], ws=ws[:9])
    tracemalloc.start()
    result = mix.density(T, ws=ws)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * result.nbytes
    assert result[-1] == pytest.approx(mix.density(T[-1], ws=ws[-1]), rel=1e-10)


def test_range_warnings(mix):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        mix.viscosity([280.0, 320.0], ws=[0.4, 0.6])
        mix.density(400.0, zs=[0, 1])
        mix.density([400.0, 300.0], zs=[[0, 1], [1, 1]])
    for T in (420.0, [300.0, 420.0]):
        with pytest.warns(sm.RangeWarning, match=r"methanol \+ water is measured from") as caught:
            mix.viscosity(T, ws=[0.4, 0.6])
        assert len(caught) == 1 and caught[0].filename == __file__
    with pytest.warns(sm.RangeWarning, match="ambient pressure"):
        mix.viscosity(300.0, ws=[0.4, 0.6], P=1e7)
    with pytest.warns(sm.RangeWarning, match="mole fractions"):
        sm.SolventMixture(["1-butanol", "water"]).density(298.15, [0.2, 0.8])


@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
def test_refractive_index_from_handbook_values_follows_the_density():
    mix = sm.SolventMixture(["carbon disulfide", "water"])
    cold, warm = mix.refractive_index([293.15, 303.15], [1, 0])
    assert cold == pytest.approx(1.63, abs=0.003)
    refractions = (
        (np.array([cold, warm]) ** 2 - 1) / (np.array([cold, warm]) ** 2 + 2) / mix.density([293.15, 303.15], [1, 0])
    )
    assert refractions[1] == pytest.approx(refractions[0], rel=1e-5)  # Lorentz–Lorenz
    assert mix.refractive_index(293.15, [0, 1]) == pytest.approx(1.3330, abs=1e-4)


@known_miss("−9.7·10⁻⁴ per kelvin, which is a fifth too steep")
def test_the_slope_of_the_refractive_index_of_carbon_disulfide():
    cold, warm = sm.SolventMixture(["carbon disulfide"]).refractive_index([293.15, 303.15], [1])
    assert (warm - cold) / 10 == pytest.approx(-8e-4, abs=0.5e-4)  # the handbook's dn/dT, to its one digit


def test_composition_finds_every_solution():
    mix = sm.SolventMixture(["ethanol", "water"])
    solutions = mix.composition(T=293.15, refractive_index=1.3645)
    assert [s.ws[0] for s in solutions] == pytest.approx([0.645, 0.925], abs=0.015)  # CRC Handbook
    for solution in solutions:
        assert mix.refractive_index(293.15, Vfls=solution.Vfls) == pytest.approx(1.3645, abs=1e-9)
    peak = mix.viscosity(293.15, ws=np.linspace([0, 1], [1, 0], 20001)).max()
    assert len(mix.composition(T=293.15, viscosity=peak * (1 - 1e-9))) == 2
    assert [s.zs for s in mix.composition(T=293.15, density=mix.density(293.15, [0, 1]))] == [[0.0, 1.0]]
    with pytest.raises(ValueError, match=r"possible range is 789\.\d+ to 998\.2"):
        mix.composition(T=293.15, density=1100)
    with pytest.raises(ValueError, match="exactly one"):
        mix.composition(T=293.15)


def test_an_absurd_value_in_thermo_is_refused():
    with pytest.raises(sm.MissingDataError, match="phenylhydrazine .* unphysical"):
        sm.SolventMixture(["phenylhydrazine", "ethanol"]).viscosity(300.0, [1, 1])
