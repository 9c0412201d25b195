"""The shipped bank: an ordinary TOML pack for each property, laid out one entry a line so that it reads lazily."""

import io
import json
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from .entries import PROPERTIES, Curve, Pack, PairTerm
from .pack_file import parse_toml, write_atomically
from .schema import FORMAT, check_format, entry_from_data, pack_to_data

DATA = Path(__file__).parent / "data"
PREDICTED_PROPERTIES = ("density", "viscosity")
_LINE = re.compile(rb'\n"([\d-]+)(?: \+ ([\d-]+))?" = (.*)')


class _Lazy(Mapping[Any, Any]):
    """A mapping that reads its index on first use, and makes a value when it is first asked for."""

    def __init__(self, index: Callable[[], Mapping[Any, Any]], make: Callable[[Any], Any]) -> None:
        self._index = cache(index)
        self._value = cache(lambda key: make(self._index()[key]))

    def __getitem__(self, key: Any) -> Any:
        return self._value(key)

    def __contains__(self, key: Any) -> bool:
        return key in self._index()

    def __iter__(self) -> Iterator[Any]:
        return iter(self._index())

    def __len__(self) -> int:
        return len(self._index())


def _lines(path: Path, section: str) -> dict[Any, bytes]:
    text = path.read_bytes()
    check_format(parse_toml(text[: text.find(b"\n[")].decode(), str(path)).get("format"), str(path))
    start = text.find(f".{section}]".encode())
    end = text.find(b"\n[", start)
    found = _LINE.findall(text, start, len(text) if end < 0 else end) if start >= 0 else []
    return {(first.decode(), second.decode()) if second else first.decode(): entry for first, second, entry in found}


def _entry(kind: Any, origin: str, text: bytes) -> Any:
    return entry_from_data(kind, parse_toml(f"entry = {text.decode().strip()}", origin)["entry"], origin)


def _arrays(path: Path) -> dict[str, Any]:
    with np.load(path, allow_pickle=False) as archive:
        check_format(int(archive["format"]), str(path))
        return {name: archive[name] for name in archive.files}


def open_bank(folder: Path) -> Pack:
    """The bank in a folder. No file is read until an entry is needed."""

    def section(name: str, kind: type) -> dict[str, Any]:
        paths = {prop: folder / f"{prop}.toml" for prop in PROPERTIES}
        return {
            prop: _Lazy(partial(_lines, path, name), partial(_entry, kind, str(path))) for prop, path in paths.items()
        }

    predictors = _Lazy(lambda: {prop: folder / f"{prop}-predictor.npz" for prop in PREDICTED_PROPERTIES}, _arrays)
    return Pack("bank", section("curves", Curve), section("pairs", PairTerm), predictors=predictors)


def write_bank(pack: Pack, folder: Path) -> None:
    data = pack_to_data(pack)
    for prop in PROPERTIES:
        lines = [f"format = {FORMAT}", f'name = "bank: {prop}"']
        for section, entries in data.get(prop, {}).items():
            lines.append(f"[{prop}.{section}]")
            for key, entry in entries.items():
                # For numbers, flags, text and lists of them, JSON's notation is also TOML's.
                items = (f"{k}={json.dumps(v, ensure_ascii=False, separators=(',', ':'))}" for k, v in entry.items())
                lines.append(f'"{key}" = {{{", ".join(items)}}}')
        write_atomically(folder / f"{prop}.toml", "\n".join([*lines, ""]).encode(), overwrite=True)
    for prop, arrays in pack.predictors.items():
        buffer = io.BytesIO()
        np.savez(buffer, **{**arrays, "format": np.array(FORMAT)})
        write_atomically(folder / f"{prop}-predictor.npz", buffer.getvalue(), overwrite=True)


PACK = open_bank(DATA)
