"""Properties over a grid of compositions and temperatures, for tables and plots."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, field

import click
import numpy as np

from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import Array, Mask
from ..errors import MissingDataError, require
from ..mixture.scales import LABEL_SCALES
from ..mixture.solvent_mixture import SolventMixture
from ..mixture.states import checked_states
from ..properties import FREEZING_POINT, INVERTIBLE, Quantity
from ..uncertainty.assessment import Intervals
from ..uncertainty.coverage import FROZEN_NOTE
from ..uncertainty.explanation import Explanation
from ..uncertainty.miscibility import splits_at
from .recipes import on_scale, recipe, scale_argument

MAX_POINTS = 20_000
BASIS_NOTES = {"predicted": "predicted", "ideal": "by ideal mixing, for want of a pair term"}


@dataclass
class Grid:
    """A mixture's properties at many points. Every list and array has one item for each point."""

    mixture: SolventMixture
    by: str
    Ts: list[float]
    fractions: list[list[float]]
    """The fractions on the scale `by`. On a label's scale these are the amounts, of all components but the last."""
    zs: list[list[float]]
    found: dict[Quantity, Intervals] = field(default_factory=dict)
    splits: list[bool | None] = field(default_factory=list)
    stock: dict[Quantity, list[float]] = field(default_factory=dict)
    """Stock thermo's values, where they were asked for."""
    notes: list[str] = field(default_factory=list)

    @property
    def frozen(self) -> Mask:
        return np.any([found.frozen for found in self.found.values()], axis=0)

    @property
    def shown_fractions(self) -> Array:
        return np.array(self.fractions) * (1.0 if self.by in LABEL_SCALES else 100.0)

    def _entries(self, prop: Quantity) -> list[dict[str, object]]:
        columns = {
            key: getattr(self.found[prop], key).tolist() for key in ("value", "uncertainty", "basis", "in_range")
        }
        if prop in self.stock:
            columns["thermo"] = self.stock[prop]
        return [dict(zip(columns, row)) for row in zip(*columns.values())]

    def as_dict(self) -> dict[str, object]:
        first, *others = self.found
        # The first release had one property and then "splits"; its keys keep their order.
        columns: dict[str, Sequence[object]] = {
            "T": self.Ts,
            "fractions": self.fractions,
            "zs": self.zs,
            first.name: self._entries(first),
            "splits": self.splits,
            **{prop.name: self._entries(prop) for prop in others},
            "frozen": self.frozen.tolist(),
        }
        return {
            "names": self.mixture.names,
            "CASs": self.mixture.CASs,
            "by": self.by,
            "properties": [prop.name for prop in self.found],
            "points": [dict(zip(columns, row)) for row in zip(*columns.values())],
            "notes": self.notes,
        }

    def _columns(self) -> dict[str, list[float]]:
        scale = LABEL_SCALES.get(self.by)
        names = (f"{name} ({scale})" if scale else f"{self.by} fraction {name}" for name in self.mixture.names)
        values = {_header(prop): found.value.tolist() for prop, found in self.found.items()}
        return {"T (K)": self.Ts, **dict(zip(names, np.array(self.fractions).T.tolist())), **values}

    def as_csv(self) -> str:
        text = io.StringIO()
        columns = self._columns()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows([f"{number:.8g}" for number in row] for row in zip(*columns.values()))
        return text.getvalue()

    def as_workbook(self) -> bytes:
        """An xlsx file with the CSV's columns, each property's interval and basis, and a sheet of notes."""
        book = require("openpyxl", "excel").Workbook(write_only=True)
        columns: dict[str, Sequence[object]] = {**self._columns()}
        for prop, found in self.found.items():
            remarks = np.select([found.in_range, found.frozen], ["", ", frozen"], ", extrapolated")
            columns[f"uncertainty of {_header(prop)}"] = found.uncertainty.tolist()
            columns[f"basis of {prop.name}"] = np.char.add(found.basis, remarks).tolist()
        table = book.create_sheet("table")
        table.append(list(columns))
        for row in zip(*columns.values()):
            table.append(row)
        notes = book.create_sheet("notes")
        for note in self.notes:
            notes.append([note])
        content = io.BytesIO()
        book.save(content)
        return content.getvalue()


