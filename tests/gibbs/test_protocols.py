"""Every contribution against its own Gibbs energy, and the solvers with models that they have never met."""

import math

import numpy as np
import pytest
from fluids.constants import R
from scipy.optimize import brentq

from thermo_solvmix.equilibrium.azeotropes import find_azeotropes
from thermo_solvmix.equilibrium.flash import bubble_pressure, flash_TP, flash_VF
from thermo_solvmix.equilibrium.stability import stable_liquids
from thermo_solvmix.gibbs.ideal_gas import IdealVapor
from thermo_solvmix.gibbs.nrtl import NRTL
from thermo_solvmix.gibbs.parameters.selection import activity_terms
from thermo_solvmix.gibbs.solution import ExcessGibbs, Solution
from thermo_solvmix.packs.library import current_library


class Margules:
    """Gᴱ = W x1 x2 between the first two components, with W in J/mol."""

    pairs = [(0, 1)]

    def __init__(self, W, T=None):
        self.W, self.T = W, T

    def at(self, T):
        return Margules(self.W, T)

    def ln_gammas(self, xs):
        partners = [xs[1], xs[0], *[0.0] * (len(xs) - 2)]
        return [self.W / (R * self.T) * (partner - xs[0] * xs[1]) for partner in partners]

    def GE(self, T, xs):
        return self.W * xs[0] * xs[1]

    HE = GE

    def CpE(self, T, xs):
        return 0.0

    def splitting_components(self, T, xs):
        return [0, 1] if self.W > 0.0 else []


class Virial:
    """ln φ_i = B_i P / RT, with constant B in m³/mol."""

    P_max, limitation = 2e6, "made up"

    def __init__(self, Bs):
        self.Bs = Bs

    def ln_phis(self, T, P, ys):
        return [B * P / (R * T) for B in self.Bs]

    def dln_phis_dT(self, T, P, ys):
        return [-ln_phi / T for ln_phi in self.ln_phis(T, P, ys)]

    def dln_phis_dP(self, T, P, ys):
        return [B / (R * T) for B in self.Bs]


def nrtl():
    """Of ethanol, water and acetone."""
    return NRTL(activity_terms(current_library(), ["64-17-5", "7732-18-5", "67-64-1"], True), 3)


CONTRIBUTIONS = {"NRTL": nrtl, "a sum": lambda: ExcessGibbs([nrtl(), Margules(900.0)])}
VAPORS = {"ideal gas": IdealVapor(), "virial": Virial([-1e-3, -5e-4, -8e-4])}
STATES = [(285.0, [0.2, 0.5, 0.3]), (350.0, [0.7, 0.29, 0.01])]
T, PSATS = 350.0, [4e5, 2.5e5]


@pytest.fixture(params=CONTRIBUTIONS)
def contribution(request):
    return CONTRIBUTIONS[request.param]()


@pytest.mark.parametrize(("T", "xs"), STATES)
def test_ln_gamma_is_the_partial_molar_gibbs_energy(contribution, T, xs):
    def total(moles):
        return moles.sum() * contribution.GE(T, (moles / moles.sum()).tolist()) / (R * T)

    slopes = [(total(xs + step) - total(xs - step)) / 2e-5 for step in 1e-5 * np.eye(3)]
    assert contribution.at(T).ln_gammas(xs) == pytest.approx(slopes, abs=1e-7)


@pytest.mark.parametrize(("T", "xs"), STATES)
def test_gibbs_duhem(contribution, T, xs):
    step = np.array([1e-5, -3e-5, 2e-5])
    low, high = (np.array(contribution.at(T).ln_gammas((xs + sign * step).tolist())) for sign in (-1, 1))
    assert abs(np.dot(xs, high - low)) < 1e-6 * np.abs(high - low).max()


