"""Measured properties of solvent mixtures, as a plugin for thermo. Importing it changes no behaviour of thermo's."""

from typing import TYPE_CHECKING

from .adapters.plugin import activity_model, attach, explain, flasher, register, registered, unregister
from .equilibrium.azeotropes import Azeotrope
from .errors import (
    ConvergenceError,
    FallbackWarning,
    IncompatibleThermoError,
    MissingDataError,
    MissingExtraError,
    NameWarning,
    PackError,
    PackWarning,
    RangeWarning,
)
from .mixture.catalog import measured_pairs
from .mixture.solvent_mixture import SolventMixture
from .moved import forward_old_paths
from .packs.library import load_pack, unload_pack
from .uncertainty.explanation import Explanation

if TYPE_CHECKING:
    from .fitting.own_data import fit

__version__ = "0.1.0"

forward_old_paths()

__all__ = [
    "Azeotrope",
    "Explanation",
    "FallbackWarning",
    "ConvergenceError",
    "IncompatibleThermoError",
    "MissingDataError",
    "MissingExtraError",
    "NameWarning",
    "PackError",
    "PackWarning",
    "RangeWarning",
    "SolventMixture",
    "activity_model",
    "attach",
    "explain",
    "fit",
    "flasher",
    "load_pack",
    "measured_pairs",
    "register",
    "registered",
    "unload_pack",
    "unregister",
]


def __getattr__(name: str) -> object:
    if name == "fit":  # on first use, since it brings in pandas and scipy
        from .fitting.own_data import fit

        return fit
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
