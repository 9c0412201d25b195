"""Speed and memory, each side by side with its yardstick in one run: `python benchmarks/speed.py`.

It needs CoolProp. thermo calls that for pressure corrections when it is installed, which slows the yardstick down,
so the lines against thermo are measured again with CoolProp hidden from it.
"""

import itertools
import statistics
import subprocess
import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import thermo.coolprop
from CoolProp.CoolProp import PropsSI
from tabulate import tabulate
from thermo import ChemicalConstantsPackage, FlashVL, GibbsExcessLiquid, IdealGas, Mixture

import thermo_solvmix as sm
from thermo_solvmix.equations.elementwise import Values
from thermo_solvmix.mixing.gaussian_process import GaussianProcessPredictor
from thermo_solvmix.packs.library import current_library
from thermo_solvmix.properties import VISCOSITY

PAIR, WS, FLUID, ATM = ["methanol", "water"], [0.4, 0.6], "INCOMP::MMA[0.4]", 101325.0
TEN = [
    *PAIR,
    "ethanol",
    "acetone",
    "acetonitrile",
    "1-propanol",
    "tetrahydrofuran",
    "1,4-dioxane",
    "2-butanone",
    "pyridine",
]
OUTPUTS = {"density": "D", "viscosity": "V"}
RANDOM = np.random.default_rng(0)

Work = Callable[[], object]
Line = tuple[str, float, float]


def side_by_side(ours: Work, theirs: Work, calls: int, rounds: int = 9) -> tuple[float, float]:
    """Median seconds a call. The two take turns, so that a busy moment hits both."""
    times: tuple[list[float], list[float]] = ([], [])
    for _ in range(rounds + 1):
        for work, seconds in zip((ours, theirs), times):
            start = time.perf_counter()
            for _ in range(calls):
                work()
            seconds.append((time.perf_counter() - start) / calls)
    return statistics.median(times[0][1:]), statistics.median(times[1][1:])


def temperatures() -> Callable[[], float]:
    return itertools.cycle(RANDOM.uniform(280.0, 310.0, 100_003).tolist()).__next__


def against_coolprop(prop: str) -> Iterator[Line]:
    function, output, new_T = getattr(sm.SolventMixture(PAIR), prop), OUTPUTS[prop], temperatures()
    T, ws = RANDOM.uniform(280.0, 310.0, 100_000), RANDOM.dirichlet([1, 1], 100_000)

    def coolprop(T: Values) -> Values:
        return PropsSI(output, "T", T, "P", ATM, FLUID)

    yield f"{prop}, 100,000 temperatures", *side_by_side(lambda: function(T, ws=WS), lambda: coolprop(T), 2)
    yield f"{prop}, 100,000 compositions too", *side_by_side(lambda: function(T, ws=ws), lambda: coolprop(T), 2)
    yield f"{prop}, one scalar", *side_by_side(lambda: function(new_T(), ws=WS), lambda: coolprop(new_T()), 3000)


def pressed_and_salty(prop: str) -> Iterator[Line]:
    T, P = RANDOM.uniform(280.0, 310.0, 100_000), RANDOM.uniform(1e5, 1e8, 100_000)
    for label, IDs, ws, fluid in (
        ("at as many pressures", PAIR, WS, FLUID),
        ("of a brine", ["NaCl", "water"], [0.1, 0.9], "INCOMP::MNA[0.1]"),
    ):
        ours = partial(getattr(sm.SolventMixture(IDs), prop), T, ws=ws, P=P if IDs is PAIR else None)
        yield (
            f"{prop}, 100,000 temperatures, {label}",
            *side_by_side(ours, partial(PropsSI, OUTPUTS[prop], "T", T, "P", P, fluid), 2),
        )


def bubble_pressures() -> Line:
    mixture, T, ws = sm.SolventMixture(PAIR), RANDOM.uniform(280.0, 310.0, 100_000), RANDOM.dirichlet([1, 1], 100_000)
    times = side_by_side(lambda: mixture.bubble_pressure(T, ws=ws), lambda: PropsSI("D", "T", T, "P", ATM, FLUID), 2)
    return "bubble pressure, 100,000 temperatures and compositions", *times


def nrtl_flasher(IDs: list[str]) -> FlashVL:
    return make_flasher(IDs, sm.activity_model(IDs))


def make_flasher(IDs: list[str], model: thermo.NRTL | None = None) -> FlashVL:
    constants, correlations = ChemicalConstantsPackage.from_IDs(IDs)
    liquid = GibbsExcessLiquid(
        correlations.VaporPressures, correlations.VolumeLiquids, correlations.HeatCapacityGases, model
    )
    return FlashVL(constants, correlations, IdealGas(correlations.HeatCapacityGases), liquid)


