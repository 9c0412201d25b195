"""Units as people write them, and their conversion to SI units."""

import math
import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import significant
from ..properties import Quantity
from ..properties.spelling import Spelling

if TYPE_CHECKING:
    from pint import UnitRegistry


PRESSURE = Quantity(name="pressure", spelling=Spelling(r"pressure|p", si_unit="Pa", example_unit="bar"))
"""The pressure of a measurement. It is no property, but its headers and units are read like one's."""
TEMPERATURE_UNITS = {"K": (1.0, 0.0), "C": (1.0, 273.15), "F": (5 / 9, 459.67 * 5 / 9)}
"""The factor and the offset that turn a temperature in each unit into kelvins."""

_TEMPERATURE_UNIT = re.compile(r"(?:°|o|deg(?:rees?)?[ ._]?)?\s*(k|c|f)(?:elvin|elsius|ahrenheit)?", re.IGNORECASE)
_QUANTITY = re.compile(r"([-+]?(?:\d+,\d+|\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)")
_GAUGE = re.compile(r"(bar|psi|[kM]?Pa) ?[-_(]?(g|gauge|a|abs)\)?", re.IGNORECASE)
_USUAL_CASE = {"pa": "Pa", "kpa": "kPa", "hpa": "hPa", "cp": "cP", "mmhg": "mmHg", "upa": "uPa", "mpa": "MPa"}


def plain(text: str) -> str:
    """Text without typographic variety: superscripts, odd spaces, dashes and degree signs."""
    text = unicodedata.normalize("NFKC", re.sub("[º˚∘]", "°", text))
    return " ".join(re.sub("[−–‐‑]", "-", re.sub("[\u200b\ufeff]", "", text)).split())


def property_key(text: str) -> str:
    """A property's name as the code spells it, from "Refractive index" or "vapour-pressure"."""
    return text.lower().replace("-", "_").replace(" ", "_").replace("vapour", "vapor")


def temperature_unit(text: str) -> str | None:
    """The letter K, C or F for a temperature unit in any usual spelling; None for other text."""
    match = _TEMPERATURE_UNIT.fullmatch(plain(text))
    return match[1].upper() if match else None


def to_kelvin(value: float, unit: str) -> float:
    factor, zero = TEMPERATURE_UNITS[unit]
    return value * factor + zero


