"""register, attach and the routes through thermo."""

import copy

import numpy as np
import pytest
import thermo
from chemicals import ws_to_zs
from helpers import ATM, flasher_from, gibbs_liquid, make_flasher, run_python
from thermo import PRMIX, CEOSGas, CEOSLiquid, Chemical, ChemicalConstantsPackage, FlashVL, FlashVLN, Mixture, Stream

import thermo_solvmix as sm
from thermo_solvmix.papers.gagliardi_2007 import density

T = 298.15
PAIR = ["acetonitrile", "water"]
ZS = ws_to_zs([0.5, 0.5], [41.05192, 18.01528])
STOCK_DENSITY = 873.2
CASES = [
    (PAIR, [0.5, 0.5], ZS),
    (PAIR[::-1], [0.5, 0.5], ZS[::-1]),
    (["water", "toluene", "acetonitrile"], [0.5, 0.0, 0.5], [ZS[1], 0.0, ZS[0]]),
    ([*PAIR, "nitrogen"], [0.5, 0.5, 0.0], [*ZS, 0.0]),
]


def assert_measured(rho, permittivity):
    assert rho == pytest.approx(891.7, abs=1)
    assert permittivity == pytest.approx(55.7, abs=0.2)


def assert_package_measured(package, zs):
    assert_measured(
        1e-3 * np.dot(zs, package.constants.MWs) / package.VolumeLiquidMixture(T, ATM, zs),
        package.PermittivityLiquidMixture(T, ATM, zs),
    )


@pytest.fixture(params=["register", "attach"])
def plugged(request):
    """Applied to a newly built object, in one of the two ways."""
    if request.param == "attach":
        return sm.attach
    sm.register()
    return lambda obj: obj


@pytest.mark.parametrize(("IDs", "ws", "zs"), CASES)
def test_every_route(plugged, IDs, ws, zs):
    for m in (Mixture(IDs, ws=ws, T=T), Stream(IDs, ws=ws, T=T, P=ATM, m=1.0)):
        assert_measured(plugged(m).rho, m.permittivity)
    assert abs(m.Q * m.rho - 1.0) < 1e-12
    assert_package_measured(plugged(ChemicalConstantsPackage.from_IDs(IDs)[1]), zs)
    mix = sm.SolventMixture(IDs)
    assert_measured(mix.density(T, ws=ws), mix.permittivity(T, ws=ws))
    for kind in (FlashVL, FlashVLN):
        state = plugged(make_flasher(IDs, kind)).flash(T=T, P=ATM, zs=zs)
        assert_measured(state.rho_mass(), state.liquid0.permittivity())
        assert (state.rho_mass(), state.mu(), state.liquid0.RI()) == pytest.approx((m.rho, m.mu, m.RI), rel=1e-9)


def test_subset_and_sum(plugged):
    big = plugged(ChemicalConstantsPackage.from_IDs(["water", "toluene", "acetonitrile"])[1])
    assert_package_measured(big.subset([2, 0]), ZS)
    assert_package_measured(big.subset([2]) + big.subset([0]), ZS)
    sm.unregister()
    water = ChemicalConstantsPackage.from_IDs(["water"])[1]
    assert_package_measured(big.subset([2]) + water, ZS)
    assert_package_measured(water + big.subset([2]), ZS[::-1])


def test_streams_add_and_mixtures_become_packages(plugged):
    first, second = (plugged(Stream([ID], ms=[1.0], T=T, P=ATM)) for ID in PAIR)
    both = first + second
    assert_measured(both.rho, both.permittivity)
    assert_package_measured(plugged(Mixture(PAIR, zs=ZS)).properties(), ZS)


def test_a_chemical(plugged):
    chemical = plugged(Chemical("mesitylene"))
    assert chemical.mu == pytest.approx(0.66e-3, rel=0.03)
    assert chemical.rhol_STP == pytest.approx(chemical.rho, rel=1e-9)


def test_a_mixture_from_several_packs_through_a_flash(plugged):
    IDs, zs = ["water", "acetonitrile", "tetrahydrofuran", "methanol"], [0.55, 0.2, 0.05, 0.2]
    flasher, mix = plugged(make_flasher(IDs)), sm.SolventMixture(IDs)
    for state in (flasher.flash(T=T, P=ATM, zs=zs), flasher.flash(VF=0.4, P=ATM, zs=zs)):
        liquid = state.liquid0
        found = (liquid.rho_mass(), liquid.mu(), liquid.permittivity(), liquid.RI())
        expected = [
            mix.explain(p, state.T, liquid.zs).value
            for p in ("density", "viscosity", "permittivity", "refractive_index")
        ]
        assert found == pytest.approx(expected, rel=1e-5)


