"""The shipped data, against handbooks and for soundness."""

import math

import numpy as np
import pandas as pd
import pytest
from helpers import ATM, known_miss
from thermo import Mixture

import thermo_solvmix as sm
from thermo_solvmix.equations.elementwise import outside
from thermo_solvmix.fitting.curves.cross_checks import agreeing, independent_methods
from thermo_solvmix.gibbs.nrtl import NRTL
from thermo_solvmix.packs.bank import DATA as BANK
from thermo_solvmix.packs.bank import PACK
from thermo_solvmix.packs.library import Library, current_library
from thermo_solvmix.properties import DENSITY, PROPERTIES, VISCOSITY
from thermo_solvmix.pure.liquid import catalog_liquid
from thermo_solvmix.uncertainty.half_widths import known_range


@pytest.mark.parametrize(
    ("IDs", "ws", "T", "density", "viscosity"),
    [
        (["methanol", "water"], [0.4, 0.6], 293.15, (934.5, 0.5), (1.84, 0.03)),
        (["glycerol", "water"], [0.5, 0.5], 293.15, (1126, 1), (6.0, 0.03)),
        (["ethanol", "water"], [0.4, 0.6], 293.15, (935.2, 0.5), (2.87, 0.04)),
        (["ethanol", "water"], [0.4, 0.6], 273.15, (949.4, 1), (7.14, 0.06)),
        (["ethanol", "water"], [0.02, 0.98], 293.15, (994.5, 0.2), (1.09, 0.015)),
        (["ethylene glycol", "water"], [0.5, 0.5], 253.15, (1082, 3), (22, 0.1)),
        (["mesitylene"], [1.0], 298.15, (861.1, 0.5), (0.66, 0.03)),
        (["N,N-dimethylacetamide"], [1.0], 298.15, (936.3, 0.5), (0.94, 0.03)),
        (["glycerol"], [1.0], 293.15, (1261.1, 0.7), (1455, 0.04)),  # Segur 1412, Sheely 1499
    ],
)
def test_handbook_values_through_mixture(IDs, ws, T, density, viscosity):
    sm.register()
    m = Mixture(IDs, ws=ws, T=T)
    assert m.rhol == pytest.approx(density[0], abs=density[1])
    assert 1e3 * m.mul == pytest.approx(viscosity[0], rel=viscosity[1])


@pytest.mark.parametrize("solute", ["ethanol", "acetic acid", "formic acid"])
def test_the_bank_goes_before_laliberte(solute):
    m = sm.attach(Mixture([solute, "water"], ws=[0.3, 0.7]))
    assert m.VolumeLiquidMixture.method == m.ViscosityLiquidMixture.method == "SOLVMIX"
    assert m.VolumeLiquidMixture.test_method_validity(m.T, m.P, m.zs, m.ws, "SOLVMIX")


@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
@pytest.mark.parametrize("alcohol", ["methanol", "ethanol", "1-propanol", "2-propanol", "tert-butanol"])
def test_the_excess_viscosity_of_aqueous_alcohols_grows_in_the_cold(alcohol):
    ln = np.log(
        sm.SolventMixture([alcohol, "water"]).viscosity(
            np.array([[253.15], [273.15], [293.15], [343.15]]), [[1, 3], [1, 0], [0, 1]]
        )
    )
    excess = ln @ [1, -0.25, -0.75]
    assert np.all(np.diff(excess) < 0) and excess[0] > 1.3 * excess[2] and excess[-1] > 0.2


@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
@pytest.mark.parametrize(
    "solvent",
    [
        "MeOH",
        "EtOH",
        "1-propanol",
        pytest.param("IPA", marks=known_miss("an isotherm has a further ripple, of under 0.2 %")),
        "acetone",
        "MeCN",
        "THF",
        "1,4-dioxane",
        "DMSO",
        "DMF",
        "AcOH",
        "MEG",
        "MPG",
        "DEG",
        "TEG",
        "glycerol",
    ],
)
def test_aqueous_isotherms_of_viscosity_neither_cross_nor_wiggle(solvent):
    T, x = np.linspace(253.15, 373.15, 13)[:, None], np.linspace(0, 1, 101)
    values = sm.SolventMixture([solvent, "water"]).viscosity(T, np.column_stack([x, 1 - x]))
    assert np.all(np.diff(values, axis=0) < 0)
    turns = np.count_nonzero(np.diff(np.sign(np.diff(values[2:8]))), axis=1)
    assert turns.max() <= 2


