"""The shipped bank: an ordinary TOML pack for each property, laid out one entry a line so that it reads lazily."""

import io
import json
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from pathlib import Path
from typing import TypeVar

import numpy as np

from ..errors import PackError
from ..properties import CURVE_PROPERTIES, FREEZING_POINT, PROPERTIES, Property
from .entries import ACTIVITY, ActivityTerm, Curve, Pack, Pair, PairTerm
from .liquidus import Liquidus
from .pack_file import parse_toml, write_atomically
from .pressure_curve import PressureCurve
from .schema import FORMAT, PAIR_SEPARATOR, Entry, check_format, entry_from_data, sections_to_data
from .solute_term import SoluteTerm

DATA = Path(__file__).parent / "data"
_LINE = re.compile(rb'\n"([\d+ -]+)" = (.*)')
"""An entry's key and its inline table."""

Key = TypeVar("Key")
Raw = TypeVar("Raw")
Made = TypeVar("Made")


class _Lazy(Mapping[Key, Made]):
    """A mapping that reads its index on first use, and makes a value when it is first asked for."""

    def __init__(self, index: Callable[[], Mapping[Key, Raw]], make: Callable[[Raw], Made]) -> None:
        self._index = cached_index = cache(index)
        self._value: Callable[[Key], Made] = cache(lambda key: make(cached_index()[key]))

    def __getitem__(self, key: Key) -> Made:
        return self._value(key)

    def __contains__(self, key: object) -> bool:
        return key in self._index()

    def __iter__(self) -> Iterator[Key]:
        return iter(self._index())

    def __len__(self) -> int:
        return len(self._index())


def _lines(path: Path, section: str) -> dict[str, bytes]:
    """The text of each entry in one section of a bank's file, by its key."""
    if not path.exists():
        raise PackError(f"the bank has no file {path.name}; `solvmix bank build` writes it")
    text = path.read_bytes()
    check_format(parse_toml(text[: text.find(b"\n[")].decode(), str(path)).get("format"), str(path))
    start = text.find(f".{section}]".encode())
    end = text.find(b"\n[", start)
    found = _LINE.findall(text, start, len(text) if end < 0 else end) if start >= 0 else []
    return {key.decode(): entry for key, entry in found}


def _pair_lines(path: Path, section: str = "pairs") -> dict[Pair, bytes]:
    """The text of each entry in one section of a bank's file, by its two CAS numbers."""
    lines = {}
    for key, entry in _lines(path, section).items():
        first, second = key.split(PAIR_SEPARATOR)
        lines[first, second] = entry
    return lines


def _entry(kind: type[Entry], path: Path, text: bytes) -> Entry:
    """Parse and check the text of one entry."""
    return entry_from_data(kind, parse_toml(f"entry = {text.decode().strip()}", str(path))["entry"], str(path))


def _arrays(path: Path) -> dict[str, np.ndarray]:
    """The arrays of a predictor's file."""
    with np.load(path, allow_pickle=False) as archive:
        check_format(int(archive["format"]), str(path))
        return {name: archive[name] for name in archive.files}


def open_bank(folder: Path) -> Pack:
    """The bank in a folder. No file is read until an entry is needed."""
    curves: dict[str, Mapping[str, Curve]] = {}
    pairs: dict[str, Mapping[Pair, PairTerm]] = {}
    pressure: dict[str, Mapping[str, PressureCurve]] = {}
    solutes: dict[str, Mapping[Pair, SoluteTerm]] = {}
    for prop in CURVE_PROPERTIES:
        path = folder / f"{prop.name}.toml"
        curves[prop.name] = _Lazy(partial(_lines, path, "curves"), partial(_entry, Curve, path))
        if isinstance(prop, Property):
            pairs[prop.name] = _Lazy(partial(_pair_lines, path), partial(_entry, PairTerm, path))
            pressure[prop.name] = _Lazy(partial(_lines, path, "pressure"), partial(_entry, PressureCurve, path))
            solutes[prop.name] = _Lazy(partial(_pair_lines, path, "solutes"), partial(_entry, SoluteTerm, path))
    path = folder / f"{ACTIVITY}.toml"
    activities = _Lazy(partial(_pair_lines, path), partial(_entry, ActivityTerm, path))
    predicted = (*(prop.name for prop in PROPERTIES if prop.prediction), ACTIVITY)
    files = {name: folder / f"{name}-predictor.npz" for name in predicted}
    files = {name: file for name, file in files.items() if file.exists()}
    path = folder / f"{FREEZING_POINT.name}.toml"
    liquidus = _Lazy(partial(_pair_lines, path), partial(_entry, Liquidus, path))
    return Pack(
        "bank",
        curves,
        pairs,
        predictors=_Lazy(files.copy, _arrays),
        activities=activities,
        liquidus=liquidus,
        pressure=pressure,
        solutes=solutes,
    )


def write_bank(pack: Pack, folder: Path) -> None:
    """Write a pack into a folder as a bank: one file a property, with one entry a line, and the predictors."""
    sections = sections_to_data(pack)
    for name in (*(prop.name for prop in CURVE_PROPERTIES), ACTIVITY, FREEZING_POINT.name):
        lines = [f"format = {FORMAT}", f'name = "bank: {name}"']
        for section, entries in sections.get(name, {}).items():
            lines.append(f"[{name}.{section}]")
            for key, entry in entries.items():
                # For numbers, flags, text and lists of them, JSON's notation is also TOML's.
                items = (f"{k}={json.dumps(v, ensure_ascii=False, separators=(',', ':'))}" for k, v in entry.items())
                lines.append(f'"{key}" = {{{", ".join(items)}}}')
        write_atomically(folder / f"{name}.toml", "\n".join([*lines, ""]).encode(), overwrite=True)
    for name, arrays in pack.predictors.items():
        buffer = io.BytesIO()
        np.savez_compressed(buffer, **{**arrays, "format": np.array(FORMAT)})  # type: ignore[arg-type]
        write_atomically(folder / f"{name}-predictor.npz", buffer.getvalue(), overwrite=True)


PACK = open_bank(DATA)
