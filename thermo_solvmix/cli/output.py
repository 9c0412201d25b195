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

REPORT_INTERVAL = 3.0  # s
LONG_JSON = 500_000
"""JSON of more characters than this stays on one line, because Python's fast encoder does not indent."""
SCALE_WORDS = {"mole": "mole", "mass": "mass", "volume": "volume (before mixing)"}


def say(text: str) -> None:
    click.echo(printable(text))


def complain(text: str) -> None:
    click.echo(printable(text), err=True)


@contextmanager
def reporting_progress(what: str) -> Iterator[None]:
    """While the work in this context lasts, print `what` and the time so far to standard error every few seconds."""
    done = threading.Event()
    start = time.monotonic()

    def report() -> None:
        while not done.wait(REPORT_INTERVAL):
            complain(f"{what}: {time.monotonic() - start:.0f} s")

    threading.Thread(target=report, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def _finite(data: object) -> object:
    """Nested data with None for each infinity and NaN, which JSON does not have."""
    if isinstance(data, dict):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, (list, tuple)):
        return [_finite(value) for value in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data


def say_json(data: object) -> None:
    with suppress(ValueError):  # it has an infinity or a NaN
        text = json.dumps(data, allow_nan=False)
        if len(text) > LONG_JSON:
            click.echo(text)
            return
    click.echo(json.dumps(_finite(data), indent=2))


def say_table(rows: Iterable[Sequence[str]], headers: Sequence[str]) -> None:
    """Print text cells in aligned columns. The library tabulate would take seconds for a long table."""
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
    """The compounds' names with their CAS numbers, joined by plus signs."""
    return " + ".join(map(cited, CASs))