def test_a_phase_on_its_own():
    sm.register()
    liquid = gibbs_liquid(ChemicalConstantsPackage.from_IDs(PAIR)[1]).to(T=T, P=ATM, zs=ZS)
    assert 1e-3 * np.dot(ZS, [41.05192, 18.01528]) / liquid.V() == pytest.approx(891.7, abs=1)


@pytest.mark.parametrize("temperature", [260.0, 279.15, 298.15, 333.15, 420.0])
def test_the_volume_and_its_derivatives_agree(temperature):
    liquid = sm.attach(make_flasher(PAIR)).liquid
    low, here, high = (liquid.to(T=temperature + d, P=ATM, zs=ZS) for d in (-0.01, 0, 0.01))
    assert here.dV_dT() == pytest.approx((high.V() - low.V()) / 0.02, rel=1e-4)
    assert here.d2V_dT2() == pytest.approx((high.dV_dT() - low.dV_dT()) / 0.02, rel=0.05)


def test_the_adapters_are_thermo_objects():
    m = sm.attach(Mixture(PAIR, ws=[0.5, 0.5], T=T))
    volume = m.VolumeLiquidMixture
    assert isinstance(volume, thermo.VolumeLiquidMixture) and volume.method == "SOLVMIX"
    assert {"SOLVMIX", "GAGLIARDI_2007", "LINEAR"} <= volume.all_methods
    assert m.isobaric_expansion == pytest.approx(np.log(density(T - 5, 0.5) / density(T + 5, 0.5)) / 10, rel=0.05)
    assert -1e-9 < volume.property_derivative_P(T, ATM, ZS) / m.Vml < -4e-10  # between the pure compressibilities
    excess = 1e-3 * m.MW * (1 / density(T, 0.5) - 0.5 / density(T, 0.0) - 0.5 / density(T, 1.0))
    assert volume.excess_property(T, ATM, ZS) == pytest.approx(excess, rel=0.1)
    volume.method, m.PermittivityLiquidMixture.method = "GAGLIARDI_2007", "GAGLIARDI_2007"
    assert (m.rho, m.permittivity) == pytest.approx((891.726, 55.6626), abs=0.005)
    volume.method = "LINEAR"
    assert m.rho == pytest.approx(STOCK_DENSITY, abs=1)
    with pytest.raises(ValueError, match="not available"):
        volume.method = "ZUBER_2014"


@pytest.mark.filterwarnings("ignore:.*non-interactive")
@pytest.mark.parametrize(
    "name", ["VolumeLiquidMixture", "ViscosityLiquidMixture", "PermittivityLiquidMixture", "RefractiveIndexMixture"]
)
def test_thermos_plots(name):
    import matplotlib.pyplot as plt

    obj = getattr(sm.attach(Mixture(PAIR, zs=ZS)), name)
    plt.close("all")
    obj.plot_isotherm(T, zs=ZS, Pmin=ATM, Pmax=1e7, pts=5)
    obj.plot_isobar(ATM, zs=ZS, Tmin=T, Tmax=330.0, pts=5)
    assert [line.get_ydata()[0] for line in plt.gca().lines] == pytest.approx([obj(T, ATM, ZS)] * 2)


def test_a_changed_list_is_noticed():
    volume, zs = sm.attach(Mixture(PAIR, zs=ZS)).VolumeLiquidMixture, list(ZS)
    volume(T, ATM, zs)
    zs[:] = [0.0, 1.0]
    assert volume(T, ATM, zs) == pytest.approx(18.01528e-3 / 997.05, rel=1e-4)


def test_a_paper_by_name_needs_its_components():
    m = sm.attach(Mixture([*PAIR, "methanol"], ws=[0.5, 0.5, 0.0]))
    m.VolumeLiquidMixture.method = "GAGLIARDI_2007"
    assert m.rho == pytest.approx(891.726, abs=0.005)
    assert m.VolumeLiquidMixture(T, ATM, [0.3, 0.3, 0.4]) is None
    assert not m.VolumeLiquidMixture.test_method_validity(T, ATM, [0.3, 0.3, 0.4], None, "GAGLIARDI_2007")


def test_choices_made_before_attach_are_respected():
    m = Mixture(PAIR, ws=[0.5, 0.5])
    m.VolumeLiquidMixture.method, m.VaporPressures[0].method = "COSTALD_MIXTURE", "VDI_PPDS"
    before = m.rho
    assert sm.attach(m).rho == before and m.VaporPressures[0].method == "VDI_PPDS"


