"""Fits of users' data, on made-up measurements with known answers."""

import pickle

import numpy as np
import pandas as pd
import pytest
from helpers import ATM, make_flasher
from thermo import Chemical

import thermo_solvmix as sm

pytestmark = pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")

PAIR = ["toluene", "ethanol"]
X, T = (grid.ravel() for grid in np.meshgrid(np.linspace(0.1, 0.9, 9), [293.15, 303.15, 313.15]))


def made_up_viscosity(x, T):
    pures = [np.array([Chemical(ID).ViscosityLiquid.T_dependent_property(t) for t in np.atleast_1d(T)]) for ID in PAIR]
    return pures[0] ** x * pures[1] ** (1 - x) * np.exp(x * (1 - x) * (0.8 + 0.4 * (2 * x - 1)))


def test_a_fit_recovers_the_curve_finds_the_outlier_and_reaches_a_flash():
    values = made_up_viscosity(X, T) * np.random.default_rng(0).normal(1, 0.002, len(X))
    values[4] *= 10
    result = sm.fit(components=PAIR, property="viscosity", T=T, zs=X, values=values, out="mine.toml")
    (report,) = result.as_dict()["fits"]
    assert [(row["x1"], row["T"]) for row in report["outliers"]] == [(pytest.approx(0.5), 293.15)]
    assert report["residuals"]["rms"] < 0.003 and report["shipped_model"]["median"] > 0.1
    sm.load_pack("mine.toml")
    state = sm.attach(make_flasher(PAIR)).flash(T=298.15, P=ATM, zs=[0.35, 0.65])
    assert state.mu() == pytest.approx(made_up_viscosity(0.35, 298.15)[0], rel=0.004)
    assert 0.001 < sm.explain(state, "viscosity").uncertainty / state.mu() < 0.03


def test_a_dataframe_gives_what_arrays_give():
    values = made_up_viscosity(X, T)
    frame = pd.DataFrame({"T (K)": T, "x toluene": X, "x ethanol": 1 - X, "viscosity (cP)": 1e3 * values})
    arrays = sm.fit(components=PAIR, property="viscosity", T=T, zs=np.column_stack([X, 1 - X]), values=values)
    assert sm.fit(frame).rows.fitted.to_numpy() == pytest.approx(arrays.rows.fitted.to_numpy(), rel=1e-6)


def test_no_wiggles_where_nothing_was_measured():
    x = np.linspace(0.02, 0.3, 15)
    values = made_up_viscosity(x, 298.15) * np.random.default_rng(1).normal(1, 0.004, len(x))
    (term,) = (
        sm.fit(components=PAIR, property="viscosity", T=298.15, zs=x, values=values).pack.pairs["viscosity"].values()
    )
    curve = term(np.linspace(0, 1, 101), 298.15)
    assert np.count_nonzero(np.diff(np.sign(np.diff(curve)))) <= 2 and np.abs(curve).max() < 0.3
    assert term.x_range == (0.0, 0.3)


def test_a_pure_liquid_of_ones_own():
    temperatures = np.array([290.0, 300.0, 310.0, 320.0])
    result = sm.fit(components=["methional"], property="density", T=temperatures, values=1340 - temperatures)
    sm.load_pack(result.pack)
    assert sm.attach(Chemical("methional", T=305.0)).rho == pytest.approx(1035, abs=0.2)
    with pytest.raises(ValueError, match="reference equation"):
        sm.fit(components=["water"], property="density", T=temperatures, values=1290 - temperatures)


def test_signs_of_a_misread_file():
    x, mix = np.linspace(0.1, 0.9, 9), sm.SolventMixture(["methanol", "water"])
    densities = mix.density(298.15, np.column_stack([x, 1 - x]))
    assert "look swapped" in repr(
        sm.fit(components=["water", "methanol"], property="density", T=298.15, zs=x, values=densities)
    )
    with pytest.raises(ValueError, match="check the unit"):
        sm.fit(components=["methanol", "water"], property="density", T=298.15, zs=x, values=densities / 1e3)


@pytest.mark.parametrize(
    ("prop", "values"),
    [
        ("refractive_index", [1.3469, 1.3583, 1.3638, 1.3658]),
        ("permittivity", [68.66, 56.49, 44.67, 33.89]),
    ],
)
def test_the_optical_and_dielectric_fits(prop, values):
    ws = [0.2, 0.4, 0.6, 0.8]
    sm.load_pack(sm.fit(components=["ethanol", "water"], property=prop, T=293.15, ws=ws, values=values).pack)
    found = getattr(sm.SolventMixture(["ethanol", "water"]), prop)(293.15, ws=[[w, 1 - w] for w in ws])
    assert found - 1 == pytest.approx(np.array(values) - 1, rel=0.01)


@pytest.mark.parametrize("bias", [1.0, 1.08])
def test_a_fit_leaves_the_pair_alone_away_from_its_rows(bias):
    IDs, shipped = ["water", "ethanol"], sm.SolventMixture(["water", "ethanol"])
    x, T = (grid.ravel() for grid in np.meshgrid(np.linspace(0.7, 0.95, 6), [293.15, 298.15, 303.15]))
    values = bias * shipped.viscosity(T, np.column_stack([x, 1 - x]))
    sm.fit(components=IDs, property="viscosity", T=T, zs=x, values=values, out="mine.toml")
    sm.load_pack("mine.toml")
    mine = pickle.loads(pickle.dumps(sm.SolventMixture(IDs)))
    assert mine.viscosity(T, np.column_stack([x, 1 - x])) == pytest.approx(values, rel=0.015)
    for state in ((248.15, [0.8, 0.2]), (345.0, [0.8, 0.2]), (298.15, [0.3, 0.7])):
        ours, theirs = mine.explain("viscosity", *state), shipped.explain("viscosity", *state)
        assert (ours.value, ours.uncertainty) == pytest.approx((theirs.value, theirs.uncertainty), rel=1e-6)
        assert ours.in_range == theirs.in_range and set(theirs.sources) < set(ours.sources)
    sweep = mine.viscosity(np.linspace(250.0, 350.0, 101), [0.8, 0.2])
    assert np.all(np.diff(sweep) < 0)


@pytest.mark.parametrize(
    ("ID", "prop"), [("anisole", "viscosity"), ("1-hexanol", "density"), ("anisole", "refractive_index")]
)
def test_a_fit_leaves_a_pure_liquid_alone_away_from_its_rows(ID, prop):
    shipped, T = getattr(sm.SolventMixture([ID]), prop), np.array([293.15, 298.15, 303.15])
    values = shipped(T, [1]) * [1.002, 1.003, 1.004]
    sm.load_pack(sm.fit(components=[ID], property=prop, T=T, values=values).pack)
    mine = getattr(sm.SolventMixture([ID]), prop)
    assert mine(298.15, [1]) == pytest.approx(values[1], rel=5e-4)
    assert mine([240.0, 400.0], [1]) == pytest.approx(shipped([240.0, 400.0], [1]), rel=1e-5)


def test_the_report_says_when_a_fit_is_worse_than_the_shipped_model():
    x = np.linspace(0.1, 0.9, 9)
    clean = sm.SolventMixture(PAIR).viscosity(298.15, np.column_stack([x, 1 - x]))
    for values, is_worse in ((clean * (1 + 0.01 * (-1) ** np.arange(9)), True), (made_up_viscosity(x, 298.15), False)):
        report = repr(sm.fit(components=PAIR, property="viscosity", T=298.15, zs=x, values=values))
        assert ("worse than the shipped model" in report) is is_worse
