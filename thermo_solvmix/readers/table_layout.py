"""Finding the table in a grid of cells, and turning a wide one into a long one."""

from typing import NamedTuple

from ..properties import PROPERTIES
from .cells import Grid, looks_numeric, split_cell
from .headers import Header, parse_header


class Line(NamedTuple):
    place: str
    cells: list[str]


class Layout(NamedTuple):
    """A long table: one state a line."""

    headers: list[Header]
    lines: list[Line]


def _is_data(row: list[str]) -> bool:
    return sum(map(looks_numeric, row)) >= 2 and not row[0].startswith("#")


def _is_wide_header(row: list[str], following: list[str]) -> bool:
    """Numbers along the top, beside a corner that is empty or a label, with numbers down the side."""
    return not looks_numeric(row[0]) and looks_numeric(following[0])


def _header_above(rows: list[list[str]]) -> list[Header]:
    """The last row that names two columns, joined with a row of units beneath it if there is one."""
    for k in reversed(range(len(rows))):
        headers = [parse_header(cell) for cell in rows[k]]
        above = [parse_header(cell) for cell in rows[k - 1]] if k else []
        if sum(bool(header.kind) for header in above) >= max(2, 1 + sum(bool(header.kind) for header in headers)):
            if sum(map(bool, rows[k])) > 1 or any(rows[k][1:]):
                units = ["" if unit == "-" else unit for unit in rows[k]]
                return [parse_header(f"{name} {unit}".strip()) for name, unit in zip(rows[k - 1], units)]
        elif sum(map(bool, rows[k])) >= 2:
            return headers
    raise ValueError("the table has no header row; add one such as 'T / °C, x1, density / g/cm3'")


def _titled_value(titles: list[list[str]]) -> Header:
    """A wide table's property and unit, if a cell above it gives them in the manner of a header."""
    found = [parse_header(cell) for row in titles for cell in row]
    named = [h for h in found if h.kind in [prop.name for prop in PROPERTIES]]
    return named[0] if len(named) == 1 and len(named[0].unit) < 14 else Header("the body of the table", "value")


def _melt(top: Line, body: list[Line], titles: list[list[str]]) -> Layout:
    corner = top.cells[0].replace("\\", "|").split("|")
    side = parse_header(corner[0].strip())
    labels = [parse_header(cell.strip()) for cell in (*corner[1:], *(cell for row in titles[-1:] for cell in row))]
    if side.kind != "temperature" and side.kind != "fraction":
        side = Header(top.cells[0] or "the first column", "fraction")
    across = "fraction" if side.kind == "temperature" else "temperature"
    along = next((label for label in labels if label.kind == across), Header("the top row", across))
    lines = [
        Line(f"{line.place}, column {k + 1}", [line.cells[0], top.cells[k], line.cells[k]])
        for line in body
        for k in range(1, len(top.cells))
        if top.cells[k] or line.cells[k]
        if split_cell(line.cells[0])[0] or k == 1
    ]
    return Layout([side, along, _titled_value(titles)], lines)


def find_layout(grid: Grid) -> Layout:
    width = max(map(len, grid), default=0)
    rows = [row + [""] * (width - len(row)) for row in grid]
    used = [k for k in range(width) if any(row[k] for row in rows if sum(map(bool, row)) > 1)]
    lines = [Line(f"line {n}", [row[k] for k in used]) for n, row in enumerate(rows, 1) if any(row[k] for k in used)]
    first = next((k for k, line in enumerate(lines) if _is_data(line.cells)), None)
    if first is None:
        raise ValueError("found no table of numbers")
    above = [line.cells for line in lines[:first]]
    # A long table's first row with an empty first cell looks the same, but has a full header above it.
    is_long = any(sum(bool(parse_header(cell).kind) for cell in row) >= 3 for row in above[-1:])
    if not is_long and first + 1 < len(lines) and _is_wide_header(lines[first].cells, lines[first + 1].cells):
        return _melt(lines[first], lines[first + 1 :], above)
    # A first data row may have gaps, and then does not look like one.
    while (
        first
        and any(map(looks_numeric, lines[first - 1].cells))
        and not any(parse_header(c).kind for c in lines[first - 1].cells)
    ):
        first -= 1
    return Layout(_header_above([line.cells for line in lines[:first]]), lines[first:])
