"""From the components on a command line to a mixture and its composition."""

import math
import re
from collections.abc import Sequence

import click

from ..compounds.names import compound
from ..equations.conditions import P_AMBIENT, WATER
from ..mixture.inverse import Composition
from ..mixture.scales import LABEL_SCALES, from_label_scale
from ..mixture.solvent_mixture import SolventMixture
from ..readers.units import split_quantity
from . import options
from .output import complain


def amount(item: str) -> tuple[str, float]:
    """The name and the number of an argument NAME=NUMBER."""
    name, _, text = item.rpartition("=")
    number, unit = split_quantity(text) if re.match(r"\s*\+?\.?\d", text) else (math.nan, "")
    if not name or unit not in ("", "%") or not 0.0 <= number < math.inf:
        raise click.UsageError(
            f"expected NAME=AMOUNT with an amount that is not negative, as in water=60; got {item!r}"
        )
    return name, number


def scale_argument(by: str | None) -> str:
    if by is None:
        raise click.UsageError("say which scale the composition is on: --by mole, mass, volume, abv, molar or brix")
    return options.SCALE_ARGUMENTS[by]


def on_scale(
    mixture: SolventMixture, by: str | None, amounts: Sequence[float], T: float, P: float = P_AMBIENT
) -> Composition:
    """The composition for amounts on the scale `by`. On a label's scale, the last component has no amount."""
    if by in LABEL_SCALES:
        zs = from_label_scale(mixture._model, str(by), amounts[: len(mixture.CASs) - 1], T, P)
        return mixture.fractions(T, zs, P=P)
    given = {scale_argument(by): amounts}
    return mixture.fractions(T, given.get("zs"), given.get("ws"), given.get("Vfls"), P=P)


def _parts(items: Sequence[str], by: str | None) -> tuple[list[str], list[float]]:
    """The names and the amounts of arguments NAME=AMOUNT. A name without an amount takes the rest of 100 %."""
    given = {k: amount(item) for k, item in enumerate(items) if "=" in item}
    total = sum(number for _, number in given.values())
    is_percent = any("%" in item for item in items)
    if len(items) == 1:
        if given and total != 100.0 and (is_percent or (by and total != 1.0)):
            name = given[0][0]
            rest = f"water={100.0 - total:g}" if total < 100.0 else "its solvent"
            raise click.UsageError(
                f"{items[0]} alone would be pure {name}; for a solution add {rest}, and --by mass, volume or abv"
            )
        return [given[0][0] if given else items[0]], [1.0]
    if len(items) - len(given) > 1 or (len(given) < len(items) and total > 100.0):
        raise click.UsageError("expected NAME=AMOUNT for each component; one bare name takes the rest of 100 %")
    if is_percent and len(given) == len(items) and abs(total - 100.0) > 0.05:
        complain(f"note: the percentages add up to {total:g}, and are scaled to 100")
    names, amounts = zip(*(given.get(k, (item, 100.0 - total)) for k, item in enumerate(items)))
    return list(names), list(amounts)


def _label(items: Sequence[str], by: str) -> tuple[list[str], list[float]]:
    """For a label's scale: the names of the solutes and then the solvent, a bare name or water; and the amounts."""
    bare = [item for item in items if "=" not in item]
    given = [amount(item) for item in items if "=" in item]
    if not bare and len(given) > 1 and by != "molar" and math.isclose(sum(number for _, number in given), 100.0):
        rest = next((k for k, (name, _) in enumerate(given) if compound(name).CAS == WATER), -1)
        bare = [given.pop(rest)[0]]
    if len(bare) > 1 or not given or (not bare and any(compound(name).CAS == WATER for name, _ in given)):
        raise click.UsageError(
            f"with --by {by}, give each solute's amount and the solvent's bare name, as in ethanol=40 water"
        )
    return [*(name for name, _ in given), *(bare or ["water"])], [number for _, number in given]


def recipe(
    items: Sequence[str], by: str | None, T: float, P: float, rule: str, predict: bool
) -> tuple[SolventMixture, Composition, list[float]]:
    """A mixture, its composition, and the amounts as they were given."""
    names, amounts = _label(items, str(by)) if by in LABEL_SCALES else _parts(items, by)
    mixture = SolventMixture(names, rule, predict)
    return mixture, on_scale(mixture, by if len(names) > 1 else "mole", amounts, T, P), amounts
