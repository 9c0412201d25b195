"""`solvmix pairs`: which pairs are measured."""

from collections.abc import Mapping, Sequence

import click

from ..compounds.names import name_of
from ..gibbs.parameters.selection import activity_term
from ..mixture.catalog import Measured, distinct_CASs, measured_pairs, measured_terms
from ..packs.entries import ACTIVITY, ActivityTerm
from ..packs.library import current_library
from ..properties import FREEZING_POINT, PROPERTIES, Quantity
from ..uncertainty.explanation import temperature_span
from . import options
from .output import counted, identities, say, say_json, say_table


def _summary(term: Measured | None) -> str:
    """How many points a pair has for a property, and at which temperatures; empty for none."""
    return "" if term is None else f"{term['points']} at {temperature_span(term['T_range'])}"


@click.command()
@click.argument("first", required=False)
@click.argument("second", required=False)
@options.properties
@options.packs
@options.as_json
def pairs(first: str | None, second: str | None, wanted: tuple[Quantity, ...], as_json: bool) -> None:
    """The measured pairs of a compound, or what is measured for one pair, with its NRTL parameters.

    \b
    solvmix pairs water
    solvmix pairs water THF
    """
    IDs = [ID for ID in (first, second) if ID is not None]
    props = wanted or PROPERTIES
    CASs = distinct_CASs(IDs)
    names = [prop.name for prop in props]
    if not wanted:
        names += [FREEZING_POINT.name, ACTIVITY]
    if as_json:
        say_json([pair for pair in measured_pairs(*CASs) if any(name in pair for name in names)])
        return
    found = {pair: terms for pair, terms in measured_terms(CASs).items() if any(name in terms for name in names)}
    if found:
        _print_pairs(found, names, CASs)
    else:
        say(f"{identities(CASs)}: no measurements; `solvmix props` shows what is predicted")
    if len(CASs) == 2 and not wanted:
        term = activity_term(current_library(), CASs[0], CASs[1], predict=True)
        if term is not None:
            _print_nrtl(CASs, term)


def _print_nrtl(CASs: Sequence[str], term: ActivityTerm) -> None:
    say(f"\nNRTL ({term.basis}): 1 = {name_of(CASs[0])}, 2 = {name_of(CASs[1])}; T in K")
    say("tau = a + b/T + e ln T, alpha = c + d T, G = exp(-alpha tau)\n")
    rows = [
        [name, *(f"{c:.7g}" for c in (*tau, *term.alpha))] for name, tau in (("12", term.tau12), ("21", term.tau21))
    ]
    say_table(rows, ["ij", "a", "b", "e", "c", "d"])


def _print_pairs(
    found: Mapping[tuple[str, ...], Mapping[str, Measured]], names: Sequence[str], CASs: Sequence[str]
) -> None:
    names = [name for name in names if any(name in terms for terms in found.values())]
    rows = [
        [" + ".join(map(name_of, pair)), *(_summary(terms.get(name)) for name in names)]
        for pair, terms in found.items()
    ]
    headers = ["points and range", *(name.replace("_", " ") for name in names)]
    if len(rows) == 1:  # one pair reads better down the page
        headers, *rows = map(list, zip(headers, *rows))
    say_table(rows, headers)
    for name in names:
        term = found.get(tuple(CASs), {}).get(name)
        if term:
            say(f"\n{name.replace('_', ' ')}: {'; '.join(term['sources'])}")
    say(f"\n{counted(len(found), 'measured pair')}" + (f" of {identities(CASs)}" if CASs else ""))
