"""The check of each field of a pack's entries. A check returns the value in its stored form, or raises `ValueError`."""

from collections.abc import Callable
from typing import TypeAlias, TypeVar

from .entries import ActivityTerm, Curve, PairTerm
from .liquidus import Liquidus
from .pressure_curve import PressureCurve
from .solute_term import SoluteTerm

Check: TypeAlias = Callable[[object], object]
Item = TypeVar("Item")


def _expect(is_met: bool, expected: str, value: object) -> None:
    if not is_met:
        raise ValueError(f"expected {expected}, got {value!r}")


def _number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, (int, float)) or not abs(value) < 1e300:
        raise ValueError(f"expected a finite number, got {value!r}")
    return float(value)


def _text(value: object) -> object:
    _expect(isinstance(value, str) and bool(value.strip()), "some text", value)
    return value


def _flag(value: object) -> object:
    _expect(isinstance(value, bool), "true or false", value)
    return value


def _count(value: object) -> object:
    _expect(type(value) is int and value >= 0, "a count", value)
    return value


def _basis(value: object) -> object:
    _expect(value in ("measured", "predicted"), '"measured" or "predicted"', value)
    return value


def _list_of(item: Callable[[object], Item]) -> Callable[[object], tuple[Item, ...]]:
    """The check of a list that is not empty, from the check of each item."""

    def check(value: object) -> tuple[Item, ...]:
        if not isinstance(value, (list, tuple)) or not value:
            raise ValueError(f"expected a list that is not empty, got {value!r}")
        return tuple(map(item, value))

    return check


def _such_that(convert: Callable[[object], Item], test: Callable[[Item], bool], expected: str) -> Check:
    """A check that converts a value and then tests it. `expected` describes a good value in the error."""

    def check(value: object) -> Item:
        converted = convert(value)
        _expect(test(converted), expected, value)
        return converted

    return check


_numbers = _list_of(_number)
_temperatures = _such_that(_numbers, lambda v: len(v) == 2 and 0 < v[0] <= v[1], "[lowest, highest] in K")
_fractions = _such_that(_numbers, lambda v: len(v) == 2 and 0 <= v[0] <= v[1] <= 1, "[lowest, highest] in 0..1")
_size = _such_that(_number, lambda v: v >= 0, "a number that is not negative")
# This check, and that of α below, are at 330 K, whose logarithm is 5.8.
_tau = _such_that(
    _numbers, lambda v: len(v) == 3 and abs(v[0] + v[1] / 330.0 + 5.8 * v[2]) < 100, "[a, b, e], with τ under 100"
)
_SHARED: dict[str, Check] = {"T_range": _temperatures, "error": _size, "points": _count, "sources": _list_of(_text)}
CHECKS: dict[type, dict[str, Check]] = {
    Curve: {
        **_SHARED,
        "coefficients": _numbers,
        "follows_below": _flag,
        "follows_above": _flag,
        "rejoins": _flag,
        "method": _text,
        "corrects": _text,
        "reach": _such_that(_numbers, lambda v: len(v) == 2 and min(v) >= 0, "[below, above] in K"),
    },
    ActivityTerm: {
        **_SHARED,
        "tau12": _tau,
        "tau21": _tau,
        "alpha": _such_that(
            _numbers, lambda v: len(v) == 2 and abs(v[0] + 330.0 * v[1]) < 10, "[c, d], with α under 10"
        ),
        "kinds": _list_of(_text),
        "basis": _basis,
    },
    Liquidus: {
        **_SHARED,
        "coefficients": _numbers,
        "x_range": _such_that(_numbers, lambda v: len(v) == 2 and 0 < v[0] <= v[1] <= 1, "[lowest, highest] above 0"),
    },
    PressureCurve: {**_SHARED, "coefficients": _numbers, "bend": _number, "P_max": _size},
    SoluteTerm: {
        **_SHARED,
        "coefficients": _list_of(_numbers),
        "cold": _list_of(_numbers),
        "T_cold": _temperatures,
        "most": _such_that(_number, lambda v: 0 < v < 1, "a mass fraction between 0 and 1"),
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
        "basis": _basis,
        "reach": _such_that(_number, lambda v: v > 0, "a positive number"),
        "trend_reach": _such_that(_number, lambda v: v > 0, "a positive number"),
        "beyond_laliberte": _flag,
        **dict.fromkeys(("breadth", "sharpness"), _such_that(_number, lambda v: 0 <= v <= 10, "between 0 and 10")),
        "enrichment": _such_that(_number, lambda v: abs(v) <= 20, "a number between -20 and 20"),
    },
}
"""The check of each field, by the class of the entry."""
