"""What a `Thermo` object was attached with, and which of its chemicals the model answers for."""

import math
from collections.abc import Sequence
from functools import cache

from ...compounds.names import known_compound
from ...compounds.volatility import is_gas, is_involatile
from ...model.model import Model, tabulated_model
from ...model.options import Options
from ...model.stored import entries_to_text, library_from_text
from ...packs.library import Library, current_library
from ...properties import PROPERTIES
from ...properties.in_thermo import ThermoObject


def is_dissolved(chemical: ThermoObject) -> bool:
    """Whether a chemical is the compound that its CAS number says, and is not locked as a solid or a gas."""
    found = known_compound(chemical.CAS)
    is_same = found is not None and math.isclose(found.MW, chemical.MW, rel_tol=0.002)
    return is_same and chemical.locked_state in (None, "l")


def is_solvent(chemical: ThermoObject) -> bool:
    """Whether a chemical is a known compound in the liquid that is neither a gas nor a salt or a sugar."""
    return is_dissolved(chemical) and not is_gas(chemical.CAS) and not is_involatile(chemical.CAS)


class Settings:
    """The library and the options that a `Thermo` object was attached with. A pickle holds the entries of `CASs`."""

    def __init__(self, library: Library, options: Options, CASs: Sequence[str]) -> None:

        self.library = library
        self.options = options
        self.CASs = list(CASs)
        self.model = cache(self._model)

    def _model(self, CASs: tuple[str, ...]) -> Model:
        """The model of one set of compounds. A flowsheet lists far more chemicals than any of its streams holds."""
        return tabulated_model(CASs, self.library, self.options)

    def __reduce__(self) -> tuple[object, ...]:
        return _revive, (
            entries_to_text(self.library, self.CASs, PROPERTIES, self.options, True),
            self.options,
            self.CASs,
        )


def _revive(entries: str, options: Options, CASs: list[str]) -> Settings:
    """Make pickled settings again, with their own entries ahead of this process's packs."""
    return Settings(Library((*library_from_text(entries).packs, *current_library().packs)), options, CASs)
