"""Files as people save them, with made-up values."""

import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from thermo_solvmix.properties import CURVE_PROPERTIES, DENSITY, VISCOSITY, property_named
from thermo_solvmix.readers import cells
from thermo_solvmix.readers.headers import parse_header
from thermo_solvmix.readers.hints import Hints
from thermo_solvmix.readers.sources import read_file, read_frame
from thermo_solvmix.readers.units import plain, si_factor

PAIR = {"components": ["methanol", "water"]}
CLEAN = "T / °C,x1,rho (g/cm3)\n20,0.2,0.9485\n20,0.5,0.8855\n30,0.2,0.9425\n30,0.5,0.8775\n"
EXPECTED = [[0.2, 293.15, 948.5], [0.2, 303.15, 942.5], [0.5, 293.15, 885.5], [0.5, 303.15, 877.5]]


def read(content, name="data.csv", **hints):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_file(name, Hints(**hints))


def assert_expected(reading):
    rows = reading.tables()[DENSITY]
    assert set(rows.cas1) == {"67-56-1"} and set(rows.cas2) == {"7732-18-5"}
    np.testing.assert_allclose(sorted(rows[["x1", "T_K", "value"]].to_numpy().round(3).tolist()), EXPECTED)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.replace("cm3", "cm³").encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850")),
        CLEAN.encode("mac_roman"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Run 7, bench 2\n,,\n" + CLEAN.replace("\n", "\n\n") + ",,\nend of data\n",
        "\n".join(f",{line},," for line in CLEAN.splitlines()),
        CLEAN.replace("T / °C,x1,rho (g/cm3)", "T,x1,rho\n°C,,g/cm3"),
        CLEAN.replace("T / °C,x1,rho (g/cm3)", "TEMPERATURE (DEG C),X1,DENSITY (G/CM3)"),
        CLEAN.replace("x1", "mol% H2O").replace("0.2,", "80,").replace("0.5,", "50,"),
        CLEAN.replace("x1", "x2").replace("0.2,", "0.8,"),
        CLEAN.replace("0.2,", "20%,").replace("0.5,", "50 %,"),
        "x1,ρ/g·cm⁻³ at 20 °C,ρ/g·cm⁻³ at 30 °C\n0.2,0.9485,0.9425\n0.5,0.8855,0.8775\n",
        "Density / kg m-3\nx1,20 °C,303.15 K\n0.2,948.5,942.5\n0.5,885.5,877.5\n",
        "Density / kg m-3\nT/K \\ x1,0.2,0.5\n293.15,948.5,885.5\n303.15,942.5,877.5\n",
    ],
)
def test_variants_read_like_the_clean_file(content):
    assert_expected(read(content, **PAIR))


def test_components_from_the_headers():
    text = "T/K,x(water),x_MeOH,ρ/(kg/m3)\n" + "".join(f"{T},{1 - x},{x},{rho}\n" for x, T, rho in EXPECTED)
    assert_expected(read(text))
    rows = read("T/K,wt% 1,η/mPa·s\n298.15,50,2\n", components=["1,4-dioxane", "water"]).tables()[VISCOSITY]
    assert (rows.x1[0], rows.value[0]) == pytest.approx((18.015 / (18.015 + 88.105), 2e-3), rel=1e-4)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("wt% MeOH", ("mass", True, "MeOH")),
        ("MeOH (% w/w)", ("mass", True, "MeOH")),
        ("mass fraction 1,4-dioxane", ("mass", False, "1,4-dioxane")),
        ("x(n-hexane)", ("mole", False, "n-hexane")),
        ("x1 (m-xylene)", ("mole", False, "m-xylene")),
        ("xEtOH", ("mole", False, "EtOH")),
        ("x₂", ("mole", False, "2")),
        ("100 w1", ("mass", True, "1")),
        ("% by volume of ethylene glycol", ("volume", True, "ethylene glycol")),
        ("n-propanol wt%", ("mass", True, "n-propanol")),
        ("% glycerol", (None, True, "glycerol")),
    ],
)
def test_fraction_headers(text, expected):
    header = parse_header(plain(text))
    assert (header.kind, header.scale, header.percent, header.component) == ("fraction", *expected)


