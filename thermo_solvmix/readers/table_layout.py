"""Finding the table in a grid of cells, and turning a wide one into a long one."""

from collections.abc import Callable, Mapping, Sequence

from ..properties import PROPERTIES
from .blocks import MISSING, Layout, Line, filled_down, read_heading, with_headings
from .cells import Grid, looks_numeric, split_cell
from .headers import Header, parse_header, with_role
from .units import plain

ABSENT = "\0"
"""Stands in a cell for which a row has no value, and need have none."""


def _is_data(row: list[str]) -> bool:
    return sum(map(looks_numeric, row)) >= 2 and not row[0].startswith("#") and not any("=" in cell for cell in row[:2])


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
                units = ["" if unit in ("-", header.unit) else unit for unit, header in zip(rows[k], above)]
                return [parse_header(f"{name} {unit}".strip()) for name, unit in zip(rows[k - 1], units)]
        elif sum(map(bool, rows[k])) >= 2:
            return headers
    raise ValueError("the table has no header row; add one such as 'T / °C, x1, density / g/cm3'")


def _titled_value(titles: list[list[str]]) -> Header:
    """A wide table's property and unit, if a cell above it gives them in the manner of a header."""
    found = [parse_header(cell) for row in titles for cell in row]
    named = [h for h in found if h.kind in [prop.name for prop in PROPERTIES]]
    return named[0] if len(named) == 1 and len(named[0].unit) < 14 else Header("the body of the table", "value")


def _melt(top: Line, body: Layout, titles: list[list[str]]) -> Layout:
    corner = top.cells[0].replace("\\", "|").split("|")
    side = parse_header(corner[0].strip())
    labels = [parse_header(cell.strip()) for cell in (*corner[1:], *(cell for row in titles[-1:] for cell in row))]
    if side.kind != "temperature" and side.kind != "fraction":
        side = Header(top.cells[0] or "the first column", "fraction")
    across = "fraction" if side.kind == "temperature" else "temperature"
    along = next((label for label in labels if label.kind == across), Header("the top row", across))
    width = len(top.cells)
    lines = [
        Line(f"{line.place}, column {k + 1}", [line.cells[0], top.cells[k], line.cells[k], *line.cells[width:]])
        for line in body.lines
        for k in range(1, len(top.cells))
        if top.cells[k] or line.cells[k]
        if split_cell(line.cells[0])[0] or k == 1
    ]
    return Layout([side, along, _titled_value(titles), *body.headers[width:]], lines)


def _is_below_header(row: list[str], knows: Callable[[str], bool]) -> bool:
    kinds = sum(bool(parse_header(cell).kind) for cell in row if cell.lower() not in MISSING)
    heading, rest = read_heading(" ".join(row).strip(), knows)
    return (any(map(looks_numeric, row)) and not kinds) or bool(heading and not rest and kinds < 2)


def _with_roles(layout: Layout, roles: Mapping[str, Sequence[str]]) -> Layout:
    """A role that the user gives to a column is taken from all others."""
    headers, chosen = list(layout.headers), {}
    for role, wanted in roles.items():
        for text in map(plain, wanted):
            places = [k for k, h in enumerate(headers) if text.lower() in (h.text.lower(), str(k + 1))]
            places = places or [k for k, h in enumerate(headers) if h.text.lower().startswith(text.lower())][:2]
            if len(places) != 1:
                found = ", ".join(repr(header.text) for header in headers)
                raise ValueError(
                    f"{'several columns are' if places else 'no column is'} headed {text!r}; there are {found}"
                )
            chosen[places[0]] = with_role(headers[places[0]], role)
    taken = {header.kind for header in chosen.values()} - {"", "component"}
    return layout._replace(
        headers=[chosen.get(k) or (Header(h.text, "") if h.kind in taken else h) for k, h in enumerate(headers)]
    )


def _by_property(layout: Layout) -> Layout:
    """Give each property of a column of their names a column of its own."""
    places = {header.kind: k for k, header in reversed(list(enumerate(layout.headers)))}
    if "name" not in places or "value" not in places:
        return layout
    value = places["value"]

    def header_of(line: Line) -> Header:
        unit = line.cells[places["unit"]] if "unit" in places else layout.headers[value].unit
        name = line.cells[places["name"]].replace("_", " ")
        return parse_header(f"{name} ({unit})" if unit not in MISSING else name)._replace(is_own_row=True)

    own = [header_of(line) for line in layout.lines]
    added = [header for header in dict.fromkeys(own) if header.text]
    kept = [k for k in range(len(layout.headers)) if k not in (value, places["name"], places.get("unit"))]
    lines = [
        Line(
            line.place,
            [*(line.cells[k] for k in kept), *(line.cells[value] if header == mine else ABSENT for header in added)],
        )
        for line, mine in zip(layout.lines, own)
    ]
    return Layout([*(layout.headers[k] for k in kept), *added], lines)


def find_layout(grid: Grid, roles: Mapping[str, Sequence[str]], knows: Callable[[str], bool]) -> Layout:
    """`roles` are those of `--column`, and `knows` tells a compound's name."""
    width = max(map(len, grid), default=0)
    rows = [row + [""] * (width - len(row)) for row in grid]
    used = [k for k in range(width) if any(row[k] for row in rows if sum(map(bool, row)) > 1)]
    lines = [
        Line(
            f"line {n}",
            [row[k] for k in used] if any(row[k] for k in used) else [" ".join(row).strip(), *[""] * (len(used) - 1)],
        )
        for n, row in enumerate(rows, 1)
        if any(row)
    ]
    first = next((k for k, line in enumerate(lines) if _is_data(line.cells)), None)
    if first is None:
        raise ValueError("found no table of numbers")
    above = [line.cells for line in lines[:first]]
    # A long table's first row with an empty first cell looks the same, but has a full header above it.
    is_long = any(sum(bool(parse_header(cell).kind) for cell in row) >= 3 for row in above[-1:])
    if not is_long and first + 1 < len(lines) and _is_wide_header(lines[first].cells, lines[first + 1].cells):
        top = [Header(cell, "temperature") for cell in lines[first].cells]
        body = with_headings(Layout(top, lines[first + 1 :]), [*above, lines[first].cells], knows)
        return _melt(lines[first], body, above)
    # A first data row may have gaps, and then does not look like one; a heading may stand before it.
    while first > 1 and _is_below_header(lines[first - 1].cells, knows):
        first -= 1
    above = [line.cells for line in lines[:first]]
    layout = _with_roles(Layout(_header_above(above), lines[first:]), roles)
    return _by_property(filled_down(with_headings(layout, above, knows)))
