"""The effect of dissolved ions on the permittivity, by Zuber's eq. 8, and where that leaves the paper's tables."""

from collections.abc import Mapping
from typing import NamedTuple

from ..compounds.ions import charge, check_neutral, component_ions
from ..compounds.names import name_of, ordinary_form
from ..equations.conditions import NEGLIGIBLE, P_AMBIENT
from ..equations.electrolytes import zuber
from ..equations.elementwise import (
    Evaluator,
    Fractions,
    Mask,
    Values,
    anywhere,
    clip,
    extremes,
    is_present,
    weighted_fractions,
    weighted_sum,
)
from ..equations.smoothing import smoothstep
from ..errors import MissingDataError
from ..mixing.blend import Blend
from ..papers import zuber_2014 as paper
from ..properties import DENSITY
from .salts import Molalities, Salts, ion_molalities, paired_ions

METHANOL_VOLUME = 40.7e-6
"""m³/mol at 25 °C. Methanol lends its ion parameters to the solvents that have none."""
POLAR_PERMITTIVITY = 36.0
"""About that of methanol and acetonitrile. In a less polar solvent ions pair sooner, by the cube of the ratio."""
PAIRING_MOLALITY = 1.1
"""mol/kg at which ion pairing levels off the effect, in a polar solvent of methanol's volume. Chosen by trial."""
DISSOCIATING_PERMITTIVITIES = (14.0, 28.0)
"""The permittivities of a solvent between which ions go from being paired to being free. Chosen by trial."""


def split_ions(blend: Blend, zs: Fractions, salts: Salts | None) -> tuple[Fractions, Molalities]:
    """The ion-free mole fractions, and the molalities of the ions of `salts` and of the salts among the components."""
    ions = ion_molalities(salts or {})
    listed = {i: component_ions(CAS) or {} for i, CAS in enumerate(blend.CASs)}
    listed = {i: counts for i, counts in listed.items() if counts and is_present(zs[i])}
    if not listed:
        return zs, ions
    is_solvent = [float(i not in listed) for i in range(len(zs))]
    kilograms = 1e-3 * weighted_sum(zs, [flag * MW for flag, MW in zip(is_solvent, blend.MWs)])
    if extremes(kilograms)[0] <= 0.0:
        raise MissingDataError("the permittivity of a salt needs a solvent")
    for i, counts in listed.items():
        for ion, count in counts.items():
            ions[ion] = ions.get(ion, 0.0) + count * zs[i] / kilograms
    return weighted_fractions(zs, is_solvent), ions


def _parameter_solvent(solvent: str) -> str:
    """The solvent whose ion parameters serve for this one: itself if the paper has it, and otherwise methanol."""
    solvent = ordinary_form(solvent)
    return solvent if solvent in paper.ION_PARAMETERS else paper.FALLBACK_SOLVENT


def _without_ion_pairs(phi: Values, molality: Values, volume: Values, permittivity: Values) -> Values:
    """A solvent's volume fraction φ in Zuber's sum, lowered to the share of the ions that are free in it.

        φ f / √(1 + (m/m0)²)        m0 = 1.1 mol/kg × (V of methanol / V) × (ε/36)³

    m is half the molality of all ions, V the solvent's molar volume, and ε the mixture's permittivity without ions,
    held between 3.6 and 36 in m0. f rises from 0 at ε = 14 to 1 at 28. Ion pairs are dipoles, and make up for what they
    take.
    """
    polarity = clip(permittivity / POLAR_PERMITTIVITY, 0.1, 1.0)
    pairing_molality = PAIRING_MOLALITY * METHANOL_VOLUME / volume * polarity**3
    free = smoothstep(permittivity, *DISSOCIATING_PERMITTIVITIES)
    return phi * free / (1.0 + (molality / pairing_molality) ** 2) ** 0.5