@pytest.mark.parametrize(("T", "xs"), STATES)
def test_the_enthalpy_and_the_heat_capacity_are_derivatives(contribution, T, xs):
    cold, here, warm = (contribution.GE(T + step, xs) for step in (-0.2, 0.0, 0.2))
    assert contribution.HE(T, xs) == pytest.approx(here - T * (warm - cold) / 0.4, abs=0.01)
    assert contribution.CpE(T, xs) == pytest.approx(-T * (warm - 2 * here + cold) / 0.2**2, abs=1e-3)


def test_a_pure_liquid_has_no_excess(contribution):
    for k, xs in enumerate(np.eye(3).tolist()):
        assert [contribution.GE(300.0, xs), contribution.at(300.0).ln_gammas(xs)[k]] == pytest.approx([0, 0], abs=1e-9)


@pytest.mark.parametrize("name", VAPORS)
def test_a_vapours_derivatives(name):
    vapor, ys, P = VAPORS[name], [0.2, 0.5, 0.3], 3e5
    by_T = (np.array(vapor.ln_phis(T + 0.01, P, ys)) - vapor.ln_phis(T - 0.01, P, ys)) / 0.02
    by_P = (np.array(vapor.ln_phis(T, P + 1.0, ys)) - vapor.ln_phis(T, P - 1.0, ys)) / 2.0
    assert vapor.dln_phis_dT(T, P, ys) == pytest.approx(by_T, rel=1e-6)
    assert vapor.dln_phis_dP(T, P, ys) == pytest.approx(by_P, rel=1e-6)


def made_up_solution(W, vapor):
    """Two halves of one Margules term, and vapour pressures by Clausius–Clapeyron that are `PSATS` at `T`."""
    ln_Psats = [lambda hot, Psat=Psat: math.log(Psat) + 4500.0 * (1 / T - 1 / hot) for Psat in PSATS]
    return Solution([Margules(0.5 * W), Margules(0.5 * W)], ln_Psats, vapor)


def test_the_solvers_take_another_liquid_and_another_vapour():
    Bs, xs, A = np.array([-1e-3, -5e-4]), np.array([0.3, 0.7]), 0.8
    solution = made_up_solution(A * R * T, Virial(Bs.tolist()))

    def ys_at(P):
        return xs * np.exp(A * xs[::-1] ** 2) * PSATS / (P * np.exp(Bs * P / (R * T)))

    P = brentq(lambda P: ys_at(P).sum() - 1.0, 1e5, 1e6, xtol=1e-6)
    assert bubble_pressure(solution, T, xs.tolist()) == pytest.approx(P, rel=1e-7)
    assert pytest.approx(T, abs=1e-5) == flash_VF(solution, xs.tolist(), 0.0, P=P).T
    assert pytest.approx(P, rel=1e-6) == flash_VF(solution, ys_at(P).tolist(), 1.0, T=T).P
    half = flash_TP(solution, (0.5 * (xs + ys_at(P))).tolist(), T, P)
    assert [half.vapor_fraction, *half.liquids[0].zs] == pytest.approx([0.5, *xs], abs=1e-5)


def test_the_two_liquids_of_a_symmetric_mixture():
    A = 2.5
    x = brentq(lambda x: math.log(x / (1 - x)) - A * (2 * x - 1), 0.01, 0.4)
    liquids = stable_liquids(made_up_solution(A * R * T, IdealVapor()), T, [0.4, 0.6])
    assert sorted(liquid.zs[0] for liquid in liquids) == pytest.approx([x, 1 - x], abs=1e-6)
    assert len(stable_liquids(made_up_solution(1.9 * R * T, IdealVapor()), T, [0.4, 0.6])) == 1


def test_the_azeotrope_of_a_symmetric_mixture():
    A = 1.2
    (azeotrope,) = find_azeotropes(made_up_solution(A * R * T, IdealVapor()), [50.0, 50.0], T, None)
    assert azeotrope.zs[0] == pytest.approx(0.5 * (1 + math.log(PSATS[0] / PSATS[1]) / A), abs=1e-5)
