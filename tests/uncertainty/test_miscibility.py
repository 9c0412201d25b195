import pytest

import thermo_solvmix as sm

T = 298.15


@pytest.mark.parametrize(
    ("other", "x", "splits"),
    [
        ("toluene", 0.5, True),
        ("hexane", 0.02, True),
        ("1-butanol", 0.15, True),
        ("ethyl acetate", 0.4, True),
        ("toluene", 1e-6, False),
        *(
            (name, x, False)
            for name in ("ethanol", "1-propanol", "2-propanol", "acetone", "acetonitrile", "THF")
            for x in (0.1, 0.2, 0.4, 0.6)
        ),
    ],
)
def test_two_liquids_are_flagged(other, x, splits):
    e = sm.SolventMixture([other, "water"]).explain("density", T, [x, 1 - x])
    assert e.splits is splits and ("two liquid" in str(e)) is splits
