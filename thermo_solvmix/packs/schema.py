"""Packs to and from plain data, with every value checked on the way in."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import MISSING, fields
from functools import partial
from typing import Any, TypeAlias, TypeVar

from chemicals.identifiers import check_CAS

from ..errors import PackError
from ..properties import CURVE_PROPERTIES, FREEZING_POINT, VAPOR_PRESSURE, Property, PureProperty
from ..properties.rules import WeightedRule
from .entries import ACTIVITY, ActivityTerm, Curve, Pack, Pair, PairTerm
from .fields import CHECKS, Check
from .liquidus import Liquidus
from .pressure_curve import PressureCurve
from .solute_term import SoluteTerm

FORMAT = 1
"""The version of the pack format that this release reads and writes."""
PAIR_SEPARATOR = " + "

Entry = TypeVar("Entry", Curve, PairTerm, ActivityTerm, Liquidus, PressureCurve, SoluteTerm)
AnyEntry: TypeAlias = Curve | PairTerm | ActivityTerm | Liquidus | PressureCurve | SoluteTerm


def _table(value: object, place: str, known: Collection[str] | None = None) -> Mapping[str, object]:
    """`value` as a table, or a `PackError` at `place` if it is none or has a key that is not `known`."""
    if not isinstance(value, Mapping):
        raise PackError(f"{place}: expected a table, got {value!r}")
    for key in value:
        if known is not None and key not in known:
            raise PackError(f"{place}: unknown key {key!r}; the keys here are {', '.join(known)}")
    return value


def entry_from_data(kind: type[Entry], data: object, place: str) -> Entry:
    """An entry of a pack from its table, or a `PackError` that names the faulty key after `place`."""
    checks: Mapping[str, Check] = CHECKS[kind]
    values: dict[str, object] = {}
    for key, value in _table(data, place, [item.name for item in fields(kind)]).items():
        if key == "base":
            values[key] = entry_from_data(kind, value, f"{place}.base")
            continue
        try:
            values[key] = checks[key](value)
        except ValueError as error:
            raise PackError(f"{place}.{key}: {error}") from None
    for item in fields(kind):
        if item.default is MISSING and item.name not in values:
            raise PackError(f"{place}: {item.name} is missing")
    return kind(**values)  # type: ignore[arg-type]


def entry_to_data(entry: AnyEntry) -> dict[str, object]:
    """An entry of a pack as a table, without the fields that have their defaults."""
    data = {item.name: getattr(entry, item.name) for item in fields(entry) if getattr(entry, item.name) != item.default}
    base = getattr(entry, "base", None)
    return data if base is None else {**data, "base": entry_to_data(base)}


def _cas(text: str, place: str) -> str:
    if not check_CAS(text):
        raise PackError(f"{place}: {text!r} is not a CAS number")
    return text


def pair_from_text(text: str, place: str) -> Pair:
    """The two CAS numbers of a key such as "67-56-1 + 7732-18-5"."""
    parts = [part.strip() for part in text.split("+")]
    if len(parts) != 2 or parts[0] == parts[1]:
        raise PackError(f'{place}: expected two different CAS numbers, as in "67-56-1 + 7732-18-5"')
    return _cas(parts[0], place), _cas(parts[1], place)


def _curve(prop: PureProperty, data: object, place: str) -> Curve:
    """A pure curve from its table, with its coefficients and those of its bases checked for the property."""
    curve = entry_from_data(Curve, data, place)
    layer: Curve | None = curve
    while layer is not None:
        if layer.corrects is None:
            fault = prop.curve.fault(layer.coefficients, layer.T_range)
        else:
            is_allowed = prop is VAPOR_PRESSURE and len(layer.coefficients) == 2
            fault = None if is_allowed else "only a vapour pressure corrects a method, with two coefficients"
        if fault:
            raise PackError(f"{place}.coefficients: {fault}")
        layer = layer.base
        place = f"{place}.base"
    return curve


def _term(prop: Property, data: object, place: str) -> PairTerm:
    """A pair term from its table, with its size and its weighting checked for the property."""
    term = entry_from_data(PairTerm, data, place)
    fault = prop.rule.term_fault(max(abs(term(x, term.T_range[0])) for x in (0.25, 0.5, 0.75)))
    if fault:
        raise PackError(f"{place}.coefficients: {fault}")
    for key, value in term.weighting._asdict().items():
        if any(
            getattr(layer, key) != (value if isinstance(prop.rule, WeightedRule) else 0.0) for layer in term.layers()
        ):
            reason = (
                "a term and its base share it" if isinstance(prop.rule, WeightedRule) else f"the {prop.label} has none"
            )
            raise PackError(f"{place}.{key}: {reason}")
    return term


def _curves(read: Callable[[object, str], Entry], data: object, here: str) -> dict[str, Entry]:
    """The entries of a table that is keyed by CAS number, each made by `read`."""
    curves = {}
    for key, entry in _table(data, here).items():
        place = f'{here}."{key}"'
        curves[_cas(key, place)] = read(entry, place)
    return curves


def _terms(read: Callable[[object, str], Entry], data: object, here: str, ordered: bool = False) -> dict[Pair, Entry]:
    """The entries of a table that is keyed by pair. Only if they are `ordered` may a pair stand both ways round."""
    terms: dict[Pair, Entry] = {}
    for key, entry in _table(data, here).items():
        place = f'{here}."{key}"'
        pair = pair_from_text(key, place)
        if pair in terms or (pair[::-1] in terms and not ordered):
            raise PackError(f"{place}: this pair is given twice")
        terms[pair] = read(entry, place)
    return terms


def _pairs_only(kind: type[Entry], data: Mapping[str, object], section: str, origin: str) -> dict[Pair, Entry]:
    """The entries of a section that has nothing but pairs."""
    listed = _table(data.get(section, {}), f"{origin}: {section}", ("pairs",)).get("pairs", {})
    return _terms(partial(entry_from_data, kind), listed, f"{origin}: {section}.pairs", ordered=kind is Liquidus)


_Table = TypeVar("_Table")


def _without_empty(by_property: Mapping[str, _Table]) -> dict[str, _Table]:
    return {name: entries for name, entries in by_property.items() if entries}


def check_format(version: object, origin: str) -> None:
    if type(version) is not int or version != FORMAT:
        found = "is missing" if version is None else f"is {version!r}"
        raise PackError(f"{origin}: format {found}; this release reads format {FORMAT}")


def pack_from_data(data: Mapping[str, object], origin: str) -> Pack:
    """Build a pack, or raise `PackError` with `origin` and the key of the fault."""
    check_format(data.get("format"), origin)
    _table(data, origin, ("format", "name", ACTIVITY, FREEZING_POINT.name, *(prop.name for prop in CURVE_PROPERTIES)))
    name = data.get("name")
    if not isinstance(name, str):
        raise PackError(f"{origin}: name is missing or is not text")
    curves = {}
    pairs = {}
    pressure = {}
    solutes = {}
    for prop in CURVE_PROPERTIES:
        here = f"{origin}: {prop.name}"
        kinds = ("curves", "pairs", "pressure", "solutes") if isinstance(prop, Property) else ("curves",)
        section = _table(data.get(prop.name, {}), here, kinds)
        curves[prop.name] = _curves(partial(_curve, prop), section.get("curves", {}), f"{here}.curves")
        if isinstance(prop, Property):
            read_pressure = partial(entry_from_data, PressureCurve)
            read_solute = partial(entry_from_data, SoluteTerm)
            pairs[prop.name] = _terms(partial(_term, prop), section.get("pairs", {}), f"{here}.pairs")
            pressure[prop.name] = _curves(read_pressure, section.get("pressure", {}), f"{here}.pressure")
            solutes[prop.name] = _terms(read_solute, section.get("solutes", {}), f"{here}.solutes", ordered=True)
    return Pack(
        name,
        curves=_without_empty(curves),
        pairs=_without_empty(pairs),
        activities=_pairs_only(ActivityTerm, data, ACTIVITY, origin),
        liquidus=_pairs_only(Liquidus, data, FREEZING_POINT.name, origin),
        pressure=_without_empty(pressure),
        solutes=_without_empty(solutes),
    )


def sections_to_data(pack: Pack) -> dict[str, dict[str, dict[str, dict[str, object]]]]:
    """A pack's entries as nested tables: by property, section, key and field."""
    data: dict[str, dict[str, dict[str, dict[str, object]]]] = {}
    pairs: Mapping[str, Mapping[Pair, AnyEntry]] = {
        **pack.pairs,
        ACTIVITY: pack.activities,
        FREEZING_POINT.name: pack.liquidus,
    }
    sections: dict[str, Mapping[str, Mapping[Any, AnyEntry]]] = {
        "curves": pack.curves,
        "pairs": pairs,
        "pressure": pack.pressure,
        "solutes": pack.solutes,
    }
    for section, by_property in sections.items():
        for name, entries in by_property.items():
            for key in sorted(entries):
                text = key if isinstance(key, str) else PAIR_SEPARATOR.join(key)
                data.setdefault(name, {}).setdefault(section, {})[text] = entry_to_data(entries[key])
    return data


def pack_to_data(pack: Pack) -> dict[str, object]:
    return {"format": FORMAT, "name": pack.name, **sections_to_data(pack)}
