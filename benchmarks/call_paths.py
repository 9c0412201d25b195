"""How many of the package's files and functions the main calls enter: `python benchmarks/call_paths.py`.

Each is counted three times: as the first call of a process, which loads the packs, as the first call of another
object, and as a later call. A function is one with a name: lambdas and comprehensions are left out.
"""

import subprocess
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from types import FrameType

import thermo_solvmix as sm

PACKAGE = str(Path(sm.__file__).parent)


def viscosity() -> Callable[[float], object]:
    mix = sm.SolventMixture(["methanol", "water"])
    return lambda T: mix.viscosity(T, ws=[0.4, 0.6])


def brine() -> Callable[[float], object]:
    mix = sm.SolventMixture(["NaCl", "water"])
    return lambda T: mix.viscosity(T, ws=[0.1, 0.9])


def brine_by_molality() -> Callable[[float], object]:
    mix = sm.SolventMixture(["water"])
    return lambda T: mix.viscosity(T, [1.0], salts={"NaCl": 1.0})


def flash() -> Callable[[float], object]:
    flasher = sm.flasher(["ethanol", "water"])
    return lambda T: flasher.flash(T=T + 56.0, P=101325.0, zs=[0.3, 0.7])


CALLS = {call.__name__: call for call in (viscosity, brine, brine_by_molality, flash)}


def entered(call: Callable[[float], object], T: float) -> str:
    functions = set()

    def note(frame: FrameType, event: str, argument: object) -> None:
        code = frame.f_code
        if event == "call" and code.co_filename.startswith(PACKAGE) and not code.co_name.startswith("<"):
            functions.add((code.co_filename, code.co_firstlineno))

    sys.setprofile(note)
    call(T)
    sys.setprofile(None)
    return f"{len({file for file, _ in functions})} files and {len(functions)} functions"


if __name__ == "__main__":
    warnings.simplefilter("ignore", sm.RangeWarning)
    if len(sys.argv) == 1:
        for name in CALLS:
            subprocess.run([sys.executable, __file__, name], check=True)
    else:
        make = CALLS[sys.argv[1]]
        print(f"{sys.argv[1]}\n  first in a process: {entered(make(), 301.0)}")
        call = make()
        print(f"  first of an object: {entered(call, 302.0)}\n  later: {entered(call, 303.0)}")
