"""The plots."""

import io
import math
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..errors import RangeWarning, require
from ..mixture.solvent_mixture import SolventMixture
from ..packs.library import Library, current_library
from ..packs.pack_file import write_atomically
from ..properties import DENSITY, FITTED_PROPERTIES, INVERTIBLE, Quantity, property_named
from ..uncertainty.budget import BASES
from .grid import Grid
from .output import celsius, label, scale_label

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..fitting.fit_report import FitResult

LINE_STYLES = {"measured": "-", "predicted": "-.", "ideal": ":"}
MAX_ISOTHERMS = 9
MAX_SYSTEMS = 12
LOG_AXIS_RATIO = 20.0
"""Values that span more than this factor get a logarithmic axis."""
FORMATS = (".png", ".svg", ".pdf")


def check_target(path: Path) -> None:
    require("matplotlib", "plot")
    if path.suffix.lower() not in FORMATS:
        raise ValueError(f"{path}: a plot's name ends in {', '.join(FORMATS)}")


def panels(count: int, columns: int = 2) -> tuple["Figure", list["Axes"]]:
    columns = min(count, columns)
    rows = math.ceil(count / columns)
    figure = require("matplotlib.figure", "plot").Figure(figsize=(4.8 * columns, 3.4 * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(count)]


def save(figure: "Figure", path: Path, overwrite: bool) -> None:
    image = io.BytesIO()
    figure.savefig(image, format=path.suffix[1:].lower(), dpi=110)
    write_atomically(path, image.getvalue(), overwrite)


def _draw_curve(
    axes: "Axes", grid: Grid, prop: Quantity, points: list[int], x: list[float], name: str, number: int
) -> None:
    """Draw a property at some `points` of a grid against `x`, with its band and stock thermo's line."""
    found = grid.found[prop]
    shown = prop.display.shown
    colour = f"C{number % 10}"
    exact = found.value[points]
    band = found.uncertainty[points]
    frozen = found.frozen[points]
    value = shown(exact)
    stock = shown(np.array(grid.stock[prop])[points])
    bases = found.basis[points]
    basis = max(bases, key=BASES.index)
    remark = {"measured": "", "predicted": ", predicted", "ideal": ", ideal mixing"}[basis]
    legend = f"{name}{remark}, 95 % band"
    axes.plot(x, np.where(frozen, np.nan, value), LINE_STYLES[basis], color=colour, label=legend)
    if frozen.any():
        axes.plot(np.array(x)[frozen], value[frozen], "x", color=colour, markersize=3, label="frozen")
    low = shown(np.maximum(exact - band, 0.1 * exact))
    high = shown(exact + band)
    axes.fill_between(x, low, high, color=colour, alpha=0.25, linewidth=0)
    if np.isfinite(stock).any():
        axes.plot(x, stock, "--", color=colour, linewidth=0.9, label="stock thermo" if number == 0 else None)
    if prop.display.is_logarithmic and value.max() > LOG_AXIS_RATIO * value.min():
        axes.set_yscale("log")


def sweep_figure(grid: Grid) -> "Figure":
    """A panel for each property of a grid: over composition, or over temperature if the composition is fixed."""
    over_composition = len(set(map(tuple, grid.fractions))) > 1
    shown = [prop for prop in grid.found if over_composition or not prop.is_temperature] or list(grid.found)
    figure, all_axes = panels(len(shown), 2 if len(shown) < 5 else 3)
    ordered = sorted(range(len(grid.Ts)), key=lambda k: (grid.fractions[k], grid.Ts[k]))
    for prop, axes in zip(shown, all_axes):
        if over_composition:
            for number, T in enumerate(grid.Ts[:1] if prop.is_temperature else dict.fromkeys(grid.Ts)):
                points = [k for k in ordered if grid.Ts[k] == T]
                name = "liquidus" if prop.is_temperature else celsius(T)
                _draw_curve(axes, grid, prop, points, grid.shown_fractions[points, 0].tolist(), name, number)
        else:
            _draw_curve(axes, grid, prop, ordered, [grid.Ts[k] - 273.15 for k in ordered], "thermo_solvmix", 0)
        xlabel = f"{grid.mixture.names[0]}, {scale_label(grid.by)}" if over_composition else "T (°C)"
        axes.set(xlabel=xlabel, ylabel=label(prop))
        axes.legend(frameon=False, fontsize="small")
    figure.suptitle(" + ".join(grid.mixture.names), parse_math=False)
    return figure


def _draw_binary(axes: "Axes", mixture: SolventMixture, prop: Quantity, rows: "pd.DataFrame") -> None:
    """Draw each isotherm's rows in a colour of its own, with the fitted line. Many temperatures are grouped."""
    has_solute = bool(mixture._model.solutes(DENSITY).places)  # which has no pure end
    x = np.linspace(rows.x1.min(), rows.x1.max(), 201) if has_solute else np.linspace(0.0, 1.0, 201)
    zs = np.column_stack([x, 1.0 - x])
    levels = np.unique(rows.T_K.round(1))
    count = 1 if prop.is_temperature else min(len(levels), MAX_ISOTHERMS)
    for number, group in enumerate(np.array_split(levels, count)):
        of_group = rows[rows.T_K.round(1).isin(group)]
        T = float(np.median(group))
        colour = f"C{number}"
        span = " to ".join(dict.fromkeys(f"{level - 273.15:.0f}" for level in group[[0, -1]]))
        axes.plot(
            of_group.x1,
            prop.display.shown(of_group.value),
            "o",
            color=colour,
            markersize=4,
            label="data" if prop.is_temperature else f"{span} °C",
        )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RangeWarning)  # the lines run on beyond the rows
            calculate = getattr(mixture, prop.name)
            values = calculate(zs) if prop.is_temperature else calculate(T, zs)
        axes.plot(x, prop.display.shown(values), color=colour, linewidth=0.9)
    axes.plot([], [], color="0.3", linewidth=0.9, label="fit")


