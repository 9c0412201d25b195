"""From a long table to measurements. What the headers and the hints leave open is an error."""

import math
import re
from collections.abc import Callable

import numpy as np

from ..packs.library import current_library
from ..properties import BUBBLE_PRESSURE, VAPOR_PRESSURE
from ..pure.thermo_objects import thermo_objects
from . import units
from .blocks import Layout, Line
from .cells import Grid, split_cell
from .composition_columns import CompositionColumns
from .headers import Header
from .hints import Hints
from .reading import MAX_PRESSURE, Reading
from .rows import model_values, relative_deviations
from .table import Table, Unusable, agreed
from .table_layout import ABSENT, find_layout
from .value_columns import value_columns

DECISIVE = 4.0
"""An unlabelled temperature is taken in a unit only if the values then agree this many times better with the model."""
_NOT_OF_THE_SAMPLE = re.compile(r"set|ambient|room|block|air|target|lab", re.IGNORECASE)
_UNIT_NAMES = {"K": "K", "C": "°C", "F": "°F"}


def _with_pressure(layout: Layout, P: float | None) -> Layout:
    """The layout with a column for the pressure of the option -P, unless it has one of its own."""
    if P is None or any(
        header.kind in ("pressure", BUBBLE_PRESSURE.name, VAPOR_PRESSURE.name) for header in layout.headers
    ):
        return layout
    lines = [Line(line.place, [*line.cells, f"{P:.0f}"]) for line in layout.lines]
    return Layout([*layout.headers, Header("-P", "pressure", "Pa")], lines)