@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
def test_the_isotherms_of_aqueous_2_propanol_do_not_cross():
    T, x = np.linspace(253.15, 373.15, 13)[:, None], np.linspace(0, 1, 101)
    assert np.all(np.diff(sm.SolventMixture(["IPA", "water"]).viscosity(T, np.column_stack([x, 1 - x])), axis=0) < 0)


def grid(*liquids):
    """From the melting range to near the critical point."""
    melts = min(min(liquid.objects.Tm or 250.0, 350.0) for liquid in liquids)
    return np.linspace(melts, max(0.95 * min(liquid.objects.Tc or 600.0 for liquid in liquids), melts + 50), 40)


@pytest.mark.parametrize("prop", PROPERTIES)
def test_every_curve_is_finite_positive_and_continuous(prop):
    for CAS, curve in PACK.curves[prop.name].items():
        liquid = catalog_liquid(CAS, current_library())
        values = np.array([liquid.value(prop, T) for T in grid(liquid).tolist()])
        assert np.all(np.isfinite(values) & (values > 0)), CAS
        if prop is VISCOSITY:
            assert values[-1] < 0.1 and values[-1] < values[0], CAS
        for edge in curve.T_range:
            a, b, c = (np.log(liquid.value(prop, edge + d)) for d in (-1e-3, 0, 1e-3))
            assert abs(a - 2 * b + c) < 0.02 * abs(c - a) + 1e-9, CAS


@pytest.mark.parametrize("prop", PROPERTIES)
def test_every_pair_is_finite_positive_and_continuous(prop):
    x = np.linspace(0, 1, 41)[:, None]
    for pair, term in PACK.pairs[prop.name].items():
        liquids = [catalog_liquid(CAS, current_library()) for CAS in pair]
        T = grid(*liquids)
        values = term(x, T)
        if prop is DENSITY:
            volumes = [np.array([liquid.volume(t, ATM) for t in T[::13].tolist()]) for liquid in liquids]
            values = values[:, ::13] / (x * volumes[0] + (1 - x) * volumes[1])
        assert np.abs(values).max() < {"density": 0.5, "viscosity": 16, "refractive_index": 0.05}.get(prop.name, 1.5), (
            pair
        )
        assert not values[0].any() and not values[-1].any(), pair
        edges = np.array([*term.T_range, *term.T_fade])
        a, b, c = (term(x, edges + d) for d in (-1e-4, 0, 1e-4))
        assert np.abs(a - 2 * b + c).max() < 1e-8 * np.abs(b).max(), pair
        assert term.points > 0 and term.error > 0 and term.sources, pair


@pytest.mark.parametrize(
    ("ID", "handbook"), [("2-octanol", 1.424), ("1,3-dichlorobenzene", 1.543), ("dibromomethane", 1.539)]
)
def test_mislabelled_pure_rows_do_not_reach_the_refractive_index(ID, handbook):
    assert sm.SolventMixture([ID]).refractive_index(298.15, [1]) == pytest.approx(handbook, abs=0.005)


def test_looking_up_a_pair():
    (pair,) = sm.measured_pairs("water", "MeOH")
    assert pair["names"] == ["water", "methanol"] and pair["permittivity"]["points"] >= 10
    assert "CRC Handbook, 102nd ed." in pair["density"]["sources"]
    assert sm.measured_pairs("methane", "ethane") == []


