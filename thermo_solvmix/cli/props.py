"""`solvmix props`: everything about one mixture."""

import warnings
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import TypeAlias, TypedDict

import click

from ..compounds.ions import charge
from ..equations.conditions import P_AMBIENT
from ..errors import ConvergenceError, MissingDataError, RangeWarning
from ..mixture.inverse import Composition
from ..mixture.solvent_mixture import SolventMixture
from ..properties import (
    BUBBLE_PRESSURE,
    DENSITY,
    FIRST_PROPERTIES,
    FREEZING_POINT,
    INVERTIBLE,
    PROPERTIES,
    VISCOSITY,
    Quantity,
)
from ..solutes.salts import ion_molalities
from ..uncertainty.coverage import FROZEN_NOTE
from ..uncertainty.explanation import Explanation, first_sources, with_uncertainty
from ..uncertainty.miscibility import SPLIT_NOTE
from . import options
from .output import SCALE_WORDS, celsius, say, say_json, say_table
from .recipes import amount, recipe

DEBYE_HUCKEL_LIMIT = 0.1  # mol/kg
SALT_FREE = (
    "the boiling and freezing points are those of the solvent without the salt; list it as a component to count it"
)


class IonReport(TypedDict):
    A: float
    a0B: float
    ionic_strength: float
    activity_coefficients: dict[str, float]


Findings: TypeAlias = dict[Quantity, Explanation | MissingDataError]


def _debye_huckel(mixture: SolventMixture, T: float, P: float, zs: list[float], salts: dict[str, float]) -> IonReport:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RangeWarning)  # the properties' own notes say the same
        constants = mixture.debye_huckel(T, zs, P=P)
    ions = ion_molalities(salts)
    strength = 0.5 * sum(float(molality) * charge(ion) ** 2 for ion, molality in ions.items())
    gammas = {ion: float(constants.activity_coefficient(charge(ion), strength)) for ion in ions}
    return IonReport(
        A=float(constants.A), a0B=float(constants.a0B), ionic_strength=strength, activity_coefficients=gammas
    )


def _boiling(
    mixture: SolventMixture, T: float, P: float, zs: list[float]
) -> tuple[Explanation | MissingDataError, float | None]:
    """The explained vapour pressure, or why there is none; and the boiling point in K, if there is one."""
    try:
        vapor = mixture.explain(BUBBLE_PRESSURE.name, T, zs)
    except (MissingDataError, ConvergenceError) as error:
        return MissingDataError(str(error)), None
    with warnings.catch_warnings(), suppress(ConvergenceError):
        warnings.simplefilter("ignore", RangeWarning)  # the vapour pressure's notes say the same
        return vapor, float(mixture.bubble_temperature(P, zs))
    return vapor, None


def _print_properties(found: Findings, has_salts: bool) -> None:
    rows = []
    for prop, explanation in found.items():
        unit = prop.display.unit
        factor = prop.display.factor
        name = "vapour pressure" if prop is BUBBLE_PRESSURE else prop.label
        name += ", salt-free" if has_salts and prop not in PROPERTIES else ""
        if isinstance(explanation, Explanation):
            basis = explanation.basis
            if not explanation.in_range:
                basis += ", frozen" if explanation.frozen else ", extrapolated"
            value, uncertainty = with_uncertainty(
                prop.display.shown(explanation.value), factor * explanation.uncertainty
            )
            rows.append([name, value, uncertainty, unit, basis])
        else:
            rows.append([name, "none", "", "", str(explanation)])
    say_table(rows, ["property", "value", "± (95 %)", "unit", "basis"])
    say("\nsources")
    for prop, explanation in found.items():
        if isinstance(explanation, Explanation):
            say(f"  {prop.label}: {first_sources(explanation.sources)}")


@dataclass
class Report:
    """All that is known of one mixture at T in K and P in Pa."""

    mixture: SolventMixture
    composition: Composition
    T: float
    P: float
    salts: dict[str, float]
    found: Findings
    boiling_point: float | None
    ions: IonReport | None
    notes: list[str]
    """The notes on the conditions. Each property has its own besides."""


def _report(mixture: SolventMixture, composition: Composition, T: float, P: float, salts: dict[str, float]) -> Report:
    zs = composition.zs
    found: Findings = {}
    for prop in PROPERTIES:
        try:
            found[prop] = mixture.explain(prop.name, T, zs, P=P, salts=salts)
        except MissingDataError as error:
            found[prop] = error
    if not any(isinstance(each, Explanation) for each in found.values()):
        raise MissingDataError(str(found[PROPERTIES[0]]))
    ions = _debye_huckel(mixture, T, P, zs, salts) if salts else None
    try:
        found[FREEZING_POINT] = mixture.explain(FREEZING_POINT.name, zs=zs)
    except MissingDataError as error:
        found[FREEZING_POINT] = error
    vapor_pressure, boiling_point = _boiling(mixture, T, P, zs)
    found[BUBBLE_PRESSURE] = vapor_pressure

    notes = [SALT_FREE] if salts else []
    if isinstance(vapor_pressure, Explanation) and vapor_pressure.value > P:
        notes.append(f"this liquid would boil: its vapour pressure is above {P / 1e3:g} kPa")
    if ions and ions["ionic_strength"] > DEBYE_HUCKEL_LIMIT * 1.001:
        notes.append(f"the Debye–Hückel equation is meant for ionic strengths up to {DEBYE_HUCKEL_LIMIT} mol/kg")
    return Report(mixture, composition, T, P, salts, found, boiling_point, ions, notes)


