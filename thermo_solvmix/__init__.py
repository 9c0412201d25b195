"""Measured properties of solvent mixtures, as a plugin for thermo. Importing it changes no behaviour of thermo's."""

from typing import TYPE_CHECKING, Any

from .adapters.plugin import attach, explain, register, registered, unregister
from .errors import (
    FallbackWarning,
    IncompatibleThermoError,
    MissingDataError,
    MissingExtraError,
    PackError,
    PackWarning,
    RangeWarning,
)
from .model.catalog import measured_pairs
from .model.explanation import Explanation
from .model.solvent_mixture import SolventMixture
from .packs.library import load_pack, unload_pack

if TYPE_CHECKING:
    from .fitting.own_data import fit

__version__ = "0.1.0"

__all__ = [
    "Explanation",
    "FallbackWarning",
    "IncompatibleThermoError",
    "MissingDataError",
    "MissingExtraError",
    "PackError",
    "PackWarning",
    "RangeWarning",
    "SolventMixture",
    "attach",
    "explain",
    "fit",
    "load_pack",
    "measured_pairs",
    "register",
    "registered",
    "unload_pack",
    "unregister",
]


def __getattr__(name: str) -> Any:
    if name == "fit":  # on first use, since it brings in pandas and scipy
        from .fitting.own_data import fit

        return fit
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
