"""Options and arguments that several commands share."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from ..equations.excess import RULES
from ..mixture.scales import LABEL_SCALES
from ..model.options import DEFAULT_RULE
from ..packs.library import load_pack
from ..properties import INVERTIBLE, Quantity, property_named
from ..readers.units import PRESSURE, parse_quantity, parse_temperature, property_key, split_quantity

SCALE_ARGUMENTS = {"mole": "zs", "mass": "ws", "volume": "Vfls"}
MAX_STEPS = 1000
_SCALE_NAMES = {"mol/l": "molar", "molarity": "molar", "molality": "molal", "mol/kg": "molal", "°brix": "brix"}


class Temperature(click.ParamType):
    name = "temperature"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> object:
        return self.parse(value, param, ctx)

    def parse(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> float:
        try:
            return parse_temperature(value)
        except ValueError as error:
            self.fail(str(error), param, ctx)


class Temperatures(Temperature):
    """One temperature, several with commas between them, or a range FIRST:LAST:COUNT."""

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> object:
        if ":" in value:
            return self._range(value, param, ctx)
        doubtful = re.search(r"(?<![\d.])(\d{1,2}),(\d\d) ?°?[CF]", value)  # as in 20,40C
        if doubtful and int(doubtful[1]) < int(doubtful[2]):
            self.fail(
                f"{doubtful[0]!r} could be one temperature or two; give each its unit, or use a point", param, ctx
            )
        parts = re.split(r"(?<!\d),|,(?!\d)|,(?=\d+[,.])", value)  # at every comma but a decimal one
        return [self.parse(part, param, ctx) for part in parts]

    def _range(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> list[float]:
        parts = value.split(":")
        if len(parts) != 3 or not parts[2].isdecimal() or not 2 <= int(parts[2]) <= MAX_STEPS:
            self.fail(f"a range is FIRST:LAST:COUNT, as in 0C:60C:7, with 2 to {MAX_STEPS} points", param, ctx)
        first = self.parse(parts[0], param, ctx)
        last = self.parse(parts[1], param, ctx)
        count = int(parts[2])
        return [round(first + (last - first) * k / (count - 1), 9) for k in range(count)]


class Pressure(click.ParamType):
    name = "pressure"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> object:
        if not split_quantity(value)[1]:
            raise click.UsageError(f"the pressure {value!r} needs a unit, as in 5bar or 500kPa")
        return parse_quantity(value, PRESSURE)[0]


class Scale(click.Choice):
    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> object:
        return super().convert(_SCALE_NAMES.get(value.lower(), value.lower()), param, ctx)


class PropertyName(click.Choice):
    def __init__(self, props: Sequence[Quantity]) -> None:
        super().__init__([prop.name for prop in props])
        self.props = props

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> object:
        return super().convert(property_key(value), param, ctx)


class PropertyChoice(PropertyName):
    """A property's name on the command line, converted to the property itself."""

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> object:
        return property_named(str(super().convert(value, param, ctx)), self.props)


def _one_list(ctx: click.Context, param: click.Parameter, groups: Sequence[list[float]]) -> list[float]:
    return [T for group in groups for T in group]


def _load_packs(ctx: click.Context, param: click.Parameter, paths: Sequence[Path]) -> None:
    for path in paths:
        load_pack(path)


existing_file = click.Path(exists=True, dir_okay=False, path_type=Path)
new_file = click.Path(dir_okay=False, path_type=Path)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON, in SI units.")
prediction = click.option("--predict/--no-predict", default=True, help="Predict unmeasured pairs, or mix them ideally.")
force = click.option("--force", "--overwrite", is_flag=True, help="Replace files that exist.")
temperature = click.option(
    "-T", "--temperature", "T", type=Temperature(), required=True, help="With its unit: 20C, 293.15K, 68F."
)
temperatures = click.option(
    "-T", "--temperature", "T", type=Temperatures(), multiple=True, required=True, callback=_one_list,
    help="With units: 20C, or 20C,40C, or 0C:60C:7 for seven points. May be repeated.",
)  # fmt: skip
by = click.option(
    "--by",
    type=Scale([*SCALE_ARGUMENTS, *LABEL_SCALES]),
    help="The scale: volume is before mixing; abv (% of the finished volume), molar (mol/L) and brix are as on labels.",
)
properties = click.option(
    "--property", "wanted", type=PropertyChoice(INVERTIBLE), multiple=True, help="Only this one. May be repeated."
)
packs = click.option(
    "--pack", type=existing_file, multiple=True, callback=_load_packs, expose_value=False,
    help="Use a pack, such as one from `solvmix fit`. May be repeated; the last has the first say.",
)  # fmt: skip


def model_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options --pack, --predict and --rule to a command."""
    rule = click.option("--rule", type=click.Choice(list(RULES)), default=DEFAULT_RULE, help="The multicomponent rule.")
    return packs(prediction(rule(command)))


def check_new(path: Path | None, force: bool) -> None:
    if path is not None and path.exists() and not force:
        raise FileExistsError(f"{path} exists already; add --force to replace it")