def _as_dict(report: Report) -> dict[str, object]:
    keys = ("value", "unit", "uncertainty", "basis", "method", "in_range", "sources", "notes", "splits")
    data: dict[str, object] = {}
    for prop, found in report.found.items():
        if isinstance(found, Explanation):
            data[prop.name] = {key: getattr(found, key) for key in keys}
        else:
            data[prop.name] = {**dict.fromkeys(keys), "unit": prop.unit, "sources": [], "notes": [str(found)]}
    # The keys that the first release had keep their order, so the other properties go to the end.
    others = {prop.name: data.pop(prop.name) for prop in INVERTIBLE if prop not in FIRST_PROPERTIES}
    data["boiling_point"] = report.boiling_point
    data["composition"] = {"names": report.mixture.names, "CASs": report.mixture.CASs, **asdict(report.composition)}
    data["conditions"] = {"T": report.T, "P": report.P, "salts": report.salts, "notes": report.notes}
    if report.ions:
        data["debye_huckel"] = report.ions
    return data | others


def _print_composition(mixture: SolventMixture, composition: Composition) -> None:
    rows = []
    for name, CAS, *fractions in zip(mixture.names, mixture.CASs, composition.zs, composition.ws, composition.Vfls):
        rows.append([name, CAS, *(f"{100 * fraction:.4g}" for fraction in fractions)])
    say_table(rows, ["", "CAS", *(f"% by {scale}" for scale in SCALE_WORDS.values())])


def _print_ions(ions: IonReport) -> None:
    constants = f"A = {ions['A']:.4f} and a0B = {ions['a0B']:.4f} (kg/mol)^½"
    say(f"\nDebye–Hückel: {constants}, at I = {ions['ionic_strength']:.4g} mol/kg")
    gammas = ", ".join(f"{ion} {gamma:.3f}" for ion, gamma in ions["activity_coefficients"].items())
    say(f"  activity coefficients: {gammas}")


def _property_notes(found: Findings) -> list[str]:
    """Each distinct note once, after the names of the properties that it is about."""
    explanations = [each for each in found.values() if isinstance(each, Explanation)]
    notes = []
    for note in dict.fromkeys(note for each in explanations for note in each.notes):
        names = ", ".join(each.property.replace("_", " ") for each in explanations if note in each.notes)
        notes.append(note if note.startswith((SPLIT_NOTE, FROZEN_NOTE)) else f"{names}: {note}")
    return notes


def _print(report: Report) -> None:
    pressure = f"{report.P / 1e3:g} kPa"
    say(f"{' + '.join(report.mixture.names)} at {celsius(report.T)} ({report.T:g} K) and {pressure}\n")
    _print_composition(report.mixture, report.composition)
    say("")
    _print_properties(report.found, bool(report.salts))
    mu = report.found[VISCOSITY]
    rho = report.found[DENSITY]
    if isinstance(mu, Explanation) and isinstance(rho, Explanation):
        value, uncertainty = with_uncertainty(1e6 * mu.value / rho.value, 1e6 * mu.uncertainty / rho.value)
        say(f"\nkinematic viscosity: {value} ± {uncertainty} cSt")
    if report.boiling_point is not None:
        say(f"boiling point at {pressure}: {report.boiling_point - 273.15:.1f} °C")
    if report.ions:
        _print_ions(report.ions)
    notes = report.notes + _property_notes(report.found)
    if notes:
        say("\n" + "\n".join(f"note: {note}" for note in notes))


@click.command()
@click.argument("components", nargs=-1, required=True, metavar="NAME=AMOUNT...")
@options.by
@options.temperature
@click.option("-P", "--pressure", "pressure", type=options.Pressure(), help="Such as 5bar; one atmosphere if left out.")
@click.option(
    "--salt", "salt_items", multiple=True, metavar="SALT=MOLALITY", help="In mol per kg of solvent. May be repeated."
)
@options.model_options
@options.as_json
def props(
    components: tuple[str, ...], by: str | None, T: float, pressure: float | None, salt_items: tuple[str, ...],
    rule: str, predict: bool, as_json: bool,
) -> None:  # fmt: skip
    """Every property of one mixture, with uncertainty and sources.

    \b
    solvmix props methanol=40 water=60 --by mass -T 20C
    solvmix props ethanol=40 water --by abv -T 20C
    solvmix props MeCN=30 water=70 --by volume -T 25C --salt NaCl=0.1
    """
    P = P_AMBIENT if pressure is None else pressure
    mixture, composition, _ = recipe(components, by, T, P, rule, predict)
    salts: dict[str, float] = {}
    for salt, molality in map(amount, salt_items):
        salts[salt] = salts.get(salt, 0.0) + molality
    report = _report(mixture, composition, T, P, salts)
    if as_json:
        say_json(_as_dict(report))
    else:
        _print(report)
