"""The regression, the screening and the bank's build, on made-up measurements with known answers."""

from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import ATM, make_flasher
from thermo import Chemical

import thermo_solvmix as sm
from thermo_solvmix.fitting import screening, validation
from thermo_solvmix.fitting.bank_build import build
from thermo_solvmix.fitting.rows import from_measurements, read_folder
from thermo_solvmix.packs import Measurement
from thermo_solvmix.packs.bank import open_bank, write_bank
from thermo_solvmix.packs.library import Library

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


# Made-up densities at 25 °C and molar masses. The first is 3 % from thermo's, which the build has to notice.
LIQUIDS = {
    "108-67-8": (835.0, 120.192),
    "100-66-3": (989.0, 108.138),
    "67-66-3": (1479.0, 119.378),
    "78-93-3": (800.0, 72.106),
    "71-36-3": (806.0, 74.122),
}


def made_up_density(pair, x):
    (rho1, MW1), (rho2, MW2) = LIQUIDS[pair[0]], LIQUIDS[pair[1]]
    return (x * MW1 + (1 - x) * MW2) / (x * MW1 / rho1 + (1 - x) * MW2 / rho2 + 1e-3 * x * (1 - x))


@pytest.fixture(scope="module")
def tables():
    pairs, xs = list(combinations(sorted(LIQUIDS), 2)), np.linspace(0, 1, 11).tolist()
    rows = [
        Measurement("density", pair, x, 298.15, made_up_density(pair, x), f"lab {k}")
        for k, pair in enumerate(pairs)
        for x in xs
    ]
    rows += [Measurement("density", pairs[1], x, 298.15, made_up_density(pairs[1], 1 - x), "swapped") for x in xs[1:-1]]
    rows += [
        Measurement("density", pairs[2], x, 298.15, made_up_density(pairs[2], x) * (1 + 0.1 * x), "wrong")
        for x in xs[1:-1]
    ]
    rows += [
        Measurement("density", pairs[3], x, 298.15, made_up_density(pairs[3], x) * 1.01, "biased") for x in xs[3:6]
    ]
    rows += [Measurement("density", pairs[4], 0.45, 298.15, 0.9, "in g/cm3")]
    rows += [Measurement("density", pairs[5], 0.45, 298.15, made_up_density(pairs[5], 0.45) + 20, "lab 5")]
    others = {"viscosity": 1e-3, "permittivity": 4.0, "refractive_index": 1.5}
    return {
        "density": from_measurements(rows),
        **{p: from_measurements([Measurement(p, pairs[0], 1.0, 298.15, v, "lab")]) for p, v in others.items()},
    }


def test_the_build_screens_fits_and_repeats_itself(tables):
    for folder in ("first", "second"):
        Path(folder).mkdir()
        result = build(tables, predict=False, progress=False)
        write_bank(result.pack, Path(folder))
    assert Path("first/density.toml").read_bytes() == Path("second/density.toml").read_bytes()
    assert dict(zip(result.screened.source, result.screened.reason)) == {
        "swapped": screening.SWAPPED,
        "wrong": screening.WRONG_COMPOUND,
        "biased": screening.DISAGREEING,
        "in g/cm3": screening.IMPOSSIBLE,
        "lab 5": screening.OUTLIER,
    }
    for pair in combinations(sorted(LIQUIDS), 2):
        mix = sm.SolventMixture(pair, predict=False, library=Library((open_bank(Path("first")),)))
        for x in (0.0, 0.37, 1.0):
            assert mix.density(298.15, [x, 1 - x]) == pytest.approx(made_up_density(pair, x), rel=2e-4)


def test_validation_counts_no_answer_as_a_miss():
    rows = pd.DataFrame({"value": [1.0] * 10, "model": [1.01] * 9 + [np.nan]})
    assert validation.percentiles(rows, "model") == [pytest.approx(1.0), np.inf]


def test_a_faulty_folder_is_refused_with_the_line():
    Path("density.csv").write_text("cas1,cas2,cas3,x1,x2,x3,T_K,value,source\n67-56-1,,,1,0,0,298.15,heavy,lab\n")
    with pytest.raises(ValueError, match="line 2: value is 'heavy'"):
        read_folder(Path("."), "density")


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
