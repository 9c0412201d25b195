import csv
import io
import sys
from pathlib import Path

import pytest
from helpers import DATA, cli, cli_json, run_python

METHANOL = ("methanol=40", "water=60", "--by", "mass", "-T", "20C")
OWN = "Title \x1b[31m$x$\nT / °C,wt% MeOH,rho (g/cm3),\x1b[2J=1+1\n" + "".join(
    f"20,{w},{rho},1\n" for w, rho in ((20, 0.9686), (40, 0.9375), (60, 0.8976), (80, 0.8489))
)


def test_props():
    data = cli_json("props", *METHANOL)
    assert data["density"]["value"] == pytest.approx(934.5, abs=0.5)
    assert data["viscosity"]["value"] == pytest.approx(1.84e-3, rel=0.03)
    assert data["refractive_index"]["value"] == pytest.approx(1.3425, abs=2e-4)
    assert data["density"]["basis"] == "measured" and data["density"]["sources"] and data["density"]["uncertainty"] > 0
    assert data["composition"]["zs"][0] == pytest.approx(0.2726, abs=1e-4)
    text = cli("props", *METHANOL).stdout
    assert all(part in text for part in ("kg/m³", "mPa·s", "before mixing", "CRC Handbook", "27.26"))


def test_props_with_salt():
    data = cli_json("props", "water", "-T", "25C", "--salt", "NaCl=0.1")
    assert data["permittivity"]["value"] == pytest.approx(78.405 / (1 + 1.042 / 55.708), abs=0.01)
    assert data["debye_huckel"]["activity_coefficients"]["Na+"] == pytest.approx(
        0.778, abs=0.003
    )  # Robinson and Stokes
    assert "without the salt" in cli("props", "water", "-T", "25C", "--salt", "NaCl=0.1").stdout


@pytest.mark.parametrize(
    ("name", "CAS"),
    [
        ("1,4-dioxane", "123-91-1"),
        ("MeCN", "75-05-8"),
        ("ACN", "75-05-8"),
        ("MeOH", "67-56-1"),
        ("IPA", "67-63-0"),
        ("THF", "109-99-9"),
        ("DMSO", "67-68-5"),
        ("DMF", "68-12-2"),
    ],
)
def test_bench_names(name, CAS):
    assert cli_json("props", f"{name}=1", "water=1", "--by", "volume", "-T", "-5C")["composition"]["CASs"][0] == CAS


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("props", *METHANOL[:-1], "20"), "needs a unit"),
        (("props", *METHANOL[:-1], "-300C"), "absolute zero"),
        (("props", *METHANOL[:2], "-T", "20C"), "--by"),
        (("props", "metanole=40", *METHANOL[1:]), "did you mean 'methanol'"),
        (("props", "methanol=-4", *METHANOL[1:]), "not negative"),
        (("props", *METHANOL, "--salt", "Na+=1"), "balance"),
        (("props", *METHANOL, "-P", "5"), "needs a unit"),
        (("props", *METHANOL, "--pack", __file__), "not valid TOML"),
        (("find", "ethanol", "water", "-T", "20C", "--density", "1200"), "possible range is 789"),
        (("find", "ethanol", "water", "-T", "20C"), "give one of"),
        (("table", "ethanol", "water", "--by", "mass", "-T", "0C:60C"), "FIRST:LAST:COUNT"),
        (("plot", "ethanol", "water", "--by", "mass", "-T", "20C", "--out", "a.txt"), ".png"),
        (("fit", "absent.csv"), "does not exist"),
        (("bank", "validate", "."), "no density.csv"),
    ],
)
def test_errors_go_to_standard_error(arguments, message):
    result = cli(*arguments)
    assert result.exit_code != 0 and result.stdout == ""
    assert message in result.stderr and "Traceback" not in result.stderr and "unexpected" not in result.stderr


def test_table():
    arguments = ("table", "methanol", "water", "--by", "mass", "-T", "20C:40C:3", "--steps", "6")
    rows = list(csv.DictReader(io.StringIO(cli(*arguments, "--csv").stdout)))
    assert len(rows) == len(cli_json(*arguments)["points"]) == 18
    assert (rows[2]["T (K)"], rows[2]["mass fraction methanol"]) == ("293.15", "0.4")
    assert float(rows[2]["density (kg/m3)"]) == pytest.approx(934.5, abs=0.5)
    assert "934." in cli(*arguments).stdout


