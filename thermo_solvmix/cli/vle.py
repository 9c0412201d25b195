"""`solvmix vle`: the boiling diagram of a binary."""

import csv
import io
import warnings
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import click
import numpy as np

from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import weighted_fractions
from ..equilibrium.azeotropes import Azeotrope
from ..equilibrium.flash import Phases, flash_VF
from ..errors import RangeWarning
from ..mixture.inputs import positive
from ..mixture.solvent_mixture import SolventMixture
from ..properties import BUBBLE_PRESSURE
from . import figures, options
from .output import celsius, complain, identities, say, say_json, say_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SHOWN_POINTS = 21
DRAWN_POINTS = 201


@dataclass
class Diagram:
    mixture: SolventMixture
    by: str
    is_isobar: bool
    states: list[Phases]
    """The bubble points, over the whole range of the liquid's composition."""
    azeotropes: list[Azeotrope]
    notes: list[str]

    def on_scale(self, zs: Sequence[float]) -> float:
        """The first component's fraction, on the scale `by`."""
        return weighted_fractions(zs, self.mixture.MWs)[0] if self.by == "mass" else zs[0]

    def columns(self) -> list[tuple[float, float, float, float, int]]:
        """For each bubble point: T in K, P in Pa, x and y on the scale `by`, and the number of liquids."""
        return [
            (state.T, state.P, self.on_scale(state.liquid_zs()), self.on_scale(state.vapor.zs), len(state.liquids))
            for state in self.states
            if state.vapor
        ]

    def level(self, T: float, P: float) -> float:
        """The one that varies, for display: the temperature in °C on an isobar, else the pressure in kPa."""
        return T - 273.15 if self.is_isobar else P / 1e3

    @property
    def level_label(self) -> str:
        return "T (°C)" if self.is_isobar else "P (kPa)"

    @property
    def condition(self) -> str:
        return f"{self.states[0].P / 1e3:g} kPa" if self.is_isobar else celsius(self.states[0].T)