@pytest.mark.parametrize(
    "text",
    [
        "u(ρ)/kg m-3",
        "Δη/mPa s",
        "VE/cm3 mol-1",
        "kinematic viscosity",
        "rho_err",
        "density sd",
        "nD excess",
    ],
)
def test_other_columns_are_not_taken_for_values(text):
    assert parse_header(plain(text)).kind == ""


@pytest.mark.parametrize(
    ("unit", "prop", "factor"),
    [
        *(
            (unit, "viscosity", 1e-3)
            for unit in ("mPa·s", "mPa s", "mPa.s", "mPas", "mPa*s", "mPa-s", "cP", "cp", "centipoise")
        ),
        ("µPa s", "viscosity", 1e-6),
        ("Pa.s", "viscosity", 1.0),
        *((unit, "density", 1e3) for unit in ("g/cm3", "g cm-3", "g/mL", "g/cc", "kg/L", "g/cm^3", "g_cm3")),
        ("lb/ft3", "density", 16.01846),
        ("mmHg", "vapor_pressure", 133.3224),
    ],
)
def test_units(unit, prop, factor):
    assert si_factor(unit, property_named(prop, CURVE_PROPERTIES)) == pytest.approx(factor, rel=1e-6)


@pytest.mark.parametrize(
    ("content", "hints", "message"),
    [
        (CLEAN, {}, "'x1'.*--components"),
        (CLEAN.replace(" (g/cm3)", ""), PAIR, "'rho'.*--unit"),
        (CLEAN.replace("rho (g/cm3)", "result"), PAIR, "'result'.*--property"),
        (CLEAN.replace("x1", "fraction"), PAIR, "'fraction'.*--by"),
        (CLEAN.replace("x1", "wt% ethanol"), PAIR, "ethanol, which is not among"),
        (CLEAN.replace("g/cm3", "cSt"), PAIR, "not a unit of density"),
        (CLEAN.replace("g/cm3", "9**9**9"), PAIR, "not a unit of density"),
        (CLEAN.replace("rho (g/cm3)", "10^3 rho / g/cm3"), PAIR, "--property"),
        (CLEAN, {**PAIR, "unit": "kg/m3"}, "says g/cm3, but --unit"),
        (CLEAN, {**PAIR, "by": "mass"}, "says mole, but --by"),
        ("T,x1,rho (g/cm3)\n20,0.2,0.5\n25,0.5,0.6\n", PAIR, "'T'.*--temperature-unit"),
        ("x1,rho (g/cm3)\n0.2,0.9485\n", PAIR, "-T"),
        ("T/°C;wt%;eta/cP\n20;10;1,330\n20;20;1,604\n", PAIR, "line 2.*--decimal"),
        ("20,0.2,0.9485\n20,0.5,0.8855\n", PAIR, "no header"),
        ("", {}, "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), {}, "not a text table"),
        (b"PK\x03\x04 broken", {}, "workbook cannot be read"),
    ],
)
def test_what_stays_open_is_an_error(content, hints, message):
    with pytest.raises(ValueError, match=message):
        read(content, **hints)


def test_options_fill_the_gaps():
    text = CLEAN.replace("T / °C,x1,rho (g/cm3)", "T,fraction,result")
    reading = read(text, **PAIR, property="density", unit="g/cm3", by="mole")
    assert_expected(reading)
    assert "only in °C" in reading.notes[0]


def test_skipped_rows_are_counted_and_explained():
    reading = read(CLEAN + "20,0.7,\n20,0.8,n/a\n20,1.5,0.8\n20,0.9,<0.8\n20,0.6,-0.8\n", **PAIR)
    assert_expected(reading)
    assert sum(reading.skipped.values()) == 5
    assert "skipped 1: a blank cell in 'rho (g/cm3)' (line 6)" in reading.skipped_lines()


def test_an_unlabelled_wide_workbook():
    book = openpyxl.Workbook()
    for row in ([None, 20, 30, 40], [0.2, 948.5, 942.5, None], [0.5, 885.5, 877.5]):
        book.active.append(row)
    book.active["A2"].number_format = "0%"
    book.save("wide.xlsx")
    hints = Hints(**PAIR, property="density", unit="kg/m3", by="mole")
    assert_expected(read_file("wide.xlsx", hints))
    assert_expected(read_frame(pd.DataFrame({20: [948.5, 885.5], 30: [942.5, 877.5]}, index=[0.2, 0.5]), hints))
    book.copy_worksheet(book.active)
    book.save("wide.xlsx")
    with pytest.raises(ValueError, match="--sheet"):
        read_file("wide.xlsx", hints)


def test_size_limits():
    with pytest.raises(ValueError, match="limit of 10 MB"):
        read(b"1,2\n" * (cells.MAX_BYTES // 4 + 1))
    with pytest.raises(ValueError, match="limit of 50,000 rows"):
        read(CLEAN + "20,0.2,0.9485\n" * cells.MAX_ROWS)
    with zipfile.ZipFile("bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(cells.MAX_UNPACKED_BYTES + 1))
    with pytest.raises(ValueError, match="unpacks to more"):
        read_file("bomb.xlsx", Hints())


def thermoml(second="methanol", formula="CH4O", pressure=101):
    def compound(tag, number, inner=""):
        return f"<{tag}><RegNum><nOrgNum>{number}</nOrgNum></RegNum>{inner}</{tag}>"

    def variable(number, value):
        return f"<VariableValue><nVarNumber>{number}</nVarNumber><nVarValue>{value}</nVarValue></VariableValue>"

    points = "".join(
        f"<NumValues>{variable(1, T)}{variable(2, x)}"
        f"<PropertyValue><nPropNumber>1</nPropNumber><nPropValue>{rho}</nPropValue></PropertyValue></NumValues>"
        for x, T, rho in EXPECTED
    )
    return f"""<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">
{compound("Compound", 1, "<sCommonName>water</sCommonName>")}
{compound("Compound", 2, f"<sCommonName>{second}</sCommonName><sFormulaMolec>{formula}</sFormulaMolec>")}
<PureOrMixtureData>{compound("Component", 1)}{compound("Component", 2)}
<Property><nPropNumber>1</nPropNumber><ePropName>Mass density, kg/m3</ePropName></Property>
<Constraint><ConstraintType><ePressure>Pressure, kPa</ePressure></ConstraintType>
<nConstraintValue>{pressure}</nConstraintValue></Constraint>
<Variable><nVarNumber>1</nVarNumber><VariableType><eTemperature>Temperature, K</eTemperature></VariableType></Variable>
{compound("Variable", 2, "<nVarNumber>2</nVarNumber><VariableType><e>Mole fraction</e></VariableType>")}
{points}</PureOrMixtureData></DataReport>"""


def test_thermoml():
    assert_expected(read(thermoml()))
    for text, reason in (
        (thermoml(pressure=5000), "not at ambient pressure"),
        (thermoml("sodium chloride", "ClNa"), "sodium chloride is a salt or an ionic liquid, not a solvent"),
        (thermoml("methanol", "C2H6O"), "methanol is not a compound that chemicals knows"),
    ):
        assert read(text).skipped == {reason: 4}


def test_xml_entities_are_not_expanded():
    Path("secret.txt").write_text("methanol")
    for entity in ('"methanol"', 'SYSTEM "secret.txt"'):
        with pytest.raises(ValueError, match="entities"):
            read(f"<!DOCTYPE DataReport [<!ENTITY name {entity}>]>" + thermoml("&name;"))
