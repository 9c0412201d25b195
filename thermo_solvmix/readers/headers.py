"""What a column's header says."""

import re
from typing import NamedTuple

from ..properties import FITTED_PROPERTIES
from ..properties.spelling import Spelling
from .units import PRESSURE, is_unit, temperature_unit


def _names(spelling: Spelling) -> str:
    """A pattern for a quantity's names in a header, each with or without its symbol after it."""
    return rf"(?:{spelling.headers})(?:,? (?:{spelling.symbols}))?" if spelling.symbols else spelling.headers


_PROPERTY_NAMES = {
    **{prop.name: _names(prop.spelling) for prop in (*FITTED_PROPERTIES, PRESSURE)},
    "temperature": r"(?:[a-z]+[ _]){0,2}(?:temperature|temp\.?)(?:[ _](?:actual|set|sample|cell))?|t|θ",
    "value": r"value",
    "name": r"property|quantity|parameter",
    "unit": r"units?",
}
_SCALE_WORDS = {
    "mass": r"mass|weight|wt\.?|w/w|m/m|w",
    "mole": r"mole|molar|mol\.?|x|z",
    "volume": r"volume|vol\.?|v/v|phi|φ|ϕ",
}
_CONCENTRATIONS = {
    "molal": r"(?<![a-z])mol ?(?:/ ?kg|[·.* ] ?kg\^?-1)|molality",
    "molar": r"(?<![a-z])mol ?(?:/ ?(?:l|dm3)\b|[·.* ] ?(?:l|dm)\^?-[13])|molarity|(?-i:\(M\)|/ ?M$)",
    "abv": r"\babv\b|alcohol by volume|alc\.? ?/ ?vol",
    "brix": r"°? ?\b(?:brix|bx)\b",
}
_AMOUNT_UNITS = {
    "mg": ("mass", 1e-3),
    "g": ("mass", 1.0),
    "kg": ("mass", 1e3),
    "μl": ("volume", 1e-3),
    "ul": ("volume", 1e-3),
    "ml": ("volume", 1.0),
    "cm3": ("volume", 1.0),
    "l": ("volume", 1e3),
    "mmol": ("mole", 1e-3),
    "mol": ("mole", 1.0),
}
"""The scale of each unit, and its size in g, mL or mol."""
_REPLICATE = (
    r"[ _,]*\(?(?:(?<![a-z])(?:run|rep\.?|replicate|trial|reading|no\.?)[ _]?|#)\d{1,2}\)?"
    r"|(?<=[^\W\d])[ _]?[1-9](?=$|[ _]?[(\[/])"
)
_MEAN = r"[ _,]*\(?(?<![a-z])(?:mean|average|avg|av)(?![a-z])\.?\)?[ _]?"
_FILLERS = r"(?<![a-z0-9,-])(?:fractions?|frac\.?|percent|pct|by|of|composition|concentration|conc\.?|content)(?![a-z])"
_DERIVED = (
    r"(?<![a-z])(?:err(?:or)?|sd|std|stdev|unc\w*|excess(?![ _](?:molar[ _])?enthalpy)"
    r"|calc\w*|lit|literature|dev\w*|diff\w*|fit\w*)(?![a-z])"
)
_MEASURED = r"[ _,]*\(?(?<![a-z])(?:exp|expt|experimental|meas|measured|obs)(?![a-z])\.?\)?"
TEMPERATURE_IN_TEXT = re.compile(
    r"(?:(?:at|@|T ?=) ?)?(-?\d+(?:[.,]\d+)?) ?((?:° ?|deg ?)?[CKF])(?![A-Za-z])", re.IGNORECASE
)


class Header(NamedTuple):
    text: str
    kind: str
    """A property, "value", "temperature", "pressure", "fraction", "amount", "component", the "name" or "unit" of a
    value, or "" if it is none of these."""
    unit: str = ""
    scale: str | None = None
    percent: bool = False
    component: str = ""
    """The compound that the column is about: a name, or "1" or "2"."""
    temperature: str = ""
    """The temperature with its unit, if the column's values are all at one."""
    is_mean: bool = False
    """Whether the column is the mean of replicates."""
    is_own_row: bool = False
    """Whether the column was made from a column of property names."""
    is_heading: bool = False
    """Whether the column was made from the headings of blocks."""