def _header(prop: Quantity) -> str:
    return f"{prop.name} ({prop.display.csv_unit})" if prop.display.csv_unit else prop.name


def _span(mixture: SolventMixture, by: str | None, steps: int) -> list[list[float]]:
    """A binary's compositions from one end to the other, on the scale `by`."""
    shares = [[k / (steps - 1), (steps - 1 - k) / (steps - 1)] for k in range(steps)]
    if by not in LABEL_SCALES:
        return shares
    if by != "abv":
        raise click.UsageError(f"--by {by} has no end to span to; give the amount, as in {mixture.names[0]}=1")
    return [[round(100.0 * share, 9)] for share, _ in shares]


def lay_out(
    components: Sequence[str], by: str | None, Ts: Sequence[float], steps: int, rule: str, predict: bool
) -> Grid:
    """The points of a grid, without values. Two bare names span the binary; amounts fix one composition."""
    fixed = None
    if len(components) == 2 and not any("=" in item for item in components):
        mixture = SolventMixture(components, rule, predict)
        compositions = _span(mixture, by, steps)
    else:
        mixture, fixed, amounts = recipe(components, by, Ts[0], P_AMBIENT, rule, predict)
        by = by or "mole"
        compositions = [amounts if by in LABEL_SCALES else getattr(fixed, scale_argument(by))]
    if len(Ts) * len(compositions) > MAX_POINTS:
        raise click.UsageError(f"that is more than {MAX_POINTS:,} points; for such grids use SolventMixture in Python")
    all_Ts = [T for T in Ts for _ in compositions]
    fractions = compositions * len(Ts)
    if by in LABEL_SCALES:
        zs = [fixed.zs if fixed else on_scale(mixture, by, amounts, Ts[0]).zs for amounts in compositions] * len(Ts)
    else:
        states = checked_states(len(mixture.CASs), all_Ts, None, scale_argument(by), fractions)
        zs = np.array(states.mole_fractions(mixture._liquids)).T.tolist()
    return Grid(mixture, str(by), all_Ts, fractions, zs)


def _freezing_points(grid: Grid) -> Intervals:
    """The freezing point at each point of a grid. Volumes before mixing are those at the first temperature."""
    explained: dict[tuple[float, ...], Explanation] = {}
    for fractions, zs in zip(map(tuple, grid.fractions), grid.zs):
        if fractions not in explained:
            explained[fractions] = grid.mixture.explain(FREEZING_POINT.name, zs=zs)
    points = [explained[tuple(fractions)] for fractions in grid.fractions]
    return Intervals(
        value=np.array([point.value for point in points]),
        uncertainty=np.array([point.uncertainty for point in points]),
        basis=np.array([point.basis for point in points]),
        in_range=np.array([point.in_range for point in points]),
        frozen=np.array([point.frozen for point in points]),
        notes=[note for point in explained.values() for note in point.notes],
    )


def fill(grid: Grid, wanted: Sequence[Quantity]) -> None:
    """Give a grid the values of the `wanted` properties, or else of all that have values, and its notes."""
    notes = []
    T = np.array(grid.Ts)
    zs = np.array(grid.zs)
    for prop in dict.fromkeys(wanted or INVERTIBLE):
        try:
            found = _freezing_points(grid) if prop is FREEZING_POINT else grid.mixture.intervals(prop.name, T, zs)
        except MissingDataError as error:
            if wanted:
                raise
            notes.append(str(error))
            continue
        grid.found[prop] = found
        notes += [f"{prop.label}: {note}" for note in found.notes if not note.startswith(FROZEN_NOTE)]
        for basis, how in BASIS_NOTES.items():
            count = np.sum(found.basis == basis)
            if count:
                notes.append(f"{prop.label}: {count} of the values are {how}")
    if not grid.found:
        raise MissingDataError(notes[0])
    grid.splits = splits_at(grid.mixture._model, grid.Ts, grid.zs)
    if any(grid.splits):
        notes.append("some of these compositions probably split into two liquid phases")
    if grid.frozen.any():
        notes.append(f"in {grid.frozen.sum()} of these states {FROZEN_NOTE}")
    grid.notes = list(dict.fromkeys(notes))
