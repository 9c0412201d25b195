"""A value is right, or its interval covers the truth, or it warns."""

import pytest

import thermo_solvmix as sm


@pytest.mark.parametrize(
    ("IDs", "prop", "T", "w", "measured"),
    [
        (["MEA", "water"], "viscosity", 313.15, 0.7, 6.96e-3),  # Amundsen et al. 2009
        (["sulfuric acid", "water"], "density", 293.15, 0.98, 1836.1),  # the rest are from the CRC Handbook
        (["sulfuric acid", "water"], "density", 293.15, 0.5, 1395.2),
        (["sulfuric acid", "water"], "viscosity", 293.15, 0.98, 25e-3),
        (["nitric acid", "water"], "density", 293.15, 0.9, 1482.6),
        (["urea", "water"], "density", 293.15, 0.325, 1090.0),
        (["glucose", "water"], "viscosity", 293.15, 0.6, 37.4e-3),
    ],
)
def test_the_interval_covers_the_measured_value(IDs, prop, T, w, measured):
    e = sm.SolventMixture(IDs).explain(prop, T, ws=[w, 1 - w])
    assert abs(e.value - measured) < e.uncertainty


def test_concentrated_sulfuric_acid_follows_its_measurements():
    assert sm.SolventMixture(["sulfuric acid", "water"]).density(293.15, ws=[98, 2]) == pytest.approx(1836.1, abs=3)
