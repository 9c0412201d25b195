"""`solvmix table` and `solvmix plot`: properties over composition and temperature."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from ..confidence.miscibility import SPLIT_NOTE
from ..errors import MissingDataError
from ..packs.entries import PROPERTIES
from ..packs.pack_file import write_atomically
from ..standalone.solvent_mixture import SolventMixture
from . import figures, options
from .output import BENCH_UNITS, SCALE_WORDS, complain, label, say, say_json, say_table

MAX_POINTS = 20_000
CSV_NAMES = {"density": "density (kg/m3)", "viscosity": "viscosity (Pa.s)"}


def _sweep(
    components: Sequence[str], by: str | None, temperatures: Sequence[list[float]], steps: int,
    wanted: Sequence[str], rule: str, predict: bool,
) -> dict[str, Any]:  # fmt: skip
    """The grid as plain data. Two bare names span the binary; amounts fix one composition."""
    if len(components) == 2 and not any("=" in item for item in components):
        mixture, scale = SolventMixture(components, rule, predict), options.scale_argument(by)
        compositions = [[k / (steps - 1), (steps - 1 - k) / (steps - 1)] for k in range(steps)]
    else:
        mixture, composition = options.recipe(components, by, rule, predict)
        (scale,) = composition
        compositions = [getattr(mixture.fractions(temperatures[0][0], **composition), scale)]
    if sum(map(len, temperatures)) * len(compositions) > MAX_POINTS:
        raise click.UsageError(f"that is more than {MAX_POINTS:,} points; for such grids use SolventMixture in Python")
    states: list[Any] = [
        {"T": T, scale: fractions} for group in temperatures for T in group for fractions in compositions
    ]
    points: list[Any] = [
        {"T": state["T"], "fractions": state[scale], "zs": mixture.fractions(**state).zs} for state in states
    ]
    props, notes = [], dict[str, None]()
    for prop in dict.fromkeys(wanted or PROPERTIES):
        try:
            explained = [mixture.explain(prop, **state) for state in states]
        except MissingDataError as error:
            if wanted:
                raise
            notes[str(error)] = None
            continue
        props.append(prop)
        for point, e in zip(points, explained):
            point[prop] = {key: getattr(e, key) for key in ("value", "uncertainty", "basis", "in_range")}
            point["splits"] = e.splits
            notes.update({f"{prop.replace('_', ' ')}: {note}": None for note in e.notes if note != SPLIT_NOTE})
    if not props:
        raise MissingDataError(next(iter(notes)))
    if any(point["splits"] for point in points):
        notes["some of these compositions probably split into two liquid phases (UNIFAC)"] = None
    about = {"names": mixture.names, "CASs": mixture.CASs, "by": by or "mole", "properties": props}
    return {**about, "points": points, "notes": list(notes)}


def _warn(sweep: dict[str, Any]) -> None:
    for note in sweep["notes"]:
        complain(f"note: {note}")


def _as_csv(sweep: dict[str, Any]) -> str:
    text, props = io.StringIO(), sweep["properties"]
    writer = csv.writer(text, lineterminator="\n")
    fractions = [f"{sweep['by']} fraction {name}" for name in sweep["names"]]
    writer.writerow(["T (K)", *fractions, *(CSV_NAMES.get(prop, prop) for prop in props)])
    for point in sweep["points"]:
        writer.writerow(f"{n:.8g}" for n in (point["T"], *point["fractions"], *(point[p]["value"] for p in props)))
    return text.getvalue()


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
@click.option("--out", "-o", type=options.new_file, help="Write the CSV to a file.")
@options.force
@options.model_options
@options.as_json
def table(
    components: tuple[str, ...], by: str | None, T: Any, steps: int, wanted: tuple[str, ...], as_csv: bool,
    out: Path | None, force: bool, rule: str, predict: bool, as_json: bool,
) -> None:  # fmt: skip
    """A grid of composition and temperature, as text or CSV.

    \b
    solvmix table ethanol water --by mass -T 20C,40C
    solvmix table "ethylene glycol=40" water=60 --by volume -T -20C:80C:11 --csv
    """
    if as_csv and as_json:
        raise click.UsageError("choose --csv or --json")
    options.check_new(out, force)
    sweep = _sweep(components, by, T, steps, wanted, rule, predict)
    if out is not None:
        write_atomically(out, _as_csv(sweep).encode(), force)
    if as_json:
        say_json(sweep)
        return
    if out is not None:
        say(f"wrote {out}")
    elif as_csv:
        click.echo(_as_csv(sweep), nl=False)
    else:
        props = sweep["properties"]
        rows = [
            [f"{point['T'] - 273.15:.6g}", *(f"{100 * f:.4g}" for f in point["fractions"])]
            + [
                f"{BENCH_UNITS[p][1] * point[p]['value']:#.{4 if p in ('viscosity', 'permittivity') else 5}g}"
                + " *" * (not point[p]["in_range"])
                for p in props
            ]
            for point in sweep["points"]
        ]
        say(f"% by {SCALE_WORDS[sweep['by']]}; * is outside the measured range\n")
        say_table(rows, ["T (°C)", *sweep["names"], *map(label, props)])
    _warn(sweep)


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
    components: tuple[str, ...], by: str | None, T: Any, wanted: tuple[str, ...], out: Path, force: bool,
    rule: str, predict: bool, as_json: bool,
) -> None:  # fmt: skip
    """Curves with their 95 % band, beside stock thermo's.

    \b
    solvmix plot methanol water --by mass -T 20C --out methanol.png
    solvmix plot glycerol=50 water=50 --by mass -T 0C:80C:17 --property viscosity
    """
    from ..bank.stock import stock_value

    figures.check_target(out)
    options.check_new(out, force)
    sweep = _sweep(components, by, T, 61, wanted, rule, predict)
    if len(sweep["points"]) < 2:
        raise click.UsageError("a fixed composition needs a range of temperatures, as in -T 0C:60C:13")
    for prop in sweep["properties"]:
        stock = stock_value(prop, sweep["CASs"])
        for point in sweep["points"]:
            point[prop]["thermo"] = stock(point["T"], point["zs"])
    figures.save(figures.sweep_figure(sweep), out, force)
    if as_json:
        say_json({"file": str(out), **sweep})
    else:
        say(f"wrote {out}")
        _warn(sweep)
