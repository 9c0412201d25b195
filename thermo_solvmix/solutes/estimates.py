"""What a salt's ions or a solid's formula say about it in water."""

from collections.abc import Mapping
from functools import cache

from chemicals.elements import molecular_weight, simple_formula_parser

from ..compounds.ions import charge, component_ions, ion_atoms
from ..compounds.names import compound, known_compound, name_of
from ..compounds.volatility import is_solid_mineral_acid, molecular_volume
from ..errors import MissingDataError
from ..properties.facts import SoluteFacts
from ..properties.refractive_index import atomic_refraction
from .ion_values import ION_VALUES


def _of_ions(ions: Mapping[str, int], CAS: str | None) -> SoluteFacts:
    volume, B, refraction = (sum(count * ION_VALUES[ion][k] for ion, count in ions.items()) for k in range(3))
    MW = sum(count * molecular_weight(ion_atoms(ion)) for ion, count in ions.items())
    name = name_of(CAS) if CAS else " ".join(ions)
    return SoluteFacts(name, CAS, compound(CAS).MW if CAS else MW, volume, B, refraction, _strength(ions), "H+" in ions)


def _strength(ions: Mapping[str, int]) -> float:
    return 0.5 * sum(count * charge(ion) ** 2 for ion, count in ions.items())


@cache
def solute_facts(CAS: str) -> SoluteFacts | None:
    """None for what is neither a salt, nor organic, nor a solid acid."""
    found, ions = known_compound(CAS), component_ions(CAS) or {}
    if found is None or len(ions) == 1:
        return None
    if ions and all(ion in ION_VALUES for ion in ions):
        return _of_ions(ions, CAS)
    atoms = simple_formula_parser(found.formula)
    if "C" not in atoms and not ions and not is_solid_mineral_acid(CAS):
        return None
    metals = [
        ION_VALUES[ion]
        for ion, count in ions.items()
        if ion in ION_VALUES and len(ion_atoms(ion)) == 1 and charge(ion) > 0
        for _ in range(count)
    ]
    # McGowan's volume shrinks in water with the share of polar atoms, and counts 18 cm³/mol for a metal.
    polar = (atoms.get("O", 0) + atoms.get("N", 0)) / (sum(atoms.values()) - atoms.get("H", 0))
    volume = (molecular_volume(CAS) - 18.0 * len(metals)) * (1.1 - 0.37 * polar) + sum(ion.volume for ion in metals)
    refraction = (
        atomic_refraction(atoms, default=0.0)
        + 7.5 * (atoms.get("S", 0) + atoms.get("P", 0))
        + sum(ion.refraction for ion in metals)
    )
    return SoluteFacts(name_of(CAS), CAS, found.MW, volume, None, refraction, _strength(ions), False)


def salt_facts(ions: Mapping[str, int], CAS: str | None) -> SoluteFacts:
    if unknown := [ion for ion in ions if ion not in ION_VALUES]:
        raise MissingDataError(f"nothing is known of the ion {unknown[0]} but its effect on the permittivity")
    return _of_ions(ions, CAS)
