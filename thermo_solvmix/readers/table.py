"""A long table's cells as numbers."""

from collections.abc import Iterable

import numpy as np

from ..equations.elementwise import Array
from .blocks import Layout, Line
from .cells import decimal_mark, looks_numeric, split_cell, to_float
from .headers import Header
from .hints import Hints


class Unusable(Exception):
    """One value cannot be used; the message is the reason."""


def agreed(option: str, given: str | None, stated: str | None, header: Header) -> str | None:
    """What an option gives or a header states; ValueError if they contradict each other."""
    if given and stated and given != stated:
        raise ValueError(f"the column {header.text!r} says {stated}, but {option} says {given}")
    return given or stated


class Table:
    """The headers and lines of a long table, with each column's decimal mark. Columns are known by their index `k`."""

    def __init__(self, layout: Layout, hints: Hints) -> None:
        self.headers = layout.headers
        self.lines = layout.lines
        self.hints = hints
        self.rows = [line for line in self.lines if not line.cells[0].startswith("#")]
        in_file = decimal_mark(cell for line in self.rows for cell in line.cells)
        self.marks = [
            hints.decimal or decimal_mark(line.cells[k] for line in self.rows) or in_file
            for k in range(len(self.headers))
        ]
        self.passed_over: dict[int, str] = {}
        """By column, the reason why it is not used, where there is one to give."""

    def columns(self, *kinds: str) -> list[int]:
        return [k for k, header in enumerate(self.headers) if header.kind in kinds]

    def pass_over(self, k: int, reason: str) -> None:
        self.headers[k] = Header(self.headers[k].text, "unused")
        self.passed_over[k] = reason

    def listed(self, columns: Iterable[int]) -> str:
        return ", ".join(repr(self.headers[k].text) for k in columns)

    def has_numbers(self, k: int) -> bool:
        return any(split_cell(line.cells[k])[0] for line in self.rows)

    def is_numeric(self, k: int) -> bool:
        """Whether a column has plain numbers, which one of dates or of sample names has not."""
        return any(looks_numeric(line.cells[k]) for line in self.rows)

    def column_values(self, k: int) -> Array:
        """A column's numbers, NaN where there is none, with any doubt about the decimal mark left for later."""
        numbers = (split_cell(line.cells[k])[0] for line in self.rows)
        return np.array([to_float(number, self.marks[k] or ".") if number else None for number in numbers], dtype=float)

    def number(self, line: Line, k: int) -> tuple[float, str]:
        """The number in a cell, and the text after it."""
        what = self.headers[k].text
        if not line.cells[k]:
            raise Unusable(f"a blank cell in {what!r}")
        number, rest = split_cell(line.cells[k])
        try:
            value = to_float(number, self.marks[k]) if number else None
        except ValueError as error:
            raise ValueError(f"{line.place}, {what!r}: {error}") from None
        if value is None:
            raise Unusable(f"no number in {what!r}")
        return value, rest

    def bare(self, line: Line, k: int, *allowed: str) -> tuple[float, str]:
        """The number in a cell, and the text after it, which must be the column's unit or among the `allowed`."""
        value, rest = self.number(line, k)
        header = self.headers[k]
        if rest and rest not in (*allowed, header.unit) and not header.text.endswith((f"({rest})", f" / {rest}")):
            raise Unusable(f"text after the number in {header.text!r}")
        return value, rest