class TableReader:
    """Finds the columns of a grid of cells, and reads its rows. `source` is the name to cite them by."""

    def __init__(self, grid: Grid, source: str, hints: Hints) -> None:
        self.table = table = Table(_with_pressure(find_layout(grid, hints.roles(), hints.knows), hints.P), hints)
        self.headers = table.headers
        self.hints = hints
        self.source = source
        self.values = value_columns(table)
        self.temperatures = self._condition("temperature", lambda unit: bool(units.temperature_unit(unit)))
        boils = any(prop in (VAPOR_PRESSURE, BUBBLE_PRESSURE) for prop, _ in self.values.values())
        self.pressures = [] if boils else self._condition("pressure", lambda unit: units.is_unit(unit, units.PRESSURE))
        self.mixture = CompositionColumns(table, self.values)

    def _condition(self, kind: str, is_unit: Callable[[str], bool]) -> list[int]:
        """The columns of the temperature or the pressure: the best one of the table, then those of the headings."""
        table = self.table
        columns = [k for k in table.columns(kind) if k not in self.values and table.has_numbers(k)]
        headings = [k for k in columns if self.headers[k].is_heading]
        columns = [k for k in columns if k not in headings]
        is_needed = kind == "temperature" and not headings and self.hints.T is None
        readable = [k for k in columns if not self.headers[k].unit or is_unit(self.headers[k].unit)]
        columns = readable or (columns if is_needed else [])  # "t / s" is a time
        columns = [k for k in columns if not _NOT_OF_THE_SAMPLE.search(self.headers[k].text)] or columns
        columns = [k for k in columns if self.headers[k].unit] or columns
        # The same quantity in two units is harmless; twice in one unit, it may be two quantities.
        alike = [k for k in columns if self.headers[k].unit == self.headers[columns[0]].unit]
        if any(np.nanmax(np.abs(table.column_values(k) - table.column_values(alike[0]))) > 0.2 for k in alike[1:]):
            raise ValueError(
                f"there are several {kind} columns: {table.listed(alike)}; choose with --column {kind}=HEADER"
            )
        return columns[:1] + headings

    def _temperature(self, line: Line, k: int, unit: str | None) -> float:
        """The temperature in K of the value in column `k` of a line. `unit` is that of bare numbers."""
        if self.headers[k].temperature:
            return units.parse_temperature(self.headers[k].temperature)
        column = next((column for column in self.temperatures if line.cells[column]), None)
        has_only_headings = all(self.headers[each].text.endswith("headings") for each in self.temperatures)
        if column is None and self.hints.T is not None and has_only_headings:
            return self.hints.T
        if not self.temperatures:
            raise ValueError("there is no temperature column; head it 'T / °C', or add -T for a single temperature")
        value, rest = self.table.number(line, self.temperatures[0] if column is None else column)
        unit = units.temperature_unit(rest) if rest else unit
        if unit is None:
            raise Unusable("a temperature without a known unit")
        return round(units.to_kelvin(value, unit), 9)

    def _pressure_unit(self, k: int) -> str:
        header = self.headers[k]
        unit = header.unit or self.hints.pressure_unit
        if not unit:
            raise ValueError(f"the column {header.text!r} has no unit; head it 'P / kPa', or add --pressure-unit")
        return unit

    def _is_ambient(self, line: Line) -> bool:
        k = next((k for k in self.pressures if line.cells[k]), None)
        if k is None:
            return True
        number, _ = self.table.bare(line, k)
        return units.unit_of(self._pressure_unit(k), units.PRESSURE).to_si(number) <= MAX_PRESSURE

    def _read(self, unit: str | None) -> Reading:
        """Every value of the table, with bare temperatures taken in `unit`. What is unusable is counted."""
        reading = Reading(self.source)
        for line in self.table.lines:
            if line.cells[0].startswith("#"):
                reading.skip("a row of text", line.place)
                continue
            for k, (prop, value_unit) in self.values.items():
                if line.cells[k] == ABSENT:
                    continue
                try:
                    number = self.table.bare(line, k, self.headers[k].unit)[0]
                    compounds, fraction = self.mixture.composition(line)
                    if not self._is_ambient(line):
                        raise Unusable("not at ambient pressure")
                    T = 0.0 if prop.is_temperature else self._temperature(line, k, unit)
                    reading.add(prop, compounds, self.mixture.scale, fraction, T, number, value_unit, line.place)
                except Unusable as reason:
                    reading.skip(str(reason), line.place)
        return reading

    def _settle_unit(self, header: Header) -> tuple[str, Reading]:
        """For temperatures without a unit: the one unit in which the values make sense, and the rows read in it."""
        readings = {unit: self._read(unit) for unit in units.TEMPERATURE_UNITS}
        ranked = sorted((_median_deviation(reading), unit) for unit, reading in readings.items())
        least, unit = ranked[0]
        second, _ = ranked[1]
        if not any(reading.records for reading in readings.values()):
            return unit, readings[unit]  # something else is amiss, which the skipped rows say
        if header.unit or not (math.isfinite(least) and DECISIVE * least < second):
            raise ValueError(
                f"cannot tell the unit of the temperatures in {header.text!r}; add --temperature-unit K, C or F"
            )
        readings[unit].notes.append(
            f"the temperatures in {header.text!r} have no unit; only in {_UNIT_NAMES[unit]} do the values make sense"
        )
        return unit, readings[unit]

    def _described(self, unit: str | None) -> dict[int, str]:
        """How each column that is used is read, in words for the user."""
        found = self.mixture.described()
        found.update({k: f"temperature, {_UNIT_NAMES[unit]}" if unit else "temperature" for k in self.temperatures})
        found.update({k: f"pressure, {self._pressure_unit(k)}" for k in self.pressures})
        for k, (prop, value_unit) in self.values.items():
            header = self.headers[k]
            name = header.unit if units.is_unit(header.unit, prop) else self.hints.unit_for(header.kind)[0]
            parts = (
                prop.label,
                name,
                header.temperature and f"at {header.temperature}",
                "times the model's density" * value_unit.is_kinematic,
            )
            found[k] = ", ".join(filter(None, parts))
        return found

    def read(self) -> Reading:
        """The table's rows, with an account of each column and of all that was left out."""
        unit = self.hints.temperature_unit
        bare = None
        for k in self.temperatures:
            unit = agreed("--temperature-unit", unit, units.temperature_unit(self.headers[k].unit), self.headers[k])
            if any(number and not rest for number, rest in (split_cell(line.cells[k]) for line in self.table.rows)):
                bare = self.headers[k]
        if bare and unit is None:
            unit, reading = self._settle_unit(bare)
        else:
            reading = self._read(unit)
        described = self._described(unit)
        for k, header in enumerate(self.headers):
            reason = self.table.passed_over.get(k)
            if header.text:
                reading.columns.append((header.text, described.get(k, f"not used: {reason}" if reason else "not used")))
        unused = [k for k, header in enumerate(self.headers) if k not in described and header.text]
        if unused:
            reading.notes.append(f"columns not used: {self.table.listed(unused)}")
        reading.notes += self.mixture.notes
        if self.mixture.scale == "volume":
            reading.notes.append("volume fractions are taken as those before mixing, at each row's temperature")
        return reading


def _median_deviation(reading: Reading) -> float:
    """The median disagreement with the shipped model; infinite if the liquids cannot exist at these temperatures."""
    deviations: list[float] = []
    for prop, rows in reading.tables().items():
        for key, group in rows.groupby(["cas1", "cas2"]):
            CASs = [CAS for CAS in key if CAS]
            T = group.T_K.to_numpy()
            if T.min() < 150.0 or T.max() > max(thermo_objects(CAS).Tb or 500.0 for CAS in CASs) + 40.0:
                return math.inf
        of_property = np.abs(relative_deviations(prop, rows, model_values(prop, rows, current_library())))
        deviations += np.nan_to_num(of_property, nan=1.0).tolist()
    return float(np.median(deviations)) if deviations else math.inf
