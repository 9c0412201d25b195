"""The package's exceptions and warnings."""

from importlib import import_module
from types import ModuleType


class RangeWarning(UserWarning):
    """A value was asked for outside the range that measurements cover."""


class FallbackWarning(RangeWarning):
    """Parameters were borrowed from another substance."""


class PackWarning(UserWarning):
    """An installed pack was left out, whole or in part."""


class PackError(ValueError):
    """A pack is faulty; the message gives the place."""


class MissingDataError(ValueError):
    """The model lacks something that the value needs."""


class IncompatibleThermoError(RuntimeError):
    """The installed thermo is not built the way the adapters need."""


class MissingExtraError(ImportError):
    """An optional dependency is not installed."""


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f'this needs {module.partition(".")[0]}: run pip install ".[{extra}]" in your clone of thermo_solvmix'
        ) from error
