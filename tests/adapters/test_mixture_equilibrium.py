import pickle

import pytest
import thermo
from thermo import Mixture, Stream

import thermo_solvmix as sm

ATM = 101325.0
NAMES, ZS = ["ethanol", "water"], [0.1, 0.9]


@pytest.mark.parametrize(
    ("names", "zs"),
    [(NAMES, ZS), (["1-butanol", "water"], [0.2, 0.8]), (["acetonitrile", "methanol", "water"], [0.3, 0.2, 0.5])],
)
def test_all_routes_agree(names, zs):
    mix, flasher = sm.SolventMixture(names), sm.flasher(names)
    expected = pytest.approx([mix.bubble_temperature(ATM, zs), mix.dew_temperature(ATM, zs)], abs=0.01)
    assert [flasher.flash(P=ATM, VF=VF, zs=zs).T for VF in (0, 1)] == expected
    with sm.registered():
        mixture, stream = Mixture(names, zs=zs), Stream(names, zs=zs, n=1, T=300, P=ATM)
    for obj in (mixture, stream, pickle.loads(pickle.dumps(mixture)), sm.attach(Mixture(names, zs=zs))):
        assert [obj.Tbubble, obj.Tdew] == expected


def test_the_phase_and_the_heat_of_mixing():
    stock = Mixture(NAMES, zs=[0.15, 0.85])
    sm.register()
    by_thermo = sm.activity_model(NAMES).to_T_xs(298.15, [0.15, 0.85]).HE()
    assert Mixture(NAMES, zs=[0.15, 0.85]).Hm - stock.Hm == pytest.approx(by_thermo, rel=1e-5)
    boiling = Mixture(NAMES, zs=ZS, T=363)
    assert boiling.phase == "l/g"
    assert pytest.approx(363, abs=1e-4) == Mixture(NAMES, zs=ZS, P=ATM, Hm=boiling.Hm).T


@pytest.mark.parametrize("name", ["ethanol", "methanol"])
def test_a_sum_of_streams_has_the_model_of_all_its_components(name):
    sm.register()
    total = Stream(["water"], ns=[9], T=300, P=ATM) + Stream([name, "water"], ns=[1, 0], T=300, P=ATM)
    assert total.Tbubble == pytest.approx({"ethanol": 359.6, "methanol": 360.8}[name], abs=0.5)


def test_raoults_law_stays_on_request():
    stock = Mixture(NAMES, zs=ZS)
    sm.register(equilibrium=False)
    assert Mixture(NAMES, zs=ZS).Tbubble == pytest.approx(stock.Tbubble, abs=1e-6)
    sm.register()
    assert Mixture(NAMES, zs=ZS, pkg=type(stock.property_package)).Tbubble == pytest.approx(stock.Tbubble, abs=1e-6)


@pytest.mark.parametrize(
    ("names", "T", "P"), [(["methane", "ethane"], 170, 1e6), (["nitrogen", "water"], 298.15, ATM), (NAMES, 600, 1e5)]
)
def test_thermos_result_stays_where_the_model_does_not_apply(names, T, P):
    stock = Mixture(names, zs=[0.5, 0.5], T=T, P=P)
    sm.register()
    ours = Mixture(names, zs=[0.5, 0.5], T=T, P=P)
    assert (ours.phase, ours.V_over_F, ours.Hm) == (stock.phase, stock.V_over_F, stock.Hm)


def test_a_users_flasher_keeps_its_model():
    def bubble_point():
        constants, package = thermo.ChemicalConstantsPackage.from_IDs(NAMES)
        liquid = thermo.GibbsExcessLiquid(package.VaporPressures, package.VolumeLiquids, package.HeatCapacityGases)
        flasher = thermo.FlashVL(constants, package, thermo.IdealGas(package.HeatCapacityGases), liquid)
        return flasher.flash(P=ATM, VF=0, zs=ZS).T

    stock = bubble_point()
    sm.register()
    assert bubble_point() == pytest.approx(stock, abs=1e-6)


def test_the_return_to_raoults_law_makes_no_heat():
    temperatures = range(440, 600, 8)
    stock = [Mixture(NAMES, zs=[0.5, 0.5], T=T, P=5e7).Hm for T in temperatures]
    sm.register()
    for T, ideal in zip(temperatures, stock):
        assert abs(Mixture(NAMES, zs=[0.5, 0.5], T=T, P=5e7).Hm - ideal) < 5000  # measured: 1,700 J/mol at 523 K