def _diagram(mixture: SolventMixture, by: str, T: float | None, P: float | None, steps: int) -> Diagram:
    per_mole = [1.0 / MW if by == "mass" else 1.0 for MW in mixture.MWs]
    liquids = [weighted_fractions([k / (steps - 1), 1.0 - k / (steps - 1)], per_mole) for k in range(steps)]
    states = [flash_VF(mixture._model.solution, zs, 0.0, T, P) for zs in liquids]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RangeWarning)  # the notes say the same
        azeotropes = mixture.azeotropes(P, T=T)
    explained = [mixture.explain(BUBBLE_PRESSURE.name, states[k].T, liquids[k]) for k in (0, steps // 2, steps - 1)]
    notes = [f"{' + '.join(part.components)}: {part.origin}" for part in explained[1].pairs]
    notes += dict.fromkeys(note for explanation in explained for note in explanation.notes)
    return Diagram(mixture, by, T is None, states, azeotropes, notes)


def _figure(diagram: Diagram) -> "Figure":
    figure, (boiling_axes, xy_axes) = figures.panels(2)
    T, P, x, y, _ = np.array(diagram.columns()).T
    level = list(map(diagram.level, T, P))
    boiling_axes.plot(100.0 * x, level, label="liquid (bubble point)")
    boiling_axes.plot(100.0 * y, level, label="vapour (dew point)")
    xy_axes.plot(100.0 * x, 100.0 * y)
    xy_axes.plot([0, 100], [0, 100], color="0.6", linewidth=0.8)
    for azeotrope in diagram.azeotropes:
        percent = 100.0 * diagram.on_scale(azeotrope.zs)
        boiling_axes.plot(percent, diagram.level(azeotrope.T, azeotrope.P), "ko", label="azeotrope")
        xy_axes.plot(percent, percent, "ko")
    name = f"{diagram.mixture.names[0]}, % by {diagram.by}"
    boiling_axes.set(xlabel=name, ylabel=diagram.level_label)
    boiling_axes.legend(frameon=False, fontsize="small")
    xy_axes.set(xlabel=f"{name} in the liquid", ylabel="in the vapour")
    figure.suptitle(f"{' + '.join(diagram.mixture.names)} at {diagram.condition}", parse_math=False)
    return figure


def _as_csv(diagram: Diagram) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    fraction = f"{diagram.by} fraction {diagram.mixture.names[0]}"
    writer.writerow(["T (K)", "P (Pa)", f"{fraction} in the liquid", f"{fraction} in the vapour", "liquids"])
    writer.writerows([f"{number:.8g}" for number in row] for row in diagram.columns())
    return text.getvalue()


def _print(diagram: Diagram) -> None:
    say(f"{identities(diagram.mixture.CASs)} at {diagram.condition}; % of the first by {diagram.by}\n")
    rows = [
        [
            f"{diagram.level(T, P):.2f}" if diagram.is_isobar else f"{P / 1e3:.4g}",
            f"{100 * x:.1f}",
            f"{100 * y:.1f}",
            "two liquids" if liquids > 1 else "",
        ]
        for T, P, x, y, liquids in diagram.columns()
    ]
    width = 3 + any(row[3] for row in rows)
    say_table([row[:width] for row in rows], [diagram.level_label, "liquid", "vapour", ""][:width])
    say("")
    for azeotrope in diagram.azeotropes:
        kind = "heterogeneous azeotrope" if azeotrope.heterogeneous else "azeotrope"
        say(
            f"{kind}: {azeotrope.T - 273.15:.1f} °C, {azeotrope.P / 1e3:.4g} kPa, "
            f"{100 * azeotrope.zs[0]:.1f} % by mole, {100 * azeotrope.ws[0]:.1f} % by mass"
        )
    if not diagram.azeotropes:
        say("no azeotrope")


@click.command()
@click.argument("components", nargs=2, metavar="FIRST SECOND")
@click.option("-P", "--pressure", "P", type=options.Pressure(), help="For a T-x-y table; one atmosphere if left out.")
@click.option("-T", "--temperature", "T", type=options.Temperature(), help="For a P-x-y table.")
@click.option("--by", type=click.Choice(["mole", "mass"]), default="mole", show_default=True)
@click.option(
    "--steps",
    type=click.IntRange(3, options.MAX_STEPS + 1),
    default=SHOWN_POINTS,
    show_default=True,
    help="Liquids, with both ends.",
)
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV, in SI units.")
@click.option("--plot", "picture", type=options.new_file, help="Also draw the diagram, as .png, .svg or .pdf.")
@options.force
@options.prediction
@options.packs
@options.as_json
def vle(
    components: tuple[str, str], P: float | None, T: float | None, by: str, steps: int, as_csv: bool,
    picture: Path | None, force: bool, predict: bool, as_json: bool,
) -> None:  # fmt: skip
    """The T-x-y or P-x-y table of a binary, and its azeotropes.

    \b
    solvmix vle ethanol water --plot ethanol.png
    solvmix vle acetone chloroform -T 35C
    """
    if T is not None and P is not None:
        raise click.UsageError("give either -T or -P")
    if as_csv and as_json:
        raise click.UsageError("choose --csv or --json")
    if picture is not None:
        figures.check_target(picture)
        options.check_new(picture, force)
    mixture = SolventMixture(components, predict=predict)
    P = None if T is not None else float(positive("pressure", P_AMBIENT if P is None else P, "Pa"))
    diagram = _diagram(mixture, by, T, P, steps)
    if picture is not None:
        figures.save(_figure(_diagram(mixture, by, T, P, DRAWN_POINTS)), picture, force)
    if as_json:
        points = [dict(zip(("T", "P", "x", "y", "liquids"), row)) for row in diagram.columns()]
        about = {"names": mixture.names, "CASs": mixture.CASs, "by": by, "plot": picture and str(picture)}
        azeotropes = [asdict(azeotrope) for azeotrope in diagram.azeotropes]
        say_json({**about, "points": points, "azeotropes": azeotropes, "notes": diagram.notes})
        return
    if as_csv:
        click.echo(_as_csv(diagram), nl=False)
    else:
        _print(diagram)
    for note in diagram.notes:
        complain(f"note: {note}")
