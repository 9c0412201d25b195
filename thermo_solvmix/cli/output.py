"""Printing."""

import json
import math
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress

import click

from ..compounds.names import cited
from ..mixture.scales import LABEL_SCALES
from ..properties import Quantity
from ..uncertainty.explanation import printable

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
    """Python's fast encoder does not indent, so what is long stays on one line."""
    with suppress(ValueError):  # it has an infinity or a NaN
        if len(text := json.dumps(data, allow_nan=False)) > 500_000:
            click.echo(text)
            return
    click.echo(json.dumps(_finite(data), indent=2))


def say_table(rows: Iterable[Sequence[str]], headers: Sequence[str]) -> None:
    """tabulate would take seconds for a long table."""
    table = [headers, *rows]
    widths = [max(map(len, column)) for column in zip(*table)]
    table.insert(1, ["-" * width for width in widths])
    layout = "  ".join(f"{{:<{width}}}" for width in widths)
    say("\n".join(layout.format(*row).rstrip() for row in table))


def scale_label(by: str) -> str:
    return LABEL_SCALES[by] if by in LABEL_SCALES else f"% by {SCALE_WORDS[by]}"


def label(prop: Quantity) -> str:
    return f"{prop.label} ({prop.display.unit})" if prop.display.unit else prop.label


def celsius(T: float) -> str:
    return f"{round(T - 273.15, 6) + 0.0:g} °C"


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}" if count == 1 else f"{count} {thing}s"


def identities(CASs: Iterable[str]) -> str:
    return " + ".join(map(cited, CASs))
