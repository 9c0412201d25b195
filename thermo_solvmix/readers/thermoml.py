"""ThermoML, the IUPAC format of the NIST archive."""

from xml.etree.ElementTree import Element, ParseError

from chemicals.elements import simple_formula_parser
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ..compounds.names import Compound, compound, resolve
from ..properties import FITTED_PROPERTIES
from .hints import Hints
from .reading import MAX_PRESSURE, Reading
from .units import Unit

_PROPERTIES = {
    **{name: (prop, Unit(factor)) for prop in FITTED_PROPERTIES for name, factor in prop.spelling.thermoml.items()},
    **{name: (prop, Unit(per_mole=True)) for prop in FITTED_PROPERTIES for name in prop.spelling.thermoml_by_mole},
}
"""By ThermoML's name, each property and its unit."""
SCALES = {
    "Mole fraction": "mole",
    "Mass fraction": "mass",
    "Volume fraction": "volume",
    "Molality, mol/kg": "molal",
    "Amount concentration (molarity), mol/dm3": "molar",
}
TEMPERATURE = "Temperature, K"
PRESSURE = "Pressure, kPa"


State = dict[tuple[str, str], float]
"""A point's variables and constraints, by their kind and the key of their compound, if they have one."""


def _text(element: Element, name: str) -> str:
    return (element.findtext(f".//{{*}}{name}") or "").strip()


def _number(element: Element, name: str) -> float:
    try:
        return float(_text(element, name))
    except ValueError:
        return float("nan")  # counted among the skipped rows


def _key(element: Element) -> str:
    """The number by which a file refers to a compound."""
    return _text(element, "nOrgNum") or _text(element, "nCASRNum") or _text(element, "nCompIndex")


def _identify(element: Element, hints: Hints) -> Compound | str:
    """The compound, or why it cannot be used. A name counts only if the formula agrees."""
    names = [(name.text or "").strip() for name in element.findall("{*}sCommonName")]
    key, digits, formula = (_text(element, tag) for tag in ("sStandardInChIKey", "nCASRNum", "sFormulaMolec"))
    meant = [hints.meaning(name) for name in names if hints.meaning(name) != name]
    if meant:
        return compound(meant[0])
    IDs = list(names)
    if digits:
        IDs.insert(0, f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1:]}")
    if key:
        IDs.insert(0, f"InChIKey={key}")
    for ID in IDs:
        try:
            found = resolve(ID).compound
            if not formula or simple_formula_parser(formula) == simple_formula_parser(found.formula):
                return found
        except ValueError:
            continue
    name = names[0] if names else formula
    is_ionic = any(word.endswith("ium") for word in name.split()[:-1])
    if is_ionic:
        return f"{name} is a salt or an ionic liquid, not a solvent"
    return f"{name} is not a compound that chemicals knows"


def _condition(element: Element) -> tuple[str, str]:
    """What a variable or a constraint is, and of which compound."""
    kinds = [*element.iterfind(".//{*}VariableType/*"), *element.iterfind(".//{*}ConstraintType/*")]
    kind = (kinds[0].text or "").strip() if kinds else ""
    is_of_vapor = kind in SCALES and "Gas" in (_text(element, "eVarPhase"), _text(element, "eConstraintPhase"))
    return f"{kind} of the vapour" if is_of_vapor else kind, _key(element)


def _objection(prop: Element, members: list[Compound | str], hints: Hints) -> str | None:
    """Why a block's property cannot be used; None if it can. `members` are its compounds, or why each is unknown."""
    name = _text(prop, "ePropName")
    if name not in _PROPERTIES:
        return f"the property {name!r} is not one that is fitted"
    if hints.property not in (None, _PROPERTIES[name][0].name):
        return "another property than --property"
    if _text(prop, "ePropPhase") not in ("Liquid", "") or _text(prop, "ePresentation") not in ("Direct value, X", ""):
        return "not a direct value of a single liquid phase"
    if len(members) not in (1, 2):
        return "only pure liquids and binaries are fitted"
    reasons = [member for member in members if isinstance(member, str)]
    if reasons:
        return reasons[0]
    wanted = {compound(ID) for ID in hints.components}
    return "other compounds than --components" if wanted and not wanted.issuperset(members) else None


