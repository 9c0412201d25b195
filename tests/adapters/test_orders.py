"""The route does not change the answer, and `explain` describes the number that an object gives."""

import copy
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from helpers import ATM, gibbs_liquid, known_miss, make_flasher
from thermo import (
    ChemicalConstantsPackage,
    EquilibriumStream,
    FlashVL,
    GibbsExcessLiquid,
    IdealGas,
    Mixture,
    ViscosityLiquid,
)

import thermo_solvmix as sm

PAIR, ZS, T = ["methanol", "water"], [0.3, 0.7], 298.15
MEASURED = 925.4  # kg/m³
STEPS = ["package", "phase", "flasher"]
ORDERS = [
    [*STEPS[:place], action, *STEPS[place:]]
    for action, places in (("register", (0, 1, 2)), ("attach package", (1, 2, 3)), ("attach flasher", (3,)))
    for place in places
]


def build(order):
    for step in order:
        if step == "package":
            constants, package = ChemicalConstantsPackage.from_IDs(PAIR)
        elif step == "phase":
            liquid = gibbs_liquid(package)
        elif step == "flasher":
            flasher = FlashVL(constants, package, IdealGas(package.HeatCapacityGases), liquid)
        elif step.startswith("attach"):
            sm.attach(package if step == "attach package" else flasher)
        else:
            getattr(sm, step)()
    return flasher


@pytest.mark.parametrize("order", ORDERS, ids=", ".join)
def test_every_order_gives_the_measured_values(order):
    state = build(order).flash(T=T, P=ATM, zs=ZS)
    assert state.rho_mass() == pytest.approx(MEASURED, abs=0.5)
    assert state.mu() == pytest.approx(1.58e-3, rel=0.03)
    for prop, own in (
        ("density", state.rho_mass()),
        ("viscosity", state.mu()),
        ("permittivity", state.liquid0.permittivity()),
    ):
        e = sm.explain(state, prop)
        assert e.value == pytest.approx(own) and "differs" not in str(e)


def test_explain_says_when_the_object_differs():
    e = sm.explain(build([*STEPS, "register"]).flash(T=T, P=ATM, zs=ZS), "density")
    assert "differs, and gives 893.4" in str(e)
    e = sm.explain(build(["register", *STEPS]).flash(T=T, P=3e7, zs=ZS), "density")
    assert "differs, and gives 925." in str(e) and "compression" in str(e)


def test_a_stock_flasher_stays_stock_beside_an_attached_package():
    build(["package", "attach package", "phase", "flasher"])
    assert build(STEPS).flash(T=T, P=ATM, zs=ZS).rho_mass() == pytest.approx(893.5, abs=0.1)


def test_explain_owns_up_to_a_pressure_that_the_mixture_ignores():
    m = sm.attach(Mixture(PAIR, zs=[1.0, 0.0], T=T, P=7e7))
    e = sm.explain(m, "viscosity")
    assert e.value == pytest.approx(m.mu, rel=1e-3) and not e.in_range and "ignores the pressure" in str(e)
    assert e.value + e.uncertainty > 1.3 * 0.544e-3  # methanol thickens by a third


def test_a_replaced_pure_object_counts_at_once():
    m = sm.attach(Mixture(PAIR, zs=ZS, T=T))
    before, water = m.mu, m.ViscosityLiquids[1].T_dependent_property(T)
    m.ViscosityLiquids[1] = ViscosityLiquid(poly_fit=(200.0, 400.0, [2.0 * water]))
    assert m.mu == pytest.approx(before * 2.0**0.7)


def test_specific_gravity():
    flasher = sm.attach(make_flasher(PAIR))
    state = flasher.flash(T=T, P=ATM, zs=ZS)
    stream = EquilibriumStream(flasher, zs=ZS, T=T, P=ATM, n=1.0)
    for obj in (state, state.liquid0, state.bulk, stream, pickle.loads(pickle.dumps(state))):
        assert obj.SG() == pytest.approx(0.932, abs=0.001)  # 43.3 % by mass at 60 °F
    assert state.API() == pytest.approx(141.5 / 0.932 - 131.5, abs=0.2)


