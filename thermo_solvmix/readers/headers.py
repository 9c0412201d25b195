"""What a column's header says."""

import re
from typing import NamedTuple

from ..properties import FITTED_PROPERTIES
from ..properties.facts import Spelling
from .units import PRESSURE, is_unit, temperature_unit


def _names(spelling: Spelling) -> str:
    return rf"(?:{spelling.headers})(?:,? (?:{spelling.symbols}))?" if spelling.symbols else spelling.headers


_PROPERTY_NAMES = {
    **{prop.name: _names(prop.spelling) for prop in (*FITTED_PROPERTIES, PRESSURE)},
    "temperature": r"temperature|temp\.?|t|θ",
    "value": r"value",
}
_SCALE_WORDS = {
    "mass": r"mass|weight|wt\.?|w/w|m/m|w",
    "mole": r"mole|molar|mol\.?|x|z",
    "volume": r"volume|vol\.?|v/v|phi|φ|ϕ",
}
_FILLERS = r"(?<![a-z0-9,-])(?:fractions?|frac\.?|percent|pct|by|of|composition|concentration|conc\.?|content)(?![a-z])"
_DERIVED = (
    r"(?<![a-z])(?:err(?:or)?|sd|std|stdev|unc\w*|excess(?![ _](?:molar[ _])?enthalpy)"
    r"|calc\w*|lit|literature|dev\w*|diff\w*|fit\w*)(?![a-z])"
)
_MEASURED = r"[ _,]*\(?(?<![a-z])(?:exp|expt|experimental|meas|measured|obs)(?![a-z])\.?\)?"
_TEMPERATURE_IN_TEXT = re.compile(
    r"(?:(?:at|@|T ?=) ?)?(-?\d+(?:[.,]\d+)?) ?((?:° ?|deg ?)?[CKF])(?![A-Za-z])", re.IGNORECASE
)


class Header(NamedTuple):
    text: str
    kind: str
    """A property, "value", "temperature", "pressure", "fraction", "component", or "" if it is none of these."""
    unit: str = ""
    scale: str | None = None
    percent: bool = False
    component: str = ""
    """A name, or "1" or "2"."""
    temperature: str = ""
    """For a column of values at one temperature."""


def _unwrap(text: str) -> str:
    text = re.sub(r"^(?:in |[/,_: ])+", "", text.strip())
    return text[1:-1].strip() if re.fullmatch(r"\([^()]*\)|\[[^\[\]]*\]", text) else text


def _fraction(text: str) -> Header | None:
    rest, scale = re.sub(r"[_]", " ", text), None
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
        scale, rest = "mole" if glued[1] == "x" else "mass", glued[2]
    rest, filled = re.subn(_FILLERS, " ", rest, flags=re.IGNORECASE)
    if not (scale or percent or filled) or re.search(r"mol ?/|/ ?(?:kg|l|mol)\b|^u\(|mol-1", text, re.IGNORECASE):
        return None
    rest = re.sub(r"[(\[]\s*-?\s*[)\]]|/ ?[1-]?\s*$", " ", rest).strip(" ,/:")
    component = re.sub(
        r"^([12])\s*[(\[]?\s+[(\[]?(.*?)[)\]]?$|^([12])[(\[](.*)[)\]]$", lambda m: m[2] or m[4], _unwrap(rest)
    )
    return Header(text, "fraction", scale=scale, percent=percent, component=component.strip())


def parse_header(text: str) -> Header:
    """Read a header that `units.plain` has tidied.

    >>> parse_header("rho (g/cm3)")[1:3], parse_header("wt% MeOH")[3:6]
    (('density', 'g/cm3'), ('mass', True, 'MeOH'))
    """
    body = re.sub(_MEASURED, "", text.lstrip("# "), flags=re.IGNORECASE).strip()
    if re.search(_DERIVED, body, re.IGNORECASE):
        return Header(text, "")
    if named := re.fullmatch(r"(?:component|compound|solvent|cas)[ _]?([123])?", body, re.IGNORECASE):
        return Header(text, "component", component=named[1] or "1")
    if temperature_unit(body) and len(body) > 1:
        return Header(text, "temperature", body)
    at = _TEMPERATURE_IN_TEXT.search(body)
    temperature = f"{at[1].replace(',', '.')} {at[2]}" if at else ""
    if at:
        body = re.sub(r"\(\s*\)|\[\s*\]", "", body[: at.start()] + body[at.end() :]).strip(" ,_")
        if not body:
            return Header(text, "value", temperature=temperature)
    for kind, names in _PROPERTY_NAMES.items():
        match = re.fullmatch(rf"(?:{names})(?:,? (?:{names}))?((?![^\W_]).*)", body, re.IGNORECASE)
        if match and (len(body) - len(match[1]) > 1 or not re.match(r"[-.]|\s+[a-z]{5}", match[1])):
            return Header(text, kind, _unwrap(match[1]), temperature=temperature)
    for prop in FITTED_PROPERTIES:
        match = re.fullmatch(rf"(?:{prop.spelling.symbols})((?![^\W_]).+)", body, re.IGNORECASE)
        if prop.spelling.symbols and match and is_unit(_unwrap(match[1]), prop):
            return Header(text, prop.name, _unwrap(match[1]), temperature=temperature)
    return (_fraction(body) or Header(text, ""))._replace(text=text)