def fit_figure(result: "FitResult") -> "Figure":
    """For each system in the pack, the data with the fit, and the deviations of the fit and of the shipped model."""
    from ..fitting.fit_report import deviations_of

    systems = [system for system, fit in zip(result.systems(), result.fits()) if fit["in_pack"]][:MAX_SYSTEMS]
    figure, all_axes = panels(2 * len(systems))
    library = Library((result.pack, *current_library().packs))
    for (name, CASs, rows), values, deviations in zip(systems, all_axes[::2], all_axes[1::2]):
        prop = property_named(name, FITTED_PROPERTIES)
        mixture = SolventMixture(CASs, library=library)
        x = rows.x1 if len(CASs) == 2 else rows.T_K
        dropped = rows.dropped != ""
        shown = prop.display.shown
        if len(CASs) == 1:
            values.plot(x, shown(rows.value), "C0o", markersize=4, label="data")
            values.plot(np.sort(x), shown(rows.fitted.to_numpy()[np.argsort(x)]), color="0.3", linewidth=1, label="fit")
        else:
            _draw_binary(values, mixture, prop, rows)
        if dropped.any():
            values.plot(x[dropped], shown(rows.value[dropped]), "kx", markersize=8, label="left out")
        values.legend(frameon=False, fontsize="small", ncols=1 + (rows.T_K.nunique() > 5))
        xlabel = f"mole fraction of {mixture.names[0]}" if len(CASs) == 2 else "T (K)"
        values.set(xlabel=xlabel, ylabel=label(prop))
        values.set_yscale("log" if rows.value.max() > LOG_AXIS_RATIO * rows.value.min() > 0.0 else "linear")
        values.set_title(" + ".join(mixture.names), parse_math=False, fontsize="medium")
        for column, title, style in (("shipped", "shipped model", "C1+"), ("fitted", "fit", "C0.")):
            deviations.plot(x[~dropped], 100.0 * deviations_of(prop, rows, column)[~dropped], style, label=title)
        deviations.axhline(0.0, color="0.6", linewidth=0.8)
        deviations.set(xlabel=xlabel, ylabel="deviation from the data (%)")
        deviations.legend(frameon=False, fontsize="small")
    return figure


def parity_figure(scored: "pd.DataFrame") -> "Figure":
    """Calculated against measured values, for the held-out compositions and pairs of each property."""
    groups = list(scored[scored.split.isin(["compositions", "pairs"])].groupby(["split", "property"], sort=False))
    figure, all_axes = panels(len(groups), 4)
    for ((split, prop_name), rows), axes in zip(groups, all_axes):
        prop = property_named(prop_name, INVERTIBLE)
        shown = prop.display.shown
        for column, name, colour in (("thermo", "stock thermo", "0.75"), ("model", "thermo_solvmix", "C0")):
            if rows[column].notna().any():
                axes.plot(shown(rows.value), shown(rows[column]), ".", color=colour, markersize=2, label=name)
        ends = shown(rows.value.quantile([0.001, 0.999]).to_numpy())
        axes.plot(ends, ends, "k", linewidth=0.5)
        scale = "log" if prop.display.is_logarithmic else "linear"
        axes.set(
            xscale=scale, yscale=scale, xlim=ends, ylim=ends, xlabel=f"measured {label(prop)}", ylabel="calculated"
        )
        axes.set_title(f"held-out {split}", fontsize="medium")
        axes.legend(frameon=False, fontsize="small", markerscale=4)
    return figure
