"""Tables in blocks: the headings that divide them, and values that stand on a block's first row only."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from .cells import looks_numeric, split_cell
from .headers import TEMPERATURE_IN_TEXT, Header, parse_header

_FILLERS = re.compile(
    r"(?<![a-z])(?:at|and|for|system|mixtures?|binary|isotherm|(?:run|series|set|table|block) ?\w?\d*)(?![a-z])"
    r"|[#:;,.(){}\[\]=*-]",
    re.IGNORECASE,
)
_ASSIGNMENT = re.compile(r"([^=;,]+?) ?[=:] ?([-+]?\d+(?:[.,]\d+)?) ?([^\s\d;,)]*(?: [CF]\b)?)")
_PLUS = re.compile(r"\s\+\s|(?<=\(1\))\s?[+/-]\s?|(?<=[a-z])\+(?=\w)", re.IGNORECASE)
MISSING = ("", "-", "--", "n/a", "na", "nan", "n.d.", "nd")
_NUMBERED = re.compile(r"\s*[(\[]([123])[)\]]")


class Line(NamedTuple):
    place: str
    cells: list[str]


class Layout(NamedTuple):
    """A long table: one state a line."""

    headers: list[Header]
    lines: list[Line]


Heading: TypeAlias = dict[Header, str]
"""What a line of text says of the rows beneath it, as further cells."""


def _component(number: int) -> Header:
    return Header(f"component {number} in the headings", "component", component=str(number), is_heading=True)


def _components(text: str) -> Heading:
    """The compounds in a heading such as "methanol (1) + water (2)" or "{x methanol + (1 - x) water}"."""
    text = re.sub(
        r"^(?:.*: ?)?[\s#{\[]*(?:(?:system|mixtures? of|binary) )?(?:[xw] )?"
        r"|\(1 ?- ?[xw]\) ?|(?: at| system| mixtures?|[\s},;])+$",
        "",
        text,
        flags=re.IGNORECASE,
    )
    found = {}
    for position, name in enumerate(_PLUS.split(text), 1):
        number = _NUMBERED.search(name)
        found[_component(int(number[1]) if number else position)] = _NUMBERED.sub("", name).strip()
    return found if 1 < len(found) < 4 else {}


def read_heading(text: str, knows: Callable[[str], bool]) -> tuple[Heading, str]:
    """What a line of text says of the rows below it, and its words that are left. `knows` tells a compound's name."""
    heading: Heading = {}
    for match in list(_ASSIGNMENT.finditer(text)):
        words = match[1].split()
        for start in range(len(words)):
            header = parse_header(f"{' '.join(words[start:])} {match[3]}".strip())
            if header.kind in ("temperature", "pressure") or (header.kind == "fraction" and start == len(words) - 1):
                number = f"{match[2]} {header.unit}".strip() if header.kind == "temperature" else match[2]
                unit = "" if header.kind == "temperature" else header.unit
                heading[header._replace(text=f"{header.kind} in the headings", unit=unit, is_heading=True)] = number
                text = text.replace(match[0], " ".join(words[:start]) + " ")
                break
    temperatures = TEMPERATURE_IN_TEXT.findall(text)
    is_a_range = re.search(r"\d ?(?:to|-|and) ?\d", text)
    if len(temperatures) == 1 and not is_a_range:
        heading[Header("temperature in the headings", "temperature", is_heading=True)] = " ".join(temperatures[0])
        text = TEMPERATURE_IN_TEXT.sub(" ", text)
    names = _components(text)
    if names and (any(map(knows, names.values())) or _NUMBERED.search(text)):
        return {**heading, **names}, ""
    return heading, _FILLERS.sub(" ", text).strip()


def _text_of(cells: Sequence[str]) -> str:
    """A row's cells as one text. Between two digits a comma is put back, since it may have split a name or a number."""
    return re.sub(r"(?<=\d) (?=\d)", ",", " ".join(filter(None, cells)))


