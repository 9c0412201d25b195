"""A pair's profile by thermo's modified UNIFAC 2.0."""

from functools import cache, lru_cache
from itertools import combinations

import numpy as np
from fluids.constants import R
from thermo import unifac

from ...equations.elementwise import Array
from .profiles import T_ENTHALPY, T_GIBBS, T_WARM, X_ENTHALPY, X_GIBBS


@cache
def _groups(CAS: str) -> dict[int, int] | None:
    """A compound's subgroups in modified UNIFAC, with their numbers; None if thermo has none for it."""
    return unifac.UNIFAC_group_assignment_DDBST(CAS, "MODIFIED_UNIFAC") or None


@lru_cache(maxsize=20_000)
def unifac_profile(first: str, second: str) -> Array | None:
    """A pair's profile of Gᴱ and Hᴱ by modified UNIFAC 2.0; None if that lacks a compound's groups or interactions."""
    groups = list(filter(None, (_groups(first), _groups(second))))
    main_groups = {unifac.DOUFSG[subgroup].main_group_id for found in groups for subgroup in found}
    # thermo takes a missing interaction for zero, which would read as "mixes well".
    if len(groups) < 2 or any(b not in unifac.DOUF2IP.get(a, ()) for a, b in combinations(main_groups, 2)):
        return None
    model = unifac.UNIFAC.from_subgroups(
        T=T_GIBBS, xs=[0.5, 0.5], chemgroups=groups, version=1, interaction_data=unifac.DOUF2IP, subgroups=unifac.DOUFSG
    )
    profile = [
        model.to_T_xs(T_GIBBS, [x, 1.0 - x]).GE() / (x * (1.0 - x) * R * T_GIBBS)
        for x in X_GIBBS.clip(1e-6, 1.0 - 1e-6).tolist()
    ]
    enthalpy_states = [(x, T_ENTHALPY) for x in X_ENTHALPY.tolist()] + [(0.5, T_WARM)]
    for x, T in enthalpy_states:
        model = model.to_T_xs(T, [x, 1.0 - x])
        profile.append(model.HE() / (x * (1.0 - x) * R * T))
    return np.array(profile)
