"""Printing."""

import json
import math
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import click

from ..compounds.names import cited
from ..confidence.explanation import printable
from ..properties import PureProperty

PATIENCE = 3.0  # s
SCALE_WORDS = {"mole": "mole", "mass": "mass", "volume": "volume (before mixing)"}


def say(text: str) -> None:
    click.echo(printable(text))


def complain(text: str) -> None:
    click.echo(printable(text), err=True)


@contextmanager
def patience(what: str) -> Iterator[None]:
    """Work that takes longer than a moment says on standard error that it goes on."""
    done, start = threading.Event(), time.monotonic()

    def report() -> None:
        while not done.wait(PATIENCE):
            complain(f"{what}: {time.monotonic() - start:.0f} s")

    threading.Thread(target=report, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def _finite(data: object) -> object:
    """JSON has no infinity and no NaN."""
    if isinstance(data, dict):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, (list, tuple)):
        return [_finite(value) for value in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data


def say_json(data: object) -> None:
    click.echo(json.dumps(_finite(data), indent=2))


def say_table(rows: Iterable[Sequence[str]], headers: Sequence[str]) -> None:
    from tabulate import tabulate

    say(tabulate(rows, headers, disable_numparse=True))


def label(prop: PureProperty) -> str:
    return f"{prop.label} ({prop.display.unit})" if prop.display.unit else prop.label


def celsius(T: float) -> str:
    return f"{round(T - 273.15, 6) + 0.0:g} °C"


def with_uncertainty(value: float, uncertainty: float) -> tuple[str, str]:
    """Both to the uncertainty's second digit.

    >>> with_uncertainty(934.5123, 0.3141)
    ('934.51', '0.31')
    """
    decimals = max(0, 1 - math.floor(math.log10(max(uncertainty, 1e-7 * value))))
    return f"{value:.{decimals}f}", f"{uncertainty:.{decimals}f}"


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}" if count == 1 else f"{count} {thing}s"


def identities(CASs: Iterable[str]) -> str:
    return " + ".join(map(cited, CASs))