def test_plot_keeps_an_existing_file():
    arguments = ("plot", "methanol", "water", "--by", "mass", "-T", "20C", "--property", "density", "--out", "a.png")
    point = cli_json(*arguments)["points"][24]["density"]
    assert (point["value"], point["thermo"]) == pytest.approx((934.5, 903.5), abs=0.5)
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    assert "--force" in cli(*arguments).stderr


def test_pairs_and_find():
    assert ["water", "glycerol"] in [pair["names"] for pair in cli_json("pairs", "water")]
    assert "no measurements" in cli("pairs", "methane").stdout
    assert len(cli_json("find", "ethanol", "water", "-T", "20C", "--refractive-index", "1.3645")["solutions"]) == 2
    (solution,) = cli_json("find", "methanol", "water", "-T", "68F", "--density", "0.9345 g/mL")["solutions"]
    assert solution["ws"][0] == pytest.approx(0.4, abs=0.003)


def test_fit_then_use_the_pack():
    Path("own.csv").write_text(OWN, encoding="utf-8")
    arguments = ("fit", "own.csv", "--components", "water", "methanol", "--out", "mine.toml")
    result = cli(*arguments, "--plot", "fit.svg")
    assert "residuals" in result.stdout and "shipped model" in result.stdout and Path("fit.svg").exists()
    assert "\x1b" not in result.stdout and "\\x1b[2J" in result.stdout
    before = Path("mine.toml").read_bytes()
    assert "--force" in cli(*arguments).stderr and Path("mine.toml").read_bytes() == before
    assert cli_json(*arguments, "--force")["fits"][0]["points"] == 4
    assert "file of measurements" in cli(*arguments[:-1], "own.csv", "--force").stderr
    density = cli_json("props", *METHANOL, "--pack", "mine.toml")["density"]
    assert density["value"] == pytest.approx(937.5, abs=0.3) and "own.csv" in density["sources"]


def test_fit_of_one_component():
    table = (DATA / "dojcansky_table_1.csv").read_text().replace("celsius,measured_torr", "t / °C,P / torr")
    Path("own.csv").write_text(table, encoding="utf-8")
    (fit,) = cli_json("fit", "--components", "MeCN", "own.csv")["fits"]
    assert fit["antoine"]["B"] == pytest.approx(1424.472, rel=0.02)


def test_a_missing_extra_names_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert 'pip install ".[plot]"' in cli("plot", "ethanol", "water", "--by", "mass", "-T", "20C").stderr


def test_help_loads_no_database():
    code = """
import sys
opened = []
sys.addaudithook(lambda event, args: opened.append(str(args[0])) if event in ("open", "sqlite3.connect") else None)
from thermo_solvmix.cli import solvmix
solvmix(["--help"], standalone_mode=False)
data = [name for name in opened if name.endswith((".tsv", ".csv", ".toml", ".json", ".npz", ".db", ".sqlite"))]
print(data, "pandas" in sys.modules)
"""
    assert run_python(code).splitlines()[-1] == "[] False"


def test_props_has_the_boiling_point():
    data = cli_json("props", "ethanol=1", "water=9", "--by", "mole", "-T", "90C")
    assert data["boiling_point"] == pytest.approx(359.6, abs=0.4)
    assert data["bubble_pressure"]["value"] > 101325
    assert "would boil" in cli("props", "ethanol=1", "water=9", "--by", "mole", "-T", "90C").output


def test_vle():
    (azeotrope,) = cli_json("vle", "ethanol", "water")["azeotropes"]
    assert azeotrope["T"] == pytest.approx(351.35, abs=0.3)
    assert "no azeotrope" in cli("vle", "methanol", "water", "-T", "25C").stdout
    assert "two liquids" in cli("vle", "1-butanol", "water").stdout


def test_pairs_prints_the_nrtl_parameters():
    assert "tau = a + b/T + e ln T" in cli("pairs", "ethanol", "water").stdout
