"""From a text file or a workbook to a grid of text cells, and from cells to numbers."""

import codecs
import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import require
from .units import plain

if TYPE_CHECKING:
    from openpyxl.cell import Cell

# Far above any table of measurements; they keep a wrong file from filling the memory.
MAX_BYTES = 10_000_000
MAX_UNPACKED_BYTES = 50_000_000
MAX_ROWS = 50_000
MAX_COLUMNS = 200

Grid = list[list[str]]

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "mac_roman", "cp850", "cp437", "cp1253", "cp932", "gb18030", "euc_kr"]
_SYMBOLS = re.compile("°[CF]|℃|m[³²]|a[·・]s|[ρηε]|[µμ](?![a-z])")
_NUMBER = re.compile(r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?")
_WITH_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*")


def read_bytes(path: Path) -> bytes:
    with open(path, "rb") as file:
        raw = file.read(MAX_BYTES + 1)
    if len(raw) > MAX_BYTES:
        raise ValueError(f"{path.name} is larger than the size limit of {MAX_BYTES // 10**6} MB")
    if not raw.strip():
        raise ValueError(f"{path.name} is empty")
    return raw


def decode(raw: bytes, encoding: str | None) -> str:
    """A file's text. Without an `encoding` or a byte-order mark, UTF-8 is tried first.

    A code page affects only the symbols in the headers, so of those the one that yields the most symbols is taken.
    """
    encoding = encoding or next((name for mark, name in _BYTE_ORDER_MARKS if raw.startswith(mark)), None)
    if encoding is None and raw.count(0) > len(raw) // 4:
        encoding = "utf-16-le" if raw[1::2].count(0) > raw[::2].count(0) else "utf-16-be"
    try:
        return raw.decode(encoding or "utf-8")
    except (UnicodeDecodeError, LookupError) as error:
        if encoding:
            raise ValueError(
                f"the file cannot be read as {encoding} ({error}); name its encoding with --encoding"
            ) from None
    from charset_normalizer import from_bytes

    guess = from_bytes(raw).best()
    readings = [raw.decode(name, "replace") for name in _CODE_PAGES]
    if guess:
        readings.append(str(guess))
    return max(readings, key=lambda text: len(_SYMBOLS.findall(text[:5000])))


def limited_grid(rows: Iterable[Iterable[str]]) -> Grid:
    """The rows as a grid of plain text; ValueError if it is beyond the size limits."""
    grid = [[plain(cell) for cell in islice(row, MAX_COLUMNS + 1)] for row in islice(rows, MAX_ROWS + 1)]
    if len(grid) > MAX_ROWS or any(any(row[MAX_COLUMNS:]) for row in grid):
        raise ValueError(f"the table is larger than the size limit of {MAX_ROWS:,} rows and {MAX_COLUMNS} columns")
    return grid


def _split(lines: list[str], separator: str) -> Iterable[list[str]]:
    if separator == " ":
        wide = any("  " in line.strip() for line in lines[:200])
        return (re.split(r"\s{2,}" if wide else r"\s+", line.strip()) for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _consistent_rows(lines: list[str], separator: str) -> int:
    """How many rows of numbers a separator splits into the usual number of cells; 0 if it is a decimal comma."""
    rows = [[plain(cell) for cell in row] for row in _split(lines, separator)]
    widths = Counter(len(row) for row in rows if sum(map(looks_numeric, row)) > 1)
    if not widths:
        return 0
    if separator == ",":
        # A decimal comma splits the numbers, but not their header.
        split_rows = [row for row in rows if len(row) > 1]
        has_only_numbers = all(looks_numeric(cell) for row in split_rows for cell in row if cell)
        if not has_only_numbers and not any(map(_could_be_header, split_rows)):
            return 0
    return max(widths.values())


def _could_be_header(row: list[str]) -> bool:
    """Whether a row has several words, or a label and then a number, as a wide table's top row has."""
    return sum(map(_is_word, row)) > 1 or (_is_word(row[0]) and looks_numeric(row[1]))


def _is_word(cell: str) -> bool:
    return bool(re.search(r"[^\W\d]", cell))


def text_grid(text: str) -> Grid:
    """Split on the separator that gives the most consistent rows. Blanks come last, since cells can hold them."""
    if "\0" in text.rstrip("\0"):
        raise ValueError("this is not a text table, an xlsx workbook or ThermoML")
    lines = io.StringIO(text.rstrip("\0\x1a"), newline=None).readlines()
    try:
        counts = {separator: _consistent_rows(lines[:400], separator) for separator in "\t;|,"}
        enough = 0.5 * max(*counts.values(), 0.5 * _consistent_rows(lines[:400], " "))
        separator = next((each for each, count in counts.items() if count and count >= enough), " ")
        return limited_grid(_split(lines, separator))
    except csv.Error as error:
        raise ValueError(f"the table is malformed: {error}") from None


def _workbook_text(cell: "Cell") -> str:
    if isinstance(cell.value, (int, float)) and not isinstance(cell.value, bool):
        return stored_number(100.0 * cell.value) + "%" if "%" in cell.number_format else stored_number(cell.value)
    return "" if cell.value is None else str(cell.value)


def stored_number(value: float) -> str:
    """The text of a true number. Three decimals could be read as thousands, so a zero is added."""
    text = f"{value:.15g}"
    return text + "0" if _WITH_THOUSANDS.fullmatch(text) else text


def workbook_grid(raw: bytes, sheet: str | None) -> Grid:
    """The cells of an xlsx workbook's one sheet with a table of numbers, or of the named `sheet`."""
    openpyxl = require("openpyxl", "excel")
    try:
        unpacked = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(raw)).infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise ValueError(f"it unpacks to more than the size limit of {MAX_UNPACKED_BYTES // 10**6} MB")
        grids = {}
        for page in openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True).worksheets:
            page.reset_dimensions()  # some programs record them wrongly
            if sheet in (None, page.title):
                grids[page.title] = limited_grid(map(_workbook_text, row) for row in page.iter_rows())
            else:
                grids[page.title] = []
    except Exception as error:  # a damaged archive fails in many ways
        raise ValueError(f"the workbook cannot be read: {error}") from None
    filled = [title for title, grid in grids.items() if sum(sum(map(looks_numeric, row)) > 1 for row in grid) > 1]
    if len(filled) != 1:
        found = "no table of numbers" if not filled else "several tables"
        raise ValueError(f"found {found}; choose one of the sheets {', '.join(map(repr, grids))} with --sheet")
    return grids[filled[0]]