def _unwrap(text: str) -> str:
    """A unit or a name without the "in", slash or brackets around it."""
    text = re.sub(r"^(?:in |[/,_: ])+", "", text.strip())
    return text[1:-1].strip() if re.fullmatch(r"\([^()]*\)|\[[^\[\]]*\]", text) else text


def _concentration(text: str) -> Header | None:
    """The header of a molality, a molarity, an alcoholic strength or degrees Brix; None for another."""
    for scale, words in _CONCENTRATIONS.items():
        rest, found = re.subn(words, " ", text, flags=re.IGNORECASE)
        if found:
            rest = re.sub(
                r"(?<![\w,-])(?:[mbc](?=[12_(\s/]|$)|molality|molarity|alcohol)|%|_", " ", rest, flags=re.IGNORECASE
            )
            rest = re.sub(_FILLERS, " ", re.sub(r"[(\[]\s*[)\]]", " ", rest), flags=re.IGNORECASE)
            return Header(text, "fraction", scale=scale, component=_unwrap(rest.strip(" ,/:")).strip())
    return None


def _amount(text: str) -> Header | None:
    """The header of something weighed or measured out, as in "mass ethanol (g)" or "m1 / g"; None for another."""
    match = re.fullmatch(r"(.*?)\s*[/(\[,_ ]\s*(mg|g|kg|[mμu]?l|cm3|m?mol)\s*[)\]]?", text, re.IGNORECASE)
    if match is None or "/" in match[1]:
        return None
    scale, factor = _AMOUNT_UNITS[match[2].lower()]
    rest = re.sub(
        r"(?<![\w,-])(?:mass|weight|volume|vol\.?|amount|moles|of|[mwvn](?=[12_(\s]|$))(?![a-z,-])|_",
        " ",
        match[1],
        flags=re.IGNORECASE,
    )
    return Header(text, "amount", repr(factor), scale, component=_unwrap(rest.strip(" ,")).strip())


def _fraction(text: str) -> Header | None:
    """The header of a mole, mass or volume fraction, as in "x1" or "wt% MeOH"; None for another."""
    rest = re.sub(r"[_]", " ", text)
    scale = None
    percent = bool(re.search(r"%|percent|pct|^100 ?[·*×]? ?[xw]", rest, re.IGNORECASE))
    rest = re.sub(r"%|^100 ?[·*×]?", " ", rest)
    for name, words in _SCALE_WORDS.items():
        rest, found = re.subn(
            rf"(?<![a-z0-9,-])(?:{words})(?=[12]?(?:$|[\s()\[\],/:]))", " ", rest, flags=re.IGNORECASE
        )
        if found and scale:
            return None
        scale = name if found else scale
    if scale is None and (glued := re.fullmatch(r"\s*([xw])([A-Z]\w+)\s*", rest)):
        scale = "mole" if glued[1] == "x" else "mass"
        rest = glued[2]
    rest, filled = re.subn(_FILLERS, " ", rest, flags=re.IGNORECASE)
    if not (scale or percent or filled) or re.search(r"mol ?/|/ ?(?:kg|l|mol)\b|^u\(|mol-1", text, re.IGNORECASE):
        return None
    rest = re.sub(r"[(\[]\s*-?\s*[)\]]|/ ?[1-]?\s*$", " ", rest).strip(" ,/:")
    # Of "1 (ethanol)" the name is kept.
    numbered_name = r"^([12])\s*[(\[]?\s+[(\[]?(.*?)[)\]]?$|^([12])[(\[](.*)[)\]]$"
    component = re.sub(numbered_name, lambda match: match[2] or match[4], _unwrap(rest))
    return Header(text, "fraction", scale=scale, percent=percent, component=component.strip())


