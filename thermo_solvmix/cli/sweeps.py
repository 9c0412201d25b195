"""`solvmix table` and `solvmix plot`: properties over composition and temperature."""

from pathlib import Path

import click
import numpy as np

from ..packs.pack_file import write_atomically
from ..properties import Quantity
from ..uncertainty.assessment import Intervals
from . import figures, options
from .grid import Grid, fill, lay_out
from .output import complain, identities, label, reporting_progress, say, say_json, say_table, scale_label

DRAWN_COMPOSITIONS = 61


def _warn(grid: Grid) -> None:
    for note in grid.notes:
        complain(f"note: {note}")


def _cells(prop: Quantity, found: Intervals) -> list[str]:
    """A property's values as text, each to one digit beyond the first of its uncertainty, with its marks."""
    values = prop.display.shown(found.value)
    errors = prop.display.factor * found.uncertainty
    decimals = np.clip(1 - np.floor(np.log10(errors + 1e-7 * np.abs(values))), 0, 9).astype(int)
    marks = np.char.add(
        np.select([found.basis == "predicted", found.basis == "ideal"], [" p", " i"], ""),
        np.select([found.frozen, ~found.in_range], [" *f", " *"], ""),
    )
    return [
        f"{value:.{count}f}{mark}" for value, count, mark in zip(values.tolist(), decimals.tolist(), marks.tolist())
    ]


def _print_table(grid: Grid) -> None:
    shares = [[f"{share:.4g}" for share in column] for column in grid.shown_fractions.T.tolist()]
    columns = [[f"{T - 273.15:.6g}" for T in grid.Ts], *shares, *(_cells(*item) for item in grid.found.items())]
    say(identities(grid.mixture.CASs))
    say(f"{scale_label(grid.by)}; p predicted, i ideal mixing, * outside the measured range, *f frozen\n")
    say_table(zip(*columns), ["T (°C)", *grid.mixture.names[: len(shares)], *map(label, grid.found)])


@click.command()
@click.argument("components", nargs=-1, required=True)
@options.by
@options.temperatures
@click.option(
    "--steps",
    type=click.IntRange(2, options.MAX_STEPS + 1),
    default=11,
    show_default=True,
    help="Compositions, with both ends.",
)
@options.properties
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV, in SI units.")
@click.option("--out", "-o", type=options.new_file, help="Write the CSV to a file, or a workbook if it ends in .xlsx.")
@options.force
@options.model_options
@options.as_json
def table(
    components: tuple[str, ...], by: str | None, T: list[float], steps: int, wanted: tuple[Quantity, ...],
    as_csv: bool, out: Path | None, force: bool, rule: str, predict: bool, as_json: bool,
) -> None:  # fmt: skip
    """A grid of composition and temperature, as text, CSV or a workbook.

    \b
    solvmix table ethanol water --by mass -T 20C,40C
    solvmix table "ethylene glycol=40" water=60 --by volume -T -20C:80C:11 --csv
    """
    if as_csv and as_json:
        raise click.UsageError("choose --csv or --json")
    options.check_new(out, force)
    if out is not None and out.suffix.lower() in (".xls", ".ods"):
        raise click.UsageError(f"{out.suffix} files cannot be written; use .xlsx or .csv")
    with reporting_progress("working out the table"):
        grid = lay_out(components, by, T, steps, rule, predict)
        fill(grid, wanted)
        if out is not None:
            content = grid.as_workbook() if out.suffix.lower() == ".xlsx" else grid.as_csv().encode()
            write_atomically(out, content, force)
    if as_json:
        say_json(grid.as_dict())
        return
    if out is not None:
        say(f"{identities(grid.mixture.CASs)}: wrote {out}")
    elif as_csv:
        click.echo(grid.as_csv(), nl=False)
    else:
        _print_table(grid)
    _warn(grid)


@click.command()
@click.argument("components", nargs=-1, required=True)
@options.by
@options.temperatures
@options.properties
@click.option(
    "--out", "-o", type=options.new_file, default="solvmix.png", show_default=True, help="A .png, .svg or .pdf."
)
@options.force
@options.model_options
@options.as_json
def plot(
    components: tuple[str, ...], by: str | None, T: list[float], wanted: tuple[Quantity, ...], out: Path,
    force: bool, rule: str, predict: bool, as_json: bool,
) -> None:  # fmt: skip
    """Curves with their 95 % band, beside stock thermo's.

    \b
    solvmix plot methanol water --by mass -T 20C --out methanol.png
    solvmix plot glycerol=50 water=50 --by mass -T 0C:80C:17 --property viscosity
    """
    from ..bank.stock import stock_value

    figures.check_target(out)
    options.check_new(out, force)
    grid = lay_out(components, by, T, DRAWN_COMPOSITIONS, rule, predict)
    fill(grid, wanted)
    if len(grid.Ts) < 2:
        raise click.UsageError("a fixed composition needs a range of temperatures, as in -T 0C:60C:13")
    with reporting_progress("drawing"):
        for prop in grid.found:
            grid.stock[prop] = list(map(stock_value(prop, grid.mixture.CASs), grid.Ts, grid.zs))
        figures.save(figures.sweep_figure(grid), out, force)
    if as_json:
        say_json({"file": str(out), **grid.as_dict()})
    else:
        say(f"{identities(grid.mixture.CASs)}: wrote {out}")
        _warn(grid)
