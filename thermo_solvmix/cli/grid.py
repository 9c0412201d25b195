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
    """Every list and array has one item a point."""

    mixture: SolventMixture
    by: str
    Ts: list[float]
    fractions: list[list[float]]
    """On the scale `by`. On a label's scale these are the amounts, of all components but the last."""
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
        first, *others = ((prop.name, self._entries(prop)) for prop in self.found)
        columns = dict(
            [
                ("T", self.Ts),
                ("fractions", self.fractions),
                ("zs", self.zs),
                first,
                ("splits", self.splits),
                *others,
                ("frozen", self.frozen.tolist()),
            ]
        )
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
        text, columns = io.StringIO(), self._columns()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows([f"{number:.8g}" for number in row] for row in zip(*columns.values()))
        return text.getvalue()

    def as_workbook(self) -> bytes:
        """The CSV's columns, then each property's interval and basis. The notes have a sheet of their own."""
        book, content = require("openpyxl", "excel").Workbook(write_only=True), io.BytesIO()
        columns: dict[str, Sequence[object]] = {**self._columns()}
        for prop, found in self.found.items():
            columns[f"uncertainty of {_header(prop)}"] = found.uncertainty.tolist()
            columns[f"basis of {prop.name}"] = np.char.add(
                found.basis, np.where(found.in_range, "", np.where(found.frozen, ", frozen", ", extrapolated"))
            ).tolist()
        for title, rows in (
            ("table", [list(columns), *zip(*columns.values())]),
            ("notes", [[note] for note in self.notes]),
        ):
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(content)
        return content.getvalue()


def _header(prop: Quantity) -> str:
    return f"{prop.name} ({prop.display.csv_unit})" if prop.display.csv_unit else prop.name


def _span(mixture: SolventMixture, by: str | None, steps: int) -> list[list[float]]:
    shares = [[k / (steps - 1), (steps - 1 - k) / (steps - 1)] for k in range(steps)]
    if by not in LABEL_SCALES:
        return shares
    if by != "abv":
        raise click.UsageError(f"--by {by} has no end to span to; give the amount, as in {mixture.names[0]}=1")
    return [[round(100.0 * share, 9)] for share, _ in shares]


def lay_out(
    components: Sequence[str], by: str | None, Ts: Sequence[float], steps: int, rule: str, predict: bool
) -> Grid:
    """Two bare names span the binary; amounts fix one composition."""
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
    all_Ts, fractions = [T for T in Ts for _ in compositions], compositions * len(Ts)
    if by in LABEL_SCALES:
        zs = [fixed.zs if fixed else on_scale(mixture, by, amounts, Ts[0]).zs for amounts in compositions] * len(Ts)
    else:
        states = checked_states(len(mixture.CASs), all_Ts, None, scale_argument(by), fractions)
        zs = np.array(states.mole_fractions(mixture._liquids)).T.tolist()
    return Grid(mixture, str(by), all_Ts, fractions, zs)


def _freezing_points(grid: Grid) -> Intervals:
    """Each composition is explained once. Volumes before mixing are those at the first temperature."""
    explained: dict[tuple[float, ...], Explanation] = {}
    for shares, zs in zip(map(tuple, grid.fractions), grid.zs):
        if shares not in explained:
            explained[shares] = grid.mixture.explain(FREEZING_POINT.name, zs=zs)
    points = [explained[tuple(shares)] for shares in grid.fractions]
    value, uncertainty, basis, in_range, frozen = (
        np.array([getattr(e, key) for e in points]) for key in ("value", "uncertainty", "basis", "in_range", "frozen")
    )
    return Intervals(
        value, uncertainty, basis, in_range, frozen, [note for e in explained.values() for note in e.notes]
    )


def fill(grid: Grid, wanted: Sequence[Quantity]) -> None:
    """With the `wanted` properties, or else with all that have values."""
    notes, T, zs = [], np.array(grid.Ts), np.array(grid.zs)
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
        notes += [
            f"{prop.label}: {count} of the values are {how}"
            for basis, how in BASIS_NOTES.items()
            if (count := np.sum(found.basis == basis))
        ]
    if not grid.found:
        raise MissingDataError(notes[0])
    grid.splits = splits_at(grid.mixture._model, grid.Ts, grid.zs)
    if any(grid.splits):
        notes.append("some of these compositions probably split into two liquid phases")
    if frozen := grid.frozen.sum():
        notes.append(f"in {frozen} of these states {FROZEN_NOTE}")
    grid.notes = list(dict.fromkeys(notes))
