"""The module paths and names of earlier releases.

Scripts import by them and pickles name classes by them, so each has to keep resolving.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

MOVED_PACKAGES = {
    "confidence": "uncertainty",
    "liquids": "pure",
    "model.activity": "gibbs.parameters",
    "model.equilibrium": "equilibrium",
    "standalone": "mixture",
}
"""Their modules kept their own names, except for those in `MOVED_MODULES`."""

MOVED_MODULES = {
    "compounds.dissolved": ["solutes.constants"],
    "compounds.ion_values": ["solutes.ion_values"],
    "confidence.solutes": ["solutes.ranges"],
    "confidence.uncertainty": ["uncertainty.half_widths", "equations.elementwise"],
    "fitting.activity.evidence": ["fitting.activity.residuals"],
    "fitting.cells": ["readers.cells"],
    "fitting.curves.witnesses": ["fitting.curves.cross_checks"],
    "fitting.headers": ["readers.headers"],
    "fitting.reading": ["readers.reading"],
    "fitting.sources": ["readers.sources"],
    "fitting.units": ["readers.units"],
    "model.activity.terms": ["gibbs.parameters.selection"],
    "model.blend": ["mixing.blend", "model.model"],
    "model.catalog": ["mixture.catalog"],
    "model.compounds": ["compounds.names"],
    "model.descriptors": ["pure.descriptors"],
    "model.dissolved": ["solutes.solute"],
    "model.equilibrium.liquids": ["equilibrium.stability"],
    "model.equilibrium.solution": ["gibbs.selection", "gibbs.solution"],
    "model.estimation": ["mixing.regression"],
    "model.excess": ["mixing.excess"],
    "model.explanation": ["uncertainty.explanation"],
    "model.freezing": ["equilibrium.freezing"],
    "model.inverse": ["mixture.inverse"],
    "model.ions": ["compounds.ions"],
    "model.methods": ["model.model"],
    "model.prediction": ["mixing.gaussian_process"],
    "model.salts": ["solutes.permittivity", "solutes.salts"],
    "model.selection": ["model.options", "model.predictors", "mixing.selection"],
    "model.smiles": ["compounds.smiles"],
    "model.solutes": ["solutes.correction"],
    "model.solvent_mixture": ["mixture.solvent_mixture"],
    "model.trend": ["mixing.trend"],
    "model.weighted": ["mixing.weighted"],
    "properties.brines": ["solutes.brine_models"],
    "properties.facts": ["properties.in_thermo", "properties.spelling", "properties.statistics"],
}
"""For each old module, the modules that now hold what it held."""

RENAMED = {
    "Coverage": "ValidityRange",
    "Estimator": "RegressionPredictor",
    "Evidence": "ActivityMeasurements",
    "Portion": "Phase",
    "Predictor": "GaussianProcessPredictor",
    "Solution": "solution_of",
    "Witness": "DataMethod",
    "second_opinions": "independent_methods",
}
"""The present names of things that the old modules held. Pickles of a `Mixture` with two liquids name the first."""


def _new_modules(old: str) -> list[str]:
    """The modules that stand for an old path, within the package; none if the path never existed."""
    if old in MOVED_MODULES:
        return MOVED_MODULES[old]
    if old in MOVED_PACKAGES:
        return [MOVED_PACKAGES[old]]
    package, _, module = old.rpartition(".")
    if package not in MOVED_PACKAGES:
        return []
    new = f"{MOVED_PACKAGES[package]}.{module}"
    return [new] if find_spec(f"{__package__}.{new}") else []


def _look_up(old: str, name: str) -> object:
    """What a name in an old module stands for today."""
    for new in _new_modules(old):
        module = import_module(f"{__package__}.{new}")
        for candidate in (RENAMED.get(name, name), name):
            if not name.startswith("__") and hasattr(module, candidate):
                return getattr(module, candidate)
    raise AttributeError(f"module '{__package__}.{old}' has no attribute {name!r}")


class _Forwarder(MetaPathFinder, Loader):
    """Answers the import of an old path with a module that looks each name up at its new place."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, old = fullname.partition(".")
        if package != __package__ or not _new_modules(old):
            return None
        return ModuleSpec(fullname, self, is_package=old in MOVED_PACKAGES)

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.partition(".")[2]
        vars(module)["__getattr__"] = partial(_look_up, old)


def forward_old_paths() -> None:
    sys.meta_path.append(_Forwarder())
