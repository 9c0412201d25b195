import numpy as np
import pytest
from helpers import ATM, DATA, make_flasher
from thermo import Chemical, VaporPressure

import thermo_solvmix as sm
from thermo_solvmix.equations.pure import TORR
from thermo_solvmix.papers import dojcansky_1974 as paper

CELSIUS, MEASURED, CALCULATED = np.loadtxt(DATA / "dojcansky_table_1.csv", delimiter=",", skiprows=1).T


@pytest.fixture(scope="module")
def curves():
    return sm.attach(Chemical("acetonitrile")).VaporPressure, Chemical("acetonitrile").VaporPressure


def test_table_1(curves):
    assert curves[0].method == "DOJCANSKY_1974"
    torr = np.array([curves[0](t + 273.15) for t in CELSIUS]) / TORR
    assert torr == pytest.approx(CALCULATED, abs=0.25)
    assert np.sqrt(((torr - MEASURED) ** 2).sum() / (len(torr) - 3)) == pytest.approx(1.41, abs=0.02)


@pytest.mark.parametrize("edge", [288.15, 362.35])
@pytest.mark.parametrize(("order", "tolerance"), [(0, 1e-6), (1, 1e-5), (2, 1e-3)])
def test_no_jump_at_the_edges(curves, edge, order, tolerance):
    below, above = (
        curves[0].T_dependent_property_derivative(T, order) if order else curves[0](T)
        for T in (edge - 1e-6, edge + 1e-6)
    )
    assert below == pytest.approx(above, rel=tolerance)


def test_it_is_thermos_curve_near_the_critical_point(curves):
    ours, stock = curves
    for T in (500.0, 540.0, stock.Tc, 600.0):
        assert ours(T) == pytest.approx(stock(T), rel=1e-4)


def test_the_enthalpy_of_vaporisation_stays_near_thermos(curves):
    for T in np.arange(200.0, 545.0, 3.0):
        ours, stock = (curve.T_dependent_property_derivative(T) / curve(T) for curve in curves)
        assert ours == pytest.approx(stock, rel=0.03)


def test_ph_flashes_return_to_their_temperature():
    with sm.registered():
        flasher = make_flasher(["acetonitrile", "water"])
    for T in (270.0, 288.15, 320.0, 362.35, 400.0):
        state = flasher.flash(T=T, P=20 * ATM, zs=[0.7, 0.3])
        assert 60 < state.Cp() < 125  # J/mol/K; measured: about 90
        assert abs(flasher.flash(H=state.H(), P=20 * ATM, zs=[0.7, 0.3]).T - T) < 1e-4


def test_a_chosen_method_is_respected():
    with sm.registered():
        assert VaporPressure(CASRN="75-05-8").method == "DOJCANSKY_1974"
        assert VaporPressure(CASRN="75-05-8", method="VDI_PPDS").method == "VDI_PPDS"
        by_name = VaporPressure(CASRN="75-05-8", method="DOJCANSKY_1974")
    assert by_name(313.15) == pytest.approx(169.7 * TORR, rel=5e-4)


def test_the_weighted_fit_finds_the_papers_constants():
    result = sm.fit(
        components=["acetonitrile"], property="vapor_pressure", unit="torr", T=CELSIUS + 273.15, values=MEASURED
    )
    A, B, C = result.pack.curves["vapor_pressure"]["75-05-8"].coefficients
    assert pytest.approx((paper.SI_CONSTANTS[0], paper.B, paper.C), rel=0.01) == (A, B, C + 273.15)
    assert result.rows.fitted.to_numpy() / TORR == pytest.approx(CALCULATED, rel=2e-3)
