"""The rows come from Margules's equation, with thermo's vapour pressures."""

import math

import numpy as np
import pytest
import thermo

import thermo_solvmix as sm

NAMES, X = ["anisole", "1-hexanol"], np.linspace(0.05, 0.95, 13).tolist()


def margules_pressure(x, T, A=1.3):
    first, second = (thermo.Chemical(name, T=T).Psat for name in NAMES)
    return x * math.exp(A * (1 - x) ** 2) * first + (1 - x) * math.exp(A * x**2) * second


def fitted(tmp_path, header, rows):
    (tmp_path / "rows.csv").write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]), "utf-8")
    sm.fit(tmp_path / "rows.csv", components=NAMES).save(tmp_path / "mine.toml")
    sm.load_pack(tmp_path / "mine.toml")
    return sm.SolventMixture(NAMES)


def test_bubble_points(tmp_path):
    mix = fitted(tmp_path, "x1,T / K,P / kPa", [(x, T, margules_pressure(x, T) / 1e3) for x in X for T in (400, 420)])
    expected = margules_pressure(0.42, 410)
    assert mix.bubble_pressure(410, [0.42, 0.58]) == pytest.approx(expected, rel=0.02)
    assert pytest.approx(expected, rel=0.02) == sm.flasher(NAMES).flash(T=410, VF=0, zs=[0.42, 0.58]).P


def test_heats_of_mixing(tmp_path):
    mix = fitted(tmp_path, "x1,T / K,HE / J/mol", [(x, 298.15, 3000 * x * (1 - x)) for x in X])
    assert mix.excess_enthalpy(298.15, [0.5, 0.5]) == pytest.approx(750, rel=0.03)


def test_boiling_points_need_their_pressure(tmp_path):
    with pytest.raises(ValueError, match="needs its pressure"):
        fitted(tmp_path, "x1,y1,T / K", [(x, x, 425) for x in X])
