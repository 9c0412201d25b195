"""The bank's build and validation, on made-up measurements with known answers."""

from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import cli_json

import thermo_solvmix as sm
from thermo_solvmix.bank import validation
from thermo_solvmix.bank.build import build
from thermo_solvmix.bank.measurements import read_folder
from thermo_solvmix.fitting import screening
from thermo_solvmix.packs.bank import open_bank, write_bank
from thermo_solvmix.packs.entries import Measurement
from thermo_solvmix.packs.library import Library
from thermo_solvmix.properties import DENSITY, PERMITTIVITY, REFRACTIVE_INDEX, VISCOSITY
from thermo_solvmix.readers.rows import from_measurements

pytestmark = pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")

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
    others = {VISCOSITY: 1e-3, PERMITTIVITY: 4.0, REFRACTIVE_INDEX: 1.5}
    return {
        DENSITY: from_measurements(rows),
        **{p: from_measurements([Measurement(p.name, pairs[0], 1.0, 298.15, v, "lab")]) for p, v in others.items()},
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


def test_a_folder_needs_no_phase_equilibria(tables, monkeypatch):
    monkeypatch.setattr("thermo_solvmix.bank.build.with_supplements", lambda prop, rows: rows)
    for prop, rows in tables.items():
        rows.to_csv(f"{prop.name}.csv", index=False)
    entries = cli_json("bank", "build", ".", "--out", "bank")["entries"]
    assert entries["density"]["pairs"] == 10
    assert not open_bank(Path("bank")).activities


def test_validation_counts_no_answer_as_a_miss():
    rows = pd.DataFrame({"value": [1.0] * 10, "model": [1.01] * 9 + [np.nan]})
    assert validation.percentiles(rows, "model") == [pytest.approx(1.0), np.inf]


def test_a_faulty_folder_is_refused_with_the_line():
    Path("density.csv").write_text("cas1,cas2,cas3,x1,x2,x3,T_K,value,source\n67-56-1,,,1,0,0,298.15,heavy,lab\n")
    with pytest.raises(ValueError, match="line 2: value is 'heavy'"):
        read_folder(Path("."), DENSITY)
