"""Record the results of every property by every route, or compare two records.

    python benchmarks/sweep.py before.json
    python benchmarks/sweep.py after.json before.json

A change that should move no number can show that with this. The states are seeded. Warnings, notes and the messages
of refusals are recorded too, and must be the same to the letter.
"""

import dataclasses
import json
import math
import pickle
import random
import shlex
import sys
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import thermo
from click.testing import CliRunner

import thermo_solvmix as sm
from thermo_solvmix.cli import solvmix

TOLERANCE = 1e-12
ATM = 101325.0
PROPERTIES = [
    "density",
    "viscosity",
    "permittivity",
    "refractive_index",
    "surface_tension",
    "heat_capacity",
    "thermal_conductivity",
]
SOLVENTS = (
    "water;methanol;ethanol;2-propanol;1-butanol;acetone;acetonitrile;tetrahydrofuran;1,4-dioxane;toluene;benzene;"
    "hexane;cyclohexane;chloroform;ethyl acetate;dimethyl sulfoxide;N,N-dimethylformamide;ethylene glycol;glycerol;"
    "acetic acid;pyridine;formamide;heavy water;anisole;2-butoxyethanol;propylene carbonate;triethylamine;limonene"
).split(";")
SOLUTES = (
    "sodium chloride;calcium chloride;sodium hydroxide;sulfuric acid;hydrogen chloride;hydrogen bromide;sucrose;urea;"
    "lithium bromide;magnesium sulfate;potassium acetate;ammonia;nitrogen;carbon dioxide;naphthalene;citric acid;"
    "sodium benzoate;boric acid;betaine;cesium iodide"
).split(";")
PAPERS = {
    "GAGLIARDI_2007": ["acetonitrile", "water"],
    "ZUBER_2014": ["methanol", "water"],
    "GOMEZ_MARIGLIANO_2002": ["formamide", "ethanol"],
    "CANZONIERI_2002": ["1-hexanol", "acetonitrile", "dichloromethane", "tetrahydrofuran"],
}
COMMANDS = [
    "props methanol=40 water=60 --by mass -T 20C",
    "props MeCN=30 water=70 --by volume -T 25C --salt NaCl=0.1 -P 50bar",
    "props sucrose=30 --by brix -T 20C",
    "props NaCl=1 water --by molar -T -3C",
    "table ethanol water --by abv -T 20C,40C",
    "table hexane methanol --by mole -T -20C:60C:5 --steps 41",
    "vle 1-butanol water -T 25C",
    "vle ethanol water --by mass",
    "pairs water THF",
    "pairs glycerol",
    "find ethanol water -T 20C --refractive-index 1.3645",
    "find glycerol water -T 20C --viscosity 5cSt",
    "find NaCl water -T 20C --freezing-point -10C",
    f"fit {Path(__file__).parent.parent / 'examples' / 'formamide_ethanol.csv'} --components formamide ethanol",
]

Case = tuple[str, Callable[[], object]]


def random_mixtures(rng: random.Random, count: int) -> Iterator[tuple[list[str], list[float]]]:
    """Components and mole fractions. Half hold water, a third a solute, and some a trace."""
    for k in range(count):
        IDs = rng.sample(SOLVENTS[1:], rng.choice([1, 1, 1, 2, 2, 3, 6]))
        IDs += ["water"] * (k % 2)
        zs = [rng.uniform(0.05, 1.0) for _ in IDs]
        if k % 3 == 0:
            IDs.append(rng.choice(SOLUTES))
            zs.append(rng.choice([1e-5, 0.004, 0.05, 0.2]))
        yield IDs, [z / sum(zs) for z in zs]
    for solute in SOLUTES:
        for z in (0.02, 0.15):
            yield [solute, "water"], [z, 1.0 - z]


