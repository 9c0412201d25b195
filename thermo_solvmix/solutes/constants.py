"""The constants from which a solute's effects are estimated: from a salt's ions, or from a solid's formula."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache, lru_cache
from typing import NamedTuple

from chemicals.elements import molecular_weight, simple_formula_parser

from ..compounds.ions import charge, component_ions, ion_atoms
from ..compounds.names import Compound, compound, known_compound, name_of
from ..compounds.smiles import groups_of
from ..compounds.volatility import is_gas, is_solid_mineral_acid, molecular_volume
from ..equations.conditions import P_AMBIENT, T_REFERENCE
from ..equations.elementwise import Values
from ..errors import MissingDataError
from ..packs.library import Library
from ..properties.refractive_index import atomic_refraction
from ..pure.liquid import catalog_liquid
from .ion_values import ION_VALUES

MCGOWAN_METAL = 18.0
"""cm³/mol that McGowan's volume counts for a metal atom here, bond included. An ion's own volume takes its place."""
SULFUR_REFRACTION = 7.5
"""cm³/mol for an atom of sulfur or phosphorus: a round value over their kinds."""
TYPICAL_COMPRESSIBILITY = 0.8
"""Of an organic solvent, 1/GPa."""


class SoluteConstants(NamedTuple):
    """A salt or a solid at infinite dilution in water at 25 °C."""

    name: str
    CAS: str | None
    MW: float
    """g/mol."""
    volume: float
    """The partial molar volume, cm³/mol."""
    B: float | None
    """The B of Jones and Dole's equation, L/mol; None unless it is a salt of known ions."""
    refraction: float
    """The molar refraction, cm³/mol."""
    ionic_strength: float
    """½ Σ ν z² of one formula unit: 1 for NaCl, 3 for CaCl2, and 0 for a molecule."""
    is_acid: bool

    def molarity(self, W: Values) -> Values:
        """The rough concentration in mol/L at the mass fraction `W`: c = 1000 W / (M (1 − W) + W V).

        Water counts as 1 g/cm³. The solute's volume V is at least 0.35 cm³/g, since a small or negative one holds only
        at infinite dilution.
        """
        volume = max(self.volume, 0.35 * self.MW)
        return 1e3 * W / (self.MW * (1.0 - W) + W * volume)


class SolventConstants(NamedTuple):
    """What decides how a solute's effect in a solvent differs from that in water."""

    compressibility: float
    """1/GPa."""
    hydroxyls: int


def _ionic_strength(ions: Mapping[str, int]) -> float:
    """½ Σ ν z² of a formula unit that has ν of each ion."""
    return 0.5 * sum(count * charge(ion) ** 2 for ion, count in ions.items())


def salt_constants(ions: Mapping[str, int], CAS: str | None) -> SoluteConstants:
    """The constants of a salt as the sums over its ions, of which `ions` has the numbers in a formula unit."""
    for ion in ions:
        if ion not in ION_VALUES:
            raise MissingDataError(f"nothing is known of the ion {ion} but its effect on the permittivity")
    MW = sum(count * molecular_weight(ion_atoms(ion)) for ion, count in ions.items())
    return SoluteConstants(
        name=name_of(CAS) if CAS else " ".join(ions),
        CAS=CAS,
        MW=compound(CAS).MW if CAS else MW,
        volume=sum(count * ION_VALUES[ion].volume for ion, count in ions.items()),
        B=sum(count * ION_VALUES[ion].B for ion, count in ions.items()),
        refraction=sum(count * ION_VALUES[ion].refraction for ion, count in ions.items()),
        ionic_strength=_ionic_strength(ions),
        is_acid="H+" in ions,
    )


def _from_formula(CAS: str, found: Compound, ions: Mapping[str, int]) -> SoluteConstants:
    """The constants of a molecule, or of a salt with an unknown ion, from its atoms. Metal ions keep their own.

        V = V_McGowan (1.1 − 0.37 p)

    p is the share of nitrogen and oxygen among the atoms other than hydrogen: polar groups pull the water together.
    The two numbers were chosen by trial.
    """
    atoms = simple_formula_parser(found.formula)
    metals = []
    for ion, count in ions.items():
        if ion in ION_VALUES and len(ion_atoms(ion)) == 1 and charge(ion) > 0:
            metals += [ION_VALUES[ion]] * count
    polar_share = (atoms.get("O", 0) + atoms.get("N", 0)) / (sum(atoms.values()) - atoms.get("H", 0))
    organic_volume = molecular_volume(CAS) - MCGOWAN_METAL * len(metals)
    volume = organic_volume * (1.1 - 0.37 * polar_share) + sum(metal.volume for metal in metals)
    refraction = atomic_refraction(atoms, default=0.0) + SULFUR_REFRACTION * (atoms.get("S", 0) + atoms.get("P", 0))
    refraction += sum(metal.refraction for metal in metals)
    return SoluteConstants(name_of(CAS), CAS, found.MW, volume, None, refraction, _ionic_strength(ions), False)


@cache
def solute_constants(CAS: str) -> SoluteConstants | None:
    """The constants of a salt, an organic compound or a solid acid; None for anything else."""
    found = known_compound(CAS)
    ions = component_ions(CAS) or {}
    if found is None or len(ions) == 1:
        return None
    if ions and all(ion in ION_VALUES for ion in ions):
        return salt_constants(ions, CAS)
    if ions or "C" in simple_formula_parser(found.formula) or is_solid_mineral_acid(CAS):
        return _from_formula(CAS, found, ions)
    return None


def typical_constants(CAS: str) -> SoluteConstants:
    """Round constants for an unknown inorganic solute: a volume of 0.4 and a refraction of 0.17 cm³/g."""
    found = known_compound(CAS)
    MW = found.MW if found else 100.0
    return SoluteConstants(name_of(CAS), CAS, MW, 0.4 * MW, None, 0.17 * MW, 0.0, False)


@lru_cache(maxsize=4096)
def solvent_constants(library: Library, CAS: str) -> SolventConstants:
    """A solvent's compressibility at 25 °C, from its compression by 1 MPa, and its number of hydroxyl groups."""
    compressibility = TYPICAL_COMPRESSIBILITY
    if known_compound(CAS) and not is_gas(CAS):
        with suppress(MissingDataError):  # a trace of something odd; the typical value stands
            compression = catalog_liquid(CAS, library).compressed.compression(T_REFERENCE, P_AMBIENT + 1e6)
            compressibility = 1e3 * float(compression)
    return SolventConstants(compressibility, groups_of(CAS)["hydroxyl"])