def _is_text(cells: Sequence[str], numeric: Collection[int]) -> bool:
    """Whether a row is a heading or a comment rather than data. `numeric` are the columns of numbers."""
    filled = [cell for cell in cells if cell]
    numbers = [k for k in numeric if split_cell(cells[k])[0] and not re.search(r"[a-z]{3}", cells[k])]
    if filled[0].startswith("#") or not numbers:
        return True
    if len(filled) == 1 and TEMPERATURE_IN_TEXT.fullmatch(filled[0]):
        return True
    return len(numbers) < 2 and any("=" in cell or " + " in cell for cell in filled)


def _title(titles: Sequence[Sequence[str]], headers: Sequence[Header], knows: Callable[[str], bool]) -> Heading:
    """What the text above the header says of the temperature, pressure or compounds, where no column does."""
    kinds = {header.kind for header in headers} | {"temperature" for header in headers if header.temperature}
    heading: Heading = {}
    for row in titles:
        found = read_heading(_text_of(row), knows)[0]
        is_sure = all(knows(name) for header, name in found.items() if header.kind == "component")
        for header, cell in found.items():
            if header.kind not in kinds and (is_sure or header.kind != "component"):
                heading[header] = cell
    return heading


def _repeats_header(cells: Sequence[str], header_rows: Sequence[Sequence[str]]) -> bool:
    return any([cell.lower() for cell in cells] == [cell.lower() for cell in row] for row in header_rows)


def with_headings(layout: Layout, above: Sequence[Sequence[str]], knows: Callable[[str], bool]) -> Layout:
    """Turn the headings into columns. `above` are the rows before the first of numbers, with the header among them."""
    headers, lines = layout
    numeric = [k for k in range(len(headers)) if any(looks_numeric(line.cells[k]) for line in lines)]
    is_text = [_is_text(line.cells, numeric) for line in lines]
    last = max((k for k, flag in enumerate(is_text) if not flag), default=0)
    titles = [row for row in above if sum(bool(parse_header(cell).kind) for cell in row) < 2]
    heading = _title(titles, headers, knows)
    rows = []
    has_data = False
    for k, line in enumerate(lines):
        if not is_text[k]:
            rows.append((line, heading))
            has_data = True
        elif not _repeats_header(line.cells, above):
            text = _text_of(line.cells)
            found, rest = read_heading(text, knows)
            is_comment = text.startswith("#") or k > last or not (has_data or found)
            is_gap = all(cell.lower() in MISSING for cell in line.cells)
            if rest and not is_comment and not is_gap:
                raise ValueError(
                    f"{line.place}: {text!r} divides the data, and is not understood. Write a heading such as "
                    "'T = 298.15 K' or 'methanol (1) + water (2)', or start the line with # if it changes nothing"
                )
            if found and k < last:
                replaced = {header.kind for header in found}
                heading = {header: cell for header, cell in heading.items() if header.kind not in replaced} | found
            else:
                rows.append((line._replace(cells=["# " + text, *[""] * (len(headers) - 1)]), {}))
    added = list(dict.fromkeys(header for _, heading in rows for header in heading))
    return Layout(
        [*headers, *added],
        [Line(line.place, [*line.cells, *(heading.get(h, "") for h in added)]) for line, heading in rows],
    )


def filled_down(layout: Layout) -> Layout:
    """Repeat a condition down its block, if most rows leave it blank. A few blank cells are missing values."""
    lines = [Line(line.place, list(line.cells)) for line in layout.lines]
    rows = [line.cells for line in lines if not line.cells[0].startswith("#")]
    for k, header in enumerate(layout.headers):
        given = [n for n, cells in enumerate(rows) if cells[k]]
        is_condition = header.kind in ("temperature", "pressure", "fraction", "component", "name", "unit")
        if is_condition and given[:1] == [0] and len(given) <= 0.5 * len(rows):
            for previous, cells in pairwise(rows):
                cells[k] = cells[k] or previous[k]
    return Layout(layout.headers, lines)
