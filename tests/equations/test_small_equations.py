"""Single equations, against arithmetic that is written out here and against other libraries."""

import math

import numpy as np
import pytest

from thermo_solvmix.equations.kernel import similarity
from thermo_solvmix.equations.pure import typical_ln_viscosity
from thermo_solvmix.equations.smoothing import subcritical_temperature
from thermo_solvmix.equations.weighting import Weighting


def test_the_kernel():
    a, b, mix = np.array([1.0, 2.0]), np.array([4.0, 6.0]), np.array([0.1, 2.0, 0.03, 0.5])
    r = math.sqrt(3) * 5
    expected = [0.1 + 2.0 + 0.03 * 5 + 0.5, 0.1 + 2.0 * (1 + r) * math.exp(-r) + 0.03 * 16]
    assert similarity(a, np.array([a, b]), np.array([True, False]), mix) == pytest.approx(expected)


@pytest.mark.parametrize("centipoise", [0.3, 2.0, 40.0])
def test_the_typical_viscosity_has_the_slope_of_lewis_and_squires(centipoise):
    def lewis_squires(T):
        return math.log(centipoise**-0.2661 + (T - 300.0) / 233.0) / -0.2661

    ours = typical_ln_viscosity(300.01, 300.0, 1e-3 * centipoise) - typical_ln_viscosity(
        299.99, 300.0, 1e-3 * centipoise
    )
    assert ours == pytest.approx(lewis_squires(300.01) - lewis_squires(299.99), rel=1e-6)


def test_a_temperature_levels_off_below_the_critical_one():
    found = [subcritical_temperature(T, 500.0) for T in (400.0, 465.0, 480.0, 2000.0)]
    assert found == pytest.approx([400.0, 465.0, 465.0 + 15.0 * math.tanh(1.0), 480.0])


@pytest.mark.parametrize("enrichment", [2.0, np.array([2.0])])
def test_a_weighting_does_not_depend_on_the_order_of_the_components(enrichment):
    forward, backward = Weighting(enrichment, 1.2, 0.5), Weighting(-enrichment, 1.2, 0.5)
    assert forward.of(0.1) == pytest.approx(1 - backward.of(0.9))
    assert 0.1 < forward.of(0.1) < 1
