"""`solvmix bank`: building and validating the shipped data."""

from collections.abc import Sequence
from pathlib import Path

import click

from ..packs.entries import ACTIVITY
from ..properties import VAPOR_PRESSURE, Quantity
from . import figures, options
from .output import say, say_json, say_table

QUICK_ALLOWANCE = 1.5
"""The quick form has a fifth of the pairs to fix the pure curves with, and fails beyond this multiple of a goal."""

_folder = click.argument("measurements", type=click.Path(exists=True, file_okay=False, path_type=Path))


_fold = click.option(
    "--fold", type=click.IntRange(0, 6), default=0, show_default=True, help="Which seventh to hold out."
)


@click.group()
def bank() -> None:
    """Build or validate the bank from a folder of measurements."""


@bank.command()
@_folder
@click.option(
    "--out", "-o", type=click.Path(file_okay=False, path_type=Path), required=True, help="The folder to write."
)
@options.force
@options.as_json
def build(measurements: Path, out: Path, force: bool, as_json: bool) -> None:
    """Fit pure curves, pair terms and the predictor, and report what the screening dropped."""
    from ..bank.build import AUDIT_FILE, REPORT_FILE, build_folder

    if out.is_dir() and any(out.iterdir()) and not force:
        raise FileExistsError(f"{out} is not empty; add --force to replace the bank in it")
    result = build_folder(measurements, out)
    counts = {
        prop: {"curves": len(result.pack.curves[prop]), "pairs": len(terms)}
        for prop, terms in result.pack.pairs.items()
    }
    activities = result.pack.activities
    if activities:
        counts[ACTIVITY] = {"curves": len(result.pack.curves[VAPOR_PRESSURE.name]), "pairs": len(activities)}
    screened = {reason: int(rows) for reason, rows in result.screened.groupby("reason").rows.sum().items()}
    if as_json:
        say_json({"folder": str(out), "entries": counts, "screened_rows": screened})
        return
    say_table([[prop, *map(str, count.values())] for prop, count in counts.items()], ["", "curves", "pairs"])
    say("")
    say_table([[reason, str(rows)] for reason, rows in screened.items()], ["screening", "rows"])
    say(f"\nwrote {out}; {REPORT_FILE} there lists every screened series, and {AUDIT_FILE} where other data differ")


def _percentiles(errors: Sequence[float]) -> str:
    return " / ".join("none" if value == float("inf") else f"{value:.3g}" for value in errors)


@bank.command()
@_folder
@click.option("--quick", is_flag=True, help="A fifth of the pairs, no prediction; fails on gross errors.")
@click.option(
    "--fold",
    "folds",
    type=click.IntRange(0, 6),
    multiple=True,
    default=[0],
    help="Which seventh to hold out. May be repeated, to pool them.",
)
@options.properties
@click.option("--plot", "picture", type=options.new_file, help="Also draw parity plots.")
@options.force
@options.as_json
def validate(
    measurements: Path,
    quick: bool,
    folds: tuple[int, ...],
    wanted: tuple[Quantity, ...],
    picture: Path | None,
    force: bool,
    as_json: bool,
) -> None:
    """Hold out compositions, pairs, sources and isotherms, and print the errors beside stock thermo's."""
    import pandas as pd

    from ..bank import validation
    from ..bank.extra_validation import hold_out_extras
    from ..bank.splits import COMPOSITIONS, PAIRS, SOURCES

    if picture is not None:
        figures.check_target(picture)
        options.check_new(picture, force)
    splits = [COMPOSITIONS] if quick else [COMPOSITIONS, PAIRS, SOURCES]
    scored = pd.concat(
        [validation.hold_out(measurements, split, quick, fold, only=wanted) for split in splits for fold in folds]
    )
    if not quick:
        scored = pd.concat([scored, *hold_out_extras(measurements, folds, wanted)])
    summary = validation.summarise(scored)
    if picture is not None:
        figures.save(figures.parity_figure(scored), picture, force)
    if as_json:
        say_json(summary)
    else:
        rows = [
            [
                line["held_out"],
                line["property"],
                line["subset"],
                str(line["rows"]),
                _percentiles(line["error"]),
                _percentiles(line["thermo_error"]),
                f"{line['inside_interval']:.1f}",
                f"{line['median_width']:.2g}",
            ]
            for line in summary
        ]
        say("errors in % (freezing points in K), as median / 95th percentile\n")
        say_table(
            rows, ["held out", "property", "", "rows", "thermo_solvmix", "stock thermo", "% in interval", "median ±"]
        )
    for line in summary:
        if quick and any(error > QUICK_ALLOWANCE * goal for error, goal in zip(line["error"], line["target"] or ())):
            raise ValueError(f"the {line['property']} errors are far above those of a sound fit")


@bank.command("validate-equilibrium")
@_folder
@_fold
@options.as_json
def validate_equilibrium(measurements: Path, fold: int, as_json: bool) -> None:
    """Hold out compositions, sources and pairs of the phase equilibria, and print the errors beside Raoult's law's."""
    from ..bank.activity.scoring import validate_equilibria

    lines = validate_equilibria(measurements, fold)
    if as_json:
        say_json(lines)
        return
    rows = [
        [
            line["property"],
            line["unit"],
            line["held_out"],
            line["subset"],
            str(line["rows"]),
            _percentiles(line["error"]),
            _percentiles(line["thermo_error"]),
            f"{line['inside_interval']:.3g}".replace("nan", ""),
            f"{line['median_width']:.3g}".replace("nan", ""),
        ]
        for line in lines
    ]
    say("errors as median / 95th percentile\n")
    say_table(rows, ["", "unit", "held out", "", "rows", "thermo_solvmix", "Raoult", "% in interval", "median ±"])


@bank.command()
@_folder
@options.as_json
def compare(measurements: Path, as_json: bool) -> None:
    """Score the mixing rules and Zuber's salt model, none of which is fitted to the rows it is scored on."""
    from ..bank.comparisons import compare_all

    lines = compare_all(measurements)
    if as_json:
        say_json(lines)
        return
    rows = [
        [line["data"], line["model"], str(line["rows"]), f"{line['mean']:.3g}", _percentiles(line["error"])]
        for line in lines
    ]
    say_table(rows, ["data", "model", "rows", "mean error (%)", "median / 95th percentile"])
