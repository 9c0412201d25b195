"""The steep fall of the surface tension in water, and the fractions that give it."""

import numpy as np
import pytest
from helpers import ATM, known_miss
from thermo import Mixture

import thermo_solvmix as sm
from thermo_solvmix.bank.build import build
from thermo_solvmix.equations.weighting import Weighting
from thermo_solvmix.fitting import screening
from thermo_solvmix.packs.entries import Measurement, Pack, PairTerm
from thermo_solvmix.packs.library import Library
from thermo_solvmix.properties import SURFACE_TENSION
from thermo_solvmix.readers.rows import from_measurements

pytestmark = pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
WATER = "7732-18-5"


@pytest.mark.parametrize(
    ("ID", "x", "handbook"),
    [
        pytest.param("ethanol", 0.2, 31.0, marks=known_miss("30.0 mN/m, which is 3.4 % low")),
        ("methanol", 0.273, 36.5),
        pytest.param("1-propanol", 0.1, 26.0, marks=known_miss("26.7 mN/m, which is 2.6 % high")),
        ("glycerol", 1.0, 62.8),
    ],
)
def test_surface_tension_falls_steeply_in_water(ID, x, handbook):
    found = sm.SolventMixture([ID, "water"]).surface_tension(298.15, [x, 1 - x])
    assert 1e3 * found == pytest.approx(handbook, abs=0.5)  # as far as laboratories agree


@pytest.mark.parametrize(("ID", "x"), [("ethanol", 0.2), ("1-propanol", 0.1), ("glycerol", 1.0)])
def test_every_route_gives_the_same_surface_tension(ID, x):
    IDs, zs = [ID, "water"], [x, 1 - x]
    routes = [sm.attach(Mixture(IDs, zs=zs)).sigma, sm.flasher(IDs).flash(T=298.15, P=ATM, zs=zs).sigma()]
    assert routes == pytest.approx([sm.SolventMixture(IDs).surface_tension(298.15, zs)] * 2, rel=1e-5)


@pytest.mark.parametrize(
    "ID",
    [
        "methanol",
        "ethanol",
        "2-propanol",
        "acetone",
        "acetonitrile",
        "THF",
        "MEA",
        "pyridine",
        "NMP",
        "DMF",
        "1-hexanol",
    ],
)
def test_surface_tension_has_no_wiggle(ID):
    x = np.linspace(0, 1, 400) ** 3
    sigma = sm.SolventMixture([ID, "water"]).surface_tension(298.15, np.column_stack([x, 1 - x]))
    assert np.max(sigma - np.minimum.accumulate(sigma)) < 3e-4


def test_cold_glycerol_does_not_follow_thermos_curve():
    assert sm.SolventMixture(["glycerol"]).surface_tension(273.15, [1]) == pytest.approx(0.065, abs=0.003)


@pytest.mark.parametrize(("ID", "w", "plateau"), [("2-butoxyethanol", 0.15, 27.3), ("phenol", 0.08, 39.0)])
def test_a_saturated_surface_has_the_solvents_own_tension(ID, w, plateau):
    assert 1e3 * sm.SolventMixture([ID, "water"]).surface_tension(298.15, ws=[w, 1 - w]) == pytest.approx(
        plateau, abs=1
    )


def test_a_breadth_gives_szyszkowskis_equation():
    assert Weighting(2.0, 2.0).of(0.1) == pytest.approx(np.log(1 + (np.exp(4) - 1) * 0.1) / 4, rel=1e-6)


@pytest.mark.parametrize("shape", [(0.0, 0.0), (3.0, 0.0), (0.0, 2.0), (1.5, 1.0)])
def test_a_weighting_is_mirrored_and_undone(shape):
    weighting, mirrored = Weighting(4.0, *shape), Weighting(-4.0, *shape)
    for x in (0.0, 1e-4, 0.03, 0.4, 1.0):
        assert weighting.of(x) == pytest.approx(1 - mirrored.of(1 - x), abs=1e-9)
        assert (weighting.moles(weighting.of(x)), mirrored.moles(mirrored.of(1 - x))) == pytest.approx(
            (x, 1 - x), abs=1e-5
        )


def test_two_like_solutes_act_as_one():
    term = PairTerm(((0.1,),), (298.15, 298.15), 0.1, 9, ("made up",), enrichment=5.0, breadth=2.0, sharpness=1.0)
    solutes = ["71-23-8", "67-63-0"]
    curve = sm.packs.Curve((np.log(0.023),), (298.15, 298.15), 0.01, 9, ("made up",))
    pairs = {(solutes[0], WATER): term, (WATER, solutes[1]): term.mirrored()}
    pairs[solutes[0], solutes[1]] = PairTerm(((0.0,),), (298.15, 298.15), 0.1, 9, ("made up",))
    pack = Pack("alike", {"surface_tension": dict.fromkeys(solutes, curve)}, {"surface_tension": pairs})
    mix = sm.SolventMixture([*solutes, WATER], library=Library((pack,)))
    found = mix.surface_tension(298.15, [[0.02, 0.0, 0.98], [0.005, 0.015, 0.98], [0.0, 0.02, 0.98]])
    share, water = term.weighting.of(0.02), mix.surface_tension(298.15, [0, 0, 1])
    expected = (share * 0.023**0.5 + (1 - share) * water**0.5) ** 2 * np.exp(0.1 * share * (1 - share))
    assert found == pytest.approx([expected] * 3, rel=1e-5)


@pytest.mark.parametrize("ID", ["NMP", "2-butoxyethanol"])
def test_heavy_water_is_displaced_as_water_is(ID):
    mix = sm.SolventMixture([ID, "water", "7789-20-0"])
    light, mixed = mix.surface_tension(298.15, [[0.005, 0.995, 0.0], [0.005, 0.5, 0.495]])
    assert mixed == pytest.approx(light, rel=0.02)


def test_a_trace_that_saturates_water_does_not_take_over_beside_a_solvent():
    mix = sm.SolventMixture(["2-butoxyethanol", "DMSO", "water"])
    assert mix.surface_tension(298.15, [1e-7, 0.2, 0.8]) == pytest.approx(
        mix.surface_tension(298.15, [0, 0.2, 0.8]), rel=1e-3
    )


def test_a_source_that_gives_mass_fractions_as_mole_fractions_is_mended():
    def rows(CAS, source, by_mass):
        mix, fractions = sm.SolventMixture([CAS, WATER]), [0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7]
        for x in fractions:
            value = mix.surface_tension(298.15, **{"ws" if by_mass else "zs": [x, 1 - x]})
            yield Measurement("surface_tension", (CAS, WATER), x, 298.15, value, source)

    shared, alone = ["64-17-5", "67-64-1"], "107-21-1"
    made_up = [row for CAS in shared for row in rows(CAS, "careful", False)]
    made_up += [row for CAS in (*shared, alone) for row in rows(CAS, "careless", True)]
    result = build({SURFACE_TENSION: from_measurements(made_up)}, predict=False, progress=False)
    mended = result.screened[result.screened.reason == screening.BY_MASS]
    assert list(mended.source) == ["careless"] * 3
    rebuilt, truth = (sm.SolventMixture([alone, WATER], library=each) for each in (Library((result.pack,)), None))
    assert rebuilt.surface_tension(298.15, [0.1, 0.9]) == pytest.approx(
        truth.surface_tension(298.15, [0.1, 0.9]), rel=0.02
    )
