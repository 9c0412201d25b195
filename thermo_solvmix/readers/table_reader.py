"""From a long table to measurements. What the headers and the hints leave open is an error."""

import math
import re
from collections.abc import Sequence

import numpy as np

from ..compounds.names import Compound, compound
from ..liquids.thermo_objects import thermo_objects
from ..packs.library import current_library
from ..properties import BUBBLE_PRESSURE, FITTED_PROPERTIES, VAPOR_PRESSURE, PureProperty
from . import units
from .cells import Grid, decimal_mark, looks_numeric, split_cell, to_float
from .headers import Header
from .reading import MAX_PRESSURE, Hints, Reading
from .rows import model_values, relative_misses
from .table_layout import Line, find_layout

_VAPOR_COLUMN = re.compile(r"(?:y|γ|gamma)(?![a-z])")
"""What stands beside bubble points, and is not fitted."""
DECISIVE = 4.0
"""An unlabelled temperature is taken in a unit only if the values then agree this many times better with the model."""


class _Unusable(Exception):
    """One value cannot be used; the message is the reason."""


def _agreed(option: str, given: str | None, stated: str | None, header: Header) -> str | None:
    if given and stated and given != stated:
        raise ValueError(f"the column {header.text!r} says {stated}, but {option} says {given}")
    return given or stated


