"""A value with its uncertainty and its origins, and how that prints."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from html import escape
from typing import NamedTuple

from ..equations.elementwise import Mask, Range
from ..properties import FREEZING_POINT

SHOWN_SOURCES = 3
"""How many citations are printed for one part, before "and so many more"."""


class Remark(NamedTuple):
    """One way of being out of range."""

    text: str
    where: bool | Mask
    """The states that it applies to."""


def temperature_span(T_range: Range) -> str:
    """A range of temperature as text, such as "283–333 K"."""
    return "–".join(dict.fromkeys(f"{T:.0f}" for T in T_range)) + " K"


def first_sources(sources: Sequence[str]) -> str:
    """The first few citations as text, with the number of the others."""
    more = len(sources) - SHOWN_SOURCES
    return "; ".join(sources[:SHOWN_SOURCES]) + (f"; and {more} more" if more > 0 else "")


@dataclass(frozen=True)
class Part:
    """One pair, pure liquid or equation behind a value.

    Attributes:
        components: Their names.
        basis: "measured", "predicted" or "ideal".
        origin: How it was obtained.
        T_range: Where it is known, K.
        sources: Citations.
        x_range: The measured mole fractions of the first component, within the pair.

    Examples:
        >>> import thermo_solvmix as sm
        >>> e = sm.SolventMixture(["methanol", "water"]).explain("density", 293.15, ws=[0.4, 0.6])
        >>> e.pairs[0].components
        ('methanol', 'water')
    """

    components: tuple[str, ...]
    basis: str
    origin: str
    T_range: Range | None
    sources: tuple[str, ...]
    x_range: Range | None = None

    def cells(self) -> tuple[str, str, str, str]:
        """The components, the origin, the range and the sources, as text for a table."""
        span = temperature_span(self.T_range) if self.T_range else ""
        if self.x_range and self.x_range != (0.0, 1.0):
            span += ", x = {:.3g}–{:.3g}".format(*self.x_range)
        return " + ".join(self.components), self.origin, span, first_sources(self.sources)


def all_sources(parts: Iterable[Part]) -> tuple[str, ...]:
    """The citations of some parts, each once."""
    return tuple(dict.fromkeys(source for part in parts for source in part.sources))


def with_uncertainty(value: float, uncertainty: float) -> tuple[str, str]:
    """A value and its uncertainty as text, both to the uncertainty's second digit.

    >>> with_uncertainty(934.5123, 0.3141)
    ('934.51', '0.31')
    """
    decimals = max(0, 1 - math.floor(math.log10(max(uncertainty, 1e-7 * abs(value), 1e-12))))
    return f"{value:.{decimals}f}", f"{uncertainty:.{decimals}f}"


def printable(text: str) -> str:
    """Text with its control characters escaped, since that from a file or a pack must not steer a terminal."""
    if text.replace("\n", "").isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


@dataclass(frozen=True, repr=False)
class Explanation:
    """What `explain` returns. It prints as text in a terminal and as a table in a notebook.

    Attributes:
        property: Its name.
        value: In SI units.
        unit: That unit.
        uncertainty: Half-width of the 95 % interval, in the same unit.
        basis: "measured", "predicted" or "ideal": the weakest among the pairs present.
        method: "SOLVMIX", or the equation that was chosen.
        in_range: Whether measurements cover the state.
        sources: All citations.
        T: Temperature, K.
        pairs: Where each pair's part comes from.
        pures: The same for each pure liquid.
        notes: What is out of range or left out.
        splits: Whether two liquids probably form; None where the model cannot tell.
        frozen: Whether the state is below the freezing point.

    Examples:
        >>> import thermo_solvmix as sm
        >>> e = sm.SolventMixture(["methanol", "water"]).explain("density", 293.15, ws=[0.4, 0.6])
        >>> round(e.value), e.unit, e.in_range
        (935, 'kg/m³', True)
    """

    property: str
    value: float
    unit: str
    uncertainty: float
    basis: str
    method: str
    in_range: bool
    sources: tuple[str, ...]
    T: float
    pairs: tuple[Part, ...]
    pures: tuple[Part, ...]
    notes: tuple[str, ...]
    splits: bool | None
    frozen: bool = False

    def as_dict(self) -> dict[str, object]:
        """The attributes as plain data, for JSON.

        Examples:
            >>> import thermo_solvmix as sm
            >>> e = sm.SolventMixture(["methanol", "water"]).explain("density", 293.15, ws=[0.4, 0.6])
            >>> e.as_dict()["basis"]
            'measured'
        """
        return asdict(self)

    def _headline(self) -> str:
        amount = "{} ± {} {}".format(*with_uncertainty(self.value, self.uncertainty), self.unit).rstrip()
        where = "" if self.in_range else ", outside the measured range"
        at = "" if self.property == FREEZING_POINT.name else f" at {self.T:g} K"
        return f"{self.property.replace('_', ' ')}{at}: {amount} (95 %; {self.basis}, {self.method}{where})"

    def __repr__(self) -> str:
        lines = [self._headline()]
        for part in (*self.pairs, *self.pures):
            name, origin, span, cited = part.cells()
            lines.append(f"  {name}: {origin}" + (f", {span}" if span else ""))
            lines += textwrap.wrap(cited, 100, initial_indent="      ", subsequent_indent="      ")
        lines += [f"  note: {note}" for note in self.notes]
        return printable("\n".join(lines))

    def _repr_html_(self) -> str:
        def row(cells: tuple[str, ...], tag: str) -> str:
            return "<tr>" + "".join(f'<{tag} style="text-align:left">{escape(c)}</{tag}>' for c in cells) + "</tr>"

        head = row(("", "origin", "range", "sources"), "th")
        body = "".join(row(part.cells(), "td") for part in (*self.pairs, *self.pures))
        notes = "".join(f"<li>{escape(note)}</li>" for note in self.notes)
        return f"<p><b>{escape(self._headline())}</b></p><table>{head}{body}</table><ul>{notes}</ul>"
