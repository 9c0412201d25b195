"""The scripts and the `solvmix` commands in the documentation. Its Python examples run as doctests."""

import re
import shlex
import shutil

import pytest
from helpers import ROOT, cli, run_python

from thermo_solvmix import demo

PAGES = [
    page for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))) if "\nsolvmix " in page.read_text("utf-8")
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_documented_commands(page):
    shutil.copytree(ROOT / "examples", "examples")
    for command in re.findall(r"^solvmix (?!bank)(.*)$", page.read_text("utf-8"), re.MULTILINE):
        result = cli(*shlex.split(command, comments=True))
        assert result.exit_code == 0 and result.stdout, (command, result.output)


def test_the_demo(capsys):
    demo.main()
    lines = [line for line in capsys.readouterr().out.splitlines() if line.startswith("density")]
    found = [float(number) for line in lines for number in line.split()[-3:]]
    assert found == pytest.approx([873.2, 891.7, 891.7] * 2 + [903.5, 934.5, 934.5] * 2, abs=0.6)


def test_the_demos_flash(capsys):
    demo.main()
    line = next(line for line in capsys.readouterr().out.splitlines() if line.startswith("boiling"))
    assert [float(number) for number in line.split()[-3:]] == pytest.approx([369.9, 359.6, 359.6], abs=0.4)


def test_the_dask_sweep():
    code = "import runpy, sys; runpy.run_path(sys.argv[1], run_name='__main__')"
    lines = run_python(code, str(ROOT / "examples" / "dask_sweep.py"), timeout=600).splitlines()
    at_20_celsius = [float(number) for number in lines[1].split()[2:]]
    assert at_20_celsius == pytest.approx([998.2, 966.6, 934.5, 894.6, 846.9, 791.4], abs=0.6)  # CRC Handbook
