"""The manual's "Adding a property", followed step by step on a copy of the package."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, run_python

PAIR = ("100-66-3", "108-67-8")  # anisole and mesitylene
USE = """
import json, pickle, thermo, thermo_solvmix as sm
names, zs = ["anisole", "mesitylene"], [0.37, 0.63]
mix = sm.SolventMixture(names)
explained = mix.explain("speed_of_sound", 303.0, zs)
mixture = pickle.loads(pickle.dumps(sm.attach(thermo.Mixture(names, zs=zs, T=303.0))))
liquid = sm.flasher(names).flash(T=303.0, P=101325, zs=zs).liquid0
values = [mix.speed_of_sound(303.0, zs), mix.speed_of_sound([303.0], zs)[0], explained.value]
values += [mixture.speed_of_sound_liquid, liquid.speed_of_sound_liquid()]
print(json.dumps([sm.__file__, explained.basis, *values]))
"""


def made_up_speed(x, T):
    return np.exp(x * np.log(1410) + (1 - x) * np.log(1340) - 0.003 * (T - 298.15) - 0.06 * x * (1 - x))


def write_measurements(folder):
    def write(name, states):
        rows = [(*PAIR, "", x, 1 - x, 0, T, value, "lab") for x, T, value in states]
        columns = ["cas1", "cas2", "cas3", "x1", "x2", "x3", "T_K", "value", "source"]
        pd.DataFrame(rows, columns=columns).to_csv(folder / f"{name}.csv", index=False)

    folder.mkdir()
    for name, value in {"density": 989.0, "viscosity": 1e-3, "permittivity": 4.3, "refractive_index": 1.515}.items():
        write(name, [(1.0, 298.15, value)])
    write("speed_of_sound", [(x, T, made_up_speed(x, T)) for x in np.linspace(0, 1, 11) for T in (288, 298, 308, 318)])


def edit(path, old, new):
    text = path.read_text()
    assert text.count(old) == 1
    path.write_text(text.replace(old, new))


@pytest.mark.slow
def test_adding_a_property():
    page = (ROOT / "docs" / "extending.md").read_text()
    module, import_line, method, command = re.findall(r"```(?:python|sh)\n(.*?)```", page, re.DOTALL)
    package = Path(shutil.copytree(ROOT / "thermo_solvmix", "thermo_solvmix")).resolve()
    environment = {**os.environ, "PYTHONPATH": str(package.parent)}

    def solvmix(line):
        program, *arguments = shlex.split(line)
        assert program == "solvmix"
        done = subprocess.run(
            [sys.executable, "-m", "thermo_solvmix", *arguments], env=environment, capture_output=True
        )
        assert done.returncode == 0, done.stderr.decode()[-2000:]
        return done.stdout

    (package / "properties" / "speed_of_sound.py").write_text(module)

    listing = package / "properties" / "__init__.py"
    edit(listing, "from .surface_tension import", import_line + "from .surface_tension import")
    edit(listing, "    THERMAL_CONDUCTIVITY,\n)", "    THERMAL_CONDUCTIVITY,\n    SPEED_OF_SOUND,\n)")

    calls = package / "mixture" / "property_calls.py"
    edit(calls, "from ..properties import (\n", "from ..properties import (\n    SPEED_OF_SOUND,\n")
    calls.write_text(f"{calls.read_text()}\n{method}")

    write_measurements(Path("MEASUREMENTS"))
    solvmix(command)

    expected = made_up_speed(0.37, 303.0)
    file, basis, *values = json.loads(run_python(USE, env=environment))
    assert (Path(file).parent, basis) == (package, "measured")
    assert values == pytest.approx([expected] * 5, rel=2e-4)  # the noise that the example's priors assume
    printed = json.loads(solvmix("solvmix props anisole=37 mesitylene=63 --by mole -T 303K --json"))
    assert printed["speed_of_sound"]["value"] == pytest.approx(expected, rel=2e-4)
    found = json.loads(solvmix(f"solvmix find anisole mesitylene -T 303K --speed-of-sound {expected} --json"))
    assert [solution["zs"][0] for solution in found["solutions"]] == pytest.approx([0.37], abs=0.01)

    own = [f"303,{x},{1.01 * made_up_speed(x, 303.0)}" for x in np.linspace(0, 1, 11)]
    Path("own.csv").write_text("\n".join(["T / K,x1,speed of sound (m/s)", *own]))
    solvmix("solvmix fit own.csv --components anisole mesitylene --out own.toml")
    printed = json.loads(solvmix("solvmix props anisole=37 mesitylene=63 --by mole -T 303K --pack own.toml --json"))
    assert printed["speed_of_sound"]["value"] == pytest.approx(1.01 * expected, rel=1e-3)