class TableReader:
    def __init__(self, grid: Grid, source: str, hints: Hints) -> None:
        (self.headers, self.lines), self.hints, self.source = find_layout(grid), hints, source
        if hints.P is not None and not self._columns("pressure", BUBBLE_PRESSURE.name, VAPOR_PRESSURE.name):
            self.headers.append(Header("-P", "pressure", "Pa"))
            self.lines = [
                Line(line.place, [*line.cells, f"{hints.P:.0f}" if any(map(looks_numeric, line.cells)) else ""])
                for line in self.lines
            ]
        in_file = decimal_mark(cell for line in self.lines for cell in line.cells)
        self.marks = [
            hints.decimal or decimal_mark(line.cells[k] for line in self.lines) or in_file
            for k in range(len(self.headers))
        ]
        self.values = self._value_columns()
        self.temperature = self._only("temperature")
        boils = any(prop in (VAPOR_PRESSURE, BUBBLE_PRESSURE) for prop, _ in self.values.values())
        self.pressure = None if boils else self._only("pressure")
        self.names = {self.headers[k].component: k for k in self._columns("component")}
        self.scale = "mole"
        self.fractions = self._fraction_columns()
        self.percent = {k: self._is_percent(k) for k in self.fractions}

    def _columns(self, *kinds: str) -> list[int]:
        return [k for k, header in enumerate(self.headers) if header.kind in kinds]

    def _has_numbers(self, k: int) -> bool:
        return any(split_cell(line.cells[k])[0] for line in self.lines)

    def _only(self, kind: str) -> int | None:
        columns = self._columns(kind)
        labelled = [k for k in columns if self.headers[k].unit]
        # The same quantity in two units is harmless; twice in one unit, it is two quantities.
        if len({self.headers[k].unit for k in columns}) < len(columns):
            raise ValueError(f"there are several {kind} columns: {self._listed(columns)}; keep one")
        return next(iter(labelled or columns), None)

    def _listed(self, columns: Sequence[int]) -> str:
        return ", ".join(repr(self.headers[k].text) for k in columns)

    def _value_columns(self) -> dict[int, tuple[PureProperty, units.Unit]]:
        """The property and the unit of each column of values."""
        wanted, unnamed = self.hints.wanted(), self._columns("value")
        by_name = {prop.name: prop for prop in FITTED_PROPERTIES}
        found = {k: by_name[self.headers[k].kind] for k in self._columns(*by_name)}
        if wanted:
            found = {k: prop for k, prop in found.items() if prop == wanted}
        # A pressure is the measured value if the user says so, or if the table has nothing else.
        unread = [
            k for k in self._columns("") if not _VAPOR_COLUMN.match(self.headers[k].text) and self._has_numbers(k)
        ]
        may_be_value = wanted in (VAPOR_PRESSURE, BUBBLE_PRESSURE) or (
            wanted is None and not (unread and self._columns("fraction"))
        )
        if not found and wanted and wanted.is_temperature:
            found = dict.fromkeys(self._columns("temperature"), wanted)
        if not found and not unnamed and may_be_value:
            found = dict.fromkeys(
                self._columns("pressure"), wanted or (BUBBLE_PRESSURE if self._columns("fraction") else VAPOR_PRESSURE)
            )
        if not found:
            candidates = unnamed or [k for k in self._columns("") if self._has_numbers(k)]
            if not candidates or (not unnamed and len(candidates) > 1):
                every = self._listed(range(len(self.headers)))
                raise ValueError(
                    f"cannot tell which column holds the {self.hints.property or 'values'}: {every}; "
                    "name it in its header or add --property"
                )
            if not wanted and not unnamed and not unread:
                raise ValueError("a table of boiling points needs its pressure: add a column for it, or -P")
            if not wanted:
                raise ValueError(f"cannot tell which property {self._listed(candidates[:1])} holds; add --property")
            found = dict.fromkeys(candidates, wanted)
        kinds = [(prop, self.headers[k].temperature) for k, prop in found.items()]
        if twice := [k for k, kind in zip(found, kinds) if kinds.count(kind) > 1]:
            raise ValueError(f"the columns {self._listed(twice)} hold the same property; keep one")
        return {k: (prop, self._factor(self.headers[k], prop, len(set(found.values())))) for k, prop in found.items()}

    def _factor(self, header: Header, prop: PureProperty, properties: int) -> units.Unit:
        given = self.hints.unit
        if given and prop.spelling.si_unit:
            if not header.unit or properties == 1:
                factor = units.unit_of(given, prop)
                try:
                    stated = units.unit_of(header.unit, prop) if header.unit else factor
                except ValueError:  # --unit is the remedy for a unit that cannot be read
                    return factor
                if not np.allclose(stated, factor, atol=0.0):
                    raise ValueError(f"the column {header.text!r} says {header.unit}, but --unit says {given}")
                return factor
        elif prop.spelling.si_unit and not header.unit:
            raise ValueError(
                f"the column {header.text!r} has no unit; add --unit, such as --unit {prop.spelling.example_unit}"
            )
        try:
            return units.unit_of(header.unit, prop)
        except ValueError as error:
            raise ValueError(f"the column {header.text!r}: {error}; mend the header or add --unit") from None

    def _fraction_columns(self) -> list[int]:
        """Those of one scale: --by's, else the first column's."""
        columns = self._columns("fraction")
        if not columns and self.hints.by and len(self.hints.components) == 2:
            columns = [k for k in self._columns("") if k not in self.values and split_cell(self.lines[0].cells[k])[0]]
            if len(columns) > 1 and not all(self._is_compound(self.headers[k].text) for k in columns):
                raise ValueError(f"cannot tell which of {self._listed(columns)} is the fraction; head it x1, w1 or wt%")
            for k in columns:
                text = self.headers[k].text
                self.headers[k] = Header(text, "fraction", component=text if self._is_compound(text) else "")
        if not columns:
            return []
        scales = [self.headers[k].scale for k in columns]
        first = self.headers[columns[0]]
        scale = (
            self.hints.by
            if self.hints.by in scales
            else _agreed("--by", self.hints.by, next(filter(None, scales), None), first)
        )
        if scale is None:
            raise ValueError(
                f"the column {first.text!r} does not say which fraction it is; add --by mole, mass or volume"
            )
        self.scale = scale
        return [k for k, own in zip(columns, scales) if own == (scale if scale in scales else None)]

    def _is_compound(self, text: str) -> bool:
        try:
            return compound(text) in map(compound, self.hints.components)
        except ValueError:
            return False

    def _is_percent(self, k: int) -> bool:
        bare = [number for number, rest in (split_cell(line.cells[k]) for line in self.lines) if number and not rest]
        numbers = [to_float(number, self.marks[k] or ".") for number in bare]
        shares = [number for number in numbers if number]
        # No fraction exceeds 1; a lone such value is a faulty row rather than a sign of percentages.
        return self.headers[k].percent or sum(share > 1.0 for share in shares) > 0.4 * len(shares)

    def _number(self, line: Line, k: int) -> tuple[float, str]:
        what = self.headers[k].text
        if not line.cells[k]:
            raise _Unusable(f"a blank cell in {what!r}")
        number, rest = split_cell(line.cells[k])
        try:
            value = to_float(number, self.marks[k]) if number else None
        except ValueError as error:
            raise ValueError(f"{line.place}, {what!r}: {error}") from None
        if value is None:
            raise _Unusable(f"no number in {what!r}")
        return value, rest

    def _bare(self, line: Line, k: int, *allowed: str) -> tuple[float, str]:
        value, rest = self._number(line, k)
        if rest and rest not in allowed:
            raise _Unusable(f"text after the number in {self.headers[k].text!r}")
        return value, rest

    def _compounds(self, line: Line) -> list[Compound]:
        if self.names:
            if "3" in self.names and line.cells[self.names["3"]]:
                raise _Unusable("only pure liquids and binaries are fitted")
            try:
                found = [compound(line.cells[k]) for _, k in sorted(self.names.items()) if line.cells[k]]
            except ValueError as error:
                raise _Unusable(str(error)) from None
            if self.hints.components and not set(found) <= set(map(compound, self.hints.components)):
                raise _Unusable("other compounds than --components")
            return found
        named = [self._named(k) for k in self.fractions]
        found = [compound(ID) for ID in self.hints.components] or list(dict.fromkeys(c for c in named if c))
        if len(set(found)) != (2 if self.fractions else 1):
            if not self.fractions and found:
                raise ValueError("there are two components but no fraction column; head it x1, w1 or wt%, or add --by")
            where = f"the column {self._listed(self.fractions)} does" if self.fractions else "the headers do"
            raise ValueError(f"{where} not name the components; add --components {'A B' if self.fractions else 'A'}")
        return found

    def _named(self, k: int) -> Compound | None:
        name = self.headers[k].component
        try:
            return None if name in ("", "1", "2", "3") else compound(name)
        except ValueError as error:
            raise ValueError(f"the column {self.headers[k].text!r}: {error}") from None

    def _first_fraction(self, line: Line, compounds: list[Compound]) -> float:
        if len(compounds) == 1:
            return 1.0
        shares = []
        for k in self.fractions:
            header, named = self.headers[k], self._named(k)
            if named and named not in compounds:
                raise ValueError(f"the column {header.text!r} names {named.name}, which is not among --components")
            value, rest = self._bare(line, k, "%")
            share = value / 100.0 if rest or self.percent[k] else value
            if header.component == "3":
                if share:
                    raise _Unusable("only pure liquids and binaries are fitted")
            else:
                shares.append(1.0 - share if named == compounds[1] or header.component == "2" else share)
        if not shares or max(shares) - min(shares) > 0.011:
            raise _Unusable("the fractions do not sum to 1")
        return shares[0]

    def _temperature(self, line: Line, k: int, unit: str | None) -> float:
        if self.headers[k].temperature:
            return units.parse_temperature(self.headers[k].temperature)
        if self.temperature is None:
            if self.hints.T is None:
                raise ValueError("there is no temperature column; head it 'T / °C', or add -T for a single temperature")
            return self.hints.T
        value, rest = self._number(line, self.temperature)
        unit = units.temperature_unit(rest) if rest else unit
        if unit is None:
            raise _Unusable("a temperature without a known unit")
        return round(units.to_kelvin(value, unit), 9)

    def _read(self, unit: str | None) -> Reading:
        reading = Reading(self.source)
        for line in self.lines:
            if not any(split_cell(cell)[0] for cell in line.cells) or line.cells[0].startswith("#"):
                reading.skip("a row of text", line.place)
                continue
            for k, (prop, factor) in self.values.items():
                try:
                    value, compounds = self._bare(line, k, self.headers[k].unit)[0], self._compounds(line)
                    if self.pressure is not None and self._pascals(line, self.pressure) > MAX_PRESSURE:
                        raise _Unusable("not at ambient pressure")
                    fraction = self._first_fraction(line, compounds)
                    T = 0.0 if prop.is_temperature else self._temperature(line, k, unit)
                    reading.add(prop, compounds, self.scale, fraction, T, value, factor, line.place)
                except _Unusable as reason:
                    reading.skip(str(reason), line.place)
        return reading

    def _pascals(self, line: Line, k: int) -> float:
        if not self.headers[k].unit:
            raise ValueError(f"the column {self.headers[k].text!r} has no unit; head it 'P / kPa' or remove it")
        return self._bare(line, k)[0] * units.si_factor(self.headers[k].unit, units.PRESSURE)

    def read(self) -> Reading:
        header = None if self.temperature is None else self.headers[self.temperature]
        unit = self.hints.temperature_unit
        if header is not None:
            unit = _agreed("--temperature-unit", unit, units.temperature_unit(header.unit), header)
            needs_unit = any(
                number and not rest
                for number, rest in (split_cell(line.cells[self.temperature or 0]) for line in self.lines)
            )
        reading = self._settle_unit(header) if header and needs_unit and unit is None else self._read(unit)
        used = {*self.values, *self.fractions, *self.names.values(), self.temperature, self.pressure}
        if unused := [k for k, column in enumerate(self.headers) if k not in used and column.text]:
            reading.notes.append(f"columns not used: {self._listed(unused)}")
        if self.fractions and self.scale == "volume":
            reading.notes.append("volume fractions are taken as those before mixing, at each row's temperature")
        return reading

    def _settle_unit(self, header: Header) -> Reading:
        """For temperatures without a unit: the one unit that the evidence leaves."""
        readings = {unit: self._read(unit) for unit in units.TEMPERATURE_UNITS}
        misses = sorted((_miss(reading), unit) for unit, reading in readings.items())
        if header.unit or not (math.isfinite(misses[0][0]) and DECISIVE * misses[0][0] < misses[1][0]):
            raise ValueError(
                f"cannot tell the unit of the temperatures in {header.text!r}; add --temperature-unit K, C or F"
            )
        reading = readings[misses[0][1]]
        name = {"K": "K", "C": "°C", "F": "°F"}[misses[0][1]]
        reading.notes.append(
            f"the temperatures in {header.text!r} have no unit; only in {name} do the values make sense"
        )
        return reading


def _miss(reading: Reading) -> float:
    """The median disagreement with the shipped model; infinite if the liquids cannot exist at these temperatures."""
    misses: list[float] = []
    for prop, rows in reading.tables().items():
        for key, group in rows.groupby(["cas1", "cas2"]):
            CASs, T = [CAS for CAS in key if CAS], group.T_K.to_numpy()
            if T.min() < 150.0 or T.max() > max(thermo_objects(CAS).Tb or 500.0 for CAS in CASs) + 40.0:
                return math.inf
        deviations = np.abs(relative_misses(prop, rows, model_values(prop, rows, current_library())))
        misses += np.nan_to_num(deviations, nan=1.0).tolist()
    return float(np.median(misses)) if misses else math.inf