@pytest.mark.parametrize("P", [ATM, 2e7])
def test_with_poynting_factors_the_volume_is_the_slope_of_the_gibbs_energy(P):
    liquid = sm.attach(make_flasher(PAIR, equilibrium_basis="Poynting")).liquid
    here = liquid.to(T=T, P=P, zs=ZS)
    low, high = (liquid.to(T=T, P=P + d, zs=ZS) for d in (-1e4, 1e4))
    assert 1e-3 * np.dot(ZS, [32.04186, 18.01528]) / here.V() == pytest.approx(MEASURED, abs=0.5)
    assert [here.dG_dP(), (high.G() - low.G()) / 2e4] == pytest.approx([here.V()] * 2, rel=1e-5)
    cold, warm = (liquid.to(T=T + d, P=P, zs=ZS) for d in (-0.05, 0.05))
    assert here.S() == pytest.approx((cold.G() - warm.G()) / 0.1, rel=1e-4)
    assert here.Cp() == pytest.approx((warm.H() - cold.H()) / 0.1, rel=1e-3)


class OwnProperty(Mixture):
    @property
    def permittivity(self):
        return 7.0


class OwnAttribute(Mixture):
    def __init__(self, *args, **kwargs):
        super().__init__(*args, **kwargs)
        self.permittivity = 7.0


class OwnPhase(GibbsExcessLiquid):
    def permittivity(self):
        return 7.0


@pytest.mark.parametrize("kind", [OwnProperty, OwnAttribute])
def test_a_subclasss_own_attributes_stay(kind):
    attached = sm.attach(kind(PAIR, zs=ZS))
    sm.register()
    for m in (attached, kind(PAIR, zs=ZS), copy.deepcopy(attached)):
        assert m.permittivity == 7.0 and m.rho == pytest.approx(MEASURED, abs=0.5) and m.RI > 1.3
    package = ChemicalConstantsPackage.from_IDs(PAIR)[1]
    assert OwnPhase(package.VaporPressures, package.VolumeLiquids).permittivity() == 7.0


def test_overlapping_blocks_in_two_threads():
    first_in, second_in, first_out = (threading.Event() for _ in range(3))

    def first():
        with sm.registered():
            first_in.set()
            second_in.wait(60)
        first_out.set()

    def second():
        first_in.wait(60)
        with sm.registered():
            second_in.set()
            first_out.wait(60)
            return Mixture(PAIR, zs=ZS).rho

    with ThreadPoolExecutor(2) as pool:
        futures = [pool.submit(first), pool.submit(second)]
    assert futures[1].result() == pytest.approx(MEASURED, abs=0.5)
    assert Mixture(PAIR, zs=ZS).rho == pytest.approx(893.5, abs=0.2)


def heat_capacities_over_thermos(Ts):
    stock, ours = (plug(make_flasher(["acetonitrile", "water"])).liquid for plug in (lambda f: f, sm.attach))
    return np.array([ours.to(T=T, P=ATM, zs=[1.0, 0.0]).Cp() / stock.to(T=T, P=ATM, zs=[1.0, 0.0]).Cp() for T in Ts])


def test_a_vapour_pressure_curve_does_not_bend_the_heat_capacity():
    ratios = heat_capacities_over_thermos(np.arange(235.0, 395.0, 5.0).tolist())
    # thermo's own is some 20 % under the measured 91 J/(mol·K), so a little more does no harm.
    assert ratios.min() > 1.0 and ratios.max() < 1.12 and np.abs(np.diff(ratios)).max() < 0.03


@known_miss("where the curve rejoins thermo's, it is 12.5 % off at 475 K, and moves by 6.6 % in 5 K")
def test_a_vapour_pressure_curve_does_not_bend_the_heat_capacity_above_5_bar():
    ratios = heat_capacities_over_thermos(np.arange(390.0, 500.0, 5.0).tolist())
    assert np.abs(ratios - 1.0).max() < 0.12 and np.abs(np.diff(ratios)).max() < 0.03


@pytest.mark.parametrize(
    ("edge", "factor", "phase"), [(0, 1.001, "L"), (0, 0.999, "VL"), (1, 1.001, "VL"), (1, 0.999, "V")]
)
def test_an_attached_flasher_changes_phase_where_raoults_law_does(edge, factor, phase):
    flasher, zs = sm.attach(make_flasher(["acetone", "toluene", "water"])), np.array([0.2, 0.3, 0.5])
    Psats = np.array([each(330.0) for each in flasher.correlations.VaporPressures])
    P = factor * (zs @ Psats, 1.0 / (zs @ (1.0 / Psats)))[edge]
    assert flasher.flash(T=330.0, P=float(P), zs=zs.tolist()).phase == phase