def test_choices_reach_the_flash(plugged):
    flasher = plugged(make_flasher(PAIR))
    flasher.correlations.VolumeLiquidMixture.method = "GAGLIARDI_2007"
    assert flasher.flash(T=T, P=ATM, zs=ZS).rho_mass() == pytest.approx(891.726, abs=0.005)
    flasher.correlations.VolumeLiquidMixture.method = "LINEAR"
    assert flasher.flash(T=T, P=ATM, zs=ZS).rho_mass() == pytest.approx(STOCK_DENSITY, abs=1)


def test_the_users_own_objects_are_respected():
    constants, stock = ChemicalConstantsPackage.from_IDs(PAIR)
    sm.register()
    own = thermo.VolumeLiquidMixture(
        CASs=constants.CASs, MWs=constants.MWs, VolumeLiquids=stock.VolumeLiquids, method="LINEAR"
    )
    package = thermo.PropertyCorrelationsPackage(
        constants, VolumeLiquids=stock.VolumeLiquids, VolumeLiquidMixtureObj=own
    )
    assert flasher_from(constants, package).flash(T=T, P=ATM, zs=ZS).rho_mass() == pytest.approx(STOCK_DENSITY, abs=0.2)
    assert thermo.VolumeLiquid(CASRN="75-05-8", poly_fit=(200, 400, [5e-5]))(T, None) == 5e-5
    m = Mixture(PAIR, zs=[1.0, 0.0])
    m.ViscosityLiquids[0].add_method(0.123)
    assert m.mu == pytest.approx(0.123)


class MyMixture(Mixture):
    def twice(self):
        return 2 * self.rho


def test_a_users_subclass(plugged):
    m = plugged(MyMixture(PAIR, ws=[0.5, 0.5]))
    assert_measured(m.twice() / 2, m.permittivity)


def test_a_cubic_liquid_keeps_its_volume(plugged):
    constants, correlations = ChemicalConstantsPackage.from_IDs(PAIR)
    eos = {"eos_kwargs": {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}}
    phases = [kind(PRMIX, HeatCapacityGases=correlations.HeatCapacityGases, **eos) for kind in (CEOSGas, CEOSLiquid)]
    state = plugged(FlashVL(constants, correlations, *phases)).flash(T=T, P=ATM, zs=ZS)
    liquid = state.liquid0.to(T=T, P=ATM, zs=ZS)
    liquid.constants, liquid.correlations = constants, correlations
    assert liquid.rho_mass() == pytest.approx(610, abs=5)
    assert_measured(sm.explain(liquid, "density").value, liquid.permittivity())


def numbers(IDs, zs, T, P):
    m, state = Mixture(IDs, zs=zs, T=T, P=P), make_flasher(IDs).flash(T=T, P=P, zs=zs)
    return m.rhol, m.mul, m.VolumeLiquidMixture.method, m.ViscosityLiquidMixture.method, state.rho_mass(), state.mu()


@pytest.mark.parametrize(
    "case",
    [
        (["methane", "ethane"], [0.5, 0.5], 115.0, 1e6),
        (["hydrogen", "decane"], [1e-4, 0.9999], 320.0, ATM),
        (["water", "toluene"], [0.5, 0.5], 300.0, ATM),
    ],
)
def test_no_harm_where_nothing_is_known(case):
    stock = numbers(*case)
    sm.register()
    assert numbers(*case) == stock


@pytest.mark.parametrize(("solute", "x"), [("sodium chloride", 0.03), ("phosphoric acid", 0.1)])
def test_a_brine_keeps_lalibertes_values_and_gives_a_flash_its_volume(solute, x):
    case = ["water", solute], [1 - x, x], 300.0, ATM
    rho, mu, *methods, _, flash_mu = numbers(*case)
    sm.register()
    assert numbers(*case) == (rho, mu, *methods, pytest.approx(rho, rel=1e-9), flash_mu)


def test_a_brine_is_compressed_unless_thermos_method_is_chosen():
    state = {"IDs": ["sodium chloride", "water"], "ws": [0.2, 0.8], "T": 293.15, "P": 1e8}
    stock, ours = Mixture(**state), sm.attach(Mixture(**state))
    assert ours.rho == pytest.approx(1177, abs=5)  # 1148 at one atmosphere, and a mean compressibility of 0.25/GPa
    assert ours.rho == pytest.approx(sm.SolventMixture(ours.CASs).density(293.15, ours.zs, P=1e8), rel=2e-5)
    ours.VolumeLiquidMixture.method = "LALIBERTE"
    assert ours.rho == stock.rho


@pytest.mark.parametrize("ID", ["water", "methanol", "ethanol", "toluene"])
def test_reference_equations_stay(ID):
    stock, ours = Chemical(ID), sm.attach(Chemical(ID))
    assert (ours.rho, ours.mu) == (stock.rho, stock.mu)


