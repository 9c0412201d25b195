"""The result of fitting a user's measurements."""

import math
import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..compounds.names import name_of
from ..confidence.explanation import printable
from ..packs.entries import Pack
from ..packs.pack_file import write_pack
from ..readers.reading import Reading

SHOWN_OUTLIERS = 10


def _deviations(rows: pd.DataFrame, column: str) -> dict[str, float] | None:
    relative = (rows[column] / rows.value - 1.0).abs().dropna()
    if relative.empty:
        return None
    return {"median": float(relative.median()), "rms": math.sqrt((relative**2).mean()), "max": float(relative.max())}


def _percent(deviations: dict[str, float] | None) -> str:
    return "no value" if deviations is None else ", ".join(f"{name} {100 * d:.3g} %" for name, d in deviations.items())


@dataclass(frozen=True, repr=False)
class FitResult:
    """`pack` goes to `load_pack` or `save`. `rows` has each measurement in SI units with its `fitted` value, the
    `shipped` model's value, and the reason why it was `dropped`, if it was."""

    pack: Pack
    rows: pd.DataFrame
    reading: Reading

    def save(self, path: str | os.PathLike[str], overwrite: bool = False) -> None:
        write_pack(self.pack, path, overwrite)

    def systems(self) -> Iterator[tuple[str, list[str], pd.DataFrame]]:
        """The property, the CAS numbers and the rows of each pure liquid and binary."""
        for (prop, *CASs), rows in self.rows.groupby(["property", "cas1", "cas2"], sort=False):
            yield prop, [CAS for CAS in CASs if CAS], rows

    def as_dict(self) -> dict[str, Any]:
        """The report as plain data; deviations are relative, and leave out the outliers."""
        fits = []
        for prop, CASs, rows in self.systems():
            kept, dropped = rows[rows.dropped == ""], rows[rows.dropped != ""]
            curve = self.pack.curves.get(prop, {}).get(CASs[0]) if len(CASs) == 1 else None
            outliers = dropped[["x1", "T_K", "value", "fitted", "dropped"]].replace(np.nan, None)
            fits.append(
                {
                    "property": prop,
                    "components": [name_of(CAS) for CAS in CASs],
                    "CASs": CASs,
                    "in_pack": curve is not None or tuple(CASs) in self.pack.pairs.get(prop, {}),
                    "points": len(rows),
                    "T_range": [float(rows.T_K.min()), float(rows.T_K.max())],
                    "residuals": _deviations(kept, "fitted"),
                    "shipped_model": _deviations(kept, "shipped"),
                    "outliers": outliers.rename(columns={"T_K": "T", "dropped": "reason"}).to_dict("records"),
                    **({"antoine": dict(zip("ABC", curve.coefficients))} if curve and prop == "vapor_pressure" else {}),
                }
            )
        reading = self.reading
        skipped = [{"reason": r, "count": n, "places": reading.places.get(r, [])} for r, n in reading.skipped.items()]
        return {"source": reading.source, "fits": fits, "skipped": skipped, "notes": reading.notes}

    def __repr__(self) -> str:
        lines = []
        for fit in self.as_dict()["fits"]:
            span = "–".join(dict.fromkeys(f"{T:g}" for T in fit["T_range"]))
            lines.append(
                f"{fit['property'].replace('_', ' ')} of {' + '.join(fit['components'])}: "
                f"{fit['points']} points, {span} K"
            )
            if "antoine" in fit:
                lines.append("  log10(P/Pa) = {A:.6f} - {B:.3f}/(T/K {C:+.3f})".format(**fit["antoine"]))
            if fit["in_pack"]:
                lines.append(f"  residuals:     {_percent(fit['residuals'])}")
            lines.append(f"  shipped model: {_percent(fit['shipped_model'])}" + ("" if fit["in_pack"] else " (kept)"))
            for row in fit["outliers"][:SHOWN_OUTLIERS]:
                lines.append("  left out: x1 = {x1:.4g}, {T:g} K, value {value:.6g} ({reason})".format(**row))
            if len(fit["outliers"]) > SHOWN_OUTLIERS:
                lines.append(f"  and {len(fit['outliers']) - SHOWN_OUTLIERS} more outliers")
        lines += [*self.reading.skipped_lines(), *(f"note: {note}" for note in self.reading.notes)]
        return printable("\n".join(lines))
