"""Packs to and from plain data, with every value checked on the way in."""

import math
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields
from typing import Any, TypeVar

from chemicals.identifiers import check_CAS

from ..errors import PackError
from .entries import CURVE_PROPERTIES, PROPERTIES, Curve, Pack, Pair, PairTerm

FORMAT = 1
PAIR_SEPARATOR = " + "

Entry = TypeVar("Entry", Curve, PairTerm)


def _number(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, (int, float)) or not abs(value) < 1e300:
        raise ValueError(f"expected a finite number, got {value!r}")
    return float(value)


def _list_of(item: Callable[[Any], Any]) -> Callable[[Any], tuple[Any, ...]]:
    def check(value: Any) -> tuple[Any, ...]:
        if not isinstance(value, (list, tuple)) or not value:
            raise ValueError(f"expected a list that is not empty, got {value!r}")
        return tuple(map(item, value))

    return check


def _such_that(convert: Callable[[Any], Any], test: Callable[[Any], bool], expected: str) -> Callable[[Any], Any]:
    def check(value: Any) -> Any:
        converted = convert(value)
        if not test(converted):
            raise ValueError(f"expected {expected}, got {value!r}")
        return converted

    return check


def _same(value: Any) -> Any:
    return value


_numbers = _list_of(_number)
_text = _such_that(_same, lambda v: isinstance(v, str) and bool(v.strip()), "some text")
_flag = _such_that(_same, lambda v: isinstance(v, bool), "true or false")
_temperatures = _such_that(_numbers, lambda v: len(v) == 2 and 0 < v[0] <= v[1], "[lowest, highest] in K")
_fractions = _such_that(_numbers, lambda v: len(v) == 2 and 0 <= v[0] <= v[1] <= 1, "[lowest, highest] in 0..1")
_SHARED = {
    "T_range": _temperatures,
    "error": _such_that(_number, lambda v: v >= 0, "a number that is not negative"),
    "points": _such_that(_same, lambda v: type(v) is int and v >= 0, "a count"),
    "sources": _list_of(_text),
}
_CHECKS: dict[type, dict[str, Callable[[Any], Any]]] = {
    Curve: {
        **_SHARED,
        "coefficients": _numbers,
        "follows_below": _flag,
        "follows_above": _flag,
        "rejoins": _flag,
        "method": _text,
    },
    PairTerm: {
        **_SHARED,
        "coefficients": _list_of(_numbers),
        "x_range": _fractions,
        "x_gap": _fractions,
        "T_miscible": _temperatures,
        "skew": _such_that(_number, lambda v: abs(v) < 1, "a number between -1 and 1"),
        "growth": _such_that(_number, lambda v: abs(v) <= 20, "a number between -20 and 20"),
        "T_fade": _such_that(_numbers, lambda v: len(v) == 2 and 0 < v[0] < v[1], "[start, end] in K"),
        "basis": _such_that(_same, lambda v: v in ("measured", "predicted"), '"measured" or "predicted"'),
    },
}


def _table(value: Any, place: str, known: Any = None) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise PackError(f"{place}: expected a table, got {value!r}")
    for key in value:
        if known is not None and key not in known:
            raise PackError(f"{place}: unknown key {key!r}; the keys here are {', '.join(known)}")
    return value


def entry_from_data(kind: type[Entry], data: Any, place: str) -> Entry:
    checks, values = _CHECKS[kind], {}
    for key, value in _table(data, place, checks).items():
        try:
            values[key] = checks[key](value)
        except ValueError as error:
            raise PackError(f"{place}.{key}: {error}") from None
    for item in fields(kind):
        if item.default is MISSING and item.name not in values:
            raise PackError(f"{place}: {item.name} is missing")
    return kind(**values)


def entry_to_data(entry: Curve | PairTerm) -> dict[str, Any]:
    return {item.name: getattr(entry, item.name) for item in fields(entry) if getattr(entry, item.name) != item.default}


def _cas(text: str, place: str) -> str:
    if not check_CAS(text):
        raise PackError(f"{place}: {text!r} is not a CAS number")
    return text


def pair_from_text(text: str, place: str) -> Pair:
    parts = [part.strip() for part in text.split("+")]
    if len(parts) != 2 or parts[0] == parts[1]:
        raise PackError(f'{place}: expected two different CAS numbers, as in "67-56-1 + 7732-18-5"')
    return _cas(parts[0], place), _cas(parts[1], place)


def _curve(prop: str, data: Any, place: str) -> Curve:
    curve = entry_from_data(Curve, data, place)
    if prop == "vapor_pressure" and (len(curve.coefficients) != 3 or curve.T_range[0] + curve.coefficients[2] <= 0):
        raise PackError(f"{place}.coefficients: expected Antoine's A, B and C, with T + C > 0 in the range")
    if prop != "vapor_pressure" and abs(curve.coefficients[0]) > math.log(1e12):
        raise PackError(f"{place}.coefficients: these give the logarithm of the value, and the first is too large")
    return curve


def _term(prop: str, data: Any, place: str) -> PairTerm:
    term = entry_from_data(PairTerm, data, place)
    if prop == "density" and max(abs(term(x, term.T_range[0])) for x in (0.25, 0.5, 0.75)) > 1e-3:
        raise PackError(f"{place}.coefficients: the excess volume exceeds a litre per mole; the unit is m³/mol")
    return term


def check_format(version: Any, origin: str) -> None:
    if type(version) is not int or version != FORMAT:
        found = "is missing" if version is None else f"is {version!r}"
        raise PackError(f"{origin}: format {found}; this release reads format {FORMAT}")


def pack_from_data(data: Mapping[str, Any], origin: str) -> Pack:
    """Build a pack, or raise `PackError` with `origin` and the key of the fault."""
    check_format(data.get("format"), origin)
    _table(data, origin, ("format", "name", *CURVE_PROPERTIES))
    if not isinstance(data.get("name"), str):
        raise PackError(f"{origin}: name is missing or is not text")
    curves: dict[str, dict[str, Curve]] = {}
    pairs: dict[str, dict[Pair, PairTerm]] = {}
    for prop in CURVE_PROPERTIES:
        here = f"{origin}: {prop}"
        section = _table(data.get(prop, {}), here, ("curves", "pairs") if prop in PROPERTIES else ("curves",))
        for key, entry in _table(section.get("curves", {}), f"{here}.curves").items():
            place = f'{here}.curves."{key}"'
            curves.setdefault(prop, {})[_cas(key, place)] = _curve(prop, entry, place)
        for key, entry in _table(section.get("pairs", {}), f"{here}.pairs").items():
            place = f'{here}.pairs."{key}"'
            pair, known = pair_from_text(key, place), pairs.setdefault(prop, {})
            if pair in known or pair[::-1] in known:
                raise PackError(f"{place}: this pair is given twice")
            known[pair] = _term(prop, entry, place)
    return Pack(data["name"], curves, pairs)


def pack_to_data(pack: Pack) -> dict[str, Any]:
    data: dict[str, Any] = {"format": FORMAT, "name": pack.name}
    for prop, curves in pack.curves.items():
        if curves:
            data.setdefault(prop, {})["curves"] = {CAS: entry_to_data(curves[CAS]) for CAS in sorted(curves)}
    for prop, terms in pack.pairs.items():
        if terms:
            data.setdefault(prop, {})["pairs"] = {
                PAIR_SEPARATOR.join(pair): entry_to_data(terms[pair]) for pair in sorted(terms)
            }
    return data
