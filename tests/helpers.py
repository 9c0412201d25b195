"""Shared by several test modules."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from thermo import ChemicalConstantsPackage, FlashVL, FlashVLN, GibbsExcessLiquid, IdealGas

from thermo_solvmix.cli import solvmix

ROOT = Path(__file__).parent.parent
DATA = Path(__file__).parent / "data"
ATM = 101325.0


def known_miss(by_how_much):
    """Marks a test whose reference the model does not meet yet. It fails as soon as the model does."""
    return pytest.mark.xfail(reason=by_how_much, strict=True, raises=AssertionError)


def gibbs_liquid(correlations, **options):
    return GibbsExcessLiquid(
        VaporPressures=correlations.VaporPressures,
        VolumeLiquids=correlations.VolumeLiquids,
        HeatCapacityGases=correlations.HeatCapacityGases,
        **options,
    )


def flasher_from(constants, correlations, kind=FlashVL, **options):
    gas, liquid = IdealGas(HeatCapacityGases=correlations.HeatCapacityGases), gibbs_liquid(correlations, **options)
    if kind is FlashVLN:
        return FlashVLN(constants, correlations, liquids=[liquid, liquid], gas=gas)
    return FlashVL(constants, correlations, liquid=liquid, gas=gas)


def make_flasher(IDs, kind=FlashVL, **options):
    return flasher_from(*ChemicalConstantsPackage.from_IDs(IDs), kind, **options)


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))


def run_python(code, *arguments, **options):
    """The standard output of a new process."""
    done = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def cli(*arguments):
    return CliRunner().invoke(solvmix, [str(argument) for argument in arguments])


def cli_json(*arguments):
    result = cli(*arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)