def on_its_own(rng: random.Random, IDs: list[str], zs: list[float]) -> Iterator[Case]:
    mix = sm.SolventMixture(IDs, rule=rng.choice(["radojkovic", "kohler"]))
    Ts = np.array([rng.uniform(230.0, 480.0) for _ in range(4)])
    many = np.array([[z * rng.uniform(0.5, 1.5) for z in zs] for _ in Ts])
    salts = rng.choice([{"NaCl": 0.7}, {"Mg+2": 0.2, "Cl-": 0.4}, {"LiBr": 3.0, "KNO3": 0.1}, {"urea": 1.0}])
    for name in PROPERTIES:
        T, P, call = rng.uniform(260.0, 370.0), 10.0 ** rng.uniform(5.0, 8.0), getattr(mix, name)
        yield name, partial(call, T, zs)
        yield f"{name} again", partial(call, T + 1.0, zs)
        yield f"{name} under pressure", partial(call, T, ws=zs, P=P)
        yield f"{name} with salts", partial(call, T, zs, salts=salts)
        yield f"{name} on temperatures", partial(call, Ts, zs)
        yield f"{name} on compositions", partial(call, Ts, many, P=P)
        yield f"{name} explained", partial(mix.explain, name, T, zs, P=rng.choice([ATM, P]))
        yield f"{name} explained with salts", partial(mix.explain, name, T, zs, salts=salts)
        yield f"{name} intervals", partial(mix.intervals, name, Ts, many)
    T = rng.uniform(275.0, 400.0)
    for name in ("bubble_pressure", "dew_pressure", "excess_enthalpy", "activity_coefficients", "excess_volume"):
        yield name, partial(getattr(mix, name), T, zs)
        yield f"{name} on arrays", partial(getattr(mix, name), Ts, many)
    for name in ("bubble_temperature", "dew_temperature"):
        yield name, partial(getattr(mix, name), ATM, zs)
    for name in ("bubble_pressure", "freezing_point"):
        yield f"{name} explained", partial(mix.explain, name, T, zs)
    yield "freezing_point", partial(mix.freezing_point, many)
    yield "debye_huckel", partial(mix.debye_huckel, T, zs)
    yield "fractions", partial(mix.fractions, T, Vfls=zs)
    yield "pickled", lambda: pickle.loads(pickle.dumps(mix)).viscosity(T, zs)
    if len(IDs) == 2:
        yield "azeotropes", mix.azeotropes
        yield "composition", lambda: mix.composition(300.0, density=mix.density(300.0, zs))


def read(obj: object, names: str) -> list[object]:
    """The attributes of one of thermo's objects, with the methods among them called."""
    found = (getattr(obj, name) for name in names.split())
    return [value() if callable(value) else value for value in found]


def through_thermo(rng: random.Random, IDs: list[str], zs: list[float]) -> Iterator[Case]:
    T, P = rng.uniform(280.0, 390.0), rng.choice([ATM, 3e6])

    def mixture() -> object:
        with sm.registered():
            m = thermo.Stream(IDs, zs=zs, T=T, P=P, n=1.0)
        return read(m, "phase rhol mul kl Cpl sigma permittivity Hm Sm V_over_F Pbubble freezing_point")

    def attached() -> object:
        constants, package = thermo.ChemicalConstantsPackage.from_IDs(IDs)
        pures = package.VaporPressures, package.VolumeLiquids, package.HeatCapacityGases
        liquid = thermo.GibbsExcessLiquid(*pures, sm.activity_model(IDs), equilibrium_basis="Poynting")
        flasher = sm.attach(thermo.FlashVL(constants, package, thermo.IdealGas(package.HeatCapacityGases), liquid))
        state = flasher.flash(T=300.0, P=P, zs=zs)
        return read(state, "VF rho_mass H S Cp SG") + read(state.liquid0, "mu k Prandtl dV_dT RI")

    def flashes() -> object:
        flasher = sm.flasher(IDs)
        states = [flasher.flash(T=T, P=ATM, zs=zs), flasher.flash(P=ATM, VF=0.1, zs=zs)]
        states.append(flasher.flash(P=0.5 * ATM, H=states[1].H(), zs=zs))
        states.append(flasher.flash(P=2.0 * ATM, S=states[0].S(), zs=zs))
        return [[*read(s, "T P betas H S Cp rho_mass"), [phase.zs for phase in s.phases]] for s in states]

    yield "Stream", mixture
    yield "attached flasher", attached
    yield "sm.flasher", flashes
    yield "explain", lambda: sm.explain(sm.attach(thermo.Mixture(IDs, zs=zs, T=295.0, P=P)), "viscosity")


