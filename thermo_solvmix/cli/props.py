"""`solvmix props`: everything about one mixture."""

import warnings
from contextlib import suppress
from dataclasses import asdict
from typing import TypeAlias, TypedDict

import click

from ..compounds.ions import charge
from ..equations.conditions import P_AMBIENT
from ..errors import ConvergenceError, MissingDataError, RangeWarning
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
    """The vapour pressure, and the boiling point if there is one."""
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
    for prop, e in found.items():
        unit, factor = prop.display.unit, prop.display.factor
        name = "vapour pressure" if prop is BUBBLE_PRESSURE else prop.label
        name += ", salt-free" if has_salts and prop not in PROPERTIES else ""
        if isinstance(e, Explanation):
            basis = e.basis + ("" if e.in_range else ", frozen" if e.frozen else ", extrapolated")
            rows.append([name, *with_uncertainty(prop.display.shown(e.value), factor * e.uncertainty), unit, basis])
        else:
            rows.append([name, "none", "", "", str(e)])
    say_table(rows, ["property", "value", "± (95 %)", "unit", "basis"])
    say("\nsources")
    for prop, e in found.items():
        if isinstance(e, Explanation):
            say(f"  {prop.label}: {first_sources(e.sources)}")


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
    mixture, fractions, _ = recipe(components, by, T, P, rule, predict)
    salts: dict[str, float] = {}
    for salt, molality in map(amount, salt_items):
        salts[salt] = salts.get(salt, 0.0) + molality
    found: Findings = {}
    for prop in PROPERTIES:
        try:
            found[prop] = mixture.explain(prop.name, T, fractions.zs, P=P, salts=salts)
        except MissingDataError as error:
            found[prop] = error
    explained = [e for e in found.values() if isinstance(e, Explanation)]
    if not explained:
        raise MissingDataError(str(found[PROPERTIES[0]]))
    ions = _debye_huckel(mixture, T, P, fractions.zs, salts) if salts else None
    notes = [SALT_FREE] if salts else []
    try:
        found[FREEZING_POINT] = freezing = mixture.explain(FREEZING_POINT.name, zs=fractions.zs)
        explained.append(freezing)
    except MissingDataError as error:
        found[FREEZING_POINT] = error
    found[BUBBLE_PRESSURE], boiling_point = _boiling(mixture, T, P, fractions.zs)
    if isinstance(vapor := found[BUBBLE_PRESSURE], Explanation):
        explained.append(vapor)
        if vapor.value > P:
            notes.append(f"this liquid would boil: its vapour pressure is above {P / 1e3:g} kPa")
    if ions and ions["ionic_strength"] > DEBYE_HUCKEL_LIMIT * 1.001:
        notes.append(f"the Debye–Hückel equation is meant for ionic strengths up to {DEBYE_HUCKEL_LIMIT} mol/kg")

    if as_json:
        keys = ("value", "unit", "uncertainty", "basis", "method", "in_range", "sources", "notes", "splits")
        data: dict[str, object] = {
            prop.name: {key: getattr(e, key) for key in keys}
            if isinstance(e, Explanation)
            else {**dict.fromkeys(keys), "unit": prop.unit, "sources": [], "notes": [str(e)]}
            for prop, e in found.items()
        }
        later = {prop.name: data.pop(prop.name) for prop in INVERTIBLE if prop not in FIRST_PROPERTIES}
        data["boiling_point"] = boiling_point
        data["composition"] = {"names": mixture.names, "CASs": mixture.CASs, **asdict(fractions)}
        data["conditions"] = {"T": T, "P": P, "salts": salts, "notes": notes}
        say_json({**data, **({"debye_huckel": ions} if ions else {}), **later})
        return
    say(f"{' + '.join(mixture.names)} at {celsius(T)} ({T:g} K) and {P / 1e3:g} kPa\n")
    shares = zip(mixture.names, mixture.CASs, fractions.zs, fractions.ws, fractions.Vfls)
    say_table(
        [[name, CAS, *(f"{100 * f:.4g}" for f in row)] for name, CAS, *row in shares],
        ["", "CAS", *(f"% by {w}" for w in SCALE_WORDS.values())],
    )
    say("")
    _print_properties(found, bool(salts))
    if isinstance(mu := found[VISCOSITY], Explanation) and isinstance(rho := found[DENSITY], Explanation):
        say(
            "\nkinematic viscosity: {} ± {} cSt".format(
                *with_uncertainty(1e6 * mu.value / rho.value, 1e6 * mu.uncertainty / rho.value)
            )
        )
    if boiling_point is not None:
        say(f"boiling point at {P / 1e3:g} kPa: {boiling_point - 273.15:.1f} °C")
    if ions:
        say(
            "\nDebye–Hückel: A = {A:.4f} and a0B = {a0B:.4f} (kg/mol)^½, at I = {ionic_strength:.4g} mol/kg".format(
                **ions
            )
        )
        say(
            "  activity coefficients: "
            + ", ".join(f"{ion} {g:.3f}" for ion, g in ions["activity_coefficients"].items())
        )
    for note in dict.fromkeys(note for e in explained for note in e.notes):
        which = [e.property.replace("_", " ") for e in explained if note in e.notes]
        notes.append(note if note.startswith((SPLIT_NOTE, FROZEN_NOTE)) else f"{', '.join(which)}: {note}")
    if notes:
        say("\n" + "\n".join(f"note: {note}" for note in notes))
