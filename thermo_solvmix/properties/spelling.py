"""How a property is shown, and how files and command lines spell it and its units."""

from collections.abc import Mapping
from typing import NamedTuple

from ..equations.elementwise import Number


class Display(NamedTuple):
    """How the command shows a property."""

    unit: str = ""
    factor: float = 1.0
    """What an SI value is multiplied by to be in `unit`."""
    csv_unit: str = ""
    """The SI unit in plain ASCII, for the header of a CSV file."""
    is_logarithmic: bool = False
    """Whether a plot may have a logarithmic axis."""
    zero: float = 0.0
    """The SI value that is shown as zero."""

    def shown(self, value: Number) -> Number:
        """A value in SI units, converted to the unit that is shown."""
        return self.factor * (value - self.zero)  # type: ignore[return-value]


class Spelling(NamedTuple):
    """How files and command lines name a property and its units."""

    headers: str
    """A regular expression for the headers of its columns."""
    thermoml: Mapping[str, float] = {}
    """ThermoML's names, each with its factor to SI units."""
    si_unit: str = ""
    """The SI unit as pint writes it; empty for a pure number."""
    example_unit: str = ""
    """A usual unit, for messages."""
    recased_units: Mapping[str, str] = {}
    """The proper case of units that, in lower case, mean something else for other properties."""
    flags: tuple[str, ...] = ()
    """Further options of `solvmix find`, after the property's name."""
    help: str = ""
    """The help text of the property's option in `solvmix find`."""
    symbols: str = ""
    """A regular expression for headers that mean other things too, and count only with a fitting unit."""
    molar_unit: str = ""
    """The SI unit per mole, for a property per kilogram that files also give per mole."""
    kinematic_unit: str = ""
    """The SI unit of the property over the density, if files also give that."""
    thermoml_by_mole: tuple[str, ...] = ()
    """ThermoML's names for the property per mole."""
