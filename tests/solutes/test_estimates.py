"""The brine models against thermo's own functions, and the estimates against their equations and the handbooks."""

import pytest
from thermo import electrochem

import thermo_solvmix as sm
from thermo_solvmix.packs.entries import Pack
from thermo_solvmix.packs.library import Library, current_library
from thermo_solvmix.packs.solute_term import SoluteTerm
from thermo_solvmix.properties import DENSITY, HEAT_CAPACITY, THERMAL_CONDUCTIVITY, VISCOSITY
from thermo_solvmix.solutes.constants import SoluteConstants, solute_constants, solvent_constants
from thermo_solvmix.solutes.rules import brine_value, solute_rule
from thermo_solvmix.solutes.solute import solute_of_compound

NACL, WATER, METHANOL, T = "7647-14-5", "7732-18-5", "67-56-1", 298.15
MOLECULE = SoluteConstants(
    "made up", None, MW=100.0, volume=60.0, B=None, refraction=20, ionic_strength=0, is_acid=False
)
SALT = MOLECULE._replace(volume=20.0, B=0.3, ionic_strength=3.0)


@pytest.mark.parametrize(
    ("prop", "theirs"),
    [
        (DENSITY, electrochem.Laliberte_density),
        (VISCOSITY, electrochem.Laliberte_viscosity),
        (HEAT_CAPACITY, electrochem.Laliberte_heat_capacity),
    ],
    ids=["density", "viscosity", "heat capacity"],
)
def test_lalibertes_model_is_thermos(prop, theirs):
    assert brine_value(prop, NACL, 0.2, 310.0) == pytest.approx(theirs(310.0, [0.2], [NACL]), rel=1e-6)


def test_magomedovs_model_is_thermos():
    potash = "584-08-7"
    theirs = electrochem.thermal_conductivity_Magomedov(T, 0.0, [0.2], [potash], k_w=1.0)
    ratio = brine_value(THERMAL_CONDUCTIVITY, potash, 0.2, T) / brine_value(THERMAL_CONDUCTIVITY, potash, 0.0, T)
    assert ratio == pytest.approx(theirs, rel=1e-6)


def test_molarity():
    assert MOLECULE.molarity(0.2) == pytest.approx(2.0 / (0.8 + 2.0 * 0.060))  # 2 mol in 0.8 kg of water
    assert SALT.molarity(0.2) == pytest.approx(2.0 / (0.8 + 2.0 * 0.035))  # a small volume counts as 0.35 cm³/g


def test_a_salts_apparent_volume_grows_with_its_concentration():
    c = 2.0 / (0.8 + 2.0 * 0.035)
    root_I = (3.0 * c) ** 0.5
    expected = 20.0 + 2.8 * 3.0 * root_I / (1 + 0.33 * root_I) + 0.8 * c * (1 - 0.8)  # cm³/mol
    assert solute_rule(DENSITY).estimate(SALT, 0.2, T) == pytest.approx(1e-6 * expected / 0.100)


def test_a_molecule_thickens_water_by_vands_equation():
    phi = 0.060 * 2.0 / (0.8 + 2.0 * 0.060)
    assert 0.2 * solute_rule(VISCOSITY).estimate(MOLECULE, 0.2, T) == pytest.approx(2.4 * phi / (1 - 0.95 * phi))


def test_a_salt_thickens_water_by_jones_and_doles_equation():
    c = 2.0 / (0.8 + 2.0 * 0.035)
    expected = c * (0.3 + c * (0.007 + 0.3 * 0.03) + 0.05 * 0.020 * c * 3.0)
    assert 0.2 * solute_rule(VISCOSITY).estimate(SALT, 0.2, T) == pytest.approx(expected)


def test_a_molecules_heat_capacity_and_conductivity_go_with_its_volume():
    assert solute_rule(HEAT_CAPACITY).estimate(MOLECULE, 0.2, T) == pytest.approx(3.1 * 60.0 / 0.100)
    assert solute_rule(THERMAL_CONDUCTIVITY).estimate(MOLECULE, 0.2, T) == pytest.approx(-0.9 * 0.6 * 1.12)


def test_a_metal_in_a_salt_of_an_unknown_ion_keeps_its_own_volume():
    sodium, acid = (solute_constants(CAS).volume for CAS in ("54-21-7", "69-72-7"))  # salicylate and salicylic acid
    # Ionising a carboxylic acid to its sodium salt takes away about 12 cm³/mol; the estimate has part of that.
    assert -12.0 < sodium - acid < 0.0


def test_a_solvents_compressibility():
    assert solvent_constants(current_library(), METHANOL).compressibility == pytest.approx(1.25, abs=0.02)  # CRC, 1/GPa


def test_a_fitted_term_adds_to_the_effect_in_another_solvent():
    term = SoluteTerm(((0.5,),), T_range=(280.0, 320.0), most=0.1, error=0.01, points=10, sources=("lab",))
    with_term, without = (
        solute_of_compound(Library(packs), VISCOSITY, NACL).transfer(METHANOL, 0.01, T)
        for packs in ((Pack("lab", solutes={"viscosity": {(NACL, METHANOL): term}}),), ())
    )
    assert with_term - without == pytest.approx(0.5)


def test_a_brine_model_is_held_within_half_its_range_beyond_a_dilute_fit():
    """However strong the solution, the model itself is asked at no more than 1.5 times its highest fraction."""
    solute, asked = solute_of_compound(Library(()), DENSITY, NACL), []
    solute.electrolyte = solute.electrolyte._replace(w_max=0.01)
    solute._extrapolated = lambda fit, W, T, W_edge, T_edge: asked.append(W_edge) or 0.0
    solute._credible_range = (280.0, 320.0)
    solute.in_water(0.3, T)
    assert asked == [pytest.approx(0.015)]


@pytest.mark.parametrize(("w", "weight"), [(0.72, 1.0), (0.762, 0.5), (0.805, 0.0)])
def test_sulfuric_acid_turns_from_a_solute_into_a_liquid_where_lalibertes_fit_ends(w, weight):
    """That is at 78.2 %, and the change takes from 6 % below it to 2 % above."""
    mix = sm.SolventMixture(["sulfuric acid", "water"])
    zs = mix.fractions(T, ws=[w, 1 - w]).zs
    assert mix._model.solutes(DENSITY).composition(zs).weight == pytest.approx(weight, abs=1e-9)
