"""Properties over a grid of compositions and temperatures, for tables and plots."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product

import click

from ..confidence.coverage import FROZEN_NOTE
from ..confidence.explanation import Explanation
from ..confidence.miscibility import SPLIT_NOTE
from ..equations.conditions import P_AMBIENT
from ..errors import MissingDataError
from ..properties import INVERTIBLE, PureProperty
from ..standalone.solvent_mixture import SolventMixture
from . import options

MAX_POINTS = 20_000


@dataclass
class Grid:
    """Every list has one item a point."""

    mixture: SolventMixture
    by: str
    Ts: list[float]
    fractions: list[list[float]]
    """On the scale `by`."""
    zs: list[list[float]]
    explained: dict[PureProperty, list[Explanation]] = field(default_factory=dict)
    stock: dict[PureProperty, list[float]] = field(default_factory=dict)
    """Stock thermo's values, where they were asked for."""
    notes: list[str] = field(default_factory=list)

    def splits(self) -> list[bool | None]:
        return [e.splits for e in next(iter(self.explained.values()))]

    def is_frozen(self, k: int) -> bool:
        return any(explained[k].frozen for explained in self.explained.values())

    def _point(self, k: int, splits: bool | None) -> dict[str, object]:
        point: dict[str, object] = {"T": self.Ts[k], "fractions": self.fractions[k], "zs": self.zs[k]}
        for prop, explained in self.explained.items():
            entry = {key: getattr(explained[k], key) for key in ("value", "uncertainty", "basis", "in_range")}
            if prop in self.stock:
                entry["thermo"] = self.stock[prop][k]
            point[prop.name] = entry
            point["splits"] = splits
        return {**point, "frozen": self.is_frozen(k)}

    def as_dict(self) -> dict[str, object]:
        return {
            "names": self.mixture.names,
            "CASs": self.mixture.CASs,
            "by": self.by,
            "properties": [prop.name for prop in self.explained],
            "points": [self._point(k, splits) for k, splits in enumerate(self.splits())],
            "notes": self.notes,
        }

    def as_csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        fractions = [f"{self.by} fraction {name}" for name in self.mixture.names]
        names = [f"{p.name} ({p.display.csv_unit})" if p.display.csv_unit else p.name for p in self.explained]
        writer.writerow(["T (K)", *fractions, *names])
        for T, shares, *explained in zip(self.Ts, self.fractions, *self.explained.values()):
            writer.writerow(f"{number:.8g}" for number in (T, *shares, *(e.value for e in explained)))
        return text.getvalue()


def lay_out(
    components: Sequence[str], by: str | None, Ts: Sequence[float], steps: int, rule: str, predict: bool
) -> Grid:
    """Two bare names span the binary; amounts fix one composition."""
    if len(components) == 2 and not any("=" in item for item in components):
        mixture = SolventMixture(components, rule, predict)
        compositions = [[k / (steps - 1), (steps - 1 - k) / (steps - 1)] for k in range(steps)]
    else:
        mixture, composition = options.recipe(components, by, Ts[0], P_AMBIENT, rule, predict)
        by = by or "mole"
        compositions = [getattr(composition, options.scale_argument(by))]
    if len(Ts) * len(compositions) > MAX_POINTS:
        raise click.UsageError(f"that is more than {MAX_POINTS:,} points; for such grids use SolventMixture in Python")
    points = list(product(Ts, compositions))
    zs = [options.on_scale(mixture, by, shares, T).zs for T, shares in points]
    return Grid(mixture, str(by), [T for T, _ in points], [shares for _, shares in points], zs)


def fill(grid: Grid, wanted: Sequence[PureProperty]) -> None:
    """With the `wanted` properties, or else with all that have values."""
    notes: list[str] = []
    for prop in dict.fromkeys(wanted or INVERTIBLE):
        try:
            grid.explained[prop] = [grid.mixture.explain(prop.name, T, zs) for T, zs in zip(grid.Ts, grid.zs)]
        except MissingDataError as error:
            if wanted:
                raise
            notes.append(str(error))
        else:
            own = (note for e in grid.explained[prop] for note in e.notes)
            notes += [f"{prop.label}: {note}" for note in own if not note.startswith((SPLIT_NOTE, FROZEN_NOTE))]
    if not grid.explained:
        raise MissingDataError(notes[0])
    if any(grid.splits()):
        notes.append("some of these compositions probably split into two liquid phases")
    if frozen := sum(map(grid.is_frozen, range(len(grid.Ts)))):
        notes.append(f"in {frozen} of these states {FROZEN_NOTE}")
    grid.notes = list(dict.fromkeys(notes))
