"""The `solvmix` command."""

import atexit
import gc
import sys
import warnings

import click

from . import bank, find, fit, lookup, props, sweeps, vle
from .output import complain


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        """Turn every failure into a message on standard error, and every warning into one line."""
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
            try:
                return super().invoke(ctx)
            except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
                raise
            except (ValueError, OSError, ImportError) as error:
                complain(f"error: {error}")
            except Exception as error:
                complain(f"error: unexpected {type(error).__name__}: {error}")
        ctx.exit(1)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="thermo_solvmix")
def solvmix() -> None:
    """Properties, boiling and freezing of solvent mixtures.

    \b
    solvmix props methanol=40 water=60 --by mass -T 20C
    """


for _command in (props.props, sweeps.table, sweeps.plot, vle.vle, lookup.pairs, find.find, fit.fit, bank.bank):
    solvmix.add_command(_command)


def main() -> None:
    # Most of a short run goes into loading tables that live to its end, which the collector would search in vain.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console that lacks a symbol gets a stand-in
            stream.reconfigure(errors="replace")
    solvmix(prog_name="solvmix")
