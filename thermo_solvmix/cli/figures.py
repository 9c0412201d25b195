"""The plots."""

import io
import math
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import RangeWarning, require
from ..packs.library import Library, current_library
from ..packs.pack_file import write_atomically
from ..standalone.solvent_mixture import SolventMixture
from .output import BENCH_UNITS, SCALE_WORDS, celsius, label

FORMATS = (".png", ".svg", ".pdf")


def check_target(path: Path) -> None:
    require("matplotlib", "plot")
    if path.suffix.lower() not in FORMATS:
        raise ValueError(f"{path}: a plot's name ends in {', '.join(FORMATS)}")


def _panels(count: int, columns: int = 2) -> tuple[Any, list[Any]]:
    columns = min(count, columns)
    rows = math.ceil(count / columns)
    figure = require("matplotlib.figure", "plot").Figure(figsize=(4.8 * columns, 3.4 * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(count)]


def save(figure: Any, path: Path, overwrite: bool) -> None:
    image = io.BytesIO()
    figure.savefig(image, format=path.suffix[1:].lower(), dpi=110)
    write_atomically(path, image.getvalue(), overwrite)


def sweep_figure(sweep: dict[str, Any]) -> Any:
    figure, panels = _panels(len(sweep["properties"]))
    points, scale = sweep["points"], SCALE_WORDS[sweep["by"]]
    over_composition = len({tuple(point["fractions"]) for point in points}) > 1
    levels = list(dict.fromkeys(point["T"] for point in points)) if over_composition else [None]
    for prop, axes in zip(sweep["properties"], panels):
        for k, T in enumerate(levels):
            line = sorted((p for p in points if T in (None, p["T"])), key=lambda p: (p["fractions"], p["T"]))
            x = [100.0 * p["fractions"][0] if over_composition else p["T"] - 273.15 for p in line]
            value, band, stock = (
                BENCH_UNITS[prop][1] * np.array([p[prop][key] for p in line])
                for key in ("value", "uncertainty", "thermo")
            )
            colour = f"C{k % 10}"
            axes.plot(
                x, value, color=colour, label="thermo_solvmix, 95 % band" if T is None else f"{celsius(T)}, 95 % band"
            )
            axes.fill_between(
                x, np.maximum(value - band, 0.1 * value), value + band, color=colour, alpha=0.25, linewidth=0
            )
            if np.isfinite(stock).any():
                axes.plot(x, stock, "--", color=colour, label="stock thermo" if k == 0 else None)
        if prop == "viscosity" and value.max() > 20.0 * value.min():
            axes.set_yscale("log")
        axes.set(xlabel=f"{sweep['names'][0]}, % by {scale}" if over_composition else "T (°C)", ylabel=label(prop))
        axes.legend(frameon=False, fontsize="small")
    figure.suptitle(" + ".join(sweep["names"]), parse_math=False)
    return figure


def fit_figure(result: Any) -> Any:
    """For each system in the pack, the data with the fit, and the deviations of the fit and of the shipped model."""
    systems = [system for system, fit in zip(result.systems(), result.as_dict()["fits"]) if fit["in_pack"]][:12]
    figure, panels = _panels(2 * len(systems))
    library = Library((result.pack, *current_library().packs))
    for (prop, CASs, rows), values, deviations in zip(systems, panels[::2], panels[1::2]):
        mixture, factor = SolventMixture(CASs, library=library), BENCH_UNITS.get(prop, ("", 1.0))[1]
        x, dropped = rows.x1 if len(CASs) == 2 else rows.T_K, rows.dropped != ""
        values.scatter(x, factor * rows.value, c=rows.T_K, s=12, cmap="coolwarm", zorder=3)
        values.plot(x[dropped], factor * rows.value[dropped], "kx")
        if len(CASs) == 1:
            values.plot(np.sort(x), factor * rows.fitted.to_numpy()[np.argsort(x)], color="0.4", linewidth=1)
        for T in sorted(set(rows.T_K))[:: 1 + rows.T_K.nunique() // 12] if len(CASs) == 2 else ():
            grid = np.linspace(0.0, 1.0, 201)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", RangeWarning)  # the lines run on beyond the rows
                values.plot(
                    grid,
                    factor * getattr(mixture, prop)(T, np.column_stack([grid, 1.0 - grid])),
                    color="0.4",
                    linewidth=0.8,
                )
        xlabel = f"mole fraction of {mixture.names[0]}" if len(CASs) == 2 else "T (K)"
        values.set(xlabel=xlabel, ylabel=label(prop) if prop in BENCH_UNITS else "vapour pressure (Pa)")
        values.set_yscale("log" if rows.value.max() > 20.0 * rows.value.min() else "linear")
        values.set_title(" + ".join(mixture.names), parse_math=False, fontsize="medium")
        for column, name, style in (("shipped", "shipped model", "C1+"), ("fitted", "fit", "C0.")):
            deviations.plot(x[~dropped], 100.0 * (rows[column] / rows.value - 1.0)[~dropped], style, label=name)
        deviations.axhline(0.0, color="0.6", linewidth=0.8)
        deviations.set(xlabel=xlabel, ylabel="deviation from the data (%)")
        deviations.legend(frameon=False, fontsize="small")
    return figure


def parity_figure(scored: Any) -> Any:
    groups = list(scored[scored.split != "ternaries"].groupby(["split", "property"], sort=False))
    figure, panels = _panels(len(groups))
    for ((split, prop), rows), axes in zip(groups, panels):
        factor = BENCH_UNITS[prop][1]
        for column, name, colour in (("thermo", "stock thermo", "0.75"), ("model", "thermo_solvmix", "C0")):
            if rows[column].notna().any():
                axes.plot(factor * rows.value, factor * rows[column], ".", color=colour, markersize=2, label=name)
        ends = factor * rows.value.quantile([0.001, 0.999]).to_numpy()
        axes.plot(ends, ends, "k", linewidth=0.5)
        scale = "log" if prop == "viscosity" else "linear"
        axes.set(
            xscale=scale, yscale=scale, xlim=ends, ylim=ends, xlabel=f"measured {label(prop)}", ylabel="calculated"
        )
        axes.set_title(f"held-out {split}", fontsize="medium")
        axes.legend(frameon=False, fontsize="small", markerscale=4)
    return figure
