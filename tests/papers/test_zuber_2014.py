import warnings

import numpy as np
import pytest
from thermo import Mixture

import thermo_solvmix as sm
from thermo_solvmix.compounds.ions import dissociate
from thermo_solvmix.papers import zuber_2014 as paper

T = 298.15


def permittivity(IDs, zs, salts, method="ZUBER_2014"):
    return sm.SolventMixture(IDs).permittivity(T, zs, salts=salts, method=method)


@pytest.mark.parametrize(
    ("IDs", "zs", "salts", "expected"),
    [
        (["water"], [1], {"NaCl": 1}, 66.38),
        (["water"], [1], {"sodium chloride": 1}, 66.38),
        (["water"], [1], {"Na+": 1, "Cl-": 1}, 66.38),
        (["water"], [1], {"NaCl": 0.25, "sodium chloride": 0.75}, 66.38),
        (["water"], [1], {"MgCl2": 1}, 58.22),
        (["methanol"], [1], {"LiCl": 0.5}, 22.82),
        (["methanol", "water"], [0.5, 0.5], {}, 47.31),
        (["methanol", "water"], [0.5, 0.5], {"NaCl": 0.5}, 36.47),
    ],
)
def test_check_points(IDs, zs, salts, expected):
    assert permittivity(IDs, zs, salts) == pytest.approx(expected, abs=0.03)


def test_two_salts_by_arithmetic():
    expected = 78.405 / (1 + (0.3 * (3.62 + 6.80) + 0.2 * (2.87 + 3 * 6.75)) / (55.508 + 0.6 + 0.8))
    assert permittivity(["water"], [1], {"NaCl": 0.3, "Al(NO3)3": 0.2}, None) == pytest.approx(expected, abs=0.01)


def test_acetone_is_the_papers_only_by_name():
    assert permittivity(["acetone"], [1], None) == pytest.approx(19.10, abs=0.01)
    assert permittivity(["acetone"], [1], None, None) == pytest.approx(20.5, abs=0.2)


@pytest.mark.parametrize("IDs", [["sodium chloride", "water"], ["NaCl", "water"]])
def test_a_salt_as_a_component(IDs):
    x_ion = (50 / 58.443) / (950 / 18.015 + 2 * 50 / 58.443)
    expected = 78.405 / (1 + (3.62 + 6.80) * x_ion)
    assert sm.attach(Mixture(IDs, ws=[0.05, 0.95])).permittivity == pytest.approx(expected, abs=0.01)
    assert sm.SolventMixture(IDs).permittivity(T, ws=[0.05, 0.95]) == pytest.approx(expected, abs=0.01)


def test_ions_as_components():
    m = sm.attach(Mixture(["water", "Na+", "Cl-"], zs=[55.508, 1, 1]))
    assert m.permittivity == pytest.approx(66.38, abs=0.01)
    with pytest.raises(ValueError, match="balance"):
        m.PermittivityLiquidMixture(T, 1e5, [0.9, 0.08, 0.02])


@pytest.mark.parametrize(
    ("text", "ions"),
    [
        *((text, {"Mg+2": 1}) for text in ("Mg+2", "Mg2+", "Mg++", "Mg²⁺", "Mg^2+", "Mg(2+)")),
        *((text, {"SO4-2": 1}) for text in ("SO4-2", "SO42-", "SO4--", "SO₄²⁻", "sulfate")),
        ("NH4+", {"NH4+": 1}),
        ("NO3-", {"NO3-": 1}),
        ("NO2-", {"NO2-": 1}),
        ("Na2SO4", {"Na+": 2, "SO4-2": 1}),
        ("HCl", {"H+": 1, "Cl-": 1}),
        ("FeCl3", {"Fe+3": 1, "Cl-": 3}),
        ("sodium acetate", {"Na+": 1, "CH3COO-": 1}),
    ],
)
def test_spellings(text, ions):
    assert dissociate(text) == ions


@pytest.mark.parametrize(
    ("salts", "message"),
    [
        ({"Na+": 1, "Cl-": 0.5}, "balance"),
        ({"NaCl2": 1}, "balance"),
        ({"ethanol": 1}, "not an anhydrous salt"),
        ({"NaCl": -1}, "negative"),
        ({"NaCl": float("nan")}, "finite"),
        (["NaCl"], "maps each salt"),
    ],
)
def test_bad_salts(salts, message):
    with pytest.raises(ValueError, match=message):
        permittivity(["water"], [1], salts)


def test_table_9_stands_in_and_explain_says_so():
    e = sm.SolventMixture(["water"]).explain("permittivity", T, [1], salts={"NH4Cl": 1})
    assert e.value == pytest.approx(78.405 / (1 + (2.60 + 6.80) / 57.508), abs=0.01)
    assert "NH4+ in water takes the general parameter" in str(e)


def test_a_solvent_without_parameters_borrows_methanols_and_warns():
    with pytest.warns(sm.FallbackWarning, match="those of methanol"):
        salted = permittivity(["acetonitrile"], [1], {"LiClO4": 0.1}, None)
    assert salted == pytest.approx(35.88 / (1 + (13.48 + 4.08) * 0.1 / (1000 / 41.05 + 0.2)), rel=0.005)
    with pytest.warns(sm.FallbackWarning):
        assert sm.attach(Mixture(["acetonitrile", "lithium perchlorate"], ws=[0.99, 0.01])).permittivity < 35


@pytest.mark.parametrize(
    ("solvent", "salt", "limit"), [("water", "NaCl", 5.62), ("water", "MgCl2", 4.5), ("methanol", "NaCl", 0.16)]
)
def test_range_warning_beyond_tables_6_to_8(solvent, salt, limit):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        permittivity([solvent], [1], {salt: limit})
    with pytest.warns(sm.RangeWarning, match="molality"):
        permittivity([solvent], [1], {salt: 1.05 * limit})


def test_fitting_recovers_ion_parameters():
    x = np.array([0.005, 0.02, 0.05, 0.005, 0.02, 0.05])
    sodium = np.array([1, 1, 1, 0, 0, 0])
    zs = {"Na+": x * sodium, "Mg+2": x * (1 - sodium), "Cl-": x * (2 - sodium)}
    measured = 78.4 / (1 + 3.62 * zs["Na+"] + 6.69 * zs["Mg+2"] + 6.80 * zs["Cl-"])
    assert paper.fit_ion_parameters(zs, measured, 78.4, {"Cl-": 6.80}) == pytest.approx(
        {"Na+": 3.62, "Mg+2": 6.69, "Cl-": 6.80}
    )
    with pytest.raises(ValueError, match="do not separate"):
        paper.fit_ion_parameters(zs, measured, 78.4)


@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
def test_pure_curves_that_stop_short_go_on():
    # Åkerlöf's methanol at 50 °C is 27.44 and his water 69.85.
    values = sm.SolventMixture(["methanol", "water"]).permittivity(323.15, [[1, 0], [0, 1]])
    assert values == pytest.approx([27.44, 69.85], rel=0.03)
    hot = sm.SolventMixture(["THF", "NMP"]).permittivity(np.linspace(250, 600, 50), [0.5, 0.5])
    assert np.all(hot > 1) and np.all(np.diff(hot) < 0)
