"""The effect of dissolved ions on permittivity, by Zuber's eq. 8, and what limits it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..compounds.ions import charge, check_neutral, dissociate, neutral_salt
from ..compounds.names import name_of, ordinary_form, resolve
from ..compounds.volatility import is_solid
from ..equations.conditions import NEGLIGIBLE
from ..equations.electrolytes import zuber
from ..equations.elementwise import Fractions, Mask, Values, anywhere, clip, extremes, weighted_fractions, weighted_sum
from ..equations.smoothing import smoothstep
from ..papers import zuber_2014 as paper
from .estimates import solute_facts

LENDER_VOLUME = 40.7e-6  # m³/mol, of methanol
LEVELS_AT = 1.1
"""The molality at which pairing levels off the ions' effect, in a polar solvent of that volume."""
IONS_PART = (14.0, 28.0)
"""The permittivities between which ions go from being paired to being free."""
Molalities: TypeAlias = dict[str, Values]
"""Of single ions, in mol per kg of solvent."""


Salts: TypeAlias = Mapping[str, Values]
"""Salts, single ions or solids as the user named them, in mol per kg of solvent."""


@lru_cache(maxsize=1024)
def added_ions(name: str) -> dict[str, int]:
    """Of one item of `salts=`; none for a solid such as urea."""
    try:
        return dissociate(name)
    except ValueError:
        with suppress(ValueError):
            if is_solid(CAS := resolve(str(name).strip()).compound.CAS) and solute_facts(CAS):
                return {}
        raise


def checked_salts(salts: Mapping[str, ArrayLike]) -> Salts:
    """The names and the amounts are checked here, and the charge balance where they are used."""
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
    ions: Molalities = {}
    for salt, amount in salts.items():
        for ion, count in dissociate(salt).items():
            ions[ion] = ions.get(ion, 0.0) + count * amount
    return ions


def paired_ions(ions: Molalities) -> Iterator[tuple[dict[str, int], Values]]:
    """Each cation with each anion, in proportion to their charges: the salt, and its molality."""
    equivalents = sum(charge(ion) * amount for ion, amount in ions.items() if charge(ion) > 0) + 1e-300
    for cation, anion in product(ions, ions):
        if (z_plus := charge(cation)) > 0 < (z_minus := -charge(anion)):
            yield (
                neutral_salt(cation, anion),
                z_plus * ions[cation] * z_minus * ions[anion] / equivalents / math.lcm(z_plus, z_minus),
            )


def _lender(solvent: str) -> str:
    solvent = ordinary_form(solvent)
    return solvent if solvent in paper.ION_PARAMETERS else paper.FALLBACK_SOLVENT


def salt_factor(
    ions: Molalities,
    CASs: Sequence[str],
    zs: Fractions,
    MWs: Sequence[float],
    Vms: Sequence[Values],
    permittivity: Values | None,
) -> Values:
    """D / D_mix for solvents with ion-free mole fractions `zs`.

    With the solvent's `permittivity`, borrowed parameters count only as far as the ions are free. Pairs of ions are
    dipoles, and make up for what they take.
    """
    check_neutral(ions)
    particles = 1e3 / weighted_sum(zs, MWs) + sum(ions.values())
    alphas = [[paper.ion_parameter(ion, charge(ion), _lender(CAS)).alpha for CAS in CASs] for ion in ions]
    phis = list(weighted_fractions(zs, Vms))
    for k, CAS in enumerate(CASs):
        if permittivity is not None and _lender(CAS) != ordinary_form(CAS):
            levels_at = LEVELS_AT * LENDER_VOLUME / Vms[k] * clip(permittivity / 36.0, 0.1, 1.0) ** 3
            phis[k] = (
                phis[k]
                * smoothstep(permittivity, *IONS_PART)
                / (1.0 + (0.5 * sum(ions.values()) / levels_at) ** 2) ** 0.5
            )
    return zuber(1.0, [amount / particles for amount in ions.values()], alphas, phis)


class SaltRemarks(NamedTuple):
    general: list[str]
    borrowed: list[str]
    beyond: list[str]
    is_beyond: bool | Mask = False
    """The states that `beyond` speaks of."""


def salt_remarks(ions: Molalities, solvents: Mapping[str, Values], T: Values) -> SaltRemarks:
    """Where Table 9 or another solvent supplied a parameter, and where the tables' range is left."""
    remarks = SaltRemarks([], [], [])
    check_neutral(ions)
    ions = {ion: amount for ion, amount in ions.items() if extremes(amount)[1] > NEGLIGIBLE}
    solvents = {CAS: z for CAS, z in solvents.items() if extremes(z)[1] > NEGLIGIBLE}
    if not ions:
        return remarks
    for CAS in solvents:
        lender = _lender(CAS)
        if lender != ordinary_form(CAS):
            remarks.borrowed.append(f"{name_of(CAS)} has no ion parameters, so those of {name_of(lender)} are used")
        for ion in ions:
            if paper.ion_parameter(ion, charge(ion), lender).general:
                remarks.general.append(f"{ion} in {name_of(lender)} takes the general parameter of Zuber's Table 9")
    # Charge is counted over all salts together, each against the limit of its own kind.
    load: Values = 0.0
    for (cation, anion), molality in paired_ions(ions):
        limits = [_max_molality(_lender(CAS), cation, anion) for CAS in solvents]
        load = load + molality / weighted_sum(list(solvents.values()), limits)
    if anywhere(is_strong := load > 1.0 + 1e-9):
        remarks.beyond.append(f"the molality of {' and '.join(ions)} is beyond those of Zuber's Tables 6–8")
    if anywhere(is_outside := (paper.ION_T_RANGE[0] > T) | (paper.ION_T_RANGE[1] < T)):
        remarks.beyond.append("ion parameters were measured from {:g} to {:g} K".format(*paper.ION_T_RANGE))
    return remarks._replace(is_beyond=is_strong | is_outside)


def _max_molality(solvent: str, cation: str, anion: str) -> float:
    return paper.MAX_MOLALITIES[solvent].get(cation, {}).get(anion, paper.UNLISTED_MAX_MOLALITY[solvent])
