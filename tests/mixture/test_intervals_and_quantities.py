import numpy as np
import pint
import pytest
from helpers import run_python

import thermo_solvmix as sm


@pytest.mark.parametrize("prop", ["density", "viscosity", "permittivity", "surface_tension", "heat_capacity"])
@pytest.mark.parametrize("IDs", [["ethanol", "water"], ["hexane", "methanol"], ["NaCl", "water"]])
def test_intervals_are_those_of_explain(IDs, prop):
    mix = sm.SolventMixture(IDs)
    T, P = np.array([250.0, 298.15, 298.15, 320.0, 400.0]), np.array([1e5, 1e5, 5e7, 1e5, 1e6])
    ws = [[w, 1.0 - w] for w in (0.05, 0.0, 0.2, 1e-5, 0.25)]
    found = mix.intervals(prop, T, ws=ws, P=P)
    for k, w in enumerate(ws):
        one = mix.explain(prop, T[k], ws=w, P=P[k])
        assert (found.value[k], found.uncertainty[k]) == pytest.approx((one.value, one.uncertainty), rel=1e-6)
        assert (found.basis[k], found.in_range[k]) == (one.basis, one.in_range)


def test_pint_quantities():
    units, water = pint.UnitRegistry(), sm.SolventMixture(["water"])
    T = units.Quantity(np.array([20.0, 50.0]), "degC")
    assert water.density(T, [1]) == pytest.approx([998.21, 988.04], abs=0.02)  # IAPWS-95
    assert water.density(T[1], [1], P=1000 * units.bar) == pytest.approx(1027.4, abs=0.3)
    assert water.explain("density", units.Quantity(68, "degF"), [1]).value == pytest.approx(998.21, abs=0.02)
    with pytest.raises(ValueError, match="meter"):
        water.density(3 * units.m, [1])


@pytest.mark.parametrize(
    "order", ["sm.register(); import thermo.units as tu", "import thermo.units as tu; sm.register()"]
)
def test_thermo_units(order):
    code = f"""
import thermo_solvmix as sm
{order}
m = tu.Mixture(["methanol", "water"], ws=[0.4, 0.6], T=293.15 * tu.u.K)
print(m.rho.m_as("g/L"), m.RI.m_as(""), m.permittivity.m_as(""), m.freezing_point.m_as("degC"))"""
    rho, n, permittivity, freezing = map(float, run_python(code).split())
    assert (rho, n) == pytest.approx((934.5, 1.3425), rel=5e-4)  # CRC Handbook
    assert (permittivity, freezing) == pytest.approx((61.2, -38.6), rel=0.04)
