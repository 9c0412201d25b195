"""Which columns hold the measured values, and in which units."""

import re
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
import pandas as pd

from ..properties import BUBBLE_PRESSURE, FITTED_PROPERTIES, VAPOR_PRESSURE, Property, Quantity
from . import units
from .headers import Header
from .table import Table

_VAPOR_COLUMN = re.compile(r"(?:y|γ|gamma)(?![a-z])")
"""The header of a vapour's composition or an activity coefficient, which stand beside bubble points unfitted."""
_BY_NAME = {prop.name: prop for prop in FITTED_PROPERTIES}
ValueColumns: TypeAlias = dict[int, tuple[Quantity, units.Unit]]


def _unit(table: Table, header: Header, prop: Quantity, is_only_property: bool) -> units.Unit:
    """The unit of a column of values, from its header or from the user's option. The two must not disagree."""
    given, option = table.hints.unit_for(header.kind)
    if given and prop.spelling.si_unit and (is_only_property or (not header.unit and units.is_unit(given, prop))):
        unit = units.unit_of(given, prop)
        # The option is the remedy for a unit that cannot be read.
        is_stated = header.unit and units.is_unit(header.unit, prop)
        if is_stated and not np.allclose(units.unit_of(header.unit, prop), unit, atol=0.0):
            raise ValueError(f"the column {header.text!r} says {header.unit}, but {option} says {given}")
        return unit
    remedy = "put it in the header" if given else f"add {option}, such as {option} {prop.spelling.example_unit}"
    if prop.spelling.si_unit and not header.unit:
        raise ValueError(f"the column {header.text!r} has no unit; {remedy}")
    try:
        return units.unit_of(header.unit, prop)
    except ValueError as error:
        raise ValueError(
            f"the column {header.text!r}: {error}; mend the header{'' if given else ' or add --unit'}"
        ) from None


def _with_units(table: Table, found: Mapping[int, Quantity]) -> ValueColumns:
    """Each column's property and unit. A column that cannot be read is passed over, unless no other can be read."""
    columns: ValueColumns = {}
    faults: dict[int, ValueError] = {}
    for k, prop in found.items():
        try:
            unit = _unit(table, table.headers[k], prop, len(set(found.values())) == 1)
            low, high = prop.priors.limits if isinstance(prop, Property) else (-np.inf, np.inf)
            # A molar mass of 50 g/mol and water's density are near enough to tell a wrong unit.
            typical = unit.to_si(pd.Series(table.column_values(k)).median(), 50.0) * (1e3 if unit.is_kinematic else 1.0)
            if len(found) > 1 and not low <= typical <= high:
                raise ValueError(f"no liquid has the {prop.label} in {table.headers[k].text!r}; check the unit")
            columns[k] = prop, unit
        except ValueError as error:
            faults[k] = error
    if not columns:
        raise next(iter(faults.values()))
    for k, fault in faults.items():
        reason = str(fault).removeprefix(f"the column {table.headers[k].text!r}").lstrip(": ")
        table.pass_over(k, reason.partition(";")[0])  # without the advice
    return columns


def _unnamed(table: Table) -> dict[int, Quantity]:
    """The columns of values and their property, in a table where no header names a property."""
    wanted = table.hints.wanted()
    unnamed = table.columns("value")
    unread = [k for k in table.columns("") if table.is_numeric(k) and not _VAPOR_COLUMN.match(table.headers[k].text)]
    if wanted and wanted.is_temperature and not unnamed and table.columns("temperature"):
        return dict.fromkeys(table.columns("temperature"), wanted)
    # A pressure is the measured value if the user says so, or if the table has nothing else.
    has_fraction = bool(table.columns("fraction", "amount"))
    may_be_value = wanted in (VAPOR_PRESSURE, BUBBLE_PRESSURE) or (wanted is None and not (unread and has_fraction))
    pressures = table.columns("pressure")
    if pressures and may_be_value and not unnamed:
        return dict.fromkeys(pressures, wanted or (BUBBLE_PRESSURE if has_fraction else VAPOR_PRESSURE))
    replicates = [k for k in unread if re.match(r"run|rep|trial|reading|meas", table.headers[k].text, re.IGNORECASE)]
    candidates = unnamed or (replicates if len(replicates) > 1 else unread)
    if not candidates and not wanted and table.columns("temperature") and has_fraction:
        raise ValueError("a table of boiling points needs its pressure: add a column for it, or -P")
    if not candidates or (candidates is unread and len(candidates) > 1):
        role = table.hints.property or "PROPERTY"
        every = table.listed(range(len(table.headers)))
        raise ValueError(
            f"cannot tell which column holds the {wanted.label if wanted else 'values'}: {every}; "
            f"add --column {role}=HEADER"
        )
    if not wanted:
        raise ValueError(f"cannot tell which property {table.listed(candidates[:1])} holds; add --property")
    return dict.fromkeys(candidates, wanted)


def _pass_over_derived(table: Table, columns: ValueColumns, places: list[int]) -> list[int]:
    """Of several columns of one property, pass over the means and the kinematic ones. Returns those that are left."""
    label = columns[places[0]][0].label
    means = [k for k in places if table.headers[k].is_mean]
    kinematic = [k for k in places if columns[k][1].is_kinematic]
    for derived, reason in ((means, "a mean"), (kinematic, "kinematic")):
        rest = [k for k in places if k not in derived]
        if not rest:
            continue
        for k in places:
            if k in derived:
                table.pass_over(k, f"{reason}, beside the {label} itself")
                del columns[k]
        places = rest
    return places


def _check_replicates(table: Table, columns: ValueColumns) -> None:
    """Several columns of one property count as replicates; ValueError if they differ too much for that."""
    groups: dict[tuple[Quantity, str], list[int]] = {}
    for k, (prop, _) in columns.items():
        if not table.headers[k].is_own_row:
            groups.setdefault((prop, table.headers[k].temperature), []).append(k)
    for (prop, _), places in groups.items():
        places = _pass_over_derived(table, columns, places)
        values = pd.DataFrame({k: columns[k][1].factor * table.column_values(k) + columns[k][1].zero for k in places})
        spreads = (values.max(axis=1) - values.min(axis=1)) / values.abs().max().max()
        if spreads.median() > 0.2 * prop.misread_threshold:
            raise ValueError(
                f"the columns {table.listed(places)} hold the same property, and differ too much for replicates; "
                f"choose with --column {prop.name}=HEADER"
            )


def value_columns(table: Table) -> ValueColumns:
    """The columns of measured values, each with its property and its unit."""
    wanted = table.hints.wanted()
    for k in table.columns(*_BY_NAME):
        if not table.has_numbers(k):
            table.pass_over(k, "no numbers")
    named = {k: _BY_NAME[table.headers[k].kind] for k in table.columns(*_BY_NAME)}
    found = {k: prop for k, prop in named.items() if wanted in (None, prop)}
    columns = _with_units(table, found or _unnamed(table))
    _check_replicates(table, columns)
    return columns
