"""The builder of the activity parameters, on rows that thermo's NRTL makes from made-up parameters."""

from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import thermo

import thermo_solvmix as sm
from thermo_solvmix.bank.activity.building import build_activities
from thermo_solvmix.bank.activity.tables import read_equilibria
from thermo_solvmix.bank.measurements import read_folder
from thermo_solvmix.packs.bank import open_bank, write_bank
from thermo_solvmix.packs.library import Library
from thermo_solvmix.properties import VAPOR_PRESSURE

pytestmark = pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")

# Anisole, toluene, acetone, 1-butanol and butanone, with made-up polarities from which the parameters follow.
POLARITIES = {"100-66-3": 0.3, "108-88-3": 0.0, "67-64-1": 0.8, "71-36-3": 1.2, "78-93-3": 0.6}
PAIRS = list(combinations(sorted(POLARITIES), 2))
SPLITTING = ("108-88-3", "107-21-1")  # toluene and ethylene glycol, in the order that the reader has to swap


def true_model(pair, T, x):
    gap = abs(POLARITIES[pair[0]] - POLARITIES[pair[1]])
    return thermo.NRTL(T=T, xs=[x, 1 - x], tau_bs=[[0, 260 * gap], [90 * gap, 0]], alpha_cs=[[0, 0.3], [0.3, 0]])


def true_vapor_pressure(CAS, T):
    """2 % above thermo's, which the build has to notice."""
    return 1.02 * thermo.VaporPressure(CASRN=CAS)(T)


def true_partial_pressures(pair, T, x):
    return np.array(true_model(pair, T, x).gammas()) * [x, 1 - x] * [true_vapor_pressure(CAS, T) for CAS in pair]


def row(pair, x, T, value, **more):
    return dict(cas1=pair[0], cas2=pair[1], cas3="", x1=x, x2=1 - x, x3=0, T_K=T, value=value, source="lab", **more)


def write_measurements(folder):
    tables = {name: [] for name in ("bubble_pressure", "excess_enthalpy", "infinite_dilution")}
    for pair in PAIRS:
        for x in np.linspace(0.1, 0.9, 9).tolist():
            for T in (320.0, 350.0):
                tables["excess_enthalpy"].append(row(pair, x, T, true_model(pair, T, x).HE()))
                first, second = true_partial_pressures(pair, T, x)
                y = first / (first + second)
                tables["bubble_pressure"].append(row(pair, x, T, first + second, y1=y, y2=1 - y))
        gamma = true_model(pair, 320.0, 1.0).gammas()[1]
        tables["infinite_dilution"].append(dict(solute=pair[1], solvent=pair[0], T_K=320.0, value=gamma, source="lab"))
    tables["liquid_liquid"] = [
        dict(cas1=SPLITTING[0], cas2=SPLITTING[1], T_K=T, x1=x, source="lab") for T in (310, 320) for x in (0.03, 0.99)
    ]
    tables["vapor_pressure"] = [
        {**row((CAS, ""), 1.0, T, true_vapor_pressure(CAS, T)), "source": source}
        for CAS in POLARITIES
        for T in np.linspace(310, 360, 11).tolist()
        for source in ("one lab", "another", "a third")
    ]
    for name, rows in tables.items():
        pd.DataFrame(rows).to_csv(folder / f"{name}.csv", index=False)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("measurements")
    write_measurements(folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("thermo_solvmix.bank.activity.building._chemsep_profiles", dict)  # hundreds of other pairs
        pack = build_activities(read_equilibria(folder), read_folder(folder, VAPOR_PRESSURE), Library(()))
    out = tmp_path_factory.mktemp("bank")
    write_bank(pack, out)
    return Library((open_bank(Path(out)),))


@pytest.mark.parametrize("pair", PAIRS)
def test_the_build_finds_the_model_that_made_the_rows(library, pair):
    """At a state that no row has, within the scatter that the fit assumes of a laboratory."""
    mix, T, x = sm.SolventMixture(pair, library=library), 335.0, 0.37
    assert mix.bubble_pressure(T, [x, 1 - x]) == pytest.approx(true_partial_pressures(pair, T, x).sum(), rel=0.005)
    HE = true_model(pair, T, x).HE()
    assert mix.excess_enthalpy(T, [x, 1 - x]) == pytest.approx(HE, abs=4 + 0.012 * HE)
    assert mix.explain("bubble_pressure", T, [x, 1 - x]).basis == "measured"


def test_the_build_fits_two_liquids(library):
    mix = sm.SolventMixture(SPLITTING, library=library)
    lean, rich = (mix.activity_coefficients(315.0, [x, 1 - x]) * np.array([x, 1 - x]) for x in (0.03, 0.99))
    assert lean == pytest.approx(rich, rel=0.04)  # the fit's standard deviation of a solubility


def test_the_build_trains_a_predictor(library):
    mix = sm.SolventMixture(["1-pentanol", "p-xylene"], library=library)
    assert mix.explain("bubble_pressure", 335.0, [0.5, 0.5]).basis == "predicted"
    assert np.all(mix.activity_coefficients(335.0, [0.5, 0.5]) > 1.1)  # like its neighbour, butanol + toluene
