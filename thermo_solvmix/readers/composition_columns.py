"""Which columns say what a row's liquid is made of."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from ..compounds.names import Compound, compound
from ..equations.conditions import WATER
from ..mixture.scales import LABEL_SCALES
from .blocks import Line
from .cells import split_cell
from .headers import Header
from .hints import FRACTIONS
from .table import Table, Unusable, agreed

USUAL_COMPOUNDS = {"abv": ("ethanol", "water"), "brix": ("sucrose", "water")}
"""The compounds that these scales are of, unless something else is said."""
SUM_TOLERANCE = 0.011
"""How far two columns of fractions may miss a sum of 1: enough for two numbers rounded to whole per cent."""
_COMPONENT_NUMBERS = {"": "1", "1": "1", "2": "2", "3": "3", "solute": "1", "solvent": "2"}


def _could_stand_for(abbreviation: str, name: str) -> bool:
    """Whether an abbreviation's letters are in a name in order, from the start of the name or of a word in it."""
    letters = re.findall(r"[a-z]", abbreviation.lower())
    return bool(letters and re.search(r"(?<![a-z])" + ".*".join(letters), name))


class CompositionColumns:
    """Finds the columns of names, fractions or amounts in a table. `values` are the columns of measured values."""

    def __init__(self, table: Table, values: Collection[int]) -> None:
        self.table = table
        self.hints = table.hints
        self.given = [compound(self.hints.meaning(ID)) for ID in self.hints.components]
        self.names = {table.headers[k].component: k for k in table.columns("component") if not table.is_numeric(k)}
        self.scale = "mole"
        self.notes: list[str] = []
        self.compound_of: dict[int, Compound | str] = {}
        """For each column in use, its compound, or "1", "2" or "3"."""
        self._find_fractions(values)
        self.are_amounts = not self.compound_of and self._find_amounts()
        self.percent = {k: self.scale in FRACTIONS and self._is_percent(k) for k in self.compound_of}

    def _compound_in_header(self, k: int) -> Compound | str | None:
        name = self.table.headers[k].component
        if name.lower() in _COMPONENT_NUMBERS:
            return _COMPONENT_NUMBERS[name.lower()]
        return compound(self.hints.meaning(name)) if self.hints.knows(name) else None

    def _guess_compounds(self, columns: Sequence[int]) -> None:
        """Match headers that have a laboratory's own abbreviations to the components, and note each guess."""
        headers = self.table.headers
        if len(columns) > 2 or (len(self.given) != 2 and not self.names):
            name = headers[columns[0]].component
            advice = "" if self.given else ", or add --components A B"
            raise ValueError(
                f"the column {headers[columns[0]].text!r} names an unknown compound; "
                f"add --name '{name}=COMPOUND'{advice}"
            )
        for position, k in enumerate(columns):
            name = headers[k].component
            fitting = [
                n
                for n, c in enumerate(self.given)
                if _could_stand_for(name, c.name) or (name.lower() == "aq" and c.CAS == WATER)
            ]
            place = fitting[0] if len(fitting) == 1 else position
            self.compound_of[k] = self.given[place] if self.given else str(place + 1)
            meant = self.given[place].name if self.given else f"component {place + 1}"
            self.notes.append(f"{name!r} in the column {headers[k].text!r} is taken as {meant}; --name says otherwise")

    def _is_given_compound(self, name: str) -> bool:
        return self.hints.knows(name) and compound(self.hints.meaning(name)) in self.given

    def _unlabelled(self, values: Collection[int]) -> list[int]:
        """With --by, take as fractions the columns headed by a component's name, or else the only one left."""
        table = self.table
        columns = [k for k in table.columns("") if k not in values and table.is_numeric(k)]
        named = [k for k in columns if self._is_given_compound(table.headers[k].text)]
        if not named and len(columns) > 1:
            raise ValueError(
                f"cannot tell which of {table.listed(columns)} is the fraction; add --column fraction=HEADER"
            )
        for k in named or columns:
            text = table.headers[k].text
            table.headers[k] = Header(text, "fraction", component=text if named else "")
        return named or columns

    def _find_fractions(self, values: Collection[int]) -> None:
        """Choose the columns of fractions, all on one scale: that of --by, or else the first column's."""
        table = self.table
        by = self.hints.by
        columns = [k for k in table.columns("fraction") if table.has_numbers(k)]
        if not columns and by and len(self.given) == 2 and len(table.columns("amount")) < 2:
            columns = self._unlabelled(values)
        in_header = {k: self._compound_in_header(k) for k in columns}
        # A column such as "purity (%)" or "°Brix" is a fraction only for want of a better one.
        columns = [k for k in columns if in_header[k]] or columns
        columns = [k for k in columns if table.headers[k].scale] or columns
        columns = [k for k in columns if table.headers[k].scale in (by, *FRACTIONS)] or columns
        if not columns or (len(self.given) == 1 and not any(in_header.values())):
            return
        self.scale = self._choose_scale(columns)
        columns = [k for k in columns if table.headers[k].scale == self.scale] or columns
        self.compound_of = {k: found for k, found in in_header.items() if found and k in columns}
        if not self.compound_of:
            self._guess_compounds(columns)

    def _choose_scale(self, columns: Sequence[int]) -> str:
        """The scale that --by and the headers of these columns agree on."""
        by = self.hints.by
        first = self.table.headers[columns[0]]
        scales = [self.table.headers[k].scale for k in columns]
        stated = next(filter(None, scales), None)
        scale = by if by in scales or (by, stated) == ("abv", "volume") else agreed("--by", by, stated, first)
        if scale is None:
            raise ValueError(
                f"the column {first.text!r} does not say which fraction it is; add --by mole, mass or volume"
            )
        return scale

    def _find_amounts(self) -> bool:
        """Choose columns of amounts on one scale, one for each component. Returns whether there are such."""
        headers = self.table.headers
        amounts = self.table.columns("amount")
        for scale in dict.fromkeys(headers[k].scale for k in amounts):
            columns = [k for k in amounts if headers[k].scale == scale and headers[k].component]
            in_header = {k: self._compound_in_header(k) for k in columns}
            known = {k: found for k, found in in_header.items() if found}
            if len(set(known.values())) == len(known) > 1:
                self.scale = str(scale)
                self.compound_of = known
                return True
        return False

    def _is_percent(self, k: int) -> bool:
        is_bare = np.array([not split_cell(line.cells[k])[1] for line in self.table.rows])
        shares = self.table.column_values(k)[is_bare]
        # No fraction exceeds 1; a lone such value is a faulty row rather than a sign of percentages.
        return self.table.headers[k].percent or (shares > 1.0).sum() > 0.4 * (shares > 0.0).sum()

    def _named_in_row(self, line: Line) -> list[Compound]:
        """The compounds of a row that names them in its own cells."""
        if "3" in self.names and line.cells[self.names["3"]]:
            raise Unusable("only pure liquids and binaries are fitted")
        try:
            found = [
                compound(self.hints.meaning(line.cells[k])) for _, k in sorted(self.names.items()) if line.cells[k]
            ]
        except ValueError as error:
            raise Unusable(f"{error} (--name says what it means)") from None
        if len(self.names) == 1 and self.compound_of:  # the other component is the same in all rows
            others = [
                c for c in (*self.compound_of.values(), *self.given) if isinstance(c, Compound) and c not in found
            ]
            found += others[-1:]
        if self.given and not set(found) <= set(self.given):
            raise Unusable("other compounds than --components")
        return found

    def compounds(self, line: Line) -> list[Compound]:
        """The one or two compounds of a row: from its cells, the user's hints, or the headers."""
        if any(line.cells[k] for k in self.names.values()):
            found = self._named_in_row(line)
        else:
            named = [named_as for named_as in self.compound_of.values() if isinstance(named_as, Compound)]
            found = (
                self.given or list(dict.fromkeys(named)) or [compound(ID) for ID in USUAL_COMPOUNDS.get(self.scale, ())]
            )
            if len(found) > 2:
                raise Unusable("only pure liquids and binaries are fitted")
        if len(set(found)) == (2 if self.compound_of else 1) or (len(found) == 1 and self.names):
            return found
        if not self.compound_of and found:
            raise ValueError(
                "there are two components but no fraction column; "
                "head it x1, w1 or wt%, or add --column fraction=HEADER"
            )
        where = f"the column {self.table.listed(self.compound_of)} does" if self.compound_of else "the headers do"
        if self.given:
            raise ValueError(
                f"the column {self.table.listed(self.compound_of)} is of a mixture, but only one component is named"
            )
        raise ValueError(f"{where} not name the components; add --components {'A B' if self.compound_of else 'A'}")

    def _place(self, k: int, compounds: list[Compound]) -> int:
        """The position among `compounds` of the one that column `k` is about."""
        named_as = self.compound_of[k]
        header = self.table.headers[k]
        if isinstance(named_as, str):
            is_solute = self.scale not in FRACTIONS and not header.component and compounds[0].CAS == WATER
            return 1 if is_solute else int(named_as) - 1
        if named_as not in compounds:
            raise ValueError(
                f"the column {header.text!r} names {named_as.name}, which is not among "
                f"the components, {' and '.join(c.name for c in compounds)}"
            )
        return compounds.index(named_as)

    def composition(self, line: Line) -> tuple[list[Compound], float]:
        """A row's compounds, and the first one's fraction or concentration."""
        compounds = self.compounds(line)
        if len(compounds) == 1:
            return compounds, 1.0
        shares = []
        for k in self.compound_of:
            place = self._place(k, compounds)
            value, rest = self.table.bare(line, k, "%")
            if self.are_amounts:
                value *= float(self.table.headers[k].unit)
            elif self.scale in FRACTIONS and (rest or self.percent[k]):
                value /= 100.0
            if place == 2 and value:
                raise Unusable("only pure liquids and binaries are fitted")
            if place < 2:
                shares.append((place, value))
        total = sum(value for _, value in shares)
        if self.are_amounts and total > 0.0:
            return compounds, dict(shares).get(0, 0.0) / total
        if self.scale not in FRACTIONS:
            place, concentration = shares[0]
            return (compounds[::-1] if place else compounds), concentration
        firsts = [1.0 - value if place else value for place, value in shares]
        if not firsts or max(firsts) - min(firsts) > SUM_TOLERANCE:
            raise Unusable("the fractions do not sum to 1")
        return compounds, firsts[0]

    def _scale_label(self, k: int) -> str:
        if self.are_amounts:
            return f"amount by {self.scale}"
        if self.scale in FRACTIONS:
            return f"{self.scale} {'per cent' if self.percent[k] else 'fraction'}"
        return "molality" if self.scale == "molal" else LABEL_SCALES[self.scale]

    def described(self) -> dict[int, str]:
        """How each column of names or compositions is read, in words for the user."""
        found = {k: f"the name of component {number}" for number, k in self.names.items()}
        for k, named_as in self.compound_of.items():
            if isinstance(named_as, str) and len(self.given) == 2 and not self.names and named_as != "3":
                named_as = self.given[self._place(k, self.given)]
            whose = f"component {named_as}" if isinstance(named_as, str) else named_as.name
            found[k] = f"{self._scale_label(k)} of {whose}"
        return found
