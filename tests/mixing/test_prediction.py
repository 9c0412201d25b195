import numpy as np
import pytest
from helpers import known_miss
from thermo import Mixture

import thermo_solvmix as sm
from thermo_solvmix.model.predictors import predictor
from thermo_solvmix.packs.library import current_library
from thermo_solvmix.properties import PREDICTED_PROPERTIES

T = 298.15
UNMEASURED = ["2-heptanol", "3-methylpentane"]


def test_an_alcohol_in_an_alkane_is_predicted_thinner_than_ideal():
    predicted, ideal = (sm.SolventMixture(UNMEASURED, predict=p).explain("viscosity", T, [1, 1]) for p in (True, False))
    assert (predicted.basis, ideal.basis) == ("predicted", "ideal")
    assert 0.6 < predicted.value / ideal.value < 0.9  # as for every measured pair of the kind
    for predict, expected in ((True, predicted), (False, ideal)):
        with sm.registered(predict=predict):
            assert Mixture(UNMEASURED, zs=[0.5, 0.5]).mu == pytest.approx(expected.value, rel=1e-5)


@pytest.mark.parametrize("prop", PREDICTED_PROPERTIES)
def test_a_prediction_is_symmetric_and_reaches_beyond_the_bank(prop):
    model, x = predictor(current_library(), prop), np.linspace(0, 1, 11)
    outsider = "3268-49-3"  # methional
    assert outsider not in model.positions
    forward, backward = model.term(outsider, "64-17-5"), model.term("64-17-5", outsider)
    assert forward(x, T) == pytest.approx(backward(1 - x, T), rel=1e-9, abs=1e-18)
    assert forward(0.0, T) == forward(1.0, T) == 0 != forward(0.5, T)
    for CAS in ("74-82-8", "1333-74-0", "7647-14-5", "7439-97-6", "57-50-1"):  # methane, hydrogen, salt, mercury, sugar
        assert model.term(CAS, "64-17-5") is None


@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
def test_permittivity_lies_below_the_ideal_rule_in_an_aprotic_diluent():
    assert 2.3 < sm.SolventMixture(["1,4-dioxane", "water"]).permittivity(298.15, ws=[99, 1]) <= 2.75
    battery = sm.SolventMixture(["EC", "EMC"]).explain("permittivity", 298.15, ws=[3, 7])
    assert abs(battery.value - 18.7) < battery.uncertainty


@known_miss("17.4, which is 7 % low")
@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
def test_the_permittivity_of_a_battery_solvent():
    assert sm.SolventMixture(["EC", "EMC"]).permittivity(298.15, ws=[3, 7]) == pytest.approx(18.7, rel=0.02)


@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
def test_a_salt_lowers_the_permittivity_of_a_battery_solvent():
    battery = sm.SolventMixture(["EC", "EMC"])
    change = battery.permittivity(298.15, ws=[3, 7], salts={"LiPF6": 0.93}) - battery.permittivity(298.15, ws=[3, 7])
    assert change == pytest.approx(18.5 - 18.7, abs=0.1)  # each is rounded to a tenth
