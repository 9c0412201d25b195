"""The result of fitting a user's measurements."""

import math
import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypedDict

import numpy as np
import pandas as pd

from ..compounds.names import cited, name_of, ordinary_form
from ..packs.entries import Pack
from ..packs.pack_file import write_pack
from ..properties import (
    ACTIVITY_QUANTITIES,
    FITTED_PROPERTIES,
    FREEZING_POINT,
    VAPOR_PRESSURE,
    Quantity,
    property_named,
)
from ..readers.reading import Reading
from ..uncertainty.explanation import printable

SHOWN_OUTLIERS = 10


class Deviations(TypedDict):
    median: float
    rms: float
    max: float


class Outlier(TypedDict):
    x1: float
    T: float
    value: float
    fitted: float | None
    reason: str


class Fit(TypedDict):
    """The report on one pure liquid or binary. An Antoine fit has the key "antoine" too."""

    property: str
    components: list[str]
    CASs: list[str]
    in_pack: bool
    points: int
    T_range: list[float]
    residuals: Deviations | None
    shipped_model: Deviations | None
    outliers: list[Outlier]


def deviations_of(prop: Quantity, rows: pd.DataFrame, column: str) -> pd.Series:
    """A column's deviations from the measured values, relative to each, or to the largest if they can change sign."""
    return (rows[column] - rows.value) / (rows.value.abs().max() if prop.is_signed else rows.value)


def _deviations(prop: Quantity, rows: pd.DataFrame, column: str) -> Deviations | None:
    """The median, root mean square and largest relative deviation of a column; None if it has no value."""
    relative = deviations_of(prop, rows, column).abs().dropna()
    if relative.empty:
        return None
    return {"median": float(relative.median()), "rms": math.sqrt((relative**2).mean()), "max": float(relative.max())}


def _percent(deviations: Deviations | None) -> str:
    if deviations is None:
        return "no value"
    median, rms, largest = (100.0 * size for size in (deviations["median"], deviations["rms"], deviations["max"]))
    return f"median {median:.3g} %, rms {rms:.3g} %, max {largest:.3g} %"


@dataclass(frozen=True, repr=False)
class FitResult:
    """What `fit` returns. It prints as the report.

    Attributes:
        pack: For `load_pack`.
        rows: Each measurement in SI units, with its `fitted` value, the `shipped` model's value, and the
            reason why it was `dropped`, if it was.
        reading: What was skipped in the file, and the notes.

    Examples:
        >>> import thermo_solvmix as sm
        >>> result = sm.fit(components=["methanol", "water"], property="density", T=293.15,
        ...                 ws=[0.2, 0.4, 0.6, 0.8], values=[966.6, 934.5, 894.6, 846.9])
        >>> len(result.rows), result.as_dict()["skipped"]
        (4, [])
    """

    pack: Pack
    rows: pd.DataFrame
    reading: Reading

    def save(self, path: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Write the pack, atomically.

        Args:
            path: The TOML file to write.
            overwrite: Whether an existing file may be replaced.

        Examples:
            >>> import thermo_solvmix as sm
            >>> result = sm.fit(components=["methanol", "water"], property="density", T=293.15,
            ...                 ws=[0.2, 0.4, 0.6, 0.8], values=[966.6, 934.5, 894.6, 846.9])
            >>> result.save("mine.toml")
        """
        write_pack(self.pack, path, overwrite)

    def systems(self) -> Iterator[tuple[str, list[str], pd.DataFrame]]:
        """The property, the CAS numbers and the rows of each pure liquid and binary."""
        for (prop, *CASs), rows in self.rows.groupby(["property", "cas1", "cas2"], sort=False):
            yield prop, [CAS for CAS in CASs if CAS], rows

    def _is_in_pack(self, prop: Quantity, CASs: list[str]) -> bool:
        """Whether the pack has an entry for a pure liquid or a binary. If not, the shipped model is kept for it."""
        if prop in ACTIVITY_QUANTITIES or prop is FREEZING_POINT:
            return True
        if len(CASs) == 1:
            return CASs[0] in self.pack.curves.get(prop.name, {})
        is_solute = set(map(ordinary_form, CASs)) in map(set, self.pack.solutes.get(prop.name, {}))
        return is_solute or tuple(CASs) in self.pack.pairs.get(prop.name, {})

    def fits(self) -> list[Fit]:
        """The report on each pure liquid and binary."""
        fits = []
        for name, CASs, rows in self.systems():
            kept = rows[rows.dropped == ""]
            dropped = rows[rows.dropped != ""]
            outliers = dropped[["x1", "T_K", "value", "fitted", "dropped"]].replace(np.nan, None)
            prop = property_named(name, FITTED_PROPERTIES)

            fit = Fit(
                property=name,
                components=[name_of(CAS) for CAS in CASs],
                CASs=CASs,
                in_pack=self._is_in_pack(prop, CASs),
                points=len(rows),
                T_range=[float(rows.T_K.min()), float(rows.T_K.max())],
                residuals=_deviations(prop, kept, "fitted"),
                shipped_model=_deviations(prop, kept, "shipped"),
                outliers=outliers.rename(columns={"T_K": "T", "dropped": "reason"}).to_dict("records"),
            )
            fits.append(fit)
        return fits

    def _antoine(self, fit: Fit) -> dict[str, float] | None:
        """Antoine's A, B and C of a fitted vapour pressure; None for any other fit."""
        if not fit["in_pack"] or fit["property"] != VAPOR_PRESSURE.name:
            return None
        return dict(zip("ABC", self.pack.curves[VAPOR_PRESSURE.name][fit["CASs"][0]].coefficients))

    def as_dict(self) -> dict[str, object]:
        """The report as plain data; deviations are relative, and leave out the outliers."""
        fits = [{**fit, "antoine": antoine} if (antoine := self._antoine(fit)) else fit for fit in self.fits()]
        reading = self.reading
        skipped = [{"reason": r, "count": n, "places": reading.places.get(r, [])} for r, n in reading.skipped.items()]
        return {
            "source": reading.source,
            "fits": fits,
            "skipped": skipped,
            "notes": reading.notes,
            "columns": [{"header": header, "read_as": how} for header, how in reading.columns],
        }

    def __repr__(self) -> str:
        lines = [f"column {header!r}: {how}" for header, how in self.reading.columns]
        for fit in self.fits():
            span = "–".join(dict.fromkeys(f"{T:g}" for T in fit["T_range"]))
            lines.append(
                f"{fit['property'].replace('_', ' ')} of {' + '.join(map(cited, fit['CASs']))}: "
                f"{fit['points']} points, {span} K"
            )
            antoine = self._antoine(fit)
            if antoine:
                lines.append("  log10(P/Pa) = {A:.6f} - {B:.3f}/(T/K {C:+.3f})".format(**antoine))
            if fit["in_pack"]:
                lines.append(f"  residuals:     {_percent(fit['residuals'])}")
            lines.append(f"  shipped model: {_percent(fit['shipped_model'])}" + ("" if fit["in_pack"] else " (kept)"))
            for row in fit["outliers"][:SHOWN_OUTLIERS]:
                lines.append("  left out: x1 = {x1:.4g}, {T:g} K, value {value:.6g} ({reason})".format(**row))
            if len(fit["outliers"]) > SHOWN_OUTLIERS:
                lines.append(f"  and {len(fit['outliers']) - SHOWN_OUTLIERS} more outliers")
        lines += [*self.reading.skipped_lines(), *(f"note: {note}" for note in self.reading.notes)]
        return printable("\n".join(lines))
