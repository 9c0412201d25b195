"""The effect of dissolved ions on permittivity, by Zuber's eq. 8, and what limits it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..compounds.ions import charge, check_neutral, dissociate
from ..compounds.names import name_of, ordinary_form
from ..equations.conditions import NEGLIGIBLE
from ..equations.electrolytes import zuber
from ..equations.elementwise import Fractions, Values, extremes, weighted_fractions, weighted_sum
from ..papers import zuber_2014 as paper

Molalities: TypeAlias = dict[str, Values]
"""Of single ions, in mol per kg of solvent."""


def ion_molalities(salts: Mapping[str, ArrayLike]) -> Molalities:
    """Split salts into ions. The amounts are checked here, and the charge balance in `salt_factor`."""
    if not isinstance(salts, Mapping):
        raise ValueError(f'salts maps each salt to its molality, as in {{"NaCl": 0.5}}; got {salts!r}')
    ions: Molalities = {}
    for salt, given in salts.items():
        try:
            amount = np.asarray(given, dtype=float)
        except (TypeError, ValueError):
            raise ValueError(f"the molality of {salt} is not a number: {given!r}") from None
        if not np.all(np.isfinite(amount) & (amount >= 0.0)):
            raise ValueError(f"the molality of {salt} must be finite and not negative, got {given!s}")
        for ion, count in dissociate(salt).items():
            ions[ion] = ions.get(ion, 0.0) + count * (amount if amount.ndim else float(amount))
    return ions


def _lender(solvent: str) -> str:
    solvent = ordinary_form(solvent)
    return solvent if solvent in paper.ION_PARAMETERS else paper.FALLBACK_SOLVENT


def salt_factor(
    ions: Molalities, CASs: Sequence[str], zs: Fractions, MWs: Sequence[float], Vms: Sequence[Values]
) -> Values:
    """D / D_mix for solvents with ion-free mole fractions `zs`."""
    check_neutral(ions)
    particles = 1e3 / weighted_sum(zs, MWs) + sum(ions.values())
    alphas = [[paper.ion_parameter(ion, charge(ion), _lender(CAS)).alpha for CAS in CASs] for ion in ions]
    return zuber(1.0, [amount / particles for amount in ions.values()], alphas, weighted_fractions(zs, Vms))


class SaltRemarks(NamedTuple):
    general: list[str]
    borrowed: list[str]
    beyond: list[str]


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
    equivalents = sum(charge(ion) * amount for ion, amount in ions.items() if charge(ion) > 0)
    load: Values = 0.0
    for cation in (ion for ion in ions if charge(ion) > 0):
        for anion in (ion for ion in ions if charge(ion) < 0):
            z_plus, z_minus = charge(cation), -charge(anion)
            molality = z_plus * ions[cation] * z_minus * ions[anion] / (equivalents + 1e-300) / np.lcm(z_plus, z_minus)
            limits = [_max_molality(_lender(CAS), cation, anion) for CAS in solvents]
            load = load + molality / weighted_sum(list(solvents.values()), limits)
    if np.max(load) > 1.0 + 1e-9:
        remarks.beyond.append(f"the molality of {' and '.join(ions)} is beyond those of Zuber's Tables 6–8")
    coldest, hottest = extremes(T)
    if coldest < paper.ION_T_RANGE[0] or hottest > paper.ION_T_RANGE[1]:
        remarks.beyond.append("ion parameters were measured from {:g} to {:g} K".format(*paper.ION_T_RANGE))
    return remarks


def _max_molality(solvent: str, cation: str, anion: str) -> float:
    return paper.MAX_MOLALITIES[solvent].get(cation, {}).get(anion, paper.UNLISTED_MAX_MOLALITY[solvent])
