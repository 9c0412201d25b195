"""Whether a composition probably splits into two liquids, by thermo's modified UNIFAC."""

from collections.abc import Mapping
from functools import cache
from itertools import combinations

import chemicals
import numpy as np

from ..compounds.names import known_compound
from ..packs.entries import Pair
from ..packs.library import Library, current_library
from ..properties import DENSITY
from ..properties.facts import ThermoObject

SPLIT_NOTE = "this composition probably splits into two liquid phases (UNIFAC), so a one-phase value misleads"
SOLID_ABOVE = 400.0  # K; UNIFAC sees a second liquid in syrups, where there would be crystals if anything
MARGIN = 0.03
"""How far below the tangent plane, in RT per mole, a second liquid must lie.

UNIFAC also finds shallow gaps in pairs that mix fully, such as water with 1-propanol.
"""


@cache
def _groups(CAS: str) -> dict[int, int] | None:
    from thermo.unifac import UNIFAC_group_assignment_DDBST

    return UNIFAC_group_assignment_DDBST(CAS, "MODIFIED_UNIFAC") or None if known_compound(CAS) else None


def _activity_model(CASs: list[str], T: float, zs: list[float]) -> ThermoObject:
    from thermo import unifac

    groups = [found for CAS in CASs if (found := _groups(CAS))]
    mains = {unifac.DOUFSG[subgroup].main_group_id for found in groups for subgroup in found}
    # thermo takes a missing interaction for zero, which would read as "mixes well".
    if len(groups) < len(CASs) or any(b not in unifac.DOUFIP2016.get(a, ()) for a, b in combinations(mains, 2)):
        return None
    return unifac.UNIFAC.from_subgroups(
        T=T, xs=zs, chemgroups=groups, version=1, interaction_data=unifac.DOUFIP2016, subgroups=unifac.DOUFSG
    )


def splitting_depth(T: float, fractions: Mapping[str, float]) -> float | None:
    """How far the best second liquid lies below the tangent plane; None where UNIFAC lacks parameters."""
    zs = np.array(list(fractions.values()))
    if len(zs) < 2:
        return 0.0
    model = _activity_model(list(fractions), T, zs.tolist()) if 200.0 < T < 500.0 else None
    if model is None:
        return None
    activities, depth = zs * model.gammas(), 0.0
    for start in np.eye(len(zs)):  # Michelsen's test, from each nearly pure liquid
        trial = 0.999 * start + 0.001 * zs
        for _ in range(40):
            amounts = activities / model.to_T_xs(T, trial.tolist()).gammas()
            previous, trial = trial, amounts / amounts.sum()
            if np.abs(trial - previous).max() < 1e-5:
                break
        depth = max(depth, float(np.log(amounts.sum())))
    return depth


def _is_seen_to_mix(library: Library, pair: Pair, T: float) -> bool:
    """By its densities; the viscosity collection holds whole isotherms even of water + ethyl acetate."""
    found = library.pair(DENSITY, *pair)
    limits = found[1].T_miscible if found else None
    return limits is not None and limits[0] - 0.5 <= T <= limits[1] + 0.5


def probably_splits(T: float, fractions: Mapping[str, float]) -> bool | None:
    """UNIFAC's verdict, unless every gap that it finds among the pairs is refuted by measurements."""
    if any((chemicals.Tm(CAS) or 0.0) > SOLID_ABOVE for CAS in fractions if known_compound(CAS)):
        return None
    depth = splitting_depth(T, fractions)
    if depth is None or depth <= MARGIN:
        return None if depth is None else False
    gaps = [
        (a, b)
        for a, b in combinations(fractions, 2)
        if any((splitting_depth(T, {a: x, b: 1.0 - x}) or 0.0) > 1e-4 for x in (0.1, 0.3, 0.5, 0.7, 0.9))
    ]
    return not gaps or not all(_is_seen_to_mix(current_library(), pair, T) for pair in gaps)
