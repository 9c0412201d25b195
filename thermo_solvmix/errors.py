"""The package's exceptions and warnings."""

from importlib import import_module
from types import ModuleType


class RangeWarning(UserWarning):
    """A value was asked for outside the range that measurements cover.

    Examples:
        >>> import thermo_solvmix as sm
        >>> import warnings
        >>> with warnings.catch_warnings():
        ...     warnings.simplefilter("error", sm.RangeWarning)
        ...     sm.SolventMixture(["methanol", "water"]).viscosity(420.0, [1, 1])
        Traceback (most recent call last):
        thermo_solvmix.errors.RangeWarning: ...
    """


class FallbackWarning(RangeWarning):
    """Parameters were borrowed from another substance.

    Examples:
        >>> import thermo_solvmix as sm
        >>> import warnings
        >>> with warnings.catch_warnings():
        ...     warnings.simplefilter("error", sm.FallbackWarning)
        ...     sm.SolventMixture(["acetone"]).permittivity(298.15, [1], salts={"LiCl": 0.1})
        Traceback (most recent call last):
        thermo_solvmix.errors.FallbackWarning: ...
    """


class NameWarning(UserWarning):
    """A name may have been read as another compound than was meant.

    Examples:
        >>> import thermo_solvmix as sm
        >>> import warnings
        >>> with warnings.catch_warnings():
        ...     warnings.simplefilter("error", sm.NameWarning)
        ...     sm.SolventMixture(["DME"])
        Traceback (most recent call last):
        thermo_solvmix.errors.NameWarning: 'DME' is taken as 1,2-dimethoxyethane (110-71-4), but ...
    """


class PackWarning(UserWarning):
    """An installed pack was left out, whole or in part.

    Examples:
        To stop at such a pack instead:

        >>> import warnings
        >>> warnings.simplefilter("error", PackWarning)
    """


class PackError(ValueError):
    """A pack is faulty; the message gives the place.

    Examples:
        >>> import thermo_solvmix as sm
        >>> sm.load_pack(42)
        Traceback (most recent call last):
        thermo_solvmix.errors.PackError: ...
    """


class MissingDataError(ValueError):
    """The model lacks something that the value needs.

    Examples:
        >>> import thermo_solvmix as sm
        >>> sm.SolventMixture(["NaCl"]).permittivity(300.0, [1])
        Traceback (most recent call last):
        thermo_solvmix.errors.MissingDataError: ...
    """


class ConvergenceError(ValueError):
    """No equilibrium state meets the specification.

    Examples:
        >>> import thermo_solvmix as sm
        >>> sm.SolventMixture(["NaCl", "water"]).dew_pressure(300.0, [0.1, 0.9])
        Traceback (most recent call last):
        thermo_solvmix.errors.ConvergenceError: ...
    """


class AmbiguousNameError(ValueError):
    """A name stands for no single compound."""


class UnknownComponentError(MissingDataError):
    """The model knows nothing of one component's part in a value. A trace of it can be left out."""

    def __init__(self, message: str, CAS: str | None = None) -> None:
        super().__init__(message)
        self.CAS = CAS


class IncompatibleThermoError(RuntimeError):
    """The installed thermo is not built the way the adapters need.

    Examples:
        To go on with stock thermo instead:

        >>> import contextlib, thermo_solvmix as sm
        >>> with contextlib.suppress(sm.IncompatibleThermoError):
        ...     sm.register()
    """


class MissingExtraError(ImportError):
    """An optional dependency is not installed.

    Examples:
        >>> require("no_such_module", "plot")
        Traceback (most recent call last):
        thermo_solvmix.errors.MissingExtraError: this needs no_such_module: run pip install ".[plot]" ...
    """


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f'this needs {module.partition(".")[0]}: run pip install ".[{extra}]" in your clone of thermo_solvmix'
        ) from error
