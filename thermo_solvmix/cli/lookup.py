"""`solvmix pairs` and `solvmix find`."""

from dataclasses import asdict
from typing import Any

import click

from ..compounds.names import compound
from ..confidence.explanation import Part
from ..packs.entries import PROPERTIES
from ..readers.units import parse_quantity
from ..standalone.catalog import measured_pairs
from ..standalone.solvent_mixture import SolventMixture
from . import options
from .output import SCALE_WORDS, celsius, say, say_json, say_table


def _summary(term: dict[str, Any] | None) -> str:
    return "" if term is None else f"{term['points']} at " + Part((), "", "", term["T_range"], ()).cells()[2]


@click.command()
@click.argument("first", required=False)
@click.argument("second", required=False)
@options.properties
@options.packs
@options.as_json
def pairs(first: str | None, second: str | None, wanted: tuple[str, ...], as_json: bool) -> None:
    """The measured pairs of a compound, or whether one pair is measured.

    \b
    solvmix pairs water
    solvmix pairs water THF
    """
    IDs, props = [ID for ID in (first, second) if ID is not None], wanted or PROPERTIES
    found = [pair for pair in measured_pairs(*IDs) if any(prop in pair for prop in props)]
    names = [compound(ID).name for ID in IDs]
    if as_json:
        say_json(found)
    elif not found:
        say(f"{' + '.join(names)}: no measurements; `solvmix props` shows what is predicted")
    else:
        rows = [[" + ".join(pair["names"]), *(_summary(pair.get(prop)) for prop in props)] for pair in found]
        say_table(rows, ["points and range", *(prop.replace("_", " ") for prop in props)])
        for prop in props if len(IDs) == 2 else ():
            if prop in found[0]:
                say(f"\n{prop.replace('_', ' ')}: {'; '.join(found[0][prop]['sources'])}")
        say(f"\n{len(found)} measured pair{'s' * (len(found) > 1)}")


@click.command()
@click.argument("components", nargs=2, metavar="FIRST SECOND")
@options.temperature
@click.option("--density", help="In kg/m³, or with a unit: 0.9345g/mL.")
@click.option("--viscosity", help="In Pa·s, or with a unit: 1.84cP.")
@click.option("--refractive-index", "--RI", "-n", "refractive_index", help="At the sodium D line.")
@click.option("--permittivity")
@options.model_options
@options.as_json
def find(
    components: tuple[str, str], T: float, rule: str, predict: bool, as_json: bool, **measured: str | None
) -> None:
    """Every composition of a binary that has a measured value.

    \b
    solvmix find ethanol water -T 20C --refractive-index 1.3645
    """
    given = {prop: parse_quantity(text, prop) for prop, text in measured.items() if text is not None}
    if len(given) != 1:
        raise click.UsageError("give one of --density, --viscosity, --refractive-index and --permittivity")
    ((prop, value),) = given.items()
    mixture = SolventMixture(components, rule, predict)
    solutions = mixture.composition(T, **{prop: value})  # type: ignore[arg-type]
    explained = [mixture.explain(prop, T, solution.zs) for solution in solutions]
    if as_json:
        about = {"names": mixture.names, "CASs": mixture.CASs, "T": T, prop: value}
        details = (
            {"uncertainty": e.uncertainty, "basis": e.basis, "in_range": e.in_range, "splits": e.splits}
            for e in explained
        )
        say_json({**about, "solutions": [{**asdict(s), prop: more} for s, more in zip(solutions, details)]})
        return
    count = f"{len(solutions)} solution{'s' * (len(solutions) > 1)}"
    say(f"{mixture.names[0]} in {mixture.names[1]} at {celsius(T)}: {count}\n")
    rows = [
        [
            *(f"{100 * shares[0]:.2f}" for shares in (s.zs, s.ws, s.Vfls)),
            e.basis + ", probably two liquids" * bool(e.splits),
        ]
        for s, e in zip(solutions, explained)
    ]
    say_table(rows, [*(f"% by {words}" for words in SCALE_WORDS.values()), "basis"])
