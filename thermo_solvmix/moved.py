"""Old module paths. Pickles name a class by the path that it had, so that path has to keep resolving."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "model.catalog": "standalone.catalog",
    "model.compounds": "compounds.names",
    "model.explanation": "confidence.explanation",
    "model.inverse": "standalone.inverse",
    "model.ions": "compounds.ions",
    "model.smiles": "compounds.smiles",
    "model.solvent_mixture": "standalone.solvent_mixture",
    "fitting.cells": "readers.cells",
    "fitting.headers": "readers.headers",
    "fitting.reading": "readers.reading",
    "fitting.sources": "readers.sources",
    "fitting.units": "readers.units",
}


class _Forwarder(MetaPathFinder, Loader):
    """Answers an import of an old path with the module at the new one."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, old = fullname.partition(".")
        return ModuleSpec(fullname, self) if package == __package__ and old in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.partition(".")[2]
        sys.modules[module.__name__] = import_module(f"{__package__}.{MOVED[old]}")


def forward_old_paths() -> None:
    sys.meta_path.append(_Forwarder())
