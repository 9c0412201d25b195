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

USUAL = {"abv": ("ethanol", "water"), "brix": ("sucrose", "water")}
"""What these scales are of, unless something else is said."""
_NUMBERS = {"": "1", "1": "1", "2": "2", "3": "3", "solute": "1", "solvent": "2"}


def _could_stand_for(abbreviation: str, name: str) -> bool:
    """Its letters are in the name in order, from the start of the name or of a word in it."""
    letters = re.findall(r"[a-z]", abbreviation.lower())
    return bool(letters and re.search(r"(?<![a-z])" + ".*".join(letters), name))


class CompositionColumns:
    def __init__(self, table: Table, values: Collection[int]) -> None:
        self.table, self.hints = table, table.hints
        self.given = [compound(self.hints.meaning(ID)) for ID in self.hints.components]
        self.names = {table.headers[k].component: k for k in table.columns("component") if not table.is_numeric(k)}
        self.scale, self.notes = "mole", list[str]()
        self.owners: dict[int, Compound | str] = {}
        """For each column in use, its compound, or "1", "2" or "3"."""
        self._find_fractions(values)
        self.are_amounts = not self.owners and self._find_amounts()
        self.percent = {k: self.scale in FRACTIONS and self._is_percent(k) for k in self.owners}

    def _owner(self, k: int) -> Compound | str | None:
        name = self.table.headers[k].component
        if name.lower() in _NUMBERS:
            return _NUMBERS[name.lower()]
        return compound(self.hints.meaning(name)) if self.hints.knows(name) else None

    def _guess_owners(self, columns: Sequence[int]) -> None:
        """Headers with a laboratory's own abbreviations."""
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
            self.owners[k] = self.given[place] if self.given else str(place + 1)
            meant = self.given[place].name if self.given else f"component {place + 1}"
            self.notes.append(f"{name!r} in the column {headers[k].text!r} is taken as {meant}; --name says otherwise")

    def _unlabelled(self, values: Collection[int]) -> list[int]:
        """With --by, a column that is headed by a component's name, or the only one that is left."""
        table = self.table
        columns = [k for k in table.columns("") if k not in values and table.is_numeric(k)]
        named = [
            k
            for k in columns
            if self.hints.knows(text := table.headers[k].text) and compound(self.hints.meaning(text)) in self.given
        ]
        if not named and len(columns) > 1:
            raise ValueError(
                f"cannot tell which of {table.listed(columns)} is the fraction; add --column fraction=HEADER"
            )
        for k in named or columns:
            table.headers[k] = Header(text := table.headers[k].text, "fraction", component=text if named else "")
        return named or columns

    def _find_fractions(self, values: Collection[int]) -> None:
        """Those of one scale: --by's, else the first column's."""
        table, by = self.table, self.hints.by
        columns = [k for k in table.columns("fraction") if table.has_numbers(k)]
        if not columns and by and len(self.given) == 2 and len(table.columns("amount")) < 2:
            columns = self._unlabelled(values)
        owners = {k: self._owner(k) for k in columns}
        # A column such as "purity (%)" or "°Brix" is a fraction only for want of a better one.
        for is_better in (
            lambda k: owners[k],
            lambda k: table.headers[k].scale,
            lambda k: table.headers[k].scale in (by, *FRACTIONS),
        ):
            columns = list(filter(is_better, columns)) or columns
        if not columns or (len(self.given) == 1 and not any(owners.values())):
            return
        scales, first = [table.headers[k].scale for k in columns], table.headers[columns[0]]
        stated = next(filter(None, scales), None)
        scale = by if by in scales or (by, stated) == ("abv", "volume") else agreed("--by", by, stated, first)
        if scale is None:
            raise ValueError(
                f"the column {first.text!r} does not say which fraction it is; add --by mole, mass or volume"
            )
        self.scale, columns = scale, [k for k, own in zip(columns, scales) if own == scale or scale not in scales]
        self.owners = {k: owner for k in columns if (owner := owners[k])}
        if not self.owners:
            self._guess_owners(columns)

    def _find_amounts(self) -> bool:
        table = self.table
        for scale in dict.fromkeys(table.headers[k].scale for k in table.columns("amount")):
            columns = [
                k for k in table.columns("amount") if table.headers[k].scale == scale and table.headers[k].component
            ]
            owners = {k: owner for k in columns if (owner := self._owner(k))}
            if len(set(owners.values())) == len(owners) > 1:
                self.scale, self.owners = str(scale), owners
                return True
        return False

    def _is_percent(self, k: int) -> bool:
        is_bare = np.array([not split_cell(line.cells[k])[1] for line in self.table.rows])
        shares = self.table.glance(k)[is_bare]
        # No fraction exceeds 1; a lone such value is a faulty row rather than a sign of percentages.
        return self.table.headers[k].percent or (shares > 1.0).sum() > 0.4 * (shares > 0.0).sum()

    def _named_in_row(self, line: Line) -> list[Compound]:
        if "3" in self.names and line.cells[self.names["3"]]:
            raise Unusable("only pure liquids and binaries are fitted")
        try:
            found = [
                compound(self.hints.meaning(line.cells[k])) for _, k in sorted(self.names.items()) if line.cells[k]
            ]
        except ValueError as error:
            raise Unusable(f"{error} (--name says what it means)") from None
        if len(self.names) == 1 and self.owners:  # the other component is the same in all rows
            others = [c for c in (*self.owners.values(), *self.given) if isinstance(c, Compound) and c not in found]
            found += others[-1:]
        if self.given and not set(found) <= set(self.given):
            raise Unusable("other compounds than --components")
        return found

    def compounds(self, line: Line) -> list[Compound]:
        if any(line.cells[k] for k in self.names.values()):
            found = self._named_in_row(line)
        else:
            named = [owner for owner in self.owners.values() if isinstance(owner, Compound)]
            found = self.given or list(dict.fromkeys(named)) or [compound(ID) for ID in USUAL.get(self.scale, ())]
            if len(found) > 2:
                raise Unusable("only pure liquids and binaries are fitted")
        if len(set(found)) == (2 if self.owners else 1) or (len(found) == 1 and self.names):
            return found
        if not self.owners and found:
            raise ValueError(
                "there are two components but no fraction column; "
                "head it x1, w1 or wt%, or add --column fraction=HEADER"
            )
        where = f"the column {self.table.listed(self.owners)} does" if self.owners else "the headers do"
        if self.given:
            raise ValueError(
                f"the column {self.table.listed(self.owners)} is of a mixture, but only one component is named"
            )
        raise ValueError(f"{where} not name the components; add --components {'A B' if self.owners else 'A'}")

    def _place(self, k: int, compounds: list[Compound]) -> int:
        owner, header = self.owners[k], self.table.headers[k]
        if isinstance(owner, str):
            is_solute = self.scale not in FRACTIONS and not header.component and compounds[0].CAS == WATER
            return 1 if is_solute else int(owner) - 1
        if owner not in compounds:
            raise ValueError(
                f"the column {header.text!r} names {owner.name}, which is not among "
                f"the components, {' and '.join(c.name for c in compounds)}"
            )
        return compounds.index(owner)

    def composition(self, line: Line) -> tuple[list[Compound], float]:
        """The compounds, and the first one's fraction or concentration."""
        compounds = self.compounds(line)
        if len(compounds) == 1:
            return compounds, 1.0
        shares = []
        for k in self.owners:
            place, (value, rest) = self._place(k, compounds), self.table.bare(line, k, "%")
            if self.are_amounts:
                value *= float(self.table.headers[k].unit)
            elif self.scale in FRACTIONS and (rest or self.percent[k]):
                value /= 100.0
            if place == 2 and value:
                raise Unusable("only pure liquids and binaries are fitted")
            if place < 2:
                shares.append((place, value))
        if self.are_amounts and (total := sum(value for _, value in shares)) > 0.0:
            return compounds, dict(shares).get(0, 0.0) / total
        if self.scale not in FRACTIONS:
            return compounds[:: -1 if shares[0][0] else 1], shares[0][1]
        firsts = [1.0 - value if place else value for place, value in shares]
        if not firsts or max(firsts) - min(firsts) > 0.011:
            raise Unusable("the fractions do not sum to 1")
        return compounds, firsts[0]

    def described(self) -> dict[int, str]:
        """How each column is read."""
        found = {k: f"the name of component {number}" for number, k in self.names.items()}
        for k, owner in self.owners.items():
            what = {"molal": "molality", **LABEL_SCALES}.get(
                self.scale, f"{self.scale} {'per cent' if self.percent[k] else 'fraction'}"
            )
            if isinstance(owner, str) and len(self.given) == 2 and not self.names and owner != "3":
                owner = self.given[self._place(k, self.given)]
            whose = f"component {owner}" if isinstance(owner, str) else owner.name
            found[k] = f"{f'amount by {self.scale}' if self.are_amounts else what} of {whose}"
        return found