def _read_value(
    name: str, value: float, state: State, keys: list[str], members: list[Compound], reading: Reading
) -> None:
    """Take in one value of the property that ThermoML calls `name`. `keys` are the file's numbers of the `members`."""
    prop, unit = _PROPERTIES[name]
    if 1e3 * state.get((PRESSURE, ""), 0.0) > MAX_PRESSURE:
        return reading.skip("not at ambient pressure")
    compositions = [(kind, key, number) for (kind, key), number in state.items() if kind in SCALES and key in keys]
    has_temperature = (TEMPERATURE, "") in state or prop.is_temperature
    if not has_temperature or (len(keys) == 2 and not compositions):
        return reading.skip("no temperature, or no composition on a known scale")
    kind, key, fraction = compositions[0] if len(keys) == 2 else ("Mole fraction", keys[0], 1.0)
    ordered = members if key == keys[0] else members[::-1]
    reading.add(prop, ordered, SCALES[kind], fraction, state.get((TEMPERATURE, ""), 0.0), value, unit)


def _read_block(block: Element, compounds: dict[str, Compound | str], hints: Hints, reading: Reading) -> None:
    """Read one PureOrMixtureData element: the values of one system, each with its variables and the constraints."""
    keys = [_key(component) for component in block.findall("{*}Component")]
    members = [compounds.get(key, "a compound is not declared") for key in keys]
    known = [member for member in members if isinstance(member, Compound)]
    constraints = {_condition(item): _number(item, "nConstraintValue") for item in block.findall("{*}Constraint")}
    variables = {_text(item, "nVarNumber"): _condition(item) for item in block.findall("{*}Variable")}
    props = {_text(item, "nPropNumber"): item for item in block.findall("{*}Property")}
    objections = {number: _objection(item, members, hints) for number, item in props.items()}
    for point in block.findall("{*}NumValues"):
        state = dict(constraints)
        for item in point.findall("{*}VariableValue"):
            state[variables.get(_text(item, "nVarNumber"), ("", ""))] = _number(item, "nVarValue")
        for item in point.findall("{*}PropertyValue"):
            number = _text(item, "nPropNumber")
            objection = objections.get(number, "a property is not declared")
            if objection:
                reading.skip(objection)
            else:
                _read_value(_text(props[number], "ePropName"), _number(item, "nPropValue"), state, keys, known, reading)


def read_thermoml(text: str, name: str, hints: Hints) -> Reading:
    """The usable rows of a ThermoML document. They are cited by its DOI, or else by `name`."""
    try:
        root = fromstring(text.lstrip())
    except DefusedXmlException:
        raise ValueError("the file declares XML entities, which are not expanded; ThermoML needs none") from None
    except ParseError as error:
        raise ValueError(f"the file is not well-formed XML: {error}") from None
    blocks = root.findall("{*}PureOrMixtureData")
    if not blocks:
        raise ValueError("the file is XML, but holds no ThermoML data (PureOrMixtureData)")
    reading = Reading(_text(root, "sDOI") or name)
    compounds = {_key(element): _identify(element, hints) for element in root.findall("{*}Compound")}
    for block in blocks:
        _read_block(block, compounds, hints, reading)
    is_about_mixtures = any(len(block.findall("{*}Component")) > 1 for block in blocks) and len(hints.components) != 1
    if is_about_mixtures and not any(record[1] for records in reading.records.values() for record in records):
        # Such a paper's few pure values are there to check its samples, not to replace a curve.
        reading.skip("pure end points of mixtures that cannot be used", count=sum(map(len, reading.records.values())))
        reading.records.clear()
    return reading