def own_fits() -> Iterator[Case]:
    """Fits to values that lie a little off the shipped ones."""
    x = np.linspace(0.05, 0.95, 10)
    for IDs, zs in ((["acetone", "water"], x), (["anisole", "limonene"], x), (["sucrose", "water"], 0.04 * x)):
        mix, compositions = sm.SolventMixture(IDs), np.column_stack([zs, 1.0 - zs])
        for name in (*PROPERTIES, "bubble_pressure", "excess_enthalpy", "freezing_point"):

            def fitted(name: str = name, mix: Any = mix, compositions: Any = compositions) -> object:
                values = getattr(mix, name)(*([] if name == "freezing_point" else [300.0]), compositions)
                values = np.array([float(f"{value:.6g}") for value in values * (1.0 + 0.01 * x * (1.0 - x))])
                return sm.fit(components=mix.CASs, property=name, T=300.0, zs=compositions, values=values).as_dict()

            yield f"fit {name} {IDs}", fitted


def cases() -> Iterator[Case]:
    rng = random.Random(0)
    for k, (IDs, zs) in enumerate(random_mixtures(rng, 90)):
        for route in (on_its_own, through_thermo):
            for label, work in route(rng, IDs, zs):
                yield f"{k} {IDs}: {label}", work
    for method, IDs in PAPERS.items():
        mix, zs = sm.SolventMixture(IDs), [rng.random() for _ in IDs]
        for name in (*PROPERTIES[:4], "excess_volume"):
            yield f"{method} {name}", partial(getattr(mix, name), 300.0, zs, P=1e7, method=method)
            yield f"{method} {name} explained", partial(mix.explain, name, 300.0, zs, method=method, salts={"KI": 0.2})
    for command in COMMANDS:
        invoke = partial(CliRunner().invoke, solvmix)
        label = " ".join(command.split()[:3]) if not command.startswith("fit") else "fit"
        yield label, lambda invoke=invoke, command=command: invoke(shlex.split(command)).output
        yield f"{label} --json", lambda i=invoke, c=command: json.loads(i([*shlex.split(c), "--json"]).stdout)
    yield from own_fits()


def as_data(value: Any) -> object:
    if dataclasses.is_dataclass(value):
        return vars(value)
    return value.tolist() if hasattr(value, "tolist") else repr(value)


def record() -> dict[str, object]:
    results = {}
    for label, work in cases():
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = work()
            except Exception as error:
                result = f"{type(error).__name__}: {error}"
        ours = [f"{w.category.__name__}: {w.message}" for w in caught if issubclass(w.category, sm.RangeWarning)]
        results[label] = json.loads(json.dumps([result, ours], default=as_data))
    return results


def differences(new: Any, old: Any) -> Iterator[float]:
    """The relative difference of each number, and infinity for anything else that differs."""
    if isinstance(new, dict) and isinstance(old, dict):
        yield from differences(list(new.items()), list(old.items()))
    elif isinstance(new, (list, tuple)) and isinstance(old, (list, tuple)) and len(new) == len(old):
        for pair in zip(new, old):
            yield from differences(*pair)
    elif isinstance(new, float) and isinstance(old, float) and math.isfinite(new) and math.isfinite(old):
        yield 0.0 if new == old else abs(new - old) / max(abs(new), abs(old))
    elif repr(new) != repr(old):
        yield math.inf


def main(out: str, earlier: str | None = None) -> int:
    results = record()
    Path(out).write_text(json.dumps(results))
    if earlier is None:
        return 0
    before = json.loads(Path(earlier).read_text())
    found = {label: list(differences(results.get(label), old)) for label, old in before.items()}
    worst = {label: max(sizes, default=0.0) for label, sizes in found.items()}
    changed = [label for label, size in worst.items() if size > TOLERANCE]
    for label in changed:
        print(f"{worst[label]:.1e}  {label}")
    numbers = sum(map(len, found.values()))
    print(f"{len(changed)} of {len(before)} cases differ; {numbers} numbers, the worst by {max(worst.values()):.1e}")
    return int(bool(changed))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
