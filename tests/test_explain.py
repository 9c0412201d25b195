"""Prediction, uncertainty and explain."""

import numpy as np
import pytest
from helpers import ATM, make_flasher
from thermo import Mixture

import thermo_solvmix as sm
from thermo_solvmix.model.prediction import predictor
from thermo_solvmix.model.smiles import count_groups
from thermo_solvmix.packs.library import current_library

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
    assert relative(["ethanol", "water"], "density") < 0.2 * relative(["2-heptanol", "glycerol"], "density")


def test_an_alcohol_in_an_alkane_is_predicted_thinner_than_ideal():
    predicted, ideal = (sm.SolventMixture(UNMEASURED, predict=p).explain("viscosity", T, [1, 1]) for p in (True, False))
    assert (predicted.basis, ideal.basis) == ("predicted", "ideal")
    assert 0.6 < predicted.value / ideal.value < 0.9  # as for every measured pair of the kind
    for predict, expected in ((True, predicted), (False, ideal)):
        with sm.registered(predict=predict):
            assert Mixture(UNMEASURED, zs=[0.5, 0.5]).mu == pytest.approx(expected.value, rel=1e-5)


@pytest.mark.parametrize("prop", ["density", "viscosity"])
def test_a_prediction_is_symmetric_and_reaches_beyond_the_bank(prop):
    model, x = predictor(current_library(), prop), np.linspace(0, 1, 11)
    outsider = "3268-49-3"  # methional
    assert outsider not in model.positions
    forward, backward = model.term(outsider, "64-17-5"), model.term("64-17-5", outsider)
    assert forward(x, T) == pytest.approx(backward(1 - x, T), rel=1e-9, abs=1e-18)
    assert forward(0.0, T) == forward(1.0, T) == 0 != forward(0.5, T)
    for CAS in ("74-82-8", "1333-74-0", "7647-14-5", "7439-97-6", "57-50-1"):  # methane, hydrogen, salt, mercury, sugar
        assert model.term(CAS, "64-17-5") is None


@pytest.mark.parametrize(
    ("smiles", "expected"),
    [
        ("O", {"water": 1}),
        ("CC#N", {"nitrile": 1, "methyl": 1}),
        ("CC(=O)NC", {"amide": 1, "amide_NH": 1}),
        ("c1ccncc1", {"aromatic": 5, "aromatic_N": 1}),
        ("C1CCC(CC1)CC2CC2", {"ring": 9, "methylene": 1}),
        ("C(Cl)(Cl)Cl", {"chlorine": 3, "acidic_CH": 1}),
        ("C[N+](=O)[O-]", {"nitro": 1, "hydroxyl": 0}),
    ],
)
def test_group_counts(smiles, expected):
    assert {name: count_groups(smiles)[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("other", "x", "splits"),
    [
        ("toluene", 0.5, True),
        ("hexane", 0.02, True),
        ("1-butanol", 0.15, True),
        ("ethyl acetate", 0.4, True),
        ("toluene", 1e-6, False),
        *(
            (name, x, False)
            for name in ("ethanol", "1-propanol", "2-propanol", "acetone", "acetonitrile", "THF")
            for x in (0.1, 0.2, 0.4, 0.6)
        ),
    ],
)
def test_two_liquids_are_flagged(other, x, splits):
    e = sm.SolventMixture([other, "water"]).explain("density", T, [x, 1 - x])
    assert e.splits is splits and ("two liquid" in str(e)) is splits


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
            "ideal mixing",
            "outside the measured",
        ):
            assert expected in text


def test_a_salt_without_a_model_is_owned_up_to():
    e = sm.explain(sm.attach(Mixture(["methanol", "water", "sodium chloride"], ws=[0.4, 0.55, 0.05])), "viscosity")
    assert "molten salt" in str(e) and e.uncertainty > 0.3 * e.value
