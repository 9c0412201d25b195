"""The import paths of earlier releases."""

import importlib

import pytest

import thermo_solvmix as sm
from thermo_solvmix import moved

DOCUMENTED = {
    "standalone.solvent_mixture": ["SolventMixture"],
    "model.solvent_mixture": ["SolventMixture"],
    "standalone.catalog": ["measured_pairs"],
    "standalone.inverse": ["Composition"],
    "confidence.explanation": ["Explanation", "Part"],
    "confidence.assessment": ["Intervals"],
    "model.equilibrium.azeotropes": ["Azeotrope"],
}


@pytest.mark.parametrize(("path", "names"), list(DOCUMENTED.items()))
def test_a_documented_path_gives_the_present_object(path, names):
    for name in names:
        found = getattr(importlib.import_module(f"thermo_solvmix.{path}"), name)
        assert found is getattr(importlib.import_module(found.__module__), name)
        assert found is getattr(sm, name, found)


def test_every_new_place_and_name_exists():
    paths = {path for paths in moved.MOVED_MODULES.values() for path in paths} | set(moved.MOVED_PACKAGES.values())
    paths |= {f"uncertainty.{name}" for name in ("coverage", "explanation")}
    modules = [importlib.import_module(f"thermo_solvmix.{path}") for path in paths]
    assert [name for name in moved.RENAMED.values() if not any(hasattr(module, name) for module in modules)] == []


def test_a_path_or_a_name_that_never_existed_is_refused():
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("thermo_solvmix.standalone.nothing")
    assert not hasattr(importlib.import_module("thermo_solvmix.standalone.inverse"), "nothing")
