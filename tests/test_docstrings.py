"""`help()` is enough: what the API pages list has its parameters and an example."""

import inspect
import pkgutil
import re

import pytest
from helpers import ROOT

import thermo_solvmix as sm

PATHS = [
    path
    for page in ("api.md", "equations.md")
    for path in re.findall(r"^::: (\S+)", (ROOT / "docs" / page).read_text("utf-8"), re.MULTILINE)
]
METHODS = [
    method for name, method in inspect.getmembers(sm.SolventMixture, inspect.isfunction) if not name.startswith("_")
]


def test_the_pages_list_every_public_name():
    assert set(sm.__all__) | set(sm.packs.__all__) <= {path.rpartition(".")[2] for path in PATHS}


@pytest.mark.parametrize("obj", [*map(pkgutil.resolve_name, PATHS), *METHODS], ids=lambda obj: obj.__qualname__)
def test_parameters_and_an_example(obj):
    is_exception = inspect.isclass(obj) and issubclass(obj, Exception)
    parameters = set() if is_exception else set(inspect.signature(obj).parameters) - {"self"}
    assert parameters <= set(re.findall(r"^\s+\**(\w+):", obj.__doc__, re.MULTILINE))
    assert ">>>" in obj.__doc__
