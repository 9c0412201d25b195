"""NRTL parameters from a user's bubble points and heats of mixing."""

import numpy as np

from ...equations.nrtl import NRTL_UNKNOWNS, nrtl_unknowns
from ...gibbs.parameters.profiles import TYPICAL_UNKNOWNS, first_guess, profile_of, usual_spreads
from ...gibbs.parameters.selection import activity_term
from ...packs.entries import ActivityTerm, Pair
from ...packs.library import Library
from .nrtl_fit import UNKNOWN_ERROR, as_terms, fit_pairs
from .residuals import Evidence, Tables

HELD = 0.3
"""How tightly a measured pair keeps its shipped profile, relative to a prediction's spreads."""


def fit_own_activities(tables: Tables, library: Library) -> dict[Pair, ActivityTerm]:
    """What the rows leave open stays as it is in the parameters that there are."""
    pairs = sorted({pair for rows in tables.values() for pair in zip(rows.cas1, rows.cas2)})
    known = [activity_term(library, *pair, True) for pair in pairs]
    start = np.array(
        [
            TYPICAL_UNKNOWNS * (np.arange(NRTL_UNKNOWNS) == 6)
            if t is None
            else nrtl_unknowns(t.tau12, t.tau21, t.alpha)
            for t in known
        ]
    ).T
    profiles = profile_of(start)
    looseness = [12.0 if term is None else HELD if term.basis == "measured" else 1.0 for term in known]
    evidence = Evidence(tables, pairs, library)
    starts = [start, *(first_guess(profiles, alpha) for alpha in (0.2, 0.45))]
    theta = fit_pairs(evidence, profiles, np.array(looseness)[:, None] * usual_spreads(profiles), starts)
    return as_terms(evidence, theta, [UNKNOWN_ERROR if term is None else term.error for term in known])