@pytest.mark.parametrize(
    ("ID", "prop", "T", "expected", "tolerance"),
    [
        ("diethanolamine", "viscosity", 353.15, 21.5e-3, 0.12),  # REFPROP 20.9, DIPPR 22.0
        ("toluene", "permittivity", 298.15, 2.374, 0.005),  # CRC Handbook
        ("decanal", "density", 298.15, 821.3, 0.005),  # DIPPR
        ("hexanal", "density", 298.15, 810.0, 0.005),
        ("2-ethylaniline", "viscosity", 298.15, 3.9e-3, 0.05),
        ("ethylene glycol", "viscosity", 263.15, 0.11, 0.15),  # DIPPR 0.110, VDI 0.099
    ],
)
def test_few_rows_do_not_overrule_thermos_data(ID, prop, T, expected, tolerance):
    assert sm.SolventMixture([ID]).explain(prop, T, [1]).value == pytest.approx(expected, rel=tolerance)


def test_explain_gives_the_range_of_the_curves_own_data():
    (pure,) = sm.SolventMixture(["diethanolamine"]).explain("viscosity", 400.0, [1]).pures
    assert pure.T_range[1] < 380.0 and "thermo: REFPROP_FIT" in pure.sources


@pytest.mark.parametrize("prop", [DENSITY, VISCOSITY], ids=repr)
def test_far_from_its_rows_no_curve_contradicts_a_confirmed_correlation(prop):
    for CAS, curve in PACK.curves[prop.name].items():
        liquid, stock = catalog_liquid(CAS, current_library()), catalog_liquid(CAS, Library(()))
        T, others = curve.T_range[1] + 100.0, independent_methods(liquid, prop)
        if others and not outside(T, known_range(stock, prop)) and (liquid.objects.Tb or 0.0) > T:
            theirs = stock.value(prop, T)
            if agreeing(others, T, math.log(theirs), prop.priors.agreement):
                assert liquid.value(prop, T) == pytest.approx(theirs, rel=prop.priors.agreement), CAS


def test_the_disagreements_that_stand_are_listed():
    listed = pd.read_csv(BANK / "disagreements.csv")
    (row,) = listed[(listed.CAS == "127-19-5") & (listed.property == "viscosity")].itertuples()
    assert row.deviation_percent < -40 and row.points > 100  # thermo has twice dimethylacetamide's 0.94 mPa·s


def largest_ln_gamma(term):
    isotherms = NRTL({(0, 1): term}, 2).at(np.linspace(250, 500, 6))
    return max(np.abs(isotherms.ln_gammas([x, 1 - x])).max() for x in (0.0, 0.3, 0.7, 1.0))


LN_GAMMA_OF_AN_OIL = 25.0
"""Above what any solvent has in any other: the solubility of dodecane in water, 4·10⁻¹⁰, means ln γ = 22."""
PHOSPHORUS_PENTOXIDE_IN_WATER = ("1314-56-3", "7732-18-5")


@pytest.mark.slow
def test_activity_coefficients_are_sane_from_250_to_500_K():
    too_large = [pair for pair, term in PACK.activities.items() if largest_ln_gamma(term) > LN_GAMMA_OF_AN_OIL]
    assert set(too_large) <= {PHOSPHORUS_PENTOXIDE_IN_WATER}


@known_miss("|ln γ| reaches 33: the two react, which NRTL cannot describe")
def test_the_activity_coefficients_of_phosphorus_pentoxide_in_water_are_sane():
    assert largest_ln_gamma(PACK.activities[PHOSPHORUS_PENTOXIDE_IN_WATER]) < LN_GAMMA_OF_AN_OIL


@pytest.mark.parametrize(
    "other",
    ["methanol", "ethanol", "1-propanol", "2-propanol", "acetone", "acetonitrile", "DMSO", "DMF", "1,4-dioxane", "THF",
     "ethylene glycol", "glycerol", "acetic acid", "pyridine", "NMP"],
)  # fmt: skip
def test_what_mixes_with_water_does_not_split(other):
    mix = sm.SolventMixture([other, "water"])
    assert not any(mix.explain("density", T, zs=[x, 1 - x]).splits for T in (283, 298, 323) for x in (0.1, 0.25, 0.5))
