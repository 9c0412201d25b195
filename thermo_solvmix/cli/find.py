"""`solvmix find`: from a measured value to the composition."""

import math
from collections.abc import Callable, Iterable
from dataclasses import asdict

import click

from ..compounds.names import cited
from ..equations.conditions import P_AMBIENT
from ..mixture.inputs import positive
from ..mixture.inverse import BinaryLookUp
from ..mixture.scales import LABEL_SCALES, T_LABEL, index_of_brix, on_label_scale
from ..mixture.solvent_mixture import SolventMixture
from ..packs.entries import SOLVMIX
from ..properties import INVERTIBLE, REFRACTIVE_INDEX, Quantity
from ..readers.units import Unit, parse_quantity, split_quantity
from ..uncertainty.explanation import with_uncertainty
from . import options
from .output import celsius, complain, counted, say, say_json, say_table, scale_label


def _flag(prop: Quantity) -> str:
    return "--" + prop.name.replace("_", "-")


def _measured_values(command: Callable[..., None]) -> Callable[..., None]:
    """Add to a command an option for the measured value of each property."""
    for prop in reversed(INVERTIBLE):
        command = click.option(_flag(prop), *prop.spelling.flags, prop.name, help=prop.spelling.help)(command)
    return command


def _on_scales(mixture: SolventMixture, x: float, T: float) -> dict[str, float]:
    """The first component's share on each scale: in per cent, or as on a label."""
    composition = mixture.fractions(T, [x, 1.0 - x])
    fractions = {by: 100.0 * getattr(composition, name)[0] for by, name in options.SCALE_ARGUMENTS.items()}
    return {**fractions, **{by: on_label_scale(mixture._model, by, composition.zs, T) for by in LABEL_SCALES}}


def _cell(value: float, ends: Iterable[float]) -> str:
    """A value ± the distance to the farther end of its interval; empty if the scale has no value."""
    if math.isnan(value):
        return ""
    spread = max(abs(end - value) for end in ends)
    return f"{value:.3g}" if math.isnan(spread) else " ± ".join(with_uncertainty(value, spread))


@click.command()
@click.argument("components", nargs=2, metavar="FIRST SECOND")
@options.temperature
@_measured_values
@click.option("--brix", help="A refractometer's reading in °Brix, which is for 20 °C.")
@click.option("--by", type=options.Scale([*options.SCALE_ARGUMENTS, *LABEL_SCALES]), help="Print only this scale.")
@options.model_options
@options.as_json
def find(
    components: tuple[str, str], T: float, brix: str | None, by: str | None, rule: str, predict: bool, as_json: bool,
    **measured: str | None,
) -> None:  # fmt: skip
    """Every composition of a binary that has a measured value, with its uncertainty.

    \b
    solvmix find ethanol water -T 20C --refractive-index 1.3645
    solvmix find ethanol water -T 20C --density 948.05 --by abv
    """
    texts = {prop: measured[prop.name] for prop in INVERTIBLE}
    given = [(prop, *parse_quantity(text, prop)) for prop, text in texts.items() if text is not None]
    if len(given) + (brix is not None) != 1:
        raise click.UsageError(f"give one of {', '.join(map(_flag, INVERTIBLE))}, --brix")
    mixture = SolventMixture(components, rule, predict)
    if brix is None:
        prop, value, unit = given[0]
        T_read = T
    else:
        prop = REFRACTIVE_INDEX
        value = index_of_brix(mixture._model, split_quantity(brix)[0])
        unit = Unit()
        T_read = T_LABEL
    look_up = BinaryLookUp(mixture._model, prop, T_read, P_AMBIENT, SOLVMIX, unit.is_kinematic)
    shown = [by] if by else [*options.SCALE_ARGUMENTS, *LABEL_SCALES]
    solutions = []
    rows = []
    for x in look_up.solutions(float(positive(prop.name, value, "SI units"))):
        explanation = mixture.explain(prop.name, T_read, [x, 1.0 - x])
        middle = _on_scales(mixture, x, T)
        ends = [_on_scales(mixture, end, T) for end in look_up.interval(x)]
        interval = {name: [end[scale] / 100.0 for end in ends] for scale, name in options.SCALE_ARGUMENTS.items()}
        interval |= {scale: [end[scale] for end in ends] for scale in LABEL_SCALES}
        solutions.append(
            {
                **asdict(mixture.fractions(T, [x, 1.0 - x])),
                prop.name: {key: getattr(explanation, key) for key in ("uncertainty", "basis", "in_range", "splits")},
                **{scale: middle[scale] for scale in LABEL_SCALES},
                "interval": interval,
            }
        )
        basis = f"{explanation.basis}, probably two liquids" if explanation.splits else explanation.basis
        rows.append([*(_cell(middle[scale], [end[scale] for end in ends]) for scale in shown), basis])
        if not explanation.in_range:
            complain(f"warning: {prop.label} outside the measured range: {'; '.join(explanation.notes)}")
    if as_json:
        name = f"kinematic_{prop.name}" if unit.is_kinematic else prop.name
        say_json({"names": mixture.names, "CASs": mixture.CASs, "T": T, name: value, "solutions": solutions})
        return
    say(
        f"{cited(mixture.CASs[0])} in {cited(mixture.CASs[1])} at {celsius(T)}: "
        f"{counted(len(rows), 'solution')}, with 95 % intervals\n"
    )
    say_table(rows, [*("% abv" if scale == "abv" else scale_label(scale) for scale in shown), "basis"])
