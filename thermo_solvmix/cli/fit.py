"""`solvmix fit`: from the user's own measurements to a pack."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import click

from ..properties import FITTED_PROPERTIES
from ..readers.hints import ROLES, SCALES
from . import figures, options
from .output import reporting_progress, say, say_json


class _OneOrTwoComponents(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """click's options take a fixed number of values, so a second component becomes a second option."""
        if "--components" in args:
            second = args.index("--components") + 2
            if second < len(args) and not args[second].startswith("-") and not Path(args[second]).is_file():
                args = [*args[:second], "--components", *args[second:]]
        return super().parse_args(ctx, args)


def _assignments(items: Iterable[str], form: str) -> Iterator[tuple[str, str]]:
    for item in items:
        left, _, right = map(str.strip, item.partition("="))
        if not left or not right:
            raise click.UsageError(f"expected {form}, got {item!r}")
        yield left, right


@click.command(cls=_OneOrTwoComponents)
@click.argument("file", type=options.existing_file)
@click.option("--out", "-o", type=options.new_file, help="The pack to write. Without it, only the report is printed.")
@click.option(
    "--components", multiple=True, metavar="A [B]", help="A fraction belongs to A unless its header says otherwise."
)
@click.option("--property", type=options.PropertyName(FITTED_PROPERTIES))
@click.option("--unit", help="Of the values, such as g/cm3 or mPa.s.")
@click.option("--by", type=options.Scale(SCALES), help="The scale of the composition; volumes are those before mixing.")
@click.option("-T", "--temperature", "T", type=options.Temperature(), help="For a table without temperatures.")
@click.option("-P", "--pressure", "P", type=options.Pressure(), help="For boiling points without pressures.")
@click.option("--temperature-unit", type=click.Choice(["K", "C", "F"]))
@click.option("--pressure-unit", help="Such as kPa, mmHg or barg.")
@click.option(
    "--column",
    "roles",
    multiple=True,
    metavar="ROLE=HEADER",
    help=f"ROLE is a property or one of {', '.join(ROLES)}. May be repeated.",
)
@click.option(
    "--name", "meanings", multiple=True, metavar="NAME=COMPOUND", help="What a name in the file means. May be repeated."
)
@click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark.")
@click.option("--encoding", help="Of a text file, such as cp1251.")
@click.option("--sheet", help="Of a workbook.")
@click.option("--plot", "picture", type=options.new_file, help="Also draw the fit, as .png, .svg or .pdf.")
@options.force
@options.packs
@options.as_json
def fit(
    file: Path,
    out: Path | None,
    picture: Path | None,
    force: bool,
    as_json: bool,
    components: tuple[str, ...],
    T: float | None,
    P: float | None,
    roles: tuple[str, ...],
    meanings: tuple[str, ...],
    **hints: str | None,
) -> None:
    """Fit your own measurements (CSV, TSV, xlsx or ThermoML; up to 10 MB) into a pack.

    The options supply what the headers leave open.

    \b
    solvmix fit density.csv --components methanol water --out mine.toml
    solvmix props methanol=40 water=60 --by mass -T 20C --pack mine.toml
    """
    from ..fitting import own_data

    if picture is not None:
        figures.check_target(picture)
        options.check_new(picture, force)
        if out is not None and picture.resolve() == out.resolve():
            raise click.UsageError("--plot and --out name the same file")
    columns: dict[str, list[str]] = {}
    for role, header in _assignments(roles, "--column ROLE=HEADER"):
        columns.setdefault(role, []).append(header)
    names = dict(_assignments(meanings, "--name NAME=COMPOUND"))
    with reporting_progress(f"fitting {file.name}"):
        result = own_data.fit(
            file, components=components, T=T, P=P, out=out, overwrite=force, columns=columns, names=names, **hints
        )
    if picture is not None:
        figures.save(figures.fit_figure(result), picture, force)
    if as_json:
        say_json({"pack": out and str(out), "plot": picture and str(picture), **result.as_dict()})
    else:
        say("\n".join([repr(result), *(f"wrote {path}" for path in (out, picture) if path)]))
