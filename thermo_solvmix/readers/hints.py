"""What the user says about a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..compounds.names import SHORT, compound, resolve
from ..mixture.scales import LABEL_SCALES
from ..properties import FITTED_PROPERTIES, Quantity, property_named
from .units import property_key

FRACTIONS = ("mole", "mass", "volume")
SCALES = (*FRACTIONS, "molal", *LABEL_SCALES)
ROLES = ("temperature", "pressure", "fraction", "value", "component1", "component2", "ignore")
"""The roles that the user can give to a column, besides the names of the properties."""


@dataclass(frozen=True)
class Hints:
    """What the user says about a file, as the options of `solvmix fit`."""

    components: Sequence[str] = ()
    property: str | None = None
    unit: str | None = None
    by: str | None = None
    T: float | None = None
    temperature_unit: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    P: float | None = None
    pressure_unit: str | None = None
    columns: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    """The header or headers for each role."""
    names: Mapping[str, str] = field(default_factory=dict)
    """The compound that each of the file's own names stands for."""

    def __post_init__(self) -> None:
        names = tuple(prop.name for prop in FITTED_PROPERTIES)
        choices = {"property": names, "by": SCALES, "temperature_unit": tuple("KCF"), "decimal": tuple(".,")}
        for name, allowed in choices.items():
            if getattr(self, name) not in (None, *allowed):
                raise ValueError(f"{name} is {getattr(self, name)!r}; choose from {', '.join(allowed)}")
        unknown = [role for role in self.roles() if role not in (*ROLES, *names)]
        if unknown:
            raise ValueError(f"{unknown[0]!r} is no role of a column; choose from {', '.join((*ROLES, *names))}")
        for meaning in self.names.values():
            compound(meaning)
        if isinstance(self.components, str) or len(self.components) > 2:
            raise ValueError(f"components takes a list of one or two compounds, got {self.components!r}")

    def roles(self) -> dict[str, Sequence[str]]:
        return {property_key(role): [text] if isinstance(text, str) else text for role, text in self.columns.items()}

    def unit_for(self, kind: str) -> tuple[str | None, str]:
        """The unit that is given for a column of this kind, and the option that gives it."""
        if kind == "pressure" and (self.pressure_unit or not self.unit):
            return self.pressure_unit, "--pressure-unit"
        return self.unit, "--unit"

    def meaning(self, name: str) -> str:
        """The compound's name that the user gave for one of the file's own names; else that name itself."""
        return next((meant for own, meant in self.names.items() if own.lower() == name.lower()), name)

    def knows(self, name: str) -> bool:
        """Whether a name is surely that of a compound."""
        try:
            found, caution = resolve(self.meaning(name).strip())
        except ValueError:
            return False
        return caution is None or len(name) > SHORT or found in map(compound, self.components)

    def wanted(self) -> Quantity | None:
        """The one property that the user asks for; None for all."""
        return None if self.property is None else property_named(self.property, FITTED_PROPERTIES)
