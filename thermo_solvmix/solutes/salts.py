"""The salts, single ions and solids that a call adds by molality, with `salts=`."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..compounds.ions import charge, check_neutral, component_ions, dissociate, neutral_salt
from ..compounds.names import compound, resolve
from ..compounds.volatility import is_solid
from ..equations.conditions import TINY
from ..equations.elementwise import Values
from ..errors import MissingDataError
from ..packs.library import Library
from ..properties import Property
from .constants import salt_constants, solute_constants
from .ion_values import ION_VALUES
from .rules import SOLUTE_RULES, solute_rule
from .solute import Solute, solute_of_compound

Molalities: TypeAlias = dict[str, Values]
"""The amounts of single ions, in mol per kg of solvent."""

Salts: TypeAlias = Mapping[str, Values]
"""Salts, single ions or solids as the user named them, in mol per kg of solvent."""


@lru_cache(maxsize=1024)
def added_ions(name: str) -> dict[str, int]:
    """The ions in a formula unit of one item of `salts=`; none for a solid such as urea."""
    try:
        return dissociate(name)
    except ValueError:
        with suppress(ValueError):  # the message about the salt says more
            CAS = resolve(str(name).strip()).compound.CAS
            if is_solid(CAS) and solute_constants(CAS):
                return {}
        raise


def checked_salts(salts: Mapping[str, ArrayLike]) -> Salts:
    """What a user gave as `salts=`, with its names and amounts checked. The charges are checked in use."""
    if not isinstance(salts, Mapping):
        raise ValueError(f'salts maps each salt to its molality, as in {{"NaCl": 0.5}}; got {salts!r}')
    checked: dict[str, Values] = {}
    for salt, given in salts.items():
        try:
            amount = np.asarray(given, dtype=float)
        except (TypeError, ValueError):
            raise ValueError(f"the molality of {salt} is not a number: {given!r}") from None
        if not np.all(np.isfinite(amount) & (amount >= 0.0)):
            raise ValueError(f"the molality of {salt} must be finite and not negative, got {given!s}")
        added_ions(salt)
        checked[salt] = amount if amount.ndim else float(amount)
    return checked


def ion_molalities(salts: Salts) -> Molalities:
    """The molality of each single ion, summed over the salts."""
    ions: Molalities = {}
    for salt, amount in salts.items():
        for ion, count in dissociate(salt).items():
            ions[ion] = ions.get(ion, 0.0) + count * amount
    return ions


def paired_ions(ions: Molalities) -> Iterator[tuple[dict[str, int], Values]]:
    """Divide single ions into neutral salts: each cation with each anion, in proportion to their equivalents.

    It gives each salt's ions in a formula unit, and its molality m = z₊ m₊ |z₋| m₋ / (lcm(z₊, |z₋|) Σ z₊ m₊).
    """
    equivalents = sum(charge(ion) * amount for ion, amount in ions.items() if charge(ion) > 0) + TINY
    for cation, anion in product(ions, ions):
        z_plus = charge(cation)
        z_minus = -charge(anion)
        if z_plus > 0 and z_minus > 0:
            shared = z_plus * ions[cation] * z_minus * ions[anion] / equivalents
            yield neutral_salt(cation, anion), shared / math.lcm(z_plus, z_minus)


@lru_cache(maxsize=64)
def _salts_by_ions(library: Library, prop: Property) -> dict[frozenset[tuple[str, int]], str]:
    """The CAS number of each salt that the brine model or a pack has, by its ions."""
    brine = solute_rule(prop).brine
    CASs = list(brine.electrolytes()) if brine else []
    CASs += [solute for pack in library.packs for solute, _ in pack.solutes.get(prop.name, ())]
    return {frozenset(ions.items()): CAS for CAS, ions in zip(CASs, map(component_ions, CASs)) if ions}


@lru_cache(maxsize=1024)
def _salt(library: Library, prop: Property, ions: frozenset[tuple[str, int]]) -> Solute:
    CAS = _salts_by_ions(library, prop).get(ions)
    return Solute(salt_constants(dict(sorted(ions)), CAS), prop, library)


def added_solutes(library: Library, prop: Property, salts: Salts) -> list[tuple[Solute, Values]]:
    """The items of `salts=` as solutes, each with its molality. Single ions are paired by their charges."""
    found = []
    single_ions: Molalities = {}
    for name, molality in salts.items():
        ions = added_ions(name)
        if prop not in SOLUTE_RULES:
            solute = None
        elif len(ions) == 1:
            (ion,) = ions
            single_ions[ion] = single_ions.get(ion, 0.0) + molality
            continue
        elif ions and all(ion in ION_VALUES for ion in ions):
            solute = _salt(library, prop, frozenset(ions.items()))
        else:
            solute = solute_of_compound(library, prop, compound(name).CAS)
        if solute is None:
            raise MissingDataError(f"no model here gives the {prop.label} of dissolved {name}")
        found.append((solute, molality))
    check_neutral(single_ions)
    for ions, molality in paired_ions(single_ions):
        found.append((_salt(library, prop, frozenset(ions.items())), molality))
    return found
