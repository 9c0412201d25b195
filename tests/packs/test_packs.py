import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ATM, DATA, ROOT, make_flasher, run_python
from thermo import Mixture

import thermo_solvmix as sm
from thermo_solvmix.packs import Equation, Pack, read_pack, write_pack
from thermo_solvmix.packs.bank import DATA as BANK
from thermo_solvmix.packs.bank import PACK

SAMPLE = (DATA / "format_1.toml").read_text(encoding="utf-8")
PAIR = ["acetonitrile", "water"]


def test_a_loaded_pack_is_the_default_everywhere():
    earlier = sm.SolventMixture(PAIR)
    sm.load_pack(DATA / "format_1.toml")
    excess = 0.75 * 0.25 * (-4e-6 + 1e-6 * (0.75 - 0.25))  # x1 is water's, as the key says
    expected = (
        1e-3 * (0.25 * 41.05192 + 0.75 * 18.01528) / (0.25 * 41.05192e-3 / 780 + 0.75 * 18.01528e-3 / 997.05 + excess)
    )
    sm.register()
    found = [
        sm.SolventMixture(PAIR).density(298.15, [0.25, 0.75]),
        Mixture(PAIR, zs=[0.25, 0.75]).rho,
        make_flasher(PAIR).flash(T=298.15, P=ATM, zs=[0.25, 0.75]).rho_mass(),
    ]
    assert found == pytest.approx([expected] * 3, rel=2e-5)
    assert "made up" in sm.explain(Mixture(PAIR, zs=[0.25, 0.75]), "density").sources
    assert earlier.density(298.15, ws=[0.5, 0.5]) == pytest.approx(891.7, abs=1)


def test_the_rule_applies_to_any_packs_pairs():
    sm.load_pack(DATA / "format_1.toml")
    zs = [0.1, 0.3, 0.6]
    for rule, difference in (("radojkovic", 0.2), ("jacob-fitzner", 0.2), ("kohler", 0.5)):
        mix = sm.SolventMixture([*PAIR, "propane"], rule=rule)
        assert mix.excess_volume(298.15, zs) == pytest.approx(0.03 * (-4e-6 + 1e-6 * difference))


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ("format = 1", "format = 2", "format is 2"),
        ("format = 1", "", "format is missing"),
        ("points = 9", "points = ", "line 15"),
        ("points = 9", "pionts = 9", r'75-05-8": unknown key .pionts'),
        ("points = 9\n", "", "points is missing"),
        ("[2e-6]", "[nan]", r"pairs.*coefficients: expected a finite number"),
        ("[2e-6]", '["__import__(1)"]', r"pairs.*coefficients"),
        ("-4e-6", "-4.0", "m³/mol"),
        ("6.659293919683638", "780", "logarithm"),
        ("7732-18-5 +", "water +", "'water' is not a CAS number"),
        ("[283.15, 323.15]", "[323.15, 283.15]", r"curves.*T_range"),
        ("[density.pairs", "[densty.pairs", "unknown key 'densty'"),
        ('["made up"]', "[]", "sources"),
    ],
)
def test_a_faulty_pack_is_refused_with_the_place(old, new, place):
    Path("mine.toml").write_text(SAMPLE.replace(old, new), encoding="utf-8")
    with pytest.raises(sm.PackError, match=f"mine.toml.*{place}"):
        sm.load_pack("mine.toml")
    assert sm.SolventMixture(PAIR).density(298.15, ws=[0.5, 0.5]) == pytest.approx(891.7, abs=1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_pack_saved_by_notepad(encoding):
    Path("mine.toml").write_bytes(SAMPLE.replace("\n", "\r\n").encode(encoding))
    assert read_pack("mine.toml").pairs == read_pack(DATA / "format_1.toml").pairs


def test_writing_is_whole_and_never_over_a_file(monkeypatch):
    pack = read_pack(DATA / "format_1.toml")
    write_pack(pack, "mine.toml")
    assert (read_pack("mine.toml").pairs, read_pack("mine.toml").curves) == (pack.pairs, pack.curves)
    Path("mine.toml").write_text("precious")
    with pytest.raises(FileExistsError):
        write_pack(pack, "mine.toml")

    def full_disk(descriptor):
        raise OSError("no space left")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="no space"):
        write_pack(pack, "mine.toml", overwrite=True)
    assert os.listdir() == ["mine.toml"] and Path("mine.toml").read_text() == "precious"


def test_a_built_in_method_name_cannot_be_taken():
    equation = Equation("GAGLIARDI_2007", "density", None, lambda sample: 1.0, (200, 400), 0.1, ("none",))
    with pytest.raises(sm.PackError, match="belongs to another pack"):
        sm.load_pack(Pack("impostor", equations=[equation]))


def test_the_bank_is_an_ordinary_pack_and_small():
    whole = read_pack(BANK / "refractive_index.toml")
    assert dict(PACK.pairs["refractive_index"]) == whole.pairs["refractive_index"]
    assert sum(path.stat().st_size for path in BANK.iterdir() if path.suffix != ".npz") < 5e6
    assert sum(path.stat().st_size for path in BANK.glob("*.npz")) < 3e6


def test_a_third_partys_installed_packs():
    source = Path(shutil.copytree(ROOT / "tests" / "third_party", "source"))
    shutil.copy(DATA / "format_1.toml", source / "lab_pack" / "data.toml")
    install = [
        "-m",
        "pip",
        "install",
        "-q",
        "--no-index",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        "site",
        "./source",
    ]
    subprocess.run([sys.executable, *install], check=True, capture_output=True)
    code = """
import json, warnings, thermo, thermo_solvmix as sm
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    sm.register()
m = thermo.Mixture(["acetonitrile", "water"], zs=[0.5, 0.5])
m.ViscosityLiquidMixture.method = "LAB_2020"
messages = [str(w.message) for w in caught if w.category is sm.PackWarning]
print(json.dumps([messages, m.VolumeLiquidMixture.excess_property(298.15, 101325, m.zs), m.mu]))
"""
    (warning,), excess, viscosity = json.loads(run_python(code, env={**os.environ, "PYTHONPATH": "site"}))
    assert "'broken'" in warning
    assert (excess, viscosity) == pytest.approx((-1e-6, 0.5e-3))
