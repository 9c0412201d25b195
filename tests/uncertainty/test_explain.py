"""Uncertainty and explain."""

import pytest
from helpers import ATM, known_miss, make_flasher
from thermo import Mixture

import thermo_solvmix as sm

T = 298.15
UNMEASURED = ["2-heptanol", "3-methylpentane"]


def relative(IDs, prop="viscosity", T=T, zs=None, **options):
    e = sm.SolventMixture(IDs, **options).explain(prop, T, zs or [1] * len(IDs))
    return e.uncertainty / e.value


def test_the_basis_is_the_weakest_among_the_pairs_present():
    mix = sm.SolventMixture(["ethanol", "heptane", "3-methylpentane", "propane"])
    bases = [mix.explain("viscosity", T, zs).basis for zs in ([1, 1, 0, 0], [1, 1, 1, 0], [1, 1, 1, 0.1])]
    assert bases == ["measured", "predicted", "ideal"]


def test_intervals_widen_with_ignorance():
    measured = relative(["ethanol", "toluene"])
    assert measured < 0.1
    assert measured < relative(UNMEASURED) < relative(UNMEASURED, predict=False)
    assert measured < relative(["ethanol", "toluene"], T=360.0) < relative(["ethanol", "toluene"], T=400.0)
    assert measured < relative(["ethanol", "toluene", "heptane"])
    assert relative(["ethanol", "water"], "density") < relative(["2-heptanol", "glycerol"], "density")


@known_miss("0.204 of it")
def test_a_well_measured_density_has_a_fifth_of_a_predicted_ones_interval():
    assert relative(["ethanol", "water"], "density") < 0.2 * relative(["2-heptanol", "glycerol"], "density")


def test_explain_from_thermos_objects():
    IDs, zs = ["methanol", "water"], [0.3, 0.7]
    m, flasher = sm.attach(Mixture(IDs, zs=zs)), sm.attach(make_flasher(IDs))
    state = flasher.flash(T=T, P=ATM, zs=zs)
    for obj in (m, state, state.liquid0):
        e = sm.explain(obj, "viscosity")
        assert (e.value, e.basis, e.method, e.in_range) == (pytest.approx(m.mu), "measured", "SOLVMIX", True)
    assert "not attached" in str(sm.explain(Mixture(IDs, zs=zs), "density"))
    m.VolumeLiquidMixture.method = "LINEAR"
    assert "thermo's method LINEAR" in str(sm.explain(m, "density"))
    with pytest.raises(ValueError, match="no liquid"):
        sm.explain(flasher.flash(T=400.0, P=ATM, zs=zs), "density")
    with pytest.raises(ValueError, match="unknown property"):
        sm.explain(m, "colour")


def test_it_prints_each_pair_with_range_and_sources():
    e = sm.SolventMixture(["acetonitrile", "water", "methanol"]).explain("permittivity", 350.0, [1, 1, 1])
    assert not e.in_range
    for text in (repr(e), e._repr_html_()):
        for expected in (
            "acetonitrile + water",
            "288–333 K",
            "10.1021/je700055p",
            "predicted",
            "outside the measured",
        ):
            assert expected in text


@pytest.mark.parametrize(("salt", "w", "boils_at"), [("CaCl2", 0.3, 382.5), ("NaOH", 0.5, 416.0)])
def test_a_brines_vapour_pressure_is_not_trusted(salt, w, boils_at):
    e = sm.SolventMixture([salt, "water"]).explain("bubble_pressure", boils_at, ws=[w, 1 - w])
    assert not e.in_range and abs(e.value - 101325) < e.uncertainty
