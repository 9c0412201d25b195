"""What every reader takes and gives."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from ..compounds.ions import component_ions
from ..compounds.names import Compound
from ..equations.conditions import P_AMBIENT, T_REFERENCE
from ..equations.elementwise import weighted_fractions
from ..liquids.liquid import catalog_liquid
from ..packs.library import current_library
from ..properties import BUBBLE_PRESSURE, FITTED_PROPERTIES, VAPOR_PRESSURE, PureProperty, property_named
from ..properties.equilibrium import EquilibriumProperty
from .rows import COLUMNS, tidy
from .units import Unit

SCALES = ("mole", "mass", "volume")
MAX_PRESSURE = 2.5e5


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

    def __post_init__(self) -> None:
        names = tuple(prop.name for prop in FITTED_PROPERTIES)
        choices = {"property": names, "by": SCALES, "temperature_unit": tuple("KCF"), "decimal": tuple(".,")}
        for name, allowed in choices.items():
            if getattr(self, name) not in (None, *allowed):
                raise ValueError(f"{name} is {getattr(self, name)!r}; choose from {', '.join(allowed)}")
        if isinstance(self.components, str) or len(self.components) > 2:
            raise ValueError(f"components takes a list of one or two compounds, got {self.components!r}")

    def wanted(self) -> PureProperty | None:
        return None if self.property is None else property_named(self.property, FITTED_PROPERTIES)


@dataclass
class Reading:
    """The usable rows of a file, and an account of the rest."""

    source: str
    records: dict[str, list[tuple[str, str, str, float, float, float, float, float, str]]] = field(default_factory=dict)
    skipped: Counter[str] = field(default_factory=Counter)
    """How many values were left out, by reason."""
    places: dict[str, list[str]] = field(default_factory=dict)
    """Where in the file, by reason."""
    notes: list[str] = field(default_factory=list)

    def skip(self, reason: str, place: str = "", count: int = 1) -> None:
        if count:
            self.skipped[reason] += count
        if place:
            self.places.setdefault(reason, []).append(place)

    def add(
        self,
        prop: PureProperty,
        compounds: Sequence[Compound],
        scale: str,
        fraction: float,
        T: float,
        number: float,
        unit: Unit,
        place: str = "",
    ) -> None:
        """Take in one value; `fraction` belongs to the first compound."""
        value = unit.to_si(number, 1.0)
        T = value if prop.is_temperature else T
        present = [c for c, share in zip(compounds, (fraction, 1.0 - fraction)) if share]
        salts = [c.name for c in present if component_ions(c.CAS)]
        if prop is VAPOR_PRESSURE and len(present) > 1:
            prop = BUBBLE_PRESSURE
        if not 0.0 <= fraction <= 1.0:
            self.skip("the fraction is not between 0 and 100 %", place)
        elif not (0.0 < T < math.inf and math.isfinite(value) and (value > 0.0 or prop.is_signed)):
            self.skip("the temperature or the value is not a positive number", place)
        elif salts and not prop.is_temperature:
            self.skip(f"{salts[0]} is a salt or an ionic liquid, not a solvent", place)
        elif (isinstance(prop, EquilibriumProperty) or prop.is_temperature) and len(present) == 1:
            self.skip("a pure end point, which says nothing about the mixing", place)
        else:
            x = (
                1.0
                if len(present) == 1
                else _mole_fraction(present, scale, fraction, T_REFERENCE if prop.is_temperature else T)
            )
            value = unit.to_si(number, x * present[0].MW + (1.0 - x) * present[-1].MW)
            CASs = [*(c.CAS for c in present), ""]
            self.records.setdefault(prop.name, []).append(
                (CASs[0], CASs[1], "", x, 1.0 - x, 0.0, T, value, self.source)
            )

    def tables(self) -> dict[PureProperty, pd.DataFrame]:
        return {
            prop: tidy(pd.DataFrame(self.records[prop.name], columns=COLUMNS))
            for prop in FITTED_PROPERTIES
            if prop.name in self.records
        }

    def skipped_lines(self) -> list[str]:
        lines = []
        for reason, count in self.skipped.items():
            places = self.places.get(reason, [])
            where = f" ({'; '.join(places[:5])}{'; ...' if len(places) > 5 else ''})" if places else ""
            lines.append(f"skipped {count}: {reason}{where}")
        return lines


def _mole_fraction(compounds: Sequence[Compound], scale: str, fraction: float, T: float) -> float:
    if scale == "volume":
        sizes = [catalog_liquid(c.CAS, current_library()).volume(T, P_AMBIENT) for c in compounds]
    else:
        sizes = [c.MW if scale == "mass" else 1.0 for c in compounds]
    return weighted_fractions([fraction, 1.0 - fraction], [1.0 / size for size in sizes])[0]
