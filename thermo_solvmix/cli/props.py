"""`solvmix props`: everything about one mixture."""

import warnings
from dataclasses import asdict
from typing import Any

import click

from ..compounds.ions import charge
from ..confidence.explanation import Explanation, Part
from ..errors import MissingDataError, RangeWarning
from ..model.salts import ion_molalities
from ..packs.entries import P_AMBIENT, PROPERTIES, UNITS
from ..readers.units import parse_quantity, split_quantity
from ..standalone.solvent_mixture import SolventMixture
from . import options
from .output import BENCH_UNITS, SCALE_WORDS, celsius, say, say_json, say_table, with_uncertainty

DEBYE_HUCKEL_LIMIT = 0.1  # mol/kg
SALT_FREE = "density, viscosity and refractive index are those of the solvent without the salt"


def _debye_huckel(mixture: SolventMixture, state: dict[str, Any], salts: dict[str, float]) -> dict[str, Any]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RangeWarning)  # the properties' own notes say the same
        constants = mixture.debye_huckel(**state)
    ions = ion_molalities(salts)
    strength = 0.5 * sum(molality * charge(ion) ** 2 for ion, molality in ions.items())
    gammas = {ion: constants.activity_coefficient(charge(ion), strength) for ion in ions}
    return {**asdict(constants), "ionic_strength": strength, "activity_coefficients": gammas}


def _print_properties(found: dict[str, Any]) -> None:
    rows = []
    for prop, e in found.items():
        unit, factor = BENCH_UNITS[prop]
        if isinstance(e, Explanation):
            basis = e.basis + ("" if e.in_range else ", extrapolated")
            rows.append(
                [prop.replace("_", " "), *with_uncertainty(factor * e.value, factor * e.uncertainty), unit, basis]
            )
        else:
            rows.append([prop.replace("_", " "), "none", "", "", str(e)])
    say_table(rows, ["property", "value", "± (95 %)", "unit", "basis"])
    say("\nsources")
    for prop, e in found.items():
        if isinstance(e, Explanation):
            say(f"  {prop.replace('_', ' ')}: {Part((), '', '', None, e.sources).cells()[3]}")


@click.command()
@click.argument("components", nargs=-1, required=True, metavar="NAME=AMOUNT...")
@options.by
@options.temperature
@click.option("-P", "--pressure", "pressure", help="Such as 5bar; one atmosphere if left out.")
@click.option(
    "--salt", "salt_items", multiple=True, metavar="SALT=MOLALITY", help="In mol per kg of solvent. May be repeated."
)
@options.model_options
@options.as_json
def props(
    components: tuple[str, ...], by: str | None, T: float, pressure: str | None, salt_items: tuple[str, ...],
    rule: str, predict: bool, as_json: bool,
) -> None:  # fmt: skip
    """Every property of one mixture, with uncertainty and sources.

    \b
    solvmix props methanol=40 water=60 --by mass -T 20C
    solvmix props MeCN=30 water=70 --by volume -T 25C --salt NaCl=0.1
    """
    mixture, composition = options.recipe(components, by, rule, predict)
    if pressure is not None and not split_quantity(pressure)[1]:
        raise click.UsageError(f"the pressure {pressure!r} needs a unit, as in 5bar or 500kPa")
    P = P_AMBIENT if pressure is None else parse_quantity(pressure, "pressure")
    state, salts = {"T": T, "P": P, **composition}, dict[str, float]()
    for salt, molality in map(options.amount, salt_items):
        salts[salt] = salts.get(salt, 0.0) + molality
    found: dict[str, Any] = {}
    for prop in PROPERTIES:
        try:
            found[prop] = mixture.explain(prop, **state, salts=salts if prop == "permittivity" else None)
        except MissingDataError as error:
            found[prop] = error
    explained = [e for e in found.values() if isinstance(e, Explanation)]
    if not explained:
        raise found["density"]
    fractions = mixture.fractions(**state)
    ions = _debye_huckel(mixture, state, salts) if salts else None
    notes = [SALT_FREE] if salts else []
    if ions and ions["ionic_strength"] > DEBYE_HUCKEL_LIMIT * 1.001:
        notes.append(f"the Debye–Hückel equation is meant for ionic strengths up to {DEBYE_HUCKEL_LIMIT} mol/kg")

    if as_json:
        keys = ("value", "unit", "uncertainty", "basis", "method", "in_range", "sources", "notes", "splits")
        data: dict[str, Any] = {
            prop: {key: getattr(e, key) for key in keys}
            if isinstance(e, Explanation)
            else {**dict.fromkeys(keys), "unit": UNITS[prop], "sources": [], "notes": [str(e)]}
            for prop, e in found.items()
        }
        data["composition"] = {"names": mixture.names, "CASs": mixture.CASs, **asdict(fractions)}
        data["conditions"] = {"T": T, "P": P, "salts": salts, "notes": notes}
        say_json({**data, **({"debye_huckel": ions} if ions else {})})
        return
    say(f"{' + '.join(mixture.names)} at {celsius(T)} ({T:g} K) and {P / 1e3:g} kPa\n")
    shares = zip(mixture.names, fractions.zs, fractions.ws, fractions.Vfls)
    say_table(
        [[name, *(f"{100 * f:.4g}" for f in row)] for name, *row in shares],
        ["", *(f"% by {w}" for w in SCALE_WORDS.values())],
    )
    say("")
    _print_properties(found)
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
        notes.append(note if len(which) == len(explained) else f"{', '.join(which)}: {note}")
    if notes:
        say("\n" + "\n".join(f"note: {note}" for note in notes))
