"""The rows that a reader has found in a file, in SI units and mole fractions."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import pandas as pd

from ..compounds.ions import component_ions
from ..compounds.names import Compound
from ..equations.conditions import P_AMBIENT, T_REFERENCE
from ..equations.elementwise import weighted_fractions, weighted_sum
from ..mixture.scales import LABEL_SCALES, from_label_scale
from ..mixture.solvent_mixture import SolventMixture
from ..model.model import Model
from ..packs.library import Library, current_library
from ..properties import ACTIVITY_QUANTITIES, BUBBLE_PRESSURE, DENSITY, FITTED_PROPERTIES, VAPOR_PRESSURE, Quantity
from .hints import FRACTIONS
from .hints import Hints as Hints  # older pickles name it here
from .rows import COLUMNS, tidy
from .units import Unit

MAX_PRESSURE = 2.5e5
"""Up to this pressure in Pa a measurement counts as ambient: a liquid's density differs by about 0.01 %."""


@dataclass
class Reading:
    """The usable rows of a file, and an account of the rest."""

    source: str
    records: dict[str, list[tuple[str, str, str, float, float, float, float, float, str]]] = field(default_factory=dict)
    skipped: Counter[str] = field(default_factory=Counter)
    """How many values were left out, by reason."""
    places: dict[str, list[str]] = field(default_factory=dict)
    """Where in the file values were left out, by reason."""
    notes: list[str] = field(default_factory=list)
    columns: list[tuple[str, str]] = field(default_factory=list)
    """Each header, and how its column was read."""

    def __setstate__(self, state: Mapping[str, object]) -> None:
        self.__dict__.update({"columns": [], **state})  # older pickles have none

    def skip(self, reason: str, place: str = "", count: int = 1) -> None:
        if count:
            self.skipped[reason] += count
        if place:
            self.places.setdefault(reason, []).append(place)

    def add(
        self,
        prop: Quantity,
        compounds: Sequence[Compound],
        scale: str,
        fraction: float,
        T: float,
        number: float,
        unit: Unit,
        place: str = "",
    ) -> None:
        """Take in one value, or count it as skipped. `fraction` is the first compound's, or its concentration."""
        value = unit.to_si(number, 1.0)  # good for the checks; a molar value gets its molar mass below
        if prop.is_temperature:
            T = value
        highest = 1.0 if scale in FRACTIONS else math.inf
        if not 0.0 <= fraction <= highest:
            return self.skip("the fraction is not between 0 and 100 %", place)
        if not (0.0 < T < math.inf and math.isfinite(value) and (value > 0.0 or prop.is_signed)):
            return self.skip("the temperature or the value is not a positive number", place)
        present = [each for each, is_present in zip(compounds, (fraction > 0.0, fraction < highest)) if is_present]
        salts = [each.name for each in present if component_ions(each.CAS)]
        if salts and not prop.is_temperature:
            return self.skip(f"{salts[0]} is a salt or an ionic liquid, not a solvent", place)
        try:
            zs = _mole_fractions(compounds, scale, fraction, T_REFERENCE if prop.is_temperature else T)
            value = unit.to_si(number, weighted_sum(zs, [each.MW for each in compounds]))
            if unit.is_kinematic:
                value *= float(_model(tuple(compounds), current_library()).evaluator(DENSITY, zs)(T, P_AMBIENT))
        except ValueError as error:
            return self.skip(str(error), place)

        CASs = [each.CAS for each, z in zip(compounds, zs) if z]
        if len(CASs) > 1:
            prop = BUBBLE_PRESSURE if prop is VAPOR_PRESSURE else prop
            record = (CASs[0], CASs[1], "", zs[0], zs[1], 0.0, T, value, self.source)
        elif prop in ACTIVITY_QUANTITIES or prop.is_temperature:
            return self.skip("a pure end point, which says nothing about the mixing", place)
        else:
            record = (CASs[0], "", "", 1.0, 0.0, 0.0, T, value, self.source)
        self.records.setdefault(prop.name, []).append(record)

    def tables(self) -> dict[Quantity, pd.DataFrame]:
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


@lru_cache(maxsize=64)
def _model(compounds: tuple[Compound, ...], library: Library) -> Model:
    return SolventMixture([c.CAS for c in compounds], library=library)._model


def _mole_fraction(compounds: Sequence[Compound], scale: str, fraction: float, T: float) -> float:
    """The first compound's mole fraction, from its fraction or concentration on a scale, at T in K."""
    model = _model(tuple(compounds), current_library())
    if scale in LABEL_SCALES:
        return from_label_scale(model, scale, [fraction], T)[0]
    if scale == "molal":
        return fraction / (fraction + 1e3 / compounds[1].MW)
    if fraction in (0.0, 1.0) or scale == "mole":
        return fraction
    sizes = [liquid.volume(T) if scale == "volume" else liquid.MW for liquid in model.blend.liquids]
    return weighted_fractions([fraction, 1.0 - fraction], [1.0 / size for size in sizes])[0]


def _mole_fractions(compounds: Sequence[Compound], scale: str, fraction: float, T: float) -> list[float]:
    if len(compounds) == 1:
        return [1.0]
    x = _mole_fraction(compounds, scale, fraction, T)
    return [x, 1.0 - x]