def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit of a text such as "1.5 bar". A decimal comma is taken unless it could mark thousands."""
    match = _QUANTITY.fullmatch(plain(text))
    if match is None:
        raise ValueError(f"{text!r} is not a number")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", match[1]):
        raise ValueError(
            f"the comma in {text!r} could mark decimals or thousands; write the number with a point, or without"
        )
    return float(match[1].replace(",", ".")), match[2]


def parse_temperature(text: str) -> float:
    """A temperature with its unit, in K.

    >>> parse_temperature("20C"), parse_temperature("77 °F")
    (293.15, 298.15)
    """
    number, rest = split_quantity(text)
    unit = temperature_unit(rest)
    if unit is None:
        raise ValueError(f"the temperature {text!r} needs a unit: write {number:g}C, {number:g}K or {number:g}F")
    T = round(to_kelvin(number, unit), 9)
    if not 0.0 < T < 1e4:
        raise ValueError(f"the temperature {text!r} is not between absolute zero and 10,000 K")
    return T


@cache
def _registry() -> "UnitRegistry":
    import pint

    return pint.UnitRegistry()


def _as_expression(unit: str) -> str:
    """A unit as people write it, in the notation that pint reads."""
    unit = plain(unit).replace("μ", "u")
    unit = re.sub(r"(?<=[Pp][Aa])-?(?=[Ss]$)", " ", unit)  # mPas, mPa-s
    unit = re.sub(r"(?i)^(kg|g)_?(?:per_)?(c?m3|ml|dm3|l|cc)$", r"\1/\2", unit)  # kg_m3
    unit = unit.replace("mm Hg", "mmHg")
    unit = unit.replace("/mK", "/m K").replace("/(mK)", "/(m K)")  # in W/mK it is no millikelvin
    unit = re.sub(r"-(?=[A-Za-z°])", " ", unit)  # J/kg-K
    unit = re.sub(r"(?<=g)(?=K\)?$)", " ", unit)  # J/kgK
    unit = re.sub(r"° ?C", " K", unit).replace("/ K", "/K").strip()  # per degree is per kelvin
    unit = re.sub(r"(?<=[A-Za-z])(?:\^|\*\*)?(-?\d)", r"^\1", unit)  # cm-3
    unit = unit.replace("Torr", "torr")
    return re.sub(r"(?<=[\w)])\s*[·⋅∙•.*_ ]\s*(?=[A-Za-z(])", "*", unit)  # every kind of product sign


def _is_plain_unit(expression: str) -> bool:
    """Whether an expression has only names with small powers. pint evaluates arithmetic, so it gets nothing else."""
    if "**" in expression or re.search(r"[\d)]\s*\^", expression):
        return False
    return re.fullmatch(r"(?:[A-Za-z()*/ ]|\^-?\d){1,40}", expression) is not None


def _factor(unit: str, si_unit: str, recased_units: Mapping[str, str]) -> float | None:
    """The factor from `unit` to `si_unit`; None if it is no such unit. `recased_units` mends wrong capitals."""
    expression = _as_expression(unit)
    if not _is_plain_unit(expression):
        return None
    cases = {**_USUAL_CASE, **recased_units}
    recased = re.sub("[a-z]+", lambda word: cases.get(word[0], word[0]), expression.lower())
    bracketed = re.sub(r"/([^/()]+)$", r"/(\1)", recased)  # in J/kg.K both stand below the line
    for candidate in (expression, recased, bracketed):
        try:
            return significant(_registry().Quantity(1.0, candidate).to(si_unit).magnitude, 12)
        except Exception:  # pint's parser raises many unrelated types; all mean "not such a unit"
            continue
    return None


def si_factor(unit: str, prop: Quantity) -> float:
    """What a value in `unit` is multiplied by to be in SI units.

    >>> from thermo_solvmix.properties import DENSITY, VISCOSITY
    >>> round(si_factor("g·cm⁻³", DENSITY)), si_factor("cP", VISCOSITY)
    (1000, 0.001)
    """
    if not prop.spelling.si_unit:
        if plain(unit).lower() in ("", "-", "1", "none", "dimensionless"):
            return 1.0
        raise ValueError(f"the {prop.label} has no unit, but {unit!r} is given")
    factor = _factor(unit, prop.spelling.si_unit, prop.spelling.recased_units)
    if factor is None:
        raise ValueError(f"{unit!r} is not a unit of {prop.label}, as {prop.spelling.example_unit} is")
    return factor


class Unit(NamedTuple):
    """The conversion of a file's numbers to SI units: number · factor + zero, and then by mass if it is `per_mole`."""

    factor: float = 1.0
    zero: float = 0.0
    per_mole: bool = False
    is_kinematic: bool = False
    """Whether it is a kinematic viscosity, which is still to be multiplied by the density."""

    def to_si(self, number: float, MW: float = math.nan) -> float:
        return (number * self.factor + self.zero) * (1e3 / MW if self.per_mole else 1.0)


def unit_of(text: str, prop: Quantity) -> Unit:
    """The conversion for a property's unit, which may be molar, kinematic or of a gauge. ValueError if it is none."""
    spelling = prop.spelling
    if prop.is_temperature and (name := temperature_unit(text)):
        return Unit(*TEMPERATURE_UNITS[name])
    if spelling.molar_unit and (factor := _factor(text, spelling.molar_unit, spelling.recased_units)):
        return Unit(factor, per_mole=True)
    if spelling.kinematic_unit and (factor := _factor(text, spelling.kinematic_unit, spelling.recased_units)):
        return Unit(factor, is_kinematic=True)
    if spelling.si_unit == "Pa" and (gauge := _GAUGE.fullmatch(plain(text))):
        return Unit(si_factor(gauge[1], prop), P_AMBIENT if gauge[2].lower()[0] == "g" else 0.0)
    return Unit(si_factor(text, prop))


def is_unit(text: str, prop: Quantity) -> bool:
    try:
        return bool(unit_of(text, prop))
    except ValueError:
        return False


def parse_quantity(text: str, prop: Quantity) -> tuple[float, Unit]:
    """A value in SI units and the unit that it had, from a number in SI units or one with its unit."""
    if prop.is_temperature:
        return parse_temperature(text), Unit()
    number, name = split_quantity(text)
    unit = unit_of(name, prop) if name else Unit()
    if unit.per_mole:
        raise ValueError(f"give the {prop.label} by mass, as in {prop.spelling.example_unit}")
    return unit.to_si(number), unit