def against_thermo() -> Iterator[Line]:
    new_T, mixtures = temperatures(), (sm.attach(Mixture(PAIR, ws=WS)), Mixture(PAIR, ws=WS))
    for name in ("VolumeLiquidMixture", "ViscosityLiquidMixture"):
        ours, stock = (lambda m=m, obj=getattr(m, name): obj(new_T(), ATM, m.zs, m.ws) for m in mixtures)  # noqa: B008
        yield name, *side_by_side(ours, stock, 500)

    def flash(flasher: FlashVL) -> tuple[float, float]:
        state = flasher.flash(T=new_T(), P=ATM, zs=RANDOM.dirichlet(np.ones(flasher.N)).tolist())
        return state.rho_mass(), state.mu()

    for IDs in (PAIR, TEN):
        ours, stock = (lambda f=f: flash(f) for f in (sm.attach(make_flasher(IDs)), make_flasher(IDs)))
        yield f"TP flash, density, viscosity; {len(IDs)} components", *side_by_side(ours, stock, 40)

    def boil(flasher: FlashVL) -> tuple[float, float]:
        state = flasher.flash(T=353.0 + 0.01 * new_T(), P=ATM, zs=[z := RANDOM.uniform(0.45, 0.55), 1.0 - z])
        return state.rho_mass(), state.liquid0.mu()

    ours, stock = (partial(boil, f) for f in (sm.attach(make_flasher(PAIR)), make_flasher(PAIR)))
    yield "the same with vapour and liquid; 2 components", *side_by_side(ours, stock, 40)

    for IDs in (PAIR, TEN):
        ours, stock = (
            lambda f=f: f.flash(T=new_T() + 55.0, P=ATM, zs=[1.0 / f.N] * f.N)
            for f in (sm.flasher(IDs), nrtl_flasher(IDs))
        )
        yield f"sm.flasher against a hand-built NRTL one, TP; {len(IDs)} components", *side_by_side(ours, stock, 20)
        ours, stock = (
            lambda f=f: f.flash(VF=0.5, P=330.0 * new_T(), zs=[1.0 / f.N] * f.N)
            for f in (sm.flasher(IDs), nrtl_flasher(IDs))
        )
        yield f"the same, PVF; {len(IDs)} components", *side_by_side(ours, stock, 10)

    def build_ten(registered: bool) -> None:
        (sm.register if registered else sm.unregister)()
        for _ in range(10):
            assert Mixture(PAIR, ws=WS, T=new_T()).rho

    yield (
        "ten times building a Mixture and reading rho",
        *side_by_side(lambda: build_ten(True), lambda: build_ten(False), 1),
    )
    sm.unregister()


def start_up() -> Iterator[Line]:
    """CoolProp is hidden from thermo: its import takes seconds, and varies by more than the difference sought."""
    hide, script = (
        "import sys; sys.modules['CoolProp'] = None",
        f"from thermo import Mixture; Mixture({PAIR}, ws={WS}).rho",
    )
    command = ["-m", "thermo_solvmix"]
    for label, arguments in {
        "import, register(), first Mixture": ["-c", f"{hide}; import thermo_solvmix as sm; sm.register(); {script}"],
        "solvmix props": [*command, "props", "methanol=40", "water=60", "--by", "mass", "-T", "20C"],
        "solvmix table, 10,000 points": [
            *command,
            "table",
            *PAIR,
            "--by",
            "mass",
            "-T",
            "0C:60C:100",
            "--steps",
            "100",
        ],
    }.items():
        ours, stock = (
            partial(subprocess.run, [sys.executable, *each], check=True, capture_output=True)
            for each in (arguments, ["-c", f"{hide}; {script}"])
        )
        yield f"a new process: {label}", *side_by_side(ours, stock, 1, rounds=11)


def prediction_time() -> float:
    """For pairs whose compounds have not been asked about before."""
    model = GaussianProcessPredictor(VISCOSITY, current_library().predictor("viscosity"), current_library())
    CASs, start = list(model.positions)[:200], time.perf_counter()
    for first, second in zip(CASs[::2], CASs[1::2]):
        model.term(first, second)
    return (time.perf_counter() - start) / 100


def scaling() -> Iterator[list[str]]:
    partners = [pair["CASs"][1] for pair in sm.measured_pairs("ethanol") if "density" in pair and "viscosity" in pair]
    for IDs, points in ((PAIR, 10**6), (PAIR, 10**7), (TEN, 10**6), (partners[:50], 10**5)):
        function = sm.SolventMixture(IDs).density
        T, zs = RANDOM.uniform(290.0, 310.0, points), RANDOM.random((points, len(IDs)))
        function(T[:10], zs[:10])
        start = time.perf_counter()
        result = function(T, zs)
        seconds = time.perf_counter() - start
        tracemalloc.start()
        function(T, zs)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        yield [
            str(len(IDs)),
            f"{points:,}",
            f"{1e9 * seconds / points:,.0f} ns",
            f"{peak / (T.nbytes + zs.nbytes + result.nbytes):.2f}",
        ]


def duration(seconds: float) -> str:
    if seconds >= 1.0:
        return f"{seconds:.2f} s"
    return f"{1e6 * seconds:.3g} µs" if seconds < 1e-3 else f"{1e3 * seconds:.3g} ms"


def main() -> None:
    warnings.simplefilter("ignore", sm.RangeWarning)
    lines = [*against_coolprop("density"), *against_coolprop("viscosity"), bubble_pressures(), *against_thermo()]
    lines += [*pressed_and_salty("density"), *pressed_and_salty("viscosity")]
    thermo.coolprop._has_CoolProp = False
    lines += [(f"{work}, without CoolProp", *rest) for work, *rest in against_thermo()]
    rows = [[work, duration(a), duration(b), f"{a / b:.2f}"] for work, a, b in (*lines, *start_up())]
    rows.append(["predicting a pair", duration(prediction_time()), "", ""])
    print(
        tabulate(rows, ["work", "thermo_solvmix", "yardstick", "ratio"], "github", disable_numparse=True),
        end="\n\n",
    )
    print(
        tabulate(
            scaling(),
            ["components", "points", "time a point", "peak memory / (input + output)"],
            "github",
            disable_numparse=True,
        )
    )


if __name__ == "__main__":
    main()