def test_dilute_sulfuric_acid_keeps_lalibertes_values():
    case = ["water", "sulfuric acid"], [0.9, 0.1], 300.0, ATM
    stock = numbers(*case)
    sm.register()
    assert numbers(*case)[:2] == pytest.approx(stock[:2], rel=1e-12)


def test_no_harm_near_the_critical_point():
    state = {"IDs": ["methanol", "water"], "zs": [0.8, 0.2], "T": 500.0, "P": 2e7}
    stock, ours = Mixture(**state), sm.attach(Mixture(**state))
    assert (ours.rho, ours.mu) == pytest.approx((stock.rho, stock.mu), rel=0.01)  # the water is far from critical


def test_a_brine_with_ethanol_is_near_laliberte_and_has_no_jump():
    IDs = ["ethanol", "water", "sodium chloride"]
    salty, trace, none = ({"ws": [0.2, 0.8 - w, w], "T": 293.15} for w in (0.05, 1e-9, 0.0))
    assert sm.attach(Mixture(IDs, **salty)).rho == pytest.approx(Mixture(IDs, **salty).rho, rel=0.003)
    binary = sm.attach(Mixture(IDs[:2], ws=[0.2, 0.8], T=293.15))
    for state in (trace, none):
        m = sm.attach(Mixture(IDs, **state))
        assert (m.rho, m.mu) == pytest.approx((binary.rho, binary.mu), rel=1e-7)


def thermo_state():
    classes = [
        value for value in vars(thermo).values() if isinstance(value, type) and value.__module__.startswith("thermo.")
    ]
    return {cls: dict(vars(cls)) for cls in (*classes, thermo.flash.Flash)}


def test_unregister_restores_thermo_exactly():
    stock = numbers(PAIR, ZS, T, ATM)
    before = thermo_state()
    sm.register()
    sm.register()
    kept = Mixture(PAIR, zs=ZS)
    with sm.registered(predict=False):
        pass
    assert thermo_state() != before
    sm.unregister()
    sm.unregister()
    assert thermo_state() == before and numbers(PAIR, ZS, T, ATM) == stock
    assert not hasattr(Mixture(PAIR, zs=ZS), "permittivity")
    assert_measured(kept.rho, kept.permittivity)


def test_attach_and_a_failed_block_leave_nothing_global():
    before = thermo_state()
    sm.attach(Mixture(PAIR, zs=ZS))
    with pytest.raises(KeyError), sm.registered():
        raise KeyError
    assert thermo_state() == before
    assert Mixture(PAIR, zs=ZS).rho == pytest.approx(STOCK_DENSITY, abs=0.1)
    with pytest.raises(TypeError, match="not str"):
        sm.attach("water")


def test_importing_changes_no_class_of_thermos():
    code = """
import thermo
state = lambda: {name: dict(vars(c)) for name, c in vars(thermo).items() if isinstance(c, type)}
before = state()
import thermo_solvmix
print(state() == before)
"""
    assert run_python(code).strip() == "True"


@pytest.mark.parametrize("change", ["version", "internals"])
def test_another_thermo_is_refused_untouched(monkeypatch, change):
    if change == "version":
        monkeypatch.setattr(thermo, "__version__", "0.9.0")
    else:
        monkeypatch.delattr(thermo.GibbsExcessLiquid, "transfer_data")
    before = thermo_state()
    with pytest.raises(sm.IncompatibleThermoError, match="0.6.1.*Nothing was changed"):
        sm.register()
    assert thermo_state() == before


def test_a_compound_listed_twice():
    twice = sm.attach(Mixture(["water", "acetonitrile", "water"], ws=[0.2, 0.5, 0.3]))
    assert_measured(twice.rho, twice.permittivity)


def test_an_attached_flasher_splits_as_thermos_search_does():
    flasher, random = sm.attach(make_flasher(["methanol", "water", "acetone"])), np.random.default_rng(0)
    plain = copy.copy(flasher)
    plain.__class__, found = FlashVL, set()
    for T, zs in zip(random.uniform(330, 375, 80).tolist(), random.dirichlet([0.5] * 3, 80).tolist()):
        ours = flasher.flash(T=T, P=ATM, zs=zs)
        gas, liquids, _, betas, _ = plain.flash_TPV(T, ATM, None, zs)
        found.add(ours.phase)
        assert ours.betas == pytest.approx(betas, abs=1e-7)
        for phase, theirs in zip(ours.phases, filter(None, (gas, *liquids)), strict=True):
            assert phase.is_gas == theirs.is_gas and phase.zs == pytest.approx(theirs.zs, abs=1e-7)
    assert found == {"L", "VL", "V"}
