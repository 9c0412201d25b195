import numpy as np
import pytest
from helpers import rms
from thermo import Mixture

import thermo_solvmix as sm
from thermo_solvmix.papers import gomez_marigliano_2002 as paper
from thermo_solvmix.papers.gomez_marigliano_2002 import ETHANOL, METHANOL, PROPANOL

T = np.array(paper.TABLE_2_CELSIUS) + 273.15
METHOD = "GOMEZ_MARIGLIANO_2002"


def table_2(alcohol):
    rows = np.array(paper.TABLE_2[alcohol])
    zs = np.stack([rows[:, :1], 1 - rows[:, :1]], axis=-1)
    return sm.SolventMixture(["formamide", alcohol]), zs, rows[:, 1:7], 1e-3 * rows[:, 7:]


@pytest.mark.parametrize(
    ("alcohol", "density", "volume", "percent"),
    [(METHANOL, 0.43, 2.6e-8, 11), (ETHANOL, 0.34, 3.7e-8, 18), (PROPANOL, 0.24, 1.1e-8, 7)],
)
def test_the_printed_equations_on_table_2(alcohol, density, volume, percent):
    mix, zs, rhos, mus = table_2(alcohol)
    assert rms(mix.density(T, zs, method=METHOD) - rhos) == pytest.approx(density, abs=0.02)
    assert 100 * np.abs(mix.viscosity(T, zs, method=METHOD) / mus - 1).mean() == pytest.approx(percent, abs=0.6)
    Vms = 1e-3 * (zs @ mix.MWs) / rhos
    excess = Vms - zs[..., 0] * Vms[-1] - zs[..., 1] * Vms[0]
    assert rms(mix.excess_volume(T, zs, method=METHOD) - excess) < 1.1 * volume


@pytest.mark.parametrize(("alcohol", "printed", "thermo"), [(METHANOL, 11, 7), (ETHANOL, 18, 10), (PROPANOL, 7, 10)])
def test_the_default_viscosity_beats_the_printed_one_and_thermo(alcohol, printed, thermo):
    mix, zs, _, mus = table_2(alcohol)
    assert 100 * np.abs(mix.viscosity(T, zs) / mus - 1).mean() < min(printed, thermo)


@pytest.mark.parametrize("alcohol", [METHANOL, ETHANOL, PROPANOL])
def test_the_refitted_viscosity_deviation(alcohol):
    _, zs, _, mus = table_2(alcohol)
    x = zs[..., 0]
    deviations = mus - np.exp(x * np.log(mus[-1]) + (1 - x) * np.log(mus[0]))
    miss = rms(paper.viscosity_deviation(T, x, alcohol) - deviations)
    assert miss < min(0.05e-3, 0.75 * rms(deviations))  # most of the table has a last digit of 0.1 mPa·s


def test_by_name_on_a_mixture():
    m = sm.attach(Mixture(["ethanol", "formamide"], zs=[0.5, 0.5], T=303.15))
    m.VolumeLiquidMixture.method = m.ViscosityLiquidMixture.method = METHOD
    assert m.rho == pytest.approx(808.8 + 118.5 + 26.15 + 30 * (-0.91 + 0.22 - 0.2 + 0.05125))
    assert m.mu == pytest.approx(1e-3 * (0.00106 - 0.001285 + 0.0004475) * np.exp(2725 / 303.15))
