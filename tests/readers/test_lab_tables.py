"""The shapes in which laboratories keep their tables, with made-up values."""

from pathlib import Path

import numpy as np
import pytest

from thermo_solvmix.properties import BUBBLE_PRESSURE, DENSITY, VISCOSITY
from thermo_solvmix.readers.hints import Hints
from thermo_solvmix.readers.sources import read_file

METHANOL, ETHANOL, WATER = "67-56-1", "64-17-5", "7732-18-5"
PAIR = {"components": ["methanol", "water"]}
STATES = [(0.2, 20, 0.9485), (0.5, 20, 0.8855), (0.2, 30, 0.9425), (0.5, 30, 0.8775)]
EXPECTED = sorted([x, T + 273.15, 1e3 * rho] for x, T, rho in STATES)


def read(content, **hints):
    Path("data.txt").write_text(content, "utf-8")
    return read_file("data.txt", Hints(**hints))


def table(header, row):
    return header + "\n" + "".join(row(x, T, rho) + "\n" for x, T, rho in STATES)


def found(reading, prop=DENSITY, CAS=METHANOL):
    rows = reading.tables()[prop]
    rows = rows[(rows.cas1 == CAS) | (rows.cas2 == CAS)]
    return sorted(np.column_stack([rows.x1.where(rows.cas1 == CAS, rows.x2), rows.T_K, rows.value]).round(5).tolist())


BLOCKS = "{0}\nx1,rho (g/cm3)\n0.2,0.9485\n0.5,0.8855\n\n{1}\nx1,rho (g/cm3)\n0.2,0.9425\n0.5,0.8775\n"


@pytest.mark.parametrize(
    "content",
    [
        table("Sample\tx1\tT (°C)\trho (g/cm3)", lambda x, T, rho: f"Mix {100 * x:.0f}\t{x}\t{T}\t{rho}"),
        table("Sample;x1;T (°C);rho (g/cm3)", lambda x, T, rho: f"run 3, vial 2;{x};{T};{rho}"),
        table("x1,Mass (g),T (°C),Operator,rho (g/cm3),Time (s)", lambda x, T, rho: f"{x},12.5,{T},A,{rho},300"),
        table("x_m,T (°C),rho (g/cm3)", lambda x, T, rho: f"{x},{T},{rho}"),
        table(
            "m methanol (g),m water (g),T (°C),rho (g/cm3)",
            lambda x, T, rho: f"{32.04186 * x},{18.01528 * (1 - x)},{T},{rho}",
        ),
        table(
            "molality methanol (mol/kg),T (°C),rho (g/cm3)",
            lambda x, T, rho: f"{x / (1 - x) / 0.01801528},{T},{rho}",
        ),
        table("x1,T (°C),property,value,unit", lambda x, T, rho: f"{x},{T},density,{rho},g/cm3"),
        table("x1,T (°C),rho (g/cm3)\n-,°C,g/cm3", lambda x, T, rho: f"{x},{T},{rho} g/cm3"),
        BLOCKS.format("T = 293.15 K", "T = 303.15 K"),
        BLOCKS.format("t = 20 °C", "t = 30 °C"),
        BLOCKS.format("T/K = 293.15", "T/K = 303.15"),
        "x1,rho (g/cm3)\nT = 293.15 K,\n0.2,0.9485\n0.5,0.8855\nT = 303.15 K,\n0.2,0.9425\n0.5,0.8775\n",
        "T (°C),x1,rho (g/cm3)\n20,0.2,0.9485\n,0.5,0.8855\n30,0.2,0.9425\n,0.5,0.8775\n",
    ],
)
def test_shapes(content):
    np.testing.assert_allclose(found(read(content, **PAIR)), EXPECTED, atol=2e-5)


def test_headings_name_the_systems():
    reading = read(BLOCKS.format("methanol (1) + water (2)", "ethanol (1) + water (2)"), T=298.15)
    assert [row[2] for row in found(reading)] == [948.5, 885.5]
    assert [row[2] for row in found(reading, CAS=ETHANOL)] == [942.5, 877.5]


def test_text_that_divides_the_data_is_an_error():
    with pytest.raises(ValueError, match="after heating"):
        read("x1,rho (g/cm3)\n0.2,0.9485\n0.5,0.8855\nafter heating\n0.2,0.9425\n0.5,0.8775\n", T=298.15, **PAIR)


def test_a_first_row_without_a_value_is_no_row_of_units():
    reading = read("Sample\tx1\trho (g/cm3)\nMix 1\t0.1\tn/a\nMix 2\t0.2\t0.9485\n", T=293.15, **PAIR)
    assert found(reading) == [[0.2, 293.15, 948.5]] and sum(reading.skipped.values()) == 1


def test_replicates():
    content = table(
        "x1,T (°C),rho 1 (g/cm3),rho 2 (g/cm3)", lambda x, T, rho: f"{x},{T},{rho - 1e-4:.4f},{rho + 1e-4:.4f}"
    )
    rows = np.array(found(read(content, **PAIR)))
    np.testing.assert_allclose(rows.reshape(4, -1, 3).mean(axis=1), EXPECTED)


def test_a_column_of_property_names():
    content = "x1,T (K),quantity,value,unit\n0.2,293.15,density,948.5,kg/m3\n0.2,293.15,viscosity,1.8,mPa.s\n"
    reading = read(content, **PAIR)
    assert found(reading) == [[0.2, 293.15, 948.5]] and found(reading, VISCOSITY) == [[0.2, 293.15, 1.8e-3]]


def test_roles_and_names_can_be_given():
    content = table("x Solv-A,bath,reading", lambda x, T, rho: f"{x},{T},{rho}")
    hints = {"columns": {"temperature": "bath", "density": "reading"}, "names": {"Solv-A": "methanol"}}
    reading = read(content, unit="g/cm3", temperature_unit="C", components=["water", "methanol"], **hints)
    np.testing.assert_allclose(found(reading), EXPECTED)


def test_a_pressure_unit_can_be_given():
    content = "T (K),x1,P\n323.15,0.2,27\n323.15,0.5,40\n"
    with pytest.raises(ValueError, match="--pressure-unit"):
        read(content, **PAIR)
    assert [row[2] for row in found(read(content, pressure_unit="kPa", **PAIR), BUBBLE_PRESSURE)] == [27e3, 40e3]
