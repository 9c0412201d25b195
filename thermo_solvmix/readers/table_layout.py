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
    """Whether a row has two numbers or more, and is neither a comment nor a heading such as "T = 298 K"."""
    return sum(map(looks_numeric, row)) >= 2 and not row[0].startswith("#") and not any("=" in cell for cell in row[:2])


def _is_wide_header(row: list[str], following: list[str]) -> bool:
    """Whether a row is a wide table's top one: its corner is empty or a label, and a number stands below that."""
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
    """Turn a wide table, with temperatures one way and fractions the other, into one with a line for each cell."""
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
    """Whether a row above the first full one belongs to the body: a row with gaps, or a block's heading."""
    kinds = sum(bool(parse_header(cell).kind) for cell in row if cell.lower() not in MISSING)
    heading, rest = read_heading(" ".join(row).strip(), knows)
    return (any(map(looks_numeric, row)) and not kinds) or bool(heading and not rest and kinds < 2)


def _column_headed(text: str, headers: Sequence[Header]) -> int:
    """The one column that has this header or this number, or else whose header starts so."""
    wanted = text.lower()
    places = [k for k, header in enumerate(headers) if wanted in (header.text.lower(), str(k + 1))]
    places = places or [k for k, header in enumerate(headers) if header.text.lower().startswith(wanted)]
    if len(places) != 1:
        found = ", ".join(repr(header.text) for header in headers)
        raise ValueError(f"{'several columns are' if places else 'no column is'} headed {text!r}; there are {found}")
    return places[0]


def _with_roles(layout: Layout, roles: Mapping[str, Sequence[str]]) -> Layout:
    """The layout with the roles that the user gives to columns. Each such role is taken from all other columns."""
    chosen = {}
    for role, texts in roles.items():
        for text in texts:
            k = _column_headed(plain(text), layout.headers)
            chosen[k] = with_role(layout.headers[k], role)
    taken = {header.kind for header in chosen.values()} - {"", "component"}
    others = [Header(header.text, "") if header.kind in taken else header for header in layout.headers]
    return layout._replace(headers=[chosen.get(k, header) for k, header in enumerate(others)])


def _by_property(layout: Layout) -> Layout:
    """Where one column names the property and another has its value, give each property a column of its own."""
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
    lines = []
    for line, own_header in zip(layout.lines, own):
        values = [line.cells[value] if header == own_header else ABSENT for header in added]
        lines.append(Line(line.place, [line.cells[k] for k in kept] + values))
    return Layout([*(layout.headers[k] for k in kept), *added], lines)


def _filled_lines(grid: Grid) -> list[Line]:
    """The rows that are not empty, in the columns that the table uses. A lone text outside those moves to the first."""
    width = max(map(len, grid), default=0)
    rows = [row + [""] * (width - len(row)) for row in grid]
    table_rows = [row for row in rows if sum(map(bool, row)) > 1]
    used = [k for k in range(width) if any(row[k] for row in table_rows)]
    lines = []
    for number, row in enumerate(rows, 1):
        cells = [row[k] for k in used]
        if not any(cells):
            cells = [" ".join(row).strip(), *[""] * (len(used) - 1)]
        if any(row):
            lines.append(Line(f"line {number}", cells))
    return lines


def find_layout(grid: Grid, roles: Mapping[str, Sequence[str]], knows: Callable[[str], bool]) -> Layout:
    """The table in a grid, as a long one. `roles` are those of `--column`, and `knows` tells a compound's name."""
    lines = _filled_lines(grid)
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
