"""Compositions and units as labels and instruments give them."""

import openpyxl
import pytest
from helpers import cli, cli_json


@pytest.mark.parametrize("recipe", [("ethanol=70%",), ("ethanol=70", "--by", "mass"), ("NaCl=0.9%", "--by", "mass")])
def test_a_lone_percentage_is_refused(recipe):
    result = cli("props", *recipe, "-T", "20C")
    assert result.exit_code == 2 and "add water=" in result.stderr


def test_percentages_that_do_not_add_up_are_noted():
    assert "add up to 90" in cli("props", "ethanol=70%", "water=20%", "--by", "mass", "-T", "20C").stderr


@pytest.mark.parametrize(
    ("recipe", "density"),
    [
        (("ethanol=40", "water", "--by", "abv"), 948.05),  # OIML R 22
        (("ethanol=70%", "--by", "abv"), 885.56),
        (("NaCl=1,8321", "water", "--by", "molar"), 1070.7),  # CRC Handbook, 10 % by mass
        (("sucrose=20", "water", "--by", "brix"), 1081.0),
    ],
)
def test_scales(recipe, density):
    assert cli_json("props", *recipe, "-T", "20C")["density"]["value"] == pytest.approx(density, abs=0.5)


@pytest.mark.parametrize(("text", "P"), [("2barg", 301325.0), ("10psig", 170272.6), ("1,5bar", 1.5e5)])
def test_gauge_pressures(text, P):
    assert cli_json("props", "water", "-T", "20,5C", "-P", text)["conditions"]["P"] == pytest.approx(P)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (("ethanol", "--density", "948.05", "--by", "abv"), 40.0),
        (("ethanol", "--density", "998.3", "--by", "mass"), 0.0),  # within water's interval
        (("sucrose", "-n", "1.4201", "--by", "brix"), 50.0),
        (("glycerol", "--viscosity", "5.33cSt", "--by", "mass"), 50.0),  # Segur and Oberstar: 6.00 mPa·s
    ],
)
def test_find_gives_an_interval(arguments, expected):
    result = cli("find", arguments[0], "water", "-T", "20C", *arguments[1:])
    value, _, error = result.stdout.splitlines()[4].split()[:3]
    assert abs(float(value) - expected) <= float(error) < 2.0


def test_tables_mark_what_is_not_measured():
    arguments = ("table", "2-hexanone", "1-bromopentane", "--by", "mole", "-T", "25C", "--property", "viscosity")
    for flag, mark in (("--predict", "p"), ("--no-predict", "i")):
        assert mark in cli(*arguments, flag, "--steps", 3).stdout.splitlines()[6].split()


def test_a_workbook():
    assert cli("table", "methanol", "water", "--by", "mass", "-T", "20C", "--out", "t.xlsx").exit_code == 0
    header, *rows = openpyxl.load_workbook("t.xlsx").worksheets[0].values
    assert rows[4][header.index("density (kg/m3)")] == pytest.approx(934.5, abs=0.5)
    assert rows[4][header.index("basis of density")] == "measured"