def split_cell(cell: str) -> tuple[str, str]:
    """A cell's leading number, without spaces between thousands, and the rest."""
    cell = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", cell.lstrip("'"))
    match = _NUMBER.match(cell)
    return (match[0], cell[match.end() :].strip()) if match else ("", cell)


def looks_numeric(cell: str) -> bool:
    """Whether a cell is a number, bare or with a per cent sign or a temperature unit."""
    number, rest = split_cell(cell)
    return bool(number) and re.fullmatch(r"%|(?:°\s*)?[CKF]|", rest) is not None


def _own_mark(number: str) -> str | None:
    """The decimal mark that a number shows by itself; None if it has none, or could be read both ways, as 1,234 can."""
    marks = re.findall("[.,]", number)
    if marks and _WITH_THOUSANDS.fullmatch(number):
        if len(marks) == 1:
            return None
        return "." if marks[0] == "," else ","  # the repeated one separates thousands
    return marks[-1] if marks else None


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that all the clear cases agree on."""
    marks = {_own_mark(split_cell(cell)[0]) for cell in cells if looks_numeric(cell)} - {None}
    return marks.pop() if len(marks) == 1 else None


def to_float(number: str, mark: str | None) -> float | None:
    """The value of a number's text; None if it is malformed. The decimal `mark` decides cases such as 1,234."""
    mark = _own_mark(number) or mark
    if mark is None and re.search("[.,]", number):
        raise ValueError(
            f"{number!r} could have a decimal mark or a thousands separator; add --decimal . or --decimal ,"
        )
    whole, _, fraction = number.partition(mark or ".")
    if re.search("[.,]", whole) and not _WITH_THOUSANDS.fullmatch(whole):
        return None
    try:
        return float(re.sub("[.,]", "", whole) + ("." + fraction if fraction else ""))
    except ValueError:
        return None