def with_ions(solvent: Evaluator, blend: Blend, zs: Fractions, ions: Molalities, as_printed: bool) -> Evaluator:
    """The permittivity with ions as a function of T and P, from that of the `solvent` with the ion-free fractions `zs`.

        ε = ε_solvent / (1 + Σ_i x_i Σ_j α_ij φ_j)        (Zuber et al. 2014, eq. 8)

    x are the ions' mole fractions and φ the solvents' volume fractions. `as_printed` takes the paper's Rackett volumes,
    and lets borrowed parameters count in full; otherwise they count as far as the ions are free.
    """
    liquids = [liquid for z, liquid in zip(zs, blend.liquids) if is_present(z)]
    zs = [z for z in zs if is_present(z)]
    CASs = [liquid.CAS for liquid in liquids]
    borrowing = [] if as_printed else [k for k, CAS in enumerate(CASs) if _parameter_solvent(CAS) != ordinary_form(CAS)]

    def permittivity(T: Values, P: Values) -> Values:
        if as_printed:
            Vms = paper.rackett_volumes(T, CASs)
        else:
            Vms = [liquid.function(DENSITY)(T, P_AMBIENT) for liquid in liquids]
        without_ions = solvent(T, P)
        check_neutral(ions)
        particles_per_kg = 1e3 / weighted_sum(zs, [liquid.MW for liquid in liquids]) + sum(ions.values())
        ion_zs = [amount / particles_per_kg for amount in ions.values()]
        alphas = [
            [paper.ion_parameter(ion, charge(ion), _parameter_solvent(CAS)).alpha for CAS in CASs] for ion in ions
        ]
        phis = list(weighted_fractions(zs, Vms))
        for k in borrowing:
            phis[k] = _without_ion_pairs(phis[k], 0.5 * sum(ions.values()), Vms[k], without_ions)
        return without_ions * zuber(1.0, ion_zs, alphas, phis)

    return permittivity


class SaltRemarks(NamedTuple):
    """What a user should hear about the ions' effect on a permittivity."""

    general: list[str]
    """The ions that take the general parameter of the paper's Table 9."""
    borrowed: list[str]
    """The solvents that take methanol's parameters."""
    beyond: list[str]
    """Where the molality or the temperature is beyond the paper's tables."""
    is_beyond: bool | Mask = False
    """The states that are beyond the paper's tables."""


def _max_molality(solvent: str, cation: str, anion: str) -> float:
    """The highest molality of a salt in a solvent that the paper's parameters were fitted to, mol/kg."""
    solvent = _parameter_solvent(solvent)
    return paper.MAX_MOLALITIES[solvent].get(cation, {}).get(anion, paper.UNLISTED_MAX_MOLALITY[solvent])


def salt_remarks(ions: Molalities, solvents: Mapping[str, Values], T: Values) -> SaltRemarks:
    """Where Zuber's parameters are general or borrowed, and where their range is left.

    `solvents` has mole fractions.
    """
    remarks = SaltRemarks([], [], [])
    check_neutral(ions)
    ions = {ion: amount for ion, amount in ions.items() if extremes(amount)[1] > NEGLIGIBLE}
    solvents = {CAS: z for CAS, z in solvents.items() if extremes(z)[1] > NEGLIGIBLE}
    if not ions:
        return remarks
    for CAS in solvents:
        source = _parameter_solvent(CAS)
        if source != ordinary_form(CAS):
            remarks.borrowed.append(f"{name_of(CAS)} has no ion parameters, so those of {name_of(source)} are used")
        for ion in ions:
            if paper.ion_parameter(ion, charge(ion), source).general:
                remarks.general.append(f"{ion} in {name_of(source)} takes the general parameter of Zuber's Table 9")

    # The salts count together, each as a share of the limit of its own kind.
    share_of_limit: Values = 0.0
    for (cation, anion), molality in paired_ions(ions):
        limits = [_max_molality(CAS, cation, anion) for CAS in solvents]
        share_of_limit = share_of_limit + molality / weighted_sum(list(solvents.values()), limits)
    is_too_strong = share_of_limit > 1.0 + 1e-9
    if anywhere(is_too_strong):
        remarks.beyond.append(f"the molality of {' and '.join(ions)} is beyond those of Zuber's Tables 6–8")
    low, high = paper.ION_T_RANGE
    is_too_hot_or_cold = (low > T) | (high < T)
    if anywhere(is_too_hot_or_cold):
        remarks.beyond.append(f"ion parameters were measured from {low:g} to {high:g} K")
    return remarks._replace(is_beyond=is_too_strong | is_too_hot_or_cold)