def parse_header(text: str) -> Header:
    """Read a header that `units.plain` has tidied.

    >>> parse_header("rho (g/cm3)")[1:3], parse_header("wt% MeOH")[3:6]
    (('density', 'g/cm3'), ('mass', True, 'MeOH'))
    """
    body = re.sub(_MEASURED, "", text.lstrip("# "), flags=re.IGNORECASE).strip()
    if re.search(_DERIVED, body, re.IGNORECASE):
        return Header(text, "")
    named = re.fullmatch(r"(?:component|compound|solvent|cas)[ _]?([123])?", body, re.IGNORECASE)
    if named:
        return Header(text, "component", component=named[1] or "1")
    if temperature_unit(body) and len(body) > 1:
        return Header(text, "temperature", body)
    at = TEMPERATURE_IN_TEXT.search(body)
    temperature = f"{at[1].replace(',', '.')} {at[2]}" if at else ""
    if at:
        body = re.sub(r"\(\s*\)|\[\s*\]", "", body[: at.start()] + body[at.end() :]).strip(" ,_")
        if not body:
            return Header(text, "value", temperature=temperature)
    single, is_mean = re.subn(_MEAN, " ", body, flags=re.IGNORECASE)
    # A number may belong to the unit, as in g/cm3, so the header is first read with it.
    unnumbered = re.sub(_REPLICATE, "", single, count=1, flags=re.IGNORECASE)
    readings = [_named(single.strip()), _named(unnumbered.strip())]
    named_columns = [header for header in readings if header]
    if named_columns:
        best = next((header for header in named_columns if _has_fitting_unit(header)), named_columns[-1])
        return best._replace(text=text, temperature=temperature, is_mean=bool(is_mean))
    return (_concentration(body) or _amount(body) or _fraction(body) or Header(text, ""))._replace(text=text)


def _has_fitting_unit(header: Header) -> bool:
    prop = next((prop for prop in FITTED_PROPERTIES if prop.name == header.kind), None)
    return not header.unit or prop is None or is_unit(header.unit, prop)


def _named(body: str) -> Header | None:
    """The header of a quantity by its name or symbol, with all that follows as its unit; None for another."""
    if re.match(r"(?!freez|melt|cryst|liquidus)[a-z]+[ _]temp", body, re.IGNORECASE):  # as in "Density Temperature"
        kinds = ["temperature"]
    else:
        kinds = list(_PROPERTY_NAMES)
    for kind in kinds:
        names = _PROPERTY_NAMES[kind]
        match = re.fullmatch(rf"(?:{names})(?:,? (?:{names}))?((?![^\W_]).*)", body, re.IGNORECASE)
        if match is None:
            continue
        rest = match[1]
        is_amount = len(body) < 9 and _unwrap(rest.lstrip("12 ")).lower() in _AMOUNT_UNITS  # as in "n1 / mol"
        is_one_letter = len(body) - len(rest) <= 1
        starts_a_name = is_one_letter and re.match(r"[-.]|\s+[a-z]{5}", rest)  # as in "n-hexane"
        if not is_amount and not starts_a_name:
            return Header(body, kind, _unwrap(rest))
    for prop in FITTED_PROPERTIES:
        match = re.fullmatch(rf"(?:{prop.spelling.symbols})((?![^\W_]).+)", body, re.IGNORECASE)
        if prop.spelling.symbols and match and is_unit(_unwrap(match[1]), prop):
            return Header(body, prop.name, _unwrap(match[1]))
    return None


def with_role(header: Header, role: str) -> Header:
    """The header as the user says that it is to be read."""
    if role in ("component1", "component2"):
        return Header(header.text, "component", component=role[-1])
    if role == header.kind:
        return header
    if role == "fraction":
        return Header(header.text, role, percent="%" in header.text)
    unit = re.search(r"\((.*)\)$|\[(.*)\]$|/(.*)$", header.text)
    return Header(header.text, "" if role == "ignore" else role, _unwrap(unit[unit.lastindex or 0]) if unit else "")
